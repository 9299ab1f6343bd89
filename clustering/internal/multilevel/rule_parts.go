package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
)

// partRule holds a set function to a limit on each cluster: a resource, or a user's cap or floor.
type partRule struct {
	meter
	parts *tally.Parts
	// sign is −1 for a floor, whose gauges hold the negated values.
	sign float64
	// fresh is the gauge of a new cluster.
	fresh gauge
	// neediest is the cluster with the largest penalty, which is worst. No unit of excess costs more than steepest.
	neediest        [1]int32
	worst, steepest float64
}

// newResourceRule returns nil if no host could run out of the resource.
func newResourceRule(p *partition, resource int) rule {
	hosts, demand := p.in.Hosting.Hosts, p.in.Hosting.Demand[resource]
	total := sum(demand)
	if !slices.ContainsFunc(hosts, func(h model.Host) bool { return h.Capacity[resource] < total }) {
		return nil
	}
	f := tally.Modular(demand[:len(demand)-p.sealed()])
	r := &partRule{parts: f.Follow(p.labels, tally.Frame{Parts: len(hosts)}, &p.work), sign: 1}
	r.gauges = make([]gauge, len(hosts))
	for h, host := range hosts {
		r.gauges[h].setLimit(host.Capacity[resource], max(host.Capacity[resource], total/float64(4*len(hosts))))
		r.read(int32(h))
	}
	return r
}

func newLimitRule(p *partition, limit model.Limit, frame tally.Frame) *partRule {
	r := &partRule{parts: limit.Function.Follow(p.labels, frame, &p.work), sign: limit.Sign()}
	reach := math.Abs(limit.Bound - r.parts.Empty)
	r.fresh.setLimit(r.sign*limit.Bound, cmp.Or(reach, r.held()/float64(frame.Parts), 1))
	if frame.UsedOnly && r.fresh.limit < r.sign*r.parts.Empty {
		// A part may vanish instead of filling up. So the penalty falls again as it
		// empties, and of two that are short, one takes all.
		r.fresh.stiffness = -0.9 / reach
	}
	r.reach(int32(frame.Parts - 1))
	return r
}

// held is the magnitude of what the clusters hold in all.
func (r *partRule) held() (held float64) {
	for _, value := range r.parts.Values {
		if amount := math.Abs(value - r.parts.Empty); amount < tally.Huge/2 {
			held += amount
		}
	}
	return held
}

// calibrate prices all that the clusters hold like all of their size.
func (r *partRule) calibrate(p *partition, _ float64) {
	r.worth = p.sizeScale() / cmp.Or(r.held(), math.Abs(r.fresh.bound), 1)
}

// reach gives gauges to a clustering's new clusters.
func (r *partRule) reach(cluster int32) {
	for int(cluster) >= len(r.gauges) {
		g := r.fresh
		g.size = -infinity
		if len(r.gauges) > 0 {
			g.price = r.gauges[r.neediest[0]].price
		}
		r.gauges = append(r.gauges, g)
		r.parts.Reach(cluster)
		r.read(int32(len(r.gauges) - 1))
	}
}

func (r *partRule) read(cluster int32) { r.set(cluster, r.sizeAfter(cluster, 0, 0)) }

// sizeAfter returns the size of a cluster's gauge after a change in its value and members.
func (r *partRule) sizeAfter(cluster int32, gain float64, members int32) float64 {
	if !r.parts.Counts(r.parts.Members[cluster] + members) {
		return -infinity
	}
	return r.sign * (r.parts.Values[cluster] + gain)
}

func (r *partRule) change(cluster int32, gain float64, members int32) float64 {
	g := &r.gauges[cluster]
	return g.penalty(r.sizeAfter(cluster, gain, members)) - g.penalty(g.size)
}

// help returns the most by which v could lower the gauge of a cluster that it joins.
func (r *partRule) help(v int32) float64 {
	fall, rise := r.parts.GainRange(v)
	if r.sign > 0 {
		return -fall
	}
	return rise
}

func (r *partRule) least(v, from int32) (least float64) {
	if r.over == 0 {
		return 0
	}
	others := r.over
	if r.gauges[from].over() {
		least = r.change(from, r.parts.Leave(v), -1)
		others--
	}
	if help := r.help(v); help > 0 && others > 0 && r.worst > 0 {
		least -= min(r.worst, r.steepest*help)
	}
	return least
}

