package multilevel

import (
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/ideals"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Parts have an order in which all arcs run forward exactly when they are intervals of
// some topological order. This file makes starts of that kind, and rule_order.go keeps them so.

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

// drawOrders yields the topological orders that a style asks for.
func drawOrders(w *worker, in *model.Problem, st style) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		kinds := flat.Identity(2 * int(orderKinds))
		w.shuffle(kinds)
		for _, kind := range kinds[:st.orders] {
			if !yield(drawOrder(w, in, orderKind(kind/2), kind%2 == 1)) {
				return
			}
		}
		if st.unordered {
			for _, order := range ordersNear(w, in, st) {
				if !yield(order) {
					return
				}
			}
		}
	}
}

// ordersNear solves the problem without its measures, and returns two orders that keep its parts as whole as they can.
func ordersNear(w *worker, in *model.Problem, st style) [][]int32 {
	plain, arcs := *in, in.Measures.Arcs()
	plain.Measures = nil
	guide := quickStyle(&plain)
	guide.sweeps, guide.corridor = min(guide.sweeps, st.sweeps), 0
	found := fresh(w, &plain, guide, solution{labels: flat.Identity(in.Len()), k: in.Len()})
	place := flat.Invert(leastBackward(w, arcs.Contract(found.labels[:arcs.Len()], found.k)))
	layers := arcs.In.Postorder(append(arcs.Sorted(), flat.Identity(arcs.Len())...), 0)
	_, sorted := flat.Group(flat.Project(flat.Project(layers, found.labels), place), found.k)
	roots := flat.Project(sorted, layers)
	early := arcs.In.Postorder(roots, 0)
	slices.Reverse(roots)
	late := arcs.Out.Postorder(roots, 0)
	slices.Reverse(late)
	w.work += int64(40*arcs.Len() + 20*arcs.NumArcs())
	return [][]int32{early, late}
}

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

// orderKind says in which order to take the vertices. Each comes after those of its ancestors that are left.
type orderKind int

const (
	// byCones finishes one sink after another.
	byCones orderKind = iota
	// byLayers takes each vertex as early as it can come.
	byLayers
	// byDepth follows each path as far as it can.
	byDepth
	// byGrowth takes the closest tied first.
	byGrowth
	orderKinds
)

// drawOrder returns a topological order of a kind, made from the first vertices on or from the last back.
func drawOrder(w *worker, in *model.Problem, kind orderKind, backward bool) []int32 {
	arcs := in.Measures.Arcs()
	if backward {
		arcs = arcs.Reversed()
	}
	roots := arcs.Sorted()
	switch {
	case len(roots) < arcs.Len():
	case kind == byCones:
		roots = slices.DeleteFunc(roots, func(v int32) bool { return len(arcs.Out.Of(v)) > 0 })
		if w.chance(0.5) {
			w.shuffle(roots)
		}
	case kind == byDepth:
		roots = arcs.Out.Postorder(roots, w.random()*uint64(w.below(2)))
		slices.Reverse(roots)
	case kind == byGrowth:
		roots = growthOrder(w, in, roots[w.below(1+w.below(len(roots))/16)])
	}
	// A source is best placed just before its first use.
	roots = slices.DeleteFunc(roots, func(v int32) bool { return int(v) >= arcs.Len() || len(arcs.In.Of(v)) == 0 })
	order := arcs.In.Postorder(append(roots, flat.Identity(arcs.Len())...), w.random())
	if backward {
		slices.Reverse(order)
	}
	w.work += int64(20*arcs.Len() + 10*arcs.NumArcs())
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
