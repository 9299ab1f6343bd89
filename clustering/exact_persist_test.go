package clustering

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering/internal/exact"
	"github.com/symsub/symsub/cutfunc"
)

// No problem that a test can wait for outlasts the quick proof, so this method goes without one.
func persisting(ctx context.Context, task Task) (Answer, error) {
	task, err := task.withEngine(ctx)
	if err != nil {
		return Answer{}, err
	}
	quick := exact.Result{Labels: partitionOf(task.Start).labels}
	return persistInProof(ctx, task, task.engine.Problem, quick, exact.Allowance{Proof: 100})
}

func TestPersistingEndsInAProof(t *testing.T) {
	// The larger ring is searched again first, and is too large for its subsets to be listed.
	for _, n := range []int{9, exact.MaxSubsetElements + 2} {
		const perCluster = 3
		edges, cuts := make([]cutfunc.Edge, n), make([]float64, perCluster)
		for v := range edges {
			edges[v] = cutfunc.Edge{From: v, To: (v + 1) % n, Weight: 1 + math.Sqrt(float64(v*v%7))/100}
			cuts[v%perCluster] += edges[v].Weight
		}
		ring, err := cutfunc.NewGraph(n, edges)
		if err != nil {
			t.Fatal(err)
		}
		// A further cluster would cost more than all the differences between the edges.
		want := slices.Min(cuts)
		p := Problem{Boundary: ring, Budget: perCluster, WeightOnly: true}
		result, err := Solve(t.Context(), p, WithMethod(MethodFunc(persisting)))
		if err != nil || result.Status != StatusOptimal || math.Abs(result.Cut-want) > 1e-9 {
			t.Errorf("on a ring of %d: got %s %v and %v, want optimal %v", n, result.Status, result.Cut, err, want)
		}
	}
}
