package draft

import (
	"slices"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Cut merges the edges into a cut function, and notes what that changes.
func (d *Draft) Cut() (submodular.Structured, error) {
	if d.Network != nil {
		graph, err := cutfunc.NewGraph(0, nil)
		if err != nil {
			return nil, err
		}
		flat.Fill(graph, d.Network)
		return graph, nil
	}
	if d.NetStart != nil {
		return d.hypergraphCut()
	}
	loops := 0
	for i := 0; i < len(d.Ends); i += 2 {
		if d.Ends[i] == d.Ends[i+1] {
			loops++
		}
	}
	d.Notes.Count(loops, "self loop", "dropped %s")
	if d.Fanout {
		d.fanOut()
		return cutfunc.CollectHypergraph(d.NumVertices(), d.pins())
	}
	graph, err := cutfunc.CollectGraph(d.NumVertices(), d.edges)
	if err != nil {
		return nil, err
	}
	if merged := d.NumEdges() - loops - graph.NumEdges(); merged > 0 {
		parallel := d.mergeParallel()
		d.Notes.Count(merged-parallel, "pair", "added up the weights of %s listed in both directions")
	}
	return graph, nil
}

func (d *Draft) hypergraphCut() (submodular.Structured, error) {
	if d.Fanout {
		d.Notes.Addf("%s changes nothing, as the file already holds hyperedges", diag.WithFanout)
	}
	trivial := d.noteTrivialPins()
	hypergraph, err := cutfunc.CollectHypergraph(d.NumVertices(), d.pins())
	if err != nil {
		return nil, err
	}
	d.Notes.Count(d.NumEdges()-trivial-hypergraph.NumEdges(), "parallel hyperedge", "merged %s, adding up the weights")
	return hypergraph, nil
}

func (d *Draft) edges(yield func(cutfunc.Edge) bool) {
	for e := range len(d.Ends) / 2 {
		if !yield(cutfunc.Edge{From: int(d.Ends[2*e]), To: int(d.Ends[2*e+1]), Weight: d.weightOf(e)}) {
			return
		}
	}
}

// mergeParallel adds up the edges with the same source and target, drops self
// loops, sorts the rest by source, and returns how many edges it added to others.
func (d *Draft) mergeParallel() (merged int) {
	n, m := d.NumVertices(), d.NumEdges()
	sources := make([]int32, m)
	for e := range sources {
		sources[e] = d.Ends[2*e]
	}
	start, outgoing := flat.Group(sources, n)
	ends, weights := make([]int32, 0, 2*m), make([]float64, 0, m)
	// slot[v] is one past where the current source's edge to v stands.
	slot := make([]int32, n)
	for u := range int32(n) {
		first := int32(len(weights))
		for _, e := range outgoing[start[u]:start[u+1]] {
			switch v, w := d.Ends[2*e+1], d.weightOf(int(e)); {
			case v == u:
			case slot[v] > first:
				weights[slot[v]-1] += w
				merged++
			default:
				ends, weights = append(ends, u, v), append(weights, w)
				slot[v] = int32(len(weights))
			}
		}
	}
	d.Ends, d.EdgeWeights = ends, weights
	d.Notes.Count(merged, "parallel edge", "merged %s, adding up the weights")
	return merged
}

// fanOut replaces the edges out of each vertex by one hyperedge.
func (d *Draft) fanOut() {
	if !d.IsDirected() {
		d.Notes.Addf("the file calls its edges undirected, so %s took the first vertex of each as the producer",
			diag.WithFanout)
	}
	d.mergeParallel()
	pins, start, weights, uneven := []int32(nil), []int32{0}, []float64(nil), 0
	for from, to := 0, 0; from < d.NumEdges(); from = to {
		producer := d.Ends[2*from]
		pins = append(pins, producer)
		for ; to < d.NumEdges() && d.Ends[2*to] == producer; to++ {
			pins = append(pins, d.Ends[2*to+1])
		}
		streams := d.EdgeWeights[from:to]
		if slices.Min(streams) != slices.Max(streams) {
			uneven++
		}
		start, weights = append(start, int32(len(pins))), append(weights, slices.Max(streams))
	}
	d.Notes.Count(d.NumEdges(), "edge", "joined %s into %s, one for each producer",
		diag.Counted(len(weights), "hyperedge"))
	d.Notes.Count(uneven, "producer", "charged the largest stream for %s whose streams differ in weight")
	d.Ends, d.NetStart, d.EdgeWeights = pins, start, weights
}

// noteTrivialPins returns the number of hyperedges that can never be cut.
func (d *Draft) noteTrivialPins() (trivial int) {
	repeated := 0
	seenIn := make([]int32, d.NumVertices())
	for e := range d.NumEdges() {
		distinct := 0
		for _, v := range d.endsOf(e) {
			if seenIn[v] != int32(e+1) {
				seenIn[v] = int32(e + 1)
				distinct++
			}
		}
		repeated += len(d.endsOf(e)) - distinct
		if distinct < 2 {
			trivial++
		}
	}
	d.Notes.Count(repeated, "repeated pin", "dropped %s")
	d.Notes.Count(trivial, "hyperedge", "dropped %s with fewer than two vertices")
	return trivial
}
