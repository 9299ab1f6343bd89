// Package linewise reads SIF, TGF and LGL, which have a few words on each line.
package linewise

import (
	"iter"
	"math"
	"slices"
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
	seen, repeats, numbers := map[interaction]bool{}, 0, 0
	// columns is how many fields of a row are read, which is all unless a header names further ones.
	columns, isFirst := math.MaxInt, true
	for number, line := range filledLines(text) {
		if textio.IsRemark(line) {
			continue
		}
		fields, wasFirst := split(line), isFirst
		isFirst = false
		switch {
		case wasFirst && isSIFHeader(fields):
			columns = 3
			d.Notes.Addf("skipped the header on line %d, and read the first three columns", number)
			continue
		case columns == 3 && fields[0] == "PARTICIPANT": // Pathway Commons goes on with a table of the vertices
			columns = 1
			continue
		}
		fields = fields[:min(len(fields), columns)]
		if len(fields) == 2 {
			return diag.Errorf(number, "a row of SIF has a source, a kind of interaction and its targets, "+
				"but this has two fields (%s reads a list of pairs)", diag.WithFormat.Of("EdgeList"))
		}
		if len(fields) > 3 && textio.IsNumber(fields[len(fields)-1]) && !textio.IsNumber(fields[2]) {
			numbers++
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
	d.Notes.Count(numbers, "row", "took as a vertex the number that ends %s, since SIF has no weights")
	return d.RefuseEdgeAttribute()
}

// IsExtendedSIF reports whether a text has the header of Pathway Commons.
func IsExtendedSIF(head string) bool {
	return strings.HasPrefix(head, "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B")
}

func isSIFHeader(fields []string) bool {
	kinds := []string{"interaction", "interactiontype", "type", "relation", "relationship", "edgetype"}
	return len(fields) > 2 && slices.Contains(kinds, textio.Key(fields[1])) && (fields[0] == "PARTICIPANT_A" ||
		slices.ContainsFunc(draft.UsualEnds, func(usual [2][]string) bool {
			return slices.Contains(usual[0], textio.Key(fields[0])) && slices.Contains(usual[1], textio.Key(fields[2]))
		}))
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
