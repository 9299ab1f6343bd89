package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// CheckPlacementMethod holds m against exhaustive search on [PlacementProblems] of up to 8
// elements, under every objective and rule, and then against planted answers on problems of
// 24 to 300. It calls m directly. It fails t, with a shrunk problem, unless m
//
//   - stops, and either keeps every rule or says with placement.ErrUndecided that it could not;
//   - calls no problem infeasible that has a placement;
//   - neither returns nor reports a lower bound above the optimum;
//   - gives the same placement for the same seed on any number of threads; and
//   - treats the task, the function and its context as [CheckMethod] demands.
//
// m may refuse a problem with [errors.ErrUnsupported], as it should one with a rule that it
// does not know, but must place some. [WithOptimum] demands an optimal placement wherever
// there is any. [WithLen] and the timeout bound the sizes, as in CheckMethod.
func CheckPlacementMethod(t rapid.TB, m placement.Method, options ...Option) {
	t.Helper()
	const mostSmall = 10
	s := &placementSuite{config: newSuiteConfig(options), method: m}
	if small, exists := s.small(mostSmall); exists {
		problems := rapid.OneOf(FeasiblePlacementProblems(small.option()), PlacementProblems(small.option()))
		s.checkProperty(t, func(t *rapid.T) {
			p := problems.Draw(t, "problem")
			task := placement.Task{Problem: p, Seed: rapid.Uint64().Draw(t, "seed")}
			if !s.measures {
				task.Effort = oneOf(t, "effort", clustering.EffortDefault, clustering.EffortFast)
			}
			if err := s.pose(s.config, task, ExhaustivePlacement(t, p)); !errors.Is(err, errors.ErrUnsupported) {
				require(t, err)
			}
		})
	}
	ladder{
		config: s.config, lens: []int{24, 24, 40, 70, 130, 300}, mostSmall: mostSmall,
		pose: func(c config, r recipe) error {
			p, best := c.plantPlacement(r)
			return s.pose(c, placement.Task{Problem: p, Effort: r.effort(), Seed: r.number}, best)
		},
		show: func(r recipe) string {
			p, _ := s.plantPlacement(r)
			return fmt.Sprintf("effort %d, problem: %#v", r.effort(), p)
		},
	}.climb(t)
	if !s.placed.Load() && s.checking.Input == nil {
		t.Fatalf("the method placed no problem at all")
	}
	require(t, s.busiest.interrupt())
}

type placementSuite struct {
	config
	method  placement.Method
	busiest busiest
	placed  atomic.Bool
}

// plantPlacement puts a planted clustering on hosts, with a rule of each kind that it keeps.
// Every other problem has no rules, for a method that refuses them.
func (c config) plantPlacement(r recipe) (placement.Problem, PlacementOptimum) {
	in := c.plant(r)
	best := in.best.Labels
	if r.layout() != byTerminals {
		in.problem.Terminals = nil
	}
	p := instances.Instance{Problem: in.problem, Planted: best}.OnHosts()
	if blocks := best.Blocks(); r.number%2 == 0 {
		last := len(blocks) - 1
		p.Together, p.Pins = [][]int{blocks[0]}, map[int]string{blocks[last][0]: hostName(p, last)}
		p.Hosts[last/2].Tags, p.Needs = []string{"gpu"}, map[int][]string{blocks[last/2][0]: {"gpu"}}
		p.Resources = map[string][]float64{"slots": slices.Repeat([]float64{1}, len(best))}
		for h, members := range blocks {
			p.Hosts[h].Capacity = map[string]float64{"slots": float64(len(members) + h%2)}
		}
	}
	return p, PlacementOptimum{Feasible: true, Labels: best, Value: in.best.Cut}
}

// placementTrial is one task for a placement method. best need only be feasible, unless the optimum is demanded.
type placementTrial struct {
	problem   placement.Problem
	best      PlacementOptimum
	tolerance float64

	mu            sync.Mutex
	reportedBound float64
}

// placementOutcome is all that a method says. A proof or an undecided search is no failure of the call.
type placementOutcome struct {
	placement.Answer
	undecided, infeasible bool
}

func (s *placementSuite) pose(c config, task placement.Task, best PlacementOptimum) error {
	r := &placementTrial{problem: task.Problem, best: best, tolerance: c.placementTolerance(task.Problem, best)}
	var watcher *watcher
	task.Problem, task.Report = asInATask(r.problem), r.report
	task.Problem.Boundary, watcher = watch(r.problem.Boundary, 0)
	place := func(threads int) func(context.Context) (placementOutcome, error) {
		return func(ctx context.Context) (placementOutcome, error) {
			task := task
			task.Threads = threads
			answer, err := s.method.Place(ctx, task)
			outcome := placementOutcome{answer, errors.Is(err, placement.ErrUndecided), errors.Is(err, placement.ErrInfeasible)}
			if outcome.undecided || outcome.infeasible {
				return outcome, nil
			}
			return outcome, err
		}
	}
	sound := func(outcome placementOutcome) error { return r.judge(outcome, false) }
	first, err := measured(&s.busiest, watcher, c.timeout, place(1), sound)
	if err != nil {
		return fmt.Errorf("the call of Place failed: %w", err)
	}
	if err := r.judge(first, c.optimum); err != nil {
		return err
	}
	if !first.undecided && !first.infeasible {
		s.placed.Store(true)
	}
	labels := slices.Clone(first.Labels)
	second, err := inTime(c.timeout, place(3))
	if err != nil {
		return fmt.Errorf("the call of Place failed: %w", err)
	}
	if !slices.Equal(labels, second.Labels) {
		return fmt.Errorf("one seed gave %s on 1 thread and %s on 3", law.Brief(labels), law.Brief(second.Labels))
	}
	return cmp.Or(afterCancel(place(3), sound), watcher.misuse(), r.judgeConduct(task.Problem))
}

