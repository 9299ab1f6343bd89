package proptest

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
)

// hair is a share of the budget just beyond the tolerance of what fits.
const hair = 0x1p-27

// suite poses problems to one method or ratio oracle.
type suite struct {
	config
	// admit is the solver's, if it has one.
	admit func(clustering.Problem) error
	// run judges the solver on one trial, and returns the largest size that it used.
	run func(*trial) (largest float64, err error)
}

func newSuite[Solver any](options []Option, solver Solver, run func(*trial) (float64, error)) suite {
	s := suite{config: newConfig(options), admit: func(clustering.Problem) error { return nil }, run: run}
	if picky, ok := any(solver).(clustering.Admitter); ok {
		s.admit = picky.Admit
	}
	// A task is never empty, and has no groups.
	s.together = false
	if s.minLen = max(s.minLen, 1); !s.lenGiven {
		s.minLen = 1
	}
	if !s.terminalsGiven {
		s.maxTerminals = math.MaxInt
	}
	return s
}

// pose runs a trial. It then runs another with the budget at the given share of the
// largest size in the answer, if rebudget finds that feasible. A solver that goes
// over the budget by however little will then repeat an answer that no longer fits.
func (s suite) pose(r *trial, share float64, rebudget func(budget float64) (instance, bool)) error {
	judge := func(r *trial) (float64, error) {
		largest, err := s.run(r)
		if err != nil {
			return 0, err
		}
		return largest, r.judgeConduct()
	}
	largest, err := judge(r)
	budget := share * min(largest, r.problem.Budget)
	if err != nil || budget == r.problem.Budget {
		return err
	}
	in, feasible := rebudget(budget)
	if !feasible {
		return nil
	}
	again := r.newTrial(in, r.task.Effort, r.task.Seed)
	again.repeated = true
	if _, err := judge(again); err != nil {
		return fmt.Errorf("with the budget lowered to %v: %w", budget, err)
	}
	return nil
}

// smallLen is the most elements that a suite searches exhaustively, unless told otherwise.
const smallLen = 8

// checkSmall poses problems that exhaustive search solves.
func (s suite) checkSmall(t rapid.TB) {
	t.Helper()
	const mostTerminals = 5
	if s.maxLen > maxClusteringLen {
		if s.maxLen = smallLen; s.minLen > smallLen {
			return
		}
	}
	if !s.terminalsGiven {
		s.maxTerminals = mostTerminals
	}
	settings := func(c *config) { *c = s.config }
	scaled := rapid.OneOf(FeasibleProblems(settings), TightProblems(settings))
	capped := rapid.OneOf(FeasibleProblems(settings, WithWeightOnly()), TightProblems(settings, WithWeightOnly()))
	problems := append(slices.Repeat([]*rapid.Generator[clustering.Problem]{scaled}, 7), capped)
	s.checkProperty(t, func(t *rapid.T) {
		p := oneOf(t, "kind of budget", problems...).Draw(t, "problem")
		tolerance := ExhaustiveMinimum(t, p.Boundary).Tolerance
		solve := func(budget float64) (instance, bool) {
			p := p
			p.Budget = budget
			best := ExhaustiveClustering(t, p)
			return instance{p, extremeClustering(t, p, -1).Labels, best, tolerance}, best.Feasible
		}
		in, _ := solve(p.Budget)
		effort := oneOf(t, "effort", clustering.EffortDefault, clustering.EffortFast)
		r := s.newTrial(in, effort, rapid.Uint64().Draw(t, "seed"))
		require(t, s.pose(r, oneOf(t, "share of the largest size", 1-hair, 1-hair, 1-hair, 1), solve))
	})
}

