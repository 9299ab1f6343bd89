package clustering

import (
	"context"
	"errors"
	"fmt"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/exact"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/submodular"
)

// Exact returns the method that finds an optimal clustering and proves it so, to
// within 1e-9 of the cut. At a time limit it returns the best clustering and the
// best bound so far.
//
// On a graph, a hypergraph ([submodular.Structured]) or a sum of small terms
// ([submodular.Decomposable]) it takes seconds on about a hundred elements, and on
// thousands if their links are as thin as those of operator graphs tend to be.
// Elsewhere it may never finish, so set a time limit.
//
// Any other function may have up to 22 elements, counting each Together group as
// one. It takes 2ⁿ⁻¹ evaluations and at worst O(3ⁿ) steps. A larger one is
// refused with an error that matches [errors.ErrUnsupported], as is a problem of
// over 13 elements that has limits or a goal.
func Exact() Method { return exactMethod{} }

type exactMethod struct{}

// Admit refuses a problem that is too large before any work is spent on it.
func (exactMethod) Admit(p Problem) error {
	if n := p.Boundary.Len(); n > criteria.MostListed {
		what := fmt.Sprintf("the exact method, on more than %d elements,", criteria.MostListed)
		if err := p.refuseLimits(what); err != nil {
			return err
		}
	}
	if capability.Hyperedges(p.Boundary) != nil || terms.Of[submodular.Term](p.Boundary) != nil {
		return nil
	}
	return admitBare(p.Boundary.Len())
}

func admitBare(n int) error {
	if n <= exact.MaxSubsetElements {
		return nil
	}
	return fmt.Errorf("%w: the exact method takes up to %d elements unless the cost is a graph, a hypergraph "+
		"or a sum of small symmetric terms, and this one has %d", errors.ErrUnsupported, exact.MaxSubsetElements, n)
}

func (m exactMethod) Cluster(ctx context.Context, task Task) (Answer, error) {
	if err := m.Admit(task.Problem); err != nil {
		return Answer{}, err
	}
	task, err := task.withEngine(ctx)
	if err != nil {
		return Answer{}, err
	}
	if task.criteria != nil {
		answer := Answer{Labels: task.Start}
		_, err := listWithinLimits(ctx, task, &answer, work.Unlimited)
		return answer, task.criteria.Blame(err)
	}
	in := task.engine.Problem
	// Only reading the terms shows whether they make a network.
	if err := admitBare(in.Len()); err != nil && in.Network == nil {
		return Answer{}, err
	}
	// A low cut prunes the proof, and is the answer if time runs out.
	const firstSearchShare = 0.4
	if task.Effort == EffortBest {
		task.Effort = EffortDefault
	}
	if task.Start, err = searchWithin(ctx, task, firstSearchShare); err != nil {
		return Answer{}, err
	}
	task.Report(Progress{Stage: "prove"})
	if in.Network != nil {
		return proveNetwork(ctx, task, in)
	}
	result, err := exact.Subsets(ctx, in, partitionOf(task.Start).labels)
	return answerOf(result), err
}

// proveNetwork tries for a quick proof, and failing that persists.
func proveNetwork(ctx context.Context, task Task, in *model.Problem) (Answer, error) {
	steps := exact.AllowanceFor(in, work.Best)
	// A diagram seldom needs a lower cut to start from, so it has some seconds at once.
	steps.Diagram = max(steps.Diagram, 3e9)
	quick := exact.Solve(ctx, in, partitionOf(task.Start).labels, task.plan(), steps)
	if !quick.Proved && ctx.Err() == nil {
		return persistInProof(ctx, task, in, quick, steps)
	}
	return answerOf(quick), nil
}

// persistInProof searches longer for a low cut, unless the proof is sure to be
// short, and then proves without a limit on work.
func persistInProof(ctx context.Context, task Task, in *model.Problem, quick exact.Result,
	steps exact.Allowance) (Answer, error) {
	labels := flat.Convert[int](quick.Labels)
	if in.Len() > exact.MaxSubsetElements {
		const secondSearchShare = 0.25
		task.Start, task.Effort = labels, EffortBest
		var err error
		if labels, err = searchWithin(ctx, task, secondSearchShare); err != nil {
			return Answer{}, err
		}
		task.Report(Progress{Stage: "prove"})
	}
	const longer = 8
	steps = steps.Times(longer)
	steps.Persist = true
	result := exact.Solve(ctx, in, partitionOf(labels).labels, task.plan(), steps)
	result.Bound = max(result.Bound, quick.Bound)
	return answerOf(result), nil
}

// searchWithin is search, stopped after a share of the time that is left. It
// hides the deadline, which the search would otherwise take as its allowance.
func searchWithin(ctx context.Context, task Task, fraction float64) ([]int, error) {
	limited, cancel := work.Share(ctx, fraction)
	defer cancel()
	hidden, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	defer context.AfterFunc(limited, stop)()
	return search(hidden, task)
}
