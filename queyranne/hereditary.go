package queyranne

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// ErrNoneAllowed reports a constraint that allows no single element, and so no set but ∅.
var ErrNoneAllowed = errors.New("the constraint allows no set but the empty one")

// MinimizeHereditary returns an allowed set of least value, other than ∅ and V, by
// Goemans and Soto's algorithm. No smaller set inside it is as cheap.
//
// allowed must be hereditary: it allows every subset of a set that it allows, as
// a cap on size or weight does, or "at most one terminal". A cap on weight plus f is
// not hereditary. allowed must not change or keep its argument, and is called
// fewer than 2n times, from one goroutine. f is evaluated at most about n³/6 times.
func MinimizeHereditary(ctx context.Context, f submodular.Function, allowed func(settheory.Set) bool, options ...Option) (Cut, error) {
	if allowed == nil {
		return Cut{}, errors.New("the constraint is nil")
	}
	c, err := newContraction(ctx, f, options)
	if err != nil {
		return Cut{}, err
	}
	best, candidate := Cut{Value: math.Inf(1)}, c.set(nil)
	err = c.sift(ctx, func(g group) bool {
		candidate.Clear()
		addAll(candidate, g.members)
		if !allowed(candidate) {
			return false
		}
		// The first of equals is minimal: had a subset been as cheap, it would not have been parted.
		if g.value+c.tolerance(g.value) < best.Value {
			best = c.cut(g)
		}
		return true
	}, func(attachment float64) bool { return c.reaches(attachment, best.Value) })
	switch {
	case err != nil:
		return Cut{}, err
	case math.IsInf(best.Value, 1):
		return Cut{}, ErrNoneAllowed
	}
	return c.confirm(best)
}

// Minimizers holds disjoint sets of one value.
type Minimizers struct {
	// Sets lists each set's members in increasing order. The sets come in the order of their first members.
	Sets  [][]int
	Value float64
}

// MinimalMinimizers returns every set of the value that [Minimize] finds that has
// no smaller such set inside it. There are at least two. Values that differ only
// by rounding count as equal. It evaluates f at most about n³/3 times.
func MinimalMinimizers(ctx context.Context, f submodular.Function, options ...Option) (Minimizers, error) {
	least, err := Minimize(ctx, f, options...)
	if err != nil {
		return Minimizers{}, err
	}
	c, err := newContraction(ctx, f, options)
	if err != nil {
		return Minimizers{}, err
	}
	var sets [][]int
	dearer := func(value float64) bool { return value > least.Value+c.tolerance(least.Value) }
	err = c.sift(ctx, func(g group) bool {
		if dearer(g.value) {
			return true
		}
		sets = append(sets, slices.Sorted(slices.Values(g.members)))
		return false
	}, func(attachment float64) bool { return dearer(c.floor + attachment - c.noise()) })
	if err != nil {
		return Minimizers{}, err
	}
	slices.SortFunc(sets, slices.Compare)
	return Minimizers{sets, least.Value}, nil
}

// sift merges groups until one is left, and shows each but that one to keep as it
// forms. Those that keep refuses are in no set that is still sought, so they merge
// into one, the loop. Orderings start there, which keeps it from ending a pendant pair.
// Pairs merge when their attachment is enough.
func (c *contraction) sift(ctx context.Context, keep func(group) bool, enough func(attachment float64) bool) error {
	for loop := noGroup; len(c.groups) > 1; {
		sets, refused := flat.NewUnionFind(len(c.groups)), false
		for _, u := range c.takeFresh() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if u == loop || keep(c.groups[u]) {
				continue
			}
			if loop == noGroup {
				loop = u
			}
			refused = sets.Union(int32(loop), int32(u)) || refused
		}
		if !refused {
			first := loop
			if first == noGroup {
				first = c.largest()
			}
			var err error
			sets, err = c.link(ctx, c.newOrdering(first, mostAttached), first, func(_ int, attachment float64, _ bool) bool { return enough(attachment) })
			if err != nil {
				return err
			}
		}
		labels, err := c.merge(ctx, sets)
		if err != nil {
			return err
		}
		if loop != noGroup {
			loop = int(labels[loop])
		}
	}
	return nil
}
