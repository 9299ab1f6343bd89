package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// CheckMinimizer holds m against exhaustive search on [SubmodularFunctions] of up to 8
// elements, and then against planted minima of 11 to 96. Those lie among many local
// minima, and are so faint that a first-order method takes long to find them. It fails
// t, with a shrunk function, unless m
//
//   - stops, and returns a minimiser and its value;
//   - returns the smallest and the largest minimiser, if it sets Maximal at all;
//   - gives a valid lower bound, which meets the value when it says Proved;
//   - calls Eval from one goroutine at a time;
//   - given a cancelled context, returns its error or claims nothing false; and
//   - does so soon when it is cancelled in mid-run, on the function that kept it busiest.
//
// m may refuse a planted function with [errors.ErrUnsupported]. They stop growing once m
// needs a million calls or a fifteenth of the timeout, and at 18 elements if it tries every
// set. [WithLen] sets the sizes instead.
func CheckMinimizer(t rapid.TB, m submodular.Minimizer, options ...Option) {
	t.Helper()
	s := &minimizerSuite{config: newConfig(options), minimizer: m}
	if !s.lenGiven {
		s.minLen = 1
	}
	if small, exists := s.small(maxMinimumLen); exists {
		functions := SubmodularFunctions(small.option())
		s.checkProperty(t, func(t *rapid.T) {
			f := functions.Draw(t, "function")
			require(t, s.poseSmall(f, ExhaustiveMinimum(t, f)))
		})
	}
	s.minLen = max(s.minLen, 1)
	ladder{
		config: s.config, lens: []int{11, 12, 14, 18, 24, 33, 40, 66, 96}, mostSmall: maxMinimumLen, pose: s.posePlanted,
		show: func(r recipe) string {
			f, _ := s.plantMinimum(r)
			return fmt.Sprintf("function: %#v", f)
		},
	}.climb(t)
	require(t, s.busiest.interrupt())
}

type minimizerSuite struct {
	config
	minimizer submodular.Minimizer
	busiest   busiest
}

func (s *minimizerSuite) poseSmall(f submodular.Function, want Minimizers) error {
	watched, watcher := watch(f, 1<<18+64<<f.Len())
	minimize := func(ctx context.Context) (submodular.Minimum, error) { return s.minimizer.Minimize(ctx, watched) }
	return s.pose(s.timeout, watcher, minimize, want)
}

// posePlanted lets a minimiser off, unless the sizes were given, if it needs too many calls.
func (s *minimizerSuite) posePlanted(c config, r recipe) (err error) {
	const allowance, lastExhaustive = 1 << 20, 18
	f, want := c.plantMinimum(r)
	watched, watcher := watch(f, 0)
	minimize := func(ctx context.Context) (submodular.Minimum, error) { return s.minimizer.Minimize(ctx, watched) }
	if c.lenGiven {
		return s.pose(c.timeout, watcher, minimize, want)
	}

	// The first call has an allowance. Its context ends there, and a minimiser that goes on is stopped by force.
	spent := fmt.Errorf("%w within %d calls", errLate, allowance)
	var firstCalls int64
	defer func() {
		watcher.maxCalls = 0
		if cause := recover(); cause != nil {
			if stop, isError := cause.(error); !isError || !errors.Is(stop, errEndless) {
				err = law.SolverPanic(cause)
				return
			}
			err = spent
		}
	}()
	watcher.maxCalls = 4 * allowance
	err = s.pose(c.timeout, watcher, func(ctx context.Context) (submodular.Minimum, error) {
		if firstCalls > 0 {
			return minimize(ctx)
		}
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		watcher.alarmAfter(allowance, cancel)
		got, err := minimize(ctx)
		if firstCalls = max(1, watcher.calls.Load()); firstCalls >= allowance {
			return got, spent
		}
		return got, err
	}, want)
	if n := f.Len(); err == nil && n >= lastExhaustive && float64(firstCalls) >= math.Ldexp(1, n-1) {
		return errEnough
	}
	return err
}

func (s *minimizerSuite) pose(
	limit time.Duration, watcher *watcher, minimize func(context.Context) (submodular.Minimum, error), want Minimizers,
) error {
	f := watcher.Function
	sound := func(got submodular.Minimum) error { return judgeMinimum(f, got, want) }
	got, err := measured(&s.busiest, watcher, limit, minimize, sound)
	if err != nil {
		return fmt.Errorf("the call of Minimize failed: %w", err)
	}
	if err := cmp.Or(watcher.misuse(), sound(got)); err != nil {
		return err
	}
	if err := judgeExtremes(f, got, want); err != nil {
		return err
	}
	if s.mixed {
		if err := judgeProof(f, got, want); err != nil {
			return err
		}
	}
	return afterCancel(minimize, sound)
}

// judgeProof holds a claim of proof to the rounding of the least value, and not of the largest.
func judgeProof(f submodular.Function, got submodular.Minimum, want Minimizers) error {
	if value := f.Eval(got.Set); got.Proved && value-want.Value > defaultTolerance*law.Magnitude(value, want.Value) {
		return fmt.Errorf("its Proved is set for %v of value %v, but the least value is %v", got.Set, value, want.Value)
	}
	return nil
}

func judgeMinimum(f submodular.Function, got submodular.Minimum, want Minimizers) error {
	if got.Set.GroundSize() != f.Len() {
		return fmt.Errorf("its Set is over %d elements, but the function has %d", got.Set.GroundSize(), f.Len())
	}
	switch value := f.Eval(got.Set); {
	case !(math.Abs(got.Value-value) <= want.Tolerance):
		return fmt.Errorf("its Value is %v, but Set is %v and has value %v", got.Value, got.Set, value)
	case !(got.LowerBound <= want.Value+want.Tolerance):
		return fmt.Errorf("its LowerBound is %v, but %v has value %v (a minimiser with no bound sets it to -Inf)",
			got.LowerBound, want.Sets[0], want.Value)
	case got.Proved && got.LowerBound < got.Value-2*want.Tolerance:
		return fmt.Errorf("its Proved is set, but LowerBound %v does not meet Value %v", got.LowerBound, got.Value)
	}
	return nil
}

// judgeExtremes needs only some of the minimisers in want: for a whole check, the smallest and the largest.
func judgeExtremes(f submodular.Function, got submodular.Minimum, want Minimizers) error {
	isLeast := func(s settheory.Set) bool { return s.GroundSize() == f.Len() && f.Eval(s) <= want.Value+want.Tolerance }
	if !isLeast(got.Set) {
		return fmt.Errorf("its Set is %v with value %v, but %v has value %v", got.Set, got.Value, want.Sets[0], want.Value)
	}
	if got.Maximal.Equal(settheory.Set{}) {
		return nil
	}
	if !isLeast(got.Maximal) {
		return fmt.Errorf("its Maximal is %v, which is not a minimiser as %v is", got.Maximal, want.Sets[0])
	}
	for _, s := range want.Sets {
		// A near tie is the minimiser's to decide.
		if f.Eval(s) == want.Value && (!got.Set.SubsetOf(s) || !s.SubsetOf(got.Maximal)) {
			return fmt.Errorf("the minimiser %v does not lie between Set %v and Maximal %v", s, got.Set, got.Maximal)
		}
	}
	return nil
}
