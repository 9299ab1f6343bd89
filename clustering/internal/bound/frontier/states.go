package frontier

import (
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

const (
	// mostOpen is how many clusters a state may have in the front.
	mostOpen = 4
	// levels is how many states with different cuts a pattern keeps.
	levels = 16
	// wholeBudget is the budget, in the whole numbers to which sizes are rounded down.
	wholeBudget = 1 << 28
)

// A pattern is a division of the front among clusters, with the states that have it.
// The links to a slot that is in no cluster are free.
type pattern struct {
	// masks holds the slots of each cluster, in falling order, and then zeros.
	masks [mostOpen]uint16
	// states[l] is in use if bit l of used is set, and is about l levels above the least cut.
	used   uint16
	states [levels]state
}

// A state stands for clusterings of the passed vertices, and is at most each of them in every respect.
type state struct {
	cut       float64
	sizes     [mostOpen]int32
	terminals [mostOpen]int8
}

// program holds the patterns after a step. Every feasible clustering either has
// a state among them, or has cut at least forgotten by now.
type program struct {
	*model.Problem
	route *Route
	// perSize turns a size into a share of wholeBudget. A state more than reach above the least cut is forgotten.
	perSize, reach float64

	patterns, next              []pattern
	least, nextLeast, forgotten float64
	steps                       int
}

func newProgram(in *model.Problem, route *Route, perCluster float64) *program {
	perSize := min(wholeBudget/model.Ceiling(in.Budget)*(1-margin), math.MaxFloat64)
	return &program{Problem: in, route: route, perSize: perSize, reach: 3 * perCluster}
}

// run returns a bound on the cut of the links that the given steps complete.
func (s *program) run(meter *work.Meter, from, to int) float64 {
	s.least = math.Inf(1)
	for i := from; i < to && meter.Spend(s.steps); i++ {
		// What was forgotten comes back, with an empty front, before it can hold the bound down.
		if s.forgotten < s.least+0.6*s.reach {
			s.patterns = append(s.patterns, pattern{used: 1, states: [levels]state{{cut: s.forgotten}}})
			s.least = min(s.least, s.forgotten)
			s.forgotten = math.Inf(1)
		}
		s.next, s.nextLeast, s.steps = s.next[:0], math.Inf(1), 20
		for j := range s.patterns {
			s.extend(i, &s.patterns[j])
		}
		s.patterns, s.next = s.next, s.patterns
		s.least = s.nextLeast
	}
	if bound := min(s.least, s.forgotten); !math.IsInf(bound, 1) {
		return bound
	}
	return 0
}

// extend puts the vertex of step i in each cluster of a pattern, and in a new one.
func (s *program) extend(i int, p *pattern) {
	step, known, open := &s.route.Steps[i], uint32(0), 0
	for ; open < mostOpen && p.masks[open] != 0; open++ {
		known |= uint32(p.masks[open])
	}
	// Each cluster that the vertex does not join pays the same, whichever it joins.
	var without move
	for c, mask := range p.masks[:open] {
		boundary := s.route.Boundary(i, uint32(mask), known&^uint32(mask)|step.Own)
		without.masks[c], without.growth[c] = mask&uint16(step.Front), s.whole(s.Scale*boundary)
		without.boundaries[c] = boundary
	}
	cheapest := p.states[bits.TrailingZeros16(p.used)].cut
	for c := range open + 1 {
		m, mask := without, step.Own
		if c < open {
			mask |= uint32(p.masks[c])
		}
		m.boundaries[c] = s.route.Boundary(i, mask, known&^mask)
		for _, boundary := range m.boundaries[:open+1] {
			m.cut += boundary / 2
		}
		s.steps += 25
		if cheapest+m.cut >= s.least+s.reach {
			s.forget(p, m.cut)
			continue
		}
		m.masks[c], m.growth[c] = uint16(mask&step.Front), s.whole(s.Size(s.Weight[step.Vertex], m.boundaries[c]))
		m.joined, m.terminals = c, int8(min(s.Terminals[step.Vertex], 1))
		s.apply(p, &m)
	}
}

func (s *program) whole(size float64) int32 {
	if scaled := size * s.perSize; scaled <= wholeBudget {
		return int32(scaled)
	}
	return wholeBudget + 1
}

func (s *program) forget(p *pattern, added float64) {
	for used := p.used; used != 0; used &= used - 1 {
		if cut := p.states[bits.TrailingZeros16(used)].cut + added; cut < s.forgotten {
			s.forgotten = cut
		}
	}
}

// A move is what one choice for a vertex does to each cluster of a pattern, and to a new one after them.
type move struct {
	masks      [mostOpen + 1]uint16
	growth     [mostOpen + 1]int32
	boundaries [mostOpen + 1]float64
	cut        float64
	// The cluster joined gains that many terminals.
	joined    int
	terminals int8
}

// apply makes a move from each state of a pattern.
func (s *program) apply(p *pattern, m *move) {
	// order lists the clusters that stay in the front, by falling mask.
	var order [mostOpen + 1]int
	open := 0
	for c, mask := range m.masks {
		if mask == 0 {
			continue
		}
		at := open
		for ; at > 0 && m.masks[order[at-1]] < mask; at-- {
			order[at] = order[at-1]
		}
		order[at] = c
		open++
	}
	// Of too many clusters, the last is left out, which frees its links.
	open = min(open, mostOpen)
	var target *pattern
	for used := p.used; used != 0; used &= used - 1 {
		from := &p.states[bits.TrailingZeros16(used)]
		sizes, terminals, fits := m.growth, [mostOpen + 1]int8{}, true
		for c, size := range from.sizes {
			sizes[c] += size
			terminals[c] = from.terminals[c]
			fits = fits && sizes[c] <= wholeBudget
		}
		terminals[m.joined] += m.terminals
		if !fits || sizes[mostOpen] > wholeBudget || terminals[m.joined] > 1 {
			continue
		}
		to := state{cut: from.cut + m.cut}
		if to.cut >= s.least+s.reach {
			s.forgotten = min(s.forgotten, to.cut)
			continue
		}
		for at, c := range order[:open] {
			to.sizes[at], to.terminals[at] = sizes[c], terminals[c]
		}
		if target == nil {
			target = s.find(m, order[:open])
		}
		s.merge(target, &to)
		s.steps += 20
	}
}

// find returns the next step's pattern with the given clusters of a move.
func (s *program) find(m *move, order []int) *pattern {
	var masks [mostOpen]uint16
	for at, c := range order {
		masks[at] = m.masks[c]
	}
	s.steps += 20 + len(s.next)/2
	for i := range s.next {
		if s.next[i].masks == masks {
			return &s.next[i]
		}
	}
	// The states need no clearing, which would take longer than all the rest.
	s.next = slices.Grow(s.next, 1)[:len(s.next)+1]
	p := &s.next[len(s.next)-1]
	p.masks, p.used = masks, 0
	return p
}

func (s *program) merge(p *pattern, w *state) {
	if w.cut < s.nextLeast {
		s.nextLeast = w.cut
	}
	level := min(max(int((w.cut-s.least)/s.reach*levels), 0), levels-1)
	old := &p.states[level]
	if p.used&(1<<level) == 0 {
		p.used |= 1 << level
		*old = *w
		return
	}
	if w.cut < old.cut {
		old.cut = w.cut
	}
	for c := range old.sizes {
		old.sizes[c] = min(old.sizes[c], w.sizes[c])
		old.terminals[c] = min(old.terminals[c], w.terminals[c])
	}
}
