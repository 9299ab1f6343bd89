package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// edgeTableParser reads a row for each edge: an edge list, CSV or TSV.
type edgeTableParser struct {
	*draft
	sheet      *sheet
	endColumns [2]int
	columns    []*attribute
	// typeColumn is where Gephi says whether each edge is directed, or -1.
	typeColumn int
	// hasData is set if the third field is a dictionary, as NetworkX writes it.
	hasData bool
	// headerIsComment is set if a comment names the columns, as SNAP has it.
	headerIsComment bool
	// modes is set if the two ends of an edge are things of different kinds.
	modes *twoModes
}

func parseEdgeTable(text string, d *draft) error {
	s, err := openSheet(text, d.delimiter, true, &d.notes)
	if err != nil {
		return err
	}
	p := edgeTableParser{draft: d, sheet: s}
	hasPandasHeader, err := p.takePandasHeader()
	if err != nil {
		return err
	}
	if !hasPandasHeader {
		if i := s.find(s.isMatrixHeader); i >= 0 && d.header != noHeader && !d.choosesEnds() {
			s.begin(i, true)
			return parseAdjacencyMatrix(s, d)
		}
		if err := p.findHeader(); err != nil {
			return err
		}
	}
	if err := p.layOut(); err != nil {
		return err
	}
	isBare := s.header == nil || p.headerIsComment
	if d.format = CSV; s.delimiter == textio.Spaces || s.delimiter == '\t' && isBare || p.hasData {
		d.format = EdgeList
	}
	if err := p.readRows(); err != nil {
		return err
	}
	return p.refuseOtherText()
}

func (p *edgeTableParser) readRows() error {
	sides, hasTwo := p.sides()
	if hasTwo {
		p.modes = &twoModes{}
	}
	p.findDirection()
	if err := p.sheet.each(&p.notes, p.edge); err != nil {
		return err
	}
	if hasTwo {
		p.modes.settle(p.draft, sides)
	}
	return p.refuseEmpty(p.numEdges())
}

// undirectedRemark is a comment above the rows, as SNAP writes it.
var undirectedRemark = regexp.MustCompile(`(?i)^\s*([#%].*\n\s*)*[#%]+\s*undirected graph\b`)

// findDirection takes the edges as arcs, unless the file says otherwise.
func (p *edgeTableParser) findDirection() {
	s := p.sheet
	kind := konectKind(s.text)
	if kind == "sym" || kind == "bip" || undirectedRemark.MatchString(s.text[:min(len(s.text), 1024)]) {
		p.direction = undirected
	}
	p.typeColumn = columnWith(s.header, "type")
	if p.typeColumn >= 0 && len(s.head) > 0 {
		p.direction = directionNamed(s.head[0].at(p.typeColumn), p.direction)
	}
}

// refuseEmpty stops a table with no rows, unless a vertex table makes a graph of it.
func (p *edgeTableParser) refuseEmpty(rows int) error {
	switch {
	case rows > 0 || p.hasVertexTable():
		return nil
	case p.sheet.header != nil:
		return textio.Errorf(p.sheet.firstLine-1, "the table has the header %s, but no rows under it",
			quotedList(p.sheet.header))
	}
	return errors.New("the input has only comments, and no edges")
}

func (p *edgeTableParser) layOut() error {
	if err := cmp.Or(p.refuseEmpty(len(p.sheet.head)), p.sheet.refuseUnits(), p.refuseOtherTables()); err != nil {
		return err
	}
	header, width := p.sheet.header, max(p.sheet.width(), 3)
	if p.header == hasHeader && len(header) < p.sheet.width() && isDigits(strings.Join(header, "")) {
		p.sheet.header, header = nil, nil // a row of counts names no columns
	}
	if header != nil {
		width = len(header)
	}
	if err := p.chooseEnds(width); err != nil {
		return err
	}
	p.hasData = header == nil && slices.ContainsFunc(p.sheet.head, func(r row) bool {
		return strings.HasPrefix(r.at(2), "{")
	})
	if p.hasData {
		p.columns = make([]*attribute, 3)
		return nil
	}
	if header == nil && p.edgeWeight == "" {
		return p.weighByThirdColumn(width)
	}
	p.columns = p.sheet.columnsOf(p.edgeAttrs, width, p.endColumns[:]...)
	return nil
}

var arrows = []string{"-", "--", "->", "=>", "→"}

