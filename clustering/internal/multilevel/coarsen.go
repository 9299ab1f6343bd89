package multilevel

import (
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// level is an instance, and how its vertices merge into those of the next coarser level.
type level struct {
	in     *model.Problem
	coarse []int32
}

// coarsen contracts until groups take the share grain of a budget or few vertices
// are left, and returns the levels from the finest, in, to the coarsest.
func coarsen(w *worker, in *model.Problem, guide []int32, grain float64, fewest int, tx texture) []level {
	levels := []level{{in: in}}
	watch := newSizeWatch(w, in, guide == nil && (grain >= 1 || w.chance(0.5)))
	for in.Len() > fewest && !w.stopped() {
		tx.stars = len(levels) == 1 && starGroups.runsOn(in)
		labels, count := gather(w, in, guide, grain, tx)
		if count*10 > in.Len()*9 {
			if tx.growth > 100 {
				break
			}
			tx.growth *= 30
			continue
		}
		w.work += int64(20*in.Len() + 7*len(in.Adj) + 25*len(in.NetPins) + 1000)
		in = in.ContractOn(w.threads, labels, count)
		in.Measures = in.Measures.Coarsened()
		if watch.outgrown(w, in) {
			break
		}
		levels[len(levels)-1].coarse = labels
		levels = append(levels, level{in: in})
		if guide != nil {
			guide = flat.Lift(guide, labels, count)
		}
	}
	return levels
}
