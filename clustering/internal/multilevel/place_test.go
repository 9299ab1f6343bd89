package multilevel

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// drawHosted draws a problem with some of every kind of rule. It need not be feasible.
func drawHosted(t *rapid.T, mostVertices, mostHosts int) *model.Problem {
	in, _ := drawPlanted(t, mostVertices)
	n, k := in.Len(), rapid.IntRange(1, mostHosts).Draw(t, "hosts")
	in.Scale, in.Budget = 0, 0
	clear(in.Terminals)
	number := func(least, most int) float64 { return float64(rapid.IntRange(least, most).Draw(t, "number")) }
	sometimes := func() bool { return number(0, 2) == 0 }
	hosting := &model.Hosting{Elastic: sometimes()}
	for range k {
		host := model.Host{Budget: number(1, 30*n/k+1), Scale: number(0, 2) / 4, Capacity: []float64{math.Inf(1)}}
		if !sometimes() {
			host.Capacity[0] = number(0, 8*n/k)
		}
		hosting.Hosts = append(hosting.Hosts, host)
	}
	if sometimes() {
		hosting.Demand = [][]float64{make([]float64, n)}
		for v := range n {
			hosting.Demand[0][v] = number(0, 5)
		}
	}
	if sometimes() {
		hosting.Apart, hosting.Groups = make([][]int32, n), 1+n/3
		for v := range n {
			if sometimes() {
				hosting.Apart[v] = []int32{int32(number(0, n/3))}
			}
		}
	}
	if sometimes() {
		hosting.Allowed = make([]model.HostSet, n)
		for v := range n {
			if sure := int32(number(0, k-1)); sometimes() {
				hosting.Allowed[v] = model.HostsWhere(k, func(h int32) bool { return h == sure || sometimes() })
			}
		}
	}
	if sometimes() {
		hosting.Homes = make([][]model.Home, n)
		for v := range n {
			hosting.Homes[v] = []model.Home{{Host: int32(number(model.Nowhere, k-1)), Cost: number(1, 20)}}
		}
	}
	in.Hosting = hosting
	return in
}

func drawStart(t *rapid.T, in *model.Problem) []int32 {
	host := rapid.Int32Range(model.Nowhere, int32(len(in.Hosting.Hosts)-1))
	return completed(testWorker(t), in, rapid.SliceOfN(host, in.Len(), in.Len()).Draw(t, "start"))
}

// scoreOf also fails the test if a vertex is off its allowed hosts.
func scoreOf(t rapid.TB, in *model.Problem, labels []int32) model.Score {
	t.Helper()
	for v, h := range labels {
		if !in.Hosting.Allows(int32(v), h) {
			t.Fatalf("vertex %d is on host %d, which does not allow it", v, h)
		}
	}
	return in.Hosting.Score(in.Weight, labels, in.Boundaries(labels, len(in.Hosting.Hosts)))
}

// bestScore tries every placement.
func bestScore(in *model.Problem) model.Score {
	k, labels := int32(len(in.Hosting.Hosts)), make([]int32, in.Len())
	best := model.Score{Broken: math.Inf(1)}
	for v := 0; v < len(labels); {
		if score := in.Hosting.Score(in.Weight, labels, in.Boundaries(labels, int(k))); score.Compare(best) < 0 {
			best = score
		}
		for v = 0; v < len(labels); v++ {
			if labels[v] = (labels[v] + 1) % k; labels[v] > 0 {
				break
			}
		}
	}
	return best
}

func onEqualHosts(in *model.Problem, k int, host model.Host) *model.Problem {
	in.Scale, in.Budget = 0, 0
	in.Hosting = &model.Hosting{Hosts: slices.Repeat([]model.Host{host}, k)}
	return in
}

func TestMovesOnHostsKeepEverySumRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawHosted(t, 12, 4)
		in.Hosting.Outer = slices.Repeat([]float64{3}, in.Len())
		p := newPartition(testWorker(t), in, drawStart(t, in), len(in.Hosting.Hosts))
		p.resetPrices(1)
		for _, v := range rapid.SliceOfN(rapid.Int32Range(0, int32(in.Len()-1)), 10, 40).Draw(t, "moves") {
			if target, predicted := p.bestMove(v, infinity); target >= 0 {
				predicted += p.leaving(v)
				from := p.labels[v]
				before := p.energy(from, target)
				p.move(v, target)
				if change := p.energy(from, target) - before; math.Abs(change-predicted) > 1e-6*(1+math.Abs(change)) {
					t.Fatalf("a move cost %v, but %v was predicted", change, predicted)
				}
			}
			want, got := scoreOf(t, in, p.labels), p.standing()
			if got.cut != want.Cost() || p.largestLoad() != want.Load || (got.broken == 0) != (want.Broken == 0) {
				t.Fatalf("the partition stands at %+v with load %v, want %+v", got, p.largestLoad(), want)
			}
			if p.fits() != want.Feasible() {
				t.Fatalf("the partition fits: %v, but its score is %+v", p.fits(), want)
			}
		}
	})
}

