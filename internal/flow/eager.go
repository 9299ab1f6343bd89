package flow

import (
	"math"

	"github.com/symsub/symsub/internal/flat"
)

// eagerSearch is Boykov and Kolmogorov's search, with one change. An orphan that
// has no rooted neighbour does not leave at once, to have its tree torn down and
// grown again. It looks further for a rooted node, and turns the path there around.
//
// It finishes one block of nodes before it admits the next, so that its work stays in
// the cache. Where flow must travel far that is wasteful, and it soon admits them all.
//
// Every open arc that leads outward from a node that is not active stays in its
// forest. Going up a tree, stamps never fall, and depths fall where stamps are equal.
type eagerSearch struct {
	*Network
	// active is a ring of the nodes that wait to be scanned, from first on.
	active       []int32
	first, count int
	marks        []mark
	// An active node from admitted on is only marked, and joins the ring with its block.
	admitted, blockLen int
	// time counts the augmenting paths.
	time  int32
	trail []step
	// The search began with this many roots, at this work and after these steps.
	roots              int
	began, stepsBefore int64
}

type mark struct{ active, onTrail bool }

// step is a node that an orphan's search has reached, by an arc of an earlier step's node.
type step struct{ node, previous, arc int32 }

// cachedNodes is about how many nodes of a sparse network fit in a core's cache, with their arcs.
const cachedNodes = 1 << 14

func newEagerSearch(n *Network, blockLen int) *eagerSearch {
	n.plant()
	s := &eagerSearch{Network: n, active: flat.Large[int32](len(n.nodes)), marks: make([]mark, len(n.nodes)), blockLen: blockLen}
	for v := range n.nodes {
		if n.nodes[v].label != 0 {
			s.activate(int32(v))
			s.roots++
		}
	}
	s.began, s.stepsBefore = n.work, n.pathSteps
	// The trees of a few roots are best grown breadth first.
	if s.roots < len(n.nodes)/64 {
		s.admit(len(n.nodes))
	}
	s.refill()
	return s
}

// refill admits blocks until some node is in the ring, or none is left.
func (s *eagerSearch) refill() {
	for s.count == 0 && s.admitted < len(s.nodes) {
		s.admit(min(s.admitted+s.blockLen, len(s.nodes)))
	}
}

// admit puts the active nodes before end in the ring.
func (s *eagerSearch) admit(end int) {
	for ; s.admitted < end; s.admitted++ {
		if s.marks[s.admitted].active {
			s.enqueue(int32(s.admitted))
		}
	}
}

func (s *eagerSearch) activate(v int32) {
	if s.marks[v].active {
		return
	}
	s.marks[v].active = true
	if int(v) < s.admitted {
		s.enqueue(v)
	}
}

func (s *eagerSearch) enqueue(v int32) {
	at := s.first + s.count
	if at >= len(s.active) {
		at -= len(s.active)
	}
	s.active[at] = v
	s.count++
}

func (s *eagerSearch) advance(until int64) search {
	for s.count > 0 && s.work < until {
		v := s.active[s.first]
		s.first++
		if s.first == len(s.active) {
			s.first = 0
		}
		s.count--
		s.marks[v].active = false
		if s.nodes[v].label != 0 && !s.scan(v, until) {
			s.activate(v)
		}
		s.refill()
	}
	// Where flow stays local, a block takes two or three passes.
	const mostPasses = 5
	if s.work-s.began > mostPasses*int64(s.admitted+s.start[s.admitted]) {
		s.admit(len(s.nodes))
	}
	switch {
	case s.count > 0 && s.struggles():
		return newPushSearch(s.Network)
	case s.count > 0:
		return s
	case s.hasTerms():
		return newLevelSearch(s.Network)
	}
	return nil
}

// struggles reports whether pushes are likely to be faster. On a grid at its hardest
// a root takes about three paths of a hundred arcs, and the search some tens of passes.
func (s *eagerSearch) struggles() bool {
	passes, steps, paths := (s.work-s.began)/s.pass(), s.pathSteps-s.stepsBefore, int64(s.time)
	thinPaths := passes >= 2 && paths > 4*int64(s.roots)
	longPaths := passes >= 4 && 3*steps > s.work-s.began
	// In an expander the paths are short, but an orphan's search soon covers everything.
	costlyOrphans := passes >= 10 && steps < 20*paths
	return thinPaths || longPaths || costlyOrphans || passes >= 200 || paths > math.MaxInt32/2
}

