package oraclesearch

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/internal/flat"
)

// A bisection finds which elements interact. As a set grows from nothing to everything
// in a random order, the gain of an element v falls from f({v}) to −f({v}), by
// submodularity, and only when something comes in that interacts with v. Halving
// the order finds where it falls, for all elements at once: O(n log n) flips, and
// O(log n) gains for each fall that is followed.
//
// In a graph, the gain falls by twice the edge's weight. In general the mean fall over
// all orders, times the [placeWeight] of where it came, is the weight of the guide's edge.
type bisection struct {
	probe           *blackbox.Probe
	order, position []int32
	// at is how many elements of the order the probe holds.
	at int
	// An element samples its falls by depth: it follows those that pass one of its marks, which
	// are step apart from offset on. With a step of 0 it follows every fall before its own position.
	step, offset []float64
	// threshold is drawn for each element from 0 to 1. The element skips the places that
	// weigh less, so that a place is followed with a chance equal to its weight.
	threshold []float64
	// skipsNone sets the thresholds aside. A first guide needs that, to leave no element without a tie.
	skipsNone bool
	alone     []float64
	// found is told of each fall that was followed to its place.
	found func(fall span, place int) error
	// spare holds the spans of each depth, and the rest is scratch.
	spare    [][]span
	elements []int32
	gains    []float64
}

// span is an element with its gains at the two ends of a part of the order.
type span struct {
	element     int32
	first, last float64
}

// tie is an edge of the guide.
type tie struct {
	u, v   int32
	weight float64
}

// newBisection draws an order, and returns the spans of the given elements over all of it.
// Each element will follow about the given number of falls or, with 0, all falls to earlier elements.
func (l *learner) newBisection(p *blackbox.Probe, elements []int32, falls int, random *rand.Rand) (*bisection, []span) {
	n := len(l.alone)
	b := &bisection{probe: p, alone: l.alone, skipsNone: l.total == 0, position: make([]int32, n)}
	b.order = flat.Project(flat.Convert[int32](random.Perm(len(l.open))), l.open)
	for place, v := range b.order {
		b.position[v] = int32(place)
	}
	b.step, b.offset, b.threshold = make([]float64, n), make([]float64, n), make([]float64, n)
	var spans []span
	for _, v := range elements {
		boundary := l.alone[v]
		if falls > 0 {
			b.step[v] = 2 * boundary / float64(falls)
			b.offset[v], b.threshold[v] = random.Float64(), random.Float64()
		}
		if boundary > 0 {
			spans = append(spans, span{v, boundary, -boundary})
		}
	}
	return b, spans
}

// bisect returns the ties that one random order gives the elements. With a number of falls, a
// tie's expected weight is half of its edge's, as both ends may find it. With none, it finds
// every edge of a graph once, with its weight.
func (l *learner) bisect(ctx context.Context, p *blackbox.Probe, elements []int32, falls int, random *rand.Rand) (ties []tie, err error) {
	b, spans := l.newBisection(p, elements, falls, random)
	b.found = func(s span, place int) error {
		fall := s.first - s.last
		if step := b.step[s.element]; step > 0 {
			// A fall that is small, or at a place of little weight, is followed only now and then, and counts for more.
			fall = max(fall, step) * b.countsFor(place) / 2
		}
		ties = append(ties, tie{s.element, b.order[place], fall / 2})
		return nil
	}
	err = b.halve(ctx, 0, len(b.order), spans, 0)
	return ties, err
}

