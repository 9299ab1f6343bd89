package frontier

import (
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Router finds routes through one network.
type Router struct {
	g *flat.Network
	// near joins each two vertices that share a link.
	near  *flat.Network
	slots int
}

// NewRouter returns a router with at most 31 slots, or nil if the nets are too large for them.
func NewRouter(meter *work.Meter, g *flat.Network, slots int) *Router {
	if g.NumNets() == 0 {
		return &Router{g, g, slots}
	}
	pairs := g.NumEdges()
	for e := range int32(g.NumNets()) {
		pins := len(g.Pins(e))
		pairs += pins * (pins - 1) / 2
		if pins > slots {
			return nil
		}
	}
	if meter.Left() < 1000*int64(pairs) || !meter.Spend(50*pairs) {
		return nil
	}
	near, err := flat.Build(g.Len(), func(yield func([]int, float64) bool) {
		pair := make([]int, 2)
		for pins := range g.Hyperedges() {
			for i := range pins {
				for _, pair[0] = range pins[:i] {
					pair[1] = pins[i]
					if !yield(pair, 0) {
						return
					}
				}
			}
		}
	})
	if err != nil {
		return nil
	}
	return &Router{g, near, slots}
}

// routing is the state of one call of [Router.From].
type routing struct {
	*Router
	route Route
	// waiting counts each vertex's neighbours that are not yet passed, and frees
	// the slots that passing a vertex would free.
	waiting, frees []int32
	// sighted is the step at which a vertex was first seen from the front, plus one, or -1 once it is passed.
	sighted []int32
	slot    []uint32
	holders [32]int32
	front   uint32
	queue   flat.Queue
}

// From returns a route from a vertex, in O(m log n) steps. It takes next the
// vertex that widens the front least, and of those the one that has waited
// longest. It gives up, with nil, once more than a share of the vertices are
// dropped or the meter runs out.
func (r *Router) From(meter *work.Meter, root int32, mostDropped float64) *Route {
	n := r.g.Len()
	t := routing{Router: r, waiting: make([]int32, n), frees: make([]int32, n), sighted: make([]int32, n),
		slot: make([]uint32, n)}
	t.route.g = r.g
	for v := range t.waiting {
		t.waiting[v] = r.near.Start[v+1] - r.near.Start[v]
	}
	t.queue.Push(t.key(root), root)
	for unseen := int32(0); len(t.route.Steps) < n; {
		for ; len(t.queue) == 0; unseen++ {
			if t.sighted[unseen] == 0 {
				t.queue.Push(t.key(unseen), unseen)
			}
		}
		key, v := t.queue.Pop()
		if t.sighted[v] < 0 || key != t.key(v) {
			continue
		}
		t.pass(v)
		// A wide stretch at the start is forgiven as much as one further on.
		tooWide := float64(t.route.Dropped) > mostDropped*float64(len(t.route.Steps)+1000)
		if tooWide || !meter.Spend(60+25*int(r.near.Start[v+1]-r.near.Start[v])) {
			return nil
		}
	}
	return &t.route
}

func (t *routing) key(v int32) float64 {
	return float64(min(t.waiting[v], 1)-t.frees[v])*(1<<32) + float64(t.sighted[v])
}

func (t *routing) pass(v int32) {
	own := t.claimSlot(v)
	t.sighted[v] = -1
	t.complete(v)
	neighbours, _ := t.near.Edges(v)
	for _, u := range neighbours {
		t.waiting[u]--
		if t.sighted[u] == 0 {
			t.sighted[u] = int32(len(t.route.Steps) + 1)
		}
	}
	for _, u := range neighbours {
		if t.sighted[u] > 0 {
			t.queue.Push(t.key(u), u)
		} else {
			t.review(u)
		}
	}
	t.review(v)
	if t.front == 1<<t.slots-1 {
		t.dropOne()
	}
	t.route.Steps = append(t.route.Steps, Step{v, own, t.front, int32(len(t.route.edges)), int32(len(t.route.nets))})
}

func (t *routing) claimSlot(v int32) uint32 {
	index := bits.TrailingZeros32(^t.front)
	t.holders[index], t.slot[v] = v, 1<<index
	t.front |= t.slot[v]
	t.route.Width = max(t.route.Width, index+1)
	return t.slot[v]
}

// complete lists the links of v whose pins all have a slot.
func (t *routing) complete(v int32) {
	neighbours, weights := t.g.Edges(v)
	for i, u := range neighbours {
		if t.slot[u] != 0 {
			t.route.edges = append(t.route.edges, edge{t.slot[u], weights[i]})
		}
	}
	for _, e := range t.g.Nets(v) {
		if slices.ContainsFunc(t.g.Pins(e), func(u int32) bool { return t.slot[u] == 0 }) {
			continue
		}
		done := net{index: e}
		for _, u := range t.g.Pins(e) {
			done.slots = append(done.slots, t.slot[u])
			done.all |= t.slot[u]
		}
		t.route.nets = append(t.route.nets, done)
	}
}

// review frees the slot of a passed vertex that waits for nothing, or credits its last neighbour with that.
func (t *routing) review(v int32) {
	switch {
	case t.waiting[v] == 0:
		t.release(v)
	case t.waiting[v] == 1 && t.slot[v] != 0:
		neighbours, _ := t.near.Edges(v)
		last := neighbours[slices.IndexFunc(neighbours, func(u int32) bool { return t.sighted[u] >= 0 })]
		t.frees[last]++
		t.queue.Push(t.key(last), last)
	}
}

func (t *routing) release(v int32) {
	t.front &^= t.slot[v]
	t.slot[v] = 0
}

// dropOne frees the slot of the vertex that has the fewest links left to lose.
func (t *routing) dropOne() {
	t.release(slices.MinFunc(t.holders[:t.slots], func(u, v int32) int { return int(t.waiting[u] - t.waiting[v]) }))
	t.route.Dropped++
}
