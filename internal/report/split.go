package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/settheory"
)

// Split is a division into a given number of parts, with no budget.
type Split struct {
	Input
	// Labels numbers the parts from 0, in the order of their first vertices.
	Labels []int
	// Value is half the sum of the parts' boundaries.
	Value float64
}

// WriteText gives the value and a row per part.
func (s Split) WriteText(w *bufio.Writer) error {
	parts := settheory.Partition(s.Labels).Blocks()
	k := len(parts)
	fmt.Fprintf(w, "value   %s in %s\n", Precise(s.Value), Count(k, "part", "parts"))
	if k <= 2 || s.Value == 0 {
		fmt.Fprint(w, "status  optimal\n\n")
	} else {
		fmt.Fprintf(w, "status  at most %s times the optimum\n\n", Number(2-2/float64(k)))
	}
	shown := greatest(k, s.rowLimit(), func(i int) float64 { return float64(len(parts[i])) })
	table := textTable{header: []string{"part", "count", "members"}}
	for _, i := range shown {
		table.rows = append(table.rows, []string{strconv.Itoa(i), strconv.Itoa(len(parts[i]))})
	}
	table.write(w, func(row, room int) []string { return s.memberLines(parts[shown[row]], nil, room) })
	s.writeShortened(w, len(shown), k, "parts")
	return nil
}

// WriteJSON gives the value and each part's names.
func (s Split) WriteJSON(w *bufio.Writer) error {
	parts := [][]string{}
	for _, members := range settheory.Partition(s.Labels).Blocks() {
		parts = append(parts, s.names(members))
	}
	return writeJSON(w, struct {
		Version int        `json:"version"`
		Value   float64    `json:"value"`
		Parts   [][]string `json:"parts"`
	}{saved.Version, s.Value, parts})
}

// WritePart gives one part number per line.
func (s Split) WritePart(w *bufio.Writer) error { return writePart(w, s.Labels) }

// WriteCSV gives each vertex's name and part, in the columns of a clustering.
func (s Split) WriteCSV(w *bufio.Writer) error {
	return Clustering{Input: s.Input, Result: clustering.Result{Labels: s.Labels}}.WriteCSV(w)
}
