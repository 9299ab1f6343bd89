package clustering_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

var mixedProblems = flag.Int("mixed", 45, "how many problems of mixed magnitudes to hold to exhaustive search")

// mixedCost is a sum of links, some of them meant never to be cut.
type mixedCost struct {
	n     int
	links []cutfunc.Hyperedge
	// rooted makes a link cost the root of its smaller side, and not the same for every split.
	rooted bool
}

// drawMixed draws links of 1e9 to 1e14 beside links near 1. Their elements are within reach of each other.
func drawMixed(random *rand.Rand, n, reach int) mixedCost {
	c := mixedCost{n: n, rooted: random.IntN(3) == 0}
	whole, mostPins := random.IntN(2) == 0, 2+2*random.IntN(2)
	for range 1 + n/2 + random.IntN(n) {
		link := cutfunc.Hyperedge{Weight: 0.05 + 5*random.Float64()}
		if whole {
			link.Weight = math.Ceil(link.Weight)
		}
		if random.IntN(4) == 0 {
			link.Weight *= math.Pow10(9 + random.IntN(6))
		}
		first := random.IntN(n)
		for _, offset := range random.Perm(reach)[:min(2+random.IntN(mostPins-1), reach)] {
			link.Pins = append(link.Pins, (first+offset)%n)
		}
		c.links = append(c.links, link)
	}
	return c
}

func (c mixedCost) cost(link cutfunc.Hyperedge, inside int) float64 {
	smaller := float64(min(inside, len(link.Pins)-inside))
	if c.rooted {
		return link.Weight * math.Sqrt(smaller)
	}
	return link.Weight * min(smaller, 1)
}

func (c mixedCost) Len() int { return c.n }

func (c mixedCost) Eval(s settheory.Set) (total float64) {
	for _, link := range c.links {
		inside := 0
		for _, v := range link.Pins {
			if s.Contains(v) {
				inside++
			}
		}
		total += c.cost(link, inside)
	}
	return total
}

func (c mixedCost) terms(t *testing.T) submodular.Function {
	var terms []oracle.Term
	for _, link := range c.links {
		terms = append(terms, oracle.Term{Scope: link.Pins, Cost: func(s settheory.Set) float64 { return c.cost(link, s.Len()) }})
	}
	return sumOfTerms(t, c.n, terms)
}

// accesses returns the cost in each way that a user may show it.
func (c mixedCost) accesses(t *testing.T) map[string]submodular.Function {
	half := len(c.links) / 2
	sum, err := submodular.Sum(mixedCost{c.n, c.links[:half], c.rooted}.terms(t), mixedCost{c.n, c.links[half:], c.rooted})
	if err != nil {
		t.Fatal(err)
	}
	shown := map[string]submodular.Function{
		"closure":    c,
		"cursor":     cursorOnly{c.terms(t).(submodular.Incremental)},
		"one term":   sumOfTerms(t, c.n, []oracle.Term{{Scope: settheory.FullSet(c.n).Members(), Cost: c.Eval}}),
		"many terms": c.terms(t),
		"half terms": sum,
	}
	if !c.rooted {
		shown["graph"], err = cutfunc.NewHypergraph(c.n, c.links)
	}
	if err != nil {
		t.Fatal(err)
	}
	return shown
}

func drawWeights(random *rand.Rand, n int) (weights []float64) {
	for range n {
		weights = append(weights, float64(1+random.IntN(6))/2)
	}
	return weights
}

// equal forgives nothing but the tolerance, as a share of the values themselves.
func equal(a, b float64) bool { return math.Abs(a-b) <= 2e-9*max(a, b) }

