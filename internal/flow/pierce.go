package flow

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// Bisection asks for a low cut between two sides that each have limited room.
// Vertex 0 is on side 0, and vertex 1 on side 1.
type Bisection struct {
	Network *flat.Network
	Weight  []float64
	// A side fits if its weight plus Scale times the cut is within Room.
	Room, Scale [2]float64
	// Leaning is lowest for the vertices that side 0 should take first, and highest for side 1.
	Leaning []float64
	// Bound is the cut to beat.
	Bound float64
}

// Solve returns the side of each vertex in a cut that fits and is below the
// bound, or nil if it finds none. Before each pass it calls spend with the arcs
// that it has scanned since the last, and gives up if that returns false.
//
// While neither of the two extreme minimum cuts fits, the side that lacks more
// weight takes all that it can reach and one vertex more, and the flow is
// augmented. The cuts so rise as they near balance: this is Hamann and Strasser's
// FlowCutter. It takes at worst one pass for each unit of flow.
func (b *Bisection) Solve(spend func(arcs int) bool) []int32 {
	c := cutter{Bisection: b, spend: spend}
	c.start, c.arcs = LayOut(b.Network, 1)
	c.nodes = make([]cutNode, len(c.start)-1)
	for _, weight := range b.Weight {
		c.total += weight
	}
	c.fix(0, 0)
	c.fix(1, 1)
	for side, blocked := int32(0), false; ; {
		if !blocked {
			if !c.saturate(side) {
				return nil
			}
			c.forget(1 - side)
			c.extend(1-side, c.sides[1-side].fresh)
		}
		c.extend(side, c.sides[side].fresh)
		for s := range int32(2) {
			if c.lack(s) <= 0 && c.sides[s].weight+c.Scale[s]*c.flow <= c.Room[s] {
				return c.labels(s)
			}
		}
		side = 0
		if c.lack(1) > c.lack(0) {
			side = 1
		}
		var pierced bool
		pierced, blocked = c.pierce(side)
		if !pierced {
			return nil
		}
	}
}

// cutter is the state of [Bisection.Solve]. Side 1 works against the arcs.
type cutter struct {
	*Bisection
	spend       func(arcs int) bool
	start       []int
	arcs        []Arc
	nodes       []cutNode
	sides       [2]cutSide
	total, flow float64
	queue       []int32
	scanned     int
}

type cutNode struct {
	// level and current serve one phase of Dinic's method.
	level, current int32
	// reached says which side can reach the node, and fixed that it stays there.
	reached [2]bool
	fixed   bool
}

type cutSide struct {
	// weight is that of the reached vertices, and fixedWeight that of the fixed ones.
	weight, fixedWeight float64
	// loose lists the nodes that are reached and not fixed.
	loose []int32
	// fresh lists the latest nodes to be fixed. No other fixed node has a way out.
	fresh []int32
	// border holds the vertices next to the fixed nodes, and costly those of them that the other side reached.
	border, costly flat.Queue
}

// lack is the weight that a side must still gain for the other to fit.
func (c *cutter) lack(side int32) float64 {
	return c.total - c.sides[side].weight + c.Scale[1-side]*c.flow - c.Room[1-side]
}

func (c *cutter) weightOf(v int32) float64 {
	if int(v) < len(c.Weight) {
		return c.Weight[v]
	}
	return 0
}

// outward returns the arc that carries a side's flow, given the arc at index from one of its nodes.
func (c *cutter) outward(side int32, index int) int32 {
	if side == 0 {
		return int32(index)
	}
	return c.arcs[index].Reverse
}

// fix gives a side a vertex that it did not reach.
func (c *cutter) fix(side, v int32) {
	own := &c.sides[side]
	c.nodes[v].reached = [2]bool{side == 0, side == 1}
	c.nodes[v].fixed = true
	own.weight += c.Weight[v]
	own.fixedWeight += c.Weight[v]
	own.fresh = append(own.fresh, v)
	c.queueBorder(side, v)
}

// queueBorder queues the vertices next to a fixed node.
func (c *cutter) queueBorder(side, v int32) {
	for _, a := range c.arcs[c.start[v]:c.start[v+1]] {
		if int(a.Head) < len(c.Weight) && !c.nodes[a.Head].reached[side] && !c.nodes[a.Head].fixed {
			c.sides[side].border.Push(c.Leaning[a.Head]*float64(1-2*side), a.Head)
			c.scanned += 8
		}
	}
	c.scanned += c.start[v+1] - c.start[v]
}

