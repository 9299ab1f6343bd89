package placement_test

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/submodular"
)

// pipeline is a problem whose every rule was planted around ordered stages, on unequal hosts in a shuffled order.
type pipeline struct {
	placement.Problem
	arcs    *measure.Digraph
	latency measure.Measure
	planted []int
}

func plantPipeline(t *testing.T, seed uint64, n, hosts, reach int) pipeline {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	name, hostOf := random.Perm(n), random.Perm(hosts)
	p := pipeline{planted: make([]int, n)}
	var arcs []cutfunc.Edge
	for v := range n {
		p.planted[name[v]] = hostOf[v*hosts/n]
		for range min(v, 1+random.IntN(2)) {
			arcs = append(arcs, cutfunc.Edge{From: name[v-1-random.IntN(min(v, reach))], To: name[v], Weight: float64(1 + random.IntN(3))})
		}
	}
	graph, err := cutfunc.NewGraph(n, arcs)
	if err != nil {
		t.Fatal(err)
	}
	if p.arcs, err = measure.NewDigraph(n, arcs); err != nil {
		t.Fatal(err)
	}
	if p.latency, err = p.arcs.Latency(); err != nil {
		t.Fatal(err)
	}
	p.Boundary, p.Resources = graph, map[string][]float64{"memory": nil}
	size, memory := make([]float64, hosts), make([]float64, hosts)
	for i, h := range p.planted {
		p.Weights = append(p.Weights, float64(3+2*h+random.IntN(4)))
		p.Resources["memory"] = append(p.Resources["memory"], float64(random.IntN(5)))
		size[h] += p.Weights[i]
		memory[h] += p.Resources["memory"][i]
	}
	for _, arc := range arcs {
		if from, to := p.planted[arc.From], p.planted[arc.To]; from != to {
			size[from], size[to] = size[from]+arc.Weight, size[to]+arc.Weight
		}
	}
	for h := range hosts {
		p.Hosts = append(p.Hosts, placement.Host{
			Budget: 1.1 * size[h], Capacity: map[string]float64{"memory": 1.2 * memory[h]}, Tags: []string{strconv.Itoa(h % 2)},
		})
	}
	p.Pins, p.Needs = map[int]string{}, map[int][]string{}
	for range 1 + n/40 {
		a, b, c, d := random.IntN(n), random.IntN(n), random.IntN(n), random.IntN(n)
		p.Pins[c], p.Needs[d] = strconv.Itoa(p.planted[c]), p.Hosts[p.planted[d]].Tags
		if p.planted[a] == p.planted[b] {
			p.Together = append(p.Together, []int{a, b})
		} else {
			p.Apart = append(p.Apart, []int{a, b})
		}
	}
	p.Limits = []measure.Limit{p.arcs.Acyclic()}
	return p
}

