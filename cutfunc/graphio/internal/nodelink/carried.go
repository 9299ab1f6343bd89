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
		"edges", "links", "connections", "wires", "arcs", "relations", "relationships",
	}
)

func lastKey(path string) string { return textio.Key(path[strings.LastIndexByte(path, '.')+1:]) }

func isLinkKey(path string) bool {
	return slices.Contains(usualPredecessors, lastKey(path)) || slices.Contains(usualSuccessors, lastKey(path))
}

func optionFor(key string) diag.Setting {
	if slices.Contains(usualPredecessors, lastKey(key)) {
		return diag.WithSource
	}
	return diag.WithTarget
}

// noteCarriedLinks names a key under which nodes refer to each other, beside the edges. It judges each key by its
// first value that is not empty, so as not to read the nodes again.
func (p *parser) noteCarriedLinks() {
	for _, first := range p.firstLinks {
		words, numbers := p.countOtherNodes(first.node, first.Text)
		if words > 0 || numbers > 0 && isLinkKey(first.Name) {
			p.Notes.Addf("read the list of edges, and not the links that nodes have under %s", textio.Quote(first.Name))
			return
		}
	}
}

// carried is a field of a node that may hold links.
type carried struct {
	field
	node int32
}

// rememberLinks keeps the first value of each key that is a list, or has a usual name of links.
func (p *parser) rememberLinks(v int32) {
	const most = 20
	for _, f := range p.record {
		if f.isTaken || isEmpty(f.Text) || len(p.firstLinks) == most {
			continue
		}
		a := p.VertexAttrs.Named(f.Name)
		isKnown := slices.ContainsFunc(p.firstLinks, func(c carried) bool { return c.Name == f.Name })
		if !isKnown && !a.Wanted && (f.opener == '[' || a.First == "" && isLinkKey(f.Name)) {
			p.firstLinks = append(p.firstLinks, carried{f, v})
		}
	}
}

// eachNodeField reads the list of nodes again.
func (p *parser) eachNodeField(visit func(v int32, f field) error) error {
	if len(p.IDs) == 0 {
		return nil
	}
	v := int32(-1)
	return p.eachNode(func(draft.Reference, bool) error {
		v++
		for _, f := range p.record {
			if f.isTaken {
				continue
			}
			if err := visit(v, f); err != nil {
				return err
			}
		}
		return nil
	})
}

func isEmpty(text string) bool {
	return text == "" || isCompound(text) && strings.Trim(text, "[]{} \t\n") == ""
}

// hasLinks takes a usual name as enough for a list. Any other value must name another node.
func (p *parser) hasLinks(v int32, f field, hasList bool) bool {
	key := lastKey(f.Name)
	// The command reads rules such as "apart" only for a placement, and they name other nodes too.
	if isEmpty(f.Text) || p.VertexAttrs.Named(f.Name).Wanted || slices.Contains(ruleKeys, key) {
		return false
	}
	words, numbers := p.countOtherNodes(v, f.Text)
	return isLinkKey(key) && (f.isCompound() || words+numbers > 0) ||
		words > 0 && (f.isCompound() || !hasList && key != "label" && key != "name") ||
		numbers > 0 && f.isCompound() && !hasList && key != "pos" && key != "position"
}

func isCompound(text string) bool { return text != "" && (text[0] == '[' || text[0] == '{') }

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
func (p *parser) takeCarriedLinks(hasList bool) error {
	key, found := cmp.Or(p.Source, p.Target), false
	err := p.eachNodeField(func(v int32, f field) error {
		if textio.Key(f.Name) != textio.Key(key) && !isWrapped(f.Name, key) {
			return nil
		}
		found = true
		p.VertexAttrs.Named(f.Name).IsIndex = true
		return p.carriedLinks(v, f)
	})
	if err == nil && !found && !hasList {
		return diag.Errorf(p.nodes.at.Line, `there is no "edges" or "links", and no node has links under %s`,
			textio.Quote(key))
	}
	return err
}

// carriedLinks reads one id, or a list of ids or of objects with an id and the edge's attributes.
func (p *parser) carriedLinks(v int32, f field) error {
	add := func(other draft.Reference, attributes record) error {
		u, ok := p.IndexOf[other.ID]
		if !ok {
			return draft.ErrUndeclared(other)
		}
		from, to := v, u
		if p.Source != "" {
			from, to = u, v
		}
		attributes.setIn(p.EdgeAttrs, p.AddEdge(from, to))
		return nil
	}
	if !isCompound(f.Text) {
		for _, id := range p.SplitEnds(f.Text) {
			if err := add(draft.Reference{ID: id, Line: f.Line}, nil); err != nil {
				return err
			}
		}
		return nil
	}
	list := parser{Literals: *f.scanner(), idKey: p.idKey, isPlain: p.isPlain}
	return list.Sequence('[', ']', func() error {
		line := list.Line
		id, found, err := list.identified()
		if err != nil {
			return err
		}
		if !found {
			return diag.Errorf(line, `a link under %s has no "id"`, textio.Quote(f.Name))
		}
		return add(draft.Reference{ID: id, Line: line}, list.record)
	})
}
