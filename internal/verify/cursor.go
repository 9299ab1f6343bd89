package verify

import (
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// checkCursors drives cursors as a state machine whose model is a set.
func (s *Subject) checkCursors() error {
	f, ok := s.f.(submodular.Incremental)
	if !ok || f.NewCursor(settheory.NewSet(s.f.Len())) == nil {
		return ErrNotOffered
	}
	p := newPlayer(s, f)
	kinds := []iter.Seq[script]{p.freshCursors, p.givenCalls, p.shortWalks, p.leaps, p.returns, p.ends, p.sweeps, p.longRuns, p.crowds}
	if p.n == 0 {
		kinds = kinds[:1]
	}
	for _, scripts := range kinds {
		for script := range scripts {
			if failure := p.play(script, 0); failure != nil && s.Err() == nil {
				return p.shrink(failure)
			}
			if s.Err() != nil {
				return s.Err()
			}
		}
	}
	return nil
}

// inspection asks a cursor all that it can say of the probes, and then its value
// again, which asking must not change.
func inspection(probes []int) []call {
	calls := append(make([]call, 0, len(probes)+6), call{action: askValue})
	for _, i := range probes {
		calls = append(calls, call{action: askGain, element: i})
	}
	if len(probes) > 0 {
		backwards := slices.Clone(probes)
		slices.Reverse(backwards)
		for _, group := range [][]int{probes, backwards, backwards[:min(len(probes), 2)]} {
			calls = append(calls, call{action: askGroupGain, group: group})
		}
	}
	return append(calls, call{action: askValue})
}

// freshCursors inspects a new cursor at each set.
func (p *player) freshCursors(yield func(script) bool) {
	const probes = 4
	var calls []call
	for start := range p.sets(4 * probes) {
		if !p.Exhaustive() {
			calls = inspection(p.someElements(probes))
		} else if calls == nil {
			calls = inspection(p.Elements(p.n))
		}
		if !yield(script{start, calls}) {
			return
		}
	}
}

// givenCalls reads a fuzzer's input as calls, at three bytes each.
func (p *player) givenCalls(yield func(script) bool) {
	var calls []call
	for bytes := range slices.Chunk(p.Input, 3) {
		if len(bytes) == 3 {
			i := (int(bytes[1]) | int(bytes[2])<<8) % p.n
			group := slices.Compact([]int{i, int(bytes[2]) % p.n})
			calls = append(calls, call{action(bytes[0]) % actions, i, group})
		}
	}
	_ = yield(script{settheory.NewSet(p.n), calls}) && yield(script{p.Given(), calls})
}

// shortWalks makes calls in any order on a few elements that interact. Half of the
// walks start within those elements of ∅ or V, and so cross it again and again.
func (p *player) shortWalks(yield func(script) bool) {
	const length, walksPerPool = 32, 8
	var pool []int
	for k := range min(2*p.n*p.n, p.Samples/8+4) {
		if k%walksPerPool == 0 || p.Exhaustive() {
			pool = p.interacting(2 + p.Rand.IntN(4))
		}
		start := p.RandomSet()
		if k%2 == 0 {
			start = start.Intersection(settheory.NewSet(p.n, pool...))
		}
		if k%4 == 0 {
			start = start.Complement()
		}
		// A walk leaves some actions out, as one of them may mend what another broke.
		mix := []action{flip, flip, flip, askGain}
		for a := range actions {
			mix = append(mix, slices.Repeat([]action{a}, p.Rand.IntN(2)*(1+p.Rand.IntN(3)))...)
		}
		if !yield(script{start, append(p.randomCalls(length, pool, mix), inspection(pool)...)}) {
			return
		}
	}
}

// leaps asks the same before and after many flips, with nothing between. That shows
// an answer that was kept, with no need to know which elements interact.
func (p *player) leaps(yield func(script) bool) {
	for k := range min(p.n*p.n, p.Samples/32+2) {
		probes := p.someElements(1 + k%3)
		question := inspection(probes)
		if k%2 == 0 {
			question = question[1+k/2%(len(question)-1):][:1]
		}
		calls := slices.Clone(question)
		for _, i := range p.Shuffled(p.RandomSet().Difference(settheory.NewSet(p.n, probes...))) {
			if len(calls) < p.Samples/4+16 {
				calls = append(calls, call{action: flip, element: i})
			}
		}
		if !yield(script{p.RandomSet(), append(calls, question...)}) {
			return
		}
	}
}

// ends takes each element in and out of ∅, and out of and into V.
func (p *player) ends(yield func(script) bool) {
	var calls []call
	for _, i := range p.Elements(p.Samples) {
		calls = append(calls, slices.Repeat(pricedFlip(i), 2)...)
	}
	_ = yield(script{settheory.NewSet(p.n), calls}) && yield(script{settheory.FullSet(p.n), calls})
}

// pricedFlip is a flip as a search makes it.
func pricedFlip(i int) []call {
	return []call{{action: askGain, element: i}, {action: flip, element: i}, {action: askValue}}
}

// sweeps goes from ∅ to V and back, through every size, and then a little way again.
func (p *player) sweeps(yield func(script) bool) {
	full, stride := settheory.FullSet(p.n), 1+(p.n-1)/p.Samples
	for range min(1+p.Samples/(8*p.n), p.n) {
		var calls []call
		for _, order := range [][]int{p.Shuffled(full), p.Shuffled(full), p.someElements(4)} {
			for k, i := range order {
				if k%stride == 0 || k == len(order)-1 {
					calls = append(calls, pricedFlip(i)...)
				} else {
					calls = append(calls, call{action: flip, element: i})
				}
			}
		}
		if !yield(script{settheory.NewSet(p.n), calls}) {
			return
		}
	}
}

// longRuns makes thousands of calls on one cursor. A run on a few elements keeps
// meeting the same sets, so checking its every answer takes few calls of Eval.
func (p *player) longRuns(yield func(script) bool) {
	const few = 6
	pool := p.interacting(few)
	mix := append(slices.Repeat([]action{flip, flip, flip, askGain}, 4), askValue, askValue, askGroupGain)
	calls := p.randomCalls(min(7*p.Samples, 700*p.n), pool, mix)
	if !yield(script{p.RandomSet(), append(calls, inspection(pool)...)}) || p.n <= few {
		return
	}
	calls = p.randomCalls(3*p.Samples/2, p.Elements(p.n), append(slices.Repeat([]action{flip}, 8), askGain, askValue))
	yield(script{p.RandomSet(), append(calls, inspection(p.Elements(p.Samples/16))...)})
}

// crowds asks the same before and after hundreds of other cursors are made, which stay alive.
func (p *player) crowds(yield func(script) bool) {
	probes := p.someElements(4)
	calls := inspection(probes)
	for k := range 3*p.Samples/10 + 4 {
		calls = append(calls, call{action: openAnother, element: probes[k%len(probes)]})
	}
	yield(script{settheory.NewSet(p.n, p.someElements((p.n+1)/2)...), append(calls, inspection(probes)...)})
}

// returns asks the same again after just so many flips that a stamp on a kept answer has come round.
// The stamp may skip zero, and may count questions too. One of 16 bits is tried only with many samples.
func (p *player) returns(yield func(script) bool) {
	const mostMoved, samplesFor16Bits = 64, 10_000
	periods := []int{law.StampPeriod}
	if p.Samples >= samplesFor16Bits {
		periods = append(periods, law.StampPeriod*law.StampPeriod)
	}
	if p.n < 2 || p.Samples < law.StampPeriod {
		return
	}
	pool := p.interacting(3)
	question := inspection(pool[:1])
	// The partners of the element in question flip once, and the last mover makes up the number.
	movers := slices.Concat(pool[1:], p.Shuffled(settheory.NewSet(p.n, pool...).Complement()))
	movers = movers[:min(len(movers), mostMoved)]
	for _, period := range periods {
		for _, flips := range []int{period, period - 1, period - len(question), period - 1 - len(question)} {
			calls := slices.Clone(question)
			for k := range flips {
				calls = append(calls, call{action: flip, element: movers[min(k, len(movers)-1)]})
			}
			if !yield(script{settheory.NewSet(p.n), append(calls, question...)}) {
				return
			}
		}
	}
}

// randomCalls draws each action from mix, and its elements from pool. It often stays
// with the last element, as a cursor that remembers it goes another way then.
func (p *player) randomCalls(length int, pool []int, mix []action) []call {
	calls, i := make([]call, length), pool[0]
	for k := range calls {
		if p.Rand.IntN(4) != 0 {
			i = pool[p.Rand.IntN(len(pool))]
		}
		calls[k] = call{action: mix[p.Rand.IntN(len(mix))], element: i}
		if calls[k].action == askGroupGain {
			first := p.Rand.IntN(len(pool))
			calls[k].group = slices.Concat(pool[first:], pool[:first])[:1+p.Rand.IntN(len(pool))]
		}
	}
	return calls
}

// someElements returns count different elements, or all if there are fewer.
func (p *player) someElements(count int) []int {
	var chosen []int
	for len(chosen) < min(count, p.n) {
		if i := p.Rand.IntN(p.n); !slices.Contains(chosen, i) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

// interacting returns up to count elements, of which each changes the gain of an
// earlier one where such can be found. Random ones seldom do in a sparse function.
func (p *player) interacting(count int) []int {
	if p.Exhaustive() {
		return p.someElements(count)
	}
	pool := p.someElements(1)
	for range count - 1 {
		others := p.Shuffled(settheory.NewSet(p.n, pool...).Complement())
		if len(others) == 0 {
			break
		}
		pool = append(pool, p.partner(pool[p.Rand.IntN(len(pool))], others))
	}
	return pool
}

// partner bisects for the first of others at which the gain of i changes, in O(log n)
// calls. It returns the last if there is none.
func (p *player) partner(i int, others []int) int {
	gain := func(count int) (gain, magnitude float64) {
		set := settheory.NewSet(p.n, others[:count]...)
		before := p.Eval(set)
		set.Add(i)
		after := p.Eval(set)
		return after - before, law.Magnitude(before, after)
	}
	alone, magnitude := gain(0)
	same, changed := 0, len(others)
	for changed-same > 1 {
		middle := (same + changed) / 2
		if among, size := gain(middle); math.Abs(among-alone) > p.SlackAt(max(size, magnitude)) {
			changed = middle
		} else {
			same = middle
		}
	}
	return others[changed-1]
}
