package spread

// fullBranchPenalty is the share by which a distance counts for more behind a branch of
// average fill. No branch counts as more than mostFill times as full as that.
const fullBranchPenalty, mostFill = 0.2, 10

// search is Dijkstra's algorithm on the links' prices, in rough order. A branch is
// all that lies behind one link of a root. Shortest paths alone would send nearly
// everything down one branch, so a distance counts for more behind a fuller one.
type search struct {
	*flowGraph
	links []link
	nodes []node
	// epoch numbers the searches. One enters only the nodes that were seen in epoch fence or later.
	epoch, fence int32
	queue        buckets

	reached forest
	trails  []trail
	// total is the weight reached, and outlet the capacity of the roots' links.
	total, outlet float64
	steps         int
}

type node struct {
	// key is above 0 while the node waits, 0 in a hub that has been looked through, and -1 once it is reached.
	key   float32
	epoch int32
	// from is the place of the hop that leads here by link, or the complement of a
	// hub. Once the node is reached it is the node's own place.
	from, link int32
}

// trail is how a hop was reached.
type trail struct {
	distance float32
	// branch is the place of the first hop after the root on the way, and fill, at
	// that place, the weight behind it over the capacity of its link.
	branch int32
	fill   float64
}

// begin starts a search, whose first hops are the roots in their order.
func (s *search) begin(roots ...int32) {
	s.epoch++
	s.steps += 200
	s.queue.reset()
	s.reached, s.trails = s.reached[:0], s.trails[:0]
	s.total, s.outlet = 0, 0
	for _, root := range roots {
		s.nodes[root] = node{key: -1, epoch: s.epoch}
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
		if queued.key <= 0 {
			continue
		}
		// Most hubs lead nowhere new, so one becomes a hop only when a pin needs it.
		if v >= s.vertices {
			distance := s.trails[queued.from].distance + s.links[queued.link].price
			penalty := queued.key / distance
			queued.key = 0
			s.expand(v, ^v, distance, penalty)
			s.steps += 12
			continue
		}
		place := s.reach(v)
		own := s.trails[place]
		branch := &s.trails[own.branch]
		branch.fill += s.weight[v] * s.links[s.reached[own.branch].link].perCapacity
		s.total += s.weight[v]
		penalty := float32(1 + fullBranchPenalty*mostFill)
		if fill := branch.fill * s.outlet; fill < mostFill*s.total {
			penalty = float32(1 + fullBranchPenalty*fill/s.total)
		} else if s.total == 0 {
			penalty = 1
		}
		s.expand(v, place, own.distance, penalty)
		s.steps += 22
		return v, float64(own.distance)
	}
	return -1, 1
}

// reach returns the place of a node's hop, which it adds if there is none yet.
func (s *search) reach(v int32) int32 {
	own := &s.nodes[v]
	if own.key < 0 {
		return own.from
	}
	parent := own.from
	if parent < 0 {
		parent = s.reach(^parent)
	}
	place := int32(len(s.reached))
	next := trail{distance: s.trails[parent].distance + s.links[own.link].price, branch: s.trails[parent].branch}
	if next.branch < 0 {
		next.branch = place
	}
	s.reached, s.trails = append(s.reached, hop{v, parent, own.link}), append(s.trails, next)
	own.key, own.from = -1, place
	return place
}

// expand offers the neighbours of v, which lies at the given distance, the way through it.
func (s *search) expand(v, from int32, distance, penalty float32) {
	arcs := s.arcsOf(v)
	for _, a := range arcs {
		head, onward := &s.nodes[a.head], distance+s.links[a.link].price
		key := onward * penalty
		// Written so that not even a key that is no number reaches a node twice, which would count its weight twice.
		if head.epoch == s.epoch && !(key < head.key) || onward >= 1 || head.epoch < s.fence {
			continue
		}
		*head = node{key, s.epoch, from, a.link}
		s.queue.push(key, a.head)
	}
	s.steps += 4 * len(arcs)
}
