// Package records reads tables with a row for each vertex, or for each other thing such as a host.
package records

import (
	"errors"
	"io"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// Read fills the draft with a vertex for each row, and returns the rows' lines.
func Read(d *draft.Draft, r io.Reader, noun string) (lines []int, err error) {
	text, err := d.ReadText(r, &d.Notes)
	if err != nil {
		return nil, err
	}
	d.Noun, d.VertexAttrs = noun, draft.NewAttributes(d.ExtraRoles()...)
	s, err := sheet.Open(text, d.Delimiter, false, &d.Notes)
	if err != nil {
		return nil, err
	}
	nameColumn, err := beginRecords(s, noun)
	if err != nil {
		return nil, err
	}
	columns := s.ColumnsOf(d.VertexAttrs, len(s.Header), nameColumn)
	err = s.Each(&d.Notes, func(fields []string, line int) error {
		name := textio.FieldAt(fields, nameColumn)
		switch {
		case len(fields) > len(columns):
			return s.ErrTooWide(fields, len(columns), line)
		case slices.ContainsFunc(fields, textio.IsTotal) && (name == "" || textio.IsTotal(name)) && s.IsLast(line):
			d.Notes.Addf("skipped the totals on line %d", line)
			return nil
		case name == "":
			return diag.Errorf(line, "the row has no name")
		}
		v, err := d.Declare(name, line)
		lines = append(lines, line)
		sheet.SetRow(columns, v, fields, line)
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(d.IDs) == 0 {
		return nil, diag.Errorf(s.FirstLine-1, "the table has a header, but no row for any %s", noun)
	}
	return lines, nil
}

// beginRecords takes as the header the first full row with a column of names, and returns that column.
func beginRecords(s *sheet.Sheet, noun string) (int, error) {
	if len(s.Head) == 0 {
		return 0, errors.New("the table is empty")
	}
	keys := []string{"name", textio.Key(noun), textio.Key(noun) + "name", "id"}
	width := s.Width()
	header := s.Find(func(i int) bool {
		return len(s.Head[i].Fields) >= width && sheet.ColumnWith(s.Head[i].Fields, keys...) >= 0
	})
	if header < 0 {
		return 0, diag.Errorf(s.Head[0].Line, `the table needs a header with a column "name", but begins with %s`,
			diag.List(s.Head[0].Fields))
	}
	s.Begin(header, true)
	s.TakeMarksAsComments(1)
	return sheet.ColumnWith(s.Header, keys...), s.RefuseUnits()
}
