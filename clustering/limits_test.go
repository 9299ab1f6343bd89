package clustering_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/clustering/racke"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Package proptest holds problems of up to 9 elements to exhaustive search. These are too large to be listed.

// beadRing returns a ring of six beads of five elements. Inside a bead an edge weighs 4, and between two it weighs 1.
func beadRing(t *testing.T) *cutfunc.Graph {
	var edges []cutfunc.Edge
	for v := range 30 {
		edges = append(edges, cutfunc.Edge{From: v, To: (v + 1) % 30, Weight: []float64{4, 4, 4, 4, 1}[v%5]})
	}
	ring, err := cutfunc.NewGraph(30, edges)
	if err != nil {
		t.Fatal(err)
	}
	return ring
}

func membersOf30() submodular.Function { return submodular.Modular(slices.Repeat([]float64{1}, 30)) }

func largestCount(labels []int) float64 {
	counts := make([]float64, len(labels))
	for _, label := range labels {
		counts[label]++
	}
	return slices.Max(counts)
}

var briefly = clustering.WithEffort(clustering.EffortFast)

func TestACapGivesTheSameOptimumThroughEveryAccess(t *testing.T) {
	ring := beadRing(t)
	caps := map[string]measure.Measure{
		"terms":   measure.Largest(membersOf30()),
		"values":  measure.Largest(oracle.Func(30, func(s settheory.Set) float64 { return float64(s.Len()) })),
		"closure": measure.Func("largest", largestCount),
	}
	for name, size := range caps {
		for access, boundary := range map[string]submodular.Function{"graph": ring, "closure": oracle.Func(30, ring.Eval)} {
			p := clustering.Problem{Boundary: boundary, Budget: 100, Limits: []measure.Limit{measure.AtMost(size, 10)}, Together: [][]int{{0, 1}}}
			result, err := clustering.Solve(t.Context(), p, briefly)
			if err != nil || result.Value != 3 || largestCount(result.Labels) != 10 || result.LimitValues[0] != 10 {
				t.Errorf("a cap by %s on a %s gave %v with value %v, %v: want three pairs of beads", name, access, result.Labels, result.Value, err)
			}
		}
	}
}

// opposite is known by its values, and names the element across the ring as each one's neighbour.
type opposite struct{ submodular.Function }

func (opposite) Neighbors() iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		for v := range 15 {
			if !yield(v, []int{v + 15}) {
				return
			}
		}
	}
}

func TestGoalsReachTheirKnownOptima(t *testing.T) {
	ring := beadRing(t)
	// Each element is tied to the one across the ring, which the boundary knows nothing of.
	var chords []cutfunc.Edge
	for v := range 15 {
		chords = append(chords, cutfunc.Edge{From: v, To: v + 15, Weight: 1})
	}
	across, _ := cutfunc.NewGraph(30, chords)
	clusters := measure.Func("clusters", func(labels []int) float64 { return float64(slices.Max(labels) + 1) })
	floor := measure.AtLeast(measure.Smallest(membersOf30()), 5)
	for name, c := range map[string]struct {
		goal   measure.Measure
		limits []measure.Limit
		want   float64
	}{
		"another cost":    {measure.Total(across), nil, 0},
		"its neighbours":  {measure.Total(opposite{oracle.Func(30, across.Eval)}), nil, 0},
		"fewest clusters": {clusters, nil, 3},
		"largest part":    {measure.Largest(membersOf30()), []measure.Limit{floor}, 5},
		"a negative goal": {measure.Total(oracle.Func(30, func(settheory.Set) float64 { return -1 })), []measure.Limit{floor}, -6},
	} {
		p := clustering.Problem{Boundary: ring, Budget: 12, WeightOnly: true, Goal: c.goal, Limits: c.limits}
		result, err := clustering.Solve(t.Context(), p, briefly)
		if err != nil || result.Value != c.want || result.LowerBound > c.want {
			t.Errorf("%s: got %v, at least %v, %v: want %v", name, result.Value, result.LowerBound, err, c.want)
			continue
		}
		if verdict, err := clustering.Check(t.Context(), p, result.Labels); err != nil || !verdict.Feasible() || verdict.Value != c.want {
			t.Errorf("%s: Check finds %+v, %v", name, verdict, err)
		}
	}
}

