package samples

import (
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/textio"
)

// checkCells refuses a table whose gaps would take memory out of proportion to its text.
func (p *parser) checkCells() error {
	if cells := int64(p.rows) * int64(len(p.kept)); cells > int64(len(p.sheet.Text))+draft.FreeItems {
		return diag.Newf("the table has %d cells, nearly all missing: "+
			"the limit is one per byte of the file and %d more", cells, draft.FreeItems)
	}
	return nil
}

func (p *parser) codes() ([][]int, error) {
	if err := p.checkCells(); err != nil {
		return nil, err
	}
	codeOf := make([]map[string]int, len(p.kept))
	for i := range codeOf {
		codeOf[i] = map[string]int{}
	}
	codes, gaps, last := make([][]int, 0, p.rows), 0, slices.Max(p.kept)
	err := p.sheet.Each(nil, func(fields []string, line int) error {
		if length := p.sheet.Length; length <= last {
			return diag.Errorf(line, "the row has %s, but the table has %d columns",
				diag.Counted(length, "field"), len(p.census))
		}
		row := make([]int, len(p.kept))
		for i, column := range p.kept {
			text := norm.NFC.String(textio.Trim(textio.FieldAt(fields, column)))
			code, ok := codeOf[i][text]
			if !ok {
				code = len(codeOf[i])
				codeOf[i][text] = code
			}
			row[i] = code
			if text == "" {
				gaps++
			}
		}
		codes = append(codes, row)
		return nil
	})
	p.notes.Count(gaps, "empty cell", "took %s as a category of its own")
	p.noteLookalikes(codeOf)
	return codes, err
}

func (p *parser) noteLookalikes(codeOf []map[string]int) {
	for i, codes := range codeOf {
		texts := make([]string, len(codes))
		for category, code := range codes {
			texts[code] = category
		}
		isCategory := func(text string) bool { _, ok := codes[text]; return ok }
		if first, second, found := textio.Lookalikes(texts, isCategory); found {
			p.notes.Addf("kept categories that look alike apart, such as %s and %s in %s",
				textio.Quote(first), textio.Quote(second), p.describeColumn(p.kept[i]))
			return
		}
	}
}

func (p *parser) decimalMark() (byte, error) {
	if p.Decimal != 0 {
		return p.Decimal, nil
	}
	var survey textio.DecimalSurvey
	err := p.sheet.Each(nil, func(fields []string, line int) error {
		for _, column := range p.kept {
			survey.Add(textio.FieldAt(fields, column), line)
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return draft.DecimalMark(&survey, p.sheet.Delimiter, &p.notes)
}

func (p *parser) numbers(table *Table) error {
	if p.kind == covariance && p.rows != len(p.kept) {
		return diag.Newf("a covariance matrix is square, but this has %s and %s",
			diag.Counted(p.rows, "row"), diag.Counted(len(p.kept), "column"))
	}
	if err := p.checkCells(); err != nil {
		return err
	}
	mark, err := p.decimalMark()
	if err != nil {
		return err
	}
	values := make([]float64, 0, p.rows*len(p.kept))
	var labels []draft.Reference
	labelColumn := p.labelColumn()
	err = p.sheet.Each(nil, func(fields []string, line int) error {
		for _, column := range p.kept {
			value, err := p.number(textio.FieldAt(fields, column), mark, column, line)
			if err != nil {
				return err
			}
			values = append(values, value)
		}
		labels = append(labels, draft.Reference{Line: line})
		if labelColumn >= 0 {
			labels[len(labels)-1].ID = textio.FieldAt(fields, labelColumn)
		}
		return nil
	})
	if err != nil {
		return err
	}
	table.Values = mat.NewDense(p.rows, len(p.kept), values)
	if p.kind == covariance {
		return p.completeCovariance(table, labels)
	}
	return nil
}

// number reads a cell. A gap in a covariance matrix is NaN for now.
func (p *parser) number(text string, mark byte, column, line int) (float64, error) {
	value, ok := textio.ParseNumber(text, mark)
	switch {
	case ok && capability.Finite(value):
		return value, nil
	case text == "" && p.kind == covariance:
		return math.NaN(), nil
	case textio.IsMissing(text):
		return 0, diag.Errorf(line, "%s has no value (%s): remove the row, or leave the column out with %s",
			p.describeColumn(column), textio.Quote(text), diag.WithColumns)
	case !ok && textio.IsNumber(text):
		return 0, diag.Errorf(line, "%s has %s, which is not a number with the decimal mark %q (%s sets it)",
			p.describeColumn(column), textio.Quote(text), mark, diag.WithDecimal)
	}
	return 0, diag.Errorf(line, "%s has %s, which is not a finite number",
		p.describeColumn(column), textio.Quote(text))
}

// completeCovariance puts the rows in the order of the columns, fills each gap
// from across the diagonal, and keeps the chosen columns.
func (p *parser) completeCovariance(table *Table, labels []draft.Reference) error {
	if err := p.alignRows(table, labels); err != nil {
		return err
	}
	values, mirrored := table.Values, 0
	for i := range p.rows {
		for j := range p.rows {
			if !math.IsNaN(values.At(i, j)) {
				continue
			}
			if math.IsNaN(values.At(j, i)) {
				return diag.Errorf(labels[i].Line, "%s has no value, nor is there one across the diagonal",
					p.describeColumn(p.kept[j]))
			}
			values.Set(i, j, values.At(j, i))
			mirrored++
		}
	}
	p.notes.Count(mirrored, "empty cell", "filled %s from across the diagonal")
	if len(p.Columns) == 0 {
		return nil
	}
	return p.keepChosen(table)
}

// keepChosen cuts a covariance matrix down to the chosen elements.
func (p *parser) keepChosen(table *Table) error {
	names, values := table.Names, table.Values
	chosen, err := chosenColumns(p.Columns, names, len(names))
	if err != nil {
		return err
	}
	table.Values = mat.NewDense(len(chosen), len(chosen), nil)
	table.Values.Apply(func(i, j int, _ float64) float64 { return values.At(chosen[i], chosen[j]) }, table.Values)
	var kept []string
	for _, column := range chosen {
		kept = append(kept, names[column])
	}
	table.Names = kept
	return nil
}

// alignRows matches labelled rows to the header, or with no header names the elements by them.
func (p *parser) alignRows(table *Table, labels []draft.Reference) error {
	if p.labelColumn() < 0 {
		return nil
	}
	names := make([]string, len(labels))
	for i, label := range labels {
		names[i] = label.ID
	}
	if p.sheet.Header == nil {
		table.Names = names
	} else if textio.IsCounting(names) && !slices.ContainsFunc(p.sheet.Header, textio.IsNumber) {
		return nil
	}
	matcher, aligned := sheet.NewLabelMatcher(table.Names), mat.NewDense(p.rows, p.rows, nil)
	for i, label := range labels {
		column, err := matcher.Match(label.ID, label.Line)
		if err != nil {
			return err
		}
		aligned.SetRow(column, table.Values.RawRowView(i))
	}
	table.Values = aligned
	for i, line := range matcher.LineOf {
		labels[i].Line = line
	}
	return nil
}