// clusteringFault holds Solve, Check and LeastBudget on one access to the truth.
func clusteringFault(t *testing.T, p clustering.Problem, f submodular.Function, least float64, want proptest.Optimum) error {
	shown := p
	shown.Boundary = f
	witness, err := clustering.LeastBudget(t.Context(), shown)
	if err != nil || !equal(witness.LeastBudget, least) {
		return fmt.Errorf("the least budget is %v, but got %+v (%w)", least, witness, err)
	}
	got, err := clustering.Solve(t.Context(), shown)
	if proof, ok := errors.AsType[*clustering.InfeasibleError](err); ok && !want.Feasible && equal(proof.LeastBudget, least) {
		return nil
	}
	if err != nil || !want.Feasible {
		return fmt.Errorf("the optimum is %+v, but got %+v (%w)", want, got, err)
	}
	truth, err := clustering.Check(t.Context(), p, got.Labels)
	if err != nil || !truth.Feasible() || !equal(truth.Cut, got.Cut) {
		return fmt.Errorf("got %+v, which is %+v (%w)", got, truth, err)
	}
	if got.LowerBound > want.Cut && !equal(got.LowerBound, want.Cut) {
		return fmt.Errorf("the optimum is %+v, but got %+v", want, got)
	}
	verdict, err := clustering.Check(t.Context(), shown, want.Labels)
	if err != nil || !verdict.Feasible() || !equal(verdict.Cut, want.Cut) {
		return fmt.Errorf("the optimum is %+v, but Check says %+v (%w)", want, verdict, err)
	}
	return nil
}

func TestMixedMagnitudesAreClusteredRightly(t *testing.T) {
	for seed := range uint64(*mixedProblems) {
		random := rand.New(rand.NewPCG(seed, 19))
		n := 3 + random.IntN(6)
		cost := drawMixed(random, n, n)
		p := clustering.Problem{Boundary: cost, Weights: drawWeights(random, n), Terminals: random.Perm(n)[:random.IntN(3)]}
		p.WeightOnly = random.IntN(8) == 0
		least := proptest.ExhaustiveLeastBudget(t, p)
		p.Budget = least * []float64{0.9, 1 - 1e-6, 1, 1, 1.2, 2}[random.IntN(6)]
		want := proptest.ExhaustiveClustering(t, p)
		for name, f := range cost.accesses(t) {
			if err := clusteringFault(t, p, f, least, want); err != nil {
				t.Errorf("seed %d, %s: %v\n%+v", seed, name, err, p)
			}
		}
	}
}

func TestMixedMagnitudesArePlacedRightly(t *testing.T) {
	for seed := range uint64(*mixedProblems) {
		random := rand.New(rand.NewPCG(seed, 20))
		n := 3 + random.IntN(5)
		cost := drawMixed(random, n, n)
		p := placement.Problem{Boundary: cost, Weights: drawWeights(random, n)}
		p.Minimize = []placement.Objective{placement.Cut, placement.MaxLoad, placement.HostsUsed}[random.IntN(3)]
		least := proptest.ExhaustiveLeastBudget(t, clustering.Problem{Boundary: cost, Weights: p.Weights})
		for range 2 + random.IntN(3) {
			p.Hosts = append(p.Hosts, placement.Host{Budget: least * []float64{0.7, 1, 1, 1.3}[random.IntN(4)], BoundaryScale: 1})
		}
		want := proptest.ExhaustivePlacement(t, p)
		for name, f := range cost.accesses(t) {
			shown := p
			shown.Boundary = f
			got, err := placement.Solve(t.Context(), shown)
			if errors.Is(err, placement.ErrInfeasible) && !want.Feasible {
				continue
			}
			if err != nil || !equal(got.Value, want.Value) || !equal(proptest.CheckPlacement(t, p, got.Labels), got.Value) {
				t.Errorf("seed %d, %s: the optimum is %+v, but got %+v (%v)\n%+v", seed, name, want, got, err, p)
			}
		}
	}
}

