package clustering

import (
	"context"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/exact"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// certify returns a lower bound for the task, with the feasible labels or better
// ones. It counts its work, which is under half of the search's. The end of ctx
// only weakens the bound, and the error is that of a failed evaluation.
func certify(ctx context.Context, task Task, labels []int) (Answer, error) {
	in, start := task.engine.Problem, partitionOf(labels).labels
	if in.Network != nil {
		return answerOf(certifyNetwork(ctx, in, start, task.plan())), nil
	}
	answer, err := certifyOracle(ctx, task, start)
	if err != nil || answer.Proved {
		return answerOf(answer), err
	}
	least, err := boundByStructure(ctx, task, start)
	answer.Bound = max(answer.Bound, least)
	return answerOf(answer), work.UnlessStopped(ctx, err)
}

func certifyNetwork(ctx context.Context, in *model.Problem, start []int32, plan work.Plan) exact.Result {
	if plan.Effort == work.Fast {
		return exact.Result{Labels: start, Bound: bound.Chain(work.NewMeter(ctx, bound.Glance), in)}
	}
	return exact.Solve(ctx, in, start, plan, exact.AllowanceFor(in, plan.Effort))
}

// boundByStructure bounds the cut of a function with no network by its cursor, and by a network
// that is nowhere above it. Every feasible clustering is feasible there too, and cuts no more.
func boundByStructure(ctx context.Context, task Task, start []int32) (float64, error) {
	in, plan := task.engine.Problem, task.plan()
	cut, err := cutOf(ctx, task, flat.Convert[int](start))
	if err != nil {
		return 0, err
	}
	least, err := boundByGains(ctx, task)
	if err != nil {
		return 0, err
	}
	below, err := task.engine.Below(ctx, plan)
	if below != nil && err == nil {
		relaxed := &model.Problem{Network: below, Weight: in.Weight, Terminals: in.Terminals, Scale: in.Scale, Budget: in.Budget}
		// Its cuts are not the function's.
		plan.OnProgress = nil
		least = max(least, certifyNetwork(ctx, relaxed, start, plan).Bound)
	}
	return bound.Unrefuted(least, cut), err
}

// boundByGains is the better of the ordering bound by a cursor and, on a few elements, the least boundary.
// That takes about n³/3 calls, and is the best bound where all elements interact.
func boundByGains(ctx context.Context, task Task) (float64, error) {
	const mostElements = 50
	values, release := task.engine.Values()
	defer release()
	ordered, err := bound.ByCursor(ctx, values.Problem, values, task.plan())
	n := values.Len()
	if err != nil || n > mostElements || n*n*n/3 > values.Asked() || task.Effort == EffortFast || task.CallBudget > 0 {
		return ordered, err
	}
	probed, err := bound.Probe(ctx, values.Problem, values.Single, n*n*n)
	return max(ordered, probed), err
}

// certifyOracle makes up to a sixteenth as many calls as the run has made so far, or more
// if that buys a proof for a tiny problem or the first bound above zero.
func certifyOracle(ctx context.Context, task Task, start []int32) (exact.Result, error) {
	values, release := task.engine.Values()
	defer release()
	problem, calls, listing := new(*values.Problem), values.Calls()/16, 1<<9
	problem.Boundary = values.Boundary
	// Past a few hundred elements, more calls add next to nothing to the bound.
	if n := len(start); calls < n*n/16 {
		calls = min(calls, 4*n)
	}
	switch task.Effort {
	case EffortFast:
		calls, listing = 0, 0
	case EffortBest:
		calls, listing = 10*calls, 16*listing
	}
	if task.CallBudget > 0 {
		calls = min(calls, int(task.CallBudget)-values.Asked())
		listing = min(listing, calls)
	}
	// Past this size the search among subsets takes longer than their evaluation.
	const mostListed = 18
	if n := len(start); n <= mostListed && 1<<(n-1) <= max(calls, listing) {
		return exact.Subsets(ctx, problem, start)
	}
	least, err := bound.Probe(ctx, problem, values.Single, calls)
	return exact.Result{Labels: start, Bound: least}, err
}

func answerOf(result exact.Result) Answer {
	return Answer{Labels: flat.Convert[int](result.Labels), LowerBound: result.Bound}
}
