package textio

import (
	"fmt"
	"strings"
)

// Spaces is the delimiter that stands for any run of spaces and tabs.
const Spaces = ' '

// maxFields bounds a row, whose fields take more memory than its text.
const maxFields = 1 << 20

// ParseDelimiter returns the delimiter that a user names, or 0 for "". Its error continues the name of the setting.
func ParseDelimiter(name string) (byte, error) {
	named := map[string]byte{
		"": 0, "tab": '\t', `\t`: '\t', "space": Spaces, "comma": ',', "semicolon": ';', "pipe": '|',
	}
	if delimiter, ok := named[strings.ToLower(name)]; ok {
		return delimiter, nil
	}
	if len(name) != 1 || strings.ContainsAny(name, "\"\r\n\x00") {
		return 0, fmt.Errorf(`takes one ASCII character, "tab" or "space", and not %s`, Quote(name))
	}
	return name[0], nil
}

// Rows splits delimited text into rows, as RFC 4180 says and spreadsheets do.
// A copy of a Rows continues from the same place, but shares Fields.
type Rows struct {
	// Fields holds the current row until the next call of Next. Fields without
	// quotes are trimmed.
	Fields []string
	// Line is where the current row begins.
	Line int
	// Raw is the text of the current row.
	Raw string
	// IsComment, if set, is asked about the first line of each row, and drops it.
	IsComment func(line string) bool
	// Braces makes a field that begins with "{" and ends its line with "}" one
	// field, as NetworkX writes an edge's data.
	Braces bool

	rest      string
	nextLine  int
	delimiter byte
	err       error
}

// NewRows returns the rows of text. It drops a first line such as Excel's "sep=;".
func NewRows(text string, delimiter byte) *Rows {
	rows := &Rows{rest: text, nextLine: 1, delimiter: delimiter}
	if _, rest, ok := declaredDelimiter(text); ok {
		rows.rest, rows.nextLine = rest, 2
	}
	return rows
}

// Err returns the fault that stopped Next, if any.
func (r *Rows) Err() error { return r.err }

// Next moves to the next row with a field that is not empty, and reports whether there is one.
func (r *Rows) Next() bool {
	for r.rest != "" && r.err == nil {
		line, after, _ := strings.Cut(r.rest, "\n")
		r.Line = r.nextLine
		r.nextLine++
		if r.IsComment != nil && r.IsComment(Trim(line)) {
			r.rest = after
			continue
		}
		r.err = r.split(len(line))
		if r.err == nil && Width(r.Fields) > 0 {
			return true
		}
	}
	return false
}

// Width returns the number of fields up to the last that is not empty.
func Width(fields []string) int {
	n := len(fields)
	for n > 0 && fields[n-1] == "" {
		n--
	}
	return n
}

// split takes one row from r.rest, whose first line ends at end.
func (r *Rows) split(end int) (err error) {
	text := r.rest
	r.Fields = r.Fields[:0]
	for at := 0; ; at++ {
		var field string
		at = r.skipBlanks(text, at)
		switch {
		case at < end && text[at] == '"':
			if field, at, err = r.quoted(text, at); err != nil {
				return err
			}
			if at > end {
				end = at + lineLength(text[at:])
			}
		case r.Braces && len(r.Fields) == 2 && at < end && text[at] == '{' &&
			strings.HasSuffix(Trim(text[at:end]), "}"):
			field, at = Trim(text[at:end]), end
		default:
			from := at
			for at < end && !r.isDelimiter(text[at]) {
				at++
			}
			field = Trim(text[from:at])
		}
		r.Fields = append(r.Fields, field)
		if len(r.Fields) > maxFields {
			return Errorf(r.Line, "the row has more than the limit of %d fields", maxFields)
		}
		if at == end {
			r.Raw, r.rest = text[:end], text[min(end+1, len(text)):]
			return nil
		}
	}
}

// quoted reads the field whose opening quote is at text[at], up to its delimiter.
func (r *Rows) quoted(text string, at int) (field string, next int, err error) {
	end := at + 1
	for {
		quote := strings.IndexByte(text[end:], '"')
		if quote < 0 {
			return "", 0, Errorf(r.nextLine-1, "a quotation mark is never closed")
		}
		end += quote + 1
		if !strings.HasPrefix(text[end:], `"`) {
			break
		}
		end++
	}
	field = text[at+1 : end-1]
	next = end
	if r.delimiter != Spaces {
		next = r.skipBlanks(text, end)
	}
	if next < len(text) && text[next] != '\n' && !r.isDelimiter(text[next]) {
		return "",
			0, Errorf(r.nextLine-1, `text follows the quoted field %s: a quotation mark is missing, `+
				`or one inside it is not doubled`, Quote(field))
	}
	r.nextLine += strings.Count(field, "\n")
	return strings.ReplaceAll(field, `""`, `"`), next, nil
}

func (r *Rows) isDelimiter(c byte) bool {
	return c == r.delimiter || c == '\t' && r.delimiter == Spaces
}

func (r *Rows) skipBlanks(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t' && r.delimiter != '\t') {
		at++
	}
	return at
}

func lineLength(text string) int {
	if n := strings.IndexByte(text, '\n'); n >= 0 {
		return n
	}
	return len(text)
}
