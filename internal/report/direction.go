package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/cutfunc"
)

// Direction holds an input's arcs.
type Direction struct {
	// Graph is that of Arcs, whose weights are their delays.
	Graph *measure.Digraph
	Arcs  []cutfunc.Edge
	// Feedback has the arcs that count in the cut and not in the order.
	Feedback []cutfunc.Edge
	// Untimed says that the delays are not known, so that no path is the worst.
	Untimed bool
}

// Order lists so many parts as [measure.Digraph.Order] does, and keeps an order that is already that of a pipeline.
func (d *Direction) Order(labels []int, parts int) []int {
	order, _ := d.Graph.Order(measure.Partition{Labels: labels, Parts: parts})
	if !d.runsBackward(labels) {
		used := len(slices.Compact(slices.Sorted(slices.Values(labels))))
		slices.Sort(order[:used])
	}
	return order
}

func (d *Direction) runsBackward(labels []int) bool {
	return slices.ContainsFunc(d.Arcs, func(arc cutfunc.Edge) bool { return labels[arc.From] > labels[arc.To] })
}

// ListStages lists the clusters in the given order of a pipeline, and returns each one's new place.
// Clusters without names are numbered anew, and those with names keep them.
func (c *Clustering) ListStages(order []int) (place []int) {
	place = make([]int, len(order))
	for stage, i := range order {
		place[i] = stage
	}
	c.Labels = pick(place, c.Labels)
	c.Clusters, c.Names, c.Hosts = pick(c.Clusters, order), pick(c.Names, order), pick(c.Hosts, order)
	if c.Change != nil {
		change := *c.Change
		change.continues = pick(change.continues, order)
		c.Change = &change
	}
	c.staged = !c.Direction.runsBackward(c.Labels)
	return place
}

// pick returns the values at some indices, or nil if there are no values.
func pick[T any](values []T, indices []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for at, i := range indices {
		picked[at] = values[i]
	}
	return picked
}

// worstPath is the path whose cut arcs have the most delay.
type worstPath struct {
	arcs, crossings []cutfunc.Edge
	latency         float64
}

// worstPath has no arcs if the input has none, or if they form a cycle.
func (c Clustering) worstPath() (path worstPath) {
	if c.Direction == nil || c.Direction.Untimed {
		return path
	}
	path.arcs = c.Direction.Graph.WorstPath(c.Labels)
	for _, arc := range path.arcs {
		if c.Labels[arc.From] != c.Labels[arc.To] {
			path.crossings, path.latency = append(path.crossings, arc), path.latency+arc.Weight
		}
	}
	return path
}

func (p worstPath) vertices() []int {
	vertices := []int{p.arcs[0].From}
	for _, arc := range p.arcs {
		vertices = append(vertices, arc.To)
	}
	return vertices
}

func (p worstPath) crossingCount() string { return Count(len(p.crossings), "crossing", "crossings") }

func (p worstPath) text() string { return "latency " + Number(p.latency) + " in " + p.crossingCount() }

// route names the ends of a path.
func (c Clustering) route(p worstPath) string {
	return fmt.Sprintf("from %s to %s", printable(c.Name(p.arcs[0].From)), printable(c.Name(p.arcs[len(p.arcs)-1].To)))
}

func (c Clustering) writePathLine(w *bufio.Writer, p worstPath) {
	if p.arcs != nil {
		fmt.Fprintf(w, "path    %s, on the worst path %s\n", p.text(), c.route(p))
	}
}

// crossingRow is a cut arc of the worst path, with printable names.
type crossingRow struct{ From, To, Delay, Arc string }

// crossingRows returns the first crossings, and a sentence on any that are left out.
func (c Clustering) crossingRows(p worstPath, limit int) (rows []crossingRow, note string) {
	for _, arc := range p.crossings[:min(limit, len(p.crossings))] {
		rows = append(rows, crossingRow{
			c.shownName(c.Labels[arc.From]), c.shownName(c.Labels[arc.To]), Number(arc.Weight),
			printable(c.Name(arc.From)) + " → " + printable(c.Name(arc.To)),
		})
	}
	if len(rows) < len(p.crossings) {
		note = fmt.Sprintf("These are the first %d of %s. --format json lists them all.", limit, p.crossingCount())
	}
	return rows, note
}

func (c Clustering) writeCrossings(w *bufio.Writer, p worstPath) {
	rows, note := c.crossingRows(p, c.rowLimit())
	if rows == nil {
		return
	}
	table := textTable{header: []string{"from", "to", "delay", "crossing of the worst path"}}
	for _, row := range rows {
		table.rows = append(table.rows, []string{row.From, row.To, row.Delay})
	}
	fmt.Fprintln(w)
	table.write(w, func(row, _ int) []string { return []string{rows[row].Arc} })
	if note != "" {
		fmt.Fprintf(w, "\n%s\n", note)
	}
}

// pathSection is the page's account of the worst path.
type pathSection struct {
	Summary, Note string
	Rows          []crossingRow
}

func (c Clustering) pathSection(p worstPath) *pathSection {
	const mostNamed = 60
	var steps []string
	vertices := p.vertices()
	for _, v := range vertices[:min(len(vertices), mostNamed)] {
		steps = append(steps, printable(c.Name(v)))
	}
	if rest := len(vertices) - mostNamed; rest > 0 {
		steps = append(steps, fmt.Sprintf("%d more", rest))
	}
	section := &pathSection{Summary: fmt.Sprintf("An arc counts its delay only if it crosses between %ss. The worst path has %s: %s.",
		c.noun(), p.text(), strings.Join(steps, " → "))}
	section.Rows, section.Note = c.crossingRows(p, maxPageRows)
	return section
}

type pathJSON struct {
	Latency   float64        `json:"latency"`
	Vertices  []string       `json:"vertices"`
	Crossings []crossingJSON `json:"crossings"`
}

// crossingJSON is an arc from Source, in the cluster From, to Target, in the cluster To.
type crossingJSON struct {
	Source string  `json:"source"`
	Target string  `json:"target"`
	From   string  `json:"from"`
	To     string  `json:"to"`
	Delay  float64 `json:"delay"`
}

func (c Clustering) pathJSON() *pathJSON {
	p := c.worstPath()
	if p.arcs == nil {
		return nil
	}
	path := &pathJSON{p.latency, c.names(p.vertices()), make([]crossingJSON, len(p.crossings))}
	for i, arc := range p.crossings {
		path.Crossings[i] = crossingJSON{
			c.Name(arc.From), c.Name(arc.To), c.clusterName(c.Labels[arc.From]), c.clusterName(c.Labels[arc.To]), arc.Weight,
		}
	}
	return path
}

// listedVertices returns the vertices in their own order, or stage by stage in a pipeline.
func (c Clustering) listedVertices() []int {
	vertices := make([]int, len(c.Labels))
	for v := range vertices {
		vertices[v] = v
	}
	if c.staged {
		slices.SortStableFunc(vertices, func(a, b int) int { return c.Labels[a] - c.Labels[b] })
	}
	return vertices
}
