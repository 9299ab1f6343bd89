package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Parts have an order in which all arcs run forward exactly when they are intervals of some topological
// order. This file has the cycles and regions that rest on that. rule_order.go prices the arcs in between.

// inOrder cuts the best of some topological orders into intervals, and anneals them on every level.
func inOrder(w *worker, in *model.Problem, st style, fallback solution) solution {
	start, valid := bestIntervals(w, in, drawOrders(w, in, st))
	if valid {
		fallback = better(fallback, start)
	}
	found := refine(w, in, start, start.labels, st, fallback)
	if valid {
		return better(found, start)
	}
	return found
}

// quickInOrder is one of a search's first cycles. They are strict, so as to end with an answer.
func quickInOrder(w *worker, in *model.Problem, st style, index int, given solution) solution {
	w.strictness, st.lateness = quickStrictness, 0.5
	if index%2 == 0 && orderedStarts.runsOn(in) {
		// A brief cycle gets fewer.
		st.orders, st.unordered = min(st.sweeps, 2*int(orderKinds)), true
	}
	return fresh(w, in, st, given)
}

// affordableTries returns how many cycles a task can give each step of a recursive bisection.
// Under an order they are dear, and the clusters may be many.
func affordableTries(w *worker, in *model.Problem) int {
	if !ordered(in) {
		return bisectionTries
	}
	budget, _ := typical(in)
	edges := edgeCount(in.Network) * math.Ceil(math.Log2(max(sum(in.Weight)/budget, 2)))
	return flat.Bit(float64(w.room) > firstBisectionWork*edges) + flat.Bit(float64(w.room) > bothBisectionsWork*edges)
}

// orderedBisectionStyle is that of one try at a bisection. The second starts from intervals.
func orderedBisectionStyle(w *worker, try int) style {
	st := bisectionStyle
	st.lateness, w.strictness = w.uniform(), strictnesses.draw(w)
	if try > 0 {
		st.orders, st.unordered = bisectionOrders, true
	}
	return st
}

// recut moves all borders of a solution at once, along an order near it, and anneals them
// with no arc let backward. It mends a solution that is out of order or over a budget, where moves could not.
func recut(w *worker, in *model.Problem, from solution, st style) solution {
	start, valid := bestIntervals(w, in, ordersNear(w, in, from, orderKind(w.below(int(orderKinds)))))
	if !valid || start.broken > 0 || !start.feasible() && !elastic(in) {
		return from
	}
	defer func(strictness float64) { w.strictness = strictness }(w.strictness)
	w.strictness = rigidStrictness
	return better(from, better(start, recycle(w, in, start, start.labels, st)))
}

// regionsInOrder groups clusters that are next to each other in some order of all, and closely tied.
// However a region is then divided, its parts can take its place in that order.
func regionsInOrder(w *worker, in *model.Problem, labels []int32, k, size int) (regionOf []int32, count int) {
	arcs := in.Measures.Arcs()
	parts, links := arcs.Contract(labels[:arcs.Len()], k), in.Network.Contract(labels, k)
	if w.chance(0.5) {
		parts = parts.Reversed()
	}
	regionOf = slices.Repeat([]int32{-1}, k)
	waiting, tie, tiedTo := make([]int, k), make([]float64, k), make([]int32, k)
	// near holds the clusters that are ready and tied to the open region, and ready all that are ready.
	var near, ready flat.Queue
	for c := range int32(k) {
		waiting[c] = len(parts.In.Of(c))
		// Clusters on a cycle are never ready, and come last.
		ready.Push(float64(min(waiting[c], 1))+w.uniform(), c)
	}
	offset := w.below(size)
	for taken := 0; taken < k; {
		from := &near
		if len(near) == 0 {
			from = &ready
		}
		_, c := from.Pop()
		if regionOf[c] >= 0 {
			continue
		}
		region := int32((taken + offset) / size)
		regionOf[c] = region
		taken++
		for _, next := range parts.Out.Of(c) {
			waiting[next]--
			if waiting[next] == 0 {
				ready.Push(w.uniform(), next)
			}
		}
		neighbours, weights := links.Edges(c)
		for i, d := range neighbours {
			if tiedTo[d] != region {
				tie[d], tiedTo[d] = 0, region
			}
			tie[d] += weights[i]
			if waiting[d] == 0 {
				near.Push(-tie[d]*w.exponential(), d)
			}
		}
		if (taken+offset)%size == 0 {
			near = near[:0]
		}
	}
	return regionOf, (k-1+offset)/size + 1
}
