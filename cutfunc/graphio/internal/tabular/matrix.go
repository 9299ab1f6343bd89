package tabular

import (
	"cmp"
	"errors"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// isMatrixHeader reports whether row i names the columns of an adjacency
// matrix: after a corner, it has the names that begin the rows below.
func isMatrixHeader(s *sheet.Sheet, i int) bool {
	header, below := s.Head[i].Fields, s.Head[i+1:]
	if len(header) < 3 || len(below) < 2 || header[0] != "" && slices.ContainsFunc(header, textio.IsNumber) {
		return false
	}
	for _, r := range below[:2] {
		isColumn := slices.ContainsFunc(header[1:], func(name string) bool {
			return name != "" && strings.EqualFold(name, r.At(0))
		})
		if !isColumn || header[0] != "" && slices.ContainsFunc(r.Fields[1:], textio.IsWord) {
			return false
		}
	}
	return true
}

// cellMatrix reads a table whose cells are edges. Zeros and gaps are none. It
// passes over the text twice, so that it keeps 16 bytes for an edge and nothing for a cell.
type cellMatrix struct {
	*draft.Draft
	sheet *sheet.Sheet
	// The first labels fields of a row are not cells, and cell i is the edge to vertex i.
	labels, columns int
	// rows holds each vertex's row, if it has one.
	rows map[int32]matrixRow
}

// matrixRow is the edges first to end-1, which are in the order of their targets.
type matrixRow struct{ first, end, line int }

// isNoEdge reports whether a cell is empty or zero.
func isNoEdge(text string) bool {
	for i := 0; i < len(text) && text[i]|0x20 != 'e'; i++ {
		if '1' <= text[i] && text[i] <= '9' {
			return false
		}
	}
	return text == "" || text == "0" || textio.SameNumber(text, "0")
}

// read adds an edge for each cell, with the cell's number as it stands. rowVertex returns the vertex of a row.
func (m *cellMatrix) read(rowVertex func(label string, line int) (int32, error)) error {
	edges, mark, err := m.survey()
	if err != nil {
		return err
	}
	m.Ends, m.EdgeWeights = make([]int32, 0, 2*edges), make([]float64, 0, edges)
	m.rows = map[int32]matrixRow{}
	return m.sheet.Each(&m.Notes, func(fields []string, line int) error {
		from, err := rowVertex(textio.FieldAt(fields, 0), line)
		if err != nil {
			return err
		}
		first := m.NumEdges()
		for to, text := range m.cells(fields) {
			if isNoEdge(text) {
				continue
			}
			e := m.AddEdge(from, int32(to))
			w, ok := textio.ParseNumber(text, mark)
			if !ok && m.EdgeWeight != draft.None {
				return draft.ErrNotAWeight(m.DescribeEdge(e), "weight", draft.Cell{Text: text, Line: int32(line)},
					m.EdgeWeightRole(), true)
			}
			m.EdgeWeights = append(m.EdgeWeights, w)
		}
		m.rows[from] = matrixRow{first, m.NumEdges(), line}
		return nil
	})
}

func (m *cellMatrix) cells(fields []string) []string { return fields[min(m.labels, len(fields)):] }

// survey counts the edges and finds the decimal mark.
func (m *cellMatrix) survey() (edges int, mark byte, err error) {
	if m.EdgeWeightRole().IsChosen() && textio.Key(m.EdgeWeight) != "weight" {
		return 0, 0, diag.Newf("%s chooses a column, but the weights of a matrix are its cells", diag.WithEdgeWeight)
	}
	var numbers textio.DecimalSurvey
	err = m.sheet.Each(nil, func(fields []string, line int) error {
		if len(fields) > m.labels+m.columns {
			return m.sheet.ErrTooWide(fields, m.labels+m.columns, line)
		}
		for _, text := range m.cells(fields) {
			if !isNoEdge(text) {
				edges++
				numbers.Add(text, line)
			}
		}
		return nil
	})
	switch {
	case err != nil || m.Decimal != 0:
		return edges, m.Decimal, err
	case m.EdgeWeight == draft.None:
		mark, _, _ = numbers.Mark(m.sheet.Delimiter) // the numbers only tell whether the matrix is symmetric
		return edges, cmp.Or(mark, '.'), nil
	}
	mark, err = draft.DecimalMark(&numbers, m.sheet.Delimiter, &m.Notes)
	return edges, mark, err
}

// checkWeights turns the numbers of the edges that were kept into weights.
func (m *cellMatrix) checkWeights() (err error) {
	if m.EdgeWeight == draft.None {
		m.EdgeWeights = nil
	}
	for e, w := range m.EdgeWeights {
		if !flat.IsAmount(w) {
			describe := func() string { return m.DescribeEdge(int32(e)) }
			if m.EdgeWeights[e], err = m.RepairWeight(w, true, m.rows[m.Ends[2*e]].line, describe); err != nil {
				return err
			}
		}
	}
	return nil
}

// parseAdjacencyMatrix reads the rows of a labelled square matrix.
func parseAdjacencyMatrix(s *sheet.Sheet, d *draft.Draft) error {
	d.Format = csvFormat
	for _, name := range s.Header[1:] {
		if _, err := d.Declare(name, s.FirstLine-1); err != nil {
			return err
		}
	}
	twoModes := diag.Newf("if rows and columns are different things, give %s", diag.WithFormat.Of("Biadjacency"))
	m, labels := cellMatrix{Draft: d, sheet: s, labels: 1, columns: len(d.IDs)}, sheet.NewLabelMatcher(d.IDs)
	err := m.read(func(label string, line int) (int32, error) {
		v, err := labels.Match(label, line)
		if err != nil {
			return 0, diag.Advise(err, "the table was taken for an adjacency matrix: %s", twoModes)
		}
		return int32(v), nil
	})
	if err != nil {
		return err
	}
	if v := slices.Index(labels.LineOf, 0); v >= 0 {
		return diag.Errorf(s.FirstLine-1, "the matrix has a column for %s, but no row: %s",
			d.DescribeVertex(int32(v)), twoModes)
	}
	if e := m.firstUnmirrored(); e >= 0 {
		d.Notes.Addf("read the table as an adjacency matrix with an edge from row to column for each entry, "+
			"as it is not symmetric between %s and %s",
			textio.Quote(d.IDs[d.Ends[2*e]]), textio.Quote(d.IDs[d.Ends[2*e+1]]))
	} else {
		d.Notes.Addf("read the table as a symmetric adjacency matrix, with one edge for each pair")
		m.keepUpperTriangle()
	}
	return m.checkWeights()
}

// firstUnmirrored returns an edge that has no equal across the diagonal, or -1.
func (m *cellMatrix) firstUnmirrored() int {
	rows := make([]matrixRow, len(m.IDs))
	for v, r := range m.rows {
		rows[v] = r
	}
	for e, w := range m.EdgeWeights {
		from, r := m.Ends[2*e], rows[m.Ends[2*e+1]]
		// A full row has the mirror at its own column, and any other row before that.
		at := r.first + int(from)
		if at >= r.end || m.Ends[2*at+1] != from {
			at = r.first + sort.Search(r.end-r.first, func(i int) bool { return m.Ends[2*(r.first+i)+1] >= from })
		}
		if at == r.end || m.Ends[2*at+1] != from || cmp.Compare(m.EdgeWeights[at], w) != 0 {
			return e
		}
	}
	return -1
}

// keepUpperTriangle drops, in place, the edges that run to an earlier vertex.
func (m *cellMatrix) keepUpperTriangle() {
	ends, weights := m.Ends, m.EdgeWeights
	m.Ends, m.EdgeWeights, m.Direction = ends[:0], weights[:0], draft.Undirected
	for e, w := range weights {
		if from, to := ends[2*e], ends[2*e+1]; from <= to {
			m.AddEdge(from, to)
			m.EdgeWeights = append(m.EdgeWeights, w)
		}
	}
}

// ParseBiadjacency reads a matrix with a vertex for each row and another for each column. Either may lack names.
func ParseBiadjacency(text string, d *draft.Draft) error {
	s, err := sheet.Open(text, d.Delimiter, false, &d.Notes)
	if err != nil {
		return err
	}
	if len(s.Head) == 0 {
		return errors.New("the matrix is empty")
	}
	first := max(0, s.Find(func(i int) bool { return len(s.Head[i].Fields) > 1 }))
	top := s.Head[first].Fields
	isHeader := slices.ContainsFunc(top[1:], textio.IsWord) || top[0] == "" && !slices.Contains(top[1:], "")
	s.Begin(first, d.Header == draft.HasHeader || d.Header == draft.FindHeader && isHeader)
	m := cellMatrix{Draft: d, sheet: s, columns: len(s.Header)}
	for i := 0; s.Header == nil && i < len(s.Head); i++ {
		m.columns = max(m.columns, len(s.Head[i].Fields))
	}
	hasCorner := s.IsIndexColumn(0) || sheet.ColumnWith(s.Header, sheet.UsualIDs...) == 0
	if hasCorner || slices.ContainsFunc(s.Head, func(r sheet.Row) bool { return textio.IsWord(r.At(0)) }) {
		m.labels, m.columns = 1, m.columns-1
	}
	d.Direction = draft.Undirected
	const rowSide, columnSide = 0, 1
	var modes twoModes
	declare := func(side int, name string, line int) (int32, error) {
		if _, isRepeated := modes.indexOf[side][name]; isRepeated || name == "" {
			return 0, diag.Errorf(line, "each row and column needs a name of its own, and %s is not one",
				textio.Quote(name))
		}
		return modes.vertex(d, side, name), nil
	}
	for column := range m.columns {
		name := cmp.Or(textio.FieldAt(s.Header, m.labels+column), strconv.Itoa(column+1))
		if _, err := declare(columnSide, name, s.FirstLine-1); err != nil {
			return err
		}
	}
	err = m.read(func(label string, line int) (int32, error) {
		if m.labels == 0 {
			label = strconv.Itoa(len(m.rows) + 1)
		}
		return declare(rowSide, label, line)
	})
	if err != nil {
		return err
	}
	modes.settle(d, [2]string{"row", "column"})
	return m.checkWeights()
}
