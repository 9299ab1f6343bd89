package multilevel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/reduce"
	"github.com/symsub/symsub/internal/flat"
)

func TestMovesKeepEverySumRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, planted := drawPlanted(t, 12)
		p := newPartition(testWorker(t), in, slices.Clone(planted.labels), planted.k)
		for _, v := range rapid.SliceOfN(rapid.Int32Range(0, int32(in.Len()-1)), 10, 40).Draw(t, "moves") {
			target, predicted := p.bestMove(v, infinity)
			if target < 0 {
				continue
			}
			// Prices are still zero, so the prediction is the change in cut alone.
			before := p.cut
			p.move(v, target)
			if cut, _ := in.Measure(p.labels, len(p.clusters)); cut != p.cut || cut-before != predicted {
				t.Fatalf("the cut went from %v to %v, but %+v was predicted and %v is tracked", before, cut, predicted, p.cut)
			}
		}
		rebuilt := newPartition(p.worker, in, slices.Clone(p.labels), len(p.clusters))
		for v, x := range p.vertices {
			if want := rebuilt.vertices[v]; x.leave != want.leave || want.listed && !x.listed {
				t.Fatalf("vertex %d is %+v, want %+v", v, x, want)
			}
		}
		weight, terminals := in.Totals(p.labels, len(p.clusters))
		for c, boundary := range in.Boundaries(p.labels, len(p.clusters)) {
			got, size := p.clusters[c], in.Size(weight[c], boundary)
			if got.size != size || got.terminals != terminals[c] || terminals[c] > 1 {
				t.Fatalf("cluster %d is %+v, but has size %v and %d terminals", c, got, size, terminals[c])
			}
		}
		if p.overfull != rebuilt.overfull {
			t.Fatalf("%d clusters counted as overfull, want %d", p.overfull, rebuilt.overfull)
		}
	})
}

func TestReductionsKeepTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, planted := drawPlanted(t, 7)
		k := reduce.Quickly(in, planted.labels, 1)
		if cut := feasibleCut(t, in, k.Expand(k.Start)); cut > planted.cut {
			t.Fatalf("the start's cut rose from %v to %v", planted.cut, cut)
		}
		if got, want := optimum(k.Problem, nil), optimum(in, nil); got != want {
			t.Fatalf("the kernel's optimum is %v, want %v", got, want)
		}
	})
}

func TestIntervalsAreTheBestOfTheirOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, _ := drawPlanted(t, 7)
		w := testWorker(t)
		order := growthOrder(w, in, 0)
		want := optimum(in, func(labels []int32) bool {
			runs := slices.Compact(flat.Project(order, labels))
			return len(runs) == int(slices.Max(labels))+1
		})
		if math.IsInf(want, 1) {
			return
		}
		labels, _ := cutIntoIntervals(w, in, order)
		if got := feasibleCut(t, in, labels); got != want {
			t.Fatalf("the intervals %v cut %v, want %v", labels, got, want)
		}
	})
}

func TestUncrossingRepairsAnyClustering(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, planted := drawPlanted(t, 30)
		labels, k := agglomerate(testWorker(t), &model.Problem{
			Network: in.Network, Weight: in.Weight, Terminals: in.Terminals, Budget: 1.5 * in.Budget,
		}, quickStyle(in).texture)
		p := newPartition(testWorker(t), in, labels, k)
		p.uncross(planted)
		feasibleCut(t, in, p.labels)
	})
}

func TestFlowsNeverHarm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, planted := drawPlanted(t, 30)
		p := newPartition(testWorker(t), in, slices.Clone(planted.labels), planted.k)
		p.noteIfBest()
		p.work += 1e6
		p.flowPairs(rapid.Float64Range(0.1, 1).Draw(t, "width"))
		if cut := feasibleCut(t, in, p.labels); cut > planted.cut || cut != p.cut {
			t.Fatalf("the cut went from %v to %v, and %v is tracked", planted.cut, cut, p.cut)
		}
	})
}

// No single move shortens a staircase, and only the straight cut through the middle fits.
func TestAFlowStraightensABorder(t *testing.T) {
	const side = 30
	in := grid(side, side*side/2+side+10)
	labels := make([]int32, in.Len())
	for v := range labels {
		if v%side >= side/2-2+v/side/6 {
			labels[v] = 1
		}
	}
	p := newPartition(newWorker(t.Context(), 1), in, labels, 2)
	p.noteIfBest()
	p.work += 1e6
	p.flowPairs(0.4)
	if cut := feasibleCut(t, in, p.labels); cut != side {
		t.Errorf("cut %v, want %d", cut, side)
	}
}

func TestPeelingTilesAGridInAnyNumbering(t *testing.T) {
	const side = 60
	for _, tile := range []int{4, 5, 7, 10, 12} {
		w := newWorker(t.Context(), uint64(tile))
		order := flat.Identity(side * side)
		w.shuffle(order)
		in := grid(side, float64(tile*tile+4*tile)).Contract(order, len(order))
		tiling := float64(2 * side * ((side+tile-1)/tile - 1))
		if cut := feasibleCut(t, in, peel(w, in, infinity)); cut > 1.02*tiling {
			t.Errorf("cut %v, where tiles of side %d cut %v", cut, tile, tiling)
		}
	}
}

// Six shuffled blocks of nets hang together by one net each, so only the blocks themselves cut as little.
func TestRecursiveBisectionFindsPlantedBlocks(t *testing.T) {
	const blocks, size = 6, 100
	w := newWorker(t.Context(), 1)
	name := flat.Identity(blocks * size)
	w.shuffle(name)
	at := func(block, i int) int { return int(name[block%blocks*size+i%size]) }
	var nets []hyperedge
	for block := range blocks {
		for i := range size {
			nets = append(nets, hyperedge{[]int{at(block, i), at(block, i+1), at(block, i+2), at(block, w.below(size))}, 1})
		}
		nets = append(nets, hyperedge{[]int{at(block, 0), at(block, 1), at(block+1, 2)}, 1})
	}
	in := onEqualHosts(instance(slices.Repeat([]float64{1}, blocks*size), nets, 0), blocks, model.Host{Budget: size + 3})
	h := halving{worker: w, in: in, order: flat.Identity(in.Len()), position: flat.Identity(in.Len()), labels: make([]int32, in.Len())}
	h.tries = bisectionTries
	h.split(0, int32(in.Len()), slices.Repeat([]float64{size + 3}, blocks), 0)
	if found, _ := measure(in, h.labels, blocks); !found.feasible() || found.cut != blocks {
		t.Errorf("the halves rank %+v, want a cut of %d within the budgets", found.rank, blocks)
	}
}

// The search gives only large hypergraphs to recursive bisection, but the regions of one can be anything.
func TestRecursiveBisectionEndsFeasibleOnAnyNetwork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, planted := drawPlanted(t, 30)
		clear(in.Terminals)
		if sum(in.Weight) == 0 {
			in.Weight[0], in.Budget = 1, in.Budget+1
		}
		found := halved(testWorker(t), in, quickStyle(in), planted)
		if cut := feasibleCut(t, in, found.labels); cut != found.cut {
			t.Fatalf("the cut is %v, but %v is claimed", cut, found.cut)
		}
	})
}

func TestRegionsFollowNets(t *testing.T) {
	in := instance(slices.Repeat([]float64{1}, 4), []hyperedge{{[]int{0, 1, 2, 3}, 1}}, 2)
	if regionOf, count := Regions(in, flat.Identity(4), 4, 4, 1); count != 1 {
		t.Errorf("the regions are %v, want one", regionOf)
	}
}
