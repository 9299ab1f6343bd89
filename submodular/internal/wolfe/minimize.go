// Package wolfe minimises a submodular function by the Fujishige–Wolfe method.
//
// Any point x of the base polytope has f(S) − f(∅) ≥ x(S) for every S. So the sum
// of its negative entries bounds the minimum, and a set that takes a positive
// entry or leaves a negative one is above that bound by at least that entry. An
// entry larger than the gap between the bound and the best set thus decides its
// element for every minimiser.
//
// The search runs in stages. Each moves x toward the point of least norm until
// enough elements are decided, and the next starts on the minor of the rest.
// That spares the many steps that would only polish entries far from zero.
package wolfe

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/settheory"
)

const (
	epsilon = 0x1p-52
	// provedGap is the largest gap that counts as closed, as a share of the
	// function's largest value.
	provedGap = 1e-12
	// sharpShare is the share of a value within which a doubt does not count.
	sharpShare = 1e-10
	// lightShare is the share of the largest value below which its rounding can stall a run.
	lightShare = 1e-8
	// tieShare is the share of the largest value below which no other is told from 0.
	tieShare = 4 * epsilon
	// lawlessExcess is the share by which a bound must exceed a value to show that
	// the function is not submodular, and not merely computed in low precision.
	lawlessExcess = 1e-6
)

// Oracle sets values[k] to the finite value f(base ∪ order[:k]), for k from 0 to
// len(order). From one call to the next, base only grows at its end, and base
// and order together gain no element.
type Oracle func(ctx context.Context, base, order []int, values []float64) error

// Options adjust [Minimize]. The zero value suits any function.
type Options struct {
	// Orders are chains of all the elements to start from.
	Orders [][]int
	// Magnitude is that of terms which cancel in the oracle's values, and leave their rounding.
	Magnitude float64
	// Certify keeps the chains behind the bound. No element is fixed until that bound
	// meets the best value, which takes more steps.
	Certify bool
	// BoundOnly ends a run that certifies there. Its sets are then minimisers, but not the extreme ones.
	BoundOnly bool
	// Watch sees the best value and the bound after each step, and returns true to stop.
	Watch func(value, bound float64) bool
	// Rescue is offered a stage that has taken 16 steps, 32, 64 and so on.
	Rescue func(ctx context.Context, stall Stall) (*Rescued, error)
}

// Stall is a stage that is slow to minimise f(Base ∪ S) over the subsets S of Free.
type Stall struct {
	Base, Free []int
	Steps      int
	// Magnitude is what the rounding of the function's values is relative to.
	Magnitude float64
}

// Rescued is the proved answer to a [Stall]. Nil declines.
type Rescued struct {
	// Minimal and Maximal are the extreme minimisers, as sets of places in Free.
	Minimal, Maximal settheory.Set
	// Gap is how far rounding may have left them from the minimum.
	Gap float64
}

// Result is the outcome of [Minimize].
type Result struct {
	// Minimal and Maximal are the smallest and the largest minimiser.
	Minimal, Maximal []int
	// Value is the value of Minimal, or +Inf if no chain was evaluated.
	Value float64
	// LowerBound is -Inf if the function was found not to be submodular.
	LowerBound float64
	Proved     bool
	// Magnitude is the largest absolute value that was met.
	Magnitude float64
	// Every minimiser holds all of In, and nothing that is neither in it nor in Open.
	In, Open []int
	// Doubt is how far below Value the rounding of large values may hide a set.
	// It is 0 if that is nothing beside the values that decide the answer, or if
	// something other than rounding has left a gap.
	Doubt float64
	// With Certify, the mean of the greedy vertices of Orders, by Weights, gives LowerBound.
	Orders  [][]int
	Weights []float64
}

