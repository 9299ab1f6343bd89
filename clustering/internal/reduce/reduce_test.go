package reduce_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/reduce"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// eachPartition visits every clustering of the vertices.
func eachPartition(labels []int32, next int, used int32, visit func(k int)) {
	if next == len(labels) {
		visit(int(used))
		return
	}
	for c := range used + 1 {
		labels[next] = c
		eachPartition(labels, next+1, max(used, c+1), visit)
	}
}

// twoBest returns the best feasible clustering, and the best of those that cut more.
func twoBest(in *model.Problem) (best, second []int32) {
	labels, cuts := make([]int32, in.Len()), [2]float64{math.Inf(1), math.Inf(1)}
	eachPartition(labels, 0, 0, func(k int) {
		switch cut, feasible := in.Measure(labels, k); {
		case !feasible:
		case cut < cuts[0]:
			best, second, cuts = slices.Clone(labels), best, [2]float64{cut, cuts[0]}
		case cut > cuts[0] && cut < cuts[1]:
			second, cuts[1] = slices.Clone(labels), cut
		}
	})
	return best, second
}

// tightProblem returns a tree with an edge or two more, at a budget that some clustering just fits.
func tightProblem(t *testing.T, random *rand.Rand) *model.Problem {
	n := 3 + random.IntN(3)
	var ends [][]int
	var weights []float64
	for e := range n - 1 + random.IntN(3) {
		v := 1 + e%(n-1)
		ends, weights = append(ends, []int{v, random.IntN(v)}), append(weights, 1+random.Float64())
	}
	network, err := flat.Build(n, func(yield func([]int, float64) bool) {
		for e := 0; e < len(ends) && yield(ends[e], weights[e]); {
			e++
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	in := &model.Problem{Network: network, Scale: 1, Terminals: make([]int32, n)}
	labels, heft := make([]int32, n), 4*random.Float64()
	for v := range labels {
		in.Weight, labels[v] = append(in.Weight, heft*random.Float64()), int32(random.IntN(2))
	}
	if random.IntN(2) == 0 {
		in.Terminals[0], in.Terminals[n-1], labels[0], labels[n-1] = 1, 1, 0, 1
	}
	totals, _ := in.Totals(labels, 2)
	for c, boundary := range in.Boundaries(labels, 2) {
		in.Budget = max(in.Budget, in.Size(totals[c], boundary))
	}
	return in
}

// The start is the second best clustering, whose cut leaves a reduction no room to be wrong.
func TestTheKernelKeepsTheOptimum(t *testing.T) {
	random, merged := rand.New(rand.NewPCG(1, 1)), 0
	for range 4000 {
		in := tightProblem(t, random)
		best, start := twoBest(in)
		if start == nil {
			start = best
		}
		want, _ := in.Measure(best, in.Len())
		kernel := reduce.Fully(work.NewMeter(t.Context(), work.Unlimited), in, start, 1)
		merged += flat.Bit(kernel.Problem.Len() > 0 && kernel.Problem.Len() < in.Len())
		if _, feasible := in.Measure(kernel.Expand(kernel.Start), in.Len()); !feasible {
			t.Fatalf("the kernel's start is not feasible in %+v with %+v", in, in.Network)
		}
		left, _ := twoBest(kernel.Problem)
		if got, feasible := in.Measure(kernel.Expand(left), in.Len()); !feasible || got > want*(1+1e-12) {
			t.Fatalf("the kernel's optimum is %v, but %v cuts %v in %+v with %+v", got, best, want, in, in.Network)
		}
	}
	if merged < 400 {
		t.Errorf("only %d problems were reduced", merged)
	}
}
