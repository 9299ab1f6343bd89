package cutfunc

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/internal/wrap"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Augment turns element weights into part of a symmetric function. It adds an
// element s, numbered f.Len(), and returns the sum of [Lift] of f and [NewStar] of
// the weights. On a set A without s that is
//
//	size(A) = f(A) + Σ weights[v] for v in A,
//
// so the smallest cluster around some elements is a cheapest set that parts them
// from s. The result has the capabilities of f, and is symmetric submodular if f
// is. There must be one finite weight for each element, and none may be negative.
func Augment(f submodular.Function, weights []float64) (submodular.Function, error) {
	if capability.IsNil(f) {
		return nil, errors.New("the function is nil")
	}
	if len(weights) != f.Len() {
		return nil, fmt.Errorf("there are %d weights for %d elements", len(weights), f.Len())
	}
	star, err := NewStar(weights)
	if err != nil {
		return nil, err
	}
	a := &augmented{f: f, star: star, weights: slices.Clone(weights), s: f.Len()}
	return wrap.Like(f, a), nil
}

// Lift returns f on one more element, numbered f.Len(), that it ignores.
// The result has the capabilities of f.
func Lift(f submodular.Function) (submodular.Function, error) {
	if capability.IsNil(f) || f.Len() < 0 {
		return Augment(f, nil)
	}
	return Augment(f, make([]float64, f.Len()))
}

// NewStar returns the function g of the augmentation: the cut of the graph that
// joins each element v by weights[v] to a new element s, numbered len(weights).
// g(A) is the weight of the side that lacks s.
func NewStar(weights []float64) (*Graph, error) {
	var edges []Edge
	for v, w := range weights {
		if !flat.IsAmount(w) {
			return nil, fmt.Errorf("element %d has weight %v: weights must be finite and not negative", v, w)
		}
		if w > 0 {
			edges = append(edges, Edge{v, len(weights), w})
		}
	}
	return NewGraph(len(weights)+1, edges)
}

type augmented struct {
	f       submodular.Function
	star    *Graph
	weights []float64
	s       int
}

func (a *augmented) Len() int             { return a.s + 1 }
func (a *augmented) ConcurrentSafe() bool { return capability.ConcurrentSafe(a.f) }
func (a *augmented) Err() error           { return capability.Err(a.f) }

// onGround returns the members of set below n, as a set over 0..n-1.
func onGround(n int, set settheory.Set) settheory.Set {
	moved := settheory.NewSet(n)
	for v := range set.All() {
		if v < n {
			moved.Add(v)
		}
	}
	return moved
}

func (a *augmented) Eval(set settheory.Set) float64 {
	return a.f.Eval(onGround(a.s, set)) + a.star.Eval(set)
}

func (a *augmented) EvalBatch(sets []settheory.Set, values []float64) {
	lowered := make([]settheory.Set, len(sets))
	for k, set := range sets {
		lowered[k] = onGround(a.s, set)
	}
	capability.EvalBatch(a.f, lowered, values)
	for k, set := range sets {
		values[k] += a.star.Eval(set)
	}
}

func (a *augmented) Hyperedges() iter.Seq2[[]int, float64] {
	own := capability.Hyperedges(a.f)
	if own == nil {
		return nil
	}
	return func(yield func([]int, float64) bool) {
		for pins, weight := range own {
			if !yield(pins, weight) {
				return
			}
		}
		a.star.Hyperedges()(yield)
	}
}

func (a *augmented) Terms() iter.Seq[submodular.Term] {
	return a.withStar(termsum.Offered[submodular.Term](a.f))
}

func (a *augmented) SomeTerms() iter.Seq[submodular.Term] {
	return a.withStar(termsum.Some[submodular.Term](a.f))
}

func (a *augmented) withStar(own iter.Seq[submodular.Term]) iter.Seq[submodular.Term] {
	if own == nil {
		return nil
	}
	return func(yield func(submodular.Term) bool) {
		for term := range own {
			if !yield(term) {
				return
			}
		}
		termsum.Offered[submodular.Term](a.star)(yield)
	}
}

// Neighbors leaves out s, which interacts with every element alike.
func (a *augmented) Neighbors() iter.Seq2[int, []int] { return capability.Neighbors(a.f) }

