package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// refuseOtherTables stops at tables that would give a wrong graph if each row were read as an edge.
func (p *edgeTableParser) refuseOtherTables() error {
	s := p.sheet
	if p.ChoosesEnds() || p.namesBothEnds(s.Header) {
		return nil
	}
	if isBareMatrix(s.Head) {
		return diag.Errorf(s.FirstLine, "this looks like an adjacency matrix, which needs a name above each column "+
			"and before each row (%s with %s reads the rows as edges, and %s as covariances)",
			diag.WithSource.Of("1"), diag.WithTarget.Of("2"), diag.ReadTable.Of("Covariance"))
	}
	if p.Options.Format != listFormat && konectKind(s.Text) == "" && p.isTwoModeMatrix() {
		return diag.Errorf(s.FirstLine, "this looks like a matrix whose rows are not named as its columns are: "+
			"%s reads rows and columns as the two sides of a graph, and %s with %s reads each row as an edge",
			diag.WithFormat.Of("Biadjacency"), diag.WithSource, diag.WithTarget)
	}
	if p.Options.Format == "" && s.Header == nil && looksLikeSIF(s.Head, p.EdgeWeight == "") {
		return diag.Errorf(s.FirstLine, "this looks like SIF, with a kind of interaction between the vertices: "+
			"give %s, or %s if the second column does hold vertices",
			diag.WithFormat.Of("SIF"), diag.WithFormat.Of("EdgeList"))
	}
	if i := slices.IndexFunc(s.Head, p.hasSplitNames); i >= 0 && s.Header == nil {
		return diag.Errorf(s.Head[i].Line, "the names of the vertices hold spaces: put them in double quotes, "+
			"or write the list with tabs between its fields")
	}
	return nil
}

// isBareMatrix reports whether the first rows are those of a square matrix of numbers that is
// symmetric or has an empty diagonal. Three rows could well be edges, so they must be both.
func isBareMatrix(rows []sheet.Row) bool {
	if len(rows) < 3 {
		return false
	}
	if !slices.ContainsFunc(rows, func(r sheet.Row) bool { return r.At(0) != "" }) {
		rows = withoutFirstColumn(rows)
	}
	width := len(rows[0].Fields)
	if isCutShort := len(rows) >= sheet.HeadRows-1; width < len(rows) || width > len(rows) && !isCutShort {
		return false
	}
	if slices.ContainsFunc(rows, func(r sheet.Row) bool {
		return len(r.Fields) != width || slices.ContainsFunc(r.Fields, textio.IsWord)
	}) {
		return false
	}
	symmetric, hollow := describeSquare(rows)
	return symmetric && hollow || width > 3 && (symmetric || hollow)
}

func withoutFirstColumn(rows []sheet.Row) []sheet.Row {
	rest := slices.Clone(rows)
	for i := range rest {
		rest[i].Fields = rest[i].Fields[1:]
	}
	return rest
}

// describeSquare reports whether the first rows of a matrix are symmetric, and whether their diagonal is empty.
func describeSquare(rows []sheet.Row) (symmetric, hollow bool) {
	symmetric, hollow = true, true
	for i, r := range rows {
		hollow = hollow && textio.SameNumber(r.At(i), "0")
		for j := 0; j < i && symmetric; j++ {
			symmetric = textio.SameNumber(r.At(j), rows[j].At(i))
		}
	}
	return symmetric, hollow
}

// tuplePair begins a row of NetworkX between two vertices such as (0, 1).
var tuplePair = regexp.MustCompile(`^\([^()]*, [^()]*\)[ ,]\([^()]*\)`)

// hasSplitNames reports whether NetworkX wrote the row for names with spaces, which it does not quote.
func (p *edgeTableParser) hasSplitNames(r sheet.Row) bool {
	s := p.sheet
	return s.Delimiter != '\t' && tuplePair.MatchString(r.Raw) ||
		s.Delimiter == textio.Spaces && len(r.Fields) > 3 && !isDictionary(r.Fields[2]) &&
			slices.ContainsFunc(r.Fields[3:], isDictionary)
}

// isDictionary reports whether a field begins the data of an edge, as NetworkX writes it.
func isDictionary(field string) bool { return field == "{}" || strings.HasPrefix(field, "{'") }

// noteTimestamps warns of an unnamed third column of Unix times, which SNAP's temporal networks have.
func (p *edgeTableParser) noteTimestamps(column int) {
	const year1995, year2040 = 788_918_400, 2_208_988_800
	isOther := func(r sheet.Row) bool {
		seconds, err := strconv.ParseInt(r.At(column), 10, 64)
		return err != nil || seconds < year1995 || seconds > year2040
	}
	if len(p.sheet.Head) > 1 && !slices.ContainsFunc(p.sheet.Head, isOther) {
		p.Notes.Addf("took column %d as the edge weight, though its numbers could be times (%s ignores it)",
			column+1, diag.WithEdgeWeight.Of("none"))
	}
}

// usualInteractions are kinds of interaction that Cytoscape and Pathway Commons write, by their keys.
var usualInteractions = []string{
	"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interactswith", "activates", "inhibits", "binds",
	"regulates", "activation", "inhibition", "incomplexwith", "controlsstatechangeof", "controlsexpressionof",
}

