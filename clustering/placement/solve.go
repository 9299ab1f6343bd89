package placement

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
)

// Solve returns a placement of p that keeps every rule, and a lower bound on its objective.
//
// To decide whether there is one is NP-hard. If Solve proves that there is none, the
// error is an [*InfeasibleError]. If it finds neither a placement nor a proof, it is
// an [*UndecidedError]. At the default effort, a problem of up to 12 elements, with
// each Together group counted as one, always gets its optimum or that proof.
// With Limits or a Goal that holds up to 9 elements, on up to 9 hosts unless every
// measure ignores their numbering.
//
// When ctx or the time limit ends, Solve returns the best placement so far with
// Stopped set, or the context's error if it has not yet measured any. When the calls
// of an oracle.Limit run out, an error that matches oracle.ErrCallLimit comes with it.
func Solve(ctx context.Context, p Problem, options ...Option) (Result, error) {
	s := newSettings(options)
	if s.hasMethod && capability.IsNil(s.method) {
		return Result{}, errors.New("the method is nil")
	}
	ctx, halt := (&valid{Problem: p}).given().Watch(ctx)
	defer halt()
	ctx, working, err := work.Start(ctx, s.plan)
	if err != nil {
		return Result{}, err
	}
	defer working.Close()
	checked, err := validate(p)
	if err != nil {
		return Result{}, err
	}
	if len(checked.Weights) == 0 {
		return checked.emptyResult()
	}
	cycles := checked.given().Cycles(checked.Together)
	checked.Together = cycles.With(checked.Together)
	r, err := newRun(ctx, checked, s, working)
	if err != nil {
		return Result{}, err
	}
	if r.criteria, err = criteria.New(checked.given(), r.vertexOf, r.engine.Len(), halt); err != nil {
		return Result{}, err
	}
	r.userBoundary = p.Boundary
	result, err := r.solve(ctx)
	if failure := r.criteria.Blame(nil); failure != nil {
		return Result{}, failure
	}
	return result, blameCycles(err, cycles, p)
}

func (r *run) solve(ctx context.Context) (_ Result, err error) {
	if conflict := r.plainConflict(); conflict != nil {
		return Result{}, conflict
	}
	if conflict := r.admitLimits(ctx); conflict != nil {
		return Result{}, conflict
	}
	if r.hasMethod {
		err = r.runMethod()
	} else {
		err = r.runSearch(ctx)
	}
	if err != nil {
		return Result{}, err
	}
	return r.result(ctx)
}

// runSearch is the default method. Its error is the proof that there is no placement.
func (r *run) runSearch(ctx context.Context) error {
	var conflict *InfeasibleError
	r.account.Method(func() { conflict = r.settle() })
	if conflict != nil {
		return r.confirmConflict(ctx, conflict)
	}
	return nil
}

// settle searches and bounds. It returns a conflict if it proves the problem infeasible.
func (r *run) settle() *InfeasibleError {
	ctx, cancel := r.BeforeFinishing(r.engine.LinkEnds())
	defer cancel()
	r.boundByCounting()
	if r.engine.Network == nil {
		r.sketch(ctx)
	}
	if !r.noSubsets && r.listable() && r.solveBySubsets(ctx) {
		if r.best.feasible {
			return nil
		}
		if conflict := r.budgetConflict(ctx); conflict != nil {
			return conflict
		}
		return r.narrowedConflict(ctx)
	}
	r.considerStart(ctx)
	steps, sure := r.listingSteps()
	if sure && r.listWithinLimits(ctx, steps) {
		return r.unmetLimits()
	}
	if r.solveInOrder(ctx) {
		return r.unmetOrder(ctx)
	}

	// The best effort bounds before its long search, so that a proof ends the run early.
	const openingShare, boundShare = 0.1, 0.15
	first, opening, bounding := r.Plan, 1.0, 1.0
	if r.Effort == work.Best {
		first.Effort, opening, bounding = work.Default, openingShare, boundShare
	}
	within(ctx, opening, func(ctx context.Context) { r.search(ctx, first, 0) })
	if steps > 0 && !sure && r.listWithinLimits(ctx, steps) {
		return r.unmetLimits()
	}
	var conflict *InfeasibleError
	within(ctx, 2*bounding, func(ctx context.Context) { conflict = r.decide(ctx, first) })
	if conflict != nil {
		return conflict
	}
	bounded := r.best.feasible
	within(ctx, bounding, r.prove)
	if r.Effort == work.Best && !r.exhausted && (!r.optimal() || r.Minimize != Cut) && !r.halted(ctx) {
		r.search(ctx, r.Plan, 0)
	}
	if !bounded {
		r.prove(ctx)
	}
	return nil
}

