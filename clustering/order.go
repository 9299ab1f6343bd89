package clustering

import (
	"context"
	"errors"
	"math"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/ideals"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// This file has the steps of a run that only a problem with a measure.Ordered limit takes.

// cycles returns the elements that the limits join. An invalid problem has none.
func (p Problem) cycles() criteria.Cycles {
	if len(p.Limits) == 0 {
		return nil
	}
	p, err := p.normalized()
	if err != nil {
		return nil
	}
	return p.given().Cycles(p.Together)
}

// blameCycles adds to a proof of infeasibility the cycle that it rests on, if there is one.
func blameCycles(err error, cycles criteria.Cycles) error {
	var proof *InfeasibleError
	if errors.As(err, &proof) {
		if cycle := cycles.Among(append([]int{proof.Element}, proof.Set...)); cycle != nil {
			proof.joined = "; " + cycle.Explain(proof.name)
		}
	}
	return err
}

// solveInOrder takes the best ordered clusters of a thin graph, if they keep all limits, and their cut as
// a bound. Beside a goal they are only a start. If it sees that there are none, the error is that proof.
// It also returns the share of its usual work that is left for a search, which is 0 if the answer is optimal.
func solveInOrder(ctx context.Context, task Task, answer Answer) (_ Answer, left float64, _ error) {
	measures, in := task.criteria.Measures(), task.engine.Problem
	if measures.Arcs() == nil || in.Network == nil || task.Effort == EffortFast {
		return answer, 1, nil
	}
	ctx, cancel := work.Share(ctx, ideals.TimeShare)
	defer cancel()
	thin := ideals.NewThin(in, measures.Arcs(), multilevel.Allowance(work.Effort(task.Effort), in))
	if thin == nil {
		return answer, 1, nil
	}
	task.Report(Progress{Stage: "exact"})
	left = ideals.LeftForSearch(work.Effort(task.Effort))
	found := thin.Solve(ctx, ideals.LeastCost, 1, math.Inf(1))
	if !found.Complete {
		return answer, left, nil
	}
	if found.Labels == nil {
		return answer, 0, conflictError(task.criteria.Unmet(), task.Problem)
	}
	k := flat.Compact(found.Labels)
	cut, fits := in.Measure(found.Labels, k)
	broken, goal := measures.Score(found.Labels, nil, k)
	usable := fits && broken == 0
	if measures.HasGoal() {
		given := partitionOf(answer.Labels)
		givenBroken, givenGoal := measures.Score(given.labels, nil, given.k)
		usable = usable && (givenBroken > 0 || goal < givenGoal)
	} else {
		answer.LowerBound = found.Value
	}
	if usable {
		answer.Labels = flat.Convert[int](found.Labels)
	}
	if usable && !measures.HasGoal() && model.Meets(found.Value, cut) {
		left = 0
	}
	return answer, left, nil
}
