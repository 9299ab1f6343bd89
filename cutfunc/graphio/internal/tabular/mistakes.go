package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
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
			textio.IsFraction(r.At(2)) {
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