func TestLimitsGiveTheSameAnswerOnAnyThreads(t *testing.T) {
	graph, memory := sharedLibraries(t, 400, 20)
	p := clustering.Problem{Boundary: graph, Budget: 100, WeightOnly: true, Limits: []measure.Limit{measure.AtMost(measure.Largest(memory), 40)}}
	one, err := clustering.Solve(t.Context(), p, briefly, clustering.WithThreads(1))
	three, _ := clustering.Solve(t.Context(), p, briefly, clustering.WithThreads(3), clustering.WithSeed(0))
	if err != nil || !slices.Equal(one.Labels, three.Labels) {
		t.Fatalf("the cuts are %v and %v, %v", one.Cut, three.Cut, err)
	}
	for _, c := range one.Clusters {
		if needed := memory.Eval(settheory.NewSet(400, c.Members...)); needed > 40 {
			t.Errorf("a cluster needs %v", needed)
		}
	}
}

func TestPackingKeepsACap(t *testing.T) {
	unlinked, _ := cutfunc.NewGraph(30, nil)
	p := clustering.Problem{Boundary: unlinked, Budget: 100, Limits: []measure.Limit{measure.AtMost(measure.Largest(membersOf30()), 10)}}
	if result, err := clustering.Solve(t.Context(), p); err != nil || len(result.Clusters) != 3 {
		t.Errorf("got %v, %v: want three full clusters", result.Labels, err)
	}
}

// wrongTerms has terms that are half of its Eval.
type wrongTerms struct{ submodular.Function }

func (f wrongTerms) Terms() iter.Seq[submodular.Term] {
	return func(yield func(submodular.Term) bool) {
		for i := range f.Len() {
			if !yield(submodular.Term{Scope: []int{i}, ByCount: []float64{0, 0.5}}) {
				return
			}
		}
	}
}

// stuck has a cursor that never moves.
type stuck struct{ measure.Measure }

func (stuck) NewCursor(measure.Partition) measure.Cursor { return stuck{} }
func (stuck) Value() float64                             { return 0 }
func (stuck) Gain(int, int) float64                      { return 0 }
func (stuck) Move(int, int)                              {}

func TestABadMeasureIsAnErrorThatNamesIt(t *testing.T) {
	ring := beadRing(t)
	calls := 0
	for want, m := range map[string]measure.Measure{
		"it panicked: runtime error: index out of range": measure.Func("", func(labels []int) float64 { return float64(labels[30]) }),
		"it gave NaN": measure.Func("", func([]int) float64 {
			if calls++; calls%50 == 0 {
				return math.NaN()
			}
			return 1
		}),
		"it panicked: late":              measure.Total(oracle.Func(30, func(s settheory.Set) float64 { return panicAbove(s.Len(), 3) })),
		"its function has 2 elements":    measure.Total(submodular.Modular([]float64{1, 1})),
		"its function is nil":            measure.Total(nil),
		"by its terms or its cursor":     measure.Largest(wrongTerms{membersOf30()}),
		"its cursor gives 0 for an answ": stuck{measure.Func("", largestCount)},
	} {
		m = measure.Named("mine", m)
		limits := []measure.Limit{measure.AtMost(m, 1000)}
		_, asLimit := clustering.Solve(t.Context(), clustering.Problem{Boundary: ring, Budget: 12, Limits: limits}, briefly)
		hosts := slices.Repeat([]placement.Host{{Budget: 14}}, 3)
		_, asGoal := placement.Solve(t.Context(), placement.Problem{Boundary: ring, Hosts: hosts, Minimize: placement.Cut, Goal: m},
			placement.WithEffort(clustering.EffortFast))
		for role, err := range map[string]error{`the limit on "mine"`: asLimit, `the goal "mine"`: asGoal} {
			if err == nil || !strings.Contains(err.Error(), role) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s and %q", err, role, want)
			}
		}
	}
}

func panicAbove(size, most int) float64 {
	if size > most {
		panic("late")
	}
	return 0
}

