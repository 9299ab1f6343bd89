package verify

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// action is something that may be done while a cursor is in use.
type action uint8

const (
	askValue action = iota
	askGain
	askGroupGain
	flip
	// The rest must not concern the cursor.
	flipStart
	flipOther
	askOther
	evalOther
	actions
	// openAnother makes one more cursor, and keeps it alive. It is too dear to draw at random.
	openAnother = actions
)

// call is an action on an element, or on those of a group that are on its first one's side.
type call struct {
	action  action
	element int
	group   []int
}

// moved returns the elements whose flip the call asks the price of, at current.
func (c *call) moved(current settheory.Set) []int {
	switch c.action {
	case askGain:
		return []int{c.element}
	case askGroupGain:
		side := current.Contains(c.group[0])
		return slices.DeleteFunc(slices.Clone(c.group), func(i int) bool { return current.Contains(i) != side })
	}
	return nil
}

// script is the life of one cursor.
type script struct {
	start settheory.Set
	calls []call
}

// end returns the cursor's set after all the calls.
func (s script) end() settheory.Set {
	set := s.start.Clone()
	for _, c := range s.calls {
		if c.action == flip {
			set.Flip(c.element)
		}
	}
	return set
}

// player runs scripts on the cursors of one function.
type player struct {
	*Subject
	cursors submodular.Incremental
	n       int
	// known has the values that Eval gave, by the exclusive or of the members' keys.
	known map[uint64]float64
	keys  []uint64
	// answers has what the cursor said to each call of the latest script.
	answers []float64
	grouped bool
}

func newPlayer(s *Subject, f submodular.Incremental) *player {
	p := &player{Subject: s, cursors: f, n: f.Len(), known: map[uint64]float64{}, keys: make([]uint64, f.Len())}
	for i := range p.keys {
		p.keys[i] = s.Rand.Uint64()
	}
	return p
}

// play runs a script, and judges the answers from the given call on. Eval is asked
// only afterwards, so that it neither causes nor hides a fault.
func (p *player) play(s script, judgeFrom int) *cursorFailure {
	p.answers = p.answers[:0]
	misconduct := catching(func() error { return p.perform(s) })
	if failure := p.judge(s, judgeFrom); failure != nil || misconduct == nil {
		return failure
	}
	s.calls = s.calls[:min(len(p.answers)+1, len(s.calls))]
	return &cursorFailure{script: s, cause: misconduct}
}

var errChangedStart = errors.New("its start has changed")

// perform makes the calls, and records an answer to each.
func (p *player) perform(s script) error {
	start, untouched := s.start.Clone(), s.start.Clone()
	cursor, current := p.cursors.NewCursor(start), s.start.Clone()
	if cursor == nil {
		return nil
	}
	var grouped submodular.GroupCursor
	grouped, p.grouped = cursor.(submodular.GroupCursor)
	var other submodular.Cursor
	var crowd []submodular.Cursor
	defer func() { runtime.KeepAlive(crowd) }()
	for k := range s.calls {
		c, answer := &s.calls[k], 0.0
		if other == nil && (c.action == flipOther || c.action == askOther) {
			other = p.cursors.NewCursor(s.start.Complement())
		}
		switch {
		case c.action == askValue:
			answer = cursor.Value()
		case c.action == askGain:
			answer = cursor.Gain(c.element)
		case c.action == askGroupGain && p.grouped:
			group := c.moved(current)
			argument := slices.Clone(group)
			if answer = grouped.GroupGain(argument); !slices.Equal(argument, group) {
				return fmt.Errorf("GroupGain changed its argument from %v to %v", group, argument)
			}
		case c.action == flip:
			cursor.Flip(c.element)
			current.Flip(c.element)
		case c.action == flipStart:
			start.Flip(c.element)
			untouched.Flip(c.element)
		case c.action == flipOther && other != nil:
			other.Flip(c.element)
		case c.action == askOther && other != nil:
			other.Gain(c.element)
		case c.action == openAnother:
			crowd = append(crowd, p.cursors.NewCursor(settheory.NewSet(p.n, c.element)))
		case c.action == evalOther:
			p.f.Eval(settheory.NewSet(p.n, c.element))
		}
		p.answers = append(p.answers, answer)
	}
	if !start.Equal(untouched) {
		return errChangedStart
	}
	return nil
}

// judge returns the first wrong answer.
func (p *player) judge(s script, from int) *cursorFailure {
	current, key, flips := s.start.Clone(), uint64(0), 0
	toggle := func(elements ...int) {
		for _, i := range elements {
			current.Flip(i)
			key ^= p.keys[i]
		}
	}
	for i := range current.All() {
		key ^= p.keys[i]
	}
	for k, got := range p.answers {
		c := &s.calls[k]
		if c.action == flip {
			toggle(c.element)
			flips++
		}
		if k < from || c.action >= flip || c.action == askGroupGain && !p.grouped {
			continue
		}
		before, after := 0.0, p.recall(current, key)
		if moved := c.moved(current); moved != nil {
			toggle(moved...)
			before, after = after, p.recall(current, key)
			toggle(moved...)
		}
		if got == after-before {
			continue
		}
		gap, magnitude := math.Abs(got-(after-before)), law.Magnitude(before, after)
		if slack := p.SlackAfter(flips, magnitude); !(gap <= slack) {
			s.calls = s.calls[:k+1]
			return &cursorFailure{script: s, got: got, before: before, after: after, slack: slack, doubt: p.Doubt(gap, magnitude)}
		}
	}
	return nil
}

func (p *player) recall(set settheory.Set, key uint64) float64 {
	value, known := p.known[key]
	if !known {
		value = p.Value(set)
		p.known[key] = value
	}
	return value
}
