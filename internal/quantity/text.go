package quantity

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symsub/symsub/internal/textio"
)

// Reader splits amounts, and remembers the units that it has met. Its zero value is ready for use.
type Reader struct{ units map[string]Unit }

// Split returns the number of an amount such as "16 GiB" or "500m", and its unit. A text that is no number
// followed by a unit comes back whole. A word that is no known unit counts as one only after a space.
func (r *Reader) Split(text string) (number string, unit Unit) {
	text = textio.Trim(text)
	if text == "" || text[len(text)-1]-'0' <= 9 {
		return text, Unit{}
	}
	end := numberLength(text)
	if end == 0 {
		return text, Unit{}
	}
	name := textio.Trim(text[end:])
	unit, ok := r.units[name]
	if !ok && isUnitName(name) {
		unit = Named(name)
		if r.units == nil {
			r.units = map[string]Unit{}
		}
		r.units[name] = unit
	}
	isSpaced := len(name) < len(text)-end
	if !unit.IsKnown() && (unit.Name == "" || !isSpaced && name[0] != '/') {
		return text, Unit{}
	}
	return text[:end], unit
}

// numberLength returns where the last digit stands that only digits, marks, signs and an exponent come before.
func numberLength(text string) (end int) {
	for i, r := range text {
		isExponent := r|0x20 == 'e' && i == end && end > 0
		switch {
		case '0' <= r && r <= '9':
			end = i + 1
		case !isExponent && !strings.ContainsRune(".,'+- \u2212\u00a0\u202f\u2009\u2019", r):
			return end
		}
	}
	return end
}

var rateSigns = strings.NewReplacer(" per ", "/", " / ", "/")

// isUnitName accepts one word, or a rate of two.
func isUnitName(name string) bool {
	const longest = 40
	isOther := func(r rune) bool { return !unicode.IsLetter(r) && r != '/' && r != '%' }
	return name != "" && len(name) <= longest && !strings.ContainsFunc(rateSigns.Replace(name), isOther)
}

// Is reports whether text is a number, with or without a unit.
func Is(text string) bool {
	number, _ := new(Reader).Split(text)
	return textio.IsNumber(number)
}

// qualifiers stand in a header's brackets, and say nothing of the unit.
var qualifiers = strings.Fields("in total sum avg average mean median min max peak request requests requested " +
	"limit limits capacity allocatable available free used required needed estimated measured")

// Brackets may open a unit in a header. East Asian keyboards type the wide ones.
const Brackets = "([（［"

// OfHeader returns the unit in a column's name, as in "Memory (GB)" or "memory_gb", and the name without it.
func OfHeader(header string) (stem string, unit Unit) {
	if at := strings.IndexAny(header, Brackets); at > 0 {
		return header[:at], inBrackets(header[at:])
	}
	const longest = len("_millicores")
	// The earliest start wins, so that MemoryMiB is not "MemoryMi" in bytes.
	for at := max(1, len(header)-longest); at < len(header)-1; at++ {
		before, _ := utf8.DecodeLastRuneInString(header[:at])
		beginsWord := strings.ContainsRune("_- .", before) || unicode.IsLower(before) && header[at]-'A' < 26
		if name := header[at:]; beginsWord && isUnitName(name) && isSuffixOfName(name) {
			return header[:at], Named(name)
		}
	}
	return header, Unit{}
}

// isSuffixOfName leaves out the units that mean something else at the end of a name, as in cpu_min and used_cpu.
func isSuffixOfName(name string) bool {
	others := []string{"min", "count", "cpu", "cpus", "day", "hour"}
	return Named(name).IsKnown() && !slices.Contains(others, strings.ToLower(name))
}

func inBrackets(text string) Unit {
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(Brackets+")]）］,;", r) }
	all := strings.FieldsFunc(text, isSeparator)
	if len(all) == 1 && all[0] == "min" {
		return Named("min")
	}
	all = slices.DeleteFunc(all, func(word string) bool { return slices.Contains(qualifiers, strings.ToLower(word)) })
	whole := Named(strings.Join(all, " "))
	// In "(1000 MB)" the word alone would be wrong by the number.
	if whole.IsKnown() || slices.ContainsFunc(all, textio.IsNumber) {
		return whole
	}
	for _, word := range all {
		if u := Named(word); u.IsKnown() {
			return u
		}
	}
	return whole
}

// Unify returns the unit to give a column in, from that of its header and how many cells have each unit.
// That is the header's, or else the cells' commonest. Multipliers alone are multiplied out. It also returns
// the unit of the column's plain numbers: the zero Unit, unless the header or the rule of Kubernetes gives one.
func Unify(header Unit, cells map[Unit]int) (unified, plain Unit) {
	var best Unit
	areSuffixes := true
	for u := range cells {
		areSuffixes = areSuffixes && (u.isSuffix || u.kind == ofCount)
		isBetter := cmp.Or(
			compareBool(!u.IsMultiplier(), !best.IsMultiplier()), cmp.Compare(cells[u], cells[best]),
			cmp.Compare(best.times*u.over, u.times*best.over), cmp.Compare(best.Name, u.Name),
		) > 0
		if best.Name == "" || isBetter {
			best = u
		}
	}
	switch {
	case header.IsKnown() || best.Name == "" || header.kind == best.kind:
		return header, header
	case best.IsMultiplier():
		return Named(best.kind), Named(best.kind)
	case areSuffixes:
		return best, best.Base()
	}
	return best, Unit{}
}

func compareBool(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}
