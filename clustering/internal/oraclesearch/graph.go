package oraclesearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/internal/flat"
)

// tryAsGraph learns every edge if the function seems to be a graph's cut, and that
// takes no more than about the given number of calls.
func (l *learner) tryAsGraph(ctx context.Context, calls int) error {
	if calls < 4*l.passCost(1) {
		return nil
	}
	degree, err := l.degreeAsGraph(ctx)
	if err != nil || degree == 0 || l.passCost(degree)/2 > calls {
		return err
	}
	ties, err := l.bisectOnce(ctx, l.open, 0)
	l.sum, l.total = networkOf(l.in.Len(), nil, [][]tie{ties}, 1), 1
	if err == nil {
		l.faithful, err = l.agrees(ctx, l.guide())
	}
	return err
}

func (l *learner) bisectOnce(ctx context.Context, elements []int32, falls int) (ties []tie, err error) {
	err = l.probing(1, func(p *blackbox.Probe, _ int, random *rand.Rand) (err error) {
		ties, err = l.bisect(ctx, p, elements, falls, random)
		return err
	})
	return ties, err
}

// degreeAsGraph finds a few pairs that interact. If each saves the same boundary alone
// as amid a random set, as in a graph, it estimates the mean degree. Otherwise it returns 0.
func (l *learner) degreeAsGraph(ctx context.Context) (degree int, err error) {
	const tests = 16
	n := len(l.open)
	ties, err := l.bisectOnce(ctx, flat.Project(flat.Convert[int32](l.random.Perm(n)[:min(n, tests)]), l.open), 1)
	if err != nil || len(ties) == 0 {
		return 0, err
	}
	sum := 0.0
	for _, t := range ties {
		u, v := t.u, t.v
		others := slices.DeleteFunc(slices.Clone(l.open), func(w int32) bool { return w == u || w == v || l.random.IntN(2) == 0 })
		values, err := l.values(ctx, []int32{u, v}, others, slices.Concat(others, []int32{u}),
			slices.Concat(others, []int32{v}), slices.Concat(others, []int32{u, v}))
		if err != nil {
			return 0, err
		}
		alone := l.alone[u] + l.alone[v] + l.in.Empty - values[0]
		amid := values[2] + values[3] - values[1] - values[4]
		if alone <= 0 || math.Abs(alone-amid) > 1e-9*slices.Max(values) {
			return 0, nil
		}
		sum += 2 * l.alone[u] / alone
	}
	return int(min(math.Ceil(sum/float64(len(ties))), float64(n))), nil
}

// agrees compares a network with the function on the singletons and on a few random sets.
func (l *learner) agrees(ctx context.Context, g *flat.Network) (bool, error) {
	const parts = 4
	labels := make([]int32, l.in.Len())
	for v := range labels {
		labels[v] = l.random.Int32N(parts)
		if !near(g.Degree(int32(v)), l.in.Single[v]-l.in.Empty) {
			return false, nil
		}
	}
	boundaries, err := l.in.Boundaries(ctx, labels, parts)
	if err != nil {
		return false, err
	}
	return slices.EqualFunc(g.Boundaries(labels, parts), boundaries, func(a, b float64) bool { return near(a+l.in.Empty, b) }), nil
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(a, b) }
