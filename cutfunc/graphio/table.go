package graphio

import (
	"fmt"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/cutfunc/graphio/internal/samples"
)

// TableKind says what a table holds.
type TableKind int

const (
	// Samples is a table of numbers with a column for each element and a row for each observation.
	Samples TableKind = iota
	// Covariance is a square table of numbers with a row and a column for each element.
	Covariance
	// Categories is like Samples, but each cell names a category.
	Categories
)

// Table is a table with one column for each element.
type Table struct {
	// Names holds the header, or "1" to "n" if there is none.
	Names Names
	// Values holds the numbers of Samples or a Covariance.
	Values *mat.Dense
	// Codes holds the rows of Categories. Each column numbers its categories
	// from 0 in the order in which they appear.
	Codes [][]int
	// Notes has a clause for each thing that was dropped or assumed.
	Notes []string
}

// ReadTable reads CSV, TSV or columns set apart by spaces, gzipped or not, in
// linear time and memory. It drops a title, row labels and empty columns, and from
// a table of numbers the columns that hold none. A missing number is an error. Options
// that concern graphs have no effect.
func ReadTable(r io.Reader, kind TableKind, options ...Option) (Table, error) {
	return readWith(options, func(c *config) (Table, error) { return kind.read(c, r) })
}

// ReadTableFile is [ReadTable] for the file at path.
func ReadTableFile(path string, kind TableKind, options ...Option) (Table, error) {
	return readFileWith(path, options, kind.read)
}

func (k TableKind) read(c *config, r io.Reader) (Table, error) {
	if k < Samples || k > Categories {
		return Table{}, fmt.Errorf("unknown kind of table %d", k)
	}
	t, err := samples.Read(&c.opts, r, samples.Kind(k))
	return Table{NewNames(t.Names), t.Values, t.Codes, c.clauses(t.Notes)}, err
}
