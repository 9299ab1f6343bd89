package nodelink

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// member is a value of the document outside its nodes and edges, or the list of either.
type member struct {
	// parent is the dotted path of the object or list that holds it.
	parent, key string
	at          scan.Scanner
	// end is the offset just after it.
	end int
}

func (m *member) path() string { return join(m.parent, m.key) }

func join(parent, key string) string {
	if parent == "" {
		return key
	}
	return parent + "." + key
}

func (m *member) opener() byte { return m.at.Peek() }

func (m *member) text() string { return m.at.Text[m.at.At:m.end] }

func (m *member) holds(other *member) bool {
	return other != nil && m.at.At <= other.at.At && other.end <= m.end
}

// holdsRecords reports whether it is a list of objects or of lists.
func (m *member) holdsRecords() bool { return m.opener() == '[' && m.at.ComesAfter("[{") }

var (
	nodeKeys = []string{"nodes", "vertices"}
	edgeKeys = []string{"edges", "links", "adjacency"}
)

func isListKey(key string) bool {
	key = textio.Key(key)
	return slices.Contains(nodeKeys, key) || slices.Contains(edgeKeys, key)
}

// outlineDocument fills in p.members. The first is the document itself.
func (p *parser) outlineDocument() error {
	if c := p.SkipSpace(); c != '{' && c != '[' {
		return p.Expected(`a JSON object with "nodes" and "edges", or a list of edges`)
	}
	whole := p.Literals
	if err := p.outline("", ""); err != nil {
		// A fault may lie earlier, in a list that the outline leapt over.
		return cmp.Or(whole.SkipValue(), err)
	}
	if p.SkipSpace() == 0 {
		return nil
	}
	// JSON Lines has a record on each line, and is read as the list of them.
	root := p.members[0]
	if root.opener() != '{' || p.Peek() != '{' || slices.ContainsFunc(p.members, func(m *member) bool {
		return m.parent == "" && isListKey(m.key)
	}) {
		return cmp.Or(whole.SkipValue(), p.Expected("nothing after the JSON document"))
	}
	root.end, p.members, p.isLines = len(p.Text), p.members[:1], true
	return nil
}

func (p *parser) outline(parent, key string) (err error) {
	const longestPath = 500
	m := &member{parent: parent, key: key, at: p.Scanner}
	p.members = append(p.members, m)
	path := m.path()
	leadsToChoice := func(choice string) bool {
		return choice != "" && (path == "" || strings.HasPrefix(choice, path+"."))
	}
	isOnPath := leadsToChoice(p.NodesPath) || leadsToChoice(p.EdgesPath)
	switch opener := m.opener(); {
	case len(path) > longestPath || opener != '[' && opener != '{':
		err = p.SkipValue()
	case isListKey(key) && !isOnPath:
		p.Leap()
	case opener == '{':
		err = p.Object(func(key string) error { return p.outline(path, key) })
	case isOnPath || p.beginsWithGraph():
		position := -1
		err = p.Sequence('[', ']', func() error {
			position++
			return p.outline(path, strconv.Itoa(position))
		})
	default:
		err = p.SkipValue()
	}
	m.end = p.At
	return err
}

// beginsWithGraph reports whether the first item of the list ahead has nodes and edges.
func (p *parser) beginsWithGraph() bool {
	ahead, lists := p.Literals, 0
	ahead.At++
	_ = ahead.Object(func(key string) error { // the outline itself reports any fault
		if isListKey(key) && ahead.Leap() {
			lists++
			return nil
		}
		return ahead.SkipValue()
	})
	return lists > 1
}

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
	case key == "hyperedges" || key == "incidences":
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

// holdsEdges reports whether a member is a list whose first record has two ends.
func (p *parser) holdsEdges(m *member) bool {
	if m == p.nodes || !m.holdsRecords() {
		return false
	}
	p.Scanner = m.at
	p.At++
	if p.readRecord() != nil {
		return false
	}
	ends, err := p.findEnds()
	return err == nil && min(ends[0], ends[1]) >= 0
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

// unreadMembers returns the largest lists and objects that hold neither the nodes nor the edges.
func (p *parser) unreadMembers() (unread []*member) {
	covered := 0
	for _, m := range p.members {
		isCompound := m.opener() == '[' || m.opener() == '{'
		switch {
		case m.at.At < covered:
		case m == p.nodes || m == p.edges:
			covered = m.end
		case isCompound && !m.holds(p.nodes) && !m.holds(p.edges):
			unread, covered = append(unread, m), m.end
		}
	}
	return unread
}

// ruleKeys are attributes of the nodes, which mean nothing beside the lists.
var ruleKeys = []string{"terminals", "together", "apart", "pins", "weights", "budget", "hosts"}

// namesVertices reports whether a member refers to nodes. Numbers do so only where its key or its shape says so too.
func (p *parser) namesVertices(m *member) bool {
	words, numbers := p.countOtherNodes(-1, m.text())
	return words > 1 || numbers > 1 && (isLinkKey(m.key) || p.holdsEdges(m) || strings.Contains(m.text(), `"id"`))
}

func (p *parser) noteUnreadMembers() {
	var paths, rules []string
	for _, m := range p.siblings() {
		if slices.Contains(ruleKeys, textio.Key(m.key)) && !m.holds(p.nodes) && !m.holds(p.edges) {
			rules = append(rules, m.path())
		}
	}
	for _, m := range p.unreadMembers() {
		if !slices.Contains(ruleKeys, textio.Key(m.key)) && p.namesVertices(m) {
			paths = append(paths, m.path())
		}
	}
	if rules != nil {
		p.Notes.Addf("did not read %s: weights and rules are attributes of each node", diag.List(rules))
	}
	if paths != nil && (p.NodesPath == "" || p.EdgesPath == "") {
		p.Notes.Addf("did not read %s, where vertices are named too (%s or %s can)",
			diag.List(paths), diag.WithNodesPath, diag.WithEdgesPath)
	}
}
