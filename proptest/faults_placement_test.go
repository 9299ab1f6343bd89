package proptest_test

import (
	"context"
	"errors"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/proptest"
)

// placing solves, quickly, a problem that change has made wrong.
func placing(change func(*placement.Problem)) placement.MethodFunc {
	return func(ctx context.Context, k placement.Task) (placement.Answer, error) {
		change(&k.Problem)
		k.Effort = clustering.EffortFast
		return placement.Auto().Place(ctx, k)
	}
}

// placementFault makes a method that leaves a rule out. Its witness is a
// drawn problem on which the answer breaks a rule.
func placementFault(name string, changes ...func(*placement.Problem)) faultKind {
	return faultKind{"placement method: " + name, func(d draw) func(testing.TB) {
		change := pick(d, changes...)
		witness := proptest.FeasiblePlacementProblems(proptest.WithLen(6, 6), proptest.WithFamilies(proptest.GraphCut)).Example(d.IntN(1 << 30))
		if _, err := placement.Solve(context.Background(), witness, placement.WithMethod(placing(change))); !errors.Is(err, placement.ErrUndecided) {
			return nil
		}
		return func(t testing.TB) { proptest.CheckPlacementMethod(t, placing(change)) }
	}}
}

var placementFaults = []faultKind{
	placementFault("ignores one kind of rule",
		func(p *placement.Problem) { p.Together = nil },
		func(p *placement.Problem) { p.Apart = nil },
		func(p *placement.Problem) { p.Isolated = nil },
		func(p *placement.Problem) { p.Pins = nil },
		func(p *placement.Problem) { p.Needs = nil },
	),
}
