package proptest

import (
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/verify"
	"github.com/symsub/symsub/submodular"
)

// CheckSymmetricSubmodular fails t unless f is deterministic, symmetric and
// submodular, and each capability that it offers agrees with Eval. Posimodularity
// follows. A clustering's boundary must also pass [CheckNonNegative].
//
// Like every check of a law, it proves the law on up to 14 elements, and at any size
// for a sum of small terms. Otherwise it searches for a violation. It logs which it
// did, and [WithProof] demands the proof. It fails on a panic, on a value that is not
// finite and on an Eval that changes its argument. A failure shows a shrunk
// counterexample with both sides.
func CheckSymmetricSubmodular(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	if subject, held := checkLaws(t, f, options, law.Determinism, law.Symmetry, law.Submodularity); held {
		newConfig(options).checkCapabilities(t, subject)
	}
}

// CheckSymmetric fails t unless f(A) = f(V∖A) for all A.
func CheckSymmetric(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	checkLaws(t, f, options, law.Symmetry)
}

// CheckSubmodular fails t unless f(A) + f(B) ≥ f(A∪B) + f(A∩B) for all A and B.
func CheckSubmodular(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	checkLaws(t, f, options, law.Submodularity)
}

// CheckPosimodular fails t unless f(A) + f(B) ≥ f(A∖B) + f(B∖A) for all A and B.
func CheckPosimodular(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	checkLaws(t, f, options, law.Posimodularity)
}

// CheckNonNegative fails t unless f(A) ≥ 0 for all A.
func CheckNonNegative(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	checkLaws(t, f, options, law.NonNegativity)
}

// CheckDeterministic fails t unless a set has the same value whatever was
// evaluated before it. With WithTolerance(0) even the rounding must repeat, as it
// must for a seed to fix a solver's answer; a sum over a Go map does not.
func CheckDeterministic(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	checkLaws(t, f, options, law.Determinism)
}

func newSubject(t TB, f submodular.Function, settings config) *verify.Subject {
	t.Helper()
	if capability.IsNil(f) {
		t.Fatalf("proptest: the function is nil")
	}
	settings.requireEffort(t)
	return verify.New(f, settings.checking)
}

func (c config) requireEffort(t TB) {
	t.Helper()
	switch c := c.checking; {
	case c.Samples < 1:
		t.Fatalf("proptest: WithSamples(%d): there must be at least one", c.Samples)
	case !(c.Tolerance >= 0 && c.Tolerance < 1):
		t.Fatalf("proptest: WithTolerance(%v): it must be at least 0 and below 1", c.Tolerance)
	case c.ExhaustiveLen > maxMinimumLen:
		t.Fatalf("proptest: WithExhaustiveLen(%d): the most is %d", c.ExhaustiveLen, maxMinimumLen)
	}
}

// checkLaws reports each broken law, and whether the values can be relied on for
// further checks.
func checkLaws(t TB, f submodular.Function, options []Option, laws ...law.Law) (_ *verify.Subject, held bool) {
	t.Helper()
	c := newConfig(options)
	subject := newSubject(t, f, c)
	held = true
	for finding := range subject.Laws(laws...) {
		switch {
		case finding.Err != nil:
			t.Errorf("%v", finding.Err)
			held = false
		case c.proof && finding.Proof == "" && finding.Check != string(law.Determinism):
			t.Errorf("there is no proof that the function is %s: %s", finding.Check, finding.Outcome())
		default:
			logf(t, "%s: %s", finding.Check, finding.Outcome())
		}
	}
	return subject, held
}

// logf logs if t can. [TB] does not ask for that.
func logf(t TB, format string, args ...any) {
	t.Helper()
	if logger, ok := t.(interface{ Logf(string, ...any) }); ok {
		logger.Logf(format, args...)
	}
}
