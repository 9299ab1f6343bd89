package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// IsNumeric reports whether a column of the rows holds numbers, and nothing else but gaps.
func IsNumeric(rows []Row, column int) bool { return holdsOnly(rows, column, textio.IsNumber) }

// HoldsAmounts is [IsNumeric] for numbers that may have units.
func HoldsAmounts(rows []Row, column int) bool { return holdsOnly(rows, column, quantity.Is) }

func holdsOnly(rows []Row, column int, isNumber func(string) bool) bool {
	numbers := false
	for _, r := range rows {
		if text := r.At(column); isNumber(text) {
			numbers = true
		} else if text != "" {
			return false
		}
	}
	return numbers
}

// FindColumn returns the column that a user gives by name or by number from 1, or -1.
func FindColumn(header []string, width int, choice string) int {
	for _, form := range []func(string) string{strings.Clone, textio.Key, draft.AttributeKey} {
		want := form(choice)
		if i := slices.IndexFunc(header, func(name string) bool { return form(name) == want }); i >= 0 {
			return i
		}
	}
	if number, err := strconv.Atoi(choice); err == nil && 1 <= number && number <= width {
		return number - 1
	}
	return -1
}

// ColumnWith returns the column that has the earliest of the keys, or -1.
func ColumnWith(header []string, keys ...string) int {
	for _, key := range keys {
		if i := slices.IndexFunc(header, func(name string) bool {
			return textio.Key(strings.TrimLeft(name, "#%:")) == key
		}); i >= 0 {
			return i
		}
	}
	return -1
}

// MatchCase moves each of two columns to a namesake in the other's letter case, if it is not in that
// case itself. In "Source,source,target", the ends are the last two, and the first is an attribute.
func MatchCase(header []string, columns [2]int) [2]int {
	isLower := func(column int) bool { return strings.ToLower(header[column]) == header[column] }
	for side, column := range columns {
		for other := column + 1; other < len(header) && isLower(columns[0]) != isLower(columns[1]); other++ {
			if strings.EqualFold(header[other], header[column]) {
				columns[side] = other
			}
		}
	}
	return columns
}

// ColumnsOf declares the attributes of a table's columns, but for those to skip.
// A column with no name is known by its number.
func (s *Sheet) ColumnsOf(attrs *draft.Attributes, width int, skip ...int) []*draft.Attribute {
	attrs.Delimiter = s.Delimiter
	columns := make([]*draft.Attribute, width)
	for i := range columns {
		position := strconv.Itoa(i + 1)
		if name := textio.FieldAt(s.Header, i); !slices.Contains(skip, i) {
			columns[i] = attrs.Column(cmp.Or(name, "column "+position), position)
			columns[i].IsIndex = s.IsIndexColumn(i)
		}
	}
	return columns
}

// IsIndexColumn reports whether the header marks a column as one that only numbers or names the rows.
func (s *Sheet) IsIndexColumn(column int) bool {
	return column == 0 && s.Header != nil && IsIndexName(textio.FieldAt(s.Header, 0))
}

// IsIndexName reports whether a first column is the row numbers of pandas or R.
func IsIndexName(name string) bool { return name == "" || name == "Unnamed: 0" }

// SetRow gives each column's attribute its field of a row.
func SetRow(columns []*draft.Attribute, owner int32, fields []string, line int) {
	for i, text := range fields {
		if columns[i] != nil {
			columns[i].Set(owner, textio.Trim(text), line)
		}
	}
}

// UsualIDs are the usual names of the column that edges refer to, the best first.
var UsualIDs = []string{"id", "nodeid", "vertexid", "node", "vertex", "name", "nodename", "operator", "key", "label"}

// ErrNoColumn reports that an option names a column which the table lacks.
func ErrNoColumn(option diag.Setting, choice string, header []string, width int) error {
	if header == nil {
		return diag.Newf("%s is %s, but the table has no header, and %s to choose by number "+
			"(%s takes the first row as one)",
			option, textio.Quote(choice), diag.Counted(width, "column"), diag.WithHeader.Of("true"))
	}
	return diag.Newf("%s is %s, but the columns are %s", option, textio.Quote(choice), diag.List(header))
}

// LabelMatcher pairs the labelled rows of a square table with its columns.
type LabelMatcher struct {
	columnOf map[string]int
	// LineOf holds the line of each column's row, or 0.
	LineOf []int
}

// NewLabelMatcher matches exactly where it can, and otherwise in any letter case and Unicode form.
func NewLabelMatcher(columns []string) LabelMatcher {
	m := LabelMatcher{map[string]int{}, make([]int, len(columns))}
	for column, name := range columns {
		m.columnOf[labelKey(name)] = column
	}
	for column, name := range columns {
		m.columnOf[name] = column
	}
	return m
}

func labelKey(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// Match returns the column of a row's label, which no earlier row may have.
func (m LabelMatcher) Match(label string, line int) (column int, err error) {
	column, ok := m.columnOf[label]
	if !ok {
		column, ok = m.columnOf[labelKey(label)]
	}
	if !ok || m.LineOf[column] != 0 {
		return 0, diag.Errorf(line, "the row %s is repeated, or has no column", textio.Quote(label))
	}
	m.LineOf[column] = line
	return column, nil
}
