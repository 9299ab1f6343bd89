package clustering

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Cover returns the greedy set cover method. It takes sets from the oracle until
// they cover every element, in at most n queries, and uncrosses them into
// clusters, which raises no set's weight or boundary.
//
// It works for any function that the oracle does, and each set is checked
// against the oracle's promise. If the oracle has a [Guarantee], the answer has
// the same one, and a lower bound with cut ≤ Alpha·Hₙ·LowerBound.
func Cover(oracle RatioOracle) Method { return coverMethod{oracle} }

type coverMethod struct{ oracle RatioOracle }

// Admit refuses limits and goals, which uncrossing does not keep, and passes Solve's question on to an oracle that answers it.
func (m coverMethod) Admit(p Problem) error {
	if err := p.refuseLimits("a greedy cover, such as the tree method,"); err != nil {
		return err
	}
	if oracle, ok := m.oracle.(Admitter); ok {
		return oracle.Admit(p)
	}
	return nil
}

// Empty answers a problem without elements, on which nothing is lost.
func (coverMethod) Empty() Answer { return Answer{Guarantee: &Guarantee{Alpha: 1}} }

func (m coverMethod) Cluster(ctx context.Context, task Task) (Answer, error) {
	if capability.IsNil(m.oracle) {
		return Answer{}, errors.New("the greedy cover was given no ratio oracle")
	}
	search, err := m.oracle.Prepare(ctx, task)
	if err != nil {
		return Answer{}, err
	}
	cover, err := newGreedyCover(task, search)
	if err != nil {
		return Answer{}, err
	}
	for !cover.uncovered.IsEmpty() {
		if err := cover.extend(ctx); err != nil {
			return Answer{}, err
		}
		task.Report(Progress{Stage: "greedy cover", Cut: cover.startCut, LowerBound: cover.lowerBound})
	}
	labels, err := cover.uncross(ctx)
	if err != nil {
		return Answer{}, err
	}
	return Answer{Labels: labels, LowerBound: cover.lowerBound, Guarantee: search.Guarantee}, nil
}

// greedyCover is a cover under construction.
type greedyCover struct {
	problem   Problem
	search    RatioSearch
	sets      [][]int
	uncovered settheory.Set
	// The least cut lies between lowerBound and startCut.
	lowerBound, startCut float64
}

func newGreedyCover(task Task, search RatioSearch) (*greedyCover, error) {
	if search.Next == nil {
		return nil, errors.New("the ratio oracle prepared a search with no Next function")
	}
	if g := search.Guarantee; g != nil && !g.valid() {
		return nil, fmt.Errorf("the ratio oracle promises alpha %v and epsilon %v: they must be finite, and at least 1 and 0", g.Alpha, g.Epsilon)
	}
	f := task.Problem.Boundary
	c := &greedyCover{problem: task.Problem, search: search, uncovered: settheory.FullSet(f.Len())}
	for _, members := range settheory.Partition(task.Start).Blocks() {
		boundary, err := capability.Eval(f, settheory.NewSet(f.Len(), members...))
		if err != nil {
			return nil, err
		}
		c.startCut += boundary / 2
	}
	return c, nil
}

// extend adds the oracle's next set.
func (c *greedyCover) extend(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	set, err := c.search.Next(ctx, c.uncovered.Clone())
	if err != nil {
		return err
	}
	boundary, err := c.admit(set)
	if err != nil {
		return err
	}
	if err := c.raiseBound(ctx, boundary/float64(set.Intersection(c.uncovered).Len())); err != nil {
		return err
	}
	c.sets = append(c.sets, set.Members())
	c.uncovered = c.uncovered.Difference(set)
	return nil
}

// raiseBound solves the oracle's promise on a set's ratio for OPT. The sets then
// cost at most Σ 2·Alpha·bound·(newly covered)/(uncovered) ≤ 2·Alpha·Hₙ·bound, and
// the cut is half of that.
func (c *greedyCover) raiseBound(ctx context.Context, ratio float64) error {
	g := c.search.Guarantee
	if g == nil {
		return nil
	}
	bound := ratio * float64(c.uncovered.Len()) / (2 * g.Alpha)
	if !model.Fits(bound, c.startCut) {
		// A function computed by cancellation may be a little above a true zero.
		scale, err := sumOfSingletons(ctx, c.problem.Boundary)
		if err != nil {
			return err
		}
		if bound > c.startCut+model.Tolerance*math.Abs(scale) {
			return fmt.Errorf("the ratio oracle broke its promise of alpha %g: it returned a ratio of %g with %d elements uncovered, but a cut of %g is feasible",
				g.Alpha, ratio, c.uncovered.Len(), c.startCut)
		}
	}
	c.lowerBound = max(c.lowerBound, min(bound, c.startCut))
	return nil
}

// admit returns the boundary of set, or the way in which set breaks the contract.
func (c *greedyCover) admit(set settheory.Set) (boundary float64, err error) {
	p := c.problem
	switch n := p.Boundary.Len(); {
	case set.GroundSize() != n:
		return 0, fmt.Errorf("the ratio oracle returned a set over %d elements, but the problem has %d", set.GroundSize(), n)
	case !set.Intersects(c.uncovered):
		return 0, errors.New("the ratio oracle returned a set with no uncovered element")
	case terminalsInSet(p, set) > 1:
		return 0, fmt.Errorf("the ratio oracle returned a set with %d terminals", terminalsInSet(p, set))
	}
	if boundary, err = capability.Eval(p.Boundary, set); err != nil {
		return 0, err
	}
	slack := Guarantee{Alpha: 1}
	if c.search.Guarantee != nil {
		slack = *c.search.Guarantee
	}
	size, limit := slack.relax(p, weightOfSet(p, set), boundary)
	if !model.Fits(size, limit) {
		return 0, fmt.Errorf("the ratio oracle returned a set of size %g, over its limit of %g", size, limit)
	}
	return boundary, nil
}

// uncross labels the clusters. Uncrossing by the boundary, and not by the size,
// raises neither weight nor boundary, and so keeps the relaxed size whatever Alpha is.
func (c *greedyCover) uncross(ctx context.Context) ([]int, error) {
	parts, err := submodular.Uncross(ctx, c.problem.Boundary, c.sets)
	if err != nil {
		return nil, err
	}
	labels := make([]int, c.problem.Boundary.Len())
	for label, part := range parts {
		for _, i := range part {
			labels[i] = label
		}
	}
	return labels, nil
}

func weightOfSet(p Problem, s settheory.Set) (weight float64) {
	for i := range s.All() {
		weight += p.Weights[i]
	}
	return weight
}

func terminalsInSet(p Problem, s settheory.Set) (count int) {
	for _, t := range p.Terminals {
		if s.Contains(t) {
			count++
		}
	}
	return count
}

// sumOfSingletons bounds every value of f, which is subadditive.
func sumOfSingletons(ctx context.Context, f submodular.Function) (sum float64, err error) {
	cursor := submodular.NewCursor(f, settheory.NewSet(f.Len()))
	for i := range f.Len() {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		value := cursor.Value() + cursor.Gain(i)
		if !capability.Finite(value) {
			return 0, capability.ValueError(f, settheory.NewSet(f.Len(), i), value)
		}
		sum += value
	}
	if !capability.Finite(sum) {
		return 0, errors.New("the boundaries of the elements add up to more than a float64 holds")
	}
	return sum, nil
}
