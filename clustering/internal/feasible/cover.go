// Package feasible decides whether a clustering exists, finds one, and repairs
// one that breaks the constraints.
//
// A set is valid if it fits the budget and holds at most one terminal. Any cover
// by valid sets uncrosses into a feasible clustering, so it is enough to find a
// valid set around each element.
package feasible

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Solver answers for one instance, and for one goroutine at a time.
type Solver struct {
	*model.Problem
	// boundary is the problem's, or the same function in a quicker form.
	boundary     submodular.Function
	hasTerminals bool
	sizes        sizer
	sets         separator
}

func newSolver(p *model.Problem, boundary submodular.Function, sizes sizer, sets separator) *Solver {
	return &Solver{p, boundary, slices.Contains(p.Terminals, 1), sizes, sets}
}

// sizer knows an instance's sizes.
type sizer interface {
	// alone returns the size of {v}.
	alone(v int32) float64
	// size measures a set from scratch.
	size(ctx context.Context, members []int32) (float64, error)
	// grow looks briefly for a set around v with at most one terminal and a size
	// of at most target. Its Members are nil if it finds none.
	grow(ctx context.Context, v int32, target float64) (Set, error)
	// trim returns a valid subset of members, all of them if they are valid.
	trim(ctx context.Context, members []int32) ([]int32, error)
}

// separator minimises the size over the sets that hold v and no other element
// for which out is true. It may stop at one of a size up to target. With an error,
// the set's Bound still holds.
type separator func(ctx context.Context, v int32, out func(int32) bool, target float64) (Set, error)

// Set is the outcome of a search for the least set around an element.
type Set struct {
	Members []int32
	Size    float64
	// Bound is proved: no set that the search could have returned is smaller.
	Bound float64
}

// Cover is a family of sets with at most one terminal each.
type Cover struct {
	// Sets hold every element that does not fit alone.
	Sets [][]int
	// Enough is a budget that they all fit: the one asked for, if they do.
	Enough float64
	// Witness is the element with the greatest bound above the budget, or -1.
	Witness int32
	// Least is the least set that was found around the witness.
	Least Set
	// Left counts the elements that are too large alone and in no set yet. It is 0 unless there was an error.
	Left int
}

// Cover finds sets that fit the budget or, failing that, the least budget that
// any do. Elements go by falling size, so the first few settle most of the rest.
// With an error, the witness still holds, though another may have a greater bound.
func (s *Solver) Cover(ctx context.Context, budget float64) (Cover, error) {
	cover := Cover{Enough: budget, Witness: -1}
	target := model.Ceiling(budget)
	pending := s.oversize(target)
	if len(pending) == 0 {
		return cover, nil
	}
	// ceiling is the size of the least set found around each element.
	ceiling := slices.Repeat([]float64{math.Inf(1)}, s.Len())
	for _, oversize := range pending {
		next := oversize.Vertex
		if oversize.Key <= target {
			break
		}
		if ceiling[next] <= target {
			continue
		}
		set, err := s.around(ctx, next, target)
		if set.Bound > target {
			// The sets that tie with this one are just above its bound, by rounding.
			cover.Witness, cover.Least, target = next, set, set.Bound*(1+model.Tolerance/2)
		}
		if err != nil {
			cover.Left, cover.Enough = uncovered(pending, ceiling, target), math.Inf(1)
			return cover, err
		}
		for _, v := range set.Members {
			ceiling[v] = min(ceiling[v], set.Size)
		}
		cover.Sets = append(cover.Sets, flat.Convert[int](set.Members))
	}
	for v, size := range ceiling {
		size = min(size, s.sizes.alone(int32(v)))
		if !model.Fits(size, budget) {
			cover.Enough = max(cover.Enough, size)
		}
	}
	return cover, nil
}

func uncovered(pending []flat.Queued, ceiling []float64, target float64) (count int) {
	for _, oversize := range pending {
		if ceiling[oversize.Vertex] > target {
			count++
		}
	}
	return count
}

