package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/ideals"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Parts have an order in which all arcs run forward exactly when they are intervals of
// some topological order. This file makes starts of that kind, and rule_order.go keeps them so.

// inOrder cuts a topological order into intervals, and anneals them on every level.
func inOrder(w *worker, in *model.Problem, st style, fallback solution) solution {
	kind := w.below(3)
	start, valid := cutInOrder(w, in, drawOrder(w, in, kind))
	if valid {
		fallback = better(fallback, start)
	}
	guide := start.labels
	free := w.chance(0.5)
	if free {
		guide = nil
	}
	found := refine(w, in, start, guide, st, fallback)
	if valid {
		return better(found, start)
	}
	return found
}

// drawOrder returns a topological order at random. It takes the vertices in some other
// order, each after those of its ancestors that are left, or the same from the far end.
func drawOrder(w *worker, in *model.Problem, kind int) []int32 {
	arcs, reversed := in.Measures.Arcs(), w.chance(0.5)
	if reversed {
		arcs = arcs.Reversed()
	}
	// A source is best placed just before its first use.
	roots := arcs.Sorted()
	source := func(v int32) bool { return int(v) >= arcs.Len() || len(arcs.In.Of(v)) == 0 }
	switch {
	case len(roots) < arcs.Len():
		roots = nil
	case kind == 0:
		roots = slices.DeleteFunc(roots, func(v int32) bool { return len(arcs.Out.Of(v)) > 0 })
		if w.chance(0.5) {
			w.shuffle(roots)
		}
	case kind == 1:
		roots = growthOrder(w, in, roots[w.below(1+w.below(len(roots))/16)])
	}
	roots = append(slices.DeleteFunc(roots, source), flat.Identity(arcs.Len())...)
	order := arcs.In.Postorder(roots, w.random())
	if reversed {
		slices.Reverse(order)
	}
	w.work += int64(40*arcs.Len() + 15*arcs.NumArcs())
	return order
}

// cutInOrder returns the best intervals of an order, which leaves out any sealed vertex. It reports whether they are a solution.
func cutInOrder(w *worker, in *model.Problem, order []int32) (solution, bool) {
	w.work += int64(20*in.Len() + 10*len(in.Adj) + 10*len(in.NetPins))
	if clustered(in) {
		labels, k := cutIntoIntervals(w, in, append(order, flat.Identity(in.Len())[len(order):]...))
		return measure(in, labels, k)
	}
	labels := hostIntervals(w, in, order)
	if labels == nil {
		labels = evenIntervals(w, in, order)
	}
	return measure(in, labels, len(in.Hosting.Hosts)+in.Len()-len(order))
}

// hostIntervals gives each host at most one interval, by dynamic programming. It passes the
// budgets by as little as it must. It returns nil if it finds none within its work.
func hostIntervals(w *worker, in *model.Problem, order []int32) []int32 {
	n, k := len(order), len(in.Hosting.Hosts)
	blocks := n
	if n > int(2100) {
		blocks = min(n, max(256, 16*k))
	}
	blockOf, chain := slices.Repeat([]int32{int32(blocks)}, in.Len()), make([]flat.Arc, blocks-1)
	for at, v := range order {
		blockOf[v] = int32(int64(at) * int64(blocks) / int64(n))
	}
	for b := range int32(blocks - 1) {
		chain[b] = flat.Arc{From: b, To: b + 1}
	}
	plain := *in
	plain.Measures, plain.Truth = nil, nil
	q := ideals.Question{
		Problem: plain.Contract(blockOf, blocks+in.Len()-n), Arcs: flat.NewDigraph(blocks, chain),
		Cost: math.Inf(1), Work: int64(2e7),
	}
	w.work += int64(20*in.Len() + 7*len(in.Adj) + 25*len(in.NetPins))
	if elastic(in) {
		q.Objective = ideals.LeastLoad
	}
	for _, q.Load = range []float64{1, 1.03, 1.1, 1.3, 2, 8, math.Inf(1)} {
		answer := q.Solve(w.ctx)
		w.work += answer.Work
		q.Work -= answer.Work
		if answer.Labels != nil {
			return flat.Project(blockOf, answer.Labels)
		}
		if !answer.Complete {
			break
		}
	}
	return nil
}

// evenIntervals gives the hosts, in a random order, their shares of the weight.
func evenIntervals(w *worker, in *model.Problem, order []int32) []int32 {
	k := len(in.Hosting.Hosts)
	hosts, labels := flat.Identity(k), slices.Repeat([]int32{int32(k)}, in.Len())
	w.shuffle(hosts)
	budget, _ := typical(in)
	load := sum(in.Weight) / (budget * float64(k))
	room := load * in.Hosting.Hosts[hosts[0]].Budget
	for _, v := range order {
		for room < in.Weight[v]/2 && len(hosts) > 1 {
			hosts = hosts[1:]
			room += load * in.Hosting.Hosts[hosts[0]].Budget
		}
		room -= in.Weight[v]
		labels[v] = hosts[0]
	}
	return completed(w, in, labels)
}

// regionsInOrder groups clusters that are next to each other in some order of all. However
// a region is then divided, its parts can take its place in that order.
func regionsInOrder(w *worker, arcs *flat.Digraph, labels []int32, k, size int) (regionOf []int32, count int) {
	regionOf = make([]int32, k)
	offset := w.below(size)
	for at, c := range leastBackward(w, arcs.Contract(labels[:arcs.Len()], k)) {
		regionOf[c] = int32((at + offset) / size)
	}
	return regionOf, (k-1+offset)/size + 1
}
