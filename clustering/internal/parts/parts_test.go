package parts_test

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// onlyTerms has no cursor.
type onlyTerms struct{ f submodular.Function }

func (o onlyTerms) Len() int                     { return o.f.Len() }
func (o onlyTerms) Eval(s settheory.Set) float64 { return o.f.Eval(s) }

func (o onlyTerms) Terms() iter.Seq[submodular.Term] { return o.f.(submodular.Decomposable).Terms() }

func whole(n int, cost func(settheory.Set) float64) submodular.Function {
	return must(oracle.Terms(n, []oracle.Term{{Scope: settheory.FullSet(n).Members(), Cost: cost}}))
}

// rootOfLighter weighs position i by amount(i).
func rootOfLighter(amount func(i int) float64) func(settheory.Set) float64 {
	return func(s settheory.Set) float64 {
		var sides [2]float64
		for i := range s.GroundSize() {
			if s.Contains(i) {
				sides[0] += amount(i)
			} else {
				sides[1] += amount(i)
			}
		}
		return math.Sqrt(min(sides[0], sides[1]))
	}
}

func ring(n int, weight func(i int) float64) submodular.Function {
	var edges []cutfunc.Edge
	for i := range n {
		edges = append(edges, cutfunc.Edge{From: i, To: (i + 1) % n, Weight: weight(i)})
	}
	return must(cutfunc.NewGraph(n, edges))
}

func cutOf(g *flat.Network, s settheory.Set) float64 {
	sides := make([]int32, g.Len())
	for v := range s.All() {
		sides[v] = 1
	}
	return g.Boundaries(sides, 2)[1]
}

func TestTheFloorOfALargeTermIsBelowItOnEverySet(t *testing.T) {
	const n = 17
	// Each of these has the given share of its value in the floor, on some set.
	for name, c := range map[string]struct {
		cost  func(settheory.Set) float64
		share float64
	}{
		"weighted":   {rootOfLighter(func(i int) float64 { return float64(1 + i*i%9) }), 0.4},
		"one source": {rootOfLighter(func(i int) float64 { return 1 + 99*float64(i/(n-1)) }), 0.5},
		"a ring":     {ring(n, func(i int) float64 { return float64(30 - i) }).Eval, 0.3},
		"a heavy link in a path": {ring(n, func(i int) float64 {
			return slices.Concat([]float64{1e12}, slices.Repeat([]float64{1}, n-2), []float64{0})[i]
		}).Eval, 0.99},
	} {
		floor := must(must(parts.Read(t.Context(), whole(n, c.cost))).Floor(t.Context(), math.MaxInt))
		cut, s, tightest := must(parts.Cut(floor)), settheory.NewSet(n), 0.0
		for step := 1; step < 1<<(n-1); step++ {
			s.Flip(int(math.Log2(float64(step & -step))))
			tightest = max(tightest, cut.Eval(s)/c.cost(s))
		}
		if tightest > 1 || tightest < c.share {
			t.Errorf("%s: the floor is at most %v of the term, want %v to 1", name, tightest, c.share)
		}
	}
}

func TestAnAssembledFunctionHasTheValuesOfTheOriginal(t *testing.T) {
	const n = 30
	random := rand.New(rand.NewPCG(1, 1))
	capped := func(s settheory.Set) float64 { return float64(min(s.Len(), 3)) }
	mirrored := func(s settheory.Set) float64 { return capped(s.Complement()) }
	lopsided := rootOfLighter(func(i int) float64 { return float64(1 + i) })
	wide, narrow := random.Perm(n)[:20], random.Perm(n)[:5]
	for name, terms := range map[string][]oracle.Term{
		"symmetric":    {{Scope: wide, Cost: lopsided}, {Scope: narrow, Cost: lopsided}},
		"large halves": {{Scope: wide, Cost: capped}, {Scope: wide, Cost: mirrored}, {Scope: narrow, Cost: lopsided}},
		"an offset":    {{Scope: narrow, Cost: capped}, {Scope: narrow, Cost: mirrored}},
		"halves of a large": {{Scope: wide, Cost: func(s settheory.Set) float64 {
			return lopsided(s) + float64(s.Intersection(settheory.NewSet(20, 0)).Len())
		}}, {Scope: wide[:1], ByCount: []float64{0, -1}}},
	} {
		f := must(oracle.Terms(n, terms))
		assembled := must(must(parts.Read(t.Context(), onlyTerms{f})).Assemble())
		s := settheory.NewSet(n)
		cursor := assembled.NewCursor(s)
		for range 200 {
			if want := f.Eval(s); math.Abs(cursor.Value()-want) > 1e-9 || math.Abs(assembled.Eval(s)-want) > 1e-9 {
				t.Fatalf("%s: %v and %v on %v, want %v", name, cursor.Value(), assembled.Eval(s), s, want)
			}
			v := random.IntN(n)
			s.Flip(v)
			cursor.Flip(v)
		}
	}
}

func TestACountIsGuessedAndAHiddenGraphIsLeftToBeLearnt(t *testing.T) {
	const n = 60
	count := rootOfLighter(func(int) float64 { return 1 })
	guide := must(must(parts.Read(t.Context(), whole(n, count))).Guide(t.Context(), math.MaxInt))
	if s := settheory.NewSet(n, 3, 9, 27, 28); len(guide.Unlearnt) > 0 || math.Abs(cutOf(guide.Network, s)-2) > 1e-12 {
		t.Errorf("a count is guessed to be %v where it is 2, and leaves %v to learn", cutOf(guide.Network, s), guide.Unlearnt)
	}
	hidden := ring(n, func(int) float64 { return 1 })
	guide = must(must(parts.Read(t.Context(), whole(n, hidden.Eval))).Guide(t.Context(), math.MaxInt))
	if len(guide.Unlearnt) != n {
		t.Errorf("a ring leaves only %v to learn", guide.Unlearnt)
	}
}

func TestTheTermsOfASumPassThroughEveryWrapper(t *testing.T) {
	const n = 8
	graph := ring(n, func(i int) float64 { return float64(1 + i) })
	wrappers := map[string]func(submodular.Function) submodular.Function{
		"guarded":     func(f submodular.Function) submodular.Function { return oracle.Guard(oracle.Cache(f, 9)) },
		"scaled":      func(f submodular.Function) submodular.Function { return must(submodular.Scale(f, 3)) },
		"symmetrised": func(f submodular.Function) submodular.Function { return must(submodular.Symmetrize(f)) },
		"lifted":      func(f submodular.Function) submodular.Function { return must(cutfunc.Lift(f)) },
		"merged": func(f submodular.Function) submodular.Function {
			return must(submodular.Merge(f, []int{0, 1, 2, 0, 3, 4, 5, 5}))
		},
	}
	sum := must(submodular.Sum(graph, oracle.Func(n, rootOfLighter(func(int) float64 { return 1 }))))
	for name, wrap := range wrappers {
		// A limit hides that the function is a sum.
		read, want := must(parts.Read(t.Context(), wrap(oracle.Limit(sum, 1000)))), wrap(graph)
		if read == nil || !read.Rest || read.Exact() {
			t.Fatalf("%s: got %+v", name, read)
		}
		if s := settheory.NewSet(want.Len(), 0, 2, 4); cutOf(read.Known, s) != want.Eval(s) {
			t.Errorf("%s: the known part is %v, want %v", name, cutOf(read.Known, s), want.Eval(s))
		}
	}
}
