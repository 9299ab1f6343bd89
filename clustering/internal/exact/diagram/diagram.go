package diagram

import (
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/bound/frontier"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

const (
	// mostSlots and mostEntries bound the memory of a diagram, to about 800 MB.
	mostSlots, mostEntries = 19, 1 << 26
)

// An arc leads to a node of the next layer, or is one of these.
const closed, barred = -1, -2

// The two arcs of a node.
const skip, take = 0, 1

// diagram holds every connected cluster as a path. Layer i decides whether the
// cluster takes the vertex of a route's step i. A node is a part of the front that
// the cluster holds, and has an entry for each size that the cluster may have so far.
//
// A path starts at the first node of any layer, which holds nothing, and is closed
// when the cluster has left the front.
type diagram struct {
	units
	route   *frontier.Route
	layers  [][]node
	entries int
}

type node struct {
	// The entry for size s, from least to most, is at base+s.
	base, least, most int32
	arcs              [2]arc
}

type arc struct {
	next int32
	// boundary and growth are what the step adds to the cluster's boundary and size.
	boundary, growth int16
}

// bestRoute returns the route with the fewest parts of the front from a few roots, and that number.
func bestRoute(meter *work.Meter, in *model.Problem) (best *frontier.Route, fewest int64) {
	const roots = 8
	router := frontier.NewRouter(meter, in.Network, mostSlots)
	for i := 0; i < roots && router != nil; i++ {
		route := router.From(meter, int32((in.Len()-1)*i/(roots-1)), 0)
		if route == nil {
			continue
		}
		parts := int64(0)
		for _, step := range route.Steps {
			parts += 1 << bits.OnesCount32(step.Front)
		}
		if best == nil || parts < fewest {
			best, fewest = route, parts
		}
	}
	return best, fewest
}

// build returns the diagram of the clusters whose boundary is at most the given
// one, or nil if it is too large for the meter or the memory.
func build(meter *work.Meter, in *model.Problem, u units, mostBoundary int32) *diagram {
	route, parts := bestRoute(meter, in)
	if route == nil || parts*int64(150+2*u.capacity) > meter.Left() {
		return nil
	}
	d := &diagram{units: u, route: route}
	// A mask has a bit for each slot, and above those one that says the cluster has a terminal.
	terminal := uint32(1) << route.Width
	indexOf := make([]int32, 2*terminal)
	type state struct {
		mask uint32
		// boundary is the least of any path to the node.
		boundary int32
	}
	layer, states := []node{{}}, []state{{}}
	for i, step := range route.Steps {
		next := append(make([]node, 0, len(layer)), node{})
		nextStates := append(make([]state, 0, len(layer)), state{})
		for j, from := range states {
			for choice := range 2 {
				a, mask, growth := &layer[j].arcs[choice], from.mask, int32(0)
				a.next = barred
				if choice == take {
					mask, growth = mask|step.Own, u.weight[step.Vertex]
					mask += terminal * uint32(min(in.Terminals[step.Vertex], 2))
				}
				boundary := u.whole(route.Boundary(i, mask, ^mask))
				growth += u.perBoundary * boundary
				least, most := layer[j].least+growth, min(layer[j].most+growth, u.capacity)
				if mask == 0 || mask >= 2*terminal || least > most || from.boundary+boundary > mostBoundary {
					continue
				}
				*a = arc{closed, int16(boundary), int16(growth)}
				if mask&step.Front == 0 {
					continue
				}
				mask &= step.Front | terminal
				if indexOf[mask] == 0 {
					indexOf[mask] = int32(len(next))
					next = append(next, node{least: least, most: most})
					nextStates = append(nextStates, state{mask, math.MaxInt32})
				}
				a.next = indexOf[mask]
				to := &next[a.next]
				to.least, to.most = min(to.least, least), max(to.most, most)
				nextStates[a.next].boundary = min(nextStates[a.next].boundary, from.boundary+boundary)
			}
		}
		for _, s := range nextStates {
			indexOf[s.mask] = 0
		}
		d.addLayer(layer)
		if d.entries > mostEntries || !meter.Spend(80*len(layer)) {
			return nil
		}
		layer, states = next, nextStates
	}
	// Fresh memory takes longer than a pass over it.
	meter.Spend(3 * d.entries)
	return d
}

func (d *diagram) addLayer(layer []node) {
	for j := range layer {
		n := &layer[j]
		n.base = int32(d.entries) - n.least
		d.entries += int(n.most-n.least) + 1
	}
	d.layers = append(d.layers, layer)
}

// trim keeps the entries at which the sum of the two tables is at most limit.
func (d *diagram) trim(before, after []int32, limit int64) {
	var renumbered []int32
	for i, layer := range slices.Backward(d.layers) {
		kept, numbers := layer[:0], make([]int32, len(layer))
		for j, n := range layer {
			useless := func(size int32) bool { return int64(before[n.base+size])+int64(after[n.base+size]) > limit }
			for n.least <= n.most && useless(n.least) {
				n.least++
			}
			for n.least <= n.most && useless(n.most) {
				n.most--
			}
			if n.least > n.most && j > 0 {
				numbers[j] = barred
				continue
			}
			for choice, a := range n.arcs {
				if n.least > n.most {
					n.arcs[choice].next = barred
				} else if a.next >= 0 {
					n.arcs[choice].next = renumbered[a.next]
				}
			}
			if j == 0 {
				n.least, n.most = 0, 0
			}
			numbers[j], kept = int32(len(kept)), append(kept, n)
		}
		d.layers[i], renumbered = kept, numbers
	}
	layers := d.layers
	d.layers, d.entries = nil, 0
	for _, layer := range layers {
		d.addLayer(layer)
	}
}

// steps returns the work of one pass over the diagram.
func (d *diagram) steps() int {
	nodes := 0
	for _, layer := range d.layers {
		nodes += len(layer)
	}
	return 2*d.entries + 20*nodes
}
