package spread

import (
	"math"
	"slices"
)

// firstStiffness is the growth of a price's logarithm as its link goes from empty to full.
const firstStiffness = 8

// Prices are kept within a range from which they can come back in a few rounds.
const leastPrice, mostPrice = 1e-9, 1e3

// setPrices prices the links so that at half load each would account for an equal part of the cut.
func (p *packing) setPrices() {
	p.price, p.perCapacity = make([]float32, len(p.capacity)), make([]float32, len(p.capacity))
	each := math.Exp(-firstStiffness/2) * p.Cut / float64(len(p.capacity))
	for e := free + 1; e < len(p.capacity); e++ {
		p.price[e] = float32(min(max(each/p.capacity[e], leastPrice), 0.5))
		p.perCapacity[e] = float32(1 / p.capacity[e])
	}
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
	price, perCapacity := p.price, p.perCapacity
	var paid, rise, fastest float32
	for _, term := range f.terms {
		own, rate := term.share*price[term.link], term.share*perCapacity[term.link]
		paid += own
		rise += own * rate
		if rate > fastest {
			fastest = rate
		}
	}
	cost, slope, steepest := float64(paid), float64(rise), float64(fastest)
	step := -math.Log(cost) * cost / slope
	step = max(min(step, 1/steepest), -f.amount*p.stiffness)
	if step == 0 || math.IsNaN(step) {
		return
	}
	f.amount += step / p.stiffness
	if f.amount*steepest < 1e-9 {
		f.amount = 0
	}
	growth := float32(step)
	for _, term := range f.terms {
		price[term.link] *= roughExp(growth * term.share * perCapacity[term.link])
	}
}

// roughExp is close enough to eˣ for the prices, which only steer.
func roughExp(x float32) float32 {
	if x < 0 {
		return 1 / (1 - x*(1-x*(0.5-x*(1.0/6))))
	}
	return 1 + x*(1+x*(0.5+x*(1.0/6)))
}

// reprice makes overloaded links dearer and idle ones cheaper.
func (p *packing) reprice(rate float64) {
	for e := free + 1; e < len(p.price); e++ {
		p.price[e] = min(max(p.price[e]*roughExp(float32(rate*min(p.congestion[e]-1, 1))), leastPrice), mostPrice)
	}
}
