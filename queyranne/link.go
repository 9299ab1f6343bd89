package queyranne

import (
	"context"

	"github.com/symsub/symsub/internal/flat"
)

// link runs an ordering from first, and joins each group that is attached enough to
// the one before it. It joins at least one pair. solid tells enough that the
// whole prefix has been joined so far.
//
// No set that parts a group from the one before it is cheaper than the floor plus
// its attachment. That holds up to a bar even if all attachments above the bar
// are taken as equal, as Brinkmeier showed, so those groups are taken together.
func (c *contraction) link(ctx context.Context, s ordering, first int, enough func(u int, attachment float64, solid bool) bool) (flat.UnionFind, error) {
	sets, order, links := flat.NewUnionFind(len(c.groups)), []int32{int32(first)}, 0
	for len(order) < len(c.groups) {
		solid := links == len(order)-1
		taken, tight, err := s.next(ctx, func(u int, attachment float64) bool { return enough(u, attachment, solid) })
		if err != nil {
			return nil, err
		}
		for _, u := range taken {
			if tight {
				sets.Union(order[len(order)-1], int32(u))
				links++
			}
			order = append(order, int32(u))
		}
	}
	// The last two are a pendant pair. That is relied on only as a last resort,
	// because rounding may have upset the order.
	if links == 0 {
		sets.Union(order[len(order)-2], order[len(order)-1])
	}
	return sets, nil
}

// reaches reports whether an attachment shows that a pair cannot be parted for
// less than bar. A near miss counts if the rounding is negligible beside the bar.
// If it is not, only a clear excess does: that merges the heavy pairs first,
// and takes their rounding out of later orderings.
func (c *contraction) reaches(attachment, bar float64) bool {
	height := bar - c.floor
	if c.noise() <= tieShare*height {
		return attachment >= height*(1-roundingShare)-c.noise()
	}
	return attachment >= height+c.noise()
}
