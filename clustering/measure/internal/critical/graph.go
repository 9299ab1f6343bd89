// Package critical works on the longest path of a directed acyclic graph, where an arc
// counts its delay only if its ends are in different parts. It builds partitions with a
// short one (greedy.go), prices moves (cursor.go) and proves a least length (bound.go).
package critical

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// Graph is a directed acyclic graph whose weights are delays.
type Graph struct {
	*flat.Digraph
	// Order is topological.
	Order []int32
}

// reversed returns the graph with every arc turned round, which has the same paths.
func (g Graph) reversed() Graph {
	order := slices.Clone(g.Order)
	slices.Reverse(order)
	return Graph{g.Reversed(), order}
}

// Longest returns the length of the longest path. It sets arrival to that of the longest into each vertex.
func (g Graph) Longest(labels []int, arrival []float64) (longest float64) {
	for _, v := range g.Order {
		latest := 0.0
		tails, delays := g.In.Arcs(v)
		for i, u := range tails {
			at := arrival[u]
			if labels[u] != labels[v] {
				at += delays[i]
			}
			if at > latest {
				latest = at
			}
		}
		arrival[v] = latest
		if latest > longest {
			longest = latest
		}
	}
	return longest
}

// Contract returns a graph on count groups of vertices, whose paths are much like these.
// Groups may feed each other, so every arc is turned to run with their mean places in the order.
func (g Graph) Contract(groups []int, count int) Graph {
	place, members := make([]float64, count), make([]float64, count)
	for at, v := range g.Order {
		c := groups[v]
		members[c]++
		place[c] += (float64(at) - place[c]) / members[c]
	}
	order := flat.Identity(count)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(place[a], place[b]) })
	rank := flat.Invert(order)
	start, sorted := flat.Group(flat.Convert[int32](groups), count)
	var arcs []flat.Arc
	latest := slices.Repeat([]int{-1}, count)
	for c := range int32(count) {
		first := len(arcs)
		link := func(others []int32, delays []float64) {
			for i, other := range others {
				switch to := int32(groups[other]); {
				case rank[to] <= rank[c]:
				case latest[to] >= first:
					arcs[latest[to]].Weight = max(arcs[latest[to]].Weight, delays[i])
				default:
					latest[to] = len(arcs)
					arcs = append(arcs, flat.Arc{From: c, To: to, Weight: delays[i]})
				}
			}
		}
		for _, v := range sorted[start[c]:start[c+1]] {
			link(g.Out.Arcs(v))
			link(g.In.Arcs(v))
		}
	}
	return Graph{flat.NewDigraph(count, arcs), order}
}
