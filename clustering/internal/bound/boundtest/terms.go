package boundtest

import (
	"math"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/internal/flat"
)

// A term costs values[Σ the steps of its pins inside].
type term struct {
	pins, steps []int32
	values      []float64
	shaped      bool
}

func drawTerms(random *rand.Rand, n int, scale float64, loose bool, kinds int) (terms []term) {
	weight, kind := drawWeights(random, kinds), random.IntN(4)
	for v := 1; v < n; v++ {
		w := scale * weight()
		if loose && random.IntN(6) == 0 {
			w = 0
		}
		terms = append(terms, hyperedge([]int32{int32(random.IntN(v)), int32(v)}, w))
	}
	for range random.IntN(2*n + 1) {
		pins := flat.Convert[int32](random.Perm(n)[:min(n, 2+random.IntN([]int{1, 1, 4, 6}[kind]))])
		slices.Sort(pins)
		switch {
		case kind < 3 || len(pins) < 3 || random.IntN(4) == 0:
			terms = append(terms, hyperedge(pins, scale*weight()))
		case random.IntN(3) == 0:
			terms = append(terms, table(random, pins, scale*weight()))
		default:
			terms = append(terms, count(random, pins, scale*weight()))
		}
	}
	return terms
}

func hyperedge(pins []int32, weight float64) term {
	values := slices.Repeat([]float64{weight}, len(pins)+1)
	values[0], values[len(pins)] = 0, 0
	return term{pins, slices.Repeat([]int32{1}, len(pins)), values, false}
}

// drawConcave returns a rising, concave function that is 0 at 0.
func drawConcave(random *rand.Rand) func(float64) float64 {
	return []func(float64) float64{
		math.Sqrt, func(x float64) float64 { return x }, func(x float64) float64 { return min(x, 2) },
	}[random.IntN(3)]
}

// count returns a concave function of the smaller side, on which a pin may count several times.
func count(random *rand.Rand, pins []int32, weight float64) term {
	t, most, total := term{pins: pins, shaped: true}, 1+2*random.IntN(2), int32(0)
	for i := range pins {
		t.steps = append(t.steps, int32(1+random.IntN(most)))
		total += t.steps[i]
	}
	concave := drawConcave(random)
	for inside := range total + 1 {
		t.values = append(t.values, weight*concave(float64(min(inside, total-inside))))
	}
	return t
}

// table returns the sum of two counts, each of which may leave some pins out.
func table(random *rand.Rand, pins []int32, weight float64) term {
	t := term{pins: pins, values: make([]float64, 1<<len(pins)), shaped: true}
	for i := range pins {
		t.steps = append(t.steps, 1<<i)
	}
	for range 2 {
		concave, shares := drawConcave(random), make([]float64, len(pins))
		for i := range shares {
			shares[i] = float64(random.IntN(3))
		}
		for set := range t.values {
			var sides [2]float64
			for i, share := range shares {
				sides[set>>i&1] += share
			}
			t.values[set] += weight * concave(min(sides[0], sides[1]))
		}
	}
	return t
}

func networkOf(t *rapid.T, n int, terms []term) *flat.Network {
	network, err := flat.Build(n, func(yield func([]int, float64) bool) {
		for _, term := range terms {
			if !term.shaped && !yield(flat.Convert[int](term.pins), term.values[1]) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	values := []float64{0}
	var nets []flat.ShapedNet
	for _, term := range terms {
		if term.shaped {
			least := slices.Min(term.values[1 : len(term.values)-1])
			nets = append(nets, flat.ShapedNet{Pins: term.pins, Steps: term.steps, Shape: int32(len(values)),
				Least: least})
			values = append(values, term.values...)
		}
	}
	if nets != nil {
		network.AddShapedNets(values, slices.Values(nets))
	}
	return network
}

// The first few kinds of weights are round numbers.
const roundKinds, weightKinds = 3, 6

// drawWeights returns a source of equal, whole, decimal, real or wide-ranging weights.
func drawWeights(random *rand.Rand, kinds int) func() float64 {
	return []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(1 + random.IntN(4)) },
		func() float64 { return float64(1+random.IntN(9)) / 10 },
		func() float64 { return 0.5 + random.Float64() },
		func() float64 { return math.Pow(10, -10*random.Float64()) },
		// A quarter of these say "never cut this".
		func() float64 {
			return float64(1+random.IntN(4)) * math.Pow(10, float64(random.IntN(4)/3*(9+random.IntN(6))))
		},
	}[random.IntN(kinds)]
}
