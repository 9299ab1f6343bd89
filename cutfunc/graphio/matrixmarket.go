package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// matrixParser reads NIST's Matrix Market exchange format.
type matrixParser struct {
	*draft
	rows numberRows
	// The words of the banner.
	layout, field, symmetry string
	entries                 int
	diagonal                int
}

func parseMatrixMarket(text string, d *draft) error {
	p := matrixParser{draft: d, rows: numberRows{text: text}}
	if err := p.banner(); err != nil {
		return err
	}
	if err := cmp.Or(p.size(), p.refuseEdgeAttribute()); err != nil {
		return err
	}
	if p.symmetry != "general" {
		d.direction = undirected
	}
	if p.field != "pattern" && p.edgeWeight != None {
		p.edgeWeights = []float64{}
	}
	read := p.coordinates
	if p.layout == "array" {
		read = p.array
	}
	if err := read(); err != nil {
		return err
	}
	if p.rows.nextFilledRow() {
		return textio.Errorf(p.rows.line, "there are more entries than the size line accounts for")
	}
	p.notes.count(p.diagonal, "entry", "dropped %s on the diagonal")
	if p.field == "complex" && p.edgeWeights != nil {
		p.notes.addf("used the magnitudes of the complex entries")
	}
	return nil
}

func (p *matrixParser) banner() error {
	s := scanner{text: p.rows.text, line: 1}
	s.skipSpace()
	words := strings.Fields(strings.ToLower(strings.TrimLeft(s.take(func(c byte) bool { return c != '\n' }), "%")))
	if len(words) != 5 || words[0] != "matrixmarket" {
		return textio.Errorf(s.line, `expected a banner such as "%%%%MatrixMarket matrix coordinate real general"`)
	}
	for i, allowed := range [][]string{
		{"matrix"},
		{"coordinate", "array"},
		{"real", "double", "integer", "unsigned-integer", "complex", "pattern"},
		{"general", "symmetric", "skew-symmetric", "hermitian"},
	} {
		if !slices.Contains(allowed, words[i+1]) {
			return textio.Errorf(s.line, "the banner has %s where it must have one of %s",
				textio.Quote(words[i+1]), quotedList(allowed))
		}
	}
	switch p.layout, p.field, p.symmetry = words[2], words[3], words[4]; {
	case p.layout == "array" && p.field == "pattern":
		return textio.Errorf(s.line, "an array cannot be a pattern")
	case p.field == "complex" && !p.abs && p.edgeWeight != None:
		return textio.Errorf(s.line, "the entries are complex: WithAbs uses their magnitudes, "+
			"and WithEdgeWeight(none) ignores them")
	case p.fanout && p.symmetry != "general":
		return textio.Errorf(s.line, "WithFanout needs to know each edge's producer, "+
			"and a %s matrix has no directions", p.symmetry)
	}
	return nil
}

func (p *matrixParser) size() (err error) {
	if !p.rows.nextFilledRow() {
		return errors.New("there is no line with the size of the matrix")
	}
	if p.numbered, err = p.rows.whole("the number of rows"); err != nil {
		return err
	}
	columns, err := p.rows.whole("the number of columns")
	if err != nil {
		return err
	}
	if columns != p.numbered {
		return textio.Errorf(p.rows.line, "the matrix is %d × %d, but that of a graph is square", p.numbered, columns)
	}
	if p.layout == "coordinate" {
		p.entries, err = p.rows.whole("the number of entries")
	}
	return cmp.Or(checkVertexClaim(p.rows.line, p.numbered, len(p.rows.text)), err, p.rows.endRow("the size"))
}

func (p *matrixParser) coordinates() error {
	p.ends = make([]int32, 0, 2*min(p.entries, len(p.rows.text)/4))
	for read := range p.entries {
		if !p.rows.nextFilledRow() {
			return textio.Errorf(p.rows.line, "the file ends after %s, but the size line gives %d",
				counted(read, "entry"), p.entries)
		}
		row, err := p.rows.vertex(p.numbered)
		if err != nil {
			return err
		}
		p.rows.more()
		column, err := p.rows.vertex(p.numbered)
		if err != nil {
			return err
		}
		if err := cmp.Or(p.entry(row, column), p.rows.endRow("the entry")); err != nil {
			return err
		}
	}
	return nil
}

// array reads column by column, and only the lower triangle if there is a symmetry.
func (p *matrixParser) array() error {
	for column := range int32(p.numbered) {
		first := column
		switch p.symmetry {
		case "general":
			first = 0
		case "skew-symmetric":
			first++
		}
		for row := first; int(row) < p.numbered; row++ {
			if !p.rows.more() && !p.rows.nextFilledRow() {
				return textio.Errorf(p.rows.line, "the file ends before the entry in row %d and column %d",
					row+1, column+1)
			}
			if err := p.entry(row, column); err != nil {
				return err
			}
		}
	}
	return p.rows.endRow("the last entry")
}

func (p *matrixParser) entry(row, column int32) error {
	w, err := p.value()
	switch {
	case err != nil || w == 0 && p.layout == "array":
		return err
	case row == column:
		p.diagonal++
		return nil
	}
	if p.addEdge(row, column); p.edgeWeights == nil {
		return nil
	}
	if !flat.IsAmount(w) {
		w, err = p.repairWeight(w, true, p.rows.line, func() string {
			return fmt.Sprintf("entry (%d, %d)",
				row+1, column+1)
		})
	} else if p.symmetry == "skew-symmetric" && w != 0 && !p.abs {
		err = textio.Errorf(p.rows.line, "a skew-symmetric matrix has the negative of each entry too: "+
			"WithAbs uses magnitudes")
	}
	p.edgeWeights = append(p.edgeWeights, w)
	return err
}

func (p *matrixParser) value() (float64, error) {
	if p.field == "pattern" {
		return 1, nil
	}
	w, err := p.rows.real("the entry's value")
	if err != nil || p.field != "complex" {
		return w, err
	}
	imaginary, err := p.rows.real("the imaginary part")
	return math.Hypot(w, imaginary), err
}
