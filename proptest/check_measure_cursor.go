package proptest

import (
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
)

// step is something done to a measure's cursor. One that names the element's own part is passed over.
type step struct {
	kind        stepKind
	element, to int
}

type stepKind int

const (
	askValue stepKind = iota
	askGain
	move
	// moveOther moves an element of a second cursor, which must not concern the first.
	moveOther
)

func (s step) String() string {
	if s.kind == askValue {
		return "Value()"
	}
	name := map[stepKind]string{askGain: "Gain", move: "Move", moveOther: "another cursor's Move"}[s.kind]
	return fmt.Sprintf("%s(%d, %d)", name, s.element, s.to)
}

// newCursor returns nil if the measure offers none.
func (c *measureCheck) newCursor(start measure.Partition) measure.Cursor {
	incremental, ok := measure.As[measure.Incremental](c.m)
	if !ok {
		return nil
	}
	start.Labels = slices.Clone(start.Labels)
	return incremental.NewCursor(start)
}

// checkCursors makes many short walks, and a few that are long enough to wrap a small counter.
func (c *measureCheck) checkCursors() error {
	const short, longEvery = 24, 32
	for k := range c.checking.Samples/8 + 1 {
		length := short
		if k%longEvery == longEvery-1 {
			length = c.checking.Samples
		}
		start := c.partition()
		if walk := c.randomWalk(start.Parts, length); c.follow(start, walk) != nil {
			return c.shrinkWalk(start, walk)
		}
	}
	return nil
}

// randomWalk often keeps to a few elements that are close in number, or to two parts, so that steps bear on each other.
func (c *measureCheck) randomWalk(parts, length int) []step {
	first, width, targets := 0, c.n, c.random.Perm(parts)
	if c.random.IntN(2) == 0 {
		width = min(c.n, 2+c.random.IntN(6))
		first = c.random.IntN(c.n - width + 1)
	}
	if c.random.IntN(2) == 0 {
		targets = targets[:min(parts, 2)]
	}
	kinds := []stepKind{askValue, askGain, askGain, askGain, move, move, move, moveOther}
	walk := []step{{kind: askValue}}
	for len(walk) < length {
		next := step{element: first + c.random.IntN(width), to: targets[c.random.IntN(len(targets))]}
		// A search often makes a move that it has just priced, or prices one again.
		if earlier := walk[max(0, len(walk)-1-c.random.IntN(3))]; c.random.IntN(3) == 0 {
			next = earlier
		}
		next.kind = kinds[c.random.IntN(len(kinds))]
		walk = append(walk, next)
	}
	return append(walk, step{kind: askValue})
}

// follow takes a walk, and returns the first thing wrong.
func (c *measureCheck) follow(start measure.Partition, walk []step) error {
	return recovering(func() error {
		w := walker{measureCheck: c, cursor: c.newCursor(start), at: start, otherLabels: slices.Clone(start.Labels)}
		if w.cursor == nil {
			return nil
		}
		w.at.Labels, w.current = slices.Clone(start.Labels), c.value(start)
		w.rough, _ = w.cursor.(measure.RoughCursor)
		for _, s := range walk {
			if s.kind == moveOther && w.other == nil {
				w.other = c.newCursor(start)
			}
			if err := w.take(s); err != nil {
				return err
			}
		}
		return nil
	})
}

// walker is a cursor, with the truth beside it.
type walker struct {
	*measureCheck
	cursor, other measure.Cursor
	// rough is the cursor again, if its gains only steer.
	rough       measure.RoughCursor
	at          measure.Partition
	otherLabels []int
	// current is Eval's value, or NaN if that has not been asked since the last move.
	current float64
}

func (w *walker) truth() float64 {
	if math.IsNaN(w.current) {
		w.current = w.value(w.at)
		if w.rough != nil {
			w.rough.Refresh()
		}
	}
	return w.current
}

func (w *walker) take(s step) error {
	switch {
	case s.kind == askValue:
		if want, got := w.truth(), w.cursor.Value(); !w.agree(got, want) {
			return w.mismatch("Value() is", got, want)
		}
	case s.kind == moveOther && w.other != nil && w.otherLabels[s.element] != s.to:
		w.other.Move(s.element, s.to)
		w.otherLabels[s.element] = s.to
	case s.kind == move && w.at.Labels[s.element] != s.to:
		w.cursor.Move(s.element, s.to)
		w.at.Labels[s.element], w.current = s.to, math.NaN()
	case s.kind == askGain && w.at.Labels[s.element] != s.to:
		return w.judgeGain(s)
	}
	return nil
}

func (w *walker) judgeGain(s step) error {
	got := w.cursor.Gain(s.element, s.to)
	if screening, ok := w.cursor.(measure.ScreeningCursor); ok {
		if least := screening.LeastGain(s.element); least > got+w.slack() {
			return fmt.Errorf("%v is %v, which is below LeastGain(%d) = %v", s, got, s.element, least)
		}
	}
	if w.rough != nil {
		if math.IsNaN(got) && capability.Finite(w.value(w.at)) {
			return fmt.Errorf("%v is NaN", s)
		}
		return nil
	}
	before, from := w.truth(), w.at.Labels[s.element]
	w.at.Labels[s.element] = s.to
	after := w.value(w.at)
	w.at.Labels[s.element] = from
	// From one infinite value to another, no gain is the right one.
	if want := after - before; !math.IsNaN(want) && !w.agree(got, want) {
		return w.mismatch(s.String()+" is", got, want)
	}
	return nil
}

// shrinkWalk describes a failure, with as few steps as it can find.
func (c *measureCheck) shrinkWalk(start measure.Partition, walk []step) error {
	failure, stepsLeft := c.follow(start, walk), 20*c.checking.Samples
	fails := func(from measure.Partition, trial []step) bool {
		if stepsLeft -= len(trial) + 1; stepsLeft < 0 {
			return false
		}
		err := c.follow(from, trial)
		if err != nil {
			failure = err
		}
		return err != nil
	}
	if failure == nil {
		return fmt.Errorf("a cursor made at %s failed, but not when its steps were repeated", showPartition(start))
	}
	walk = law.Sublist(walk, func(fewer []step) bool { return fails(start, fewer) })
	// Moves at the beginning may only serve to reach a partition, where a new cursor is wrong too.
	for len(walk) > 1 && walk[0].kind == move {
		later := start
		later.Labels = slices.Clone(start.Labels)
		later.Labels[walk[0].element] = walk[0].to
		if !fails(later, walk[1:]) {
			break
		}
		start, walk = later, walk[1:]
	}
	if len(walk) <= 1 {
		return fmt.Errorf("a new cursor at %s: %w", showPartition(start), failure)
	}
	return fmt.Errorf("a cursor made at %s, after %s: %w", showPartition(start), law.Brief(walk[:len(walk)-1]), failure)
}
