package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/flow"
)

// contact is a vertex on the border between two clusters, the lower first.
type contact struct {
	pair   [2]int32
	vertex int32
}

// flowPairs redraws the border of each pair of clusters as a minimum cut of a
// corridor around it, which takes the share width of both. A flow finds in one step
// what takes single moves many steps along a plateau. It sees only edges and
// plain nets, so its cut is kept only if the partition confirms the gain.
func (p *partition) flowPairs(width float64) {
	c := corridor{partition: p, width: width, cycleWork: p.work, firstCut: p.cut}
	c.place = make([]int32, len(p.labels))
	c.netSeen = make([]bool, p.in.NumNets())
	c.weights, _ = p.in.Totals(p.labels, len(p.clusters))
	// A gain moves a border, and with it the corridor, so both clusters get another round.
	for active := slices.Repeat([]bool{true}, len(p.clusters)); slices.Contains(active, true) && c.credit() > 0 && !p.stopped(); {
		gained := make([]bool, len(active))
		for _, border := range p.borders() {
			a, b := border[0].pair[0], border[0].pair[1]
			if before := p.cut; active[a] && active[b] && c.credit() > 0 && !p.stopped() {
				c.redraw(border)
				if !model.Meets(p.cut, before) {
					gained[a], gained[b] = true, true
				}
			}
		}
		active = gained
	}
}

// credit is the work that the flows may still take. They earn it by their gains,
// and so cost little on the networks where they are of no use.
func (c *corridor) credit() int64 {
	gain := 1 - c.cut/max(c.firstCut, math.SmallestNonzeroFloat64)
	// A gain of 1% buys as much work as the cycle took.
	const trial, most = 0.12, 2
	return int64(float64(c.cycleWork)*(1+trial+min(100*gain, most))) - c.work
}

// borders lists the borders in random order.
func (p *partition) borders() (borders [][]contact) {
	var contacts []contact
	// metBy holds the last vertex that met each cluster.
	metBy := slices.Repeat([]int32{-1}, len(p.clusters))
	for _, v := range p.boundary {
		own := p.labels[v]
		p.eachNeighbour(v, func(u int32) {
			other := p.labels[u]
			if other != own && p.in.Terminals[u] != model.Sealed && metBy[other] != v {
				metBy[other] = v
				contacts = append(contacts, contact{[2]int32{min(own, other), max(own, other)}, v})
			}
		})
	}
	slices.SortFunc(contacts, func(a, b contact) int {
		return cmp.Or(slices.Compare(a.pair[:], b.pair[:]), cmp.Compare(a.vertex, b.vertex))
	})
	p.work += int64(60 * len(contacts))
	for first, i := 0, 1; i <= len(contacts); i++ {
		if i == len(contacts) || contacts[i].pair != contacts[first].pair {
			borders = append(borders, contacts[first:i])
			last, other := len(borders)-1, p.below(len(borders))
			borders[last], borders[other] = borders[other], borders[last]
			first = i
		}
	}
	return borders
}

// corridor is the vertices near the border of two clusters. In its network the
// rest of each cluster is one vertex, 0 or 1, and the members follow.
type corridor struct {
	*partition
	width float64
	// cycleWork and firstCut are the partition's work and cut before the flows.
	cycleWork int64
	firstCut  float64
	// weights has about the weight of each cluster.
	weights []float64
	pair    [2]int32
	members []int32
	// place is a member's vertex in the corridor's network, and 0 for all others.
	place   []int32
	netSeen []bool
	ask     flow.Bisection
	// The network's hyperedge i has the pins from ends[i] to ends[i+1].
	pins, ends []int
	capacities []float64
}

// redraw replaces the border by a better one, if the flow finds one.
func (c *corridor) redraw(border []contact) {
	c.pair = border[0].pair
	c.gather(border)
	c.link()
	network, err := flat.Build(len(c.ask.Weight), func(yield func([]int, float64) bool) {
		for i, capacity := range c.capacities {
			if !yield(c.pins[c.ends[i]:c.ends[i+1]], capacity) {
				return
			}
		}
	})
	for _, v := range c.members {
		c.place[v] = 0
	}
	c.work += int64(20*len(c.pins) + 1000)
	if err != nil || c.ask.Bound == 0 {
		return
	}
	c.ask.Network = network
	c.ask.Bound *= 1 - 1e-7
	sides := c.ask.Solve(func(arcs int) bool {
		c.work += int64(3 * arcs)
		return c.credit()+c.cycleWork/2 > 0 && !c.stopped()
	})
	if sides == nil {
		return
	}
	for i, v := range c.members {
		if to := c.pair[sides[i+2]]; to != c.labels[v] {
			c.move(v, to)
		}
	}
	c.noteIfBest()
	c.restoreBest()
}

