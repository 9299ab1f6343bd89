package critical

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// Bound returns a length that the longest path has in every partition whose parts
// weigh at most most.
//
// It finds for each vertex how early it could be reached if vertices could be copied, as
// Rajaraman and Wong do, and likewise how soon it could reach the sinks. Cutting an arc
// then gives a path of a known length. A shorter longest path must keep all dearer arcs
// uncut, which fails once they join more than a part can hold.
func (g Graph) Bound(ctx context.Context, weights []float64, most float64) float64 {
	head, tail := g.earliest(ctx, weights, most), g.reversed().earliest(ctx, weights, most)
	arcs := make([]flat.Arc, 0, g.NumArcs())
	for v := range int32(g.Len()) {
		tails, delays := g.In.Arcs(v)
		for i, u := range tails {
			arcs = append(arcs, flat.Arc{From: u, To: v, Weight: head[u] + delays[i] + tail[v]})
		}
	}
	slices.SortFunc(arcs, func(a, b flat.Arc) int { return cmp.Compare(b.Weight, a.Weight) })
	joined, held := flat.NewUnionFind(g.Len()), slices.Clone(weights)
	for _, arc := range arcs {
		u, v := joined.Find(arc.From), joined.Find(arc.To)
		if !joined.Union(u, v) {
			continue
		}
		held[min(u, v)] = held[u] + held[v]
		if held[min(u, v)] > most {
			return arc.Weight
		}
	}
	return 0
}

// earliest returns a time for each vertex before which no partition reaches it.
// A search costs up to a whole part, so on a large graph only some vertices get one.
// The others take the time of their latest predecessor, which is as true.
func (g Graph) earliest(ctx context.Context, weights []float64, most float64) []float64 {
	const freeSteps, stepsPerVertex = 1 << 20, 24
	c := cones{Graph: g, weights: weights, most: most, time: make([]float64, g.Len()), seen: make([]int32, g.Len())}
	// bulk is no less than the weight that must share a vertex's part for it to keep its time.
	bulk, credit := make([]float64, g.Len()), 0
	for _, v := range g.Order {
		tails, delays := g.In.Arcs(v)
		for _, u := range tails {
			c.time[v] = max(c.time[v], c.time[u])
		}
		bulk[v] = weights[v]
		for i, u := range tails {
			if c.time[u]+delays[i] > c.time[v] {
				bulk[v] += bulk[u]
			}
		}
		credit += stepsPerVertex + freeSteps/g.Len()
		if bulk[v] > most && c.steps < credit+freeSteps/4 && ctx.Err() == nil {
			bulk[v] = c.raise(v)
		}
	}
	return c.time
}

// cones finds the ancestors that must share a vertex's part.
type cones struct {
	Graph
	weights, time []float64
	most          float64
	// seen is 1 more than the last vertex whose cone took this one.
	seen  []int32
	queue flat.Queue
	steps int
}

// raise takes ancestors into v's part across the arc that would arrive latest, until one
// does not fit. One of the arcs taken must be cut, so the earliest of them delays v.
// It returns the weight that it took.
func (c *cones) raise(v int32) (held float64) {
	c.queue = c.queue[:0]
	u, delayed := v, 0.0
	for {
		if c.seen[u] != v+1 {
			c.seen[u] = v + 1
			if held+c.weights[u] > c.most {
				c.time[v] = max(c.time[v], delayed)
				return held
			}
			held += c.weights[u]
			tails, delays := c.In.Arcs(u)
			c.steps += 1 + len(tails)
			for i, tail := range tails {
				if at := c.time[tail] + delays[i]; at > c.time[v] && c.seen[tail] != v+1 {
					c.queue.Push(-at, tail)
				}
			}
		}
		if len(c.queue) == 0 {
			return held
		}
		key, next := c.queue.Pop()
		if u == v || -key < delayed {
			delayed = -key
		}
		u = next
	}
}
