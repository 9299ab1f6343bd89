package xmlgraph

import (
	"cmp"
	"encoding/xml"
	"errors"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// gexfParser reads GEXF 1.0 to 1.3. It flattens a hierarchy, and ignores time and drawing.
type gexfParser struct {
	*draft.Draft
	xmlReader
	link           draft.Resolver
	keys           *xmlKeys
	graphs, nested int
	// namesake is the title of an attribute that is named as the edges' own weight is.
	// beaten counts its values that gave way.
	namesake  string
	beaten    int
	isDynamic bool
}

// ParseGEXF reads Gephi's XML.
func ParseGEXF(text string, d *draft.Draft) error {
	return readWithKeys(d, func(keys *xmlKeys) error {
		p := gexfParser{Draft: d, xmlReader: newXMLReader(text), keys: keys}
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
	p.keys.applyDefaults(p.Draft, nil)
	// The schema's own default is 1, so writers leave that weight out.
	if a := p.EdgeAttrs.ByName["weight"]; a != nil && a.Defaults.Usual.Text == "" {
		a.Defaults.Usual.Text = "1"
	}
	p.Notes.Count(p.nested, "nested list", "flattened %s of nodes, and kept as a vertex each node that holds one")
	p.Notes.Count(p.beaten, "edge", "took the own weight of %s, and not the attribute %s", textio.Quote(p.namesake))
	if p.isDynamic {
		p.Notes.Addf("the graph changes with time, so took every node and edge that it ever has")
	}
	return p.link.Resolve(p.Draft)
}

func (p *gexfParser) topLevel(element xml.StartElement) error {
	if element.Name.Local != "graph" {
		return p.skip(element)
	}
	p.graphs++
	if p.graphs > 1 {
		return draft.ErrSecondGraph(p.line())
	}
	word, _ := p.attribute(element, "defaultedgetype")
	p.Direction = draft.DirectionNamed(word, draft.Undirected)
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
	// Gephi declares the edge's own weight, when that changes with time. A namesake stands in where there is none.
	if class == "edge" && textio.Key(title) == "weight" && (title != p.EdgeWeight || id.ID == "weight") {
		if id.ID != "weight" {
			p.namesake = title
		}
		title = "weight"
	}
	inTag, hasDefault := p.attribute(element, "default") // as version 1.0 has it
	fallback, err := p.readDefault()
	if hasDefault && fallback.Text == "" {
		fallback = draft.Cell{Text: inTag, Line: int32(id.Line)}
	}
	p.keys.add(xmlKey{class, id.ID, cmp.Or(title, id.ID), fallback})
	return err
}

func (p *gexfParser) node(element xml.StartElement) error {
	id, err := p.required(element, "id")
	if err != nil {
		return err
	}
	v, err := p.Declare(id.ID, id.Line)
	if err != nil {
		return err
	}
	properties, err := p.properties(element, "node", "label", "pid")
	p.VertexAttrs.SetAll(v, properties)
	return err
}

func (p *gexfParser) edge(element xml.StartElement) error {
	e := int32(p.NumEdges())
	for _, name := range draft.EndNames {
		end, err := p.required(element, name)
		if err != nil {
			return err
		}
		p.link.AddEnd(p.Draft, end)
	}
	word, _ := p.attribute(element, "type")
	p.Direct(e, draft.DirectionNamed(word, p.Direction))
	properties, err := p.properties(element, "edge", "label", "kind", "weight", "cardinal")
	if own, ok := p.attribute(element, "weight"); ok && p.namesake != "" {
		properties = slices.DeleteFunc(properties, func(a draft.Property) bool {
			loses := a.Name == "weight" && a.Text != own
			if loses {
				p.beaten++
			}
			return loses
		})
	}
	p.EdgeAttrs.SetAll(e, properties)
	return err
}

// properties reads the rest of a node or an edge, and returns the given attributes of its tag and then its values.
func (p *gexfParser) properties(element xml.StartElement, kind string, inTag ...string) ([]draft.Property, error) {
	var found []draft.Property
	for _, name := range inTag {
		if text, ok := p.attribute(element, name); ok {
			found = append(found, draft.Property{Name: name, Text: text, Line: p.line()})
		}
	}
	value := func(child xml.StartElement) error {
		if child.Name.Local != "attvalue" {
			return p.skip(child)
		}
		key, err := p.required(child, "for")
		if id, ok := p.attribute(child, "id"); ok && err != nil {
			key, err = draft.Reference{ID: id, Line: p.line()}, nil
		}
		text, _ := p.attribute(child, "value")
		found = append(found, draft.Property{Name: p.keys.nameOf(key.ID, kind), Text: text, Line: key.Line})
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
