package multilevel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/internal/flat"
)

// drawOrdered draws a problem whose links each run from their first pin to the others, under a shuffled numbering.
func drawOrdered(t *rapid.T, most int) *model.Problem {
	n := rapid.IntRange(2, most).Draw(t, "n")
	name := rapid.Permutation(flat.Identity(n)).Draw(t, "names")
	var links []hyperedge
	var arcs []flat.Arc
	for range rapid.IntRange(n/2, 2*n).Draw(t, "links") {
		from := rapid.IntRange(0, n-2).Draw(t, "from")
		pins := []int{int(name[from])}
		for _, to := range rapid.SliceOfN(rapid.IntRange(from+1, min(n-1, from+6)), 1, 2).Draw(t, "heads") {
			pins, arcs = append(pins, int(name[to])), append(arcs, flat.Arc{From: name[from], To: name[to], Weight: 1})
		}
		links = append(links, hyperedge{pins, float64(rapid.IntRange(1, 3).Draw(t, "weight"))})
	}
	in := instance(slices.Repeat([]float64{1}, n), links, float64(rapid.IntRange(2, n).Draw(t, "budget")))
	in.Scale = 0
	in.Measures = &model.Measures{UsedOnly: true, Limits: []model.Limit{{Quantity: tally.NewOrder(flat.NewDigraph(n, arcs), &tally.Guard{})}}}
	return in
}

func TestTheOrderRuleChargesWhatItPrices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawOrdered(t, 14)
		labels := rapid.SliceOfN(rapid.Int32Range(0, 3), in.Len(), in.Len()).Draw(t, "labels")
		p := newPartition(testWorker(t), in, labels, 4)
		p.resetPrices(1)
		r, arcs := p.rules.order, in.Measures.Arcs()
		against := func() (count, strain float64) {
			for v := range int32(in.Len()) {
				for at := arcs.Out.Start[v]; at < arcs.Out.Start[v+1]; at++ {
					if r.place[p.labels[arcs.Out.Other[at]]] < r.place[p.labels[v]] {
						count, strain = count+1, strain+float64(r.factor[arcs.Out.Index[at]])
					}
				}
			}
			return count, strain
		}
		if cyclic := arcs.Contract(labels, 4).Cycle() != nil; cyclic != (r.backward > 0) {
			t.Fatalf("%v arcs run against its first order, and the parts have a cycle: %v", r.backward, cyclic)
		}
		for _, v := range rapid.SliceOfN(rapid.Int32Range(0, int32(in.Len()-1)), 10, 30).Draw(t, "moves") {
			to := rapid.Int32Range(0, int32(len(p.clusters)-1)).Draw(t, "to")
			if to == p.labels[v] {
				r.review()
				continue
			}
			_, before := against()
			price := r.price(v, p.labels[v], to) / r.unitPrice()
			p.move(v, to)
			count, after := against()
			if count != r.backward || math.Abs(after-before-price) > 1e-6*max(before, after, 1) {
				t.Fatalf("it counts %v of %v backward arcs, and priced a change of %v at %v", r.backward, count, after-before, price)
			}
		}
	})
}

func TestCoarseningClosesNoCycle(t *testing.T) {
	merged := 0
	rapid.Check(t, func(t *rapid.T) {
		in, w := drawOrdered(t, 80), testWorker(t)
		st := drawFreshStyle(w, in, 1)
		var guide []int32
		if rapid.Bool().Draw(t, "guided") {
			guide = equalShares(in, drawOrder(w, in, byCones, false), 3)
		}
		for _, l := range coarsen(w, in, guide, 1, 1, st.texture) {
			merged += in.Len() - l.in.Len()
			if cycle := l.in.Measures.Arcs().Cycle(); cycle != nil {
				t.Fatalf("a level of %d vertices has the cycle %v", l.in.Len(), cycle)
			}
		}
	})
	if merged == 0 {
		t.Error("nothing was ever merged")
	}
}

func TestEveryOrderIsTopologicalAndItsRegionsHaveAnOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, w := drawOrdered(t, 30), testWorker(t)
		arcs := in.Measures.Arcs()
		for order := range drawOrders(w, in, style{orders: 2 * int(orderKinds), unordered: true, sweeps: 2}) {
			place := flat.Invert(order)
			for v := range int32(in.Len()) {
				if len(order) != in.Len() || slices.ContainsFunc(arcs.Out.Of(v), func(head int32) bool { return place[head] <= place[v] }) {
					t.Fatalf("%v is no topological order", order)
				}
			}
			labels := equalShares(in, order, 9)
			regionOf, count := regionsInOrder(w, in, labels, 9, 3)
			if cycle := arcs.Contract(flat.Project(labels, regionOf), count).Cycle(); cycle != nil {
				t.Fatalf("the regions %v have the cycle %v", regionOf, cycle)
			}
		}
	})
}

func TestADraftJoinsWhatFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// So few vertices make only parts whose boundaries it knows exactly.
		in, _ := drawPlanted(t, 12)
		d, vertex := newDraft(testWorker(t), in, 1, 0), rapid.Int32Range(0, int32(in.Len()-1))
		if !d.Restart() || d.Restart() {
			t.Fatal("a draft without work does not start just once")
		}
		labels := flat.Identity(in.Len())
		sizeOf := func(labels []int32, part int32) (size float64, terminals int32) {
			weights, counts := in.Totals(labels, in.Len())
			return in.Size(weights[part], in.Network.Floor().Boundaries(labels, in.Len())[part]), counts[part]
		}
		for range 8 {
			vertices := rapid.SliceOfN(vertex, 1, 3).Draw(t, "joined")
			joined, limit := slices.Clone(labels), in.Budget
			for _, v := range vertices {
				size, _ := sizeOf(labels, labels[v])
				limit = max(limit, size)
				for u, part := range labels {
					if part == labels[v] {
						joined[u] = labels[vertices[0]]
					}
				}
			}
			size, terminals := sizeOf(joined, labels[vertices[0]])
			fits := d.Join(slices.Clone(vertices))
			if fits && (terminals > 1 || size > limit*(1+1e-6)) || !fits && terminals <= 1 && size < limit*(1-1e-6) {
				t.Fatalf("it answers %v to a size of %v with %d terminals, under a limit of %v", fits, size, terminals, limit)
			}
			if fits {
				labels = joined
			}
			for u := range int32(in.Len()) {
				if (d.Part(u) == d.Part(vertices[0])) != (labels[u] == labels[vertices[0]]) {
					t.Fatalf("vertex %d is in the wrong part", u)
				}
			}
		}
	})
}
