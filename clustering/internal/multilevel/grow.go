package multilevel

import (
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// grower carves regions out of a network, one after another. A region begins in
// a corner of what is left, and takes one neighbour at a time.
type grower struct {
	*worker
	in *model.Problem
	// labels is Nowhere for the vertices that are left.
	labels []int32
	// open is the weight of a vertex's links to others that are left or in the
	// current region, and tie that of its links to the region.
	open, tie []float64
	habit     habit
	// caution moves closestFirst from the greatest tie, at 0, to the least growth of the boundary, at ½.
	caution float64
	// frontier holds the region's neighbours, which touched lists, and rim those of earlier regions.
	frontier, rim flat.Queue
	touched       []int32
	// arrivals counts the pushes, so that of equal vertices the first to come is taken.
	arrivals float64
	// starts lists the vertices to begin from when none that is left touches a region.
	starts []int32
}

// habit is the order in which a region takes its neighbours.
type habit int

const (
	// closestFirst follows the ties, and so stops at cheap cuts.
	closestFirst habit = iota
	// nearestFirst grows a ball, whose border is smooth.
	nearestFirst
	// densestFirst gathers a network's hubs, at the cost of their dependants.
	densestFirst
)

func drawCaution(w *worker) float64 { return min(0.5, 0.25*float64(w.below(4))) }

// newGrower takes over labels.
func newGrower(w *worker, in *model.Problem, labels []int32, caution float64) *grower {
	g := &grower{worker: w, in: in, labels: labels, caution: caution, starts: endsFirst(in)}
	g.open = make([]float64, in.Len())
	g.tie = make([]float64, in.Len())
	for v := range g.open {
		g.open[v] = in.Degree(int32(v))
	}
	w.work += int64(5*in.Len() + len(in.Adj) + 2*len(in.NetPins))
	return g
}

// take puts v in the current region, and returns about how much its boundary grows.
func (g *grower) take(v, label int32) (growth float64) {
	g.labels[v] = label
	neighbours, weights := g.in.Edges(v)
	for i, u := range neighbours {
		g.attract(u, weights[i])
	}
	for _, e := range g.in.Nets(v) {
		pins, pull := nearPins(g.in.Network, e, v)
		for _, u := range pins {
			g.attract(u, pull)
		}
	}
	return g.in.Degree(v) - 2*g.tie[v]
}

func (g *grower) attract(u int32, pull float64) {
	g.work += 3
	if g.labels[u] != model.Nowhere || pull == 0 {
		return
	}
	if g.tie[u] == 0 {
		g.touched = append(g.touched, u)
	}
	g.tie[u] += pull
	g.arrivals++
	switch g.habit {
	case closestFirst:
		g.frontier.Push(g.caution*g.open[u]-g.tie[u]*(1-g.arrivals*0x1p-44), u)
	case nearestFirst:
		g.frontier.Push(g.arrivals, u)
	case densestFirst:
		g.frontier.Push(-g.density(u)*(g.tie[u]/max(g.open[u], g.tie[u])), u)
	}
	g.work += 30
}

func (g *grower) density(v int32) float64 {
	if g.in.Weight[v] == 0 {
		return infinity / 2
	}
	return g.open[v] / g.in.Weight[v]
}

// next returns the vertex that the region should take, or Nowhere if it has no neighbour left.
func (g *grower) next() int32 { return g.popLeft(&g.frontier) }

func (g *grower) popLeft(q *flat.Queue) int32 {
	for len(*q) > 0 {
		_, v := q.Pop()
		if g.labels[v] == model.Nowhere {
			return v
		}
	}
	return model.Nowhere
}

// nextOrCorner is next, or else the vertex that earlier regions enclose the most, or
// else any that is left, or else Nowhere.
func (g *grower) nextOrCorner() int32 {
	for _, q := range []*flat.Queue{&g.frontier, &g.rim} {
		v := g.popLeft(q)
		if v != model.Nowhere {
			return v
		}
	}
	for len(g.starts) > 0 {
		v := g.starts[0]
		g.starts = g.starts[1:]
		if g.labels[v] == model.Nowhere {
			return v
		}
	}
	return model.Nowhere
}

// close ends the current region.
func (g *grower) close() {
	for _, u := range g.touched {
		if g.labels[u] == model.Nowhere {
			g.open[u] -= g.tie[u]
			g.rim.Push(g.open[u]/g.in.Degree(u), u)
			g.work += 30
		}
	}
	g.forget()
}

// forget drops all ties to the current region.
func (g *grower) forget() {
	for _, u := range g.touched {
		g.tie[u] = 0
	}
	g.touched = g.touched[:0]
	g.frontier = g.frontier[:0]
}
