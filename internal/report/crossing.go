package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symsub/symsub/internal/report/layout"
)

// edge is an edge or a hyperedge.
type edge struct {
	pins   []int
	weight float64
}

// touched returns the clusters that the pins lie in, in order, reusing buffer.
func touched(labels, pins, buffer []int) []int {
	buffer = buffer[:0]
	for _, v := range pins {
		buffer = append(buffer, labels[v])
	}
	slices.Sort(buffer)
	return slices.Compact(buffer)
}

// crossings sums up the cut edges of a clustering.
type crossings struct {
	// edges and pins count the whole input, and cut the edges that are cut.
	edges, pins, cut int
	// heaviest holds the edges that add most to the cut, weighted by what they add.
	heaviest []edge
	// between splits the cut among pairs of clusters, From < To.
	between map[layout.Link]float64
	// pairs lists the keys of between, lightest first.
	pairs []layout.Link
	// unfinished reports that between leaves out some of the cut of a cost without edges.
	unfinished bool
}

const maxHeaviest = 15

func (c Clustering) crossings() crossings {
	x := crossings{between: map[layout.Link]float64{}}
	if c.Edges != nil {
		x.addEdges(c)
	} else if c.Cost != nil {
		x.addShared(c)
	}
	x.pairs = slices.SortedFunc(maps.Keys(x.between), func(a, b layout.Link) int {
		return cmp.Or(cmp.Compare(x.between[a], x.between[b]), a.From-b.From, a.To-b.To)
	})
	return x
}

func (x *crossings) addEdges(c Clustering) {
	var clusters []int
	for pins, weight := range c.Edges {
		x.edges++
		x.pins += len(pins)
		if !c.cuts(edge{pins, weight}) {
			continue
		}
		clusters = touched(c.Labels, pins, clusters)
		charge := weight * c.meanPenalty(pins, len(clusters))
		x.cut++
		x.rank(pins, charge*float64(len(clusters))/2)
		x.spread(clusters, charge)
	}
}

// meanPenalty is what a cut edge adds to the boundary of each of the clusters that it touches, on average.
func (c Clustering) meanPenalty(pins []int, clusters int) float64 {
	if c.Penalty == nil {
		return 1
	}
	inside := make(map[int]int, clusters)
	for _, v := range pins {
		inside[c.Labels[v]]++
	}
	total := 0.0
	for _, count := range slices.Sorted(maps.Values(inside)) {
		total += c.Penalty(min(count, len(pins)-count), len(pins))
	}
	return total / float64(clusters)
}

// connectivity returns Σ w(λ−1) over the hyperedges, where λ counts the clusters that one touches. It is nil
// unless the input is a hypergraph.
func (c Clustering) connectivity() *float64 {
	if !c.Hypergraph {
		return nil
	}
	var clusters []int
	total := 0.0
	for pins, weight := range c.Edges {
		if isCut(c.Labels, pins) {
			clusters = touched(c.Labels, pins, clusters)
			total += weight * float64(len(clusters)-1)
		}
	}
	return &total
}

func (x *crossings) rank(pins []int, cost float64) {
	place := len(x.heaviest)
	for place > 0 && x.heaviest[place-1].weight < cost {
		place--
	}
	if place < maxHeaviest {
		x.heaviest = slices.Insert(x.heaviest, place, edge{slices.Clone(pins), cost})
		x.heaviest = x.heaviest[:min(maxHeaviest, len(x.heaviest))]
	}
}

// spread draws a cut hyperedge as a ring through its clusters, at half its weight
// each step. That gives each cluster its true boundary, and an edge its whole weight.
func (x *crossings) spread(clusters []int, weight float64) {
	for i, a := range clusters {
		b := clusters[(i+1)%len(clusters)]
		x.between[layout.Link{From: min(a, b), To: max(a, b)}] += weight / 2
	}
}

// hues colours k clusters, so that neighbours differ as far as the palette allows.
func (x crossings) hues(k int) []hue {
	earlier := make([][]layout.Link, k)
	for _, pair := range x.pairs {
		earlier[pair.To] = append(earlier[pair.To], pair)
	}
	chosen, hues := make([]int, k), make([]hue, k)
	for c := range k {
		var clash [len(palette)]float64
		for _, pair := range earlier[c] {
			clash[chosen[pair.From]] += x.between[pair]
		}
		chosen[c] = c % len(palette)
		for step := range palette {
			if option := (c + step) % len(palette); clash[option] < clash[chosen[c]] {
				chosen[c] = option
			}
		}
		hues[c] = palette[chosen[c]]
	}
	return hues
}

// allEdges collects the input's edges, for one small enough to draw.
func (in Input) allEdges() (edges []edge) {
	if in.Edges == nil {
		return nil
	}
	for pins, weight := range in.Edges {
		edges = append(edges, edge{slices.Clone(pins), weight})
	}
	return edges
}

// spokes joins each edge's first pin to its others.
func spokes(edges []edge) (links []layout.Link) {
	for _, e := range edges {
		for _, v := range e.pins[1:] {
			links = append(links, layout.Link{From: e.pins[0], To: v})
		}
	}
	return links
}

// cuts reports whether an edge adds to the cut, which one of weight 0 never does.
func (c Clustering) cuts(e edge) bool { return e.weight > 0 && isCut(c.Labels, e.pins) }

func isCut(labels, pins []int) bool {
	return slices.ContainsFunc(pins, func(v int) bool { return labels[v] != labels[pins[0]] })
}
