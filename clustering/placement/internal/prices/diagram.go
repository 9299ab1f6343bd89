package prices

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

const (
	// mostOpen is how many links may be open at once: each takes two bits of a state.
	mostOpen = 32
	// mostNodes bounds the size of a diagram.
	mostNodes = 1 << 17
)

// diagram has a path from its first node to its last for each set of vertices, and
// the arcs of that path add up to the set's boundary. It takes the vertices in
// order, and a node stands for what those so far have made of the links that are
// still open: all inside, all outside, or cut.
type diagram struct {
	order []int32
	// The nodes before order[i] is decided are first[i] to first[i+1].
	first []int32
	// arcs[node] leaves the vertex out, or takes it.
	arcs [][2]arc
}

type arc struct {
	to       int32
	boundary float64
}

// links is a hypergraph by lists.
type links struct {
	pins   [][]int32
	weight []float64
	// at lists the links of each vertex.
	at [][]int32
}

// linksFrom keeps the links of a plain network that weigh more than least. No boundary grows by that.
func linksFrom(g *flat.Network, least float64) links {
	l := links{at: make([][]int32, g.Len())}
	for pins, weight := range g.Hyperedges() {
		if weight <= least {
			continue
		}
		for _, v := range pins {
			l.at[v] = append(l.at[v], int32(len(l.pins)))
		}
		l.pins, l.weight = append(l.pins, flat.Convert[int32](pins)), append(l.weight, weight)
	}
	return l
}

// narrowOrder returns the best of a few greedy orders, or nil if each opens too many links at once.
// Each order starts where the last one ended, which tends to be an end of the network.
func (l links) narrowOrder(meter *work.Meter) (best []int32) {
	const tries = 4
	least, start := math.Inf(1), int32(0)
	for range tries {
		order := l.greedyOrder(meter, start)
		if width := l.width(order); width < least {
			best, least = order, width
		}
		for _, v := range order {
			if len(l.at[v]) > 0 {
				start = v
			}
		}
	}
	if given := flat.Identity(len(l.at)); l.width(given) < least {
		return given
	}
	return best
}

// greedyOrder always takes the vertex that leaves the fewest links open, and of those the one that has waited longest.
func (l links) greedyOrder(meter *work.Meter, start int32) (order []int32) {
	n := len(l.at)
	// opens[v] is by how many the open links would grow with v, and since[v] when v was first reached.
	opens, since, done := make([]int, n), make([]int, n), make([]bool, n)
	left := make([]int, len(l.pins))
	for e, pins := range l.pins {
		left[e] = len(pins)
		for _, v := range pins {
			opens[v]++
		}
	}
	key := func(v int32) float64 { return float64(opens[v]*(n+1) + since[v]) }
	var queue flat.Queue
	queue.Push(key(start), start)
	for fresh := int32(0); len(order) < n; {
		for ; len(queue) == 0; fresh++ {
			queue.Push(key(fresh), fresh)
		}
		_, v := queue.Pop()
		if done[v] {
			continue
		}
		done[v], order = true, append(order, v)
		for _, e := range l.at[v] {
			left[e]--
			for _, change := range []bool{left[e] == len(l.pins[e])-1, left[e] == 1} {
				if !change {
					continue
				}
				meter.Spend(40 * len(l.pins[e]))
				for _, u := range l.pins[e] {
					opens[u]--
					if since[u] == 0 {
						since[u] = len(order)
					}
					queue.Push(key(u), u)
				}
			}
		}
	}
	return order
}

// width estimates the nodes of an order's diagram. It is +Inf if too many links are open.
func (l links) width(order []int32) (nodes float64) {
	seen, open := make([]int, len(l.pins)), 0
	for _, v := range order {
		for _, e := range l.at[v] {
			seen[e]++
			if seen[e] == 1 {
				open++
			}
		}
		if open > mostOpen {
			return math.Inf(1)
		}
		for _, e := range l.at[v] {
			if seen[e] == len(l.pins[e]) {
				open--
			}
		}
		nodes += math.Exp2(float64(open))
	}
	return nodes
}

// newDiagram returns nil if the diagram would be too large.
func newDiagram(meter *work.Meter, l links) *diagram {
	d := &diagram{order: l.narrowOrder(meter), first: []int32{0}}
	if d.order == nil {
		return nil
	}
	// An open link has two bits of the state: for a pin outside, and for a pin inside.
	const both = 3
	shift, seen := make([]int, len(l.pins)), make([]int, len(l.pins))
	var free []int
	for slot := range mostOpen {
		free = append(free, 2*slot)
	}
	states := []uint64{0}
	for _, v := range d.order {
		closing := uint64(0)
		for _, e := range l.at[v] {
			seen[e]++
			if seen[e] == 1 {
				shift[e], free = free[len(free)-1], free[:len(free)-1]
			}
		}
		for _, e := range l.at[v] {
			if seen[e] == len(l.pins[e]) {
				closing |= both << shift[e]
				free = append(free, shift[e])
			}
		}
		base := int32(len(d.arcs) + len(states))
		var next []uint64
		number := map[uint64]int32{}
		for _, before := range states {
			var arcs [2]arc
			for side := range arcs {
				after := before
				for _, e := range l.at[v] {
					after |= 1 << side << shift[e]
					if after>>shift[e]&both == both && before>>shift[e]&both != both {
						arcs[side].boundary += l.weight[e]
					}
				}
				after &^= closing
				if _, known := number[after]; !known {
					number[after], next = base+int32(len(next)), append(next, after)
				}
				arcs[side].to = number[after]
			}
			d.arcs = append(d.arcs, arcs)
		}
		d.first = append(d.first, base)
		if !meter.Spend(len(states)*(60+4*len(l.at[v]))) || len(d.arcs)+len(next) > mostNodes {
			return nil
		}
		states = next
	}
	d.arcs = slices.Clip(d.arcs)
	return d
}
