package proptest_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/clustering/racke"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func TestTheLibraryConforms(t *testing.T) {
	small, graphs, optimum := proptest.WithLen(1, 7), proptest.WithFamilies(proptest.GraphCut), proptest.WithOptimum()
	for name, suite := range map[string]func(*testing.T){
		"FujishigeWolfe":   func(t *testing.T) { proptest.CheckMinimizer(t, submodular.FujishigeWolfe()) },
		"ExhaustiveOracle": func(t *testing.T) { proptest.CheckRatioOracle(t, clustering.ExhaustiveOracle(), small, optimum) },
		"Cover":            func(t *testing.T) { proptest.CheckMethod(t, clustering.Cover(clustering.ExhaustiveOracle()), small) },
		"Auto":             func(t *testing.T) { proptest.CheckMethod(t, clustering.Auto(), small) },
		"Feasible":         func(t *testing.T) { proptest.CheckMethod(t, clustering.Feasible(), small) },
		"GomoryHu":         func(t *testing.T) { proptest.CheckMethod(t, clustering.GomoryHu(), small, proptest.WithTerminals(0)) },
		"racke.Oracle":     func(t *testing.T) { proptest.CheckRatioOracle(t, racke.Oracle(), small, graphs, optimum) },
		"racke.Method":     func(t *testing.T) { proptest.CheckMethod(t, racke.Method(), small, graphs) },
		"placement.Auto":   func(t *testing.T) { proptest.CheckPlacementMethod(t, placement.Auto(), small, graphs) },
		"Exact":            func(t *testing.T) { proptest.CheckMethod(t, clustering.Exact(), small, optimum) },
	} {
		t.Run(name, suite)
	}
}

// skipShrinking saves the time that rapid would spend on each planted fault.
func skipShrinking(t testing.TB) {
	t.Helper()
	set := func(limit string) {
		if err := flag.Set("rapid.shrinktime", limit); err != nil {
			t.Fatal(err)
		}
	}
	before := flag.Lookup("rapid.shrinktime").Value.String()
	t.Cleanup(func() { set(before) })
	set("0s")
}

type minimum = submodular.Minimum

// spoiltMinimizer returns what spoil makes of the right answer.
func spoiltMinimizer(t *testing.T, spoil func(submodular.Function, *minimum)) submodular.MinimizerFunc {
	return func(ctx context.Context, f submodular.Function) (minimum, error) {
		truth := proptest.ExhaustiveMinimum(t, f)
		m := minimum{Set: truth.Minimal()[0], Maximal: truth.Maximal()[0], Value: truth.Value, LowerBound: truth.Value, Proved: true}
		spoil(f, &m)
		return m, ctx.Err()
	}
}

func TestFaultyMinimizersAreCaught(t *testing.T) {
	skipShrinking(t)
	type function = submodular.Function
	proptest.CheckMinimizer(t, spoiltMinimizer(t, func(_ function, m *minimum) { m.Set, m.Maximal = m.Maximal, set{} }), proptest.WithLen(1, 4))
	for name, c := range map[string]struct {
		spoil func(function, *minimum)
		want  string
	}{
		"right value, wrong side": {func(_ function, m *minimum) { m.Set, m.Maximal = m.Set.Complement(), set{} }, "but Set is"},
		"assumes f(∅) = 0":        {func(f function, m *minimum) { m.Value -= f.Eval(settheory.NewSet(f.Len())) }, "but Set is"},
		"absolute tolerance": {func(f function, m *minimum) {
			if empty := settheory.NewSet(f.Len()); f.Eval(empty)-m.Value < 1e-6 {
				*m = minimum{Set: empty, Value: f.Eval(empty), LowerBound: math.Inf(-1)}
			}
		}, "has value"},
		"not the smallest":   {func(_ function, m *minimum) { m.Set = m.Maximal }, "does not lie between"},
		"bound left at zero": {func(_ function, m *minimum) { m.LowerBound, m.Proved = 0, false }, "LowerBound is 0"},
		"proved without one": {func(_ function, m *minimum) { m.LowerBound = math.Inf(-1) }, "Proved is set"},
		"forgets its set":    {func(_ function, m *minimum) { m.Set = set{} }, "Set is over 0 elements"},
		"never stops": {func(f function, m *minimum) {
			for {
				f.Eval(m.Set)
			}
		}, "has not stopped"},
	} {
		t.Run(name, func(t *testing.T) {
			mustFail(t, func(tb testing.TB) { proptest.CheckMinimizer(tb, spoiltMinimizer(t, c.spoil)) }, c.want)
		})
	}
}

