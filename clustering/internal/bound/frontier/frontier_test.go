package frontier_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/bound/boundtest"
	"github.com/symsub/symsub/clustering/internal/bound/frontier"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestRouteChargesEachLinkOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, meter := boundtest.Draw(t, 1, 20, true), work.NewMeter(t.Context(), work.Unlimited)
		router := frontier.NewRouter(meter, c.Network, rapid.IntRange(7, 20).Draw(t, "slots"))
		route := router.From(meter, 0, 1)
		set := rapid.Uint64Range(0, 1<<c.Len()-1).Draw(t, "set")
		inside, cost := uint32(0), 0.0
		for i, step := range route.Steps {
			inside |= step.Own * uint32(set>>step.Vertex&1)
			cost += route.Boundary(i, inside, ^inside)
			inside &= step.Front
		}
		if want := c.Cost(set); cost > want*(1+1e-12) || route.Dropped == 0 && cost < want*(1-1e-12) {
			t.Fatalf("the route charges %v for a set of boundary %v, with %d dropped", cost, want, route.Dropped)
		}
	})
}

func TestBoundIsAtMostTheOptimum(t *testing.T) {
	property := func(t *rapid.T) {
		c := boundtest.Draw(t, 2, 12, true)
		optimum, meter := c.Optimum(), work.NewMeter(t.Context(), rapid.SampledFrom([]int64{1e7, 1e4}).Draw(t, "steps"))
		perCluster := optimum * rapid.SampledFrom([]float64{0.4, 0.05, 3, 1e3}).Draw(t, "reach")
		got := frontier.Bound(meter, c.Problem, perCluster, 2)
		// A wide network is bounded too, with too few slots.
		if router := frontier.NewRouter(meter, c.Network, 7); router != nil && perCluster > 0 {
			if route := router.From(meter, 0, 1); route != nil {
				got = max(got, frontier.Along(meter, c.Problem, route, perCluster))
			}
		}
		if !(got <= optimum*(1+1e-13)) {
			t.Fatalf("the bound %v is above the optimum %v", got, optimum)
		}
	}
	t.Run("whole", rapid.MakeCheck(property))
	t.Run("in stretches", func(t *testing.T) {
		frontier.Shorten(t)
		rapid.Check(t, property)
	})
}

func TestBoundIsExactOnALadder(t *testing.T) {
	// Ten rungs and their boundary of 4 fit, and eleven at either end.
	in := boundtest.Grid(t, 1002, 2)
	in.Budget, in.Scale = 24, 1
	if got := frontier.Bound(work.NewMeter(t.Context(), 1e8), in, 2, 1); math.Abs(got-198) > 1e-6 {
		t.Errorf("the bound is %v, want 198", got)
	}
}
