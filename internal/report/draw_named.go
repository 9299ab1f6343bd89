package report

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/symsub/symsub/internal/report/layout"
)

const (
	// An input up to this size is drawn with every name.
	maxNamedVertices = 120
	maxNamedPins     = 1400
	maxLabelLength   = 20
	// titleInset lies between the side of a box and its title.
	titleInset = 12
)

// namedDrawing shows each cluster as a box with its load, and each vertex by name.
type namedDrawing struct {
	Clustering
	canvas
	layout.BoxLayout
	style layout.BoxStyle
	edges []edge
	// boxed has the cluster in each box.
	boxed []int
	// labels and headers are the places of the vertices and of the boxes' titles.
	labels, headers []layout.Rect
	// paths has the way that each edge takes from its first pin.
	paths []layout.Path
	keys  []legendKey
	// feeds has the arrows between the vertices, and onPath those of the worst path.
	feeds  arrows
	onPath map[layout.Link]bool
}

func (c Clustering) newNamedDrawing(x crossings, hues []hue) *namedDrawing {
	const linksPerBox, linkedGap = 2, 76
	d := &namedDrawing{Clustering: c, edges: c.allEdges(), style: c.boxStyle(), boxed: c.occupied()}
	d.direct()
	members := make([][]int, len(d.boxed))
	for box, i := range d.boxed {
		members[box] = c.Clusters[i].Members
	}
	if c.Edges != nil {
		d.arrange(layout.Boxes(c.Len, members, spokes(d.edges), d.style, c.DrawBy))
	} else {
		// With no edges to draw, the boxes themselves are linked, and need room for that.
		links, weights := x.among(d.boxed, linksPerBox)
		if len(links) > 0 {
			d.style.Gap = linkedGap
		}
		d.arrange(layout.LinkedBoxes(c.Len, members, links, weights, d.style))
		d.drawLinks(links, weights)
		d.keys = c.linkKeys(x, len(links))
	}
	for at, box := range d.Boxes {
		colour := hues[d.boxed[at]]
		d.rect(box, `rx="10" `+paint(colour.Pale, colour.Strong))
	}
	d.drawEdges()
	for box, i := range d.boxed {
		d.drawHeader(i, d.Boxes[box].Corner, hues[i])
	}
	terminals := c.terminalSet()
	for v := range c.Len {
		d.drawVertex(v, hues[c.Labels[v]], terminals[v])
	}
	d.tagCutEdges()
	d.drawLegend(len(terminals) > 0)
	return d
}

// direct finds the arrows, and has the layout follow them.
func (d *namedDrawing) direct() {
	d.feeds, d.onPath, d.style.InOrder = d.arrows(nil), map[layout.Link]bool{}, d.staged
	for link, kind := range d.feeds {
		if kind == forwardArrow {
			d.style.Rightward = append(d.style.Rightward, link)
		}
	}
	for _, arc := range d.worstPath().arcs {
		d.onPath[layout.Link{From: arc.From, To: arc.To}] = true
	}
}

// arrange takes a layout, and finds the places of its labels and titles.
func (d *namedDrawing) arrange(boxes layout.BoxLayout) {
	d.BoxLayout, d.size = boxes, boxes.Size
	for _, box := range d.Boxes {
		d.headers = append(d.headers, rectangle(box.Corner.X+titleInset, box.Corner.Y+9, d.style.MinWidth-2*titleInset, 25))
	}
	for _, at := range d.Vertices {
		d.labels = append(d.labels, layout.Around(at, d.style.Label))
	}
}

// drawLinks joins the boxes by lines that end beneath them. They come lightest first.
func (d *namedDrawing) drawLinks(links []layout.Link, weights []float64) {
	paths, router := make([]layout.Path, len(links)), d.router(nil, d.Boxes)
	feeds := d.arrows(d.Labels)
	for i, link := range links {
		paths[i] = router.Route(d.Boxes[link.From].Centre(), d.Boxes[link.To].Centre())
		from, to, width := d.boxed[link.From], d.boxed[link.To], 0.6+4*weights[i]/weights[len(weights)-1]
		d.group("edge", d.describeLink(from, to, weights[i]), func() {
			d.curve(paths[i], boundaryColour, width)
			d.arrowhead(paths[i], false, within(d.Boxes[link.To]), feeds.between(from, to), boundaryColour, width)
			d.arrowhead(paths[i], true, within(d.Boxes[link.From]), feeds.between(to, from), boundaryColour, width)
		})
	}
	d.tagLinks(paths, weights, slices.Clone(d.Boxes))
}

