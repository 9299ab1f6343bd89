package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/placement/internal/subsets"
	"github.com/symsub/symsub/internal/flat"
)

// listable reports whether the effort pays for the boundary of every set, and for
// the dynamic program over them. At the default effort a dozen vertices always are.
func (r *run) listable() bool {
	n := r.engine.Len()
	const dozen = 12
	mostVertices, mostAsked, mostSteps := 17, 13, 1e8
	switch r.Effort {
	case work.Fast:
		mostVertices, mostAsked, mostSteps = dozen, 8, 4e6
	case work.Best:
		mostVertices, mostAsked, mostSteps = 20, 16, 1e9
	case work.Default:
	}
	if n > mostVertices {
		return false
	}
	calls := int64(1<<(n-1) + 2*n + 2 + len(r.Hosts))
	if r.engine.Network == nil && (n > mostAsked || r.Calls > 0 && r.Calls < calls) {
		return false
	}
	steps := subsets.Steps(n, len(hostsWorthTrying(r.engine.Hosting, n)))
	return steps <= mostSteps || n <= dozen && r.Effort != work.Fast
}

// hostsWorthTrying leaves out the hosts that n vertices can do without: all of a
// kind after the first n, unless a vertex stood there before.
func hostsWorthTrying(s *model.Hosting, n int) (hosts []int32) {
	seen, isHome := make([]int, len(s.Hosts)), s.HomeHosts()
	for h, kind := range s.Kinds() {
		seen[kind]++
		if seen[kind] <= n || isHome[h] {
			hosts = append(hosts, int32(h))
		}
	}
	return hosts
}

// solveBySubsets reports whether it settled the problem, with the optimum or a proof that there is none.
func (r *run) solveBySubsets(ctx context.Context) bool {
	// If time runs out, some is left to find any placement at all.
	const share = 0.8
	ctx, cancel := work.Share(ctx, share)
	defer cancel()
	r.Report(work.Progress{Stage: "exact"})
	table, err := r.engine.Table(ctx)
	if r.failed(ctx, err) {
		return false
	}
	r.table = table
	labels, err := r.bestOf(ctx, r.valid, r.engine.Hosting)
	if r.failed(ctx, err) {
		return false
	}
	if labels != nil {
		c := r.consider(labels, r.tableBoundaries(labels))
		// The optimum without the user's limits bounds that with them.
		if !r.aimsAtGoal() {
			r.raise(c.value)
		}
	}
	r.exhausted = labels == nil || r.criteria == nil
	return r.exhausted
}

// bestOf returns the optimum of a tabulated problem under the given objective and rules, or nil.
func (r *run) bestOf(ctx context.Context, objective *valid, rules *model.Hosting) ([]int32, error) {
	hosts := hostsWorthTrying(rules, r.engine.Len())
	small := subsets.Problem{Hosting: rules.Select(hosts), Weight: r.engine.Weight, Boundary: r.table}
	labels, err := objective.bestBySubsets(ctx, small)
	if labels == nil {
		return nil, err
	}
	return flat.Project(labels, hosts), nil
}

func (r *run) tableBoundaries(labels []int32) []float64 {
	sets, boundaries := make([]int, len(r.Hosts)), make([]float64, len(r.Hosts))
	for v, h := range labels {
		sets[h] |= 1 << v
		boundaries[h] = r.table[sets[h]]
	}
	return boundaries
}

// bestBySubsets returns an optimal placement of a small problem, or nil if it has
// none. A move in small costs 1. Where all else is equal, it makes the fewest moves.
func (p *valid) bestBySubsets(ctx context.Context, small subsets.Problem) ([]int32, error) {
	if p.Minimize == MaxLoad {
		return leastLoadBySubsets(ctx, small, p.MoveCost)
	}
	price := func(_, boundary, moves float64) subsets.Price {
		return subsets.Price{First: boundary/2 + p.MoveCost*moves, Second: moves}
	}
	if p.Minimize == HostsUsed {
		perMove := p.MoveCost + negligible(small.Boundary)
		price = func(_, boundary, moves float64) subsets.Price {
			return subsets.Price{First: 1, Second: boundary/2 + perMove*moves}
		}
	}
	labels, _, err := small.Best(ctx, subsets.Goal{MostLoad: model.Ceiling(1), Price: price})
	return labels, err
}

// negligible returns a charge for a move that breaks ties between cuts, and no more.
func negligible(boundaries []float64) float64 {
	least := cmp.Or(slices.Max(boundaries), 1)
	for _, boundary := range boundaries {
		if boundary > 0 {
			least = min(least, boundary)
		}
	}
	return least * model.Tolerance / 100
}

// leastLoadBySubsets walks the trade between moves and load: the fewest moves and
// their least load, then the fewest that lower that load, and so on. Free moves
// make that one step. Among the steps of least value it takes the least cut.
func leastLoadBySubsets(ctx context.Context, small subsets.Problem, moveCost float64) ([]int32, error) {
	charged := math.Ceil(min(moveCost, 1))
	trade := subsets.Goal{MostLoad: math.Inf(1), Bottleneck: true, Price: func(load, _, moves float64) subsets.Price {
		return subsets.Price{First: charged * moves, Second: load}
	}}
	var steps []subsets.Price
	least := math.Inf(1)
	for {
		labels, step, err := small.Best(ctx, trade)
		if err != nil {
			return nil, err
		}
		if labels == nil {
			break
		}
		steps = append(steps, step)
		least = min(least, step.Second+moveCost*step.First)
		if moveCost == 0 || moveCost*(step.First+1) > model.Ceiling(least) {
			break
		}
		trade.MostLoad = math.Nextafter(step.Second, -1)
	}
	return leastCutAmong(ctx, small, steps, least, moveCost)
}

// leastCutAmong returns the placement of least cut among those that make one of
// the steps, each a number of moves and a load, and have the least value.
func leastCutAmong(
	ctx context.Context, small subsets.Problem, steps []subsets.Price, least, moveCost float64,
) ([]int32, error) {
	// Values this close differ by rounding alone.
	const rounding = 1 + model.Tolerance/100
	var best []int32
	bestCut := math.Inf(1)
	for _, step := range steps {
		if step.Second+moveCost*step.First > least*rounding {
			continue
		}
		goal := subsets.Goal{MostLoad: step.Second * rounding, Price: func(_, boundary, moves float64) subsets.Price {
			if moveCost == 0 {
				return subsets.Price{First: boundary, Second: moves}
			}
			return subsets.Price{First: moves, Second: boundary}
		}}
		labels, price, err := small.Best(ctx, goal)
		if err != nil || moveCost == 0 {
			return labels, err
		}
		if price.Second < bestCut {
			best, bestCut = labels, price.Second
		}
	}
	return best, nil
}
