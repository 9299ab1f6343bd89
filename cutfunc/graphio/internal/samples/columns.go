// Package samples reads tables with a column for each element, for mutual information.
package samples

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// Kind is graphio.TableKind.
type Kind int

const (
	observations Kind = iota
	covariance
	categories
)

// Table has the fields of graphio.Table.
type Table struct {
	Names  []string
	Values *mat.Dense
	Codes  [][]int
	Notes  diag.Notes
}

// parser reads a table whose columns are elements.
type parser struct {
	*draft.Options
	kind  Kind
	sheet *sheet.Sheet
	notes diag.Notes
	// rows counts the rows of data, and census describes each column.
	rows   int
	census []columnCensus
	// kept lists the columns that are elements.
	kept []int
}

type columnCensus struct {
	filled             int
	hasNumber, hasWord bool
}

func (c columnCensus) isText() bool { return c.hasWord && !c.hasNumber }

// Read reads a table of one kind.
func Read(c *draft.Options, r io.Reader, kind Kind) (table Table, err error) {
	p := parser{Options: c, kind: kind}
	text, err := c.ReadText(r, &p.notes)
	if err != nil {
		return Table{}, err
	}
	if p.sheet, err = sheet.Open(text, c.Delimiter, false, &p.notes); err != nil {
		return Table{}, err
	}
	for _, step := range []func() error{p.findHeader, p.takeCensus, p.chooseColumns} {
		if err := step(); err != nil {
			return Table{}, err
		}
	}
	if table.Names, err = p.names(); err != nil {
		return Table{}, err
	}
	if kind == categories {
		table.Codes, err = p.codes()
	} else {
		err = p.numbers(&table)
	}
	table.Notes = p.notes
	return table, err
}

func (p *parser) takeCensus() error {
	s := p.sheet
	if err := s.RefuseUnits(); err != nil && p.kind != categories {
		return err
	}
	width := len(s.Header)
	if s.Header == nil {
		width = p.width()
	}
	p.census = make([]columnCensus, width)
	err := s.Each(&p.notes, func(fields []string, line int) error {
		if len(fields) > width && (s.Header != nil || p.kind != covariance) {
			return s.ErrTooWide(fields, width, line)
		}
		if p.kind == observations && textio.IsTotal(textio.FieldAt(fields, 0)) && s.IsLast(line) {
			return diag.Errorf(line, "the last row holds totals, not a sample: remove it")
		}
		for column, text := range fields {
			if column == len(p.census) {
				p.census = append(p.census, columnCensus{})
			}
			if c := &p.census[column]; text != "" {
				c.filled++
				c.hasNumber = c.hasNumber || !textio.IsMissing(text) && textio.IsNumber(text)
				c.hasWord = c.hasWord || !c.hasNumber && textio.IsWord(text)
			}
		}
		p.rows++
		return nil
	})
	if err == nil && p.rows == 0 {
		return errors.New("the table has a header, but no rows of data")
	}
	return err
}

func (p *parser) describeColumn(column int) string {
	if name := textio.FieldAt(p.sheet.Header, column); name != "" {
		return "column " + textio.Quote(name)
	}
	return fmt.Sprintf("column %d", column+1)
}

// serialNames are the names of columns that seldom hold a variable.
var serialNames = []string{"id", "index", "time", "timestamp", "date", "row", "sample", "subject"}

func (p *parser) chooseColumns() error {
	header := p.sheet.Header
	if len(p.Columns) > 0 && p.kind != covariance {
		var err error
		p.kept, err = chosenColumns(p.Columns, header, len(p.census))
		return err
	}
	var dropped []string
	for column, c := range p.census {
		name := textio.FieldAt(header, column)
		switch {
		case c.filled == 0 && name == "":
		case p.sheet.IsIndexColumn(column) || c.filled == 0 || c.isText() && p.kind != categories:
			if p.kind != covariance || p.labelColumn() != column {
				dropped = append(dropped, p.describeColumn(column))
			}
		default:
			p.kept = append(p.kept, column)
			if slices.Contains(serialNames, draft.AttributeKey(name)) && p.kind != covariance {
				p.notes.Addf("kept %s as an element (%s chooses among them)",
					p.describeColumn(column), diag.WithColumns)
			}
		}
	}
	if len(p.kept) == 0 {
		return diag.Errorf(p.sheet.FirstLine, "no column holds numbers (%s sets what separates them)",
			diag.WithDelimiter)
	}
	p.notes.Count(len(dropped), "column",
		"dropped %s of labels, text or nothing: %s", strings.Join(dropped[:min(len(dropped), 5)], ", "))
	return nil
}

// labelColumn returns the column that names the rows, or -1.
func (p *parser) labelColumn() int {
	for column, c := range p.census {
		if c.filled > 0 && (c.isText() || p.sheet.IsIndexColumn(column)) {
			return column
		}
	}
	return -1
}

func chosenColumns(choices, header []string, width int) ([]int, error) {
	var columns []int
	taken := make([]bool, width)
	for _, choice := range choices {
		column := sheet.FindColumn(header, width, choice)
		if column < 0 {
			return nil, sheet.ErrNoColumn(diag.WithColumns, choice, header, width)
		}
		if taken[column] {
			return nil, diag.Newf("%s has %s twice", diag.WithColumns, textio.Quote(choice))
		}
		columns, taken[column] = append(columns, column), true
	}
	return columns, nil
}

func (p *parser) names() ([]string, error) {
	names, columnOf := make([]string, len(p.kept)), map[string]int{}
	for i, column := range p.kept {
		names[i] = textio.FieldAt(p.sheet.Header, column)
		if names[i] == "" {
			names[i] = strconv.Itoa(column + 1)
		}
		if other, ok := columnOf[names[i]]; ok {
			return nil, diag.Errorf(p.sheet.FirstLine-1, "columns %d and %d are both named %s "+
				"(%s reads this row as data)", other+1, column+1, textio.Quote(names[i]), diag.WithHeader.Of("false"))
		}
		columnOf[names[i]] = column
	}
	return names, nil
}
