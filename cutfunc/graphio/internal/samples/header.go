package samples

import (
	"errors"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// width returns the number of columns, which in a triangular matrix only the longest row shows.
func (p *parser) width() int {
	width := p.sheet.Width()
	for _, r := range p.sheet.Head {
		if p.kind == covariance && textio.IsNumber(r.At(len(r.Fields)-1)) &&
			!slices.ContainsFunc(r.Fields[1:], textio.IsWord) {
			width = max(width, len(r.Fields))
		}
	}
	return width
}

// isTitle reports whether row i has words, and too few or too many for a header.
func (p *parser) isTitle(i, width int) bool {
	s := p.sheet
	fields := s.Head[i].Fields
	if !slices.ContainsFunc(fields, textio.IsWord) || sheet.HasRowNames(fields, s.Head[i+1:]) {
		return false
	}
	if p.kind != categories && i+1 < len(s.Head) && namesTheNumbers(s.Head[i], s.Head[i+1]) &&
		s.Delimiter != textio.Spaces {
		return false
	}
	if len(fields) > width {
		return s.Delimiter == textio.Spaces
	}
	named := len(draft.Filter(fields, func(text string) bool { return text != "" }))
	return len(fields) < width || 2*named <= width && width > 2
}

// namesTheNumbers reports whether a row has a name above each number of the next, of which there are several.
func namesTheNumbers(above, below sheet.Row) bool {
	numbers := 0
	for column, text := range below.Fields {
		if textio.IsNumber(text) {
			numbers++
			if above.At(column) == "" {
				return false
			}
		}
	}
	return numbers > 1
}

func (p *parser) findHeader() error {
	s, width := p.sheet, p.width()
	if len(s.Head) == 0 {
		return errors.New("the table is empty")
	}
	first := max(0, s.Find(func(i int) bool { return !p.isTitle(i, width) }))
	// Words right above numbers are a header, even if it is short or has gaps.
	if above := first - 1; above >= 0 && p.kind != categories && p.Header != draft.NoHeader &&
		len(s.Head[above].Fields) > 1 &&
		!slices.ContainsFunc(s.Head[first].Fields, textio.IsWord) && s.Delimiter != textio.Spaces {
		first = above
	}
	isHeader := p.Header == draft.HasHeader
	if p.Header == draft.FindHeader {
		var err error
		if isHeader, err = p.looksLikeHeader(s.Head[first], s.Head[first+1:]); err != nil {
			return err
		}
	}
	length := s.Head[first].Length
	s.Begin(first, isHeader)
	if isHeader {
		for len(s.Header) < min(length, width) {
			s.Header = append(s.Header, "")
		}
		if header := s.CommentedHeader(); textio.HasCommentMark(s.Header[0]) && len(header) == len(s.Header) {
			s.Header = header
		}
		return nil
	}
	if p.Header == draft.NoHeader {
		return nil
	}
	if header := s.CommentedHeader(); len(header) == width && width > 1 &&
		!slices.ContainsFunc(header, textio.IsNumber) {
		s.Header = header
		p.notes.Addf("took the names of the columns from the comment above line %d (%s numbers them)",
			s.FirstLine, diag.WithHeader.Of("false"))
	} else if p.kind != covariance {
		p.notes.Addf("took line %d as data, and numbered the columns from 1 (%s makes it the header)",
			s.FirstLine, diag.WithHeader.Of("true"))
	}
	return nil
}

func (p *parser) looksLikeHeader(first sheet.Row, below []sheet.Row) (bool, error) {
	hasCorner := first.At(0) == "" && slices.ContainsFunc(below, func(r sheet.Row) bool { return r.At(0) != "" })
	if hasCorner &&
		(slices.ContainsFunc(first.Fields, textio.IsWord) ||
			len(first.Fields) > 1 && textio.IsCounting(first.Fields[1:])) {
		return true, nil
	}
	if p.kind == categories {
		return p.namesCategories(first, below)
	}
	for column, text := range first.Fields {
		if textio.IsWord(text) && (len(below) == 0 || slices.ContainsFunc(below, func(r sheet.Row) bool {
			return !textio.IsWord(r.At(column))
		})) {
			if slices.ContainsFunc(first.Fields, func(text string) bool {
				return textio.IsNumber(text) && !textio.IsDigits(text)
			}) {
				return false, diag.Errorf(first.Line, "%s is not a number: if this row is the header, give %s",
					textio.Quote(text), diag.WithHeader.Of("true"))
			}
			return true, nil
		}
	}
	if !slices.ContainsFunc(first.Fields, textio.IsNumber) {
		return true, nil
	}
	hasFractions := slices.ContainsFunc(below, func(r sheet.Row) bool {
		return strings.ContainsAny(strings.Join(r.Fields, ""), ".,")
	})
	isExtraRow := p.kind == covariance && p.countRows(first.Line) == len(first.Fields)+1
	if isExtraRow ||
		p.kind == observations && len(first.Fields) > 2 && textio.IsCounting(first.Fields) && hasFractions {
		p.notes.Addf("took the numbers on line %d as the header (%s makes them data)",
			first.Line, diag.WithHeader.Of("false"))
		return true, nil
	}
	return false, nil
}

func (p *parser) countRows(from int) (count int) {
	for rows := p.sheet.Rows(textio.IsRemark); rows.Next(); {
		if rows.Line >= from {
			count++
		}
	}
	return count
}

// namesCategories tells a header by this: its cells are distinct, and do not come again in their columns.
func (p *parser) namesCategories(first sheet.Row, below []sheet.Row) (bool, error) {
	recurring := 0
	for column, text := range first.Fields {
		if slices.ContainsFunc(below, func(r sheet.Row) bool {
			return r.At(column) == text && !slices.Equal(r.Fields, first.Fields)
		}) {
			recurring++
		}
	}
	allNumbers := !slices.ContainsFunc(first.Fields, textio.IsWord)
	switch {
	case recurring == 0 && !allNumbers && !slices.ContainsFunc(below, func(r sheet.Row) bool {
		return slices.Equal(r.Fields, first.Fields)
	}):
		return true, nil
	case recurring == len(first.Fields) || allNumbers && (len(first.Fields) < 3 || !textio.IsCounting(first.Fields)):
		return false, nil
	}
	return false, diag.Errorf(first.Line, "this row could be the header or data, as its cells could be categories: "+
		"choose with %s or %s", diag.WithHeader.Of("true"), diag.WithHeader.Of("false"))
}
