// Package prices bounds the largest load of a narrow network, such as a pipeline.
//
// Give each vertex a price. If the most profitable sets that fit the hosts at some load have
// less profit together than all vertices, no placement has that load. This is the dual
// of the linear program over the hosts' sets. It sees what a sum of sizes does not:
// that a set must end where a cut is cheap, and so leaves room unused.
//
// Any prices give a true bound, so the way in which they are sought needs no proof.
package prices

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// margin is the share of a long sum that is given up to cover its rounding.
const margin = 1e-9

// kind is the hosts of one budget and scale, with the sets known to fit them.
type kind struct {
	model.Host
	count float64
	pool  []column
	// most is the profit of the most profitable set in the pool that fits the load in question.
	most float64
}

// column is a set, with the load at which it was found to fit.
type column struct {
	members      []int32
	load, profit float64
}

// dualSearch seeks prices, by column generation. One goroutine uses it at a time.
type dualSearch struct {
	meter  *work.Meter
	pricer *pricer
	weight []float64
	kinds  []kind
	// prices add up to 1.
	prices []float64
	cover  []float64
}

// newDualSearch takes a problem with a plain network, of whose rules it heeds only the
// budgets, and about the load in question. It returns nil if the problem is too large or too wide.
func newDualSearch(meter *work.Meter, in *model.Problem, load float64) *dualSearch {
	const mostVertices, mostEnds, mostKinds = 5000, 100_000, 8
	if in.Len() > mostVertices || len(in.Adj)+len(in.NetPins) > mostEnds {
		return nil
	}
	d := &dualSearch{meter: meter, weight: in.Weight, kinds: kindsOf(in.Hosting.Hosts), cover: make([]float64, in.Len())}
	if len(d.kinds) > mostKinds || !d.prepare(in, load) {
		return nil
	}
	return d
}

// Refutes reports whether it proves that every placement has a load above the given one.
func Refutes(meter *work.Meter, in *model.Problem, load float64) bool {
	d := newDualSearch(meter, in, load)
	return d != nil && d.refutes(load)
}

// LeastLoad raises a proved bound on the largest load towards one that has been reached, by bisection.
func LeastLoad(meter *work.Meter, in *model.Problem, proved, reached float64) float64 {
	const closeEnough, sharePerLoad = 0.005, 0.3
	if proved >= reached*(1-closeEnough) {
		return proved
	}
	d := newDualSearch(meter, in, reached)
	// A load that is not refuted costs the most, and if the first two are not, the rest seldom are.
	const mostFailures = 2
	doubtful, failures := reached, 0
	for d != nil && doubtful-proved > closeEnough*reached && failures < mostFailures && !meter.Spent() {
		load := (proved + doubtful) / 2
		meter.Lend(sharePerLoad, func(lent *work.Meter) {
			d.meter = lent
			if d.refutes(load) {
				proved, failures = load, math.MinInt
			} else {
				doubtful, failures = load, failures+1
			}
		})
	}
	return proved
}

func kindsOf(hosts []model.Host) (kinds []kind) {
	for _, host := range hosts {
		at := slices.IndexFunc(kinds, func(k kind) bool { return k.Budget == host.Budget && k.Scale == host.Scale })
		if at < 0 {
			at, kinds = len(kinds), append(kinds, kind{Host: host})
		}
		kinds[at].count++
	}
	return kinds
}

// prepare makes the diagram, without the lightest links if it must, and the first prices.
func (d *dualSearch) prepare(in *model.Problem, load float64) bool {
	// unit is the boundary that would fill the host that pays most for it.
	unit := math.Inf(1)
	for _, k := range d.kinds {
		unit = min(unit, load*k.Budget/k.Scale)
	}
	for _, negligible := range []float64{0.001, 0.004, 0.016} {
		l := linksFrom(in.Network, negligible*unit)
		if sets := newDiagram(d.meter, l); sets != nil {
			d.pricer = newPricer(sets, in.Weight)
			break
		}
	}
	total := floats.Sum(in.Weight)
	if d.pricer == nil || total == 0 {
		return false
	}
	d.prices = floats.ScaleTo(make([]float64, in.Len()), 1/total, in.Weight)
	return true
}

// refutes reports whether it finds prices at which the hosts cannot hold everything within a load.
func (d *dualSearch) refutes(load float64) bool {
	// At a load that just suffices, the prices would circle for as long as the meter lasts.
	const fewestRounds, roundsPerVertex = 20, 4
	for range fewestRounds + roundsPerVertex*len(d.prices) {
		held := d.updatePrices(load)
		if held >= 1 || d.meter.Spent() {
			return false
		}
		// The lead over the known sets is shared out, and no set may pass its share.
		budgets, settled := 0.0, true
		for _, k := range d.kinds {
			budgets += k.count * k.Budget
		}
		for i := range d.kinds {
			k := &d.kinds[i]
			floor := (k.most + (1-held)*k.Budget/budgets) * (1 - margin)
			sets, complete := d.profitableSets(k, load, floor)
			for _, set := range sets {
				k.pool = append(k.pool, column{members: set, load: load})
			}
			settled = settled && complete && len(sets) == 0
		}
		if settled {
			return true
		}
	}
	return false
}

// profitableSets returns sets above a floor that fit a kind of host, as [pricer.mostProfitable] does.
func (d *dualSearch) profitableSets(k *kind, load, floor float64) (sets [][]int32, complete bool) {
	room := load * k.Budget * (1 + margin)
	if k.Scale == 0 {
		set, most := d.knapsack(room)
		if most <= floor {
			return nil, true
		}
		if d.profit(set) > floor {
			return [][]int32{set}, true
		}
	}
	q := query{prices: d.prices, scale: k.Scale, room: room, floor: floor, multipliers: [lanes]float64{1.05, 1.15, 1.3, 1.6}}
	// The multipliers that prune best are a little above what a set at the floor earns.
	floats.Scale(floor/room, q.multipliers[:])
	return d.pricer.mostProfitable(d.meter, q)
}

// knapsack fills a room with the best prices for their weight, and bounds the profit of any set that fits by weight.
func (d *dualSearch) knapsack(room float64) (set []int32, bound float64) {
	var fitting []int32
	for v, w := range d.weight {
		if w <= room && d.prices[v] > 0 {
			fitting = append(fitting, int32(v))
		}
	}
	slices.SortFunc(fitting, func(u, v int32) int {
		return cmp.Compare(d.weight[u]/d.prices[u], d.weight[v]/d.prices[v])
	})
	d.meter.Spend(60 * len(fitting))
	partly := room
	for _, v := range fitting {
		w := d.weight[v]
		if partly > 0 {
			bound += d.prices[v] * min(1, partly/w)
			partly -= w
		}
		if w <= room {
			set, room = append(set, v), room-w
		}
	}
	return set, bound
}

func (d *dualSearch) profit(set []int32) (sum float64) {
	for _, v := range set {
		sum += d.prices[v]
	}
	return sum
}
