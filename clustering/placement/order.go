package placement

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/ideals"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/work"
)

// This file has the steps of a run that only a problem with a measure.Ordered limit takes.

// blameCycles adds to a proof of infeasibility the cycle that it rests on, if there is one. p is the user's own.
func blameCycles(err error, cycles criteria.Cycles, p Problem) error {
	var proof *InfeasibleError
	if !errors.As(err, &proof) || len(cycles) == 0 {
		return err
	}
	cycle := cycles.Among(proof.Elements)
	if cycle == nil {
		return err
	}
	proof.Cause += "; " + cycle.Explain(p.Name)
	proof.Rules = slices.DeleteFunc(proof.Rules, func(rule Rule) bool {
		return rule == RuleLimit || rule == RuleTogether && len(p.Together) == 0
	})
	proof.Rules = slices.Sorted(slices.Values(append(proof.Rules, RuleLimit)))
	proof.Limits = slices.Compact(slices.Sorted(slices.Values(append(proof.Limits, cycle.Limit))))
	return err
}

// solveInOrder finds the best ordered placement of a thin graph, whose value is a bound
// under any further limits. Beside a goal that is the objective it is only an answer. It reports whether that settles the problem.
func (r *run) solveInOrder(ctx context.Context) bool {
	arcs := r.criteria.Measures().Arcs()
	if arcs == nil || r.engine.Network == nil || r.Effort == work.Fast || r.noSubsets || r.mending() {
		return false
	}
	ctx, cancel := work.Share(ctx, ideals.TimeShare)
	defer cancel()
	in := *r.engine.Problem
	in.Hosting = in.Hosting.Charge(r.perMove)
	if r.Minimize == MaxLoad {
		in.Hosting = in.Hosting.Charge(0)
	}
	thin := ideals.NewThin(&in, arcs, multilevel.Allowance(r.Effort, &in))
	if thin == nil {
		return false
	}
	// A quick answer spares the parts and chains that could not beat it.
	quick := r.Plan
	quick.Effort = work.Fast
	r.search(ctx, quick, 0)
	r.searchSpared = 1 - ideals.LeftForSearch(r.Effort)
	r.Report(work.Progress{Stage: "exact"})
	load, cost := math.Inf(1), math.Inf(1)
	if r.best.feasible {
		load, cost = r.best.Load, r.best.Cut+r.perMove*r.best.Moving
	}
	var found ideals.Answer
	switch r.Minimize {
	case MaxLoad:
		found = thin.Solve(ctx, ideals.LeastLoad, load, math.Inf(1))
	case Cut:
		found = thin.Solve(ctx, ideals.LeastCost, 1, cost)
	case HostsUsed:
		found = thin.Solve(ctx, ideals.FewestHosts, 1, math.Inf(1))
	}
	if !found.Complete {
		return false
	}
	if found.Labels == nil {
		r.exhausted = !r.best.feasible
		return r.exhausted
	}
	if r.aimsAtGoal() {
		r.offer(ctx, found.Labels)
		return false
	}
	r.raise(found.Value)
	if r.Minimize == MaxLoad {
		r.leastLoad = max(r.leastLoad, found.Value)
		r.offer(ctx, found.Labels)
		if found = thin.Solve(ctx, ideals.LeastCost, found.Value, math.Inf(1)); found.Labels == nil {
			return false
		}
	}
	// What breaks ties is least too, unless that is a goal.
	last := r.offer(ctx, found.Labels)
	r.exhausted = last.feasible && model.Meets(r.bound, last.value) && r.Goal == nil
	return r.exhausted
}

// unmetOrder is unmetLimits, unless the budgets alone leave no placement.
func (r *run) unmetOrder(ctx context.Context) *InfeasibleError {
	if r.best.feasible {
		return nil
	}
	return cmp.Or(r.budgetConflict(ctx), r.unmetLimits())
}
