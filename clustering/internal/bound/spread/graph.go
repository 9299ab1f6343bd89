package spread

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// free is the link of an arc that uses no capacity.
const free = 0

// flowGraph is the part of a problem within one region, as a graph that carries flow.
// Its nodes are the vertices, and then hubs that stand for the nets. Whatever
// flows between vertices within the links' capacities, the flow across a set's
// border is at most the set's boundary.
type flowGraph struct {
	vertices int32
	// The hubs from firstShared on have one link for all that passes through
	// them. Those before it are stars, with a link to each pin.
	firstShared int32
	// The arcs of node v are start[v] to start[v+1].
	start    []int32
	arcs     []arc
	capacity []float64
	// weight has an entry for each node.
	weight    []float64
	terminals []int32
	// limit is the largest size that fits, and scale what boundary adds to a size.
	limit, scale float64
}

type arc struct{ head, link int32 }

func (m *flowGraph) arcsOf(v int32) []arc { return m.arcs[m.start[v]:m.start[v+1]] }

func (m *flowGraph) hasHubs() bool { return len(m.weight) > int(m.vertices) }

// degreeAtArc returns the mean degree at the end of an arc.
func (m *flowGraph) degreeAtArc() (mean float64) {
	for v := range m.vertices {
		degree := float64(len(m.arcsOf(v)))
		mean += degree * degree / float64(len(m.arcs))
	}
	return mean
}

// newFlowGraph returns the graph of a region. local gives each vertex its index in its own region.
func newFlowGraph(in *model.Problem, members, regionOf, local []int32) *flowGraph {
	m := &flowGraph{vertices: int32(len(members)), capacity: []float64{math.Inf(1)}, limit: model.Ceiling(in.Budget),
		scale: in.Scale}
	region := regionOf[members[0]]
	ends, pins := 0, 0
	for _, v := range members {
		ends, pins = ends+int(in.Start[v+1]-in.Start[v]), pins+len(in.Nets(v))
	}
	nets, edges := make([]int32, 0, pins), make([]edge, 0, ends/2+pins)
	m.weight, m.capacity = make([]float64, 0, len(members)), slices.Grow(m.capacity, cap(edges))
	connect := func(u, v, forward, back int32) { edges = append(edges, edge{u, v, forward, back}) }
	for i, v := range members {
		m.weight = append(m.weight, in.Weight[v])
		if in.Terminals[v] > 0 {
			m.terminals = append(m.terminals, int32(i))
		}
		neighbours, weights := in.Edges(v)
		for j, u := range neighbours {
			if u > v && regionOf[u] == region && weights[j] > 0 {
				link := m.addLink(weights[j])
				connect(int32(i), local[u], link, link)
			}
		}
		nets = append(nets, in.Nets(v)...)
	}
	slices.Sort(nets)
	nets = slices.Compact(nets)

	hub, shared := m.vertices, make([]float64, len(nets))
	var fitter gadgetFitter
	for i, e := range nets {
		var spokes []float64
		shared[i], spokes = fitter.fit(in.Network, e)
		for j, capacity := range spokes {
			if v := in.Pins(e)[j]; regionOf[v] == region && capacity > 0 {
				link := m.addLink(capacity)
				connect(local[v], hub, link, link)
			}
		}
		if spokes != nil {
			hub++
		}
	}
	m.firstShared = hub
	for i, e := range nets {
		// A shared link cannot be divided, so it belongs to the region of the first pin.
		if shared[i] == 0 || regionOf[in.Pins(e)[0]] != region {
			continue
		}
		link := m.addLink(shared[i])
		for _, v := range in.Pins(e) {
			if regionOf[v] == region {
				connect(local[v], hub, link, free)
			}
		}
		hub++
	}

	m.weight = append(m.weight, make([]float64, hub-m.vertices)...)
	m.layOut(edges)
	return m
}

// edge is two arcs, from u to v by the link forward and from v to u by the link back.
type edge struct{ u, v, forward, back int32 }

func (m *flowGraph) layOut(edges []edge) {
	// Filling moves next[v] from the first arc of v to its end, which is start[v+1].
	counts := make([]int32, len(m.weight)+2)
	for _, e := range edges {
		counts[e.u+2]++
		counts[e.v+2]++
	}
	for v := 1; v < len(counts); v++ {
		counts[v] += counts[v-1]
	}
	next := counts[1:]
	m.start, m.arcs = counts[:len(counts)-1], make([]arc, 2*len(edges))
	for _, e := range edges {
		m.arcs[next[e.u]], m.arcs[next[e.v]] = arc{e.v, e.forward}, arc{e.u, e.back}
		next[e.u]++
		next[e.v]++
	}
}

func (m *flowGraph) addLink(capacity float64) int32 {
	m.capacity = append(m.capacity, capacity)
	return int32(len(m.capacity) - 1)
}
