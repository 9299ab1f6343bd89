package mincut

import "github.com/symsub/symsub/internal/flat"

// residual is a flow network with a growing sink. Its nodes are the vertices, then
// an entrance and an exit for each net, then one that only ends the arcs.
type residual struct {
	vertices int32
	nodes    []node
	arcs     []arc

	// The sink's neighbours are in waiting, and also in easy once they are ready.
	waiting, easy []int32

	reached []int32
	search  int32
	work    int64
}

type arc struct {
	room          float64
	head, reverse int32
}

// node holds all that is known of a node in half a cache line.
type node struct {
	// drain is the room on the node's arcs into the sink, which stand still from then on.
	drain float64
	// shortfall is half the degree, less the weight of the edges to the sink.
	shortfall float64
	firstArc  int32
	// The node was last reached in search seen, by arc via.
	seen, via int32
	state     nodeState
}

type nodeState int8

const (
	distant nodeState = iota
	listed
	// ready is a vertex that can join the sink without a search.
	ready
	sunk
)

func newResidual(g *flat.Network) *residual {
	n := int32(g.Len())
	r := &residual{vertices: n, nodes: make([]node, g.Len()+2*g.NumNets()+1)}
	next, arcs := make([]int32, len(r.nodes)), int32(0)
	for v := range int32(len(r.nodes)) {
		r.nodes[v].firstArc, next[v] = arcs, arcs
		if v < n {
			r.nodes[v].shortfall = g.Degree(v) / 2
			arcs += g.Start[v+1] - g.Start[v] + 2*int32(len(g.Nets(v)))
		} else if e := (v - n) / 2; int(e) < g.NumNets() {
			arcs += 1 + int32(len(g.Pins(e)))
		}
	}
	r.arcs, r.easy = make([]arc, arcs), make([]int32, 0, n)
	link := func(u, v int32, forward, backward float64) {
		there, back := next[u], next[v]
		r.arcs[there], r.arcs[back] = arc{forward, v, back}, arc{backward, u, there}
		next[u], next[v] = there+1, back+1
	}
	for v := range n {
		neighbours, weights := g.Edges(v)
		for i, u := range neighbours {
			if v < u {
				link(v, u, weights[i], weights[i])
			}
		}
	}
	for e, w := range g.NetWeight {
		entrance := n + 2*int32(e)
		link(entrance, entrance+1, w, 0)
		for _, v := range g.Pins(int32(e)) {
			link(v, entrance, w, 0)
			link(entrance+1, v, w, 0)
		}
	}
	return r
}

func (r *residual) arcsOf(v int32) []arc { return r.arcs[r.nodes[v].firstArc:r.nodes[v+1].firstArc] }

// absorb contracts vertex v into the sink, and lists its neighbours with the closest last.
func (r *residual) absorb(v int32, limit float64) {
	r.nodes[v].state = sunk
	closest, most := v, 0.0
	for _, a := range r.arcsOf(v) {
		neighbour := &r.nodes[a.head]
		if neighbour.state == sunk {
			continue
		}
		back := r.arcs[a.reverse].room
		neighbour.drain += back
		// Flow moves room between an edge's two arcs, and keeps their sum.
		neighbour.shortfall -= a.room/2 + back/2
		if neighbour.state != ready && a.head < r.vertices && (neighbour.shortfall <= 0 || neighbour.drain >= limit) {
			neighbour.state, r.easy = ready, append(r.easy, a.head)
		}
		r.list(a.head)
		if neighbour.drain > most {
			closest, most = a.head, neighbour.drain
		}
	}
	if closest < r.vertices && r.nodes[closest].state == listed {
		r.waiting = append(r.waiting, closest)
	}
}

func (r *residual) list(v int32) {
	if r.nodes[v].state == distant {
		r.nodes[v].state, r.waiting = listed, append(r.waiting, v)
	}
}

// nextNeighbour returns a vertex next to the sink: a ready one, or else the newest.
// Turning to an older one could undo, at the other end of a long ring, the flow just sent round it.
func (r *residual) nextNeighbour() (v int32, ok bool) {
	if len(r.easy) > 0 {
		v, r.easy = r.easy[0], r.easy[1:]
		return v, true
	}
	for len(r.waiting) > 0 {
		last := len(r.waiting) - 1
		switch v, r.waiting = r.waiting[last], r.waiting[:last]; {
		case v >= r.vertices:
			for _, a := range r.arcsOf(v) {
				r.list(a.head)
			}
		case r.nodes[v].state != sunk:
			return v, true
		}
	}
	return 0, false
}

// send moves up to amount from source to the sink, along shortest paths with more
// than narrow room, and returns how much. If that is 0, reached holds the nodes
// that such paths reach, and refused is the most room that was passed over.
func (r *residual) send(source int32, amount, narrow float64) (sent, refused float64) {
	if r.nodes[source].drain > 0 {
		return r.augment(source, source, amount), 0
	}
	r.startSearch(source)
	left := amount
	for next := 0; next < len(r.reached) && sent == 0; next++ {
		v := r.reached[next]
		from, to := r.nodes[v].firstArc, r.nodes[v+1].firstArc
		r.work += int64(to - from)
		for at := from; at < to; at++ {
			a := &r.arcs[at]
			target := &r.nodes[a.head]
			if target.seen == r.search || target.state == sunk {
				continue
			}
			if a.room <= narrow {
				refused = max(refused, a.room)
				continue
			}
			target.seen, target.via, r.reached = r.search, at, append(r.reached, a.head)
			if target.drain <= narrow {
				refused = max(refused, target.drain)
				continue
			}
			more := r.augment(source, a.head, left)
			sent, left = sent+more, left-more
			if left == 0 {
				return amount, 0
			}
		}
	}
	return sent, refused
}

func (r *residual) startSearch(source int32) {
	r.search++
	if r.search < 0 {
		for v := range r.nodes {
			r.nodes[v].seen = 0
		}
		r.search = 1
	}
	r.nodes[source].seen, r.reached = r.search, append(r.reached[:0], source)
}

// augment sends what it can of amount along the search tree to end, and from there to the sink.
func (r *residual) augment(source, end int32, amount float64) float64 {
	amount = min(amount, r.nodes[end].drain)
	for v := end; v != source; r.work++ {
		a := r.arcs[r.nodes[v].via]
		amount, v = min(amount, a.room), r.arcs[a.reverse].head
	}
	r.nodes[end].drain -= amount
	for v := end; v != source; {
		a := &r.arcs[r.nodes[v].via]
		a.room -= amount
		r.arcs[a.reverse].room += amount
		v = r.arcs[a.reverse].head
	}
	return amount
}
