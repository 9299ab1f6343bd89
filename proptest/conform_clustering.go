package proptest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// CheckMethod holds m against exhaustive search on [FeasibleProblems] and
// [TightProblems] of up to 8 elements, and then against planted answers on problems
// of 24 to 1,030. Some are WeightOnly. Each is posed again with the budget at, or a
// hair below, the largest cluster of m's answer. It calls m directly, so that Solve
// mends nothing. It fails t, with a shrunk problem, unless m
//
//   - stops, labels every element, parts the terminals, and keeps the budget or
//     both bounds of its Guarantee;
//   - neither returns nor reports a lower bound above the least cut;
//   - gives the same clustering for the same seed on any number of threads;
//   - leaves the task unchanged, and calls Eval from one goroutine at a time
//     unless the function is ConcurrentSafe;
//   - given a cancelled context, returns its error or an answer that is as sound; and
//   - does so soon when it is cancelled in mid-run, on the problem that kept it busiest.
//
// m may refuse a planted problem, by Admit or with [errors.ErrUnsupported], and they
// stop growing before one would take a fifteenth of the timeout. [WithLen] sets the
// sizes instead. [WithOptimum] demands the least cut too. For a method that needs a
// graph, give WithFamilies(GraphCut).
func CheckMethod(t rapid.TB, m clustering.Method, options ...Option) {
	t.Helper()
	var work busiest
	s := newSuite(options, m, func(r *trial) (float64, error) { return r.runMethod(m, &work) })
	s.checkSmall(t)
	s.checkPlanted(t)
	require(t, work.interrupt())
}

func (r *trial) runMethod(m clustering.Method, work *busiest) (largest float64, err error) {
	cluster := func(threads int) func(context.Context) (clustering.Answer, error) {
		return func(ctx context.Context) (clustering.Answer, error) {
			task := r.task
			task.Threads = threads
			return m.Cluster(ctx, task)
		}
	}
	sound := func(answer clustering.Answer) error {
		err := r.judgeAnswer(answer, false)
		if _, unfinished := errors.AsType[*brokenLimit](err); unfinished {
			return nil // A method that is cut short gives the nearest answer that it has.
		}
		return err
	}
	judged := func(answer clustering.Answer, err error) (settheory.Partition, error) {
		if err != nil {
			return nil, fmt.Errorf("the call of Cluster failed: %w", err)
		}
		return slices.Clone(answer.Labels), r.judgeAnswer(answer, r.optimum)
	}
	first, err := judged(measured(work, r.watcher, r.timeout, cluster(1), sound))
	if err != nil || r.repeated {
		return 0, err
	}
	second, err := judged(inTime(r.timeout, cluster(3)))
	if err != nil {
		return 0, err
	}
	if !first.Equal(second) {
		return 0, fmt.Errorf("one seed gave %s on 1 thread and %s on 3", law.Brief(first), law.Brief(second))
	}
	return largestSize(r.problem, first), afterCancel(cluster(3), sound)
}

// CheckRatioOracle queries o on the small problems of [CheckMethod], and on planted
// ones if [WithLen] goes past 16, with uncovered sets that shrink in any way. It fails
// t, with a shrunk problem, unless every set has an uncovered element and at most one
// terminal, and keeps the budget or both bounds of the search's Guarantee. o must
// treat the task, the function and a cancelled context as a method must, and leave
// uncovered unchanged.
//
// [WithOptimum] demands a ratio within Alpha, or 1, of the least of any valid set.
func CheckRatioOracle(t rapid.TB, o clustering.RatioOracle, options ...Option) {
	t.Helper()
	s := newSuite(options, o, func(r *trial) (float64, error) { return r.runOracle(o) })
	s.measures = false // An oracle sees one cluster at a time.
	s.checkSmall(t)
	if s.lenGiven {
		s.checkPlanted(t)
	}
}

func (r *trial) runOracle(o clustering.RatioOracle) (largest float64, err error) {
	largest, err = inTime(r.timeout, func(ctx context.Context) (float64, error) { return r.cover(ctx, o) })
	if err != nil || r.repeated {
		return 0, err
	}
	return largest, afterCancel(func(ctx context.Context) (settheory.Set, error) {
		search, err := o.Prepare(ctx, r.task)
		if err != nil {
			return settheory.Set{}, err
		}
		return search.Next(ctx, settheory.FullSet(len(r.start)))
	}, func(settheory.Set) error { return nil })
}

// cover queries o until nothing is uncovered, and returns the largest size of its sets.
func (r *trial) cover(ctx context.Context, o clustering.RatioOracle) (largest float64, err error) {
	search, err := o.Prepare(ctx, r.task)
	if err != nil {
		return 0, fmt.Errorf("the call of Prepare failed: %w", err)
	} else if search.Next == nil {
		return 0, errors.New("the call of Prepare gave no Next function")
	}
	random := rand.New(rand.NewPCG(r.task.Seed, 0))
	for uncovered := settheory.FullSet(len(r.start)); !uncovered.IsEmpty(); {
		argument := uncovered.Clone()
		set, err := search.Next(ctx, argument)
		if err == nil && !argument.Equal(uncovered) {
			err = fmt.Errorf("the call of Next changed uncovered to %v", argument)
		}
		if err == nil {
			err = r.judgeRatio(set, uncovered, search.Guarantee)
		}
		if err != nil {
			return 0, fmt.Errorf("with uncovered = %s: %w", law.Format(uncovered, nil), err)
		}
		largest = max(largest, sizeOf(r.problem, set))
		// A caller may cover one element in place of the set.
		if members := uncovered.Members(); random.IntN(2) == 0 {
			set = settheory.NewSet(len(r.start), members[random.IntN(len(members))])
		}
		uncovered = uncovered.Difference(set)
	}
	return largest, nil
}
