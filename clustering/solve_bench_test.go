package clustering_test

import (
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/oracle"
)

func publicProblem(tb testing.TB, name string, budget, scale float64) clustering.Problem {
	tb.Helper()
	return problemInFile(tb, testenv.Data(tb, name), budget, scale)
}

func problemInFile(tb testing.TB, path string, budget, scale float64) clustering.Problem {
	tb.Helper()
	g, err := graphio.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return clustering.Problem{Boundary: g.Cut, Weights: g.Weights, Terminals: g.Terminals, Budget: budget, BoundaryScale: scale}
}

func solveOrStop(b *testing.B, p clustering.Problem, options ...clustering.Option) clustering.Result {
	b.Helper()
	result, err := clustering.Solve(b.Context(), p, options...)
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func BenchmarkFeasibility(b *testing.B) {
	p := problemInFile(b, testenv.MetisSample(b, "mdual.graph"), 5000, 1)
	b.Run("least budget", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := clustering.LeastBudget(b.Context(), p); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("feasible method", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			solveOrStop(b, p, feasibleOnly)
		}
	})
	// With a start that is already packed, this is what Solve costs around a search.
	b.Run("overhead", func(b *testing.B) {
		start := clustering.WithStart(solveOrStop(b, p, feasibleOnly).Labels)
		b.ReportAllocs()
		for b.Loop() {
			solveOrStop(b, p, feasibleOnly, start)
		}
	})
}

// BenchmarkBareEval compares the cut through Eval alone with that of the same graph.
func BenchmarkBareEval(b *testing.B) {
	compare := func(name string, problem func(b *testing.B) clustering.Problem) {
		b.Run(name, func(b *testing.B) {
			p := problem(b)
			structured := solveOrStop(b, p).Cut
			for b.Loop() {
				bare := evalOnly(p)
				var counter *oracle.Counter
				bare.Boundary, counter = oracle.Count(bare.Boundary)
				b.ReportMetric(solveOrStop(b, bare).Cut/structured, "cut/graph")
				b.ReportMetric(float64(counter.Calls()), "calls")
			}
		})
	}
	compare("geometric", func(*testing.B) clustering.Problem {
		return clustering.Problem{Boundary: geometricGraph(200, 1), Budget: 45}
	})
	for _, family := range instances.Families() {
		compare(string(family), func(b *testing.B) clustering.Problem { return planted(b, family, 200, 1) })
	}
	for _, c := range []struct {
		name, file    string
		budget, scale float64
	}{
		{"karate", "graphs/karate.graph", 20, 1},
		{"dolphins", "graphs/dolphins.graph", 20, 1},
		{"lesmis", "graphs/lesmis.graph", 45, 0.25},
		{"polbooks", "graphs/polbooks.graph", 40, 1},
		{"football", "graphs/football.graph", 50, 1},
		{"gnmt", "dataflow/gnmt-terminals.json", 23.4, 3e-7},
		{"rnaseq", "dataflow/rnaseq.json", 442, 4e-6},
	} {
		compare(c.name, func(b *testing.B) clustering.Problem { return publicProblem(b, c.file, c.budget, c.scale) })
	}
}
