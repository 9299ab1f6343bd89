package graphio

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/symsub/symsub/internal/textio"
)

// parseBiadjacency reads a matrix with a vertex for each row and another for each column. Either may lack names.
func parseBiadjacency(text string, d *draft) error {
	s, err := openSheet(text, d.delimiter, false, &d.notes)
	if err != nil {
		return err
	}
	if len(s.head) == 0 {
		return errors.New("the matrix is empty")
	}
	first := max(0, s.find(func(i int) bool { return len(s.head[i].fields) > 1 }))
	top := s.head[first].fields
	isHeader := slices.ContainsFunc(top[1:], isWord) || top[0] == "" && !slices.Contains(top[1:], "")
	s.begin(first, d.header == hasHeader || d.header == findHeader && isHeader)
	m := cellMatrix{draft: d, sheet: s, columns: len(s.header)}
	for i := 0; s.header == nil && i < len(s.head); i++ {
		m.columns = max(m.columns, len(s.head[i].fields))
	}
	hasCorner := s.isIndexColumn(0) || columnWith(s.header, usualIDs...) == 0
	if hasCorner || slices.ContainsFunc(s.head, func(r row) bool { return isWord(r.at(0)) }) {
		m.labels, m.columns = 1, m.columns-1
	}
	d.direction = undirected
	const rowSide, columnSide = 0, 1
	var modes twoModes
	declare := func(side int, name string, line int) (int32, error) {
		if _, isRepeated := modes.indexOf[side][name]; isRepeated || name == "" {
			return 0, textio.Errorf(line, "each row and column needs a name of its own, and %s is not one",
				textio.Quote(name))
		}
		return modes.vertex(d, side, name), nil
	}
	for column := range m.columns {
		name := cmp.Or(fieldAt(s.header, m.labels+column), strconv.Itoa(column+1))
		if _, err := declare(columnSide, name, s.firstLine-1); err != nil {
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
