package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// fresh solves the instance from nothing. fallback serves only for repair.
func fresh(w *worker, in *model.Problem, st style, fallback solution) solution {
	if st.orders > 0 {
		return inOrder(w, in, st, fallback)
	}
	if st.halves {
		return halved(w, in, st, fallback)
	}
	levels := coarsen(w, in, nil, st.grain, st.fewest, st.texture)
	if w.abandoned() {
		return fallback
	}
	loosen(levels, st.optimism)
	// Several starts are worth it only while they cost little beside the finer levels.
	top := levels[len(levels)-1].in
	best := bestSeed(w, top, st, min(st.tries, 1+in.Len()/(4*top.Len())))
	return finish(descend(best, levels, st), st, fallback)
}

// score compares partitions of one coarse level, whose own prices differ. It is
// about the cut, or in an elastic problem the load, that refinement would end with.
func (p *partition) score() float64 {
	excess, breach := 0.0, 0.0
	if p.rules != nil {
		breach = p.rules.breach(len(p.clusters))
	}
	if p.elastic() {
		return (p.meanLoad() + p.largestLoad()) / 2 * (1 + breach)
	}
	for _, c := range p.clusters {
		excess += max(0, c.size-c.limit)
	}
	if excess > 0 {
		excess /= p.totalSize()
	}
	if p.in.Measures != nil {
		return p.cost() + p.cutWorth*max(p.cut, p.meanDegree())*(4*excess+breach)
	}
	return p.cost() * (1 + 4*excess + breach)
}

// keepBetter goes back to the best state unless the current one promises more.
func (p *partition) keepBetter() {
	if p.elastic() && p.best.broken == 0 && p.best.load <= p.score() || p.best.holdsFeasible() && p.best.cut <= p.score() {
		p.restoreBest()
	}
}

// loosen eases the limits of the coarser levels. Their boundary is rougher than it will end, and
// their vertices are too large to pack into the hosts' resources, whose prices would only freeze them.
func loosen(levels []level, optimism float64) {
	finest, spare := levels[0].in, 0.0
	if !roughBoundaries.runsOn(finest) {
		optimism = 0
	}
	if spareResources.runsOn(finest) {
		spare = spareCapacity
	}
	for _, l := range levels[1:] {
		coarseness := 1 - math.Sqrt(float64(l.in.Len())/float64(finest.Len()))
		scale := 1 - optimism*coarseness
		l.in.Scale *= scale
		if hosted(finest) {
			l.in.Hosting.Hosts = loosened(finest.Hosting.Hosts, scale, 1+spare*coarseness)
		}
	}
}

// loosened returns hosts whose scales and capacities are multiplied by the given factors.
func loosened(hosts []model.Host, scale, capacity float64) []model.Host {
	hosts = slices.Clone(hosts)
	for h := range hosts {
		host := &hosts[h]
		host.Scale *= scale
		host.Capacity = slices.Clone(host.Capacity)
		for r := range host.Capacity {
			host.Capacity[r] *= capacity
		}
	}
	return hosts
}

// descend carries a partition of the coarsest level down to the finest, annealing each finer level.
func descend(p *partition, levels []level, st style) *partition {
	if len(levels) == 1 {
		p.anneal(schedule{sweeps: st.sweeps, heat: st.heat, final: true})
	}
	labels := p.labels
	for i, l := range slices.Backward(levels[:len(levels)-1]) {
		if p.abandoned() {
			break
		}
		labels = flat.Project(l.coarse, labels)
		if i > 0 && p.stopped() {
			continue
		}
		coarse := p
		// Only the prices of the coarser level are still needed, and two levels at once are the peak of memory.
		levels[i+1], coarse.in, coarse.vertices = level{}, nil, nil
		p = newPartition(p.worker, l.in, labels, len(coarse.clusters))
		p.inheritPrices(coarse)
		sweeps := st.sweeps
		if i == 0 {
			sweeps *= 2
		}
		heat := st.heat + (st.coarseHeat-st.heat)*float64(i)/float64(len(levels)-1)
		p.anneal(schedule{sweeps: sweeps, heat: heat, final: i == 0})
		if i > 0 {
			p.keepBetter()
		}
	}
	return p
}

// finish makes a clustering of the finest level feasible. A placement has no sure
// repair, and ends as the best state seen.
func finish(p *partition, st style, fallback solution) solution {
	for try := 0; p.hosts == nil && p.overfull > 0 && p.best.labels == nil && !p.abandoned(); try++ {
		const carvings = 2
		if try < carvings {
			p.carveOverfull()
		} else {
			p.uncross(fallback)
			if p.overfull > 0 {
				return fallback
			}
		}
		p.resetPrices(2)
		p.anneal(schedule{sweeps: st.sweeps, heat: st.heat, final: true})
	}
	if p.abandoned() {
		return fallback
	}
	p.quench(2)
	promising := !fallback.feasible() || p.cost() <= flowReach*fallback.cut
	if st.corridor > 0 && promising && p.best.labels != nil && pairFlows.runsOn(p.in) {
		p.flowPairs(st.corridor)
	}
	s, valid := p.solution()
	if !valid {
		return fallback
	}
	if failed := s.broken > 0 || !s.feasible() && !p.elastic(); failed && recutting.runsOn(p.in) && p.strictness < rigidStrictness {
		return recut(p.worker, p.in, s, st)
	}
	return s
}

// recycle anneals a solution on every level of a new hierarchy that keeps apart
// what guide does. guide is at least as fine as the solution.
func recycle(w *worker, in *model.Problem, from solution, guide []int32, st style) solution {
	return refine(w, in, from, guide, st, from)
}

// refine is recycle for a start that may be no solution. fallback serves only for repair.
func refine(w *worker, in *model.Problem, from solution, guide []int32, st style, fallback solution) solution {
	levels := []level{{in: in}}
	if st.grain > 0 {
		levels = coarsen(w, in, guide, st.grain, 1, st.texture)
		loosen(levels, st.optimism)
	} else {
		st.sweeps *= 3
	}
	if w.abandoned() {
		return fallback
	}
	labels := slices.Clone(from.labels)
	for i, l := range levels[:len(levels)-1] {
		labels = flat.Lift(labels, l.coarse, levels[i+1].in.Len())
	}
	p := newPartition(w, levels[len(levels)-1].in, labels, from.k)
	p.resetPrices(st.price)
	if len(levels) > 1 {
		p.anneal(schedule{sweeps: st.sweeps, heat: st.coarseHeat, trade: p.mayTrade()})
		p.keepBetter()
	}
	return finish(descend(p, levels, st), st, fallback)
}
