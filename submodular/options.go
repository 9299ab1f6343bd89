package submodular

import (
	"errors"
	"fmt"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// Option configures [Minimize], [MinimizerChain] or [GomoryHu].
type Option func(*settings)

type settings struct {
	in, out   []int
	minimizer Minimizer
	gap       float64
	start     Minimum
	progress  func(Progress)
	certify   bool
	// magnitude is that of terms which cancel in the function's values, and leave their rounding.
	magnitude float64
}

// WithForcedIn makes [Minimize] consider only sets that hold these elements.
// Repeated uses add up.
func WithForcedIn(elements ...int) Option {
	return func(s *settings) { s.in = append(s.in, elements...) }
}

// WithForcedOut makes [Minimize] consider only sets without these elements.
// Repeated uses add up.
func WithForcedOut(elements ...int) Option {
	return func(s *settings) { s.out = append(s.out, elements...) }
}

// WithMinimizer makes m do all minimisation, even of a graph or a sum of terms, which
// could be minimised by flow. Nil means the default.
func WithMinimizer(m Minimizer) Option { return func(s *settings) { s.minimizer = m } }

// WithGap lets [Minimize] stop once Value − LowerBound is at most gap, which is in
// the function's own units and not negative. The result then need not be Proved.
func WithGap(gap float64) Option { return func(s *settings) { s.gap = gap } }

// WithStart gives [Minimize] an earlier answer to start from, for this function or a
// similar one. The result is at least as good as start.Set, with the forced elements
// applied. Nothing else need be set: Minimum{Set: s} will do.
//
// [FujishigeWolfe] also resumes from the orders of start.Certificate, which saves most
// of its steps. A flow gains no time from a start.
func WithStart(start Minimum) Option { return func(s *settings) { s.start = start } }

// Progress is the state of a minimisation. The minimum lies between its two values.
type Progress struct {
	// Value is that of the best set so far.
	Value float64
	// LowerBound is a value that no set goes below, or -Inf.
	LowerBound float64
}

// WithProgress makes [Minimize] call report as it goes, and once at the end, on the
// caller's goroutine. Up to rounding, Value never rises. LowerBound falls only if it
// must follow a certificate, or if the function turns out not to be submodular.
func WithProgress(report func(Progress)) Option { return func(s *settings) { s.progress = report } }

// WithCertificate makes [Minimize] return the proof of its bound as a [Certificate].
// That costs a flow little. [FujishigeWolfe] must do without fixing elements and
// without its other shortcuts, and on a large function can take far longer.
//
// A term of k elements may need k orders. Above 11,585 elements it gets at most 258, and if
// those do not prove the minimum, LowerBound is what they do prove and the result is not Proved.
func WithCertificate() Option { return func(s *settings) { s.certify = true } }

// watched reports whether the caller wants to hear of a run before it ends.
func (s *settings) watched() bool { return s.gap > 0 || s.progress != nil }

// watch reports progress, and whether it is enough to stop.
func (s *settings) watch(value, bound float64) bool {
	if s.progress != nil {
		s.progress(Progress{value, min(bound, value)})
	}
	return s.gap > 0 && value-bound <= s.gap
}

// checkControl validates the options that steer a minimisation of n elements.
func (s *settings) checkControl(n int) error {
	if !(s.gap >= 0) {
		return fmt.Errorf("the gap is %v: it must not be negative", s.gap)
	}
	if size := s.start.Set.GroundSize(); size != n && size != 0 {
		return fmt.Errorf("the start is a set over %d elements, but the function has %d", size, n)
	}
	return nil
}

// checkOnlyMinimizer refuses the options that mean nothing to the named result.
func (s *settings) checkOnlyMinimizer(result string) error {
	if len(s.in)+len(s.out) > 0 {
		return fmt.Errorf("%s spans all elements: none can be forced in or out", result)
	}
	if s.gap != 0 || s.progress != nil || s.certify || s.start.Set.GroundSize() > 0 {
		return fmt.Errorf("%s takes no gap, start, progress or certificate", result)
	}
	return nil
}

func newSettings(options []Option) settings {
	var s settings
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	if capability.IsNil(s.minimizer) {
		s.minimizer = nil
	}
	return s
}

// forcedSets validates two disjoint lists of elements of f, and returns them as sets.
func forcedSets(f Function, inList, outList []int) (in, out settheory.Set, err error) {
	if err := checkFunction(f); err != nil {
		return in, out, err
	}
	n := f.Len()
	if err := checkElements(n, inList); err != nil {
		return in, out, fmt.Errorf("forced in: %w", err)
	}
	if err := checkElements(n, outList); err != nil {
		return in, out, fmt.Errorf("forced out: %w", err)
	}
	in, out = settheory.NewSet(n, inList...), settheory.NewSet(n, outList...)
	return in, out, capability.CheckSeparation(n, in, out, nil)
}

func checkFunction(f Function) error {
	if capability.IsNil(f) {
		return errors.New("the function is nil")
	}
	if f.Len() < 0 {
		return fmt.Errorf("the function has %d elements", f.Len())
	}
	return nil
}

func checkElements(n int, elements []int) error {
	for _, i := range elements {
		if i < 0 || i >= n {
			return fmt.Errorf("element %d is outside a ground set of %d", i, n)
		}
	}
	return nil
}
