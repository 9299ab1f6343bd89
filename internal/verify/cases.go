package verify

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

func catching(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return run()
}

// agree allows for a running sum of so many steps. It is false if either value is NaN.
func (s *Subject) agree(got, want float64, steps int) bool {
	return got == want || math.Abs(got-want) <= s.SlackAfter(steps, math.Abs(want))
}

// doubt returns advice to end a message with, if rounding could have made the two values differ.
func (s *Subject) doubt(got, want float64) law.Doubt { return s.Doubt(got-want, math.Abs(want)) }

func (s *Subject) show(set settheory.Set) string { return law.Format(set, s.Name) }

func (s *Subject) outside(element int) bool { return element < 0 || element >= s.f.Len() }

// sets yields every set of a small function, and otherwise a sample that is
// smaller where each set costs several evaluations.
func (s *Subject) sets(costOfEach int) iter.Seq[settheory.Set] {
	n := s.f.Len()
	if s.Exhaustive() {
		return settheory.Subsets(n)
	}
	return func(yield func(settheory.Set) bool) {
		more := yield(settheory.NewSet(n)) && yield(settheory.FullSet(n)) && (s.Input == nil || yield(s.Given()))
		for k := 0; more && k <= s.Samples/costOfEach; k++ {
			more = yield(s.RandomSet())
		}
	}
}

// firstFailure runs test on the sets, and returns the error for a shrunk one.
func firstFailure(sets iter.Seq[settheory.Set], test func(settheory.Set) error) (failure error) {
	fails := func(trial []settheory.Set) bool {
		err := catching(func() error { return test(trial[0]) })
		if err != nil {
			failure = err
		}
		return err != nil
	}
	for set := range sets {
		if trial := []settheory.Set{set}; fails(trial) {
			law.Shrink(trial, fails)
			break
		}
	}
	return failure
}

// shrinkList runs test, and if it fails returns the error for a shorter list.
// test gets a copy.
func shrinkList[T any](list []T, test func([]T) error) (failure error) {
	// A trial takes time in proportion to its length, so long ones are few.
	itemsLeft := 50_000
	fails := func(trial []T) bool {
		if failure != nil && itemsLeft < 0 {
			return false
		}
		itemsLeft -= len(trial)
		err := catching(func() error { return test(slices.Clone(trial)) })
		if err != nil {
			failure = err
		}
		return err != nil
	}
	if fails(list) {
		law.Sublist(list, fails)
	}
	return failure
}
