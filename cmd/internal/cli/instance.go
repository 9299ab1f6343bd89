package cli

import (
	"slices"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/submodular"
)

// instance is what was read.
type instance struct {
	title, format string
	cost          submodular.Function
	// graph is the graph or hypergraph of the file or the program, or nil.
	// It is also the cost, unless there is a penalty.
	graph   submodular.Structured
	penalty func(smaller, pins int) float64

	names     graphio.Names
	weights   []float64
	terminals []int
	together  [][]int
	notes     []string
	// The rest are those of [graphio.Graph]. There are arcs only if the command asked for them.
	attributes                      map[string]graphio.Attribute
	unread                          []string
	directed                        bool
	arcs, feedback                  []cutfunc.Edge
	weightUnit, edgeUnit, delayUnit string
}

func (in instance) report() report.Input {
	described := report.Input{
		Title: in.title, Len: in.cost.Len(), Name: in.names.At, Weights: in.weights, Terminals: in.terminals,
		Penalty: in.penalty,
	}
	if in.graph != nil {
		described.Edges = in.graph.Hyperedges()
		_, isGraph := in.graph.(*cutfunc.Graph)
		described.Hypergraph = !isGraph
	}
	return described
}

func (in instance) weight(v int) float64 {
	if in.weights == nil {
		return 1
	}
	return in.weights[v]
}

func (in instance) allWeights() []float64 {
	if in.weights == nil {
		return slices.Repeat([]float64{1}, in.cost.Len())
	}
	return in.weights
}

func (in instance) totalWeight() (total float64) {
	for v := range in.cost.Len() {
		total += in.weight(v)
	}
	return total
}
