// Package scan has the lexers that several formats share.
package scan

import (
	"strings"
	"unicode/utf8"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// MaxNesting is how deep lists, subgraphs or elements may lie in each other.
const MaxNesting = 200

// Scanner is a place in a text of free layout, such as JSON, DOT or GML.
type Scanner struct {
	Text     string
	At, Line int
	depth    int
}

// Peek returns the next byte, or 0 at the end: decoded text holds no NUL.
func (s *Scanner) Peek() byte {
	if s.At < len(s.Text) {
		return s.Text[s.At]
	}
	return 0
}

// Rest returns the text from here on.
func (s *Scanner) Rest() string { return s.Text[s.At:] }

// Advance moves over n bytes and returns them.
func (s *Scanner) Advance(n int) string {
	passed := s.Text[s.At : s.At+n]
	s.At += n
	s.Line += strings.Count(passed, "\n")
	return passed
}

// SkipSpace moves over white space, and returns the next byte.
func (s *Scanner) SkipSpace() byte {
	for ; s.At < len(s.Text); s.At++ {
		switch c := s.Text[s.At]; {
		case c == '\n':
			s.Line++
		case c == ' ' || c == '\t' || c == '\f' || c == '\v':
		case c == NoBreakSpace[0] && strings.HasPrefix(s.Rest(), NoBreakSpace):
			s.At++
		default:
			return c
		}
	}
	return 0
}

// ComesAfter reports whether one of the bytes follows the next byte and any white space.
func (s *Scanner) ComesAfter(bytes string) bool {
	ahead := Scanner{Text: s.Text, At: s.At + 1}
	return strings.IndexByte(bytes, ahead.SkipSpace()) >= 0
}

// SkipLine moves to the end of the line.
func (s *Scanner) SkipLine() { s.Take(func(c byte) bool { return c != '\n' }) }

// Take moves over the bytes that belong, which a line break must not, and returns them.
func (s *Scanner) Take(belongs func(byte) bool) string {
	from := s.At
	for s.At < len(s.Text) && belongs(s.Text[s.At]) {
		s.At++
	}
	return s.Text[from:s.At]
}

// Descend enters one more level of nesting, which ascend leaves.
func (s *Scanner) Descend() error {
	s.depth++
	if s.depth > MaxNesting {
		return ErrTooDeep(s.Line)
	}
	return nil
}

// Ascend leaves a level of nesting.
func (s *Scanner) Ascend() { s.depth-- }

// Expected returns the error that something else stands here.
func (s *Scanner) Expected(what string) error {
	if s.At == len(s.Text) {
		return diag.Errorf(s.Line, "expected %s, but the text ends", what)
	}
	_, size := utf8.DecodeRuneInString(s.Rest())
	end := s.At + size
	for IsWordByte(s.Text[s.At]) && end < len(s.Text) && IsWordByte(s.Text[end]) {
		end++
	}
	return diag.Errorf(s.Line, "expected %s, but found %s", what, textio.Quote(s.Text[s.At:end]))
}

// IsWordByte reports whether a byte may be part of a bare word.
func IsWordByte(c byte) bool {
	return c-'0' <= 9 || (c|0x20)-'a' < 26 || c == '_' || c >= utf8.RuneSelf
}

// IsNumberByte reports whether a byte may be part of a number or a bare word.
func IsNumberByte(c byte) bool { return IsWordByte(c) || c == '.' || c == '-' || c == '+' }

// ErrTooDeep reports nesting beyond [MaxNesting].
func ErrTooDeep(line int) error {
	return diag.Errorf(line, "the nesting is deeper than the limit of %d levels", MaxNesting)
}