// within runs a step with a share of the time that is left.
func within(ctx context.Context, share float64, step func(context.Context)) {
	if share < 1 {
		var cancel context.CancelFunc
		ctx, cancel = work.Share(ctx, share)
		defer cancel()
	}
	step(ctx)
}

// decide looks further for a placement, or for a proof that there is none, if the first search found none.
func (r *run) decide(ctx context.Context, plan work.Plan) *InfeasibleError {
	if r.best.feasible || r.failure != nil {
		return nil
	}
	r.Report(work.Progress{Stage: "feasibility"})
	// A proof is worth a moment more, where the search has used up the time.
	brief, cancel := work.Grace(ctx)
	defer cancel()
	if conflict := r.budgetConflict(brief); conflict != nil {
		return conflict
	}
	// The tree takes like hosts for the same, and knows no limit of the user's.
	if r.criteria == nil {
		if conflict := r.treeConflict(brief); conflict != nil {
			return conflict
		}
	}
	const tries = 3
	for try := 1; try < tries && r.Effort != work.Fast && !r.best.feasible && !r.halted(ctx); try++ {
		r.search(ctx, plan, try)
	}
	return nil
}

// confirmConflict holds to Eval the capability that a proof about budgets rests on.
func (r *run) confirmConflict(ctx context.Context, conflict *InfeasibleError) error {
	alone := flat.Identity(r.engine.Len())
	boundaries, err := r.engine.Boundaries(ctx, alone, len(alone))
	if err == nil {
		err = r.confirm(ctx, alone, boundaries)
	}
	if r.failed(ctx, err); r.failure != nil {
		return r.failure
	}
	return conflict
}

// confirm holds boundaries to Eval for a small part of the run's time.
func (r *run) confirm(ctx context.Context, labels []int32, boundaries []float64) error {
	const share = 30
	return r.engine.Confirm(ctx, labels, boundaries, r.Elapsed()/share)
}

func (r *run) result(ctx context.Context) (Result, error) {
	var ranOut error
	if err := capability.Err(r.Boundary); errors.Is(err, oracle.ErrCallLimit) {
		ranOut = fmt.Errorf("evaluating the boundary: %w", err)
	}
	switch {
	case r.failure != nil:
		return Result{}, r.failure
	case r.best.labels == nil && r.outOfCalls:
		return Result{}, cmp.Or(ranOut, oracle.ErrCallLimit)
	case r.best.labels == nil:
		<-ctx.Done() // Only the last moments of the time limit leave nothing measured.
		return Result{}, ctx.Err()
	}
	if err := r.confirm(ctx, r.best.labels, r.best.boundaries); err != nil {
		return Result{}, err
	}
	verdict, err := r.judge(flat.Convert[int](flat.Project(r.vertexOf, r.best.labels)), r.best.boundaries, r.criteria)
	if err != nil {
		return Result{}, err
	}
	stopped := r.Stopped() || ranOut != nil
	if !verdict.Feasible() {
		return Result{}, &UndecidedError{Nearest: verdict, Stopped: stopped}
	}
	result := Result{Layout: verdict.Layout, LowerBound: r.bound, Status: clustering.StatusFeasible, Stopped: stopped}
	const leeway = 1e-6
	switch {
	case r.aimsAtGoal() && r.exhausted:
		result.Status, result.LowerBound, result.Stopped = clustering.StatusOptimal, result.Value, false
	case r.aimsAtGoal() && r.criteria.Contradicts(r.bound, result.Value):
		return Result{}, fmt.Errorf("the lower bound %v is above a placement's value of %v: the method or the goal's bound is wrong", r.bound, result.Value)
	case !r.aimsAtGoal() && r.bound > result.Value*(1+leeway)+r.noise():
		return Result{}, fmt.Errorf("the lower bound %v is above a placement's value of %v: "+
			"the method is wrong, or the boundary function is not symmetric and submodular", r.bound, result.Value)
	case model.Meets(r.bound, result.Value):
		result.Status, result.LowerBound = clustering.StatusOptimal, result.Value
		result.Stopped = stopped && r.Minimize != Cut && !r.exhausted
	}
	result.Stats = clustering.Stats(r.account.Stats())
	r.Announce(work.Progress{Stage: "done", Cut: result.Value, LowerBound: result.LowerBound})
	if r.Calls > 0 {
		ranOut = nil
	}
	return result, ranOut
}

// noise returns how far rounding may take a value that is truly zero.
func (r *run) noise() float64 {
	if r.Minimize == Cut && r.Goal == nil {
		return r.engine.Noise()
	}
	return 0
}

// mostLoad returns the largest load that keeps the rules.
func (p *valid) mostLoad() float64 {
	if p.Minimize == MaxLoad {
		return math.Inf(1)
	}
	return model.Ceiling(1)
}
