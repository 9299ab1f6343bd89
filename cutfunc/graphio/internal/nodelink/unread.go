package nodelink

import (
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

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

// namesVertices reports whether a member may refer to nodes, and whether it surely does. Numbers could be anything.
func (p *parser) namesVertices(m *member) (may, surely bool) {
	words, numbers := p.countOtherNodes(-1, m.text())
	surely = words > 1 || numbers > 1 && (isLinkKey(m.key) || p.holdsEdges(m))
	return surely || numbers > 1 && m.holdsRecords(), surely
}

func (p *parser) noteUnreadMembers() {
	var paths, rules []string
	for _, m := range p.siblings() {
		if slices.Contains(ruleKeys, textio.Key(m.key)) && !m.holds(p.nodes) && !m.holds(p.edges) {
			rules = append(rules, m.path())
		}
	}
	for _, m := range p.unreadMembers() {
		if may, _ := p.namesVertices(m); may && !slices.Contains(ruleKeys, textio.Key(m.key)) {
			paths = append(paths, m.path())
		}
	}
	if rules != nil {
		p.Notes.Addf("did not read %s: weights and rules are attributes of each node", diag.List(rules))
	}
	if paths != nil && (p.NodesPath == "" || p.EdgesPath == "") {
		p.Notes.Addf("did not read %s, which may name vertices too (%s or %s can)",
			diag.List(paths), diag.WithNodesPath, diag.WithEdgesPath)
	}
}

// withoutEdges deals with a file that lists no edges. Links that its nodes carry become
// edges if the caller names them. Any others are refused, as are links in another list.
func (p *parser) withoutEdges() error {
	if err := p.indexNames(); err != nil {
		return err
	}
	hasList := p.edges != nil && !p.isMixed()
	if (p.Source == "") != (p.Target == "") {
		if err := p.takeCarriedLinks(hasList); err != nil || len(p.Ends) > 0 {
			return err
		}
	}
	err := p.eachNodeField(func(v int32, f field) error {
		if p.hasLinks(v, f, hasList) {
			return diag.Errorf(f.Line, "the file lists no edges, but %s has links under %s: "+
				"%s %[2]s reads them as edges", p.DescribeVertex(v), textio.Quote(f.Name), optionFor(f.Name))
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, m := range p.unreadMembers() {
		_, surely := p.namesVertices(m)
		isSuspect := m.holdsRecords() && !hasList || (m.holdsRecords() || isLinkKey(m.key)) && surely
		if isSuspect && m.key != "graph" && !slices.Contains(ruleKeys, textio.Key(m.key)) && p.EdgesPath == "" {
			return diag.Errorf(m.at.Line, `the file lists no "edges" or "links": if %s holds the edges, `+
				`choose it with %s, and otherwise choose an empty list`, textio.Quote(m.path()), diag.WithEdgesPath)
		}
	}
	if p.isMixed() {
		return diag.Errorf(p.edges.at.Line, `no record in the list has a "source" and a "target": `+
			"%s and %s choose other keys", diag.WithSource, diag.WithTarget)
	}
	if !hasList {
		p.Notes.Addf(`there is no "edges" or "links", so every vertex is isolated`)
	}
	p.noteUnreadMembers()
	return nil
}
