package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// orderRule keeps the clusters in an order, and charges for the arcs that run against it.
//
// One price for all arcs would leave some backward for good: to mend one arc often turns two
// round. So each arc also has a factor of its own, which rises while it is backward.
type orderRule struct {
	meter
	p    *partition
	arcs *flat.Digraph
	// place puts the clusters in order. Each that has been opened took a place nearer to its source's.
	place  []float64
	opened int
	// factor has one for each arc. tense lists the arcs that are backward or have a factor above 1.
	factor []float32
	listed []bool
	tense  []tenseArc
	// strain sums the weights times the factors of the backward arcs at each vertex.
	strain []float64
	// backward sums the weights of the backward arcs, which are whole numbers.
	backward float64
	// rate is the least price of a backward arc. On a level without a gauge it is the price.
	rate float64
	// traded says that hosts have exchanged vertices, so that the order may be out of date.
	traded bool
}

type tenseArc struct {
	from, to, index int32
	weight          float32
}

func newOrderRule(p *partition, limit model.Limit) *orderRule {
	arcs := limit.Arcs
	r := &orderRule{
		p: p, arcs: arcs, strain: make([]float64, len(p.labels)),
		factor: slices.Repeat([]float32{1}, arcs.NumArcs()), listed: make([]bool, arcs.NumArcs()),
	}
	if p.strictness == 0 {
		p.strictness = strictnesses.draw(p.worker)
	}
	// A lenient cycle leaves it to the finest level to mend the last arcs. A rank by load would not see their cost.
	if !limit.Steers() || p.elastic() || p.strictness > mostLenient {
		r.gauges = []gauge{{}}
		r.gauges[0].setLimit(0, math.Inf(1))
	}
	r.worth = 1
	r.reorder()
	return r
}

// reorder finds an order of the clusters afresh.
func (r *orderRule) reorder() {
	parts := r.arcs.Contract(r.p.labels[:r.arcs.Len()], len(r.p.clusters))
	r.take(leastBackward(r.p.worker, parts))
}

// inherit takes over the order of a coarser level, if fewer arcs run against that.
func (r *orderRule) inherit(coarse *orderRule) {
	if coarse.backward < r.backward && len(coarse.place) <= len(r.place) {
		order := flat.Identity(len(r.place))
		slices.SortStableFunc(order[:len(coarse.place)], func(a, b int32) int { return cmp.Compare(coarse.place[a], coarse.place[b]) })
		r.take(order)
	}
}

// take puts the clusters in an order, and counts what runs against it.
func (r *orderRule) take(order []int32) {
	labels := r.p.labels
	r.place, r.opened, r.backward = make([]float64, len(order)), 0, 0
	for at, c := range order {
		r.place[c] = float64(at)
	}
	clear(r.strain)
	out := &r.arcs.Out
	for v := range int32(r.arcs.Len()) {
		for at := out.Start[v]; at < out.Start[v+1]; at++ {
			if head := out.Other[at]; r.place[labels[head]] < r.place[labels[v]] {
				r.turn(v, head, out.Index[at], out.Weight[at])
			}
		}
	}
	r.p.work += int64(8*r.arcs.Len() + 6*r.arcs.NumArcs() + 300)
	r.settle()
}

// leastBackward returns an order in which few arcs run backward, and none if there is no cycle.
// It takes next the vertex that has the least share of its arcs coming in from those that are left.
func leastBackward(w *worker, g *flat.Digraph) (order []int32) {
	in, out, taken := make([]float64, g.Len()), make([]float64, g.Len()), make([]bool, g.Len())
	var queue flat.Queue
	share := func(v int32) float64 { return in[v] / (in[v] + out[v] + 1) }
	push := func(v int32) {
		if in[v] == 0 {
			queue.Push(-w.uniform(), v)
		} else {
			queue.Push(share(v), v)
		}
	}
	for v := range int32(g.Len()) {
		_, incoming := g.In.Arcs(v)
		_, outgoing := g.Out.Arcs(v)
		in[v], out[v] = sum(incoming), sum(outgoing)
		push(v)
	}
	release := func(v int32, arcs *flat.Adjacency, left []float64) {
		others, weights := arcs.Arcs(v)
		for i, u := range others {
			if !taken[u] {
				left[u] -= weights[i]
				push(u)
			}
		}
	}
	for len(order) < g.Len() {
		key, v := queue.Pop()
		if taken[v] || key > 0 && key != share(v) {
			continue
		}
		taken[v], order = true, append(order, v)
		release(v, &g.Out, in)
		release(v, &g.In, out)
	}
	w.work += int64(40 * (g.Len() + g.NumArcs()))
	return order
}

// turn records that an arc has become backward or, with a negative weight, that it no longer is.
func (r *orderRule) turn(from, to, index int32, weight float64) {
	r.backward += weight
	r.tighten(from, to, weight*float64(r.factor[index]))
	if !r.listed[index] {
		r.listed[index] = true
		r.tense = append(r.tense, tenseArc{from, to, index, float32(weight)})
	}
}

func (r *orderRule) tighten(from, to int32, by float64) {
	r.strain[from] += by
	r.strain[to] += by
}

