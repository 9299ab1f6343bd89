package measure

import (
	"context"
	"iter"

	"github.com/symsub/symsub/submodular"
)

// Fold says how the values of the parts become one.
type Fold int

// The folds of [Total], [Largest] and [Smallest].
const (
	Sum Fold = iota
	Max
	Min
)

// ByPart is a Measure that folds one set function over the parts. A solver then
// prices each part by itself, and needs none of the other capabilities but [Bounded].
type ByPart interface {
	Measure
	ByPart() (f submodular.Function, fold Fold)
}

// Incremental is a Measure that prices the move of one element faster than Eval does.
type Incremental interface {
	Measure
	// NewCursor returns a cursor at start, or nil to decline. The cursor may keep and
	// change start.Labels. In a clustering they have gaps, for the parts still to come.
	NewCursor(start Partition) Cursor
}

// Cursor holds a current partition that changes one element at a time. One goroutine
// uses it at a time. A part that is named is below Parts, and is not the element's own.
type Cursor interface {
	// Value returns the measure. It may carry the rounding of a running sum.
	Value() float64
	// Gain returns the change in value that Move(i, to) would cause.
	Gain(i, to int) float64
	// Move puts element i in another part.
	Move(i, to int)
}

// ScreeningCursor is a Cursor that spares the search most calls of Gain.
type ScreeningCursor interface {
	Cursor
	// LeastGain returns, cheaply, a number that no gain of element i is below.
	LeastGain(i int) float64
}

// RoughCursor is a Cursor whose gains only steer. That suits a measure that is dear
// to keep exact, or that most moves leave as it is, such as a longest path.
type RoughCursor interface {
	Cursor
	// Refresh makes Value exact until the next move, and may revise the gains. A search
	// calls it after each pass over the elements. A new cursor is exact without it.
	Refresh()
}

// Coarsener is a Measure that has a form over groups of elements. The search moves
// whole groups first, and without this asks about each member of one.
type Coarsener interface {
	Measure
	// Coarsen returns a measure whose element c stands for all the elements i with
	// groups[i] = c, for c below count, or nil to decline. It only steers, and so
	// may be approximate. It should be [Incremental], and a Coarsener again.
	Coarsen(groups []int, count int) Measure
}

// Symmetric is a Measure that may not mind how the parts are numbered. Hosts that
// are alike can then be exchanged, which spares the search for an optimum most placements.
type Symmetric interface {
	Measure
	IgnoresNumbering() bool
}

// Concurrent is a Measure that may be safe for concurrent use. The search runs on
// one thread unless all its measures are.
type Concurrent interface {
	Measure
	// ConcurrentSafe reports whether several goroutines may call the measure's
	// methods, and use separate cursors and coarse forms, at once.
	ConcurrentSafe() bool
}

// Bounded is a Measure that proves a least value. That is the lower bound of a
// goal, and shows a limit below it to be impossible.
type Bounded interface {
	Measure
	// LowerBound returns a value that no partition in the setting goes below, or
	// −Inf. When ctx ends it returns what it has proved so far.
	LowerBound(ctx context.Context, s Setting) float64
}

// Setting is what a solver knows of every answer to its problem.
type Setting struct {
	// Boundary and Weights are the problem's own. They must not be changed.
	Boundary submodular.Function
	Weights  []float64
	// MostWeight is the greatest weight of a part, with the tolerance. It may be +Inf.
	MostWeight float64
	// MostParts is the greatest number of parts that are not empty.
	MostParts int
	// LeastCut returns a proved bound on the cut. It may take as long as a short search.
	LeastCut func() float64
}

// Starter is a Measure that builds partitions which suit it, by joining parts. The search
// takes them as starts, beside its own. In a placement it puts their parts on the hosts.
type Starter interface {
	Measure
	// Start builds one partition after another, for as long as the draft restarts, and
	// returns the [Draft.Part] of each element in the best, or nil to decline.
	// from is nil, or labels that it may build on. The same seed should give the same answer.
	Start(draft Draft, from []int, seed uint64) []int
}

// Draft is a partition under construction, whose parts only grow. It knows what the
// problem lets share a part, so that a [Starter] need not. One goroutine uses it at a time.
type Draft interface {
	// Restart puts each element in a part of its own, or of its Together group. The
	// first call returns true. A later one returns false if the work for this start is spent.
	Restart() bool
	// Part returns a number for the part of element i, below the number of elements.
	Part(i int) int
	// Join makes one part of those of the elements, if that fits, and reports whether it did.
	Join(elements []int) bool
}

// Ordered is a Measure that is 0 if the parts have an order in which each of some arcs
// runs forward or stays inside one, and otherwise at least 1. Under a limit of 0 the
// solvers keep that order themselves, and need none of the other capabilities. They
// join the elements of each cycle, start from topological orders, and solve thin graphs exactly.
type Ordered interface {
	Measure
	// Arcs yields the two ends of each arc, the earlier first.
	Arcs() iter.Seq2[int, int]
}
