// Package layout places the vertices of a graph on a page: [Boxes] for a small
// one whose names must be legible, and [Stress] for a large one whose shape
// matters. Both hurry to meet a deadline. With the zero time for one, the same
// input always gives the same picture.
package layout

import (
	"math"
	"math/rand/v2"
)

// Point is a position or an extent. Y grows downward.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale returns p times a factor.
func (p Point) Scale(factor float64) Point { return Point{p.X * factor, p.Y * factor} }

// Length returns the distance of p from the origin.
func (p Point) Length() float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

// Link joins two vertices.
type Link struct{ From, To int }

// Rect is a rectangle, by its top left corner and its extent.
type Rect struct{ Corner, Size Point }

// Centre returns the middle of r.
func (r Rect) Centre() Point { return r.Corner.Add(r.Size.Scale(0.5)) }

// Around returns the rectangle of the given extent with p in its middle.
func Around(p, size Point) Rect { return Rect{p.Sub(size.Scale(0.5)), size} }

// Grow returns r with a margin on each side.
func (r Rect) Grow(margin float64) Rect {
	return Around(r.Centre(), r.Size.Add(Point{2 * margin, 2 * margin}))
}

// Overlaps reports whether r and s share more than an edge. A point is a rectangle of no extent.
func (r Rect) Overlaps(s Rect) bool {
	offset := r.Centre().Sub(s.Centre())
	return 2*math.Abs(offset.X) < r.Size.X+s.Size.X && 2*math.Abs(offset.Y) < r.Size.Y+s.Size.Y
}

// Bounds returns the least rectangle around the points.
func Bounds(points []Point) Rect {
	if len(points) == 0 {
		return Rect{}
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return Rect{low, high.Sub(low)}
}

// Mean returns the mean of the places of the given vertices.
func Mean(at []Point, vertices []int) (mean Point) {
	for _, v := range vertices {
		mean = mean.Add(at[v].Scale(1 / float64(len(vertices))))
	}
	return mean
}

// shelve sets the corners of the rectangles, in the given order, in centred rows
// no wider than width unless one rectangle is. It returns the extent of them all.
func shelve(rects []Rect, order []int, width, gap float64) Point {
	type shelf struct {
		items  []int
		extent Point
	}
	var shelves []shelf
	var total Point
	for i, item := range order {
		size := rects[item].Size
		if i == 0 || shelves[len(shelves)-1].extent.X+gap+size.X > width {
			shelves = append(shelves, shelf{order[i:i], Point{X: -gap}})
		}
		last := &shelves[len(shelves)-1]
		last.items = last.items[:len(last.items)+1]
		last.extent = Point{last.extent.X + gap + size.X, max(last.extent.Y, size.Y)}
		total.X = max(total.X, last.extent.X)
	}
	for _, s := range shelves {
		x := (total.X - s.extent.X) / 2
		for _, item := range s.items {
			rects[item].Corner = Point{x, total.Y + (s.extent.Y-rects[item].Size.Y)/2}
			x += rects[item].Size.X + gap
		}
		total.Y += s.extent.Y + gap
	}
	return Point{total.X, max(0, total.Y-gap)}
}

func neighbourLists(n int, links []Link) [][]int {
	neighbours := make([][]int, n)
	for _, link := range links {
		neighbours[link.From] = append(neighbours[link.From], link.To)
		neighbours[link.To] = append(neighbours[link.To], link.From)
	}
	return neighbours
}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
