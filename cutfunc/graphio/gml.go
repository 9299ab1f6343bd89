package graphio

import (
	"cmp"
	"errors"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// gmlParser reads the Graph Modelling Language: nested lists of keys and values.
type gmlParser struct {
	*draft
	scanner
	link       link
	properties []property
	// labels holds each vertex's label, or "".
	labels []string
}

func parseGML(text string, d *draft) error {
	p := gmlParser{draft: d, scanner: scanner{text: text, line: 1}}
	graphs := 0
	d.direction = undirected
	err := p.pairs(0, func(key string) error {
		if !strings.EqualFold(key, "graph") {
			return p.skipValue(key)
		}
		if graphs++; graphs > 1 {
			return errSecondGraph(p.line)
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
	if err := p.link.resolve(d); err != nil {
		return err
	}
	d.nameByLabels(p.labels)
	return nil
}

func errSecondGraph(line int) error {
	return textio.Errorf(line, "a second graph begins here: give each graph a file of its own")
}

func startsAsGML(head string) bool {
	p := gmlParser{scanner: scanner{text: head}}
	found := errors.New("found")
	return errors.Is(p.pairs(0, func(key string) error {
		if strings.EqualFold(key, "graph") && p.peek() == '[' {
			return found
		}
		return p.skipValue(key)
	}), found)
}

// skipComments moves over white space and comments, and returns the next byte.
func (p *gmlParser) skipComments() byte {
	for p.skipSpace() == '#' {
		p.skipLine()
	}
	return p.peek()
}

// pairs reads keys up to the closer, calling member to read the value of each.
func (p *gmlParser) pairs(closer byte, member func(key string) error) error {
	for p.skipComments() != closer {
		key := p.take(isWordByte)
		if key == "" && closer != 0 {
			return p.expected(`a key or "]"`)
		} else if key == "" {
			return p.expected("a key")
		}
		p.skipComments()
		if err := member(key); err != nil {
			return err
		}
	}
	return nil
}

func (p *gmlParser) list(member func(key string) error) error {
	if p.peek() != '[' {
		return p.expected(`"["`)
	}
	if err := p.descend(); err != nil {
		return err
	}
	defer p.ascend()
	p.at++
	if err := p.pairs(']', member); err != nil {
		return err
	}
	p.at++
	return nil
}

var characterEntity = regexp.MustCompile(`&#?\w+;`)

// value returns a string's content, or the source of a number or a list.
func (p *gmlParser) value(key string) (string, error) {
	switch from := p.at; p.peek() {
	case '[':
		err := p.list(p.skipValue)
		return p.text[from:p.at], err
	case '"':
		length := strings.IndexByte(p.text[from+1:], '"')
		if length < 0 {
			return "", textio.Errorf(p.line, "a string is never closed")
		}
		text := p.advance(length + 2)[1 : length+1]
		if strings.Contains(text, "&") {
			text = characterEntity.ReplaceAllStringFunc(text, html.UnescapeString)
		}
		return text, nil
	}
	if word := p.take(isNumberByte); word != "" {
		return word, nil
	}
	return "", p.expected("a value for " + textio.Quote(key))
}

func (p *gmlParser) skipValue(key string) error {
	_, err := p.value(key)
	return err
}

func (p *gmlParser) graphMember(key string) error {
	switch {
	case strings.EqualFold(key, "node"):
		return p.node()
	case strings.EqualFold(key, "edge"):
		return p.edge()
	case strings.EqualFold(key, "directed"):
		text, err := p.value(key)
		if text != "0" {
			p.direction = forward
		}
		return err
	}
	return p.skipValue(key)
}

// record reads a list into p.properties.
func (p *gmlParser) record() error {
	p.properties = p.properties[:0]
	return p.list(func(key string) error {
		line := p.line
		text, err := p.value(key)
		p.properties = append(p.properties, property{key, text, line})
		return err
	})
}

// only returns the one property with that name, of a record that begins at line.
// The name in another letter case will do only if the exact one is absent.
func (p *gmlParser) only(name, record string, line int) (property, error) {
	found := filter(p.properties, func(a property) bool { return a.name == name })
	if len(found) == 0 {
		found = filter(p.properties, func(a property) bool { return strings.EqualFold(a.name, name) })
	}
	switch len(found) {
	case 0:
		return property{}, textio.Errorf(line, "%s has no %q", record, name)
	case 1:
		return found[0], nil
	}
	return property{}, textio.Errorf(found[1].line, "%s has more than one %q", record, name)
}

// matchSpellings lets an edge name a node by the same integer in another spelling, such as 1 for 01 or +1.
func (p *gmlParser) matchSpellings() {
	if len(p.link.waiting) == 0 {
		return
	}
	spelling := map[int64]string{}
	for _, id := range slices.Backward(p.ids) {
		if number, err := strconv.ParseInt(id, 10, 64); err == nil {
			spelling[number] = id
		}
	}
	for i, m := range p.link.waiting {
		number, err := strconv.ParseInt(m.id, 10, 64)
		if _, isDeclared := p.indexOf[m.id]; err == nil && !isDeclared {
			spelling[number] = cmp.Or(spelling[number], m.id)
			p.link.waiting[i].id = spelling[number]
		}
	}
}

func (p *gmlParser) node() error {
	line := p.line
	if err := p.record(); err != nil {
		return err
	}
	id, err := p.only("id", "a node", line)
	if err != nil {
		return err
	}
	v, err := p.declare(id.text, id.line)
	p.vertexAttrs.setAll(v, p.properties)
	p.vertexAttrs.named(id.name).isIndex = true
	p.labels = append(p.labels, propertyNamed(p.properties, "label"))
	return err
}

func (p *gmlParser) edge() error {
	line, e := p.line, int32(p.numEdges())
	if err := p.record(); err != nil {
		return err
	}
	for _, name := range endNames {
		end, err := p.only(name, "an edge", line)
		if err != nil {
			return err
		}
		p.link.addEnd(p.draft, mention{end.text, end.line})
	}
	p.edgeAttrs.setAll(e, p.properties)
	return nil
}
