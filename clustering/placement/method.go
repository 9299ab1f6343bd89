package placement

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
)

// Method is a whole placement algorithm. [Solve] validates the problem and looks
// for plain conflicts before it calls one. It then checks and measures the answer,
// and never changes it.
type Method interface {
	// Place answers the task. If it finds no placement that keeps the rules, it returns
	// [ErrUndecided], with the nearest in the answer if it has one, or a proof as an
	// [*InfeasibleError]. It refuses a rule that it does not know with [errors.ErrUnsupported].
	// When ctx ends it returns the best answer that it has, or the context's error.
	Place(ctx context.Context, task Task) (Answer, error)
}

// MethodFunc lets a function serve as a [Method].
type MethodFunc func(ctx context.Context, task Task) (Answer, error)

// Place calls f.
func (f MethodFunc) Place(ctx context.Context, task Task) (Answer, error) { return f(ctx, task) }

// Task is what [Solve] hands to a [Method], which must not change its slices or maps.
type Task struct {
	// Problem is valid and not empty, but may be infeasible. It is over the user's own
	// elements, with Together as one of its rules. Its Weights are filled in, and so
	// are each host's Name and BoundaryScale, the latter as 0 under WeightOnly.
	Problem Problem
	Effort  clustering.Effort
	Seed    uint64
	// Threads is at least 1.
	Threads int
	// Report tells the user of the best value and bound so far. It is never nil,
	// and is safe for concurrent use. A field left zero keeps its last value.
	Report func(Progress)
	// CallBudget is the method's share of [WithCallBudget], or 0. The boundary function enforces it.
	CallBudget int64
}

// Answer is what a [Method] returns.
type Answer struct {
	// Labels gives each element's index in the problem's Hosts.
	Labels []int
	// LowerBound is a value that the method proved no placement beats. 0 means that it proved none.
	LowerBound float64
	// Bounded spares the work that Solve would spend on a lower bound of its own.
	Bounded bool
}

// Auto returns the search that [Solve] runs by default, for a method of your own
// to call or to be compared with.
func Auto() Method { return autoMethod{} }

type autoMethod struct{}

func (autoMethod) Place(ctx context.Context, task Task) (Answer, error) {
	result, err := Solve(ctx, task.Problem, WithEffort(task.Effort), WithSeed(task.Seed), WithThreads(task.Threads),
		WithCallBudget(int(task.CallBudget)), WithProgress(task.Report))
	undecided, isUndecided := errors.AsType[*UndecidedError](err)
	if result.Stopped || isUndecided && undecided.Stopped {
		work.Hurry(ctx)
	}
	if isUndecided {
		return Answer{Labels: undecided.Nearest.Labels, Bounded: true}, err
	}
	if result.Labels == nil {
		return Answer{}, err
	}
	// An error beside a placement says only that the calls ran out.
	return Answer{Labels: result.Labels, LowerBound: result.LowerBound, Bounded: true}, nil
}

// runMethod makes the answer of the user's method the run's best, and bounds it.
func (r *run) runMethod() error {
	ctx, cancel := r.BeforeFinishing(r.engine.LinkEnds())
	defer cancel()
	task, err := r.task()
	if err != nil {
		return err
	}
	var answer Answer
	r.account.Method(func() { answer, err = r.method.Place(ctx, task) })
	if err != nil && (answer.Labels == nil || !errors.Is(err, ErrUndecided)) {
		return err
	}
	if errors.Is(capability.Err(task.Problem.Boundary), oracle.ErrCallLimit) {
		work.Hurry(ctx)
	}
	if err := r.adopt(context.WithoutCancel(ctx), answer); err != nil {
		return err
	}
	if !answer.Bounded {
		// The tree would put a better placement in the answer's place.
		r.noTree = true
		r.boundByCounting()
		r.prove(ctx)
	}
	return nil
}

func (r *run) task() (Task, error) {
	task := Task{Problem: r.lent(), Effort: clustering.Effort(r.Effort), Seed: r.Seed, Threads: r.Threads}
	task.Report = func(news Progress) {
		r.Report(work.Progress{Stage: news.Stage, Cut: news.Value, LowerBound: news.LowerBound})
	}
	if r.Calls == 0 {
		return task, nil
	}
	// Setting up has taken a call for each vertex, and the answer is measured and confirmed host by host.
	task.CallBudget = r.Calls - int64(r.engine.Len()+2+2*len(r.Hosts))
	if r.engine.Network != nil {
		task.CallBudget = max(1, r.Calls-int64(len(r.Hosts)))
	}
	if task.CallBudget <= 0 {
		return Task{}, fmt.Errorf("%w (%d): it leaves none for the method", oracle.ErrCallLimit, r.Calls)
	}
	task.Problem.Boundary = oracle.Limit(r.Boundary, task.CallBudget)
	return task, nil
}

// lent returns a copy of the problem, so that what a method does to it cannot spoil the check of its answer.
func (p *valid) lent() Problem {
	q := p.Problem
	q.Weights, q.Isolated, q.Start = slices.Clone(q.Weights), slices.Clone(q.Isolated), slices.Clone(q.Start)
	q.Limits = slices.Clone(q.Limits)
	q.Together, q.Apart = cloneLists(q.Together), cloneLists(q.Apart)
	q.Pins, q.Needs, q.Resources = maps.Clone(q.Pins), cloneMapOfLists(q.Needs), cloneMapOfLists(q.Resources)
	q.Hosts = slices.Clone(q.Hosts)
	for h, host := range q.Hosts {
		q.Hosts[h].Capacity, q.Hosts[h].Tags = maps.Clone(host.Capacity), slices.Clone(host.Tags)
	}
	return q
}

func cloneLists(lists [][]int) [][]int {
	lists = slices.Clone(lists)
	for i, list := range lists {
		lists[i] = slices.Clone(list)
	}
	return lists
}

func cloneMapOfLists[K comparable, V any](lists map[K][]V) map[K][]V {
	lists = maps.Clone(lists)
	for key, list := range lists {
		lists[key] = slices.Clone(list)
	}
	return lists
}

// adopt measures a method's answer, and takes it as it is.
func (r *run) adopt(ctx context.Context, answer Answer) error {
	if err := r.validateLabels(answer.Labels); err != nil {
		return fmt.Errorf("the method's answer: %w", err)
	}
	if math.IsNaN(answer.LowerBound) || math.IsInf(answer.LowerBound, 1) {
		return fmt.Errorf("the method's lower bound is %v", answer.LowerBound)
	}
	given := flat.Convert[int32](answer.Labels)
	labels := flat.Lift(given, r.vertexOf, r.engine.Len())
	if !slices.Equal(flat.Project(r.vertexOf, labels), given) {
		// It splits a Together group, so only the elements can be measured.
		verdict, err := Check(ctx, r.Problem, answer.Labels)
		if err != nil {
			return err
		}
		return &UndecidedError{Nearest: verdict, Stopped: r.Stopped()}
	}
	boundaries, err := hostBoundaries(ctx, r.engine, labels, len(r.Hosts))
	if err != nil {
		return err
	}
	r.keepIfBest(r.measured(labels, boundaries))
	if answer.LowerBound != 0 {
		r.raise(answer.LowerBound)
	}
	return nil
}
