package oracle

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"sync/atomic"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/wrap"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// ErrCallLimit is the failure of a function that has used up its [Limit].
var ErrCallLimit = capability.ErrCallLimit

// Counter counts the values asked of a function. It is safe for concurrent use.
type Counter struct{ calls atomic.Int64 }

// Calls returns the count so far: one for each Eval, set of a batch, prefix of an
// order, gain, and value of a cursor that has moved. Work that an algorithm does on
// the function's hyperedges or through its Separate asks for no values. Nor does work
// on its terms, which are read once, except that a term of more than 16 elements
// with a Cost is asked again and again: each of those calls counts.
func (c *Counter) Calls() int64 { return c.calls.Load() }

// Count returns f with the same capabilities, and a counter of the calls to it.
func Count(f submodular.Function) (submodular.Function, *Counter) {
	m := &meter{Forward: wrap.Forward{Function: f}, limit: math.MaxInt64}
	return wrap.Like(f, m), &m.counter
}

// Limit returns f with the same capabilities and a budget of calls, counted as by
// [Counter.Calls]. A request that would go over it does not reach f: that value
// and all later ones are NaN, and the algorithm fails with [ErrCallLimit].
// clustering.Solve returns the best clustering that it had beside that error. To keep
// a search within a number of calls without an error, use clustering.WithCallBudget.
func Limit(f submodular.Function, calls int64) submodular.Fallible {
	return wrap.Like(f, &meter{Forward: wrap.Forward{Function: f}, limit: calls})
}

type meter struct {
	wrap.Forward
	counter Counter
	limit   int64
	failure failure
}

// admit counts a request for some values, and reports whether it may go ahead.
func (m *meter) admit(values int) bool {
	if m.counter.calls.Add(int64(values)) <= m.limit {
		return true
	}
	if m.failure.err() == nil {
		m.failure.record(fmt.Errorf("%w (%d)", ErrCallLimit, m.limit))
	}
	return false
}

func (m *meter) Err() error { return cmp.Or(m.Forward.Err(), m.failure.err()) }

func (m *meter) Eval(s settheory.Set) float64 {
	if !m.admit(1) {
		return math.NaN()
	}
	return m.Forward.Eval(s)
}

func (m *meter) EvalBatch(sets []settheory.Set, values []float64) {
	if !m.admit(len(sets)) {
		spoil(values[:len(sets)])
		return
	}
	m.Forward.EvalBatch(sets, values)
}

func (m *meter) Prefixes(order []int, values []float64) {
	if !m.admit(len(order) + 1) {
		spoil(values[:len(order)+1])
		return
	}
	m.Forward.Prefixes(order, values)
}

func (m *meter) Terms() iter.Seq[Term]     { return m.meteredTerms(m.Forward.Terms()) }
func (m *meter) SomeTerms() iter.Seq[Term] { return m.meteredTerms(m.Forward.SomeTerms()) }

func (m *meter) meteredTerms(own iter.Seq[Term]) iter.Seq[Term] {
	if own == nil {
		return nil
	}
	return func(yield func(Term) bool) {
		for term := range own {
			if term.Cost != nil && len(term.Scope) > terms.MostTabulated {
				term.Cost = m.metered(term.Cost)
			}
			if !yield(term) {
				return
			}
		}
	}
}

func (m *meter) metered(cost func(settheory.Set) float64) func(settheory.Set) float64 {
	return func(inside settheory.Set) float64 {
		if !m.admit(1) {
			return math.NaN()
		}
		return cost(inside)
	}
}

// NewCursor declines after a failure, which sends the caller to Eval.
func (m *meter) NewCursor(start settheory.Set) submodular.Cursor {
	if m.failure.err() != nil {
		return nil
	}
	cursor := m.Forward.NewCursor(start)
	if cursor == nil {
		return nil
	}
	return cursorLike(cursor, &meteredCursor{Cursor: cursor, meter: m})
}

// cursorLike hides the wrapper's GroupGain if the cursor inside has none.
func cursorLike(inner submodular.Cursor, wrapper submodular.GroupCursor) submodular.Cursor {
	if _, grouped := inner.(submodular.GroupCursor); grouped {
		return wrapper
	}
	return struct{ submodular.Cursor }{wrapper}
}

type meteredCursor struct {
	submodular.Cursor
	meter *meter
	// paid reports that the value of the current set has been counted.
	paid bool
}

func (c *meteredCursor) Flip(i int) {
	c.paid = false
	c.Cursor.Flip(i)
}

func (c *meteredCursor) Value() float64 {
	if c.paid = c.paid || c.meter.admit(1); c.meter.failure.err() != nil {
		return math.NaN()
	}
	return c.Cursor.Value()
}

func (c *meteredCursor) Gain(i int) float64 {
	if !c.meter.admit(1) {
		return math.NaN()
	}
	return c.Cursor.Gain(i)
}

func (c *meteredCursor) GroupGain(group []int) float64 {
	if !c.meter.admit(1) {
		return math.NaN()
	}
	return c.Cursor.(submodular.GroupCursor).GroupGain(group)
}
