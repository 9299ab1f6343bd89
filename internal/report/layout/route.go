package layout

// Curve is a quadratic Bézier curve.
type Curve struct{ From, Control, To Point }

// At returns the point of the curve at t, from 0 to 1.
func (c Curve) At(t float64) Point {
	return c.From.Scale((1 - t) * (1 - t)).Add(c.Control.Scale(2 * t * (1 - t))).Add(c.To.Scale(t * t))
}

// Route joins two points by the straightest curve that stays on the page and runs
// under the fewest obstacles. An obstacle around either end does not count.
func Route(from, to Point, obstacles []Rect, page Rect) Curve {
	const bendStep, maxBends = 16, 10
	middle, along := from.Add(to).Scale(0.5), to.Sub(from)
	best := Curve{from, middle, to}
	fewest := best.faults(obstacles, page)
	across := Point{-along.Y, along.X}.Scale(1 / max(along.Length(), 1))
	for bend := 1.0; bend <= maxBends && fewest > 0 && bend*bendStep < along.Length()/2; bend++ {
		for _, side := range [...]float64{1, -1} {
			curve := Curve{from, middle.Add(across.Scale(side * bend * bendStep)), to}
			if faults := curve.faults(obstacles, page); faults < fewest {
				best, fewest = curve, faults
			}
		}
	}
	return best
}

func (c Curve) faults(obstacles []Rect, page Rect) (count int) {
	const pieces, clearance = 8, 3
	var path [pieces + 1]Point
	for i := range path {
		if path[i] = c.At(float64(i) / pieces); !page.Overlaps(Rect{Corner: path[i]}) {
			count += len(obstacles)
		}
	}
	frame := Bounds(path[:]).Grow(clearance)
	for _, r := range obstacles {
		if !r.Overlaps(frame) || r.Overlaps(Rect{Corner: c.From}) || r.Overlaps(Rect{Corner: c.To}) {
			continue
		}
		for i := range pieces {
			if hitsBox(path[i], path[i+1], r.Centre(), r.Grow(clearance).Size.Scale(0.5)) {
				count++
				break
			}
		}
	}
	return count
}
