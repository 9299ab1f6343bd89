package records

import (
	"cmp"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// vertexTableParser reads a table with a row for each vertex of a graph already read.
type vertexTableParser struct {
	*draft.Draft
	sheet    *sheet.Sheet
	attrs    *draft.Attributes
	idColumn int
	columns  []*draft.Attribute
	// rowOf holds each vertex's row counted from 1, or 0 if it has none.
	rowOf []int32
	rows  int32
	// known is the number of vertices that the graph had.
	known int
}

// ReadVertices returns the attributes in the vertex table, or nil if there is none.
func ReadVertices(d *draft.Draft) (*draft.Attributes, error) {
	if !d.HasVertexTable() {
		return nil, nil
	}
	name, r := cmp.Or(d.NodesFile, "vertex table"), d.Nodes
	if r == nil {
		file, err := os.Open(name)
		if err != nil {
			return nil, &diag.FileError{File: name, Err: err}
		}
		defer file.Close()
		r = file
	}
	p := vertexTableParser{Draft: d, attrs: draft.NewAttributes(d.VertexRoles()...), known: d.NumVertices()}
	p.attrs.File = name
	if err := p.parse(r); err != nil {
		return nil, &diag.FileError{File: name, Err: err}
	}
	return p.attrs, nil
}

func (p *vertexTableParser) parse(r io.Reader) error {
	var own diag.Notes
	text, err := p.ReadText(r, &own)
	if err != nil {
		return err
	}
	if p.sheet, err = sheet.Open(text, p.tableDelimiter(text), false, &own); err != nil {
		return err
	}
	if len(p.sheet.Head) == 0 {
		return errors.New("the vertex table is empty")
	}
	if err := p.layOut(); err != nil {
		return err
	}
	if len(p.sheet.Head) == 0 && p.known > 0 {
		return diag.Errorf(p.sheet.FirstLine-1, "the vertex table has the header %s, but no rows under it",
			diag.List(p.sheet.Header))
	}
	if err := p.sheet.RefuseUnits(); err != nil {
		return err
	}
	p.rowOf = make([]int32, p.known)
	if err := p.sheet.Each(&own, p.row); err != nil {
		return err
	}
	for _, note := range own {
		p.Notes.Addf("in the vertex table, %s", note)
	}
	if err := p.checkCoverage(); err != nil {
		return err
	}
	if added := len(p.rowOf) - p.known; added > 0 {
		p.Notes.Count(added, "vertex",
			"the vertex table adds %s with no edges, such as %s", textio.Quote(p.IDs[p.known]))
	}
	if p.IsTabular {
		p.reorder()
	}
	return nil
}

// tableDelimiter prefers the user's, if it is in the table, and does not split a lone column of names at their spaces.
func (p *vertexTableParser) tableDelimiter(text string) byte {
	rows := textio.NewRows(text, cmp.Or(p.Delimiter, '\t'))
	for seen := 0; seen <= sheet.MaxTitleRows && rows.Next(); seen++ {
		if p.Delimiter != 0 && len(rows.Fields) > 1 {
			return p.Delimiter
		}
		if len(rows.Fields) == 1 &&
			(sheet.ColumnWith(rows.Fields, sheet.UsualIDs...) == 0 || p.isVertex(rows.Fields[0])) {
			return '\t'
		}
	}
	return 0
}

func (p *vertexTableParser) isVertex(id string) bool {
	_, ok := p.LookUp(id)
	return ok
}

func (p *vertexTableParser) layOut() error {
	s := p.sheet
	width := s.Width()
	p.findHeader(width)
	if s.Header != nil {
		width = len(s.Header)
	} else {
		width = len(slices.MaxFunc(s.Head, func(a, b sheet.Row) int { return len(a.Fields) - len(b.Fields) }).Fields)
	}
	if err := p.chooseIDColumn(width); err != nil {
		return err
	}
	if s.Header == nil && width == 2 && p.VertexWeight == "" && sheet.HoldsAmounts(s.Head, 1-p.idColumn) {
		s.Notes.Addf("there is no header, so took column %d as the weight", 2-p.idColumn)
		p.attrs.Delimiter, p.columns = s.Delimiter, make([]*draft.Attribute, 2)
		p.columns[1-p.idColumn] = p.attrs.Named("weight")
		return nil
	}
	p.columns = s.ColumnsOf(p.attrs, width)
	p.columns[p.idColumn].IsIndex = true
	return nil
}

// findHeader takes a full row that names an id and has no vertex above it, or
// else the first row after any title if that has no vertex and no number.
func (p *vertexTableParser) findHeader(width int) {
	s := p.sheet
	beginsWithVertex := func(r sheet.Row) bool { return p.isVertex(r.At(0)) }
	named := s.Find(func(i int) bool {
		r := s.Head[i]
		isData := beginsWithVertex(r) && slices.ContainsFunc(r.Fields, textio.IsNumber)
		return len(r.Fields) >= width && sheet.ColumnWith(r.Fields, sheet.UsualIDs...) >= 0 && !isData &&
			!slices.ContainsFunc(s.Head[:i], beginsWithVertex)
	})
	if named >= 0 {
		s.Begin(named, true)
		return
	}
	first := max(0, s.Find(func(i int) bool {
		return len(s.Head[i].Fields) >= min(width, 2) || beginsWithVertex(s.Head[i])
	}))
	fields := s.Head[first].Fields
	s.Begin(first, !slices.ContainsFunc(fields, p.isVertex) && !slices.ContainsFunc(fields, textio.IsNumber))
}

// chooseIDColumn takes the column with the usual name, unless another holds the graph's vertices and it does not.
func (p *vertexTableParser) chooseIDColumn(width int) error {
	s := p.sheet
	if p.VertexID != "" {
		p.idColumn = sheet.FindColumn(s.Header, width, p.VertexID)
		if p.idColumn >= 0 {
			return nil
		}
		if p.Format != "json" { // there the choice is meant for the nodes
			return sheet.ErrNoColumn(diag.WithVertexID, p.VertexID, s.Header, width)
		}
	}
	matches := make([]int, width)
	for _, r := range s.Head {
		for column, text := range r.Fields[:min(width, len(r.Fields))] {
			if p.isVertex(text) {
				matches[column]++
			}
		}
	}
	named := sheet.ColumnWith(s.Header, sheet.UsualIDs...)
	p.idColumn = max(named, 0)
	if matches[p.idColumn] == 0 && slices.Max(matches) > 0 {
		p.idColumn = slices.Index(matches, slices.Max(matches))
	}
	if p.idColumn != named && s.Header != nil {
		s.Notes.Addf("took %s as the id", textio.Quote(s.Header[p.idColumn]))
	}
	return nil
}

func (p *vertexTableParser) row(fields []string, line int) error {
	if len(fields) > len(p.columns) {
		return p.sheet.ErrTooWide(fields, len(p.columns), line)
	}
	id := textio.FieldAt(fields, p.idColumn)
	v, ok := p.LookUp(id)
	switch {
	case !ok && slices.ContainsFunc(fields, textio.IsTotal) && p.sheet.IsLast(line) && (id == "" || textio.IsTotal(id)):
		p.sheet.Notes.Addf("skipped the totals on line %d", line)
		return nil
	case id == "":
		return diag.Errorf(line, "the row has no id")
	case !ok && !p.IsTabular:
		return diag.Errorf(line, "the graph has no vertex %s", textio.Quote(id))
	case !ok:
		v, p.rowOf = p.Vertex(id), append(p.rowOf, 0)
	case p.rowOf[v] != 0:
		return diag.Errorf(line, "vertex %s has a second row", textio.Quote(id))
	}
	p.rows++
	p.rowOf[v] = p.rows
	if p.IsTabular {
		v = p.rows - 1
	}
	sheet.SetRow(p.columns, v, fields, line)
	return nil
}

func (p *vertexTableParser) checkCoverage() error {
	missing := 0
	for _, row := range p.rowOf {
		if row == 0 {
			missing++
		}
	}
	if missing == 0 {
		return nil
	}
	example := p.DescribeVertex(int32(slices.Index(p.rowOf, 0)))
	if missing == p.known {
		return errors.New("the vertex table has no row for any vertex of the graph, such as " + example)
	}
	p.Notes.Count(missing, "vertex", "the vertex table has no row for %s, such as %s", example)
	return nil
}

// reorder numbers the vertices by their rows, and puts those with none last.
func (p *vertexTableParser) reorder() {
	ids := make([]string, len(p.IDs))
	for v, id := range p.IDs {
		if p.rowOf[v] == 0 {
			p.rows++
			p.rowOf[v] = p.rows
		}
		ids[p.rowOf[v]-1], p.IndexOf[id] = id, p.rowOf[v]-1
	}
	for i, v := range p.Ends {
		p.Ends[i] = p.rowOf[v] - 1
	}
	p.IDs = ids
}
