package cutfunc

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/paged"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// ConcaveOfModular gives diminishing returns to the amount of each feature that a set holds:
//
//	f(S) = Σ over the features of concave(weight of S, weight of all elements).
//
// It is submodular. It is symmetric if concave(x, total) = concave(total − x, total).
// It never changes once built.
type ConcaveOfModular struct {
	features weightedSets
	concave  func(amount, total float64) float64
	// totals holds the weight of each feature, and empty and whole are f(∅) and f(V).
	totals       []termsum.Accumulator
	empty, whole termsum.Accumulator
}

// NewConcaveOfModular returns the function of the features on the elements 0..n-1.
//
// concave(amount, total) is asked for amounts from 0 to a feature's total weight, and
// must be finite and concave in amount: a square root, a cap such as min(amount, total/10),
// or amount·(total − amount). It is tested at 17 amounts for each feature, and an
// error shows where it fails. It must be safe for concurrent use. A feature of no weight is left out.
func NewConcaveOfModular(n int, features []WeightedSet,
	concave func(amount, total float64) float64,
) (*ConcaveOfModular, error) {
	if concave == nil {
		return nil, errors.New("concave of modular: the concave function is nil")
	}
	sets, err := newWeightedSets(n, features, "feature")
	if err != nil {
		return nil, fmt.Errorf("concave of modular: %w", err)
	}
	f := &ConcaveOfModular{features: sets, concave: concave, totals: make([]termsum.Accumulator, len(features))}
	for r, row := range sets.rows {
		if len(row) == 0 {
			continue
		}
		for _, entry := range row {
			f.totals[r].Add(entry.weight)
		}
		total := f.totals[r].Value()
		if err := checkConcave(concave, total); err != nil {
			return nil, fmt.Errorf("concave of modular: feature %d: %w", r, err)
		}
		f.empty.Add(concave(0, total))
		f.whole.Add(concave(total, total))
	}
	return f, nil
}

func checkConcave(concave func(amount, total float64) float64, total float64) error {
	const steps, rounding = 16, 1e-9
	var values [steps + 1]float64
	amount := func(k int) float64 { return total / steps * float64(k) }
	for k := range values {
		values[k] = concave(amount(k), total)
		if !capability.Finite(values[k]) {
			return fmt.Errorf("concave(%v, %v) is %v", amount(k), total, values[k])
		}
	}
	slack := rounding * max(slices.Max(values[:]), -slices.Min(values[:]))
	for k := 1; k < steps; k++ {
		if values[k+1]-values[k] > values[k]-values[k-1]+slack {
			return fmt.Errorf("the function is not concave: it is %v, %v and %v at %v, %v and %v of %v",
				values[k-1], values[k], values[k+1], amount(k-1), amount(k), amount(k+1), total)
		}
	}
	return nil
}

// Len returns the number of elements.
func (f *ConcaveOfModular) Len() int { return len(f.features.at) }

// Eval returns the value of s, in time linear in the features of the smaller side.
func (f *ConcaveOfModular) Eval(s settheory.Set) float64 { return f.NewCursor(s).Value() }

// Prefixes implements [submodular.Prefixer], at the cost of a flip for each element.
func (f *ConcaveOfModular) Prefixes(order []int, values []float64) {
	walk(f.NewCursor(settheory.NewSet(f.Len())), order, values)
}

// NewCursor implements [submodular.Incremental]. A gain or a flip is linear in the element's features.
func (f *ConcaveOfModular) NewCursor(start settheory.Set) submodular.Cursor {
	c := &concaveCursor{f: f, set: settheory.NewSet(f.Len()), value: f.empty, held: paged.New[holding](len(f.totals))}
	c.fromWhole = 2*start.Len() > f.Len()
	if c.fromWhole {
		c.set, c.value = c.set.Complement(), f.whole
		start = start.Complement()
	}
	for v := range start.All() {
		c.Flip(v)
	}
	return c
}

// Terms implements [submodular.Decomposable], with a term for each feature. It goes by
// count if the feature's weights are all the same.
func (f *ConcaveOfModular) Terms() iter.Seq[submodular.Term] {
	return func(yield func(submodular.Term) bool) {
		var scope []int
		var slab termsum.Slab
		for r, row := range f.features.rows {
			if len(row) == 0 {
				continue
			}
			scope = appendElements(scope[:0], row)
			term := submodular.Term{Scope: scope}
			if weight := row[0].weight; weight == row[len(row)-1].weight {
				term.ByCount = slab.Take(len(row) + 1)
				for k := range term.ByCount {
					term.ByCount[k] = f.valueOf(int32(r), weight*float64(k), k)
				}
			} else {
				term.Cost = f.costOf(int32(r))
			}
			if !yield(term) {
				return
			}
		}
	}
}

func (f *ConcaveOfModular) costOf(feature int32) func(settheory.Set) float64 {
	return func(inside settheory.Set) float64 {
		var amount termsum.Accumulator
		for position := range inside.All() {
			amount.Add(f.features.rows[feature][position].weight)
		}
		return f.valueOf(feature, amount.Value(), inside.Len())
	}
}

// valueOf returns a feature's value when count elements hold an amount of it. It is
// exact at both ends, where a root would magnify any rounding of the amount.
func (f *ConcaveOfModular) valueOf(feature int32, amount float64, count int) float64 {
	total := f.totals[feature].Value()
	switch count {
	case 0:
		amount = 0
	case len(f.features.rows[feature]):
		amount = total
	}
	return f.concave(min(max(amount, 0), total), total)
}

// ConcurrentSafe implements [submodular.Concurrent]. It is true.
func (*ConcaveOfModular) ConcurrentSafe() bool { return true }

type concaveCursor struct {
	f     *ConcaveOfModular
	set   settheory.Set
	value termsum.Accumulator
	// fromWhole says that a feature that is not yet known is held in full, and not at all otherwise.
	fromWhole bool
	held      paged.Array[holding]
}

// holding is what the set has of a feature.
type holding struct {
	known  bool
	count  int32
	amount termsum.Accumulator
	value  float64
}

func (c *concaveCursor) Value() float64 { return c.value.Value() }

// flipped returns the holding of a feature, and what it would be after a flip of the element at p.
func (c *concaveCursor) flipped(p placed, inside bool) (before *holding, after holding) {
	before = c.held.At(p.row)
	if !before.known {
		before.known = true
		if c.fromWhole {
			before.count, before.amount = int32(len(c.f.features.rows[p.row])), c.f.totals[p.row]
		}
		before.value = c.f.valueOf(p.row, before.amount.Value(), int(before.count))
	}
	sign := 1 - 2*oneIf(inside)
	after = *before
	after.count += int32(sign)
	after.amount.Add(math.Copysign(p.weight, sign))
	after.value = c.f.valueOf(p.row, after.amount.Value(), int(after.count))
	return before, after
}

func (c *concaveCursor) Gain(v int) (gain float64) {
	for _, p := range c.f.features.at[v] {
		before, after := c.flipped(p, c.set.Contains(v))
		gain += after.value - before.value
	}
	return gain
}

func (c *concaveCursor) Flip(v int) {
	for _, p := range c.f.features.at[v] {
		before, after := c.flipped(p, c.set.Contains(v))
		c.value.Replace(before.value, after.value)
		*before = after
	}
	c.set.Flip(v)
}
