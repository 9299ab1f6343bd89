package termflow

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
)

// mostScanned is the most pins of a table that is kept. Above that, Wolfe's method
// finds a capacity as fast as a scan does, in far less memory.
const mostScanned = 10

// Read adds factor times the given terms to s. With certify it records what
// [Result.Parts] needs, and s must get nothing else. T is submodular.Term.
func Read[T ~termsum.Given](ctx context.Context, s *Sum, given iter.Seq[T], factor float64, certify bool) error {
	var latest termsum.Given
	tapped := func(yield func(T) bool) {
		for t := range given {
			latest = termsum.Given(t)
			if !yield(t) {
				return
			}
		}
	}
	for t, err := range terms.Read(s.n, tapped) {
		if err == nil && (t.Index%1024 == 0 || len(t.Pins) > mostScanned) {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		var added *term
		if len(t.Pins) > 2 {
			added = s.newTerm(&t, latest, factor)
			s.terms = append(s.terms, added)
		} else if err := s.addSmall(&t, factor); err != nil {
			return err
		}
		if certify {
			s.sources = append(s.sources, newSource(latest, t.Pins, added))
		}
	}
	return s.calls.failure
}

// addSmall adds a term of at most two pins.
func (s *Sum) addSmall(t *terms.Term, factor float64) error {
	neither, both := factor*t.Values[0], factor*t.Values[len(t.Values)-1]
	if len(t.Pins) < 2 {
		s.addConstant(neither)
		if len(t.Pins) == 1 {
			s.addDifference(t.Pins[0], both, neither)
		}
		return nil
	}
	const tolerance = 1e-9
	first, second := factor*t.Values[t.Steps[0]], factor*t.Values[t.Steps[1]]
	if shortfall := neither + both - first - second; shortfall > 0 &&
		shortfall > tolerance*max(math.Abs(neither), math.Abs(first), math.Abs(second), math.Abs(both)) {
		return fmt.Errorf("term %d: it is not submodular: elements %d and %d add %v more together than apart",
			t.Index, t.Pins[0], t.Pins[1], shortfall/factor)
	}
	s.addPair(t.Pins[0], t.Pins[1], neither, first, second, both)
	return nil
}

// newTerm returns factor times t, which was read from given.
func (s *Sum) newTerm(t *terms.Term, given termsum.Given, factor float64) *term {
	added := &term{}
	switch {
	case t.Counted:
		for i, v := range t.Pins {
			for range t.Steps[i] {
				added.pins = append(added.pins, v)
			}
		}
		added.byCount = scaled(t.Values, factor)
	case len(t.Pins) <= mostScanned:
		added.pins, added.byMask = slices.Clone(t.Pins), scaled(t.Values, factor)
	default:
		for _, v := range given.Scope {
			added.pins = append(added.pins, int32(v))
		}
		added.cost = s.guarded(t.Index, given.Cost, factor)
		if t.Opaque() {
			added.guessCount()
		}
	}
	added.chooseKnots()
	return added
}

func scaled(values []float64, factor float64) []float64 {
	product := make([]float64, len(values))
	for i, value := range values {
		product[i] = factor * value
	}
	return product
}

// guarded records a value that is not finite as the failure of s, and gives 0 in its place.
func (s *Sum) guarded(index int, cost func(settheory.Set) float64, factor float64) func(settheory.Set) float64 {
	calls := s.calls
	return func(inside settheory.Set) float64 {
		value := cost(inside)
		if size := math.Abs(factor * value); capability.Finite(size) {
			if size > calls.largest {
				calls.largest = size
			}
			if size < calls.least && size > 0 {
				calls.least = size
			}
			return factor * value
		}
		if calls.failure == nil {
			calls.failure = fmt.Errorf("term %d: its cost is %v for the positions %v of its scope", index, value, inside)
		}
		return 0
	}
}

// guessCount takes a closure for a function of its count, if two chains show no other.
func (t *term) guessCount() {
	size := len(t.pins)
	inside, byCount := settheory.NewSet(size), make([]float64, size+1)
	byCount[0] = t.cost(inside)
	for place := range size {
		inside.Add(place)
		byCount[place+1] = t.cost(inside)
	}
	if terms.CheckByCount(byCount, size) != nil {
		return
	}
	slack := rounding * largest(byCount)
	for removed, place := range rand.New(rand.NewPCG(1, 1)).Perm(size) {
		inside.Remove(place)
		if math.Abs(t.cost(inside)-byCount[size-1-removed]) > slack {
			return
		}
	}
	t.byCount = byCount
}

func (t *term) guessed() bool { return t.cost != nil && t.byCount != nil }

// tooLarge reports whether the flow has no way to take t.
func (t *term) tooLarge() bool { return t.byCount == nil && len(t.pins) > flow.MostPins }

// largest returns the greatest magnitude among values.
func largest(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }
