package proptest_test

import (
	"context"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/submodular"
)

// keepsItsArgument remembers its last set without a copy.
func keepsItsArgument(eval evaluator) evaluator {
	var last set
	var value float64
	return func(s set) float64 {
		if !s.Equal(last) {
			last, value = s, eval(s)
		}
		return value
	}
}

// ringByElement is a ring of edges whose costs ask about elements, where they are given positions.
func ringByElement(n int) (terms []term) {
	for i := range n {
		j := (i + 1) % n
		terms = append(terms, term{Scope: []int{i, j}, Cost: func(s set) float64 { return parts(s, i, j) }})
	}
	return terms
}

func TestAFailureNamesItsLikelyCause(t *testing.T) {
	for _, n := range []int{8, 40} {
		keeping := termSum{n: n}
		for i := range n {
			keeping.terms = append(keeping.terms, term{Scope: []int{i, (i + 1) % n}, Cost: smallerSide})
			keeping.offered = append(keeping.offered, term{Scope: []int{i, (i + 1) % n}, Cost: keepsItsArgument(smallerSide)})
		}
		for name, c := range map[string]struct {
			f    submodular.Function
			want string
		}{
			"closure":         {oracle.Func(n, keepsItsArgument(ring)), "probably keeps its argument"},
			"term":            {keeping, "a Cost probably keeps its argument"},
			"terms with Eval": {sequenced{Function: oracle.Func(n, ring), terms: slices.Values(ringByElement(n))}, "They do when each Cost is given elements"},
			"terms alone":     {must(oracle.Terms(n, ringByElement(n))), "positions in its Scope"},
		} {
			t.Run(name+strconv.Itoa(n), func(t *testing.T) { mustFail(t, checkOf(c.f), c.want) })
		}
	}
}

func TestTermsThatDoNothingDrawAWarning(t *testing.T) {
	// No position is as high as these elements.
	f := must(oracle.Terms(20, ringByElement(20)[2:18]))
	proptest.CheckDecomposable(t, f, brief)
	mustFail(t, func(t testing.TB) { proptest.CheckDecomposable(t, f, brief, proptest.WithStrict()) }, "16 of the 16 terms are constant")
}

func TestNeighboursFromAnOldNumberingDrawAWarning(t *testing.T) {
	const n = 60
	order := newDraw(n, 1).Perm(n)
	place := make([]int, n)
	for at, i := range order {
		place[i] = at
	}
	fresh := oracle.Local(oracle.Func(n, ring), func(i int) []int { return []int{(i + 1) % n} })
	stale := oracle.Local(oracle.Func(n, ring), func(i int) []int { return []int{order[(place[i]+1)%n]} })
	proptest.CheckLocal(t, fresh, proptest.WithStrict())
	mustFail(t, func(t testing.TB) { proptest.CheckLocal(t, stale, proptest.WithStrict()) }, "hardly interact", "old numbering")
	r := &recorder{TB: t}
	if proptest.CheckSymmetricSubmodular(r, stale, proptest.WithSamples(300)); r.Failed() || !strings.Contains(r.log.String(), "Local: warning") {
		t.Errorf("the failures are %q, and the log is:\n%s", r.failures, &r.log)
	}
}

// smoothKernel is so near to singular that its mutual information keeps only about eight digits.
func smoothKernel(n int) submodular.Function {
	kernel := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			distance := float64(i-j) / float64(n)
			kernel.SetSym(i, j, math.Exp(-distance*distance/2)+1e-8*indicator(i == j))
		}
	}
	return must(cutfunc.NewGaussianMI(kernel))
}

func TestAGapOfRoundingNamesAToleranceThatForgivesIt(t *testing.T) {
	roots := func(s set) float64 {
		var sum float32
		for i := range s.GroundSize() {
			sum += float32(math.Sqrt(float64(2+i))) * float32(parts(s, i, (i+1)%s.GroundSize()))
		}
		return float64(sum)
	}
	for name, f := range map[string]submodular.Function{
		"kernel of 8": smoothKernel(8), "kernel of 20": smoothKernel(20), "float32": oracle.Func(12, roots),
		"almost zero": oracle.Func(9, func(s set) float64 { return ring(s) + 1e-7*indicator(s.Len() == 9) }),
	} {
		quick, tolerance := proptest.WithSamples(100), 0.0
		for _, failure := range failures(t, func(t testing.TB) { proptest.CheckSymmetricSubmodular(t, f, quick) }) {
			advice := regexp.MustCompile(`may be rounding.*proptest.WithTolerance\((.*)\)`).FindStringSubmatch(failure)
			if advice == nil {
				t.Fatalf("%s: %s", name, failure)
			}
			tolerance = max(tolerance, must(strconv.ParseFloat(advice[1], 64)))
		}
		if tolerance > 0 {
			proptest.CheckSymmetricSubmodular(t, f, quick, proptest.WithTolerance(tolerance))
		} else if !strings.HasPrefix(name, "kernel") {
			t.Errorf("%s did not fail", name)
		}
	}
	if found := failures(t, checkOf(oracle.Func(9, func(s set) float64 { return ring(s) + float64(s.Len()) }))); strings.Contains(found[0], "rounding") {
		t.Errorf("a plain fault is called rounding: %s", found[0])
	}
}

func TestASolverCanBeCheckedAfterAFailedLaw(t *testing.T) {
	skipShrinking(t)
	small, lawless := proptest.WithLen(1, 3), checkOf(oracle.Func(3, func(s set) float64 { return float64(s.Len()) }))
	finished := false
	found := failures(t, func(t testing.TB) {
		lawless(t)
		proptest.CheckMinimizer(t, submodular.FujishigeWolfe(), small)
		proptest.CheckMethod(t, clustering.Feasible(), small)
		finished = true
		proptest.CheckMethod(t, methodOf(func(task) answer { return answer{} }), small)
	})
	if !finished || len(found) != 2 || !strings.Contains(found[1], "0 labels") {
		t.Errorf("the failures are %q", found)
	}
}

func TestAMethodThatMakesNoCallsIsInterruptedByTheClock(t *testing.T) {
	dozing := func(heed bool) clustering.MethodFunc {
		return func(ctx context.Context, k task) (answer, error) {
			for nap := 0; nap < 12 && len(k.Start) == 20 && ctx.Err() == nil; nap++ {
				time.Sleep(10 * time.Millisecond)
				if !heed {
					ctx = context.WithoutCancel(ctx)
				}
			}
			return answer{Labels: k.Start}, nil
		}
	}
	once := []proptest.Option{proptest.WithLen(20, 20), proptest.WithFuzzInput(nil)}
	proptest.CheckMethod(t, dozing(true), once...)
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, dozing(false), once...) }, "went on for", "not only on entry")
}
