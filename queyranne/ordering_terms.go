package queyranne

import (
	"cmp"
	"context"
	"math"

	"github.com/symsub/symsub/queyranne/internal/mincut"
)

// termOrdering keeps attachments in a heap. An attachment is a sum over terms, so taking
// a group changes only those of the groups that share a term with it. A term that
// spans k groups costs O(k²) in all.
type termOrdering struct {
	*contraction
	by    ranking
	queue *mincut.Queue
	// at adds up each term's steps in the prefix.
	at []int32
	// share is what each slot has added to its group's attachment, and +Inf once that is taken.
	share []float64

	taken []int
	// value is that of the prefix. The least but for the whole was at cheapestSize groups.
	value, cheapest float64
	cheapestSize    int
}

func newTermOrdering(c *contraction, first int, by ranking) *termOrdering {
	s := &termOrdering{
		contraction: c, by: by, queue: c.newQueue(first, by), value: c.floor, cheapest: math.Inf(1),
		at: make([]int32, len(c.terms.terms)), share: make([]float64, len(c.terms.slots)),
	}
	if first != noGroup {
		s.take(first, 0)
	}
	return s
}

func (s *termOrdering) next(ctx context.Context, enough func(int, float64) bool) (taken []int, tight bool, err error) {
	v, rank, _ := s.queue.Pop()
	attachment := rank + s.by.handicap(s.groups[v])
	s.take(int(v), attachment)
	return s.taken[len(s.taken)-1:], enough(int(v), attachment), cmp.Or(s.terms.failure, ctx.Err())
}

func (s *termOrdering) take(v int, attachment float64) {
	s.taken = append(s.taken, v)
	s.value += s.groups[v].value - s.floor - 2*attachment
	if s.value < s.cheapest && len(s.taken) < len(s.groups) {
		s.cheapest, s.cheapestSize = s.value, len(s.taken)
	}
	g := s.terms
	for _, own := range g.slotsOf[g.start[v]:g.start[v+1]] {
		index := g.slots[own].term
		t := &g.terms[index]
		prefix := g.value(t, s.at[index], &g.slots[own])
		s.at[index] += g.slots[own].step
		s.share[own] = math.Inf(1)
		if t.closure != nil {
			t.closure.flip(&g.slots[own])
		}
		for i := t.first; i < t.end; i++ {
			if math.IsInf(s.share[i], 1) {
				continue
			}
			other := &g.slots[i]
			if share := (prefix + other.alone - g.value(t, s.at[index], other)) / 2; share > s.share[i] {
				s.queue.Raise(other.group, share-s.share[i])
				s.share[i] = share
			}
		}
	}
}

// cheapestPrefix returns the best split that the ordering has passed.
func (s *termOrdering) cheapestPrefix() Cut {
	prefix := s.set(nil)
	for _, u := range s.taken[:s.cheapestSize] {
		addAll(prefix, s.groups[u].members)
	}
	return Cut{prefix, s.cheapest}
}
