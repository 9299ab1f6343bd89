package docs_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// shop returns the calls between eight services, and the memory of the libraries that they load.
func shop() (calls *cutfunc.Graph, memory *cutfunc.Coverage) {
	calls, err := cutfunc.NewGraph(8, []cutfunc.Edge{
		{From: 0, To: 1, Weight: 9}, {From: 1, To: 2, Weight: 7}, {From: 2, To: 3, Weight: 8}, {From: 3, To: 4, Weight: 1},
		{From: 4, To: 5, Weight: 6}, {From: 5, To: 6, Weight: 2}, {From: 6, To: 7, Weight: 5}, {From: 1, To: 5, Weight: 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	memory, err = cutfunc.NewCoverage(8, []cutfunc.Hyperedge{
		{Pins: []int{0, 1, 4, 5}, Weight: 60}, {Pins: []int{2, 3}, Weight: 50}, {Pins: []int{3, 6, 7}, Weight: 30},
	})
	if err != nil {
		log.Fatal(err)
	}
	return calls, memory
}

func show(res clustering.Result, err error) {
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v value %.3g, %s\n", res.Labels, res.Value, res.Status)
}

func Example_limits() {
	ctx := context.Background()
	calls, memory := shop()

	members := submodular.Modular(slices.Repeat([]float64{1}, 8))
	p := clustering.Problem{Boundary: calls, Budget: 4, WeightOnly: true}
	show(clustering.Solve(ctx, p))

	p.Limits = []measure.Limit{
		measure.AtMost(measure.Named("memory", measure.Largest(memory)), 100),
		measure.AtLeast(measure.Named("members", measure.Smallest(members)), 2),
	}
	show(clustering.Solve(ctx, p))

	p.Limits[1].Bound = 5
	show(clustering.Solve(ctx, p))
	// Output:
	// [0 0 0 0 1 1 1 1] value 3, optimal
	// [0 0 1 1 0 0 1 1] value 10, optimal
	// no feasible clustering: the limit on "members" is 5, but every answer has at most 4 in one of its 2 or more parts; lower the limit
}

func Example_goal() {
	ctx := context.Background()
	calls, memory := shop()

	p := clustering.Problem{Boundary: calls, Budget: 4, WeightOnly: true}
	p.Goal = measure.Total(memory)
	show(clustering.Solve(ctx, p))

	p.Goal = measure.Total(oracle.Func(8, func(s settheory.Set) float64 {
		return calls.Eval(s) / float64(max(s.Len(), 1)) // the ratio cut, which is not submodular
	}))
	show(clustering.Solve(ctx, p))
	// Output:
	// [0 0 1 1 0 0 1 1] value 140, optimal
	// [0 0 0 0 1 1 1 1] value 1.5, optimal
}

func Example_wholeAnswer() {
	ctx := context.Background()
	calls, _ := shop()

	zone := []int{0, 0, 1} // of each host
	sameZone := measure.Func("replicas in one zone", func(labels []int) float64 {
		if zone[labels[0]] == zone[labels[7]] {
			return 1
		}
		return 0
	})
	res, err := placement.Solve(ctx, placement.Problem{
		Boundary: calls,
		Hosts:    slices.Repeat([]placement.Host{{Budget: 4, WeightOnly: true}}, 3),
		Minimize: placement.Cut,
		Limits:   []measure.Limit{measure.AtMost(sameZone, 0)},
	})
	if undecided, ok := errors.AsType[*placement.UndecidedError](err); ok {
		log.Fatal(undecided.Nearest.Violations)
	}
	fmt.Println(res.Value, res.LimitValues, zone[res.Labels[0]] != zone[res.Labels[7]])
	// Output: 3 [0] true
}

// parted counts the pairs of partners that are in different parts.
type parted struct{ partner []int }

func (parted) Name() string           { return "parted partners" }
func (parted) IgnoresNumbering() bool { return true }

func (m parted) Eval(p measure.Partition) (count float64) {
	for i, j := range m.partner {
		if i < j && p.Labels[i] != p.Labels[j] {
			count++
		}
	}
	return count
}

func (m parted) NewCursor(start measure.Partition) measure.Cursor {
	return &partedCursor{m.partner, start.Labels, m.Eval(start)}
}

type partedCursor struct {
	partner, labels []int
	count           float64
}

func (c *partedCursor) Value() float64 { return c.count }

func (c *partedCursor) Gain(i, to int) float64 {
	switch c.labels[c.partner[i]] {
	case c.labels[i]:
		return 1
	case to:
		return -1
	}
	return 0
}

func (c *partedCursor) Move(i, to int) {
	c.count += c.Gain(i, to)
	c.labels[i] = to
}

func TestParted(t *testing.T) {
	proptest.CheckMeasure(t, parted{partner: []int{7, 2, 1, 4, 3, 6, 5, 0}}, 8)
}
