// Package spread bounds the cut from below by a packing of spreading flows.
//
// A vertex that sends flow to more weight than fits the budget must send some of
// it out of its cluster, so the cut is at least what all such flows send out, if
// together they keep within the edges' weights. docs/bounds.md has an example.
package spread

import (
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// margin is the share of a long sum that is given up to cover its rounding.
const margin = 2e-10

// stepsPerEnd is the cost of laying out one end of a link.
const stepsPerEnd = 30

// Options steer [Bound]. None of them can make the bound false.
type Options struct {
	// Labels, numbered from 0 without gaps, is a clustering with a low cut, and Cut is that cut.
	Labels []int32
	Cut    float64
	// Usual is the work after which a bound of well over half the cut is good enough,
	// and Brief that after which a bound that will stay far below the cut is given up.
	Usual, Brief int64
	// Threads do not change the result.
	Threads int
	// Enough, if set, ends the work once it accepts the bound.
	Enough func(bound float64) bool
}

// times returns the options with a multiple of their work.
func (o Options) times(factor float64) Options {
	o.Usual, o.Brief = int64(factor*float64(o.Usual)), int64(factor*float64(o.Brief))
	return o
}

func never(float64) bool { return false }

// Bound returns a lower bound on the cut of any feasible clustering. It takes at
// most the steps that the meter has left, and stops when more work stops helping.
func Bound(meter *work.Meter, in *model.Problem, options Options) float64 {
	if in.Len() == 0 || !meter.Spend(stepsPerEnd*(in.Len()+len(in.Adj)+len(in.NetPins))) {
		return 0
	}
	if options.Enough == nil {
		options.Enough = never
	}
	regionOf, cuts := divide(in.Floor(), options.Labels)
	if meter.Context().Err() != nil {
		return 0
	}
	start, members := flat.Group(regionOf, len(cuts))
	local := flat.Invert(members)
	for v, region := range regionOf {
		local[v] -= start[region]
	}
	if len(cuts) == 1 {
		return pack(meter, newFlowGraph(in, members, regionOf, local), options)
	}

	// The regions share no capacity, so their bounds add up.
	bounds, steps, whole := make([]float64, len(cuts)), float64(meter.Left()), sum(cuts)
	flat.ForEach(options.Threads, len(cuts), func(r int) {
		own := members[start[r]:start[r+1]]
		share := float64(len(own)) / float64(in.Len())
		if lent := work.NewMeter(meter.Context(), int64(share*steps)); !lent.Spent() && cuts[r] > 0 {
			steer := options.times(share)
			steer.Cut, steer.Threads, steer.Enough = options.Cut*cuts[r]/whole, 1, never
			bounds[r] = pack(lent, newFlowGraph(in, own, regionOf, local), steer)
		}
	})
	return sum(bounds) * (1 - margin)
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
