package wolfe

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/settheory"
)

const (
	// enoughDecided is the share of its elements that ends a stage. A fresh start
	// loses the corral, so it pays only on a much smaller minor.
	enoughDecided = 0.75
	// patience is how many steps in a row may fail to shorten the point. In exact
	// arithmetic none does.
	patience = 20
	// stepsPerElement bounds a stage whatever the function does. The hardest
	// inputs known take a few steps per element.
	stepsPerElement = 200
	// firstRescue is the number of steps, a power of two, after which a stage is slow.
	firstRescue = 16
)

// stage minimises f(base ∪ S) over the subsets S of free. Its vectors and orders
// are indexed by position in free.
type stage struct {
	oracle     Oracle
	options    *Options
	base, free []int
	corral     *corral

	// order is the latest chain, elements its members of free, and values its values.
	order, elements []int
	values          []float64
	// bestOrder is the first chain that reached the least value, best, at inBest.
	inBest     []bool
	bestOrder  []int
	bestValues []float64
	best       float64
	// bound is the lower bound that the corral's point gives.
	bound float64
	// earlierBound is the best so far, of all stages. A certificate proves only the latest.
	earlierBound float64
	// finished says that the watcher or a rescue has ended the search. allowance is the rescue's gap.
	finished  bool
	allowance float64
	// conflict adds up the entries of the point whose signs disagree with inBest.
	// It is at most the gap, unless the oracle is noisy.
	conflict float64
	// excess is the most by which the point has exceeded f on a set of a chain.
	// For a submodular function that is rounding.
	excess float64

	// magnitude is the largest absolute value seen. hidden estimates the terms
	// that base puts into every value, whose rounding stays even if they cancel.
	magnitude, hidden float64
	// nearestToZero is the least absolute value, or light gain, that is more than rounding.
	nearestToZero float64
}

func newStage(oracle Oracle, options *Options, base, free []int, hidden float64) *stage {
	return &stage{
		oracle: oracle, options: options, base: base, free: free, hidden: hidden,
		order:  settheory.FullSet(len(free)).Members(),
		values: make([]float64, len(free)+1),
		inBest: make([]bool, len(free)),
		best:   math.Inf(1), bound: math.Inf(-1), earlierBound: math.Inf(-1), nearestToZero: math.Inf(1),
	}
}

// run takes Wolfe's steps until the gap closes, enough elements are decided to be
// worth a fresh start, or rounding ends all progress.
func (s *stage) run(ctx context.Context) error {
	if err := s.start(ctx); err != nil {
		return err
	}
	shortest, idle := math.Inf(1), 0
	for step := 0; !s.settled() && idle < patience && step < stepsPerElement*len(s.free); step++ {
		if step >= firstRescue && step&(step-1) == 0 {
			if err := s.rescue(ctx, step); err != nil || s.finished {
				return err
			}
		}
		s.sortByPoint()
		useful, err := s.step(ctx)
		if err != nil {
			return err
		}
		if !useful {
			idle = patience
		} else if norm := floats.Norm(s.corral.point, 2); norm < shortest {
			shortest, idle = norm, 0
		} else {
			idle++
		}
	}
	return nil
}

// start builds the corral from the given chains, or else from the first chain and its
// reverse. The symmetric part of f cancels in the mean of those two, and a function
// that is not submodular seldom passes for one on both.
func (s *stage) start(ctx context.Context) error {
	orders := s.options.Orders
	// Only the first stage is on all the elements.
	s.options.Orders = nil
	if len(orders) == 0 {
		orders = [][]int{s.order}
	}
	for _, order := range orders {
		copy(s.order, order)
		if _, err := s.step(ctx); err != nil {
			return err
		}
	}
	slices.Reverse(s.order)
	_, err := s.step(ctx)
	return err
}

// step offers the corral the vertex of order, and reports whether that was of use.
func (s *stage) step(ctx context.Context) (useful bool, err error) {
	vertex, err := s.vertex(ctx)
	if err != nil {
		return false, err
	}
	var order []int
	if s.options.Certify {
		order = slices.Clone(s.order)
	}
	if s.corral == nil {
		s.corral = newCorral(vertex, order)
		useful = true
	} else {
		useful = s.corral.add(vertex, order)
	}
	s.measureBound()
	return useful, nil
}