func TestAFailureShowsAShrunkFunction(t *testing.T) {
	wrongSide := spoiltMinimizer(t, func(f submodular.Function, m *minimum) {
		if f.Len() > 2 {
			m.Set = m.Set.Complement()
		}
	})
	log := mustFail(t, func(t testing.TB) { proptest.CheckMinimizer(t, wrongSide, proptest.WithFamilies(proptest.GraphCut)) })
	if !strings.Contains(log, "graph cut{Vertices:3 Edges:[]} + modular[") {
		t.Errorf("the log is:\n%s", log)
	}
}

type (
	task   = clustering.Task
	answer = clustering.Answer
)

func TestFaultyMethodsAreCaught(t *testing.T) {
	skipShrinking(t)
	// solving answers a problem that change has made wrong.
	solving := func(change func(*clustering.Problem)) func(task) answer {
		return func(k task) answer {
			change(&k.Problem)
			return answer{Labels: proptest.ExhaustiveClustering(t, k.Problem).Labels}
		}
	}
	best := solving(func(*clustering.Problem) {})
	for name, c := range map[string]struct {
		cluster func(task) answer
		want    string
	}{
		"ignores terminals":    {solving(func(p *clustering.Problem) { p.Terminals = nil }), "share the cluster"},
		"ignores the boundary": {solving(func(p *clustering.Problem) { p.BoundaryScale = 1e-30 }), "over the limit"},
		"absolute tolerance":   {solving(func(p *clustering.Problem) { p.Budget += 1e-6 }), "over the limit"},
		"gives no labels":      {func(task) answer { return answer{} }, "0 labels for"},
		"doubles its bound": {func(k task) answer {
			a := best(k)
			a.LowerBound = 2 * proptest.CheckClustering(t, k.Problem, a.Labels)
			return a
		}, "LowerBound is"},
		"reports a false bound":   {func(k task) answer { k.Report(clustering.Progress{LowerBound: 1}); return best(k) }, "a reported LowerBound"},
		"breaks its guarantee":    {func(k task) answer { return answer{Labels: k.Start, Guarantee: &clustering.Guarantee{Alpha: 1}} }, "Alpha·Hₙ·OPT fails"},
		"sorts the task's slices": {func(k task) answer { slices.Sort(k.Problem.Terminals); return best(k) }, "the task was changed"},
		"depends on the threads": {func(k task) answer {
			if k.Threads > 1 {
				return answer{Labels: k.Start}
			}
			return best(k)
		}, "on 1 thread"},
	} {
		t.Run(name, func(t *testing.T) {
			method := clustering.MethodFunc(func(_ context.Context, k task) (answer, error) { return c.cluster(k), nil })
			mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, method) }, c.want)
		})
	}
}

func TestMisbehavingMethodsAreCaught(t *testing.T) {
	skipShrinking(t)
	lazy := clustering.MethodFunc(func(_ context.Context, k task) (answer, error) { return answer{Labels: k.Start}, nil })
	proptest.CheckMethod(t, lazy, proptest.WithLen(0, 4))
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, lazy, proptest.WithOptimum()) }, "the cut is")

	obscure := clustering.MethodFunc(func(ctx context.Context, k task) (answer, error) {
		if ctx.Err() != nil {
			return answer{}, errors.New("interrupted")
		}
		return lazy(ctx, k)
	})
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, obscure) }, "does not wrap context.Canceled")

	endless := clustering.MethodFunc(func(ctx context.Context, k task) (answer, error) {
		<-ctx.Done()
		return lazy(ctx, k)
	})
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, endless, proptest.WithTimeout(time.Millisecond)) }, "had not finished after 1ms")

	parallel := clustering.MethodFunc(func(ctx context.Context, k task) (answer, error) {
		var running sync.WaitGroup
		for range 8 {
			running.Go(func() { k.Problem.Boundary.Eval(settheory.NewSet(len(k.Start))) })
		}
		running.Wait()
		return lazy(ctx, k)
	})
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, parallel, proptest.WithFamilies(proptest.Closure)) }, "several goroutines")
}

// startOracle answers with the block of the start that holds the first uncovered
// element, as spoil leaves it.
type startOracle struct {
	guarantee *clustering.Guarantee
	spoil     func(block, uncovered set) set
}

func (o startOracle) Prepare(_ context.Context, k task) (clustering.RatioSearch, error) {
	return clustering.RatioSearch{Guarantee: o.guarantee, Next: func(_ context.Context, uncovered set) (set, error) {
		blocks := settheory.Partition(k.Start).Blocks()
		return o.spoil(settheory.NewSet(len(k.Start), blocks[k.Start[uncovered.Members()[0]]]...), uncovered), nil
	}}, nil
}

