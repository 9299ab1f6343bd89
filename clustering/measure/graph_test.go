package measure_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/cutfunc"
)

func drawNets(t *rapid.T, n int) (*cutfunc.Hypergraph, []cutfunc.Hyperedge) {
	nets := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) cutfunc.Hyperedge {
		pins := rapid.SliceOfNDistinct(rapid.IntRange(0, n-1), 2, rapid.SampledFrom([]int{2, 2, 4}).Draw(t, "widest"), rapid.ID).Draw(t, "pins")
		return cutfunc.Hyperedge{Pins: pins, Weight: float64(rapid.IntRange(1, 5).Draw(t, "weight"))}
	}), n/2, 2*n).Draw(t, "nets")
	f, err := cutfunc.NewHypergraph(n, nets)
	if err != nil {
		t.Fatal(err)
	}
	return f, nets
}

// straysByFlooding spreads the least number through each piece, until nothing changes.
func straysByFlooding(nets []cutfunc.Hyperedge, p measure.Partition) float64 {
	piece := make([]int, len(p.Labels))
	for i := range piece {
		piece[i] = i
	}
	for changed := true; changed; {
		changed = false
		for _, net := range nets {
			for _, u := range net.Pins {
				for _, v := range net.Pins {
					if p.Labels[u] == p.Labels[v] && piece[u] < piece[v] {
						piece[v], changed = piece[u], true
					}
				}
			}
		}
	}
	size, largest, strays := make([]int, len(piece)), make([]int, p.Parts), len(piece)
	for i, own := range piece {
		size[own]++
		largest[p.Labels[i]] = max(largest[p.Labels[i]], size[own])
	}
	for _, size := range largest {
		strays -= size
	}
	return float64(strays)
}

func TestConnectedCountsStraysFromMoveToMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, parts := rapid.IntRange(4, 24).Draw(t, "n"), rapid.IntRange(2, 4).Draw(t, "parts")
		f, nets := drawNets(t, n)
		limit, err := measure.Connected(f)
		if err != nil {
			t.Fatal(err)
		}
		p := measure.Partition{Labels: rapid.SliceOfN(rapid.IntRange(0, parts-1), n, n).Draw(t, "labels"), Parts: parts}
		incremental, _ := measure.As[measure.Incremental](limit.Measure)
		cursor := incremental.NewCursor(measure.Partition{Labels: slices.Clone(p.Labels), Parts: parts}).(measure.ScreeningCursor)
		for _, i := range rapid.SliceOfN(rapid.IntRange(0, n-1), 30, 30).Draw(t, "moves") {
			to := (p.Labels[i] + rapid.IntRange(1, parts-1).Draw(t, "step")) % parts
			before, least, gain := straysByFlooding(nets, p), cursor.LeastGain(i), cursor.Gain(i, to)
			cursor.Move(i, to)
			p.Labels[i] = to
			after := straysByFlooding(nets, p)
			if cursor.Value() != after || limit.Measure.Eval(p) != after || gain != after-before || least > gain {
				t.Fatalf("the strays went from %v to %v, but the cursor has %v, by a gain of %v and at least %v", before, after, cursor.Value(), gain, least)
			}
		}
	})
}

func TestNetMeasuresFollowTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n, parts = 9, 4
		f, nets := drawNets(t, n)
		p := measure.Partition{Labels: rapid.SliceOfN(rapid.IntRange(0, parts-1), n, n).Draw(t, "labels"), Parts: parts}
		var volume, split, cut float64
		for _, net := range nets {
			touched := map[int]bool{}
			for _, i := range net.Pins {
				touched[p.Labels[i]] = true
			}
			if len(touched) > 1 {
				volume += net.Weight * float64(len(touched)-1)
				split += net.Weight
				cut += net.Weight * float64(len(touched)) / 2
			}
		}
		connectivity, _ := measure.Connectivity(f)
		cutNets, _ := measure.CutNets(f)
		setting := measure.Setting{Boundary: f, MostParts: parts, LeastCut: func() float64 { return cut }}
		for m, want := range map[measure.Measure]float64{connectivity: volume, cutNets: split} {
			byPart, _ := measure.As[measure.ByPart](m)
			share, _ := byPart.ByPart()
			bounded, _ := measure.As[measure.Bounded](m)
			if got, shares, bound := m.Eval(p), measure.Total(share).Eval(p), bounded.LowerBound(t.Context(), setting); got != want || shares != want || bound > want {
				t.Fatalf("%s is %v, by parts %v and at least %v: want %v", m.Name(), got, shares, bound, want)
			}
		}
	})
}
