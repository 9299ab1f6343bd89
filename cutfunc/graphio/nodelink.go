package graphio

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// nodeLinkParser reads the JSON of NetworkX's node_link_data, and of D3.
type nodeLinkParser struct {
	*draft
	literalScanner
	link       link
	properties []property
	// nodesKey and edgesKey are the keys under which the lists were found.
	nodesKey, edgesKey string
	// withID counts the nodes that have an "id", and quotedEnds the ends that are strings.
	withID, quotedEnds int
	// nodesAt and adjacencyAt are where those lists begin.
	nodesAt, adjacencyAt scanner
	// otherList is the first list that is neither of nodes nor of edges, and could hold edges.
	otherList                mention
	isDirected, isMultigraph bool
}

func parseNodeLink(text string, d *draft) error {
	p := nodeLinkParser{draft: d, literalScanner: literalScanner{scanner: scanner{text: text, line: 1}}}
	if p.skipSpace() != '{' {
		return p.expected(`a JSON object with "nodes" and "edges"`)
	}
	if err := p.object(p.member); err != nil {
		return err
	}
	if p.skipSpace() != 0 {
		return p.expected("nothing after the JSON object")
	}
	if p.edgesKey == "" && p.nodesKey == "" {
		return errors.New(`the JSON object has no "nodes", "edges" or "links", so it is not a node-link graph`)
	}
	if p.adjacencyAt.line > 0 {
		p.scanner = p.adjacencyAt
		if err := p.adjacency(); err != nil || len(p.ends) > 0 {
			return err
		}
	}
	if len(p.ends) == 0 {
		return p.withoutEdges()
	}
	if p.endsArePositions() {
		return p.resolvePositions()
	}
	return p.link.resolve(d)
}

func (p *nodeLinkParser) member(key string) error {
	switch textio.Key(key) {
	case "nodes", "vertices":
		p.nodesAt = p.scanner
		return p.list(&p.nodesKey, key, p.node)
	case "edges", "links":
		return p.list(&p.edgesKey, key, p.edge)
	case "adjacency":
		p.adjacencyAt = p.scanner
		return p.list(&p.edgesKey, key, p.skipValue)
	case "hyperedges":
		return textio.Errorf(p.line, `%s is not part of node-link JSON, `+
			`which lists "edges" with a "source" and a "target"`, textio.Quote(key))
	case "directed":
		text, err := p.value()
		p.isDirected = text == "true"
		if text == "false" {
			p.direction = undirected
		}
		return err
	case "multigraph":
		text, err := p.value()
		p.isMultigraph = text == "true"
		return err
	}
	if key != "graph" && p.otherList.id == "" && p.peek() == '[' && p.comesAfter("[{") {
		p.otherList = mention{key, p.line}
	}
	return p.skipValue()
}

func (p *nodeLinkParser) list(found *string, key string, item func() error) error {
	if *found != "" {
		return textio.Errorf(p.line, "there is both %s and %s: remove one", textio.Quote(*found), textio.Quote(key))
	}
	*found = key
	if strings.HasPrefix(p.rest(), "null") { // how Go writes an empty list
		return p.skipValue()
	}
	return p.sequence('[', ']', item)
}

// id reads a vertex id. NetworkX writes a tuple as a list, whose layout must not matter.
func (p *nodeLinkParser) id() (id string, err error) {
	switch c := p.skipSpace(); c {
	case '"':
		return p.value()
	case '{': // D3 replaces the ends of a link by the nodes themselves
		found := false
		err = p.object(func(key string) (err error) {
			if key != "id" {
				return p.skipValue()
			}
			id, err = p.id()
			found = true
			return err
		})
		if err == nil && !found {
			err = textio.Errorf(p.line, `an object that stands for a vertex has no "id"`)
		}
		return id, err
	case '[':
		var parts []string
		err = p.sequence('[', ']', func() error {
			part, err := p.id()
			parts = append(parts, part)
			return err
		})
		return "(" + strings.Join(parts, ", ") + ")", err
	}
	if id, err = p.value(); err == nil && id == "" {
		err = textio.Errorf(p.line, "a vertex id is null")
	}
	if whole, ok := strings.CutSuffix(id, ".0"); ok { // pandas turns 1 into 1.0
		id = whole
	}
	return id, err
}

// attributeHolders are the keys under which Gephi, graphology and others nest the attributes of a node or an edge.
var attributeHolders = []string{"attributes", "data", "metadata", "properties"}

// property reads an attribute, or nested ones under names such as "attributes.weight".
func (p *nodeLinkParser) property(key string) error {
	if p.peek() == '{' && slices.Contains(attributeHolders, key) {
		return p.object(func(inner string) error { return p.plainProperty(key + "." + inner) })
	}
	return p.plainProperty(key)
}

func (p *nodeLinkParser) plainProperty(key string) error {
	line := p.line
	text, err := p.value()
	p.properties = append(p.properties, property{key, text, line})
	return err
}

// keyedID is the value of a key that holds a vertex id, such as "id" or "source".
type keyedID struct {
	mention
	isQuoted bool
	// inexact is where the value of the key in another letter case begins, and how many such keys there are.
	inexact      scanner
	inexactCount int
	inexactKey   string
}

