package termflow

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/settheory"
)

// People write 1e12 for "never cut this". A link that heavy costs a flow nothing, since
// no flow comes near its capacity. A larger term leaves the rounding of its heaviest
// value in the weights, where it can erase the small ones that decide the answer. So a
// flow that is in doubt is run again, with the values that no minimiser pays lowered.

// doubt returns how far below a bound the rounding may hide a set, or 0 if that
// is nothing beside the bound itself or beside nearly all of the sum's amounts.
func (a *attempt) doubt(bound float64) float64 {
	const ofBound, ofAmount, ofAllAmounts, fewAmounts = 1e-10, 1e-6, 1e-9, 64
	peak := a.network.Peak()
	if len(a.terms) > 0 {
		peak = max(peak, a.calls.largest)
		for _, t := range a.terms {
			if t.byMask != nil {
				peak = max(peak, largest(t.byMask))
			}
		}
		// Terms bring fractions, and so more rounding.
		peak *= 16
	}
	blur := rounding / 2 * peak
	if blur <= ofBound*(math.Abs(bound)+math.Abs(a.options.Shift)*float64(a.n)) {
		return 0
	}
	count, small := 0, 0
	for range a.amounts() {
		count++
	}
	safe := blur / max(ofAmount, ofAllAmounts*float64(count))
	for amount := range a.amounts() {
		if amount < safe {
			small++
		}
	}
	if small <= count/fewAmounts {
		return 0
	}
	// Each node may have lost what the flow takes for dust.
	return 16 * blur * float64(a.n)
}

// amounts yields the magnitude of each weight and link, and the least step of each term, unless that is 0.
func (s *Sum) amounts() iter.Seq[float64] {
	return func(yield func(float64) bool) {
		more := true
		offer := func(amount float64) {
			if more && amount != 0 && !math.IsInf(amount, 1) {
				more = yield(math.Abs(amount))
			}
		}
		for _, weight := range s.modular {
			offer(weight)
		}
		for _, weight := range s.weights {
			offer(weight)
		}
		for _, batch := range s.links {
			for _, l := range batch {
				offer(l.Forward + l.Backward)
			}
		}
		for _, g := range s.graphs {
			for _, weight := range g.Hyperedges() {
				offer(g.factor * weight)
			}
		}
		for _, t := range s.terms {
			if t.cost != nil {
				offer(s.calls.least)
			} else {
				offer(leastStep(t.values()))
			}
		}
	}
}

// values returns those of a term that is no closure.
func (t *term) values() []float64 {
	if t.byMask != nil {
		return t.byMask
	}
	return t.byCount
}

// leastStep returns the least difference between a value and the first or the last, or +Inf.
func leastStep(values []float64) float64 {
	least := math.Inf(1)
	for _, end := range []float64{values[0], values[len(values)-1]} {
		for _, value := range values {
			if step := math.Abs(value - end); step > 0x1p-51*math.Abs(end) {
				least = min(least, step)
			}
		}
	}
	return least
}

// slack adds up how far each part of the sum is above its own least value on a set. On
// a minimiser no part is further above than that. It is +Inf if there is a closure.
func (s *Sum) slack(set settheory.Set, options Options) (slack float64) {
	for v := range s.n {
		weight := options.Shift
		for _, weights := range [][]float64{s.modular, s.weights} {
			if weights != nil {
				weight += weights[v]
			}
		}
		if set.Contains(v) == (weight > 0) && !holds(options.In, v) && !holds(options.Out, v) {
			slack += math.Abs(weight)
		}
	}
	for _, t := range s.terms {
		if t.cost != nil {
			return math.Inf(1)
		}
		slack += t.value(t.pinsIn(set)) - slices.Min(t.values())
	}
	cuts := Sum{n: s.n, links: s.links, graphs: s.graphs}
	return slack + cuts.Value(set)
}

// holds is Contains for a set that may be the zero value.
func holds(s settheory.Set, v int) bool { return s.GroundSize() > 0 && s.Contains(v) }

// capped returns a sum with the same minimisers and lighter terms, or nil if no term
// gets much lighter. To certify, a term keeps its ends and nowhere rises, so that its
// base polytope lies within the one that it had.
func (s *Sum) capped(slack float64, certify bool) *Sum {
	if math.IsInf(slack, 1) {
		return nil
	}
	// Ties must stay clear of the cap, even where the slack is 0.
	least := math.Inf(1)
	for amount := range s.amounts() {
		least = min(least, amount)
	}
	// A power of two keeps whole numbers whole.
	allowed := math.Ldexp(1, math.Ilogb(max(slack, least))+2)
	lighter, changed := *s, false
	lighter.terms = slices.Clone(s.terms)
	for i, t := range s.terms {
		light := &term{pins: t.pins, uncapped: t}
		if t.byMask != nil {
			light.byMask = cappedTable(t.byMask, allowed)
		} else {
			light.byCount = cappedCounts(t.byCount, allowed)
		}
		before, after := t.values(), light.values()
		if 16*largest(after) < largest(before) && (!certify || liesWithin(after, before)) {
			light.chooseKnots()
			lighter.terms[i], changed = light, true
		}
	}
	if !changed {
		return nil
	}
	return &lighter
}

func liesWithin(inner, outer []float64) bool {
	for i, value := range inner {
		if value > outer[i] {
			return false
		}
	}
	return inner[0] == outer[0] && inner[len(inner)-1] == outer[len(outer)-1]
}

// cappedCounts lowers the values that are more than allowed above the least. They stay concave.
func cappedCounts(values []float64, allowed float64) []float64 {
	capped, most := make([]float64, len(values)), slices.Min(values)+allowed
	for k, value := range values {
		capped[k] = min(value, most)
	}
	return capped
}

// cappedTable keeps the values that are at most allowed above the least, and those of their
// unions and intersections. Any other set costs what the nearest of those does, and a
// fine for each pin that differs. A fine of at least their range keeps the table submodular.
func cappedTable(values []float64, allowed float64) []float64 {
	pins, least := bits.Len(uint(len(values)))-1, slices.Min(values)
	// implied[p] is what all light sets with pin p hold.
	always, ever, implied := len(values)-1, 0, slices.Repeat([]int{len(values) - 1}, pins)
	for mask, value := range values {
		if value > least+allowed {
			continue
		}
		always, ever = always&mask, ever|mask
		for p := range implied {
			if mask>>p&1 != 0 {
				implied[p] &= mask
			}
		}
	}
	nearest, fine := make([]int, len(values)), allowed
	for mask := range values {
		if mask&ever != 0 {
			p := bits.TrailingZeros(uint(mask & ever))
			nearest[mask] = nearest[mask&^(1<<p)] | implied[p]
		} else {
			nearest[mask] = always
		}
		fine = max(fine, values[nearest[mask]]-least)
	}
	capped := make([]float64, len(values))
	for mask, near := range nearest {
		capped[mask] = values[near] + fine*float64(bits.OnesCount(uint(mask^near)))
	}
	return capped
}
