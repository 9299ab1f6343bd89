package tally

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Function is a set function that need obey no law, as a constant, a weight for
// each vertex, and terms. A function that offers no terms is one term, known by its calls.
type Function struct {
	*Guard
	// Empty is the value of the empty set. Every term is 0 there.
	Empty  float64
	linear []float64
	terms  []term
	// A term's pins and their steps run from its start to its end.
	pins, steps []int32
	// tables holds the values of the shaped terms, and is shared between levels.
	tables []float64
	// The step of an asked term's pin is an index in groups, which lists its oracle's elements.
	oracles []oracle
	groups  [][]int
	// termless says that the function is nothing but one asked term.
	termless bool
	// hints is nil unless such a function names its neighbours.
	hints *flat.Network
	// The terms of v are incStart[v] to incStart[v+1] in inc.
	incStart []int32
	inc      []incidence
	// Adding v to any set gains between fall[v] and rise[v].
	fall, rise []float64
}

// term is a function of the sum of the steps of its pins in a set, unless it is asked.
type term struct {
	kind kind
	// size is the sum of all steps. at is a shaped term's place in tables, or an asked one's in oracles.
	start, end, size, at int32
	// A plain term is worth touch with any pin inside, and whole more with all.
	// No gain of a shaped term is below whole, or above touch.
	touch, whole float64
}

type kind uint8

const (
	plain kind = iota
	shaped
	asked
)

type incidence struct{ term, step int32 }

// oracle is a function that is known only by its calls, and its value on the empty set.
type oracle struct {
	submodular.Function
	empty float64
}

// Len returns the number of vertices.
func (f *Function) Len() int { return len(f.linear) }

// Asks reports whether some term is known only by its calls.
func (f *Function) Asks() bool { return len(f.oracles) > 0 }

// Size returns the number of vertices and pins.
func (f *Function) Size() int { return len(f.linear) + len(f.pins) }

// Modular returns the function that adds up the weights, which it keeps.
func Modular(weights []float64) *Function {
	return &Function{linear: weights, fall: weights, rise: weights}
}

// GainRange returns numbers that no gain of adding v to a set is below, or above.
func (f *Function) GainRange(v int32) (least, most float64) { return f.fall[v], f.rise[v] }

func (f *Function) termsOf(v int32) []incidence {
	if f.incStart == nil {
		return nil
	}
	return f.inc[f.incStart[v]:f.incStart[v+1]]
}

// value returns a term that is not asked, given the sum of the steps inside.
func (f *Function) value(t *term, inside int32) float64 {
	switch {
	case t.kind == shaped:
		return f.tables[t.at+inside]
	case inside == 0:
		return 0
	case inside == t.size:
		return t.touch + t.whole
	}
	return t.touch
}

// contract returns the function whose vertex c is all vertices with label c.
func (f *Function) contract(labels []int32, k int) *Function {
	// Vertices past the function's own come last on every level, and stay alone.
	b := f.derive(k - (len(labels) - f.Len()))
	if f.hints != nil {
		b.hints = f.hints.Contract(labels[:f.Len()], b.Len())
	}
	for v, weight := range f.linear {
		b.linear[labels[v]] += weight
	}
	for _, t := range f.terms {
		for i := t.start; i < t.end; i++ {
			b.gather(t.kind, labels[f.pins[i]], f.steps[i], f.groups)
		}
		b.close(t)
	}
	return b.finish()
}

// induce returns the function on the given vertices, in their order.
func (f *Function) induce(vertices []int32) *Function {
	b := f.derive(len(vertices))
	b.hints = f.hintsAmong(vertices)
	// A key is a term and then a place in pins, so that a plain sort groups the pins by term.
	type pin struct{ vertex, step int32 }
	var pins []pin
	var keys []uint64
	for i, v := range vertices {
		b.linear[i] = f.linear[v]
		for _, in := range f.termsOf(v) {
			keys = append(keys, uint64(in.term)<<32|uint64(len(pins)))
			pins = append(pins, pin{int32(i), in.step})
		}
	}
	slices.Sort(keys)
	for len(keys) > 0 {
		e, inside := keys[0]>>32, int32(0)
		t := f.terms[e]
		for ; len(keys) > 0 && keys[0]>>32 == e; keys = keys[1:] {
			own := pins[uint32(keys[0])]
			b.gather(t.kind, own.vertex, own.step, f.groups)
			inside += own.step
		}
		if t.kind == plain && inside < t.size {
			t.whole = 0
		}
		b.close(t)
	}
	return b.finish()
}

// Bisection returns a network of n vertices, whose cut is what a split in two adds to
// the total of f. It is nil unless every term is plain and submodular.
func (f *Function) Bisection(n int) *flat.Network {
	if slices.ContainsFunc(f.terms, func(t term) bool { return t.kind != plain || t.touch < t.whole }) {
		return nil
	}
	g, err := flat.Build(n, func(yield func([]int, float64) bool) {
		var pins []int
		for _, t := range f.terms {
			pins = pins[:0]
			for _, v := range f.pins[t.start:t.end] {
				pins = append(pins, int(v))
			}
			if !yield(pins, t.touch-t.whole) {
				return
			}
		}
	})
	if err != nil {
		return nil
	}
	return g
}