// unlisted estimates what learning would add to the lists of neighbours, which may be nil: the
// share of the elements' interactions that is with particular elements outside them. The rest is
// listed or diffuse. A fall is diffuse as far as any other element would have caused it too, as
// in a cost that saturates or one that goes by count, and ties that are learnt from such falls are noise.
func (l *learner) unlisted(ctx context.Context, p *blackbox.Probe, calls int, random *rand.Rand) (share float64, err error) {
	const falls, fewestSamples, mostSamples = 4, 4, 32
	samples := min(max(calls/(4*falls*bits.Len(uint(len(l.open)))), fewestSamples), mostSamples, len(l.open))
	b, spans := l.newBisection(p, flat.Project(flat.Convert[int32](random.Perm(len(l.open))[:samples]), l.open), falls, random)
	particular, total := 0.0, 0.0
	for _, s := range spans {
		total += s.first - s.last
	}
	b.found = func(s span, place int) error {
		v, later := s.element, b.order[place+1:]
		if len(later) == 0 || l.lists != nil && slices.Contains(l.lists[v], b.order[place]) {
			return nil
		}
		b.moveTo(place)
		other := later[random.IntN(len(later))]
		p.Flip(other)
		gain, err := p.Marginal(ctx, v)
		p.Flip(other)
		fall := s.first - s.last
		particular += max(fall, b.step[v]) * min(max(1-(s.first-gain)/fall, -1), 1)
		return err
	}
	err = b.halve(ctx, 0, len(b.order), spans, 0)
	if total == 0 {
		return 0, err
	}
	return max(particular/total, 0), err
}

// halve finds the falls of spans between the positions from and to.
func (b *bisection) halve(ctx context.Context, from, to int, spans []span, depth int) error {
	if to-from == 1 {
		for _, s := range spans {
			if err := b.found(s, from); err != nil {
				return err
			}
		}
		return nil
	}
	if len(spans) == 0 {
		return nil
	}
	middle := (from + to) / 2
	gains, err := b.gainsAt(ctx, middle, spans)
	if err != nil {
		return err
	}
	if depth == len(b.spare) {
		b.spare = append(b.spare, nil)
	}
	earlyWeight, lateWeight := b.mostWeight(from, middle), b.mostWeight(middle, to)
	early, late := b.spare[depth][:0], spans[:0]
	for i, s := range spans {
		gain := min(max(gains[i], s.last), s.first)
		if half := (span{s.element, s.first, gain}); b.follows(half, from, earlyWeight) {
			early = append(early, half)
		}
		if half := (span{s.element, gain, s.last}); b.follows(half, middle, lateWeight) {
			late = append(late, half)
		}
	}
	b.spare[depth] = early
	if err := b.halve(ctx, from, middle, early, depth+1); err != nil {
		return err
	}
	return b.halve(ctx, middle, to, late, depth+1)
}

// placeWeight is how much a fall counts at a place in an order, and is 1 on average. It
// gives every term its true mean cost over splits of all sizes. Falls near the ends
// come from large terms that cost much the same however deeply they are cut, which
// edges of equal weight would overstate.
func placeWeight(place, places int) float64 {
	before, after := float64(place+1), float64(places-place)
	return 6 * before * after / (float64(places+1) * float64(places+2))
}

// countsFor returns the weight of a followed fall at a place.
func (b *bisection) countsFor(place int) float64 {
	const faintest = 0.3
	least := 1.0
	if b.skipsNone {
		least = faintest
	}
	return max(placeWeight(place, len(b.order)), least)
}

func (b *bisection) mostWeight(from, to int) float64 {
	return placeWeight(min(max(len(b.order)/2, from), to-1), len(b.order))
}

func (b *bisection) follows(s span, from int, weight float64) bool {
	const rounding = 1e-10
	v := s.element
	if s.first-s.last <= rounding*b.alone[v] || weight < b.threshold[v] && !b.skipsNone {
		return false
	}
	if b.step[v] == 0 {
		return from < int(b.position[v])
	}
	marksAbove := func(gain float64) float64 { return math.Floor((b.alone[v]-gain)/b.step[v] + b.offset[v]) }
	return marksAbove(s.first) < marksAbove(s.last)
}

// moveTo makes the probe hold the elements before a position.
func (b *bisection) moveTo(position int) {
	for _, v := range b.order[min(b.at, position):max(b.at, position)] {
		b.probe.Flip(v)
	}
	b.at = position
}

// gainsAt returns what each span's element adds to the others before a position.
func (b *bisection) gainsAt(ctx context.Context, position int, spans []span) (_ []float64, err error) {
	b.moveTo(position)
	b.elements = b.elements[:0]
	for _, s := range spans {
		b.elements = append(b.elements, s.element)
	}
	b.gains, err = b.probe.Marginals(ctx, b.elements, b.gains)
	return b.gains, err
}
