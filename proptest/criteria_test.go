package proptest_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func TestTheReferencesTakeLimitsAndGoals(t *testing.T) {
	count := submodular.Modular([]float64{1, 1, 1, 1, 1, 1})
	floor := measure.AtLeast(measure.Smallest(count), 2)
	parts := measure.Func("parts", func(labels []int) float64 { return -float64(settheory.Partition(labels).NumBlocks()) })

	// The most clusters of two or more on a ring of six are three, and the least cut among those is 3.
	p := clustering.Problem{Boundary: oracle.Func(6, ring), Budget: 99, Limits: []measure.Limit{floor}, Goal: parts}
	if best := proptest.ExhaustiveClustering(t, p); best.Value != -3 || best.Cut != 3 {
		t.Errorf("got %+v", best)
	}
	mustFail(t, func(t testing.TB) { proptest.CheckClustering(t, p, []int{0, 0, 0, 0, 0, 1}) }, "at least 2 is broken by a value of 1")

	// Every host is a part, unless the hosts in use are the objective.
	q := placement.Problem{Boundary: p.Boundary, Hosts: []placement.Host{{Budget: 99}, {Budget: 99}, {Budget: 99}, {Budget: 99}}, Limits: p.Limits}
	if best := proptest.ExhaustivePlacement(t, q); best.Feasible {
		t.Errorf("six elements fill four hosts with two each: %+v", best)
	}
	q.Minimize, q.Goal = placement.HostsUsed, measure.Func("host", func(labels []int) float64 { return -float64(labels[0]) })
	if best := proptest.ExhaustivePlacement(t, q); best.Value != 1 || best.Cut != -3 || best.Labels[5] != 3 {
		t.Errorf("got %+v", best)
	}
	mustFail(t, func(t testing.TB) { proptest.CheckPlacement(t, q, []int{0, 0, 0, 0, 0, 1}) }, "is broken by a value of 1")
}

func TestProblemsWithMeasuresStayFeasible(t *testing.T) {
	options := []proptest.Option{proptest.WithMeasures(), proptest.WithTogether(), proptest.WithLen(1, 5)}
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.OneOf(proptest.FeasibleProblems(options...), proptest.TightProblems(options...)).Draw(t, "problem")
		q := proptest.FeasiblePlacementProblems(options...).Draw(t, "placement")
		if !proptest.ExhaustiveClustering(t, p).Feasible || !proptest.ExhaustivePlacement(t, q).Feasible {
			t.Fatal("it is infeasible")
		}
		if p.Limits == nil && p.Goal == nil || q.Limits == nil && q.Goal == nil {
			t.Fatal("it has no measure")
		}
	})
}

// upToNine is mostly small, since nine elements take the references a hundred times as long as six.
func upToNine(t *rapid.T) []proptest.Option {
	most := rapid.SampledFrom([]int{5, 6, 6, 7, 7, 9}).Draw(t, "most elements")
	return []proptest.Option{proptest.WithMeasures(), proptest.WithTogether(), proptest.WithLen(max(1, 2*most-10), most)}
}

// rounding is that of the drawn measures, or of a cut whose values may have cancelled.
func rounding(f submodular.Function, goal measure.Measure, value float64) float64 {
	scale := 1.0
	if goal == nil {
		scale = 0
		for i := range f.Len() {
			scale = max(scale, f.Eval(settheory.NewSet(f.Len(), i)))
		}
	}
	return 1e-8 * max(scale, math.Abs(value))
}

