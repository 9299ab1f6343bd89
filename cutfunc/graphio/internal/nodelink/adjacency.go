package nodelink

import (
	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
)

// adjacency reads the "adjacency" of NetworkX's adjacency_data: for each node
// in turn, a list of its neighbours. It is read last, when the nodes and the
// direction are known, since an undirected edge stands in the lists of both its ends.
func (p *parser) adjacency() error {
	if p.edges.text() == "null" {
		return nil
	}
	p.Scanner = p.edges.at
	if p.withID != len(p.IDs) {
		return diag.Errorf(p.Line, `"adjacency" needs an "id" for each node`)
	}
	// NetworkX takes a graph as undirected unless it says otherwise.
	if p.setting("directed") != "true" {
		p.Direction = draft.Undirected
	}
	isMultigraph := p.setting("multigraph") == "true"
	listed := map[listedEdge]*listings{}
	from := int32(0)
	err := p.Sequence('[', ']', func() error {
		if int(from) == len(p.IDs) {
			return diag.Errorf(p.Line, `"adjacency" has more lists than the %s`, diag.Counted(len(p.IDs), "node"))
		}
		from++
		return p.Sequence('[', ']', func() error { return p.neighbour(from-1, listed, isMultigraph) })
	})
	if err == nil && int(from) < len(p.IDs) {
		return diag.Newf(`"adjacency" has %s for %s`, diag.Counted(int(from), "list"), diag.Counted(len(p.IDs), "node"))
	}
	return err
}

// listedEdge is an undirected edge, with the key that tells the edges of a multigraph apart.
type listedEdge struct {
	low, high int32
	key       string
}

// listings pairs the nth mention of an edge by one end with the nth by the other.
type listings struct {
	edges []int32
	count [2]int
}

func (p *parser) neighbour(from int32, listed map[listedEdge]*listings, isMultigraph bool) error {
	line := p.Line
	id, found, err := p.identified()
	if err != nil {
		return err
	}
	if !found {
		return diag.Errorf(line, `a neighbour has no "id"`)
	}
	to, ok := p.IndexOf[id]
	if !ok {
		return draft.ErrUndeclared(draft.Reference{ID: id, Line: line})
	}
	if p.Direction == draft.Forward {
		p.record.setIn(p.EdgeAttrs, p.AddEdge(from, to))
		return nil
	}
	edge := listedEdge{low: min(from, to), high: max(from, to)}
	if isMultigraph {
		edge.key = p.record.text("key")
	}
	if listed[edge] == nil {
		listed[edge] = &listings{}
	}
	l, side := listed[edge], 0
	if from > to {
		side = 1
	}
	if l.count[side] == len(l.edges) {
		l.edges = append(l.edges, p.AddEdge(from, to))
	}
	p.record.setIn(p.EdgeAttrs, l.edges[l.count[side]])
	l.count[side]++
	return nil
}
