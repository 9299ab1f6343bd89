package docs_test

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/clustering/racke"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

type ring int // the cut of a cycle of this many elements

func (n ring) Len() int { return int(n) }

func (n ring) Eval(s settheory.Set) (cut float64) {
	for pins, weight := range n.Hyperedges() {
		if s.Contains(pins[0]) != s.Contains(pins[1]) {
			cut += weight
		}
	}
	return cut
}

func (n ring) Hyperedges() iter.Seq2[[]int, float64] {
	return func(yield func([]int, float64) bool) {
		for i := range int(n) {
			if !yield([]int{i, (i + 1) % int(n)}, 1) {
				return
			}
		}
	}
}

func TestRing(t *testing.T) { proptest.CheckSymmetricSubmodular(t, ring(12)) }

// search returns a minimiser among the sets from low to high.
func search(ctx context.Context, f submodular.Function, low, high settheory.Set) settheory.Set {
	if low.Equal(high) || ctx.Err() != nil {
		return low
	}
	next := settheory.NewSet(f.Len(), high.Difference(low).Members()[0])
	with := search(ctx, f, low.Union(next), high)
	if f.Eval(low.Union(next)) <= f.Eval(low) {
		return with // Gains only fall as a set grows, so next never hurts.
	}
	if without := search(ctx, f, low, high.Difference(next)); f.Eval(without) < f.Eval(with) {
		return without
	}
	return with
}

var branching = submodular.MinimizerFunc(func(ctx context.Context, f submodular.Function) (submodular.Minimum, error) {
	best := search(ctx, f, settheory.NewSet(f.Len()), settheory.FullSet(f.Len()))
	value := f.Eval(best)
	return submodular.Minimum{Set: best, Value: value, LowerBound: value, Proved: true}, ctx.Err()
})

func TestBranching(t *testing.T) { proptest.CheckMinimizer(t, branching) }

func valid(p clustering.Problem, s settheory.Set) bool {
	size := p.BoundaryScale * p.Boundary.Eval(s)
	for i := range s.All() {
		size += p.Weights[i]
	}
	return size <= p.Budget && s.Intersection(settheory.NewSet(s.GroundSize(), p.Terminals...)).Len() <= 1
}

var grow = clustering.RatioOracleFunc(func(ctx context.Context, task clustering.Task, uncovered settheory.Set) (settheory.Set, error) {
	n, first := uncovered.GroundSize(), uncovered.Members()[0]
	set := settheory.NewSet(n, settheory.Partition(task.Start).Blocks()[task.Start[first]]...)
	for i := range uncovered.All() {
		if larger := set.Union(settheory.NewSet(n, i)); valid(task.Problem, larger) {
			set = larger
		}
	}
	return set, ctx.Err()
})

func TestGrow(t *testing.T) { proptest.CheckRatioOracle(t, grow) }

var stars = racke.SourceFunc(func(_ context.Context, request racke.Request) ([]racke.Shape, error) {
	n, components := request.Graph.Len(), request.Graph.Components().Canonical()
	root := n + components.NumBlocks()
	parent := slices.Repeat([]int{root}, root+1)
	for v, component := range components {
		parent[v] = n + component
	}
	parent[root] = -1
	return []racke.Shape{{Parent: parent}}, nil
})

func TestStars(t *testing.T) {
	proptest.CheckRatioOracle(t, racke.Oracle(racke.WithSource(stars)), proptest.WithFamilies(proptest.GraphCut))
}

var darts = placement.MethodFunc(func(ctx context.Context, task placement.Task) (placement.Answer, error) {
	p, random := task.Problem, rand.New(rand.NewPCG(task.Seed, 0))
	labels := make([]int, len(p.Weights))
	for range 10 {
		for i := range labels {
			labels[i] = random.IntN(len(p.Hosts))
		}
		if verdict, err := placement.Check(ctx, p, labels); err != nil || verdict.Feasible() {
			return placement.Answer{Labels: labels}, err
		}
	}
	return placement.Answer{Labels: labels}, placement.ErrUndecided
})

func TestDarts(t *testing.T) { proptest.CheckPlacementMethod(t, darts) }

func TestStagesPlugIn(t *testing.T) {
	p := clustering.Problem{Boundary: ring(12), Budget: 6}
	for _, stage := range []clustering.Option{
		clustering.WithMinimizer(branching),
		clustering.WithMethod(clustering.Cover(grow)),
		clustering.WithMethod(racke.Method(racke.WithSource(stars))),
	} {
		res, err := clustering.Solve(t.Context(), p, stage, clustering.WithStrict())
		if err != nil {
			t.Fatal(err)
		}
		proptest.CheckClustering(t, p, res.Labels)
	}
}
