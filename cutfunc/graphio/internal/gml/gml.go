// Package gml reads the Graph Modelling Language.
package gml

import (
	"cmp"
	"errors"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// parser reads the Graph Modelling Language: nested lists of keys and values.
type parser struct {
	*draft.Draft
	scan.Scanner
	link       draft.Resolver
	properties []draft.Property
	// labels holds each vertex's label, or "".
	labels []string
}

// Parse reads a file with one graph.
func Parse(text string, d *draft.Draft) error {
	p := parser{Draft: d, Scanner: scan.Scanner{Text: text, Line: 1}}
	graphs := 0
	d.Direction = draft.Undirected
	err := p.pairs(0, func(key string) error {
		if !strings.EqualFold(key, "graph") {
			return p.skipValue(key)
		}
		graphs++
		if graphs > 1 {
			return draft.ErrSecondGraph(p.Line)
		}
		return p.list(p.graphMember)
	})
	if err != nil {
		return err
	}
	if graphs == 0 {
		return errors.New(`there is no "graph [" in the GML`)
	}
	p.matchSpellings()
	if err := p.link.Resolve(d); err != nil {
		return err
	}
	d.NameByLabels(p.labels)
	return nil
}

// Begins reports whether a text begins as GML does.
func Begins(head string) bool {
	p := parser{Scanner: scan.Scanner{Text: head}}
	found := errors.New("found")
	return errors.Is(p.pairs(0, func(key string) error {
		if strings.EqualFold(key, "graph") && p.Peek() == '[' {
			return found
		}
		return p.skipValue(key)
	}), found)
}

// skipComments moves over white space and comments, and returns the next byte.
func (p *parser) skipComments() byte {
	for p.SkipSpace() == '#' {
		p.SkipLine()
	}
	return p.Peek()
}

// pairs reads keys up to the closer, calling member to read the value of each.
func (p *parser) pairs(closer byte, member func(key string) error) error {
	for p.skipComments() != closer {
		key := p.Take(scan.IsWordByte)
		if key == "" && closer != 0 {
			return p.Expected(`a key or "]"`)
		} else if key == "" {
			return p.Expected("a key")
		}
		p.skipComments()
		if err := member(key); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) list(member func(key string) error) error {
	if p.Peek() != '[' {
		return p.Expected(`"["`)
	}
	if err := p.Descend(); err != nil {
		return err
	}
	defer p.Ascend()
	p.At++
	if err := p.pairs(']', member); err != nil {
		return err
	}
	p.At++
	return nil
}

var characterEntity = regexp.MustCompile(`&#?\w+;`)

// value returns a string's content, or the source of a number or a list.
func (p *parser) value(key string) (string, error) {
	switch from := p.At; p.Peek() {
	case '[':
		err := p.list(p.skipValue)
		return p.Text[from:p.At], err
	case '"':
		length := strings.IndexByte(p.Text[from+1:], '"')
		if length < 0 {
			return "", diag.Errorf(p.Line, "a string is never closed")
		}
		text := p.Advance(length + 2)[1 : length+1]
		if strings.Contains(text, "&") {
			text = characterEntity.ReplaceAllStringFunc(text, html.UnescapeString)
		}
		return text, nil
	}
	if word := p.Take(scan.IsNumberByte); word != "" {
		return word, nil
	}
	return "", p.Expected("a value for " + textio.Quote(key))
}

func (p *parser) skipValue(key string) error {
	_, err := p.value(key)
	return err
}

func (p *parser) graphMember(key string) error {
	switch {
	case strings.EqualFold(key, "node"):
		return p.node()
	case strings.EqualFold(key, "edge"):
		return p.edge()
	case strings.EqualFold(key, "directed"):
		text, err := p.value(key)
		if text != "0" {
			p.Direction = draft.Forward
		}
		return err
	}
	return p.skipValue(key)
}

// record reads a list into p.properties.
func (p *parser) record() error {
	p.properties = p.properties[:0]
	return p.list(func(key string) error {
		line := p.Line
		text, err := p.value(key)
		p.properties = append(p.properties, draft.Property{Name: key, Text: text, Line: line})
		return err
	})
}

// only returns the one property with that name, of a record that begins at line.
// The name in another letter case will do only if the exact one is absent.
func (p *parser) only(name, record string, line int) (draft.Property, error) {
	found := draft.Filter(p.properties, func(a draft.Property) bool { return a.Name == name })
	if len(found) == 0 {
		found = draft.Filter(p.properties, func(a draft.Property) bool { return strings.EqualFold(a.Name, name) })
	}
	switch len(found) {
	case 0:
		return draft.Property{}, diag.Errorf(line, "%s has no %q", record, name)
	case 1:
		return found[0], nil
	}
	return draft.Property{}, diag.Errorf(found[1].Line, "%s has more than one %q", record, name)
}

// matchSpellings lets an edge name a node by the same integer in another spelling, such as 1 for 01 or +1.
func (p *parser) matchSpellings() {
	if len(p.link.Waiting) == 0 {
		return
	}
	spelling := map[int64]string{}
	for _, id := range slices.Backward(p.IDs) {
		if number, err := strconv.ParseInt(id, 10, 64); err == nil {
			spelling[number] = id
		}
	}
	for i, m := range p.link.Waiting {
		number, err := strconv.ParseInt(m.ID, 10, 64)
		if _, isDeclared := p.IndexOf[m.ID]; err == nil && !isDeclared {
			spelling[number] = cmp.Or(spelling[number], m.ID)
			p.link.Waiting[i].ID = spelling[number]
		}
	}
}

func (p *parser) node() error {
	line := p.Line
	if err := p.record(); err != nil {
		return err
	}
	id, err := p.only("id", "a node", line)
	if err != nil {
		return err
	}
	v, err := p.Declare(id.Text, id.Line)
	p.VertexAttrs.SetAll(v, p.properties)
	p.VertexAttrs.Named(id.Name).IsIndex = true
	p.labels = append(p.labels, draft.PropertyNamed(p.properties, "label"))
	return err
}

func (p *parser) edge() error {
	line, e := p.Line, int32(p.NumEdges())
	if err := p.record(); err != nil {
		return err
	}
	for _, name := range draft.EndNames {
		end, err := p.only(name, "an edge", line)
		if err != nil {
			return err
		}
		p.link.AddEnd(p.Draft, draft.Reference{ID: end.Text, Line: end.Line})
	}
	p.EdgeAttrs.SetAll(e, p.properties)
	return nil
}
