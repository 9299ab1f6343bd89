package measure

import (
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/measure/internal/critical"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
)

// Latency returns the length of the longest path, where an arc counts its delay only
// if its ends are in different parts. If the arcs have a cycle the error is a [*CycleError].
func (d *Digraph) Latency() (Measure, error) {
	if d.sorted == nil {
		return nil, &CycleError{flat.Convert[int](d.arcs.Cycle())}
	}
	return latency{d}, nil
}

type latency struct{ *Digraph }

func (latency) Name() string           { return "latency" }
func (latency) IgnoresNumbering() bool { return true }
func (latency) ConcurrentSafe() bool   { return true }

func (m latency) paths() critical.Graph { return critical.Graph{Digraph: m.arcs, Order: m.sorted} }

func (m latency) Eval(p Partition) float64 {
	m.checkLen(p.Labels)
	return m.paths().Longest(p.Labels, make([]float64, len(p.Labels)))
}

func (m latency) NewCursor(start Partition) Cursor {
	m.checkLen(start.Labels)
	return m.paths().NewCursor(start.Labels)
}

func (m latency) Coarsen(groups []int, count int) Measure {
	m.checkLen(groups)
	coarse := m.paths().Contract(groups, count)
	return latency{&Digraph{coarse.Digraph, coarse.Order}}
}

func (m latency) Start(draft Draft, from []int, seed uint64) []int {
	return m.paths().Greedy(draft, from, seed)
}

func (m latency) LowerBound(ctx context.Context, s Setting) float64 {
	if len(s.Weights) != m.arcs.Len() {
		return 0
	}
	return m.paths().Bound(ctx, s.Weights, s.MostWeight)
}

// WorstPath returns the arcs of a path whose delays make up the [Digraph.Latency] of
// the labels, from a source to a sink. Its crossings are the arcs whose ends have
// different labels. Of several such paths it takes one with the most crossings.
// It returns nil if the graph has a cycle, or no arcs.
func (d *Digraph) WorstPath(labels []int) (path []cutfunc.Edge) {
	type route struct {
		delay           float64
		crossings, arcs int
		last            cutfunc.Edge
	}
	longer := func(a, b route) bool {
		if a.delay != b.delay {
			return a.delay > b.delay
		}
		return a.crossings > b.crossings || a.crossings == b.crossings && a.arcs > b.arcs
	}
	d.checkLen(labels)
	routes := make([]route, len(labels))
	var worst route
	for _, v := range d.sorted {
		tails, delays := d.arcs.In.Arcs(v)
		for i, u := range tails {
			via := routes[u]
			via.arcs++
			via.last = cutfunc.Edge{From: int(u), To: int(v), Weight: delays[i]}
			if labels[u] != labels[v] {
				via.delay += delays[i]
				via.crossings++
			}
			if longer(via, routes[v]) {
				routes[v] = via
			}
		}
		if longer(routes[v], worst) {
			worst = routes[v]
		}
	}
	for ; worst.arcs > 0; worst = routes[worst.last.From] {
		path = append(path, worst.last)
	}
	slices.Reverse(path)
	return path
}
