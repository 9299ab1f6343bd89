package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// decomposition is what a function says it is the sum of. Each law holds of a sum if
// it holds of every part, which is a proof at any size. That the parts add up to
// Eval can only be sampled.
type decomposition struct {
	// parts counts them, as in "12 terms".
	parts string
	// addsUp holds the sum of the parts on a set to Eval.
	addsUp func(settheory.Set) error
	// proved has the laws that the sum keeps in every case.
	proved map[law.Law]bool
	// suspects has the places where a part breaks a law. Other parts may make up for it.
	suspects map[law.Law][]suspect
	// culprits has, for each law, the elements of the first term that breaks it alone.
	culprits map[law.Law][]int
	// warning is that of a [Finding].
	warning string
	// err is the first way in which the capability is wrong.
	err error
}

// suspect is a case among the elements of scope.
type suspect struct {
	scope []int
	a, b  settheory.Set
}

// decompose has read fill in a decomposition, and holds its sum to Eval.
func (s *Subject) decompose(read func(*decomposition) error) *decomposition {
	d := &decomposition{proved: map[law.Law]bool{}, suspects: map[law.Law][]suspect{}, culprits: map[law.Law][]int{}}
	if d.err = catching(func() error { return read(d) }); d.err == nil {
		d.err = firstFailure(s.sets(2), d.addsUp)
	}
	return d
}

// confirm also tries the highest set that any search has reached, where a cap would show.
func (s *Subject) confirm(d *decomposition) error {
	if d.err != nil {
		return d.err
	}
	return firstFailure(slices.Values([]settheory.Set{s.Highest()}), d.addsUp)
}

// checkLaw returns a counterexample, or how the law was proved, or neither.
func (s *Subject) checkLaw(l law.Law) (proof string, err error) {
	if l == law.Determinism || s.Err() != nil {
		return "", s.Check(l)
	}
	if s.Exhaustive() {
		if err := s.Check(l); err != nil {
			return "", err
		}
		return fmt.Sprintf("on all %d sets", 1<<s.f.Len()), nil
	}
	d := s.hyperedges()
	if d.err != nil {
		d = s.terms()
	}
	for _, suspect := range d.suspects[l] {
		if err := s.pursue(l, suspect); err != nil {
			return "", err
		}
	}
	proved := d.proved[l] && d.err == nil
	// The search guards against an Eval that has left its terms behind. Where calls
	// are slow, and the proof stands, a short one does.
	const mostSearchedInFull, shortening = 2048, 16
	if samples := s.Samples; proved && s.f.Len() > mostSearchedInFull {
		s.Samples = samples/shortening + 1
		defer func() { s.Samples = samples }()
	}
	if err := s.Check(l); err != nil || !proved || s.confirm(d) != nil {
		return "", err
	}
	return "for the sum of its " + d.parts + ", which equals the function on every set tried", nil
}

// pursue tries a suspect on the whole function, and then the other cases in its
// scope, with none, all and some of the other elements present.
func (s *Subject) pursue(l law.Law, at suspect) error {
	const mostTabulated, samples = 10, 16
	n := s.f.Len()
	others := settheory.NewSet(n, at.scope...).Complement()
	for _, context := range []settheory.Set{settheory.NewSet(n), others, others.Intersection(s.RandomSet())} {
		part := restriction{s.Checker, at.scope, context}
		if err := s.CheckCase(l, part.lift(at.a), part.lift(at.b)); err != nil {
			return err
		}
		if l != law.Submodularity {
			continue
		}
		config := law.Config{Tolerance: s.Tolerance, ExhaustiveLen: mostTabulated, Samples: samples, Seed: s.Seed}
		if v, found := errors.AsType[*law.Violation](law.NewChecker(part, config).Check(l)); found {
			if err := s.CheckCase(l, part.lift(v.Sets[0]), part.lift(v.Sets[1])); err != nil {
				return err
			}
		}
	}
	return s.Err()
}

// restriction is a function of the elements of scope, with the others fixed as in context.
type restriction struct {
	whole   *law.Checker
	scope   []int
	context settheory.Set
}

func (r restriction) Len() int { return len(r.scope) }

func (r restriction) Eval(inside settheory.Set) float64 { return r.whole.Eval(r.lift(inside)) }

func (r restriction) lift(inside settheory.Set) settheory.Set {
	set := r.context.Clone()
	for k := range inside.All() {
		set.Add(r.scope[k])
	}
	return set
}

// readHyperedges validates the hyperedges. Their cut keeps every law.
func (s *Subject) readHyperedges(d *decomposition) error {
	sequence := capability.Hyperedges(s.f)
	if sequence == nil {
		return ErrNotOffered
	}
	type hyperedge struct {
		pins   []int
		weight float64
	}
	var passes [2][]hyperedge
	for pass := range passes {
		for pins, weight := range sequence {
			if !capability.Finite(weight) || weight < 0 || slices.ContainsFunc(pins, s.outside) {
				return fmt.Errorf(
					"the hyperedge %s of weight %v needs pins from 0 to %d and a finite weight of at least 0",
					law.Brief(pins), weight, s.f.Len()-1)
			}
			passes[pass] = append(passes[pass], hyperedge{slices.Clone(pins), weight})
		}
	}
	same := func(a, b hyperedge) bool { return a.weight == b.weight && slices.Equal(a.pins, b.pins) }
	if !slices.EqualFunc(passes[0], passes[1], same) {
		return fmt.Errorf("a second pass over the sequence differs from the first: %d hyperedges, then %d",
			len(passes[0]), len(passes[1]))
	}
	for range sequence {
		break // A sequence that ignores this panics.
	}
	d.parts = fmt.Sprintf("%d hyperedges", len(passes[0]))
	for _, l := range []law.Law{law.NonNegativity, law.Symmetry, law.Submodularity, law.Posimodularity} {
		d.proved[l] = true
	}
	d.addsUp = func(set settheory.Set) error {
		cut := 0.0
		for _, e := range passes[0] {
			if inside := countInside(e.pins, set); inside > 0 && inside < len(e.pins) {
				cut += e.weight
			}
		}
		if want := s.Value(set); !s.agree(cut, want, 0) {
			return fmt.Errorf("the hyperedges that leave A = %s weigh %v, but f(A) = %v%v", s.show(set), cut, want, s.doubt(cut, want))
		}
		return nil
	}
	return nil
}

func countInside(elements []int, set settheory.Set) (count int) {
	for _, i := range elements {
		if set.Contains(i) {
			count++
		}
	}
	return count
}
