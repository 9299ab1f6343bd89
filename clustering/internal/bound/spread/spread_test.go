package spread_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/bound/boundtest"
	"github.com/symsub/symsub/clustering/internal/bound/spread"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func roomyAndCramped(t *testing.T, property func(*rapid.T)) {
	t.Run("roomy", rapid.MakeCheck(property))
	t.Run("cramped", func(t *testing.T) {
		spread.Cramp(t)
		rapid.Check(t, property)
	})
}

func TestBoundIsAtMostTheOptimum(t *testing.T) {
	roomyAndCramped(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 2, 12, true)
		steps := rapid.SampledFrom([]int64{1e6, 3e4, 100}).Draw(t, "steps")
		options := spread.Options{Labels: c.Start, Cut: c.Cut(t, c.Start), Usual: steps, Brief: steps / 2}
		got := spread.Bound(work.NewMeter(t.Context(), steps), c.Problem, options)
		if optimum := c.Optimum(); !(got <= optimum) {
			t.Fatalf("the bound %v is above the optimum %v", got, optimum)
		}
		options.Threads = 3
		if again := spread.Bound(work.NewMeter(t.Context(), steps), c.Problem, options); again != got {
			t.Fatalf("the bound is %v on one thread and %v on three", got, again)
		}
	})
}

// A weight that is too large need not show in a bound on so small a problem, so it is held to every set.
func TestWeightsNeverOverstateASize(t *testing.T) {
	roomyAndCramped(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 4, 10, true)
		optimum, roots := c.Optimum(), rapid.IntRange(1, 3).Draw(t, "roots")
		size := map[uint64]float64{}
		for set := range uint64(1) << c.Len() {
			if c.Valid(set) {
				size[set] = c.Size(boundtest.Sum(c.Weight, set), c.Cost(set))
			}
		}
		spread.Rounds(work.NewMeter(t.Context(), 3e5), c.Problem, optimum, roots,
			func(bound float64, weight []float64) {
				if !(bound <= optimum && slices.Min(weight) >= 0) {
					t.Fatalf("the bound is %v and the weights %v, at an optimum of %v", bound, weight, optimum)
				}
				for set, size := range size {
					if got := boundtest.Sum(weight, set); got > size*(1+1e-14) {
						t.Fatalf("the set %b of size %v weighs %v", set, size, got)
					}
				}
			})
	})
}

func TestBoundIsStrongOnAGrid(t *testing.T) {
	// Blocks of 5 by 5 fit either budget, and cut 420.
	const side = 35
	labels := make([]int32, side*side)
	for v := range labels {
		labels[v] = int32(v/side/5*side/5 + v%side/5)
	}
	for _, limits := range []model.Problem{{Budget: 25}, {Budget: 45, Scale: 1}} {
		in := boundtest.Grid(t, side, side)
		in.Budget, in.Scale = limits.Budget, limits.Scale
		got := spread.Bound(work.NewMeter(t.Context(), 3e7), in, spread.Options{Labels: labels, Cut: 420, Usual: 3e7, Brief: 3e7})
		if got < 0.62*420 || got > 420 {
			t.Errorf("at scale %v the bound is %v, want most of 420", in.Scale, got)
		}
	}
}
