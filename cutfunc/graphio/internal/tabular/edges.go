// Package tabular reads graphs in delimited text: edge tables and lists, adjacency lists and matrices.
package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// The two formats of a table of edges, which differ only in name.
const csvFormat, listFormat = "csv", "edgelist"

// edgeTableParser reads a row for each edge: an edge list, CSV or TSV.
type edgeTableParser struct {
	*draft.Draft
	sheet      *sheet.Sheet
	endColumns [2]int
	columns    []*draft.Attribute
	// typeColumn is where Gephi says whether each edge is directed, or -1.
	typeColumn int
	// hasData is set if the third field is a dictionary, as NetworkX writes it.
	hasData bool
	// headerIsComment is set if a comment names the columns, as SNAP has it.
	headerIsComment bool
	// modes is set if the two ends of an edge are things of different kinds.
	modes *twoModes
	// targetFirst is set if vertices are numbered by their mention as targets first.
	targetFirst bool
	// history is set if the rows add and remove edges.
	history *history
}

// ParseEdgeTable reads a table with a row for each edge, or a labelled adjacency matrix.
func ParseEdgeTable(text string, d *draft.Draft) error {
	s, err := sheet.Open(text, d.Delimiter, true, &d.Notes)
	if err != nil {
		return err
	}
	p := edgeTableParser{Draft: d, sheet: s}
	hasPandasHeader, err := p.takePandasHeader()
	if err != nil {
		return err
	}
	if !hasPandasHeader {
		i := s.Find(func(i int) bool { return isMatrixHeader(s, i) })
		if i >= 0 && d.Header != draft.NoHeader && !d.ChoosesEnds() {
			s.Begin(i, true)
			return parseAdjacencyMatrix(s, d)
		}
		if err := p.findHeader(); err != nil {
			return err
		}
	}
	if err := p.layOut(); err != nil {
		return err
	}
	isBare := s.Header == nil || p.headerIsComment
	d.Format = csvFormat
	if s.Delimiter == textio.Spaces || s.Delimiter == '\t' && isBare || p.hasData {
		d.Format = listFormat
	}
	if err := p.readRows(); err != nil {
		return err
	}
	if err := p.refuseOtherText(); err != nil {
		return err
	}
	p.noteNumbersAsVertices()
	d.NoteLists()
	return nil
}

func (p *edgeTableParser) readRows() error {
	sides, hasTwo := p.sides()
	if hasTwo {
		p.modes = &twoModes{}
	}
	p.findDirection()
	p.findLists()
	if konectWeights(p.sheet.Text) == "dynamic" && p.EdgeWeight == "" && !p.ChoosesEnds() {
		p.history = &history{last: map[[2]int32]int{}}
	}
	if err := p.sheet.Each(&p.Notes, p.row); err != nil {
		return err
	}
	if hasTwo {
		p.modes.settle(p.Draft, sides)
	}
	if p.history != nil {
		p.history.settle(p.Draft)
	}
	return p.refuseEmpty(len(p.IDs))
}

// undirectedRemark is a comment above the rows, as SNAP writes it.
var undirectedRemark = regexp.MustCompile(`(?i)^\s*([#%].*\n\s*)*[#%]+\s*undirected graph\b`)

// findDirection takes the edges as arcs, unless the file says otherwise.
func (p *edgeTableParser) findDirection() {
	s := p.sheet
	kind := konectKind(s.Text)
	if kind == "sym" || kind == "bip" || undirectedRemark.MatchString(s.Text[:min(len(s.Text), 1024)]) {
		p.Direction = draft.Undirected
	}
	p.typeColumn = sheet.ColumnWith(s.Header, "type")
	if p.typeColumn >= 0 && len(s.Head) > 0 {
		p.Direction = draft.DirectionNamed(s.Head[0].At(p.typeColumn), p.Direction)
	}
}

// refuseEmpty stops a table with no rows, unless a vertex table makes a graph of it.
func (p *edgeTableParser) refuseEmpty(rows int) error {
	switch {
	case rows > 0 || p.HasVertexTable():
		return nil
	case p.sheet.Header != nil:
		return diag.Errorf(p.sheet.FirstLine-1, "the table has the header %s, but no rows under it",
			diag.List(p.sheet.Header))
	}
	return errors.New("the input has only comments, and no edges")
}

