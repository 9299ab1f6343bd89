// Package pricing finds the clusters that improve a set-covering program: valid
// sets S whose reduced cost, ½·boundary(S) − Σ prize[v], is below zero.
//
// Only connected sets matter, since the pieces of a cluster are valid and cut no
// more than it does. A [Plan] searches them all on a network of small treewidth,
// [Branch] does so on any network, and [TabuSearch] looks for some quickly.
package pricing

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/flow"
)

// Tolerance is how far below zero a reduced cost must be to count. It is
// absolute, so the instance should be scaled to have an optimum near 1.
const Tolerance = 2.5e-13

// Network is an instance as a directed graph whose cuts are its boundaries, or
// for some shaped nets a little less. Weightless nodes after the vertices stand
// for the plain nets, and then for the shaped ones.
type Network struct {
	in *model.Problem
	// limit is the largest size that fits.
	limit  float64
	degree []float64
	// firstShaped is the first node that stands for a shaped net.
	firstShaped int32
	// apart[v] lists the vertices that may not share a set with v.
	apart [][]int32

	// The arcs of node v are start[v] to start[v+1]. Each has a mate that runs back.
	start, head, mate []int32
	capacity          []float64
}

// NewNetwork returns the network of an instance in which the given pairs may not share a set.
func NewNetwork(in *model.Problem, apart [][2]int32) *Network {
	g := &Network{in: in, limit: model.Ceiling(in.Budget)}
	var links []flow.Link
	for v := range int32(in.Len()) {
		g.degree = append(g.degree, in.Degree(v))
		neighbours, weights := in.Edges(v)
		for i, u := range neighbours {
			if v < u {
				links = append(links, flow.Link{From: v, To: u, Forward: weights[i], Backward: weights[i]})
			}
		}
	}
	nodes := int32(in.Len())
	for e := range int32(in.NumNets()) {
		if in.Shape(e) == nil {
			links = flow.AppendNet(links, nodes, in.Pins(e), in.NetWeight[e])
			nodes += 2
		}
	}
	g.firstShaped = nodes
	for e := range int32(in.NumNets()) {
		if in.Shape(e) != nil {
			links, nodes = appendShaped(links, in.Network, e, nodes)
		}
	}
	g.layOut(int(nodes), links)
	g.apart = make([][]int32, nodes)
	for _, pair := range apart {
		u, v := pair[0], pair[1]
		g.apart[u], g.apart[v] = append(g.apart[u], v), append(g.apart[v], u)
	}
	return g
}

func (g *Network) layOut(nodes int, links []flow.Link) {
	tails, capacities := make([]int32, 0, 2*len(links)), make([]float64, 0, 2*len(links))
	for _, l := range links {
		tails, capacities = append(tails, l.From, l.To), append(capacities, l.Forward, l.Backward)
	}
	var order []int32
	g.start, order = flat.Group(tails, nodes)
	place := flat.Invert(order)
	for _, arc := range order {
		g.head = append(g.head, tails[arc^1])
		g.mate = append(g.mate, place[arc^1])
		g.capacity = append(g.capacity, capacities[arc])
	}
}

func (g *Network) nodes() int { return len(g.apart) }

func (g *Network) isVertex(v int32) bool { return int(v) < len(g.in.Weight) }

func (g *Network) isTerminal(v int32) bool { return g.isVertex(v) && g.in.Terminals[v] > 0 }

// at returns a vertex's value, and 0 for a net's node.
func at(values []float64, v int32) float64 {
	if int(v) < len(values) {
		return values[v]
	}
	return 0
}

// vertices returns the vertices among some nodes, sorted, in a new slice.
func (g *Network) vertices(nodes []int32) []int32 {
	set := slices.DeleteFunc(slices.Clone(nodes), func(v int32) bool { return !g.isVertex(v) })
	slices.Sort(set)
	return set
}
