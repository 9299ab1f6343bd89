package clustering_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func TestSolveIsBracketedByTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		result := solveChecked(t, p, clustering.WithEffort(clustering.Effort(rapid.IntRange(0, 2).Draw(t, "effort"))))
		optimum := proptest.ExhaustiveClustering(t, p).Cut
		if result.LowerBound > optimum && !sameAmount(p, result.LowerBound, optimum) || result.Stopped {
			t.Fatalf("the optimum is %v, but the result is %+v", optimum, result)
		}
	})
}

func TestAutoKeepsTheContractOfAMethod(t *testing.T) { proptest.CheckMethod(t, clustering.Auto()) }

func TestNoTwoClustersFitTogether(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			p := drawProblem(t, proptest.WithLen(4, 9))
			checkPacked(t, p, solveChecked(t, p, rapid.SampledFrom([]clustering.Option{feasibleOnly, fastEffort}).Draw(t, "option")))
		}
	})
	p := clustering.Problem{Boundary: geometricGraph(150, 1), BoundaryScale: 0.2, Budget: 9, Terminals: []int{3, 4, 5}}
	checkPacked(t, p, solveChecked(t, p, feasibleOnly))
	checkPacked(t, p, solveChecked(t, evalOnly(p), feasibleOnly))
}

func checkPacked(t proptest.TB, p clustering.Problem, result clustering.Result) {
	t.Helper()
	holdsTerminal := func(c clustering.Cluster) bool {
		return slices.ContainsFunc(c.Members, func(i int) bool { return slices.Contains(p.Terminals, i) })
	}
	for i, a := range result.Clusters {
		for _, b := range result.Clusters[:i] {
			if sizeOfMembers(p, slices.Concat(a.Members, b.Members)) <= p.Budget && (!holdsTerminal(a) || !holdsTerminal(b)) {
				t.Fatalf("%v and %v fit together", a.Members, b.Members)
			}
		}
	}
}

func TestUnrelatedElementsFillTheFewestHosts(t *testing.T) {
	p := clustering.Problem{Boundary: graphOfEdges(6), Weights: []float64{3, 3, 2, 2, 2, 2}, Budget: 7}
	for _, p := range []clustering.Problem{p, evalOnly(p)} {
		if result := solveChecked(t, p); len(result.Clusters) != 2 {
			t.Errorf("got %v, want two hosts", result.Labels)
		}
	}
}

func TestConnectedClustersAreConnected(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, proptest.WithFamilies(proptest.GraphCut, proptest.HypergraphCut))
		packed := solveChecked(t, p, fastEffort)
		result := solveChecked(t, p, feasibleOnly, clustering.WithConnected(), clustering.WithStart(packed.Labels))
		verdict, err := clustering.Check(t.Context(), p, result.Labels, clustering.WithConnected())
		if err != nil || !verdict.Feasible() || result.Cut > packed.Cut*(1+1e-12) {
			t.Fatalf("got %+v, %v from a cut of %v", verdict, err, packed.Cut)
		}
	})
	p := clustering.Problem{Boundary: graphOfEdges(5, link(0, 1, 1), link(2, 3, 1)), Together: [][]int{{0, 4}}, Budget: 100}
	if result := solveChecked(t, p, clustering.WithConnected()); !slices.Equal(result.Labels, []int{0, 0, 1, 1, 0}) {
		t.Errorf("got %v", result.Labels)
	}
}

func TestDegenerateProblems(t *testing.T) {
	offset := oracle.Func(4, func(s settheory.Set) float64 { return 2 + graphOfEdges(4, link(0, 1, 5), link(2, 3, 5)).Eval(s) })
	for name, c := range map[string]struct {
		problem clustering.Problem
		labels  []int
		cut     float64
	}{
		"empty":        {clustering.Problem{Boundary: graphOfEdges(0)}, nil, 0},
		"one vertex":   {clustering.Problem{Boundary: graphOfEdges(1, link(0, 0, 7)), Terminals: []int{0}, Budget: 1}, []int{0}, 0},
		"disconnected": {clustering.Problem{Boundary: graphOfEdges(4, link(0, 2, 1), link(1, 3, 1)), Budget: 2}, []int{0, 1, 0, 1}, 0},
		"zero budget":  {clustering.Problem{Boundary: graphOfEdges(3, link(0, 1, 1), link(1, 2, 0)), Weights: make([]float64, 3), Terminals: []int{0, 2}}, []int{0, 0, 1}, 0},
		"parallel":     {clustering.Problem{Boundary: graphOfEdges(2, link(0, 1, 1), link(1, 0, 2)), Terminals: []int{0, 1}, Budget: 4}, []int{0, 1}, 3},
		"one group":    {clustering.Problem{Boundary: squareGrid(2), Together: [][]int{{0, 1, 1}, {1, 2, 3}}, Budget: 4}, []int{0, 0, 0, 0}, 0},
		"offset":       {clustering.Problem{Boundary: offset, Budget: 4}, []int{0, 0, 1, 1}, 2},
	} {
		t.Run(name, func(t *testing.T) {
			for _, p := range []clustering.Problem{c.problem, evalOnly(c.problem)} {
				result := solveChecked(t, p)
				if !slices.Equal(result.Labels, c.labels) || result.Cut != c.cut || result.Status != clustering.StatusOptimal {
					t.Errorf("got %+v", result)
				}
				if witness, err := clustering.LeastBudget(t.Context(), p); err != nil || witness.LeastBudget != p.Budget {
					t.Errorf("the least budget is %v, but got %+v, %v", p.Budget, witness, err)
				}
			}
		})
	}
}

func TestScalingAndThreadsChangeNoAnswer(t *testing.T) {
	for name, f := range map[string]submodular.Function{"graph": geometricGraph(40, 2), "oracle": oracle.Concurrent(concaveRing(30))} {
		solve := func(factor float64, threads int) []int {
			scaled, err := submodular.Scale(f, factor)
			if err != nil {
				t.Fatal(err)
			}
			p := clustering.Problem{Boundary: scaled, Weights: slices.Repeat([]float64{factor}, f.Len()), Terminals: []int{0, 1}, Budget: 19 * factor}
			return solveChecked(t, p, fastEffort, clustering.WithSeed(7), clustering.WithThreads(threads)).Labels
		}
		want := solve(1, 1)
		for _, got := range [][]int{solve(1, 4), solve(math.Exp2(30), 2), solve(math.Exp2(-30), 1)} {
			if !slices.Equal(got, want) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}

func TestAGraphBehindEvalIsClusteredAsWell(t *testing.T) {
	for _, graph := range []*cutfunc.Graph{geometricGraph(200, 3), planted(t, instances.Communities, 200, 4).Boundary.(*cutfunc.Graph)} {
		p := clustering.Problem{Boundary: graph, BoundaryScale: 0.2, Budget: 40, Terminals: []int{0, 9}}
		want := solveChecked(t, p, fastEffort).Cut
		var counter *oracle.Counter
		p.Boundary, counter = oracle.Count(evalOnly(p).Boundary)
		result, err := clustering.Solve(t.Context(), p, fastEffort)
		if calls := counter.Calls(); err != nil || result.Cut > 1.05*want || calls > 200*200/4 {
			t.Errorf("got a cut of %v, %v after %d calls; the graph gives %v", result.Cut, err, calls, want)
		}
	}
}
