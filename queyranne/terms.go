package queyranne

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// groupTerms holds the terms of a function that span two groups or more.
type groupTerms struct {
	f     submodular.Function
	terms []groupTerm
	slots []slot
	// The slots of group u are slotsOf[start[u]:start[u+1]].
	start, slotsOf []int32
	// inner is what the terms that lie within each group add to its value.
	inner []float64
	// failure is the first value of a closure that was not finite.
	failure error
}

// groupTerm is a term with the slots from first to end. It has values, as a
// [terms.Term] has, or else a closure.
type groupTerm struct {
	first, end int32
	values     []float64
	closure    *closure
	empty      float64
}

// closure is a term that is too large to tabulate.
type closure struct {
	index int
	cost  func(inside settheory.Set) float64
	// inside holds the pins in an ordering's prefix, and is otherwise empty.
	inside settheory.Set
}

// slot is the part of a term that lies in one group.
type slot struct {
	term, group, step int32
	// pins is only for a closure.
	pins []int32
	// alone is the term's value on this slot, less that on none.
	alone float64
}

// readTerms returns nil if f offers no terms, or if a closure spans so much of f that they would not help.
func readTerms(ctx context.Context, f submodular.Function) (*groupTerms, error) {
	given := terms.Of[submodular.Term](f)
	if given == nil {
		return nil, nil
	}
	g := &groupTerms{f: f, inner: make([]float64, f.Len())}
	for term, err := range terms.Read(f.Len(), given) {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, cmp.Or(capability.Err(f), err)
		}
		if term.Opaque() && 2*len(term.Pins) > f.Len() {
			return nil, nil
		}
		t := groupTerm{first: int32(len(g.slots)), values: slices.Clone(term.Values)}
		if term.Opaque() {
			t.closure = &closure{term.Index, term.Clone().Evaluator(), settheory.NewSet(len(term.Pins))}
		}
		for i, v := range term.Pins {
			s := slot{group: v, step: term.Steps[i]}
			if term.Opaque() {
				s.pins = []int32{int32(i)}
			}
			g.slots = append(g.slots, s)
		}
		t.end, t.empty = int32(len(g.slots)), g.value(&t, 0, &slot{})
		g.terms = append(g.terms, t)
	}
	g.contract(flat.Identity(f.Len()), f.Len())
	return g, nil
}

// value returns that of t on an ordering's prefix, whose steps add up to at, and one more slot.
func (g *groupTerms) value(t *groupTerm, at int32, more *slot) float64 {
	if t.closure == nil {
		return t.values[at+more.step]
	}
	t.closure.flip(more)
	value := t.closure.cost(t.closure.inside)
	if !capability.Finite(value) && g.failure == nil {
		g.failure = cmp.Or(capability.Err(g.f), fmt.Errorf("term %d: its cost is %v", t.closure.index, value))
	}
	t.closure.flip(more)
	return value
}

func (c *closure) flip(s *slot) {
	for _, pin := range s.pins {
		c.inside.Flip(int(pin))
	}
}

// contract renames the groups, joins the slots that come to share one, and drops
// the terms that are left with a single slot. It takes linear time.
func (g *groupTerms) contract(labels []int32, count int) {
	inner := make([]float64, count)
	for old, label := range labels {
		inner[label] += g.inner[old]
	}
	kept, slots := g.terms[:0], g.slots[:0]
	// latest[u] is one past the last slot that group u was given.
	latest := make([]int32, count)
	for _, t := range g.terms {
		first := int32(len(slots))
		for _, s := range g.slots[t.first:t.end] {
			s.group = labels[s.group]
			if latest[s.group] > first {
				joined := &slots[latest[s.group]-1]
				joined.step += s.step
				joined.pins = append(joined.pins, s.pins...)
				continue
			}
			s.term = int32(len(kept))
			slots = append(slots, s)
			latest[s.group] = int32(len(slots))
		}
		t.first, t.end = first, int32(len(slots))
		if t.closure != nil {
			t.closure.inside.Clear()
		}
		for i := t.first; i < t.end; i++ {
			slots[i].alone = g.value(&t, 0, &slots[i]) - t.empty
		}
		if t.end-t.first > 1 {
			kept = append(kept, t)
		} else if t.end > t.first {
			inner[slots[first].group] += slots[first].alone
			latest[slots[first].group], slots = 0, slots[:first]
		}
	}
	owners := make([]int32, len(slots))
	for i := range slots {
		owners[i] = slots[i].group
	}
	g.terms, g.slots, g.inner = kept, slots, inner
	g.start, g.slotsOf = flat.Group(owners, count)
}

// evaluateByTerms is evaluateFresh for a sum of terms.
func (c *contraction) evaluateByTerms(ctx context.Context) error {
	g := c.terms
	c.scale = math.Abs(c.floor)
	for u := range c.groups {
		value, magnitude := c.floor+g.inner[u], math.Abs(g.inner[u])
		for _, i := range g.slotsOf[g.start[u]:g.start[u+1]] {
			value += g.slots[i].alone
			magnitude += math.Abs(g.slots[i].alone) + math.Abs(g.terms[g.slots[i].term].empty)
		}
		c.groups[u].value = value
		c.scale = max(c.scale, magnitude, math.Abs(value))
	}
	return cmp.Or(g.failure, ctx.Err())
}