func TestEasyImpossibilitiesAreProved(t *testing.T) {
	ring, members := beadRing(t), membersOf30()
	for want, limits := range map[string][]measure.Limit{
		"at most 10 in one of its 3 or more parts": {measure.AtLeast(measure.Smallest(members), 11)},
		"element 0 is over the limit by itself":    {measure.AtMost(measure.Largest(members), 0.5)},
		"every answer has at least 30":             {measure.AtMost(measure.Total(members), 29)},
		`5 or more parts that the limit on "largest part" calls for`: {
			measure.AtMost(measure.Largest(members), 7), measure.AtLeast(measure.Smallest(members), 7),
		},
	} {
		_, err := clustering.Solve(t.Context(), clustering.Problem{Boundary: ring, Budget: 12, Limits: limits})
		proof, proved := errors.AsType[*clustering.InfeasibleError](err)
		if !proved || len(proof.Limits) != len(limits) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnUndecidedRunNamesTheLimitThatItBreaks(t *testing.T) {
	never := measure.AtMost(measure.Func("largest", largestCount), 0.5)
	_, err := clustering.Solve(t.Context(), clustering.Problem{Boundary: beadRing(t), Budget: 12, Limits: []measure.Limit{never}}, briefly)
	undecided, ok := errors.AsType[*clustering.UndecidedError](err)
	if !ok || !errors.Is(err, clustering.ErrUndecided) || !strings.Contains(err.Error(), `the limit on "largest": it has 1,`) {
		t.Fatalf("got %v", err)
	}
	if v := undecided.Nearest.Violations; len(v) != 1 || v[0].Constraint != clustering.ConstraintLimit || len(undecided.Nearest.Clusters) != 30 {
		t.Errorf("the nearest is %+v", undecided.Nearest)
	}
}

func TestMethodsThatCannotKeepALimitSaySo(t *testing.T) {
	p := clustering.Problem{Boundary: beadRing(t), Budget: 12, Limits: []measure.Limit{measure.AtMost(measure.Func("mine", largestCount), 9)}}
	for _, method := range []clustering.Method{racke.Method(), clustering.Feasible(), clustering.GomoryHu(), clustering.Exact()} {
		if _, err := clustering.Solve(t.Context(), p, clustering.WithMethod(method)); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), `"mine"`) {
			t.Errorf("%T gave %v", method, err)
		}
	}
}

// Four groups of twelve are planted in a complete graph whose edges differ by little.
func TestADenseGraphGivesUpItsPlantedGroups(t *testing.T) {
	var edges []cutfunc.Edge
	planted := 0.0
	for v := range 48 {
		for u := range v {
			weight := float64(100 + (u*v+u+v)%3)
			if u%4 == v%4 {
				weight += 2
			} else {
				planted += weight
			}
			edges = append(edges, cutfunc.Edge{From: u, To: v, Weight: weight})
		}
	}
	complete, _ := cutfunc.NewGraph(48, edges)
	result, err := clustering.Solve(t.Context(), clustering.Problem{Boundary: complete, Budget: 12, WeightOnly: true}, briefly)
	if err != nil || result.Cut > planted {
		t.Errorf("got %v, %v: the planted groups cut %v", result.Cut, err, planted)
	}
}

func TestASlowMeasureIsHardlyAskedOnceTheRunIsStopped(t *testing.T) {
	graph, _ := sharedLibraries(t, 400, 20)
	tiny, _ := sharedLibraries(t, 9, 3)
	for _, boundary := range []*cutfunc.Graph{graph, tiny} {
		const allowed = 500
		ctx, stop := context.WithCancel(t.Context())
		calls := 0
		goal := measure.Func("largest", func(labels []int) float64 {
			calls++
			if calls == allowed {
				stop()
			}
			return largestCount(labels)
		})
		result, err := clustering.Solve(ctx, clustering.Problem{Boundary: boundary, Budget: 60, WeightOnly: true, Goal: goal})
		stop()
		if err != nil || !result.Stopped || calls > allowed+40 {
			t.Errorf("on %d elements it was asked %d times more, and is stopped: %v, %v", boundary.Len(), calls-allowed, result.Stopped, err)
		}
	}
}

// The least load may take more than all the work, and the goal still gets its turn.
func TestAGoalBesideTheLeastLoadEndsByItself(t *testing.T) {
	var arcs []cutfunc.Edge
	for v := range 15 {
		arcs = append(arcs, cutfunc.Edge{From: v, To: v + 1, Weight: 1})
	}
	path, _ := cutfunc.NewGraph(16, arcs)
	digraph, _ := measure.NewDigraph(16, arcs)
	latency, _ := digraph.Latency()
	never := measure.AtMost(measure.Func("largest", largestCount), 1)
	p := placement.Problem{Boundary: path, Hosts: slices.Repeat([]placement.Host{{Budget: 1}}, 5), Goal: latency, Limits: []measure.Limit{never}}
	_, err := placement.Solve(t.Context(), p, placement.WithEffort(clustering.EffortFast), placement.WithTimeLimit(20*time.Second))
	if undecided, ok := errors.AsType[*placement.UndecidedError](err); !ok || undecided.Stopped {
		t.Errorf("got %v, want an undecided run that was not stopped", err)
	}
}
