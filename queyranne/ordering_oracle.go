package queyranne

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// oracleOrdering prices, at each step, the remaining groups that could be taken.
// Attachments never fall, and taking v raises none by more than f(v) − f(∅) − d(W, v),
// so old prices rule some groups out.
type oracleOrdering struct {
	*contraction
	by ranking
	// cursor is nil unless f offers one.
	cursor submodular.GroupCursor
	// confirmed says that Eval has borne out one of the cursor's gains.
	confirmed bool
	prefix    settheory.Set
	// value is f(prefix), or NaN until it is needed.
	value float64
	// onPrefix, if not nil, sees each prefix before it is extended.
	onPrefix func(Cut) error

	rest []candidate
	// due holds the places in rest to price, with their members and f(prefix ∪ members).
	due      []int
	members  [][]int
	extended []float64
}

// candidate is a group outside the prefix, with bounds on its attachment.
type candidate struct {
	group       int
	least, most float64
}

func newOracleOrdering(c *contraction, first int, by ranking) *oracleOrdering {
	s := &oracleOrdering{contraction: c, by: by, prefix: c.set(nil), value: c.floor, extended: make([]float64, len(c.groups))}
	for u, g := range c.groups {
		if u == first {
			s.prefix, s.value = c.set(g.members), g.value
		} else {
			s.rest = append(s.rest, candidate{group: u, most: math.Inf(1)})
		}
	}
	if incremental, ok := c.f.(submodular.Incremental); ok && incremental.NewCursor(c.set(nil)) != nil {
		s.cursor = submodular.NewCursor(c.f, s.prefix)
	}
	return s
}

func (s *oracleOrdering) rank(u int, attachment float64) float64 {
	return attachment - s.by.handicap(s.groups[u])
}

func (s *oracleOrdering) next(ctx context.Context, enough func(int, float64) bool) (taken []int, tight bool, err error) {
	if err := s.settlePrefix(); err != nil {
		return nil, false, err
	}
	s.selectDue(enough)
	if err := s.price(ctx); err != nil {
		return nil, false, err
	}
	var chosen []int
	best, bestRank := 0, math.Inf(-1)
	for k, place := range s.due {
		u := s.rest[place].group
		attachment := (s.value-s.extended[k])/2 + (s.groups[u].value-s.floor)/2
		s.rest[place].least, s.rest[place].most = attachment, attachment
		if enough(u, attachment) {
			chosen = append(chosen, k)
		} else if rank := s.rank(u, attachment); rank > bestRank {
			best, bestRank = k, rank
		}
	}
	tight = len(chosen) > 0
	if !tight {
		chosen = append(chosen, best)
	}
	return s.take(chosen), tight, nil
}

// settlePrefix makes value known, and shows the prefix to onPrefix.
func (s *oracleOrdering) settlePrefix() error {
	switch {
	case !math.IsNaN(s.value):
	case s.cursor != nil:
		s.value = s.cursor.Value()
	default:
		s.value = s.f.Eval(s.prefix)
	}
	if !capability.Finite(s.value) {
		return capability.ValueError(s.f, s.prefix, s.value)
	}
	s.scale = max(s.scale, math.Abs(s.value))
	if s.onPrefix == nil {
		return nil
	}
	return s.onPrefix(Cut{s.prefix, s.value})
}

func (s *oracleOrdering) selectDue(enough func(int, float64) bool) {
	assured := math.Inf(-1)
	for _, c := range s.rest {
		assured = max(assured, s.rank(c.group, c.least))
	}
	s.due, s.members = s.due[:0], s.members[:0]
	for place, c := range s.rest {
		if s.rank(c.group, c.most) >= assured || enough(c.group, c.most) {
			s.due, s.members = append(s.due, place), append(s.members, s.groups[c.group].members)
		}
	}
}

// price fills in extended.
func (s *oracleOrdering) price(ctx context.Context) error {
	switch {
	case len(s.rest) == 1:
		s.extended[0] = s.floor
	case len(s.rest) == len(s.groups):
		for u, g := range s.groups {
			s.extended[u] = g.value
		}
	case s.cursor != nil:
		return s.priceByCursor(ctx)
	default:
		return s.evaluator.extensions(ctx, s.prefix, s.members, s.extended[:len(s.due)])
	}
	return ctx.Err()
}

func (s *oracleOrdering) priceByCursor(ctx context.Context) error {
	for k, members := range s.members {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(members) == 1 {
			s.extended[k] = s.value + s.cursor.Gain(members[0])
		} else {
			s.extended[k] = s.value + s.cursor.GroupGain(members)
		}
		if !capability.Finite(s.extended[k]) {
			return capability.ValueError(s.f, s.prefix.Union(s.set(members)), s.extended[k])
		}
	}
	return s.confirmCursor()
}

// confirmCursor holds the largest gain of an ordering's first step to Eval. It allows
// for a cursor that computes in single precision.
func (s *oracleOrdering) confirmCursor() error {
	const allowance = 1e4
	if s.confirmed {
		return nil
	}
	s.confirmed = true
	largest := 0
	for k := range s.members {
		if math.Abs(s.extended[k]-s.value) > math.Abs(s.extended[largest]-s.value) {
			largest = k
		}
	}
	set, scale := s.prefix.Union(s.set(s.members[largest])), allowance*max(s.scale, s.firstScale)
	_, err := capability.Confirm(s.f, "Incremental (NewCursor)", set, s.extended[largest], scale)
	return err
}

// take moves the chosen groups, given by increasing index in due, to the prefix.
func (s *oracleOrdering) take(chosen []int) (taken []int) {
	s.value = math.NaN()
	if len(chosen) == 1 {
		s.value = s.extended[chosen[0]]
	}
	finished, rise := len(chosen) == len(s.rest), 2*s.noise()
	for _, k := range slices.Backward(chosen) {
		c := s.rest[s.due[k]]
		taken, rise = append(taken, c.group), rise+max(0, s.groups[c.group].value-s.floor-c.least)
		addAll(s.prefix, s.members[k])
		if s.cursor != nil && !finished {
			for _, i := range s.members[k] {
				s.cursor.Flip(i)
			}
		}
		s.rest = slices.Delete(s.rest, s.due[k], s.due[k]+1)
	}
	for place := range s.rest {
		s.rest[place].most += rise
	}
	return taken
}