func TestThinPipelinesGetTheirOptimumWithAProof(t *testing.T) {
	for seed := range uint64(6) {
		// Fourteen elements are more than are ever listed one by one.
		p := plantPipeline(t, seed, 14, 2, 4)
		p.Minimize = placement.Objective(seed % 3)
		if seed >= 3 {
			p.Start, p.MoveCost = slices.Repeat([]string{"0"}, 14), 0.25*float64(min(p.Minimize, 1))
		}
		want := proptest.ExhaustivePlacement(t, p.Problem)
		got, err := placement.Solve(t.Context(), p.Problem)
		if err != nil || got.Status != clustering.StatusOptimal || math.Abs(proptest.CheckPlacement(t, p.Problem, got.Labels)-want.Value) > 1e-9 {
			t.Errorf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
	}
}

func TestDirectionCombinesWithEveryRule(t *testing.T) {
	cases := map[string]func(p *pipeline){
		"least load":    func(*pipeline) {},
		"least cut":     func(p *pipeline) { p.Minimize = placement.Cut },
		"fewest hosts":  func(p *pipeline) { p.Minimize = placement.HostsUsed },
		"least latency": func(p *pipeline) { p.Minimize, p.Goal = placement.Cut, p.latency },
		"latency alone": func(p *pipeline) { p.Minimize, p.Goal, p.Limits = placement.Cut, p.latency, nil },
		"a bare cost": func(p *pipeline) {
			p.Minimize, p.Boundary = placement.Cut, oracle.Func(len(p.planted), p.Boundary.Eval)
		},
		"two more limits": func(p *pipeline) {
			planted := p.latency.Eval(measure.Partition{Labels: p.planted, Parts: len(p.Hosts)})
			p.Limits = append(p.Limits, measure.AtMost(p.latency, planted), measure.AtLeast(measure.Smallest(submodular.Modular(p.Weights)), 60))
		},
		"a start in a circle": func(p *pipeline) {
			p.Minimize, p.MoveCost = placement.Cut, 0.1
			for i := range p.planted {
				p.Start = append(p.Start, strconv.Itoa(i%len(p.Hosts)))
			}
		},
	}
	for name, change := range cases {
		t.Run(name, func(t *testing.T) {
			p := plantPipeline(t, uint64(len(name)), 120, 5, 15)
			change(&p)
			got, err := placement.Solve(t.Context(), p.Problem, placement.WithEffort(clustering.EffortFast))
			if err != nil {
				t.Fatal(err)
			}
			value, planted := proptest.CheckPlacement(t, p.Problem, got.Labels), proptest.CheckPlacement(t, p.Problem, p.planted)
			if value > 1.05*planted || got.LowerBound > planted {
				t.Errorf("got %v with a bound of %v, and %v was planted", value, got.LowerBound, planted)
			}
		})
	}
}

func TestDirectedAnswersRepeatOnAnyThreads(t *testing.T) {
	p := plantPipeline(t, 1, 600, 6, 30)
	p.Minimize, p.Goal, p.Pins, p.Needs = placement.Cut, p.latency, nil, nil
	var answers [2][]int
	for i := range answers {
		got, err := placement.Solve(t.Context(), p.Problem, placement.WithEffort(clustering.EffortFast), placement.WithThreads(1+2*i))
		if err != nil {
			t.Fatal(err)
		}
		answers[i] = got.Labels
	}
	if !slices.Equal(answers[0], answers[1]) {
		t.Error("the answers differ")
	}
}

// chain is a path of 20 elements with one arc back.
func chain(t *testing.T, from, to int) (submodular.Function, *measure.Digraph) {
	t.Helper()
	arcs := []cutfunc.Edge{{From: from, To: to, Weight: 1}}
	for v := range 19 {
		arcs = append(arcs, cutfunc.Edge{From: v, To: v + 1, Weight: 1})
	}
	graph, err := cutfunc.NewGraph(20, arcs)
	if err != nil {
		t.Fatal(err)
	}
	digraph, err := measure.NewDigraph(20, arcs)
	if err != nil {
		t.Fatal(err)
	}
	return graph, digraph
}

// solveBoth solves a problem on 20 elements as a clustering and on five equal hosts.
func solveBoth(t *testing.T, p clustering.Problem) (labels [2][]int, errs [2]error) {
	t.Helper()
	p.WeightOnly = true
	clustered, err := clustering.Solve(t.Context(), p)
	labels[0], errs[0] = clustered.Labels, err
	placed, err := placement.Solve(t.Context(), placement.Problem{
		Boundary: p.Boundary, Together: p.Together, Limits: p.Limits, Goal: p.Goal, Minimize: placement.Cut,
		Hosts: slices.Repeat([]placement.Host{{Budget: p.Budget, WeightOnly: true}}, 5),
	})
	labels[1], errs[1] = placed.Labels, err
	return labels, errs
}

func TestTheElementsOfACycleShareAPart(t *testing.T) {
	graph, circle := chain(t, 8, 3)
	_, straight := chain(t, 3, 8)
	for _, p := range []clustering.Problem{
		{Boundary: graph, Limits: []measure.Limit{circle.Acyclic()}},
		{Boundary: graph, Limits: []measure.Limit{straight.Acyclic()}, Together: [][]int{{3, 8}}},
	} {
		p.Budget = 6
		labels, errs := solveBoth(t, p)
		for i, err := range errs {
			if err != nil || len(slices.Compact(labels[i][3:9])) != 1 {
				t.Errorf("got %v, %v", labels[i], err)
			}
		}
		p.Budget = 5
		_, errs = solveBoth(t, p)
		for i, infeasible := range []error{clustering.ErrInfeasible, placement.ErrInfeasible} {
			if !errors.Is(errs[i], infeasible) || !strings.Contains(errs[i].Error(), "are on a cycle of arcs") {
				t.Errorf("got %v", errs[i])
			}
		}
	}
}

func TestAThinGraphWithNoOrderedAnswerIsProvedInfeasible(t *testing.T) {
	graph, arcs := chain(t, 0, 1)
	// Each host must take one heavy element and three light ones, which no intervals do.
	p := placement.Problem{
		Boundary: graph, Minimize: placement.Cut, Weights: append(slices.Repeat([]float64{7}, 5), slices.Repeat([]float64{1}, 15)...),
		Hosts: slices.Repeat([]placement.Host{{Budget: 10, WeightOnly: true}}, 5), Limits: []measure.Limit{arcs.Acyclic()},
	}
	var proof *placement.InfeasibleError
	if _, err := placement.Solve(t.Context(), p); !errors.As(err, &proof) || !slices.Equal(proof.Limits, []int{0}) {
		t.Errorf("got %v", err)
	}
}

// ownOrder and ownStart are a user's measures, with whatever faults their fields give them.
type ownOrder struct {
	measure.Measure
	from, to int
}

func (m ownOrder) Arcs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) { yield(m.from, m.to) }
}

