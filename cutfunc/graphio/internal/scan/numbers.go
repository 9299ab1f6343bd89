package scan

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// Numbers scans the rows of bare numbers that METIS, hMETIS and Matrix
// Market files hold. It skips comments, and allocates nothing.
type Numbers struct {
	Text string
	// at is inside the current line, whose number is line.
	at, Line int
}

// NextRow moves to the next line that is no comment, and reports whether there is one.
func (r *Numbers) NextRow() bool {
	for {
		if r.Line > 0 {
			for r.at < len(r.Text) && r.Text[r.at] != '\n' {
				r.at++
			}
			r.at = min(r.at+1, len(r.Text))
		}
		if r.at == len(r.Text) {
			return false
		}
		r.Line++
		if r.More() || r.at == len(r.Text) || r.Text[r.at] == '\n' {
			return true
		}
	}
}

// NextFilledRow is nextRow, but it skips empty rows too.
func (r *Numbers) NextFilledRow() bool {
	for r.NextRow() {
		if r.More() {
			return true
		}
	}
	return false
}

// More moves to the row's next field, and reports whether there is one.
func (r *Numbers) More() bool {
	for r.at < len(r.Text) {
		switch c := r.Text[r.at]; {
		case c == ' ' || c == '\t':
			r.at++
		case c == NoBreakSpace[0] && strings.HasPrefix(r.Text[r.at:], NoBreakSpace):
			r.at += len(NoBreakSpace)
		default:
			return c != '\n' && c != '%' && c != '#'
		}
	}
	return false
}

// NoBreakSpace counts as white space, since text that is pasted from a page has it.
const NoBreakSpace = "\u00a0"

// Field returns the row's next field, or "" at its end.
func (r *Numbers) Field() string {
	if !r.More() {
		return ""
	}
	from := r.at
	for r.at < len(r.Text) && !isFieldEnd(r.Text[r.at]) && !strings.HasPrefix(r.Text[r.at:], NoBreakSpace) {
		r.at++
	}
	return r.Text[from:r.at]
}

func isFieldEnd(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }

// short reads a field of one to seven digits, which is nearly every field, or
// else reads nothing. It converts eight bytes at once, with no branch per digit.
func (r *Numbers) short() (value int, ok bool) {
	if len(r.Text)-r.at < 8 {
		return 0, false
	}
	b := r.Text[r.at : r.at+8]
	word := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
	// Only a digit becomes 0 to 9, and so keeps its top bit clear when 0x76 is added.
	word ^= 0x3030303030303030
	digits := bits.TrailingZeros64(((word+0x7676767676767676)|word)&0x8080808080808080) / 8
	if digits == 0 || digits == 8 || !isFieldEnd(b[digits]) {
		return 0, false
	}
	r.at += digits
	// Join the digits into pairs, the pairs into fours, and the fours.
	word <<= 64 - 8*uint(digits)
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	return int(uint32(word*10000 + word>>32)), true
}

// Whole reads a whole number that is not negative.
func (r *Numbers) Whole(what string) (int, error) {
	field := r.Field()
	value, err := strconv.ParseUint(strings.TrimPrefix(field, "+"), 10, 64)
	switch {
	case field == "":
		return 0, diag.Errorf(r.Line, "%s is missing", what)
	case textio.IsDigits(field) && (err != nil || value > math.MaxInt32):
		return 0, diag.Errorf(r.Line, "%s is %s, which is beyond the limit", what, textio.Quote(field))
	case err != nil || value > math.MaxInt32:
		return 0, diag.Errorf(r.Line, "%s is %s, which is not a whole number", what, textio.Quote(field))
	}
	return int(value), nil
}

// WholeRow appends the rest of the row to numbers, and reports whether it holds only whole numbers.
func (r *Numbers) WholeRow(numbers []int) ([]int, bool) {
	for r.More() {
		number, err := r.Whole("")
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, number)
	}
	return numbers, true
}

// Vertex reads a number from 1 to n, and returns it counted from 0.
func (r *Numbers) Vertex(n int) (int32, error) {
	number, ok := r.short()
	if !ok {
		var err error
		if number, err = r.Whole("a vertex number"); err != nil {
			return 0, err
		}
	}
	if number < 1 || number > n {
		return 0, diag.Errorf(r.Line, "there is no vertex %d: the header gives vertices 1 to %d", number, n)
	}
	return int32(number - 1), nil
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// Real reads any number.
func (r *Numbers) Real(what string) (float64, error) {
	if !r.More() {
		return 0, diag.Errorf(r.Line, "%s is missing", what)
	}
	if value, ok := r.short(); ok {
		return float64(value), nil
	}
	field := r.Field()
	value, ok := textio.ParseFloat(field)
	if !ok {
		value, ok = textio.ParseFloat(fortranExponent.Replace(field))
		if !ok {
			return 0, diag.Errorf(r.Line, "%s is %s, which is not a number", what, textio.Quote(field))
		}
	}
	return value, nil
}

// EndRow checks that the row holds nothing after what it was meant to.
func (r *Numbers) EndRow(after string) error {
	if r.More() {
		return diag.Errorf(r.Line, "unexpected %s after %s", textio.Quote(r.Field()), after)
	}
	return nil
}

// FormatCode reads an optional field of at most so many binary digits, and
// returns them from the last to the first.
func (r *Numbers) FormatCode(digits int) (flags [3]bool, err error) {
	field := r.Field()
	code := strings.TrimLeft(field, "0")
	if len(code) > digits || strings.Trim(code, "01") != "" {
		return flags, diag.Errorf(r.Line, "the format code is %s, but must be at most %d digits, each 0 or 1",
			textio.Quote(field), digits)
	}
	for i := range len(code) {
		flags[i] = code[len(code)-1-i] == '1'
	}
	return flags, nil
}
