package termflow

import (
	"slices"

	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
)

// A concave function of a count is linear but for its kinks. A kink at b, where
// the slope drops by p + q, is a helper node with a link of capacity p from each pin
// and one of capacity q back. With k of K pins in the set, it costs the lesser of
// k·p and (K − k)·q + w, and its weight w makes those meet at b.

// chooseKnots decides whether a count is given by helper nodes, and at which counts.
func (t *term) chooseKnots() {
	// Capacities by sorting cost about as much as this many helpers.
	const fewKinks = 2
	t.knots = nil
	if t.byCount == nil {
		return
	}
	size := len(t.pins)
	knots := []int{0}
	for k := 1; k < size && len(knots) <= fewKinks+1; k++ {
		if terms.Kink(t.byCount[k-1], t.byCount[k], t.byCount[k+1]) > 0 {
			knots = append(knots, k)
		}
	}
	switch {
	case len(knots) <= fewKinks+1:
		t.knots = slices.Concat(knots, []int{size})
	case size > flow.MostPins:
		t.knots = []int{0, size / 8, size / 2, size - size/8, size}
	}
}

// aboveChord reports whether the value at k is above the chord from left to right by more than rounding.
func (t *term) aboveChord(left, k, right int) bool {
	g := t.byCount
	chord := g[left] + float64(k-left)*t.slope(left, right)
	return g[k]-chord > rounding*largest([]float64{g[left], g[k], g[right]})
}

func (t *term) slope(left, right int) float64 {
	return (t.byCount[right] - t.byCount[left]) / float64(right-left)
}

// refine makes the helpers exact at the given count, and reports whether they were not.
// It also halves the two new spans, into which the next answer would tend to move.
func (t *term) refine(count int) bool {
	at, found := slices.BinarySearch(t.knots, count)
	if found || !t.aboveChord(t.knots[at-1], count, t.knots[at]) {
		return false
	}
	left, right := t.knots[at-1], t.knots[at]
	t.knots = slices.Compact(slices.Insert(t.knots, at, (left+count)/2, count, (count+right)/2))
	return true
}

// kink is a helper node's links and weight, and the count at which it lies.
type kink struct{ forward, backward, weight, at float64 }

// kinks returns the weight of each pin, and the helpers that make up the rest. The
// links run one way in a monotone term and balance in any other, so that a heavy
// term sends no flow that the answer does not need.
func (t *term) kinks() (perPin float64, kinks []kink) {
	size, last := len(t.pins), len(t.knots)-1
	first, final := t.slope(0, t.knots[1]), t.slope(t.knots[last-1], size)
	for i := 1; i < last; i++ {
		b := t.knots[i]
		drop := max(0, t.slope(t.knots[i-1], b)-t.slope(b, t.knots[i+1]))
		switch {
		case final >= 0:
			kinks = append(kinks, kink{forward: drop, weight: drop * float64(b)})
		case first <= 0:
			kinks = append(kinks, kink{backward: drop, weight: drop * float64(b-size)})
		default:
			share := drop / float64(size)
			kinks = append(kinks, kink{forward: share * float64(size-b), backward: share * float64(b)})
		}
		kinks[i-1].at = float64(b)
	}
	switch {
	case final >= 0:
		return final, kinks
	case first <= 0:
		return first, kinks
	}
	return t.slope(0, size), kinks
}

// isNet reports whether t is the cut of a hyperedge, for which Lawler's helpers are exact in integers.
func (t *term) isNet() bool { return t.cost == nil && t.knots != nil && termsum.IsCut(t.byCount) }

// pointOfKinks returns the point of t's base polytope that the flow through its
// helpers stands for, given the residuals of their links. What a helper has been
// left with goes back to the pins, which does not lower the bound.
func (t *term) pointOfKinks(residuals []flow.Link) []float64 {
	perPin, kinks := t.kinks()
	point := slices.Repeat([]float64{perPin}, len(t.pins))
	for _, k := range kinks {
		links, left := residuals[:len(point)], k.weight
		residuals = residuals[len(point):]
		for _, l := range links {
			left -= k.forward - l.Forward
		}
		for i, l := range links {
			returned := max(-l.Backward, min(left, l.Forward))
			left -= returned
			point[i] += k.forward - l.Forward + returned
		}
	}
	return point
}