func (a *augmented) GoString() string {
	return fmt.Sprintf("cutfunc.Augment(%#v, %#v)", a.f, a.weights)
}

// separation is the answer of Separate for one side of s.
type separation struct {
	minimal, maximal settheory.Set
	// value is the minimum, and scale the sum of the magnitudes of its terms.
	value, scale float64
}

// Separate asks f once for each side that s may take. With s fixed, g is modular.
func (a *augmented) Separate(ctx context.Context, in, out settheory.Set, modular []float64) (minimal, maximal settheory.Set, err error) {
	if err := capability.CheckSeparation(a.Len(), in, out, modular); err != nil {
		return minimal, maximal, err
	}
	if modular == nil {
		modular = make([]float64, a.Len())
	}
	without, with := separation{value: math.Inf(1)}, separation{value: math.Inf(1)}
	if !in.Contains(a.s) {
		without, err = a.separateAround(ctx, in, out, modular, false)
	}
	if err == nil && !out.Contains(a.s) {
		with, err = a.separateAround(ctx, in, out, modular, true)
	}
	const rounding = 1e-13
	switch tie := rounding * (without.scale + with.scale); {
	case err != nil:
		return minimal, maximal, err
	case without.value+tie < with.value:
		return without.minimal, without.maximal, nil
	case with.value+tie < without.value:
		return with.minimal, with.maximal, nil
	default:
		return without.minimal, with.maximal, nil
	}
}

func (a *augmented) separateAround(ctx context.Context, in, out settheory.Set, modular []float64, holdsS bool) (separation, error) {
	separator, ok := a.f.(submodular.Separator)
	if !ok {
		return separation{}, errors.ErrUnsupported
	}
	shifted := slices.Clone(modular[:a.s])
	for v, w := range a.weights {
		if holdsS {
			w = -w
		}
		shifted[v] += w
	}
	minimal, maximal, err := separator.Separate(ctx, onGround(a.s, in), onGround(a.s, out), shifted)
	if err != nil {
		return separation{}, err
	}
	found := separation{minimal: onGround(a.Len(), minimal), maximal: onGround(a.Len(), maximal)}
	if holdsS {
		found.minimal.Add(a.s)
		found.maximal.Add(a.s)
	}
	found.value, err = capability.Eval(a, found.minimal)
	found.scale = math.Abs(found.value)
	for v := range found.minimal.All() {
		found.value += modular[v]
		found.scale += math.Abs(modular[v])
	}
	return found, err
}

func (a *augmented) NewCursor(start settheory.Set) submodular.Cursor {
	incremental, ok := a.f.(submodular.Incremental)
	if !ok || incremental.NewCursor(settheory.NewSet(a.s)) == nil {
		return nil
	}
	return &augmentedCursor{own: submodular.NewCursor(a.f, onGround(a.s, start)), star: submodular.NewCursor(a.star, start), s: a.s}
}

type augmentedCursor struct {
	own, star submodular.GroupCursor
	s         int
}

func (c *augmentedCursor) Value() float64 { return c.own.Value() + c.star.Value() }

func (c *augmentedCursor) Gain(i int) float64 {
	if i == c.s {
		return c.star.Gain(i)
	}
	return c.own.Gain(i) + c.star.Gain(i)
}

func (c *augmentedCursor) GroupGain(group []int) float64 {
	others, _ := omit(group, c.s)
	return c.own.GroupGain(others) + c.star.GroupGain(group)
}

func (c *augmentedCursor) Flip(i int) {
	c.star.Flip(i)
	if i != c.s {
		c.own.Flip(i)
	}
}

// omit returns elements without s, and the index of s, or the length if it is absent.
func omit(elements []int, s int) ([]int, int) {
	if at := slices.Index(elements, s); at >= 0 {
		return slices.Concat(elements[:at], elements[at+1:]), at
	}
	return elements, len(elements)
}

func (a *augmented) Prefixes(order []int, values []float64) {
	others, at := omit(order, a.s)
	own := make([]float64, len(others)+1)
	submodular.Prefixes(a.f, others, own)
	a.star.Prefixes(order, values)
	for k := range len(order) + 1 {
		if k <= at {
			values[k] += own[k]
		} else {
			values[k] += own[k-1]
		}
	}
}