func (c Clustering) boxStyle() layout.BoxStyle {
	longest := 0
	for v := range c.Len {
		longest = max(longest, utf8.RuneCountInString(c.label(v)))
	}
	label := point(max(28, 14+letterWidth*float64(longest)), 24)
	style := layout.BoxStyle{Label: label, Cell: label.Add(point(24, 26)), Header: 40, MinWidth: 170, Gap: 44, Margin: 14}
	// Aim at a page half as wide again as it is high.
	area := 0.0
	for _, i := range c.occupied() {
		area += 1.25 * float64(len(c.Clusters[i].Members)) * style.Cell.X * style.Cell.Y
		area += 1.6 * style.MinWidth * (style.Header + style.Gap)
	}
	style.PageWidth = min(1300, max(1120, math.Sqrt(2*area)))
	return style
}

func (in Input) label(vertex int) string { return shorten(printable(in.Name(vertex)), maxLabelLength) }

// drawHeader gives a box its title and a bar of its load.
func (d *namedDrawing) drawHeader(i int, corner layout.Point, colour hue) {
	const inset = titleInset
	width, load := d.style.MinWidth-2*inset, d.loadText(d.load(i))
	// The title is bold, and so a little wider than other text.
	room := int((width - letterWidth*float64(len(load)+1)) / (1.08 * letterWidth))
	d.group("cluster", d.describeCluster(i), func() {
		d.text(corner.Add(point(inset, 16)), "start",
			`font-weight="700" `+halo(colour.Pale), shorten(d.heading(i), max(room, 6)))
		ink := mutedColour
		if d.isOver(i) {
			ink = overColour
		}
		d.text(corner.Add(point(inset+width, 16)), "end", fill(ink)+" "+halo(colour.Pale), load)
		x, y := corner.X+inset, corner.Y+27
		d.rect(rectangle(x, y, width, 7), paint("#fff", ruleColour))
		if weight, size := d.filled(i); d.budgetOf(i) > 0 {
			unit := width / max(1, size)
			d.rect(rectangle(x, y, unit*size, 7), fill(boundaryColour))
			d.rect(rectangle(x, y, unit*weight, 7), fill(weightColour))
		}
	})
}

func (c Clustering) describeCluster(i int) string {
	cluster := c.Clusters[i]
	return fmt.Sprintf("%s: %s, weight %s, boundary %s, size %s (%s)", c.heading(i),
		Count(len(cluster.Members), "member", "members"), Number(cluster.Weight), Number(cluster.Boundary),
		Number(cluster.Size), c.describeLoad(i))
}

func (c Clustering) describeLoad(i int) string {
	if c.PeakLoad > 0 {
		return "load " + Number(c.load(i))
	}
	return percent(c.load(i)) + " of the budget"
}

// headline sums up a picture.
func (c Clustering) headline() string {
	if c.Hosts == nil {
		return fmt.Sprintf("cut %s, budget %s", Number(c.Cut), Precise(c.Budget))
	}
	return fmt.Sprintf("largest load %s, cut %s on %s", c.loadText(c.load(c.fullest(1)[0])), Number(c.Cut), c.inUse())
}

// drawEdges draws the cut edges last, so that they lie on top.
func (d *namedDrawing) drawEdges() {
	lightest, heaviest := math.Inf(1), math.SmallestNonzeroFloat64
	for _, e := range d.edges {
		lightest, heaviest = min(lightest, e.weight), max(heaviest, e.weight)
	}
	if lightest == heaviest {
		heaviest *= 6 // where width tells nothing, thin lines are clearer
	}
	// A crowd of lines must be thin and faint to show anything.
	crowding := min(1, 80/float64(max(1, len(d.edges))))
	d.printf(`<g opacity="%.2f">`, 0.45+0.55*crowding)
	router := d.router(d.labels, d.headers)
	router.Deadline = d.DrawBy
	d.paths = make([]layout.Path, len(d.edges))
	for _, cut := range []bool{false, true} {
		for i, e := range d.edges {
			if d.cuts(e) == cut {
				d.paths[i] = d.drawEdge(router, e, 0.8+3*crowding*math.Sqrt(e.weight/heaviest))
			}
		}
	}
	d.WriteString("</g>\n")
	if len(d.edges) > 0 {
		d.keys = append(d.keys, legendKey{"edge", stroke(edgeColour)}, legendKey{"cut edge", stroke(boundaryColour)})
	}
	if slices.ContainsFunc(d.edges, func(e edge) bool { return e.weight == 0 }) {
		d.keys = append(d.keys, legendKey{"weight 0", dashes})
	}
	d.keys = append(d.keys, d.feeds.keys()...)
	if len(d.onPath) > 0 {
		d.keys = append(d.keys, legendKey{"worst path", swatch(pathColour)})
	}
}

