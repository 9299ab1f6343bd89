package clustering_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func checked[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// blocks is a planted clustering of elements that are numbered at random.
type blocks struct {
	*rand.Rand
	members [][]int
	labels  []int
}

func plantBlocks(n, size int) blocks {
	b := blocks{Rand: rand.New(rand.NewPCG(uint64(n), 23)), labels: make([]int, n)}
	b.members = slices.Collect(slices.Chunk(b.Perm(n), size))
	for label, members := range b.members {
		for _, v := range members {
			b.labels[v] = label
		}
	}
	return b
}

// scope draws v and others, each from v's block or with the chance stray from anywhere.
func (b blocks) scope(v, size int, stray float64) []int {
	scope, block := []int{v}, b.members[b.labels[v]]
	for len(scope) < size {
		u := block[b.IntN(len(block))]
		if b.Float64() < stray {
			u = b.IntN(len(b.labels))
		}
		if !slices.Contains(scope, u) {
			scope = append(scope, u)
		}
	}
	return scope
}

// terms gives every step-th element a term that costs the root of its lighter side.
func (b blocks) terms(step, size int, stray, rate float64) (terms []oracle.Term) {
	for v := 0; v < len(b.labels); v += step {
		total := float64(size + size/2)
		terms = append(terms, oracle.Term{Scope: b.scope(v, size, stray), Cost: func(inside settheory.Set) float64 {
			amount := 0.0
			for i := range inside.All() {
				amount += float64(1 + i%2)
			}
			return rate * math.Sqrt(min(amount, total-amount))
		}})
	}
	return terms
}

func (b blocks) graph(edgesEach int, stray float64) *cutfunc.Graph {
	var edges []cutfunc.Edge
	for k := range edgesEach * len(b.labels) {
		ends := b.scope(k/edgesEach, 2, stray)
		edges = append(edges, link(ends[0], ends[1], 1))
	}
	return graphOfEdges(len(b.labels), edges...)
}

// problem makes the boundary a share of a block's weight, and the budget that of the largest block. It returns the planted cut too.
func (b blocks) problem(t proptest.TB, f submodular.Function, share, slack float64) (p clustering.Problem, planted float64) {
	largest := 0.0
	for _, members := range b.members {
		boundary := f.Eval(settheory.NewSet(f.Len(), members...))
		planted, largest = planted+boundary/2, max(largest, boundary)
	}
	p = clustering.Problem{Boundary: f, BoundaryScale: share * float64(f.Len()) / (2 * planted)}
	p.Budget = (float64(len(b.members[0])) + p.BoundaryScale*largest) * slack
	return p, proptest.CheckClustering(t, p, b.labels)
}

// termsOnly has no cursor, and counts the calls of its Eval.
type termsOnly struct {
	submodular.Decomposable
	evals *int
}

func (f termsOnly) Eval(s settheory.Set) float64 {
	*f.evals++
	return f.Decomposable.Eval(s)
}

func TestOneLargeTermTakesNothingFromTheOthers(t *testing.T) {
	const n = 100
	b := plantBlocks(n, 10)
	small := b.terms(1, 4, 0.1, 1)
	p, _ := b.problem(t, sumOfTerms(t, n, small), 0.25, 1.05)
	want := solveChecked(t, p)

	both, evals := sumOfTerms(t, n, append(small, b.terms(n, 17, 0.5, 0.01)...)), 0
	p.Boundary = termsOnly{both.(submodular.Decomposable), &evals}
	got := checked(clustering.Solve(t.Context(), p, clustering.WithTimeLimit(time.Minute), clustering.WithConnected()))
	if got.Cut > 1.02*want.Cut || got.LowerBound < 0.9*want.LowerBound || got.Stopped || evals > n/4 {
		t.Errorf("cut %v and bound %v after %d calls of Eval, stopped: %v; without the term, %v and %v",
			got.Cut, got.LowerBound, evals, got.Stopped, want.Cut, want.LowerBound)
	}
	if verdict := checked(clustering.Check(t.Context(), p, got.Labels, clustering.WithConnected())); !verdict.Feasible() {
		t.Error(verdict.Violations)
	}
}

// slowTerms takes a moment for a large set.
type slowTerms struct{ termsOnly }

func (f slowTerms) NewCursor(start settheory.Set) submodular.Cursor {
	return submodular.NewCursor(f.Decomposable, start)
}

func (f slowTerms) Eval(s settheory.Set) float64 {
	if 5*s.Len() > f.Len() {
		time.Sleep(5 * time.Millisecond)
	}
	return f.Decomposable.Eval(s)
}

func TestARunWithNothingToLearnIsNotStoppedByItsPace(t *testing.T) {
	const n = 100
	b := plantBlocks(n, 10)
	f := sumOfTerms(t, n, append(b.terms(1, 3, 0.1, 1), b.terms(n, 17, 0.5, 0.01)...))
	p, _ := b.problem(t, f, 0.25, 1.05)
	p.Boundary = slowTerms{termsOnly{Decomposable: f.(submodular.Decomposable)}}
	if checked(clustering.Solve(t.Context(), p, fastEffort, clustering.WithTimeLimit(time.Minute))).Stopped {
		t.Error("the run says that it was stopped")
	}
}

func saturating(b blocks) *cutfunc.DiscreteMI {
	rows := make([][]int, 128)
	for r := range rows {
		rows[r] = make([]int, len(b.labels))
		for _, members := range b.members {
			hidden := b.IntN(2)
			for _, v := range members {
				rows[r][v] = hidden ^ b.IntN(20)/19
			}
		}
	}
	return checked(cutfunc.NewDiscreteMI(rows))
}

func TestPlantedClustersAreFoundWhateverThePartsOfTheCost(t *testing.T) {
	const n = 240
	b := plantBlocks(n, 20)
	byCount := oracle.Func(n, func(s settheory.Set) float64 { return 10 * math.Sqrt(float64(s.Len()*(n-s.Len()))/n) })
	hidden, wide := b.graph(4, 0.2), plantBlocks(1000, 50)
	for name, c := range map[string]struct {
		blocks blocks
		f      submodular.Function
	}{
		"a graph and a cost by count": {b, checked(submodular.Sum(b.graph(4, 0.2), byCount))},
		"noise and a hidden graph":    {b, checked(submodular.Sum(b.graph(1, 1), oracle.Func(n, hidden.Eval)))},
		"a graph as one term":         {b, sumOfTerms(t, n, []oracle.Term{{Scope: settheory.FullSet(n).Members(), Cost: hidden.Eval}})},
		"a cost that saturates":       {b, saturating(b)},
		"terms too wide to search":    {wide, sumOfTerms(t, 1000, slices.Concat(wide.terms(10, 30, 0.1, 1), wide.terms(125, 400, 1, 0.2)))},
	} {
		p, planted := c.blocks.problem(t, c.f, 0.25, 1.05)
		if cut := solveChecked(t, p, fastEffort).Cut; cut > 1.02*planted {
			t.Errorf("%s: the cut is %v, and the planted one %v", name, cut, planted)
		}
	}
}

// tightBlocks has no element that fits alone. It returns the terms, and a function that gives each element's neighbours.
func tightBlocks(t *testing.T, n int) (clustering.Problem, func(int) []int) {
	b := plantBlocks(n, 10)
	terms, near := slices.Concat(b.terms(1, 5, 0, 15), b.terms(1, 3, 0.5, 1)), make([][]int, n)
	for _, term := range terms {
		near[term.Scope[0]] = append(near[term.Scope[0]], term.Scope[1:]...)
	}
	p, _ := b.problem(t, sumOfTerms(t, n, terms), 2, 1)
	return p, func(v int) []int { return near[v] }
}

func TestATightBudgetIsSettledNearEachElement(t *testing.T) {
	const n = 1000
	p, near := tightBlocks(t, n)
	want := checked(clustering.LeastBudget(t.Context(), p)).LeastBudget
	bare := evalOnly(p).Boundary
	for name, c := range map[string]struct {
		f         submodular.Function
		callsEach int64
	}{
		"neighbours":  {oracle.Local(bare, near), 150},
		"a cursor":    {oracle.Local(cursorOnly{p.Boundary.(submodular.Incremental)}, near), 150},
		"a closure":   {bare, 300},
		"a bad guess": {oracle.Local(bare, func(v int) []int { return []int{(v + 1) % n} }), 400},
	} {
		counted, counter := oracle.Count(c.f)
		q := p
		q.Boundary = counted
		got := checked(clustering.LeastBudget(t.Context(), q))
		if !equal(got.LeastBudget, want) || !equal(sizeOfMembers(p, got.Set), want) || counter.Calls() > c.callsEach*n {
			t.Errorf("%s: got %+v in %d calls, want %v", name, got, counter.Calls(), want)
		}
	}
}

func TestARunThatEndsBeforeItIsFeasibleSaysWhatWouldHelp(t *testing.T) {
	const n = 200
	p, _ := tightBlocks(t, n)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f, calls := p.Boundary, 0
	p.Boundary = oracle.Func(n, func(s settheory.Set) float64 {
		calls++
		if calls == 5*n {
			cancel()
		}
		return f.Eval(s)
	})
	_, err := clustering.Solve(ctx, p)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	for _, words := range []string{"first feasible clustering", "too large alone", "raise the budget", "neighbours"} {
		if !strings.Contains(err.Error(), words) {
			t.Errorf("%q does not say %q", err, words)
		}
	}
}

func TestAProofOfInfeasibilityOutlastsTheCalls(t *testing.T) {
	const n = 200
	p, _ := tightBlocks(t, n)
	least := checked(clustering.LeastBudget(t.Context(), p)).LeastBudget
	counted, counter := oracle.Count(evalOnly(p).Boundary)
	p.Boundary, p.Budget = counted, 5
	_, err := clustering.Solve(t.Context(), p)
	if proof, ok := errors.AsType[*clustering.InfeasibleError](err); !ok || proof.Partial || !equal(proof.LeastBudget, least) {
		t.Fatalf("got %v, want the least budget %v", err, least)
	}
	_, err = clustering.Solve(t.Context(), p, clustering.WithCallBudget(int(counter.Calls())-n))
	proof, ok := errors.AsType[*clustering.InfeasibleError](err)
	if !ok || !proof.Partial || proof.LeastBudget <= p.Budget || proof.LeastBudget > least*(1+1e-12) {
		t.Errorf("got %v, want a partial proof of up to %v", err, least)
	}
}

// cutRankOfGrid has a cursor and neighbours, and no terms.
func cutRankOfGrid(side int) submodular.Function {
	var edges [][2]int
	for pins := range squareGrid(side).Hyperedges() {
		edges = append(edges, [2]int{pins[0], pins[1]})
	}
	return checked(cutfunc.NewCutRank(side*side, edges))
}

func TestACostWithoutTermsHasABoundAboveZero(t *testing.T) {
	result := solveChecked(t, clustering.Problem{Boundary: cutRankOfGrid(8), Budget: 16, WeightOnly: true})
	if result.LowerBound < 0.1*result.Cut {
		t.Errorf("the cut is %v, and the bound %v", result.Cut, result.LowerBound)
	}
}

func TestLargeTermsAreExaminedWithinTheCalls(t *testing.T) {
	const n = 200
	b := plantBlocks(n, 25)
	f := sumOfTerms(t, n, b.terms(5, 20, 0.1, 1))
	p, planted := b.problem(t, f, 0.25, 1.05)
	for calls, most := range map[int]float64{5 * n: 2.5, 20 * n: 1.5, 100 * n: 1.1} {
		counted, counter := oracle.Count(f)
		q := p
		q.Boundary = counted
		got := checked(clustering.Solve(t.Context(), q, fastEffort, clustering.WithCallBudget(calls)))
		made := counter.Calls()
		if cut := proptest.CheckClustering(t, p, got.Labels); cut > most*planted || made > int64(calls) {
			t.Errorf("%d calls of %d gave the cut %v, and the planted one is %v", made, calls, cut, planted)
		}
	}
}
