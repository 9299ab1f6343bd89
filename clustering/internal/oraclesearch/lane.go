package oraclesearch

import (
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// lane follows the clusters of one region after another, for one goroutine. It keeps
// a cursor for each cluster of a region only, as a cursor may take memory for every
// element. Its boundaries leave out the function's value on the empty set.
type lane struct {
	in *blackbox.Instance
	// fail ends the search with the reason for a value that is not finite.
	fail   context.CancelCauseFunc
	failed bool
	// elements are the region's, and labels has the cluster that holds each, or -1.
	elements, labels []int32
	// loaded is the slice of labels that the clusters were last taken from.
	loaded []int32
	slots  []slot
	// spare stays empty, to price a group alone.
	spare *slot
	// calls counts the values asked of the function, and effort its other work, in calls.
	calls  int
	effort float64
	// known holds values lately asked of a function without a cursor.
	known blackbox.Memo
}

// slot is a cluster's set, with the cursor that stands on it or else the set itself.
type slot struct {
	cursor submodular.GroupCursor
	set    settheory.Set
	key    blackbox.Key
	value  float64
	// priced is the vertex whose gain was last asked, or -1 after a change.
	priced int32
	gain   float64
}

// bookkeepingCost is what a step that does not reach the function counts as, in calls.
const bookkeepingCost = 0.02

// enter leaves the last region for another, and returns the truth about its elements.
func (l *lane) enter(elements []int32) *groups {
	for i, c := range l.labels {
		if c >= 0 {
			l.flip(&l.slots[c], l.elements[i])
		}
	}
	l.elements, l.loaded = elements, nil
	l.labels = slices.Repeat([]int32{-1}, len(elements))
	return newGroups(l, flat.Identity(len(elements)), len(elements))
}

func (l *lane) slot(c int32) *slot {
	for int(c) >= len(l.slots) {
		l.slots = append(l.slots, l.newSlot())
	}
	return &l.slots[c]
}

func (l *lane) newSlot() slot {
	empty := settheory.NewSet(l.in.Len())
	if l.in.HasCursor {
		return slot{cursor: submodular.NewCursor(l.in.Boundary, empty), priced: -1}
	}
	return slot{set: empty, priced: -1}
}

func (l *lane) flip(s *slot, element int32) {
	s.priced = -1
	if s.cursor != nil {
		l.effort++
		s.cursor.Flip(int(element))
		return
	}
	s.set.Flip(int(element))
	s.key = s.key.Flip(l.in.KeyOf([]int32{element}))
}

// put takes the region's element i to cluster c.
func (l *lane) put(i, c int32) {
	if from := l.labels[i]; from != c {
		if from >= 0 {
			l.flip(&l.slots[from], l.elements[i])
		}
		l.flip(l.slot(c), l.elements[i])
		l.labels[i] = c
	}
}

// value returns the boundary of a slot's set.
func (l *lane) value(s *slot) float64 {
	if s.cursor == nil {
		return l.eval(s.set, s.key)
	}
	l.calls++
	return l.finite(s.cursor.Value(), s, nil) - l.in.Empty
}

// gain returns the change in a slot's boundary from flipping a group with the given key.
func (l *lane) gain(s *slot, group []int, key blackbox.Key) float64 {
	switch {
	case s.cursor == nil:
		flipAll(s.set, group)
		defer flipAll(s.set, group)
		return l.eval(s.set, s.key.Flip(key)) - s.value
	case len(group) == 1:
		l.calls++
		return l.finite(s.cursor.Gain(group[0]), s, group)
	}
	// A cursor that cannot price a group flips it there and back.
	l.calls += len(group)
	l.effort += 2 * float64(len(group)-1)
	return l.finite(s.cursor.GroupGain(group), s, group)
}

func flipAll(s settheory.Set, group []int) {
	for _, element := range group {
		s.Flip(element)
	}
}

func (l *lane) eval(s settheory.Set, key blackbox.Key) float64 {
	value, known := l.known.Get(key)
	if known {
		l.effort += bookkeepingCost
		return value - l.in.Empty
	}
	l.calls++
	value = l.in.Boundary.Eval(s)
	if !l.in.Admits(value) {
		l.fail(l.in.ValueError(s, value))
		return 0
	}
	l.known.Put(key, value)
	return value - l.in.Empty
}

// finite returns a cursor's answer about a slot and a group, or else fails the search.
func (l *lane) finite(answer float64, s *slot, group []int) float64 {
	if capability.Finite(answer) {
		return answer
	}
	if !l.failed {
		l.failed = true
		l.fail(blackbox.CursorError(l.in.Boundary, answer, l.setOf(s), group...))
	}
	return 0
}

func (l *lane) setOf(s *slot) settheory.Set {
	set := settheory.NewSet(l.in.Len())
	for i, c := range l.labels {
		if c >= 0 && &l.slots[c] == s {
			set.Add(int(l.elements[i]))
		}
	}
	return set
}
