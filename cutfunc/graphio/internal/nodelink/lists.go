package nodelink

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// findLists settles p.nodes and p.edges.
func (p *parser) findLists() (err error) {
	if p.nodes, err = p.memberAt(p.NodesPath, diag.WithNodesPath); err != nil {
		return err
	}
	if p.edges, err = p.memberAt(p.EdgesPath, diag.WithEdgesPath); err != nil {
		return err
	}
	if err := p.findSite(); err != nil {
		return err
	}
	for _, m := range p.siblings() {
		if err := p.consider(m); err != nil {
			return err
		}
	}
	if p.edges == nil {
		p.findEdgesByContent()
	}
	if p.nodes == nil && p.edges == nil {
		return diag.Newf(`the JSON has no "nodes", "edges" or "links", so it is not a node-link graph%s: `+
			"%s and %s say where they are", p.offerLists(), diag.WithNodesPath, diag.WithEdgesPath)
	}
	return nil
}

func (p *parser) memberAt(path string, option diag.Setting) (*member, error) {
	if path == "" {
		return nil, nil
	}
	for _, m := range p.members {
		if m.path() == path || m.path() == "" && path == "." {
			return m, nil
		}
	}
	return nil, diag.Newf("%s is %s, but the JSON has no such path%s", option, textio.Quote(path), p.offerLists())
}

func (p *parser) offerLists() string {
	var paths []string
	for _, m := range p.members[1:] {
		if m.opener() == '[' {
			paths = append(paths, m.path())
		}
	}
	if paths == nil {
		return ""
	}
	return " (it has the lists " + diag.List(paths) + ")"
}

// findSite settles the path of the object that holds the lists: the document's own, or else the only one with most.
func (p *parser) findSite() error {
	if chosen := cmp.Or(p.edges, p.nodes); chosen != nil {
		p.site = chosen.parent
		return nil
	}
	lists, most := map[string]int{}, 0
	var sites []string
	for _, m := range p.members {
		if !isListKey(m.key) || m.opener() != '[' && m.opener() != '{' {
			continue
		}
		if m.parent == "" && m.opener() == '[' {
			return nil
		}
		if lists[m.parent] == 0 {
			sites = append(sites, m.parent)
		}
		lists[m.parent]++
		most = max(most, lists[m.parent])
	}
	sites = slices.DeleteFunc(sites, func(site string) bool { return lists[site] < most })
	if len(sites) > 1 {
		return diag.Newf("the JSON has nodes or edges in %s: choose with %s and %s",
			diag.List(sites), diag.WithNodesPath, diag.WithEdgesPath)
	}
	p.site = textio.FieldAt(sites, 0)
	return nil
}

// siblings returns the members of the object that holds the lists.
func (p *parser) siblings() []*member {
	return draft.Filter(p.members[1:], func(m *member) bool { return m.parent == p.site })
}

// setting returns the text of a value beside the lists, such as "directed".
func (p *parser) setting(key string) (text string) {
	for _, m := range p.siblings() {
		if textio.Key(m.key) == key {
			text = strings.Trim(m.text(), `"`)
		}
	}
	return text
}

// consider takes a member with a usual key as the nodes or the edges, unless the caller chose others.
func (p *parser) consider(m *member) error {
	var list **member
	switch key := textio.Key(m.key); {
	case slices.Contains(nodeKeys, key) && p.NodesPath == "":
		list = &p.nodes
	case p.EdgesPath != "":
		return nil
	case slices.Contains(edgeKeys, key):
		list = &p.edges
	case (key == "hyperedges" || key == "incidences") && !isEmpty(m.text()):
		return diag.Errorf(m.at.Line, "%s is not part of node-link JSON, whose edges have two ends: "+
			"convert a hypergraph to hMETIS or GraphML", textio.Quote(m.key))
	default:
		return nil
	}
	if *list != nil {
		return diag.Errorf(m.at.Line, "there is both %s and %s: remove one, or choose with %s or %s",
			textio.Quote((*list).key), textio.Quote(m.key), diag.WithNodesPath, diag.WithEdgesPath)
	}
	*list = m
	return nil
}

// findEdgesByContent takes a document that is a list, Cytoscape's list of elements, or the one list of edge records.
func (p *parser) findEdgesByContent() {
	for _, m := range p.members {
		isWhole := m == p.members[0] && (m.opener() == '[' || p.isLines)
		if p.nodes == nil && (isWhole || m.key == "elements" && m.holdsRecords()) {
			p.nodes, p.edges, p.site = m, m, m.parent
			return
		}
	}
	if found := draft.Filter(p.members[1:], p.holdsEdges); len(found) == 1 {
		p.edges = found[0]
		p.Notes.Addf("took %s as the edges (%s chooses others)", textio.Quote(p.edges.path()), diag.WithEdgesPath)
	}
}

// firstEnds reads the first record of a list, which may be nil, and returns its two ends if it has them.
func (p *parser) firstEnds(m *member) (ends [2]int, found bool) {
	if m == nil || !m.holdsRecords() {
		return ends, false
	}
	p.Scanner = m.at
	p.At++
	if p.readRecord() != nil {
		return ends, false
	}
	ends, err := p.findEnds()
	return ends, err == nil && min(ends[0], ends[1]) >= 0
}

func (p *parser) holdsEdges(m *member) bool {
	_, found := p.firstEnds(m)
	return found && m != p.nodes
}

// eachItem calls item to read each value of a list, which may be nil or null, or of an object that maps ids to records.
func (p *parser) eachItem(list *member, item func(mapKey *string) error) error {
	if list == nil || list.text() == "null" { // how Go writes an empty list
		return nil
	}
	p.Scanner = list.at
	switch {
	case p.isLines:
		for p.SkipSpace() != 0 {
			if err := item(nil); err != nil {
				return err
			}
		}
		return nil
	case list.opener() != '{':
		return p.Sequence('[', ']', func() error { return item(nil) })
	}
	return p.Object(func(key string) error {
		if p.Peek() != '{' {
			return diag.Errorf(p.Line, "%s is an object, so each of its values must be a record, and %s is not: "+
				"%s and %s take a path such as %[2]s", textio.Quote(list.path()), textio.Quote(join(list.path(), key)),
				diag.WithNodesPath, diag.WithEdgesPath)
		}
		return item(&key)
	})
}
