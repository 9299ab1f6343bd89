package clustering_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
)

func TestARawAnswerIsTheMethodsOwn(t *testing.T) {
	p := clustering.Problem{Boundary: grid(1, 6), Budget: 4}
	alone := clustering.Answer{Labels: []int{0, 1, 2, 3, 4, 5}}
	if packed := solveChecked(t, p, answering(alone)); packed.Cut >= 5 || packed.MethodCut != 5 {
		t.Errorf("the cut is %v and the method's %v, want less than 5, and 5", packed.Cut, packed.MethodCut)
	}
	raw := solveChecked(t, p, answering(alone), clustering.WithRawAnswer(), clustering.WithStart([]int{0, 0, 0, 1, 1, 1}))
	if !slices.Equal(raw.Labels, alone.Labels) || raw.MethodCut != 5 || raw.LowerBound <= 0 {
		t.Errorf("got %+v, want the method's labels and a bound", raw)
	}
}

func TestARawAnswerIsCheckedAndNeverRepaired(t *testing.T) {
	p := clustering.Problem{Boundary: grid(1, 4), Budget: 2, WeightOnly: true}
	over := clustering.Answer{Labels: []int{0, 0, 0, 1}}
	excused := clustering.Answer{Labels: over.Labels, Guarantee: &clustering.Guarantee{Alpha: 2, Epsilon: 1}}
	for i, c := range []struct {
		answer clustering.Answer
		option clustering.Option
		want   string
	}{
		{over, nil, "over the budget"},
		{excused, clustering.WithStrict(), "over the budget"},
		{clustering.Answer{Labels: []int{0, 1, 1, 0}}, clustering.WithConnected(), "is not connected"},
	} {
		_, err := clustering.Solve(t.Context(), p, answering(c.answer), c.option, clustering.WithRawAnswer())
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d: got %v, want an error with %q", i, err, c.want)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped := clustering.MethodFunc(func(ctx context.Context, _ clustering.Task) (clustering.Answer, error) {
		cancel()
		return clustering.Answer{}, ctx.Err()
	})
	if _, err := clustering.Solve(ctx, p, clustering.WithMethod(stopped), clustering.WithRawAnswer()); !errors.Is(err, context.Canceled) {
		t.Errorf("a method with no answer gave %v", err)
	}
}

func TestATaskLeadsBackToTheUsersElements(t *testing.T) {
	for _, c := range []struct {
		together [][]int
		members  [][]int
		expanded []int
	}{
		{nil, [][]int{{0}, {1}, {2}, {3}}, []int{7, 8, 9, 10}},
		{[][]int{{3, 1}}, [][]int{{0}, {1, 3}, {2}}, []int{7, 8, 9, 8}},
	} {
		method := clustering.MethodFunc(func(_ context.Context, task clustering.Task) (clustering.Answer, error) {
			for i, want := range c.members {
				if got := task.Members(i); !slices.Equal(got, want) {
					t.Errorf("element %d stands for %v, want %v", i, got, want)
				}
			}
			if got := task.Expand([]int{7, 8, 9, 10}[:len(task.Start)]); !slices.Equal(got, c.expanded) {
				t.Errorf("the labels expand to %v, want %v", got, c.expanded)
			}
			return clustering.Answer{Labels: task.Start}, nil
		})
		solveChecked(t, clustering.Problem{Boundary: grid(1, 4), Budget: 9, Together: c.together}, clustering.WithMethod(method))
	}
}

func TestStatsTellTheMethodFromTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		counted, counter := oracle.Count(concaveRing(12))
		slow := clustering.WithMethod(clustering.MethodFunc(func(_ context.Context, task clustering.Task) (clustering.Answer, error) {
			for range 7 {
				time.Sleep(time.Second)
				task.Problem.Boundary.Eval(settheory.NewSet(12, 1))
			}
			return clustering.Answer{Labels: task.Start}, nil
		}))
		p := clustering.Problem{Boundary: counted, Budget: 8}
		result, err := clustering.Solve(t.Context(), p, slow, clustering.WithStats())
		want := clustering.Stats{Time: 7 * time.Second, Calls: counter.Calls(), MethodTime: 7 * time.Second, MethodCalls: 7}
		if err != nil || result.Stats != want {
			t.Errorf("got %+v, %v; want %+v", result.Stats, err, want)
		}
		if plain := solveChecked(t, p, slow); plain.Stats != (clustering.Stats{}) {
			t.Errorf("without the option, the stats are %+v", plain.Stats)
		}
	})
}
