package dot

import (
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// dotLexer reads the tokens of the DOT language.
type dotLexer struct{ scan.Scanner }

// next moves over white space and comments, and returns the next byte. It stops
// at a comment that is never closed, which no rule of the grammar then accepts.
func (l *dotLexer) next() byte {
	for {
		switch c := l.SkipSpace(); {
		case c == '#' || c == '/' && strings.HasPrefix(l.Rest(), "//"):
			l.SkipLine()
		case c == '/' && strings.HasPrefix(l.Rest(), "/*"):
			length := strings.Index(l.Rest()[2:], "*/")
			if length < 0 {
				return c
			}
			l.Advance(length + 4)
		default:
			return c
		}
	}
}

// accept moves over the symbol if it comes next.
func (l *dotLexer) accept(symbol string) bool {
	if l.next() != symbol[0] || !strings.HasPrefix(l.Rest(), symbol) {
		return false
	}
	l.At += len(symbol)
	return true
}

// keyword moves over the keyword, in any letter case, if it comes next.
func (l *dotLexer) keyword(word string) bool {
	if l.next()|0x20 != word[0] {
		return false
	}
	from := l.At
	if !strings.EqualFold(l.Take(l.isNameByte), word) {
		l.At = from
	}
	return l.At > from
}

// isNameByte reports whether the next byte, which is c, may be part of a name.
func (l *dotLexer) isNameByte(c byte) bool {
	return scan.IsWordByte(c) && !strings.HasPrefix(l.Rest(), scan.NoBreakSpace)
}

// graphHeader reads up to the opening brace of a graph.
func (l *dotLexer) graphHeader() (strict, directed bool, err error) {
	strict = l.keyword("strict")
	directed = l.keyword("digraph")
	if !directed && !l.keyword("graph") {
		return false, false, l.Expected(`"graph" or "digraph"`)
	}
	if l.next() != '{' {
		_, err = l.id(`the graph's name or "{"`)
	}
	if err == nil && l.next() != '{' {
		err = l.Expected(`"{"`)
	}
	return strict, directed, err
}

// Begins reports whether a text begins as DOT does.
func Begins(head string) bool {
	l := dotLexer{scan.Scanner{Text: head}}
	l.next()
	firstLine, _, _ := strings.Cut(l.Rest(), "\n")
	from := l.At
	_, directed, err := l.graphHeader()
	if err != nil {
		return l.At > from && strings.HasSuffix(textio.Trim(firstLine), "{")
	}
	// In an edge list, "graph a {}" is an edge with no data, and more edges follow.
	return directed || !strings.HasPrefix(l.Rest(), "{'") && (!l.accept("{}") || l.next() == 0)
}

// id reads a name, a numeral, a quoted string or an HTML string.
func (l *dotLexer) id(what string) (string, error) {
	switch c := l.next(); {
	case c == '"':
		return l.concatenation()
	case c == '<':
		return l.html()
	case c == '-' || c == '.' || c-'0' <= 9:
		return l.numeral(what)
	case scan.IsWordByte(c):
		return l.Take(l.isNameByte), nil
	}
	return "", l.Expected(what)
}

// numeral also takes an exponent, which Graphviz wants in quotes.
func (l *dotLexer) numeral(what string) (string, error) {
	from := l.At
	text := l.Take(func(c byte) bool {
		isSign := c == '-' && l.At == from || (c == '-' || c == '+') && l.At > from && l.Text[l.At-1]|0x20 == 'e'
		return isSign || c == '.' || l.isNameByte(c)
	})
	if _, ok := textio.ParseFloat(text); ok {
		return text, nil
	}
	l.At = from
	if len(text) == 1 {
		return "", l.Expected(what)
	}
	return "", diag.Errorf(l.Line, "%s is neither a number nor a name: put it in double quotes", textio.Quote(text))
}

// In a quoted string a backslash escapes only a quote or a line break, and two stay two.
var dotEscapes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

// concatenation reads quoted strings joined by "+".
func (l *dotLexer) concatenation() (string, error) {
	var parts []string
	for {
		rest, end := l.Rest(), 1
		for ; end < len(rest) && rest[end] != '"'; end++ {
			if rest[end] == '\\' {
				end++
			}
		}
		if end >= len(rest) {
			return "", diag.Errorf(l.Line, "a string is never closed")
		}
		part := l.Advance(end + 1)[1:end]
		if strings.Contains(part, `\`) {
			part = dotEscapes.Replace(part)
		}
		more := l.accept("+")
		if !more && parts == nil {
			return part, nil
		}
		parts = append(parts, part)
		if !more {
			return strings.Join(parts, ""), nil
		}
		if l.next() != '"' {
			return "", l.Expected(`a quoted string after "+"`)
		}
	}
}

func (l *dotLexer) html() (string, error) {
	open := 0
	for i, c := range []byte(l.Rest()) {
		switch c {
		case '<':
			open++
		case '>':
			open--
			if open == 0 {
				return l.Advance(i + 1)[1:i], nil
			}
		}
	}
	return "", diag.Errorf(l.Line, `an HTML string is never closed by ">"`)
}
