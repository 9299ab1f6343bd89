package spread

import (
	"slices"
)

// grower finds flows that are cheap at the links' prices. One goroutine uses it at a time.
type grower struct {
	search
	tracer tracer
	stops  []stop
	terms  []term
}

func newGrower(m *flowGraph, price []float32) *grower {
	return &grower{search: newSearch(m, price), tracer: newTracer(m)}
}

// path returns the shortest path from a terminal to another, or nil if it is too dear.
func (g *grower) path(terminal int32) *flow {
	g.begin(terminal)
	for v, _ := g.advance(); v >= 0; v, _ = g.advance() {
		if _, found := slices.BinarySearch(g.terminals, v); !found {
			continue
		}
		var hops forest
		for at := int32(len(g.reached) - 1); at >= 0; at = g.reached[at].parent {
			hops = append(hops, g.reached[at])
		}
		slices.Reverse(hops)
		for i := range hops {
			hops[i].parent = int32(i - 1)
		}
		return g.finish(&flow{far: hops, path: true})
	}
	return nil
}

// spread returns a cheap flow with at most the given number of roots near seed,
// or nil if it finds none that costs less than 1.
func (g *grower) spread(seed int32, count int) *flow {
	roots, near := []int32{seed}, []forest(nil)
	if count > 1 {
		roots, near = g.gather(seed, count)
	}
	g.begin(roots...)
	excess, moment, nextStop := -g.limit, 0.0, 1e-6*g.limit
	for _, root := range roots {
		excess += g.weight[root]
	}
	g.stops = g.stops[:0]
	for v, distance := g.advance(); v >= 0; v, distance = g.advance() {
		excess += g.weight[v]
		moment += g.weight[v] * distance
		if excess <= 0 {
			continue
		}
		// The flow costs about moment/excess, so a vertex beyond that makes it
		// dearer. While it is cheap, twice the budget is reach enough.
		if distance*excess > moment || excess > g.limit && moment < 0.3*excess || excess > 3*g.limit {
			break
		}
		if excess > nextStop {
			g.stops = append(g.stops, stop{len(g.reached), excess})
			nextStop = excess + max(g.limit/2, excess)
		}
	}
	if excess <= 0 {
		return nil
	}
	best := len(g.reached)
	// The cap on shares can make a smaller flow cheaper, which matters once flows are dear.
	if moment > 0.6*excess {
		least := 1.0
		for _, s := range append(g.stops, stop{best, excess}) {
			if cost := g.cost(s); cost < least {
				least, best = cost, s.hops
			}
		}
		if least == 1 {
			return nil
		}
	}
	return g.finish(&flow{far: g.reached[:best], near: near})
}

// stop is a point at which a growing flow could end.
type stop struct {
	hops   int
	excess float64
}

// cost returns what the flow costs if it ends at a stop.
func (g *grower) cost(s stop) (cost float64) {
	g.tracer.carry(g.reached[:s.hops], g.weight, s.excess)
	for i, share := range g.tracer.shares {
		cost += share * float64(g.price[g.reached[i].link])
	}
	g.steps += 6 * s.hops
	return cost
}

// finish gives a flow its terms and a forest of its own, or returns nil if it has no terms.
func (g *grower) finish(f *flow) *flow {
	f.terms = g.terms
	g.tracer.measure(f)
	g.terms = f.terms
	g.steps += 200 + 12*f.hops()
	if len(f.terms) == 0 {
		return nil
	}
	f.terms = slices.Clone(f.terms)
	if g.scale > 0 {
		f.far = slices.Clone(f.far)
	} else {
		f.far, f.near = nil, nil
	}
	return f
}
