package placement_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
)

func answering(answer placement.Answer) placement.Option {
	return placement.WithMethod(placement.MethodFunc(func(context.Context, placement.Task) (placement.Answer, error) {
		return answer, nil
	}))
}

func TestAMethodsPlacementIsKeptAndBounded(t *testing.T) {
	// Solve's own search would swap the like hosts back, and cut one edge.
	p := placement.Problem{
		Boundary: grid(t, 1, 6), Hosts: weightOnly(equalHosts(2, 3)), Minimize: placement.Cut,
		Start: []string{"h0", "h0", "h0", "h1", "h1", "h1"},
	}
	labels := []int{1, 1, 0, 1, 0, 0}
	got := solve(t, p, answering(placement.Answer{Labels: labels}))
	if !slices.Equal(got.Labels, labels) || got.Cut != 3 || math.Abs(got.LowerBound-1) > 1e-6 || got.Status != clustering.StatusFeasible {
		t.Errorf("got %+v, want the method's labels, with cut 3 and bound 1", got)
	}
	if got := solve(t, p, answering(placement.Answer{Labels: labels, LowerBound: 0.5, Bounded: true})); got.LowerBound != 0.5 {
		t.Errorf("the bound is %v, want the method's own 0.5", got.LowerBound)
	}
}

func TestAMethodsPlacementIsChecked(t *testing.T) {
	p := placement.Problem{Boundary: grid(t, 1, 4), Hosts: weightOnly(equalHosts(2, 2)), Minimize: placement.Cut, Together: [][]int{{0, 1}}}
	for want, answer := range map[string]placement.Answer{
		"3 labels for 4":      {Labels: []int{0, 0, 1}},
		"unknown host 2":      {Labels: []int{0, 0, 1, 2}},
		"over its budget":     {Labels: []int{0, 0, 0, 1}},
		"must stay together":  {Labels: []int{0, 1, 0, 1}},
		"lower bound is NaN":  {Labels: []int{0, 0, 1, 1}, LowerBound: math.NaN()},
		"the method is wrong": {Labels: []int{0, 0, 1, 1}, LowerBound: 2},
	} {
		if _, err := placement.Solve(t.Context(), p, answering(answer)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := placement.Solve(t.Context(), p, placement.WithMethod(nil)); err == nil {
		t.Error("a nil method was accepted")
	}
	vandal := placement.MethodFunc(func(_ context.Context, task placement.Task) (placement.Answer, error) {
		clear(task.Problem.Weights)
		task.Problem.Hosts[0].Budget = 10
		return placement.Answer{Labels: []int{0, 0, 0, 0}}, nil
	})
	if _, err := placement.Solve(t.Context(), p, placement.WithMethod(vandal)); !errors.Is(err, placement.ErrUndecided) {
		t.Errorf("a method that changed its task gave %v", err)
	}
}

func TestAutoIsTheDefaultMethod(t *testing.T) {
	p := placement.Problem{Boundary: grid(t, 5, 6), Hosts: hosts(30, 22, 22), Minimize: placement.Cut, Together: [][]int{{0, 29}}}
	fast := placement.WithEffort(clustering.EffortFast)
	if diff := cmp.Diff(solve(t, p, fast), solve(t, p, fast, placement.WithMethod(placement.Auto()))); diff != "" {
		t.Error(diff)
	}
}

func TestAMethodLeavesCallsToCheckItsAnswer(t *testing.T) {
	const budget = 100
	counted, counter := oracle.Count(evalOnly{grid(t, 1, 6)})
	greedy := placement.MethodFunc(func(_ context.Context, task placement.Task) (placement.Answer, error) {
		for range budget {
			task.Problem.Boundary.Eval(settheory.NewSet(6, 1, 3))
		}
		return placement.Answer{Labels: []int{0, 0, 0, 1, 1, 1}}, nil
	})
	got, err := placement.Solve(t.Context(), placement.Problem{Boundary: counted, Hosts: equalHosts(2, 4)},
		placement.WithMethod(greedy), placement.WithCallBudget(budget), placement.WithStats())
	if err != nil || got.Cut != 1 || counter.Calls() > budget {
		t.Fatalf("cut %v after %d calls, error %v", got.Cut, counter.Calls(), err)
	}
	if s := got.Stats; s.Calls != counter.Calls() || s.MethodCalls != budget-12 || s.MethodTime > s.Time {
		t.Errorf("the stats are %+v after %d calls", s, counter.Calls())
	}
}