func (p *edgeTableParser) layOut() error {
	if err := cmp.Or(p.refuseEmpty(len(p.sheet.Head)), p.sheet.RefuseUnits(), p.refuseOtherTables()); err != nil {
		return err
	}
	header, width := p.sheet.Header, max(p.sheet.Width(), 3)
	if p.Header == draft.HasHeader && len(header) < p.sheet.Width() && textio.IsDigits(strings.Join(header, "")) {
		p.sheet.Header, header = nil, nil // a row of counts names no columns
	}
	if header != nil {
		width = len(header)
	}
	if err := p.chooseEnds(width); err != nil {
		return err
	}
	if err := cmp.Or(p.refuseArrows(), p.refuseVertexTable()); err != nil {
		return err
	}
	p.hasData = header == nil && slices.ContainsFunc(p.sheet.Head, func(r sheet.Row) bool {
		return strings.HasPrefix(r.At(2), "{")
	})
	if p.hasData {
		p.columns = make([]*draft.Attribute, 3)
		return nil
	}
	if header == nil && p.EdgeWeight == "" {
		return p.weighByThirdColumn(width)
	}
	p.columns = p.sheet.ColumnsOf(p.EdgeAttrs, width, p.endColumns[:]...)
	return nil
}

var arrows = []string{"-", "--", "->", "-->", "=>", "→"}

func (p *edgeTableParser) weighByThirdColumn(width int) error {
	others := diag.Newf("or give %s if each row is a vertex and its neighbours, or %s if it is SIF",
		diag.WithFormat.Of("AdjacencyList"), diag.WithFormat.Of("SIF"))
	if p.sheet.Delimiter == textio.Spaces {
		others = diag.Newf("put a name that holds a space in double quotes, %s", others)
	}
	if len(p.sheet.Head) > 0 && slices.Contains(arrows, p.sheet.Head[0].At(p.endColumns[1])) {
		return diag.Errorf(p.sheet.FirstLine, "an arrow stands between the vertices: give %s, and %s or none, "+
			"or put the delimiter in place of each %q",
			diag.WithTarget.Of("3"), diag.WithEdgeWeight.Of("4"), p.sheet.Head[0].At(p.endColumns[1]))
	}
	// KONECT has the weight in the third column, and a time in the fourth.
	isKONECT := konectKind(p.sheet.Text) != "" && !p.ChoosesEnds()
	if width > 4 || width > 3 && !isKONECT {
		return diag.Errorf(p.sheet.FirstLine, "there are %d columns and no header: "+
			"choose the weight's with %s or %s, %s",
			width, diag.WithEdgeWeight.Of("3"), diag.WithEdgeWeight.Of("none"), others)
	}
	rest := 3 - p.endColumns[0] - p.endColumns[1]
	if i := slices.IndexFunc(p.sheet.Head, func(r sheet.Row) bool { return r.At(rest) != "" }); i >= 0 &&
		!slices.ContainsFunc(p.sheet.Head, func(r sheet.Row) bool { return quantity.Is(r.At(rest)) }) {
		return diag.Errorf(p.sheet.Head[i].Line, "the weight %s is not a number: ignore the column with %s, %s",
			textio.Quote(p.sheet.Head[i].At(rest)), diag.WithEdgeWeight.Of("none"), others)
	}
	p.noteTimestamps(rest)
	p.EdgeAttrs.Delimiter = p.sheet.Delimiter
	p.columns = make([]*draft.Attribute, width)
	p.columns[rest] = p.EdgeAttrs.Column("weight", fmt.Sprint(rest+1))
	return nil
}