func (r *partRule) price(v, from, to int32) (price float64) {
	r.reach(to)
	// A gain is worth asking only if it could take a gauge over its limit.
	if g := &r.gauges[from]; g.over() || g.size+r.help(v) > g.limit {
		price = r.change(from, r.parts.Leave(v), -1)
	}
	return price + r.change(to, r.parts.Join(v, to), 1)
}

func (r *partRule) move(v, from, to int32) {
	r.reach(to)
	r.parts.Move(v, to)
	r.read(from)
	r.read(to)
}

func (r *partRule) charges(g, h int32) float64 {
	r.reach(max(g, h))
	return r.gauges[g].penalty(r.gauges[g].size) + r.gauges[h].penalty(r.gauges[h].size)
}

func (r *partRule) bulk(v int32) float64 {
	if r.help(v) > 0 {
		return math.Inf(1)
	}
	fall, rise := r.parts.GainRange(v)
	return r.worth * max(rise, -fall)
}

func (r *partRule) suggest(v int32) []int32 {
	if r.over > 0 && r.help(v) > 0 {
		return r.neediest[:]
	}
	return nil
}

func (r *partRule) review() {
	r.worst, r.steepest = 0, 0
	for c := 0; r.over > 0 && c < len(r.gauges); c++ {
		g := &r.gauges[c]
		if !g.over() {
			continue
		}
		r.steepest = max(r.steepest, g.price*(1+2*max(g.stiffness, 0)*(g.size-g.limit)))
		if penalty := g.penalty(g.size); penalty > r.worst {
			r.worst, r.neediest[0] = penalty, int32(c)
		}
	}
}

// levelRule is the goal of the least largest part. It caps the parts at a level between
// their mean and the largest, as an elastic placement does its loads.
type levelRule struct {
	*partRule
	// fullest is the cluster whose value is the cost, or -1.
	fullest int32
	// lowest is the least cost so far, and floor is proved.
	lowest, floor float64
}

func newLevelRule(p *partition, goal *tally.Quantity, frame tally.Frame) *levelRule {
	r := &levelRule{fullest: -1, lowest: infinity, floor: p.in.Measures.LeastGoal}
	r.partRule = newLimitRule(p, model.Limit{Quantity: goal, Bound: tally.Huge}, frame)
	r.aim = true
	r.review()
	return r
}

func (r *levelRule) exchangeRate(p *partition) float64 {
	return cmp.Or(r.held(), 1) / float64(len(r.gauges)) / cmp.Or(p.cut, p.meanDegree())
}

func (r *levelRule) move(v, from, to int32) {
	r.partRule.move(v, from, to)
	if from == r.fullest || to == r.fullest || max(r.gauges[from].size, r.gauges[to].size) > r.cost {
		r.fullest = -1
	}
}

func (r *levelRule) settle() bool {
	if r.fullest < 0 {
		r.fullest = 0
		for c := range r.gauges {
			if r.gauges[c].size > r.gauges[r.fullest].size {
				r.fullest = int32(c)
			}
		}
		r.cost = r.gauges[r.fullest].size
	}
	return true
}

func (r *levelRule) review() {
	r.settle()
	r.lowest = min(r.lowest, r.cost)
	total, count := 0.0, 0.0
	for _, g := range r.gauges {
		if g.size > -infinity {
			total, count = total+g.size, count+1
		}
	}
	span := cmp.Or(r.held()/count, 1)
	level := max(levelBelow(total/count, r.lowest, span), r.floor)
	r.fresh.setLimit(level, span)
	r.over, r.breach = 0, 0
	for c := range r.gauges {
		r.gauges[c].setLimit(level, span)
		r.gauges[c].size = -infinity
		r.read(int32(c))
	}
	r.partRule.review()
}

// levelBelow returns the level at which to cap amounts, so that their prices even them out.
// Were all over the level, all prices would rise, and only freeze the state.
func levelBelow(mean, largest, span float64) float64 {
	const leastStep, height = 1e-4, 0.3
	mean = min(mean, largest-leastStep*span)
	return mean + height*(largest-mean)
}
