package proptest

import (
	"errors"
	"math"
	"slices"
	"time"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/internal/law"
)

// recipe fixes a planted instance. Successive numbers give different kinds in turn.
type recipe struct {
	n      int
	number uint64
}

// ladder poses ever larger instances whose answers are known by construction.
type ladder struct {
	config
	// lens are the default sizes, and mostSmall the largest that exhaustive search takes.
	lens      []int
	mostSmall int
	// pose judges the solver on an instance, within the timeout of c. An error that matches
	// errors.ErrUnsupported is a refusal, and errLate or errEnough asks for no larger one.
	pose func(c config, r recipe) error
	// show describes an instance.
	show func(r recipe) string
}

var (
	errEnough = errors.New("the solver seems to try every set")
	errHung   = errors.New("the solver has not returned, though its context has ended")
)

// sizes returns the default sizes, or those within [WithLen].
func (l ladder) sizes() []int {
	const atTheTop = 4
	lens := slices.Clone(l.lens)
	if l.lenGiven {
		if l.maxLen <= l.mostSmall {
			return nil
		}
		lens = slices.DeleteFunc(lens, func(n int) bool { return n <= l.minLen || n >= l.maxLen })
		least := max(l.minLen, smallLen+1)
		lens = slices.Concat([]int{least, least}, lens, slices.Repeat([]int{l.maxLen}, atTheTop))
	}
	if l.checking.Input != nil {
		return lens[l.checking.Seed%uint64(len(lens)/2):][:1]
	}
	return lens
}

// climb stops, unless the sizes were given, before the solver would take a fifteenth of the timeout.
func (l ladder) climb(t rapid.TB) {
	t.Helper()
	l.requireShapes(t)
	const patienceShare = 15
	hardLimit := l.timeout
	if !l.lenGiven {
		l.timeout /= patienceShare
	}
	lens, posed := l.sizes(), 0
	for k, n := range lens {
		recipe := recipe{n: n, number: l.checking.Seed + uint64(k)}
		began := time.Now()
		err := l.try(recipe, hardLimit)
		switch {
		case errors.Is(err, errors.ErrUnsupported):
			continue
		case (errors.Is(err, errLate) || errors.Is(err, errEnough)) && !l.lenGiven:
			t.Logf("the planted problems stop at %d elements: %v", n, err)
			return
		case err != nil:
			l.fail(t, recipe, err, hardLimit)
			return
		}
		posed++
		// A slow solver is spared a size that would use up its time, if that grows as n².
		took, growth := time.Since(began), float64(lens[min(k+1, len(lens)-1)])/float64(n)
		if !l.lenGiven && growth > 1 && took.Seconds()*growth*growth > l.timeout.Seconds() {
			t.Logf("the planted problems stop after %d elements, which took %v", n, took)
			return
		}
	}
	if posed == 0 && l.minLen > smallLen && len(lens) > 0 {
		t.Fatalf("the solver refused every problem of %d to %d elements", l.minLen, l.maxLen)
	}
	if posed < len(lens) {
		t.Logf("the solver refused %d of %d planted problems", len(lens)-posed, len(lens))
	}
}

// try is pose, but gives up on a solver that is still at work long after the limit.
func (l ladder) try(r recipe, limit time.Duration) error {
	const callsInATrial = 4
	outcome := make(chan error, 1)
	go func() {
		err := errors.New("the solver ended its goroutine")
		defer func() {
			if cause := recover(); cause != nil {
				err = law.SolverPanic(cause)
			}
			outcome <- err
		}()
		err = l.pose(l.config, r)
	}()
	select {
	case err := <-outcome:
		return err
	case <-time.After(callsInATrial * min(max(limit, time.Second), math.MaxInt64/callsInATrial)):
		return errHung
	}
}

// fail reports the smallest instance of the same recipe that fails too.
func (l ladder) fail(t rapid.TB, failing recipe, err error, limit time.Duration) {
	t.Helper()
	isWrong := func(err error) bool {
		excuses := []error{errors.ErrUnsupported, errLate, errEnough, errHung}
		return err != nil && !slices.ContainsFunc(excuses, func(excuse error) bool { return errors.Is(err, excuse) })
	}
	for passing := l.minLen - 1; failing.n-passing > 1 && isWrong(err); {
		smaller := recipe{(passing + failing.n) / 2, failing.number}
		if failure := l.try(smaller, limit); isWrong(failure) {
			failing, err = smaller, failure
		} else {
			passing = smaller.n
		}
	}
	const mostShown = 1200
	shown := []rune(l.show(failing))
	if len(shown) > mostShown {
		shown = append(shown[:mostShown], '…')
	}
	t.Logf("%s", string(shown))
	if !l.lenGiven && failing.n > l.mostSmall {
		t.Logf("A solver that is not meant for so many elements can refuse them with errors.ErrUnsupported, " +
			"or be checked WithLen(1, 8).")
	}
	t.Fatalf("on a planted problem of %d elements, with seed %d: %v", failing.n, failing.number, err)
}
