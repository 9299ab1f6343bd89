package clustering

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// This file has the steps of a run that only a problem with limits or a goal takes.

func (p Problem) given() criteria.Given {
	return criteria.Given{Limits: p.Limits, Goal: p.Goal, Elements: len(p.Weights), UsedOnly: true}
}

// refuseLimits is the refusal of a method that knows only the budget and the cut.
func (p Problem) refuseLimits(method string) error {
	switch {
	case len(p.Limits) > 0:
		return fmt.Errorf("%w: %s cannot keep the limit %v; the default method can", errors.ErrUnsupported, method, p.Limits[0])
	case p.Goal != nil:
		return fmt.Errorf("%w: %s cannot minimise the goal %q; the default method can", errors.ErrUnsupported, method, p.Goal.Name())
	}
	return nil
}

// factsOf returns what holds of every clustering of a normalized problem with so many groups.
func factsOf(p Problem, boundary submodular.Function, groups int) criteria.Facts {
	facts := criteria.Facts{FewestParts: len(p.Terminals), Setting: measure.Setting{
		Boundary: boundary, Weights: p.Weights, MostWeight: model.Ceiling(p.Budget), MostParts: groups,
		LeastCut: func() float64 { return 0 },
	}}
	if p.given().None() {
		return facts
	}
	total := 0.0
	for _, weight := range p.Weights {
		total += weight
	}
	// The margin covers the rounding of the sum.
	if needed := math.Ceil(total / facts.MostWeight * (1 - 1e-11)); needed > float64(facts.FewestParts) {
		facts.FewestParts = int(min(needed, float64(groups)))
	}
	return facts
}

func (r *run) facts() criteria.Facts {
	facts := factsOf(r.original, r.boundary, r.engine.Len())
	facts.Name = func(group int32) string { return r.original.namer().Element(r.groups.element(group)) }
	return facts
}

func conflictError(c *criteria.Conflict, p Problem) error {
	return &InfeasibleError{Witness: Witness{Element: -1}, Budget: p.Budget, Limits: c.Limits, cause: c.Cause + "; " + c.Remedy}
}

// admitLimits proves the easy impossibilities. It makes [WithConnected] a limit,
// since splitting clusters afterwards could break the others.
func (r *run) admitLimits(ctx context.Context) error {
	if r.criteria == nil {
		return nil
	}
	if conflict := r.criteria.Refute(ctx, r.facts()); conflict != nil {
		return conflictError(conflict, r.problem)
	}
	if r.criteria.HasGoal() {
		r.Report(work.Progress{LowerBound: r.criteria.BoundGoal(ctx, r.facts())})
	}
	if !r.connected {
		return nil
	}
	connected, err := measure.Connected(links{r.engine.Links()})
	if err != nil {
		return err
	}
	return r.criteria.Impose(connected, r.engine.Len())
}

// links shows a network as a hypergraph, whatever function it came from.
type links struct{ network *flat.Network }

func (l links) Len() int                              { return l.network.Len() }
func (l links) Hyperedges() iter.Seq2[[]int, float64] { return l.network.Hyperedges() }

func (l links) Eval(s settheory.Set) float64 {
	sides := make([]int32, l.Len())
	for v := range s.All() {
		sides[v] = 1
	}
	return l.network.Floor().Boundaries(sides, 2)[1]
}

// searchWithinLimits is the default method. It lists the answers to a small problem, and searches a larger one.
func searchWithinLimits(ctx context.Context, task Task) (answer Answer, err error) {
	steps, sure := task.criteria.ListingSteps(task.engine.Len(), work.Effort(task.Effort))
	answer = Answer{Labels: task.Start, Bounded: true}
	if sure {
		optimal, err := listWithinLimits(ctx, task, &answer, steps)
		if err != nil || optimal {
			return answer, err
		}
	}
	answer, left, err := solveInOrder(ctx, task, answer)
	if err != nil || left == 0 {
		return answer, err
	}
	// The best effort would search until the time is up, and leave none for the bound.
	const searchShare = 0.85
	searching, cancel := ctx, func() {}
	if task.Effort == EffortBest {
		searching, cancel = work.Share(ctx, searchShare)
	}
	task.Report(Progress{Stage: "search"})
	labels, err := task.engine.Search(searching, nil, task.criteria.Measures(), flat.Convert[int32](answer.Labels), left, task.plan())
	cancel()
	if err != nil || labels == nil {
		return answer, err
	}
	answer.Labels = flat.Convert[int](labels)
	if steps > 0 && !sure {
		optimal, err := listWithinLimits(ctx, task, &answer, steps)
		if err != nil || optimal {
			return answer, err
		}
	}
	if task.criteria.HasGoal() {
		answer.LowerBound, err = task.boundGoal(ctx, answer.Labels)
		return answer, err
	}
	bound, err := task.boundCut(ctx, answer.Labels)
	answer.LowerBound = max(answer.LowerBound, bound)
	return answer, err
}

// boundCut bounds the cut by that of the problem without limits.
func (t Task) boundCut(ctx context.Context, labels []int) (float64, error) {
	report := t.Report
	t.Report = func(news Progress) {
		// A cut that the proof comes upon may break the limits.
		news.Cut = 0
		if t.criteria.HasGoal() {
			news.LowerBound = 0
		}
		report(news)
	}
	answer, err := certifyInTime(ctx, t, labels)
	return answer.LowerBound, err
}

