package proptest_test

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/submodular"
)

// mixed draws from the families that have weights. Their values are exact.
var mixed = []proptest.Option{
	proptest.WithMixedMagnitudes(), proptest.WithLen(2, 7),
	proptest.WithFamilies(proptest.GraphCut, proptest.HypergraphCut, proptest.Splitting, proptest.Closure, proptest.Terms, proptest.Sum),
}

// perhapsBare hides the capabilities of half of the functions.
func perhapsBare(t *rapid.T, f submodular.Function) submodular.Function {
	if rapid.Bool().Draw(t, "only Eval") {
		return oracle.Func(f.Len(), f.Eval)
	}
	return f
}

func above(got, want float64) bool { return got > want+2e-9*math.Abs(want) }

func TestMixedMagnitudesMeetInOneFunction(t *testing.T) {
	wide, graphs := 0, proptest.Graphs(proptest.WithMixedMagnitudes(), proptest.WithLen(6, 8))
	for seed := range 40 {
		lightest, heaviest := math.Inf(1), 0.0
		for _, e := range graphs.Example(seed).Edges {
			if e.Weight > 0 {
				lightest, heaviest = min(lightest, e.Weight), max(heaviest, e.Weight)
			}
		}
		wide += int(indicator(heaviest > 1e7*lightest))
	}
	if wide < 20 {
		t.Errorf("only %d of 40 graphs have heavy edges beside light ones", wide)
	}
}

func TestSolveClaimsNothingFalseAtMixedMagnitudes(t *testing.T) {
	problems := rapid.OneOf(proptest.FeasibleProblems(mixed...), proptest.TightProblems(mixed...), proptest.InfeasibleProblems(mixed...))
	rapid.Check(t, func(t *rapid.T) {
		p := problems.Draw(t, "problem")
		p.Boundary = perhapsBare(t, p.Boundary)
		want := proptest.ExhaustiveClustering(t, p)
		got, err := clustering.Solve(t.Context(), p)
		if errors.Is(err, clustering.ErrUndecided) || errors.Is(err, clustering.ErrInfeasible) && !want.Feasible {
			return
		}
		if err != nil {
			t.Fatalf("%v; the optimum is %+v", err, want)
		}
		if cut := proptest.CheckClustering(t, p, got.Labels); above(cut, got.Cut) || above(got.LowerBound, want.Cut) {
			t.Fatalf("got %+v, of true cut %v; the optimum is %+v", got, cut, want)
		}
	})
}

func TestPlacementClaimsNothingFalseAtMixedMagnitudes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.PlacementProblems(mixed...).Draw(t, "problem")
		p.Boundary = perhapsBare(t, p.Boundary)
		want := proptest.ExhaustivePlacement(t, p)
		got, err := placement.Solve(t.Context(), p)
		if errors.Is(err, placement.ErrUndecided) || errors.Is(err, placement.ErrInfeasible) && !want.Feasible {
			return
		}
		if err != nil {
			t.Fatalf("%v; the optimum is %+v", err, want)
		}
		if value := proptest.CheckPlacement(t, p, got.Labels); above(value, got.Value) || above(got.LowerBound, want.Value) {
			t.Fatalf("got %+v, of true value %v; the optimum is %+v", got, value, want)
		}
	})
}

func TestMinimizeClaimsNothingFalseAtMixedMagnitudes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := proptest.SubmodularFunctions(mixed...).Draw(t, "function")
		want := proptest.ExhaustiveMinimum(t, f).Value
		got, err := submodular.Minimize(t.Context(), f)
		if err != nil || got.Proved && above(f.Eval(got.Set), want) {
			t.Fatalf("got %+v, %v; the minimum is %v", got, err, want)
		}
	})
}
