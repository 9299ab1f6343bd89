package multilevel

import (
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/ideals"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// This file cuts a topological order into the parts of a start.

// bestIntervals returns the best intervals of some orders, and reports whether they are a solution.
func bestIntervals(w *worker, in *model.Problem, orders iter.Seq[[]int32]) (best solution, valid bool) {
	// Among many vertices, equal shares tell the orders apart well enough.
	var chosen []int32
	for order := range orders {
		first := best.labels == nil && chosen == nil
		if in.Len() <= mostCutFreely {
			s, fits := cutInOrder(w, in, order)
			if first || fits && !valid || fits == valid && s.compare(best.rank) < 0 {
				best, valid = s, fits
			}
		} else if cut := evenCut(w, in, order); first || cut < best.cut {
			chosen, best.cut = order, cut
		}
		if w.stopped() {
			break
		}
	}
	if chosen != nil {
		return cutInOrder(w, in, chosen)
	}
	return best, valid
}

// evenCut returns the cut between intervals of equal weight, about one to a budget.
func evenCut(w *worker, in *model.Problem, order []int32) float64 {
	budget, _ := typical(in)
	parts := int(min(max(math.Ceil(sum(in.Weight)/budget), 2), float64(len(order))))
	if hosted(in) {
		parts = min(parts, len(in.Hosting.Hosts))
	}
	w.work += int64(8*in.Len() + 2*len(in.Adj) + 4*len(in.NetPins))
	return sum(in.Network.Boundaries(equalShares(in, order, parts), parts+1)) / 2
}

// equalShares labels so many intervals of equal weight. A sealed vertex gets the next label.
func equalShares(in *model.Problem, order []int32, parts int) []int32 {
	labels := slices.Repeat([]int32{int32(parts)}, in.Len())
	total, before := sum(in.Weight), 0.0
	for at, v := range order {
		share := float64(at) / float64(len(order))
		if total > 0 {
			share = (before + in.Weight[v]/2) / total
		}
		labels[v] = int32(min(int(share*float64(parts)), parts-1))
		before += in.Weight[v]
	}
	return labels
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
	blocks, blockOf := n, flat.Invert(append(order, flat.Identity(in.Len())[n:]...))
	if fewer := k * max(blocksPerHost, fewestBlocks/k); n > mostCutFreely && fewer < n {
		blocks, blockOf = fewer, equalShares(in, order, fewer)
	}
	chain := make([]flat.Arc, blocks-1)
	for b := range int32(blocks - 1) {
		chain[b] = flat.Arc{From: b, To: b + 1}
	}
	plain := *in
	plain.Measures, plain.Truth = nil, nil
	q := ideals.Question{
		Problem: plain.Contract(blockOf, blocks+in.Len()-n), Arcs: flat.NewDigraph(blocks, chain),
		Cost: math.Inf(1), Work: intervalWork,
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
