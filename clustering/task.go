package clustering

import (
	"context"
	"reflect"
	"slices"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/engine"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/measure"
)

// model returns the normalized problem p as the stages take it, without its Together groups.
func (p Problem) model() *model.Problem {
	terminals := make([]int32, len(p.Weights))
	for _, t := range p.Terminals {
		terminals[t]++
	}
	return &model.Problem{Boundary: p.Boundary, Weight: p.Weights, Terminals: terminals, Scale: p.BoundaryScale, Budget: p.Budget}
}

// withEngine returns the task with an engine for its problem: the one that Solve
// built, unless a method has since put another problem in the task. A built-in
// method calls it first, and the steps below it rely on that.
func (t Task) withEngine(ctx context.Context) (_ Task, err error) {
	if t.Report == nil {
		t.Report = func(Progress) {}
	}
	if t.engine != nil && t.Problem.sameAs(t.origin) {
		return t, nil
	}
	if t.Problem, err = t.Problem.normalized(); err != nil {
		return t, err
	}
	t.origin = t.Problem
	if t.engine, err = engine.New(ctx, t.Problem.model(), t.Threads); err != nil {
		return t, err
	}
	t.facts = factsOf(t.Problem, t.Problem.Boundary, t.engine.Len())
	t.criteria, err = criteria.New(t.Problem.given(), nil, 0, nil)
	return t, err
}

func (p Problem) sameAs(q Problem) bool {
	return identical(p.Boundary, q.Boundary) && p.Budget == q.Budget && p.BoundaryScale == q.BoundaryScale &&
		p.WeightOnly == q.WeightOnly && slices.Equal(p.Weights, q.Weights) && slices.Equal(p.Terminals, q.Terminals) &&
		identical(p.Goal, q.Goal) && slices.EqualFunc(p.Limits, q.Limits, func(a, b measure.Limit) bool {
		return identical(a.Measure, b.Measure) && a.Bound == b.Bound && a.Floor == b.Floor
	})
}

// identical reports whether one interface value is a copy of the other. The ==
// operator would panic on a function that holds a closure or a slice, but two
// reflect.Values are equal only if they refer to the same value of the same type.
func identical[T any](f, g T) bool { return reflect.ValueOf(f) == reflect.ValueOf(g) }

// plan returns what steers the task, as the stages take it.
func (t Task) plan() work.Plan {
	return work.Plan{
		Effort: work.Effort(t.Effort), Seed: t.Seed, Threads: t.Threads, Calls: t.CallBudget,
		OnProgress: func(news work.Progress) { t.Report(Progress(news)) },
	}
}
