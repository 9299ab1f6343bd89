package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Place returns the host of each vertex in the best placement that it finds, by
// [model.Score.Compare]. That keeps the pins and tags, but may pass any other
// limit. When ctx ends it returns the best that it has.
//
// start is nil, or has a host or [model.Nowhere] for each vertex. The answer is no
// worse than a complete start that keeps the pins and tags. share multiplies the
// work that the effort buys and, at the best effort, the time that is left.
//
// The progress of an elastic problem has the largest load in place of the cut.
func Place(ctx context.Context, in *model.Problem, start []int32, share float64, plan work.Plan) []int32 {
	if in.Len() == 0 {
		return []int32{}
	}
	// Only a network that outgrows the caches gains by a numbering that keeps neighbours close.
	const fewestToRenumber = 1 << 16
	if in.Len() < fewestToRenumber || in.Truth != nil || !in.Measures.Separable() || ctx.Err() != nil {
		return place(ctx, in, start, share, plan)
	}
	order := breadthFirst(in.Network, flat.Identity(in.Len()))
	position := flat.Invert(order)
	if start != nil {
		start = flat.Project(order, start)
	}
	return flat.Project(position, place(ctx, in.InduceOn(plan.Threads, order, position, 0), start, share, plan))
}

func place(ctx context.Context, in *model.Problem, start []int32, share float64, plan work.Plan) []int32 {
	if plan.Effort == work.Best && share < 1 {
		var cancel context.CancelFunc
		ctx, cancel = work.Share(ctx, share)
		defer cancel()
	}
	s := newSearch(ctx, in, plan, share*hostedWork)
	defer s.awaitDeadline()
	if !elastic(in) {
		s.population = []solution{s.firstPlacement(start)}
		s.run()
		return s.population[0].labels
	}

	// The least load comes first. What is left goes to the cut, or the goal, at that load.
	loadOnly, part := *in, loadShare
	if in.Measures.HasGoal() {
		loadOnly.Measures, part = in.Measures.WithoutGoal(), loadShareBesideGoal
	}
	s.in = &loadOnly
	s.population = []solution{s.firstPlacement(start)}
	rest := s.portion(part)
	s.run()
	best := s.population[0]
	rest.allowance += s.allowance - s.spent
	if rest.allowance < s.cycleWork && !in.Measures.HasGoal() || ctx.Err() != nil {
		return best.labels
	}
	rest.allowance = max(rest.allowance, s.cycleWork, 1)
	rest.in = rigid(in, max(1, best.load))
	rest.options.OnProgress = nil
	first, _ := measure(rest.in, best.labels, best.k)
	rest.population = []solution{first}
	rest.run()
	return rest.population[0].labels
}

// rigid returns the problem in which no load may pass the given one.
func rigid(in *model.Problem, load float64) *model.Problem {
	fixed := *in
	fixed.Hosting = in.Hosting.Stretch(load)
	fixed.Hosting.Elastic = false
	return &fixed
}

// firstPlacement completes start. Without one it returns a stand-in that any placement beats.
func (s *search) firstPlacement(start []int32) solution {
	k := len(s.in.Hosting.Hosts)
	if start == nil {
		return solution{k: k, rank: rank{broken: math.Inf(1)}}
	}
	first, _ := measure(s.in, completed(s.random, s.in, start), k)
	return first
}

// completed returns a copy of start in which every vertex is on a host that allows it.
func completed(w *worker, in *model.Problem, start []int32) []int32 {
	labels := slices.Clone(start)
	for v, h := range labels {
		if h != model.Nowhere && !in.Hosting.Allows(int32(v), h) {
			labels[v] = model.Nowhere
		}
	}
	if slices.Contains(labels, model.Nowhere) {
		growHosts(w, in, labels, closestFirst)
	}
	return labels
}
