package placement

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/measure"
)

// This file has the steps of a run that only a problem with limits or a goal takes.

func (p *valid) given() criteria.Given {
	return criteria.Given{Limits: p.Limits, Goal: p.Goal, Elements: len(p.Weights), Hosts: len(p.Hosts), UsedOnly: p.Minimize == HostsUsed}
}

// aimsAtGoal reports whether the user's goal is the objective.
func (p *valid) aimsAtGoal() bool { return p.Goal != nil && p.Minimize == Cut }

// cost returns the goal if there is one, and otherwise the cut.
func (p *valid) cost(cut, goal float64) float64 {
	if p.Goal != nil {
		return goal
	}
	return cut
}

// facts returns what holds of every placement. leastCut may be nil.
func (r *run) facts(leastCut func() float64) criteria.Facts {
	if leastCut == nil {
		leastCut = func() float64 { return 0 }
	}
	facts := criteria.Facts{Setting: measure.Setting{
		Boundary: r.userBoundary, Weights: r.Weights, MostParts: min(len(r.Hosts), r.engine.Len()), LeastCut: leastCut,
	}}
	facts.Name = func(v int32) string { return r.element(r.members(v)[0]) }
	for _, host := range r.Hosts {
		facts.MostWeight = max(facts.MostWeight, host.Budget*r.mostLoad())
	}
	if r.Minimize != MaxLoad {
		facts.FewestParts = min(r.floor.LeastHosts(r.crowds), facts.MostParts)
	}
	return facts
}

func limitConflict(c *criteria.Conflict) *InfeasibleError {
	if c == nil {
		return nil
	}
	return &InfeasibleError{Rules: []Rule{RuleLimit}, Limits: c.Limits, Cause: c.Cause, Remedy: c.Remedy}
}

// admitLimits proves the easy impossibilities, and takes the bounds that the measures give.
func (r *run) admitLimits(ctx context.Context) *InfeasibleError {
	if r.criteria == nil {
		return nil
	}
	if r.aimsAtGoal() {
		r.AllowNegative()
		r.bound = math.Inf(-1)
	}
	if conflict := r.criteria.Refute(ctx, r.facts(nil)); conflict != nil {
		return limitConflict(conflict)
	}
	if r.Minimize == HostsUsed {
		fewest, _ := r.criteria.FewestParts(r.facts(nil))
		r.raise(float64(fewest))
	}
	if r.Goal != nil {
		r.boundGoal(ctx, nil)
	}
	return nil
}

func (r *run) boundGoal(ctx context.Context, leastCut func() float64) {
	if least := r.criteria.BoundGoal(ctx, r.facts(leastCut)); r.aimsAtGoal() {
		r.raise(least + r.MoveCost*r.forcedMoves())
	}
}

// listingSteps is [criteria.Set.ListingSteps], if the effort and the function's calls have paid for a table.
func (r *run) listingSteps() (steps int64, sure bool) {
	if r.criteria == nil || r.noSubsets || r.table == nil {
		return 0, false
	}
	return r.criteria.ListingSteps(r.engine.Len(), r.Effort)
}

// listWithinLimits tries all placements of a small problem, and reports whether it saw them all.
func (r *run) listWithinLimits(ctx context.Context, steps int64) bool {
	// If time runs out, some is left for the search.
	const share = 0.7
	ctx, cancel := work.Share(ctx, share)
	defer cancel()
	r.Report(work.Progress{Stage: "exact"})
	toBeat := criteria.Worst
	if r.best.feasible {
		toBeat = r.best.key
	}
	listing := criteria.Listing{Problem: r.engine.Problem, Table: r.table, MostLoad: r.mostLoad(), Rank: r.rank}
	labels, complete := r.criteria.List(work.NewMeter(ctx, steps), listing, toBeat)
	if labels != nil {
		r.consider(labels, r.tableBoundaries(labels))
	}
	r.exhausted = complete && (labels == nil || r.best.feasible)
	if r.exhausted && r.best.feasible {
		r.raise(r.best.value)
	}
	return r.exhausted
}

// unmetLimits returns the conflict of a problem whose placements have all been seen, or nil if it has none.
func (r *run) unmetLimits() *InfeasibleError {
	if r.best.feasible {
		return nil
	}
	return limitConflict(r.criteria.Unmet())
}

// checkMeasures holds a placement to the measures' own Evals.
func (p *valid) checkMeasures(v *Verdict, measures *criteria.Set) error {
	reading, err := measures.Read(v.Labels, len(p.Hosts), p.host)
	v.GoalValue, v.LimitValues = reading.Goal, reading.Limits
	for _, breach := range reading.Broken {
		violation := Violation{Rule: RuleLimit, Host: breach.Part, Limit: breach.Limit, Message: breach.Message}
		if breach.Part >= 0 {
			violation.Elements = slices.Clone(v.Hosts[breach.Part].Members)
		}
		v.Violations = append(v.Violations, violation)
	}
	return err
}

// emptyResult answers a problem with no elements.
func (p *valid) emptyResult() (Result, error) {
	measures, err := criteria.New(p.given(), nil, 0, nil)
	if err != nil {
		return Result{}, err
	}
	verdict, err := p.judge([]int{}, make([]float64, len(p.Hosts)), measures)
	if err != nil {
		return Result{}, err
	}
	if !verdict.Feasible() {
		return Result{}, limitConflict(measures.Unmet())
	}
	return Result{Layout: verdict.Layout, LowerBound: verdict.Value, Status: clustering.StatusOptimal}, nil
}