// chooseEnds takes the columns that the user or the header names, or else the first that hold nothing else.
func (p *edgeTableParser) chooseEnds(width int) error {
	header := p.sheet.Header
	p.endColumns = p.namedEnds(header)
	for side, option := range draft.EndOptions {
		if choice := p.ChosenEnd(side); choice != "" {
			p.endColumns[side] = sheet.FindColumn(header, width, choice)
			if p.endColumns[side] < 0 {
				return sheet.ErrNoColumn(option, choice, header, width)
			}
		}
	}
	if p.endColumns[0] == p.endColumns[1] && p.endColumns[0] >= 0 {
		return diag.Newf("%s and %s are the same column", diag.WithSource, diag.WithTarget)
	}
	if min(p.endColumns[0], p.endColumns[1]) >= 0 {
		return nil
	}
	free := p.freeColumns(width)
	for side, column := range p.endColumns {
		if column < 0 && len(free) > 0 {
			p.endColumns[side], free = free[0], free[1:]
		}
	}
	if header == nil {
		return nil
	}
	holdsText := func(column int) bool { return !sheet.HoldsAmounts(p.sheet.Head, column) }
	if min(p.endColumns[0], p.endColumns[1]) < 0 || slices.ContainsFunc(free, holdsText) {
		if err := p.refuseVertexTable(); err != nil {
			return err
		}
		return diag.Errorf(p.sheet.FirstLine-1, "the header %s has no Source and Target: "+
			"choose those columns with %s and %s", diag.List(header), diag.WithSource, diag.WithTarget)
	}
	if len(header) > 2 || p.Arcs {
		p.Notes.Addf("took %s and %s as the ends of each edge (%s and %s choose others)",
			textio.Quote(header[p.endColumns[0]]), textio.Quote(header[p.endColumns[1]]),
			diag.WithSource, diag.WithTarget)
	}
	return nil
}

// freeColumns returns the columns that are not known to hold an end, an attribute that is read or a row's number.
func (p *edgeTableParser) freeColumns(width int) (free []int) {
	for column := range width {
		name := textio.FieldAt(p.sheet.Header, column)
		a := &draft.Attribute{Key: draft.AttributeKey(name), Position: fmt.Sprint(column + 1)}
		hasRole := width > 2 && slices.ContainsFunc(p.EdgeRoles(), func(r draft.Role) bool { return r.MayTake(a) })
		isNumber := p.sheet.Header != nil && width > 2 && (sheet.IsIndexName(name) || textio.Key(name) == "id")
		if !hasRole && !isNumber && !slices.Contains(p.endColumns[:], column) {
			free = append(free, column)
		}
	}
	return free
}

func (p *edgeTableParser) row(fields []string, line int) error {
	if len(fields) > len(p.columns) {
		return p.sheet.ErrTooWide(fields, len(p.columns), line)
	}
	source, target := textio.FieldAt(fields, p.endColumns[0]), textio.FieldAt(fields, p.endColumns[1])
	switch {
	case (source == "" || target == "") && len(fields) > 2 && textio.IsTotal(source+target) && p.sheet.IsLast(line):
		p.Notes.Addf("skipped the totals on line %d", line)
		return nil
	case p.ListSeparator != "":
		return p.edgesOfLists([2][]string{p.SplitEnds(source), p.SplitEnds(target)}, fields, line)
	case source == "" || target == "":
		missing := draft.EndNames[slices.Index([]string{source, target}, "")]
		return diag.Errorf(line, "the row has no %s: an edge needs two vertices, and a vertex with no edges belongs "+
			"in the table of %s (with %s, an empty cell is an empty list)",
			missing, diag.WithNodes, diag.WithListSeparator)
	}
	return p.edge(p.vertex(0, source), p.vertex(1, target), fields, line)
}

func (p *edgeTableParser) vertex(side int, name string) int32 {
	if p.modes != nil {
		return p.modes.vertex(p.Draft, side, name)
	}
	return p.Vertex(name)
}

func (p *edgeTableParser) edge(from, to int32, fields []string, line int) error {
	if p.history != nil {
		return p.history.add(p.Draft, [2]int32{from, to}, fields, line)
	}
	e := p.AddEdge(from, to)
	if p.typeColumn >= 0 {
		p.Direct(e, draft.DirectionNamed(textio.FieldAt(fields, p.typeColumn), p.Direction))
	}
	if !p.hasData || len(fields) < 3 {
		sheet.SetRow(p.columns, e, fields, line)
		return nil
	}
	data := scan.Literals{Scanner: scan.Scanner{Text: fields[2], Line: line}, Python: true}
	err := data.Object(func(key string) error {
		text, err := data.Value()
		p.EdgeAttrs.Named(key).Set(e, text, line)
		return err
	})
	if err == nil && data.SkipSpace() != 0 {
		return data.Expected("nothing after the edge's data")
	}
	return err
}
