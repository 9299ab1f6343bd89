package placement

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/exact"
	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/placement/internal/prices"
	"github.com/symsub/symsub/clustering/placement/internal/relax"
	"github.com/symsub/symsub/internal/flat"
)

// boundByCounting takes the bounds that need no more than a sort.
func (r *run) boundByCounting() {
	switch r.Minimize {
	case MaxLoad:
		r.raiseLoad(r.floor.LeastLoad(r.crowds))
	case HostsUsed:
		r.raise(float64(r.floor.LeastHosts(r.crowds)))
	case Cut:
		if r.Goal == nil {
			r.raise(r.MoveCost * r.forcedMoves())
		}
	}
}

// forcedMoves counts the moves that pins, tags, room and Together groups force.
func (r *run) forcedMoves() (moves float64) {
	for v, homes := range r.engine.Hosting.Homes {
		all, staying := 0.0, 0.0
		for _, home := range homes {
			all += home.Cost
			if r.floor.FitOf(int32(v)).Has(home.Host) {
				staying = max(staying, home.Cost)
			}
		}
		moves += all - staying
	}
	return moves
}

// raiseLoad takes a proved bound on the largest load, when that is the objective.
func (r *run) raiseLoad(load float64) {
	if r.wholeSizes() {
		load = relax.RoundUp(r.engine.Hosting.Hosts, load)
	}
	r.leastLoad = max(r.leastLoad, load)
	r.raise(r.leastLoad + r.MoveCost*r.forcedMoves())
}

// The work of some bounds at the default effort.
const anchorSteps, priceSteps = 2e7, 1.5e8

// steps returns the work that a bound may take, given what it takes at the default
// effort on a network of a thousand edges or more.
func (r *run) steps(usual float64) int64 {
	const fullRamp = 3
	steps := usual * max(0.1, min(multilevel.Ramp(r.floor.Network)/fullRamp, 1))
	switch r.Effort {
	case work.Fast:
		steps /= 100
	case work.Best:
		steps *= 10
	case work.Default:
	}
	return int64(steps)
}

// prove raises the bound of a feasible placement, and may better the placement.
func (r *run) prove(ctx context.Context) {
	if !r.best.feasible || r.optimal() || r.failure != nil {
		return
	}
	r.Report(work.Progress{Stage: "bound"})
	brief, cancel := work.Grace(ctx)
	defer cancel()
	switch r.Minimize {
	case MaxLoad:
		r.tryInTurn(brief, r.loadByAnchors, r.loadByLeastSets, r.loadBySizes, r.loadByPrices)
	case Cut:
		if r.Goal == nil {
			r.tryInTurn(brief, r.cutByClustering, r.cutByAnchors)
		} else {
			r.boundGoal(brief, func() float64 { return r.leastCut(brief, 1) })
		}
	case HostsUsed:
		r.tryInTurn(brief, r.hostsBySizes, r.hostsByPrices)
	}
	// The tree takes any gain, however much it moves.
	if r.Effort != work.Fast && !r.noTree && r.criteria == nil && !r.mending() && !r.halted(ctx) {
		r.boundByBranching(ctx)
	}
}

// tryInTurn raises the bound by one means after another, until it meets the best placement.
func (r *run) tryInTurn(ctx context.Context, means ...func(context.Context)) {
	for _, raise := range means {
		if !r.optimal() {
			raise(ctx)
		}
	}
}

func (r *run) cutByClustering(ctx context.Context) {
	r.raise(r.leastCut(ctx, 1) + r.MoveCost*r.forcedMoves())
}

func (r *run) cutByAnchors(ctx context.Context) {
	sum, largest := 0.0, 0.0
	for _, anchor := range r.floor.Anchors(work.NewMeter(ctx, r.steps(anchorSteps)), true) {
		sum += anchor.Size
		largest = max(largest, anchor.Size)
	}
	// The other hosts' boundaries add up to at least that of any one.
	r.raise(max(sum/2, largest) + r.MoveCost*r.forcedMoves())
}

// largestHosts returns the budgets from the largest down, each with the least scale of any host.
func (p *valid) largestHosts() []model.Host {
	largest, scale := make([]model.Host, len(p.Hosts)), p.leastScale()
	for h, host := range p.Hosts {
		largest[h] = model.Host{Budget: model.Ceiling(host.Budget), Scale: scale}
	}
	slices.SortFunc(largest, func(a, b model.Host) int { return cmp.Compare(b.Budget, a.Budget) })
	return largest
}

// hostsBySizes counts the largest hosts that the weights and the least cut fill.
func (r *run) hostsBySizes(ctx context.Context) {
	largest, left, needed := r.largestHosts(), r.leastTotalSize(ctx, 1), 0
	for ; left > 0 && needed < len(largest); needed++ {
		left -= largest[needed].Budget
	}
	r.raise(float64(needed))
}

