package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// unset returns a buffer for results in which any entry left alone shows.
func unset(length int) []float64 { return slices.Repeat([]float64{math.NaN()}, length) }

// checkPrefixes gives each set as an order, and then whole orders.
func (s *Subject) checkPrefixes() error {
	f, ok := s.f.(submodular.Prefixer)
	if !ok {
		return ErrNotOffered
	}
	n := s.f.Len()
	test := func(order []int) error {
		argument, values, prefix := slices.Clone(order), unset(len(order)+1), settheory.NewSet(n)
		f.Prefixes(argument, values)
		if !slices.Equal(argument, order) {
			return fmt.Errorf("the order was changed from %s to %s", law.Brief(order), law.Brief(argument))
		}
		// A long order is checked at as many places as there are samples.
		for k, stride := 0, len(order)/s.Samples+1; k <= len(order); k++ {
			if k%stride == 0 || k == len(order) {
				if want := s.Value(prefix); !s.agree(values[k], want, k) {
					return fmt.Errorf("for the order %s values[%d] = %v, but f(%s) = %v%v",
						law.Brief(order), k, values[k], s.show(prefix), want, s.doubt(values[k], want))
				}
			}
			if k < len(order) {
				prefix.Add(order[k])
			}
		}
		return nil
	}
	for set := range s.sets(n/2 + 1) {
		if err := shrinkList(s.Shuffled(set), test); err != nil {
			return err
		}
	}
	// Few of the sets above fit in the calls when they are large, so short orders follow.
	for k := 0; k < s.Samples/16 && !s.Exhaustive(); k++ {
		order := s.Shuffled(s.RandomSet())
		if err := shrinkList(order[:min(len(order), 1+k%16)], test); err != nil {
			return err
		}
	}
	return nil
}

// collect returns the sets in random order.
func (s *Subject) collect(costOfEach int) []settheory.Set {
	var sets []settheory.Set
	for set := range s.sets(costOfEach) {
		sets = append(sets, set.Clone())
	}
	s.Rand.Shuffle(len(sets), func(a, b int) { sets[a], sets[b] = sets[b], sets[a] })
	return sets
}

func (s *Subject) checkBatches() error {
	f, ok := s.f.(submodular.Batcher)
	if !ok {
		return ErrNotOffered
	}
	test := func(batch []settheory.Set) error {
		argument, values := make([]settheory.Set, len(batch)), unset(len(batch))
		for k, set := range batch {
			argument[k] = set.Clone()
		}
		f.EvalBatch(argument, values)
		for k, set := range batch {
			if !argument[k].Equal(set) {
				return fmt.Errorf("EvalBatch changed sets[%d] from %s to %s", k, s.show(set), s.show(argument[k]))
			}
			if want := s.Value(set); !s.agree(values[k], want, 0) {
				return fmt.Errorf("in a batch of %d values[%d] = %v, but f(%s) = %v%v",
					len(batch), k, values[k], s.show(set), want, s.doubt(values[k], want))
			}
		}
		return nil
	}
	all := s.collect(1)
	few := all[:min(len(all), 3)]
	for _, batch := range [][]settheory.Set{nil, all[:1], slices.Concat(few, few), all[:min(len(all), s.Samples)]} {
		if err := shrinkList(batch, test); err != nil {
			return err
		}
	}
	if s.Exhaustive() || s.f.Len() == 0 {
		return test(all)
	}
	// Small sets are quick to evaluate, and fill a batch longer than any buffer of 4,096.
	long := make([]settheory.Set, 4*s.Samples+s.Samples/8)
	for k := range long {
		long[k] = settheory.NewSet(s.f.Len(), s.Rand.IntN(s.f.Len()))
	}
	return test(long)
}

func (s *Subject) checkConcurrency() error {
	if !capability.ConcurrentSafe(s.f) {
		return ErrNotOffered
	}
	const goroutines = 4
	sets := s.collect(goroutines)
	sets = sets[:min(len(sets), s.Samples/goroutines+1)]
	want := make([]float64, len(sets))
	for k, set := range sets {
		want[k] = s.Value(set)
	}
	var running sync.WaitGroup
	failures := make([]error, goroutines)
	for g := range failures {
		running.Go(func() {
			failures[g] = catching(func() error {
				for step := range sets {
					k := (step + g*len(sets)/goroutines) % len(sets)
					if err := s.checkEveryWay(sets[k], want[k]); err != nil {
						return err
					}
				}
				return nil
			})
		})
	}
	running.Wait()
	return cmp.Or(failures...)
}

// checkEveryWay gets the value of set from each method that gives values. It
// leaves the checker unchanged, so goroutines may share it.
func (s *Subject) checkEveryWay(set settheory.Set, want float64) error {
	got := map[string]float64{"Eval": s.f.Eval(set.Clone())}
	if f, ok := s.f.(submodular.Incremental); ok {
		if cursor := f.NewCursor(set.Clone()); cursor != nil {
			got["a cursor"] = cursor.Value()
		}
	}
	if f, ok := s.f.(submodular.Prefixer); ok {
		values := unset(set.Len() + 1)
		f.Prefixes(set.Members(), values)
		got["Prefixes"] = values[set.Len()]
	}
	if f, ok := s.f.(submodular.Batcher); ok {
		values := unset(1)
		f.EvalBatch([]settheory.Set{set.Clone()}, values)
		got["EvalBatch"] = values[0]
	}
	for _, method := range slices.Sorted(maps.Keys(got)) {
		if !s.agree(got[method], want, set.Len()) {
			return fmt.Errorf("beside other goroutines %s gave %v for A = %s, but alone f(A) = %v%v",
				method, got[method], s.show(set), want, s.doubt(got[method], want))
		}
	}
	return nil
}
