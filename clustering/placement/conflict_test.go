package placement_test

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
)

func withMemory(p *placement.Problem, demand map[int]float64, capacities ...float64) {
	p.Resources = map[string][]float64{"memory": make([]float64, p.Boundary.Len())}
	for i, amount := range demand {
		p.Resources["memory"][i] = amount
	}
	for h, capacity := range capacities {
		p.Hosts[h].Capacity = map[string]float64{"memory": capacity}
	}
}

// Each conflict is hidden in a path of 400 elements on three hosts, beside rules that have no part in it.
func TestConflictsAreProvedAndNamed(t *testing.T) {
	type rules = []placement.Rule
	for name, test := range map[string]struct {
		change   func(p *placement.Problem)
		rules    rules
		elements []int
		says     string
	}{
		"together and apart": {
			func(p *placement.Problem) { p.Together, p.Apart = [][]int{{1, 2}, {2, 3}}, [][]int{{1, 3}} },
			rules{"apart", "together"}, []int{1, 2, 3}, `"v1" and "v3" must be apart`,
		},
		"two pins in a group": {
			func(p *placement.Problem) { p.Together, p.Pins = [][]int{{1, 2}}, map[int]string{1: "h0", 2: "h1"} },
			rules{"pin", "together"}, []int{1, 2}, `"v1" is pinned to host "h0" and "v2" is pinned to host "h1"`,
		},
		"a pin against a tag": {
			func(p *placement.Problem) { p.Pins[1], p.Needs = "h1", map[int][]string{1: {"gpu"}} },
			rules{"needs", "pin"}, []int{1}, `needs the tag "gpu"`,
		},
		"too large for any host": {
			func(p *placement.Problem) { withMemory(p, map[int]float64{7: 40}, 8, 32, 16) },
			rules{"resource"}, []int{7}, `raise the memory of host "h1" to at least 40`,
		},
		"more rivals than hosts": {
			func(p *placement.Problem) { p.Apart = append(p.Apart, []int{1, 2, 3, 4, 5}) },
			rules{"apart"}, []int{1, 2, 3, 4, 5}, "add 2 hosts",
		},
		"rivals for one tag": {
			func(p *placement.Problem) {
				p.Apart, p.Needs = append(p.Apart, []int{1, 2, 3}), map[int][]string{1: {"gpu"}, 3: {"gpu"}}
			},
			rules{"apart", "needs"}, []int{1, 3}, `only host "h0"`,
		},
		"isolation takes every host": {
			func(p *placement.Problem) { p.Apart, p.Pins, p.Isolated = nil, nil, []int{1, 2, 3} },
			rules{"isolate"}, []int{0, 1, 2, 3}, "add 1 host",
		},
		"too little of a resource under a tag": {
			func(p *placement.Problem) {
				withMemory(p, map[int]float64{1: 5, 2: 5, 3: 5}, 8, 8, 8)
				p.Needs = map[int][]string{1: {"gpu"}, 2: {"gpu"}}
			},
			rules{"needs", "resource"}, []int{1, 2}, "add at least 2 of memory",
		},
		"too few places": {
			func(p *placement.Problem) { withMemory(p, map[int]float64{1: 5, 2: 5, 3: 5, 4: 5, 5: 1}, 8, 8, 8) },
			rules{"resource"}, []int{1, 2, 3, 4}, "at most 3 of these 4",
		},
		"a packing that only a search refutes": {
			func(p *placement.Problem) {
				withMemory(p, map[int]float64{1: 7, 2: 7, 3: 7, 4: 3, 5: 2, 6: 2, 7: 2}, 10, 10, 10)
			},
			rules{"resource"}, []int{1, 2, 3, 4, 5, 6, 7}, "a complete search",
		},
		"a wheel of rivals that needs four hosts": {
			func(p *placement.Problem) {
				for spoke := range 5 {
					p.Apart = append(p.Apart, []int{9, 1 + spoke, 1 + (spoke+1)%5})
				}
			},
			rules{"apart"}, []int{1, 2, 3, 4, 5, 9}, "are apart",
		},
		"too much weight": {
			func(p *placement.Problem) { p.Hosts = equalHosts(3, 100) },
			rules{"budget"}, nil, "add at least 100 of budget",
		},
		"too much boundary": {
			func(p *placement.Problem) { p.Hosts = hosts(134, 134, 134) },
			rules{"apart", "budget", "pin"}, nil, "but the budgets to 402",
		},
		"a heavy edge between pins": {
			func(p *placement.Problem) {
				p.Boundary = graph(t, 400, cutfunc.Edge{From: 1, To: 2, Weight: 500})
				p.Apart, p.Pins = nil, map[int]string{1: "h0", 2: "h1"}
			},
			rules{"budget", "pin"}, []int{1}, "at least 501",
		},
		"a heavy edge between heavy elements": {
			func(p *placement.Problem) {
				p.Boundary = graph(t, 400, cutfunc.Edge{From: 1, To: 2, Weight: 500})
				p.Apart, p.Pins, p.Weights = nil, nil, make([]float64, 400)
				p.Weights[1], p.Weights[2] = 150, 150
			},
			rules{"budget"}, []int{1, 2}, "at least 1.5",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := placement.Problem{
				Boundary: grid(t, 1, 400), Hosts: equalHosts(3, 200), Minimize: placement.Cut,
				Apart: [][]int{{100, 300}}, Pins: map[int]string{200: "h1"},
				Name: func(i int) string { return "v" + strconv.Itoa(i) },
			}
			p.Hosts[0].Tags = []string{"gpu"}
			test.change(&p)
			_, err := placement.Solve(t.Context(), p, placement.WithEffort(clustering.EffortFast))
			var conflict *placement.InfeasibleError
			if !errors.As(err, &conflict) || !errors.Is(err, placement.ErrInfeasible) {
				t.Fatalf("got %v, want a conflict", err)
			}
			if diff := cmp.Diff(test.rules, conflict.Rules); diff != "" {
				t.Errorf("rules (-want +got):\n%s", diff)
			}
			if test.elements != nil && !slices.Equal(test.elements, conflict.Elements) {
				t.Errorf("the elements are %v, want %v", conflict.Elements, test.elements)
			}
			if !strings.Contains(err.Error(), test.says) {
				t.Errorf("%v: it does not say %q", err, test.says)
			}
		})
	}
}

