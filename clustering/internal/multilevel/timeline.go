package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// timeline keeps the groups of a [grouping] free of cycles, which would tie them
// together on every coarser level. Each group owns a span of time, and every arc leads to
// a later one. A vertex may join a group if its neighbours' spans can shrink to keep that so.
type timeline struct {
	arcs  *flat.Digraph
	spans []span
	// groupOf is the grouping's own list.
	groupOf []int32
	// The vertex looked at, unless that is -1, must come after some times and before others, which are negated.
	looked        int32
	after, before rivals
}

// rivals is the greatest of some groups' values, and the greatest of any other group than that one.
type rivals struct {
	group         int32
	first, second float64
}

func (r *rivals) add(group int32, value float64) {
	switch {
	case group == r.group:
	case value > r.first:
		*r = rivals{group, value, r.first}
	case value > r.second:
		r.second = value
	}
}

func (r *rivals) without(group int32) float64 {
	if group == r.group {
		return r.second
	}
	return r.first
}

// newTimeline puts each vertex somewhere between its earliest layer and its latest. The
// classes of a guide, which may be nil, follow each other. It returns nil if there is a cycle already.
func newTimeline(w *worker, arcs *flat.Digraph, guide, groupOf []int32, lateness float64) *timeline {
	n, sorted := arcs.Len(), arcs.Sorted()
	if len(sorted) < n {
		return nil
	}
	epoch := make([]int32, n)
	if guide != nil {
		classes := arcs.Contract(guide[:n], int(slices.Max(guide))+1)
		if order := leastBackward(w, classes); len(classes.Sorted()) == len(order) {
			epoch = flat.Project(guide[:n], flat.Invert(order))
		}
	}
	layers := func(side *flat.Adjacency) []int32 {
		layer := make([]int32, n)
		for _, v := range sorted {
			for _, u := range side.Of(v) {
				if epoch[u] == epoch[v] {
					layer[v] = max(layer[v], layer[u]+1)
				}
			}
		}
		slices.Reverse(sorted)
		return layer
	}
	depth, height := layers(&arcs.In), layers(&arcs.Out)
	length := float64(slices.Max(depth)) + 2
	t := &timeline{arcs: arcs, spans: make([]span, n), groupOf: groupOf, looked: -1}
	for v := range t.spans {
		time := float64(epoch[v])*length + (1-lateness)*float64(depth[v]) - lateness*float64(height[v])
		t.spans[v] = span{time, time + 1}
	}
	w.work += int64(25*n + 20*arcs.NumArcs())
	return t
}

// look finds what bounds the time of v.
func (t *timeline) look(v int32) {
	groupOf := t.groupOf
	t.looked = v
	none := rivals{-1, math.Inf(-1), math.Inf(-1)}
	t.after, t.before = none, none
	for _, u := range t.arcs.In.Of(v) {
		t.after.add(groupOf[u], t.spans[groupOf[u]].low)
	}
	for _, u := range t.arcs.Out.Of(v) {
		t.before.add(groupOf[u], -t.spans[groupOf[u]].high)
	}
}

// shared returns the times that a group could keep with v, which is alone.
func (t *timeline) shared(v, group int32) span {
	if t.looked != v {
		t.look(v)
	}
	own := t.spans[group]
	return span{max(own.low, t.after.without(group)), min(own.high, -t.before.without(group))}
}

func (t *timeline) joinable(v, group int32) bool {
	// A span that is any shorter could not be divided.
	const shortest = 1e-4
	shared := t.shared(v, group)
	return shared.high-shared.low > shortest
}

// join adds v to a group. Neighbours whose spans overlap the group's give way.
func (t *timeline) join(v, group int32) {
	shared, own, groupOf := t.shared(v, group), &t.spans[group], t.groupOf
	t.looked = -1
	third := (shared.high - shared.low) / 3
	for _, u := range t.arcs.In.Of(v) {
		if other := &t.spans[groupOf[u]]; other != own && other.high > own.low {
			other.high = min(other.high, shared.low+third)
			own.low = max(own.low, other.high)
		}
	}
	for _, u := range t.arcs.Out.Of(v) {
		if other := &t.spans[groupOf[u]]; other != own && other.low < own.high {
			other.low = max(other.low, shared.high-third)
			own.high = min(own.high, other.low)
		}
	}
}
