package oracle_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func squareOfSmallerSide(s set) float64 {
	return math.Pow(float64(min(s.Len(), s.GroundSize()-s.Len())), 2)
}

func TestGuardRefusesABrokenLawAtOnce(t *testing.T) {
	drift := 0.0
	for law, eval := range map[oracle.Law]func(set) float64{
		oracle.Symmetry:      func(s set) float64 { return ring(s) + float64(s.Len()) },
		oracle.Submodularity: squareOfSmallerSide,
		oracle.NonNegativity: func(s set) float64 { return ring(s) - 1 },
		oracle.Determinism:   func(s set) float64 { drift++; return ring(s) + drift },
	} {
		for _, n := range []int{6, 200} {
			f := oracle.Guard(oracle.Func(n, func(s set) float64 { return 0x1p-30 * eval(s) }))
			for name, solve := range solvers {
				if broken, ok := errors.AsType[*oracle.LawError](solve(t.Context(), f)); !ok || broken.Law != law || broken.Sets[0].Len() > 2 {
					t.Errorf("%s on %d elements that are not %s: %v", name, n, law, broken)
				}
			}
		}
	}
}

func TestGuardCatchesWhatGoesWrongLater(t *testing.T) {
	boom := errors.New("boom")
	for want, fault := range map[string]func(set) float64{
		`returned NaN for the set {"b"}`:            func(set) float64 { return math.NaN() },
		`returned +Inf for the set {"b"}`:           func(set) float64 { return math.Inf(1) },
		`panicked on the set {"b"}, at guard_test.`: func(set) float64 { panic(boom) },
		"not non-negative":                          func(set) float64 { return -1 },
		"not symmetric":                             func(s set) float64 { return float64(s.Len()) },
		"not submodular":                            squareOfSmallerSide,
	} {
		t.Run(want, func(t *testing.T) {
			eval := ring
			f := oracle.Guard(oracle.Func(6, func(s set) float64 { return eval(s) }), oracle.WithName(func(i int) string { return "abcdef"[i : i+1] }))
			if f.Err() != nil {
				t.Fatal(f.Err())
			}
			eval = fault
			for range 2000 {
				f.Eval(settheory.NewSet(6, 1))
			}
			wantError(t, f.Err(), want)
			if eval = ring; !math.IsNaN(f.Eval(settheory.NewSet(6))) {
				t.Error("the guard forgot its failure")
			}
		})
	}
}

// explosive panics in every method but Eval.
type explosive struct{ function }

func (explosive) EvalBatch([]set, []float64)      { panic("batch") }
func (explosive) Prefixes([]int, []float64)       { panic("prefixes") }
func (explosive) NewCursor(set) submodular.Cursor { return struct{ submodular.Cursor }{} }
func (explosive) Separate(context.Context, set, set, []float64) (set, set, error) {
	panic("separate")
}

func TestGuardCoversEveryCapability(t *testing.T) {
	empty := settheory.NewSet(4)
	for want, use := range map[string]func(f function, value []float64){
		"a batch of 1":  func(f function, value []float64) { f.(submodular.Batcher).EvalBatch([]set{empty}, value) },
		"an order of":   func(f function, value []float64) { submodular.Prefixes(f, nil, value) },
		"cursor's Gain": func(f function, value []float64) { value[0] = submodular.NewCursor(f, empty).Gain(0) },
		"cursor's Flip": func(f function, value []float64) {
			cursor := submodular.NewCursor(f, empty)
			cursor.Flip(0)
			value[0] = cursor.Value()
		},
		"a separation": func(f function, value []float64) {
			if _, err := submodular.Minimize(t.Context(), f); err != nil {
				value[0] = math.NaN()
			}
		},
	} {
		f, value := oracle.Guard(explosive{oracle.Func(4, ring)}), []float64{0}
		if use(f, value); !math.IsNaN(value[0]) {
			t.Errorf("%s gave %v", want, value[0])
		}
		wantError(t, f.Err(), "panicked", want)
	}
}

func TestGuardMakesTheCallsThatItSays(t *testing.T) {
	for _, n := range []int{0, 8, 9, 32, 33, 5000} {
		counted, counter := oracle.Count(oracle.Func(n, ring))
		f := oracle.Guard(counted)
		opening := counter.Calls()
		for range 1000 {
			f.Eval(settheory.NewSet(n))
		}
		if later := counter.Calls() - opening; opening >= 1000 || later != 1080 || f.Err() != nil {
			t.Errorf("n = %d: %d calls at first, then %d for 1,000: %v", n, opening, later, f.Err())
		}
	}
}

