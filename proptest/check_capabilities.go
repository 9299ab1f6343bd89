package proptest

import (
	"github.com/symsub/symsub/internal/verify"
	"github.com/symsub/symsub/submodular"
)

// CheckCapabilities fails t unless every capability that f offers agrees with
// Eval, and a [submodular.Fallible] reports no failure while its values are
// finite. The check for one capability, such as [CheckIncremental], also fails if
// f does not offer it, as when a method is misspelt.
func CheckCapabilities(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	c := newConfig(options)
	c.checkCapabilities(t, newSubject(t, f, c))
}

// CheckIncremental drives f's cursors through calls in any order, runs of thousands
// of flips, and visits to ∅ and V. It checks their values and gains, group gains
// included, and that they share no state with each other, their start or Eval.
// It asks again after hundreds of other cursors are made, and when a stamp of 8 bits would wrap.
// A failure shows a shortest sequence of calls, as Go to paste into a test.
func CheckIncremental(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Incremental, f, options)
}

// CheckPrefixer checks f's Prefixes on whole, partial and empty orders.
func CheckPrefixer(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Prefixer, f, options)
}

// CheckBatcher checks f's EvalBatch on batches that are empty, long or repetitive.
func CheckBatcher(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Batcher, f, options)
}

// CheckSeparator checks that f's Separate returns the smallest and the largest
// minimiser. f must be submodular.
func CheckSeparator(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Separator, f, options)
}

// CheckStructured checks that f's hyperedges are valid, repeat, and have f as their cut.
func CheckStructured(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Structured, f, options)
}

// CheckConcurrent checks f's values while several goroutines call it. It is
// thorough only under the race detector.
func CheckConcurrent(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Concurrent, f, options)
}

// CheckDecomposable checks that f's terms are valid, repeat and add up to f, and
// that each is submodular: on every case if it has up to 16 elements.
func CheckDecomposable(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Decomposable, f, options)
}

// CheckLocal checks that f's neighbours are elements of its ground set. They are
// only a hint, so any elements will do. It logs a warning if they interact no more than
// elements taken at random, as those of an old numbering would. [WithStrict] makes that a failure.
func CheckLocal(t TB, f submodular.Function, options ...Option) {
	t.Helper()
	requireCapability(t, verify.Local, f, options)
}

func (c config) checkCapabilities(t TB, subject *verify.Subject) {
	t.Helper()
	for finding := range subject.Capabilities() {
		c.tell(t, finding)
	}
}

func requireCapability(t TB, capability verify.Capability, f submodular.Function, options []Option) {
	t.Helper()
	c := newConfig(options)
	c.tell(t, newSubject(t, f, c).CheckCapability(capability))
}

func (c config) tell(t TB, finding verify.Finding) {
	t.Helper()
	switch {
	case finding.Err != nil:
		t.Errorf("%v", finding.Err)
	case finding.Warning != "" && c.strict:
		t.Errorf("%s: %s", finding.Check, finding.Warning)
	case finding.Warning != "":
		logf(t, "%s: %s", finding.Check, finding.Outcome())
	}
}
