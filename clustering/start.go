package clustering

import (
	"context"
	"fmt"

	"github.com/symsub/symsub/clustering/internal/work"
)

// findStart sets r.first and r.warm. A feasible warm start spares the proof of feasibility.
func (r *run) findStart(ctx context.Context) (err error) {
	if r.start != nil {
		r.warm, err = r.measure(ctx, partitionOf(r.groups.lower(r.start)))
		if err != nil {
			return err
		}
		r.first = r.warm.partition
		if r.warm.feasible() {
			r.announceStart()
			return nil
		}
	}
	r.first, err = r.anyFeasible(ctx)
	if err != nil || r.start == nil && r.plan.OnProgress == nil && r.criteria == nil && r.engine.Network != nil {
		return err
	}
	if r.start != nil {
		r.first, err = r.repair(ctx, r.warm.partition)
		if err != nil {
			return err
		}
	}
	r.warm, err = r.measure(context.WithoutCancel(ctx), r.first)
	if err != nil {
		return err
	}
	r.announceStart()
	return nil
}

func (r *run) announceStart() {
	if r.warm.broken == 0 {
		r.Announce(work.Progress{Stage: "feasible", Cut: r.warm.value})
	}
}

// anyFeasible returns a feasible clustering, or the proof that there is none.
func (r *run) anyFeasible(ctx context.Context) (partition, error) {
	cover, err := r.feasibility.Cover(ctx, r.problem.Budget)
	switch {
	case cover.Witness >= 0 && (err == nil || interrupted(ctx, err)):
		return partition{}, r.infeasible(ctx, cover)
	case err != nil:
		return partition{}, r.whileCovering(ctx, "finding a first feasible clustering", cover, err)
	case !r.problem.Fits(cover.Enough):
		return partition{}, undecided(cover)
	}
	labels, k, err := r.feasibility.Uncross(ctx, cover.Sets)
	if err != nil || len(cover.Sets) == 0 {
		return partition{labels, k}, whileDoing(ctx, "uncrossing the clusters of a first feasible clustering", err)
	}
	uncrossed, err := r.measure(ctx, partition{labels, k})
	if err != nil {
		return partition{}, whileDoing(ctx, "measuring a first feasible clustering", err)
	}
	if err := r.fault(uncrossed, nil); err != nil {
		return partition{}, fmt.Errorf("the boundary function is not symmetric and submodular: after uncrossing sets that fit, %w", err)
	}
	return uncrossed.partition, nil
}

// repair returns a feasible clustering close to c. It falls back on r.first if ctx
// ends, or if rounding spoils the repair.
func (r *run) repair(ctx context.Context, c partition) (partition, error) {
	labels, k, err := r.feasibility.Repair(ctx, c.labels, c.k, r.first.labels, r.first.k)
	if err != nil {
		return r.first, work.UnlessStopped(ctx, err)
	}
	repaired, err := r.measure(ctx, partition{labels, k})
	if err != nil || !repaired.feasible() {
		return r.first, work.UnlessStopped(ctx, err)
	}
	return repaired.partition, nil
}
