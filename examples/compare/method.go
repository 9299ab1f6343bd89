package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// heaviestFirst takes the edges from the heaviest down, and merges the clusters at their
// ends if they fit. It begins with the task's feasible start, since an element may not fit alone.
func heaviestFirst(ctx context.Context, task clustering.Task) (clustering.Answer, error) {
	graph, ok := task.Problem.Boundary.(submodular.Structured)
	if !ok || graph.Hyperedges() == nil {
		return clustering.Answer{}, errors.ErrUnsupported
	}
	var edges []cutfunc.Edge
	for pins, weight := range graph.Hyperedges() {
		edges = append(edges, cutfunc.Edge{From: pins[0], To: pins[len(pins)-1], Weight: weight})
	}
	slices.SortStableFunc(edges, func(a, b cutfunc.Edge) int { return cmp.Compare(b.Weight, a.Weight) })

	labels, clusters := slices.Clone(task.Start), settheory.Partition(task.Start).Blocks()
	for _, e := range edges {
		a, b := labels[e.From], labels[e.To]
		if a == b || ctx.Err() != nil {
			continue
		}
		if merged := slices.Concat(clusters[a], clusters[b]); valid(task.Problem, merged) {
			for _, i := range clusters[b] {
				labels[i] = a
			}
			clusters[a], clusters[b] = merged, nil
		}
	}
	return clustering.Answer{Labels: labels}, nil
}

// valid reports whether the members may form a cluster.
func valid(p clustering.Problem, members []int) bool {
	set := settheory.NewSet(len(p.Weights), members...)
	size := p.BoundaryScale * p.Boundary.Eval(set)
	for _, i := range members {
		size += p.Weights[i]
	}
	return p.Fits(size) && set.Intersection(settheory.NewSet(len(p.Weights), p.Terminals...)).Len() <= 1
}
