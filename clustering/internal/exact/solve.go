package exact

import (
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/reduce"
	"github.com/symsub/symsub/clustering/internal/work"
)

// gapTolerance is the share of a cut by which a proof aims to fall short at
// most. It keeps a little of the model's back, for the sum over the parts.
const gapTolerance = 0.8 * model.Tolerance

// Solve bounds the cut of a problem with a network from below, and improves the
// feasible clustering start on the way, until the two meet or the work is done.
// Unless ctx ends, the result depends only on the problem, start and the allowance.
func Solve(ctx context.Context, in *model.Problem, start []int32, plan work.Plan, steps Allowance) Result {
	meter := work.NewMeter(ctx, steps.Flows)
	// This bound comes first because it needs no preparation that ctx could cut short.
	floor := bound.Chain(work.NewMeter(ctx, min(steps.Flows, bound.Glance)), in)
	if ended(ctx) {
		return Result{Labels: start, Bound: floor}
	}
	s := solver{ctx: ctx, Plan: plan, unit: bound.UnitOf(in.Network)}
	var kernel reduce.Kernel
	meter.Lend(0.1, func(lent *work.Meter) { kernel = reduce.Fully(lent, withoutFreeLinks(in), start, plan.Threads) })
	if ended(ctx) {
		return Result{Labels: start, Bound: floor}
	}
	s.parts = split(kernel)
	for _, p := range s.parts {
		p.raise(bound.Chain(meter, p.Problem))
		s.cut += p.cut * p.cutScale
		s.bound += p.bound * p.cutScale
	}
	steps.Flows = meter.Left()
	s.run(steps)

	result := Result{Labels: join(kernel, s.parts), Proved: len(s.unproved()) == 0}
	for _, p := range s.parts {
		result.Bound += p.bound * p.cutScale
	}
	result.Bound = max(result.Bound, floor)
	cut, feasible := measure(in, result.Labels)
	switch {
	case !feasible:
		// A size at the very limit can round differently in the reduced instance.
		result.Labels, result.Proved = start, false
	case result.Proved:
		result.Bound = cut
	}
	return result
}

// solver is one call of [Solve].
type solver struct {
	work.Plan
	ctx   context.Context
	parts []*part
	// cut and bound are running totals, and unit that of the whole problem, for reports only.
	cut, bound float64
	unit       bound.Unit
}

func (s *solver) unproved() []*part {
	return slices.DeleteFunc(slices.Clone(s.parts), (*part).proved)
}

// run shares the steps among the parts by size. To persist, it gives them ever
// more in turn, so that neither a hard part nor a hard way starves the others.
func (s *solver) run(steps Allowance) {
	const growth = 8
	persist := steps.Persist
	for parts := s.unproved(); len(parts) > 0 && !ended(s.ctx); parts = s.unproved() {
		whole := 0
		for _, p := range parts {
			whole += size(p.Problem)
		}
		for _, p := range parts {
			share := steps.Times(float64(size(p.Problem)) / float64(whole))
			share.Persist = persist && len(parts) == 1
			s.solvePart(p, share)
			if share.Persist && !p.suitsDiagram {
				return
			}
		}
		if !persist || steps.Proof >= work.Unlimited {
			return
		}
		steps = Allowance{Diagram: steps.Diagram, Proof: max(steps.Diagram/4, steps.Proof) + 1}.Times(growth)
	}
}

// reporter returns a function that reports what has changed in a part since its last call.
func (s *solver) reporter(p *part) func() {
	cut, proved := p.cut, p.bound
	return func() {
		if p.cut == cut && p.bound == proved {
			return
		}
		s.cut += (p.cut - cut) * p.cutScale
		s.bound += (p.bound - proved) * p.cutScale
		cut, proved = p.cut, p.bound
		least := s.unit.RoundUp(s.bound * (1 - gapTolerance))
		s.Report(work.Progress{Cut: s.cut * (1 + gapTolerance), LowerBound: least})
	}
}
