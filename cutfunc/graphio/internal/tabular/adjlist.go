package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// networkXBanner is the comment that NetworkX writes above an adjacency list.
var networkXBanner = regexp.MustCompile(`^#.*\n# GMT \w{3} \w{3} [ \d]\d [\d:]{8} \d{4}\s*\n#`)

// HasNetworkXBanner reports whether NetworkX's comment stands above the rows.
func HasNetworkXBanner(text string) bool {
	return strings.HasPrefix(text, "#") && networkXBanner.MatchString(text[:min(len(text), 4096)])
}

// adjacencyRows is one way to split the rows of an adjacency list.
type adjacencyRows struct{ *sheet.Sheet }

// ParseAdjacencyList reads rows of a vertex and its neighbours, as NetworkX and Gephi write them.
func ParseAdjacencyList(text string, d *draft.Draft) error {
	rows, err := chooseAdjacencyRows(text, d)
	if err != nil {
		return err
	}
	var beginsRow []bool
	repeated := draft.Reference{}
	err = rows.visit(&d.Notes, func(names []string, line int) error {
		if textio.FieldAt(names, 0) == "" {
			return diag.Errorf(line, "the row does not begin with a vertex")
		}
		from := d.Vertex(names[0])
		for _, name := range names[1:] {
			if isDictionary(name) {
				return diag.Errorf(line, "%s begins an edge's data, which an adjacency list cannot hold: "+
					"write the graph as an edge list", textio.Quote(name))
			}
			if name != "" {
				d.AddEdge(from, d.Vertex(name))
			}
		}
		beginsRow = append(beginsRow, make([]bool, len(d.IDs)-len(beginsRow))...)
		if beginsRow[from] {
			repeated = cmp.Or(repeated, draft.Reference{ID: names[0], Line: line})
		}
		beginsRow[from] = true
		return nil
	})
	maySplitNames := d.Delimiter == 0 && strings.IndexByte("\t;|", rows.Delimiter) < 0
	if err != nil || !maySplitNames || !HasNetworkXBanner(text) {
		return err
	}
	// NetworkX gives each vertex one row, and does not quote a name that holds the delimiter.
	advice := diag.Newf(`: if names hold spaces or commas, write the list with delimiter="\t", `+
		`and otherwise give %s`, diag.WithDelimiter)
	if repeated.Line > 0 {
		return diag.Errorf(repeated.Line, "NetworkX wrote this list, yet %s begins a second row%s",
			textio.Quote(repeated.ID), advice)
	}
	commented := commentedVertices(text)
	for v, hasRow := range beginsRow {
		if !hasRow && !commented[d.IDs[v]] {
			return diag.Newf("NetworkX wrote this list, yet %s has no row%s", textio.Quote(d.IDs[v]), advice)
		}
	}
	return nil
}

// chooseAdjacencyRows finds what sets the names apart. The rows differ in length, and names may hold
// spaces or commas, so the evidence is that most neighbours, if split rightly, begin a row of their own.
func chooseAdjacencyRows(text string, d *draft.Draft) (adjacencyRows, error) {
	if d.Delimiter != 0 {
		return openAdjacencyRows(text, d.Delimiter, d.Header, &d.Notes)
	}
	body := withoutLeadingComments(text)
	usual := cmp.Or(usualTab(body), textio.SniffDelimiter(text))
	if !strings.ContainsAny(body, "\t;|,:>") {
		return openAdjacencyRows(text, usual, d.Header, &d.Notes)
	}
	measure := func(delimiter byte) coverage {
		rows, err := openAdjacencyRows(text, delimiter, d.Header, &diag.Notes{})
		if err != nil {
			return coverage{}
		}
		return rows.closure()
	}
	const convincingShare = 0.5
	best, bestFit := usual, measure(usual)
	for _, delimiter := range []byte{'\t', ';', '|', ',', textio.Spaces, sheet.Loosely} {
		isAbsent := delimiter != sheet.Loosely && strings.IndexByte(body, delimiter) < 0
		if isAbsent || delimiter == usual || best == usual && bestFit.share == 1 {
			continue
		}
		fit := measure(delimiter)
		isBetter := fit.share > bestFit.share || fit.share == bestFit.share && fit.count > bestFit.count
		if isBetter && fit.share >= convincingShare {
			best, bestFit = delimiter, fit
		}
	}
	beginsLoosely := tupleRow.MatchString(body) && best != '\t' && best != ';' || colonRow.MatchString(body)
	if beginsLoosely && bestFit.share < convincingShare {
		best = sheet.Loosely
	}
	return openAdjacencyRows(text, best, d.Header, &d.Notes)
}

