package diagram_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/bound/boundtest"
	"github.com/symsub/symsub/clustering/internal/exact/diagram"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestSolveEqualsExhaustiveSearch(t *testing.T) {
	t.Run("with prizes", checkAgainstExhaustiveSearch)
	t.Run("by the search alone", func(t *testing.T) {
		diagram.SkipRelaxation(t)
		checkAgainstExhaustiveSearch(t)
	})
}

// A cut just above the optimum trims the diagram hardest, and must leave the optimum in it.
func checkAgainstExhaustiveSearch(t *testing.T) {
	cases, suited := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		c := boundtest.DrawRound(t, 2, 13)
		optimum, unit := c.Optimum(), float64(bound.UnitOf(c.Network))
		for _, known := range []float64{c.Cut(t, c.Start), optimum + unit, optimum} {
			proved := 0.0
			labels := diagram.Solve(work.NewMeter(t.Context(), work.Unlimited), c.Problem, known, func(bound float64) {
				proved = bound
			})
			if cases++; proved == 0 && labels == nil {
				continue
			}
			suited++
			if labels != nil {
				known = c.Cut(t, labels)
			}
			if math.Abs(proved-optimum) > 1e-12*optimum || math.Abs(known-optimum) > 1e-12*optimum {
				t.Fatalf("the cut is %v and the bound %v, but the optimum is %v", known, proved, optimum)
			}
		}
	})
	if suited < cases/4 {
		t.Errorf("only %d of %d cases suited a diagram", suited, cases)
	}
}

func TestSolveIsSoundWheneverItStops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := boundtest.DrawRound(t, 6, 12)
		optimum, meter := c.Optimum(), work.NewMeter(t.Context(), rapid.Int64Range(3e4, 1e6).Draw(t, "steps"))
		diagram.Solve(meter, c.Problem, c.Cut(t, c.Start), func(bound float64) {
			if bound > optimum*(1+1e-12) {
				t.Fatalf("the bound %v is above the optimum %v", bound, optimum)
			}
		})
	})
}

// The grid is too large for exhaustive search. An integer program gave the same optima.
func TestSolveFindsTheOptimaOfAGrid(t *testing.T) {
	for budget, want := range map[float64]float64{20: 28, 40: 16, 85: 8} {
		in, proved := boundtest.Grid(t, 10, 10), 0.0
		in.Budget = budget
		labels := diagram.Solve(work.NewMeter(t.Context(), 1e9), in, want+3, func(bound float64) { proved = bound })
		if labels == nil {
			t.Fatalf("no clustering at budget %v, with bound %v", budget, proved)
		}
		if cut, feasible := in.Measure(labels, in.Len()); !feasible || cut != want || proved != want {
			t.Errorf("at budget %v: cut %v, bound %v and feasible %v, want %v", budget, cut, proved, feasible, want)
		}
	}
}
