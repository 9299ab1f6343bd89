// Package termflow minimises a sum of submodular terms exactly, by one flow.
//
// A term of one or two elements is weights and a link. A function of a count with
// few kinks is a helper node for each kink. Any other term of up to 64 elements
// offers the flow its exchange capacities, found by sorting for a count, by a scan
// for a small table, and by Wolfe's method for the rest.
//
// Two kinds of term are first replaced by something simpler, and the flow is run
// again if its answer does not hold for the real one. A large count keeps only some
// of its kinks, which can only lower it. A closure that looks like a count is taken
// for one, and then has to bear out each chain on which the bound rests.
package termflow

import (
	"math"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/settheory"
)

// rounding is the share of a term's values within which two of them are equal.
const rounding = 0x1p-45

// Sum is a sum of terms on the elements 0..Len()-1. One goroutine uses it at a time.
type Sum struct {
	n int
	// constant, weights and links hold the terms of up to two elements. peaks holds
	// the largest magnitude in each weight, and magnitude adds up those in constant.
	constant, magnitude float64
	weights, peaks      []float64
	links               [][]flow.Link
	// modular and graphs are the caller's, and never change.
	modular []float64
	graphs  []graph
	terms   []*term
	// calls is shared with every sum that is derived from this one.
	calls *closureCalls
	// sources is kept for a certificate, with an entry for each term that was read.
	sources []source
}

// closureCalls is what the calls of the closures have shown.
type closureCalls struct {
	// failure is the first value that was not finite.
	failure error
	// least and largest are the extreme magnitudes among the other values, 0 aside.
	least, largest float64
}

type graph struct {
	*flat.Network
	factor float64
}

// term is a term of three pins or more. It has byCount, byMask or cost. With both
// byCount and cost, the first is a guess.
type term struct {
	// pins may repeat an element.
	pins            []int32
	byCount, byMask []float64
	cost            func(inside settheory.Set) float64
	// knots are the counts, from 0 to len(pins), at which helper nodes give the
	// term exactly. They are nil if the flow asks it for capacities instead.
	knots []int
	// uncapped is the term that this one stands for, if its heavy values were lowered.
	uncapped *term
}

// New returns the sum of n elements that adds up their weights. It keeps the slice. Nil means zeros.
func New(n int, weights []float64) *Sum {
	return &Sum{n: n, modular: weights, calls: &closureCalls{least: math.Inf(1)}}
}

// Len returns the number of elements.
func (s *Sum) Len() int { return s.n }

// AddGraph adds factor times the cut of g, and keeps g.
func (s *Sum) AddGraph(g *flat.Network, factor float64) {
	s.graphs = append(s.graphs, graph{g, factor})
}

// AddWeight adds weight to the sets that hold v.
func (s *Sum) AddWeight(v int32, weight float64) { s.addBlurred(v, weight, math.Abs(weight)) }

// addBlurred is AddWeight for what is left of terms as large as peak.
func (s *Sum) addBlurred(v int32, weight, peak float64) {
	if peak == 0 {
		return
	}
	if s.weights == nil {
		s.weights, s.peaks = flat.Large[float64](s.n), flat.Large[float64](s.n)
	}
	s.weights[v] += weight
	if peak > s.peaks[v] {
		s.peaks[v] = peak
	}
}

// addDifference adds the weight with − without, whose rounding is that of both.
func (s *Sum) addDifference(v int32, with, without float64) {
	if with != without {
		s.addBlurred(v, with-without, math.Abs(with)+math.Abs(without))
	}
}

func (s *Sum) addConstant(value float64) {
	s.constant += value
	s.magnitude += math.Abs(value)
}

// AddLink adds a link between two distinct elements.
func (s *Sum) AddLink(l flow.Link) {
	// Batches that grow to a fixed size spare the copies that one growing slice would take.
	const smallest, largest = 16, 1 << 18
	if last := len(s.links) - 1; last < 0 || len(s.links[last]) == cap(s.links[last]) {
		s.links = append(s.links, flat.Large[flow.Link](min(largest, smallest<<min(2*len(s.links), 16)))[:0])
	}
	batch := &s.links[len(s.links)-1]
	*batch = append(*batch, l)
}

// addPair adds the term whose values, by mask, are those of neither, u, v and both.
// It moves as little as it can into the weights: a one-way link may be huge.
func (s *Sum) addPair(u, v int32, neither, onlyU, onlyV, both float64) {
	s.addConstant(neither)
	// atU is the value that u alone has without the link.
	atU := min(onlyU, max(neither, neither+(both-onlyV)))
	s.addDifference(u, atU, neither)
	s.addDifference(v, both, atU)
	s.AddLink(flow.Link{From: u, To: v, Forward: onlyU - atU, Backward: max(0, onlyV-neither-(both-atU))})
}

// add takes t in its simplest form. A term of two pins must have them distinct.
func (s *Sum) add(t *term) {
	switch len(t.pins) {
	case 0:
		s.addConstant(t.at(0))
	case 1:
		s.addConstant(t.at(0))
		s.addDifference(t.pins[0], t.at(1), t.at(0))
	case 2:
		s.addPair(t.pins[0], t.pins[1], t.at(0), t.at(1), t.at(2), t.at(3))
	default:
		s.terms = append(s.terms, t)
	}
}

// Value returns the sum on a set, in linear time.
func (s *Sum) Value(set settheory.Set) float64 {
	total := s.constant
	for _, weights := range [][]float64{s.modular, s.weights} {
		if weights == nil {
			continue
		}
		for v := range set.All() {
			total += weights[v]
		}
	}
	labels := make([]int32, s.n)
	for v := range set.All() {
		labels[v] = 1
	}
	for _, g := range s.graphs {
		total += g.factor * g.Boundaries(labels, 2)[1]
	}
	for _, batch := range s.links {
		for _, l := range batch {
			if labels[l.From] > labels[l.To] {
				total += l.Forward
			} else if labels[l.From] < labels[l.To] {
				total += l.Backward
			}
		}
	}
	for _, t := range s.terms {
		total += t.value(t.pinsIn(set))
	}
	return total
}

// pinsIn returns the places of the pins that are in set.
func (t *term) pinsIn(set settheory.Set) settheory.Set {
	inside := settheory.NewSet(len(t.pins))
	for place, v := range t.pins {
		if set.Contains(int(v)) {
			inside.Add(place)
		}
	}
	return inside
}

// value returns the true value, and never a guess.
func (t *term) value(inside settheory.Set) float64 {
	switch {
	case t.cost != nil:
		return t.cost(inside)
	case t.byCount != nil:
		return t.byCount[inside.Len()]
	}
	mask := 0
	for place := range inside.All() {
		mask |= 1 << place
	}
	return t.byMask[mask]
}

// at is value for a bit mask.
func (t *term) at(mask uint64) float64 {
	if t.byMask != nil {
		return t.byMask[mask]
	}
	inside := settheory.NewSet(len(t.pins))
	for place := range t.pins {
		if mask>>place&1 != 0 {
			inside.Add(place)
		}
	}
	return t.value(inside)
}

// empty returns the value of no pins.
func (t *term) empty() float64 {
	if t.byCount != nil {
		return t.byCount[0]
	}
	return t.at(0)
}

// Scale returns the largest magnitude that has gone into a weight. Weights that
// cancel leave a rounding that is relative to it.
func (s *Sum) Scale() (scale float64) {
	for _, weights := range [][]float64{s.modular, s.peaks} {
		if len(weights) > 0 {
			scale = max(scale, largest(weights))
		}
	}
	return scale
}