func openAdjacencyRows(text string, delimiter byte, header draft.HeaderChoice, n *diag.Notes) (adjacencyRows, error) {
	s, err := sheet.Open(text, delimiter, false, n)
	if err != nil {
		return adjacencyRows{}, err
	}
	if header == draft.HasHeader {
		s.Begin(0, true)
	}
	s.TakeMarksAsComments(math.MaxInt)
	if header != draft.HasHeader {
		s.Begin(0, false)
	}
	return adjacencyRows{s}, nil
}

// A first row such as "(0, 1) (1, 1)" or "a: b, c" can only be split loosely.
var (
	tupleRow = regexp.MustCompile(`^\([^()\n]*, [^()\n]*\)[ ,]`)
	colonRow = regexp.MustCompile(`^[^\s:]+(:| ?->)\s`)
)

func withoutLeadingComments(text string) string {
	for text = strings.TrimLeft(text, " \t\n"); textio.HasCommentMark(text); text = strings.TrimLeft(text, " \t\n") {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

// usualTab returns a tab if a third of the first rows hold one, and otherwise 0. The others may be vertices alone.
func usualTab(body string) byte {
	withTab, rows := 0, 0
	for line := range strings.Lines(body[:min(len(body), 64<<10)]) {
		line = textio.Trim(line)
		if line != "" {
			rows++
		}
		if strings.Contains(line, "\t") {
			withTab++
		}
	}
	if withTab > 0 && 3*withTab >= rows {
		return '\t'
	}
	return 0
}

func (r adjacencyRows) visit(n *diag.Notes, row func(names []string, line int) error) error {
	return r.Each(n, func(fields []string, line int) error {
		if r.Delimiter == sheet.Loosely {
			fields = splitLoosely(textio.FieldAt(fields, 0))
		}
		return row(fields, line)
	})
}

// coverage is how many of the neighbours begin another row, and what share of all they are.
// The share is lowered as far as rows begin with the same name, which the pieces of names do.
type coverage struct {
	count int
	share float64
}

func (r adjacencyRows) closure() coverage {
	begins, rows := map[string]bool{}, 0
	err := r.visit(nil, func(names []string, _ int) error {
		begins[textio.FieldAt(names, 0)] = true
		rows++
		return nil
	})
	neighbours, withRows := 0, 0
	err = cmp.Or(err, r.visit(nil, func(names []string, _ int) error {
		for _, name := range names[min(1, len(names)):] {
			if name == "" || name == names[0] {
				continue
			}
			neighbours++
			if begins[name] {
				withRows++
			}
		}
		return nil
	}))
	if err != nil || neighbours == 0 {
		return coverage{}
	}
	return coverage{withRows, float64(withRows) / float64(neighbours) * float64(len(begins)) / float64(rows)}
}

// splitLoosely splits rows such as "a: b, c", "a -> [b, c]" and "(0, 0) (0, 1)".
func splitLoosely(line string) []string {
	depth := 0
	names := strings.FieldsFunc(line, func(r rune) bool {
		switch r {
		case '(':
			depth++
		case ')':
			depth = max(0, depth-1)
		}
		return depth == 0 && strings.ContainsRune(" \t,;[]", r)
	})
	if len(names) > 1 && (names[1] == ":" || slices.Contains(arrows, names[1])) {
		return slices.Delete(names, 1, 2)
	}
	if len(names) > 0 {
		names[0] = strings.TrimSuffix(names[0], ":")
	}
	return names
}

// commentedVertices returns the names that begin the rows that are commented out.
func commentedVertices(text string) map[string]bool {
	names := map[string]bool{}
	for line := range strings.Lines(text) {
		if textio.HasCommentMark(line) {
			names[textio.FieldAt(strings.Fields(line[1:]), 0)] = true
		}
	}
	return names
}
