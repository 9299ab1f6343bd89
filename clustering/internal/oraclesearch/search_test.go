package oraclesearch_test

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/oraclesearch"
	"github.com/symsub/symsub/clustering/internal/work"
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

func bare(f submodular.Function) submodular.Function { return oracle.Func(f.Len(), f.Eval) }

// search runs the search alone, with no proof to improve its answer, from the first feasible clustering.
func search(t proptest.TB, p clustering.Problem, effort work.Effort) (cut float64, calls int) {
	var labels []int32
	must(clustering.Solve(context.Background(), p, clustering.WithEffort(clustering.EffortFast), clustering.WithMethod(clustering.MethodFunc(
		func(ctx context.Context, task clustering.Task) (clustering.Answer, error) {
			q := task.Problem
			terminals := make([]int32, len(q.Weights))
			for _, v := range q.Terminals {
				terminals[v] = 1
			}
			in := must(blackbox.New(ctx, &model.Problem{Boundary: q.Boundary, Weight: q.Weights, Terminals: terminals, Scale: q.BoundaryScale, Budget: q.Budget}, nil, 1))
			labels = must(oraclesearch.Optimize(ctx, in, flat.Convert[int32](task.Start), work.Plan{Effort: effort, Threads: 1}))
			calls = in.Calls()
			return clustering.Answer{Labels: flat.Convert[int](labels)}, nil
		}))))
	return proptest.CheckClustering(t, p, flat.Convert[int](labels)), calls
}

func TestSearchNearlyAlwaysFindsTheOptimum(t *testing.T) {
	cases, misses := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		sizes := proptest.WithLen(7, 9)
		p := rapid.OneOf(proptest.FeasibleProblems(sizes), proptest.TightProblems(sizes)).Draw(t, "problem")
		if rapid.Bool().Draw(t, "bare") {
			p.Boundary = bare(p.Boundary)
		}
		cut, _ := search(t, p, work.Default)
		if cases++; cut > proptest.ExhaustiveClustering(t, p).Cut*(1+1e-9)+1e-12*p.Budget {
			misses++
		}
	})
	if t.Logf("%d of %d missed", misses, cases); misses*25 > cases {
		t.Fail()
	}
}

// localNets draws nets of 2 to 7 pins that lie close together on a hidden ring.
func localNets(n, count int) []cutfunc.Hyperedge {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	ring, nets := random.Perm(n), make([]cutfunc.Hyperedge, count)
	for e := range nets {
		centre := random.IntN(n)
		for _, offset := range random.Perm(12)[:2+random.IntN(1+random.IntN(6))] {
			nets[e].Pins = append(nets[e].Pins, ring[(centre+offset)%n])
		}
		nets[e].Weight = float64(1 + random.IntN(3))
	}
	return nets
}

func localPairs(n, count int) (pairs [][2]int) {
	seen := map[[2]int]bool{}
	for _, net := range localNets(n, count) {
		if pair := [2]int{min(net.Pins[0], net.Pins[1]), max(net.Pins[0], net.Pins[1])}; !seen[pair] {
			seen[pair], pairs = true, append(pairs, pair)
		}
	}
	return pairs
}

func TestAHypergraphBehindEvalIsClusteredAsWell(t *testing.T) {
	f := must(cutfunc.NewHypergraph(80, localNets(80, 120)))
	p := clustering.Problem{Boundary: f, BoundaryScale: 0.2, Budget: 28}
	want := must(clustering.Solve(t.Context(), p, clustering.WithEffort(clustering.EffortFast))).Cut
	p.Boundary = bare(f)
	if cut, _ := search(t, p, work.Fast); cut > 1.05*want {
		t.Errorf("got %v, but the hypergraph gives %v", cut, want)
	}
}

// No two elements of these circuits interact alone, so only given sets reveal them.
func TestShuffledCircuitsAreFound(t *testing.T) {
	const circuits, length = 12, 4
	var edges [][2]int
	for _, e := range rand.New(rand.NewPCG(2, 2)).Perm(circuits * length) {
		edges = append(edges, [2]int{e, e - e%length + (e+1)%length})
	}
	f := must(cutfunc.NewGraphicMatroid(circuits*length, edges))
	if cut, _ := search(t, clustering.Problem{Boundary: bare(f), Budget: length}, work.Default); cut != 0 {
		t.Errorf("got a cut of %v, but each circuit is a cluster with none", cut)
	}
}

func TestASparseGraphTakesFarFewerCallsThanPairs(t *testing.T) {
	const n = 2000
	var edges []cutfunc.Edge
	for _, pair := range localPairs(n, 2*n) {
		edges = append(edges, cutfunc.Edge{From: pair[0], To: pair[1], Weight: 1})
	}
	_, calls := search(t, clustering.Problem{Boundary: bare(must(cutfunc.NewGraph(n, edges))), Budget: 100}, work.Fast)
	if calls > n*n/20 {
		t.Errorf("%d edges took %d calls", len(edges), calls)
	}
}

// evalCounting has a cursor that its count does not see.
type evalCounting struct {
	submodular.Incremental
	evals *int
}

func (f evalCounting) Eval(s settheory.Set) float64 {
	*f.evals++
	return f.Incremental.Eval(s)
}

