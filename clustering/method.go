package clustering

import (
	"context"
	"fmt"
	"slices"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/engine"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Method is a whole clustering algorithm. [Solve] validates the problem and
// proves it feasible before it calls one, and checks and measures the answer.
// A method may also be an [Admitter] or an [EmptyAnswerer].
type Method interface {
	// Cluster answers the task. When ctx ends it returns the best answer that
	// it has, or the context's error if it has none.
	Cluster(ctx context.Context, task Task) (Answer, error)
}

// Admitter is a [Method] or a [RatioOracle] that cannot take every problem.
type Admitter interface {
	// Admit returns nil, or why it refuses p: best in an error that matches
	// [errors.ErrUnsupported]. Solve calls it before it proves the problem feasible, so
	// that a refusal comes at once. p is as a [Task] holds it.
	Admit(p Problem) error
}

// EmptyAnswerer is a [Method] whose guarantee extends to a problem without
// elements, which no method is given.
type EmptyAnswerer interface {
	// Empty returns the answer to that problem, of which Solve takes the Guarantee.
	Empty() Answer
}

// MethodFunc lets a function serve as a [Method].
type MethodFunc func(ctx context.Context, task Task) (Answer, error)

// Cluster calls f.
func (f MethodFunc) Cluster(ctx context.Context, task Task) (Answer, error) { return f(ctx, task) }

// Task is what [Solve] hands to a [Method], which must not change its slices.
type Task struct {
	// Problem is valid, feasible and not empty. Its Weights and BoundaryScale are
	// filled in, the latter as 0 under WeightOnly, and each Together group has
	// become one element: [Task.Members] and [Task.Expand] lead back to the user's.
	// Its Limits and Goal take labels of those elements. It may have no answer within the Limits.
	Problem Problem
	// Start labels a feasible clustering from 0 without gaps: the warm start if
	// one was given, repaired if it had to be. It may break the Limits.
	Start  []int
	Effort Effort
	Seed   uint64
	// Threads is at least 1.
	Threads int
	// Report tells the user of the best cut and bound so far. It is never nil,
	// and is safe for concurrent use. A field left zero keeps its last value.
	Report func(Progress)
	// Minimizer is that of [WithMinimizer], or nil.
	Minimizer submodular.Minimizer
	// CallBudget is that of [WithCallBudget], or 0. The boundary function enforces it.
	CallBudget int64

	// engine, if set, was built for origin.
	engine *engine.Engine
	origin Problem
	groups grouping
	// criteria is nil unless origin has limits or a goal.
	criteria *criteria.Set
	facts    criteria.Facts
}

// Members returns the user's elements that an element of the task stands for, in
// increasing order: a Together group, or a single element.
func (t Task) Members(element int) []int { return t.groups.members(int32(element)) }

// Expand turns a label for each element of the task into one for each of the user's.
func (t Task) Expand(labels []int) []int {
	if t.groups.of == nil {
		return slices.Clone(labels)
	}
	expanded := make([]int, len(t.groups.of))
	for i, group := range t.groups.of {
		expanded[i] = labels[group]
	}
	return expanded
}

// Answer is what a [Method] returns.
type Answer struct {
	// Labels gives elements of one cluster the same number. The clustering is
	// feasible, or at least within Guarantee. If it breaks one of the problem's
	// Limits, Solve returns it in an [*UndecidedError].
	Labels []int
	// LowerBound is a cut, or a value of the Goal, that the method proved no
	// feasible clustering beats. 0 means that it proved none.
	LowerBound float64
	// Bounded spares the work that Solve would spend on a lower bound of its own.
	Bounded bool
	// Guarantee is set by a method that may exceed the budget.
	Guarantee *Guarantee
}

func (a Answer) validate(n int) error {
	if !flat.IsAmount(max(a.LowerBound, 0)) {
		return fmt.Errorf("the method's lower bound is %v", a.LowerBound)
	}
	if g := a.Guarantee; g != nil && !g.valid() {
		return fmt.Errorf("the method guarantees alpha %v and epsilon %v: they must be finite, and at least 1 and 0", g.Alpha, g.Epsilon)
	}
	return validateLabels("the method's answer", a.Labels, n)
}

// Effort trades time for a lower cut.
type Effort int

// The efforts. The zero value is the default.
const (
	// EffortDefault takes about a second on tens of thousands of edges.
	EffortDefault Effort = iota
	// EffortFast makes one pass, and skips the costly lower bounds.
	EffortFast
	// EffortBest searches until the time limit, or many times longer than the
	// default if there is none.
	EffortBest
)

// Progress is the state of a run.
type Progress struct {
	// Stage names the current step, for people to read.
	Stage string
	// Cut is the least cut of a feasible clustering found so far, or the least value of the Goal.
	Cut float64
	// LowerBound is the greatest bound proved so far.
	LowerBound float64
}
