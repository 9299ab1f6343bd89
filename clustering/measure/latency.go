package measure

import (
	"slices"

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

func (m latency) Eval(p Partition) (longest float64) {
	labels, arrival := m.labelsOf(p.Labels), make([]float64, len(p.Labels))
	for _, v := range m.sorted {
		tails, delays := m.arcs.In.Arcs(v)
		for i, u := range tails {
			at := arrival[u]
			if labels[u] != labels[v] {
				at += delays[i]
			}
			arrival[v] = max(arrival[v], at)
		}
		longest = max(longest, arrival[v])
	}
	return longest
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
	parts, routes := d.labelsOf(labels), make([]route, len(labels))
	var worst route
	for _, v := range d.sorted {
		tails, delays := d.arcs.In.Arcs(v)
		for i, u := range tails {
			via := routes[u]
			via.arcs++
			via.last = cutfunc.Edge{From: int(u), To: int(v), Weight: delays[i]}
			if parts[u] != parts[v] {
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
