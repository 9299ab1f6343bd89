// Package dot reads the language of Graphviz.
package dot

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// parser reads the DOT language with Graphviz's rules for defaults, subgraphs
// and strict graphs. gonum's parser keeps no lines and bounds no nesting.
type parser struct {
	*draft.Draft
	dotLexer
	strict bool
	// mentions lists the vertices as statements name them, so that a subgraph is a span of it.
	mentions []int32
	// edgeAt finds an edge that a later statement may name again.
	edgeAt   map[dotEdge]int32
	repeated int
	// allowance is how much more the text may imply, as "{a b} -- {c d}" implies four edges.
	allowance int
}

// dotEdge identifies an edge of a strict graph, or one that has a key.
type dotEdge struct {
	from, to int32
	key      string
}

// dotScope is the graph or a subgraph.
type dotScope struct {
	parent *dotScope
	// The defaults that it sets for nodes and for edges, if a role may take them.
	nodeDefaults, edgeDefaults []setting
	spans                      [][2]int
	subgraphs                  map[string]*dotScope
}

type setting struct {
	attribute *draft.Attribute
	text      string
	line      int
}

// operand is one side of an edge operator: a list of vertices, or a subgraph.
type operand struct {
	span     [2]int
	subgraph *dotScope
}

// Parse reads a graph or a digraph.
func Parse(text string, d *draft.Draft) (err error) {
	p := parser{Draft: d, dotLexer: dotLexer{scan.Scanner{Text: text, Line: 1}}, edgeAt: map[dotEdge]int32{}}
	p.allowance = min(len(text), textio.MaxBytes/2-draft.FreeItems) + draft.FreeItems
	// Graphviz lays out by whole weights only, so the true one may stand beside it.
	d.PreferEdgeWeight("exactweight")
	d.VertexAttrs.Overriding, d.EdgeAttrs.Overriding = true, true
	var directed bool
	if p.strict, directed, err = p.graphHeader(); err != nil {
		return err
	}
	if !directed {
		d.Direction = draft.Undirected
	}
	if err := p.block(&dotScope{}); err != nil {
		return err
	}
	p.accept(";")
	if p.next() != 0 {
		if Begins(p.Rest()) {
			return draft.ErrSecondGraph(p.Line)
		}
		return p.Expected("nothing after the graph")
	}
	d.Notes.Count(p.repeated, "repeated edge",
		"took %s as the same edge again, since the graph is strict or the keys are equal")
	return nil
}

func (p *parser) spend(items int) error {
	p.allowance -= items
	if p.allowance < 0 {
		return diag.Errorf(p.Line, "the subgraphs and defaults imply too many edges and attributes: "+
			"the limit is one per byte of the file and %d more", draft.FreeItems)
	}
	return nil
}

func (p *parser) block(scope *dotScope) error {
	if !p.accept("{") {
		return p.Expected(`"{"`)
	}
	if err := p.Descend(); err != nil {
		return err
	}
	defer p.Ascend()
	from := len(p.mentions)
	for !p.accept("}") {
		if p.accept(";") {
			continue
		}
		if err := p.statement(scope); err != nil {
			return err
		}
		if scope.parent == nil && len(scope.subgraphs) == 0 {
			p.mentions = p.mentions[:0] // nothing can refer to them again
		}
	}
	if len(p.mentions) > from {
		scope.spans = append(scope.spans, [2]int{from, len(p.mentions)})
	}
	return nil
}

func (p *parser) statement(scope *dotScope) error {
	switch {
	case p.keyword("node"):
		return p.defaults(&scope.nodeDefaults, p.VertexAttrs)
	case p.keyword("edge"):
		return p.defaults(&scope.edgeDefaults, p.EdgeAttrs)
	case p.keyword("graph"):
		return p.defaults(nil, nil)
	}
	if ahead := p.dotLexer; ahead.next() != '{' {
		if _, err := ahead.id(`a statement or "}"`); err != nil {
			return err
		}
		if ahead.accept("=") {
			p.dotLexer = ahead
			_, err := p.id("a value")
			return err
		}
	}
	operands, err := p.chain(scope)
	if err != nil {
		return err
	}
	properties, err := p.attributeLists()
	if err != nil {
		return err
	}
	if len(operands) > 1 {
		return p.connect(scope, operands, properties)
	}
	// Graphviz ignores attributes after a subgraph.
	for _, v := range p.mentions[operands[0].span[0]:operands[0].span[1]] {
		if err := p.spend(len(properties)); err != nil {
			return err
		}
		p.VertexAttrs.SetAll(v, properties)
	}
	return nil
}

// defaults reads an attribute statement into list, unless that is nil.
func (p *parser) defaults(list *[]setting, s *draft.Attributes) error {
	if p.next() != '[' {
		return p.Expected(`"[" (a vertex named like a keyword needs double quotes)`)
	}
	properties, err := p.attributeLists()
	if err != nil || list == nil {
		return err
	}
	for _, property := range properties {
		a := s.Named(property.Name)
		a.First = cmp.Or(a.First, property.Text)
		if !a.Wanted {
			continue
		}
		if err := p.spend(len(*list)); err != nil {
			return err
		}
		*list = append(slices.DeleteFunc(*list, func(old setting) bool {
			return old.attribute == a
		}), setting{a, property.Text, property.Line})
	}
	return nil
}