// scan adds the free neighbours of v to its forest and fills its bridges. It
// reports false if the work reached until before that was done.
func (s *eagerSearch) scan(v int32, until int64) bool {
	nodes, arcs := s.nodes, s.arcs
	at := &nodes[v]
	sign, index, end := at.sign(), s.start[v], s.start[v+1]
	until += 2 * int64(end-index)
	s.work += int64(end - index + 1)
	for index < end {
		a := &arcs[index]
		to, along := &nodes[a.Head], outward(sign, index, a)
		switch depth := to.label * sign; {
		case depth > 0 && (depth <= at.label*sign+1 || to.stamp > at.stamp) || arcs[along].Residual == 0:
		case depth >= 0:
			// A node that is already in the forest moves too, as this way is shorter.
			*to = node{label: at.label + sign, parent: a.Reverse, above: v, stamp: at.stamp}
			if depth == 0 {
				s.activate(a.Head)
			}
		default:
			s.augment(v, a.Head, along)
			s.time++
			s.adoptAll(1)
			s.adoptAll(-1)
			if at.label == 0 || s.work > until {
				return at.label == 0
			}
			continue
		}
		index++
	}
	return true
}

// adoptAll takes the orphans of a forest from the root down.
func (s *eagerSearch) adoptAll(sign int32) {
	orphans := &s.orphans[forestIndex(sign)]
	for len(*orphans) > 0 {
		v := (*orphans)[len(*orphans)-1]
		*orphans = (*orphans)[:len(*orphans)-1]
		if at := &s.nodes[v]; at.parent == orphan && at.label != 0 {
			s.adopt(v, sign)
		}
	}
}

// adopt searches outward from the orphan v, against the flow, for a node that has
// a root. If there is none, all that it reached leaves the forest.
func (s *eagerSearch) adopt(v, sign int32) {
	nodes, arcs := s.nodes, s.arcs
	trail := s.trail[:0]
	trail = append(trail, step{node: v, previous: -1})
	s.marks[v].onTrail = true
	least, parent, last := int32(math.MaxInt32), orphan, int32(-1)
	for parent == orphan && int(last+1) < len(trail) {
		last++
		index, end := s.start[trail[last].node], s.start[trail[last].node+1]
		s.work += int64(end - index)
		for ; index < end; index++ {
			a := &arcs[index]
			if nodes[a.Head].label*sign <= 0 || s.marks[a.Head].onTrail || arcs[outward(-sign, index, a)].Residual == 0 {
				continue
			}
			if depth := s.depth(a.Head, sign); depth == 0 {
				s.marks[a.Head].onTrail = true
				trail = append(trail, step{a.Head, last, int32(index)})
			} else if depth < least {
				least, parent = depth, int32(index)
			}
		}
	}
	s.trail = trail
	if parent == orphan {
		s.release(sign)
	}
	for ; parent != orphan && last >= 0; last = trail[last].previous {
		least++
		nodes[trail[last].node] = node{label: sign * least, parent: parent, above: arcs[parent].Head, stamp: s.time}
		parent = trail[last].arc
	}
	for _, reached := range trail {
		s.marks[reached.node].onTrail = false
	}
}

// depth returns that of v, or 0 if it has no root. It stamps the path to the root.
func (s *eagerSearch) depth(v, sign int32) int32 {
	nodes, top, steps := s.nodes, v, int32(0)
	for nodes[top].stamp != s.time && nodes[top].parent >= 0 && !s.marks[top].onTrail {
		top = nodes[top].above
		steps++
	}
	s.work += int64(steps)
	if nodes[top].parent == orphan || s.marks[top].onTrail {
		return 0
	}
	nodes[top].stamp = s.time
	depth := nodes[top].label*sign + steps
	for label := sign * depth; v != top; v = nodes[v].above {
		nodes[v].label, nodes[v].stamp = label, s.time
		label -= sign
	}
	return depth
}

// release frees the nodes of the trail. No arc leads to them from the rest of
// their forest, so none of that needs another scan.
func (s *eagerSearch) release(sign int32) {
	for _, reached := range s.trail {
		s.nodes[reached.node] = node{parent: orphan}
	}
	for _, reached := range s.trail {
		arcs := s.arcs[s.start[reached.node]:s.start[reached.node+1]]
		s.work += int64(len(arcs))
		for i := range arcs {
			if to := &s.nodes[arcs[i].Head]; to.parent == arcs[i].Reverse && to.label*sign > 0 {
				s.abandon(arcs[i].Head)
			}
		}
	}
}
