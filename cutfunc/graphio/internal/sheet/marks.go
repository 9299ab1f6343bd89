package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// isComment decides for a line among the rows, and reports whether it could have been decided otherwise.
// A mark with a word right after it may begin a name such as #golang, or a row that was commented out.
func (s *Sheet) isComment(line string) (is, isDoubtful bool) {
	if !textio.HasCommentMark(line) {
		return false, false
	}
	splits := s.Delimiter != textio.Spaces && strings.IndexByte(line, s.Delimiter) >= 0
	if textio.IsRemark(line) {
		return true, splits
	}
	return s.marksComment || s.Delimiter == textio.Spaces || !splits && len(s.Header) > 1, true
}

// TakeMarksAsComments makes a comment of each row that begins with a mark, as in the lists of NetworkX
// and SNAP. It does not if names begin so: in all the rows, or in one of the first fields after a row's first.
func (s *Sheet) TakeMarksAsComments(fields int) {
	isMarked := func(r Row) bool { return textio.HasCommentMark(textio.Trim(r.Raw)) }
	if s.Delimiter == textio.Spaces || !slices.ContainsFunc(s.Head, func(r Row) bool { return !isMarked(r) }) {
		return
	}
	isName := func(text string) bool { return textio.HasCommentMark(text) && !textio.IsRemark(text) }
	if s.Delimiter != Loosely && (s.beginsAField('#') || s.beginsAField('%')) {
		for rows := s.Rows(textio.IsRemark); rows.Next(); {
			later := rows.Fields[1:min(fields, len(rows.Fields))]
			if slices.ContainsFunc(later, isName) && !strings.Contains(rows.Raw, `"`) {
				return
			}
		}
	}
	s.marksComment, s.Head = true, slices.DeleteFunc(s.Head, isMarked)
}

// beginsAField reports whether a mark ever follows the delimiter. It hops from mark to mark, as those are rare.
func (s *Sheet) beginsAField(mark byte) bool {
	for before := range strings.SplitAfterSeq(s.Text, string(mark)) {
		if n := len(before); n > 1 && before[n-1] == mark && before[n-2] == s.Delimiter {
			return true
		}
	}
	return false
}

// isRule reports whether a line only draws a table, as Markdown's |---|---| does, or fences it.
func isRule(line string) bool {
	if strings.HasPrefix(line, "```") {
		return true
	}
	if line == "" || strings.IndexByte("-=+|:", line[0]) < 0 || strings.Trim(line, "-=+|: \t") != "" {
		return false
	}
	has := func(part string) bool { return strings.Contains(line, part) }
	return has("---") || has("===") || has("|") && (has("--") || has(":-")) || line[0] == '|' && has("-")
}

// rowCount is the line that psql prints under a table.
var rowCount = regexp.MustCompile(`^\(\d+ rows?\)$`)

// IsUnderlined reports whether row i is a full one with the table's first rule under it.
func (s *Sheet) IsUnderlined(i int) bool {
	return s.Head[i].Line+1 == s.ruleLine && len(s.Head[i].Fields) >= s.Width()
}

// unwrapped removes Markdown's marks of code and of bold text.
func unwrapped(text string) string {
	for _, mark := range []string{"**", "`"} {
		if len(text) > 2*len(mark) && strings.HasPrefix(text, mark) && strings.HasSuffix(text, mark) {
			text = text[len(mark) : len(text)-len(mark)]
		}
	}
	return text
}

var bracketed = regexp.MustCompile(`^(\(.*\)|\[.*\])$`)

// unitless are what a row of units has above a column of names.
var unitless = []string{
	"", "unit", "units", "id", "name", "text", "string", "str", "label", "node", "none", "n/a", "na",
}

// RefuseUnits stops at a row of units under the header: one with words above
// columns of numbers, and above the other columns nothing that could be a name.
func (s *Sheet) RefuseUnits() error {
	if s.Header == nil || len(s.Head) < 2 || slices.ContainsFunc(s.Head[0].Fields, textio.IsNumber) {
		return nil
	}
	first, unit := s.Head[0], ""
	// Between spaces, the gaps above the names leave no fields.
	standsAlone := s.Delimiter == textio.Spaces && len(first.Fields) == 1 && len(s.Header) > 1
	for column, text := range first.Fields {
		isBracketed := bracketed.MatchString(text)
		switch isNameless := isBracketed || slices.Contains(unitless, strings.TrimSuffix(textio.Key(text), ":")); {
		case IsNumeric(s.Head[1:], column) && (textio.IsWord(text) || text == "-" && first.At(0) == ""):
			unit = text
		case standsAlone && (isBracketed || strings.Contains(text, "/")):
			unit = text
		case !isNameless:
			return nil
		}
	}
	if unit == "" {
		return nil
	}
	return diag.Errorf(first.Line, "this looks like a row of units, such as %s: remove it, or put each unit "+
		`in brackets in the header, as in "weight (MB/s)"`, textio.Quote(unit))
}

// joinUnits makes one field of each number and the unit after it, in place.
func joinUnits(fields []string) []string {
	joined := fields[:0]
	for _, field := range fields {
		last := len(joined) - 1
		if last > 0 && len(field) > 1 && textio.IsNumber(joined[last]) && quantity.Named(field).IsKnown() {
			joined[last] += " " + field
		} else {
			joined = append(joined, field)
		}
	}
	return joined
}

// namesJoinedColumns reports whether row i is a header that the rows below fit only once their units are joined.
func (s *Sheet) namesJoinedColumns(i int) bool {
	header, below := s.Head[i].Fields, s.Head[i+1:]
	isOther := func(r Row) bool {
		return len(r.Fields) <= len(header) || len(joinUnits(slices.Clone(r.Fields))) != len(header)
	}
	return len(below) > 0 && !slices.ContainsFunc(header, textio.IsNumber) && !slices.ContainsFunc(below, isOther)
}