type ownStart struct {
	measure.Measure
	start func(measure.Draft) []int
}

func (m ownStart) Start(draft measure.Draft, _ []int, _ uint64) []int { return m.start(draft) }

func TestAUsersOwnStartIsTakenAndFaultsAreNamed(t *testing.T) {
	graph, _ := chain(t, 0, 1)
	// No move of one element leads towards parts of every fifth element.
	needle := measure.Func("needle", func(labels []int) float64 {
		if slices.Equal(labels[:15], labels[5:]) {
			return 0
		}
		return 1
	})
	byFives := func(draft measure.Draft) (labels []int) {
		draft.Restart()
		for i := range 15 {
			draft.Join([]int{i, i + 5})
		}
		for i := range 20 {
			labels = append(labels, draft.Part(i))
		}
		return labels
	}
	labels, errs := solveBoth(t, clustering.Problem{Boundary: graph, Budget: 4, Goal: ownStart{needle, byFives}})
	for i, err := range errs {
		if err != nil || needle.Eval(measure.Partition{Labels: labels[i]}) != 0 {
			t.Errorf("got %v, %v", labels[i], err)
		}
	}

	always := measure.Func("needle", func([]int) float64 { return 1 })
	for want, p := range map[string]clustering.Problem{
		"2 labels for 20 elements": {Goal: ownStart{needle, func(measure.Draft) []int { return []int{0, 0} }}},
		"the label -1":             {Goal: ownStart{needle, func(measure.Draft) []int { return slices.Repeat([]int{-1}, 20) }}},
		"it panicked":              {Goal: ownStart{needle, func(d measure.Draft) []int { d.Restart(); return []int{d.Part(20)} }}},
		"an arc from 0 to 20":      {Limits: []measure.Limit{measure.AtMost(ownOrder{needle, 0, 20}, 0)}},
		"its Eval gives 1":         {Limits: []measure.Limit{measure.AtMost(ownOrder{always, 0, 1}, 0)}},
	} {
		p.Boundary, p.Budget = graph, 4
		_, errs := solveBoth(t, p)
		for _, err := range errs {
			if text := fmt.Sprint(err); !strings.Contains(text, want) || !strings.Contains(text, `"needle"`) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}
