package prices

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// updatePrices moves the prices until the known sets hold clearly less than all, or it
// gives up. It returns what they hold. Each step lets the hosts take a blend of the
// most profitable sets, and raises the prices of the vertices that this covers too little.
func (d *dualSearch) updatePrices(load float64) (held float64) {
	const lead, mostSteps, stride = 0.01, 100, 0.02
	for step := 0; ; step++ {
		held = d.pricePools(load)
		if held <= 1-lead || step == mostSteps || d.meter.Spent() {
			return held
		}
		clear(d.cover)
		for _, k := range d.kinds {
			d.addCoverage(k)
		}
		for v, cover := range d.cover {
			d.prices[v] *= 1 + stride*max(1-cover, -2)
		}
		floats.Scale(1/floats.Sum(d.prices), d.prices)
	}
}

// pricePools prices the pools, and returns the profit of each host's most profitable set, summed.
func (d *dualSearch) pricePools(load float64) (held float64) {
	const keptShare = 0.8
	for i := range d.kinds {
		k := &d.kinds[i]
		k.most = 0
		for j := range k.pool {
			if o := &k.pool[j]; o.load <= load {
				o.profit = d.profit(o.members)
				k.most = max(k.most, o.profit)
				d.meter.Spend(4 + len(o.members)/2)
			}
		}
		k.pool = slices.DeleteFunc(k.pool, func(o column) bool { return o.load > load || o.profit < keptShare*k.most })
		held += k.count * k.most
	}
	return held
}

// addCoverage adds to cover the sets of a pool, each in a share that falls steeply with its profit.
func (d *dualSearch) addCoverage(k kind) {
	const sharpness = 100
	share := func(o column) float64 { return math.Exp(sharpness * (o.profit/k.most - 1)) }
	total := 0.0
	for _, o := range k.pool {
		total += share(o)
	}
	for _, o := range k.pool {
		if own := share(o) / total; own > 1e-4 {
			for _, v := range o.members {
				d.cover[v] += k.count * own
			}
			d.meter.Spend(20 + len(o.members)/2)
		}
	}
}
