// Package reduce makes the decisions that some optimal clustering agrees with,
// for the search and for the proofs. docs/bounds.md says why each one is safe.
package reduce

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Kernel is what is left of a problem once the safe decisions are made. Some
// optimal clustering of the whole is one of the kernel.
type Kernel struct {
	Problem *model.Problem
	// Start is feasible, and no worse than the clustering that was given.
	Start []int32
	// Piece c of the connected ones is the vertices from Pieces[c] up to Pieces[c+1].
	Pieces []int32
	// place gives each original vertex its kernel vertex, or if its component is
	// settled as one cluster, a number for that component from Problem.Len() up.
	place []int32
}

// Quickly returns a kernel, given a feasible start. It makes only the merges
// that pay for their pass over the network.
func Quickly(in *model.Problem, start []int32, threads int) Kernel {
	k := Kernel{Problem: in, Start: start}
	if in.Measures != nil {
		// No decision is safe from a user's limit or goal.
		k.Start, k.place = slices.Clone(start), flat.Identity(in.Len())
		flat.Compact(k.Start)
		return k
	}
	if groups, coarseStart := uncuttable(in, start, math.Inf(1)); groups != nil {
		k.contract(threads, groups, coarseStart)
	}
	for {
		groups, coarseStart := dominated(k.Problem, k.Start)
		if len(coarseStart)*50 >= k.Problem.Len()*49 {
			return k.settled(threads)
		}
		k.contract(threads, groups, coarseStart)
	}
}

// Fully is [Quickly], but merges for as long as it can and the meter allows.
func Fully(meter *work.Meter, in *model.Problem, start []int32, threads int) Kernel {
	k := Kernel{Problem: in, Start: start}
	for meter.Spend(20 * (k.Problem.Len() + len(k.Problem.Adj) + len(k.Problem.NetPins))) {
		cut, _ := k.Problem.Measure(k.Start, int(slices.Max(k.Start))+1)
		groups, coarseStart := uncuttable(k.Problem, k.Start, cut)
		if len(coarseStart) == k.Problem.Len() {
			groups, coarseStart = dominated(k.Problem, k.Start)
		}
		if len(coarseStart) == k.Problem.Len() {
			break
		}
		k.contract(threads, groups, coarseStart)
	}
	return k.settled(threads)
}

func (k *Kernel) contract(threads int, groups, coarseStart []int32) {
	k.Problem = k.Problem.ContractOn(threads, groups, len(coarseStart))
	k.Start, k.place = coarseStart, compose(k.place, groups)
}

// settled returns the kernel without the components that can be one cluster.
func (k *Kernel) settled(threads int) Kernel {
	order, position, pieces := unsettled(k.Problem)
	start := flat.Project(order, k.Start)
	flat.Compact(start)
	part := k.Problem.InduceOn(threads, order, position, 0)
	// Most large graphs have unit weights and no terminals, which need not be held twice.
	if slices.Equal(part.Weight, k.Problem.Weight) && slices.Equal(part.Terminals, k.Problem.Terminals) {
		part.Weight, part.Terminals = k.Problem.Weight, k.Problem.Terminals
	}
	return Kernel{part, start, pieces, compose(k.place, position)}
}

func compose(first, second []int32) []int32 {
	if first == nil {
		return second
	}
	return flat.Project(first, second)
}

// Expand turns a clustering of the kernel into one of the whole. Its labels are
// below the number of the kernel's vertices.
func (k *Kernel) Expand(labels []int32) []int32 {
	whole := slices.Clone(k.place)
	for v, at := range whole {
		if int(at) < len(labels) {
			whole[v] = labels[at]
		}
	}
	flat.Compact(whole)
	return whole
}

// uncuttable groups the ends of edges and nets that alone would break the
// budget, or cost as much as the start's cut. Left in, their weights would swamp
// the search's running sums.
func uncuttable(in *model.Problem, start []int32, cut float64) (groups, coarseStart []int32) {
	heavy := func(weight float64) bool { return weight >= cut || !model.Fits(in.Scale*weight, in.Budget) }
	if !slices.ContainsFunc(in.AdjWeight, heavy) && !slices.ContainsFunc(in.NetWeight, heavy) {
		return nil, start
	}
	sets := flat.NewUnionFind(in.Len())
	for pins, weight := range in.Hyperedges() {
		if heavy(weight) && !slices.ContainsFunc(pins, func(v int) bool { return start[v] != start[pins[0]] }) {
			for _, v := range pins[1:] {
				sets.Union(int32(pins[0]), int32(v))
			}
		}
	}
	groups, count := sets.Labels()
	return groups, flat.Lift(start, groups, count)
}

// dominated joins a vertex to a neighbour that saves more boundary than the
// vertex weighs. In any clustering, moving it there raises no size and no cut.
func dominated(in *model.Problem, start []int32) (groups, coarseStart []int32) {
	sets, follows := flat.NewUnionFind(in.Len()), make([]bool, in.Len())
	for v := range int32(in.Len()) {
		neighbours, weights := in.Edges(v)
		if len(neighbours) == 0 || in.Terminals[v] > 0 {
			continue
		}
		heaviest := 0
		for i, weight := range weights {
			if weight > weights[heaviest] {
				heaviest = i
			}
		}
		if lead := 2*weights[heaviest] - in.Degree(v); lead >= 0 && in.Scale*lead >= in.Weight[v] {
			follows[v] = sets.Union(v, neighbours[heaviest])
		}
	}
	if !slices.Contains(follows, true) {
		return nil, start
	}
	groups, count := sets.Labels()
	coarseStart = make([]int32, count)
	for v, c := range groups {
		if !follows[v] {
			coarseStart[c] = start[v]
		}
	}
	return groups, coarseStart
}

// unsettled lists, breadth first for locality, the vertices of the components
// that cannot be one cluster. position and pieces are a kernel's place and Pieces.
func unsettled(in *model.Problem) (order, position, pieces []int32) {
	n := int32(in.Len())
	order, position = make([]int32, 0, n), slices.Repeat([]int32{-1}, int(n))
	netSeen := make([]bool, in.NumNets())
	reach := func(vertices []int32) {
		for _, u := range vertices {
			if position[u] < 0 {
				position[u], order = int32(len(order)), append(order, u)
			}
		}
	}
	settled := n
	pieces = []int32{0}
	for root := range n {
		if position[root] >= 0 {
			continue
		}
		first, weight, terminals := len(order), 0.0, int32(0)
		reach([]int32{root})
		for i := first; i < len(order); i++ {
			v := order[i]
			if model.Fits(weight, in.Budget) {
				weight, terminals = weight+in.Weight[v], terminals+in.Terminals[v]
			}
			reach(in.Adj[in.Start[v]:in.Start[v+1]])
			for _, e := range in.Nets(v) {
				if !netSeen[e] {
					netSeen[e] = true
					reach(in.Pins(e))
				}
			}
		}
		if len(order) == first+1 || terminals <= 1 && weight <= model.Aim(in.Budget) {
			settled--
			for _, v := range order[first:] {
				position[v] = settled
			}
			order = order[:first]
			continue
		}
		pieces = append(pieces, int32(len(order)))
	}
	return order, position, pieces
}
