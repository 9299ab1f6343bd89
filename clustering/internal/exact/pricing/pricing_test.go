package pricing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/bound/boundtest"
	"github.com/symsub/symsub/clustering/internal/exact/pricing"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/settheory"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// query is an instance scaled to weights near 1, with prizes and pairs that must be apart.
type query struct {
	*model.Problem
	prize []float64
	apart [][2]int32
}

// judge returns a set's half boundary and prizes, and whether it is valid and connected.
func (q query) judge(set []int32) (cost, prizes float64, valid, connected bool) {
	labels := make([]int32, q.Len())
	for _, v := range set {
		labels[v], prizes = 1, prizes+q.prize[v]
	}
	weight, terminals := q.Totals(labels, 2)
	boundary := q.Boundaries(labels, 2)[1]
	pieces, _ := q.Components(labels)
	valid = terminals[1] <= 1 && model.Fits(weight[1]+q.Scale*boundary, q.Budget) &&
		!slices.ContainsFunc(q.apart, func(pair [2]int32) bool { return labels[pair[0]]+labels[pair[1]] == 2 })
	return boundary / 2, prizes, valid, !slices.ContainsFunc(set, func(v int32) bool {
		return pieces[v] != pieces[set[0]]
	})
}

func drawQuery(t *rapid.T) query {
	in := boundtest.Draw(t, 3, 9, false).Problem
	heaviest := slices.Max(in.AdjWeight)
	for _, weights := range [][]float64{in.AdjWeight, in.NetWeight, in.Values} {
		for i := range weights {
			weights[i] /= heaviest
		}
	}
	in.Scale *= heaviest
	q := query{Problem: in, prize: rapid.SliceOfN(rapid.SampledFrom([]float64{1, 0, 0.3, 2.2}), in.Len(),
		in.Len()).Draw(t, "prizes")}
	for range rapid.IntRange(0, 3).Draw(t, "pairs") {
		order := rapid.Permutation(flat.Identity(in.Len())).Draw(t, "pair")
		q.apart = append(q.apart, [2]int32{order[0], order[1]})
	}
	return q
}

// The prizes are scaled to just either side of the point at which the best set
// turns negative, so a search passes only if it finds that very set.
func TestPricingEqualsExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := drawQuery(t)
		ratio := math.Inf(1)
		for s := range settheory.Subsets(q.Len()) {
			cost, prizes, valid, connected := q.judge(flat.Convert[int32](s.Members()))
			if valid && connected && prizes > 0 {
				ratio = min(ratio, cost/prizes)
			}
		}
		g, meter := pricing.NewNetwork(q.Problem, q.apart), work.NewMeter(t.Context(), work.Unlimited)
		plan, prize := pricing.NewPlan(meter, g), slices.Clone(q.prize)
		for _, factor := range []float64{min(ratio, 100) * (1 - 1e-8), min(ratio, 100) + 1e-8, 3 * min(ratio, 100)} {
			for v := range prize {
				q.prize[v] = prize[v] * factor
			}
			exists := factor > ratio && (factor-ratio) > 1e-10
			if !exists && factor > ratio {
				continue
			}
			check := func(name string, sets [][]int32, complete bool) {
				if !exists && !complete || exists && len(sets) == 0 {
					t.Fatalf("%s found %v and complete is %v, at factor %v of ratio %v", name, sets, complete,
						factor, ratio)
				}
				q.checkNegative(t, name, sets)
			}
			if plan != nil {
				sets, complete := plan.Price(meter, q.prize, 10)
				check("Plan", sets, complete)
			}
			sets, complete := pricing.Branch(meter, g, q.prize, 2)
			check("Branch", sets, complete)
			q.checkNegative(t, "TabuSearch", pricing.TabuSearch(meter, g, q.prize, [][]int32{{0}, {1}, {2}},
				rand.New(rand.NewPCG(1, 1))))
		}
	})
}

func (q query) checkNegative(t *rapid.T, name string, sets [][]int32) {
	for _, set := range sets {
		if cost, prizes, valid, _ := q.judge(set); !valid || cost >= prizes || !slices.IsSorted(set) {
			t.Fatalf("%s gave %v, with cost %v, prizes %v and valid %v", name, set, cost, prizes, valid)
		}
	}
}
