package placement_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
)

var fast = placement.WithEffort(clustering.EffortFast)

func TestKnownOptimaAreFoundAndProved(t *testing.T) {
	path := grid(t, 1, 60)
	for name, test := range map[string]struct {
		placement.Problem
		want float64
	}{
		// The ends hold 15 or 16 and pay one edge; the middle hosts hold 14 or 15 and pay two.
		"load on equal hosts": {placement.Problem{Boundary: path, Hosts: equalHosts(4, 1)}, 17},
		"load by speed":       {placement.Problem{Boundary: path, Hosts: weightOnly(hosts(1, 2, 3))}, 10},
		"cut": {
			placement.Problem{Boundary: path, Hosts: hosts(11, 31, 22, 5), Minimize: placement.Cut}, 2,
		},
		"hosts": {
			placement.Problem{Boundary: path, Hosts: hosts(5, 11, 5, 31, 22, 8), Minimize: placement.HostsUsed}, 3,
		},
		"the boundary takes a host": {
			placement.Problem{Boundary: path, Hosts: equalHosts(9, 20), Minimize: placement.HostsUsed}, 4,
		},
		"an isolated element takes the least host": {
			placement.Problem{Boundary: path, Hosts: weightOnly(hosts(2, 0.5, 1)), Isolated: []int{30}}, 20,
		},
		"pins": {
			placement.Problem{
				Boundary: path, Hosts: equalHosts(2, 99), Minimize: placement.Cut,
				Pins: map[int]string{0: "h0", 30: "h1", 59: "h0"},
			}, 2,
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := solve(t, test.Problem); got.Value != test.want || got.Status != clustering.StatusOptimal {
				t.Errorf("got %s %v with the bound %v, want optimal %v",
					got.Status, got.Value, got.LowerBound, test.want)
			}
		})
	}
}

func TestADozenElementsAreExactOnManyUnlikeHosts(t *testing.T) {
	budgets := make([]float64, 40)
	for h := range budgets {
		budgets[h] = 4 + float64(h)/10
	}
	p := placement.Problem{Boundary: evalOnly{grid(t, 3, 4)}, Hosts: hosts(budgets...), Minimize: placement.Cut}
	if got := solve(t, p); got.Status != clustering.StatusOptimal {
		t.Errorf("got %s %v with the bound %v", got.Status, got.Value, got.LowerBound)
	}
}

func TestPlantedProblemsAreNeverCalledInfeasible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.FeasiblePlacementProblems(proptest.WithLen(13, 20)).Draw(t, "problem")
		got, err := placement.Solve(t.Context(), p, fast)
		if errors.Is(err, placement.ErrUndecided) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		value := proptest.CheckPlacement(t, p, got.Labels)
		if !near(p, value, got.Value) || got.LowerBound > got.Value {
			t.Fatalf("the value is %v, reported as %v with the bound %v", value, got.Value, got.LowerBound)
		}
	})
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	for _, objective := range []placement.Objective{placement.MaxLoad, placement.HostsUsed} {
		p := placement.Problem{
			Boundary: grid(t, 3, 24), Hosts: hosts(30, 28, 24, 20, 8), Minimize: objective,
			Apart: [][]int{{0, 1}}, Isolated: []int{7},
		}
		effort := placement.WithEffort(clustering.EffortDefault)
		if testing.Short() {
			effort = fast
		}
		one := solve(t, p, effort, placement.WithThreads(1), placement.WithSeed(5))
		if diff := cmp.Diff(one, solve(t, p, effort, placement.WithThreads(4), placement.WithSeed(5))); diff != "" {
			t.Errorf("objective %d (-one thread +four):\n%s", objective, diff)
		}
	}
}

func TestProgressIsMonotoneAndEndsAtTheResult(t *testing.T) {
	var heard []placement.Progress
	p := placement.Problem{Boundary: grid(t, 20, 20), Hosts: hosts(1, 2, 3)}
	got := solve(t, p, fast, placement.WithProgress(func(news placement.Progress) { heard = append(heard, news) }))
	for i, news := range heard[1:] {
		if before := heard[i]; news.Value > before.Value || news.LowerBound < before.LowerBound {
			t.Errorf("%+v follows %+v", news, before)
		}
	}
	last := heard[len(heard)-1]
	if last.Stage != "done" || !near(p, last.Value, got.Value) || !near(p, last.LowerBound, got.LowerBound) {
		t.Errorf("the last news is %+v, of the value %v and the bound %v", last, got.Value, got.LowerBound)
	}
}

