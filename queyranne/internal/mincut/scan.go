package mincut

import (
	"context"

	"github.com/symsub/symsub/internal/flat"
)

// scan visits the vertices in maximum adjacency order, and labels alike those
// that can be contracted.
//
// No cut that parts a vertex from the one before it is cheaper than its
// attachment to those before, so one attached by the limit joins its predecessor.
// A vertex with half its degree on one edge joins that neighbour, since moving
// it there raises no cut. Those moves form a forest, and so do not conflict.
func (s *search) scan(ctx context.Context) (labels []int32, count int) {
	n, limit := s.g.Len(), s.limit()
	o := scanner{g: s.g, queue: NewQueue(n, limit), seenPins: make([]int32, s.g.NumNets())}
	labels, order := make([]int32, n), make([]int32, 0, n)
	bestLength, bestCut := 0, limit
	o.queue.Raise(s.heaviest, 0)
	for len(order) < n {
		v, attachment, connected := o.queue.Pop()
		if !connected {
			s.offer(order)
			return nil, 0
		}
		if len(order)&pollMask == 0 && ctx.Err() != nil {
			return nil, 0
		}
		// The last vertex is attached by its whole degree, whatever the rounding says.
		order = append(order, v)
		if attachment < limit && len(order) < n {
			count++
		}
		labels[v] = int32(count - 1)
		o.visit(v, attachment)
		if o.cut < bestCut && len(order) < n {
			bestLength, bestCut = len(order), o.cut
		}
	}
	if bestLength > 0 {
		s.offer(order[:bestLength])
	}
	return o.joinDominated(labels, count)
}

type scanner struct {
	g        *flat.Network
	queue    *Queue
	seenPins []int32
	// cut is the running cut around the visited vertices.
	cut float64
	// dominated pairs each vertex that has half its degree on one edge with that neighbour.
	dominated [][2]int32
}

func (o *scanner) visit(v int32, attachment float64) {
	degree, heaviest, partner := 0.0, 0.0, v
	neighbours, weights := o.g.Edges(v)
	for i, u := range neighbours {
		w := weights[i]
		degree += w
		if w > heaviest {
			heaviest, partner = w, u
		}
		o.queue.Raise(u, w)
	}
	for _, e := range o.g.Nets(v) {
		w, pins := o.g.NetWeight[e], o.g.Pins(e)
		degree += w
		switch o.seenPins[e]++; int(o.seenPins[e]) {
		case 1:
			for _, u := range pins {
				o.queue.Raise(u, w)
			}
		case len(pins):
		default:
			// The net stays cut, though it counts in the attachment.
			o.cut += w
		}
	}
	o.cut += degree - 2*attachment
	if 2*heaviest >= degree {
		o.dominated = append(o.dominated, [2]int32{v, partner})
	}
}

func (o *scanner) joinDominated(labels []int32, count int) ([]int32, int) {
	if len(o.dominated) == 0 {
		return labels, count
	}
	runs := flat.NewUnionFind(count)
	for _, pair := range o.dominated {
		runs.Union(labels[pair[0]], labels[pair[1]])
	}
	joined, count := runs.Labels()
	return flat.Project(labels, joined), count
}
