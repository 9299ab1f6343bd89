// Package nodelink reads graphs in JSON.
package nodelink

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// parser reads the JSON of NetworkX's node_link_data, and of D3.
type parser struct {
	*draft.Draft
	scan.Literals
	link       draft.Resolver
	properties []draft.Property
	// nodesKey and edgesKey are the keys under which the lists were found.
	nodesKey, edgesKey string
	// withID counts the nodes that have an "id", and quotedEnds the ends that are strings.
	withID, quotedEnds int
	// nodesAt and adjacencyAt are where those lists begin.
	nodesAt, adjacencyAt scan.Scanner
	// otherList is the first list that is neither of nodes nor of edges, and could hold edges.
	otherList                draft.Reference
	isDirected, isMultigraph bool
}

// Parse reads a graph from JSON.
func Parse(text string, d *draft.Draft) error {
	p := parser{Draft: d, Literals: scan.Literals{Scanner: scan.Scanner{Text: text, Line: 1}}}
	if p.SkipSpace() != '{' {
		return p.Expected(`a JSON object with "nodes" and "edges"`)
	}
	if err := p.Object(p.member); err != nil {
		return err
	}
	if p.SkipSpace() != 0 {
		return p.Expected("nothing after the JSON object")
	}
	if p.edgesKey == "" && p.nodesKey == "" {
		return errors.New(`the JSON object has no "nodes", "edges" or "links", so it is not a node-link graph`)
	}
	if p.adjacencyAt.Line > 0 {
		p.Scanner = p.adjacencyAt
		if err := p.adjacency(); err != nil || len(p.Ends) > 0 {
			return err
		}
	}
	if len(p.Ends) == 0 {
		return p.withoutEdges()
	}
	if p.endsArePositions() {
		return p.resolvePositions()
	}
	return p.link.Resolve(d)
}

func (p *parser) member(key string) error {
	switch textio.Key(key) {
	case "nodes", "vertices":
		p.nodesAt = p.Scanner
		return p.list(&p.nodesKey, key, p.node)
	case "edges", "links":
		return p.list(&p.edgesKey, key, p.edge)
	case "adjacency":
		p.adjacencyAt = p.Scanner
		return p.list(&p.edgesKey, key, p.SkipValue)
	case "hyperedges":
		return diag.Errorf(p.Line, `%s is not part of node-link JSON, `+
			`which lists "edges" with a "source" and a "target"`, textio.Quote(key))
	case "directed":
		text, err := p.Value()
		p.isDirected = text == "true"
		if text == "false" {
			p.Direction = draft.Undirected
		}
		return err
	case "multigraph":
		text, err := p.Value()
		p.isMultigraph = text == "true"
		return err
	}
	if key != "graph" && p.otherList.ID == "" && p.Peek() == '[' && p.ComesAfter("[{") {
		p.otherList = draft.Reference{ID: key, Line: p.Line}
	}
	return p.SkipValue()
}

func (p *parser) list(found *string, key string, item func() error) error {
	if *found != "" {
		return diag.Errorf(p.Line, "there is both %s and %s: remove one", textio.Quote(*found), textio.Quote(key))
	}
	*found = key
	if strings.HasPrefix(p.Rest(), "null") { // how Go writes an empty list
		return p.SkipValue()
	}
	return p.Sequence('[', ']', item)
}

// id reads a vertex id. NetworkX writes a tuple as a list, whose layout must not matter.
func (p *parser) id() (id string, err error) {
	switch c := p.SkipSpace(); c {
	case '"':
		return p.Value()
	case '{': // D3 replaces the ends of a link by the nodes themselves
		found := false
		err = p.Object(func(key string) (err error) {
			if key != "id" {
				return p.SkipValue()
			}
			id, err = p.id()
			found = true
			return err
		})
		if err == nil && !found {
			err = diag.Errorf(p.Line, `an object that stands for a vertex has no "id"`)
		}
		return id, err
	case '[':
		var parts []string
		err = p.Sequence('[', ']', func() error {
			part, err := p.id()
			parts = append(parts, part)
			return err
		})
		return "(" + strings.Join(parts, ", ") + ")", err
	}
	id, err = p.Value()
	if err == nil && id == "" {
		err = diag.Errorf(p.Line, "a vertex id is null")
	}
	if whole, ok := strings.CutSuffix(id, ".0"); ok { // pandas turns 1 into 1.0
		id = whole
	}
	return id, err
}

// attributeHolders are the keys under which Gephi, graphology and others nest the attributes of a node or an edge.
var attributeHolders = []string{"attributes", "data", "metadata", "properties"}

// property reads an attribute, or nested ones under names such as "attributes.weight".
func (p *parser) property(key string) error {
	if p.Peek() == '{' && slices.Contains(attributeHolders, key) {
		return p.Object(func(inner string) error { return p.plainProperty(key + "." + inner) })
	}
	return p.plainProperty(key)
}

func (p *parser) plainProperty(key string) error {
	line := p.Line
	text, err := p.Value()
	p.properties = append(p.properties, draft.Property{Name: key, Text: text, Line: line})
	return err
}

