package cutfunc

import (
	"fmt"
	"iter"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// cardinalityCost is a sum over hyperedges of a cost that depends on how many of
// their pins are in the set. It holds the methods that Splitting and Coverage share.
type cardinalityCost struct{ sum *termsum.Sum }

// newCardinalityCost calls profile once for each number of distinct pins that
// occurs, for the cost per unit of weight with each number of them in the set.
func newCardinalityCost(n int, hyperedges []Hyperedge, profile func(pins int) ([]float64, error)) (cardinalityCost, error) {
	builder, err := termsum.NewBuilder(n)
	if err != nil {
		return cardinalityCost{}, err
	}
	profiles := map[int][]float64{}
	term := terms.Term{Counted: true}
	for index, e := range hyperedges {
		if err := readPins(&term, n, e); err != nil {
			return cardinalityCost{}, fmt.Errorf("hyperedge %d %w", index, err)
		}
		costs, known := profiles[len(term.Pins)]
		if !known {
			costs, err = profile(len(term.Pins))
			if err != nil {
				return cardinalityCost{}, err
			}
			profiles[len(term.Pins)] = costs
		}
		term.Steps = term.Steps[:0]
		for range term.Pins {
			term.Steps = append(term.Steps, 1)
		}
		term.Values = term.Values[:0]
		for _, cost := range costs {
			term.Values = append(term.Values, e.Weight*cost)
		}
		builder.AddTable(term)
	}
	sum, err := builder.Build()
	return cardinalityCost{sum}, err
}

// readPins validates e, and gives term its distinct pins.
func readPins(term *terms.Term, n int, e Hyperedge) error {
	if !flat.IsAmount(e.Weight) {
		return fmt.Errorf("has weight %v: weights must be finite and not negative", e.Weight)
	}
	term.Pins = term.Pins[:0]
	for _, v := range e.Pins {
		if v < 0 || v >= n {
			return fmt.Errorf("has element %d, but there are %d elements", v, n)
		}
		term.Pins = append(term.Pins, int32(v))
	}
	slices.Sort(term.Pins)
	term.Pins = slices.Compact(term.Pins)
	return nil
}

// Len returns the number of elements.
func (f *cardinalityCost) Len() int { return f.sum.Len() }

// Eval returns the cost of s, in time linear in the hyperedges at the smaller side.
func (f *cardinalityCost) Eval(s settheory.Set) float64 { return f.sum.Eval(s) }

// Prefixes implements [submodular.Prefixer], in time linear in the hyperedges at the elements of order.
func (f *cardinalityCost) Prefixes(order []int, values []float64) { f.sum.Prefixes(order, values) }

// NewCursor implements [submodular.Incremental] with a [submodular.GroupCursor].
// A gain or a flip is linear in the element's hyperedges.
func (f *cardinalityCost) NewCursor(start settheory.Set) submodular.Cursor {
	return f.sum.NewCursor(start)
}

// Terms implements [submodular.Decomposable], with a term by count for each hyperedge.
func (f *cardinalityCost) Terms() iter.Seq[submodular.Term] {
	return termsum.Terms[submodular.Term](f.sum)
}

// ConcurrentSafe implements [submodular.Concurrent]. It is true.
func (*cardinalityCost) ConcurrentSafe() bool { return true }
