package terms

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// MostTabulated is the most pins that a term may have to be tabulated.
const MostTabulated = 16

// given is the underlying type of submodular.Term.
type given = struct {
	Scope   []int
	Cost    func(inside settheory.Set) float64
	ByCount []float64
}

// Of returns the terms that f offers, or nil. T is submodular.Term.
func Of[T ~given](f capability.Function) iter.Seq[T] {
	if decomposable, ok := f.(interface{ Terms() iter.Seq[T] }); ok {
		return decomposable.Terms()
	}
	return nil
}

// Read validates the terms of a function of n elements, and tabulates those of
// up to [MostTabulated] pins, at one call for each subset. The sequence reuses a
// term's slices, which must not be changed, and ends with the first error.
func Read[T ~given](n int, terms iter.Seq[T]) iter.Seq2[Term, error] {
	return func(yield func(Term, error) bool) {
		r := reader{n: n}
		r.term.Index = -1
		for term := range terms {
			r.term.Index++
			if err := r.read(given(term)); err != nil {
				yield(Term{}, fmt.Errorf("term %d: %w", r.term.Index, err))
				return
			}
			if !yield(r.term, nil) {
				return
			}
		}
	}
}

// reader holds the latest term, and the buffers that the next one reuses.
type reader struct {
	n      int
	term   Term
	table  []float64
	counts []float64
	// scratch holds a set for each small size of scope.
	scratch [MostTabulated + 1]settheory.Set
}

func (r *reader) read(g given) error {
	if err := r.readScope(g.Scope); err != nil {
		return err
	}
	t := &r.term
	t.Values, t.Counted, t.cost = nil, false, nil
	switch {
	case g.Cost == nil && g.ByCount == nil:
		return errors.New("its cost is nil")
	case g.Cost != nil && g.ByCount != nil:
		return errors.New("it has both Cost and ByCount")
	case g.ByCount != nil:
		t.Values, t.Counted = g.ByCount, true
		return CheckByCount(g.ByCount, len(g.Scope))
	case len(t.Pins) > MostTabulated:
		t.cost = g.Cost
		return nil
	}
	return r.tabulate(g.Cost)
}

// readScope sets the pins, with their multiplicities as steps.
func (r *reader) readScope(scope []int) error {
	t := &r.term
	t.Pins, t.Steps, t.pinAt = t.Pins[:0], t.Steps[:0], t.pinAt[:0]
	for _, v := range scope {
		if v < 0 || v >= r.n {
			return fmt.Errorf("its scope has element %d, but there are %d elements", v, r.n)
		}
		t.Pins = append(t.Pins, int32(v))
	}
	slices.Sort(t.Pins)
	t.Pins = slices.Compact(t.Pins)
	for range t.Pins {
		t.Steps = append(t.Steps, 0)
	}
	for _, v := range scope {
		pin, _ := slices.BinarySearch(t.Pins, int32(v))
		t.Steps[pin]++
		t.pinAt = append(t.pinAt, int32(pin))
	}
	return nil
}

// CheckByCount validates the values by count of a term with the given size of scope.
func CheckByCount(values []float64, scope int) error {
	const rounding = 1e-12
	if len(values) != scope+1 {
		return fmt.Errorf("ByCount has %d values, but a scope of %d needs %d", len(values), scope, scope+1)
	}
	for k, value := range values {
		if !capability.Finite(value) {
			return fmt.Errorf("its cost is %v with %d elements inside", value, k)
		}
		if k < 2 {
			continue
		}
		first, middle := values[k-2], values[k-1]
		if value-middle > middle-first+rounding*max(math.Abs(first), math.Abs(middle), math.Abs(value)) {
			return fmt.Errorf("it is not submodular: its cost is %v, %v and %v with %d, %d and %d elements inside, which is not concave",
				first, middle, value, k-2, k-1, k)
		}
	}
	return nil
}

// tabulate visits the subsets in Gray code order, so that each is one flip from the last.
func (r *reader) tabulate(cost func(settheory.Set) float64) error {
	t := &r.term
	pins := len(t.Pins)
	inside := r.emptySet(len(t.pinAt))
	var position [MostTabulated]int
	for at, pin := range t.pinAt {
		position[pin] = at
	}
	r.table = slices.Grow(r.table[:0], 1<<pins)[:1<<pins]
	for step := range uint(len(r.table)) {
		switch pin := bits.TrailingZeros(step); {
		case step == 0:
		case t.Steps[pin] == 1:
			inside.Flip(position[pin])
		default:
			r.flipRepeated(inside, int32(pin))
		}
		value := cost(inside)
		if !capability.Finite(value) {
			return fmt.Errorf("its cost is %v for the positions %v of its scope", value, inside)
		}
		r.table[step^step>>1] = value
	}
	t.Values, t.Counted = r.table, r.countsDecide()
	if t.Counted {
		t.Values = r.counts
	}
	for i := range t.Steps {
		t.Steps[i] = 1
		if !t.Counted {
			t.Steps[i] <<= i
		}
	}
	if t.Counted {
		return CheckByCount(t.Values, pins)
	}
	return nil
}

func (r *reader) flipRepeated(inside settheory.Set, pin int32) {
	for at, other := range r.term.pinAt {
		if other == pin {
			inside.Flip(at)
		}
	}
}

func (r *reader) emptySet(size int) settheory.Set {
	if size >= len(r.scratch) {
		return settheory.NewSet(size)
	}
	if r.scratch[size].GroundSize() != size {
		r.scratch[size] = settheory.NewSet(size)
	}
	r.scratch[size].Clear()
	return r.scratch[size]
}

// countsDecide reports whether the table depends only on how many pins are
// inside, and leaves the value of each count in r.counts.
func (r *reader) countsDecide() bool {
	r.counts = r.counts[:0]
	for k := range len(r.term.Pins) + 1 {
		r.counts = append(r.counts, r.table[1<<k-1])
	}
	for mask, value := range r.table {
		if value != r.counts[bits.OnesCount(uint(mask))] {
			return false
		}
	}
	return true
}
