package tally

import (
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// builder makes a Function term by term, in its simplest form.
type builder struct {
	*Function
	// place is one more than where a vertex stands among the pins of the open term, or else too low.
	place []int32
	open  int32
	// plainTerms finds a plain term by a hash of its pins.
	plainTerms map[uint64]int32
}

// derive begins a function of n vertices with the tables and oracles of f.
func (f *Function) derive(n int) *builder {
	return &builder{
		Function: &Function{
			Guard: f.Guard, Empty: f.Empty, linear: make([]float64, n), tables: f.tables, oracles: f.oracles, termless: f.termless,
		},
		place: make([]int32, n), plainTerms: make(map[uint64]int32, min(len(f.terms)/2, 2*n)),
	}
}

// gather adds a pin to the open term. One that is there already takes the step too.
func (b *builder) gather(k kind, v, step int32, groups [][]int) {
	if b.place[v] <= b.open {
		b.pins, b.steps = append(b.pins, v), append(b.steps, 0)
		b.place[v] = int32(len(b.pins))
		if k == asked {
			b.steps[b.place[v]-1] = int32(len(b.groups))
			b.groups = append(b.groups, nil)
		}
	}
	own := &b.steps[b.place[v]-1]
	if k == asked {
		b.groups[*own] = append(b.groups[*own], groups[step]...)
	} else {
		*own += step
	}
}

// close ends the open term. One pin becomes a weight and two a plain term, and equal plain terms add up.
func (b *builder) close(t term) {
	pins, steps := b.pins[b.open:], b.steps[b.open:]
	t.start, t.end = b.open, int32(len(b.pins))
	for _, v := range pins {
		b.place[v] = 0
	}
	if t.kind == shaped && len(pins) == 2 {
		first, second, both := b.value(&t, steps[0]), b.value(&t, steps[1]), b.value(&t, steps[0]+steps[1])
		t.kind, t.touch, t.whole = plain, min(first, second), both-max(first, second)
		b.linear[pins[0]] += first - t.touch
		b.linear[pins[1]] += second - t.touch
	}
	kept := true
	switch {
	case t.kind == shaped && len(pins) == 1:
		b.linear[pins[0]] += b.value(&t, steps[0])
		kept = false
	case t.kind == plain:
		kept = b.closePlain(&t)
	}
	if kept {
		b.terms = append(b.terms, t)
		b.open = t.end
	} else {
		b.pins, b.steps = b.pins[:b.open], b.steps[:b.open]
	}
}

// closePlain reports whether a plain term is a new one.
func (b *builder) closePlain(t *term) bool {
	pins := b.pins[t.start:t.end]
	if len(pins) == 1 {
		b.linear[pins[0]] += t.touch + t.whole
	}
	if len(pins) <= 1 || t.touch == 0 && t.whole == 0 {
		return false
	}
	slices.Sort(pins)
	hash := uint64(0)
	for i, v := range pins {
		b.steps[int(t.start)+i] = 1
		hash = (hash ^ hash>>31 + uint64(v) + 1) * 0x9e3779b97f4a7c15
	}
	t.size = int32(len(pins))
	if at, seen := b.plainTerms[hash]; seen {
		if twin := &b.terms[at]; slices.Equal(b.pins[twin.start:twin.end], pins) {
			twin.touch += t.touch
			twin.whole += t.whole
			return false
		}
	}
	b.plainTerms[hash] = int32(len(b.terms))
	return true
}

// finish indexes the terms by vertex.
func (b *builder) finish() *Function {
	f := b.Function
	f.fall, f.rise = f.linear, f.linear
	if len(f.terms) == 0 {
		return f
	}
	f.fall, f.rise = slices.Clone(f.linear), slices.Clone(f.linear)
	termAt := make([]int32, len(f.pins))
	for e, t := range f.terms {
		least, most := t.whole, t.touch
		switch t.kind {
		case plain:
			least, most = min(0, t.touch, t.whole), max(0, t.touch, t.whole)
		case asked:
			least, most = math.Inf(-1), math.Inf(1)
		case shaped:
		}
		for i := t.start; i < t.end; i++ {
			termAt[i] = int32(e)
			f.fall[f.pins[i]] += least
			f.rise[f.pins[i]] += most
		}
	}
	var slots []int32
	f.incStart, slots = flat.Group(f.pins, f.Len())
	f.inc = make([]incidence, len(slots))
	for i, slot := range slots {
		f.inc[i] = incidence{termAt[slot], f.steps[slot]}
	}
	return f
}
