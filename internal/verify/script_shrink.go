package verify

import (
	"slices"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// shrinker shortens a failing script, whose last call is the one that fails.
type shrinker struct {
	*player
	best *cursorFailure
	// work is the calls that trials may still make.
	work int
}

// shrink returns the failure of a script from which no call, and no member of the
// start, can go. It settles for a longer one after about two million calls.
func (p *player) shrink(failure *cursorFailure) error {
	s := shrinker{p, failure, 2_000_000}
	for size := -1; size != s.size(); {
		size = s.size()
		s.askForValue()
		s.dropActions()
		s.flipOneElement()
		s.dropTail()
		s.dropCalls(true)
		s.shrinkStart()
		s.dropCalls(false)
		s.shrinkGroup()
		// Trials judge only the last answer, and an earlier one may be wrong by now.
		if earlier := p.play(s.best.script, 0); earlier != nil {
			s.best = earlier
		}
	}
	s.best.name = p.Name
	return s.best
}

func (s *shrinker) size() int { return len(s.best.calls) + s.best.start.Len() }

// try keeps the script if it fails. With sameEnd, the start makes up for the flips
// that differ from those of the best so far.
func (s *shrinker) try(trial script, sameEnd bool) bool {
	if s.work -= len(trial.calls) + s.n/8 + 1; s.work < 0 {
		return false
	}
	if sameEnd {
		trial.start = script{s.best.end(), trial.calls}.end()
	}
	failure := s.play(trial, len(trial.calls)-1)
	if failure != nil && s.Err() == nil {
		s.best = failure
		return true
	}
	return false
}

// split returns copies of the calls before the last, and of the last if there is one.
func (s *shrinker) split() (lead, last []call) {
	at := max(len(s.best.calls)-1, 0)
	return slices.Clone(s.best.calls[:at]), slices.Clone(s.best.calls[at:])
}

// askForValue ends with the simplest question, if the cursor has lost its set.
func (s *shrinker) askForValue() {
	if lead, last := s.split(); len(last) > 0 && last[0].action != askValue && s.best.cause == nil {
		s.try(script{s.best.start, append(lead, call{action: askValue, element: last[0].element})}, false)
	}
}

func (s *shrinker) dropActions() {
	for a := range openAnother + 1 {
		lead, last := s.split()
		if kept := slices.DeleteFunc(lead, func(c call) bool { return c.action == a }); len(kept) < len(lead) {
			s.try(script{s.best.start, append(kept, last...)}, true)
		}
	}
}

// flipOneElement makes a long run one that a loop can write, if only its length matters.
func (s *shrinker) flipOneElement() {
	const long = 8
	for _, sameEnd := range []bool{false, true} {
		lead, last := s.split()
		if len(lead) < long {
			return
		}
		for k := range lead {
			lead[k].element = last[0].element
		}
		if s.try(script{s.best.start, append(lead, last...)}, sameEnd) {
			return
		}
	}
}

// dropTail bisects for the first call after which the last one fails.
func (s *shrinker) dropTail() {
	lead, last := s.split()
	for passing, failing := -1, len(lead); failing-passing > 1; {
		middle := (passing + failing) / 2
		if s.try(script{s.best.start, slices.Concat(lead[:middle], last)}, false) {
			failing = middle
		} else {
			passing = middle
		}
	}
}

func (s *shrinker) dropCalls(sameEnd bool) {
	lead, last := s.split()
	law.Sublist(lead, func(fewer []call) bool { return s.try(script{s.best.start, append(fewer, last...)}, sameEnd) })
}

func (s *shrinker) shrinkStart() {
	law.Sublist(s.best.start.Members(), func(fewer []int) bool {
		return s.try(script{settheory.NewSet(s.n, fewer...), s.best.calls}, false)
	})
}

func (s *shrinker) shrinkGroup() {
	if lead, last := s.split(); len(last) > 0 && last[0].action == askGroupGain {
		law.Sublist(last[0].group, func(fewer []int) bool {
			calls := slices.Concat(lead, []call{{action: askGroupGain, group: fewer}})
			return len(fewer) > 0 && s.try(script{s.best.start, calls}, false)
		})
	}
}
