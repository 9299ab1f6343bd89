package clustering_test

import (
	"context"
	"math"
	"math/rand/v2"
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

var (
	fastEffort   = clustering.WithEffort(clustering.EffortFast)
	feasibleOnly = clustering.WithMethod(clustering.Feasible())
)

// drawProblem draws from every family, with terminals and groups. Half are graphs
// or hypergraphs, and a third have exactly the least budget.
func drawProblem(t *rapid.T, options ...proptest.Option) clustering.Problem {
	base := []proptest.Option{proptest.WithTogether()}
	if rapid.Bool().Draw(t, "structured") {
		base = append(base, proptest.WithFamilies(proptest.GraphCut, proptest.HypergraphCut))
	}
	if rapid.Bool().Draw(t, "real weights") {
		base = append(base, proptest.WithRealWeights())
	}
	options = append(base, options...)
	feasible := proptest.FeasibleProblems(options...)
	return rapid.OneOf(feasible, feasible, proptest.TightProblems(options...)).Draw(t, "problem")
}

// evalOnly hides every capability of the boundary.
func evalOnly(p clustering.Problem) clustering.Problem {
	p.Boundary = oracle.Func(p.Boundary.Len(), p.Boundary.Eval)
	return p
}

// solveChecked also holds the result against independent measurements.
func solveChecked(t proptest.TB, p clustering.Problem, options ...clustering.Option) clustering.Result {
	t.Helper()
	result, err := clustering.Solve(context.Background(), p, options...)
	if err != nil {
		t.Fatalf("Solve: %v", err)
	}
	if cut := proptest.CheckClustering(t, p, result.Labels); !sameAmount(p, cut, result.Cut) {
		t.Fatalf("the cut is %v, but the result says %v", cut, result.Cut)
	}
	blocks, largest := settheory.Partition(result.Labels).Blocks(), 0.0
	if len(blocks) != len(result.Clusters) {
		t.Fatalf("there are %d clusters for the labels %v", len(result.Clusters), result.Labels)
	}
	for label, c := range result.Clusters {
		if !slices.Equal(c.Members, blocks[label]) || result.Labels[c.Members[0]] != label || !sameAmount(p, c.Size, sizeOfMembers(p, c.Members)) {
			t.Fatalf("cluster %d is %+v for the labels %v", label, c, result.Labels)
		}
		largest = max(largest, c.Size)
	}
	if result.MaxSize != largest || result.LowerBound > result.Cut || (result.Status == clustering.StatusOptimal) != (result.LowerBound == result.Cut) {
		t.Fatalf("the result contradicts itself: %+v", result)
	}
	return result
}

func sizeOfMembers(p clustering.Problem, members []int) float64 {
	size := p.Boundary.Eval(settheory.NewSet(p.Boundary.Len(), members...))
	if p.WeightOnly {
		size = 0
	} else if p.BoundaryScale != 0 {
		size *= p.BoundaryScale
	}
	if p.Weights == nil {
		return size + float64(len(members))
	}
	for _, i := range members {
		size += p.Weights[i]
	}
	return size
}

// sameAmount forgives rounding, also that of a function computed by cancellation.
func sameAmount(p clustering.Problem, a, b float64) bool {
	if math.Abs(a-b) <= 1e-9*max(a, b) {
		return true
	}
	n := p.Boundary.Len()
	for i := range n {
		if math.Abs(a-b) <= 1e-12*sizeOfMembers(p, []int{i}) {
			return true
		}
	}
	return false
}

func graphOfEdges(n int, edges ...cutfunc.Edge) *cutfunc.Graph {
	graph, err := cutfunc.NewGraph(n, edges)
	if err != nil {
		panic(err)
	}
	return graph
}

func link(from, to int, weight float64) cutfunc.Edge {
	return cutfunc.Edge{From: from, To: to, Weight: weight}
}

func squareGrid(side int) *cutfunc.Graph { return grid(side, side) }

func grid(rows, columns int) *cutfunc.Graph {
	var edges []cutfunc.Edge
	for v := range rows * columns {
		if v%columns+1 < columns {
			edges = append(edges, link(v, v+1, 1))
		}
		if v+columns < rows*columns {
			edges = append(edges, link(v, v+columns, 1))
		}
	}
	return graphOfEdges(rows*columns, edges...)
}

// geometricGraph joins random points of the unit square to about eight neighbours each.
func geometricGraph(n int, seed uint64) *cutfunc.Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	x, y := make([]float64, n), make([]float64, n)
	var edges []cutfunc.Edge
	for v := range n {
		x[v], y[v] = random.Float64(), random.Float64()
		for u := range v {
			if math.Hypot(x[u]-x[v], y[u]-y[v]) < math.Sqrt(8/math.Pi/float64(n)) {
				edges = append(edges, link(u, v, 0.5+random.Float64()))
			}
		}
	}
	return graphOfEdges(n, edges...)
}

func planted(tb testing.TB, family instances.Family, n int, seed uint64) clustering.Problem {
	tb.Helper()
	in, err := family.New(n, seed)
	if err != nil {
		tb.Fatal(err)
	}
	return in.Problem
}

// concaveRing is a function that no graph's cut equals: the square root of the
// smaller side of each window of five on a ring.
func concaveRing(n int) submodular.Function {
	return oracle.Func(n, func(s settheory.Set) (cost float64) {
		for start := range n {
			inside := 0
			for i := range 5 {
				if s.Contains((start + i) % n) {
					inside++
				}
			}
			cost += float64(1+start*start%7) * math.Sqrt(float64(min(inside, 5-inside))) / 10
		}
		return cost
	})
}
