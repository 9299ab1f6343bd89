package multilevel

import (
	"math"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// shapedProblem has a path, and nets that cost the square root of their lighter side.
func shapedProblem(t *testing.T, w *worker, n int, sizes ...int) *model.Problem {
	g, err := flat.Build(n, func(yield func([]int, float64) bool) {
		for v := 2; v < n && yield([]int{v - 2, v - 1, v}[:2+v%2], 1); {
			v++
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	values, nets := []float64{0}, make([]flat.ShapedNet, len(sizes))
	for e, size := range sizes {
		pins := flat.Identity(n)
		w.shuffle(pins)
		nets[e] = flat.ShapedNet{Pins: slices.Sorted(slices.Values(pins[:size])), Shape: int32(len(values)), Least: 1}
		total := 0
		for range size {
			step := 1 + w.below(3)
			nets[e].Steps, total = append(nets[e].Steps, int32(step)), total+step
		}
		for inside := range total + 1 {
			values = append(values, math.Sqrt(float64(min(inside, total-inside))))
		}
	}
	g.AddShapedNets(values, slices.Values(nets))
	return &model.Problem{Network: g, Weight: slices.Repeat([]float64{1}, n), Terminals: make([]int32, n), Scale: 0.5, Budget: 30}
}

func TestMovesKeepTheSumsOfShapedNets(t *testing.T) {
	for _, sizes := range [][]int{{3, 4, 9, 20}, {5, largestTracked + 6}, {widePins + 1}} {
		n, k := 80, 4
		if sizes[0] > widePins {
			// Moves then often empty a share.
			n, k = widePins+100, widePins/2
		}
		w := newWorker(t.Context(), 1)
		in := shapedProblem(t, w, n, sizes...)
		labels := make([]int32, n)
		for v := range labels {
			labels[v] = int32(v * k / n)
		}
		p := newPartition(w, in, labels, k)
		for range 300 {
			if v, to := int32(w.below(n)), int32(w.below(k)); to != p.labels[v] && p.clusters[p.labels[v]].members > 1 {
				p.move(v, to)
			}
			boundaries := in.Boundaries(p.labels, k+1)
			if cut, _ := in.Measure(p.labels, k); math.Abs(p.cut-cut) > 1e-9 {
				t.Fatalf("nets %v: the running cut is %v, want %v", sizes, p.cut, cut)
			}
			v, without := int32(w.below(n)), slices.Clone(p.labels)
			without[v] = int32(k)
			if p.untracked {
				p.refresh(v)
			}
			own := p.labels[v]
			if want := in.Boundaries(without, k+1)[own] - boundaries[own]; math.Abs(p.vertices[v].leave-want) > 1e-9 {
				t.Fatalf("nets %v: vertex %d leaves for %v, want %v", sizes, v, p.vertices[v].leave, want)
			}
		}
	}
}

func TestIntervalsOfShapedNetsAreTheBest(t *testing.T) {
	const n = 12
	for seed := range uint64(10) {
		w := newWorker(t.Context(), seed)
		in := shapedProblem(t, w, n, 4, 6, 9)
		in.Budget = 10
		best, labels := math.Inf(1), make([]int32, n)
		for breaks := range 1 << (n - 1) {
			for v := 1; v < n; v++ {
				labels[v] = labels[v-1] + int32(breaks>>(v-1)&1)
			}
			if cut, feasible := in.Measure(labels, n); feasible {
				best = min(best, cut)
			}
		}
		if cut, _ := in.Measure(cutIntoIntervals(w, in, flat.Identity(n))); math.Abs(cut-best) > 1e-9 {
			t.Errorf("seed %d: the intervals cut %v, and the best ones %v", seed, cut, best)
		}
	}
}
