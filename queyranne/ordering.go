package queyranne

import (
	"context"
	"math"

	"github.com/symsub/symsub/queyranne/internal/mincut"
)

// An ordering orders the groups of a contraction, by growing a prefix W. It ranks
// a group u by its attachment,
//
//	d(W, u) = (f(W) + f(u) − f(W ∪ u) − f(∅)) / 2,
//
// which on a graph is the weight of the edges between them.
type ordering interface {
	// next extends the prefix. If any groups are attached tightly enough it
	// takes one or more of them, and otherwise the best one. Some group must be left.
	next(ctx context.Context, enough func(u int, attachment float64) bool) (taken []int, tight bool, err error)
}

// ranking says which group is best to take.
type ranking bool

const (
	// mostAttached ends in a pendant pair.
	mostAttached ranking = false
	// leastLeft ranks by f(u) − d(W, u), and ends in a flat pair.
	leastLeft ranking = true
)

// handicap returns what the ranking takes off a group's attachment.
func (r ranking) handicap(g group) float64 {
	if r == leastLeft {
		return g.value
	}
	return 0
}

// noGroup starts an ordering with an empty prefix.
const noGroup = -1

func (c *contraction) newOrdering(first int, by ranking) ordering {
	if c.network != nil {
		return newNetworkOrdering(c, first, by)
	}
	if c.terms != nil {
		return newTermOrdering(c, first, by)
	}
	return newOracleOrdering(c, first, by)
}

// order returns all groups in the order of an ordering.
func (c *contraction) order(ctx context.Context, first int, by ranking) ([]int, error) {
	s, order := c.newOrdering(first, by), make([]int, 0, len(c.groups))
	if first != noGroup {
		order = append(order, first)
	}
	for len(order) < len(c.groups) {
		taken, _, err := s.next(ctx, func(int, float64) bool { return false })
		if err != nil {
			return nil, err
		}
		order = append(order, taken...)
	}
	return order, nil
}

// networkOrdering keeps attachments in a heap, and so orders a network in O(m log n).
type networkOrdering struct {
	*contraction
	by    ranking
	queue *mincut.Queue
	// unseen counts each net's pins outside the prefix.
	unseen []int
}

func newNetworkOrdering(c *contraction, first int, by ranking) *networkOrdering {
	s := &networkOrdering{c, by, c.newQueue(first, by), make([]int, c.network.NumNets())}
	for e := range s.unseen {
		s.unseen[e] = len(c.network.Pins(int32(e)))
	}
	if first != noGroup {
		s.visit(int32(first))
	}
	return s
}

// newQueue returns all groups but first, with no attachments yet.
func (c *contraction) newQueue(first int, by ranking) *mincut.Queue {
	queue := mincut.NewQueue(len(c.groups), math.Inf(1))
	for u, g := range c.groups {
		if u != first {
			queue.Raise(int32(u), -by.handicap(g))
		}
	}
	if first != noGroup {
		queue.Bar(int32(first))
	}
	return queue
}

func (s *networkOrdering) next(ctx context.Context, enough func(int, float64) bool) (taken []int, tight bool, err error) {
	v, rank, _ := s.queue.Pop()
	s.visit(v)
	return []int{int(v)}, enough(int(v), rank+s.by.handicap(s.groups[v])), ctx.Err()
}

// visit raises the attachments to v. Half a net's weight attaches its pins once it
// is touched, and the other half attaches the last pin that is left.
func (s *networkOrdering) visit(v int32) {
	neighbours, weights := s.network.Edges(v)
	for i, u := range neighbours {
		s.queue.Raise(u, weights[i])
	}
	for _, e := range s.network.Nets(v) {
		pins := s.network.Pins(e)
		s.unseen[e]--
		if s.unseen[e] == len(pins)-1 || s.unseen[e] == 1 {
			for _, u := range pins {
				s.queue.Raise(u, s.network.NetWeight[e]/2)
			}
		}
	}
}
