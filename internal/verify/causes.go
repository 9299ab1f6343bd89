package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

const positionsNotElements = "A Cost is given positions in its Scope, from 0, and not elements: position k stands for Scope[k]."

// causeOfMismatch says why the terms do not add up to want on a set, if a common slip explains it.
func (s *Subject) causeOfMismatch(list []numberedTerm, set settheory.Set, want float64) string {
	addsUp := func(cost func(t numberedTerm) float64) bool {
		sum := 0.0
		failure := catching(func() error {
			for _, t := range list {
				if t.Cost == nil {
					sum += t.on(set, nil)
				} else {
					sum += cost(t)
				}
			}
			return nil
		})
		return failure == nil && s.agree(sum, want, len(list))
	}
	onNewSets := func(t numberedTerm) float64 {
		t.on(set.Complement(), map[int]settheory.Set{}) // This makes it let go of the last.
		return t.on(set, map[int]settheory.Set{})
	}
	switch {
	case addsUp(onNewSets):
		return "\n    They do when each call has a new Set, so a Cost probably keeps its argument. Keep a Clone."
	case addsUp(func(t numberedTerm) float64 { return t.Cost(set.Intersection(settheory.NewSet(s.f.Len(), t.Scope...))) }):
		return "\n    They do when each Cost is given elements. " + positionsNotElements
	case slices.ContainsFunc(list, func(t numberedTerm) bool { return t.Cost != nil }):
		return "\n    Does a Cost look up its own data by element? " + positionsNotElements
	}
	return ""
}

// blameATerm adds to the violation of a law the first term that breaks it alone, with the likely slip.
func (s *Subject) blameATerm(err error) {
	v, violated := errors.AsType[*law.Violation](err)
	if !violated || v.Cause != "" || s.terms().culprits[v.Law] == nil {
		return
	}
	v.Cause = fmt.Sprintf("The term on the elements %s breaks the law by itself. %s A ByCount "+
		"needs a slice that is not filled again for the next term.", law.Brief(s.terms().culprits[v.Law]), positionsNotElements)
}
