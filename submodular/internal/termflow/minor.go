package termflow

import (
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/settheory"
)

// The places of the elements that a minor does not keep.
const (
	contracted int32 = -1 - iota
	deleted
)

// Minor returns the sum on the members of kept, in their order, with those of in
// added to every set. It drops a constant, and takes linear time.
func (s *Sum) Minor(in, kept settheory.Set) *Sum {
	m := &Sum{n: kept.Len(), calls: s.calls}
	place := slices.Repeat([]int32{deleted}, s.n)
	for v := range in.All() {
		place[v] = contracted
	}
	for i, v := range kept.Members() {
		place[v] = int32(i)
		if s.modular != nil {
			m.AddWeight(int32(i), s.modular[v])
		}
		if s.weights != nil {
			m.addBlurred(int32(i), s.weights[v], max(s.peaks[v], math.Abs(s.weights[v])))
		}
	}
	for _, batch := range s.links {
		for _, l := range batch {
			m.addLinkAt(place, l)
		}
	}
	for _, t := range s.terms {
		m.addTermAt(place, t)
	}
	for _, g := range s.graphs {
		for pins, weight := range g.Hyperedges() {
			weight *= g.factor
			if len(pins) == 2 {
				m.addLinkAt(place, flow.Link{From: int32(pins[0]), To: int32(pins[1]), Forward: weight, Backward: weight})
				continue
			}
			net := &term{byCount: slices.Repeat([]float64{weight}, len(pins)+1)}
			net.byCount[0], net.byCount[len(pins)] = 0, 0
			for _, v := range pins {
				net.pins = append(net.pins, int32(v))
			}
			m.addTermAt(place, net)
		}
	}
	m.constant, m.magnitude = 0, 0
	return m
}

func (s *Sum) addLinkAt(place []int32, l flow.Link) {
	l.From, l.To = place[l.From], place[l.To]
	if l.From < l.To {
		l = flow.Link{From: l.To, To: l.From, Forward: l.Backward, Backward: l.Forward}
	}
	switch {
	case l.From < 0:
	case l.To == contracted:
		s.AddWeight(l.From, -l.Backward)
	case l.To == deleted:
		s.AddWeight(l.From, l.Forward)
	default:
		s.AddLink(l)
	}
}

func (s *Sum) addTermAt(place []int32, t *term) {
	if !slices.ContainsFunc(t.pins, func(v int32) bool { return place[v] >= 0 }) {
		return
	}
	rest, fixed := &term{}, settheory.NewSet(len(t.pins))
	var free []int
	for at, v := range t.pins {
		if place[v] >= 0 {
			rest.pins, free = append(rest.pins, place[v]), append(free, at)
		} else if place[v] == contracted {
			fixed.Add(at)
		}
	}
	if t.byCount != nil {
		rest.byCount = t.byCount[fixed.Len():][:len(free)+1]
	}
	if t.byCount == nil || t.cost != nil {
		lifted := fixed.Clone()
		rest.cost = func(inside settheory.Set) float64 {
			lifted.CopyFrom(fixed)
			for i := range inside.All() {
				lifted.Add(free[i])
			}
			return t.value(lifted)
		}
	}
	if t.byCount == nil && len(free) <= mostScanned {
		byMask := make([]float64, 1<<len(free))
		for mask := range byMask {
			byMask[mask] = rest.at(uint64(mask))
		}
		rest.byMask, rest.cost = byMask, nil
	}
	if len(free) == 2 && rest.pins[0] == rest.pins[1] {
		s.addDifference(rest.pins[0], rest.at(3), rest.at(0))
		return
	}
	rest.chooseKnots()
	s.add(rest)
}