func TestACursorSparesEvalAndClustersAsTheTermsDo(t *testing.T) {
	const n = 600
	f := must(cutfunc.NewSplitting(n, localNets(n, n), func(smaller, _ int) float64 { return math.Sqrt(float64(smaller)) }))
	p := clustering.Problem{Boundary: f, BoundaryScale: 0.1, Budget: 40}
	want := must(clustering.Solve(t.Context(), p, clustering.WithEffort(clustering.EffortFast))).Cut
	evals := 0
	p.Boundary = evalCounting{f, &evals}
	result := must(clustering.Solve(t.Context(), p, clustering.WithEffort(clustering.EffortFast)))
	if result.Cut > 1.1*want || evals > 5*n {
		t.Errorf("a cut of %v with %d calls of Eval; the terms give %v", result.Cut, evals, want)
	}
}

// hinting names neighbours that have nothing to do with the function.
type hinting struct{ submodular.Incremental }

func (f hinting) ConcurrentSafe() bool { return true }

func (f hinting) Neighbors() iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		for v := -1; v <= f.Len() && yield(v, []int{v + 1, v, -5}); {
			v++
		}
	}
}

func TestAWrongHintIsSeenThroughOnAnyThreads(t *testing.T) {
	const n = 200
	f := must(cutfunc.NewHypergraph(n, localNets(n, n)))
	p := clustering.Problem{Boundary: f, BoundaryScale: 0.1, Budget: 20}
	fast := clustering.WithEffort(clustering.EffortFast)
	want := must(clustering.Solve(t.Context(), p, fast)).Cut
	p.Boundary = hinting{f}
	one := must(clustering.Solve(t.Context(), p, fast, clustering.WithThreads(1)))
	three := must(clustering.Solve(t.Context(), p, fast, clustering.WithThreads(3)))
	if cut := proptest.CheckClustering(t, p, one.Labels); cut > 1.1*want || !slices.Equal(one.Labels, three.Labels) {
		t.Errorf("the cut is %v on one thread and %v on three; the hypergraph gives %v", cut, three.Cut, want)
	}
}

func TestATrueHintServesWhenCallsAreTooFewToWeighIt(t *testing.T) {
	const n, calls = 400, 2000
	nets, neighbors := localNets(n, n), make([][]int, n)
	for _, net := range nets {
		for _, v := range net.Pins {
			neighbors[v] = append(neighbors[v], net.Pins...)
		}
	}
	f := must(cutfunc.NewHypergraph(n, nets))
	p := clustering.Problem{Boundary: f, BoundaryScale: 0.1, Budget: 40}
	want := must(clustering.Solve(t.Context(), p, clustering.WithEffort(clustering.EffortFast))).Cut
	counted, counter := oracle.Count(oracle.Local(bare(f), func(v int) []int { return neighbors[v] }))
	p.Boundary = counted
	got := must(clustering.Solve(t.Context(), p, clustering.WithCallBudget(calls)))
	made := counter.Calls()
	if cut := proptest.CheckClustering(t, p, got.Labels); cut > 1.5*want || made > calls {
		t.Errorf("the cut is %v in %d calls; the hypergraph gives %v", cut, made, want)
	}
}

// A cut of zero comes out of log-determinants as rounding, which must not pass for progress.
func TestSearchEndsWhenTheCutIsRounding(t *testing.T) {
	f := must(cutfunc.NewGaussianMI(mat.NewSymDense(6, []float64{
		6, 0, 0, 2, 2, 4, 0, 5, 0, 2, -4, -2, 0, 0, 1, 0, 0, 0, 2, 2, 0, 3, -1, 1, 2, -4, 0, -1, 6, 4, 4, -2, 0, 1, 4, 6,
	})))
	p := clustering.Problem{Boundary: f, Weights: []float64{1, 895, 49800, 254, 0, 86.1}, Budget: 50263.5375}
	if cut, _ := search(t, p, work.Default); cut > 1e-12 {
		t.Errorf("got a cut of %v, but element 2 is independent", cut)
	}
}

// BenchmarkFamilies reports the cut and the calls for functions that no graph's cut equals.
func BenchmarkFamilies(b *testing.B) {
	const n = 200
	factors := mat.NewDense(n, n, nil)
	for e, net := range localNets(n, n) {
		for _, v := range net.Pins {
			factors.Set(v, e, net.Weight/2)
		}
	}
	var covariance mat.SymDense
	covariance.SymOuterK(1, factors)
	for v := range n {
		covariance.SetSym(v, v, covariance.At(v, v)+1)
	}
	for _, c := range []struct {
		name          string
		f             submodular.Function
		scale, budget float64
	}{
		{"hypergraph", must(cutfunc.NewHypergraph(n, localNets(n, 3*n/2))), 0.2, 40},
		{"gaussian", must(cutfunc.NewGaussianMI(&covariance)), 1, 35},
		{"cut-rank", must(cutfunc.NewCutRank(n, localPairs(n, 2*n))), 0.7, 35},
	} {
		for name, effort := range map[string]work.Effort{"fast": work.Fast, "default": work.Default} {
			b.Run(c.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					cut, calls := search(b, clustering.Problem{Boundary: bare(c.f), BoundaryScale: c.scale, Budget: c.budget}, effort)
					b.ReportMetric(cut, "cut")
					b.ReportMetric(float64(calls), "calls")
				}
			})
		}
	}
}
