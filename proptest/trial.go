package proptest

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// instance is a problem, and the truth about it.
type instance struct {
	problem clustering.Problem
	// start is feasible, and as poor as can be found, so that returning it earns nothing.
	start settheory.Partition
	// best is the best clustering known. All that is asked of a solver holds even if
	// it is not optimal.
	best Optimum
	// tolerance is the rounding of a cut.
	tolerance float64
}

// trial is one task for a method or a ratio oracle.
type trial struct {
	config
	instance
	// task has its own copies of the slices of problem.
	task clustering.Task
	// repeated marks a problem that is posed again at another budget, where one answer will do.
	repeated bool
	watcher  *watcher

	mu            sync.Mutex
	reportedBound float64
}

// newTrial makes the task as Solve would.
func (c config) newTrial(in instance, effort clustering.Effort, seed uint64) *trial {
	r := &trial{config: c, instance: in}
	given := in.problem
	given.Boundary, r.watcher = watch(given.Boundary, 0)
	given.Weights, given.Terminals = slices.Clone(given.Weights), slices.Clone(given.Terminals)
	given.BoundaryScale = boundaryScale(given)
	r.task = clustering.Task{
		Problem: given, Start: slices.Clone(in.start), Effort: effort, Seed: seed, Threads: 2, Report: r.report,
	}
	return r
}

func (r *trial) report(progress clustering.Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.reportedBound = max(r.reportedBound, progress.LowerBound)
}

// judgeConduct says whether the solver kept to the rules while it worked.
func (r *trial) judgeConduct() error {
	if err := r.watcher.misuse(); err != nil {
		return err
	}
	given := r.task.Problem
	if !slices.Equal(given.Weights, r.problem.Weights) || !slices.Equal(given.Terminals, r.problem.Terminals) ||
		!slices.Equal(r.task.Start, r.start) {
		return fmt.Errorf("the task was changed: it has weights %s, terminals %s and start %s",
			law.Brief(given.Weights), law.Brief(given.Terminals), law.Brief(r.task.Start))
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.judgeBound("a reported LowerBound", r.reportedBound)
}

// judgeBound takes a bound of 0 for none, which matters where a goal is negative.
func (r *trial) judgeBound(what string, bound float64) error {
	if bound == 0 {
		return nil
	}
	return r.judgeValue(what, bound)
}

func (r *trial) judgeValue(what string, value float64) error {
	if value <= r.best.Value+r.tolerance {
		return nil
	}
	objective := "cut"
	if r.problem.Goal != nil {
		objective = "goal"
	}
	return fmt.Errorf("%s is %v, but the feasible clustering %s has %s %v",
		what, value, law.Brief(r.best.Labels.Blocks()), objective, r.best.Value)
}

func (r *trial) judgeAnswer(answer clustering.Answer, optimal bool) error {
	cut, err := measureClustering(r.problem, answer.Labels, answer.Guarantee)
	if err != nil {
		return fmt.Errorf("in the answer %s: %w", law.Brief(answer.Labels), err)
	}
	if err := r.judgeBound("LowerBound", answer.LowerBound); err != nil {
		return err
	}
	if g := answer.Guarantee; g != nil && r.problem.Goal == nil {
		harmonic := 0.0
		for k := range answer.Labels {
			harmonic += 1 / float64(k+1)
		}
		if cut > g.Alpha*harmonic*(r.best.Cut+r.tolerance) {
			return fmt.Errorf("cut ≤ Alpha·Hₙ·OPT fails for %s: %v > %v × %v × %v",
				law.Brief(answer.Labels), cut, g.Alpha, harmonic, r.best.Cut)
		}
	}
	switch {
	case !optimal:
		return nil
	case r.problem.Goal != nil:
		return r.judgeValue("the goal", r.problem.Goal.Eval(asClustering(answer.Labels)))
	}
	return r.judgeValue("the cut", cut)
}

func (r *trial) judgeRatio(set, uncovered settheory.Set, g *clustering.Guarantee) error {
	if set.GroundSize() != uncovered.GroundSize() || !set.Intersects(uncovered) {
		return fmt.Errorf("the set %#v has no uncovered element or the wrong ground set", set)
	}
	boundary, err := measureCluster(r.problem, set, g)
	if err != nil {
		return err
	}
	ratio, alpha, shown := boundary/float64(set.Intersection(uncovered).Len()), 1.0, law.Format(set, nil)
	if g != nil {
		if alpha = g.Alpha; ratio > alpha*2*(r.best.Cut+r.tolerance)/float64(uncovered.Len()) {
			return fmt.Errorf("ratio ≤ Alpha·2·OPT/|uncovered| fails for %s, as %v > %v × 2 × %v / %d",
				shown, ratio, alpha, r.best.Cut, uncovered.Len())
		}
	}
	if !r.optimum {
		return nil
	}
	if rival, least := r.leastRatio(uncovered); ratio > alpha*(least+r.tolerance) {
		return fmt.Errorf("the set %s has ratio %v, but the valid set %v has ratio %v", shown, ratio, rival, least)
	}
	return nil
}

// leastRatio searches every set of a small problem, and the best known clusters of a large one.
func (r *trial) leastRatio(uncovered settheory.Set) (best settheory.Set, least float64) {
	least = math.Inf(1)
	consider := func(s settheory.Set) {
		boundary, err := measureCluster(r.problem, s, nil)
		if count := s.Intersection(uncovered).Len(); err == nil && count > 0 && boundary/float64(count) < least {
			best, least = s.Clone(), boundary/float64(count)
		}
	}
	n := uncovered.GroundSize()
	if n <= maxClusteringLen {
		for s := range settheory.Subsets(n) {
			consider(s)
		}
		return best, least
	}
	for _, block := range r.best.Labels.Blocks() {
		consider(settheory.NewSet(n, block...))
	}
	return best, least
}
