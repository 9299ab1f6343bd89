// Package sheet finds a table in delimited text, among titles, comments and rules.
package sheet

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

const (
	// HeadRows is how many rows are looked at to find a table's layout.
	HeadRows = 200
	// MaxTitleRows is how many rows may stand above a header.
	MaxTitleRows = 30
)

// Sheet is a delimited text, in which a table may follow a title and a header.
type Sheet struct {
	Text      string
	Delimiter byte
	braces    bool
	// singleQuotes is set if rows begin with a field in single quotes, which Gephi allows.
	singleQuotes bool
	// spacedUnits is set if spaces stand between the columns, and also between numbers and their units.
	spacedUnits bool
	// marksComment is set if every row that begins with # or % is a comment.
	marksComment bool
	// ruleLine is the line of the first rule below a row, or 0. isBarred is set if such a table has bars at its sides.
	ruleLine int
	isBarred bool
	Notes    *diag.Notes
	// TitleRows counts the rows above the table.
	TitleRows int
	// Head holds the first rows, from which begin removes the title and the header.
	Head []Row
	// Header is nil if there is none.
	Header []string
	// FirstLine is where the data begins.
	FirstLine int
	// Length is the number of fields, empty ones too, in the row being visited.
	Length int
	// lastLine is the line of the last row, once isLast has looked for it.
	lastLine int
}

// Row is a row without its trailing empty fields. It has at least one field.
type Row struct {
	Fields []string
	Line   int
	Raw    string
	// Length counts the empty fields too.
	Length int
}

// At returns a field, or "" beyond the row's end.
func (r Row) At(column int) string { return textio.FieldAt(r.Fields, column) }

// Open reads the first rows. Braces is that of [textio.Rows].
func Open(text string, delimiter byte, braces bool, n *diag.Notes) (*Sheet, error) {
	if delimiter == 0 {
		delimiter = textio.SniffDelimiter(text)
	}
	s := &Sheet{Text: text, Delimiter: delimiter, braces: braces, Notes: n}
	var rows FilledRows
	rows = s.Rows(func(line string) bool {
		if n := len(s.Head); s.ruleLine == 0 && n > 0 && len(s.Head[n-1].Fields) > 1 && isRule(line) && line[0] != '`' {
			s.ruleLine = rows.Line
			s.isBarred = delimiter == '|' && strings.HasPrefix(textio.Trim(s.Head[n-1].Raw), "|")
		}
		return textio.IsRemark(line) || delimiter == textio.Spaces && textio.HasCommentMark(line)
	})
	for len(s.Head) < HeadRows && rows.Next() {
		s.Head = append(s.Head, Row{slices.Clone(s.withoutEnd(rows.Fields)), rows.Line, rows.Raw, len(rows.Fields)})
	}
	s.singleQuotes = len(s.Head) > 1 && !slices.ContainsFunc(s.Head[1:], func(r Row) bool {
		return r.Raw[0] != '\'' || !inSingleQuotes(r.At(0))
	})
	s.spacedUnits = delimiter == textio.Spaces && s.Find(s.namesJoinedColumns) >= 0
	for i, r := range s.Head {
		s.Head[i].Fields = s.Trim(r.Fields)
	}
	return s, rows.Err()
}

func inSingleQuotes(text string) bool {
	return len(text) > 2 && text[0] == '\'' && text[len(text)-1] == '\''
}

// FilledRows skips a row that holds only empty cells and a trailing comment.
type FilledRows struct {
	*textio.Rows
	cutsComments bool
}

// Next is that of [textio.Rows].
func (r FilledRows) Next() bool {
	for r.Rows.Next() {
		if !r.cutsComments || textio.Width(textio.CutComment(r.Fields)) > 0 {
			return true
		}
	}
	return false
}

// Rows returns all the rows from the top, without comments and rules.
func (s *Sheet) Rows(isComment func(string) bool) FilledRows {
	rows := textio.NewRows(s.Text, s.Delimiter)
	rows.Braces = s.braces
	rows.IsComment = func(line string) bool {
		return isComment(line) || isRule(line) || s.ruleLine > 0 && rowCount.MatchString(line)
	}
	return FilledRows{rows, s.Delimiter == textio.Spaces}
}

// withoutEnd removes trailing empty fields and, between spaces, a trailing comment.
func (s *Sheet) withoutEnd(fields []string) []string {
	if s.Delimiter == textio.Spaces {
		fields = textio.CutComment(fields)
	}
	return fields[:textio.Width(fields)]
}

// Trim is withoutEnd, and also removes single quotes and what belongs to Markdown.
func (s *Sheet) Trim(fields []string) []string {
	fields = s.withoutEnd(fields)
	if s.spacedUnits {
		fields = joinUnits(fields)
	}
	if s.isBarred && len(fields) > 1 && fields[0] == "" {
		fields = fields[1:]
	}
	for i := 0; (s.singleQuotes || s.isBarred) && i < len(fields); i++ {
		if text := fields[i]; s.isBarred {
			fields[i] = unwrapped(text)
		} else if inSingleQuotes(text) {
			fields[i] = text[1 : len(text)-1]
		}
	}
	return fields
}

