package graphio

import (
	"slices"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// cut merges the edges into a cut function, and notes what that changes.
func (d *draft) cut() (submodular.Structured, error) {
	if d.network != nil {
		graph, err := cutfunc.NewGraph(0, nil)
		if err != nil {
			return nil, err
		}
		flat.Fill(graph, d.network)
		return graph, nil
	}
	if d.netStart != nil {
		return d.hypergraphCut()
	}
	loops := 0
	for i := 0; i < len(d.ends); i += 2 {
		if d.ends[i] == d.ends[i+1] {
			loops++
		}
	}
	d.notes.count(loops, "self loop", "dropped %s")
	if d.fanout {
		d.fanOut()
		return cutfunc.CollectHypergraph(d.numVertices(), d.pins())
	}
	graph, err := cutfunc.CollectGraph(d.numVertices(), d.edges)
	if err != nil {
		return nil, err
	}
	if merged := d.numEdges() - loops - graph.NumEdges(); merged > 0 {
		parallel := d.mergeParallel()
		d.notes.count(merged-parallel, "pair", "added up the weights of %s listed in both directions")
	}
	return graph, nil
}

func (d *draft) hypergraphCut() (submodular.Structured, error) {
	if d.fanout {
		d.notes.addf("WithFanout changes nothing, as the file already holds hyperedges")
	}
	trivial := d.noteTrivialPins()
	hypergraph, err := cutfunc.CollectHypergraph(d.numVertices(), d.pins())
	if err != nil {
		return nil, err
	}
	d.notes.count(d.numEdges()-trivial-hypergraph.NumEdges(), "parallel hyperedge", "merged %s, adding up the weights")
	return hypergraph, nil
}

func (d *draft) edges(yield func(cutfunc.Edge) bool) {
	for e := range len(d.ends) / 2 {
		if !yield(cutfunc.Edge{From: int(d.ends[2*e]), To: int(d.ends[2*e+1]), Weight: d.weightOf(e)}) {
			return
		}
	}
}

// mergeParallel adds up the edges with the same source and target, drops self
// loops, sorts the rest by source, and returns how many edges it added to others.
func (d *draft) mergeParallel() (merged int) {
	n, m := d.numVertices(), d.numEdges()
	sources := make([]int32, m)
	for e := range sources {
		sources[e] = d.ends[2*e]
	}
	start, outgoing := flat.Group(sources, n)
	ends, weights := make([]int32, 0, 2*m), make([]float64, 0, m)
	// slot[v] is one past where the current source's edge to v stands.
	slot := make([]int32, n)
	for u := range int32(n) {
		first := int32(len(weights))
		for _, e := range outgoing[start[u]:start[u+1]] {
			switch v, w := d.ends[2*e+1], d.weightOf(int(e)); {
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
	d.ends, d.edgeWeights = ends, weights
	d.notes.count(merged, "parallel edge", "merged %s, adding up the weights")
	return merged
}

// fanOut replaces the edges out of each vertex by one hyperedge.
func (d *draft) fanOut() {
	if !d.isDirected() {
		d.notes.addf("the file calls its edges undirected, so WithFanout took the first vertex of each as the producer")
	}
	d.mergeParallel()
	pins, start, weights, uneven := []int32(nil), []int32{0}, []float64(nil), 0
	for from, to := 0, 0; from < d.numEdges(); from = to {
		producer := d.ends[2*from]
		pins = append(pins, producer)
		for ; to < d.numEdges() && d.ends[2*to] == producer; to++ {
			pins = append(pins, d.ends[2*to+1])
		}
		streams := d.edgeWeights[from:to]
		if slices.Min(streams) != slices.Max(streams) {
			uneven++
		}
		start, weights = append(start, int32(len(pins))), append(weights, slices.Max(streams))
	}
	d.notes.count(d.numEdges(), "edge", "joined %s into %s, one for each producer", counted(len(weights), "hyperedge"))
	d.notes.count(uneven, "producer", "charged the largest stream for %s whose streams differ in weight")
	d.ends, d.netStart, d.edgeWeights = pins, start, weights
}

// noteTrivialPins returns the number of hyperedges that can never be cut.
func (d *draft) noteTrivialPins() (trivial int) {
	repeated := 0
	seenIn := make([]int32, d.numVertices())
	for e := range d.numEdges() {
		distinct := 0
		for _, v := range d.endsOf(e) {
			if seenIn[v] != int32(e+1) {
				seenIn[v] = int32(e + 1)
				distinct++
			}
		}
		if repeated += len(d.endsOf(e)) - distinct; distinct < 2 {
			trivial++
		}
	}
	d.notes.count(repeated, "repeated pin", "dropped %s")
	d.notes.count(trivial, "hyperedge", "dropped %s with fewer than two vertices")
	return trivial
}
