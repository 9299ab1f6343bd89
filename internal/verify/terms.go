package verify

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func (s *Subject) checkTerms() error {
	s.warning = s.terms().warning
	return s.confirm(s.terms())
}

func (s *Subject) checkTermSum() error {
	sequence := terms.Of[submodular.Term](s.f)
	if sequence == nil {
		return ErrNotOffered
	}
	list, err := collectTerms(sequence)
	if err != nil {
		return err
	}
	if k := slices.IndexFunc(list, s.isMalformed); k >= 0 {
		return fmt.Errorf("term %d needs elements from 0 to %d, and a Cost or a ByCount of one value more than its Scope", k, s.f.Len()-1)
	}
	return firstFailure(s.sets(2), s.termsAddUp(list))
}

func (s *Subject) isMalformed(t numberedTerm) bool {
	return t.Cost == nil && t.ByCount == nil || t.ByCount != nil && len(t.ByCount) != len(t.Scope)+1 ||
		slices.ContainsFunc(t.Scope, s.outside)
}

// readTerms checks each term by itself, and so proves what it can of their sum.
func (s *Subject) readTerms(d *decomposition) error {
	sequence := terms.Of[submodular.Term](s.f)
	if sequence == nil {
		return ErrNotOffered
	}
	list, err := collectTerms(sequence)
	if err != nil {
		return err
	}
	d.parts = fmt.Sprintf("%d terms", len(list))
	d.addsUp = s.termsAddUp(list)

	audit := termAudit{Subject: s, decomposition: d, unproved: map[law.Law]bool{}, odd: oddPart{}}
	for _, t := range list {
		if s.isMalformed(t) {
			return s.refusal(list)
		}
		audit.check(t, len(list))
	}
	audit.conclude()
	if 2*audit.constant > len(list) {
		d.warning = fmt.Sprintf("%d of the %d terms are constant. %s", audit.constant, len(list), positionsNotElements)
	}
	if audit.fault != nil {
		return audit.fault
	}
	return s.refusal(list)
}

// collectTerms keeps each Cost and ByCount as it is given, since they must stay valid.
func collectTerms(sequence iter.Seq[submodular.Term]) ([]numberedTerm, error) {
	var passes [2][]numberedTerm
	for pass := range passes {
		var asGiven [][]float64
		for t := range sequence {
			t.Scope = slices.Clone(t.Scope)
			passes[pass] = append(passes[pass], numberedTerm{t, len(passes[pass])})
			asGiven = append(asGiven, slices.Clone(t.ByCount))
		}
		for k, t := range passes[pass] {
			if slices.Compare(t.ByCount, asGiven[k]) != 0 {
				return nil, fmt.Errorf("the ByCount of term %d was %s, and is %s after the later terms: its slice is probably reused. "+
					"Only a Scope may be, so give each term a ByCount of its own", k, law.Brief(asGiven[k]), law.Brief(t.ByCount))
			}
		}
	}
	same := func(a, b numberedTerm) bool {
		return slices.Equal(a.Scope, b.Scope) && (a.Cost == nil) == (b.Cost == nil) && slices.Compare(a.ByCount, b.ByCount) == 0
	}
	if !slices.EqualFunc(passes[0], passes[1], same) {
		return nil, fmt.Errorf("a second pass over the sequence differs from the first: %d terms, then %d",
			len(passes[0]), len(passes[1]))
	}
	for range sequence {
		break // A sequence that ignores this panics.
	}
	return passes[0], nil
}

