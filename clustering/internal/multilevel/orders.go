package multilevel

import (
	"iter"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// This file draws topological orders, whose intervals are starts.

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
			ordersNear(w, in, unordered(w, in, st), byLayers)(yield)
		}
	}
}

// unordered solves the problem quickly, without its measures.
func unordered(w *worker, in *model.Problem, like style) solution {
	plain := *in
	plain.Measures = nil
	st := quickStyle(&plain)
	st.sweeps, st.corridor = min(st.sweeps, like.sweeps), 0
	return fresh(w, &plain, st, solution{labels: flat.Identity(in.Len()), k: in.Len()})
}

// ordersNear yields two topological orders that keep the parts of a solution as whole as they can, each in an order of the given kind.
func ordersNear(w *worker, in *model.Problem, near solution, kind orderKind) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		arcs := in.Measures.Arcs()
		place := flat.Invert(leastBackward(w, arcs.Contract(near.labels[:arcs.Len()], near.k)))
		for _, backward := range []bool{false, true} {
			within := drawOrder(w, in, kind, backward)
			_, sorted := flat.Group(flat.Project(flat.Project(within, near.labels), place), near.k)
			order := flat.Project(sorted, within)
			w.work += int64(15*arcs.Len() + 10*arcs.NumArcs())
			if backward {
				slices.Reverse(order)
				order = arcs.Out.Postorder(order, 0)
				slices.Reverse(order)
			} else {
				order = arcs.In.Postorder(order, 0)
			}
			if !yield(order) {
				return
			}
		}
	}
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
