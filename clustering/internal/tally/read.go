package tally

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// A term is tabulated if it has up to mostTabulated positions, while the tables stay within mostValues.
const mostTabulated, mostValues = 10, 1 << 24

// read returns f as a Function. Unlike the readers of a boundary, it holds the terms to no law.
func read(f submodular.Function, guard *Guard) *Function {
	b := (&Function{Guard: guard}).derive(f.Len())
	terms := termsum.Offered[submodular.Term](f)
	if terms == nil {
		scope := make([]int, f.Len())
		for i := range scope {
			scope[i] = i
		}
		b.addAsked(scope, f)
		b.termless, b.hints = true, readHints(f, guard)
		return b.finish()
	}
	index := 0
	for t := range terms {
		if err := b.add(t); err != nil {
			guard.Fail(fmt.Errorf("term %d: %w", index, err))
			break
		}
		index++
	}
	return b.finish()
}

func (b *builder) add(t submodular.Term) error {
	for _, i := range t.Scope {
		if i < 0 || i >= b.Len() {
			return fmt.Errorf("its scope has element %d, but there are %d elements", i, b.Len())
		}
	}
	values := t.ByCount
	switch {
	case (t.Cost == nil) == (t.ByCount == nil):
		return errors.New("it must have one of Cost and ByCount")
	case t.ByCount != nil && len(t.ByCount) != len(t.Scope)+1:
		return fmt.Errorf("ByCount has %d values, but a scope of %d needs %d", len(t.ByCount), len(t.Scope), len(t.Scope)+1)
	case t.ByCount != nil:
	case len(t.Scope) > mostTabulated || len(b.tables) > mostValues:
		b.addAsked(t.Scope, termCost{len(t.Scope), t.Cost})
		return nil
	default:
		values = tabulate(t)
	}
	if slices.ContainsFunc(values, func(value float64) bool { return !(math.Abs(value) < Huge) }) {
		return fmt.Errorf("it has a cost that is not finite: %v", values[:min(len(values), 16)])
	}
	b.Empty += values[0]
	if t.ByCount == nil || !b.addPlain(t.Scope, values) {
		b.addShaped(t.Scope, values, t.ByCount != nil)
	}
	return nil
}

// tabulate returns the cost of each set of positions, indexed by its bits.
func tabulate(t submodular.Term) []float64 {
	table, inside := make([]float64, 1<<len(t.Scope)), settheory.NewSet(len(t.Scope))
	for step := range uint(len(table)) {
		if step > 0 {
			inside.Flip(bits.TrailingZeros(step))
		}
		table[step^step>>1] = t.Cost(inside)
	}
	return table
}

// addPlain adds a function of a count, and reports true, if it is linear but for its first and last step.
func (b *builder) addPlain(scope []int, byCount []float64) bool {
	size, slope := len(scope), 0.0
	if size == 0 {
		return true
	}
	if size > 2 {
		slope = byCount[2] - byCount[1]
	}
	for count := 2; count < size; count++ {
		if byCount[count]-byCount[count-1] != slope {
			return false
		}
	}
	for _, i := range scope {
		b.linear[i] += slope
		b.gather(plain, int32(i), 1, nil)
	}
	t := term{kind: plain, touch: byCount[1] - byCount[0] - slope}
	if size > 1 {
		t.whole = byCount[size] - byCount[size-1] - slope
	}
	b.close(t)
	return true
}

func (b *builder) addShaped(scope []int, values []float64, counted bool) {
	t := term{kind: shaped, at: int32(len(b.tables)), size: int32(len(values) - 1)}
	for _, value := range values {
		b.tables = append(b.tables, value-values[0])
	}
	spread := slices.Max(values) - slices.Min(values)
	for position, i := range scope {
		step := 1
		if !counted {
			step = 1 << position
		}
		b.gather(shaped, int32(i), int32(step), nil)
		for at := 0; at+step < len(values) && (!counted || position == 0); at++ {
			switch gain := values[at+step] - values[at]; {
			case !counted && at&step != 0:
			case gain > 0:
				t.touch = spread
			case gain < 0:
				t.whole = -spread
			}
		}
	}
	if len(scope) > 0 {
		b.close(t)
	}
}

// addAsked adds a function whose element i is the vertex scope[i].
func (b *builder) addAsked(scope []int, f submodular.Function) {
	empty := b.finite(f.Eval(settheory.NewSet(len(scope))))
	b.Empty += empty
	for position, i := range scope {
		b.gather(asked, int32(i), 0, [][]int{{position}})
	}
	b.close(term{kind: asked, at: int32(len(b.oracles))})
	b.oracles = append(b.oracles, oracle{f, empty})
}

// termCost is a term as a function of its positions.
type termCost struct {
	positions int
	cost      func(settheory.Set) float64
}

func (t termCost) Len() int                     { return t.positions }
func (t termCost) Eval(s settheory.Set) float64 { return t.cost(s) }