// placementTolerance returns the rounding of the objective.
func (c config) placementTolerance(p placement.Problem, best PlacementOptimum) float64 {
	scale := 0.0
	if best.Feasible {
		scale = math.Abs(best.Value)
	}
	if p.Goal != nil && p.Minimize == placement.Cut {
		return 2 * defaultTolerance * max(1, scale)
	}
	// Values that are computed by cancellation round as the largest do.
	for i := 0; i < p.Boundary.Len() && p.Minimize == placement.Cut && !c.mixed; i++ {
		scale = max(scale, p.Boundary.Eval(settheory.NewSet(p.Boundary.Len(), i)))
	}
	return 2 * defaultTolerance * scale
}

// asInATask returns a copy of p that shares no list with it, and has its defaults filled in.
func asInATask(p placement.Problem) placement.Problem {
	p.Weights, p.Isolated, p.Start, p.Hosts = slices.Clone(p.Weights), slices.Clone(p.Isolated), slices.Clone(p.Start), slices.Clone(p.Hosts)
	p.Together, p.Apart, p.Limits = cloneAll(p.Together), cloneAll(p.Apart), slices.Clone(p.Limits)
	p.Resources, p.Needs, p.Pins = cloneValues(p.Resources), cloneValues(p.Needs), maps.Clone(p.Pins)
	for h, host := range p.Hosts {
		host.Name, host.Capacity, host.Tags = hostName(p, h), maps.Clone(host.Capacity), slices.Clone(host.Tags)
		host.BoundaryScale = boundaryScale(clustering.Problem{BoundaryScale: host.BoundaryScale, WeightOnly: host.WeightOnly})
		p.Hosts[h] = host
	}
	return p
}

func cloneAll(lists [][]int) (clones [][]int) {
	for _, list := range lists {
		clones = append(clones, slices.Clone(list))
	}
	return clones
}

func cloneValues[K comparable, V any](lists map[K][]V) map[K][]V {
	clones := maps.Clone(lists)
	for key, list := range clones {
		clones[key] = slices.Clone(list)
	}
	return clones
}

func (r *placementTrial) report(progress placement.Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.reportedBound = max(r.reportedBound, progress.LowerBound)
}

func (r *placementTrial) judge(outcome placementOutcome, optimal bool) error {
	switch {
	case outcome.infeasible && r.best.Feasible:
		return fmt.Errorf("the method calls the problem infeasible, but %s keeps every rule", law.Brief(r.best.Labels))
	case outcome.undecided && r.best.Feasible && optimal:
		return fmt.Errorf("the method found no placement, but %s keeps every rule", law.Brief(r.best.Labels))
	case outcome.infeasible || outcome.undecided:
		return r.judgeBound("LowerBound", outcome.LowerBound)
	}
	value, err := measurePlacement(r.problem, outcome.Labels)
	if err != nil {
		return fmt.Errorf("in the answer %s: %w (a method that finds no placement returns placement.ErrUndecided)",
			law.Brief(outcome.Labels), err)
	}
	if optimal {
		err = r.judgeValue("the value", value)
	}
	return cmp.Or(r.judgeBound("LowerBound", outcome.LowerBound), err)
}

// judgeBound takes a bound of 0 for none, which matters where a goal is negative.
func (r *placementTrial) judgeBound(what string, bound float64) error {
	if bound == 0 {
		return nil
	}
	return r.judgeValue(what, bound)
}

func (r *placementTrial) judgeValue(what string, value float64) error {
	if value <= r.best.Value+r.tolerance {
		return nil
	}
	return fmt.Errorf("%s is %v, but the placement %s has value %v", what, value, law.Brief(r.best.Labels), r.best.Value)
}

// judgeConduct takes the problem as the method left it.
func (r *placementTrial) judgeConduct(given placement.Problem) error {
	lists := func(p placement.Problem) []any {
		return []any{p.Weights, p.Hosts, p.Resources, p.Together, p.Apart, p.Isolated, p.Pins, p.Needs, p.Start}
	}
	for k, before := range lists(asInATask(r.problem)) {
		if after := lists(given)[k]; !reflect.DeepEqual(before, after) {
			return fmt.Errorf("the task was changed: %.200s became %.200s", fmt.Sprint(before), fmt.Sprint(after))
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.judgeBound("a reported LowerBound", r.reportedBound)
}
