package graphio

import (
	"cmp"
	"encoding/xml"
	"errors"
	"slices"

	"github.com/symsub/symsub/internal/textio"
)

// graphMLParser reads GraphML. It flattens nested graphs and ignores ports.
type graphMLParser struct {
	*draft
	xmlReader
	link link
	keys *xmlKeys
	// start is the draft's netStart, should there turn out to be hyperedges, which are listed by number.
	start, hyperedges []int32
	graphs, nested    int
	// edgeDefault is that of the graph being read.
	edgeDefault direction
}

func parseGraphML(text string, d *draft) error {
	return readWithKeys(d, func(keys *xmlKeys) error {
		p := graphMLParser{draft: d, xmlReader: newXMLReader(text), keys: keys, start: []int32{0}}
		return p.parse()
	})
}

func (p *graphMLParser) parse() error {
	if err := p.document("GraphML", p.topLevel); err != nil {
		return err
	}
	if p.graphs == 0 {
		return errors.New("the GraphML has no <graph>")
	}
	if len(p.hyperedges) > 0 {
		p.netStart = p.start
	}
	p.keys.applyDefaults(p.draft, p.hyperedges)
	p.notes.count(p.nested, "nested graph", "flattened %s, and kept as a vertex each node that holds one")
	return p.link.resolve(p.draft)
}

func (p *graphMLParser) topLevel(element xml.StartElement) error {
	switch element.Name.Local {
	case "key":
		return p.key(element)
	case "graph":
		if p.graphs++; p.graphs > 1 {
			return errSecondGraph(p.line())
		}
		word, _ := p.attribute(element, "edgedefault")
		p.direction = directionNamed(word, forward)
		p.edgeDefault = p.direction
		return p.elements(p.graphMember)
	}
	return p.skip(element)
}

// nestedGraph reads a graph inside a node or an edge, whose edges have a default direction of their own.
func (p *graphMLParser) nestedGraph(element xml.StartElement) error {
	p.nested++
	outer := p.edgeDefault
	defer func() { p.edgeDefault = outer }()
	word, _ := p.attribute(element, "edgedefault")
	p.edgeDefault = directionNamed(word, outer)
	return p.elements(p.graphMember)
}

func (p *graphMLParser) edgeDirection(element xml.StartElement) direction {
	switch word, _ := p.attribute(element, "directed"); word {
	case "true", "1":
		return forward
	case "false", "0":
		return undirected
	}
	return p.edgeDefault
}

func (p *graphMLParser) key(element xml.StartElement) error {
	id, err := p.required(element, "id")
	if err != nil {
		return err
	}
	name, _ := p.attribute(element, "attr.name")
	domain, _ := p.attribute(element, "for")
	fallback, err := p.readDefault()
	for _, kind := range []string{"node", "edge", "hyperedge"} {
		if domain == "" || domain == "all" || domain == kind {
			p.keys.add(xmlKey{kind, id.id, cmp.Or(name, id.id), fallback})
		}
	}
	return err
}

func (p *graphMLParser) graphMember(element xml.StartElement) error {
	switch element.Name.Local {
	case "node":
		id, err := p.required(element, "id")
		if err != nil {
			return err
		}
		v, err := p.declare(id.id, id.line)
		if err != nil {
			return err
		}
		var properties []property
		err = p.elements(func(child xml.StartElement) error { return p.detail(child, &properties, "node") })
		p.vertexAttrs.setAll(v, properties)
		return err
	case "edge":
		source, sourceErr := p.required(element, "source")
		target, targetErr := p.required(element, "target")
		if err := cmp.Or(sourceErr, targetErr); err != nil {
			return err
		}
		return p.edge([]mention{source, target}, p.edgeDirection(element))
	case "hyperedge":
		p.hyperedges = append(p.hyperedges, int32(len(p.start)-1))
		return p.edge(nil, undirected)
	}
	return p.other(element)
}

// edge reads the rest of an edge or hyperedge.
func (p *graphMLParser) edge(ends []mention, way direction) error {
	var properties []property
	isHyperedge := ends == nil
	// Writers use a key of edges for hyperedges too, and the other way round.
	kinds := []string{"edge", "hyperedge"}
	if isHyperedge {
		slices.Reverse(kinds)
	}
	err := p.elements(func(child xml.StartElement) error {
		if child.Name.Local != "endpoint" || !isHyperedge {
			return p.detail(child, &properties, kinds...)
		}
		end, err := p.required(child, "node")
		ends = append(ends, end)
		return cmp.Or(err, p.skip(child))
	})
	for _, end := range ends {
		p.link.addEnd(p.draft, end)
	}
	e := int32(len(p.start) - 1)
	p.direct(e, way)
	p.edgeAttrs.setAll(e, properties)
	p.start = append(p.start, int32(len(p.ends)))
	return err
}

// detail reads a child of a node or an edge.
func (p *graphMLParser) detail(element xml.StartElement, properties *[]property, kinds ...string) error {
	if element.Name.Local != "data" {
		return p.other(element)
	}
	key, err := p.required(element, "key")
	if err != nil {
		return err
	}
	// yEd keeps the label of a node or an edge deep inside its drawing.
	var findLabel func(xml.StartElement) error
	labelled := false
	findLabel = func(child xml.StartElement) error {
		text, err := p.content(findLabel)
		if (child.Name.Local == "NodeLabel" || child.Name.Local == "EdgeLabel") && text != "" && !labelled {
			*properties, labelled = append(*properties, property{"label", text, key.line}), true
		}
		return err
	}
	text, err := p.content(findLabel)
	*properties = append(*properties, property{p.keys.nameOf(key.id, kinds...), text, key.line})
	return err
}

func (p *graphMLParser) other(element xml.StartElement) error {
	switch element.Name.Local {
	case "graph":
		return p.nestedGraph(element)
	case "key":
		return p.key(element)
	case "locator":
		return textio.Errorf(p.line(), "<locator> points to another document, which is not read: put its content here")
	case "node", "edge", "hyperedge":
		return textio.Errorf(p.line(), "<%s> must be directly inside a <graph>", element.Name.Local)
	}
	return p.skip(element)
}