// looksLikeSIF reports whether the second column holds kinds of interaction: the usual ones or, if
// guess is set, a few words that are no vertices, between two columns that share their values.
func looksLikeSIF(rows []sheet.Row, guess bool) bool {
	sources, kinds, targets := map[string]bool{}, map[string]bool{}, map[string]bool{}
	areUsual := true
	for _, r := range rows {
		sources[r.At(0)] = true
		if len(r.Fields) == 1 {
			continue
		}
		if len(r.Fields) == 2 || !textio.IsWord(r.At(1)) || strings.HasPrefix(r.At(2), "{") ||
			textio.IsFraction(r.At(2)) || slices.Contains(arrows, r.At(1)) {
			return false
		}
		kinds[r.At(1)], targets[r.At(2)] = true, true
		areUsual = areUsual && slices.Contains(usualInteractions, textio.Key(r.At(1)))
	}
	shared := 0
	for name := range sources {
		if kinds[name] {
			return false
		}
		if targets[name] {
			shared++
		}
	}
	// Ratings by numbered users share values too, but are few beside the users.
	areVertices := len(kinds) < len(targets) && 3*shared >= len(targets) && 3*len(targets) >= len(sources)
	return len(kinds) > 0 && (areUsual || guess && areVertices)
}

// vertexIDs are the usual names of the first column in a table of vertices.
var vertexIDs = append([]string{"task", "job", "service", "op", "pod", "host", "hostname"}, sheet.UsualIDs...)

// describesVertex reports whether a column is named for a rule, or holds amounts under a name for those.
func describesVertex(name string, rows []sheet.Row, column int) bool {
	stem, unit := quantity.OfHeader(name)
	key := textio.Key(stem)
	amounts := append(draft.UsualWeights(), "memory", "mem", "ram", "size", "time", "duration", "budget", "pin")
	isAmount := unit.IsKnown() || key != "w" && slices.Contains(amounts, key)
	isRule := slices.Contains([]string{"together", "apart", "isolate"}, key)
	return isRule || isAmount && sheet.HoldsAmounts(rows, column)
}

// isVertexHeader reports whether row i names an id and then only things that vertices have.
func (p *edgeTableParser) isVertexHeader(i int) bool {
	s := p.sheet
	fields := s.Head[i].Fields
	if p.ChoosesEnds() || sheet.ColumnWith(fields, vertexIDs...) != 0 {
		return false
	}
	if len(fields) <= 3 && textio.Key(fields[0]) == "id" && sheet.ColumnWith(fields, "label", "name", "weight") == 1 {
		return true
	}
	isRule := s.Delimiter != textio.Spaces && sheet.ColumnWith(fields, "terminal", "pin", "label") == 1
	for column := 1; column < len(fields); column++ {
		if !describesVertex(fields[column], s.Head[i+1:], column) && (!isRule || len(fields) > 2) {
			return false
		}
	}
	return len(fields) > 1 && !p.recurs(i) && areDistinct(s.Head[i+1:], 0)
}

func errVertexTable(line int, override diag.Setting) error {
	return diag.Errorf(line, "this is the header of a vertex table, which goes with %s beside a table of edges "+
		"(%s reads edges from it all the same)", diag.WithNodes, override)
}

// refuseVertexTable stops a header that names no ends, where a column of amounts or rules would have to serve as one.
func (p *edgeTableParser) refuseVertexTable() error {
	header := p.sheet.Header
	if header == nil || p.ChoosesEnds() || p.namesBothEnds(header) {
		return nil
	}
	isDoubtful := slices.ContainsFunc(p.endColumns[:], func(column int) bool {
		return column < 0 || describesVertex(header[column], p.sheet.Head, column)
	})
	// A vertex has one row, so its id does not come again.
	id := sheet.ColumnWith(header, vertexIDs...)
	if isDoubtful && (id >= 0 || p.endColumns[1] >= 0) && areDistinct(p.sheet.Head, max(id, 0)) {
		return errVertexTable(p.sheet.FirstLine-1, diag.WithTarget.Of("2"))
	}
	return nil
}

var innerArrow = regexp.MustCompile(`.(<?-{1,2}>|=>|→|<-|--).`)

// refuseArrows stops rows such as "read->parse 50", whose first field is a whole edge.
func (p *edgeTableParser) refuseArrows() error {
	s := p.sheet
	if p.ChoosesEnds() || p.namesBothEnds(s.Header) || len(s.Head) == 0 || p.Options.Format != "" {
		return nil
	}
	isOther := func(r sheet.Row) bool { return !innerArrow.MatchString(r.At(0)) || innerArrow.MatchString(r.At(1)) }
	if slices.ContainsFunc(s.Head, isOther) || !sheet.HoldsAmounts(s.Head, 1) {
		return nil
	}
	return diag.Errorf(s.FirstLine, "%s looks like a whole edge, and the number after it like its weight: "+
		"put the delimiter in place of each %q", textio.Quote(s.Head[0].At(0)),
		innerArrow.FindStringSubmatch(s.Head[0].At(0))[1])
}

// noteNumbersAsVertices warns of a column of numbers opposite words or named for amounts,
// where no header calls them ends.
func (p *edgeTableParser) noteNumbersAsVertices() {
	s := p.sheet
	if p.ChoosesEnds() || p.namesBothEnds(s.Header) {
		return
	}
	for side, column := range p.endColumns {
		isNumber := func(r sheet.Row) bool { return quantity.Is(r.At(p.endColumns[1-side])) }
		facesWords := (side == 1 || s.Width() == 2) && !slices.ContainsFunc(s.Head, isNumber)
		isNamedSo := describesVertex(textio.FieldAt(s.Header, column), s.Head, column)
		if (facesWords || isNamedSo) && sheet.HoldsAmounts(s.Head, column) {
			p.Notes.Addf("took the numbers in column %d, such as %s, as vertices "+
				"(a table of the vertices' weights goes with %s)",
				column+1, textio.Quote(s.Head[0].At(column)), diag.WithNodes)
		}
	}
}
