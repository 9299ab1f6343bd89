package ideals

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func drawAmounts(t *rapid.T, n int, name string) []float64 {
	return rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 1, 1, 2, 3.3}), n, n).Draw(t, name)
}

// drawProblem draws up to 6 vertices, with arcs that are mostly edges, a net, and any rule of the hosts.
func drawProblem(t *rapid.T) (*model.Problem, *flat.Digraph) {
	n := rapid.IntRange(1, 6).Draw(t, "n")
	name, vertex := rapid.Permutation(flat.Identity(n)).Draw(t, "names"), rapid.IntRange(0, n-1)
	weight := rapid.SampledFrom([]float64{0.1, 1, 1, 2.7, 1e12})
	var arcs []flat.Arc
	var links [][]int
	for range rapid.IntRange(0, 7).Draw(t, "arcs") {
		a, b, role := vertex.Draw(t, "a"), vertex.Draw(t, "b"), rapid.IntRange(0, 5).Draw(t, "role")
		if a != b && role != 4 {
			arcs = append(arcs, flat.Arc{From: name[min(a, b)], To: name[max(a, b)], Weight: 1})
		}
		switch role {
		case 3:
			links = append(links, []int{int(name[a]), int(name[b]), vertex.Draw(t, "c")})
		case 5:
		default:
			links = append(links, []int{int(name[a]), int(name[b])})
		}
	}
	weights := rapid.SliceOfN(weight, len(links), len(links)).Draw(t, "link weights")
	network, err := flat.Build(n, func(yield func([]int, float64) bool) {
		for i := 0; i < len(links) && yield(links[i], weights[i]); i++ {
			continue
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if n >= 4 && rapid.IntRange(0, 2).Draw(t, "shaped") == 0 {
		// Two pins against two cost more than one against three.
		net := flat.ShapedNet{Pins: []int32{0, 1, 2, 3}, Steps: []int32{1, 1, 1, 1}, Shape: 1, Least: 1}
		network.AddShapedNets([]float64{0, 0, 1, 2, 1, 0}, slices.Values([]flat.ShapedNet{net}))
	}
	in := &model.Problem{Network: network, Weight: drawAmounts(t, n, "weights"), Terminals: make([]int32, n)}
	if rapid.Bool().Draw(t, "hosted") {
		in.Hosting = drawHosting(t, n)
	} else {
		in.Scale, in.Budget = rapid.SampledFrom([]float64{0, 1}).Draw(t, "scale"), rapid.Float64Range(3, 9).Draw(t, "budget")
		in.Terminals[vertex.Draw(t, "terminal")], in.Terminals[vertex.Draw(t, "terminal")] = 1, 1
	}
	return in, flat.NewDigraph(n, arcs)
}

func drawHosting(t *rapid.T, n int) *model.Hosting {
	k, vertex := rapid.IntRange(1, 4).Draw(t, "hosts"), rapid.IntRange(0, n-1)
	rules := &model.Hosting{Demand: [][]float64{drawAmounts(t, n, "demand")}}
	for range k {
		rules.Hosts = append(rules.Hosts, rapid.SampledFrom([]model.Host{
			{Budget: 6, Scale: 1, Capacity: []float64{math.Inf(1)}}, {Budget: 4, Capacity: []float64{5}}, {Budget: 9, Scale: 0.5, Capacity: []float64{4}},
		}).Draw(t, "host"))
	}
	host, sometimes := rapid.Int32Range(0, int32(k-1)), rapid.SampledFrom([]bool{false, false, true})
	if sometimes.Draw(t, "apart") {
		rules.Apart, rules.Groups = make([][]int32, n), 1
		rules.Apart[vertex.Draw(t, "member")], rules.Apart[vertex.Draw(t, "member")] = []int32{0}, []int32{0}
	}
	if sometimes.Draw(t, "isolated") {
		rules.Isolated = make([]bool, n)
		rules.Isolated[vertex.Draw(t, "loner")] = true
	}
	if sometimes.Draw(t, "pinned") {
		pin := host.Draw(t, "pin")
		rules.Allowed = make([]model.HostSet, n)
		rules.Allowed[vertex.Draw(t, "pinned vertex")] = model.HostsWhere(k, func(h int32) bool { return h == pin })
	}
	if sometimes.Draw(t, "homes") {
		for range n {
			rules.Homes = append(rules.Homes, []model.Home{{Host: host.Draw(t, "home"), Cost: 0.4}})
		}
	}
	return rules
}

// inOrder reports whether no part reaches itself through another.
func inOrder(arcs *flat.Digraph, labels []int32) bool {
	var reach [6]uint
	for range labels {
		for v, from := range labels {
			for _, head := range arcs.Out.Of(int32(v)) {
				if to := labels[head]; to != from {
					reach[from] |= 1<<to | reach[to]
				}
			}
		}
	}
	return !slices.ContainsFunc(labels, func(part int32) bool { return reach[part]>>part&1 == 1 })
}

// valueOf returns the objective of labels, or +Inf if they break a rule.
func valueOf(q Question, labels []int32) float64 {
	if !inOrder(q.Arcs, labels) {
		return math.Inf(1)
	}
	if q.Hosting == nil {
		if cut, fits := q.Measure(labels, q.Len()); fits {
			return cut
		}
		return math.Inf(1)
	}
	score := q.Hosting.Score(q.Weight, labels, q.Boundaries(labels, len(q.Hosting.Hosts)))
	switch {
	case score.Broken > 0 || !model.Fits(score.Load, q.Load):
		return math.Inf(1)
	case q.Objective == LeastLoad:
		return score.Load
	case q.Objective == FewestHosts:
		return float64(len(slices.Compact(slices.Sorted(slices.Values(labels)))))
	}
	return score.Cost()
}

func exhaustive(q Question) float64 {
	labels := make([]int32, q.Len())
	var least func(v int, used int32) float64
	least = func(v int, used int32) float64 {
		if v == len(labels) {
			return valueOf(q, labels)
		}
		best, choices := math.Inf(1), used+1
		if q.Hosting != nil {
			choices = int32(len(q.Hosting.Hosts))
		}
		for labels[v] = range choices {
			best = min(best, least(v+1, max(used, labels[v]+1)))
		}
		return best
	}
	return least(0, 0)
}

func drawQuestion(t *rapid.T) Question {
	q := Question{Load: 1, Cost: math.Inf(1), Work: 1e9}
	q.Problem, q.Arcs = drawProblem(t)
	if q.Hosting != nil {
		q.Objective = rapid.SampledFrom([]Objective{LeastCost, LeastLoad, FewestHosts}).Draw(t, "objective")
	}
	if q.Objective == LeastLoad {
		q.Load = math.Inf(1)
	}
	return q
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*min(a, b) }

func TestSolveEqualsExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// A case is cheap, and most draw only some of the rules.
		for range 5 {
			q := drawQuestion(t)
			want, tight := exhaustive(q), q
			switch q.Objective {
			case LeastLoad:
				tight.Load = want
			case LeastCost:
				tight.Cost = want
			}
			for _, asked := range []Question{q, tight} {
				got := asked.Solve(t.Context())
				if !got.Complete || !near(got.Value, want) || got.Labels != nil && !near(valueOf(q, got.Labels), want) {
					t.Fatalf("got %+v, want %v", got, want)
				}
			}
		}
	})
}

