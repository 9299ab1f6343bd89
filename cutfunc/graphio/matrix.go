package graphio

import (
	"cmp"
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// isMatrixHeader reports whether row i names the columns of an adjacency
// matrix: after a corner, it has the names that begin the rows below.
func (s *sheet) isMatrixHeader(i int) bool {
	header, below := s.head[i].fields, s.head[i+1:]
	if len(header) < 3 || len(below) < 2 || header[0] != "" && slices.ContainsFunc(header, textio.IsNumber) {
		return false
	}
	for _, r := range below[:2] {
		isColumn := slices.ContainsFunc(header[1:], func(name string) bool {
			return name != "" && strings.EqualFold(name, r.at(0))
		})
		if !isColumn || header[0] != "" && slices.ContainsFunc(r.fields[1:], isWord) {
			return false
		}
	}
	return true
}

// cellMatrix reads a table whose cells are edges. Zeros and gaps are none. It
// passes over the text twice, so that it keeps 16 bytes for an edge and nothing for a cell.
type cellMatrix struct {
	*draft
	sheet *sheet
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
	return text == "" || text == "0" || sameNumber(text, "0")
}

// read adds an edge for each cell, with the cell's number as it stands. rowVertex returns the vertex of a row.
func (m *cellMatrix) read(rowVertex func(label string, line int) (int32, error)) error {
	edges, mark, err := m.survey()
	if err != nil {
		return err
	}
	m.ends, m.edgeWeights = make([]int32, 0, 2*edges), make([]float64, 0, edges)
	m.rows = map[int32]matrixRow{}
	return m.sheet.each(&m.notes, func(fields []string, line int) error {
		from, err := rowVertex(fieldAt(fields, 0), line)
		if err != nil {
			return err
		}
		first := m.numEdges()
		for to, text := range m.cells(fields) {
			if isNoEdge(text) {
				continue
			}
			e := m.addEdge(from, int32(to))
			w, ok := textio.ParseNumber(text, mark)
			if !ok && m.edgeWeight != None {
				return errNotAWeight(m.describeEdge(e), cell{text: text, line: int32(line)}, m.edgeWeightRole(), true)
			}
			m.edgeWeights = append(m.edgeWeights, w)
		}
		m.rows[from] = matrixRow{first, m.numEdges(), line}
		return nil
	})
}

func (m *cellMatrix) cells(fields []string) []string { return fields[min(m.labels, len(fields)):] }

// survey counts the edges and finds the decimal mark.
func (m *cellMatrix) survey() (edges int, mark byte, err error) {
	if m.edgeWeightRole().isChosen() && textio.Key(m.edgeWeight) != "weight" {
		return 0, 0, errors.New("WithEdgeWeight chooses a column, but the weights of a matrix are its cells")
	}
	var numbers textio.DecimalSurvey
	err = m.sheet.each(nil, func(fields []string, line int) error {
		if len(fields) > m.labels+m.columns {
			return m.sheet.errTooWide(fields, m.labels+m.columns, line)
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
	case err != nil || m.decimal != 0:
		return edges, m.decimal, err
	case m.edgeWeight == None:
		mark, _, _ = numbers.Mark(m.sheet.delimiter) // the numbers only tell whether the matrix is symmetric
		return edges, cmp.Or(mark, '.'), nil
	}
	mark, err = decimalMark(&numbers, m.sheet.delimiter, &m.notes)
	return edges, mark, err
}

// checkWeights turns the numbers of the edges that were kept into weights.
func (m *cellMatrix) checkWeights() (err error) {
	if m.edgeWeight == None {
		m.edgeWeights = nil
	}
	for e, w := range m.edgeWeights {
		if !flat.IsAmount(w) {
			describe := func() string { return m.describeEdge(int32(e)) }
			if m.edgeWeights[e], err = m.repairWeight(w, true, m.rows[m.ends[2*e]].line, describe); err != nil {
				return err
			}
		}
	}
	return nil
}

// parseAdjacencyMatrix reads the rows of a labelled square matrix.
func parseAdjacencyMatrix(s *sheet, d *draft) error {
	d.format = CSV
	for _, name := range s.header[1:] {
		if _, err := d.declare(name, s.firstLine-1); err != nil {
			return err
		}
	}
	const twoModes = "if rows and columns are different things, give WithFormat(Biadjacency)"
	m, labels := cellMatrix{draft: d, sheet: s, labels: 1, columns: len(d.ids)}, newLabelMatcher(d.ids)
	err := m.read(func(label string, line int) (int32, error) {
		v, err := labels.match(label, line)
		if err != nil {
			return 0, withAdvice(err, "the table was taken for an adjacency matrix: "+twoModes)
		}
		return int32(v), nil
	})
	if err != nil {
		return err
	}
	if v := slices.Index(labels.lineOf, 0); v >= 0 {
		return textio.Errorf(s.firstLine-1, "the matrix has a column for %s, but no row: %s",
			d.describeVertex(int32(v)), twoModes)
	}
	if e := m.firstUnmirrored(); e >= 0 {
		d.notes.addf("read the table as an adjacency matrix with an edge from row to column for each entry, "+
			"as it is not symmetric between %s and %s",
			textio.Quote(d.ids[d.ends[2*e]]), textio.Quote(d.ids[d.ends[2*e+1]]))
	} else {
		d.notes.addf("read the table as a symmetric adjacency matrix, with one edge for each pair")
		m.keepUpperTriangle()
	}
	return m.checkWeights()
}

// firstUnmirrored returns an edge that has no equal across the diagonal, or -1.
func (m *cellMatrix) firstUnmirrored() int {
	rows := make([]matrixRow, len(m.ids))
	for v, r := range m.rows {
		rows[v] = r
	}
	for e, w := range m.edgeWeights {
		from, r := m.ends[2*e], rows[m.ends[2*e+1]]
		// A full row has the mirror at its own column, and any other row before that.
		at := r.first + int(from)
		if at >= r.end || m.ends[2*at+1] != from {
			at = r.first + sort.Search(r.end-r.first, func(i int) bool { return m.ends[2*(r.first+i)+1] >= from })
		}
		if at == r.end || m.ends[2*at+1] != from || cmp.Compare(m.edgeWeights[at], w) != 0 {
			return e
		}
	}
	return -1
}

// keepUpperTriangle drops, in place, the edges that run to an earlier vertex.
func (m *cellMatrix) keepUpperTriangle() {
	ends, weights := m.ends, m.edgeWeights
	m.ends, m.edgeWeights, m.direction = ends[:0], weights[:0], undirected
	for e, w := range weights {
		if from, to := ends[2*e], ends[2*e+1]; from <= to {
			m.addEdge(from, to)
			m.edgeWeights = append(m.edgeWeights, w)
		}
	}
}

// sameNumber reports whether two cells are equal as text, or as numbers with one of the decimal marks.
func sameNumber(a, b string) bool {
	return a == b || slices.ContainsFunc([]byte(".,"), func(mark byte) bool {
		x, xOK := textio.ParseNumber(a, mark)
		y, yOK := textio.ParseNumber(b, mark)
		return xOK && yOK && x == y
	})
}
