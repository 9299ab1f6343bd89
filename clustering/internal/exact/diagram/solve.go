// Package diagram proves optima of problems in small whole numbers, on networks
// with a narrow front, such as grids.
//
// It lays out every cluster as a path in one decision diagram. Prizes on the
// vertices, and the ways in which sizes can add up, give a bound and remove the
// clusters that no better clustering can have. A search then runs along what is left.
// All arithmetic is in integers, so nothing is given up to rounding.
package diagram

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// mostVertices bounds the dense linear program.
const mostVertices = 500

// Solve tries to beat a known cut, and calls raised with each lower bound that it
// proves. It returns nil unless it finds a clustering, whose cut is then the last
// bound. It does next to nothing if the problem does not suit it, or the meter leaves no hope.
func Solve(meter *work.Meter, in *model.Problem, cut float64, raised func(bound float64)) []int32 {
	u, exact := unitsOf(in, cut)
	if !exact || in.Len() > mostVertices || cut == 0 {
		return nil
	}
	known := u.whole(cut)
	// No cluster's boundary is above the cut, since the others' add up to at least as much.
	d := build(meter, in, u, known-1)
	if d == nil {
		return nil
	}
	s := &solver{meter: meter, known: known, raised: raised}
	s.pricer = pricer{diagram: d, perUnit: costRange / (2 * known), prize: make([]int32, in.Len())}
	s.raise(0)
	s.relax()
	for s.proved < known && !meter.Spent() {
		labels, complete := s.search(s.proved)
		if labels != nil {
			return labels
		}
		if complete {
			s.raise(s.costOf(s.proved + 1))
		}
	}
	return nil
}

type solver struct {
	pricer
	sizes
	meter *work.Meter
	// known is the cut to beat and proved the bound, in units.
	known, proved int32
	raised        func(float64)
	// best holds the prizes that have proved most, with a bonus that earns that much.
	best struct {
		prize  []int32
		bonus  bonus
		earned float64
	}
}

func (s *solver) costOf(cut int32) int64 { return 2 * int64(cut) * int64(s.perUnit) }

// raise takes note that every better clustering has at least the given cost.
func (s *solver) raise(cost int64) {
	if cut := int32((max(0, min(cost, s.costOf(s.known))) + s.costOf(1) - 1) / s.costOf(1)); cut > s.proved {
		s.proved = cut
		s.raised(float64(cut) * s.unit)
	}
	total := func(cut int32) int { return s.total + 2*int(s.perBoundary*cut) }
	if s.proved < s.known {
		n, capacity := len(s.layers), int(s.capacity)
		s.sizes = newSizes(total(s.proved), min(total(s.known-1), n*capacity), capacity, n)
	}
}

func (s *solver) prizes() (total int64) {
	for _, prize := range s.prize {
		total += int64(prize)
	}
	return total
}

// assess raises the bound by the present prizes, and keeps them if they are the
// best. If the bound is above worthTrimming, it trims the diagram by them. It returns the bound's cost.
func (s *solver) assess(worthTrimming int64) (cost int64) {
	profile := s.forward()
	others := s.completions(profile)
	cost = min(s.prizes()+others[0], never)
	s.meter.Spend(s.steps() + (s.most+200)*len(profile))
	if bonus, earned := s.fit(profile); s.best.prize == nil || earned+float64(s.prizes()) > s.best.earned {
		s.best.prize, s.best.bonus, s.best.earned = slices.Clone(s.prize), bonus, earned+float64(s.prizes())
	}
	s.raise(cost)
	if s.proved == s.known || cost <= worthTrimming || cost < 0 {
		return cost
	}
	closing := slices.Repeat([]int32{unreachable}, len(profile))
	for size := range min(len(profile), len(others)) {
		if profile[size] < remote {
			closing[size] = int32(min(s.prizes()+others[size], unreachable))
		}
	}
	s.backward(closing)
	s.trim(s.before, s.after, s.costOf(s.known-1))
	s.meter.Spend(2 * s.steps())
	return cost
}
