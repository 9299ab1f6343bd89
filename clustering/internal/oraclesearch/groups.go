package oraclesearch

import (
	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// groups is the [model.Truth] of one level of a region, whose vertices are groups of
// its elements. A vertex with none stands for the outside. All levels share the lane.
type groups struct {
	*lane
	// vertexOf gives the vertex of each of the region's elements.
	vertexOf []int32
	// Vertex v is start[v] to start[v+1] in members, which index the region's
	// elements, and in named, which are the function's own.
	start, members []int32
	named          []int
	keys           []blackbox.Key
}

func newGroups(l *lane, vertexOf []int32, count int) *groups {
	// The finest level may have one more vertex, for the outside.
	g := &groups{lane: l, vertexOf: vertexOf, keys: make([]blackbox.Key, count+1)}
	g.start, g.members = flat.Group(vertexOf, count+1)
	g.named = flat.Convert[int](flat.Project(g.members, l.elements))
	if !l.in.HasCursor {
		for i, v := range vertexOf {
			g.keys[v] = g.keys[v].Flip(l.in.KeyOf(l.elements[i : i+1]))
		}
	}
	return g
}

func (g *groups) group(v int32) []int { return g.named[g.start[v]:g.start[v+1]] }

// Contract implements [model.Truth].
func (g *groups) Contract(labels []int32, k int) model.Truth {
	return newGroups(g.lane, flat.Project(g.vertexOf, labels), k)
}

// Alone implements [model.Truth].
func (g *groups) Alone(v int32) float64 {
	switch group := g.group(v); len(group) {
	case 0:
		return 0
	case 1:
		return g.in.Single[group[0]] - g.in.Empty
	default:
		if g.spare == nil {
			g.spare = new(g.newSlot())
		}
		return max(g.gain(g.spare, group, g.keys[v]), 0)
	}
}

// Loaded implements [model.Truth].
func (g *groups) Loaded(labels []int32) bool { return g.loaded != nil && &g.loaded[0] == &labels[0] }

// Load implements [model.Truth].
func (g *groups) Load(labels []int32, k int) []float64 {
	used := make([]bool, k)
	for i, v := range g.vertexOf {
		used[labels[v]] = true
		g.put(int32(i), labels[v])
	}
	g.loaded = labels
	boundaries := make([]float64, k)
	for c := range g.slots {
		s := &g.slots[c]
		s.value, s.priced = 0, -1
		if c < k && used[c] {
			s.value = g.value(s)
			boundaries[c] = max(s.value, 0)
		}
	}
	return boundaries
}

// Gain implements [model.Truth].
func (g *groups) Gain(v, cluster int32) float64 {
	s := g.slot(cluster)
	if s.priced != v {
		s.priced, s.gain = v, g.gain(s, g.group(v), g.keys[v])
	}
	return s.gain
}

// Move implements [model.Truth].
func (g *groups) Move(v, to int32) (leave, join float64) {
	members := g.members[g.start[v]:g.start[v+1]]
	if len(members) == 0 {
		return 0, 0
	}
	from := g.labels[members[0]]
	leave, join = g.Gain(v, from), g.Gain(v, to)
	for _, i := range members {
		g.put(i, to)
	}
	g.slots[from].value += leave
	g.slots[to].value += join
	return leave, join
}
