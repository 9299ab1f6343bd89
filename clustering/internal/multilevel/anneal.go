package multilevel

import "math"

// schedule says how to anneal one level.
type schedule struct {
	sweeps int
	// heat is the first temperature, in units of a boundary vertex's share of the cut.
	heat float64
	// final makes the prices rise until every cluster fits.
	final bool
	// trade lets whole hosts change places.
	trade bool
}

// anneal moves boundary vertices at a falling temperature. Each cluster's price
// rises while it is over the budget and falls while it is not, and so tracks its
// Lagrange multiplier: weight flows through full clusters to those with room.
func (p *partition) anneal(s schedule) {
	p.noteIfBest()
	if p.hosts != nil {
		p.followLoads()
	}
	unit := p.unit()
	if unit == 0 && p.fits() && p.cost() == 0 {
		return
	}
	cold := min(coldest, s.heat/2)
	// A long annealing can afford gentler changes of price.
	step := min(largestPriceStep, priceStep/math.Sqrt(float64(s.sweeps)))
	for i := range s.sweeps {
		if p.stopped() {
			return
		}
		progress := float64(i) / float64(s.sweeps)
		leniency := 1.0
		if s.final {
			leniency = max(0, 1-progress/0.9)
		}
		// The unit follows the cut down but not up, or heat would feed on itself.
		if now := p.unit(); now < unit || unit == 0 {
			unit = now
		}
		temperature := unit * (s.heat + (cold-s.heat)*progress)
		p.sweep(temperature)
		if s.trade {
			p.tradeHosts(temperature)
		}
		d := drift{1 + step, math.Pow(1+step, -leniency)}
		p.reprice(d, d)
	}
	if s.final {
		p.squeeze(unit * cold)
	}
}

// squeeze raises the prices ever faster, until every cluster fits or single moves have clearly failed.
func (p *partition) squeeze(temperature float64) {
	const sweeps = 40
	for i := 0; !p.fits() && i < sweeps && !p.stopped(); i++ {
		p.sweep(temperature)
		rise := drift{1.2 + float64(i)/sweeps, 1}
		if p.best.broken > 0 && i >= sweeps/4 {
			// The rules rank before the loads, which must now give way.
			p.reprice(drift{0.7, 0.7}, rise)
		} else {
			p.reprice(rise, rise)
		}
	}
}

// sweep offers each boundary vertex its best move, under the Metropolis rule.
func (p *partition) sweep(temperature float64) {
	kept, count := 0, len(p.boundary)
	for i := range count {
		const verticesPerLook = 4096
		if i%verticesPerLook == verticesPerLook-1 && p.stopped() {
			count = i
			break
		}
		v := p.boundary[i]
		x := &p.vertices[v]
		if x.interior() {
			x.listed = false
			continue
		}
		p.boundary[kept] = v
		kept++
		allowed := temperature*p.exponential() - p.leaving(v)
		if p.cutWeight*x.leave <= allowed || x.stale {
			p.offer(v, allowed)
		}
	}
	p.boundary = append(p.boundary[:kept], p.boundary[count:]...)
	p.work += int64(8*count + 100)
	p.temperature = temperature
	p.refreshEstimates()
}

// offer makes v's best move if it costs no more than allowed.
func (p *partition) offer(v int32, allowed float64) {
	if p.in.Truth != nil {
		p.offerTruly(v, allowed)
		return
	}
	if p.untracked {
		allowed += p.leaving(v)
		p.refresh(v)
		allowed -= p.leaving(v)
	}
	target, change := p.bestMove(v, allowed)
	if target >= 0 && change <= allowed {
		p.move(v, target)
		p.noteIfBest()
	}
}

// quench makes the moves that raise neither the cut nor any excess, and ends at
// the best state seen.
func (p *partition) quench(sweeps int) {
	p.restoreBest()
	if p.hosts != nil && p.best.labels != nil {
		p.setLevel(max(1, p.best.load))
	} else if p.overfull > 0 {
		return
	}
	p.setPrices(p.basePrice * prohibitive)
	if p.in.Measures.HasGoal() {
		// The cut now only breaks ties.
		p.cutWeight /= 1000
	}
	for i := 0; i < sweeps && !p.stopped(); i++ {
		p.sweep(0)
	}
	p.restoreBest()
}
