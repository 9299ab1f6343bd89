package model

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/flat"
)

// Measures is a user's limits and goal, over the vertices of a [Problem].
type Measures struct {
	Limits []Limit
	// Goal, unless it is nil, takes the place of the cut. No answer has it below LeastGoal.
	Goal      *tally.Quantity
	LeastGoal float64
	// Hosts is the number of the user's hosts, or 0 in a clustering.
	Hosts int
	// UsedOnly says that an empty part is none.
	UsedOnly bool
}

// Limit is a [measure.Limit] on a quantity.
type Limit struct {
	*tally.Quantity
	Bound float64
	Floor bool
}

// Holds reports whether a value is within the limit.
func (l Limit) Holds(value float64) bool {
	return measure.Limit{Bound: l.Bound, Floor: l.Floor}.Holds(value)
}

// Sign is −1 for a floor, and otherwise 1. The value times the sign is always capped.
func (l Limit) Sign() float64 {
	if l.Floor {
		return -1
	}
	return 1
}

// EachPart reports whether the limit holds exactly when each part by itself is within it.
func (l Limit) EachPart() bool {
	return l.Function != nil && (l.Fold == measure.Max && !l.Floor || l.Fold == measure.Min && l.Floor)
}

// Breach is how much an amount that is over its limit counts in a [Score]: more than 0, and at most 1.
func Breach(amount, limit float64) float64 {
	span := math.Abs(limit)
	if span == 0 {
		span = 1
	}
	excess := min(amount-limit, tally.Huge)
	return max(excess/(excess+min(span, tally.Huge)), math.SmallestNonzeroFloat64)
}

// Quantities returns those of the limits and the goal. Nil gives nil.
func (m *Measures) Quantities() (all []*tally.Quantity) {
	if m == nil {
		return nil
	}
	for _, limit := range m.Limits {
		all = append(all, limit.Quantity)
	}
	if m.Goal != nil {
		all = append(all, m.Goal)
	}
	return all
}

// HasGoal reports whether something takes the place of the cut.
func (m *Measures) HasGoal() bool { return m != nil && m.Goal != nil }

// IgnoreNumbering reports whether like hosts may be exchanged.
func (m *Measures) IgnoreNumbering() bool { return m.all((*tally.Quantity).IgnoresNumbering) }

// ConcurrentSafe reports whether a search may use several threads.
func (m *Measures) ConcurrentSafe() bool { return m.all((*tally.Quantity).ConcurrentSafe) }

// Ask reports whether some measure is known only by its calls.
func (m *Measures) Ask() bool { return slices.ContainsFunc(m.Quantities(), (*tally.Quantity).Asks) }

func (m *Measures) all(test func(*tally.Quantity) bool) bool {
	return !slices.ContainsFunc(m.Quantities(), func(q *tally.Quantity) bool { return !test(q) })
}

// Arcs returns those of the first limit that holds the parts to an order, or nil.
func (m *Measures) Arcs() *flat.Digraph {
	if m != nil {
		for _, limit := range m.Limits {
			if limit.Arcs != nil {
				return limit.Arcs
			}
		}
	}
	return nil
}

// Separable reports whether some parts can be improved without a look at the others.
// Under [Measures.Arcs] they must be next to each other in an order of all.
func (m *Measures) Separable() bool {
	if m == nil {
		return true
	}
	coupled := slices.ContainsFunc(m.Limits, func(l Limit) bool { return !l.EachPart() && (l.Arcs == nil || l.Arcs != m.Arcs()) })
	return !coupled && (m.Goal == nil || m.Goal.IsTotal() || m.Goal.IsLargest())
}

// OrderAlone returns the limit of [Measures.Arcs] by itself, for a search of two or more parts on no real hosts.
func (m *Measures) OrderAlone() *Measures {
	at := slices.IndexFunc(m.Limits, func(l Limit) bool { return l.Arcs != nil })
	return &Measures{Limits: m.Limits[at : at+1], LeastGoal: math.Inf(-1)}
}

// WithoutGoal returns the limits alone, or nil if there are none.
func (m *Measures) WithoutGoal() *Measures {
	if m == nil || len(m.Limits) == 0 {
		return nil
	}
	limits := *m
	limits.Goal = nil
	return &limits
}

// Contract returns the measures whose vertex c is all vertices with label c. Nil gives nil.
func (m *Measures) Contract(labels []int32, k int) *Measures {
	return m.derive(func(q *tally.Quantity) *tally.Quantity { return q.Contract(labels, k) })
}

// Coarsened returns contracted measures in the forms that only steer. Nil gives nil.
func (m *Measures) Coarsened() *Measures { return m.derive((*tally.Quantity).Coarsened) }

// Induce returns separable measures on the given vertices. Nil gives nil.
func (m *Measures) Induce(vertices []int32) *Measures {
	part := m.derive(func(q *tally.Quantity) *tally.Quantity { return q.Induce(vertices) })
	if part != nil {
		part.LeastGoal = math.Inf(-1)
	}
	return part
}

func (m *Measures) derive(change func(*tally.Quantity) *tally.Quantity) *Measures {
	if m == nil {
		return nil
	}
	derived := *m
	derived.Limits, derived.Goal = slices.Clone(m.Limits), change(m.Goal)
	for i := range derived.Limits {
		derived.Limits[i].Quantity = change(m.Limits[i].Quantity)
	}
	return &derived
}

// Frame says what labels below k mean to the measures. hosting is nil in a clustering.
func (m *Measures) Frame(hosting *Hosting, k int) tally.Frame {
	frame := tally.Frame{Parts: k, UsedOnly: m.UsedOnly, Hosts: m.Hosts}
	if hosting != nil {
		frame.Parts = len(hosting.Hosts)
		for _, host := range hosting.Hosts {
			frame.Index = append(frame.Index, host.Index)
		}
	}
	return frame
}

// Score measures labels below k from scratch. It returns what the limits add to the
// Broken of a [Score], and the goal or else 0.
func (m *Measures) Score(labels []int32, hosting *Hosting, k int) (broken, goal float64) {
	if m == nil {
		return 0, 0
	}
	frame := m.Frame(hosting, k)
	hold := func(limit Limit, value float64) {
		if !limit.Holds(value) {
			broken += Breach(limit.Sign()*value, limit.Sign()*limit.Bound)
		}
	}
	for _, limit := range m.Limits {
		if !limit.EachPart() {
			hold(limit, limit.Value(labels, frame))
			continue
		}
		parts := limit.Function.Follow(labels, frame, new(int64))
		for part, value := range parts.Values {
			if parts.Counts(parts.Members[part]) {
				hold(limit, value)
			}
		}
	}
	if m.Goal != nil {
		goal = m.Goal.Value(labels, frame)
	}
	return broken, goal
}

// Err returns the first failure of a measure, or nil.
func (m *Measures) Err() error {
	for _, q := range m.Quantities() {
		if err := q.Err(); err != nil {
			return err
		}
	}
	return nil
}
