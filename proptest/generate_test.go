package proptest_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestEveryFamilyPassesEveryCheck(t *testing.T) {
	for _, family := range proptest.Families() {
		t.Run(string(family), func(t *testing.T) {
			functions := rapid.OneOf(
				proptest.SymmetricFunctions(proptest.WithFamilies(family), proptest.WithLen(0, 5)),
				proptest.SymmetricFunctions(proptest.WithFamilies(family), proptest.WithLen(3, 5), proptest.WithRealWeights()))
			rapid.Check(t, func(t *rapid.T) {
				f := functions.Draw(t, "f")
				proptest.CheckSymmetricSubmodular(t, f, proptest.WithSamples(50))
				proptest.CheckPosimodular(t, f)
				proptest.CheckNonNegative(t, f)
			})
		})
	}
}

func TestEveryFamilyPassesWhenSampled(t *testing.T) {
	for _, family := range proptest.Families() {
		f := proptest.SymmetricFunctions(proptest.WithFamilies(family), proptest.WithLen(66, 66)).Example(1)
		proptest.CheckSymmetricSubmodular(t, f, proptest.WithSamples(20))
		if text := fmt.Sprintf("%#v", f); f.Len() != 66 || strings.Contains(text, "0x") {
			t.Errorf("%s has %d elements and prints as %.200s", family, f.Len(), text)
		}
	}
}

func TestSubmodularFunctionsAreSubmodular(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		proptest.CheckSubmodular(t, proptest.SubmodularFunctions(proptest.WithLen(0, 6)).Draw(t, "f"))
	})
}

func TestCoversCover(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 9).Draw(t, "n")
		cover, union := proptest.Covers(n).Draw(t, "cover"), settheory.NewSet(n)
		for _, s := range cover {
			union = union.Union(s)
		}
		if union.Len() != n || slices.ContainsFunc(cover, settheory.Set.IsEmpty) {
			t.Errorf("the union is %v", union)
		}
	})
}

func TestProblemsAreWhatTheyAreCalled(t *testing.T) {
	options := []proptest.Option{proptest.WithLen(0, 6), proptest.WithTogether()}
	rapid.Check(t, func(t *rapid.T) {
		if !proptest.ExhaustiveClustering(t, proptest.FeasibleProblems(options...).Draw(t, "feasible")).Feasible {
			t.Error("a feasible problem has no answer")
		}
		if proptest.ExhaustiveClustering(t, proptest.InfeasibleProblems(options...).Draw(t, "infeasible")).Feasible {
			t.Error("an infeasible problem has an answer")
		}
		p := proptest.TightProblems(options...).Draw(t, "tight")
		atBudget := proptest.ExhaustiveClustering(t, p).Feasible
		if p.Budget *= 1 - 1e-8; !atBudget || p.Budget > 0 && proptest.ExhaustiveClustering(t, p).Feasible {
			t.Error("a tight problem has no answer, or slack")
		}
	})
}

func TestLargeFeasibleProblemsAreFeasible(t *testing.T) {
	problems := proptest.FeasibleProblems(proptest.WithLen(13, 30), proptest.WithTogether(), proptest.WithTerminals(6))
	rapid.Check(t, func(t *rapid.T) {
		p := problems.Draw(t, "p")
		res, err := clustering.Solve(t.Context(), p, clustering.WithMethod(clustering.Feasible()), clustering.WithEffort(clustering.EffortFast))
		if err != nil {
			t.Fatal(err)
		}
		proptest.CheckClustering(t, p, res.Labels)
	})
}

// atLeast fails t unless each feature holds for a twentieth of the drawn values.
func atLeast[V any](t *testing.T, values *rapid.Generator[V], features map[string]func(V) bool) {
	t.Helper()
	const draws = 300
	counts := map[string]int{}
	for seed := range draws {
		value := values.Example(seed)
		for name, holds := range features {
			if holds(value) {
				counts[name]++
			}
		}
	}
	t.Log(counts)
	for name := range features {
		if counts[name] < draws/20 {
			t.Errorf("%s: %d of %d", name, counts[name], draws)
		}
	}
}