// Minimize minimises the function of n elements that oracle evaluates. Its errors
// are the oracle's, the context's, and one for values that overflow. With an error
// it returns the best sets and the best bound so far.
func Minimize(ctx context.Context, n int, oracle Oracle, options Options) (Result, error) {
	s := newStage(oracle, &options, nil, settheory.FullSet(n).Members(), options.Magnitude)
	result := Result{Value: math.Inf(1), LowerBound: math.Inf(-1)}
	excess := 0.0
	// certified is the result of the first stage, if that kept its chains.
	var certified *Result
	for {
		err := s.run(ctx)
		if s.bestValues == nil {
			return result, err
		}
		last := err != nil || s.finished || options.BoundOnly || s.countDecided() == 0
		if last && err == nil && !options.BoundOnly {
			err = s.lookBesideZero(ctx)
		}
		magnitude := max(result.Magnitude, s.magnitude, options.Magnitude)
		excess = max(excess, s.excess, s.conflict-s.gap())
		lawless := excess > lawlessExcess*magnitude
		closed := err == nil && !lawless && s.gap() <= provedGap*magnitude+excess+s.allowance
		last = last || options.Certify && !closed
		result = s.result(last && closed)
		if last && err == nil && !lawless && (closed || !s.finished && s.gap() < lightShare*magnitude) {
			result.Doubt = s.doubt(excess)
		}
		result.Magnitude = magnitude
		if certified != nil {
			result.LowerBound, result.Orders, result.Weights = certified.LowerBound, certified.Orders, certified.Weights
		}
		if lawless {
			result.LowerBound = math.Inf(-1)
		}
		if last {
			return result, err
		}
		if options.Certify {
			// A closed gap decides the value. Only the later stages find the extreme sets.
			certified, options.Certify, options.Watch = new(result), false, nil
		}
		s = s.next()
	}
}

// lookBesideZero evaluates the chain of the point if the best value is 0. A gap that
// closes at once would otherwise leave unseen that there are small values too.
func (s *stage) lookBesideZero(ctx context.Context) error {
	if math.Abs(s.best) > s.leastTold() || s.options.Magnitude > 0 || s.magnitude == 0 {
		return nil
	}
	// A point of 0 has no order to show.
	if floats.Norm(s.corral.point, math.Inf(1)) == 0 {
		return nil
	}
	s.sortByPoint()
	_, err := s.vertex(ctx)
	return err
}

// leastTold returns the largest value that may be nothing but what is left of terms that cancel.
func (s *stage) leastTold() float64 { return tieShare * (s.magnitude + s.hidden) }

// doubt returns how far below the best value a set may lie, or 0 if that is too
// little to tell. excess is the rounding that the oracle has been seen to have.
func (s *stage) doubt(excess float64) float64 {
	doubt, deciding := max(0, s.gap()-excess)+3*s.noise(), math.Abs(s.best)
	if deciding <= s.leastTold() {
		deciding = s.nearestToZero
	}
	if len(s.free) == 0 || doubt <= sharpShare*max(deciding, s.options.Magnitude) {
		return 0
	}
	return doubt + excess
}

// next returns the stage for the elements that s leaves undecided. Its first
// chain follows the point of s, but passes through the best set found so far.
func (s *stage) next() *stage {
	base, hidden, margin := s.base, s.hidden, s.margin()
	s.sortByPoint()
	var first, last []int
	for _, i := range s.order {
		switch x := s.corral.point[i]; {
		case x < -margin:
			base, hidden = append(base, s.free[i]), hidden-x
		case x > margin:
		case s.inBest[i]:
			first = append(first, s.free[i])
		default:
			last = append(last, s.free[i])
		}
	}
	following := newStage(s.oracle, s.options, base, append(first, last...), hidden)
	following.earlierBound = max(s.earlierBound, s.bound)
	return following
}

// result returns the first and the last set of the best chain that tie for least.
func (s *stage) result(proved bool) Result {
	tolerance := s.noise()
	if proved {
		tolerance = s.margin()
	}
	ties := func(value float64) bool { return value <= s.best+tolerance }
	first, last := slices.IndexFunc(s.bestValues, ties), len(s.bestValues)-1
	for !ties(s.bestValues[last]) {
		last--
	}
	maximal := s.appendElements(slices.Clone(s.base), s.bestOrder[:last])
	result := Result{
		Minimal: maximal[:len(s.base)+first], Maximal: maximal,
		Value: s.bestValues[first], LowerBound: max(s.earlierBound, s.bound), Proved: proved,
		In: s.base, Open: s.free,
	}
	if s.options.Certify && s.corral != nil {
		result.Orders, result.Weights = s.corral.orders, s.corral.weights
	}
	return result
}