func TestAStoppedRunReturnsItsBest(t *testing.T) {
	for _, objective := range []placement.Objective{placement.MaxLoad, placement.Cut, placement.HostsUsed} {
		p := placement.Problem{Boundary: grid(t, 40, 40), Hosts: equalHosts(8, 420), Minimize: objective}
		ctx, cancel := context.WithCancel(t.Context())
		got, err := placement.Solve(ctx, p,
			placement.WithEffort(clustering.EffortBest), placement.WithTimeLimit(time.Hour),
			placement.WithProgress(func(news placement.Progress) {
				if !math.IsInf(news.Value, 1) {
					cancel()
				}
			}))
		if cancel(); err != nil || !got.Stopped {
			t.Fatalf("objective %d: got %v, and stopped: %v", objective, err, got.Stopped)
		}
		proptest.CheckPlacement(t, p, got.Labels)
		if _, err := placement.Solve(ctx, p); !errors.Is(err, context.Canceled) {
			t.Errorf("a run that ended before it began gives %v", err)
		}
	}
}

// doubled keeps the structure of a graph, which is no longer true of its Eval.
type doubled struct{ *cutfunc.Graph }

func (d doubled) Eval(s settheory.Set) float64 { return 2 * d.Graph.Eval(s) }

func TestAStaleCapabilityIsAnError(t *testing.T) {
	for _, budget := range []float64{7, 5} {
		p := placement.Problem{Boundary: doubled{grid(t, 2, 4)}, Hosts: equalHosts(2, budget), Minimize: placement.Cut}
		_, err := placement.Solve(t.Context(), p)
		if err == nil || !strings.Contains(err.Error(), "Structured") {
			t.Errorf("budget %v: got %v, want the capability named", budget, err)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	type limits = map[string]float64
	for says, change := range map[string]func(p *placement.Problem){
		"nil":                        func(p *placement.Problem) { p.Boundary = nil },
		"no hosts":                   func(p *placement.Problem) { p.Hosts = nil },
		`two hosts are named "h0"`:   func(p *placement.Problem) { p.Hosts[1].Name = "h0" },
		`host "h1" has budget 0`:     func(p *placement.Problem) { p.Hosts[1].Budget = 0 },
		"boundary scale -1":          func(p *placement.Problem) { p.Hosts[1].BoundaryScale = -1 },
		`unknown resource "memroy"`:  func(p *placement.Problem) { p.Hosts[0].Capacity = limits{"memroy": 1} },
		"capacity of NaN":            func(p *placement.Problem) { p.Hosts[0].Capacity = limits{"memory": math.NaN()} },
		`1 values of "memory" for 3`: func(p *placement.Problem) { p.Resources["memory"] = []float64{1} },
		"element 2 has weight -1":    func(p *placement.Problem) { p.Weights = []float64{1, 1, -1} },
		`unknown host "h9"`:          func(p *placement.Problem) { p.Pins = map[int]string{0: "h9"} },
		`the tag "gpu", which no`:    func(p *placement.Problem) { p.Needs = map[int][]string{0: {"gpu"}} },
		"element 3 in Pins":          func(p *placement.Problem) { p.Pins = map[int]string{3: "h0"} },
		"element -1 in Together":     func(p *placement.Problem) { p.Together = [][]int{{-1, 0}} },
		"element 4 in Isolated":      func(p *placement.Problem) { p.Isolated = []int{4} },
		"listed twice":               func(p *placement.Problem) { p.Apart = [][]int{{1, 1}} },
		"the start has 1 hosts":      func(p *placement.Problem) { p.Start = []string{"h0"} },
		"the move cost is -1":        func(p *placement.Problem) { p.MoveCost = -1 },
		"objective 7":                func(p *placement.Problem) { p.Minimize = 7 },
	} {
		p := placement.Problem{Boundary: grid(t, 1, 3), Hosts: equalHosts(2, 9)}
		p.Resources = map[string][]float64{"memory": {1, 1, 1}}
		change(&p)
		_, solving := placement.Solve(t.Context(), p)
		_, checking := placement.Check(t.Context(), p, []int{0, 0, 1})
		silent := func(err error) bool { return err == nil || !strings.Contains(err.Error(), says) }
		if silent(solving) || silent(checking) {
			t.Errorf("got %v and %v, want %q", solving, checking, says)
		}
	}
	p := placement.Problem{Boundary: grid(t, 1, 3), Hosts: equalHosts(2, 9)}
	for _, labels := range [][]int{{0, 1}, {0, 1, 2}, {0, -1, 0}} {
		if _, err := placement.Check(t.Context(), p, labels); err == nil {
			t.Errorf("Check takes the labels %v", labels)
		}
	}
}
