package submodular_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/queyranne"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// mixed is a sum of terms of which some cost 1e9 to 1e14, and the others about 1.
type mixed struct {
	n     int
	terms []oracle.Term
}

// drawMixed draws links, splits by count and, unless it is symmetric, one-way links and weights.
// Its light costs are sixteenths, which tie exactly, or any numbers, which never tie.
func drawMixed(t *rapid.T, symmetric bool) mixed {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	m, exact := mixed{n: rapid.IntRange(3, 9).Draw(t, "n")}, random.IntN(3) > 0
	if random.IntN(10) == 0 {
		m.n = 11
	}
	cost := func(heavyShare float64) float64 {
		switch {
		case random.Float64() < heavyShare:
			return math.Pow(10, float64(9+random.IntN(6)))
		case exact:
			return float64(1+random.IntN(6)) / float64(1+15*random.IntN(2))
		}
		return 0.1 + 3*random.Float64()
	}
	for range 1 + random.IntN(2*m.n) {
		scope, c := random.Perm(m.n)[:2+random.IntN(2)*random.IntN(m.n-1)], cost(0.3)
		term := oracle.Term{Scope: scope}
		if len(scope) == 2 && !symmetric && random.IntN(3) == 0 {
			term.Cost = func(s settheory.Set) float64 { return c * indicator(s.Contains(0) && !s.Contains(1)) }
		}
		for k := 0; k <= len(scope) && term.Cost == nil; k++ {
			term.ByCount = append(term.ByCount, c*float64(min(k*(len(scope)-k), len(scope)+1)))
		}
		m.terms = append(m.terms, term)
	}
	for v := 0; v < m.n && !symmetric; v++ {
		weight := cost(0) * float64(random.IntN(3)-1)
		if random.IntN(20) == 0 {
			weight = cost(1)
		}
		m.terms = append(m.terms, oracle.Term{Scope: []int{v}, ByCount: []float64{0, weight}})
	}
	return m
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (m mixed) Len() int { return m.n }

func (m mixed) Eval(s settheory.Set) (sum float64) {
	for _, term := range m.terms {
		inside := settheory.NewSet(len(term.Scope))
		for position, v := range term.Scope {
			if s.Contains(v) {
				inside.Add(position)
			}
		}
		if term.Cost != nil {
			sum += term.Cost(inside)
		} else {
			sum += term.ByCount[inside.Len()]
		}
	}
	return sum
}

// tabulated returns the value of each bit mask, and the function as the test shows it.
func (m mixed) tabulated(t *rapid.T) (values []float64, f submodular.Function) {
	for mask := range 1 << m.n {
		values = append(values, m.Eval(setOfMask(m.n, mask)))
	}
	lookUp := func(s settheory.Set) float64 { return values[maskOfSet(s)] }
	switch rapid.SampledFrom([]string{"closure", "terms", "one term", "cursor"}).Draw(t, "access") {
	case "closure":
		return values, oracle.Func(m.n, lookUp)
	case "one term":
		return values, must(oracle.Terms(m.n, []oracle.Term{{Scope: settheory.FullSet(m.n).Members(), Cost: lookUp}}))(t)
	case "cursor":
		return values, cursorOnly{must(oracle.Terms(m.n, m.terms))(t)}
	}
	return values, must(oracle.Terms(m.n, m.terms))(t)
}

func setOfMask(n, mask int) settheory.Set {
	s := settheory.NewSet(n)
	for v := range n {
		if mask>>v&1 != 0 {
			s.Add(v)
		}
	}
	return s
}

func maskOfSet(s settheory.Set) (mask int) {
	for v := range s.All() {
		mask |= 1 << v
	}
	return mask
}

// extremes returns the least value among the allowed masks, and what all and any of its masks hold.
func extremes(values []float64, allowed func(mask int) bool) (least float64, all, some int) {
	least, all = math.Inf(1), len(values)-1
	for mask, value := range values {
		if allowed(mask) {
			least = min(least, value)
		}
	}
	for mask, value := range values {
		if allowed(mask) && value <= least+1e-12 {
			all, some = all&mask, some|mask
		}
	}
	return least, all, some
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(a)) }

func TestHeavyLinksHideNoMinimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMixed(t, false)
		values, f := m.tabulated(t)
		in, out := drawForced(t, m.n)
		inMask, outMask := maskOfSet(settheory.NewSet(m.n, in...)), maskOfSet(settheory.NewSet(m.n, out...))
		least, all, some := extremes(values, func(mask int) bool { return mask&inMask == inMask && mask&outMask == 0 })
		options := []submodular.Option{submodular.WithForcedIn(in...), submodular.WithForcedOut(out...)}
		if rapid.IntRange(0, 3).Draw(t, "certify") == 3 {
			options = append(options, submodular.WithCertificate())
		}
		low := must(submodular.Minimize(t.Context(), f, options...))(t)
		if !low.Proved || !near(least, low.Value) || !near(least, low.LowerBound) {
			t.Fatalf("got %+v, want %v", low, least)
		}
		// Beside a heavy minimum, a light cost is rounding.
		if least < 1e6 && (maskOfSet(low.Set) != all || maskOfSet(low.Maximal) != some) {
			t.Fatalf("got %v and %v, want %v and %v", low.Set, low.Maximal, setOfMask(m.n, all), setOfMask(m.n, some))
		}
	})
}

