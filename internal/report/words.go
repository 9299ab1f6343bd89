package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Number gives six significant digits, and all those of a large whole part.
func Number(x float64) string {
	if size := math.Abs(x); size >= 1e5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// Precise gives twelve significant digits. That is well inside the tolerance of
// a budget, so a least budget printed this way is feasible when typed back.
func Precise(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// percent never rounds to 0% or 100%, which would claim too much.
func percent(fraction float64) string {
	const slack = 1e-9
	text := strconv.FormatFloat(100*fraction, 'f', 1, 64)
	switch {
	case math.IsNaN(fraction):
		return "-"
	case math.IsInf(fraction, 1):
		return "over"
	case text == "0.0" && fraction > slack:
		return "<0.1%"
	case text == "100.0" && fraction < 1-slack:
		return "99.9%"
	case text == "100.0" && fraction > 1+slack:
		return "100.1%"
	}
	return text + "%"
}

// Count gives a number with its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// capitalized is for the report's own words, which are ASCII.
func capitalized(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

// printable returns the name itself, or quoted with escapes if it is empty or
// holds characters that a terminal or an XML parser would act on.
func printable(name string) string {
	hidden := func(r rune) bool { return !unicode.IsGraphic(r) }
	if name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, hidden) || name != strings.TrimSpace(name) {
		return strconv.QuoteToGraphic(name)
	}
	return name
}

// listable is printable for a list with commas, in which a star marks a terminal.
func listable(name string) string {
	if strings.ContainsAny(name, `,"*`) {
		return strconv.QuoteToGraphic(name)
	}
	return printable(name)
}

func shorten(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	// Generated names tend to differ at the end, so keep both ends.
	runes, head := []rune(text), (limit-1)/2
	return string(runes[:head]) + "…" + string(runes[len(runes)-(limit-1-head):])
}

// List names the first few vertices and counts the rest.
func (in Input) List(vertices []int, limit int) string {
	shown := in.names(vertices[:min(limit, len(vertices))])
	for i, name := range shown {
		shown[i] = listable(name)
	}
	text := strings.Join(shown, ", ")
	if rest := len(vertices) - len(shown); rest > 0 {
		text += fmt.Sprintf(" and %d more", rest)
	}
	return text
}

// brief gives three significant digits, for a label in a picture.
func brief(x float64) string {
	for _, unit := range [...]struct {
		size   float64
		suffix string
	}{{1e12, "T"}, {1e9, "G"}, {1e6, "M"}, {1e3, "k"}} {
		if scaled := x / unit.size; scaled >= 0.9995 && scaled < 999.5 {
			return strconv.FormatFloat(scaled, 'g', 3, 64) + unit.suffix
		}
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}
