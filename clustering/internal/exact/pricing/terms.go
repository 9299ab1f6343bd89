package pricing

import (
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/internal/terms"
)

// mostSteps is the largest sum of steps for which a shaped net gets nodes of its own for each kink.
const mostSteps = 64

// appendShaped appends links whose least cut is at most the cost of the shaped
// net e, with new nodes from the given one on, and returns the next free node.
//
// A concave function of a count is a sum of terms a·min(inside, outside, b), one
// for each kink, and each is Lawler's construction with a wider middle. Of any
// other term, only its cheapest split is seen.
func appendShaped(links []flow.Link, g *flat.Network, e, node int32) ([]flow.Link, int32) {
	values, total := g.Shape(e), int32(0)
	for _, step := range g.Steps(e) {
		total += step
	}
	kinks := kinksOf(values[:total+1])
	if kinks == nil {
		return flow.AppendNet(links, node, g.Pins(e), g.NetWeight[e]), node + 2
	}
	for b, kink := range kinks {
		if kink == 0 {
			continue
		}
		links = append(links, flow.Link{From: node, To: node + 1, Forward: kink * float64(b)})
		for i, v := range g.Pins(e) {
			capacity := kink * float64(g.Steps(e)[i])
			links = append(links, flow.Link{From: v, To: node, Forward: capacity},
				flow.Link{From: node + 1, To: v, Forward: capacity})
		}
		node += 2
	}
	return links, node
}

// kinksOf returns how much the slope of symmetric values falls at each count up
// to the middle, or nil if they are too many or not concave.
func kinksOf(values []float64) []float64 {
	total := len(values) - 1
	if total > mostSteps {
		return nil
	}
	value := func(count int) float64 {
		count = min(count, total/2)
		return min(values[count], values[total-count])
	}
	kinks := make([]float64, total/2+1)
	for b := 1; b < len(kinks); b++ {
		kinks[b] = terms.Kink(value(b-1), value(b), value(b+1))
		if kinks[b] < 0 {
			return nil
		}
	}
	return kinks
}
