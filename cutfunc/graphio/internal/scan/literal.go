package scan

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// Literals reads JSON, with the NaN and Infinity that Python writes, or
// else Python's own literals. encoding/json reads neither, and gives no lines.
type Literals struct {
	Scanner
	Python bool
}

// Object reads an object, calling member to read the value of each key.
func (s *Literals) Object(member func(key string) error) error {
	return s.Sequence('{', '}', func() error {
		if c := s.SkipSpace(); c != '"' && !s.Python {
			return s.Expected("a key in double quotes")
		}
		key, err := s.Value()
		if err != nil {
			return err
		}
		if s.SkipSpace() != ':' {
			return s.Expected(`":"`)
		}
		s.At++
		s.SkipSpace()
		return member(key)
	})
}

// Sequence reads items with commas between them, and perhaps one after them.
func (s *Literals) Sequence(opener, closer byte, item func() error) error {
	if s.SkipSpace() != opener {
		return s.Expected(strconv.Quote(string(opener)))
	}
	if err := s.Descend(); err != nil {
		return err
	}
	defer s.Ascend()
	for s.At++; s.SkipSpace() != closer; {
		if err := item(); err != nil {
			return err
		}
		if c := s.SkipSpace(); c == ',' {
			s.At++
		} else if c != closer {
			return s.Expected(`"," or ` + strconv.Quote(string(closer)))
		}
	}
	s.At++
	return nil
}

// Value reads any value and returns its text: a string's content, "" for null,
// and the source of anything else.
func (s *Literals) Value() (text string, err error) {
	c := s.SkipSpace()
	from := s.At
	switch {
	case c == '"' || c == '\'' && s.Python:
		return s.quoted(c)
	case s.Python:
		return s.pythonValue()
	case c == '{':
		err = s.Object(func(string) error { return s.SkipValue() })
	case c == '[':
		err = s.Sequence('[', ']', s.SkipValue)
	default:
		word := s.Take(IsNumberByte)
		if word == "null" {
			return "", nil
		}
		if _, ok := textio.ParseFloat(word); !ok && word != "true" && word != "false" {
			s.At = from
			return "", s.Expected("a JSON value")
		}
	}
	return s.Text[from:s.At], err
}

// SkipValue moves over any value.
func (s *Literals) SkipValue() error {
	_, err := s.Value()
	return err
}

// pythonValue reads the repr of any object, up to the comma, colon or bracket that ends it.
func (s *Literals) pythonValue() (string, error) {
	from := s.At
	for open := 0; open > 0 || strings.IndexByte(",:}", s.Peek()) < 0; {
		switch c := s.Peek(); c {
		case 0:
			return "", s.Expected(`"}"`)
		case '"', '\'':
			if _, err := s.quoted(c); err != nil {
				return "", err
			}
			continue
		case '(', '[', '{':
			open++
		case ')', ']', '}':
			open--
		}
		s.At++
	}
	text := textio.Trim(s.Text[from:s.At])
	if text == "" {
		return "", s.Expected("a value")
	}
	if text == "None" {
		return "", nil
	}
	// NumPy 2 writes its scalars as np.float64(1.5).
	if _, number, ok := strings.Cut(text, "("); ok && strings.HasPrefix(text, "np.") {
		return strings.TrimSuffix(number, ")"), nil
	}
	return text, nil
}

func (s *Literals) quoted(quote byte) (string, error) {
	from, escaped := s.At, false
	for s.At++; s.Peek() != quote; s.At++ {
		if s.Peek() == '\\' {
			escaped = true
			s.At++
		}
		if c := s.Peek(); c == 0 || c == '\n' {
			return "", diag.Errorf(s.Line, "a string is not closed on its line")
		}
	}
	s.At++
	if !escaped || s.Python {
		return s.Text[from+1 : s.At-1], nil
	}
	var text string
	if err := json.Unmarshal([]byte(s.Text[from:s.At]), &text); err != nil {
		return "", diag.Errorf(s.Line, "in the string %s: %w", textio.Quote(s.Text[from+1:s.At-1]), err)
	}
	return text, nil
}

// Leap moves over a list or an object by its brackets alone, which is far quicker than reading it. It is for
// a value that will be read later. It reports whether there was one, and stops at the text's end if that is not closed.
func (s *Literals) Leap() bool {
	if c := s.SkipSpace(); c != '[' && c != '{' {
		return false
	}
	rest, end := s.Rest(), 0
	for open := 0; end < len(rest) && (open > 0 || end == 0); end++ {
		switch rest[end] {
		case '[', '{':
			open++
		case ']', '}':
			open--
		case '"':
			for end++; end < len(rest) && rest[end] != '"'; end++ {
				if rest[end] == '\\' {
					end++
				}
			}
		}
	}
	s.Advance(min(end, len(rest)))
	return true
}
