package clustering

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/engine"
	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/submodular"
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
// With Limits it may find neither an answer nor a proof, and the error is then an
// [*UndecidedError]. At the default effort a problem of up to 9 elements, with each
// Together group counted as one, always gets its optimum or that proof. Clusters are
// merged only where the limits and the goal allow, and their sizes add up to fit.
//
// When ctx or the time limit ends, Solve returns the best clustering so far with
// Stopped set, or the context's error if it has not yet found a feasible one. When
// the calls of an oracle.Limit run out it returns the same, together with an error
// that matches oracle.ErrCallLimit. [WithCallBudget] makes better use of such a limit.
func Solve(ctx context.Context, p Problem, options ...Option) (Result, error) {
	cycles := p.cycles()
	p.Together = cycles.With(p.Together)
	ctx, r, err := newRun(ctx, p, options)
	if err != nil {
		return Result{}, blameCycles(err, cycles)
	}
	defer r.Close()
	result, err := r.solve(ctx)
	if failure := r.criteria.Blame(nil); failure != nil {
		return Result{}, failure
	}
	return result, blameCycles(err, cycles)
}

func (r *run) solve(ctx context.Context) (Result, error) {
	if err := r.validateOptions(); err != nil {
		return Result{}, err
	}
	if len(r.problem.Weights) == 0 {
		return r.emptyResult()
	}
	if method, ok := r.method.(Admitter); ok {
		if err := method.Admit(r.problem); err != nil {
			return Result{}, err
		}
	}
	if err := r.admitLimits(ctx); err != nil {
		return Result{}, err
	}
	if err := r.findStart(ctx); err != nil {
		return Result{}, err
	}
	found, err := r.runMethod()
	if err != nil {
		return Result{}, err
	}
	switch {
	case r.raw:
		err = r.requireConnected(found.measured)
	case r.criteria != nil:
		found.measured, err = r.packWithinLimits(ctx, found.measured)
	default:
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
	// criteria is nil unless the problem has limits or a goal. halt ends the run when one of them fails.
	criteria *criteria.Set
	halt     context.CancelFunc
	// boundary is the user's function itself, before any count of its calls.
	boundary submodular.Function
	// methodCut is the cut of the method's own answer.
	methodCut float64
	// first is a feasible clustering: the warm start, if there is one.
	first partition
	// warm is first, measured, unless that is a pass over a network that nobody needs.
	warm measured
}

// newRun returns a run that must be closed, and its context.
func newRun(ctx context.Context, p Problem, options []Option) (_ context.Context, r *run, err error) {
	r = &run{boundary: p.Boundary}
	if r.settings, err = newSettings(options); err != nil {
		return nil, nil, err
	}
	ctx, r.halt = p.given().Watch(ctx)
	if ctx, r.Run, err = work.Start(ctx, r.plan); err != nil {
		r.halt()
		return nil, nil, err
	}
	if err := r.prepare(ctx, p); err != nil {
		r.Close()
		return nil, nil, err
	}
	return ctx, r, nil
}

// Close ends the run.
func (r *run) Close() {
	r.Run.Close()
	r.halt()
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
	if r.original.Goal != nil {
		r.AllowNegative()
	}
	r.criteria, err = criteria.New(r.original.given(), r.groups.of, len(r.problem.Weights), r.halt)
	return err
}

func (r *run) validateOptions() error {
	if r.connected && r.engine.Links() == nil {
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
func (r *run) emptyResult() (Result, error) {
	result := Result{Labels: []int{}, Clusters: []Cluster{}, Status: StatusOptimal}
	if method, ok := r.method.(EmptyAnswerer); ok {
		result.Guarantee = method.Empty().Guarantee
	}
	reading, err := r.criteria.Read(nil, 0, nil)
	if len(reading.Broken) > 0 {
		return Result{}, conflictError(r.criteria.Unmet(), r.problem)
	}
	result.Value, result.LowerBound, result.LimitValues = reading.Goal, reading.Goal, reading.Limits
	return result, err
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
	verdict, err := r.read(found.measured)
	if err != nil {
		return Result{}, err
	}
	if found.broken > 0 || !verdict.Feasible() {
		if err := r.requireLimits(verdict, found.measured); err != nil {
			return Result{}, err
		}
	}
	result := Result{
		Labels: verdict.Labels, Clusters: verdict.Clusters, Value: verdict.Value, LimitValues: verdict.LimitValues,
		Cut: found.cut, LowerBound: found.bound, Status: StatusFeasible, Guarantee: found.guarantee, Stopped: r.Stopped() || exhausted,
		MethodCut: r.methodCut, Stats: Stats(r.account.Stats()),
	}
	result.MaxSize = maxSize(result.Clusters)
	switch {
	case !found.feasible():
		result.Status = StatusRelaxed
		r.Report(work.Progress{Stage: "done", LowerBound: result.LowerBound})
		return result, failure
	case r.criteria.HasGoal() && r.criteria.Contradicts(found.bound, result.Value):
		return Result{}, fmt.Errorf("the lower bound %v is above a feasible value of %v: the method or the goal's bound is wrong", found.bound, result.Value)
	case !r.criteria.HasGoal() && found.bound > found.cut+1e-6*found.cut+r.engine.Noise():
		return Result{}, fmt.Errorf("the lower bound %v is above a feasible cut of %v: the method is wrong, or the boundary function is not symmetric and submodular",
			found.bound, found.cut)
	case model.Meets(found.bound, min(found.value, result.Value)):
		result.Status, result.LowerBound, result.Stopped = StatusOptimal, result.Value, false
	}
	r.Announce(work.Progress{Stage: "done", Cut: result.Value, LowerBound: result.LowerBound})
	return result, failure
}
