// Package criteria takes a user's limits and goal from a problem to its verdict, in the
// same way for clusterings and placements. It validates them, proves what is easily
// proved, lists all answers to a small problem, and gives Eval the last word.
package criteria

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
)

// Given is the limits and the goal as a problem states them.
type Given struct {
	Limits []measure.Limit
	Goal   measure.Measure
	// Elements counts the user's elements, and Hosts the hosts, or is 0 in a clustering.
	Elements, Hosts int
	// UsedOnly says that an empty part is none.
	UsedOnly bool
}

// None reports whether there is neither a limit nor a goal.
func (g Given) None() bool { return len(g.Limits) == 0 && g.Goal == nil }

// Validate returns the first thing wrong with the limits or the goal that needs no call of them.
func (g Given) Validate() error {
	for i, limit := range g.Limits {
		if capability.IsNil(limit.Measure) {
			return fmt.Errorf("the measure of limit %d is nil", i)
		}
		if math.IsNaN(limit.Bound) {
			return fmt.Errorf("the bound of limit %d, on %q, is NaN", i, limit.Measure.Name())
		}
	}
	if g.Goal != nil && capability.IsNil(g.Goal) {
		return fmt.Errorf("the goal is a nil %T", g.Goal)
	}
	return nil
}

// Watch returns a context for a run, and the function by which a measure's failure ends it.
func (g Given) Watch(ctx context.Context) (context.Context, context.CancelFunc) {
	if g.None() {
		return ctx, func() {}
	}
	return context.WithCancel(ctx)
}

// Set is valid limits and a goal, ready for a run. The nil Set has none.
type Set struct {
	Given
	// elements has them over the user's elements, and vertices as the search takes them.
	elements, vertices *model.Measures
}

// New returns nil if none are given. vertexOf is nil unless elements are merged into so many vertices.
func New(given Given, vertexOf []int32, vertices int, halt func()) (*Set, error) {
	if given.None() {
		return nil, nil
	}
	m := &model.Measures{Hosts: given.Hosts, UsedOnly: given.UsedOnly, LeastGoal: math.Inf(-1)}
	for i, limit := range given.Limits {
		q, err := tally.NewLimited(limit, given.Elements, &tally.Guard{Title: given.title(i), Halt: halt})
		if err != nil {
			return nil, err
		}
		m.Limits = append(m.Limits, model.Limit{Quantity: q, Bound: limit.Bound, Floor: limit.Floor})
	}
	if given.Goal != nil {
		var err error
		guard := &tally.Guard{Title: fmt.Sprintf("the goal %q", given.Goal.Name()), Halt: halt}
		if m.Goal, err = tally.New(given.Goal, given.Elements, guard); err != nil {
			return nil, err
		}
	}
	copied := *m
	s := &Set{Given: given, elements: m, vertices: &copied}
	if vertexOf != nil && vertices < len(vertexOf) {
		s.vertices = m.Contract(vertexOf, vertices)
	}
	return s, nil
}

// title names a limit, and gives its number too if another has the same name.
func (g Given) title(i int) string {
	name := g.Limits[i].Measure.Name()
	for j, other := range g.Limits {
		if j != i && other.Measure.Name() == name {
			return fmt.Sprintf("limit %d, on %q", i, name)
		}
	}
	return fmt.Sprintf("the limit on %q", name)
}

// Impose adds a limit of the solver's own on so many vertices. It is searched for, but not read.
func (s *Set) Impose(limit measure.Limit, vertices int) error {
	q, err := tally.New(limit.Measure, vertices, &tally.Guard{Title: limit.Measure.Name()})
	s.vertices.Limits = append(slices.Clip(s.vertices.Limits), model.Limit{Quantity: q, Bound: limit.Bound, Floor: limit.Floor})
	return err
}

// Measures returns the limits and the goal over the vertices, or nil.
func (s *Set) Measures() *model.Measures {
	if s == nil {
		return nil
	}
	return s.vertices
}

// HasGoal reports whether something takes the place of the cut.
func (s *Set) HasGoal() bool { return s != nil && s.Goal != nil }

// Blame returns the failure of a measure, which is the cause of whatever followed, or else err.
func (s *Set) Blame(err error) error { return cmp.Or(s.Measures().Err(), err) }