func TestFaultyRatioOraclesAreCaught(t *testing.T) {
	skipShrinking(t)
	keep := func(block, _ set) set { return block }
	proptest.CheckRatioOracle(t, startOracle{nil, keep}, proptest.WithLen(1, 4))
	mustFail(t, func(t testing.TB) { proptest.CheckRatioOracle(t, startOracle{nil, keep}, proptest.WithOptimum()) }, "but the valid set")
	for name, c := range map[string]struct {
		oracle startOracle
		want   string
	}{
		"assumes that subsets fit": {startOracle{nil, set.Intersection}, "over the limit"},
		"returns covered elements": {startOracle{nil, set.Difference}, "no uncovered element"},
		"changes uncovered":        {startOracle{nil, func(block, uncovered set) set { uncovered.Clear(); return block }}, "Next changed uncovered"},
		"promises too much":        {startOracle{&clustering.Guarantee{Alpha: 1}, keep}, "Alpha·2·OPT/|uncovered| fails"},
		"promises nonsense":        {startOracle{&clustering.Guarantee{}, keep}, "Alpha of at least 1"},
	} {
		t.Run(name, func(t *testing.T) {
			mustFail(t, func(t testing.TB) { proptest.CheckRatioOracle(t, c.oracle) }, c.want)
		})
	}
}

func TestCheckClustering(t *testing.T) {
	p := clustering.Problem{Boundary: oracle.Func(4, ring), Terminals: []int{0, 2}, Together: [][]int{{0, 1}}, Budget: 4}
	if cut := proptest.CheckClustering(t, p, []int{7, 7, -1, -1}); cut != 2 {
		t.Errorf("the cut is %v, want 2", cut)
	}
	for want, labels := range map[string][]int{
		"the cluster {0, 1, 3} has size 3 + 1 × 2 = 5, over the limit of 4": {0, 0, 1, 0},
		"the terminals {0, 2} share":                                        {0, 0, 0, 0},
		"the group [0 1] is split":                                          {0, 1, 2, 3},
	} {
		mustFail(t, func(t testing.TB) { proptest.CheckClustering(t, p, labels) }, want)
	}
	p.Terminals = []int{4}
	mustFail(t, func(t testing.TB) { proptest.ExhaustiveClustering(t, p) }, "element 4, outside")
}

func TestPlantedProblemsHeedTheMethodAndTheOptions(t *testing.T) {
	skipShrinking(t)
	// largest returns the most elements that a method is shown, if it ends as given on more than 30.
	largest := func(end func(context.Context) error, options ...proptest.Option) (most int) {
		proptest.CheckMethod(t, clustering.MethodFunc(func(ctx context.Context, k task) (answer, error) {
			if most = max(most, len(k.Start)); len(k.Start) > 30 {
				return answer{Labels: k.Start}, end(ctx)
			}
			return answer{Labels: k.Start}, nil
		}), options...)
		return most
	}
	done := func(context.Context) error { return nil }
	refuse := func(context.Context) error { return errors.ErrUnsupported }
	dawdle := func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }
	got := []int{
		largest(done, proptest.WithTimeout(time.Hour)), largest(done, proptest.WithLen(2, 6)), largest(done, proptest.WithLen(50, 90)),
		largest(done, proptest.WithFamilies(proptest.CutRank)), largest(refuse), largest(dawdle, proptest.WithTimeout(3*time.Second)),
	}
	if want := []int{1030, 6, 90, 40, 1030, 40}; !slices.Equal(got, want) {
		t.Errorf("the largest problems have %v elements, want %v", got, want)
	}
}

func TestAPlantedFailureIsShrunk(t *testing.T) {
	skipShrinking(t)
	// One word holds the members of a cluster, so element 64 is lost.
	masked := methodOf(func(k task) answer { return answer{Labels: k.Start[:min(len(k.Start), 64)]} })
	log := mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, masked) }, "on a planted problem of 65 elements", "64 labels")
	if !strings.Contains(log, "problem: clustering.Problem{") {
		t.Errorf("the log is:\n%s", log)
	}
	// With the optimum demanded, the start will do only where it is optimal.
	lazy := methodOf(func(k task) answer { return answer{Labels: k.Start} })
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, lazy, proptest.WithOptimum(), proptest.WithLen(20, 30)) }, "the cut is")
	proptest.CheckRatioOracle(t, startOracle{nil, func(block, _ set) set { return block }}, proptest.WithLen(20, 30))
}

func TestAMethodMustHeedWeightOnly(t *testing.T) {
	skipShrinking(t)
	// Only a budget on weight alone admits the least cut of these problems.
	scaled := methodOf(func(k task) answer {
		k.Problem.WeightOnly = false
		if best := proptest.ExhaustiveClustering(t, k.Problem); best.Feasible {
			return answer{Labels: best.Labels}
		}
		return answer{Labels: k.Start}
	})
	mustFail(t, func(t testing.TB) { proptest.CheckMethod(t, scaled, proptest.WithOptimum(), proptest.WithLen(1, 8)) }, "the cut is")
}
