package submodular

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// Minimum is the least value of a function, and the sets that attain it.
type Minimum struct {
	// Set is the smallest minimiser and Maximal the largest: every other lies
	// between them. Values that differ only by rounding count as equal.
	Set, Maximal settheory.Set
	// Value is the value of Set.
	Value float64
	// LowerBound is a value that no set goes below, up to rounding.
	LowerBound float64
	// Proved reports that LowerBound meets Value, up to rounding. Otherwise the
	// sets are only the best that were found.
	Proved bool
	// Certificate proves LowerBound. It is nil without [WithCertificate].
	Certificate *Certificate
}

// Minimizer is an algorithm that minimises a submodular function over all sets.
// [Minimize] hands it only the elements that are not forced, and none of its options.
type Minimizer interface {
	// Minimize returns the minimum of f. One that proves no bound sets LowerBound
	// to -Inf, and one that finds a single minimiser may leave Maximal unset.
	// With an error it may return the best that it has.
	Minimize(ctx context.Context, f Function) (Minimum, error)
}

// MinimizerFunc lets a function serve as a [Minimizer].
type MinimizerFunc func(ctx context.Context, f Function) (Minimum, error)

// Minimize calls m.
func (m MinimizerFunc) Minimize(ctx context.Context, f Function) (Minimum, error) { return m(ctx, f) }

// Minimize returns the minimum of the submodular function f over all sets, or
// over those that [WithForcedIn] and [WithForcedOut] allow. f(∅) need not be 0.
//
// A [Separator] minimises itself. A [Structured] or [Decomposable] function, or a
// [Sum] of them and of weights, takes a maximum flow. Any other goes to
// [FujishigeWolfe], unless [WithMinimizer] names another method. Eval has the last
// word: it is an error if a capability that was used disagrees with it on the answer.
//
// A value that is NaN or infinite is an error. So is the end of ctx, and of the calls
// that oracle.Limit allows, but with those two comes the best set so far, its value
// and a valid bound. If no set had been evaluated by then, Value is +Inf.
func Minimize(ctx context.Context, f Function, options ...Option) (Minimum, error) {
	return minimizeWith(ctx, f, newSettings(options))
}

// request is a valid call of [Minimize].
type request struct {
	*settings
	f       Function
	in, out settheory.Set
}

func minimizeWith(ctx context.Context, f Function, s settings) (Minimum, error) {
	in, out, err := forcedSets(f, s.in, s.out)
	if err == nil {
		err = s.checkControl(f.Len())
	}
	if err != nil {
		return Minimum{}, err
	}
	r := request{&s, f, in, out}
	low, err := r.dispatch(ctx)
	switch {
	case err == nil:
		s.watch(low.Value, low.LowerBound)
		return low, nil
	case !interrupted(ctx, err):
		return Minimum{}, err
	case low.Set.GroundSize() != f.Len() || f.Len() == 0:
		return r.fallback(), err
	}
	return low, err
}

// interrupted reports whether err ends a run that was sound until then.
func interrupted(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err()) || errors.Is(err, capability.ErrCallLimit)
}

func (r request) dispatch(ctx context.Context) (Minimum, error) {
	if err := ctx.Err(); err != nil {
		return Minimum{}, err
	}
	if r.minimizer != nil {
		return r.byMinimizer(ctx, r.minimizer)
	}
	low, err := r.bySeparator(ctx)
	if errors.Is(err, errors.ErrUnsupported) {
		low, err = r.byStructure(ctx)
	}
	if errors.Is(err, errors.ErrUnsupported) {
		return r.byMinimizer(ctx, FujishigeWolfe())
	}
	return low, err
}

// first returns the start, or else the empty set, with the forced elements applied.
func (r request) first() settheory.Set {
	if r.start.Set.GroundSize() == 0 {
		return r.in.Clone()
	}
	return r.start.Set.Union(r.in).Difference(r.out)
}

// fallback is the answer of a run that ended before it had any.
func (r request) fallback() Minimum {
	set := r.first()
	value, err := capability.Eval(r.f, set)
	if err != nil {
		value = math.Inf(1)
	}
	return Minimum{Set: set, Maximal: set.Clone(), Value: value, LowerBound: math.Inf(-1)}
}

// byMinimizer runs m on the elements that are not forced.
func (r request) byMinimizer(ctx context.Context, m Minimizer) (Minimum, error) {
	free := newMinor(r.f, r.in, r.out)
	problem := r.f
	if free.Len() < r.f.Len() {
		problem = finish(free)
	}
	_, builtIn := m.(fujishigeWolfe)
	if builtIn {
		m = fujishigeWolfe{settings: r.settings, orders: r.startingOrders(free.kept)}
	}
	low, failure := m.Minimize(ctx, problem)
	if bad, ok := errors.AsType[*capability.NotFiniteError](failure); ok && bad.Set.GroundSize() == free.Len() {
		// Name the set in the caller's elements, not the minor's.
		failure = capability.ValueError(r.f, free.lift(bad.Set), bad.Value)
	}
	if failure != nil && (!interrupted(ctx, failure) || low.Set.GroundSize() == 0) {
		return Minimum{}, failure
	}
	if low.Maximal.GroundSize() == 0 {
		low.Maximal = low.Set
	}
	none := settheory.NewSet(free.Len())
	if err := checkMinimizers(low.Set, low.Maximal, none, none.Complement()); err != nil {
		return Minimum{}, fmt.Errorf("the minimizer %w", err)
	}
	low.Set, low.Maximal = free.lift(low.Set), free.lift(low.Maximal)
	low.Certificate = low.Certificate.lifted(free)
	switch {
	case !capability.Finite(low.Value):
		return Minimum{}, capability.ValueError(r.f, low.Set, low.Value)
	case math.IsNaN(low.LowerBound):
		return Minimum{}, errors.New("the minimizer returned NaN as its lower bound")
	case failure == nil && r.certify && low.Certificate == nil:
		return Minimum{}, errors.New("the minimizer gave no certificate")
	}
	if !builtIn && !low.Proved && r.start.Set.GroundSize() > 0 {
		if start := r.fallback(); start.Value < low.Value {
			low.Set, low.Maximal, low.Value = start.Set, start.Maximal, start.Value
		}
	}
	return low, failure
}

// checkMinimizers returns an error, to follow its culprit's name, unless
// floor ⊆ minimal ⊆ maximal ⊆ ceiling.
func checkMinimizers(minimal, maximal, floor, ceiling settheory.Set) error {
	switch n := floor.GroundSize(); {
	case minimal.GroundSize() != n || maximal.GroundSize() != n:
		return fmt.Errorf("returned sets over %d and %d elements, not %d", minimal.GroundSize(), maximal.GroundSize(), n)
	case !minimal.SubsetOf(maximal):
		return errors.New("returned a smallest minimiser that is not within its largest")
	case !floor.SubsetOf(minimal) || !maximal.SubsetOf(ceiling):
		return errors.New("returned a set that ignores the forced elements")
	}
	return nil
}
