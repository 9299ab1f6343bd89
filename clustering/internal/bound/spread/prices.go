package spread

import (
	"math"
	"slices"
)

// firstStiffness is the growth of a price's logarithm as its link goes from empty to full.
const firstStiffness = 10

// Prices are kept within a range from which they can come back in a few rounds.
const leastPrice, mostPrice = 1e-9, 1e3

type link struct {
	// price is the link's length. It rises with the load.
	price float32
	// perCapacity is one over the link's capacity.
	perCapacity float64
}

// newLinks prices the links so that at half load each would account for an equal part of the cut.
func newLinks(capacities []float64, cut float64) []link {
	links, each := make([]link, len(capacities)), math.Exp(-firstStiffness/2)*cut/float64(len(capacities))
	for e := free + 1; e < len(links); e++ {
		links[e] = link{float32(min(max(each/capacities[e], leastPrice), 0.5)), 1 / capacities[e]}
	}
	return links
}

// adjustAll adjusts every flow, and drops those that are left with no amount.
func (p *packing) adjustAll() {
	for _, f := range p.flows {
		if !p.meter.Spend(40+5*len(f.terms)) && p.meter.Context().Err() != nil {
			break
		}
		p.adjust(f)
	}
	p.flows = slices.DeleteFunc(p.flows, func(f *flow) bool { return f.amount == 0 })
}

// adjust takes a Newton step toward the amount at which the flow costs 1.
func (p *packing) adjust(f *flow) {
	cost, slope, steepest := 0.0, 0.0, 0.0
	for _, term := range f.terms {
		l, share := p.links[term.link], float64(term.share)
		rate := share * l.perCapacity
		cost += share * float64(l.price)
		slope += share * float64(l.price) * rate
		if rate > steepest {
			steepest = rate
		}
	}
	step := -math.Log(cost) * cost / slope
	step = max(min(step, 1/steepest), -f.amount*p.stiffness)
	if step == 0 || math.IsNaN(step) {
		return
	}
	f.amount += step / p.stiffness
	if f.amount*steepest < 1e-9 {
		f.amount = 0
	}
	for _, term := range f.terms {
		l := &p.links[term.link]
		l.price *= float32(roughExp(step * float64(term.share) * l.perCapacity))
	}
}

// roughExp is close enough to eˣ for the prices, which only steer.
func roughExp(x float64) float64 {
	if x < 0 {
		return 1 / (1 - x*(1-x*(0.5-x*(1.0/6))))
	}
	return 1 + x*(1+x*(0.5+x*(1.0/6)))
}

// reprice makes overloaded links dearer and idle ones cheaper.
func (p *packing) reprice(rate float64) {
	for e := free + 1; e < len(p.links); e++ {
		l := &p.links[e]
		l.price = min(max(l.price*float32(roughExp(rate*min(p.congestion[e]-1, 1))), leastPrice), mostPrice)
	}
}
