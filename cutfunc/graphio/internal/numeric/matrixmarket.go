package numeric

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// matrixParser reads NIST's Matrix Market exchange format.
type matrixParser struct {
	*draft.Draft
	rows scan.Numbers
	// The words of the banner.
	layout, field, symmetry string
	entries                 int
	diagonal                int
}

// ParseMatrixMarket reads a square matrix as a graph.
func ParseMatrixMarket(text string, d *draft.Draft) error {
	p := matrixParser{Draft: d, rows: scan.Numbers{Text: text}}
	if err := p.banner(); err != nil {
		return err
	}
	if err := cmp.Or(p.size(), p.RefuseEdgeAttribute()); err != nil {
		return err
	}
	if p.symmetry != "general" {
		d.Direction = draft.Undirected
	}
	if p.field != "pattern" && p.EdgeWeight != draft.None {
		p.EdgeWeights = []float64{}
	}
	read := p.coordinates
	if p.layout == "array" {
		read = p.array
	}
	if err := read(); err != nil {
		return err
	}
	if p.rows.NextFilledRow() {
		return diag.Errorf(p.rows.Line, "there are more entries than the size line accounts for")
	}
	p.Notes.Count(p.diagonal, "entry", "dropped %s on the diagonal")
	if p.field == "complex" && p.EdgeWeights != nil {
		p.Notes.Addf("used the magnitudes of the complex entries")
	}
	return nil
}

func (p *matrixParser) banner() error {
	s := scan.Scanner{Text: p.rows.Text, Line: 1}
	s.SkipSpace()
	words := strings.Fields(strings.ToLower(strings.TrimLeft(s.Take(func(c byte) bool { return c != '\n' }), "%")))
	if len(words) != 5 || words[0] != "matrixmarket" {
		return diag.Errorf(s.Line, `expected a banner such as "%%%%MatrixMarket matrix coordinate real general"`)
	}
	for i, allowed := range [][]string{
		{"matrix"},
		{"coordinate", "array"},
		{"real", "double", "integer", "unsigned-integer", "complex", "pattern"},
		{"general", "symmetric", "skew-symmetric", "hermitian"},
	} {
		if !slices.Contains(allowed, words[i+1]) {
			return diag.Errorf(s.Line, "the banner has %s where it must have one of %s",
				textio.Quote(words[i+1]), diag.List(allowed))
		}
	}
	p.layout, p.field, p.symmetry = words[2], words[3], words[4]
	switch {
	case p.layout == "array" && p.field == "pattern":
		return diag.Errorf(s.Line, "an array cannot be a pattern")
	case p.field == "complex" && !p.Abs && p.EdgeWeight != draft.None:
		return diag.Errorf(s.Line, "the entries are complex: %s uses their magnitudes, and %s ignores them",
			diag.WithAbs, diag.WithEdgeWeight.Of("none"))
	case p.Fanout && p.symmetry != "general":
		return diag.Errorf(s.Line, "%s needs to know each edge's producer, and a %s matrix has no directions",
			diag.WithFanout, p.symmetry)
	}
	return nil
}

func (p *matrixParser) size() (err error) {
	if !p.rows.NextFilledRow() {
		return errors.New("there is no line with the size of the matrix")
	}
	if p.Numbered, err = p.rows.Whole("the number of rows"); err != nil {
		return err
	}
	columns, err := p.rows.Whole("the number of columns")
	if err != nil {
		return err
	}
	if columns != p.Numbered {
		return diag.Errorf(p.rows.Line, "the matrix is %d × %d, but that of a graph is square", p.Numbered, columns)
	}
	if p.layout == "coordinate" {
		p.entries, err = p.rows.Whole("the number of entries")
	}
	return cmp.Or(draft.CheckVertexClaim(p.rows.Line, p.Numbered, len(p.rows.Text)), err, p.rows.EndRow("the size"))
}

func (p *matrixParser) coordinates() error {
	p.Ends = make([]int32, 0, 2*min(p.entries, len(p.rows.Text)/4))
	for read := range p.entries {
		if !p.rows.NextFilledRow() {
			return diag.Errorf(p.rows.Line, "the file ends after %s, but the size line gives %d",
				diag.Counted(read, "entry"), p.entries)
		}
		row, err := p.rows.Vertex(p.Numbered)
		if err != nil {
			return err
		}
		p.rows.More()
		column, err := p.rows.Vertex(p.Numbered)
		if err != nil {
			return err
		}
		if err := cmp.Or(p.entry(row, column), p.rows.EndRow("the entry")); err != nil {
			return err
		}
	}
	return nil
}

// array reads column by column, and only the lower triangle if there is a symmetry.
func (p *matrixParser) array() error {
	for column := range int32(p.Numbered) {
		first := column
		switch p.symmetry {
		case "general":
			first = 0
		case "skew-symmetric":
			first++
		}
		for row := first; int(row) < p.Numbered; row++ {
			if !p.rows.More() && !p.rows.NextFilledRow() {
				return diag.Errorf(p.rows.Line, "the file ends before the entry in row %d and column %d",
					row+1, column+1)
			}
			if err := p.entry(row, column); err != nil {
				return err
			}
		}
	}
	return p.rows.EndRow("the last entry")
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
	p.AddEdge(row, column)
	if p.EdgeWeights == nil {
		return nil
	}
	if !flat.IsAmount(w) {
		w, err = p.RepairWeight(w, true, p.rows.Line, func() string {
			return fmt.Sprintf("entry (%d, %d)",
				row+1, column+1)
		})
	} else if p.symmetry == "skew-symmetric" && w != 0 && !p.Abs {
		err = diag.Errorf(p.rows.Line, "a skew-symmetric matrix has the negative of each entry too: %s uses magnitudes",
			diag.WithAbs)
	}
	p.EdgeWeights = append(p.EdgeWeights, w)
	return err
}

func (p *matrixParser) value() (float64, error) {
	if p.field == "pattern" {
		return 1, nil
	}
	w, err := p.rows.Real("the entry's value")
	if err != nil || p.field != "complex" {
		return w, err
	}
	imaginary, err := p.rows.Real("the imaginary part")
	return math.Hypot(w, imaginary), err
}
