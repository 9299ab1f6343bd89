package report

import (
	"bufio"
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	// pageWidth is where text wraps. It is fixed, so output is the same on any terminal.
	pageWidth = 100
	// Text names every vertex of an input up to this size, and shortens larger ones.
	maxFullListing = 150
	// A shortened table has this many rows.
	maxShortRows = 30
)

// textTable has right-aligned columns and then one of free text.
type textTable struct {
	header []string
	rows   [][]string
}

func (t textTable) widths() []int {
	widths := make([]int, len(t.header)-1)
	for column := range widths {
		widths[column] = utf8.RuneCountInString(t.header[column])
		for _, row := range t.rows {
			widths[column] = max(widths[column], utf8.RuneCountInString(row[column]))
		}
	}
	return widths
}

// write prints the table. lastColumn gives the lines of a row's free text in the room left for it.
func (t textTable) write(w *bufio.Writer, lastColumn func(row, room int) []string) {
	widths, indent := t.widths(), 0
	for _, width := range widths {
		indent += width + 2
	}
	writeRow := func(cells, lines []string) {
		var text strings.Builder
		for column, width := range widths {
			fmt.Fprintf(&text, "%*s  ", width, cells[column])
		}
		text.WriteString(strings.Join(lines, "\n"+strings.Repeat(" ", indent)))
		fmt.Fprintln(w, strings.TrimRight(text.String(), " "))
	}
	writeRow(t.header, t.header[len(widths):])
	for i, row := range t.rows {
		writeRow(row, lastColumn(i, max(pageWidth-indent, 30)))
	}
}

// memberLines wraps the members' names, terminals first and starred.
// On a large input it gives one line that counts the rest.
func (in Input) memberLines(members []int, terminals map[int]bool, room int) []string {
	short := in.Len > maxFullListing
	if short {
		room -= len(" and 100000 more")
	}
	var lines []string
	line := ""
	for i, v := range terminalsFirst(members, terminals) {
		name := listable(in.Name(v))
		if terminals[v] {
			name += "*"
		}
		switch {
		case i == 0:
			line = name
		case utf8.RuneCountInString(line+", "+name) < room:
			line += ", " + name
		case short:
			return []string{fmt.Sprintf("%s and %d more", line, len(members)-i)}
		default:
			lines, line = append(lines, line+","), name
		}
	}
	return append(lines, line)
}

func terminalsFirst(members []int, terminals map[int]bool) []int {
	if len(terminals) == 0 {
		return members
	}
	var first, rest []int
	for _, v := range members {
		if terminals[v] {
			first = append(first, v)
		} else {
			rest = append(rest, v)
		}
	}
	return append(first, rest...)
}
