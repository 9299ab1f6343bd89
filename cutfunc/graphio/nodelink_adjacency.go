package graphio

import (
	"fmt"

	"github.com/symsub/symsub/internal/textio"
)

// adjacency reads the "adjacency" of NetworkX's adjacency_data: for each node
// in turn, a list of its neighbours. It is read last, when the nodes and the
// direction are known, since an undirected edge stands in the lists of both its ends.
func (p *nodeLinkParser) adjacency() error {
	if p.withID != len(p.ids) {
		return textio.Errorf(p.line, `"adjacency" needs an "id" for each node`)
	}
	// NetworkX takes a graph as undirected unless it says otherwise.
	if !p.isDirected {
		p.direction = undirected
	}
	listed := map[listedEdge]*listings{}
	from := int32(0)
	err := p.sequence('[', ']', func() error {
		if int(from) == len(p.ids) {
			return textio.Errorf(p.line, `"adjacency" has more lists than the %s`, counted(len(p.ids), "node"))
		}
		from++
		return p.sequence('[', ']', func() error { return p.neighbour(from-1, listed) })
	})
	if err == nil && int(from) < len(p.ids) {
		return fmt.Errorf(`"adjacency" has %s for %s`, counted(int(from), "list"), counted(len(p.ids), "node"))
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

func (p *nodeLinkParser) neighbour(from int32, listed map[listedEdge]*listings) error {
	line := p.line
	id, found, err := p.identified()
	if err != nil {
		return err
	}
	if !found {
		return textio.Errorf(line, `a neighbour has no "id"`)
	}
	to, ok := p.indexOf[id]
	if !ok {
		return errUndeclared(mention{id, line})
	}
	if p.isDirected {
		p.edgeAttrs.setAll(p.addEdge(from, to), p.properties)
		return nil
	}
	edge := listedEdge{low: min(from, to), high: max(from, to)}
	if p.isMultigraph {
		edge.key = propertyNamed(p.properties, "key")
	}
	if listed[edge] == nil {
		listed[edge] = &listings{}
	}
	l, side := listed[edge], 0
	if from > to {
		side = 1
	}
	if l.count[side] == len(l.edges) {
		l.edges = append(l.edges, p.addEdge(from, to))
	}
	p.edgeAttrs.setAll(l.edges[l.count[side]], p.properties)
	l.count[side]++
	return nil
}
