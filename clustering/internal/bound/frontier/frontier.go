// Package frontier bounds the cut of a long, thin network in one pass along it.
//
// It is a relaxed dynamic program. Its states are the clusterings of the vertices passed
// so far, but it merges states that are alike into one that is better than
// either. So it keeps only a few, and none that it keeps is above the truth.
package frontier

import (
	"math/bits"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

const (
	// A network is thin if a route through it has a front of thinFront on average, and seldom needs more slots.
	slots, thinFront, mostDropped = 16, 5, 0.01
	// margin is the share of a long sum that is given up to cover its rounding.
	margin = 1e-10
)

// stretch is how many steps one thread takes. The stretches share no link, so
// their bounds add up. It is a variable so that tests can divide small problems.
var stretch = 1 << 15

// Bound returns a lower bound on the cut of any feasible clustering, or 0 if the
// network is not thin. The route starts at the last vertex, which should be far
// from the others. perCluster is about what each cluster adds to a low cut; it
// only steers the work. The threads do not change the result.
func Bound(meter *work.Meter, in *model.Problem, perCluster float64, threads int) float64 {
	router := NewRouter(meter, in.Network, slots)
	if router == nil || in.Len() == 0 || !(perCluster > 0) {
		return 0
	}
	route := router.From(meter, int32(in.Len()-1), mostDropped)
	if route == nil || route.meanFront() > thinFront {
		return 0
	}
	count := (in.Len() + stretch - 1) / stretch
	bounds, left, steps := make([]float64, count), make([]int64, count), meter.Left()/int64(count)
	flat.ForEach(threads, count, func(i int) {
		lent := work.NewMeter(meter.Context(), steps)
		s := newProgram(in, route, perCluster)
		bounds[i] = s.run(lent, i*in.Len()/count, (i+1)*in.Len()/count)
		left[i] = lent.Left()
	})
	total := 0.0
	for i, bound := range bounds {
		total += bound
		meter.Spend(int(steps - left[i]))
	}
	return total * (1 - margin)
}

func (r *Route) meanFront() float64 {
	total := 0
	for _, step := range r.Steps {
		total += bits.OnesCount32(step.Front)
	}
	return float64(total) / float64(len(r.Steps))
}
