package report

import (
	"math"
	"slices"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/report/layout"
)

// pathColour lies under the arcs of the worst path.
const pathColour = "#ffdf6b"

// arrow says how one vertex or cluster feeds another.
type arrow int

const (
	noArrow arrow = iota
	feedbackArrow
	forwardArrow
)

// arrows holds the arrow from one vertex or cluster to another. It is nil without direction.
type arrows map[layout.Link]arrow

// arrows returns those between the vertices, or between their clusters if there are labels.
func (in Input) arrows(labels []int) arrows {
	if in.Direction == nil {
		return nil
	}
	found := arrows{}
	add := func(arcs []cutfunc.Edge, kind arrow) {
		for _, arc := range arcs {
			link := layout.Link{From: arc.From, To: arc.To}
			if labels != nil {
				link = layout.Link{From: labels[arc.From], To: labels[arc.To]}
			}
			found[link] = kind
		}
	}
	add(in.Direction.Feedback, feedbackArrow)
	add(in.Direction.Arcs, forwardArrow)
	return found
}

func (a arrows) between(from, to int) arrow { return a[layout.Link{From: from, To: to}] }

// producer returns a pin that feeds all the others, or -1. A forward arc counts before feedback.
func (a arrows) producer(pins []int) int {
	for _, least := range []arrow{forwardArrow, feedbackArrow} {
		for _, u := range pins {
			if !slices.ContainsFunc(pins, func(v int) bool { return v != u && a.between(u, v) < least }) {
				return u
			}
		}
	}
	return -1
}

// keys explains the arrowheads.
func (a arrows) keys() []legendKey {
	for _, kind := range a {
		if kind == feedbackArrow {
			return []legendKey{{"feedback", func(c *canvas, at layout.Point) {
				c.triangle(at.Add(point(16, 0)), point(1, 0), 11, feedbackArrow, edgeColour)
			}}}
		}
	}
	return nil
}

// arrowhead marks where a path, followed to its end or back to its start, enters a shape there.
func (c *canvas) arrowhead(path layout.Path, atStart bool, inside func(layout.Point) bool, kind arrow, colour string, width float64) {
	const steps = 400
	if kind == noArrow {
		return
	}
	at := func(step int) layout.Point {
		if atStart {
			return path.At(float64(step) / steps)
		}
		return path.At(1 - float64(step)/steps)
	}
	step := 1
	for step < steps && inside(at(step)) {
		step++
	}
	tip, length := at(step), 7+1.7*width
	for step < steps && at(step).Sub(tip).Length() < length {
		step++
	}
	if along := tip.Sub(at(step)); along.Length() > 0 {
		c.triangle(tip, along.Scale(1/along.Length()), length, kind, colour)
	}
}

func within(r layout.Rect) func(layout.Point) bool {
	return func(p layout.Point) bool { return r.Overlaps(layout.Rect{Corner: p}) }
}

// triangle is hollow for feedback.
func (c *canvas) triangle(tip, along layout.Point, length float64, kind arrow, colour string) {
	base, across := tip.Sub(along.Scale(length)), point(-along.Y, along.X).Scale(0.42*length)
	left, right, background := base.Add(across), base.Sub(across), colour
	if kind == feedbackArrow {
		background = "#fff"
	}
	c.printf(`<polygon class="arrow" points="%.1f,%.1f %.1f,%.1f %.1f,%.1f" %s/>`,
		tip.X, tip.Y, left.X, left.Y, right.X, right.Y, paint(background, colour))
}

// placeStages returns the top left corners of k discs in order, a distance apart. They run clockwise from
// the left along an arc of a circle, so that a line between two stages passes clear of those between.
func placeStages(k int, distance float64) []layout.Point {
	const widestTurn, roomiest = 1.85 * math.Pi, 170
	gaps := float64(max(1, k-1))
	step := min(0.6, widestTurn/gaps)
	radius := max(distance, min(roomiest, 1900/gaps)) / (2 * math.Sin(step/2))
	at := make([]layout.Point, k)
	for i := range at {
		angle := step * (float64(i) - gaps/2)
		at[i] = point(radius*math.Sin(angle), -radius*math.Cos(angle))
	}
	fit(at, point(math.Inf(1), math.Inf(1)), 1)
	return at
}