// Width returns the most common length of the first rows, and the greater of a tie.
func (s *Sheet) Width() int {
	count, best := map[int]int{}, 0
	for _, r := range s.Head {
		n := len(r.Fields)
		count[n]++
		if cmp.Or(cmp.Compare(count[n], count[best]), cmp.Compare(n, best)) > 0 {
			best = n
		}
	}
	return best
}

// Find returns the first row near the top that matches, or -1.
func (s *Sheet) Find(matches func(i int) bool) int {
	for i := range min(len(s.Head), MaxTitleRows+1) {
		if matches(i) {
			return i
		}
	}
	return -1
}

// StandsApart reports whether an empty line or a comment follows row i, and then more rows.
func (s *Sheet) StandsApart(i int) bool {
	return i+1 < len(s.Head) && s.Head[i+1].Line > s.Head[i].Line+1
}

// Begin drops the rows above row i, and takes that as the header or as the first data.
func (s *Sheet) Begin(i int, isHeader bool) {
	s.TitleRows = i
	if i > 0 {
		s.Notes.Count(i, "row",
			"skipped %s above the table, from %s on line %d", textio.Quote(textio.Trim(s.Head[0].Raw)), s.Head[0].Line)
	}
	if i >= len(s.Head) {
		s.Head, s.FirstLine = nil, textio.MaxBytes
		return
	}
	first := s.Head[i]
	s.Head, s.FirstLine = s.Head[i:], first.Line
	if isHeader {
		s.Header, s.Head, s.FirstLine = first.Fields, s.Head[1:], first.Line+1
		if HasRowNames(s.Header, s.Head) {
			s.Header = slices.Insert(s.Header, 0, "")
		}
	}
}

// HasRowNames reports whether the rows begin with a quoted name that has no
// place in the header, as R's write.table puts it.
func HasRowNames(header []string, rows []Row) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		if len(r.Fields) != len(header)+1 || !strings.HasPrefix(r.Raw, `"`) || seen[r.Fields[0]] {
			return false
		}
		seen[r.Fields[0]] = true
	}
	return len(rows) > 1
}

// CommentedHeader returns the fields of the comment just above the first row,
// where SNAP and NumPy put the header.
func (s *Sheet) CommentedHeader() []string {
	last := ""
	s.Rows(func(line string) bool {
		if textio.HasCommentMark(line) {
			last = line
		}
		return textio.HasCommentMark(line)
	}).Next()
	rows := textio.NewRows(strings.TrimLeft(last, "#% \t"), s.Delimiter)
	rows.Next()
	return rows.Fields[:textio.Width(rows.Fields)]
}

// Each calls visit with every row of data, and if n is set notes what it skips.
// The fields last only for the call.
func (s *Sheet) Each(n *diag.Notes, visit func(fields []string, line int) error) error {
	var rows FilledRows
	var skipped, kept, repeats int
	rows = s.Rows(func(line string) bool {
		isComment, isDoubtful := s.isComment(line)
		switch {
		case !isDoubtful || rows.Line < s.FirstLine:
		case isComment:
			skipped++
		default:
			kept++
		}
		return isComment
	})
	for rows.Next() {
		fields := s.Trim(rows.Fields)
		s.Length = len(rows.Fields)
		switch {
		case rows.Line < s.FirstLine:
		case len(s.Header) > 1 && slices.Equal(fields, s.Header) && !textio.IsNumber(fields[1]):
			repeats++
		default:
			if err := visit(fields, rows.Line); err != nil {
				return err
			}
		}
	}
	if n != nil {
		n.Count(skipped, "line",
			"skipped as a comment %s among the data, for beginning with # or %% (quote a name that does)")
		n.Count(kept, "row", `kept as data %s whose first name begins with # or %% (a comment begins with "# ")`)
		n.Count(repeats, "repeat", "skipped %s of the header")
	}
	return rows.Err()
}

// IsLast reports whether the last row begins at that line.
func (s *Sheet) IsLast(line int) bool {
	if s.lastLine == 0 {
		for rows := s.Rows(textio.IsRemark); rows.Next(); {
			s.lastLine = rows.Line
		}
	}
	return line == s.lastLine
}

// ErrTooWide reports a row with more fields than the table has columns.
func (s *Sheet) ErrTooWide(fields []string, columns, line int) error {
	advice := diag.Newf("put a field that holds the delimiter in double quotes, or set %s", diag.WithDelimiter)
	if s.Delimiter == ',' && textio.IsDigits(fields[len(fields)-1]) {
		advice = errors.New("a number with a comma needs double quotes, as does a name")
	}
	return diag.Errorf(line, "the row has %d fields, but the table has %s: %s",
		len(fields), diag.Counted(columns, "column"), advice)
}

// Loosely is the delimiter that leaves each row in one piece, for [splitLoosely].
const Loosely = '\n'
