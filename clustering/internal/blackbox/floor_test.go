package blackbox_test

import (
	"math"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// allTied returns an instance in which a search seems to have tied every pair.
func allTied(t *testing.T, f submodular.Function) *blackbox.Instance {
	n := f.Len()
	in := must(blackbox.New(t.Context(), &model.Problem{Boundary: f, Weight: make([]float64, n), Scale: 1}, must(parts.Read(t.Context(), f)), 1))
	in.Ties = must(flat.Build(n, func(yield func([]int, float64) bool) {
		for v := range n {
			for u := 0; u < v && yield([]int{u, v}, 1); {
				u++
			}
		}
	}))
	return in
}

// floorShares returns the least and the greatest share that the floor is of a set's value.
func floorShares(t *testing.T, f submodular.Function) (least, most float64) {
	in := allTied(t, f)
	floor := must(in.Floor(t.Context(), math.MaxInt, math.MaxInt32))
	cut, s := must(parts.Cut(floor)), settheory.NewSet(f.Len())
	least = 1
	for step := uint(1); step < 1<<(f.Len()-1); step++ {
		s.Flip(bits.TrailingZeros(step))
		if below := cut.Eval(s); below > 0 {
			share := below / (f.Eval(s) - in.Empty)
			least, most = min(least, share), max(most, share)
		} else if f.Eval(s) > in.Empty {
			least = 0
		}
	}
	return least, most
}

func TestTheFloorByGainsIsBelowEveryValue(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		options := []proptest.Option{proptest.WithLen(2, 8)}
		if rapid.Bool().Draw(t, "mixed") {
			options = append(options, proptest.WithMixedMagnitudes())
		}
		f := proptest.FeasibleProblems(options...).Draw(t, "problem").Boundary
		switch bare := oracle.Func(f.Len(), f.Eval); rapid.IntRange(0, 2).Draw(t, "access") {
		case 0:
			f = bare
		case 1:
			f = must(submodular.Sum(f, bare))
		}
		if _, most := floorShares(outer, f); most > 1+1e-12 {
			t.Fatalf("the floor is %v times a value", most)
		}
	})
}

func TestTheFloorOfAMatchingIsTheMatching(t *testing.T) {
	f := must(cutfunc.NewGraph(6, []cutfunc.Edge{{From: 0, To: 3, Weight: 2}, {From: 1, To: 5, Weight: 7}, {From: 2, To: 4, Weight: 1}}))
	if least, most := floorShares(t, oracle.Func(6, f.Eval)); least < 1-1e-6 || most > 1 {
		t.Errorf("the floor is %v to %v of the values", least, most)
	}
}

func TestAttachmentsAreJustBelowTheTruth(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		f := proptest.FeasibleProblems(proptest.WithLen(2, 8)).Draw(t, "problem").Boundary
		in := allTied(outer, f)
		order, attachments, err := in.Attachments(outer.Context())
		if err != nil || in.HasCursor && len(order) != f.Len() {
			t.Fatalf("got the order %v and the error %v", order, err)
		}
		prefix, slack := settheory.NewSet(f.Len()), 0.0
		for _, alone := range in.Single {
			slack += 1e-8 * alone
		}
		for at, v := range order {
			before := f.Eval(prefix)
			prefix.Add(int(v))
			want := (before + in.Single[v] - in.Empty - f.Eval(prefix)) / 2
			if attachments[at] > max(want, 0) || attachments[at] < want-slack {
				t.Fatalf("element %d has the attachment %v, want %v", v, attachments[at], want)
			}
		}
	})
}
