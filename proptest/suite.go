package proptest

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
	s := suite{config: newSuiteConfig(options), admit: func(clustering.Problem) error { return nil }, run: run}
	if picky, ok := any(solver).(clustering.Admitter); ok {
		s.admit = picky.Admit
	}
	// A task has no groups.
	s.together = false
	if !s.terminalsGiven {
		s.maxTerminals = math.MaxInt
	}
	return s
}

// newSuiteConfig is newConfig for a solver, which is never given an empty instance.
func newSuiteConfig(options []Option) config {
	c := newConfig(options)
	if c.minLen = max(c.minLen, 1); !c.lenGiven {
		c.minLen = 1
	}
	return c
}

// small returns c for the instances of an exhaustive search that takes up to most elements, if there are any.
func (c config) small(most int) (_ config, exists bool) {
	if c.maxLen <= most {
		return c, true
	}
	c.maxLen = smallLen
	return c, c.minLen <= smallLen
}

// option returns c as an option.
func (c config) option() Option { return func(other *config) { *other = c } }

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
	var exists bool
	most := maxClusteringLen
	if s.measures {
		most = maxListedLen
	}
	if s.config, exists = s.small(most); !exists {
		return
	}
	if !s.terminalsGiven {
		s.maxTerminals = mostTerminals
	}
	settings := s.option()
	scaled := rapid.OneOf(FeasibleProblems(settings), TightProblems(settings))
	capped := rapid.OneOf(FeasibleProblems(settings, WithWeightOnly()), TightProblems(settings, WithWeightOnly()))
	problems := append(slices.Repeat([]*rapid.Generator[clustering.Problem]{scaled}, 7), capped)
	s.checkProperty(t, func(t *rapid.T) {
		p := oneOf(t, "kind of budget", problems...).Draw(t, "problem")
		tolerance := ExhaustiveMinimum(t, p.Boundary).Tolerance
		solve := func(budget float64) (instance, bool) {
			p := p
			p.Budget = budget
			best, tolerance := ExhaustiveClustering(t, p), tolerance
			if s.mixed {
				tolerance = 2 * defaultTolerance * best.Cut
			}
			if p.Goal != nil {
				tolerance = defaultTolerance * max(1, math.Abs(best.Value))
			}
			worst := cheapestClustering(t, p, func(boundary float64) float64 { return -boundary })
			return instance{p, worst, best, tolerance}, best.Feasible
		}
		in, _ := solve(p.Budget)
		effort := oneOf(t, "effort", clustering.EffortDefault, clustering.EffortFast)
		if s.measures {
			// A quick search may well not find its way within the limits.
			effort = clustering.EffortDefault
		}
		r := s.newTrial(in, effort, rapid.Uint64().Draw(t, "seed"))
		if s.measures && s.admit(r.task.Problem) != nil {
			return
		}
		err := s.pose(r, oneOf(t, "share of the largest size", 1-hair, 1-hair, 1-hair, 1), solve)
		if !s.measures || !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, clustering.ErrUndecided) {
			require(t, err)
		}
	})
}

// checkPlanted poses problems whose sizes pass the limits that code tends to have: 32 and 64 for
// a mask, 128, 256 and 1,024 for a table. They leave out 17 to 22, on which the exhaustive
// methods are at their slowest.
func (s suite) checkPlanted(t rapid.TB) {
	t.Helper()
	ladder{
		config: s.config, lens: []int{24, 24, 24, 24, 40, 40, 70, 70, 130, 130, 300, 300, 1030, 1030}, mostSmall: maxClusteringLen,
		pose: func(c config, recipe recipe) error {
			in := c.plant(recipe)
			r := c.newTrial(in, recipe.effort(), recipe.number)
			if err := s.admit(r.task.Problem); err != nil {
				return errors.Join(errors.ErrUnsupported, err)
			}
			return s.pose(r, 1-hair, in.withBudget)
		},
		show: func(r recipe) string { return fmt.Sprintf("effort %d, problem: %#v", r.effort(), s.plant(r).problem) },
	}.climb(t)
}
