package proptest_test

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

type term = submodular.Term

var brief = proptest.WithSamples(30)

// arc costs its weight when from is in the set and to is not.
func arc(from, to int, weight float64) term {
	return term{Scope: []int{from, to}, Cost: func(s set) float64 { return weight * indicator(s.Contains(0) && !s.Contains(1)) }}
}

func TestACheckSaysWhetherItProvedTheLaw(t *testing.T) {
	d := newDraw(200, 1)
	large := term{Scope: d.distinct(20), Cost: smallerSide}
	for name, c := range map[string]struct {
		f    submodular.Function
		want string
	}{
		"few elements": {oracle.Func(5, ring), "proved on all 32 sets"},
		"a closure":    {oracle.Func(40, ring), "no counterexample found in"},
		"hyperedges":   {newMutant(40, "").Graph, "proved for the sum of its 39 hyperedges"},
		"terms":        {d.termSum(term{Scope: d.distinct(12), Cost: smallerSide}), "proved for the sum of its 201 terms"},
		"many terms":   {newDraw(3000, 1).termSum(), "proved for the sum of its 3000 terms"},
		"a cycle of arcs, symmetric only as a whole": {d.termSum(arc(0, 1, 2), arc(1, 2, 2), arc(2, 0, 2)), "proved for the sum"},
		"an element at two positions":                {d.termSum(term{Scope: []int{4, 9, 4}, Cost: smallerSide}), "proved for the sum"},
		"a term too large to tabulate":               {d.termSum(large), "no counterexample found in"},
	} {
		t.Run(name, func(t *testing.T) {
			r := &recorder{TB: t}
			proptest.CheckSymmetricSubmodular(r, c.f, brief, proptest.WithProof())
			said := r.log.String() + strings.Join(r.failures, "\n")
			for _, law := range []string{"symmetric: ", "submodular: "} {
				if !strings.Contains(said, law+c.want) || r.Failed() == strings.HasPrefix(c.want, "proved") {
					t.Errorf("failed is %v, and the check said:\n%s", r.Failed(), said)
				}
			}
		})
	}
}

func TestOneWrongTermIsFoundWithoutASearch(t *testing.T) {
	d, once := newDraw(3000, 2), proptest.WithSamples(1)
	convex := d.termSum(term{Scope: []int{5, 900, 1700, 2999}, ByCount: []float64{0, 1, 4, 1, 0}})
	mustFail(t, func(t testing.TB) { proptest.CheckSubmodular(t, convex, once) }, "not submodular", "A = {5}, B = {900}")
	// The three arcs cancel but for the weight of the last.
	uneven := d.termSum(arc(10, 11, 2), arc(11, 2000, 2), arc(2000, 10, 2.5))
	mustFail(t, func(t testing.TB) { proptest.CheckSymmetric(t, uneven, once) }, "not symmetric", "A = {10}")
}

func TestAWrongTermThatOthersMakeUpForBreaksOnlyTheCapability(t *testing.T) {
	f := newDraw(40, 3).termSum(arc(0, 1, -1), arc(0, 1, 3), arc(1, 0, 2))
	proptest.CheckSubmodular(t, f, brief)
	proptest.CheckSymmetric(t, f, brief)
	mustFail(t, func(t testing.TB) { proptest.CheckSubmodular(t, f, brief, proptest.WithProof()) }, "there is no proof")
	mustFail(t, func(t testing.TB) { proptest.CheckCapabilities(t, f, brief) }, "Decomposable: term ", "elements [0 1]", "not submodular")
}

func TestStaleStructureProvesNothing(t *testing.T) {
	cut := newMutant(40, "").Graph
	doubled := overridden{cut, func(s set) float64 { return 2 * cut.Eval(s) }}
	mustFail(t, func(t testing.TB) { proptest.CheckSubmodular(t, doubled, brief, proptest.WithProof()) }, "there is no proof")
	capped := overridden{cut, func(s set) float64 { return min(cut.Eval(s), 36) }}
	mustFail(t, func(t testing.TB) { proptest.CheckSubmodular(t, capped) }, "not submodular")
}

