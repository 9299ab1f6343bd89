package flow

import "math/bits"

// These are the steps of a levelSearch over the arcs of terms.

func (s *levelSearch) scanTerms(f *forest, v int32) {
	label := s.nodes[v].label
	for _, own := range s.pinsOf(v) {
		p := &s.pins[own]
		s.work += int64(p.end - p.first)
		for rest := p.outward(f.sign); rest != 0; rest &= rest - 1 {
			other := p.first + int32(bits.TrailingZeros64(rest))
			u := s.pins[other].node
			for s.nodes[u].label*f.sign < 0 && s.isOpen(f.sign, own, other) {
				s.augmentInTerm(f.sign, own, other)
				s.repair()
				if s.nodes[v].label != label {
					return
				}
			}
			if s.nodes[u].label == 0 && s.isOpen(f.sign, own, other) && (!s.checking || s.room(f.sign, own, other) > 0) {
				s.hangByPin(other, own)
				s.place(f, u, f.depth)
			}
		}
	}
}

// augmentInTerm is augment for a bridge between two pins, the first in the forest of the given sign.
func (s *levelSearch) augmentInTerm(sign, own, other int32) {
	v, u := s.pins[own].node, s.pins[other].node
	amount, _ := s.exchange(sign, own, other, func(room float64) float64 {
		return s.bottleneck(u, s.bottleneck(v, room))
	})
	if amount > 0 {
		s.drawBoth(u, v, amount)
	}
}

// hangByPin makes the node of one pin the child of that of another.
func (s *levelSearch) hangByPin(child, parent int32) {
	v := s.pins[child].node
	s.nodes[v].parent, s.nodes[v].above = firstPin-parent, s.pins[parent].node
	s.below[v] = child
}

func (s *levelSearch) hangInTerms(f *forest, v, enough, least int32) int32 {
	for _, own := range s.pinsOf(v) {
		p := &s.pins[own]
		s.work += int64(p.end - p.first)
		for rest := p.outward(-f.sign); rest != 0 && least >= enough; rest &= rest - 1 {
			other := p.first + int32(bits.TrailingZeros64(rest))
			u := s.pins[other].node
			if depth := s.nodes[u].label * f.sign; depth > 0 && depth < least && u != v {
				least = depth
				s.hangByPin(own, other)
			}
		}
	}
	return least
}

func (s *levelSearch) abandonChildrenInTerms(v int32) {
	for _, own := range s.pinsOf(v) {
		pins := s.pins[s.pins[own].first:s.pins[own].end]
		for i := range pins {
			if u := pins[i].node; s.nodes[u].parent == firstPin-own {
				s.abandon(u)
			}
		}
	}
}

func (s *levelSearch) offerInTerms(f *forest, v, depth int32) {
	for _, own := range s.pinsOf(v) {
		p := &s.pins[own]
		s.work += int64(p.end - p.first)
		for rest := p.outward(f.sign); rest != 0; rest &= rest - 1 {
			other := p.first + int32(bits.TrailingZeros64(rest))
			if u := s.pins[other].node; s.nodes[u].label*f.sign > depth {
				s.hangByPin(other, own)
				s.propose(f, u, depth)
			}
		}
	}
}
