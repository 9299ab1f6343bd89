package flow

import (
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// unreachable is the height of a node from which no flow can reach a deficit.
const unreachable = math.MaxInt32

// pushSearch is Goldberg and Tarjan's push and relabel, first in first out, in O(n³).
// It moves excess in bulk, where augmenting paths would each walk the whole way.
// Once no excess can reach a deficit, an eager search marks the two sides.
type pushSearch struct {
	*Network
	// height is a lower bound on each node's distance to a deficit or a node that is forced out.
	height []int32
	// active holds the nodes with an excess that may still move, and nextActive those of the next round.
	active, nextActive []int32
	queue              []int32
	// Heights go stale, and are measured again when the work reaches staleAt.
	staleAt int64
}

func newPushSearch(n *Network) *pushSearch {
	// A forced node could fill arcs far heavier than the cut, and such an amount would
	// wipe out small ones when it came back. The flow so far is a safe measure.
	const boldness = 1 << 10
	for v := range int32(len(n.nodes)) {
		if n.nodes[v].parent != forced || n.nodes[v].label < 0 {
			continue
		}
		for index := n.start[v]; index < n.start[v+1]; index++ {
			a := n.arcs[index]
			if amount := min(a.Residual, boldness*n.sent); amount > 0 && n.nodes[a.Head].parent != forced {
				Push(n.arcs, int32(index), amount)
				n.balances[v].add(-amount)
				n.balances[a.Head].add(amount)
			}
		}
	}
	n.gather(1)
	n.gather(-1)
	n.plant()
	return &pushSearch{Network: n, height: flat.Large[int32](len(n.nodes))}
}

// gather sends every excess of the given sign down a shortest path to the other
// kind, from the farthest inward. Without it, an excess that works through a long
// row of deficits would keep wandering back over those that it has filled.
func (n *Network) gather(sign int32) {
	n.plant()
	var queue []int32
	for v, at := range n.nodes {
		if at.label == -sign {
			queue = append(queue, int32(v))
		}
	}
	roots := len(queue)
	for i := 0; i < len(queue); i++ {
		for index := n.start[queue[i]]; index < n.start[queue[i]+1]; index++ {
			a := &n.arcs[index]
			to := &n.nodes[a.Head]
			if to.label != -sign && to.parent != forced && n.arcs[outward(-sign, index, a)].Residual > 0 {
				to.label, to.parent = -sign, a.Reverse
				queue = append(queue, a.Head)
			}
		}
	}
	for _, v := range slices.Backward(queue[roots:]) {
		n.shift(v, sign, int(n.nodes[v].parent), float64(sign)*n.balances[v].excess)
	}
	n.work += int64(len(n.arcs))
}

func (s *pushSearch) advance(until int64) search {
	for s.work < until {
		if len(s.active) == 0 {
			s.active, s.nextActive = s.nextActive, nil
		}
		if len(s.active) == 0 || s.work >= s.staleAt {
			s.measure()
			if len(s.active) == 0 {
				return newEagerSearch(s.Network, cachedNodes)
			}
		}
		s.discharge(s.active[0])
		s.active = s.active[1:]
	}
	return s
}

// measure makes the heights exact, and queues the excesses from the highest down.
func (s *pushSearch) measure() {
	queue := s.queue[:0]
	for v := range s.nodes {
		s.height[v] = unreachable
		if at := &s.nodes[v]; at.parent == forced && at.label < 0 || at.parent != forced && s.balances[v].excess < 0 {
			s.height[v] = 0
			queue = append(queue, int32(v))
		}
	}
	s.active, s.nextActive = nil, nil
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for _, a := range s.arcs[s.start[v]:s.start[v+1]] {
			if s.height[a.Head] == unreachable && s.arcs[a.Reverse].Residual > 0 && s.nodes[a.Head].parent != forced {
				s.height[a.Head] = s.height[v] + 1
				queue = append(queue, a.Head)
				if s.balances[a.Head].excess > 0 {
					s.active = append(s.active, a.Head)
				}
			}
		}
	}
	slices.Reverse(s.active)
	s.queue = queue
	s.work += s.pass()
	s.staleAt = s.work + s.pass()
}

// discharge pushes the excess of v downhill, and raises v while any is left.
func (s *pushSearch) discharge(v int32) {
	own := &s.balances[v]
	for own.excess > 0 && s.height[v] != unreachable {
		lowest := int32(unreachable - 1)
		for index := s.start[v]; index < s.start[v+1] && own.excess > 0; index++ {
			s.work++
			switch a := s.arcs[index]; {
			case a.Residual == 0:
			case s.height[a.Head] >= s.height[v]:
				lowest = min(lowest, s.height[a.Head])
			default:
				to := &s.balances[a.Head]
				idle := to.excess <= 0
				s.shift(v, 1, index, own.excess)
				if idle && to.excess > 0 && s.nodes[a.Head].parent != forced {
					s.nextActive = append(s.nextActive, a.Head)
				}
			}
		}
		if own.excess <= 0 {
			return
		}
		s.height[v] = lowest + 1
		if int(lowest) >= len(s.nodes) {
			s.height[v] = unreachable
		}
	}
}
