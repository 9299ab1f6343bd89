package cutfunc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// FromGonum returns the cut function of a gonum graph, and the node that each
// element stands for, in increasing order of ID.
//
// An edge weighs what a [graph.Weighted] says, and otherwise 1 for each line.
// Arcs in opposite directions add up, and self loops are dropped. Weights must be
// finite and not negative. A graph that is neither a [graph.Directed] nor a
// [graph.Undirected], such as one behind a wrapper type, is taken as undirected if
// every arc has an opposite one of the same weight.
func FromGonum(g graph.Graph) (*Graph, []graph.Node, error) {
	nodes, err := sortedNodes(g)
	if err != nil {
		return nil, nil, err
	}
	edges, err := gonumEdges(g, nodes, isUndirected(g, nodes))
	if err != nil {
		return nil, nil, err
	}
	cut, err := NewGraph(len(nodes), edges)
	if err != nil {
		return nil, nil, err
	}
	return cut, nodes, nil
}

// ArcsFromGonum returns the arcs of a directed gonum graph, between the elements of [FromGonum]
// and with its weights. Self loops are dropped. An undirected graph is an error.
func ArcsFromGonum(g graph.Graph) ([]Edge, error) {
	nodes, err := sortedNodes(g)
	if err != nil {
		return nil, err
	}
	if isUndirected(g, nodes) {
		return nil, errors.New("the graph is undirected, so it has no arcs")
	}
	return gonumEdges(g, nodes, false)
}

func sortedNodes(g graph.Graph) ([]graph.Node, error) {
	if capability.IsNil(g) {
		return nil, errors.New("the graph is nil")
	}
	nodes := graph.NodesOf(g.Nodes())
	slices.SortFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	return nodes, nil
}

// gonumEdges lists each arc, or each undirected edge once, between positions in nodes.
func gonumEdges(g graph.Graph, nodes []graph.Node, undirected bool) ([]Edge, error) {
	element := make(map[int64]int, len(nodes))
	for i, node := range nodes {
		element[node.ID()] = i
	}
	var edges []Edge
	for from, node := range nodes {
		first := len(edges)
		for neighbours := g.From(node.ID()); neighbours.Next(); {
			id := neighbours.Node().ID()
			to, known := element[id]
			if !known {
				return nil, fmt.Errorf("node %d has an edge to node %d, which is not in the graph", node.ID(), id)
			}
			if to == from || undirected && to < from {
				continue
			}
			weight := gonumWeight(g, node.ID(), id)
			if !flat.IsAmount(weight) {
				return nil, fmt.Errorf("the edge from node %d to node %d has weight %v: weights must be finite and not negative", node.ID(), id, weight)
			}
			edges = append(edges, Edge{from, to, weight})
		}
		// gonum ranges over maps, and the order of the edges decides ties.
		slices.SortFunc(edges[first:], func(a, b Edge) int { return a.To - b.To })
	}
	return edges, nil
}

func isUndirected(g graph.Graph, nodes []graph.Node) bool {
	switch g.(type) {
	case graph.Undirected:
		return true
	case graph.Directed:
		return false
	}
	for _, node := range nodes {
		for neighbours := g.From(node.ID()); neighbours.Next(); {
			from, to := node.ID(), neighbours.Node().ID()
			if from != to && (g.Edge(to, from) == nil || gonumWeight(g, to, from) != gonumWeight(g, from, to)) {
				return false
			}
		}
	}
	return true
}

func gonumWeight(g graph.Graph, from, to int64) float64 {
	switch g := g.(type) {
	case graph.Weighted:
		weight, _ := g.Weight(from, to)
		return weight
	case graph.Multigraph:
		return float64(len(graph.LinesOf(g.Lines(from, to))))
	default:
		return 1
	}
}

// ToGonum returns a copy of g as a gonum graph, in which vertex v has the ID v.
// As gonum's path algorithms expect, the weight of an absent edge is +Inf.
func ToGonum(g *Graph) *simple.WeightedUndirectedGraph {
	copied := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for v := range g.Len() {
		copied.AddNode(simple.Node(v))
	}
	for edge := range g.Edges() {
		copied.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(edge.From), T: simple.Node(edge.To), W: edge.Weight})
	}
	return copied
}
