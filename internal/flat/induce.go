package flat

import "slices"

// Induce returns the network on the given vertices, in their order. position[v] −
// offset is v's index in vertices if it is one of them, and out of their range if not.
//
// outer gives each vertex the weight of its links that reach no other inner
// vertex. If a net with several inner pins leaves them, a last vertex stands for
// the outside. The threads do not change the result.
func (g *Network) Induce(threads int, vertices, position []int32, offset int32) (part *Network, outer []float64) {
	n := len(vertices)
	part = &Network{Start: make([]int32, n+1), NetStart: []int32{0}}
	outer = make([]float64, n, n+1)
	// Equal weights are most of a network's memory, and need no copy. A small part does not pay for the look.
	alike := 2*n > g.Len() && len(g.Adj) > 0 && !slices.ContainsFunc(g.AdjWeight, func(w float64) bool { return w != g.AdjWeight[0] })
	if alike {
		part.AdjWeight = g.AdjWeight
	}
	room := func(from, to int32) (ends int) {
		for _, v := range vertices[from:to] {
			ends += int(g.Start[v+1] - g.Start[v])
		}
		return ends
	}
	part.fillEdges(threads, room, func(from, to, kept int32) int32 {
		for i := from; i < to; i++ {
			neighbours, weights := g.Edges(vertices[i])
			for j, u := range neighbours {
				if at := position[u] - offset; uint32(at) < uint32(n) {
					part.Adj[kept] = at
					if !alike {
						part.AdjWeight[kept] = weights[j]
					}
					kept++
				} else {
					outer[i] += weights[j]
				}
			}
			part.Start[i+1] = kept
		}
		return kept
	})
	var nets []int32
	for _, v := range vertices {
		nets = append(nets, g.Nets(v)...)
	}
	slices.Sort(nets)
	if part.induceNets(g, slices.Compact(nets), position, offset, outer) {
		part.Start = append(part.Start, part.Start[n])
		outer = append(outer, 0)
	}
	part.indexNets()
	return part, outer
}

// induceNets adds the inner parts of nets of whole, and reports whether any has a pin for the outside.
func (g *Network) induceNets(whole *Network, nets, position []int32, offset int32, outer []float64) (open bool) {
	n := int32(g.Len())
	var regrouped regrouping
	if whole.Shaped() {
		regrouped.stepOf = make([]int32, n+1)
	}
	for _, e := range nets {
		if values := whole.Shape(e); values != nil {
			for i, u := range whole.Pins(e) {
				regrouped.add(int32(min(uint32(position[u]-offset), uint32(n))), whole.Steps(e)[i])
			}
			leaves := regrouped.stepOf[n] > 0
			if leaves && len(regrouped.names) == 2 {
				outer[slices.Min(regrouped.names)] += values[regrouped.stepOf[n]]
			} else {
				regrouped.addTo(g, whole, e)
				open = open || leaves
			}
			regrouped.clear()
			continue
		}
		from := len(g.NetPins)
		for _, u := range whole.Pins(e) {
			if at := position[u] - offset; uint32(at) < uint32(n) {
				g.NetPins = append(g.NetPins, at)
			}
		}
		inner := g.NetPins[from:]
		if len(inner) == 1 {
			outer[inner[0]] += whole.NetWeight[e]
			g.NetPins = g.NetPins[:from]
			continue
		}
		slices.Sort(inner)
		if len(inner) < len(whole.Pins(e)) {
			g.NetPins, open = append(g.NetPins, n), true
		}
		g.closeNet(whole.NetWeight[e])
	}
	return open
}

// Inside is [Network.Induce] with nothing for the outside. A net that leaves the vertices keeps
// its inner pins and the given share of its weight. A shaped net becomes a plain one.
func (g *Network) Inside(vertices, position []int32, offset int32, share float64) *Network {
	part, _ := g.Induce(1, vertices, position, offset)
	outside := len(vertices)
	// The hyperedges of a network are valid.
	inside, _ := Build(outside, func(yield func([]int, float64) bool) {
		for pins, weight := range part.Hyperedges() {
			if last := len(pins) - 1; pins[last] == outside {
				pins, weight = pins[:last], share*weight
			}
			if weight > 0 && !yield(pins, weight) {
				return
			}
		}
	})
	return inside
}