// forget drops what a side reached beyond its fixed nodes.
func (c *cutter) forget(side int32) {
	own, other := &c.sides[side], &c.sides[1-side]
	for _, v := range own.loose {
		c.nodes[v].reached[side] = false
	}
	own.loose = own.loose[:0]
	own.weight = own.fixedWeight
	for _, entry := range other.costly {
		other.border.Push(entry.Key, entry.Vertex)
	}
	c.scanned += 4 * len(other.costly)
	other.costly = other.costly[:0]
}

// extend adds to a side what it can reach from the given nodes.
func (c *cutter) extend(side int32, from []int32) {
	own := &c.sides[side]
	c.queue = append(c.queue[:0], from...)
	for i := 0; i < len(c.queue); i++ {
		v := c.queue[i]
		for index := c.start[v]; index < c.start[v+1]; index++ {
			if u := c.arcs[index].Head; !c.nodes[u].reached[side] && c.arcs[c.outward(side, index)].Residual > 0 {
				c.nodes[u].reached[side] = true
				own.weight += c.weightOf(u)
				c.queue = append(c.queue, u)
			}
		}
		c.scanned += c.start[v+1] - c.start[v]
	}
	own.loose = append(own.loose, c.queue[len(from):]...)
}

// pierce fixes all that a side reaches, and then more. It prefers one vertex that
// the other side does not reach, as the flow then stays blocked.
func (c *cutter) pierce(side int32) (pierced, blocked bool) {
	own := &c.sides[side]
	for _, v := range own.loose {
		c.nodes[v].fixed = true
		c.queueBorder(side, v)
	}
	own.loose, own.fresh = own.loose[:0], own.fresh[:0]
	own.fixedWeight = own.weight
	for len(own.border) > 0 {
		switch key, v := own.border.Pop(); {
		case c.nodes[v].fixed:
		case c.nodes[v].reached[1-side]:
			own.costly.Push(key, v)
		default:
			c.fix(side, v)
			return true, true
		}
	}
	// Far from balance, several vertices at once spare passes.
	const stride = 0.1
	for goal := own.weight + stride*c.lack(side); len(own.costly) > 0 && (!pierced || own.weight < goal); {
		if _, v := own.costly.Pop(); !c.nodes[v].fixed {
			c.fix(side, v)
			pierced = true
		}
	}
	return pierced, false
}

// saturate sends all the flow that it can from a side's fresh nodes, and reports
// whether the search should go on.
func (c *cutter) saturate(side int32) bool {
	for c.flow < c.Bound {
		found := c.layer(side)
		for _, v := range c.sides[side].fresh {
			for sent := 1.0; found && sent > 0 && c.flow < c.Bound; {
				sent = c.send(side, v, c.Bound)
				c.flow += sent
			}
		}
		for _, v := range c.queue {
			c.nodes[v].level, c.nodes[v].current = 0, 0
		}
		if scanned := c.scanned; !c.spend(scanned) {
			return false
		}
		c.scanned = 0
		if !found {
			return true
		}
	}
	return false
}

// layer numbers nodes by their distance from a side's fresh ones, and reports whether it met the other side.
func (c *cutter) layer(side int32) (found bool) {
	c.queue = append(c.queue[:0], c.sides[side].fresh...)
	for _, v := range c.queue {
		c.nodes[v].level = 1
	}
	for i := 0; i < len(c.queue); i++ {
		v := c.queue[i]
		for index := c.start[v]; index < c.start[v+1]; index++ {
			to := &c.nodes[c.arcs[index].Head]
			switch {
			case to.level > 0 || c.arcs[c.outward(side, index)].Residual == 0:
			case to.fixed:
				found = found || !to.reached[side]
			default:
				to.level = c.nodes[v].level + 1
				c.queue = append(c.queue, c.arcs[index].Head)
			}
		}
		c.scanned += c.start[v+1] - c.start[v]
	}
	return found
}

// send pushes up to most along one path from v through the layers, and returns how much.
func (c *cutter) send(side, v int32, most float64) float64 {
	from := &c.nodes[v]
	for ; c.start[v]+int(from.current) < c.start[v+1]; from.current++ {
		index := c.start[v] + int(from.current)
		u, along := c.arcs[index].Head, c.outward(side, index)
		sent := min(most, c.arcs[along].Residual)
		c.scanned++
		switch to := &c.nodes[u]; {
		case sent == 0 || to.fixed && to.reached[side]:
			continue
		case to.fixed:
		case to.level == from.level+1:
			sent = c.send(side, u, sent)
		default:
			continue
		}
		if sent > 0 {
			Push(c.arcs, along, sent)
			return sent
		}
	}
	return 0
}

// labels returns the cut around what a side reaches.
func (c *cutter) labels(side int32) []int32 {
	c.spend(c.scanned)
	labels := slices.Repeat([]int32{1 - side}, len(c.Weight))
	for v := range labels {
		if c.nodes[v].reached[side] {
			labels[v] = side
		}
	}
	return labels
}
