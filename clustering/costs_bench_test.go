package clustering_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// patches returns n groups of 3 to 12 elements, each from a 5 × 5 window of a torus
// whose cells are numbered at random. Small groups are the more common.
func patches(n int) []cutfunc.Hyperedge {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	side, names := int(math.Sqrt(float64(n))), random.Perm(n)
	groups := make([]cutfunc.Hyperedge, n)
	for corner := range groups {
		groups[corner].Weight = float64(1 + random.IntN(4))
		for _, cell := range random.Perm(25)[:3+random.IntN(1+random.IntN(10))] {
			groups[corner].Pins = append(groups[corner].Pins, names[(corner+cell/5*side+cell%5)%n])
		}
	}
	return groups
}

// sharingAGroup lists, for each element, the others in its groups.
func sharingAGroup(n int, groups []cutfunc.Hyperedge) func(i int) []int {
	others := make([][]int, n)
	for _, group := range groups {
		for k, pin := range group.Pins {
			others[pin] = append(others[pin], group.Pins[k+1:]...)
		}
	}
	return func(i int) []int { return others[i] }
}

// cursorOnly shows a function's cursor, and none of its structure.
type cursorOnly struct{ submodular.Incremental }

func (cursorOnly) ConcurrentSafe() bool { return true }

// eachCost runs a benchmark on the same costs, shown to the solver in each way that suits their size.
func eachCost(b *testing.B, run func(b *testing.B, p clustering.Problem, counter *oracle.Counter)) {
	for _, family := range []struct {
		name string
		cost func(settheory.Set) float64
	}{{"shared", anySplit}, {"moved", smallerSide}} {
		for _, n := range []int{1000, 20_000, 200_000} {
			for _, access := range []string{"terms", "cursor", "neighbors", "eval"} {
				if access == "eval" && n > 1000 || access == "neighbors" && n > 20_000 {
					continue
				}
				b.Run(fmt.Sprintf("%s/%d/%s", family.name, n, access), func(b *testing.B) {
					groups := patches(n)
					var terms []oracle.Term
					for _, group := range groups {
						terms = append(terms, oracle.Term{Scope: group.Pins, Cost: func(s settheory.Set) float64 { return group.Weight * family.cost(s) }})
					}
					p := clustering.Problem{Boundary: sumOfTerms(b, n, terms), BoundaryScale: 0.2, Budget: 100}
					var counter *oracle.Counter
					switch access {
					case "cursor":
						p.Boundary = cursorOnly{p.Boundary.(submodular.Incremental)}
					case "neighbors":
						p.Boundary, counter = oracle.Count(oracle.Local(evalOnly(p).Boundary, sharingAGroup(n, groups)))
					case "eval":
						p.Boundary, counter = oracle.Count(evalOnly(p).Boundary)
					}
					run(b, p, counter)
				})
			}
		}
	}
}

// BenchmarkCosts reports the cut, and how much higher it is with a quarter of the time, or with few calls.
func BenchmarkCosts(b *testing.B) {
	eachCost(b, func(b *testing.B, p clustering.Problem, counter *oracle.Counter) {
		var result clustering.Result
		for b.Loop() {
			result = solveOrStop(b, p)
		}
		b.ReportMetric(result.Cut, "cut")
		if counter != nil {
			b.ReportMetric(float64(counter.Calls())/float64(b.N), "calls")
			for _, each := range []int{5, 20, 50, 100} {
				limited := solveOrStop(b, p, clustering.WithCallBudget(each*p.Boundary.Len()))
				b.ReportMetric(limited.Cut/result.Cut, fmt.Sprintf("%dn-calls/cut", each))
			}
		}
		quarter := clustering.WithTimeLimit(b.Elapsed() / time.Duration(4*b.N))
		b.ReportMetric(solveOrStop(b, p, quarter).Cut/result.Cut, "quarter/cut")
	})
}

func BenchmarkLeastBudgetOfCosts(b *testing.B) {
	eachCost(b, func(b *testing.B, p clustering.Problem, _ *oracle.Counter) {
		for b.Loop() {
			witness, err := clustering.LeastBudget(b.Context(), p)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(witness.LeastBudget, "budget")
		}
	})
}

// BenchmarkParts solves costs whose parts offer different things, each around planted blocks.
func BenchmarkParts(b *testing.B) {
	const n = 20_000
	small := func(planted blocks) []oracle.Term { return planted.terms(1, 4, 0.1, 1) }
	for _, c := range []struct {
		name         string
		n, size      int
		share, slack float64
		cost         func(blocks) submodular.Function
	}{
		{"small terms", n, 25, 0.25, 1.05, func(p blocks) submodular.Function { return sumOfTerms(b, n, small(p)) }},
		{"and one large", n, 25, 0.25, 1.05, func(p blocks) submodular.Function {
			return sumOfTerms(b, n, append(small(p), p.terms(n, 20, 0.1, 1)...))
		}},
		{"and many large", n, 25, 0.25, 1.05, func(p blocks) submodular.Function {
			return sumOfTerms(b, n, append(small(p), p.terms(25, 20, 0.1, 1)...))
		}},
		{"all large", n, 50, 0.25, 1.05, func(p blocks) submodular.Function { return sumOfTerms(b, n, p.terms(8, 36, 0.1, 1)) }},
		{"graph and closure", n, 25, 0.25, 1.05, func(p blocks) submodular.Function {
			byCount := func(s settheory.Set) float64 { return 10 * math.Sqrt(float64(s.Len()*(n-s.Len()))/n) }
			return checked(submodular.Sum(p.graph(4, 0.2), oracle.Func(n, byCount)))
		}},
		{"saturating", 2000, 10, 0.25, 1.05, func(p blocks) submodular.Function { return saturating(p) }},
		{"tight closure", 1000, 10, 2, 1, func(p blocks) submodular.Function {
			return oracle.Func(1000, sumOfTerms(b, 1000, append(p.terms(1, 5, 0, 15), p.terms(1, 3, 0.5, 1)...)).Eval)
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			planted := plantBlocks(c.n, c.size)
			p, cut := planted.problem(b, c.cost(planted), c.share, c.slack)
			for b.Loop() {
				result := checked(clustering.Solve(b.Context(), p))
				b.ReportMetric(result.Cut/cut, "cut/planted")
				b.ReportMetric(result.LowerBound/result.Cut, "bound/cut")
			}
		})
	}
}

// BenchmarkBoundsWithoutTerms bounds two costs of the catalogue that are no sums.
func BenchmarkBoundsWithoutTerms(b *testing.B) {
	const columns = 30
	random, samples := rand.New(rand.NewPCG(1, 1)), mat.NewDense(500, columns, nil)
	for r := range 500 {
		all, group := random.NormFloat64(), 0.0
		for j := range columns {
			if j%5 == 0 {
				group = random.NormFloat64()
			}
			samples.Set(r, j, all/2+group+random.NormFloat64())
		}
	}
	var covariance mat.SymDense
	covariance.SymOuterK(1, samples.T())
	for name, p := range map[string]clustering.Problem{
		"cut-rank": {Boundary: cutRankOfGrid(30), Budget: 100, WeightOnly: true},
		"Gaussian": {Boundary: checked(cutfunc.NewGaussianMI(&covariance)), Budget: 8},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				result := checked(clustering.Solve(b.Context(), p))
				b.ReportMetric(result.LowerBound/result.Cut, "bound/cut")
			}
		})
	}
}
