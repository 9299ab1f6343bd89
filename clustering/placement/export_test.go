package placement

import (
	"context"
	"math"

	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// WithoutMeans turns off the dynamic program or the tree, either of which would
// settle a small problem before any other means is tried.
func WithoutMeans(subsets, tree bool) Option {
	return func(s *settings) { s.noSubsets, s.noTree = subsets, tree }
}

// alone runs one step of [Solve] and nothing else, with labels, if any, as the best placement so far.
func alone(ctx context.Context, p Problem, labels []int, step func(*run)) (*run, error) {
	s := newSettings(nil)
	ctx, working, err := work.Start(ctx, s.plan)
	if err != nil {
		return nil, err
	}
	defer working.Close()
	checked, err := validate(p)
	if err != nil {
		return nil, err
	}
	r, err := newRun(ctx, checked, s, working)
	if err != nil {
		return nil, err
	}
	if labels != nil {
		r.offer(ctx, flat.Lift(flat.Convert[int32](labels), r.vertexOf, r.engine.Len()))
	}
	step(r)
	return r, r.failure
}

// Bounds returns what each bound for the objective proves alone, given a feasible placement.
func Bounds(ctx context.Context, p Problem, labels []int) (map[string]float64, error) {
	type means = func(*run, context.Context)
	all := map[Objective]map[string]means{
		MaxLoad: {
			"anchors": (*run).loadByAnchors, "least sets": (*run).loadByLeastSets,
			"sizes": (*run).loadBySizes, "prices": (*run).loadByPrices,
		},
		Cut: {"clustering": (*run).cutByClustering, "anchors": (*run).cutByAnchors},
		HostsUsed: {"sizes": (*run).hostsBySizes, "prices": func(r *run, ctx context.Context) {
			r.raise(1)
			r.hostsByPrices(ctx)
		}},
	}[p.Minimize]
	all["counting"] = func(r *run, _ context.Context) { r.boundByCounting() }
	all["tree"] = (*run).boundByBranching
	bounds := map[string]float64{}
	for name, raise := range all {
		r, err := alone(ctx, p, labels, func(r *run) { raise(r, ctx) })
		if err != nil {
			return nil, err
		}
		bounds[name] = r.bound
	}
	return bounds, nil
}

// Refutations reports for each proof of infeasibility whether it alone rules out every placement.
func Refutations(ctx context.Context, p Problem) (map[string]bool, error) {
	found := map[string]bool{}
	_, err := alone(ctx, p, nil, func(r *run) {
		found["plain"] = r.plainConflict() != nil
		// The others take it that each vertex has a host.
		if found["plain"] {
			return
		}
		if !math.IsInf(r.mostLoad(), 1) {
			found["anchor"] = r.overloadedAnchor(ctx) != nil
			found["vertex"] = r.oversizeVertex(ctx) != nil
			found["sizes"] = r.overfullHosts(ctx) != nil
			found["prices"] = r.wastedRoom(ctx) != nil
		}
		found["tree"] = r.treeConflict(ctx) != nil
	})
	return found, err
}
