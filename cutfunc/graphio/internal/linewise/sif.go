// Package linewise reads SIF, TGF and LGL, which have a few words on each line.
package linewise

import (
	"iter"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// filledLines yields each line that is not empty, trimmed, with its number.
func filledLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			line = textio.Trim(line)
			if line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// ParseSIF reads Cytoscape's Simple Interaction Format: rows of a source, a kind of
// interaction and its targets, or of one vertex. A repeated interaction is the same edge.
func ParseSIF(text string, d *draft.Draft) error {
	// One tab anywhere makes the spaces part of the names.
	split := strings.Fields
	if strings.Contains(text, "\t") {
		split = splitAtTabs
	}
	type interaction struct {
		from, to int32
		kind     string
	}
	seen, repeats := map[interaction]bool{}, 0
	for number, line := range filledLines(text) {
		if textio.IsRemark(line) {
			continue
		}
		fields := split(line)
		if len(fields) == 2 {
			return diag.Errorf(number, "a row of SIF has a source, a kind of interaction and its targets, "+
				"but this has two fields (%s reads a list of pairs)", diag.WithFormat.Of("EdgeList"))
		}
		from := d.Vertex(fields[0])
		for _, name := range fields[min(2, len(fields)):] {
			edge := interaction{from, d.Vertex(name), fields[1]}
			if seen[edge] {
				repeats++
				continue
			}
			seen[edge] = true
			d.AddEdge(from, edge.to)
		}
	}
	d.Notes.Count(repeats, "repeated interaction", "dropped %s")
	return d.RefuseEdgeAttribute()
}

func splitAtTabs(line string) (fields []string) {
	for field := range strings.SplitSeq(line, "\t") {
		field = textio.Trim(field)
		if field != "" {
			fields = append(fields, field)
		}
	}
	return fields
}