// record reads an object. The ids go under the given keys, and the rest into p.properties.
// A key in another letter case is an ordinary attribute, unless the exact one is absent.
func (p *nodeLinkParser) record(keys []string, ids []keyedID) error {
	p.properties = p.properties[:0]
	err := p.object(func(key string) error {
		if i := slices.Index(keys, key); i >= 0 {
			if ids[i].line != 0 && key != "id" {
				return p.errRepeated(key)
			}
			return p.readID(&ids[i])
		}
		if i := slices.IndexFunc(keys, func(wanted string) bool { return strings.EqualFold(key, wanted) }); i >= 0 {
			if ids[i].inexactCount++; ids[i].inexactCount == 1 {
				ids[i].inexact, ids[i].inexactKey = p.scanner, key
			}
		}
		return p.property(key)
	})
	end := p.scanner
	for i := 0; i < len(ids) && err == nil; i++ {
		if ids[i].line != 0 || ids[i].inexactCount == 0 {
			continue
		}
		if ids[i].inexactCount > 1 && keys[i] != "id" {
			return p.errRepeated(keys[i])
		}
		p.properties = slices.DeleteFunc(p.properties, func(a property) bool { return a.name == ids[i].inexactKey })
		p.scanner = ids[i].inexact
		err = p.readID(&ids[i])
		p.scanner = end
	}
	return err
}

func (p *nodeLinkParser) readID(into *keyedID) (err error) {
	into.line, into.isQuoted = p.line, p.peek() == '"'
	into.id, err = p.id()
	return err
}

func (p *nodeLinkParser) errRepeated(key string) error {
	return textio.Errorf(p.line, "an edge has more than one %s: WithSource and WithTarget choose by the exact name",
		textio.Quote(key))
}

// identified reads a bare id, or an object that may have one.
func (p *nodeLinkParser) identified() (id string, found bool, err error) {
	if p.peek() != '{' {
		p.properties = p.properties[:0]
		id, err = p.id()
		return id, true, err
	}
	var ids [1]keyedID
	err = p.record([]string{"id"}, ids[:])
	return ids[0].id, ids[0].line != 0, err
}

func (p *nodeLinkParser) node() error {
	line := p.line
	id, hasID, err := p.identified()
	if err != nil {
		return err
	}
	if hasID {
		p.withID++
	} else {
		id = p.fallbackID()
	}
	if p.withID != 0 && p.withID != len(p.ids)+1 {
		return textio.Errorf(line, `some nodes have an "id" and others have none`)
	}
	v, err := p.declare(id, line)
	p.vertexAttrs.setAll(v, p.properties)
	return err
}

// fallbackID names a node that has no id by its name, or else by its position from 0.
func (p *nodeLinkParser) fallbackID() string {
	for _, key := range []string{"name", "key", "label"} {
		if i := slices.IndexFunc(p.properties, func(a property) bool {
			return strings.EqualFold(a.name, key) && a.text != ""
		}); i >= 0 {
			return p.properties[i].text
		}
	}
	return strconv.Itoa(len(p.ids))
}

func (p *nodeLinkParser) edge() error {
	line := p.line
	if p.peek() != '{' {
		return p.expected(`an edge, which is an object with a "source" and a "target"`)
	}
	keys := [2]string{cmp.Or(p.source, endNames[0]), cmp.Or(p.target, endNames[1])}
	var ends [2]keyedID
	if err := p.record(keys[:], ends[:]); err != nil {
		return err
	}
	p.edgeAttrs.setAll(int32(p.numEdges()), p.properties)
	for side, end := range ends {
		if end.line == 0 {
			return textio.Errorf(line, "an edge has no %q (%s chooses another key)", keys[side], endOptions[side])
		}
		if end.isQuoted {
			p.quotedEnds++
		}
		p.link.addEnd(p.draft, end.mention)
	}
	return nil
}

var (
	endNames   = [2]string{"source", "target"}
	endOptions = [2]string{"WithSource", "WithTarget"}
)

func (c *config) choosesEnds() bool { return c.source != "" || c.target != "" }

func (c *config) chosenEnd(side int) string { return [2]string{c.source, c.target}[side] }

// endsArePositions reports whether edges give places in the list of nodes, as
// NetworkX 1 and D3 3 write them: every end is a number, and no id is.
func (p *nodeLinkParser) endsArePositions() bool {
	if p.quotedEnds > 0 || len(p.ids) == 0 || len(p.ends) == 0 || slices.ContainsFunc(p.ids, isDigits) {
		return false
	}
	return len(p.link.waiting) == len(p.ends) && !slices.ContainsFunc(p.link.waiting, func(m mention) bool {
		return !isDigits(m.id)
	})
}

func (p *nodeLinkParser) resolvePositions() error {
	for i, m := range p.link.waiting {
		position, err := strconv.Atoi(m.id)
		if err != nil || position >= len(p.ids) {
			return textio.Errorf(m.line, "an edge names vertex %s, which is neither an id nor a position among the %s",
				textio.Quote(m.id), counted(len(p.ids), "node"))
		}
		p.ends[i] = int32(position)
	}
	p.notes.addf("the ends of the edges are not ids, so took them as positions among the nodes, from 0")
	return nil
}
