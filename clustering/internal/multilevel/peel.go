package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Annealing leaves a grain in a regular network, and room in each cluster of a
// long one. This file has the starts that build order from one end instead.

// refineGently makes a solution of a start that was built on the finest level, and keeps its order.
func refineGently(w *worker, in *model.Problem, labels []int32, rival solution) solution {
	p := newPartition(w, in, labels, flat.Compact(labels))
	p.resetPrices(3)
	st := quickStyle(in)
	st.heat = 0.1
	st.corridor = 0
	p.anneal(schedule{sweeps: st.sweeps, heat: st.heat, final: true})
	return finish(p, st, rival)
}

// peel carves off one cluster after another, in a front that advances from a corner.
// It returns nil as soon as it is heading for far more than the given cut.
func peel(w *worker, in *model.Problem, cut float64) []int32 {
	g := newGrower(w, in, slices.Repeat([]int32{model.Nowhere}, in.Len()), 0.5)
	total := sum(in.Weight)
	var peeled model.Load
	var members []int32
	for label, v := range breadthFirst(in.Network, g.starts) {
		if g.labels[v] != model.Nowhere {
			continue
		}
		members = g.bestCluster(v, members[:0])
		for _, v := range members {
			peeled.Boundary += g.take(v, int32(label))
			peeled.Weight += in.Weight[v]
		}
		g.close()
		share := peeled.Weight / total
		if share > 0.1 && peeled.Boundary/2 > 1.1*share*cut || w.stopped() {
			return nil
		}
	}
	return g.labels
}

// breadthFirst lists the vertices by their distance from the first root in their component.
func breadthFirst(g *flat.Network, roots []int32) []int32 {
	order := make([]int32, 0, g.Len())
	seen, netSeen := make([]bool, g.Len()), make([]bool, g.NumNets())
	reach := func(vertices []int32) {
		for _, u := range vertices {
			if !seen[u] {
				seen[u] = true
				order = append(order, u)
			}
		}
	}
	for i, next := 0, 0; len(order) < g.Len(); i++ {
		for reach(roots[i : i+1]); next < len(order); next++ {
			v := order[next]
			reach(g.Adj[g.Start[v]:g.Start[v+1]])
			for _, e := range g.Nets(v) {
				if !netSeen[e] {
					netSeen[e] = true
					reach(g.Pins(e))
				}
			}
		}
	}
	return order
}

// bestCluster grows a region from v, and returns the beginning of it that fits and
// newly cuts the least for its weight. It leaves the grower as it was.
func (g *grower) bestCluster(v int32, members []int32) []int32 {
	// A cluster that could take its next vertex for free ends in a step, which costs its neighbours.
	const raggedness = 1.1
	var load model.Load
	best, least, newCut := 1, infinity, 0.0
	for v != model.Nowhere && model.Fits(load.Weight+g.in.Weight[v], g.in.Budget) || len(members) == 0 {
		if load.Terminals+g.in.Terminals[v] > 1 && len(members) > 0 {
			v = g.next()
			continue
		}
		newCut += g.open[v] - 2*g.tie[v]
		load.Boundary += g.take(v, 0)
		load.Weight += g.in.Weight[v]
		load.Terminals += g.in.Terminals[v]
		members = append(members, v)
		ratio := newCut / load.Weight
		v = g.next()
		if v != model.Nowhere && g.open[v] <= 2*g.tie[v] {
			ratio *= raggedness
		}
		if ratio <= least && g.in.Holds(load) {
			best, least = len(members), ratio
		}
	}
	g.forget()
	for _, v := range members {
		g.labels[v] = model.Nowhere
	}
	return members[:best]
}
