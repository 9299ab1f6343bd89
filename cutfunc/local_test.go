package cutfunc_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// strip returns n edges, in order along a strip of triangles and squares that is 8 vertices wide.
func strip(n int) (vertices int, edges [][2]int) {
	random := seeded(n)
	for v := 0; len(edges) < n; v++ {
		for _, step := range []int{1, 8, 9} {
			if random.IntN(5) > 0 {
				edges = append(edges, [2]int{v, v + step})
			}
		}
		vertices = v + 10
	}
	return vertices, edges[:n]
}

func incidenceMatrix(vertices int, edges [][2]int) *mat.Dense {
	incidence := mat.NewDense(vertices, len(edges), nil)
	for e, ends := range edges {
		incidence.Set(ends[0], e, 1)
		incidence.Set(ends[1], e, -1)
	}
	return incidence
}

// localFamilies builds functions in which elements with close numbers interact.
var localFamilies = map[string]func(n int) submodular.Function{
	"GraphicMatroid": func(n int) submodular.Function { return must(cutfunc.NewGraphicMatroid(strip(n))) },
	"LinearMatroid": func(n int) submodular.Function {
		return must(cutfunc.NewLinearMatroid(incidenceMatrix(strip(n))))
	},
	"CutRank": func(n int) submodular.Function {
		_, edges := strip(3 * n)
		return must(cutfunc.NewCutRank(n, slices.DeleteFunc(edges, func(e [2]int) bool { return e[1] >= n })))
	},
	"GaussianMI": func(n int) submodular.Function {
		covariance := mat.NewDense(n, n, nil)
		covariance.Apply(func(i, j int, _ float64) float64 { return math.Pow(0.9, math.Abs(float64(i-j))) }, covariance)
		return must(cutfunc.NewGaussianMI(covariance))
	},
}

// roam moves a cursor's set along the elements at up to the given width, and back to nothing.
// It checks gains against the cursor's own values, and those against truth.
func roam(t *testing.T, f submodular.Function, width int, truth func(settheory.Set) float64) {
	t.Helper()
	n, random := f.Len(), seeded(width)
	set := settheory.NewSet(n)
	cursor := submodular.NewCursor(f, set)
	flips := 0
	flip := func(i int) {
		cursor.Gain(max(0, i-1-random.IntN(5)))
		expected := cursor.Value() + cursor.Gain(i)
		cursor.Flip(i)
		set.Flip(i)
		if !(math.Abs(cursor.Value()-expected) < 1e-9) {
			t.Fatalf("at %d elements: the value is %v, and by gain %v", set.Len(), cursor.Value(), expected)
		}
		if flips++; flips%97 != 0 {
			return
		}
		want := truth(set)
		if !(math.Abs(cursor.Value()-want) < 1e-9 && math.Abs(f.Eval(set)-want) < 1e-9) {
			t.Fatalf("the cursor gives %v and Eval %v, want %v", cursor.Value(), f.Eval(set), want)
		}
		var group []int
		moved := set.Clone()
		for j := i; j < min(n, i+12); j++ {
			if set.Contains(j) == set.Contains(i) {
				group = append(group, j)
				moved.Flip(j)
			}
		}
		if gain := cursor.GroupGain(group); !(math.Abs(want+gain-truth(moved)) < 1e-9) {
			t.Fatalf("the group %v gains %v, want %v", group, gain, truth(moved)-want)
		}
	}
	for front := range n + width {
		if front < n && !set.Contains(front) {
			flip(front)
		}
		if i := front - random.IntN(width); i >= 0 && i < n && front%3 == 0 {
			flip(i)
		}
		if set.Contains(front - width) {
			flip(front - width)
		}
	}
}

// byPrefixes uses no sketch and no cursor, for all but the cut-rank.
func byPrefixes(f submodular.Function) func(settheory.Set) float64 {
	return func(s settheory.Set) float64 {
		values := make([]float64, s.Len()+1)
		submodular.Prefixes(f, s.Members(), values)
		return values[s.Len()]
	}
}

