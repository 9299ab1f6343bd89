package layout

import (
	"math"
	"slices"
	"time"
)

// Curve is a quadratic Bézier curve.
type Curve struct{ From, Control, To Point }

// At returns the point of the curve at t, from 0 to 1.
func (c Curve) At(t float64) Point {
	return c.From.Scale((1 - t) * (1 - t)).Add(c.Control.Scale(2 * t * (1 - t))).Add(c.To.Scale(t * t))
}

func straight(from, to Point) Curve { return Curve{from, from.Add(to).Scale(0.5), to} }

// Path is one or more curves, each of which starts where the last one ends.
type Path []Curve

// At returns the point at about the share t of the path's length.
func (p Path) At(t float64) Point {
	left := 0.0
	for _, c := range p {
		left += t * c.To.Sub(c.From).Length()
	}
	for _, c := range p {
		length := c.To.Sub(c.From).Length()
		if left < length {
			return c.At(left / length)
		}
		left -= length
	}
	return p[len(p)-1].To
}

// Router finds ways across a page. An obstacle or a wall around either end of a way does not count.
type Router struct {
	Page Rect
	// A way runs under as few Obstacles as a gentle bend allows, and takes a detour around Walls.
	Obstacles, Walls []Rect
	// Deadline, unless it is the zero time, is when to stop looking for detours.
	Deadline time.Time
	// detours counts those so far. They take turns among lanes, so that they do not hide each other.
	detours int
}

// Route joins two points.
func (r *Router) Route(from, to Point) Path {
	holdsAnEnd := func(box Rect) bool { return box.Overlaps(Rect{Corner: from}) || box.Overlaps(Rect{Corner: to}) }
	near := Router{
		Page:      r.Page,
		Obstacles: slices.DeleteFunc(slices.Clone(r.Obstacles), holdsAnEnd),
		Walls:     slices.DeleteFunc(slices.Clone(r.Walls), holdsAnEnd),
	}
	curve := near.bend(from, to)
	if curve.hits(near.Walls) == 0 || !r.Deadline.IsZero() && time.Now().After(r.Deadline) {
		return Path{curve}
	}
	const lanes, innerLane, laneWidth = 4, 7, 4
	r.detours++
	corners := near.detour(from, to, innerLane+laneWidth*float64(r.detours%lanes))
	if corners == nil {
		return Path{curve}
	}
	return rounded(corners)
}

// bend returns the straightest curve with the fewest faults.
func (r *Router) bend(from, to Point) Curve {
	const bendStep, maxBends = 16, 10
	best, along := straight(from, to), to.Sub(from)
	middle, fewest := best.Control, r.faults(best)
	across := Point{-along.Y, along.X}.Scale(1 / max(along.Length(), 1))
	for bend := 1.0; bend <= maxBends && fewest > 0 && bend*bendStep < along.Length()/2; bend++ {
		for _, side := range [...]float64{1, -1} {
			curve := Curve{from, middle.Add(across.Scale(side * bend * bendStep)), to}
			if faults := r.faults(curve); faults < fewest {
				best, fewest = curve, faults
			}
		}
	}
	return best
}

// A curve is tested as so many segments, which must keep a clearance from what they pass.
const pieces, clearance = 8, 3

func (r *Router) faults(c Curve) int {
	const wall = 2
	count := c.hits(r.Obstacles) + wall*c.hits(r.Walls)
	for i := range pieces + 1 {
		if !r.Page.Overlaps(Rect{Corner: c.At(float64(i) / pieces)}) {
			count += len(r.Obstacles) + wall*len(r.Walls)
		}
	}
	return count
}

// hits counts the boxes that a curve runs under.
func (c Curve) hits(boxes []Rect) (count int) {
	var path [pieces + 1]Point
	for i := range path {
		path[i] = c.At(float64(i) / pieces)
	}
	frame := Bounds(path[:]).Grow(clearance)
	for _, box := range boxes {
		if !box.Overlaps(frame) {
			continue
		}
		for i := range pieces {
			if box.blocks(path[i], path[i+1]) {
				count++
				break
			}
		}
	}
	return count
}

func (r Rect) blocks(p, q Point) bool {
	return hitsBox(p, q, r.Centre(), r.Size.Scale(0.5).Add(Point{clearance, clearance}))
}

// detour returns the corners of a shortest way that meets no wall, or nil if there is none.
// It is A* over the points that lie a margin off the walls' corners.
func (r *Router) detour(from, to Point, margin float64) []Point {
	points := append([]Point{from, to}, r.turningPoints(from, to, margin)...)
	distance := slices.Repeat([]float64{math.Inf(1)}, len(points))
	previous, done := make([]int, len(points)), make([]bool, len(points))
	distance[0] = 0
	for !done[1] {
		next, least := -1, math.Inf(1)
		for i, p := range points {
			if estimate := distance[i] + p.Sub(to).Length(); !done[i] && estimate < least {
				next, least = i, estimate
			}
		}
		if next < 0 {
			return nil
		}
		done[next] = true
		for i, p := range points {
			if done[i] || distance[next]+p.Sub(points[next]).Length() >= distance[i] {
				continue
			}
			if through := distance[next] + r.stepCost(points[next], p); through < distance[i] {
				distance[i], previous[i] = through, next
			}
		}
	}
	way := []Point{to}
	for at := 1; at != 0; at = previous[at] {
		way = append(way, points[previous[at]])
	}
	slices.Reverse(way)
	return way
}

func (r *Router) turningPoints(from, to Point, margin float64) (points []Point) {
	const reach = 60
	around := Bounds([]Point{from, to}).Grow(reach)
	for _, wall := range r.Walls {
		if !wall.Overlaps(around) {
			continue
		}
		grown := wall.Grow(margin)
		for _, offset := range [...]Point{{}, {X: grown.Size.X}, {Y: grown.Size.Y}, grown.Size} {
			if p := grown.Corner.Add(offset); r.Page.Overlaps(Rect{Corner: p}) {
				points = append(points, p)
			}
		}
	}
	return points
}

// stepCost is the length of a segment, with a charge for each obstacle that it runs under.
func (r *Router) stepCost(p, q Point) float64 {
	const underObstacle = 150
	if slices.ContainsFunc(r.Walls, func(wall Rect) bool { return wall.blocks(p, q) }) {
		return math.Inf(1)
	}
	cost := q.Sub(p).Length()
	for _, obstacle := range r.Obstacles {
		if obstacle.blocks(p, q) {
			cost += underObstacle
		}
	}
	return cost
}

// rounded returns the path along the corners, each of them rounded off.
func rounded(corners []Point) (path Path) {
	const radius = 12
	toward := func(corner, other Point) Point {
		along := other.Sub(corner)
		return corner.Add(along.Scale(min(0.5, radius/along.Length())))
	}
	at := corners[0]
	for i := 1; i+1 < len(corners); i++ {
		turn := Curve{toward(corners[i], corners[i-1]), corners[i], toward(corners[i], corners[i+1])}
		path, at = append(path, straight(at, turn.From), turn), turn.To
	}
	return append(path, straight(at, corners[len(corners)-1]))
}
