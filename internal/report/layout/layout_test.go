package layout

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/settheory"
)

func TestBoxesInOrderAreLaidOutAsTextIsRead(t *testing.T) {
	style := BoxStyle{Label: Point{30, 20}, Cell: Point{50, 40}, Header: 20, MinWidth: 100, Gap: 10, PageWidth: 350, InOrder: true}
	// The links would pull the first box and the last together.
	boxes := Boxes(5, [][]int{{0}, {1}, {2}, {3}, {4}}, []Link{{0, 4}, {1, 4}, {0, 3}}, style, time.Time{}).Boxes
	for i, box := range boxes[1:] {
		before := boxes[i]
		if box.Corner.Y < before.Corner.Y || box.Corner.Y == before.Corner.Y && box.Corner.X < before.Corner.X {
			t.Errorf("box %d is at %v, before box %d at %v", i+1, box.Corner, i, before.Corner)
		}
	}
}

func TestMain(m *testing.M) { testenv.Main(m) }

var testStyle = BoxStyle{Label: Point{60, 24}, Cell: Point{84, 50}, Header: 40, MinWidth: 170, Gap: 40, PageWidth: 600}

func drawLinks(t *rapid.T, n, most int) []Link {
	vertex := rapid.IntRange(0, n-1)
	link := rapid.Custom(func(t *rapid.T) Link { return Link{vertex.Draw(t, "from"), vertex.Draw(t, "to")} })
	return slices.DeleteFunc(rapid.SliceOfN(link, 0, most).Draw(t, "links"), func(l Link) bool { return l.From == l.To })
}

func inside(inner, outer Rect) bool {
	outer = outer.Grow(1e-6)
	return outer.Overlaps(Rect{Corner: inner.Corner}) && outer.Overlaps(Rect{Corner: inner.Corner.Add(inner.Size)})
}

func anyOverlap(rects []Rect) bool {
	for i, r := range rects {
		if slices.ContainsFunc(rects[:i], r.Overlaps) {
			return true
		}
	}
	return false
}

func TestBoxesHoldTheirVerticesAndNothingOverlaps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		labels := rapid.SliceOfN(rapid.IntRange(0, 5), 1, 25).Draw(t, "labels")
		n, clusters, random := len(labels), settheory.Partition(labels).Blocks(), newRandom()
		b := newBoard(n, clusters, drawLinks(t, n, 20), testStyle, random)
		b.arrangeBoxes(b.ties(), nil, random)
		b.anneal(10*n, time.Time{}, random)
		b.trim(clusters)
		var places []Rect
		for c, members := range clusters {
			if !inside(b.Boxes[c], Rect{Size: b.Size}) {
				t.Fatalf("box %v is off the page %v", b.Boxes[c], b.Size)
			}
			places = append(places, Rect{b.Boxes[c].Corner, Point{testStyle.MinWidth, testStyle.Header}})
			for _, v := range members {
				label := Around(b.Vertices[v], testStyle.Label)
				if places = append(places, label); !inside(label, b.Boxes[c]) {
					t.Fatalf("vertex %d is outside its box", v)
				}
			}
		}
		if anyOverlap(places) || anyOverlap(b.Boxes) {
			t.Fatal("something overlaps")
		}
	})
}

func TestBoxesUntangleARing(t *testing.T) {
	ring := []int{0, 5, 2, 7, 4, 1, 6, 3}
	var links []Link
	for i, v := range ring {
		links = append(links, Link{v, ring[(i+1)%len(ring)]})
	}
	at := Boxes(len(ring), [][]int{slices.Sorted(slices.Values(ring))}, links, testStyle, time.Time{}).Vertices
	for _, a := range links {
		for _, b := range links {
			if crosses(at[a.From], at[a.To], at[b.From], at[b.To]) {
				t.Errorf("%v crosses %v", a, b)
			}
		}
	}
}

func TestStressRecoversAGrid(t *testing.T) {
	const width, height = 24, 12
	var links []Link
	for v := range width * height {
		if v%width > 0 {
			links = append(links, Link{v - 1, v})
		}
		if v >= width {
			links = append(links, Link{v - width, v})
		}
	}
	at := Stress(width*height, links, time.Time{})
	for v := range at {
		for u := range v {
			// Stress follows paths along the grid, which are up to √2 longer than straight lines.
			straight := Point{float64(v%width - u%width), float64(v/width - u/width)}.Length()
			if ratio := at[v].Sub(at[u]).Length() / straight; ratio < 0.6 || ratio > 1.8 {
				t.Fatalf("%d and %d are %.2f times as far apart as in the grid", v, u, ratio)
			}
		}
	}
}

func TestStressAndSeparateGiveAnyGraphDistinctPlaces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 20).Draw(t, "n")
		at := Stress(n, drawLinks(t, n, 40), time.Time{})
		Separate(at, 0.5)
		for v := range at {
			for u := range v {
				if distance := at[v].Sub(at[u]).Length(); math.IsNaN(distance) || distance < 0.49 {
					t.Fatalf("%d and %d are %v apart", v, u, distance)
				}
			}
		}
	})
}

func TestPaceTakesEveryStepUnlessItIsLate(t *testing.T) {
	for deadline, want := range map[time.Time][]float64{
		{}:                         {0, 0.25, 0.5, 0.75},
		time.Now().Add(time.Hour):  {0, 0.25, 0.5, 0.75},
		time.Now().Add(-time.Hour): {0},
	} {
		var got []float64
		for progress := range pace(4, deadline) {
			got = append(got, progress)
			time.Sleep(time.Millisecond) // for coarse clocks
		}
		if !slices.Equal(got, want) {
			t.Errorf("with the deadline %v: %v", deadline, got)
		}
	}
}

func TestRouteBendsOnlyAroundAnObstacle(t *testing.T) {
	from, to, page := Point{20, 20}, Point{320, 20}, Rect{Size: Point{340, 200}}
	ends, obstacle := []Rect{Around(from, Point{30, 24}), Around(to, Point{30, 24})}, Around(Point{170, 20}, Point{60, 40})
	if path := (&Router{Page: page, Obstacles: ends}).Route(from, to); len(path) != 1 || path[0].Control != (Point{170, 20}) {
		t.Errorf("a clear way bends: %v", path)
	}
	requireClear(t, (&Router{Page: page, Obstacles: append(ends, obstacle)}).Route(from, to), obstacle, page)
}

func TestRouteGoesAroundAWallThatNoBendClears(t *testing.T) {
	from, to, page := Point{200, 20}, Point{200, 100}, Rect{Size: Point{400, 200}}
	wall := Around(Point{200, 60}, Point{300, 20})
	path := (&Router{Page: page, Walls: []Rect{wall}}).Route(from, to)
	if path.At(0) != from || path.At(1).Sub(to).Length() > 1e-6 {
		t.Errorf("%v does not join its ends", path)
	}
	requireClear(t, path, wall, page)
}

func requireClear(t *testing.T, path Path, obstacle, page Rect) {
	t.Helper()
	for i := range 100 {
		if p := (Rect{Corner: path.At(float64(i) / 100)}); obstacle.Overlaps(p) || !page.Overlaps(p) {
			t.Fatalf("%v passes through %v", path, p.Corner)
		}
	}
}
