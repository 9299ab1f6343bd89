package spread

import (
	"math"
)

// fit returns amounts within the links' capacities, and their sum, which is the
// bound. Each amount is scaled by the worst congestion among its links, twice, and
// then raised as far as the links allow.
func (p *packing) fit() (total float64, fitted []float64) {
	clear(p.congestion)
	p.terms, fitted = 0, make([]float64, len(p.flows))
	for i, f := range p.flows {
		fitted[i] = f.amount
		load(p.congestion, f.terms, f.amount)
		p.terms += len(f.terms)
	}
	p.meter.Spend(9*p.terms + 12*len(p.capacity))
	loads := p.loads
	copy(loads, p.congestion)
	for e, capacity := range p.capacity {
		p.congestion[e] /= capacity
	}
	p.rescale(fitted, loads)
	p.rescale(fitted, loads)
	left := loads
	for e, capacity := range p.capacity {
		left[e] = capacity - loads[e]
	}
	for i, f := range p.flows {
		if room := roomFor(f.terms, left); room > 0 {
			fitted[i] += room
			load(left, f.terms, -room)
		}
	}
	overload := 0.0
	for e := free + 1; e < len(left); e++ {
		overload = max(overload, -left[e]/p.capacity[e])
	}
	for i := range fitted {
		fitted[i] *= (1 - margin) / (1 + overload)
		total += fitted[i]
	}
	return p.frozen + total, fitted
}

// rescale divides each amount by the worst congestion among its links, and brings the loads up to date.
func (p *packing) rescale(amounts, loads []float64) {
	for i, f := range p.flows {
		worst := 0.0
		for _, term := range f.terms {
			if c := loads[term.link] * float64(p.perCapacity[term.link]); c > worst {
				worst = c
			}
		}
		if worst > 0 {
			amounts[i] /= worst
		}
	}
	clear(loads)
	for i, f := range p.flows {
		load(loads, f.terms, amounts[i])
	}
}

func load(loads []float64, terms []term, amount float64) {
	for _, term := range terms {
		loads[term.link] += amount * float64(term.share)
	}
}

// roomFor returns the amount of a flow that fits in what the links have left, or 0.
func roomFor(terms []term, left []float64) float64 {
	room := math.MaxFloat64
	for _, term := range terms {
		if share := float64(term.share); left[term.link] < room*share {
			room = left[term.link] / share
			if room <= 0 {
				return 0
			}
		}
	}
	if room == math.MaxFloat64 {
		return 0
	}
	return room
}

// freeze makes most of the fitted amounts final, to free the memory of their flows.
func (p *packing) freeze(fitted []float64) {
	// No link is filled, so that later flows can still cross it.
	const share = 0.9
	for i, f := range p.flows {
		fitted[i] *= share
		p.frozen += fitted[i]
		load(p.capacity, f.terms, -fitted[i]*(1+margin))
	}
	if p.scale > 0 {
		p.ownWeight = p.weightsFrom(fitted)
		copy(p.weight, p.ownWeight)
	}
	for e, capacity := range p.capacity {
		p.perCapacity[e] = float32(1 / capacity)
	}
	p.flows, p.terms = nil, 0
}
