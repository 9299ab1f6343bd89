package clustering

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/engine"
	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
)

// Solve returns a clustering of p with a low cut, and a lower bound on any cut.
//
// It finds a feasible clustering whenever there is one. Otherwise the error is an
// [*InfeasibleError]. No cluster is over the budget unless the method gives a
// [Guarantee]. It merges clusters until no two would fit together, with three
// exceptions: a stopped run, clusters that nothing joins under [WithConnected], and
// over a hundred clusters of a function without structure, where it looks for a
// saving of boundary only between those that it has seen interact. [WithRawAnswer]
// turns the merging off.
//
// When ctx or the time limit ends, Solve returns the best clustering so far with
// Stopped set, or the context's error if it has not yet found a feasible one. When
// the calls of an oracle.Limit run out it returns the same, together with an error
// that matches oracle.ErrCallLimit. [WithCallBudget] makes better use of such a limit.
func Solve(ctx context.Context, p Problem, options ...Option) (Result, error) {
	ctx, r, err := newRun(ctx, p, options)
	if err != nil {
		return Result{}, err
	}
	defer r.Close()
	if err := r.validateOptions(); err != nil {
		return Result{}, err
	}
	if len(r.problem.Weights) == 0 {
		return r.emptyResult(), nil
	}
	if method, ok := r.method.(Admitter); ok {
		if err := method.Admit(r.problem); err != nil {
			return Result{}, err
		}
	}
	if err := r.findStart(ctx); err != nil {
		return Result{}, err
	}
	found, err := r.runMethod()
	if err != nil {
		return Result{}, err
	}
	if r.raw {
		err = r.requireConnected(found.measured)
	} else {
		found.measured, err = r.pack(ctx, found.measured)
	}
	if err != nil {
		return Result{}, err
	}
	const confirmingShare = 50
	if err := r.confirm(ctx, found.measured, r.Elapsed()/confirmingShare); err != nil {
		return Result{}, err
	}
	return r.result(found)
}

// run is one call of [Solve], [LeastBudget] or [Check].
type run struct {
	settings
	*work.Run
	// original is the user's problem, and problem the one over its groups.
	original, problem Problem
	groups            grouping
	engine            *engine.Engine
	feasibility       *feasible.Solver
	account           *work.Account
	// methodCut is the cut of the method's own answer.
	methodCut float64
	// first is a feasible clustering: the warm start, if there is one.
	first partition
	// warm is first, measured, unless that is a pass over a network that nobody needs.
	warm measured
}

// newRun returns a run that must be closed, and its context.
func newRun(ctx context.Context, p Problem, options []Option) (_ context.Context, r *run, err error) {
	r = &run{}
	if r.settings, err = newSettings(options); err != nil {
		return nil, nil, err
	}
	if ctx, r.Run, err = work.Start(ctx, r.plan); err != nil {
		return nil, nil, err
	}
	if err := r.prepare(ctx, p); err != nil {
		r.Close()
		return nil, nil, err
	}
	return ctx, r, nil
}

func (r *run) prepare(ctx context.Context, p Problem) (err error) {
	if r.original, err = p.normalized(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if r.stats {
		r.account, r.original.Boundary = work.NewAccount(r.Run, r.original.Boundary)
	}
	if r.Calls > 0 {
		r.original.Boundary = oracle.Limit(r.original.Boundary, r.Calls)
	}
	if r.problem, r.groups, err = r.original.merged(); err != nil {
		return err
	}
	if r.engine, err = engine.New(ctx, r.problem.model(), r.Threads); err != nil {
		return err
	}
	r.feasibility = r.engine.Feasibility(r.minimizer)
	return nil
}

func (r *run) validateOptions() error {
	if r.connected && r.engine.Network == nil {
		return errNoStructure
	}
	if r.start == nil {
		return nil
	}
	return validateLabels("the warm start", r.start, len(r.original.Weights))
}

// pack merges clusters, and splits them first if they must be connected.
func (r *run) pack(ctx context.Context, m measured) (measured, error) {
	if !r.connected && !r.mayMerge(m) {
		return m, nil
	}
	brief, cancel := work.Grace(ctx)
	defer cancel()
	labels, k, err := r.engine.Pack(brief, m.labels, m.k, r.connected)
	if err := work.UnlessStopped(ctx, err); err != nil {
		return m, err
	}
	if slices.Equal(labels, m.labels) {
		return m, nil
	}
	packed, err := r.measure(context.WithoutCancel(ctx), partition{labels, k})
	if err != nil {
		return m, work.UnlessStopped(ctx, err)
	}
	// Only a function that is not submodular can make merging worse.
	if m.feasible() && !packed.feasible() || !model.Meets(m.cut, packed.cut) {
		return m, nil
	}
	return packed, nil
}

// mayMerge reports whether the weights alone of any two clusters fit the budget.
func (r *run) mayMerge(m measured) bool {
	lightest, second := math.Inf(1), math.Inf(1)
	for _, weight := range m.weights {
		lightest, second = min(lightest, weight), min(second, max(lightest, weight))
	}
	return r.problem.Fits(lightest + second)
}

// emptyResult answers a problem with no elements, which no method sees.
func (r *run) emptyResult() Result {
	result := Result{Labels: []int{}, Clusters: []Cluster{}, Status: StatusOptimal}
	if method, ok := r.method.(EmptyAnswerer); ok {
		result.Guarantee = method.Empty().Guarantee
	}
	return result
}

func (r *run) result(found outcome) (Result, error) {
	failure := capability.Err(r.problem.Boundary)
	exhausted := errors.Is(failure, oracle.ErrCallLimit)
	if failure != nil {
		failure = fmt.Errorf("evaluating the boundary: %w", failure)
	}
	switch {
	case exhausted && r.Calls == 0:
	case exhausted || r.Stopped():
		failure = nil
	case failure != nil:
		return Result{}, failure
	}
	result := Result{
		Labels: flat.Convert[int](r.groups.lift(found.partition).labels), Clusters: r.clusters(found.measured),
		Cut: found.cut, LowerBound: found.bound, Status: StatusFeasible, Guarantee: found.guarantee, Stopped: r.Stopped() || exhausted,
		MethodCut: r.methodCut, Stats: Stats(r.account.Stats()),
	}
	result.MaxSize = maxSize(result.Clusters)
	switch {
	case !found.feasible():
		result.Status = StatusRelaxed
		r.Report(work.Progress{Stage: "done", LowerBound: result.LowerBound})
		return result, failure
	case found.bound > found.cut+1e-6*found.cut+r.engine.Noise():
		return Result{}, fmt.Errorf("the lower bound %v is above a feasible cut of %v: the method is wrong, or the boundary function is not symmetric and submodular",
			found.bound, found.cut)
	case model.Meets(found.bound, found.cut):
		result.Status, result.LowerBound, result.Stopped = StatusOptimal, found.cut, false
	}
	r.Announce(work.Progress{Stage: "done", Cut: result.Cut, LowerBound: result.LowerBound})
	return result, failure
}