// side returns 0 or 1 for a vertex of the pair, and -1 for any other.
func (c *corridor) side(v int32) int { return slices.Index(c.pair[:], c.labels[v]) }

// gather finds the members breadth first. A vertex with rules of its own stays where it is.
func (c *corridor) gather(border []contact) {
	c.members = c.members[:0]
	c.ask.Leaning = append(c.ask.Leaning[:0], 0, 0)
	room := [2]float64{c.width * c.weights[c.pair[0]], c.width * c.weights[c.pair[1]]}
	depth := 1.0
	admit := func(v int32) {
		side := c.side(v)
		if side < 0 || c.place[v] > 0 || c.in.Weight[v] > room[side] || c.in.Terminals[v] > 0 {
			return
		}
		if c.rules != nil && (len(c.rules.GroupsOf(v)) > 0 || !c.rules.Allows(v, c.pair[1-side])) {
			return
		}
		room[side] -= c.in.Weight[v]
		c.place[v] = int32(len(c.members) + 2)
		c.members = append(c.members, v)
		c.ask.Leaning = append(c.ask.Leaning, (depth+c.uniform())*float64(2*side-1))
	}
	for _, met := range border {
		admit(met.vertex)
	}
	for first := 0; first < len(c.members); {
		layer := c.members[first:]
		first = len(c.members)
		depth++
		for _, v := range layer {
			if room[c.side(v)] >= c.in.Weight[v] {
				c.eachNeighbour(v, admit)
			}
		}
	}
}

// link lists the corridor's hyperedges, and sums what each side weighs. A link
// to a third cluster counts as weight, since it is cut on either side.
func (c *corridor) link() {
	ask := &c.ask
	c.pins, c.ends, c.capacities = c.pins[:0], append(c.ends[:0], 0), c.capacities[:0]
	ask.Weight = append(ask.Weight[:0], 0, 0)
	ask.Bound = 0
	var nets []int32
	var held [2]float64
	for _, v := range c.members {
		weight, own := c.in.Weight[v], c.side(v)
		neighbours, weights := c.in.Edges(v)
		for i, u := range neighbours {
			if side := c.side(u); side < 0 {
				weight += c.clusters[c.pair[own]].scale * weights[i]
			} else if c.place[u] < c.place[v] {
				c.pins = append(c.pins, int(c.place[v]), max(int(c.place[u]), side))
				c.closeLink(weights[i], side != own)
			}
		}
		for _, e := range c.in.Nets(v) {
			if !c.netSeen[e] {
				c.netSeen[e] = true
				nets = append(nets, e)
			}
		}
		ask.Weight = append(ask.Weight, weight)
		held[own] += weight
	}
	for _, e := range nets {
		c.netSeen[e] = false
		c.linkNet(e)
	}
	for side, label := range c.pair {
		own := &c.clusters[label]
		ask.Room[side] = own.limit
		ask.Scale[side] = own.scale
		ask.Weight[side] = own.size - held[side] - own.scale*ask.Bound
	}
}

func (c *corridor) linkNet(e int32) {
	var touched, anchored [2]bool
	first, capacity := len(c.pins), c.in.NetWeight[e]
	for _, u := range c.in.Pins(e) {
		side := c.side(u)
		if side < 0 {
			// The net is cut anyway, and a further cluster adds half its weight.
			capacity = c.in.NetWeight[e] / 2
			continue
		}
		touched[side] = true
		if c.place[u] > 0 {
			c.pins = append(c.pins, int(c.place[u]))
		} else if !anchored[side] {
			anchored[side] = true
			c.pins = append(c.pins, side)
		}
	}
	c.work += int64(3 * len(c.in.Pins(e)))
	if anchored[0] && anchored[1] {
		c.pins = c.pins[:first]
		return
	}
	c.closeLink(capacity, touched[0] && touched[1])
}

// closeLink ends the hyperedge whose pins were just appended.
func (c *corridor) closeLink(capacity float64, cut bool) {
	c.ends = append(c.ends, len(c.pins))
	c.capacities = append(c.capacities, capacity)
	if cut {
		c.ask.Bound += capacity
	}
}
