package critical

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func graphOf(n int, arcs []flat.Arc) Graph {
	g := flat.NewDigraph(n, arcs)
	return Graph{g, g.Sorted()}
}

func drawGraph(t *rapid.T, most int, delays ...float64) Graph {
	n := rapid.IntRange(2, most).Draw(t, "n")
	name := rapid.Permutation(flat.Identity(n)).Draw(t, "names")
	var arcs []flat.Arc
	for range rapid.IntRange(n-1, 2*n).Draw(t, "arcs") {
		from := rapid.IntRange(0, n-2).Draw(t, "from")
		to := rapid.IntRange(from+1, min(n-1, from+4)).Draw(t, "to")
		arcs = append(arcs, flat.Arc{From: name[from], To: name[to], Weight: rapid.SampledFrom(delays).Draw(t, "delay")})
	}
	return graphOf(n, arcs)
}

// pathLengths lists the length of every path from a source to a sink.
func pathLengths(g Graph, labels []int) (lengths []float64) {
	var follow func(v int32, length float64)
	follow = func(v int32, length float64) {
		heads, delays := g.Out.Arcs(v)
		if len(heads) == 0 {
			lengths = append(lengths, length)
		}
		for i, head := range heads {
			follow(head, length+delays[i]*float64(flat.Bit(labels[head] != labels[v])))
		}
	}
	for v := range int32(g.Len()) {
		if len(g.In.Of(v)) == 0 {
			follow(v, 0)
		}
	}
	return lengths
}

// leastLongest tries every partition.
func leastLongest(g Graph, weights []float64, most float64) float64 {
	labels, held := make([]int, g.Len()), make([]float64, g.Len())
	var least func(v, used int) float64
	least = func(v, used int) float64 {
		if v == len(labels) {
			return slices.Max(pathLengths(g, labels))
		}
		best := math.Inf(1)
		for part := range used + 1 {
			labels[v] = part
			held[part] += weights[v]
			if held[part] <= most {
				best = min(best, least(v+1, max(used, part+1)))
			}
			held[part] -= weights[v]
		}
		return best
	}
	return least(0, 0)
}

func TestBoundIsNeverAboveTheOptimumAndOftenMeetsIt(t *testing.T) {
	cases, met := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		for range 4 {
			g := drawGraph(t, 7, 1, 1, 0, 2, 5)
			weights := rapid.SliceOfN(rapid.SampledFrom([]float64{1, 1, 0, 2}), g.Len(), g.Len()).Draw(t, "weights")
			most := float64(rapid.IntRange(2, 4).Draw(t, "most"))
			bound, least := g.Bound(t.Context(), weights, most), leastLongest(g, weights, most)
			if bound > least {
				t.Fatalf("the bound is %v and the optimum %v", bound, least)
			}
			cases, met = cases+1, met+flat.Bit(bound == least)
		}
	})
	if 10*met < 8*cases {
		t.Errorf("it met only %d optima of %d", met, cases)
	}
}

func TestBoundIsExactOnAPath(t *testing.T) {
	var arcs []flat.Arc
	for v := range int32(999) {
		arcs = append(arcs, flat.Arc{From: v, To: v + 1, Weight: 3})
	}
	if got := graphOf(1000, arcs).Bound(t.Context(), slices.Repeat([]float64{1}, 1000), 30); got != 3*33 {
		t.Errorf("got %v for 34 parts", got)
	}
}

func TestAFreshCursorPricesTheSoftMaximum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 9, 1, 0.7, 0, 1.3)
		labels := rapid.SliceOfN(rapid.IntRange(0, 2), g.Len(), g.Len()).Draw(t, "labels")
		c := g.NewCursor(slices.Clone(labels))
		soft := func() (sum float64) {
			for _, length := range pathLengths(g, labels) {
				sum += math.Exp(length / c.softness)
			}
			return math.Log(sum)
		}
		for range 4 {
			i := rapid.IntRange(0, g.Len()-1).Draw(t, "vertex")
			to, before := (labels[i]+rapid.IntRange(1, 2).Draw(t, "step"))%3, soft()
			labels[i] = to
			// A fall by more than this is lost in the rounding of the paths that avoid the vertex.
			const deepest = -6
			got, want := c.Gain(i, to)/c.softness, soft()-before
			if math.Abs(max(got, deepest)-max(want, deepest)) > 0.05 || c.LeastGain(i) > c.Gain(i, to)+1e-9 {
				t.Fatalf("the gain is %v, want %v, and the least is %v", got, want, c.LeastGain(i)/c.softness)
			}
			c.Move(i, to)
			c.Refresh()
			if want := slices.Max(pathLengths(g, labels)); c.Value() != want {
				t.Fatalf("the value is %v, want %v", c.Value(), want)
			}
		}
	})
}

// countedDraft lets parts have up to most vertices. It records the longest path of each pass.
type countedDraft struct {
	Graph
	most, passes int
	labels       []int
	longest      []float64
}

func (d *countedDraft) Restart() bool {
	if d.labels != nil {
		d.longest = append(d.longest, d.Longest(d.labels, make([]float64, d.Len())))
	}
	d.labels = flat.Convert[int](flat.Identity(d.Len()))
	return len(d.longest) < d.passes
}

func (d *countedDraft) Part(i int) int { return d.labels[i] }

func (d *countedDraft) Join(elements []int) bool {
	var members []int
	for v, part := range d.labels {
		if slices.ContainsFunc(elements, func(i int) bool { return d.labels[i] == part }) {
			members = append(members, v)
		}
	}
	if len(members) > d.most {
		return false
	}
	for _, v := range members {
		d.labels[v] = members[0]
	}
	return true
}

func TestGreedyReturnsItsBestPassAndUnderEqualDelaysNeverGoesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		delays := rapid.SampledFrom([][]float64{{1}, {1, 2, 9}}).Draw(t, "delays")
		d := &countedDraft{Graph: drawGraph(t, 40, delays...), most: rapid.IntRange(1, 8).Draw(t, "most"), passes: 6}
		best := d.Greedy(d, nil, rapid.Uint64().Draw(t, "seed"))
		if got := d.Longest(best, make([]float64, d.Len())); got != slices.Min(d.longest) {
			t.Fatalf("it returned %v of %v", got, d.longest)
		}
		if slices.Reverse(d.longest); len(delays) == 1 && !slices.IsSorted(d.longest) {
			t.Fatalf("from the last pass back, the lengths are %v", d.longest)
		}
	})
}

func TestContractKeepsEveryCutLinkInAnOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 12, 1, 2, 9)
		groups := rapid.SliceOfN(rapid.IntRange(0, 3), g.Len(), g.Len()).Draw(t, "groups")
		coarse, dearest := g.Contract(groups, 4), 0.0
		for v, own := range groups {
			heads, delays := g.Out.Arcs(int32(v))
			for i, head := range heads {
				dearest = max(dearest, delays[i]*float64(flat.Bit(groups[head] != own)))
			}
		}
		apart := []int{0, 1, 2, 3}
		if got := coarse.Longest(apart, make([]float64, 4)); coarse.Cycle() != nil || got < dearest || got != slices.Max(pathLengths(coarse, apart)) {
			t.Fatalf("its longest path is %v, and the dearest cut arc %v", got, dearest)
		}
	})
}
