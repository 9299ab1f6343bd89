package tabular

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// namedEnds returns the columns of a header that hold the vertices, or -1 for each that it does not name.
func (p *edgeTableParser) namedEnds(header []string) [2]int {
	ends := [2]int{-1, -1}
	for _, usual := range draft.UsualEnds {
		found := [2]int{sheet.ColumnWith(header, usual[0]...), sheet.ColumnWith(header, usual[1]...)}
		// A column such as "name" is an end only beside one of prerequisites.
		mayStandAlone := !slices.Equal(usual[0], draft.Prerequisites)
		if min(found[0], found[1]) >= 0 || max(ends[0], ends[1]) < 0 && mayStandAlone {
			ends = found
		}
		if min(ends[0], ends[1]) >= 0 {
			ends = sheet.MatchCase(header, ends)
			break
		}
	}
	for side := range ends {
		if column := sheet.FindColumn(header, 0, p.ChosenEnd(side)); column >= 0 && p.ChosenEnd(side) != "" {
			ends[side] = column
		}
	}
	return ends
}

func (p *edgeTableParser) namesBothEnds(header []string) bool {
	ends := p.namedEnds(header)
	return min(ends[0], ends[1]) >= 0
}

// recurs reports whether one of the first two fields of row i is a vertex of a different row.
func (p *edgeTableParser) recurs(i int) bool {
	r := p.sheet.Head[i]
	isOwn := func(name string) bool { return name != "" && (name == r.At(0) || name == r.At(1)) }
	return slices.ContainsFunc(p.sheet.Head, func(other sheet.Row) bool {
		return len(other.Fields) > 1 && slices.ContainsFunc(other.Fields[:2], isOwn) &&
			!slices.Equal(other.Fields, r.Fields)
	})
}

func (p *edgeTableParser) isNamedHeader(i int) bool {
	fields := p.sheet.Head[i].Fields
	if len(fields) == 3 && (textio.IsNumber(fields[2]) || strings.HasPrefix(fields[2], "{")) {
		return false
	}
	if !p.namesBothEnds(fields) || i > 0 && p.recurs(i) {
		return false
	}
	return p.Header == draft.HasHeader || p.ChoosesEnds() || p.sheet.IsUnderlined(i) ||
		!p.couldBeEdge(i) || !p.isAmongEdges(i)
}

// couldBeEdge reports whether row i, which names both ends, has nothing else that only a header would.
func (p *edgeTableParser) couldBeEdge(i int) bool {
	r := p.sheet.Head[i]
	if ends := p.namedEnds(r.Fields); max(ends[0], ends[1]) > 1 || textio.HasCommentMark(r.At(0)) {
		return false
	}
	for column := 2; column < len(r.Fields); column++ {
		isLabel := areNumberedAlike(r.Fields[:2]) && !sheet.IsNumeric(p.sheet.Head[i+1:], column)
		if textio.IsWord(r.Fields[column]) && !isLabel {
			return false
		}
	}
	return true
}

// conventionalEnds are names that hardly any vertex has, but for "source".
var conventionalEnds = []string{"source", "src", "from", "target", "dst", "dest", "tgt", "to", "destination"}

// isAmongEdges reports whether row i, which could be a header or an edge, has
// the names of vertices: they come again, or others are made as they are.
func (p *edgeTableParser) isAmongEdges(i int) bool {
	s := p.sheet
	r := s.Head[i]
	isConventional := slices.Contains(conventionalEnds, textio.Key(r.At(0))) &&
		slices.Contains(conventionalEnds, textio.Key(r.At(1)))
	for above := range i {
		if !p.isTitle(above) && !s.StandsApart(i-1) && (!isConventional || p.recurs(above)) {
			return true
		}
	}
	if isConventional && s.Delimiter != textio.Spaces && s.Delimiter != '\t' {
		return false
	}
	// Both names of a numbered pair, such as node1 and node2 or nodeA and nodeB, have this stem.
	stem := r.At(0)[:len(r.At(0))-1]
	isNumbered := len(r.At(1)) == len(r.At(0)) && strings.HasPrefix(r.At(1), stem)
	isAlike := func(name string) bool {
		rest, hasStem := strings.CutPrefix(name, stem)
		isSibling := isNumbered && hasStem && (len(rest) == 1 || textio.IsDigits(rest))
		return isSibling || name == r.At(1) || name == r.At(0) && !isConventional
	}
	if !isNumbered && strings.Count(s.Text, r.At(1)) == 1 && (isConventional || strings.Count(s.Text, r.At(0)) == 1) {
		return false
	}
	for rows := s.Rows(textio.IsRemark); rows.Next(); {
		fields := s.Trim(rows.Fields)
		ends := fields[:min(2, len(fields))]
		if rows.Line > r.Line && !slices.Equal(fields, r.Fields) && slices.ContainsFunc(ends, isAlike) {
			return true
		}
	}
	return false
}

// isTitle reports whether row i cannot be an edge or a header.
func (p *edgeTableParser) isTitle(i int) bool {
	s := p.sheet
	r, width := s.Head[i], s.Width()
	switch {
	case p.recurs(i):
		return false
	case r.At(1) == "":
		return true
	case len(r.Fields) > width:
		return s.Delimiter == textio.Spaces && !textio.IsNumber(r.At(2)) && !strings.HasPrefix(r.At(2), "{")
	}
	return len(r.Fields) < width && s.StandsApart(i) && !textio.IsNumber(r.At(0))
}

