// Package tally follows a user's measure through a search: on every level of its
// hierarchy, and from move to move. It is the only stage that calls a measure's capabilities
// during a search, and it turns their panics and NaNs into one error.
//
// A measure that folds a set function becomes a [Function], whose values [Parts] keeps.
// Any measure can be followed as a whole, by a [Cursor].
package tally

import (
	"errors"
	"fmt"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// Quantity is a measure over vertices, each of which stands for some of the user's elements.
type Quantity struct {
	*Guard
	// Function is nil unless the measure folds one over the parts.
	Function *Function
	Fold     measure.Fold
	// Arcs is nil unless the measure is held to an order along them.
	Arcs *flat.Digraph

	// measure has the given number of elements, and vertexOf is nil if they are the vertices.
	measure  measure.Measure
	elements int
	vertexOf []int32
	// The elements of vertex v are members[start[v]:start[v+1]].
	start, members []int32
	// coarsened says that the measure is one that only steers.
	coarsened bool
	// induced says that the vertices are only some of the measure's.
	induced bool
}

// Frame says what the labels of a search mean to a measure.
type Frame struct {
	// Parts is the number of labels in use. That of a clustering may grow.
	Parts    int
	UsedOnly bool
	// Hosts is the number of the user's hosts, or 0 in a clustering. Index gives each label's.
	Hosts int
	Index []int32
}

// New returns the quantity of a measure of n elements.
func New(m measure.Measure, n int, guard *Guard) (q *Quantity, err error) {
	defer func() { err = guard.Err() }()
	defer guard.Catch()
	q = &Quantity{Guard: guard, measure: m, elements: n}
	byPart, ok := measure.As[measure.ByPart](m)
	if !ok {
		return q, nil
	}
	f, fold := byPart.ByPart()
	switch {
	case capability.IsNil(f):
		guard.Fail(errors.New("its function is nil"))
	case f.Len() != n:
		guard.Fail(fmt.Errorf("its function has %d elements, and the problem has %d", f.Len(), n))
	case fold < measure.Sum || fold > measure.Min:
		guard.Fail(fmt.Errorf("its fold is %d, which is none of Sum, Max and Min", fold))
	default:
		guard.cause = f
		q.Function, q.Fold = read(f, guard), fold
	}
	return q, nil
}

// Contract returns the quantity whose vertex c is all vertices with label c. Nil gives nil.
func (q *Quantity) Contract(labels []int32, k int) *Quantity {
	if q == nil {
		return nil
	}
	if q.Arcs != nil {
		// Vertices past the graph's own come last on every level, and stay alone.
		return NewOrder(q.Arcs.Contract(labels[:q.elements], k-(len(labels)-q.elements)), q.Guard)
	}
	coarse := *q
	if q.Function != nil {
		coarse.Function = q.Function.contract(labels, k)
		if !q.Starts() {
			return &coarse
		}
	}
	coarse.vertexOf = labels
	if q.vertexOf != nil {
		coarse.vertexOf = flat.Project(q.vertexOf, labels)
	}
	coarse.start, coarse.members = flat.Group(coarse.vertexOf, k)
	return &coarse
}

// Coarsened returns a contracted quantity in the measure's own coarse form, if it
// has one. That is faster, and only steers.
func (q *Quantity) Coarsened() (coarse *Quantity) {
	if q != nil && q.Arcs != nil {
		order := *q
		order.coarsened = true
		return &order
	}
	if q == nil || q.vertexOf == nil || q.Function != nil {
		return q
	}
	coarse = q
	defer q.Catch()
	if coarsener, ok := measure.As[measure.Coarsener](q.measure); ok {
		vertices := len(q.start) - 1
		if m := coarsener.Coarsen(flat.Convert[int](q.vertexOf), vertices); m != nil {
			coarse = &Quantity{Guard: q.Guard, measure: m, elements: vertices, coarsened: true}
		}
	}
	return coarse
}

// Induce returns the quantity on the given vertices, for parts that hold no others.
// It needs a Function or Arcs. Nil gives nil.
func (q *Quantity) Induce(vertices []int32) *Quantity {
	if q == nil {
		return nil
	}
	if q.Arcs != nil {
		return NewOrder(q.Arcs.Induce(vertices), q.Guard)
	}
	part := *q
	part.Function, part.induced = q.Function.induce(vertices), true
	return &part
}

// Steers reports whether the quantity is in a form that only steers.
func (q *Quantity) Steers() bool { return q.coarsened }

// IsTotal reports whether the quantity adds up a Function over the parts.
func (q *Quantity) IsTotal() bool { return q.Function != nil && q.Fold == measure.Sum }

// IsLargest reports whether the quantity is the largest value of a Function.
func (q *Quantity) IsLargest() bool { return q.Function != nil && q.Fold == measure.Max }

// Asks reports whether some of the quantity is known only by its calls.
func (q *Quantity) Asks() bool {
	_, incremental := measure.As[measure.Incremental](q.measure)
	return q.Function == nil && q.Arcs == nil && !incremental || q.Function != nil && q.Function.Asks()
}

// IgnoresNumbering reports whether the value is the same however the parts are numbered.
func (q *Quantity) IgnoresNumbering() bool {
	symmetric, ok := measure.As[measure.Symmetric](q.measure)
	return q.Function != nil || ok && symmetric.IgnoresNumbering()
}

// ConcurrentSafe reports whether several goroutines may follow the quantity at once.
func (q *Quantity) ConcurrentSafe() bool {
	if q.Function != nil {
		return len(q.Function.oracles) == 0 || capability.ConcurrentSafe(q.cause)
	}
	concurrent, ok := measure.As[measure.Concurrent](q.measure)
	return ok && concurrent.ConcurrentSafe()
}

// Value measures labels from scratch.
func (q *Quantity) Value(labels []int32, frame Frame) float64 {
	if q.Function != nil {
		return q.Function.Follow(labels, frame, new(int64)).Fold(q.Fold)
	}
	return q.Evaluator(frame).Eval(labels)
}

// Evaluator calls a measure's Eval for one labelling of the vertices after another.
type Evaluator struct {
	*Quantity
	frame Frame
	// shown is what the measure sees. number is one more than what a cluster is shown as.
	shown, number []int
}

// Evaluator returns one for a quantity that has no Function.
func (q *Quantity) Evaluator(frame Frame) *Evaluator {
	return &Evaluator{Quantity: q, frame: frame, shown: make([]int, q.elements), number: make([]int, frame.Parts)}
}

// Eval returns the measure's own value.
func (e *Evaluator) Eval(labels []int32) float64 {
	e.show(labels, e.frame, e.shown)
	parts := e.frame.Hosts
	if parts == 0 {
		parts = e.renumber()
	}
	return e.Guard.Eval(e.measure, measure.Partition{Labels: e.shown, Parts: parts, UsedOnly: e.frame.UsedOnly})
}

// show gives each of the measure's elements its vertex's label, as the user knows it.
func (q *Quantity) show(labels []int32, frame Frame, shown []int) {
	for i := range shown {
		v := int32(i)
		if q.vertexOf != nil {
			v = q.vertexOf[i]
		}
		shown[i] = frame.part(labels[v])
	}
}

func (f *Frame) part(label int32) int {
	if f.Index != nil {
		label = f.Index[label]
	}
	return int(label)
}

// renumber numbers the clusters as a result does, and counts them.
func (e *Evaluator) renumber() (count int) {
	clear(e.number)
	for i, label := range e.shown {
		for label >= len(e.number) {
			e.number = append(e.number, 0)
		}
		if e.number[label] == 0 {
			count++
			e.number[label] = count
		}
		e.shown[i] = e.number[label] - 1
	}
	return count
}
