package bound_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/bound/boundtest"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestNoBoundExceedsTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := boundtest.Draw(t, 2, 9, false)
		in, optimum := c.Problem, c.Optimum()
		steps := rapid.SampledFrom([]int64{1e6, 2e4, 100}).Draw(t, "steps")
		probed, err := bound.Probe(t.Context(), in, nil, int(steps/1000))
		if err != nil {
			t.Fatal(err)
		}
		bounds := map[string]float64{
			"chain":   bound.Chain(work.NewMeter(t.Context(), steps), in),
			"isolate": bound.Isolate(work.NewMeter(t.Context(), steps), in),
			"probe":   probed,
		}
		for name, value := range bounds {
			rounded := bound.UnitOf(in.Network).RoundUp(value)
			if !(value <= optimum*(1+1e-13) && rounded <= optimum*(1+1e-13)) {
				t.Errorf("%s gives %v, rounded to %v, above the optimum %v", name, value, rounded, optimum)
			}
		}
		// Known only by its values, a light link can be lost in the rounding of a heavy one.
		heavy := slices.ContainsFunc(slices.Concat(in.AdjWeight, in.NetWeight), func(w float64) bool { return w > 1e8*bounds["chain"] })
		if optimum > 0 && (bounds["chain"] <= 0 || probed <= 0 && !heavy) {
			t.Errorf("a connected instance must be cut, but the bounds are %v", bounds)
		}
	})
}

func TestProbeHoldsForEveryFamilyAndOffset(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.FeasibleProblems().Draw(t, "problem")
		f, offset := p.Boundary, rapid.SampledFrom([]float64{0, p.Budget / 4}).Draw(t, "offset")
		p.Boundary = oracle.Func(f.Len(), func(s settheory.Set) float64 { return f.Eval(s) + offset/p.BoundaryScale })
		p.Budget += offset
		terminals := make([]int32, f.Len())
		for _, v := range p.Terminals {
			terminals[v]++
		}
		got, err := bound.Probe(t.Context(), &model.Problem{
			Boundary: p.Boundary, Weight: p.Weights, Terminals: terminals, Scale: p.BoundaryScale, Budget: p.Budget,
		}, nil, rapid.SampledFrom([]int{1000, 30, 0}).Draw(t, "calls"))
		optimum := proptest.ExhaustiveClustering(t, p).Cut
		if err != nil || got > optimum+proptest.ExhaustiveMinimum(t, p.Boundary).Tolerance {
			t.Fatalf("bound %v, error %v, optimum %v", got, err, optimum)
		}
	})
}

// ring returns a cycle of unit edges and vertices, numbered out of order.
func ring(t *testing.T, n int, budget float64) (*cutfunc.Graph, *model.Problem) {
	var edges []cutfunc.Edge
	for v := range n {
		edges = append(edges, cutfunc.Edge{From: v, To: (v + 37) % n, Weight: 1})
	}
	g, err := cutfunc.NewGraph(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	network, err := flat.Build(n, g.Hyperedges())
	if err != nil {
		t.Fatal(err)
	}
	return g, &model.Problem{Network: network, Weight: slices.Repeat([]float64{1}, n), Terminals: make([]int32, n),
		Scale: 1, Budget: budget}
}

func TestBoundsAreStrongOnARing(t *testing.T) {
	// Arcs of 10 vertices fit, so the least cut is 20.
	_, in := ring(t, 200, 12)
	if got := bound.Chain(work.NewMeter(t.Context(), work.Unlimited), in); got != 19 {
		t.Errorf("Chain = %v, want 19", got)
	}
	in.Terminals[0], in.Terminals[37*5] = 1, 1
	if got := bound.Isolate(work.NewMeter(t.Context(), 1e7), in); math.Abs(got-2) > 1e-9 {
		t.Errorf("Isolate = %v, want 2", got)
	}
}

func TestChainIsHalfANetShortOnOneNet(t *testing.T) {
	const n = 200
	network, err := flat.Build(n, func(yield func([]int, float64) bool) { yield(settheory.FullSet(n).Members(), 1) })
	if err != nil {
		t.Fatal(err)
	}
	// Twenty clusters cut 10, and the first pays nothing.
	in := &model.Problem{Network: network, Weight: slices.Repeat([]float64{1}, n), Terminals: make([]int32, n), Budget: 10}
	if got := bound.Chain(work.NewMeter(t.Context(), work.Unlimited), in); got != 9.5 {
		t.Errorf("Chain = %v, want 9.5", got)
	}
}

func TestProbeFindsAPositiveBoundInFewCalls(t *testing.T) {
	g, in := ring(t, 500, 52)
	calls := 0
	counted := oracle.Func(500, func(s settheory.Set) float64 { calls++; return g.Eval(s) })
	got, err := bound.Probe(t.Context(), &model.Problem{Boundary: counted, Weight: in.Weight, Scale: 1,
		Budget: in.Budget}, nil, 0)
	if err != nil || got <= 0 || 2*got != math.Trunc(2*got) || calls > 53*40 {
		t.Errorf("bound %v and error %v after %d calls", got, err, calls)
	}
}

// counting counts the evaluations of a graph, and keeps its cursor.
type counting struct {
	*cutfunc.Graph
	calls int
}

func (c *counting) Eval(s settheory.Set) float64 {
	c.calls++
	return c.Graph.Eval(s)
}

func TestProbeFindsNeighboursByACursor(t *testing.T) {
	g, in := ring(t, 500, 52)
	f := &counting{Graph: g}
	got, err := bound.Probe(t.Context(), &model.Problem{Boundary: f, Weight: in.Weight, Scale: 1,
		Budget: in.Budget}, slices.Repeat([]float64{2}, 500), 0)
	if err != nil || got != 1 || f.calls > 60 {
		t.Errorf("bound %v and error %v after %d calls", got, err, f.calls)
	}
}

func TestProbeReportsAFailedEvaluation(t *testing.T) {
	f := oracle.Func(5, func(s settheory.Set) float64 { return []float64{0, 1, math.NaN(), math.NaN(), 1, 0}[s.Len()] })
	_, err := bound.Probe(t.Context(), &model.Problem{Boundary: f, Weight: []float64{1, 1, 1, 1, 1}, Scale: 1, Budget: 2}, nil, 100)
	if err == nil {
		t.Error("no error")
	}
}

func TestUnitOf(t *testing.T) {
	for _, test := range []struct {
		weights []float64
		want    float64
	}{
		{[]float64{6, 0, 10, 4}, 2}, {[]float64{0.1, 0.3, 0.7}, 0.1}, {[]float64{1, math.Pi}, 0},
		{[]float64{1, 1e-12}, 0}, {[]float64{1e-12, 1}, 0}, {[]float64{1, 1e-15}, 0}, {[]float64{1, 1 + 1e-13}, 0},
		{nil, 0},
	} {
		got := float64(bound.UnitOf(&flat.Network{AdjWeight: test.weights}))
		if math.Abs(got-test.want) > 1e-15*test.want {
			t.Errorf("UnitOf(%v) = %v, want %v", test.weights, got, test.want)
		}
	}
}

func TestMeterRunsOutWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	meter := work.NewMeter(ctx, work.Unlimited)
	cancel()
	if meter.Spend(1e6) {
		t.Error("steps are left after the context ended")
	}
}