func TestHeavyLinksHideNoStepOfTheChain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMixed(t, false)
		values, f := m.tabulated(t)
		chain := must(submodular.MinimizerChain(t.Context(), f))(t)
		for _, lambda := range []float64{-2.01, -0.51, -0.01, 0.01, 0.51, 2.01} {
			set, _ := chain.At(lambda)
			got := values[maskOfSet(set)] - lambda*float64(set.Len())
			for mask, value := range values {
				if other := value - lambda*float64(setOfMask(m.n, mask).Len()); chain.Proved && other < got && !near(other, got) {
					t.Fatalf("at %v the chain %+v gives %v, but %b gives %v", lambda, chain, got, mask, other)
				}
			}
		}
	})
}

func TestHeavyLinksHideNoCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMixed(t, true)
		values, f := m.tabulated(t)
		least, _, _ := extremes(values, func(mask int) bool { return mask > 0 && mask < len(values)-1 })
		if cut := must(queyranne.Minimize(t.Context(), f))(t); !near(least, cut.Value) {
			t.Fatalf("the least split is %v, not %+v", least, cut)
		}
		for _, members := range must(queyranne.MinimalMinimizers(t.Context(), f))(t).Sets {
			if value := m.Eval(settheory.NewSet(m.n, members...)); !near(least, value) {
				t.Fatalf("the least split is %v, and %v has %v", least, members, value)
			}
		}
		few := func(s settheory.Set) bool { return s.Len() <= 2 }
		least, _, _ = extremes(values, func(mask int) bool { return mask > 0 && few(setOfMask(m.n, mask)) })
		if cut := must(queyranne.MinimizeHereditary(t.Context(), f, few))(t); !near(least, cut.Value) {
			t.Fatalf("the least small side is %v, not %+v", least, cut)
		}
		tree := must(submodular.GomoryHu(t.Context(), f))(t)
		for v := 1; v < m.n; v++ {
			least, _, _ := extremes(values, func(mask int) bool { return mask&1 == 1 && mask>>v&1 == 0 })
			side, value, err := tree.MinCut(0, v)
			if err != nil || !tree.Proved || !near(least, value) || !near(least, values[maskOfSet(side)]) {
				t.Fatalf("between 0 and %d the tree %+v has %v at %v, want %v (%v)", v, tree, side, value, least, err)
			}
		}
	})
}

func TestAHeavyCountHidesNoSmallWeights(t *testing.T) {
	const n = 1000
	random, weights, byCount := rand.New(rand.NewPCG(1, 1)), make([]float64, n), make([]float64, n+1)
	weights[0] = -4
	for v := 1; v < n; v++ {
		amount := float64(random.IntN(7) - 3)
		weights[v-1], weights[v], byCount[v] = weights[v-1]-amount, amount, 1e7*float64(v*(n-v))
	}
	count := must(oracle.Terms(n, []oracle.Term{{Scope: settheory.FullSet(n).Members(), ByCount: byCount}}))(t)
	f := must(submodular.Sum(count, submodular.Modular(weights)))(t)
	for name, option := range map[string]submodular.Option{"flow": nil, "certified": submodular.WithCertificate(), "Wolfe": byWolfe} {
		low := must(submodular.Minimize(t.Context(), f, option))(t)
		if !low.Proved || low.Value != -4 || !near(-4, low.LowerBound) || low.Set.Len() != n {
			t.Errorf("%s: got %v with the bound %v, proved %v; want -4", name, low.Value, low.LowerBound, low.Proved)
		}
	}
}

func TestACertificateLeavesTheExtremeMinimisers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := mixed{n: rapid.IntRange(2, 8).Draw(t, "n")}
		for v := range m.n {
			weight, c := float64(rapid.IntRange(-3, 3).Draw(t, "weight")), float64(rapid.IntRange(0, 2).Draw(t, "link"))
			other := (v + rapid.IntRange(1, m.n-1).Draw(t, "other")) % m.n
			m.terms = append(m.terms, oracle.Term{Scope: []int{v}, ByCount: []float64{0, weight}},
				oracle.Term{Scope: []int{v, other}, ByCount: []float64{0, c, 0}})
		}
		values, f := m.tabulated(t)
		_, all, some := extremes(values, func(int) bool { return true })
		low := must(submodular.Minimize(t.Context(), f, byWolfe, submodular.WithCertificate()))(t)
		if !low.Proved || maskOfSet(low.Set) != all || maskOfSet(low.Maximal) != some {
			t.Fatalf("got %v and %v, want %v and %v", low.Set, low.Maximal, setOfMask(m.n, all), setOfMask(m.n, some))
		}
	})
}

func TestAWideCountHasACertificateOfFewOrders(t *testing.T) {
	const n = 2100
	random, weights, byCount := rand.New(rand.NewPCG(1, 1)), make([]float64, n), make([]float64, n+1)
	for v := range n {
		weights[v], byCount[v] = float64(random.IntN(7)-3), float64(v*(n-v))/n
	}
	count := must(oracle.Terms(n, []oracle.Term{{Scope: settheory.FullSet(n).Members(), ByCount: byCount}}))(t)
	f := must(submodular.Sum(count, submodular.Modular(weights)))(t)
	in, out := settheory.NewSet(n, slices.Index(weights, 3)), settheory.NewSet(n, slices.Index(weights, -3))
	low := must(submodular.Minimize(t.Context(), f, submodular.WithCertificate(),
		submodular.WithForcedIn(in.Members()...), submodular.WithForcedOut(out.Members()...)))(t)
	checkCertificate(t, f, in, out, low)
	for _, part := range low.Certificate.Parts {
		if !low.Proved || len(part.Orders) > 50 {
			t.Fatalf("proved %v, by a part of %d orders", low.Proved, len(part.Orders))
		}
	}
}
