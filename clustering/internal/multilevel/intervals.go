package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// growthOrder lists the vertices as one growing region takes them, closest tied
// first, so that it crosses a cheap cut only when all before it is taken.
func growthOrder(w *worker, in *model.Problem, first int32) []int32 {
	g := newGrower(w, in, slices.Repeat([]int32{model.Nowhere}, in.Len()), drawCaution(w))
	order := make([]int32, 0, in.Len())
	for v := first; v != model.Nowhere; v = g.nextOrCorner() {
		g.take(v, 0)
		order = append(order, v)
	}
	return order
}

// endsFirst lists the vertices from the fewest links to the most. A path's ends and a grid's corners come first.
func endsFirst(in *model.Problem) []int32 {
	const many = 16
	links := make([]int32, in.Len())
	for v := range int32(in.Len()) {
		links[v] = min(many, in.Start[v+1]-in.Start[v]+int32(len(in.Nets(v))))
	}
	_, order := flat.Group(links, many+1)
	return order
}

// cutIntoIntervals finds by dynamic programming the best clustering whose
// clusters are intervals of order. A vertex may stand alone even if it does not fit.
// On a path it takes O(n log n) time.
func cutIntoIntervals(w *worker, in *model.Problem, order []int32) (labels []int32, k int) {
	n := len(order)
	position, totalDegree := flat.Invert(order), 0.0
	for _, v := range order {
		totalDegree += in.Degree(v)
	}
	// cost[j] is the least total boundary for order[:j], whose last interval begins at begin[j].
	cost, begin := make([]float64, n+1), make([]int32, n+1)
	// join[i] is what order[i] adds to the boundary of the interval from i+1 to the current end.
	join := make([]float64, n)
	arrivals := make([]netArrivals, in.NumNets())
	tree := newSuffixes(w, n, in.Budget)
	update := func(end int32, u int32) {
		if at := position[u]; at <= end {
			tree.set(at, cost[at], join[at], in.Size(in.Weight[u], join[at]), in.Terminals[u])
		}
	}
	for end, v := range order {
		end, degree := int32(end), in.Degree(v)
		join[end] = degree
		update(end, v)
		neighbours, weights := in.Edges(v)
		for i, u := range neighbours {
			if position[u] < end {
				join[position[u]] -= 2 * weights[i]
				update(end, u)
			}
		}
		for _, e := range in.Nets(v) {
			// A wide term would cost the square of its pins, so it counts as its cheapest split.
			if in.Shape(e) == nil || len(in.Pins(e)) > widePins {
				previous, earliest := joinNet(in, e, end, &arrivals[e], join)
				update(end, order[previous])
				update(end, order[earliest])
				continue
			}
			joinShaped(w, in, e, position, end, join)
			for _, u := range in.Pins(e) {
				update(end, u)
			}
		}
		alone := cost[end] + degree
		if !in.Fits(in.Weight[v], degree) {
			alone += totalDegree
		}
		begin[end+1], cost[end+1] = tree.cheapest(end, alone)
	}
	labels = make([]int32, n)
	for end := int32(n); end > 0; end = begin[end] {
		for _, v := range order[begin[end]:end] {
			labels[v] = int32(k)
		}
		k++
	}
	return labels, k
}

// netArrivals counts the pins of a net that have come in, and has the positions of the first and the last.
type netArrivals struct{ count, earliest, latest int32 }

// joinNet updates join for net e, whose pin at position end has just come in.
// Going backwards from end, only the first pin met opens the net, and the net
// closes at its earliest pin once all have come. It returns the positions of both.
func joinNet(in *model.Problem, e, end int32, arrived *netArrivals, join []float64) (previous, earliest int32) {
	if arrived.count == 0 {
		arrived.earliest, arrived.latest = end, end
	} else {
		join[arrived.latest] -= in.NetWeight[e]
	}
	previous, arrived.latest = arrived.latest, end
	arrived.count++
	if int(arrived.count) == len(in.Pins(e)) {
		join[arrived.earliest] -= in.NetWeight[e]
	}
	return previous, arrived.earliest
}