func TestTheRemedyForBudgetsIsExactInASmallProblem(t *testing.T) {
	// The best halves of a 2 × 4 grid have size 4 + 2.
	p := placement.Problem{Boundary: grid(t, 2, 4), Hosts: equalHosts(2, 5), Minimize: placement.HostsUsed}
	_, err := placement.Solve(t.Context(), p)
	if !errors.Is(err, placement.ErrInfeasible) || !strings.Contains(err.Error(), "multiply every budget by 1.2,") {
		t.Fatalf("got %v, want the factor 1.2", err)
	}
	p.Hosts = equalHosts(2, 5*1.2)
	solve(t, p)
}

func TestWithoutAProofTheNearestPlacementIsShown(t *testing.T) {
	// Quarters of a 30 × 30 grid have size 225 + 30, which no bound here proves.
	p := placement.Problem{Boundary: grid(t, 30, 30), Hosts: equalHosts(4, 250), Minimize: placement.Cut}
	_, err := placement.Solve(t.Context(), p, placement.WithEffort(clustering.EffortFast))
	var undecided *placement.UndecidedError
	if !errors.As(err, &undecided) || !errors.Is(err, placement.ErrUndecided) ||
		!errors.Is(err, clustering.ErrUndecided) || errors.Is(err, placement.ErrInfeasible) {
		t.Fatalf("got %v, want it undecided", err)
	}
	verdict, err := placement.Check(t.Context(), p, undecided.Nearest.Labels)
	if diff := cmp.Diff(verdict, undecided.Nearest); err != nil || diff != "" {
		t.Errorf("Check gives %v, and differs:\n%s", err, diff)
	}
	if verdict.Violations[0].Rule != placement.RuleBudget || verdict.MaxLoad > 1.1 {
		t.Errorf("the nearest placement has load %v and breaks %v", verdict.MaxLoad, verdict.Violations)
	}
}

// The tree places only the hardest few thousand elements, which is enough to refute all.
func TestAKnotIsFoundInALargeProblem(t *testing.T) {
	p := placement.Problem{Boundary: grid(t, 60, 60), Hosts: equalHosts(2, 1)}
	for i := range 30 {
		p.Apart = append(p.Apart, []int{100 * i, 100*i + 50})
	}
	ring := []int{3001, 7, 1502, 3599, 808}
	for at, i := range ring {
		p.Apart = append(p.Apart, []int{i, ring[(at+1)%len(ring)]})
	}
	_, err := placement.Solve(t.Context(), p, fast)
	var conflict *placement.InfeasibleError
	if !errors.As(err, &conflict) || !slices.Equal(conflict.Elements, slices.Sorted(slices.Values(ring))) {
		t.Errorf("got %v, want the odd ring %v", err, ring)
	}
}

func TestTheLeastCutOfAMeshProvesItsBudgetsTooSmall(t *testing.T) {
	// The hosts have room for a cut of 6, and quarters of the grid cut 16.
	p := placement.Problem{Boundary: grid(t, 8, 8), Hosts: equalHosts(4, 19), Minimize: placement.Cut}
	_, err := placement.Solve(t.Context(), p)
	if !errors.Is(err, placement.ErrInfeasible) || !strings.Contains(err.Error(), "the budgets force") {
		t.Errorf("got %v, want a proof", err)
	}
}
