package feasible

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// separate minimises within a window of elements around v, which grows until that settles it.
//
// By submodularity, a set's boundary is at least half of what its part of the window saves
// by joining the rest of the window. That is itself a symmetric submodular function, so its
// least size bounds the true one. The two meet once the window holds what the least set interacts with.
func (o *oracle) separate(ctx context.Context, v int32, excluded func(int32) bool, target float64) (Set, error) {
	out := func(u int32) bool { return excluded(u) || o.useless(u) }
	best, err := o.grown(ctx, v, growth{out: out, target: target, mostWeight: math.Inf(1)})
	if err != nil || best.Size <= target {
		return best, err
	}
	window, core := slices.Clone(best.Members), best.Members
	for round := 0; ; round++ {
		// What the last minimiser touches mostly settles it. After a few tries, doubling keeps the rounds few.
		const tries = 4
		least := len(window) + min(round, 1)
		if round >= tries {
			least = 2 * len(window)
		}
		wider, err := o.widen(ctx, window, core, least, best.Size)
		if err != nil {
			return best, err
		}
		if len(wider) == len(window) && round > 0 || 3*len(wider) > o.Len() {
			found, err := overAll{Problem: o.Problem, sizes: o}.separateBelow(ctx, v, out, best.Size)
			return best.with(found, err), err
		}
		window = wider
		found, err := o.leastWithin(ctx, window, out, best.Size)
		best, core = best.with(found, err), found.Members
		if err != nil || best.Size <= target || model.Meets(best.Bound*(1-model.Tolerance/2), best.Size) {
			return best, err
		}
	}
}

// with returns the smaller of two sets, with the greater bound. A search that failed adds nothing.
func (s Set) with(other Set, failure error) Set {
	if failure != nil {
		return s
	}
	if other.Size < s.Size {
		s.Members, s.Size = other.Members, other.Size
	}
	s.Bound = min(max(s.Bound, other.Bound), s.Size)
	return s
}

// widen adds to the window what is most tied to its core, and then any neighbours until it has the least width.
func (o *oracle) widen(ctx context.Context, window, core []int32, least int, size float64) ([]int32, error) {
	const narrowest, tiedEach = 32, 8
	width := max(least, narrowest, len(window)+tiedEach*len(core))
	for from := core; ; from, width = window, least {
		tied, err := o.tiedTo(ctx, from, window)
		if err != nil {
			return nil, err
		}
		exhausted := len(tied) == 0 && len(from) == len(window)
		for _, u := range tied[:min(len(tied), width-len(window))] {
			window = append(window, u.Vertex)
		}
		if exhausted || len(window) >= least {
			return o.withHeavyLinks(ctx, window, size)
		}
	}
}

// tiedTo ranks the elements outside the window that interact with some of its members.
func (o *oracle) tiedTo(ctx context.Context, members, window []int32) ([]flat.Queued, error) {
	every := func(int32) bool { return true }
	candidates := o.withNeighbours(nil, members)
	if !o.near.Complete {
		found, err := o.interacting(ctx, members, every)
		if err != nil {
			return nil, err
		}
		candidates = append(candidates, found...)
	}
	return o.ranked(ctx, members, o.outside(candidates, window, every))
}

// withHeavyLinks adds the far ends of the heavy links that leave the window. They would
// be in all of its values, and their rounding would hide sets of the given size.
func (o *oracle) withHeavyLinks(ctx context.Context, window []int32, size float64) ([]int32, error) {
	for before := 0; len(window) > before && 3*len(window) <= o.Len(); {
		if !slices.ContainsFunc(window[before:], func(v int32) bool { return o.alone(v) > heavy*size }) {
			break
		}
		tied, err := o.tiedTo(ctx, window, window)
		if err != nil {
			return nil, err
		}
		before = len(window)
		for _, u := range tied {
			if u.Key*o.alone(u.Vertex) > heavy*size {
				window = append(window, u.Vertex)
			}
		}
	}
	return window, nil
}

// leastWithin returns the least set by the window's measure, which holds the window's first element, with its true size.
func (o *oracle) leastWithin(ctx context.Context, window []int32, out func(int32) bool, known float64) (Set, error) {
	saving, err := submodular.Symmetrize(restriction{o.Boundary, window})
	if err != nil {
		return Set{}, err
	}
	var m minimization
	whole, err := o.size(ctx, window)
	if err != nil {
		return Set{}, err
	}
	inside, err := o.Marginals(ctx, window, window)
	if err != nil {
		return Set{}, err
	}
	for i, u := range window {
		m.weights, m.alone = append(m.weights, o.Weight[u]), append(m.alone, o.alone(u))
		// Most of the rim is tied too weakly to the window to pay for its weight in any set.
		saved, rounding := o.Scale*(o.Single[u]-o.Empty-inside[i])/2, 1e-6*(o.alone(u)+whole)
		weak := saved+rounding < o.Weight[u]
		if i > 0 && (out(u) || weak) {
			m.out = append(m.out, i)
		}
	}
	m.size, err = sizeFunction(saving, o.Scale/2, m.weights)
	if err != nil {
		return Set{}, err
	}
	set, err := m.least(ctx, known)
	if err != nil {
		return Set{}, err
	}
	// A saving is a difference from the value of the whole window, and holds half of f(∅).
	set.Bound += o.Scale*o.Empty/2 - 0x1p-50*whole
	set.Members = flat.Project(set.Members, window)
	return remeasured(ctx, o, set)
}

// restriction is a function on some of its elements, with the others outside. Unlike
// a minor, it offers no terms, which would take as long to list as the whole function's.
type restriction struct {
	f        submodular.Function
	elements []int32
}

func (r restriction) Len() int                     { return len(r.elements) }
func (r restriction) Eval(s settheory.Set) float64 { return r.f.Eval(r.lift(s)) }
func (r restriction) Err() error                   { return capability.Err(r.f) }

func (r restriction) lift(s settheory.Set) settheory.Set {
	lifted := settheory.NewSet(r.f.Len())
	for i := range s.All() {
		lifted.Add(int(r.elements[i]))
	}
	return lifted
}

func (r restriction) NewCursor(start settheory.Set) submodular.Cursor {
	f, ok := r.f.(submodular.Incremental)
	if !ok {
		return nil
	}
	cursor := f.NewCursor(r.lift(start))
	if cursor == nil {
		return nil
	}
	return restrictedCursor{cursor, r.elements}
}

type restrictedCursor struct {
	submodular.Cursor
	elements []int32
}

func (c restrictedCursor) Gain(i int) float64 { return c.Cursor.Gain(int(c.elements[i])) }
func (c restrictedCursor) Flip(i int)         { c.Cursor.Flip(int(c.elements[i])) }
