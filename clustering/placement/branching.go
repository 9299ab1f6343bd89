package placement

import (
	"context"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/placement/internal/branch"
)

// below returns the limits of the placements that keep the rules and have a lower
// value than the given one, by enough to tell.
func (r *run) below(value float64) branch.Limits {
	limits := branch.Open()
	limits.Load = r.mostLoad()
	lower := value * (1 - model.Tolerance/2)
	switch r.Minimize {
	case MaxLoad:
		limits.Load, limits.LoadPerMove = lower, r.MoveCost
	case Cut:
		limits.Cut, limits.CutPerMove = lower, r.MoveCost
	case HostsUsed:
		limits.Hosts = int(min(value, float64(len(r.Hosts)+1))) - 1
	}
	return limits
}

// ruleOut searches the tree for placements of a lower value than the given one and
// than the best, and offers them. It reports whether it has seen them all.
func (r *run) ruleOut(meter *work.Meter, tree *branch.Tree, value float64) bool {
	ctx := meter.Context()
	// A leaf is measured from scratch, and a function's values cost far more than a network's.
	perLeaf := 2000 + 10*(r.engine.Len()+r.engine.LinkEnds())
	if r.engine.Network == nil {
		perLeaf = 1e5 * len(r.Hosts)
	}
	return tree.Search(meter, r.below(value), func(labels []int32, limits *branch.Limits) bool {
		r.offer(ctx, labels)
		if r.best.feasible && r.best.value < value {
			value = r.best.value
			*limits = r.below(value)
		}
		return meter.Spend(perLeaf) && !r.halted(ctx) && !r.optimal()
	})
}

// boundByBranching tries to rule out all that is better than the best. Failing that,
// it halves the gap: a lower target leaves less slack, and so a far smaller tree.
func (r *run) boundByBranching(ctx context.Context) {
	// A tree decides the load by its few heaviest vertices, and the cut only by all of them.
	const mostForCut, mostForLoad, fewVertices, rounds = 200, 100_000, 64, 8
	n, steps := r.engine.Len(), int64(3e7)
	if r.optimal() || n > mostForLoad || r.Minimize == Cut && n > mostForCut {
		return
	}
	switch {
	case n <= fewVertices:
		steps *= 5
	case n > mostForCut:
		steps /= 4
	}
	if r.Effort == work.Best {
		steps *= 10
	}
	meter, tree := work.NewMeter(ctx, steps), branch.New(r.floor.Problem, branch.Sizes, r.wholeSizes())
	target, doubtful, share := r.best.value, r.best.value, 0.5
	for round := 0; round < rounds && !r.optimal() && !meter.Spent() && !r.halted(ctx); round++ {
		meter.Lend(share, func(lent *work.Meter) {
			if r.ruleOut(lent, tree, target) {
				r.raiseTo(min(target, r.best.value))
			} else {
				doubtful = target
			}
		})
		doubtful = min(doubtful, r.best.value)
		target, share = (r.bound+doubtful)/2, 0.3
		if r.Minimize == HostsUsed {
			target = r.bound + 1
		}
		if target <= r.bound || target >= doubtful {
			return
		}
	}
}

// raiseTo takes it as proved that no placement is below a value.
func (r *run) raiseTo(value float64) {
	if r.Minimize != HostsUsed {
		value *= 1 - model.Tolerance/2
	}
	r.raise(value)
	if r.Minimize == MaxLoad && r.MoveCost == 0 {
		r.raiseLoad(value)
	}
}
