package docs_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc/graphio"
)

func googLeNet() (graphio.Graph, *measure.Digraph, placement.Problem) {
	graph, err := graphio.ReadFile("../examples/googlenet.json", graphio.WithArcs())
	if err != nil {
		log.Fatal(err)
	}
	flow, err := measure.NewDigraph(graph.Cut.Len(), graph.Arcs)
	if err != nil {
		log.Fatal(err)
	}
	problem := placement.Problem{
		Boundary: graph.Cut,
		Weights:  graph.Weights,
		Hosts:    slices.Repeat([]placement.Host{{Budget: 365, WeightOnly: true}}, 6),
		Minimize: placement.Cut,
		Limits:   []measure.Limit{flow.Acyclic()},
	}
	return graph, flow, problem
}

func Example_pipeline() {
	graph, flow, problem := googLeNet()
	result, err := placement.Solve(context.Background(), problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "cut of", result.Cut)
	order, _ := flow.Order(measure.Partition{Labels: result.Labels, Parts: len(problem.Hosts)})
	for _, arc := range flow.WorstPath(result.Labels) {
		from, to := slices.Index(order, result.Labels[arc.From]), slices.Index(order, result.Labels[arc.To])
		if from != to {
			fmt.Printf("stage %d to %d: %v kB from %s\n", from, to, arc.Weight, graph.Names.At(arc.From))
		}
	}
	// Output:
	// optimal cut of 3236
	// stage 0 to 1: 803 kB from conv2-reduce
	// stage 1 to 2: 602 kB from pool2
	// stage 2 to 3: 401 kB from 3a-3x3
	// stage 3 to 4: 151 kB from 4a-1x1
	// stage 4 to 5: 226 kB from 4d-3x3
}

func TestAShorterWorstPathCostsCut(t *testing.T) {
	_, flow, problem := googLeNet()
	latency, err := flow.Latency()
	if err != nil {
		log.Fatal(err)
	}
	problem.Goal = latency
	result, err := placement.Solve(t.Context(), problem, placement.WithEffort(clustering.EffortFast))
	// The least cut, 3236, has a latency of 2183.
	if err != nil || result.Value >= 2183 || result.Cut <= 3236 || result.LowerBound < 1674 {
		t.Errorf("got a latency of %v, a bound of %v and a cut of %v: %v", result.Value, result.LowerBound, result.Cut, err)
	}
}