// refusal returns what the algorithms' own reader of terms has against them.
func (s *Subject) refusal(list []numberedTerm) error {
	sequence := func(yield func(submodular.Term) bool) {
		for _, t := range list {
			if !yield(t.Term) {
				return
			}
		}
	}
	for _, err := range terms.Read(s.f.Len(), sequence) {
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Subject) termsAddUp(list []numberedTerm) func(settheory.Set) error {
	scratch := map[int]settheory.Set{}
	return func(set settheory.Set) error {
		sum, magnitude := 0.0, 0.0
		for _, t := range list {
			value := t.on(set, scratch)
			sum += value
			magnitude += math.Abs(value)
		}
		// Terms of either sign may cancel, and leave their own rounding.
		const rounding = 0x1p-50
		want := s.Value(set)
		if !s.agree(sum, want, 0) && !(math.Abs(sum-want) <= rounding*math.Sqrt(float64(len(list)))*magnitude) {
			advice := s.doubt(sum, want).String()
			if advice == "" {
				advice = s.causeOfMismatch(list, set, want)
			}
			return fmt.Errorf("the terms add up to %v for A = %s, but f(A) = %v%s", sum, s.show(set), want, advice)
		}
		return nil
	}
}

type numberedTerm struct {
	submodular.Term
	index int
}

// on returns the term's value on a set of elements. scratch has a set for each size of scope.
func (t numberedTerm) on(set settheory.Set, scratch map[int]settheory.Set) float64 {
	if t.Cost == nil {
		return t.ByCount[countInside(t.Scope, set)]
	}
	inside, known := scratch[len(t.Scope)]
	if !known {
		inside = settheory.NewSet(len(t.Scope))
		scratch[len(t.Scope)] = inside
	}
	inside.Clear()
	for position, i := range t.Scope {
		if set.Contains(i) {
			inside.Add(position)
		}
	}
	return t.Cost(inside)
}

// termFunction is a term as a function of its distinct elements, the pins.
type termFunction struct {
	submodular.Term
	pins []int
	// pinAt has the index in pins of each position of the scope.
	pinAt []int
}

func newTermFunction(t submodular.Term) termFunction {
	f, indexOf := termFunction{Term: t}, map[int]int{}
	for _, i := range t.Scope {
		if _, seen := indexOf[i]; !seen {
			indexOf[i] = len(f.pins)
			f.pins = append(f.pins, i)
		}
		f.pinAt = append(f.pinAt, indexOf[i])
	}
	return f
}

func (f termFunction) Len() int { return len(f.pins) }

func (f termFunction) Eval(inside settheory.Set) float64 {
	if f.Cost != nil && len(f.pins) == len(f.Scope) {
		return f.Cost(inside)
	}
	return numberedTerm{Term: submodular.Term{Scope: f.pinAt, Cost: f.Cost, ByCount: f.ByCount}}.
		on(inside, map[int]settheory.Set{})
}

// termAudit gathers what the terms, one by one, show of their sum.
type termAudit struct {
	*Subject
	*decomposition
	unproved map[law.Law]bool
	odd      oddPart
	// constant counts the terms of several elements whose value never changes.
	constant int
	// fault is the first term that breaks the contract of one.
	fault error
}

// mostSuspects bounds the calls that go to terms which others make up for.
const mostSuspects = 8

// check audits one of count terms.
func (a *termAudit) check(t numberedTerm, count int) {
	if t.Cost == nil && len(t.Scope) > 1 && slices.Min(t.ByCount) == slices.Max(t.ByCount) {
		a.constant++
	}
	if t.Cost == nil && isLawfulCount(t.ByCount) {
		return
	}
	f := newTermFunction(t.Term)
	config := a.Config
	// The terms that are too large to tabulate share the effort of one search.
	config.Samples, config.Input = max(config.Samples/count, min(config.Samples, 16)), nil
	config.ExhaustiveLen = max(config.ExhaustiveLen, terms.MostTabulated)
	if a.Name != nil {
		config.Name = func(pin int) string { return a.Name(f.pins[pin]) }
	}
	checker := law.NewChecker(f, config)
	if t.Cost != nil && len(t.Scope) > 1 && checker.Scale() == 0 {
		a.constant++
	}
	for _, l := range []law.Law{law.Submodularity, law.Symmetry, law.NonNegativity} {
		err := checker.Check(l)
		violation, violated := errors.AsType[*law.Violation](err)
		if a.fault == nil && err != nil && (l == law.Submodularity || !violated) {
			a.fault = fmt.Errorf("term %d, as a function of the elements %s in that order: %w", t.index, law.Brief(f.pins), err)
			if t.Cost != nil {
				a.fault = fmt.Errorf("%w\n    %s", a.fault, positionsNotElements)
			}
		}
		if violated && a.culprits[l] == nil {
			a.culprits[l] = f.pins
		}
		if l == law.Symmetry && violated && a.odd.add(f.pins, checker) {
			continue
		}
		if violated && len(a.suspects[l]) < mostSuspects {
			sets := violation.Sets
			a.suspects[l] = append(a.suspects[l], suspect{f.pins, sets[0], sets[len(sets)-1]})
		}
		// A concave function of a count is submodular however large it is.
		byForm := l == law.Submodularity && t.Cost == nil && terms.CheckByCount(t.ByCount, len(t.Scope)) == nil
		a.unproved[l] = a.unproved[l] || !byForm && (err != nil || !checker.Exhaustive())
	}
}

// isLawfulCount reports whether a function of a count keeps every law.
func isLawfulCount(values []float64) bool {
	for k, value := range values {
		if value < 0 || math.Abs(value-values[len(values)-1-k]) > 0x1p-50*value {
			return false
		}
	}
	return terms.CheckByCount(values, len(values)-1) == nil
}

func (a *termAudit) conclude() {
	if scope, found := a.odd.smallest(a.Tolerance); found {
		all := settheory.FullSet(len(scope))
		a.suspects[law.Symmetry] = append(a.suspects[law.Symmetry], suspect{scope, all, all})
		a.unproved[law.Symmetry] = true
	}
	a.proved[law.Symmetry] = !a.unproved[law.Symmetry]
	a.proved[law.Submodularity] = !a.unproved[law.Submodularity]
	// Together they give posimodularity, and f(A) ≥ f(∅).
	both := a.proved[law.Symmetry] && a.proved[law.Submodularity]
	a.proved[law.Posimodularity] = both
	a.proved[law.NonNegativity] = !a.unproved[law.NonNegativity] || both && a.Value(settheory.NewSet(a.f.Len())) >= 0
}