// rescue lets another method finish the stage. Its answer becomes the best chain.
func (s *stage) rescue(ctx context.Context, steps int) error {
	if s.options.Rescue == nil || s.options.Certify {
		return nil
	}
	rescued, err := s.options.Rescue(ctx, Stall{s.base, s.free, steps, s.magnitude + s.hidden})
	if rescued == nil || err != nil {
		return err
	}
	ties := rescued.Maximal.Difference(rescued.Minimal)
	s.order = slices.Concat(rescued.Minimal.Members(), ties.Members(), rescued.Maximal.Complement().Members())
	if _, err := s.vertex(ctx); err != nil {
		return err
	}
	// A better set that is already known shows that the function broke the rescue's premises.
	if least := slices.Min(s.values); least <= s.best+s.noise()+rescued.Gap {
		s.recordBest(least)
		s.finished, s.allowance = true, rescued.Gap
		s.bound, s.conflict = least-rescued.Gap, 0
	}
	return nil
}

func (s *stage) measureBound() {
	negative := 0.0
	s.conflict = 0
	for i, x := range s.corral.point {
		negative += min(x, 0)
		if s.inBest[i] != (x < 0) {
			s.conflict += math.Abs(x)
		}
	}
	s.bound = s.values[0] + negative
	if !s.options.Certify {
		s.earlierBound = max(s.earlierBound, s.bound)
	}
}

// settled reports whether the stage is done.
func (s *stage) settled() bool {
	closed := s.gap() <= s.noise()
	if s.options.Watch != nil && s.options.Watch(s.best, min(s.best, max(s.earlierBound, s.bound))) && !closed {
		s.finished = true
	}
	return closed || s.finished || !s.options.Certify && float64(s.countDecided()) >= enoughDecided*float64(len(s.free))
}

var errOverflow = errors.New("the function's values are too large to add up in a float64")

// vertex evaluates the chain of order, and returns its vertex of the base polytope.
func (s *stage) vertex(ctx context.Context) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.elements = s.appendElements(s.elements[:0], s.order)
	if err := s.oracle(ctx, s.base, s.elements, s.values); err != nil {
		return nil, err
	}
	if least := slices.Min(s.values); least < s.best {
		s.recordBest(least)
	}
	s.magnitude = max(s.magnitude, -s.best, slices.Max(s.values))
	if s.magnitude > math.MaxFloat64/4/float64(len(s.values)) {
		return nil, errOverflow
	}
	told := s.leastTold()
	for k, value := range s.values {
		if size := math.Abs(value); size > told && size < s.nearestToZero {
			s.nearestToZero = size
		}
		// So small a gain is no chance: the function has light parts beside heavy ones.
		gain := math.Abs(value - s.values[max(k-1, 0)])
		if gain > told && gain < s.nearestToZero && gain < lightShare*s.magnitude {
			s.nearestToZero = gain
		}
	}
	if s.corral != nil {
		s.measureExcess()
	}
	vertex := make([]float64, len(s.order))
	for k, i := range s.order {
		vertex[i] = s.values[k+1] - s.values[k]
	}
	return vertex, nil
}

func (s *stage) recordBest(least float64) {
	s.best = least
	s.bestOrder = append(s.bestOrder[:0], s.order...)
	s.bestValues = append(s.bestValues[:0], s.values...)
	size := slices.Index(s.values, least)
	for k, i := range s.order {
		s.inBest[i] = k < size
	}
}

func (s *stage) measureExcess() {
	sum := 0.0
	for k, i := range s.order {
		sum += s.corral.point[i]
		s.excess = max(s.excess, sum-(s.values[k+1]-s.values[0]))
	}
}

func (s *stage) appendElements(elements, positions []int) []int {
	for _, i := range positions {
		elements = append(elements, s.free[i])
	}
	return elements
}

func (s *stage) sortByPoint() {
	x := s.corral.point
	slices.SortFunc(s.order, func(i, j int) int {
		switch {
		case x[i] < x[j]:
			return -1
		case x[i] > x[j]:
			return 1
		}
		return i - j
	})
}

func (s *stage) gap() float64 { return s.best - s.bound }

// noise estimates the rounding in the gap.
func (s *stage) noise() float64 {
	return (8 + 4*math.Sqrt(float64(len(s.free)))) * epsilon * (s.magnitude + s.hidden)
}

// margin is the size above which an entry of the point decides its element.
// However noisy the oracle, none is decided against the best set.
func (s *stage) margin() float64 { return max(math.Abs(s.gap()), s.conflict) + 2*s.noise() }

func (s *stage) countDecided() (count int) {
	margin := s.margin()
	for _, x := range s.corral.point {
		if math.Abs(x) > margin {
			count++
		}
	}
	return count
}
