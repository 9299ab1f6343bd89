package proptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// plantMinimum builds a function whose least and greatest minimisers are known, and are hard to find.
//
// It takes a submodular h and a chain of sets, and the mean x of h's gains along a few orders that
// all pass through the chain. Then h − x is never negative, and is zero on the chain. A faint modular
// tilt makes one set of the chain the least. The others are local minima behind high walls, which
// defeats local search, and the tilt is so slight beside h that a first-order method is slow to see it.
func (c config) plantMinimum(r recipe) (submodular.Function, Minimizers) {
	const orders, leastTilt, tilts = 4, 4, 7
	random := rand.New(rand.NewPCG(r.number, uint64(r.n)))
	const mostOfAnyFamily = 40
	if !c.lenGiven && !c.allows(GraphCut) && !c.allows(Terms) {
		r.n = min(r.n, mostOfAnyFamily)
	}
	n, blocks := r.n, chainBlocks(random, r.n)
	h, exact := c.hiddenPart(r, blocks, random)
	modular, prefixes, height := make([]float64, n), make([]float64, n+1), 0.0
	for range orders {
		var order []int
		for _, block := range blocks {
			random.Shuffle(len(block), func(a, b int) { block[a], block[b] = block[b], block[a] })
			order = append(order, block...)
		}
		submodular.Prefixes(h, order, prefixes)
		for k, i := range order {
			gain := prefixes[k+1] - prefixes[k]
			modular[i] -= gain / orders
			height += math.Abs(gain) / orders
		}
	}

	// The tilt favours the blocks before the middle one, and is level on that if ties are exact.
	_, exponent := math.Frexp(max(height/float64(n), 0x1p-20))
	tilt, middle := math.Ldexp(1, exponent-leastTilt-int(r.number*3%tilts)), len(blocks)/2
	least, greatest := settheory.NewSet(n, slices.Concat(blocks[:middle]...)...), settheory.NewSet(n, slices.Concat(blocks[:middle+1]...)...)
	for i := range modular {
		if least.Contains(i) {
			modular[i] -= tilt
		} else if !exact || !greatest.Contains(i) {
			modular[i] += tilt
		}
	}
	scale := c.scales[random.IntN(len(c.scales))]
	f := closure{n, fmt.Sprintf("%v × (modular%v + %#v)", scale, modular, h), func(s settheory.Set) float64 {
		return scale * (h.Eval(s) + total(modular, s))
	}}
	want := Minimizers{Value: f.Eval(least), Tolerance: defaultTolerance * scale * max(height, tilt), Sets: []settheory.Set{least}}
	if exact {
		want.Sets = append(want.Sets, greatest)
	}
	return f, want
}

// chainBlocks deals the elements into blocks of 2 to 5, of which the last may be smaller.
func chainBlocks(random *rand.Rand, n int) (blocks [][]int) {
	for rest := random.Perm(n); len(rest) > 0; {
		size := min(2+random.IntN(4), len(rest))
		blocks, rest = append(blocks, rest[:size:size]), rest[size:]
	}
	return blocks
}

func (c config) allows(family Family) bool {
	return len(c.families) == 0 || slices.Contains(c.families, family)
}

// hiddenPart returns a function of an allowed family, and whether its ties are exact.
func (c config) hiddenPart(r recipe, blocks [][]int, random *rand.Rand) (h submodular.Function, exact bool) {
	made := func(family instances.Family) submodular.Function {
		return describe(must(family.New(r.n, r.number)).Problem.Boundary, "the %s of package instances for seed %d", family, r.number)
	}
	paths := func(all ...[]int) submodular.Function {
		g := Graph{Vertices: r.n}
		for _, path := range all {
			for k := 1; k < len(path); k++ {
				g.Edges = append(g.Edges, cutfunc.Edge{From: path[k-1], To: path[k], Weight: float64(1 + random.IntN(8))})
			}
		}
		return describe(g.Cut(), "%s%+v", GraphCut, g)
	}
	switch kind := r.number % 4; {
	case c.allows(Terms) && (kind == 3 || !c.allows(GraphCut)):
		return made(instances.Terms), true
	case !c.allows(GraphCut):
		return rapid.Custom(func(t *rapid.T) submodular.Function {
			return c.drawFamily(t).draw(t, shape{n: r.n, scale: 1})
		}).Example(int(r.number % math.MaxInt32)), false
	case kind == 0:
		// With the blocks apart, every union of them is a local minimum, so that no number of restarts will do.
		return paths(blocks...), true
	case kind == 1:
		// Along one path, what happens at one end takes the most steps to reach the other.
		return paths(random.Perm(r.n)), true
	}
	return made(instances.Communities), true
}