func (p *edgeTableParser) weighByThirdColumn(width int) error {
	others := "or give WithFormat(AdjacencyList) if each row is a vertex and its neighbours, " +
		"or WithFormat(SIF) if it is SIF"
	if p.sheet.delimiter == textio.Spaces {
		others = "put a name that holds a space in double quotes, " + others
	}
	if len(p.sheet.head) > 0 && slices.Contains(arrows, p.sheet.head[0].at(p.endColumns[1])) {
		return textio.Errorf(p.sheet.firstLine, "an arrow stands between the vertices: give WithTarget(3), "+
			"and WithEdgeWeight(4) or none")
	}
	// KONECT has the weight in the third column, and a time in the fourth.
	isKONECT := konectKind(p.sheet.text) != "" && !p.choosesEnds()
	if width > 4 || width > 3 && !isKONECT {
		return textio.Errorf(p.sheet.firstLine, "there are %d columns and no header: "+
			"choose the weight's with WithEdgeWeight(3) or WithEdgeWeight(none), %s", width, others)
	}
	rest := 3 - p.endColumns[0] - p.endColumns[1]
	if i := slices.IndexFunc(p.sheet.head, func(r row) bool { return r.at(rest) != "" }); i >= 0 &&
		!slices.ContainsFunc(p.sheet.head, func(r row) bool { return textio.IsNumber(r.at(rest)) }) {
		return textio.Errorf(p.sheet.head[i].line, "the weight %s is not a number: "+
			"ignore the column with WithEdgeWeight(none), %s", textio.Quote(p.sheet.head[i].at(rest)), others)
	}
	p.noteTimestamps(rest)
	p.edgeAttrs.delimiter = p.sheet.delimiter
	p.columns = make([]*attribute, width)
	p.columns[rest] = p.edgeAttrs.column("weight", fmt.Sprint(rest+1))
	return nil
}

// chooseEnds takes the columns that the user or the header names, or else the first that hold nothing else.
func (p *edgeTableParser) chooseEnds(width int) error {
	header := p.sheet.header
	p.endColumns = p.namedEnds(header)
	for side, option := range endOptions {
		if choice := p.chosenEnd(side); choice != "" {
			if p.endColumns[side] = findColumn(header, width, choice); p.endColumns[side] < 0 {
				return errNoColumn(option, choice, header, width)
			}
		}
	}
	if p.endColumns[0] == p.endColumns[1] && p.endColumns[0] >= 0 {
		return errors.New("WithSource and WithTarget are the same column")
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
	holdsText := func(column int) bool { return !isNumeric(p.sheet.head, column) }
	if min(p.endColumns[0], p.endColumns[1]) < 0 || slices.ContainsFunc(free, holdsText) {
		return textio.Errorf(p.sheet.firstLine-1, "the header %s has no Source and Target: "+
			"choose those columns with WithSource and WithTarget", quotedList(header))
	}
	if len(header) > 2 {
		p.notes.addf("took %s and %s as the ends of each edge (WithSource and WithTarget choose others)",
			textio.Quote(header[p.endColumns[0]]), textio.Quote(header[p.endColumns[1]]))
	}
	return nil
}

// freeColumns returns the columns that are not known to hold an end, an attribute that is read or a row's number.
func (p *edgeTableParser) freeColumns(width int) (free []int) {
	for column := range width {
		name := fieldAt(p.sheet.header, column)
		a := &attribute{key: attributeKey(name), position: fmt.Sprint(column + 1)}
		hasRole := width > 2 && slices.ContainsFunc(p.edgeRoles(), func(r role) bool { return r.mayTake(a) })
		isNumber := p.sheet.header != nil && width > 2 && (isIndexName(name) || textio.Key(name) == "id")
		if !hasRole && !isNumber && !slices.Contains(p.endColumns[:], column) {
			free = append(free, column)
		}
	}
	return free
}

func errNoColumn(option, choice string, header []string, width int) error {
	if header == nil {
		return fmt.Errorf("%s is %s, but the table has no header, and %s to choose by number "+
			"(WithHeader(true) takes the first row as one)",
			option, textio.Quote(choice), counted(width, "column"))
	}
	return fmt.Errorf("%s is %s, but the columns are %s", option, textio.Quote(choice), quotedList(header))
}

func (p *edgeTableParser) edge(fields []string, line int) error {
	if len(fields) > len(p.columns) {
		return p.sheet.errTooWide(fields, len(p.columns), line)
	}
	source, target := fieldAt(fields, p.endColumns[0]), fieldAt(fields, p.endColumns[1])
	if (source == "" || target == "") && len(fields) > 2 && isTotal(source+target) && p.sheet.isLast(line) {
		p.notes.addf("skipped the totals on line %d", line)
		return nil
	}
	var ends [2]int32
	for side, name := range [2]string{source, target} {
		if name == "" {
			return textio.Errorf(line, "the row has no %s: an edge needs two vertices, "+
				"and a vertex with no edges belongs in the table of WithNodes", endNames[side])
		}
		if p.modes != nil {
			ends[side] = p.modes.vertex(p.draft, side, name)
		} else {
			ends[side] = p.vertex(name)
		}
	}
	e := p.addEdge(ends[0], ends[1])
	if p.typeColumn >= 0 {
		p.direct(e, directionNamed(fieldAt(fields, p.typeColumn), p.direction))
	}
	if !p.hasData || len(fields) < 3 {
		setRow(p.columns, e, fields, line)
		return nil
	}
	data := literalScanner{scanner{text: fields[2], line: line}, true}
	err := data.object(func(key string) error {
		text, err := data.value()
		p.edgeAttrs.named(key).set(e, text, line)
		return err
	})
	if err == nil && data.skipSpace() != 0 {
		return data.expected("nothing after the edge's data")
	}
	return err
}