func TestCursorsFollowARoamingSet(t *testing.T) {
	for _, width := range []int{25, 100, 260} {
		for name, build := range localFamilies {
			t.Run(fmt.Sprint(name, "/", width), func(t *testing.T) {
				f := build(400)
				if name == "LinearMatroid" {
					roam(t, f, width, byPrefixes(localFamilies["GraphicMatroid"](400)))
					return
				}
				roam(t, f, width, byPrefixes(f))
			})
		}
	}
	large := localFamilies["GraphicMatroid"](5000)
	roam(t, large, 40, byPrefixes(large))
}

// A dense matrix of the same matroid makes every entry of a sketch round.
func TestLinearSketchesSurviveRounding(t *testing.T) {
	vertices, edges := strip(500)
	var mixed mat.Dense
	mixed.Mul(randomMatrix(vertices+20, vertices, seeded(1).NormFloat64), incidenceMatrix(vertices, edges))
	roam(t, must(cutfunc.NewLinearMatroid(&mixed)), 70, byPrefixes(must(cutfunc.NewGraphicMatroid(vertices, edges))))
}

// Each column is a random real combination of a few coordinates, so ranks depend on no exact cancellation.
func TestLinearSketchesAgreeWithEliminationOnRealColumns(t *testing.T) {
	const rows, n = 150, 300
	random, matrix := seeded(5), mat.NewDense(rows, n, nil)
	for j := range n {
		for range 3 {
			matrix.Set(j/20*10+random.IntN(10), j, random.NormFloat64())
		}
	}
	f := must(cutfunc.NewLinearMatroid(matrix))
	roam(t, f, 45, byPrefixes(f))
}

func TestNeighborsAreNear(t *testing.T) {
	const n = 200
	for name, build := range localFamilies {
		named := settheory.NewSet(n)
		for i, neighbors := range build(n).(submodular.Local).Neighbors() {
			for _, j := range neighbors {
				if j == i || j < 0 || j >= n || max(i-j, j-i) > 30 {
					t.Errorf("%s: element %d names %d", name, i, j)
				}
				named.Add(i)
			}
		}
		if named.Len() < n-5 {
			t.Errorf("%s: only %d of %d elements have neighbours", name, named.Len(), n)
		}
	}
}

// BenchmarkCluster does what a search does: ten gains and a flip, around a set of about 80 elements.
func BenchmarkCluster(b *testing.B) {
	for name, build := range localFamilies {
		for _, n := range []int{500, 2000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				f, random := build(n), seeded(1)
				set := settheory.NewSet(n)
				for i := range 80 {
					set.Add(200 + i)
				}
				cursor := submodular.NewCursor(f, set)
				rim := func() int { return 180 + random.IntN(40) + 80*random.IntN(2) }
				for b.Loop() {
					for range 10 {
						cursor.Gain(rim())
					}
					cursor.Flip(rim())
				}
			})
		}
	}
}

// Column j copies column j%4 with some noise. The four have 2, 3, 20 and 1 categories, and rows repeat.
func TestDiscreteNeighborsAreTheCopies(t *testing.T) {
	const n, samples = 12, 900
	random, categories := seeded(n), []int{2, 3, 20, 1}
	rows := make([][]int, samples)
	for r := range rows {
		for j := range n {
			cell := random.IntN(categories[j%4])
			if j >= 4 && random.IntN(10) > 0 {
				cell = rows[r][j%4]
			}
			rows[r] = append(rows[r], cell)
		}
	}
	for i, neighbors := range must(cutfunc.NewDiscreteMI(slices.Concat(rows, rows[:100]))).Neighbors() {
		if categories[i%4] > 1 && (len(neighbors) < 2 || neighbors[0]%4 != i%4 || neighbors[1]%4 != i%4) {
			t.Errorf("variable %d names %v", i, neighbors)
		}
	}
}
