package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// bestSeed returns the best of some starts on the coarsest level.
func bestSeed(w *worker, in *model.Problem, st style, tries int) *partition {
	best := seedPartition(w, in, st)
	for try := 1; try < tries && !w.stopped(); try++ {
		p := seedPartition(w, in, st)
		if p.score() < best.score() {
			best = p
		}
	}
	return best
}

// seedPartition builds and anneals a first clustering of a coarse instance.
func seedPartition(w *worker, in *model.Problem, st style) *partition {
	var labels []int32
	var k int
	switch {
	case ordered(in):
		start, _ := cutInOrder(w, in, drawOrder(w, in, orderKind(w.below(int(orderKinds))), w.chance(0.5)))
		labels, k = start.labels, start.k
	case hosted(in):
		labels, k = seedHosts(w, in, st)
	case st.shallow:
		labels, k = growAndCut(w, in)
	default:
		labels, k = agglomerate(w, in, st.texture)
	}
	p := newPartition(w, in, labels, k)
	p.resetPrices(st.price)
	plan := schedule{sweeps: 2 * st.sweeps, heat: st.coarseHeat}
	// Which host goes where is settled here, and that takes longer and more heat.
	plan.trade = p.mayTrade()
	if plan.trade {
		plan.sweeps *= 4
		plan.heat *= 2
	}
	p.anneal(plan)
	p.keepBetter()
	return p
}

// agglomerate coarsens until the groups are clusters. It overshoots the budget,
// since greedy groups stop well short of their cap.
func agglomerate(w *worker, in *model.Problem, tx texture) (labels []int32, k int) {
	levels := coarsen(w, in, nil, drawClusterGrain(w, in), 1, tx)
	k = levels[len(levels)-1].in.Len()
	labels = flat.Identity(k)
	for _, l := range slices.Backward(levels[:len(levels)-1]) {
		labels = flat.Project(l.coarse, labels)
	}
	return labels, k
}

// growAndCut orders the vertices from a random one, or from the far end of that order, and cuts the order.
func growAndCut(w *worker, in *model.Problem) (labels []int32, k int) {
	order := growthOrder(w, in, int32(w.below(in.Len())))
	if w.below(2) == 0 {
		order = growthOrder(w, in, order[len(order)-1])
	}
	return cutIntoIntervals(w, in, order)
}