// sequenced is a function whose terms and neighbours are given as sequences.
type sequenced struct {
	submodular.Function
	terms     iter.Seq[term]
	neighbors iter.Seq2[int, []int]
}

func (f sequenced) Terms() iter.Seq[term]            { return f.terms }
func (f sequenced) Neighbors() iter.Seq2[int, []int] { return f.neighbors }

func TestFaultyTermsAreCaught(t *testing.T) {
	edge := func(i, j int, weight float64) term { return term{Scope: []int{i, j}, ByCount: []float64{0, weight, 0}} }
	one := func(t term) iter.Seq[term] { return slices.Values([]term{t}) }
	for _, n := range []int{5, 40} {
		f, used := termSum{n: n, terms: []term{edge(0, 1, 1), edge(1, 2, 2)}}, false
		proptest.CheckDecomposable(t, f, brief)
		for want, terms := range map[string]iter.Seq[term]{
			"does not offer it":       nil,
			"the terms add up to 1":   one(f.terms[0]),
			"scope has element -1":    one(edge(0, -1, 1)),
			"its cost is nil":         one(term{Scope: []int{0}}),
			"ByCount has 1 values":    one(term{Scope: []int{0}, ByCount: []float64{0}}),
			"both Cost and ByCount":   one(term{Scope: []int{0}, Cost: smallerSide, ByCount: []float64{0, 0}}),
			"changed its argument":    one(term{Scope: []int{0}, Cost: func(s set) float64 { s.Clear(); return 0 }}),
			"panicked on the set {1}": one(term{Scope: []int{0, 1}, Cost: func(s set) float64 { return []float64{0}[inside(s, []int{1})] }}),
			"a second pass": func(yield func(term) bool) {
				if !used {
					used = true
					slices.Values(f.terms)(yield)
				}
			},
			"continued iteration": func(yield func(term) bool) {
				yield(f.terms[0])
				yield(f.terms[1])
			},
			// ByCount must stay valid, so the second term may not overwrite the first's.
			"its slice is probably reused": func(yield func(term) bool) {
				t := edge(0, 1, 1)
				if yield(t) {
					t.Scope, t.ByCount[1] = []int{1, 2}, 2
					yield(t)
				}
			},
		} {
			t.Run(fmt.Sprint(want, " ", n), func(t *testing.T) {
				mustFail(t, func(t testing.TB) { proptest.CheckDecomposable(t, sequenced{Function: f, terms: terms}, brief) }, "Decomposable: ", want)
			})
		}
	}
}

func TestOnlyTheFormOfAHintCanBeWrong(t *testing.T) {
	hinted := func(hint iter.Seq2[int, []int]) sequenced {
		return sequenced{Function: oracle.Func(6, ring), neighbors: hint}
	}
	proptest.CheckLocal(t, hinted(maps.All(map[int][]int{0: {0, 3, 3}, 4: nil})))
	for want, hint := range map[string]iter.Seq2[int, []int]{
		"does not offer it":   nil,
		"names element 6":     maps.All(map[int][]int{6: {0}}),
		"the neighbour -1":    maps.All(map[int][]int{2: {1, -1}}),
		"continued iteration": func(yield func(int, []int) bool) { yield(0, nil); yield(1, nil) },
	} {
		mustFail(t, func(t testing.TB) { proptest.CheckLocal(t, hinted(hint)) }, "Local: ", want)
	}
	mustFail(t, func(t testing.TB) { proptest.CheckSymmetricSubmodular(t, hinted(slices.All([][]int{{6}}))) }, "Local: ")
}

func TestAFuzzersInputIsTriedAsASet(t *testing.T) {
	needle := settheory.NewSet(40, 0, 3, 8, 17, 18, 25, 39)
	f := oracle.Func(40, func(s set) float64 { return ring(s) + 3*indicator(s.Equal(needle) || s.Equal(needle.Complement())) })
	proptest.CheckSymmetricSubmodular(t, f, proptest.WithFuzzInput([]byte{1, 2, 3}))
	mustFail(t, func(t testing.TB) {
		proptest.CheckSymmetricSubmodular(t, f, proptest.WithFuzzInput([]byte{0x09, 0x01, 0x06, 0x02, 0x80}))
	}, "not submodular")
}
