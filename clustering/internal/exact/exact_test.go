package exact_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/bound/boundtest"
	"github.com/symsub/symsub/clustering/internal/exact"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// checkProof fails t unless the result is feasible, optimal and says so.
func checkProof(t *rapid.T, c boundtest.Case, result exact.Result, optimum float64) {
	t.Helper()
	cut := c.Cut(t, result.Labels)
	if !result.Proved || math.Abs(cut-optimum) > 1e-9*optimum || math.Abs(result.Bound-optimum) > 1e-9*optimum {
		t.Fatalf("cut %v, bound %v and proved %v, but the optimum is %v", cut, result.Bound, result.Proved, optimum)
	}
}

func checkBound(t *rapid.T, bound, optimum float64) {
	if !(bound <= optimum*(1+1e-9)) {
		t.Fatalf("the bound %v is above the optimum %v", bound, optimum)
	}
}

func subsets(t *rapid.T, c boundtest.Case) exact.Result {
	bare := *c.Problem
	bare.Network = nil
	result, err := exact.Subsets(t.Context(), &bare, c.Start)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSubsetsEqualsExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 1, 10, true)
		checkProof(t, c, subsets(t, c), c.Optimum())
	})
}

func withEachPricing(t *testing.T, property func(*rapid.T)) {
	t.Run("plan", rapid.MakeCheck(property))
	t.Run("branch", func(t *testing.T) {
		exact.RefusePlans(t)
		rapid.Check(t, property)
	})
}

func TestBranchAndPriceEqualsExhaustiveSearch(t *testing.T) {
	withEachPricing(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 2, 11, true)
		optimum := c.Optimum()
		for _, merge := range []bool{false, true} {
			checkProof(t, c, exact.BranchAndPrice(t.Context(), c.Problem, c.Start, merge, func(bound float64) {
				checkBound(t, bound, optimum)
			}), optimum)
		}
	})
}

// Larger cases branch more often.
func TestBranchAndPriceEqualsSubsets(t *testing.T) {
	withEachPricing(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 11, 13, false)
		optimum := subsets(t, c).Bound
		checkProof(t, c, exact.BranchAndPrice(t.Context(), c.Problem, c.Start, false, func(bound float64) {
			checkBound(t, bound, optimum)
		}), optimum)
	})
}

func TestSolveIsSoundWheneverItStops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 8, 13, true)
		optimum := subsets(t, c).Bound
		start, _ := c.Measure(c.Start, len(c.Start))
		plan := work.Plan{OnProgress: func(news work.Progress) { checkBound(t, news.LowerBound, optimum) }}
		for _, steps := range []int64{0, 1e3, 3e4, 2e5, 1e6} {
			result := exact.Solve(t.Context(), c.Problem, c.Start, plan,
				exact.Allowance{Flows: steps, Usual: steps, Brief: steps, Diagram: steps / 2, Proof: steps})
			checkBound(t, result.Bound, optimum)
			if cut := c.Cut(t, result.Labels); cut > start*(1+1e-12) {
				t.Fatalf("the cut rose from %v to %v", start, cut)
			}
			if result.Proved {
				checkProof(t, c, result, optimum)
			}
		}
		checkProof(t, c, exact.Solve(t.Context(), c.Problem, c.Start, plan,
			exact.Allowance{Proof: 100, Persist: true}), optimum)
	})
}

func TestSolveDependsOnNeitherThreadsNorScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 20, 28, true)
		steps := exact.Allowance{Flows: 4e5, Usual: 4e5, Brief: 4e5, Diagram: 6e5, Proof: 6e5}
		want := exact.Solve(t.Context(), c.Problem, c.Start, work.Plan{Threads: 1}, steps)

		const factor = 1 << 30
		network, scaled := *c.Network, *c.Problem
		scaled.Network, scaled.Budget = &network, scaled.Budget*factor
		for _, values := range []*[]float64{&network.AdjWeight, &network.NetWeight, &network.Values, &scaled.Weight} {
			*values = slices.Clone(*values)
			for i := range *values {
				(*values)[i] *= factor
			}
		}
		got := exact.Solve(t.Context(), &scaled, c.Start, work.Plan{Threads: 3}, steps)
		if got.Bound != want.Bound*factor || !slices.Equal(got.Labels, want.Labels) {
			t.Fatalf("got %v, want %v scaled", got, want)
		}
	})
}
