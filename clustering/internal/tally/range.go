package tally

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/measure"
)

// margin is the share of a sum's magnitude that a bound gives up for rounding.
const margin = 1e-12

// Range returns proved bounds on a fold of f over any partition that has between
// fewest and most parts, of which some may be empty if hollow is set.
func (f *Function) Range(fold measure.Fold, fewest, most int, hollow bool) (low, high float64) {
	low, high = f.Spread(most)
	few, many := float64(fewest), float64(most)
	if fold == measure.Sum {
		return low + min(few*f.Empty, many*f.Empty), high + max(few*f.Empty, many*f.Empty)
	}
	// The mean of the parts lies between the smallest and the largest.
	lowMean, highMean := min(low/few, low/many), max(high/few, high/many)
	low, high = f.setRange()
	if fold == measure.Max {
		_, dearest := f.Dearest()
		return f.Empty + max(lowMean, dearest), f.Empty + high
	}
	if hollow && fewest > f.Len() {
		highMean = min(highMean, 0)
	}
	return f.Empty + low, f.Empty + highMean
}

// Spread returns bounds on the sum of f − f(∅) over a partition into at most so many parts.
func (f *Function) Spread(most int) (low, high float64) {
	magnitude := 0.0
	add := func(least, greatest float64) {
		low, high, magnitude = low+least, high+greatest, magnitude+math.Abs(least)
	}
	for _, weight := range f.linear {
		add(weight, weight)
	}
	for _, t := range f.terms {
		parts := float64(min(int(t.end-t.start), most))
		switch t.kind {
		case asked:
			return math.Inf(-1), math.Inf(1)
		case plain:
			add(min(t.touch+t.whole, 2*t.touch, parts*t.touch), max(t.touch+t.whole, 2*t.touch, parts*t.touch))
		case shaped:
			values := f.tables[t.at : t.at+t.size+1]
			add(parts*slices.Min(values), parts*slices.Max(values))
		}
	}
	return low - margin*magnitude, high + margin*max(magnitude, math.Abs(high))
}

// setRange returns bounds on f − f(∅) over all sets.
func (f *Function) setRange() (low, high float64) {
	for v := range f.linear {
		low += min(f.fall[v], 0)
		high += max(f.rise[v], 0)
	}
	return low * (1 + margin), high * (1 + margin)
}

// Monotone reports whether f is known never to fall as a set grows.
func (f *Function) Monotone() bool {
	return !slices.ContainsFunc(f.fall, func(fall float64) bool { return fall < 0 })
}

// Alone returns f({v}) − f(∅), but for the terms that are asked.
func (f *Function) Alone(v int32) float64 {
	value := f.linear[v]
	for _, in := range f.termsOf(v) {
		if t := &f.terms[in.term]; t.kind != asked {
			value += f.value(t, in.step)
		}
	}
	return value
}

// Dearest returns a vertex, and a value of f − f(∅) that any part with it reaches. That is −Inf if f may fall.
func (f *Function) Dearest() (vertex int32, value float64) {
	value = math.Inf(-1)
	if !f.Monotone() {
		return -1, value
	}
	for v := range int32(f.Len()) {
		if alone := f.Alone(v) * (1 - margin); alone > value {
			vertex, value = v, alone
		}
	}
	return vertex, value
}

// Magnitude returns a small share of the size of all that goes into a value, by which to allow for rounding.
func (f *Function) Magnitude() float64 {
	const share = 1e-5
	magnitude := math.Abs(f.Empty)
	for _, weight := range f.linear {
		magnitude += math.Abs(weight)
	}
	for _, t := range f.terms {
		magnitude += math.Abs(t.touch) + math.Abs(t.whole)
	}
	return share * magnitude
}