// keyedID is the value of a key that holds a vertex id, such as "id" or "source".
type keyedID struct {
	draft.Reference
	isQuoted bool
	// inexact is where the value of the key in another letter case begins, and how many such keys there are.
	inexact      scan.Scanner
	inexactCount int
	inexactKey   string
}

// record reads an object. The ids go under the given keys, and the rest into p.properties.
// A key in another letter case is an ordinary attribute, unless the exact one is absent.
func (p *parser) record(keys []string, ids []keyedID) error {
	p.properties = p.properties[:0]
	err := p.Object(func(key string) error {
		if i := slices.Index(keys, key); i >= 0 {
			if ids[i].Line != 0 && key != "id" {
				return p.errRepeated(key)
			}
			return p.readID(&ids[i])
		}
		if i := slices.IndexFunc(keys, func(wanted string) bool { return strings.EqualFold(key, wanted) }); i >= 0 {
			ids[i].inexactCount++
			if ids[i].inexactCount == 1 {
				ids[i].inexact, ids[i].inexactKey = p.Scanner, key
			}
		}
		return p.property(key)
	})
	end := p.Scanner
	for i := 0; i < len(ids) && err == nil; i++ {
		if ids[i].Line != 0 || ids[i].inexactCount == 0 {
			continue
		}
		if ids[i].inexactCount > 1 && keys[i] != "id" {
			return p.errRepeated(keys[i])
		}
		p.properties = slices.DeleteFunc(p.properties,
			func(a draft.Property) bool { return a.Name == ids[i].inexactKey })
		p.Scanner = ids[i].inexact
		err = p.readID(&ids[i])
		p.Scanner = end
	}
	return err
}

func (p *parser) readID(into *keyedID) (err error) {
	into.Line, into.isQuoted = p.Line, p.Peek() == '"'
	into.ID, err = p.id()
	return err
}

func (p *parser) errRepeated(key string) error {
	return diag.Errorf(p.Line, "an edge has more than one %s: %s and %s choose by the exact name",
		textio.Quote(key), diag.WithSource, diag.WithTarget)
}

// identified reads a bare id, or an object that may have one.
func (p *parser) identified() (id string, found bool, err error) {
	if p.Peek() != '{' {
		p.properties = p.properties[:0]
		id, err = p.id()
		return id, true, err
	}
	var ids [1]keyedID
	err = p.record([]string{"id"}, ids[:])
	return ids[0].ID, ids[0].Line != 0, err
}

func (p *parser) node() error {
	line := p.Line
	id, hasID, err := p.identified()
	if err != nil {
		return err
	}
	if hasID {
		p.withID++
	} else {
		id = p.fallbackID()
	}
	if p.withID != 0 && p.withID != len(p.IDs)+1 {
		return diag.Errorf(line, `some nodes have an "id" and others have none`)
	}
	v, err := p.Declare(id, line)
	p.VertexAttrs.SetAll(v, p.properties)
	return err
}

// fallbackID names a node that has no id by its name, or else by its position from 0.
func (p *parser) fallbackID() string {
	for _, key := range []string{"name", "key", "label"} {
		if i := slices.IndexFunc(p.properties, func(a draft.Property) bool {
			return strings.EqualFold(a.Name, key) && a.Text != ""
		}); i >= 0 {
			return p.properties[i].Text
		}
	}
	return strconv.Itoa(len(p.IDs))
}

func (p *parser) edge() error {
	line := p.Line
	if p.Peek() != '{' {
		return p.Expected(`an edge, which is an object with a "source" and a "target"`)
	}
	keys := [2]string{cmp.Or(p.Source, draft.EndNames[0]), cmp.Or(p.Target, draft.EndNames[1])}
	var ends [2]keyedID
	if err := p.record(keys[:], ends[:]); err != nil {
		return err
	}
	p.EdgeAttrs.SetAll(int32(p.NumEdges()), p.properties)
	for side, end := range ends {
		if end.Line == 0 {
			return diag.Errorf(line, "an edge has no %q (%s chooses another key)", keys[side], draft.EndOptions[side])
		}
		if end.isQuoted {
			p.quotedEnds++
		}
		p.link.AddEnd(p.Draft, end.Reference)
	}
	return nil
}

// endsArePositions reports whether edges give places in the list of nodes, as
// NetworkX 1 and D3 3 write them: every end is a number, and no id is.
func (p *parser) endsArePositions() bool {
	if p.quotedEnds > 0 || len(p.IDs) == 0 || len(p.Ends) == 0 || slices.ContainsFunc(p.IDs, textio.IsDigits) {
		return false
	}
	return len(p.link.Waiting) == len(p.Ends) && !slices.ContainsFunc(p.link.Waiting, func(m draft.Reference) bool {
		return !textio.IsDigits(m.ID)
	})
}

func (p *parser) resolvePositions() error {
	for i, m := range p.link.Waiting {
		position, err := strconv.Atoi(m.ID)
		if err != nil || position >= len(p.IDs) {
			return diag.Errorf(m.Line, "an edge names vertex %s, which is neither an id nor a position among the %s",
				textio.Quote(m.ID), diag.Counted(len(p.IDs), "node"))
		}
		p.Ends[i] = int32(position)
	}
	p.Notes.Addf("the ends of the edges are not ids, so took them as positions among the nodes, from 0")
	return nil
}
