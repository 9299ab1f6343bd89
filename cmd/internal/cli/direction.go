package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/textio"
)

// direction returns nil if no flag needs one.
func (m *measures) direction(r *run, in instance) (*report.Direction, error) {
	flag := m.directionFlag()
	if flag == "" {
		return nil, nil
	}
	if !in.directed && in.hasEdges() {
		return nil, fmt.Errorf("%s needs arcs, and %s gives its edges no direction: "+
			"use a DOT digraph, a directed graph in JSON, GraphML or GML, or a table of sources and targets", flag, in.title)
	}
	direction, err := in.direction()
	if err != nil || m.latencyFlag() != "" {
		return direction, err
	}
	if cycles := direction.Graph.Cycles(); cycles != nil {
		r.note(cycleNote(in, cycles))
	}
	return direction, nil
}

func (in instance) direction() (*report.Direction, error) {
	graph, err := measure.NewDigraph(in.cost.Len(), in.arcs)
	return &report.Direction{Graph: graph, Arcs: in.arcs, Feedback: in.feedback}, err
}

func (in instance) hasEdges() bool {
	for range in.graph.Hyperedges() {
		return true
	}
	return false
}

const feedbackAdvice = "--feedback-attr takes marked arcs out of the order"

func cycleNote(in instance, cycles [][]int) string {
	const mostNamed = 5
	largest := slices.MaxFunc(cycles, func(a, b []int) int { return len(a) - len(b) })
	members := in.report().List(largest, mostNamed)
	if len(cycles) == 1 {
		return fmt.Sprintf("%s are on a cycle, and so share a part (%s)", members, feedbackAdvice)
	}
	return fmt.Sprintf("%d groups of vertices are on cycles, and so each shares a part; the largest is %s (%s)",
		len(cycles), members, feedbackAdvice)
}

// cycleError puts names in the error of a graph that has no latency.
func cycleError(flag string, in instance, err error) error {
	found, ok := errors.AsType[*measure.CycleError](err)
	if !ok {
		return err
	}
	name := func(v int) string { return textio.Quote(in.names.At(v)) }
	return fmt.Errorf("%s needs a graph without a cycle, and %s has one: %s (%s)",
		flag, in.title, circle(found.Cycle, name), feedbackAdvice)
}

// circle names the first steps of a cycle, and then its start again.
func circle(cycle []int, name func(int) string) string {
	const mostNamed = 12
	var steps []string
	for _, i := range cycle[:min(len(cycle), mostNamed)] {
		steps = append(steps, name(i))
	}
	if rest := len(cycle) - mostNamed; rest > 0 {
		steps = append(steps, fmt.Sprintf("(%d more)", rest))
	}
	return strings.Join(append(steps, steps[0]), " → ")
}
