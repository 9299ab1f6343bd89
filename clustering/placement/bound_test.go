package placement_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/proptest"
)

// plainProblem returns a ring, a path or a sparse graph with small weights, whole or not, and
// few rules. On such problems each bound often meets the optimum. A few links may be very heavy.
func plainProblem(t *testing.T, random *rand.Rand) placement.Problem {
	n, k, unit := 3+random.IntN(5), 2+random.IntN(2), []float64{1, 1, 0.37}[random.IntN(3)]
	spread := []int{1, 1, 4}[random.IntN(3)]
	amount := func() float64 { return unit * float64(1+random.IntN(spread)) }
	var edges []cutfunc.Edge
	for v := range n - random.IntN(2) {
		edges = append(edges, cutfunc.Edge{From: v, To: (v + 1) % n, Weight: amount()})
	}
	for range random.IntN(2) * random.IntN(n) {
		ends := random.Perm(n)
		edges = append(edges, cutfunc.Edge{From: ends[0], To: ends[1], Weight: amount()})
	}
	if random.IntN(8) == 0 {
		edges[0].Weight = 1e12
	}
	p := placement.Problem{Boundary: graph(t, n, edges...), Hosts: equalHosts(k, 1)}
	heft, scale := float64(1+3*random.IntN(2)), []float64{0, 0.5, 1, 1}[random.IntN(4)]
	for range n {
		p.Weights = append(p.Weights, heft*amount())
	}
	for h := range p.Hosts {
		p.Hosts[h].BoundaryScale, p.Hosts[h].WeightOnly = scale, scale == 0
	}
	if random.IntN(4) == 0 && scale > 0 {
		p.Hosts[k-1].BoundaryScale *= 2
	}
	p.Hosts[0].Budget += float64(random.IntN(4) / 3)
	switch order := random.Perm(n); random.IntN(8) {
	case 0, 1:
		p.Pins = map[int]string{}
		for h := range k - random.IntN(2) {
			p.Pins[order[h]] = p.Hosts[h].Name
		}
	case 2:
		p.Apart = [][]int{order[:k-random.IntN(2)]}
	case 3:
		p.Isolated = order[:1]
	}
	return p
}

// withBudgets returns p with every budget multiplied, and another objective.
func withBudgets(p placement.Problem, factor float64, objective placement.Objective) placement.Problem {
	p.Hosts, p.Minimize = slices.Clone(p.Hosts), objective
	for h := range p.Hosts {
		p.Hosts[h].Budget *= factor
	}
	return p
}

// worstPlacement returns a feasible placement of high value, below which a bound has the most room to be wrong.
func worstPlacement(t *testing.T, p placement.Problem, random *rand.Rand, best []int) []int {
	worst, highest := best, math.Inf(-1)
	for range 30 {
		labels := slices.Clone(worst)
		labels[random.IntN(len(labels))] = random.IntN(len(p.Hosts))
		if verdict, err := placement.Check(t.Context(), p, labels); err == nil && verdict.Feasible() && verdict.Value >= highest {
			worst, highest = labels, verdict.Value
		}
	}
	return worst
}

// checkBounds holds each bound alone to the optimum, and counts in tight those that meet it.
func checkBounds(t *testing.T, p placement.Problem, random *rand.Rand, tight map[string]int) proptest.PlacementOptimum {
	want := proptest.ExhaustivePlacement(t, p)
	if !want.Feasible {
		t.Fatalf("%+v is infeasible", p)
	}
	bounds, err := placement.Bounds(t.Context(), p, worstPlacement(t, p, random, want.Labels))
	if err != nil {
		t.Fatal(err)
	}
	for name, bound := range bounds {
		name = fmt.Sprint(p.Minimize, " by ", name)
		if !(bound <= want.Value*(1+1e-9)) {
			t.Fatalf("%s is %v, but %v has %v in %+v", name, bound, want.Labels, want.Value, p)
		}
		tight[name] += flat.Bit(bound >= 0.99*want.Value && want.Value > 0 && (p.Minimize != placement.HostsUsed || want.Value > 1))
	}
	return want
}

// The budgets are set to what the least load needs, so that a proof which overstates anything shows.
func TestEachBoundAndProofHoldsAloneWhereItIsTight(t *testing.T) {
	random, tight := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	refutations := func(p placement.Problem) map[string]bool {
		found, err := placement.Refutations(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
	for range 400 {
		p := withBudgets(plainProblem(t, random), 1, placement.MaxLoad)
		load := checkBounds(t, p, random, tight).Value
		exact := withBudgets(p, load, placement.Cut)
		for name, refutes := range refutations(exact) {
			if refutes {
				t.Fatalf("the proof by %s refutes %+v, which is feasible", name, exact)
			}
		}
		for name, refutes := range refutations(withBudgets(p, 0.98*load, placement.Cut)) {
			tight["no room by "+name] += flat.Bit(refutes)
		}
		if random.IntN(2) == 0 {
			exact.MoveCost = []float64{0.25, 1e4}[random.IntN(2)]
			for range p.Weights {
				exact.Start = append(exact.Start, p.Hosts[random.IntN(len(p.Hosts))].Name)
			}
		}
		checkBounds(t, exact, random, tight)

		// Spare hosts leave room to use too many.
		spare := withBudgets(p, load, placement.HostsUsed)
		for _, name := range []string{"spare", "another"}[:min(2, 8-len(p.Weights))] {
			host := spare.Hosts[len(p.Hosts)-1]
			host.Name = name
			spare.Hosts = append(spare.Hosts, host)
		}
		checkBounds(t, spare, random, tight)
	}
	for name, count := range tight {
		if count < 3 {
			t.Errorf("%s was tight only %d times, so the test says little of it", name, count)
		}
	}
}

func TestEachBoundAndProofHoldsAloneUnderEveryRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options := []proptest.Option{proptest.WithLen(1, 7)}
		if rapid.Bool().Draw(t, "mixed magnitudes") {
			options = append(options, proptest.WithMixedMagnitudes())
		}
		p := proptest.PlacementProblems(options...).Draw(t, "problem")
		want := proptest.ExhaustivePlacement(t, p)
		if !want.Feasible {
			return
		}
		found, err := placement.Refutations(t.Context(), p)
		bounds, other := placement.Bounds(t.Context(), p, want.Labels)
		if err != nil || other != nil {
			t.Fatal(err, other)
		}
		for name, refutes := range found {
			if refutes {
				t.Fatalf("the proof by %s refutes %v", name, want.Labels)
			}
		}
		for name, bound := range bounds {
			if bound > want.Value && !near(p, bound, want.Value) {
				t.Fatalf("the bound by %s is %v, but %v has %v", name, bound, want.Labels, want.Value)
			}
		}
	})
}