func (r *orderRule) unitPrice() float64 {
	if r.gauges == nil {
		return r.rate
	}
	return r.gauges[0].price
}

func (r *orderRule) least(v, _ int32) float64 {
	// Any backward arc has at least 1. Less is rounding, which a prohibitive price would magnify.
	if r.strain[v] < 0.5 {
		return 0
	}
	return -r.unitPrice() * r.strain[v]
}

func (r *orderRule) price(v, from, to int32) float64 {
	_, strain := r.destination(v, from, to)
	return r.unitPrice()*strain + r.least(v, from)
}

// destination returns the place of a cluster, and the strain that v would have there.
// An empty cluster goes just before or just after v's own.
func (r *orderRule) destination(v, from, to int32) (place, strain float64) {
	if r.p.clusters[to].members > 0 {
		return r.place[to], r.strainAt(v, r.place[to])
	}
	step := 1 / (math.Pi + float64(r.opened))
	early, late := r.place[from]-step, r.place[from]+step
	before, after := r.strainAt(v, early), r.strainAt(v, late)
	if before < after {
		return early, before
	}
	return late, after
}

func (r *orderRule) strainAt(v int32, place float64) (strain float64) {
	labels, in, out := r.p.labels, &r.arcs.In, &r.arcs.Out
	for at := in.Start[v]; at < in.Start[v+1]; at++ {
		if r.place[labels[in.Other[at]]] > place {
			strain += in.Weight[at] * float64(r.factor[in.Index[at]])
		}
	}
	for at := out.Start[v]; at < out.Start[v+1]; at++ {
		if r.place[labels[out.Other[at]]] < place {
			strain += out.Weight[at] * float64(r.factor[out.Index[at]])
		}
	}
	r.p.work += int64(6 + 2*(len(in.Of(v))+len(out.Of(v))))
	return strain
}

func (r *orderRule) move(v, from, to int32) {
	if r.p.clusters[to].members == 0 {
		for int(to) >= len(r.place) {
			r.place = append(r.place, 0)
		}
		r.place[to], _ = r.destination(v, from, to)
		r.opened++
	}
	labels, in, out := r.p.labels, &r.arcs.In, &r.arcs.Out
	was, now := r.place[from], r.place[to]
	for at := in.Start[v]; at < in.Start[v+1]; at++ {
		tail := r.place[labels[in.Other[at]]]
		if change := flat.Bit(tail > now) - flat.Bit(tail > was); change != 0 {
			r.turn(in.Other[at], v, in.Index[at], float64(change)*in.Weight[at])
		}
	}
	for at := out.Start[v]; at < out.Start[v+1]; at++ {
		head := r.place[labels[out.Other[at]]]
		if change := flat.Bit(head < now) - flat.Bit(head < was); change != 0 {
			r.turn(v, out.Other[at], out.Index[at], float64(change)*out.Weight[at])
		}
	}
	r.p.work += int64(10 + 3*(len(in.Of(v))+len(out.Of(v))))
}

// charges is asked when two hosts trade, which also changes their places.
func (r *orderRule) charges(_, _ int32) float64 {
	r.traded = true
	if r.backward > 0 {
		r.reorder()
	}
	return r.unitPrice() * r.backward
}

func (r *orderRule) bulk(int32) float64 { return 0 }

// calibrate prices a backward arc by the cut that a crossing arc brings on average.
func (r *orderRule) calibrate(p *partition, usual float64) {
	crossing := 0.0
	for _, v := range p.boundary {
		heads, weights := r.arcs.Out.Arcs(v)
		for i, head := range heads {
			crossing += weights[i] * float64(flat.Bit(p.labels[head] != p.labels[v]))
		}
	}
	r.rate = p.strictness * p.cutWorth * cmp.Or(max(p.cut, 0)/max(crossing, 1), p.meanDegree())
	r.worth = r.rate / (baseShare * usual)
}

func (r *orderRule) settle() bool {
	if r.gauges == nil {
		r.cost = r.rate * r.backward
	} else {
		r.set(0, r.backward)
	}
	return true
}

// review raises the factors of the backward arcs, and lowers the others.
func (r *orderRule) review() {
	if r.traded && r.backward > 0 {
		r.reorder()
	}
	r.traded = false
	labels, kept := r.p.labels, r.tense[:0]
	most := float32(greatestFactor)
	if r.gauges == nil {
		most = greatestLenientFactor
	}
	for _, arc := range r.tense {
		factor := &r.factor[arc.index]
		before := *factor
		backward := r.place[labels[arc.to]] < r.place[labels[arc.from]]
		if backward {
			*factor = min(before*factorRise, most)
			r.tighten(arc.from, arc.to, float64(arc.weight)*(float64(*factor)-float64(before)))
			// Arcs need not be edges, and a sweep sees only the listed vertices.
			r.p.list(arc.from)
			r.p.list(arc.to)
		} else {
			*factor = max(before*factorFall, 1)
		}
		r.listed[arc.index] = backward || *factor > 1
		if r.listed[arc.index] {
			kept = append(kept, arc)
		}
	}
	r.p.work += int64(8 * len(r.tense))
	r.tense = kept
}
