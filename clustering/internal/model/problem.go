// Package model holds the one validated problem that every stage works on, and
// the one statement of what a cluster may carry.
package model

import (
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Sealed is the terminal count of a vertex that stays alone, and has no budget.
const Sealed = 1 << 30

// Problem is a bounded-size clustering problem that has been validated.
// A cluster's size is its weight plus Scale times its boundary.
type Problem struct {
	// Boundary is the user's function. It is nil in a problem derived from another.
	Boundary submodular.Function
	// Network is the structure of the boundary, or nil if only its values are known.
	*flat.Network
	// Truth is set where Network is only a guide to the boundary. A problem that is
	// induced from such a one has the guide alone.
	Truth  Truth
	Weight []float64
	// Terminals counts the terminals in each element: 0 or 1 in a feasible problem.
	Terminals []int32
	// Scale is 0 where the budget caps the weight alone.
	Scale  float64
	Budget float64
	// Hosting holds the given hosts and their rules. It is nil in a clustering.
	Hosting *Hosting
	// Measures holds the user's limits and goal. Only the problem that a search is given has them.
	Measures *Measures
}

// Len returns the number of elements.
func (p *Problem) Len() int { return len(p.Weight) }

// TerminalList returns the elements that hold a terminal, in increasing order.
func (p *Problem) TerminalList() (list []int) {
	for v, count := range p.Terminals {
		if count > 0 {
			list = append(list, v)
		}
	}
	return list
}

// Contract returns the problem whose vertex c is all vertices with label c.
func (p *Problem) Contract(labels []int32, k int) *Problem { return p.ContractOn(1, labels, k) }

// ContractOn is Contract on several threads, which do not change the result.
func (p *Problem) ContractOn(threads int, labels []int32, k int) *Problem {
	coarse := &Problem{Network: p.Network.ContractOn(threads, labels, k), Scale: p.Scale, Budget: p.Budget}
	coarse.Weight, coarse.Terminals = p.Totals(labels, k)
	coarse.Hosting = p.Hosting.Contract(labels, k)
	coarse.Measures = p.Measures.Contract(labels, k)
	if p.Truth != nil {
		coarse.Truth = p.Truth.Contract(labels, k)
	}
	return coarse
}

// Induce returns the problem on the given vertices, in their order, in which
// every cluster has the size that it has here. position[v] − offset is v's index
// in vertices if it is one of them, and out of their range if not.
//
// An edge that leaves the vertices becomes weight of its inner end. If a net
// with several inner pins leaves them, a last, [Sealed] vertex stands for the outside.
func (p *Problem) Induce(vertices, position []int32, offset int32) *Problem {
	return p.InduceOn(1, vertices, position, offset)
}

// InduceOn is Induce on several threads, which do not change the result.
func (p *Problem) InduceOn(threads int, vertices, position []int32, offset int32) *Problem {
	network, weight := p.Network.Induce(threads, vertices, position, offset)
	hosting := p.Hosting.Induce(vertices, weight)
	terminals := make([]int32, network.Len())
	for i, v := range vertices {
		weight[i] = p.Size(p.Weight[v], weight[i])
		terminals[i] = p.Terminals[v]
	}
	if network.Len() > len(vertices) {
		terminals[len(vertices)] = Sealed
	}
	return &Problem{
		Network: network, Weight: weight, Terminals: terminals, Scale: p.Scale, Budget: p.Budget,
		Hosting: hosting, Measures: p.Measures.Induce(vertices),
	}
}

// Totals returns the weight and the number of terminals of each cluster.
func (p *Problem) Totals(labels []int32, k int) (weight []float64, terminals []int32) {
	weight, terminals = make([]float64, k), make([]int32, k)
	for v, c := range labels {
		weight[c] += p.Weight[v]
		terminals[c] += p.Terminals[v]
	}
	return weight, terminals
}

// Measure returns, from scratch, the cut of labels in 0..k-1 on the network, and
// whether every cluster is valid.
func (p *Problem) Measure(labels []int32, k int) (cut float64, feasible bool) {
	weight, terminals := p.Totals(labels, k)
	feasible = true
	for c, boundary := range p.Boundaries(labels, k) {
		cut += boundary
		valid := p.Holds(Load{weight[c], boundary, terminals[c]})
		feasible = feasible && (valid || terminals[c] == Sealed)
	}
	return cut / 2, feasible
}