// oversize lists the elements that are larger than target alone, by falling size.
func (s *Solver) oversize(target float64) (list []flat.Queued) {
	for v := range int32(s.Len()) {
		if size := s.sizes.alone(v); size > target {
			list = append(list, flat.Queued{Key: size, Vertex: v})
		}
	}
	slices.SortFunc(list, func(a, b flat.Queued) int { return cmp.Or(cmp.Compare(b.Key, a.Key), cmp.Compare(a.Vertex, b.Vertex)) })
	return list
}

// around returns a set with v and at most one terminal: any whose size is at
// most target, or else the least.
func (s *Solver) around(ctx context.Context, v int32, target float64) (Set, error) {
	if s.Scale == 0 {
		return Set{[]int32{v}, s.Weight[v], s.Weight[v]}, ctx.Err()
	}
	if set, err := s.sizes.grow(ctx, v, target); err != nil || set.Members != nil {
		return set, err
	}
	best, err := s.sets(ctx, v, func(u int32) bool { return s.Terminals[u] > 0 }, target)
	if s.Terminals[v] > 0 || !s.hasTerminals {
		return best, err
	}
	if err != nil || best.Size <= target {
		return Set{Members: best.Members, Size: best.Size}, err
	}
	return s.withOneTerminal(ctx, v, best, target)
}

// withOneTerminal is around for an element that is no terminal, given its least set without any.
func (s *Solver) withOneTerminal(ctx context.Context, v int32, best Set, target float64) (Set, error) {
	free, err := s.sets(ctx, v, func(int32) bool { return false }, math.Inf(-1))
	if err != nil {
		return Set{}, err
	}
	// Cutting any set down to its part within a free minimiser raises no size, so only the
	// terminals in there can be of use. One that is nearly least raises it by no more than its gap.
	candidates, gap := s.terminalsAmong(free.Members), free.Size-free.Bound
	if !model.Meets(free.Bound, free.Size) {
		candidates, gap = s.terminalsAmong(flat.Identity(s.Len())), 0
	} else if len(candidates) <= 1 {
		return free, nil
	}
	for _, t := range candidates {
		set, err := s.sets(ctx, v, func(u int32) bool { return s.Terminals[u] > 0 && u != t }, target)
		if err != nil || set.Size <= target {
			return Set{Members: set.Members, Size: set.Size}, err
		}
		best.Bound = min(best.Bound, set.Bound)
		if set.Size < best.Size {
			best.Members, best.Size = set.Members, set.Size
		}
	}
	best.Bound = min(max(best.Bound-gap, free.Bound), best.Size)
	return best, nil
}

func (s *Solver) terminalsAmong(members []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(members), func(v int32) bool { return s.Terminals[v] == 0 })
}

// Uncross returns the clustering that valid sets uncross into, numbered in order
// of first use. An element in none of them stands alone.
func (s *Solver) Uncross(ctx context.Context, sets [][]int) (labels []int32, k int, err error) {
	labels = flat.Identity(s.Len())
	if len(sets) == 0 {
		return labels, len(labels), nil
	}
	parts, err := submodular.Uncross(ctx, s.uncrossed(sets), sets)
	if err != nil {
		return nil, 0, err
	}
	for _, part := range parts {
		for _, v := range part {
			labels[v] = int32(part[0])
		}
	}
	return labels, flat.Compact(labels), nil
}

// uncrossed returns the boundary for uncrossing some sets. A cursor that has crossed a very heavy
// link may get the sign of a small gain wrong, and so let a set grow past the budget.
func (s *Solver) uncrossed(sets [][]int) submodular.Function {
	const misleading = 1e5
	seen := make([]bool, s.Len())
	for _, set := range sets {
		overlaps, largest := false, 0.0
		for _, v := range set {
			overlaps, seen[v] = overlaps || seen[v], true
			largest = max(largest, s.sizes.alone(int32(v)))
		}
		if overlaps && largest > misleading*s.Budget {
			return byEval{s.boundary}
		}
	}
	return s.boundary
}