// drawEdge draws a hyperedge as a dot with a line to each pin. It returns the line from the first.
func (d *namedDrawing) drawEdge(router *layout.Router, e edge, width float64) (first layout.Path) {
	colour := edgeColour
	if d.cuts(e) {
		colour = boundaryColour
	}
	if e.weight == 0 {
		d.printf("<g %s>", dashed)
		defer d.WriteString("</g>")
	}
	d.group("edge", fmt.Sprintf("%s: weight %s", d.List(e.pins, 8), Number(e.weight)), func() {
		if len(e.pins) == 2 {
			u, v := e.pins[0], e.pins[1]
			first = router.Route(d.Vertices[u], d.Vertices[v])
			d.drawLine(first, d.isOnPath(u, v) || d.isOnPath(v, u), colour, width)
			d.arrowhead(first, false, within(d.labels[v]), d.feeds.between(u, v), colour, width)
			d.arrowhead(first, true, within(d.labels[u]), d.feeds.between(v, u), colour, width)
			return
		}
		hub, producer := d.hub(e), d.feeds.producer(e.pins)
		carriesPath := slices.ContainsFunc(e.pins, func(v int) bool { return d.isOnPath(producer, v) })
		for _, v := range slices.Backward(e.pins) {
			first = router.Route(d.Vertices[v], hub)
			d.drawLine(first, d.isOnPath(producer, v) || v == producer && carriesPath, colour, width)
			d.arrowhead(first, true, within(d.labels[v]), d.feeds.between(producer, v), colour, width)
		}
		d.circle(hub, width+1.5, fill(colour))
	})
	return first
}

func (d *namedDrawing) isOnPath(from, to int) bool { return d.onPath[layout.Link{From: from, To: to}] }

func (d *namedDrawing) drawLine(path layout.Path, onPath bool, colour string, width float64) {
	if onPath {
		d.curve(path, pathColour, width+6)
	}
	d.curve(path, colour, width)
}

// hub is the middle of an edge's pins, moved below anything that would hide it.
func (d *namedDrawing) hub(e edge) layout.Point {
	hub := layout.Mean(d.Vertices, e.pins)
	for _, place := range slices.Concat(d.headers, d.labels) {
		if place.Grow(4).Overlaps(layout.Rect{Corner: hub}) {
			return point(hub.X, place.Corner.Y+place.Size.Y+6)
		}
	}
	return hub
}

func (d *namedDrawing) drawVertex(v int, colour hue, terminal bool) {
	background, ink := "#fff", inkColour
	tooltip := fmt.Sprintf("%s: weight %s", printable(d.Name(v)), Number(d.weight(v)))
	if terminal {
		background, ink = inkColour, "#fff"
		tooltip += ", terminal"
	}
	d.group("vertex", tooltip, func() {
		d.rect(d.labels[v], `rx="12" `+paint(background, colour.Strong))
		d.text(d.Vertices[v], "middle", fill(ink), d.label(v))
	})
}

func (d *namedDrawing) tagCutEdges() {
	var cut []int
	for i, e := range d.edges {
		if d.cuts(e) {
			cut = append(cut, i)
		}
	}
	if len(cut) > maxTaggedCuts || !slices.ContainsFunc(d.edges, func(e edge) bool { return e.weight != 1 }) {
		return
	}
	taken := slices.Concat(d.labels, d.headers)
	for _, i := range cut {
		taken = d.tag(d.paths[i], d.edges[i].weight, taken)
	}
}

func (d *namedDrawing) drawLegend(hasTerminals bool) {
	keys := append([]legendKey{{"weight", swatch(weightColour)}, {"boundary", swatch(boundaryColour)}}, d.keys...)
	if hasTerminals {
		keys = append(keys, legendKey{"terminal", func(c *canvas, at layout.Point) {
			c.rect(rectangle(at.X, at.Y-6, 20, 12), `rx="6" `+fill(inkColour))
		}})
	}
	d.legend(capitalized(d.headline()), keys)
	d.footnote(d.measureNotes())
}
