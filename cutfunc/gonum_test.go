package cutfunc_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/symsub/symsub/cutfunc"
)

func TestArcsFromGonum(t *testing.T) {
	g := simple.NewWeightedDirectedGraph(0, 0)
	for _, arc := range [][3]int{{40, -7, 3}, {-7, 40, 2}, {40, 5, 4}} {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(arc[0]), T: simple.Node(arc[1]), W: float64(arc[2])})
	}
	want := []cutfunc.Edge{{From: 0, To: 2, Weight: 2}, {From: 2, To: 0, Weight: 3}, {From: 2, To: 1, Weight: 4}}
	if arcs, err := cutfunc.ArcsFromGonum(g); err != nil || !slices.Equal(arcs, want) {
		t.Errorf("got %v, %v, want %v", arcs, err, want)
	}
	if _, err := cutfunc.ArcsFromGonum(simple.NewUndirectedGraph()); err == nil || !strings.Contains(err.Error(), "undirected") {
		t.Errorf("an undirected graph gave the error %v", err)
	}
}
