package xmlgraph

import (
	"cmp"
	"encoding/xml"
	"errors"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
)

// graphMLParser reads GraphML. It flattens nested graphs and ignores ports.
type graphMLParser struct {
	*draft.Draft
	xmlReader
	link draft.Resolver
	keys *xmlKeys
	// start is the draft's netStart, should there turn out to be hyperedges, which are listed by number.
	start, hyperedges []int32
	graphs, nested    int
	// edgeDefault is that of the graph being read.
	edgeDefault draft.Direction
}

// ParseGraphML reads GraphML.
func ParseGraphML(text string, d *draft.Draft) error {
	return readWithKeys(d, func(keys *xmlKeys) error {
		p := graphMLParser{Draft: d, xmlReader: newXMLReader(text), keys: keys, start: []int32{0}}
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
		p.NetStart = p.start
	}
	p.keys.applyDefaults(p.Draft, p.hyperedges)
	p.Notes.Count(p.nested, "nested graph", "flattened %s, and kept as a vertex each node that holds one")
	return p.link.Resolve(p.Draft)
}

func (p *graphMLParser) topLevel(element xml.StartElement) error {
	switch element.Name.Local {
	case "key":
		return p.key(element)
	case "graph":
		p.graphs++
		if p.graphs > 1 {
			return draft.ErrSecondGraph(p.line())
		}
		word, _ := p.attribute(element, "edgedefault")
		p.Direction = draft.DirectionNamed(word, draft.Forward)
		p.edgeDefault = p.Direction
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
	p.edgeDefault = draft.DirectionNamed(word, outer)
	return p.elements(p.graphMember)
}

func (p *graphMLParser) edgeDirection(element xml.StartElement) draft.Direction {
	switch word, _ := p.attribute(element, "directed"); word {
	case "true", "1":
		return draft.Forward
	case "false", "0":
		return draft.Undirected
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
			p.keys.add(xmlKey{kind, id.ID, cmp.Or(name, id.ID), fallback})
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
		v, err := p.Declare(id.ID, id.Line)
		if err != nil {
			return err
		}
		var properties []draft.Property
		err = p.elements(func(child xml.StartElement) error { return p.detail(child, &properties, "node") })
		p.VertexAttrs.SetAll(v, properties)
		return err
	case "edge":
		source, sourceErr := p.required(element, "source")
		target, targetErr := p.required(element, "target")
		if err := cmp.Or(sourceErr, targetErr); err != nil {
			return err
		}
		return p.edge([]draft.Reference{source, target}, p.edgeDirection(element))
	case "hyperedge":
		p.hyperedges = append(p.hyperedges, int32(len(p.start)-1))
		return p.edge(nil, draft.Undirected)
	}
	return p.other(element)
}

// edge reads the rest of an edge or hyperedge.
func (p *graphMLParser) edge(ends []draft.Reference, way draft.Direction) error {
	var properties []draft.Property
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
		p.link.AddEnd(p.Draft, end)
	}
	e := int32(len(p.start) - 1)
	p.Direct(e, way)
	p.EdgeAttrs.SetAll(e, properties)
	p.start = append(p.start, int32(len(p.Ends)))
	return err
}

// detail reads a child of a node or an edge.
func (p *graphMLParser) detail(element xml.StartElement, properties *[]draft.Property, kinds ...string) error {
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
			*properties, labelled = append(*properties, draft.Property{Name: "label", Text: text, Line: key.Line}), true
		}
		return err
	}
	text, err := p.content(findLabel)
	*properties = append(*properties, draft.Property{Name: p.keys.nameOf(key.ID, kinds...), Text: text, Line: key.Line})
	return err
}

func (p *graphMLParser) other(element xml.StartElement) error {
	switch element.Name.Local {
	case "graph":
		return p.nestedGraph(element)
	case "key":
		return p.key(element)
	case "locator":
		return diag.Errorf(p.line(), "<locator> points to another document, which is not read: put its content here")
	case "node", "edge", "hyperedge":
		return diag.Errorf(p.line(), "<%s> must be directly inside a <graph>", element.Name.Local)
	}
	return p.skip(element)
}
