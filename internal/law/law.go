// Package law searches a set function for a counterexample to a law, and shrinks
// the one that it finds.
package law

import (
	"fmt"
	"math"
	"strings"

	"github.com/symsub/symsub/settheory"
)

// Law is a property that a function has on all sets or all pairs of sets.
type Law string

// The laws.
const (
	Determinism    Law = "deterministic"
	NonNegativity  Law = "non-negative"
	Symmetry       Law = "symmetric"
	Submodularity  Law = "submodular"
	Posimodularity Law = "posimodular"
)

// statement says that the sum of the left terms is at least, or equal to, the
// sum of the right ones.
type statement struct {
	left, right string
	equality    bool
	// arity is the number of free sets.
	arity int
	terms func(a, b settheory.Set) (left, right []settheory.Set)
}

type sets = []settheory.Set

var statements = map[Law]statement{
	Determinism: {"f(A)", "f(A) again", true, 1, func(a, _ settheory.Set) (left, right sets) {
		return sets{a}, sets{a}
	}},
	NonNegativity: {"f(A)", "0", false, 1, func(a, _ settheory.Set) (left, right sets) {
		return sets{a}, nil
	}},
	Symmetry: {"f(A)", "f(V∖A)", true, 1, func(a, _ settheory.Set) (left, right sets) {
		return sets{a}, sets{a.Complement()}
	}},
	Submodularity: {"f(A) + f(B)", "f(A∪B) + f(A∩B)", false, 2, func(a, b settheory.Set) (left, right sets) {
		return sets{a, b}, sets{a.Union(b), a.Intersection(b)}
	}},
	Posimodularity: {"f(A) + f(B)", "f(A∖B) + f(B∖A)", false, 2, func(a, b settheory.Set) (left, right sets) {
		return sets{a, b}, sets{a.Difference(b), b.Difference(a)}
	}},
}

// Known reports whether l is one of the laws.
func (l Law) Known() bool { return statements[l].terms != nil }

// Violation is a counterexample.
type Violation struct {
	Law Law
	// Sets holds A, and B for a law of two sets.
	Sets []settheory.Set
	// Left and Right are the values of the terms on each side.
	Left, Right []float64
	// Cause, unless it is empty, is a sentence on what is likely to be wrong.
	Cause string
	name  func(element int) string
	doubt Doubt
}

// WithToleranceOption returns the violation for a user who sets the tolerance in another way. See [Config].
func (v Violation) WithToleranceOption(option string) *Violation {
	v.doubt.option = option
	return &v
}

// excess returns how far the values of the two sides are from keeping the law.
func (l Law) excess(left, right []float64) float64 {
	excess := sum(right) - sum(left)
	if statements[l].equality {
		return math.Abs(excess)
	}
	return excess
}

// Error gives the law, the sets and both sides.
func (v *Violation) Error() string {
	s, relation := statements[v.Law], "≥"
	if s.equality {
		relation = "="
	}
	var text strings.Builder
	fmt.Fprintf(&text, "the function is not %s: %s %s %s fails for A = %s",
		v.Law, s.left, relation, s.right, Format(v.Sets[0], v.name))
	if s.arity == 2 {
		fmt.Fprintf(&text, ", B = %s", Format(v.Sets[1], v.name))
	}
	writeSide(&text, s.left, v.Left)
	writeSide(&text, s.right, v.Right)
	text.WriteString(v.doubt.String())
	if v.Cause != "" && v.doubt == (Doubt{}) {
		text.WriteString("\n    " + v.Cause)
	}
	return text.String()
}

func writeSide(text *strings.Builder, formula string, terms []float64) {
	switch len(terms) {
	case 1:
		fmt.Fprintf(text, "\n    %s = %v", formula, terms[0])
	case 2:
		fmt.Fprintf(text, "\n    %s = %v + %v = %v", formula, terms[0], terms[1], sum(terms))
	}
}

func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

// Brief writes a list, or the start of a long one.
func Brief[List ~[]T, T any](list List) string {
	const most = 40
	if len(list) > most {
		return fmt.Sprintf("%v and %d more", list[:most], len(list)-most)
	}
	return fmt.Sprint(list)
}

// Format writes a set for a message: by name unless name is nil, and by its
// complement where that is much shorter.
func Format(s settheory.Set, name func(element int) string) string {
	const short, longest = 12, 60
	size := s.Len()
	if size > short && 2*size > s.GroundSize() {
		return strings.TrimSuffix("V∖"+Format(s.Complement(), name), "∖{}")
	}
	var members []string
	for i := range s.All() {
		if len(members) == longest {
			members = append(members, fmt.Sprintf("and %d more", size-longest))
			break
		}
		if name == nil {
			members = append(members, fmt.Sprint(i))
		} else {
			members = append(members, fmt.Sprintf("%q", name(i)))
		}
	}
	return "{" + strings.Join(members, ", ") + "}"
}