// namesWeight reports whether row i has no number, and a weight's name above numbers.
func (p *edgeTableParser) namesWeight(i int) bool {
	fields := p.sheet.Head[i].Fields
	column := slices.IndexFunc(fields, func(name string) bool {
		return p.EdgeWeightRole().MayTake(&draft.Attribute{Key: draft.AttributeKey(name)})
	})
	return len(fields) > 2 && column >= 0 && sheet.HoldsAmounts(p.sheet.Head[i+1:], column) &&
		!slices.ContainsFunc(fields, textio.IsNumber)
}

// looksLikeHeader reports whether row i has only words, new ones, and one above a column of numbers or
// a gap above labels.
func (p *edgeTableParser) looksLikeHeader(i int) bool {
	fields := p.sheet.Head[i].Fields
	if slices.ContainsFunc(fields, textio.IsNumber) {
		return false
	}
	below := p.sheet.Head[i+1:]
	if fields[0] == "" &&
		(len(below) == 0 || slices.ContainsFunc(below, func(r sheet.Row) bool { return r.At(0) != "" })) {
		return true
	}
	for column, name := range fields {
		if name != "" && sheet.IsNumeric(below, column) {
			return !p.recurs(i)
		}
	}
	return false
}

// namesVariables reports whether row i is "u v", or R's "V1 V2", above vertices that are named otherwise.
func (p *edgeTableParser) namesVariables(i int) bool {
	isPair := func(pair []string) bool { return slices.Equal(pair, p.sheet.Head[i].Fields) }
	return i+1 < len(p.sheet.Head) && slices.ContainsFunc([][]string{{"u", "v"}, {"V1", "V2"}}, isPair) &&
		!p.isAmongEdges(i)
}

// findHeader looks for a row with the usual names, and then judges the first row after any title.
func (p *edgeTableParser) findHeader() error {
	s := p.sheet
	if i := s.Find(p.isNamedHeader); i >= 0 && p.Header != draft.NoHeader {
		isDoubtful := p.Header == draft.FindHeader && !p.ChoosesEnds() && p.couldBeEdge(i) && !s.IsUnderlined(i)
		p.begin(i, true)
		if isDoubtful {
			p.noteHeader()
		}
		return nil
	}
	if i := s.Find(s.IsUnderlined); i >= 0 && p.Header != draft.NoHeader && !p.recurs(i) {
		p.begin(i, true)
		p.noteHeader()
		return nil
	}
	if len(s.Head) == 0 {
		s.Begin(0, false)
		return nil
	}
	first := s.Find(func(i int) bool { return !p.isTitle(i) })
	switch {
	case first < 0:
		return diag.Errorf(s.Head[0].Line, "%s is not two vertices with a delimiter between them "+
			"(%s sets it, and %s the format)", textio.Quote(s.Head[0].Raw), diag.WithDelimiter, diag.WithFormat)
	case p.Header != draft.FindHeader:
		p.begin(first, p.Header == draft.HasHeader)
	case p.isVertexHeader(first):
		return errVertexTable(s.Head[first].Line, diag.WithHeader.Of("false"))
	default:
		p.guessHeader(first)
	}
	return nil
}

// begin is [sheet.begin]. Only under a plain header is a row such as "#golang,x" taken for data without more evidence.
func (p *edgeTableParser) begin(i int, isHeader bool) {
	p.sheet.Begin(i, isHeader)
	if !isHeader || textio.HasCommentMark(textio.FieldAt(p.sheet.Header, 0)) {
		p.sheet.TakeMarksAsComments(2)
	}
}

func (p *edgeTableParser) noteHeader() {
	p.Notes.Addf("took line %d as the header (%s makes it an edge)", p.sheet.FirstLine-1, diag.WithHeader.Of("false"))
}

func (p *edgeTableParser) guessHeader(first int) {
	s := p.sheet
	header := s.Find(p.namesWeight)
	if header < 0 && (p.looksLikeHeader(first) || p.namesVariables(first)) {
		header = first
	}
	if header >= 0 {
		p.begin(header, true)
		p.noteHeader()
		return
	}
	p.begin(first, false)
	if p.adoptCommentedHeader() {
		return
	}
	// Lists seldom have a header, so the doubt is worth a note only if a gap follows.
	fields := s.Head[0].Fields
	isDoubtful := !p.recurs(0) && !slices.ContainsFunc(fields, textio.IsNumber) &&
		!strings.HasPrefix(textio.FieldAt(fields, 2), "{")
	if isDoubtful && (s.Delimiter != textio.Spaces || s.StandsApart(0)) || p.namesBothEnds(fields) && len(fields) == 2 {
		p.Notes.Addf("took line %d as an edge (%s makes it the header)", s.Head[0].Line, diag.WithHeader.Of("true"))
	}
}

func (p *edgeTableParser) adoptCommentedHeader() bool {
	header := p.sheet.CommentedHeader()
	ends := p.namedEnds(header)
	// In a remark such as "edges from source to target", the words do not name columns.
	isRemark := len(header) == 3 && ends != [2]int{0, 1} && sheet.ColumnWith(header, draft.UsualEdgeWeights...) < 0
	if len(header) != p.sheet.Width() || min(ends[0], ends[1]) < 0 || isRemark {
		return false
	}
	p.sheet.Header, p.headerIsComment = header, true
	return true
}
