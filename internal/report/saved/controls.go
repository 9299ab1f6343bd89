package saved

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// isControl reports whether a terminal would act on r, other than by a tab or a new line.
// That includes the marks that reorder the text around them.
func isControl(r rune) bool {
	if r <= '~' {
		return r < ' ' && r != '\t' && r != '\n'
	}
	return unicode.IsControl(r) || '\u202a' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

// EscapeControls spells each control character as \u001b is spelled, which JSON reads too.
// A byte that is not UTF-8 becomes U+FFFD.
func EscapeControls(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, isControl) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if isControl(r) {
			fmt.Fprintf(&escaped, `\u%04x`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

var escapeSequence = regexp.MustCompile(`\\u[0-9a-f]{4}`)

// unescapeControls undoes [EscapeControls].
func unescapeControls(text string) string {
	if !strings.Contains(text, `\u`) {
		return text
	}
	return escapeSequence.ReplaceAllStringFunc(text, func(sequence string) string {
		if code, err := strconv.ParseInt(sequence[2:], 16, 32); err == nil && isControl(rune(code)) {
			return string(rune(code))
		}
		return sequence
	})
}
