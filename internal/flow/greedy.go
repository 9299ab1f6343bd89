package flow

// shift sends up to limit of v's excess, whose sign is given, over v's arc at index.
func (n *Network) shift(v, sign int32, index int, limit float64) {
	a := &n.arcs[index]
	along := outward(sign, index, a)
	if room := n.arcs[along].Residual; room < limit {
		limit = room
	}
	if own := float64(sign) * n.balances[v].excess; own < limit {
		limit = own
	}
	if limit > 0 {
		Push(n.arcs, along, limit)
		n.balances[v].add(float64(-sign) * limit)
		n.balances[a.Head].inherit(&n.balances[v])
		n.balances[a.Head].add(float64(sign) * limit)
	}
}

// cancelLocally cancels each node's excess or deficit against its neighbours', and hands
// the rest on to later nodes. On a grid that leaves a tenth of the roots.
func (n *Network) cancelLocally() {
	for v := range int32(len(n.nodes)) {
		own := &n.balances[v]
		if own.excess == 0 || n.nodes[v].parent == forced {
			continue
		}
		sign, first, end := int32(1), n.start[v], n.start[v+1]
		if own.excess < 0 {
			sign = -1
		}
		for index := first; index < end && own.excess != 0; index++ {
			if wanted := float64(-sign) * n.balances[n.arcs[index].Head].excess; wanted > 0 {
				n.shift(v, sign, index, wanted)
			}
		}
		for index := first; index < end && own.excess != 0; index++ {
			if u := n.arcs[index].Head; u > v && n.nodes[u].label != sign {
				n.shift(v, sign, index, float64(sign)*own.excess)
			}
		}
	}
	n.work += int64(len(n.arcs))
}
