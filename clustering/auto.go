package clustering

import (
	"context"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Auto returns the default method: a search for a low cut, and then a lower bound
// or, where that is cheap, a proof of optimality.
//
// On a graph, a hypergraph or a sum of terms the search is multilevel. On any other
// function it finds which elements interact, clusters that network, and refines the
// answer with true gains.
func Auto() Method { return autoMethod{} }

// Feasible returns the method that stops at the first feasible clustering, which
// [Solve] then packs. It takes no more than a few passes over a graph.
func Feasible() Method { return feasibleMethod{} }

type feasibleMethod struct{}

func (feasibleMethod) Admit(p Problem) error { return p.refuseLimits("the feasible method") }

func (feasibleMethod) Cluster(ctx context.Context, task Task) (Answer, error) {
	task, err := task.withEngine(ctx)
	if err != nil {
		return Answer{}, err
	}
	task.Effort = EffortFast
	return certifyInTime(ctx, task, task.Start)
}

type autoMethod struct{}

func (autoMethod) Cluster(ctx context.Context, task Task) (Answer, error) {
	task, err := task.withEngine(ctx)
	if err != nil {
		return Answer{}, err
	}
	if task.criteria != nil {
		answer, err := searchWithinLimits(ctx, task)
		return answer, task.criteria.Blame(err)
	}
	if task.Effort == EffortBest {
		return searchAtLength(ctx, task)
	}
	labels, err := search(ctx, task)
	if err != nil {
		return Answer{}, err
	}
	return certifyInTime(ctx, task, labels)
}

// searchAtLength bounds the cut before the long search, so that a proof ends the run early.
func searchAtLength(ctx context.Context, task Task) (Answer, error) {
	const firstSearchShare, boundShare, smallNetwork = 0.1, 0.12, 4000
	brief := task
	brief.Effort = EffortDefault
	if task.engine.LinkEnds() > smallNetwork {
		brief.Effort = EffortFast
	}
	searching, cancel := work.Share(ctx, firstSearchShare)
	labels, err := search(searching, brief)
	if cancel(); err != nil {
		return Answer{}, err
	}
	bounding, cancel := work.Share(ctx, boundShare)
	answer, err := certifyInTime(bounding, task, labels)
	if cancel(); err != nil {
		return Answer{}, err
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	long := task
	long.Start = answer.Labels
	long.Report = func(news Progress) {
		if task.Report(news); news.Cut > 0 && model.Meets(answer.LowerBound, news.Cut) {
			stop()
		}
	}
	if cut, err := cutOf(ctx, task, answer.Labels); err != nil || model.Meets(answer.LowerBound, cut) {
		return answer, work.UnlessStopped(ctx, err)
	}
	answer.Labels, err = search(ctx, long)
	return answer, err
}

func cutOf(ctx context.Context, task Task, labels []int) (cut float64, err error) {
	c := partitionOf(labels)
	boundaries, err := task.engine.Boundaries(ctx, c.labels, c.k)
	for _, boundary := range boundaries {
		cut += boundary / 2
	}
	return cut, err
}

// certifyInTime is certify, or its cheapest part if ctx has already ended.
func certifyInTime(ctx context.Context, task Task, labels []int) (Answer, error) {
	if ctx.Err() != nil {
		task.Effort = EffortFast
	}
	brief, cancel := work.Grace(ctx)
	defer cancel()
	task.Report(Progress{Stage: "bound"})
	answer, err := certify(brief, task, labels)
	if err != nil {
		return Answer{Labels: labels, Bounded: true}, work.UnlessStopped(ctx, err)
	}
	task.Report(Progress{LowerBound: answer.LowerBound})
	answer.Bounded = true
	return answer, nil
}

// search returns the best feasible labels that it finds from task.Start with the
// task's effort, from 0 without gaps. The end of ctx only cuts it short.
func search(ctx context.Context, task Task) ([]int, error) {
	task.Report(Progress{Stage: "search"})
	labels, err := task.engine.Optimize(ctx, flat.Convert[int32](task.Start), task.plan())
	return flat.Convert[int](labels), err
}
