package nodelink

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// The usual names under which a node lists the nodes that its edges come from, or go to.
var (
	usualPredecessors = []string{
		"predecessors", "parents", "parent", "parentid", "parentids", "inputs", "input", "upstream", "upstreams",
		"dependencies", "deps", "dependson", "requires", "imports", "sources", "from", "prev",
	}
	usualSuccessors = []string{
		"successors", "children", "childids", "outputs", "output", "downstream", "downstreams", "dependents",
		"targets", "to", "next", "neighbors", "neighbours", "adjacency", "adjacencies", "adjacent", "adj",
		"edges", "links", "connections", "wires",
	}
)

// withoutEdges deals with a file that lists no edges. Its nodes may carry
// links: those that the caller names become edges, and any others are refused.
func (p *parser) withoutEdges() error {
	if (p.Source == "") != (p.Target == "") {
		if err := p.takeCarriedLinks(); err != nil || len(p.Ends) > 0 {
			return err
		}
	}
	if err := p.eachNodeProperty(p.refuseLinks); err != nil {
		return err
	}
	if p.edgesKey != "" {
		return nil
	}
	if p.otherList.ID != "" {
		return diag.Errorf(p.otherList.Line, `there is no "edges" or "links": if %s holds the edges, rename it `+
			`"edges", and otherwise add an empty list of that name`, textio.Quote(p.otherList.ID))
	}
	p.Notes.Addf(`there is no "edges" or "links", so every vertex is isolated`)
	return nil
}

// eachNodeProperty reads the list of nodes again.
func (p *parser) eachNodeProperty(visit func(v int32, carried draft.Property) error) error {
	if len(p.IDs) == 0 {
		return nil
	}
	p.Scanner = p.nodesAt
	v := int32(-1)
	return p.Sequence('[', ']', func() error {
		v++
		if _, _, err := p.identified(); err != nil {
			return err
		}
		for _, carried := range p.properties {
			if err := visit(v, carried); err != nil {
				return err
			}
		}
		return nil
	})
}

func isCompound(text string) bool { return text != "" && (text[0] == '[' || text[0] == '{') }

func (p *parser) refuseLinks(v int32, carried draft.Property) error {
	key := textio.Key(carried.Name[strings.LastIndexByte(carried.Name, '.')+1:])
	if strings.Trim(carried.Text, "[]{} \t\n") == "" || p.VertexAttrs.Named(carried.Name).Wanted {
		return nil
	}
	// A usual name is enough for a list. Any other value must name another node.
	isUsual := slices.Contains(usualPredecessors, key) || slices.Contains(usualSuccessors, key)
	words, numbers := p.countOtherNodes(v, carried.Text)
	switch {
	case isUsual && (isCompound(carried.Text) || words+numbers > 0):
	case words > 0 && (isCompound(carried.Text) || p.edgesKey == "" && key != "label" && key != "name"):
	case numbers > 0 && isCompound(carried.Text) && p.edgesKey == "" && key != "pos" && key != "position":
	default:
		return nil
	}
	option := diag.WithTarget
	if slices.Contains(usualPredecessors, key) {
		option = diag.WithSource
	}
	return diag.Errorf(carried.Line, "the file lists no edges, but %s has links under %s: "+
		"%s %[2]s reads them as edges",
		p.DescribeVertex(v), textio.Quote(carried.Name), option)
}

// countOtherNodes counts the strings and the numbers in a value, at any depth, that are the ids of nodes other than v.
func (p *parser) countOtherNodes(v int32, text string) (words, numbers int) {
	count := func(leaf string) {
		if u, ok := p.IndexOf[leaf]; ok && u != v && textio.IsNumber(leaf) {
			numbers++
		} else if ok && u != v {
			words++
		}
	}
	if !isCompound(text) {
		count(text)
		return words, numbers
	}
	s := scan.Literals{Scanner: scan.Scanner{Text: text}}
	for s.SkipSpace() != 0 {
		if strings.IndexByte("[]{},:", s.Peek()) >= 0 {
			s.At++
			continue
		}
		leaf, err := s.Value()
		if err != nil {
			break // a string that only begins as a list does
		}
		count(leaf)
	}
	return words, numbers
}

// takeCarriedLinks makes an edge of each link under the key that the caller chose.
func (p *parser) takeCarriedLinks() error {
	key, found := cmp.Or(p.Source, p.Target), false
	err := p.eachNodeProperty(func(v int32, carried draft.Property) error {
		if textio.Key(carried.Name) != textio.Key(key) {
			return nil
		}
		found = true
		p.VertexAttrs.Named(carried.Name).IsIndex = true
		return p.carriedLinks(v, carried)
	})
	if err == nil && !found && p.edgesKey == "" {
		return diag.Errorf(p.nodesAt.Line, `there is no "edges" or "links", and no node has links under %s`,
			textio.Quote(key))
	}
	return err
}

// carriedLinks reads one id, or a list of ids or of objects with an id and the edge's attributes.
func (p *parser) carriedLinks(v int32, carried draft.Property) error {
	add := func(other draft.Reference, properties []draft.Property) error {
		u, ok := p.IndexOf[other.ID]
		if !ok {
			return draft.ErrUndeclared(other)
		}
		from, to := v, u
		if p.Source != "" {
			from, to = u, v
		}
		p.EdgeAttrs.SetAll(p.AddEdge(from, to), properties)
		return nil
	}
	if carried.Text == "" {
		return nil
	}
	if !isCompound(carried.Text) {
		return add(draft.Reference{ID: carried.Text, Line: carried.Line}, nil)
	}
	list := parser{Literals: scan.Literals{Scanner: scan.Scanner{Text: carried.Text, Line: carried.Line}}}
	return list.Sequence('[', ']', func() error {
		line := list.Line
		id, found, err := list.identified()
		if err != nil {
			return err
		}
		if !found {
			return diag.Errorf(line, `a link under %s has no "id"`, textio.Quote(carried.Name))
		}
		return add(draft.Reference{ID: id, Line: line}, list.properties)
	})
}
