package report

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/symsub/symsub/internal/report/layout"
)

// The colours that mean the same in every picture.
const (
	inkColour      = "#1f2933"
	mutedColour    = "#616e7c"
	ruleColour     = "#d9dee4"
	edgeColour     = "#8895a3"
	weightColour   = "#3d6a99"
	boundaryColour = "#e8710a"
	overColour     = "#c5221f"
)

const (
	pictureMargin = 12
	// letterWidth is a generous mean for the 12-unit text of the pictures.
	letterWidth = 6.7
	// Up to this many cut edges carry their weights.
	maxTaggedCuts = 24
)

// hue is a cluster's colour, and a pale tint of it to put text on.
type hue struct{ Strong, Pale string }

// palette leaves out orange, which marks the cut.
var palette = [...]hue{
	{"#3b7dd8", "#e8f0fb"}, {"#2e9e6b", "#e6f5ee"}, {"#9160c9", "#f1eaf9"}, {"#d6548b", "#fbeaf1"},
	{"#c4a000", "#faf5dc"}, {"#17a5b8", "#e3f5f8"}, {"#8c6248", "#f3ede9"}, {"#7fae2b", "#f0f6e3"},
	{"#3f4a9e", "#e9ebf6"}, {"#a8324a", "#f7e8eb"}, {"#6b7c8c", "#edf0f3"}, {"#13695f", "#e2efed"},
}

// canvas builds an SVG picture. Names reach it only through escape.
type canvas struct {
	strings.Builder
	size layout.Point
}

func (c *canvas) printf(format string, values ...any) { fmt.Fprintf(c, format, values...) }

func escape(text string) string { return html.EscapeString(text) }

// text writes a line, anchored at its "start", "middle" or "end" and centred in height.
func (c *canvas) text(at layout.Point, anchor, attributes, text string) {
	c.printf(`<text x="%.1f" y="%.1f" dy=".35em" text-anchor="%s" %s>%s</text>`,
		at.X, at.Y, anchor, attributes, escape(text))
}

func (c *canvas) rect(r layout.Rect, attributes string) {
	c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>`,
		r.Corner.X, r.Corner.Y, r.Size.X, r.Size.Y, attributes)
}

func (c *canvas) circle(centre layout.Point, radius float64, attributes string) {
	c.printf(`<circle cx="%.1f" cy="%.1f" r="%.1f" %s/>`, centre.X, centre.Y, radius, attributes)
}

func (c *canvas) line(from, to layout.Point, colour string, width float64) {
	c.printf(`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%.2f"/>`,
		from.X, from.Y, to.X, to.Y, colour, width)
}

func (c *canvas) curve(path layout.Path, colour string, width float64) {
	c.printf(`<path d="M%.1f %.1f`, path[0].From.X, path[0].From.Y)
	for _, piece := range path {
		c.printf("Q%.1f %.1f %.1f %.1f", piece.Control.X, piece.Control.Y, piece.To.X, piece.To.Y)
	}
	c.printf(`" fill="none" stroke="%s" stroke-width="%.2f"/>`, colour, width)
}

// router finds ways across the picture.
func (c *canvas) router(obstacles, walls []layout.Rect) *layout.Router {
	return &layout.Router{Page: layout.Rect{Size: c.size}.Grow(pictureMargin / 2), Obstacles: obstacles, Walls: walls}
}

// tag writes a cut's weight on its curve, clear of the taken places, and returns them with its own.
// It writes nothing if there is no room.
func (c *canvas) tag(path layout.Path, weight float64, taken []layout.Rect) []layout.Rect {
	text := brief(weight)
	const steps, step = 21, 0.035
	for i := range steps {
		// The places go outward from the middle, to either side in turn.
		along := 0.5 + step*float64((i+1)/2*(1-2*(i%2)))
		place := layout.Around(path.At(along), point(9+letterWidth*float64(len(text)), 16))
		if !slices.ContainsFunc(taken, place.Overlaps) {
			c.rect(place, `rx="4" `+paint("#fff", boundaryColour))
			c.text(place.Centre(), "middle", `font-size="11" font-weight="600" fill="#a34c00"`, text)
			return append(taken, place)
		}
	}
	return taken
}

