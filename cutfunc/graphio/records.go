package graphio

import (
	"io"

	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/records"
)

// Records is a table with a header and a named row for each thing, such as a host.
type Records struct {
	Names Names
	// Lines has the line of each record's row, counted from 1.
	Lines []int
	// Attributes holds the columns that [WithAttribute] asked for and the table has.
	Attributes map[string]Attribute
	// Unread names the other columns that hold values.
	Unread []string
	// Notes has a clause for each thing that was dropped or assumed.
	Notes []string
}

// ReadRecords reads a table of things by the rules of a vertex table. The noun, such as
// "host", says in errors what a row is. The rows are named by the column
// called "name", or the noun, or "id", or that of [WithVertexID], and their names
// must be distinct. A range of Slurm, such as c[01-04], gives a record for each name.
func ReadRecords(r io.Reader, noun string, options ...Option) (Records, error) {
	return readWith(options, func(c *config) (Records, error) {
		d := draft.New(&c.opts, string(CSV))
		lines, err := records.Read(d, r, noun)
		if err != nil {
			return Records{}, err
		}
		attributes, err := extrasFrom(d, nil)
		return Records{NewNames(d.IDs), lines, attributes, d.UnreadAttributes(nil), c.clauses(d.Notes)}, err
	})
}
