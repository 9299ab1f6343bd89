package ideals

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Thin is a problem with few ideals whose optimum is no higher than that of another.
// It is that problem itself, or what is left of it without some leaves.
type Thin struct {
	problem *model.Problem
	arcs    *flat.Digraph
	// vertexOf gives each vertex its own here, or that of its neighbour. It is nil if none was dropped.
	vertexOf []int32
	// work is what is left to spend.
	work int64
}

// TimeShare is the part of a time limit that the optimum is worth.
const TimeShare = 0.5

// workShare is what it is worth of a search's work.
const workShare = 0.65

// LeftForSearch returns the share of its work that a search still needs on a thin graph.
func LeftForSearch(effort work.Effort) float64 {
	if effort == work.Best {
		return 1
	}
	return 0.4
}

// workPerIdeal is about the least that one costs.
const workPerIdeal = 2000

// NewThin returns nil if there are too many ideals for a problem whose search gets so much work.
//
// Each leaf can double their number, and operator graphs have many: constants, and outputs that
// nothing reads. So it drops the weightless ones if it must, and then the light ones. No part is
// then larger or costs more, so the optimum is a bound. With the leaves put back it is often an answer too.
func NewThin(in *model.Problem, arcs *flat.Digraph, searchWork float64) *Thin {
	allowed := int64(workShare * searchWork)
	most := int(allowed / workPerIdeal)
	if in.Len() > 2*most {
		return nil
	}
	if few(arcs, most) {
		return &Thin{in, arcs, nil, allowed}
	}
	mean := 0.0
	for _, weight := range in.Weight {
		mean += weight / float64(in.Len())
	}
	for _, light := range []float64{0, mean} {
		kept, vertexOf := dropLeaves(in, arcs, light)
		if len(kept) == in.Len() {
			continue
		}
		if rest := arcs.Contract(vertexOf, len(kept)); few(rest, most) {
			return &Thin{without(in, kept, vertexOf), rest, vertexOf, allowed}
		}
	}
	return nil
}

// Solve asks a [Question] with the work that is left.
func (t *Thin) Solve(ctx context.Context, objective Objective, load, cost float64) Answer {
	answer := Question{t.problem, t.arcs, objective, load, cost, t.work}.Solve(ctx)
	t.work -= answer.Work
	if answer.Labels != nil && t.vertexOf != nil {
		answer.Labels = flat.Project(t.vertexOf, answer.Labels)
	}
	return answer
}

// few reports whether a graph has at most so many ideals.
func few(arcs *flat.Digraph, most int) bool {
	var ready []int32
	waiting := make([]int, arcs.Len())
	for v := range int32(arcs.Len()) {
		waiting[v] = len(arcs.In.Of(v))
		if waiting[v] == 0 {
			ready = append(ready, v)
		}
	}
	var count func(first int) bool
	count = func(first int) bool {
		// Each subset of the ready vertices makes an ideal of its own.
		if math.Ldexp(1, len(ready)-first)-1 > float64(most) {
			return false
		}
		for end := len(ready); first < end; first++ {
			most--
			heads := arcs.Out.Of(ready[first])
			for _, head := range heads {
				waiting[head]--
				if waiting[head] == 0 {
					ready = append(ready, head)
				}
			}
			if !count(first + 1) {
				return false
			}
			for _, head := range heads {
				waiting[head]++
			}
			ready = ready[:end]
		}
		return true
	}
	return count(0)
}

// dropLeaves returns the vertices to keep, and the place among them of each one or of its neighbour.
// It goes on to the vertices that become leaves.
func dropLeaves(in *model.Problem, arcs *flat.Digraph, light float64) (kept, vertexOf []int32) {
	into := flat.Identity(in.Len())
	var dropped []int32
	for queue := flat.Identity(in.Len()); len(queue) > 0; queue = queue[1:] {
		// Going back to a hub for each of its leaves would take quadratic time.
		const mostArcs = 64
		v := queue[0]
		if into[v] != v || in.Weight[v] > light || len(arcs.In.Of(v))+len(arcs.Out.Of(v)) > mostArcs {
			continue
		}
		if u := onlyNeighbour(in, arcs, v, into); u >= 0 {
			into[v], dropped, queue = u, append(dropped, v), append(queue, u)
		}
	}
	vertexOf = make([]int32, in.Len())
	for v, u := range into {
		if u == int32(v) {
			vertexOf[v], kept = int32(len(kept)), append(kept, u)
		}
	}
	for _, v := range slices.Backward(dropped) {
		vertexOf[v] = vertexOf[into[v]]
	}
	return kept, vertexOf
}

// onlyNeighbour returns the vertex that all arcs and edges of v lead to and that is in all its
// nets, or else -1. To put v beside it raises no boundary. Those dropped into v do not count.
func onlyNeighbour(in *model.Problem, arcs *flat.Digraph, v int32, into []int32) int32 {
	only := int32(-1)
	neighbours, _ := in.Edges(v)
	for _, u := range slices.Concat(neighbours, arcs.In.Of(v), arcs.Out.Of(v)) {
		if into[u] != u {
			continue
		}
		if only >= 0 && u != only {
			return -1
		}
		only = u
	}
	for _, e := range in.Nets(v) {
		if _, shared := slices.BinarySearch(in.Pins(e), only); !shared || in.Shape(e) != nil {
			return -1
		}
	}
	return only
}

// without returns the problem in which only the kept vertices weigh anything or have rules.
func without(in *model.Problem, kept, vertexOf []int32) *model.Problem {
	rest := &model.Problem{
		Network: in.Network.Contract(vertexOf, len(kept)), Terminals: flat.Project(kept, in.Terminals),
		Scale: in.Scale, Budget: in.Budget, Hosting: in.Hosting.Induce(kept, make([]float64, len(kept))),
	}
	for _, v := range kept {
		rest.Weight = append(rest.Weight, in.Weight[v])
	}
	return rest
}