func TestSolveFindsTheOptimumWithinAnyLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options, connected := upToNine(t), rapid.IntRange(0, 4).Draw(t, "connected") == 4
		if connected {
			options = append(options, proptest.WithFamilies(proptest.GraphCut, proptest.HypergraphCut))
		}
		if rapid.IntRange(0, 4).Draw(t, "weight only") == 4 {
			options = append(options, proptest.WithWeightOnly())
		}
		feasible := proptest.FeasibleProblems(options...)
		p := rapid.OneOf(feasible, feasible, proptest.TightProblems(options...)).Draw(t, "problem")
		for k, limit := range p.Limits {
			if shift := rapid.SampledFrom([]float64{0, 0, 0x1p-10, 1, 3}).Draw(t, "tightening"); limit.Floor {
				p.Limits[k].Bound += shift
			} else {
				p.Limits[k].Bound -= shift
			}
		}
		// The reference has no option for connected clusters, and takes them as one more limit.
		var start, inOnePiece clustering.Option
		ruled := p
		if connected {
			inOnePiece = clustering.WithConnected()
			ruled.Limits = append(slices.Clip(p.Limits), must(measure.Connected(p.Boundary, p.Together...)))
		} else {
			p.Boundary = perhapsBare(t, p.Boundary)
		}
		if rapid.Bool().Draw(t, "start") {
			start = clustering.WithStart(proptest.Partitions(p.Boundary.Len()).Draw(t, "labels"))
		}
		want := proptest.ExhaustiveClustering(t, ruled)
		got, err := clustering.Solve(t.Context(), p, start, inOnePiece)
		if !want.Feasible && errors.Is(err, clustering.ErrInfeasible) {
			return
		}
		if err != nil || !want.Feasible {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
		value := proptest.CheckClustering(t, ruled, got.Labels)
		if p.Goal != nil {
			value = p.Goal.Eval(measure.Partition{Labels: got.Labels, Parts: len(got.Clusters), UsedOnly: true})
		}
		if slack := rounding(p.Boundary, p.Goal, want.Value); math.Abs(value-want.Value) > slack || math.Abs(got.Value-value) > slack || got.Status != clustering.StatusOptimal {
			t.Fatalf("got %+v, of true value %v; want %+v", got, value, want)
		}
	})
}

func TestPlacementFindsTheOptimumWithinAnyLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options := upToNine(t)
		p := rapid.OneOf(proptest.FeasiblePlacementProblems(options...), proptest.PlacementProblems(options...)).Draw(t, "problem")
		p.Boundary = perhapsBare(t, p.Boundary)
		want := proptest.ExhaustivePlacement(t, p)
		got, err := placement.Solve(t.Context(), p)
		if !want.Feasible && errors.Is(err, placement.ErrInfeasible) {
			return
		}
		if err != nil || !want.Feasible {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
		value, slack := proptest.CheckPlacement(t, p, got.Labels), 1e-8*math.Abs(want.Value)
		if p.Minimize == placement.Cut {
			slack = rounding(p.Boundary, p.Goal, want.Value)
		}
		if math.Abs(value-want.Value) > slack || math.Abs(got.Value-value) > slack || got.Status != clustering.StatusOptimal {
			t.Fatalf("got %+v, of true value %v; want %+v", got, value, want)
		}
		tieBreak := got.Cut
		if p.Goal != nil {
			tieBreak = got.GoalValue
		}
		if p.Minimize != placement.Cut && p.MoveCost == 0 && tieBreak > want.Cut+rounding(p.Boundary, p.Goal, want.Cut) {
			t.Fatalf("got %+v, but %+v breaks the tie better", got, want)
		}
	})
}

func TestAMethodThatIgnoresLimitsIsCaught(t *testing.T) {
	skipShrinking(t)
	options := []proptest.Option{proptest.WithMeasures(), proptest.WithLen(1, 5)}
	proptest.CheckMethod(t, clustering.Auto(), append(options, proptest.WithOptimum())...)
	proptest.CheckMethod(t, clustering.GomoryHu(), append(options, proptest.WithTerminals(0))...)
	proptest.CheckPlacementMethod(t, placement.Auto(), options...)
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, methodOf(nextFit), options...) }, "is broken by")
	heedless := placing(func(p *placement.Problem) { p.Limits, p.Goal = nil, nil })
	mustFail(t, func(t testing.TB) { proptest.CheckPlacementMethod(t, heedless, options...) }, "is broken by")
}
