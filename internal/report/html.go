package report

import (
	"bufio"
	"embed"
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed page/*
var pageFiles embed.FS

const (
	maxPageRows = 1000
	// The page names about this many members in all, and at least a few of each cluster.
	maxPageNames = 5000
)

// page is what every report has. The pages hold no script and load nothing.
type page struct {
	Title, Subtitle string
	Tiles           []tile
}

// tile is a headline figure.
type tile struct{ Label, Value, Detail string }

// figure is a picture with its heading.
type figure struct {
	Heading, Caption string
	picture          *canvas
}

// SVG returns the picture, in which canvas has escaped every name.
func (f figure) SVG() template.HTML { return template.HTML(f.picture.element(f.Heading, false)) }

// writePage parses the templates on use, so that other formats do not pay for them.
func writePage[Page any](w *bufio.Writer, name string, content Page) error {
	templates, err := template.ParseFS(pageFiles, "page/*")
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, name, content)
}

type clusteringPage struct {
	page
	// Noun is what a cluster is called, and Heading the same at the head of a column.
	Noun, Heading string
	Broken        []string
	Figures       []figure
	Limits        []limitRow
	Path          *pathSection
	Loads         loadTable
	Resources     *resourceTable
	Traffic       []trafficRow
	TrafficNote   string
	CutEdges      []cutEdgeRow
	CutNote       string
	Moves         []moveJSON
	MovesNote     string
}

type trafficRow struct{ Between, Width, Amount, Share string }

type cutEdgeRow struct{ Ends, Clusters, Cost, Share string }

// WriteHTML gives a self-contained report.
func (c Clustering) WriteHTML(w *bufio.Writer) error {
	return writePage(w, "clustering.html", c.page(c.tiles()))
}

// page has all that the reports of clusterings and of placements share.
func (c Clustering) page(tiles []tile) clusteringPage {
	x := c.crossings()
	hues := x.hues(len(c.Clusters))
	if connectivity := c.connectivity(); connectivity != nil {
		tiles = append(tiles, tile{"Connectivity", Number(*connectivity), "Σ w(λ−1) over the hyperedges"})
	}
	content := clusteringPage{
		page:     page{printable(c.Title), c.subtitle(x), tiles},
		Noun:     c.noun(),
		Heading:  capitalized(c.noun()),
		Figures:  c.figures(x, hues),
		Limits:   c.limitRows(),
		Loads:    c.loadTable(hues),
		CutEdges: c.cutEdgeRows(x),
		CutNote:  fmt.Sprintf("%d of %s cross between %ss.", x.cut, Count(x.edges, "edge", "edges"), c.noun()),
	}
	content.Traffic, content.TrafficNote = c.trafficRows(x)
	if path := c.worstPath(); path.arcs != nil {
		content.Tiles = append(content.Tiles, tile{"Worst path", Number(path.latency), "its latency, in " + path.crossingCount()})
		content.Path = c.pathSection(path)
	}
	if c.Change != nil {
		content.Tiles = append(content.Tiles, tile{"Moved", strconv.Itoa(len(c.Change.moved)), c.changeDetail()})
		content.Moves, content.MovesNote = c.shownMoves(maxPageRows)
	}
	return content
}

// WriteSVG gives the report's first picture.
func (c Clustering) WriteSVG(w *bufio.Writer) error {
	x := c.crossings()
	first := c.overview(x, x.hues(len(c.Clusters)))
	_, err := w.WriteString(first.picture.element(first.Heading, true))
	return err
}

// DrawingTime is roughly how long one processor takes to lay out the input's pictures.
func (in Input) DrawingTime() time.Duration {
	switch {
	case in.Len <= maxNamedVertices:
		return 300 * time.Millisecond
	case in.Len <= maxMappedVertices:
		return time.Duration(in.Len) * 60 * time.Microsecond
	}
	return 100 * time.Millisecond
}

func (c Clustering) subtitle(x crossings) string {
	parts := []string{Count(c.Len, "element", "elements")}
	if c.Edges != nil {
		parts = []string{Count(c.Len, "vertex", "vertices"), Count(x.edges, "edge", "edges")}
	}
	if len(c.Terminals) > 0 {
		parts = append(parts, Count(len(c.Terminals), "terminal", "terminals"))
	}
	if c.Hosts != nil {
		return strings.Join(append(parts, c.count()), " · ")
	}
	return strings.Join(append(parts, "budget "+Precise(c.Budget)), " · ")
}

func (c Clustering) tiles() []tile {
	tiles := []tile{
		{"Cut", Number(c.Cut), c.statusLine()},
		gapTile(c.gap(), "no feasible cut is below "+Number(c.LowerBound)),
		{"Clusters", strconv.Itoa(len(c.Clusters)), "budget " + Precise(c.Budget) + " each"},
		{"Largest size", Number(c.MaxSize), percent(share(c.MaxSize, c.Budget)) + " of the budget"},
	}
	if c.Goal != nil {
		tiles = slices.Insert(tiles, 2, tile{"Cut", Number(c.Cut), "between clusters"})
		tiles[0], tiles[1] = c.Goal.tile(c.statusLine()), gapTile(c.gap(), c.boundClause())
	}
	if c.Guarantee != nil {
		detail := "ε = " + Number(c.Guarantee.Epsilon) + ", cut ≤ α·Hₙ·optimum"
		tiles = append(tiles, tile{"Guarantee", "α = " + brief(c.Guarantee.Alpha), detail})
	}
	return tiles
}

func (c Clustering) canName(x crossings) bool {
	return c.Len <= maxNamedVertices && x.pins <= maxNamedPins
}

func (c Clustering) overview(x crossings, hues []hue) figure {
	const hint = " Point at anything for its figures."
	if c.canName(x) {
		caption := "A full bar is " + c.fullBar() + "."
		if x.edges > 0 {
			caption += " Thicker edges are heavier."
		} else if len(x.pairs) > 0 {
			caption += " Thicker lines carry more of the cut."
		}
		if c.staged {
			caption += " The stages are in reading order."
		}
		heading := "The graph, by "
		if c.Edges == nil {
			heading = "The elements, by "
		}
		return figure{heading + c.noun(), caption + hint, &c.newNamedDrawing(x, hues).canvas}
	}
	caption := "A full ring is " + c.fullBar() + ". Thicker lines carry more of the cut."
	if c.staged {
		caption += " The stages run clockwise from the left."
	}
	return figure{"The " + c.noun() + " graph", caption + hint, c.drawClusterGraph(x, hues)}
}

func (c Clustering) figures(x crossings, hues []hue) []figure {
	if c.Len == 0 {
		return nil
	}
	figures := []figure{c.overview(x, hues)}
	if !c.canName(x) && x.edges > 0 && c.Len <= maxMappedVertices && x.pins <= maxMappedPins {
		figures = append(figures,
			figure{"Every vertex", "Distances on the page follow distances in the graph.", c.drawMap(hues)})
	}
	return figures
}

// trafficRows lists the pairs of clusters with the most between them, and says how that was measured.
func (c Clustering) trafficRows(x crossings) (rows []trafficRow, note string) {
	const maxListed = 30
	for at := len(x.pairs) - 1; at >= 0 && len(rows) < maxListed; at-- {
		pair := x.pairs[at]
		amount, most := x.between[pair], x.between[x.pairs[len(x.pairs)-1]]
		between := c.shownName(pair.From) + " — " + c.shownName(pair.To)
		rows = append(rows,
			trafficRow{between, cssPercent(share(amount, most)), Number(amount), percent(share(amount, c.Cut))})
	}
	switch {
	case c.Edges == nil:
		note = fmt.Sprintf("Between A and B passes (f(P ∪ A) + f(P ∪ B) − f(P ∪ A ∪ B) − f(P)) / 2, where f is the cost, "+
			"and P holds the %ss that are listed before both. Over all pairs, that adds up to the cut.", c.noun())
	case c.Hypergraph:
		note = fmt.Sprintf("What a hyperedge adds to the cut is spread evenly over a ring through its %ss.", c.noun())
	default:
		note = "Each figure is the weight of the edges between the two, in both directions."
	}
	if x.unfinished {
		note += fmt.Sprintf(" These are the %d heaviest pairs that were found.", len(rows))
	} else if len(rows) < len(x.pairs) {
		note += fmt.Sprintf(" These are the %d heaviest of %d pairs.", len(rows), len(x.pairs))
	}
	return rows, note
}

func (c Clustering) cutEdgeRows(x crossings) (rows []cutEdgeRow) {
	const maxListed = 6
	for _, e := range x.heaviest {
		ends := c.List(e.pins, maxListed)
		between := Input{Name: c.clusterName}.List(touched(c.Labels, e.pins, nil), maxListed)
		if len(e.pins) == 2 {
			ends = printable(c.Name(e.pins[0])) + " — " + printable(c.Name(e.pins[1]))
			between = c.shownName(c.Labels[e.pins[0]]) + " — " + c.shownName(c.Labels[e.pins[1]])
		}
		rows = append(rows, cutEdgeRow{ends, between, Number(e.weight), percent(share(e.weight, c.Cut))})
	}
	return rows
}
