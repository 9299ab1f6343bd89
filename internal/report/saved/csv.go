package saved

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// formulaStarts are the characters with which a spreadsheet takes a cell for a formula.
const formulaStarts = "=+-@\t\r\n"

// needsApostrophe also holds for a name that only looks escaped, so that escaping can be undone.
func needsApostrophe(name string) bool {
	rest := strings.TrimLeft(name, "' ")
	return rest != "" && strings.IndexByte(formulaStarts, rest[0]) >= 0
}

// Cell returns a name as a CSV cell that spreadsheets show as text and [Reader] reads back.
func Cell(name string) string {
	name = EscapeControls(name)
	if needsApostrophe(name) {
		name = "'" + name
	}
	if name == "" || name != textio.Trim(name) || strings.ContainsAny(name, "\",;\t\r\n") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

func unescape(cell string) string {
	if needsApostrophe(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// The headers that are understood, the likeliest first.
var (
	nameHeaders    = []string{"name", "id", "vertex", "node", "element"}
	clusterHeaders = []string{"cluster", "part", "partition", "block", "host"}
)

// table is the rows below a header, and the two columns that matter.
type table struct {
	rows          *textio.Rows
	name, cluster int
}

// findTable looks for the header among the first rows. The header decides the
// delimiter, which names full of punctuation could otherwise outvote.
func findTable(content string) (table, bool) {
	const maxRowsAbove = 20
	for _, delimiter := range []byte{',', ';', '\t', '|', textio.Spaces} {
		rows := textio.NewRows(content, delimiter)
		for i := 0; i <= maxRowsAbove && rows.Next(); i++ {
			t := table{rows, column(rows.Fields, nameHeaders), column(rows.Fields, clusterHeaders)}
			if t.name >= 0 && t.cluster >= 0 {
				return t, true
			}
		}
	}
	return table{}, false
}

func column(fields, headers []string) int {
	for _, header := range headers {
		if i := slices.IndexFunc(fields, func(field string) bool { return textio.Key(field) == header }); i >= 0 {
			return i
		}
	}
	return -1
}

func (r Reader) parseTable(t table) (Clustering, error) {
	var members []member
	var clusters []string
	for t.rows.Next() {
		fields := t.rows.Fields
		if len(fields) <= max(t.name, t.cluster) || textio.Trim(fields[t.cluster]) == "" {
			if r.Start {
				continue
			}
			return Clustering{}, textio.Errorf(t.rows.Line, "the row %s has no cluster", textio.Quote(t.rows.Raw))
		}
		members = append(members, member{name: unescape(fields[t.name]), line: t.rows.Line})
		clusters = append(clusters, textio.Trim(fields[t.cluster]))
	}
	if err := t.rows.Err(); err != nil {
		return Clustering{}, err
	}
	if r.Hosts {
		return r.match(members, labelByName(members, clusters))
	}
	names, err := label(members, clusters)
	if err != nil {
		return Clustering{}, err
	}
	return r.match(members, names)
}

// label sets each member's label from its cell, and returns the clusters' names if they have any. Clusters have
// numbers, or else all have names. A mixture is more likely a slip, or a mark for "none", than meant.
func label(members []member, clusters []string) ([]string, error) {
	numbered := len(clusters) == 0 || textio.IsNumber(clusters[0])
	for i, cell := range clusters {
		number, isWhole := wholeNumber(strings.Replace(cell, ",", ".", 1))
		switch {
		case numbered && !isWhole:
			return nil, members[i].errorf("%s is not a cluster number: expected a whole number from 0",
				textio.Quote(cell))
		case !numbered && isWhole:
			return nil, members[0].errorf("%s is not a cluster number, as those of other rows are",
				textio.Quote(clusters[0]))
		}
		members[i].label = number
	}
	if numbered {
		return nil, nil
	}
	return labelByName(members, clusters), nil
}

// labelByName numbers the clusters in the order in which they appear, and returns their names.
func labelByName(members []member, clusters []string) (names []string) {
	numbers := map[string]int{}
	for i, cell := range clusters {
		if _, seen := numbers[cell]; !seen {
			numbers[cell] = len(names)
			names = append(names, unescapeControls(unescape(cell)))
		}
		members[i].label = numbers[cell]
	}
	return names
}
