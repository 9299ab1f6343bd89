// Package terms reads the terms of a decomposable function into one form, in
// which a small term is a table and a function of a count is known as such.
//
// It restates submodular.Term so that submodular can import it.
package terms

import (
	"math"
	"slices"

	"github.com/symsub/symsub/settheory"
)

// Term is a validated term. Unless it is opaque, its value on a set is
//
//	Values[Σ Steps[i] over the Pins[i] in the set].
//
// That one form serves a function of a count, whose steps are the pins'
// multiplicities, and a table, whose steps are bit masks. Merging pins adds their
// steps, and the last value is that of the whole scope.
type Term struct {
	// Index is the term's place among the function's terms, for messages.
	Index int
	// Pins are distinct and increasing.
	Pins  []int32
	Steps []int32
	// Values is nil in an opaque term, which is too large to tabulate.
	Values []float64
	// Counted says that Values is a function of a count, and not a table.
	Counted bool

	// An opaque term has its cost, and the index in Pins of each position of its scope.
	cost  func(settheory.Set) float64
	pinAt []int32
}

// Clone returns a term that outlives the sequence that yielded t.
func (t Term) Clone() Term {
	t.Pins, t.Steps = slices.Clone(t.Pins), slices.Clone(t.Steps)
	t.Values, t.pinAt = slices.Clone(t.Values), slices.Clone(t.pinAt)
	return t
}

// Opaque reports whether the term is known only by calls of its cost.
func (t Term) Opaque() bool { return t.Values == nil }

// Evaluator returns the term as a function of sets of indices in Pins, for one
// goroutine at a time. An opaque term's values may fail to be finite.
func (t Term) Evaluator() func(inside settheory.Set) float64 {
	if !t.Opaque() {
		return func(inside settheory.Set) float64 {
			at := int32(0)
			for i := range inside.All() {
				at += t.Steps[i]
			}
			return t.Values[at]
		}
	}
	positions := settheory.NewSet(len(t.pinAt))
	return func(inside settheory.Set) float64 {
		positions.Clear()
		for position, pin := range t.pinAt {
			if inside.Contains(int(pin)) {
				positions.Add(position)
			}
		}
		return t.cost(positions)
	}
}

// Kink returns how far the slope of values by count falls at a count that has two
// neighbours. That is 0 if it is only rounding, and negative where they are not concave.
func Kink(before, at, after float64) float64 {
	const rounding = 0x1p-44
	fall := (at - before) - (after - at)
	if math.Abs(fall) <= rounding*max(math.Abs(before), math.Abs(at), math.Abs(after)) {
		return 0
	}
	return fall
}