func TestPlacesSmallInstancesOptimally(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawHosted(t, 6, 3)
		want := bestScore(in)
		if want.Broken > 0 || !want.Feasible() && !in.Hosting.Elastic {
			return
		}
		labels := Place(context.Background(), in, nil, 1, work.Plan{Effort: work.Default, Threads: 1})
		if got := scoreOf(t, in, labels); got.Compare(want) != 0 {
			t.Fatalf("%v scores %+v, want %+v", labels, got, want)
		}
	})
}

func TestAPlacementIsNeverWorseAndTheSameOnAnyThreads(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawHosted(t, 40, 9)
		start := drawStart(t, in)
		labels := Place(context.Background(), in, start, 0.3, work.Plan{Effort: work.Fast, Threads: 1})
		if got, was := scoreOf(t, in, labels), scoreOf(t, in, start); got.Compare(was) > 0 {
			t.Fatalf("the score went from %+v to %+v", was, got)
		}
		again := Place(context.Background(), in, start, 0.3, work.Plan{Effort: work.Fast, Threads: 3})
		if !slices.Equal(again, labels) {
			t.Fatalf("got %v, then %v", labels, again)
		}
	})
}

func TestAnEndedContextStillGetsAPlacement(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rapid.Check(t, func(t *rapid.T) {
		in := drawHosted(t, 100, 9)
		labels := Place(ctx, in, nil, 1, work.Plan{Effort: work.Best, Threads: 2})
		if scoreOf(t, in, labels); len(labels) != in.Len() {
			t.Fatalf("%d of %d vertices are placed", len(labels), in.Len())
		}
	})
}

// Quarters of a 20 × 20 grid have weight 100 and boundary 20, and cut 40.
func TestFindsTheLeastLoadAndThenTheLeastCut(t *testing.T) {
	for scale, load := range map[float64]float64{0: 100, 1: 120} {
		in := onEqualHosts(grid(20, 0), 4, model.Host{Budget: 1, Scale: scale})
		in.Hosting.Elastic = true
		got := scoreOf(t, in, Place(t.Context(), in, nil, 0.3, work.Plan{Threads: 2}))
		if got.Load != load || got.Cut != 40 {
			t.Errorf("at scale %v the score is %+v, want load %v and cut 40", scale, got, load)
		}
	}
}

// 100 vertices cannot fit on 4 hosts of 20, and the nearest placement has 25 on each.
func TestReturnsTheNearestPlacementIfNoneFits(t *testing.T) {
	in := onEqualHosts(grid(10, 0), 4, model.Host{Budget: 20})
	if got := scoreOf(t, in, Place(t.Context(), in, nil, 0.1, work.Plan{Threads: 2})); got.Load != 1.25 || got.Cut != 20 {
		t.Errorf("the score is %+v, want load 1.25 and cut 20", got)
	}
}

func TestAResourceHasAPriceWhereNothingWeighs(t *testing.T) {
	in := instance([]float64{0}, nil, 0)
	in.Hosting = &model.Hosting{
		Hosts:  []model.Host{{Budget: 1, Capacity: []float64{1}}, {Budget: 1, Capacity: []float64{0}}},
		Demand: [][]float64{{1}},
		Homes:  [][]model.Home{{{Host: 1, Cost: 1}}},
	}
	if labels := Place(t.Context(), in, []int32{1}, 1, work.Plan{}); labels[0] != 0 {
		t.Errorf("the vertex is on host %d, which has no room for it", labels[0])
	}
}

func TestLosingAHostMovesLittleElse(t *testing.T) {
	const side, tile = 32, 8
	in := onEqualHosts(grid(side, 0), 15, model.Host{Budget: 80})
	start := make([]int32, in.Len())
	in.Hosting.Homes = make([][]model.Home, in.Len())
	for v := range start {
		start[v] = int32(v/side/tile*(side/tile)+v%side/tile) - 1
		in.Hosting.Homes[v] = []model.Home{{Host: start[v], Cost: 2}}
	}
	got := scoreOf(t, in, Place(t.Context(), in, start, 1, work.Plan{Effort: work.Fast, Threads: 2}))
	if moves := got.Moving / 2; !got.Feasible() || moves > 1.1*tile*tile {
		t.Errorf("%v vertices move, where %d must; the score is %+v", moves, tile*tile, got)
	}
}

// Nine tiles fit, if each is on the host that its centre is pinned to.
func TestBringsEachHostToItsPin(t *testing.T) {
	const side, tile, k = 24, 8, 9
	in := onEqualHosts(grid(side, 0), k, model.Host{Budget: tile*tile + 4*tile, Scale: 1})
	in.Hosting.Allowed = make([]model.HostSet, in.Len())
	for i, pin := range flat.Identity(k) {
		centre := (i/3*tile+tile/2)*side + i%3*tile + tile/2
		in.Hosting.Allowed[centre] = model.HostsWhere(k, func(h int32) bool { return h == pin*4%k })
	}
	got := scoreOf(t, in, Place(t.Context(), in, nil, 0.3, work.Plan{Threads: 2}))
	// A border may end a little ragged, but a pin that is cut off costs four edges.
	if !got.Feasible() || got.Cut >= 4*side+4 {
		t.Errorf("the score is %+v, want a cut below %d", got, 4*side+4)
	}
}
