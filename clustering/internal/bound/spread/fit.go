package spread

import (
	"math"
	"slices"
)

// fit returns amounts within the links' capacities, and their sum, which is the
// bound. Each amount is scaled by the worst congestion among its links, and then
// raised as far as the links allow.
func (p *packing) fit() (total float64, fitted []float64) {
	clear(p.congestion)
	p.terms = 0
	for _, f := range p.flows {
		p.load(p.congestion, f.terms, f.amount)
		p.terms += len(f.terms)
	}
	p.meter.Spend(7*p.terms + 12*len(p.links))
	fitted = make([]float64, len(p.flows))
	taken := make([]float64, len(p.links))
	for i, f := range p.flows {
		worst := 0.0
		for _, term := range f.terms {
			if c := p.congestion[term.link]; c > worst {
				worst = c
			}
		}
		if worst > 0 {
			fitted[i] = f.amount / worst
			p.load(taken, f.terms, fitted[i])
		}
	}
	for i, f := range p.flows {
		room := math.Inf(1)
		for _, term := range f.terms {
			if need := float64(term.share) * p.links[term.link].perCapacity; 1-taken[term.link] < room*need {
				room = (1 - taken[term.link]) / need
			}
		}
		if room > 0 && room <= math.MaxFloat64 {
			fitted[i] += room
			p.load(taken, f.terms, room)
		}
	}
	safety := (1 - margin) / max(1, slices.Max(taken))
	for i := range fitted {
		fitted[i] *= safety
		total += fitted[i]
	}
	return p.frozen + total, fitted
}

func (p *packing) load(congestion []float64, terms []term, amount float64) {
	for _, term := range terms {
		congestion[term.link] += amount * float64(term.share) * p.links[term.link].perCapacity
	}
}

// freeze makes most of the fitted amounts final, to free the memory of their flows.
func (p *packing) freeze(fitted []float64) {
	// No link is filled, so that later flows can still cross it.
	const share = 0.9
	clear(p.congestion)
	for i, f := range p.flows {
		fitted[i] *= share
		p.frozen += fitted[i]
		p.load(p.congestion, f.terms, fitted[i])
	}
	if p.scale > 0 {
		p.ownWeight = p.weightsFrom(fitted)
		copy(p.weight, p.ownWeight)
	}
	for e := free + 1; e < len(p.links); e++ {
		p.links[e].perCapacity /= 1 - p.congestion[e]*(1+margin)
	}
	p.flows, p.terms = nil, 0
}
