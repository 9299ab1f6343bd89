package spread

import (
	"cmp"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// seed returns the vertex with the most room among a few, which depend only on the turn.
func (g *grower) seed(turn int) (best int32) {
	const candidates, byDegree = 8, 2
	most := -1.0
	for i := range candidates {
		v := int32(scatter(turn*candidates+i, int(g.vertices)))
		if i < byDegree && len(g.arcs) > 0 {
			if u := g.arcs[scatter(turn*candidates+i, len(g.arcs))].head; u < g.vertices {
				v = u
			}
		}
		if room := g.room(v); room > most {
			best, most = v, room
		}
	}
	return best
}

// scatter returns the i-th of a sequence that covers 0..n-1 evenly, by the golden ratio.
func scatter(i, n int) int { return int(uint64(i) * 0x9e3779b97f4a7c15 >> 32 * uint64(n) >> 32) }

// gather picks up to count roots among the vertices nearest to seed, those with
// the most room, and returns them with a tree from each to the others.
func (g *grower) gather(seed int32, count int) (roots []int32, near []forest) {
	g.begin(seed)
	ball := []flat.Queued{{Key: g.room(seed), Vertex: seed}}
	for len(ball) < 2*count {
		v, _ := g.advance()
		if v < 0 {
			break
		}
		ball = append(ball, flat.Queued{Key: g.room(v), Vertex: v})
	}
	slices.SortFunc(ball, func(a, b flat.Queued) int {
		return cmp.Or(cmp.Compare(b.Key, a.Key), int(a.Vertex-b.Vertex))
	})
	for _, candidate := range ball[:min(count, len(ball))] {
		roots = append(roots, candidate.Vertex)
	}
	g.steps += 100 * len(ball)

	g.fence = g.epoch + epochStep - 1
	defer func() { g.fence = math.MaxUint64 }()
	for _, root := range roots {
		g.begin(root)
		for missing := len(roots) - 1; missing > 0; {
			v, _ := g.advance()
			if v < 0 {
				return roots[:1], nil
			}
			if slices.Contains(roots, v) {
				missing--
			}
		}
		near = append(near, slices.Clone(g.reached))
	}
	if len(roots) == 1 {
		near = nil
	}
	return roots, near
}

// room estimates how much more a vertex could send.
func (g *grower) room(v int32) (room float64) {
	for _, a := range g.arcsOf(v) {
		room += g.capacity[a.link] / (0.1 + math.Sqrt(float64(g.price[a.link])))
	}
	g.steps += 4 * len(g.arcsOf(v))
	return room
}