// group wraps what draw adds in an element with a tooltip.
func (c *canvas) group(class, tooltip string, draw func()) {
	c.printf(`<g class="%s"><title>%s</title>`, class, escape(tooltip))
	draw()
	c.WriteString("</g>\n")
}

// element returns the picture with a margin. A file of its own needs the namespace; a page does not.
func (c *canvas) element(description string, standalone bool) string {
	namespace := ""
	if standalone {
		namespace = ` xmlns="http://www.w3.org/2000/svg"`
	}
	width, height := c.size.X+2*pictureMargin, c.size.Y+2*pictureMargin
	var svg canvas
	svg.printf(`<svg%s viewBox="%d %d %.0f %.0f" width="%.0f" height="%.0f" role="img" aria-label="%s" `,
		namespace, -pictureMargin, -pictureMargin, width, height, width, height, escape(description))
	svg.printf(`font-family="system-ui, 'Segoe UI', Helvetica, Arial, sans-serif" font-size="12" %s stroke-linecap="round">`, fill(inkColour))
	svg.rect(layout.Rect{Size: c.size}.Grow(pictureMargin), fill("#fff"))
	svg.printf("\n%s</svg>\n", c)
	return svg.String()
}

func paint(fill, stroke string) string { return fmt.Sprintf(`fill="%s" stroke="%s"`, fill, stroke) }

func fill(colour string) string { return `fill="` + colour + `"` }

// dashed marks an edge of weight 0.
const dashed = `stroke-dasharray="2 5"`

// halo keeps text legible over lines.
func halo(colour string) string {
	return `paint-order="stroke" stroke="` + colour + `" stroke-width="4" stroke-linejoin="round"`
}

func point(x, y float64) layout.Point { return layout.Point{X: x, Y: y} }

func rectangle(x, y, width, height float64) layout.Rect {
	return layout.Rect{Corner: point(x, y), Size: point(width, height)}
}

// fit scales and moves points, in place, to fill at most the given extent, and returns the extent used.
func fit(points []layout.Point, extent layout.Point, maxScale float64) layout.Point {
	frame := layout.Bounds(points)
	scale := min(maxScale, extent.X/frame.Size.X, extent.Y/frame.Size.Y)
	for i, p := range points {
		points[i] = p.Sub(frame.Corner).Scale(scale)
	}
	return frame.Size.Scale(scale)
}

// legendKey explains one mark, which draw puts in the 20 units to the right of a point.
type legendKey struct {
	meaning string
	draw    func(c *canvas, at layout.Point)
}

func swatch(colour string) func(*canvas, layout.Point) {
	return func(c *canvas, at layout.Point) { c.rect(rectangle(at.X, at.Y-4, 20, 8), fill(colour)) }
}

func stroke(colour string) func(*canvas, layout.Point) {
	return func(c *canvas, at layout.Point) { c.line(at.Add(point(1, 4)), at.Add(point(19, -4)), colour, 2) }
}

func dashes(c *canvas, at layout.Point) {
	c.printf("<g %s>", dashed)
	stroke(edgeColour)(c, at)
	c.WriteString("</g>")
}

// footnote adds some clauses below the picture, on as few lines as its width allows.
func (c *canvas) footnote(clauses []string) {
	const lineHeight, gap = 18, 24
	at := point(math.Inf(1), c.size.Y-4)
	for _, clause := range clauses {
		width := 0.92 * letterWidth * float64(utf8.RuneCountInString(clause))
		if at.X+width > c.size.X {
			at = point(0, at.Y+lineHeight)
		}
		c.text(at, "start", "", clause)
		c.size = point(max(c.size.X, at.X+width), at.Y+8)
		at.X += width + gap
	}
}

// legend adds a line below the picture.
func (c *canvas) legend(title string, keys []legendKey) {
	at := point(0, c.size.Y+26)
	c.text(at, "start", `font-weight="700"`, title)
	at.X += 1.1*letterWidth*float64(len(title)) + 20
	for _, key := range keys {
		key.draw(c, at)
		c.text(at.Add(point(26, 0)), "start", fill(mutedColour), key.meaning)
		at.X += 42 + letterWidth*float64(len(key.meaning))
	}
	c.size = point(max(c.size.X, at.X), at.Y+8)
}