func TestDroppingLeavesGivesABound(t *testing.T) {
	dropped := 0
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			q := drawQuestion(t)
			kept, vertexOf := dropLeaves(q.Problem, q.Arcs, rapid.SampledFrom([]float64{0, 9}).Draw(t, "light"))
			dropped += q.Len() - len(kept)
			thin := Thin{without(q.Problem, kept, vertexOf), q.Arcs.Contract(vertexOf, len(kept)), vertexOf, q.Work}
			got, want := thin.Solve(t.Context(), q.Objective, q.Load, q.Cost), exhaustive(q)
			if !got.Complete || got.Value > want && !near(got.Value, want) || got.Labels != nil && !inOrder(q.Arcs, got.Labels) {
				t.Fatalf("got %+v, and the optimum is %v", got, want)
			}
		}
	})
	if dropped == 0 {
		t.Error("no leaf was ever dropped")
	}
}

func TestALeafStaysIfANetTiesItElsewhere(t *testing.T) {
	network, err := flat.Build(4, func(yield func([]int, float64) bool) { yield([]int{0, 2, 3}, 1) })
	if err != nil {
		t.Fatal(err)
	}
	in := &model.Problem{Network: network, Weight: []float64{0, 1, 1, 1}}
	if kept, _ := dropLeaves(in, flat.NewDigraph(4, []flat.Arc{{From: 0, To: 1, Weight: 1}}), 0); len(kept) != 4 {
		t.Errorf("it kept only %v", kept)
	}
}

// comb is a path with a weightless leaf feeding each vertex, which has over 2ⁿ ideals.
func comb(t *testing.T, n int) (*model.Problem, *flat.Digraph) {
	t.Helper()
	var arcs []flat.Arc
	for v := range int32(n) {
		arcs = append(arcs, flat.Arc{From: v + int32(n), To: v, Weight: 1})
		if v > 0 {
			arcs = append(arcs, flat.Arc{From: v - 1, To: v, Weight: 1})
		}
	}
	network, err := flat.Build(2*n, func(yield func([]int, float64) bool) {
		for i := 0; i < len(arcs) && yield([]int{int(arcs[i].From), int(arcs[i].To)}, 1); i++ {
			continue
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	weights := append(slices.Repeat([]float64{1}, n), make([]float64, n)...)
	return &model.Problem{Network: network, Weight: weights, Terminals: make([]int32, 2*n), Budget: 10}, flat.NewDigraph(2*n, arcs)
}

func TestACombIsThinWithoutItsTeeth(t *testing.T) {
	in, arcs := comb(t, 100)
	got := NewThin(in, arcs, 1e7).Solve(t.Context(), LeastCost, 1, math.Inf(1))
	if cut, fits := in.Measure(got.Labels, 10); !got.Complete || got.Value != 9 || cut != 9 || !fits {
		t.Errorf("got %+v, with a cut of %v", got, cut)
	}
	if got := (Question{Problem: in, Arcs: arcs, Load: 1, Cost: math.Inf(1), Work: 1e5}).Solve(t.Context()); got.Complete || got.Work > 2e5 {
		t.Errorf("with its teeth and little work it gave %+v", got)
	}
}

func TestFewCountsTheIdeals(t *testing.T) {
	// The ideals of a comb with n teeth are a prefix of j and any of the other n − j teeth.
	_, arcs := comb(t, 5)
	const notEmpty = 32 + 16 + 8 + 4 + 2 + 1 - 1
	if !few(arcs, notEmpty) || few(arcs, notEmpty-1) {
		t.Errorf("it does not count %d", notEmpty)
	}
}
