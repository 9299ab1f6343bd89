package textio

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// SerialIndex returns the index from 0 of a name among "1" to count, and whether it is one of them.
func SerialIndex(name string, count int) (int, bool) {
	number, err := strconv.Atoi(name)
	if err != nil || number < 1 || number > count || name[0] < '1' {
		return 0, false
	}
	return number - 1, true
}

// missingWords are how tools write that a number is missing.
var missingWords = []string{"", "na", "n/a", "#n/a", "nan", "null", "none", "?", "-", "."}

// IsMissing reports whether a cell stands for a missing number.
func IsMissing(text string) bool {
	return len(text) <= 4 && slices.Contains(missingWords, strings.ToLower(text))
}

// IsWord reports whether a cell is neither a number nor a missing one.
func IsWord(text string) bool { return !IsMissing(text) && !IsNumber(text) }

// IsCounting reports whether fields are consecutive whole numbers, as pandas names columns by default.
func IsCounting(fields []string) bool {
	start, err := strconv.Atoi(FieldAt(fields, 0))
	for i, text := range fields {
		if text != strconv.Itoa(start+i) {
			return false
		}
	}
	return err == nil
}

// IsDigits reports whether text is digits only, and not empty.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}

// IsFraction reports whether text is a number that is not whole.
func IsFraction(text string) bool {
	value, ok := ParseFloat(strings.Replace(text, ",", ".", 1))
	return ok && math.Abs(value-math.Trunc(value)) > 0
}

// SameNumber reports whether two cells are equal as text, or as numbers with one of the decimal marks.
func SameNumber(a, b string) bool {
	return a == b || slices.ContainsFunc([]byte(".,"), func(mark byte) bool {
		x, xOK := ParseNumber(a, mark)
		y, yOK := ParseNumber(b, mark)
		return xOK && yOK && x == y
	})
}

// Lookalikes returns two of the distinct names that a person would read as one:
// they differ only in letter case, padding, a final full stop, Unicode form or
// the ".0" that pandas gives to the whole numbers of a column with a gap.
func Lookalikes(names []string, isName func(string) bool) (first, second string, found bool) {
	byFolded := map[string]string{}
	for _, name := range names {
		folded := strings.ToLower(norm.NFKC.String(strings.TrimSuffix(Trim(name), ".")))
		if whole, ok := strings.CutSuffix(folded, ".0"); ok && IsDigits(whole) {
			folded = whole
		}
		if folded == name {
			continue
		}
		if other, ok := byFolded[folded]; ok {
			return other, name, true
		}
		if isName(folded) {
			return folded, name, true
		}
		byFolded[folded] = name
	}
	return "", "", false
}

var totalWords = []string{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal"}

// IsTotal reports whether a cell labels a spreadsheet's row of totals.
func IsTotal(text string) bool {
	return len(text) <= 16 && slices.Contains(totalWords, Key(strings.TrimSuffix(text, ":")))
}

// FieldAt returns a field, or "" beyond the row's end.
func FieldAt(fields []string, column int) string {
	if column < len(fields) {
		return fields[column]
	}
	return ""
}

// HasCommentMark reports whether a line begins with # or %.
func HasCommentMark(line string) bool { return line != "" && (line[0] == '#' || line[0] == '%') }
