package flat

import "slices"

// Contract returns the network whose vertex c is all vertices with label c, for
// labels in 0..k-1. Every union of labels keeps its cut. Nets left with two pins
// become edges, as do shaped nets left with three, and equal plain nets add up.
func (g *Network) Contract(labels []int32, k int) *Network { return g.ContractOn(1, labels, k) }

// ContractOn is Contract on several threads, which do not change the result.
func (g *Network) ContractOn(threads int, labels []int32, k int) *Network {
	c := contraction{fine: g, labels: labels, coarse: &Network{Start: make([]int32, k+1), NetStart: []int32{0}}}
	if c.pairEnds, c.pairWeights = c.coarse.contractNets(g, labels, k); len(c.pairEnds) > 0 {
		c.pairStart, c.pairSlots = Group(c.pairEnds, k)
	}
	c.start, c.members = Group(labels, k)
	c.coarse.fillEdges(threads, c.room, c.fill)
	c.coarse.indexNets()
	return c.coarse
}

// contraction gathers the edges of each coarse vertex.
type contraction struct {
	fine, coarse           *Network
	labels, start, members []int32
	// The nets left with two pins: their ends, grouped by coarse vertex, and weights.
	pairEnds, pairStart, pairSlots []int32
	pairWeights                    []float64
}

func (c *contraction) room(from, to int32) (crossing int) {
	g, labels := c.fine, c.labels
	for _, v := range c.members[c.start[from]:c.start[to]] {
		own := labels[v]
		for _, u := range g.Adj[g.Start[v]:g.Start[v+1]] {
			crossing += Bit(labels[u] != own)
		}
	}
	if c.pairStart != nil {
		crossing += int(c.pairStart[to] - c.pairStart[from])
	}
	return int(min(int64(crossing), int64(to-from)*int64(c.coarse.Len()-1)))
}

func (c *contraction) fill(from, to, kept int32) int32 {
	adj, weight, labels := c.coarse.Adj, c.coarse.AdjWeight, c.labels
	// slot[d] is one past where the current vertex's edge to d stands.
	slot, first := make([]int32, c.coarse.Len()), kept
	link := func(d int32, w float64) {
		if at := slot[d]; at > first {
			weight[at-1] += w
			return
		}
		adj[kept], weight[kept] = d, w
		kept++
		slot[d] = kept
	}
	for own := from; own < to; own++ {
		first = kept
		for _, v := range c.members[c.start[own]:c.start[own+1]] {
			neighbours, weights := c.fine.Edges(v)
			for i, u := range neighbours {
				if d := labels[u]; d != own {
					link(d, weights[i])
				}
			}
		}
		if c.pairStart != nil {
			for _, end := range c.pairSlots[c.pairStart[own]:c.pairStart[own+1]] {
				link(c.pairEnds[end^1], c.pairWeights[end/2])
			}
		}
		c.coarse.Start[own+1] = kept
	}
	return kept
}

// contractNets gives g the nets of fine that keep three pins or more, and
// returns those left with two as consecutive ends.
func (g *Network) contractNets(fine *Network, labels []int32, k int) (pairEnds []int32, pairWeights []float64) {
	if fine.NumNets() == 0 {
		return nil, nil
	}
	g.NetPins = make([]int32, 0, len(fine.NetPins))
	seenIn := slices.Repeat([]int32{-1}, k)
	// An open-addressed table of net numbers, plus one, finds equal nets.
	table := make([]int32, 2*fine.NumNets()+1)
	link := func(u, v int32, weight float64) {
		pairEnds, pairWeights = append(pairEnds, u, v), append(pairWeights, weight)
	}
	var regrouped regrouping
	if fine.Shaped() {
		regrouped.stepOf = make([]int32, k)
	}
	for e := range int32(fine.NumNets()) {
		if values := fine.Shape(e); values != nil {
			for i, v := range fine.Pins(e) {
				regrouped.add(labels[v], fine.Steps(e)[i])
			}
			if len(regrouped.names) <= 3 {
				AsEdges(regrouped.names, func(i int) float64 { return values[regrouped.stepOf[regrouped.names[i]]] }, link)
			} else {
				regrouped.addTo(g, fine, e)
			}
			regrouped.clear()
			continue
		}
		from, hash := len(g.NetPins), uint64(0)
		for _, v := range fine.Pins(e) {
			if c := labels[v]; seenIn[c] != e {
				seenIn[c] = e
				g.NetPins = append(g.NetPins, c)
				mixed := uint64(c+1) * 0x9e3779b97f4a7c15
				hash += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
			}
		}
		pins := g.NetPins[from:]
		if len(pins) <= 2 {
			if len(pins) == 2 {
				link(pins[0], pins[1], fine.NetWeight[e])
			}
			g.NetPins = g.NetPins[:from]
			continue
		}
		slices.Sort(pins)
		at := int((hash >> 32) * uint64(len(table)) >> 32)
		for table[at] != 0 && !slices.Equal(g.Pins(table[at]-1), pins) {
			at = (at + 1) % len(table)
		}
		if twin := table[at]; twin != 0 {
			g.NetWeight[twin-1] += fine.NetWeight[e]
			g.NetPins = g.NetPins[:from]
			continue
		}
		g.closeNet(fine.NetWeight[e])
		table[at] = int32(g.NumNets())
	}
	return pairEnds, pairWeights
}
