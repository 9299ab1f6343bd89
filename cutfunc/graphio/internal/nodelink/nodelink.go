// Package nodelink reads graphs in JSON. It outlines the document, finds a list of nodes and a list of
// edges in it, and flattens each of their records to dotted keys. That serves NetworkX, D3, Cytoscape,
// the JSON Graph Format and most exports of other shapes.
package nodelink

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

type parser struct {
	*draft.Draft
	scan.Literals
	// members is the outline, in the order of the text. nodes and edges are among them, or nil.
	members      []*member
	nodes, edges *member
	// site is the path of the object that holds them. isLines is set for JSON Lines.
	site    string
	isLines bool
	// isPlain is set for node-link JSON with nothing wrapped.
	isPlain bool
	// idKey is the caller's choice of key for the ids.
	idKey string
	// record is the node or edge being read.
	record record
	// ends holds the sources and the targets of the edge being read.
	ends [2][]string
	// withID counts the nodes that have an id, and withName those that have a name in its place.
	withID, withName int
	// link holds the ends that are not ids, of which hasQuotedEnd says whether any is a string.
	link         draft.Resolver
	hasQuotedEnd bool
	// firstLinks holds the first value of each key under which nodes may carry links.
	firstLinks []carried
	// endKeys are the keys under which the last edge had its ends.
	endKeys [2]string
}

// Parse reads a graph from JSON.
func Parse(text string, d *draft.Draft) error {
	p := parser{Draft: d, idKey: d.VertexID, Literals: scan.Literals{Scanner: scan.Scanner{Text: text, Line: 1}}}
	if err := p.outlineDocument(); err != nil {
		return err
	}
	if err := p.findLists(); err != nil {
		return err
	}
	p.unwrap()
	if err := p.readNodes(); err != nil {
		return err
	}
	if err := p.readEdges(); err != nil {
		return err
	}
	if p.NumEdges() == 0 {
		return p.withoutEdges()
	}
	if err := p.resolveEnds(); err != nil {
		return err
	}
	p.noteUnreadMembers()
	p.noteCarriedLinks()
	return nil
}

// isMixed reports whether one list holds the nodes and the edges, or could hold either.
func (p *parser) isMixed() bool { return p.nodes == p.edges }

// unwrap makes a key such as data.weight count as weight. A plain node-link file has its
// ids and weights outside any wrapper, so there such a key is read only on request.
func (p *parser) unwrap() {
	isWrapped := func(list *member) bool { return list != nil && (list.parent != "" || list.opener() == '{') }
	ends, hasEnds := p.firstEnds(p.edges)
	p.isPlain = !isWrapped(p.nodes) && !isWrapped(p.edges) && !p.isMixed() &&
		(!hasEnds || !strings.Contains(p.record[ends[0]].Name, "."))
	if !p.isPlain {
		p.VertexAttrs.Wrappers, p.EdgeAttrs.Wrappers = wrappers, wrappers
	}
}

// eachNode reads each node into p.record, and calls visit with its id, if it has one.
func (p *parser) eachNode(visit func(id draft.Reference, hasID bool) error) error {
	return p.eachItem(p.nodes, func(mapKey *string) error {
		line := p.Line
		id, hasID, err := p.identified()
		switch {
		case err != nil:
			return err
		case mapKey != nil && p.idKey == "":
			id, hasID = *mapKey, true
		case p.isMixed() && !p.isNode(hasID):
			return nil
		}
		return visit(draft.Reference{ID: id, Line: line}, hasID)
	})
}

// isNode reports whether a record of a mixed list is one. With one end chosen, nodes carry links under that key.
func (p *parser) isNode(hasID bool) bool {
	ends, err := p.findEnds()
	if err != nil || min(ends[0], ends[1]) >= 0 {
		return false
	}
	carriesLinks := (p.Source == "") != (p.Target == "")
	_, hasName := p.record.name()
	return (hasID || hasName) && (carriesLinks || max(ends[0], ends[1]) < 0)
}

func (p *parser) readNodes() error {
	if p.isMixed() && p.nodes.opener() == '[' && !p.nodes.at.ComesAfter("{") {
		return p.refuseMatrix()
	}
	err := p.eachNode(p.node)
	if errors.Is(err, errIDOfTable) {
		p.idKey = ""
		return p.eachNode(p.node)
	}
	return err
}

// errIDOfTable says that the chosen id is no key of the nodes, and so must be a column of the vertex table.
var errIDOfTable = errors.New("the id is a column of the vertex table")

