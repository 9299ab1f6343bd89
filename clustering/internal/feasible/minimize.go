package feasible

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// heavy is how many times larger than the least size an element's own must be, for its
// rounding to matter beside the tolerance.
const heavy = 1e3

// minimization looks for the least size of a set that holds one element and none of some others.
//
// A minimiser's rounding follows the largest values that it meets, and a link that is meant
// never to be cut makes those huge. But no set of a small size cuts such a link, so its ends
// are merged first. What is left has values of the size that decides the answer.
type minimization struct {
	// size is the sum of a symmetric submodular function and the weights.
	size    submodular.Function
	weights []float64
	// alone is at least the size of each element alone.
	alone []float64
	in    int
	out   []int
	// byTables says that size offers terms, none of them known only by calls.
	byTables bool
	// minimizer is nil unless the user chose one.
	minimizer submodular.Minimizer
}

// sizeFunction returns the weights plus the scaled boundary.
func sizeFunction(boundary submodular.Function, scale float64, weights []float64) (submodular.Function, error) {
	scaled, err := submodular.Scale(boundary, scale)
	if err != nil {
		return nil, err
	}
	return submodular.Sum(scaled, submodular.Modular(weights))
}

// least returns the best set that it finds, with a proved bound on all. Some set has the size known, or less.
func (m minimization) least(ctx context.Context, known float64) (best Set, err error) {
	largest := slices.Max(m.alone)
	for {
		groups := flat.Identity(len(m.alone))
		if largest > heavy*known {
			groups, err = m.inseparable(ctx, known)
		}
		if err != nil {
			return best, err
		}
		best, err = m.leastOfGroups(ctx, groups, known)
		// A far smaller size shows more links to be heavy.
		if err != nil || largest <= heavy*best.Size || best.Size >= known/2 {
			return best, err
		}
		known = best.Size
	}
}

// inseparable labels alike the heavy elements that no set of up to the given size parts. Two
// disjoint sets save some size by being joined, and a set that parts them has at least half of that.
func (m minimization) inseparable(ctx context.Context, size float64) (labels []int32, err error) {
	var loose []int
	for v, alone := range m.alone {
		if alone > size {
			loose = append(loose, v)
		}
	}
	sets := flat.NewUnionFind(len(m.alone))
	eval := func(s settheory.Set) (value float64) {
		if err == nil {
			value, err = capability.Eval(m.size, s)
		}
		return value
	}
	n := len(m.alone)
	empty, alone := eval(settheory.NewSet(n)), make([]float64, n)
	for _, v := range loose {
		alone[v] = eval(settheory.NewSet(n, v))
	}
	for _, seed := range loose {
		if sets.Find(int32(seed)) != int32(seed) || alone[seed] <= heavy*size {
			continue
		}
		group, value := settheory.NewSet(n, seed), alone[seed]
		for grew := true; grew && value > heavy*size; {
			if err != nil || ctx.Err() != nil {
				return nil, cmp.Or(err, ctx.Err())
			}
			grew = false
			for _, v := range loose {
				if group.Contains(v) || value <= heavy*size {
					continue
				}
				group.Add(v)
				joined, apart := eval(group), value+alone[v]
				if saved := apart*(1-0x1p-40) - joined - empty; saved/2 > model.Ceiling(size) {
					sets.Union(int32(seed), int32(v))
					value, grew = joined, true
				} else {
					group.Remove(v)
				}
			}
		}
	}
	labels, _ = sets.Labels()
	return labels, err
}