// plantedLens returns the sizes of the planted problems. The defaults pass the limits
// that code tends to have: 32 and 64 for a mask, 128, 256 and 1,024 for a table. They
// leave out 17 to 22, on which the exhaustive methods are at their slowest.
func (s suite) plantedLens() []int {
	lens := []int{24, 24, 24, 24, 40, 40, 70, 70, 130, 130, 300, 300, 1030, 1030}
	if s.lenGiven {
		if s.maxLen <= maxClusteringLen {
			return nil
		}
		lens = slices.DeleteFunc(lens, func(n int) bool { return n <= s.minLen || n >= s.maxLen })
		least := max(s.minLen, smallLen+1)
		lens = slices.Concat([]int{least, least}, lens, slices.Repeat([]int{s.maxLen}, int(layouts)))
	}
	if s.checking.Input != nil {
		return lens[s.checking.Seed%uint64(len(lens)/2):][:1]
	}
	return lens
}

// checkPlanted poses ever larger problems whose answers are known by construction.
func (s suite) checkPlanted(t rapid.TB) {
	t.Helper()
	s.requireShapes(t)
	const patienceShare = 15
	hardLimit := s.timeout
	if !s.lenGiven {
		s.timeout /= patienceShare
	}
	lens, posed := s.plantedLens(), 0
	for k, n := range lens {
		recipe := recipe{n: n, number: s.checking.Seed + uint64(k)}
		began := time.Now()
		err := s.posePlanted(recipe, hardLimit)
		switch {
		case errors.Is(err, errors.ErrUnsupported):
			continue
		case errors.Is(err, errLate) && !s.lenGiven:
			t.Logf("the planted problems stop at %d elements: %v", n, err)
			return
		case err != nil:
			s.failPlanted(t, recipe, err, hardLimit)
			return
		}
		posed++
		// A slow solver is spared a size that would use up its time, if that grows as n².
		took, growth := time.Since(began), float64(lens[min(k+1, len(lens)-1)])/float64(n)
		if !s.lenGiven && growth > 1 && took.Seconds()*growth*growth > s.timeout.Seconds() {
			t.Logf("the planted problems stop after %d elements, which took %v", n, took)
			return
		}
	}
	if posed == 0 && s.minLen > smallLen && len(lens) > 0 {
		t.Fatalf("the solver refused every problem of %d to %d elements", s.minLen, s.maxLen)
	}
	if posed < len(lens) {
		t.Logf("the solver refused %d of %d planted problems", len(lens)-posed, len(lens))
	}
}

var errHung = errors.New("the solver has not returned, though its context has ended")

// posePlanted gives up on a solver that is still at work long after the limit.
func (s suite) posePlanted(recipe recipe, limit time.Duration) error {
	const callsInATrial = 4
	in := s.plant(recipe)
	r := s.newTrial(in, recipe.effort(), recipe.number)
	if err := s.admit(r.task.Problem); err != nil {
		return errors.Join(errors.ErrUnsupported, err)
	}
	outcome := make(chan error, 1)
	go func() {
		err := errors.New("the solver ended its goroutine")
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			outcome <- err
		}()
		err = s.pose(r, 1-hair, in.withBudget)
	}()
	select {
	case err := <-outcome:
		return err
	case <-time.After(callsInATrial * min(max(limit, time.Second), math.MaxInt64/callsInATrial)):
		return errHung
	}
}

// failPlanted reports the smallest problem of the same recipe that fails too.
func (s suite) failPlanted(t rapid.TB, failing recipe, err error, limit time.Duration) {
	t.Helper()
	isWrong := func(err error) bool {
		return err != nil && !errors.Is(err, errors.ErrUnsupported) &&
			!errors.Is(err, errLate) && !errors.Is(err, errHung)
	}
	for passing := s.minLen - 1; failing.n-passing > 1 && isWrong(err); {
		smaller := recipe{(passing + failing.n) / 2, failing.number}
		if failure := s.posePlanted(smaller, limit); isWrong(failure) {
			failing, err = smaller, failure
		} else {
			passing = smaller.n
		}
	}
	const mostShown = 150
	if failing.n <= mostShown {
		t.Logf("problem: %#v", s.plant(failing).problem)
	}
	if !s.lenGiven && failing.n > maxClusteringLen {
		t.Logf("A solver that is not meant for so many elements can refuse them with errors.ErrUnsupported, " +
			"or be checked WithLen(1, 8).")
	}
	t.Fatalf("on a planted problem of %d elements, with effort %d and seed %d: %v",
		failing.n, failing.effort(), failing.number, err)
}
