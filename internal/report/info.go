package report

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/report/saved"
)

// Info describes what was read.
type Info struct {
	Input
	// Format names the file's format, or the kind of cost.
	Format   string
	Together [][]int
	// Notes say what was merged, dropped or assumed.
	Notes []string
}

type infoJSON struct {
	Version      int      `json:"version"`
	Format       string   `json:"format"`
	Vertices     int      `json:"vertices"`
	Edges        int      `json:"edges"`
	Hyperedges   int      `json:"hyperedges"`
	VertexWeight optional `json:"vertex_weight"`
	EdgeWeight   optional `json:"edge_weight"`
	Components   int      `json:"components,omitempty"`
	Directed     bool     `json:"directed"`
	*arcsJSON
	Terminals []string   `json:"terminals"`
	Together  [][]string `json:"together"`
	Notes     []string   `json:"notes"`
}

type arcsJSON struct {
	Arcs     int  `json:"arcs"`
	Feedback int  `json:"feedback_arcs"`
	Acyclic  bool `json:"acyclic"`
	// Cycles holds each group of vertices that all reach each other.
	Cycles [][]string `json:"cycles"`
}

func (i Info) countArcs() *arcsJSON {
	if i.Direction == nil {
		return nil
	}
	counts := &arcsJSON{Arcs: len(i.Direction.Arcs), Feedback: len(i.Direction.Feedback), Cycles: [][]string{}}
	for _, group := range i.Direction.Graph.Cycles() {
		counts.Cycles = append(counts.Cycles, i.names(group))
	}
	counts.Acyclic = len(counts.Cycles) == 0
	return counts
}

// lines returns what the text says under "directed" and "acyclic".
func (a *arcsJSON) lines() (directed, acyclic string) {
	directed = "yes, with " + Count(a.Arcs, "arc", "arcs")
	if a.Feedback > 0 {
		directed += fmt.Sprintf(" and %d more marked as feedback", a.Feedback)
	}
	if a.Acyclic {
		return directed, "yes"
	}
	largest := slices.MaxFunc(a.Cycles, func(a, b []string) int { return len(a) - len(b) })
	names := Input{Name: func(v int) string { return largest[v] }}.List(flat.Convert[int](flat.Identity(len(largest))), 8)
	if len(a.Cycles) == 1 {
		return directed, "no: " + names + " are on a cycle"
	}
	return directed, fmt.Sprintf("no: %d groups are on cycles, and the largest is %s", len(a.Cycles), names)
}

func (i Info) count() infoJSON {
	counts := infoJSON{
		Version: saved.Version, Format: i.Format, Vertices: i.Len, Directed: i.Direction != nil, arcsJSON: i.countArcs(),
		Terminals: i.names(i.Terminals), Together: [][]string{}, Notes: append([]string{}, i.Notes...),
	}
	for v := range i.Len {
		counts.VertexWeight += optional(i.weight(v))
	}
	for _, group := range i.Together {
		counts.Together = append(counts.Together, i.names(group))
	}
	if i.Edges == nil {
		return counts
	}
	joined := flat.NewUnionFind(i.Len)
	for pins, weight := range i.Edges {
		counts.Edges++
		counts.EdgeWeight += optional(weight)
		if len(pins) > 2 {
			counts.Hyperedges++
		}
		for _, v := range pins[1:] {
			joined.Union(int32(pins[0]), int32(v))
		}
	}
	_, counts.Components = joined.Labels()
	return counts
}

// WriteText gives a line for each count.
func (i Info) WriteText(w *bufio.Writer) error {
	counts := i.count()
	line := func(heading, text string) { fmt.Fprintf(w, "%-15s%s\n", heading, text) }
	line("format", i.Format)
	line("vertices", fmt.Sprint(i.Len))
	line("vertex weight", Precise(float64(counts.VertexWeight)))
	if i.Edges != nil {
		edges := fmt.Sprint(counts.Edges)
		if counts.Hyperedges > 0 {
			edges += fmt.Sprintf(" (%d with three pins or more)", counts.Hyperedges)
		}
		line("edges", edges)
		line("edge weight", Precise(float64(counts.EdgeWeight)))
		line("components", fmt.Sprint(counts.Components))
	}
	if counts.Directed {
		directed, acyclic := counts.lines()
		line("directed", directed)
		line("acyclic", acyclic)
	} else if i.Edges != nil {
		line("directed", "no")
	}
	if len(i.Terminals) > 0 {
		line("terminals", i.List(i.Terminals, 12))
	}
	for _, group := range i.Together[:min(len(i.Together), maxShortRows)] {
		line("together", i.List(group, 12))
	}
	if rest := len(i.Together) - maxShortRows; rest > 0 {
		line("together", "and "+Count(rest, "more group", "more groups"))
	}
	return nil
}

// WriteJSON gives the counts.
func (i Info) WriteJSON(w *bufio.Writer) error { return writeJSON(w, i.count()) }