// leastOfGroups minimises over the unions of groups, which are labelled from 0 without gaps.
func (m minimization) leastOfGroups(ctx context.Context, groups []int32, known float64) (Set, error) {
	f, count := m.size, int(slices.Max(groups))+1
	if count < len(groups) {
		merged, err := submodular.Merge(f, flat.Convert[int](groups))
		if err != nil {
			return Set{}, err
		}
		f = merged
		if !m.byTables {
			f = byEval{f}
		}
	}
	in, out := int(groups[m.in]), settheory.NewSet(count)
	for _, v := range m.out {
		out.Add(int(groups[v]))
	}
	for v, weight := range m.weights {
		if weight > model.Ceiling(known) && m.minimizer == nil {
			out.Add(int(groups[v]))
		}
	}
	out.Remove(in)
	low, err := submodular.Minimize(ctx, f,
		submodular.WithForcedIn(in), submodular.WithForcedOut(out.Members()...), submodular.WithMinimizer(m.minimizer))
	if err != nil {
		return Set{}, err
	}
	if m.minimizer != nil && low.Proved && slices.Max(m.alone) <= heavy*low.Value {
		low.LowerBound = max(low.LowerBound, low.Value)
	}
	free := out.Union(settheory.NewSet(count, in)).Complement().Members()
	const mostListed = 12
	if m.minimizer == nil && len(free) <= mostListed && !model.Meets(low.LowerBound, low.Value) {
		low, err = leastByListing(ctx, f, in, free)
	}
	if err != nil {
		return Set{}, err
	}
	set := Set{Bound: max(low.LowerBound, 0)}
	for v, group := range groups {
		if low.Set.Contains(int(group)) {
			set.Members = append(set.Members, int32(v))
		}
	}
	set.Size, err = capability.Eval(f, low.Set)
	set.Bound = min(set.Bound, set.Size, known)
	return set, err
}

// byEval hides a function's cursor, whose running sum would pass through the values that merging avoids.
type byEval struct{ submodular.Function }

func (f byEval) Err() error { return capability.Err(f.Function) }

// leastByListing evaluates in with every subset of free. It does no arithmetic, and so is right at any magnitude.
func leastByListing(ctx context.Context, f submodular.Function, in int, free []int) (submodular.Minimum, error) {
	low, set := submodular.Minimum{Value: math.Inf(1)}, settheory.NewSet(f.Len(), in)
	for step := range uint(1) << len(free) {
		if step > 0 {
			set.Flip(free[bits.TrailingZeros(step)])
		}
		value, err := capability.Eval(f, set)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return low, err
		}
		if value < low.Value {
			low.Set, low.Value, low.LowerBound = set.Clone(), value, value
		}
	}
	return low, nil
}

// overAll separates by a minimisation over all the elements.
type overAll struct {
	*model.Problem
	sizes     sizer
	minimizer submodular.Minimizer
}

func (o overAll) separate(ctx context.Context, v int32, out func(int32) bool, _ float64) (Set, error) {
	return o.separateBelow(ctx, v, out, o.sizes.alone(v))
}

// separateBelow is separate, given the size of some set that it could return.
func (o overAll) separateBelow(ctx context.Context, v int32, out func(int32) bool, known float64) (Set, error) {
	size, err := sizeFunction(o.Boundary, o.Scale, o.Weight)
	if err != nil {
		return Set{}, err
	}
	m := minimization{size: size, weights: o.Weight, in: int(v), byTables: o.Network != nil, minimizer: o.minimizer}
	for u := range int32(o.Len()) {
		m.alone = append(m.alone, o.sizes.alone(u))
		if u != v && out(u) {
			m.out = append(m.out, int(u))
		}
	}
	set, err := m.least(ctx, known)
	if err != nil {
		return Set{}, err
	}
	return remeasured(ctx, o.sizes, set)
}

// remeasured returns a minimiser's set with its true size, so that feasibility never rests on the minimiser's word.
func remeasured(ctx context.Context, sizes sizer, set Set) (_ Set, err error) {
	set.Size, err = sizes.size(ctx, set.Members)
	set.Bound = min(set.Bound, set.Size)
	return set, err
}

// withoutGrowth leaves every search to the minimiser that the user chose.
type withoutGrowth struct{ sizer }

func (withoutGrowth) grow(context.Context, int32, float64) (Set, error) { return Set{}, nil }