// TestGeneratorsReachTheHardCases guards against a generator that makes every
// property pass by drawing only trivial cases.
func TestGeneratorsReachTheHardCases(t *testing.T) {
	clusters := func(p clustering.Problem) int { return proptest.ExhaustiveClustering(t, p).Labels.NumBlocks() }
	atLeast(t, proptest.FeasibleProblems(), map[string]func(clustering.Problem) bool{
		"two terminals": func(p clustering.Problem) bool { return len(p.Terminals) > 1 },
		"no terminal":   func(p clustering.Problem) bool { return len(p.Terminals) == 0 },
		"a zero weight": func(p clustering.Problem) bool { return slices.Contains(p.Weights, 0) },
		"tiny":          func(p clustering.Problem) bool { return p.Budget < 1e-6 },
		"huge":          func(p clustering.Problem) bool { return p.Budget > 1e6 },
		"one cluster":   func(p clustering.Problem) bool { return clusters(p) == 1 },
		"three or more": func(p clustering.Problem) bool { return clusters(p) >= 3 },
		"a singleton over the budget": func(p clustering.Problem) bool {
			n := len(p.Weights)
			return slices.ContainsFunc(settheory.FullSet(n).Members(), func(i int) bool {
				return p.Weights[i]+p.BoundaryScale*p.Boundary.Eval(settheory.NewSet(n, i)) > p.Budget
			})
		},
	})
	atLeast(t, proptest.Graphs(), map[string]func(proptest.Graph) bool{
		"connected":    func(g proptest.Graph) bool { return g.Vertices > 5 && g.Cut().Components().NumBlocks() == 1 },
		"disconnected": func(g proptest.Graph) bool { return g.Cut().Components().NumBlocks() > 1 },
		"dense":        func(g proptest.Graph) bool { return g.Cut().NumEdges() >= 2*g.Vertices },
	})
	atLeast(t, proptest.Hypergraphs(), map[string]func(proptest.Hypergraph) bool{
		"three distinct pins": func(h proptest.Hypergraph) bool {
			return slices.ContainsFunc(h.Hyperedges, func(e cutfunc.Hyperedge) bool { return settheory.NewSet(h.Vertices, e.Pins...).Len() > 2 })
		},
		"a zero weight": func(h proptest.Hypergraph) bool {
			return slices.ContainsFunc(h.Hyperedges, func(e cutfunc.Hyperedge) bool { return e.Weight == 0 })
		},
	})
	atLeast(t, proptest.SubmodularFunctions(), map[string]func(submodular.Function) bool{
		"a proper minimiser": func(f submodular.Function) bool {
			size := proptest.ExhaustiveMinimum(t, f).Sets[0].Len()
			return size > 1 && size < f.Len()-1
		},
		"tied minimisers": func(f submodular.Function) bool { return len(proptest.ExhaustiveMinimum(t, f).Sets) > 1 },
		"a constant":      func(f submodular.Function) bool { return f.Eval(settheory.NewSet(f.Len())) != 0 },
	})
	atLeast(t, proptest.Sets(100), map[string]func(settheory.Set) bool{
		"small": func(s settheory.Set) bool { return s.Len() < 20 },
		"large": func(s settheory.Set) bool { return s.Len() > 80 },
	})
	atLeast(t, proptest.Partitions(8), map[string]func(settheory.Partition) bool{
		"one block":   func(p settheory.Partition) bool { return p.NumBlocks() == 1 },
		"many blocks": func(p settheory.Partition) bool { return p.NumBlocks() > 4 },
	})
}

// TestReferencesMatchPlainEnumeration holds the dynamic programme against a walk
// over every partition.
func TestReferencesMatchPlainEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options := []proptest.Option{proptest.WithLen(0, 5), proptest.WithTogether()}
		if rapid.Bool().Draw(t, "weight only") {
			options = append(options, proptest.WithWeightOnly())
		}
		p := rapid.OneOf(proptest.FeasibleProblems(options...), proptest.InfeasibleProblems(options...)).Draw(t, "p")
		leastBudget, leastCut := math.Inf(1), math.Inf(1)
		for labels := range settheory.Partitions(len(p.Weights)) {
			cut, size := measureCase(p, labels)
			if leastBudget = min(leastBudget, size); size <= p.Budget*(1+1e-9) {
				leastCut = min(leastCut, cut)
			}
		}
		best := proptest.ExhaustiveClustering(t, p)
		if got := proptest.ExhaustiveLeastBudget(t, p); !near(got, leastBudget) || !near(best.Cut, leastCut) {
			t.Fatalf("budget %v and cut %v, want %v and %v", got, best.Cut, leastBudget, leastCut)
		}
		if best.Feasible {
			if cut, size := measureCase(p, best.Labels); !near(cut, best.Cut) || size > p.Budget*(1+1e-9) || !slices.Equal(best.Labels, best.Labels.Canonical()) {
				t.Fatalf("%+v has cut %v and size %v", best, cut, size)
			}
		}
	})
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*math.Abs(a) }

// measureCase returns an infinite size for labels that break a terminal or a group.
func measureCase(p clustering.Problem, labels settheory.Partition) (cut, largest float64) {
	for _, block := range labels.Blocks() {
		boundary := p.Boundary.Eval(settheory.NewSet(len(labels), block...))
		size, terminals := p.BoundaryScale*boundary, 0
		if p.WeightOnly {
			size = 0
		}
		for _, i := range block {
			size += p.Weights[i]
			if slices.Contains(p.Terminals, i) {
				terminals++
			}
		}
		if terminals > 1 {
			size = math.Inf(1)
		}
		cut, largest = cut+boundary/2, max(largest, size)
	}
	for _, group := range p.Together {
		if slices.ContainsFunc(group, func(i int) bool { return labels[i] != labels[group[0]] }) {
			largest = math.Inf(1)
		}
	}
	return cut, largest
}
