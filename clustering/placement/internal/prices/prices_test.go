package prices

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func network(t rapid.TB, n int, nets [][]int, weights []float64) *flat.Network {
	g, err := flat.Build(n, func(yield func([]int, float64) bool) {
		for e, pins := range nets {
			if !yield(pins, weights[e]) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestTheMostProfitableSetIsFoundExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 10).Draw(t, "vertices")
		amounts := func(count int, label string) []float64 {
			quarters := rapid.Map(rapid.IntRange(0, 16), func(x int) float64 { return float64(x) / 4 })
			return rapid.SliceOfN(quarters, count, count).Draw(t, label)
		}
		nets := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, n-1), 2, 4), 0, 14).Draw(t, "nets")
		g, weight := network(t, n, nets, amounts(len(nets), "net weights")), amounts(n, "weights")
		q := query{prices: amounts(n, "prices"), scale: 0.5, multipliers: [lanes]float64{0, 0.5, 1, 2}}
		q.room = 3 * amounts(1, "room")[0]
		measure := func(inside func(v int32) bool) (size, profit float64) {
			side := make([]int32, n)
			for v := range int32(n) {
				if inside(v) {
					side[v] = 1
					size += weight[v]
					profit += q.prices[v]
				}
			}
			return size + q.scale*g.Boundaries(side, 2)[1], profit
		}
		most := 0.0
		for set := range 1 << n {
			if size, profit := measure(func(v int32) bool { return set>>v&1 == 1 }); size <= q.room {
				most = math.Max(most, profit)
			}
		}
		meter := work.NewMeter(t.Context(), work.Unlimited)
		f := newPricer(newDiagram(meter, linksFrom(g, 0)), weight)
		for _, q.floor = range []float64{most, max(most-0.125, 0), most / 2} {
			sets, complete := f.mostProfitable(meter, q)
			found := q.floor
			for _, set := range sets {
				size, profit := measure(func(v int32) bool { return slices.Contains(set, v) })
				if found = max(found, profit); size > q.room || profit <= q.floor {
					t.Fatalf("%v has size %v and profit %v, for the floor %v", set, size, profit, q.floor)
				}
			}
			if !complete || found != most {
				t.Fatalf("above %v the highest is %v, want %v", q.floor, found, most)
			}
		}
	})
}

// Seven blocks of ten, too well knit to split, go on three hosts: one takes three.
func TestPricesSeeTheRoomThatBlocksLeave(t *testing.T) {
	const n, optimum = 70, 31
	var nets [][]int
	var weights []float64
	for v := 1; v < n; v++ {
		nets, weights = append(nets, []int{v - 1, v}), append(weights, 12)
		if v%10 == 0 {
			weights[v-1] = 1
		}
	}
	in := &model.Problem{
		Network: network(t, n, nets, weights), Weight: slices.Repeat([]float64{1}, n),
		Hosting: &model.Hosting{Hosts: slices.Repeat([]model.Host{{Budget: 1, Scale: 1}}, 3)},
	}
	if got := LeastLoad(work.NewMeter(t.Context(), 1e8), in, n/3.0, 40); got < 0.98*optimum || got > optimum {
		t.Errorf("the bound is %v, for an optimum of %v", got, optimum)
	}
}