// applyDefaults gives a new vertex or edge the defaults in force, the innermost last.
func (p *parser) applyDefaults(scope *dotScope, owner int32, ofEdge bool) error {
	if scope == nil {
		return nil
	}
	if err := p.applyDefaults(scope.parent, owner, ofEdge); err != nil {
		return err
	}
	list := scope.nodeDefaults
	if ofEdge {
		list = scope.edgeDefaults
	}
	for _, s := range list {
		s.attribute.Set(owner, s.text, s.line)
	}
	return p.spend(len(list))
}

func (p *parser) attributeLists() (properties []draft.Property, err error) {
	for p.accept("[") {
		for !p.accept("]") {
			a := draft.Property{Text: "true"} // old Graphviz allows a name alone
			if a.Name, err = p.id(`an attribute or "]"`); err != nil {
				return nil, err
			}
			a.Line = p.Line
			if p.accept("=") {
				if a.Text, err = p.id("a value"); err != nil {
					return nil, err
				}
			} else if textio.IsDigits(a.Name) {
				return nil, diag.Errorf(p.Line, "%s has no attribute name: a decimal mark must be a point",
					textio.Quote(a.Name))
			}
			properties = append(properties, a)
			if !p.accept(",") {
				p.accept(";")
			}
		}
	}
	return properties, nil
}

// chain reads operands with edge operators between them.
func (p *parser) chain(scope *dotScope) ([]operand, error) {
	right, wrong, kind := "->", "--", "digraph"
	if p.Direction == draft.Undirected {
		right, wrong, kind = wrong, right, "graph"
	}
	var operands []operand
	for more := true; more; more = p.accept(right) {
		next, err := p.operand(scope)
		if err != nil {
			return nil, err
		}
		operands = append(operands, next)
	}
	if p.accept(wrong) {
		return nil, diag.Errorf(p.Line, "the edges of a %s are written %q, not %q", kind, right, wrong)
	}
	return operands, nil
}

func (p *parser) operand(scope *dotScope) (operand, error) {
	if p.keyword("subgraph") || p.next() == '{' {
		subgraph, err := p.subgraph(scope)
		return operand{subgraph: subgraph}, err
	}
	from := len(p.mentions)
	for more := true; more; more = p.accept(",") {
		id, err := p.id("a vertex or a subgraph")
		for ports := 0; err == nil && ports < 2 && p.accept(":"); ports++ {
			_, err = p.id("a port")
		}
		if err != nil {
			return operand{}, err
		}
		known := len(p.IDs)
		v := p.Vertex(id)
		p.mentions = append(p.mentions, v)
		if len(p.IDs) > known {
			if err := p.applyDefaults(scope, v, false); err != nil {
				return operand{}, err
			}
		}
	}
	return operand{span: [2]int{from, len(p.mentions)}}, nil
}

// subgraph reads a subgraph, which continues any earlier one of its name.
func (p *parser) subgraph(parent *dotScope) (*dotScope, error) {
	scope := &dotScope{parent: parent}
	if p.next() == '{' {
		return scope, p.block(scope)
	}
	name, err := p.id(`the subgraph's name or "{"`)
	if err != nil {
		return nil, err
	}
	if parent.subgraphs == nil {
		parent.subgraphs = map[string]*dotScope{}
	}
	scope = cmp.Or(parent.subgraphs[name], scope)
	parent.subgraphs[name] = scope
	return scope, p.block(scope)
}

func (p *parser) members(o operand) ([]int32, error) {
	if o.subgraph == nil {
		return p.mentions[o.span[0]:o.span[1]], nil
	}
	var members []int32
	for _, span := range o.subgraph.spans {
		members = append(members, p.mentions[span[0]:span[1]]...)
	}
	slices.Sort(members)
	return slices.Compact(members), p.spend(len(members))
}

func (p *parser) connect(scope *dotScope, operands []operand, properties []draft.Property) error {
	key := ""
	if i := slices.IndexFunc(properties, func(a draft.Property) bool { return a.Name == "key" }); i >= 0 && !p.strict {
		key = properties[i].Text
	}
	var tails []int32
	for _, o := range operands {
		heads, err := p.members(o)
		if err != nil {
			return err
		}
		items := float64(len(tails)) * float64(len(heads)) * float64(1+len(properties))
		if err := p.spend(int(min(items, textio.MaxBytes))); err != nil {
			return err
		}
		for _, from := range tails {
			for _, to := range heads {
				if err := p.edge(scope, dotEdge{from, to, key}, properties); err != nil {
					return err
				}
			}
		}
		tails = heads
	}
	return nil
}

func (p *parser) edge(scope *dotScope, edge dotEdge, properties []draft.Property) error {
	if identity := edge; p.strict || edge.key != "" {
		if p.Direction == draft.Undirected && edge.from > edge.to {
			identity.from, identity.to = edge.to, edge.from
		}
		if e, ok := p.edgeAt[identity]; ok {
			p.repeated++
			p.EdgeAttrs.SetAll(e, properties)
			return nil
		}
		p.edgeAt[identity] = int32(p.NumEdges())
	}
	e := p.AddEdge(edge.from, edge.to)
	err := p.applyDefaults(scope, e, true)
	p.EdgeAttrs.SetAll(e, properties)
	return err
}