func (t Task) boundGoal(ctx context.Context, labels []int) (bound float64, err error) {
	facts := t.facts
	facts.LeastCut = func() (least float64) {
		least, err = t.boundCut(ctx, labels)
		return least
	}
	bound = t.criteria.BoundGoal(ctx, facts)
	t.Report(Progress{LowerBound: bound})
	return bound, err
}

// listWithinLimits betters an answer by trying all others. If it has seen them all, the
// answer is optimal, or else the error is the proof that there is none.
func listWithinLimits(ctx context.Context, task Task, answer *Answer, steps int64) (optimal bool, err error) {
	n := task.engine.Len()
	if task.engine.Network == nil && task.CallBudget > 0 && task.CallBudget < int64(1<<(n-1)+4*n) {
		return false, nil
	}
	task.Report(Progress{Stage: "exact"})
	table, err := task.engine.Table(ctx)
	if err != nil {
		return false, work.UnlessStopped(ctx, err)
	}
	rank := func(t criteria.Totals) criteria.Key {
		if task.criteria.HasGoal() {
			return criteria.Key{t.Goal, t.Cut, float64(t.Parts)}
		}
		return criteria.Key{t.Cut, float64(t.Parts)}
	}
	keyOf := func(labels []int) criteria.Key {
		c := partitionOf(labels)
		broken, goal := task.criteria.Measures().Score(c.labels, nil, c.k)
		if broken > 0 {
			return criteria.Worst
		}
		totals, sets := criteria.Totals{Goal: goal, Parts: c.k}, make([]int, c.k)
		for v, label := range c.labels {
			sets[label] |= 1 << v
		}
		for _, set := range sets {
			totals.Cut += table[set] / 2
		}
		return rank(totals)
	}
	listing := criteria.Listing{Problem: task.engine.Problem, Table: table, Rank: rank}
	labels, complete := task.criteria.List(work.NewMeter(ctx, steps), listing, keyOf(answer.Labels))
	if labels != nil {
		answer.Labels = flat.Convert[int](labels)
	}
	key := keyOf(answer.Labels)
	switch {
	case !complete || labels != nil && key == criteria.Worst:
		// Only rounding at a limit can let a listed answer break it.
		return false, nil
	case key == criteria.Worst:
		return false, conflictError(task.criteria.Unmet(), task.Problem)
	case task.criteria.HasGoal():
		task.criteria.Measures().LeastGoal = key[0]
	}
	answer.Bounded = true
	if !math.IsInf(key[0], 0) {
		answer.LowerBound = key[0]
	}
	return true, nil
}

// packWithinLimits is pack that breaks no limit, and does not raise the goal.
func (r *run) packWithinLimits(ctx context.Context, m measured) (measured, error) {
	if r.connected || m.broken > 0 || !m.feasible() || !r.mayMerge(m) {
		return m, nil
	}
	// Many measures lose nothing by merging, and the packing that ignores them is faster and closer.
	if packed, err := r.pack(ctx, m); err != nil || packed.broken == 0 && model.Meets(m.value, packed.value) {
		return packed, err
	}
	loads := make([]model.Load, m.k)
	for c := range loads {
		loads[c] = model.Load{Weight: m.weights[c], Boundary: m.boundaries[c], Terminals: m.terminals[c]}
	}
	labels := flat.Project(m.labels, r.criteria.Pack(ctx, r.engine.Problem, m.labels, loads))
	k := flat.Compact(labels)
	if k == m.k {
		return m, nil
	}
	packed, err := r.measure(context.WithoutCancel(ctx), partition{labels, k})
	if err != nil || !packed.feasible() || packed.broken > 0 || !model.Meets(m.value, packed.value) {
		return m, work.UnlessStopped(ctx, err)
	}
	return packed, nil
}

// read returns m over the user's elements, with the limits that it breaks by their own Evals.
func (r *run) read(m measured) (Verdict, error) {
	v := Verdict{Labels: flat.Convert[int](r.groups.lift(m.partition).labels), Clusters: r.clusters(m), Cut: m.cut, Value: m.cut}
	v.MaxSize = maxSize(v.Clusters)
	reading, err := r.criteria.Read(v.Labels, m.k, func(c int) string {
		return "the cluster " + r.original.namer().List(v.Clusters[c].Members)
	})
	v.LimitValues = reading.Limits
	if r.criteria.HasGoal() {
		v.Value = reading.Goal
	}
	for _, breach := range reading.Broken {
		violation := Violation{Constraint: ConstraintLimit, Cluster: breach.Part, Limit: breach.Limit, Message: breach.Message}
		if breach.Part >= 0 {
			violation.Elements = v.Clusters[breach.Part].Members
		}
		v.Violations = append(v.Violations, violation)
	}
	return v, err
}

// requireLimits returns the error for an answer that breaks a limit, or is not connected as it must be.
func (r *run) requireLimits(v Verdict, m measured) error {
	if r.connected {
		if err := r.checkConnected(&v, r.original, m); err != nil {
			return err
		}
	}
	if v.Feasible() {
		return nil
	}
	return &UndecidedError{Nearest: v, Stopped: r.Stopped()}
}
