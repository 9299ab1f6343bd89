package proptest_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// quiet is a test that logs nothing.
type quiet struct{ proptest.TB }

// BenchmarkDefaultCheck times CheckSymmetricSubmodular on the cut of a random graph with
// three edges to an element: as a loop over the edges, as the library's Eval alone, and
// with every capability.
func BenchmarkDefaultCheck(b *testing.B) {
	for _, n := range []int{6, 10, 14, 30, 100, 1000, 10000} {
		g, random := proptest.Graph{Vertices: n}, rand.New(rand.NewPCG(1, 1))
		for range 3 * n {
			g.Edges = append(g.Edges, cutfunc.Edge{From: random.IntN(n), To: random.IntN(n), Weight: 1 + random.Float64()})
		}
		loop := func(s settheory.Set) (cut float64) {
			for _, e := range g.Edges {
				if s.Contains(e.From) != s.Contains(e.To) {
					cut += e.Weight
				}
			}
			return cut
		}
		for k, f := range []submodular.Function{oracle.Func(n, loop), oracle.Func(n, g.Cut().Eval), g.Cut()} {
			b.Run(fmt.Sprintf("%s/%d", []string{"loop", "eval", "graph"}[k], n), func(b *testing.B) {
				for b.Loop() {
					proptest.CheckSymmetricSubmodular(quiet{b}, f)
				}
			})
		}
	}
}

// BenchmarkSolverChecks times the default checks of two quick solvers.
func BenchmarkSolverChecks(b *testing.B) {
	b.Run("wolfe", func(b *testing.B) {
		for b.Loop() {
			proptest.CheckMinimizer(b, submodular.FujishigeWolfe())
		}
	})
	b.Run("nextfit", func(b *testing.B) {
		for b.Loop() {
			proptest.CheckMethod(b, methodOf(nextFit))
		}
	})
}
