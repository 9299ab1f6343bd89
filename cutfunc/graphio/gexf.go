package graphio

import (
	"cmp"
	"encoding/xml"
	"errors"

	"github.com/symsub/symsub/internal/textio"
)

// gexfParser reads GEXF 1.0 to 1.3. It flattens a hierarchy, and ignores time and drawing.
type gexfParser struct {
	*draft
	xmlReader
	link           link
	keys           *xmlKeys
	graphs, nested int
	isDynamic      bool
}

func parseGEXF(text string, d *draft) error {
	return readWithKeys(d, func(keys *xmlKeys) error {
		p := gexfParser{draft: d, xmlReader: newXMLReader(text), keys: keys}
		return p.parse()
	})
}

func (p *gexfParser) parse() error {
	if err := p.document("GEXF", p.topLevel); err != nil {
		return err
	}
	if p.graphs == 0 {
		return errors.New("the GEXF has no <graph>")
	}
	p.keys.applyDefaults(p.draft, nil)
	// The schema's own default is 1, so writers leave that weight out.
	if a := p.edgeAttrs.byName["weight"]; a != nil && a.defaults.usual.text == "" {
		a.defaults.usual.text = "1"
	}
	p.notes.count(p.nested, "nested list", "flattened %s of nodes, and kept as a vertex each node that holds one")
	if p.isDynamic {
		p.notes.addf("the graph changes with time, so took every node and edge that it ever has")
	}
	return p.link.resolve(p.draft)
}

func (p *gexfParser) topLevel(element xml.StartElement) error {
	if element.Name.Local != "graph" {
		return p.skip(element)
	}
	if p.graphs++; p.graphs > 1 {
		return errSecondGraph(p.line())
	}
	word, _ := p.attribute(element, "defaultedgetype")
	p.direction = directionNamed(word, undirected)
	mode, _ := p.attribute(element, "mode")
	p.isDynamic = mode == "dynamic"
	return p.elements(p.member)
}

// member reads an element of the graph, or of a list in it.
func (p *gexfParser) member(element xml.StartElement) error {
	switch element.Name.Local {
	case "attributes":
		class, _ := p.attribute(element, "class")
		return p.elements(func(child xml.StartElement) error { return p.declaration(child, class) })
	case "nodes", "edges":
		return p.elements(p.member)
	case "node":
		return p.node(element)
	case "edge":
		return p.edge(element)
	}
	return p.skip(element)
}

func (p *gexfParser) declaration(element xml.StartElement, class string) error {
	if element.Name.Local != "attribute" || class != "node" && class != "edge" {
		return p.skip(element)
	}
	id, err := p.required(element, "id")
	if err != nil {
		return err
	}
	title, _ := p.attribute(element, "title")
	if class == "edge" && textio.Key(title) == "weight" {
		title = "weight" // Gephi declares the edge's own weight, when that changes with time
	}
	fallback, err := p.readDefault()
	p.keys.add(xmlKey{class, id.id, cmp.Or(title, id.id), fallback})
	return err
}

func (p *gexfParser) node(element xml.StartElement) error {
	id, err := p.required(element, "id")
	if err != nil {
		return err
	}
	v, err := p.declare(id.id, id.line)
	if err != nil {
		return err
	}
	properties, err := p.properties(element, "node", "label", "pid")
	p.vertexAttrs.setAll(v, properties)
	return err
}

func (p *gexfParser) edge(element xml.StartElement) error {
	e := int32(p.numEdges())
	for _, name := range endNames {
		end, err := p.required(element, name)
		if err != nil {
			return err
		}
		p.link.addEnd(p.draft, end)
	}
	word, _ := p.attribute(element, "type")
	p.direct(e, directionNamed(word, p.direction))
	properties, err := p.properties(element, "edge", "label", "kind", "weight", "cardinal")
	p.edgeAttrs.setAll(e, properties)
	return err
}

// properties reads the rest of a node or an edge, and returns the given attributes of its tag and then its values.
func (p *gexfParser) properties(element xml.StartElement, kind string, inTag ...string) ([]property, error) {
	var found []property
	for _, name := range inTag {
		if text, ok := p.attribute(element, name); ok {
			found = append(found, property{name, text, p.line()})
		}
	}
	value := func(child xml.StartElement) error {
		if child.Name.Local != "attvalue" {
			return p.skip(child)
		}
		key, err := p.required(child, "for")
		if id, ok := p.attribute(child, "id"); ok && err != nil {
			key, err = mention{id, p.line()}, nil
		}
		text, _ := p.attribute(child, "value")
		found = append(found, property{p.keys.nameOf(key.id, kind), text, key.line})
		return cmp.Or(err, p.skip(child))
	}
	err := p.elements(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "attvalues":
			return p.elements(value)
		case "nodes":
			p.nested++
		}
		return p.member(child)
	})
	return found, err
}