// These are too large to list, so the many terms are the reference, which the tests above hold to the truth.
func TestMixedMagnitudesHaveOneLeastBudgetAtAnySize(t *testing.T) {
	for seed := range uint64(*mixedProblems / 15) {
		random := rand.New(rand.NewPCG(seed, 21))
		n := 20 << (seed % 4)
		cost := drawMixed(random, n, 6)
		p := clustering.Problem{Boundary: cost.terms(t), Weights: drawWeights(random, n), Terminals: random.Perm(n)[:random.IntN(3)]}
		want, err := clustering.LeastBudget(t.Context(), p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for name, f := range cost.accesses(t) {
			p.Boundary, p.Budget = f, want.LeastBudget
			got, err := clustering.LeastBudget(t.Context(), p)
			if err != nil || !equal(got.LeastBudget, want.LeastBudget) {
				t.Errorf("seed %d, %s: got %v (%v), want %v", seed, name, got.LeastBudget, err, want.LeastBudget)
			}
			result, err := clustering.Solve(t.Context(), p, fastEffort)
			if err != nil {
				t.Errorf("seed %d, %s: %v", seed, name, err)
				continue
			}
			p.Boundary = cost
			if cut := proptest.CheckClustering(t, p, result.Labels); !equal(cut, result.Cut) {
				t.Errorf("seed %d, %s: the cut is %v, and not %v", seed, name, cut, result.Cut)
			}
		}
	}
}

func TestAHeavyLinkHidesNoLightOne(t *testing.T) {
	edge := func(u, v int, weight float64) cutfunc.Hyperedge {
		return cutfunc.Hyperedge{Pins: []int{u, v}, Weight: weight}
	}
	for _, c := range []struct {
		links         []cutfunc.Hyperedge
		weights       []float64
		budget, least float64
	}{
		{[]cutfunc.Hyperedge{edge(0, 1, 1e12), edge(2, 3, 0.0625)}, []float64{0.5, 0.5, 1, 1}, 1, 1.0625},
		{[]cutfunc.Hyperedge{edge(0, 1, 1e9), edge(1, 2, 0.1)}, []float64{1, 1, 1}, 2.1, 2.1},
		{
			[]cutfunc.Hyperedge{edge(0, 1, 4), edge(2, 6, 1e12), edge(3, 5, 1e12), edge(4, 5, 1e12), edge(5, 1, 5), edge(6, 5, 5)},
			[]float64{2, 3, 2, 3, 1, 3, 2}, 16, 16,
		},
	} {
		cost := mixedCost{n: len(c.weights), links: c.links}
		p := clustering.Problem{Boundary: cost, Weights: c.weights, Budget: c.budget}
		hosts := slices.Repeat([]placement.Host{{Budget: c.budget, BoundaryScale: 1}}, cost.n)
		for name, f := range cost.accesses(t) {
			if err := clusteringFault(t, p, f, c.least, proptest.ExhaustiveClustering(t, p)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
			_, err := placement.Solve(t.Context(), placement.Problem{Boundary: f, Weights: c.weights, Hosts: hosts, Minimize: placement.Cut})
			if feasible := c.least <= c.budget; feasible != (err == nil) || !feasible && !errors.Is(err, placement.ErrInfeasible) {
				t.Errorf("%s: placing at budget %v gave the error %v", name, c.budget, err)
			}
		}
	}
}

// spoilt has a cursor whose gains turn into a given value after a number of them, and a sound Eval.
type spoilt struct {
	submodular.Function
	value float64
	left  *int
}

func (f spoilt) NewCursor(start settheory.Set) submodular.Cursor {
	return spoiltCursor{submodular.NewCursor(f.Function, start), f}
}

type spoiltCursor struct {
	submodular.Cursor
	f spoilt
}

func (c spoiltCursor) Gain(i int) float64 {
	*c.f.left--
	if *c.f.left < 0 {
		return c.f.value
	}
	return c.Cursor.Gain(i)
}

func TestACursorThatIsNotFiniteIsAnError(t *testing.T) {
	f := ringOfTerms(t, 40, 4, smallerSide)
	hosts := slices.Repeat([]placement.Host{{Budget: 30, BoundaryScale: 1}}, 4)
	for name, solve := range map[string]func(submodular.Function) error{
		"loose": func(f submodular.Function) error {
			_, err := clustering.Solve(t.Context(), clustering.Problem{Boundary: f, Budget: 20}, fastEffort)
			return err
		},
		"tight": func(f submodular.Function) error {
			_, err := clustering.Solve(t.Context(), clustering.Problem{Boundary: f, BoundaryScale: 10, Budget: 40}, fastEffort)
			return err
		},
		"placed": func(f submodular.Function) error {
			_, err := placement.Solve(t.Context(), placement.Problem{Boundary: f, Hosts: hosts}, placement.WithEffort(clustering.EffortFast))
			return err
		},
	} {
		left := math.MaxInt
		if err := solve(spoilt{f, 0, &left}); err != nil {
			t.Fatal(err)
		}
		asked := math.MaxInt - left
		for i, sound := range []int{0, asked / 100, asked / 10, asked / 2, asked - 1} {
			value := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[i%3]
			err := solve(spoilt{f, value, &sound})
			if err == nil || !strings.Contains(err.Error(), "NewCursor") {
				t.Errorf("%s: with %v as some of %d gains (case %d), got the error %v", name, value, asked, i, err)
			}
		}
	}
}
