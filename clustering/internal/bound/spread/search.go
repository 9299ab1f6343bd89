package spread

import "math"

// fullBranchPenalty is the share by which a distance counts for more behind a branch of
// average fill. No branch counts as more than mostFill times as full as that.
const fullBranchPenalty, mostFill = 0.2, 10

// search is Dijkstra's algorithm on the links' prices, in rough order. A branch is
// all that lies behind one link of a root. Shortest paths alone would send nearly
// everything down one branch, so a distance counts for more behind a fuller one.
type search struct {
	*flowGraph
	price []float32
	nodes []node
	// epoch is the label of a node that this search has reached. A search enters
	// only the nodes whose labels are at most fence.
	epoch, fence label
	queue        buckets
	// shorter holds the arcs of one node that better their heads' labels.
	shorter []arc

	reached  forest
	trails   []trail
	branches []branch
	// total is the weight reached, and outlet the capacity of the roots' links.
	total, outlet float64
	steps         int
}

// A label is a search's epoch, plus the bits of a node's key while the node waits. Epochs
// fall, so one comparison says whether a way is the first in this search or a shorter one.
type label uint64

const (
	epochStep label = 1 << 32
	// lookedThrough is in place of the key of a hub whose pins have been offered the way through it.
	lookedThrough label = 1
)

type node struct {
	label label
	// from is the place of the hop that leads here by link, or the complement of a
	// hub. Once the node is reached it is the node's own place.
	from, link int32
}

// trail is how a hop was reached. The branch of a root is -1.
type trail struct {
	distance float32
	branch   int32
}

// branch holds the weight behind a link of a root, over the capacity of that link.
type branch struct{ fill, perCapacity float64 }

func newSearch(m *flowGraph, price []float32) search {
	s := search{flowGraph: m, price: price, nodes: make([]node, len(m.weight)), fence: math.MaxUint64}
	s.epoch = s.fence - (epochStep - 1)
	degree := 0
	for v := range s.nodes {
		s.nodes[v].label = s.fence
		degree = max(degree, len(m.arcsOf(int32(v))))
	}
	s.shorter = make([]arc, degree)
	return s
}

// begin starts a search, whose first hops are the roots in their order.
func (s *search) begin(roots ...int32) {
	s.epoch -= epochStep
	s.steps += 200
	s.queue.reset()
	s.reached, s.trails, s.branches = s.reached[:0], s.trails[:0], s.branches[:0]
	s.total, s.outlet = 0, 0
	for _, root := range roots {
		s.nodes[root].label = s.epoch
	}
	for i, root := range roots {
		s.reached = append(s.reached, hop{root, -1, free})
		s.trails = append(s.trails, trail{branch: -1})
		s.expand(root, int32(i), 0, 1)
		for _, a := range s.arcsOf(root) {
			s.outlet += s.capacity[a.link]
		}
	}
}

// advance adds the nearest vertex to reached and returns it, or -1 if there is
// none nearer than 1. A flow that needs a farther node is not worth packing.
func (s *search) advance() (v int32, distance float64) {
	for v = s.queue.pop(); v >= 0; v = s.queue.pop() {
		queued := &s.nodes[v]
		if queued.label <= s.epoch+lookedThrough {
			continue
		}
		// Most hubs lead nowhere new, so one becomes a hop only when a pin needs it.
		if v >= s.vertices {
			distance := s.trails[queued.from].distance + s.price[queued.link]
			penalty := math.Float32frombits(uint32(queued.label)) / distance
			queued.label = s.epoch + lookedThrough
			s.expand(v, ^v, distance, penalty)
			s.steps += 12
			continue
		}
		if queued.from < 0 {
			queued.from = s.placeOf(^queued.from)
		}
		own := s.reach(v)
		b := &s.branches[own.branch]
		b.fill += s.weight[v] * b.perCapacity
		s.total += s.weight[v]
		penalty := float32(1 + fullBranchPenalty*mostFill)
		if fill := b.fill * s.outlet; fill < mostFill*s.total {
			penalty = float32(1 + fullBranchPenalty*fill/s.total)
		} else if s.total == 0 {
			penalty = 1
		}
		s.expand(v, queued.from, own.distance, penalty)
		s.steps += 22
		return v, float64(own.distance)
	}
	return -1, 1
}

// placeOf returns the place of a hub's hop, which it adds if there is none yet.
func (s *search) placeOf(hub int32) int32 {
	if s.nodes[hub].label != s.epoch {
		s.reach(hub)
	}
	return s.nodes[hub].from
}

// reach adds the hop of a node whose parent has one.
func (s *search) reach(v int32) trail {
	own := &s.nodes[v]
	next := s.trails[own.from]
	next.distance += s.price[own.link]
	if next.branch < 0 {
		next.branch = int32(len(s.branches))
		s.branches = append(s.branches, branch{perCapacity: 1 / s.capacity[own.link]})
	}
	s.reached = append(s.reached, hop{v, own.from, own.link})
	s.trails = append(s.trails, next)
	own.label, own.from = s.epoch, int32(len(s.reached)-1)
	return next
}

// expand offers the neighbours of v, which lies at the given distance, the way through it.
// No label is below the epoch, so not even a key that is no number reaches a node twice.
func (s *search) expand(v, from int32, distance, penalty float32) {
	arcs, nodes, price, shorter, epoch := s.arcsOf(v), s.nodes, s.price, s.shorter, s.epoch
	s.steps += 4 * len(arcs)
	// This loop compiles without a branch. No processor predicts which arcs are shorter.
	count := 0
	for _, a := range arcs {
		shorter[count] = a
		if epoch|label(math.Float32bits((distance+price[a.link])*penalty)) < nodes[a.head].label {
			count++
		}
	}
	for _, a := range shorter[:count] {
		head, onward := &nodes[a.head], distance+price[a.link]
		if onward < 1 && head.label <= s.fence {
			*head = node{epoch | label(math.Float32bits(onward*penalty)), from, a.link}
			s.queue.push(onward*penalty, a.head)
		}
	}
}