func TestGuardHeedsItsOptions(t *testing.T) {
	counted, counter := oracle.Count(submodular.Modular([]float64{1, -1, 1e-7}))
	if err := oracle.Guard(counted, oracle.WithLaws()).Err(); err != nil || counter.Calls() != 0 {
		t.Errorf("with no laws there were %d calls: %v", counter.Calls(), err)
	}
	if _, err := submodular.Minimize(t.Context(), oracle.Guard(counted, oracle.WithLaws(oracle.Submodularity))); err != nil {
		t.Error(err)
	}
	nearly := oracle.Func(4, func(s set) float64 { return ring(s) + 1e-7*float64(s.Len()) })
	if err := oracle.Guard(nearly, oracle.WithTolerance(1e-6)).Err(); err != nil {
		t.Error(err)
	}
	wantError(t, oracle.Guard(nearly).Err(), "not symmetric")
	wantError(t, oracle.Guard(nearly, oracle.WithLaws("convex")).Err(), `unknown law "convex"`)
	wantError(t, oracle.Guard(nearly, oracle.WithTolerance(-1)).Err(), "tolerance -1")
}

func TestGuardFindsACapAtAnyLevel(t *testing.T) {
	for _, n := range []int{14, 20} {
		// A random set of a ring cuts half of its edges, and alternate elements cut them all.
		for limit := 3; limit < n; limit++ {
			f := oracle.Guard(oracle.Func(n, func(s set) float64 { return min(ring(s), float64(limit)) }))
			if broken, ok := errors.AsType[*oracle.LawError](f.Err()); !ok || broken.Law != oracle.Submodularity {
				t.Errorf("a cap of %d on %d elements gave %v", limit, n, f.Err())
			}
		}
	}
}

// oneTerm is a function whose only term has the given cost.
type oneTerm struct {
	function
	cost func(set) float64
}

func (f oneTerm) Terms() iter.Seq[submodular.Term] {
	return slices.Values([]submodular.Term{{Scope: []int{0, 1}, Cost: f.cost}})
}

func TestGuardCoversTheCostOfATerm(t *testing.T) {
	for want, cost := range map[string]func(set) float64{
		"panicked on term 0":       func(set) float64 { panic("boom") },
		"returned +Inf for term 0": func(set) float64 { return math.Inf(1) },
	} {
		f := oracle.Guard(oneTerm{oracle.Func(4, ring), cost})
		for term := range f.(submodular.Decomposable).Terms() {
			if value := term.Cost(settheory.NewSet(2)); !math.IsNaN(value) {
				t.Errorf("the term gave %v", value)
			}
		}
		wantError(t, f.Err(), want)
	}
}

func TestAWideToleranceRemovesTheRoundingThatSolveWouldRefuse(t *testing.T) {
	const n = 12
	var edges []oracle.Term
	for i := range n {
		edges = append(edges, oracle.Term{Scope: []int{i, (i + 1) % n}, ByCount: []float64{0, 1, 0}})
	}
	ring, err := oracle.Terms(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	rounded := func(s settheory.Set) float64 { return ring.Eval(s) - 1e-7*float64(s.Len()) }
	for _, f := range []submodular.Function{oracle.Func(n, rounded), roundedTerms{ring.(termsAndCursor), rounded}} {
		p := clustering.Problem{Boundary: oracle.Guard(f), Budget: 6}
		if _, err := clustering.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), "oracle.WithTolerance(") {
			t.Errorf("with the default tolerance, got %v", err)
		}
		p.Boundary = oracle.Guard(f, oracle.WithTolerance(1e-4))
		if result, err := clustering.Solve(t.Context(), p); err != nil || math.Abs(result.Cut-3) > 1e-4 {
			t.Errorf("got a cut of %v, %v; want 3", result.Cut, err)
		}
	}
}

type termsAndCursor interface {
	submodular.Decomposable
	submodular.Incremental
}

type roundedTerms struct {
	termsAndCursor
	eval func(settheory.Set) float64
}

func (f roundedTerms) Eval(s settheory.Set) float64 { return f.eval(s) }
