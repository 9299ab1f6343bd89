package flow

// The eager search and the level search grow one forest from the excesses, whose sign is 1, and one from
// the deficits, whose sign is −1. An open arc from the first to the second is a
// bridge, and completes an augmenting path. A node whose arc to its parent fills
// up, or a root that runs out, is an orphan until it finds a parent or leaves.

// node is the place of a vertex, or of a helper such as a net's entry, in the forests.
type node struct {
	// label is the node's depth times its forest's sign, or 0 if it is in neither.
	label int32
	// parent is the index of the node's arc to its parent, or one of the values below.
	parent int32
	// above is the parent itself.
	above int32
	// stamp is the time at which an eager search last saw label to be exact.
	stamp int32
}

const (
	// root has an excess of its forest's sign.
	root int32 = -1 - iota
	// forced is a root that never runs out.
	forced
	// orphan has lost its parent, or is in no forest.
	orphan
	// firstPin − p is a parent that is reached through a term, where it is pin p.
	firstPin
)

// sign returns that of the node's forest. It must be in one.
func (v *node) sign() int32 { return v.label>>31 | 1 }

// forestIndex numbers the forests from 0.
func forestIndex(sign int32) int32 { return sign >> 1 & 1 }

// outward returns the index of the arc that carries a forest's flow between a
// parent and a child, given the parent's arc a at index. With the opposite sign
// it takes the child's arc.
func outward(sign int32, index int, a *Arc) int32 {
	if sign > 0 {
		return int32(index)
	}
	return a.Reverse
}

// plant makes each node a root or free, by its excess.
func (n *Network) plant() {
	for v := range n.nodes {
		switch at, excess := &n.nodes[v], n.balances[v].excess; {
		case at.parent == forced:
			at.stamp = 0
		case excess > 0:
			*at = node{label: 1, parent: root}
		case excess < 0:
			*at = node{label: -1, parent: root}
		default:
			*at = node{parent: orphan}
		}
	}
}

func (n *Network) abandon(v int32) {
	at := &n.nodes[v]
	at.parent = orphan
	orphans := &n.orphans[forestIndex(at.sign())]
	*orphans = append(*orphans, v)
}

// augment sends all that it can over the bridge along, between u and v.
func (n *Network) augment(u, v, along int32) {
	if amount := n.bottleneck(u, n.bottleneck(v, n.arcs[along].Residual)); amount > 0 {
		Push(n.arcs, along, amount)
		n.drawBoth(u, v, amount)
		n.sent += amount
	}
}

// drawBoth moves amount between the two ends of a bridge and their roots.
func (n *Network) drawBoth(u, v int32, amount float64) {
	u, fromU := n.draw(u, amount)
	v, fromV := n.draw(v, amount)
	n.charge(u, fromU, v)
	n.charge(v, fromV, u)
	// Either root may be the one that ran out.
	n.charge(u, 0, v)
}

// charge takes amount from the root v, at one end of a path whose other root is given.
func (n *Network) charge(v int32, amount float64, other int32) {
	at, own := &n.nodes[v], &n.balances[v]
	if n.nodes[other].parent == orphan {
		own.inherit(&n.balances[other])
	}
	sign := float64(at.sign())
	own.add(-sign * amount)
	if at.parent == root && sign*own.excess <= 0 {
		n.abandon(v)
	}
}

// bottleneck returns the most, up to limit, that can flow between v and its root.
// If an arc of a term proves to have no room, that is 0 and its child is an orphan.
func (n *Network) bottleneck(v int32, limit float64) float64 {
	sign := n.nodes[v].sign()
	for limit > 0 {
		var room float64
		at := &n.nodes[v]
		switch {
		case at.parent >= 0:
			room = n.arcs[outward(-sign, int(at.parent), &n.arcs[at.parent])].Residual
		case at.parent == root:
			return min(limit, float64(sign)*n.balances[v].excess)
		case at.parent == forced:
			return limit
		default:
			room = n.roomAbove(v)
			if room == 0 {
				n.abandon(v)
			}
		}
		if room < limit {
			limit = room
		}
		v = at.above
	}
	return 0
}

// draw moves amount along the path between v and its root. It returns the root and what arrived.
func (n *Network) draw(v int32, amount float64) (top int32, arrived float64) {
	sign := n.nodes[v].sign()
	for steps := int64(1); ; steps++ {
		at := &n.nodes[v]
		switch {
		case at.parent >= 0:
			along := outward(-sign, int(at.parent), &n.arcs[at.parent])
			Push(n.arcs, along, amount)
			if n.arcs[along].Residual == 0 {
				n.abandon(v)
			}
		case at.parent <= firstPin:
			amount = n.drawThroughTerm(v, amount)
		default:
			n.work += 2 * steps
			n.pathSteps += steps
			return v, amount
		}
		v = at.above
	}
}
