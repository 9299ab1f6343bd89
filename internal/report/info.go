package report

import (
	"bufio"
	"fmt"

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
	Version      int        `json:"version"`
	Format       string     `json:"format"`
	Vertices     int        `json:"vertices"`
	Edges        int        `json:"edges"`
	Hyperedges   int        `json:"hyperedges"`
	VertexWeight optional   `json:"vertex_weight"`
	EdgeWeight   optional   `json:"edge_weight"`
	Components   int        `json:"components,omitempty"`
	Terminals    []string   `json:"terminals"`
	Together     [][]string `json:"together"`
	Notes        []string   `json:"notes"`
}

func (i Info) count() infoJSON {
	counts := infoJSON{
		Version: saved.Version, Format: i.Format, Vertices: i.Len,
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
