package clustering_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/cutfunc"
)

// sharedLibraries returns a grid of the given width whose elements each need three libraries of
// their neighbourhood, and one of twenty that are needed everywhere.
func sharedLibraries(tb testing.TB, n, width int) (*cutfunc.Graph, *cutfunc.Coverage) {
	tb.Helper()
	const common, perLibrary = 20, 3
	random := rand.New(rand.NewPCG(1, 2))
	libraries := make([]cutfunc.Hyperedge, common+n)
	var edges []cutfunc.Edge
	for v := range n {
		for _, u := range []int{v + 1, v + width} {
			if u < n && (u != v+1 || u%width != 0) {
				edges = append(edges, cutfunc.Edge{From: v, To: u, Weight: float64(1 + random.IntN(4))})
			}
		}
		needs := []int{random.IntN(common)}
		for range perLibrary {
			row, column := v/width+random.IntN(4), v%width+random.IntN(4)
			needs = append(needs, common+(row/2*width+column/2)%n)
		}
		for _, l := range needs {
			if pins := libraries[l].Pins; len(pins) == 0 || pins[len(pins)-1] != v {
				libraries[l] = cutfunc.Hyperedge{Pins: append(pins, v), Weight: 1}
			}
		}
	}
	var used []cutfunc.Hyperedge
	for _, library := range libraries {
		if library.Pins != nil {
			used = append(used, library)
		}
	}
	graph, err := cutfunc.NewGraph(n, edges)
	if err != nil {
		tb.Fatal(err)
	}
	memory, err := cutfunc.NewCoverage(n, used)
	if err != nil {
		tb.Fatal(err)
	}
	return graph, memory
}

// BenchmarkCoverageLimit solves a grid with and without a cap on shared libraries, which binds before the budget does.
func BenchmarkCoverageLimit(b *testing.B) {
	for _, size := range [][2]int{{20_000, 140}, {200_000, 450}} {
		graph, memory := sharedLibraries(b, size[0], size[1])
		for _, limits := range [][]measure.Limit{nil, {measure.AtMost(measure.Largest(memory), 100)}} {
			b.Run(fmt.Sprintf("elements=%d/limits=%d", size[0], len(limits)), func(b *testing.B) {
				for b.Loop() {
					result, err := clustering.Solve(b.Context(), clustering.Problem{Boundary: graph, Budget: 250, WeightOnly: true, Limits: limits})
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(result.Cut, "cut")
					b.ReportMetric(float64(len(result.Clusters)), "clusters")
				}
			})
		}
	}
}