func (p *parser) node(id draft.Reference, hasID bool) (err error) {
	v := int32(len(p.IDs))
	switch name, hasName := p.record.name(); {
	case hasID:
		p.withID++
		_, err = p.Declare(id.ID, id.Line)
	case p.idKey != "" && p.HasVertexTable() && v == 0:
		return errIDOfTable
	case p.idKey != "":
		return diag.Errorf(id.Line, "%s is %s, but a node has only %s",
			diag.WithVertexID, textio.Quote(p.VertexID), diag.List(p.record.keys()))
	case hasName:
		p.withName++
		p.IDs = append(p.IDs, name)
	default:
		p.IDs = append(p.IDs, strconv.Itoa(len(p.IDs)))
	}
	if err == nil && p.withID != 0 && p.withID != len(p.IDs) {
		return diag.Errorf(id.Line, `some nodes have an "id" and others have none`)
	}
	p.rememberLinks(v)
	p.record.setIn(p.VertexAttrs, v)
	return err
}

// refuseMatrix stops a small square of numbers, whose rows would pass for edges.
func (p *parser) refuseMatrix() error {
	const longest = 1000
	var rows [][]float64
	if text := p.edges.text(); len(text) > longest || json.Unmarshal([]byte(text), &rows) != nil {
		return nil //nolint:nilerr // it is no matrix
	}
	if len(rows) > 1 && !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != len(rows) }) {
		return errors.New(`this could be an adjacency matrix, which is read only as CSV: if each row is an edge, ` +
			`write the list as {"edges": [...]}`)
	}
	return nil
}

func (p *parser) readEdges() error {
	if p.setting("directed") == "false" {
		p.Direction = draft.Undirected
	}
	if p.edges != nil && textio.Key(p.edges.key) == "adjacency" {
		return p.adjacency()
	}
	hasNodes := len(p.IDs) > 0
	if err := p.eachItem(p.edges, func(*string) error { return p.edge(hasNodes) }); err != nil {
		return err
	}
	if !hasNodes && p.edges != p.members[0] && !p.isMixed() {
		p.Notes.Count(len(p.IDs), "vertex", "the file lists no nodes, so took %s from its edges")
	}
	if !hasNodes {
		p.NoteLists()
	}
	return nil
}

func (p *parser) edge(hasNodes bool) (err error) {
	line := p.Line
	var at [2]int
	switch p.Peek() {
	case '[':
		at, err = [2]int{0, 1}, p.readPair()
	case '{':
		if err := p.readRecord(); err != nil {
			return err
		}
		if p.isMixed() && p.isNode(p.findID() >= 0) {
			return nil
		}
		at, err = p.findEnds()
	default:
		return p.Expected(`an edge, which is an object with a "source" and a "target"`)
	}
	if err != nil {
		return err
	}
	for side, i := range at {
		if i < 0 {
			return diag.Errorf(line, "an edge has no %q, but only %s (%s chooses another key)",
				cmp.Or(p.ChosenEnd(side), draft.EndNames[side]), diag.List(p.record.keys()), draft.EndOptions[side])
		}
		if p.ends[side], err = p.appendEnds(p.ends[side][:0], i); err != nil {
			return err
		}
	}
	return p.connect(p.ends, line, hasNodes)
}

// appendEnds takes a field of the record as one vertex or, if the caller asked for that, as a list of them.
func (p *parser) appendEnds(ids []string, i int) (_ []string, err error) {
	f := p.record.take(i)
	p.hasQuotedEnd = p.hasQuotedEnd || f.opener == '"'
	switch {
	case p.ListSeparator != "" && f.opener == '[':
		s := f.scanner()
		err = s.Sequence('[', ']', func() error {
			id, err := readID(s)
			ids = append(ids, id)
			return err
		})
		return ids, err
	case p.ListSeparator != "" && f.opener != '{':
		return p.SplitEnds(f.Text), nil
	}
	id, err := f.id()
	return append(ids, id), err
}

// connect adds an edge from each source to each target, with the attributes of the record.
func (p *parser) connect(ends [2][]string, line int, hasNodes bool) error {
	if err := p.CheckImplied(len(ends[0]), len(ends[1]), len(p.Text), line); err != nil {
		return err
	}
	for side := 0; side < len(ends) && !hasNodes; side++ {
		for _, id := range ends[side] {
			p.Vertex(id)
		}
	}
	direction := p.Direction
	switch p.record.text("directed") {
	case "true":
		direction = draft.Forward
	case "false":
		direction = draft.Undirected
	}
	for _, source := range ends[0] {
		for _, target := range ends[1] {
			e := int32(p.NumEdges())
			p.link.AddEnd(p.Draft, draft.Reference{ID: source, Line: line})
			p.link.AddEnd(p.Draft, draft.Reference{ID: target, Line: line})
			p.Direct(e, direction)
			p.record.setIn(p.EdgeAttrs, e)
		}
	}
	return nil
}