// hostsByPrices rules out one number of the largest hosts after another.
func (r *run) hostsByPrices(ctx context.Context) {
	largest, meter, few := r.largestHosts(), work.NewMeter(ctx, r.steps(priceSteps)), *r.floor.Problem
	for !r.optimal() && r.Effort != work.Fast {
		few.Hosting = &model.Hosting{Hosts: largest[:int(r.bound)]}
		if !prices.Refutes(meter, &few, 1) {
			return
		}
		r.raise(r.bound + 1)
	}
}

func (p *valid) leastScale() float64 {
	byScale := func(a, b Host) int { return cmp.Compare(a.BoundaryScale, b.BoundaryScale) }
	return slices.MinFunc(p.Hosts, byScale).BoundaryScale
}

func (r *run) loadByAnchors(ctx context.Context) {
	for _, anchor := range r.floor.Anchors(work.NewMeter(ctx, r.steps(anchorSteps)), false) {
		r.raiseLoad(anchor.Size / r.Hosts[anchor.Host].Budget)
	}
}

// loadByLeastSets finds a vertex whose least set is over the bound even on the most generous host.
func (r *run) loadByLeastSets(ctx context.Context) {
	if r.Effort == work.Fast {
		return
	}
	relaxed := r.floor.Clustering(r.leastLoad)
	cover, err := feasible.ForNetwork(relaxed, nil).Cover(ctx, relaxed.Budget)
	if err == nil && cover.Witness >= 0 {
		r.raiseLoad(cover.Least.Bound / r.floor.Clustering(1).Budget * (1 - margin))
	}
}

// loadBySizes uses that any placement which is better than the best is within its load, and pays the cut that this forces.
func (r *run) loadBySizes(ctx context.Context) {
	r.raiseLoad(min(r.best.Load, r.leastTotalSize(ctx, r.best.Load)/r.totalBudget()))
}

func (r *run) loadByPrices(ctx context.Context) {
	if r.Effort != work.Fast {
		meter := work.NewMeter(ctx, r.steps(priceSteps))
		r.raiseLoad(prices.LeastLoad(meter, r.floor.Problem, r.leastLoad, r.best.Load))
	}
}

func (p *valid) totalBudget() (sum float64) {
	for _, host := range p.Hosts {
		sum += host.Budget
	}
	return sum
}

// margin is the share of a long sum that is given up to cover its rounding.
const margin = 1e-11

// leastTotalSize bounds the sum of the hosts' sizes in any placement within a load.
func (r *run) leastTotalSize(ctx context.Context, load float64) float64 {
	size := total(r.engine.Weight, r.crowds[0].Vertices)
	if scale := r.leastScale(); scale > 0 {
		size += 2 * scale * r.leastCut(ctx, load)
	}
	return size * (1 - margin)
}

// leastCut bounds the cut of any placement within a load,
// by the bounds of the clustering problem that they all solve.
func (r *run) leastCut(ctx context.Context, load float64) float64 {
	if r.engine.Network != nil {
		return r.leastCutOf(ctx, r.engine.Network, load)
	}
	probed, least := r.probeCut(ctx, r.floor.Clustering(load))
	below, err := r.engine.Below(ctx, r.Plan)
	if !r.failed(ctx, err) && below != nil {
		least = max(least, r.leastCutOf(ctx, below, load))
	}
	if r.best.labels != nil && r.best.Broken == 0 && model.Fits(r.best.Load, load) {
		least = bound.Unrefuted(least, r.best.Cut)
	}
	return max(probed, least)
}

// leastCutOf is leastCut on a network that is nowhere above the boundary.
func (r *run) leastCutOf(ctx context.Context, below *flat.Network, load float64) float64 {
	relaxed := r.floor.Clustering(load)
	relaxed.Network = below
	if r.Effort == work.Fast || r.best.labels == nil || r.best.Broken > 0 {
		return bound.Chain(work.NewMeter(ctx, bound.Glance), relaxed)
	}
	// The exact method starts from a clustering, which the best placement is at its own load.
	if !model.Fits(r.best.Load, load) {
		return max(bound.Chain(work.NewMeter(ctx, bound.Glance), relaxed), r.leastCutOf(ctx, below, r.best.Load))
	}
	start := slices.Clone(r.best.labels)
	flat.Compact(start)
	plan := r.Plan
	plan.OnProgress = nil
	return exact.Solve(ctx, relaxed, start, plan, exact.AllowanceFor(relaxed, r.Effort)).Bound
}

// probeCut returns the bound from a tenth as many calls as the run has made so far, and that from a cursor.
func (r *run) probeCut(ctx context.Context, relaxed *model.Problem) (probed, ordered float64) {
	values, release := r.engine.Values()
	defer release()
	calls := values.Calls() / 10
	if r.Calls > 0 {
		calls = min(calls, int(r.Calls)-values.Calls())
	}
	relaxed.Boundary, relaxed.Network = values.Boundary, nil
	probed, err := bound.Probe(ctx, relaxed, values.Single, calls)
	if err == nil {
		ordered, err = bound.ByCursor(ctx, relaxed, values, r.Plan)
	}
	if r.failed(ctx, err) {
		return 0, 0
	}
	return probed, ordered
}
