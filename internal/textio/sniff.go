package textio

import (
	"slices"
	"strings"
)

// The delimiter is judged from the first rows of a text.
const (
	sniffRows  = 200
	sniffBytes = 1 << 20
)

// SniffDelimiter returns the delimiter that splits most of the first rows into
// the same number of fields, at least two. A tie goes to the tab, then the
// semicolon, the bar and the comma, as names and numbers hold the later ones
// more often. With one column only, it returns a tab.
func SniffDelimiter(text string) byte {
	if delimiter, _, ok := declaredDelimiter(text); ok {
		return delimiter
	}
	text = text[:min(len(text), sniffBytes)]
	best, bestFit := byte('\t'), fit{}
	for _, delimiter := range []byte{'\t', ';', '|', ','} {
		if f := measureFit(text, delimiter); f.score() > bestFit.score() {
			best, bestFit = delimiter, f
		}
	}
	// Titles, names and padding hold spaces too, so they must win clearly.
	switch spaces := measureFit(text, Spaces); {
	case 2*spaces.split > bestFit.score(),
		best == '\t' && spaces.agreeing > bestFit.agreeing && !bestFit.hasGaps,
		best != '\t' && spaces.split > 0 && isOnlyInValues(text, best):
		return Spaces
	}
	return best
}

// fit says how well a delimiter splits the first rows.
type fit struct {
	// split counts the rows of two fields or more, and agreeing those of the most common length.
	split, agreeing int
	// hasGaps is set if a field is empty, which spaces could not show.
	hasGaps bool
}

func (f fit) score() int { return 3*f.split + f.agreeing }

func measureFit(text string, delimiter byte) (f fit) {
	rows := sample(text, delimiter)
	rowsOfLength := map[int]int{}
	for seen := 0; seen < sniffRows && rows.Next(); seen++ {
		fields := rows.Fields
		if delimiter == Spaces {
			fields = CutComment(fields)
		}
		if Width(fields) < 2 || delimiter != Spaces && splitsQuotes(fields, rows.Raw) {
			continue
		}
		f.split++
		rowsOfLength[len(fields)]++
		f.agreeing = max(f.agreeing, rowsOfLength[len(fields)])
		f.hasGaps = f.hasGaps || slices.Contains(fields[:Width(fields)], "")
	}
	return f
}

// splitsQuotes reports whether a delimiter fell inside a quoted field of a row that is set apart by blanks.
func splitsQuotes(fields []string, raw string) bool {
	if !strings.Contains(raw, `"`) {
		return false
	}
	return slices.ContainsFunc(fields[:len(fields)-1], func(field string) bool {
		opens := strings.Contains(field, ` "`) || strings.Contains(field, "\t\"")
		// A field that was quoted itself has its quotation marks doubled in the row.
		return opens && strings.Count(field, `"`)%2 == 1 &&
			!strings.Contains(raw, `"`+strings.ReplaceAll(field, `"`, `""`)+`"`)
	})
}

// CutComment returns the fields of a row split at spaces, without a comment
// after the first two and without empty fields at its end.
func CutComment(fields []string) []string {
	for i := 2; i < len(fields); i++ {
		if strings.HasPrefix(fields[i], "#") {
			return fields[:i]
		}
	}
	return fields[:Width(fields)]
}

// isOnlyInValues reports whether rows look like "a b 1,5" or "a b {'x': 1, 'y': 2}":
// columns set apart by spaces, with the delimiter only inside their values.
func isOnlyInValues(text string, delimiter byte) bool {
	rows := sample(text, Spaces)
	for seen := 0; seen < sniffRows && rows.Next(); seen++ {
		fields := CutComment(rows.Fields)
		for i, field := range fields {
			isValue := len(fields) > 1 &&
				(i == 2 && strings.HasPrefix(field, "{") || !strings.HasSuffix(field, ",") && IsNumber(field))
			if strings.IndexByte(field, delimiter) >= 0 && !isValue {
				return false
			}
		}
	}
	return rows.Err() == nil
}

func sample(text string, delimiter byte) *Rows {
	rows := NewRows(text, delimiter)
	rows.Braces, rows.IsComment = true, IsRemark
	return rows
}

// IsRemark reports whether a line is surely a comment: it begins with "#" or
// "%", and then no word follows at once, as one does in "#hashtag".
func IsRemark(line string) bool {
	if line == "" || line[0] != '#' && line[0] != '%' {
		return false
	}
	return len(line) == 1 || strings.IndexByte(" \t#%-=*!", line[1]) >= 0
}

// declaredDelimiter reads a first line such as "sep=;".
func declaredDelimiter(text string) (delimiter byte, rest string, ok bool) {
	line, rest, _ := strings.Cut(text, "\n")
	line = strings.Trim(line, `"`)
	if len(line) != 5 || !strings.EqualFold(line[:4], "sep=") {
		return 0, text, false
	}
	return line[4], rest, true
}
