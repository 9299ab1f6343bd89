package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/report/layout"
	"github.com/symsub/symsub/oracle"
)

// tangled has random edges, of up to so many pins, among clusters of four.
func tangled(t *testing.T, n, edges, mostPins int, seed uint64) Clustering {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	names, hyperedges := make([]string, n), make([]cutfunc.Hyperedge, edges)
	for v := range names {
		names[v] = fmt.Sprint("v", v)
	}
	for e := range hyperedges {
		hyperedges[e] = cutfunc.Hyperedge{Pins: random.Perm(n)[:2+random.IntN(mostPins-1)], Weight: float64(1 + random.IntN(5))}
	}
	return measured(t, names, hyperedges, 4, 99)
}

// opaque hides the edges behind a function, and counts its calls.
func opaque(t *testing.T, c Clustering) (Clustering, *oracle.Counter) {
	t.Helper()
	cut, err := cutfunc.CollectHypergraph(c.Len, c.Edges)
	if err != nil {
		t.Fatal(err)
	}
	var counter *oracle.Counter
	c.Edges = nil
	c.Cost, counter = oracle.Count(cut)
	return c, counter
}

func TestAGraphThatIsHiddenInAFunctionHasTheSameLinks(t *testing.T) {
	graph := tangled(t, 400, 300, 2, 1)
	hidden, counter := opaque(t, graph)
	if diff := cmp.Diff(graph.crossings().between, hidden.crossings().between, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
		t.Error(diff)
	}
	if pairs := int64(100 * 99 / 2); counter.Calls() > pairs/3 {
		t.Errorf("it took %d calls, for %d pairs", counter.Calls(), pairs)
	}
}

func TestTheLinksOfAnyCostAddUpToTheCut(t *testing.T) {
	hidden, _ := opaque(t, tangled(t, 24, 12, 6, 2))
	x, sum := hidden.crossings(), 0.0
	for _, weight := range x.between {
		sum += weight
	}
	if math.Abs(sum-hidden.Cut) > 1e-9 || x.unfinished {
		t.Errorf("the links add up to %v, and the cut is %v", sum, hidden.Cut)
	}
	// The picture has room for two links a box.
	drawn := min(len(x.between), 2*len(hidden.Clusters))
	if picture := render(t, hidden.WriteSVG); strings.Count(picture, `class="edge"`) != drawn {
		t.Errorf("the picture does not show %d links:\n%s", drawn, picture)
	}
}

func TestNoEdgeRunsThroughATitle(t *testing.T) {
	c := tangled(t, 48, 70, 2, 3)
	d := c.newNamedDrawing(c.crossings(), make([]hue, len(c.Clusters)))
	for e, path := range d.paths {
		for i := range 200 {
			for box, title := range d.headers {
				if title.Overlaps(layout.Rect{Corner: path.At(float64(i) / 200)}) {
					t.Fatalf("the edge %v runs through the title of box %d", d.edges[e].pins, box)
				}
			}
		}
	}
}

func TestAnEdgeOfWeightZeroIsNotCut(t *testing.T) {
	edges := []cutfunc.Hyperedge{{Pins: []int{0, 1}, Weight: 2}, {Pins: []int{1, 2}}}
	c := measured(t, []string{"a", "b", "c"}, edges, 2, 9)
	if x := c.crossings(); x.cut != 0 || len(x.between) != 0 {
		t.Errorf("%d edges are cut, and link %v", x.cut, x.between)
	}
	if text := render(t, c.WriteSVG); strings.Contains(text, `fill="none" stroke="`+boundaryColour) {
		t.Errorf("it is drawn as cut:\n%s", text)
	}
	if text := render(t, c.WriteDOT); strings.Contains(text, boundaryColour) {
		t.Errorf("it is drawn as cut:\n%s", text)
	}
}

func TestABoundThatSaysNothingIsNotGivenAsAGap(t *testing.T) {
	c, p := large(t, 200, 20), placed(t, 130)
	for share, useful := range map[float64]bool{0: false, 0.09: false, 0.11: true} {
		c.LowerBound, p.LowerBound = share*c.Cut, share*p.Value
		for _, text := range []string{render(t, c.WriteText), render(t, c.WriteHTML), render(t, p.WriteText), render(t, p.WriteHTML)} {
			if strings.Contains(text, noUsefulBound) == useful || useful && !strings.Contains(text, "89.0%") {
				t.Errorf("with a bound of %v of the cut:\n%.3000s", share, text)
			}
		}
	}
}
