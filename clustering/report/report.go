// Package report writes a clustering or a placement as the symsub command does: as
// JSON that the command reads back, as an SVG picture, or as a page of HTML that
// needs no other file.
//
//	err := report.Clustering(problem, result).WriteHTML(file)
//
// A graph or a hypergraph is drawn with its edges. Any other cost is drawn with what
// passes between its clusters, which takes some calls of Eval: at most about 300, and 25
// for each of the 300 largest clusters, within ten seconds.
package report

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/submodular"
)

// Report is a result with its problem, ready to be written. Elements appear under
// the problem's Name, or else their numbers.
//
// It shows the goal and each limit. Under [measure.Digraph.Acyclic] it lists the parts in the
// order of the pipeline, and numbers clusters in that order.
//
// If the result is not one of that problem, each method returns an error and writes nothing.
type Report struct {
	// Title heads the HTML page.
	Title string
	// Arcs, whose weights are delays, are drawn as arrows, and the report names their worst path.
	// Without them it takes the arrows from a limit that is [measure.Ordered].
	Arcs []cutfunc.Edge
	// describe returns the answer under the fields above.
	describe func(r Report) (answer, error)
}

type answer interface {
	WriteJSON(w *bufio.Writer) error
	WriteSVG(w *bufio.Writer) error
	WriteHTML(w *bufio.Writer) error
}

// Clustering returns the report of what [clustering.Solve] gave for p.
func Clustering(p clustering.Problem, result clustering.Result) Report {
	return Report{Title: "Clustering", describe: func(r Report) (answer, error) {
		members := make([][]int, len(result.Clusters))
		for i, cluster := range result.Clusters {
			members[i] = cluster.Members
		}
		if err := requireMatch(p.Boundary, p.Weights, result.Labels, members); err != nil {
			return nil, err
		}
		for _, t := range p.Terminals {
			if t < 0 || t >= len(result.Labels) {
				return nil, fmt.Errorf("unknown terminal %d: there are %d elements", t, len(result.Labels))
			}
		}
		if err := requireValues(p.Limits, result.LimitValues); err != nil {
			return nil, err
		}
		in := input(r.Title, p.Boundary, p.Weights, p.Name)
		in.Terminals = p.Terminals
		described := report.Clustering{
			Input: in, Result: result, Budget: p.Budget, EdgeScale: report.TrueScale(p.BoundaryScale, p.WeightOnly),
			Limits: report.NewLimits(p.Limits, result.LimitValues), Goal: report.NewGoal(p.Goal, result.Value),
		}
		err := r.direct(&described, p.Limits)
		return described, err
	}}
}

// Placement returns the report of what [placement.Solve] gave for p.
func Placement(p placement.Problem, result placement.Result) Report {
	return Report{Title: "Placement", describe: func(r Report) (answer, error) {
		if len(result.Hosts) != len(p.Hosts) || len(p.Hosts) == 0 {
			return nil, fmt.Errorf("%w: it has %d hosts, and the problem %d", errMismatch, len(result.Hosts), len(p.Hosts))
		}
		members := make([][]int, len(result.Hosts))
		for h, host := range result.Hosts {
			members[h] = host.Members
		}
		if err := requireMatch(p.Boundary, p.Weights, result.Labels, members); err != nil {
			return nil, err
		}
		if p.Start != nil && len(p.Start) != len(result.Labels) {
			return nil, fmt.Errorf("length mismatch: the start has %d hosts for %d elements", len(p.Start), len(result.Labels))
		}
		if err := requireValues(p.Limits, result.LimitValues); err != nil {
			return nil, err
		}
		drawn := report.Clustering{Input: input(r.Title, p.Boundary, p.Weights, p.Name)}
		described := report.NewPlacement(drawn, p, result, slices.Sorted(maps.Keys(p.Resources)))
		if p.Start != nil {
			described.Change = described.ChangeFrom(p.Start)
		}
		err := r.direct(&described.Clustering, p.Limits)
		return described, err
	}}
}

// WriteJSON writes the whole answer, in the format of the command's saved files.
func (r Report) WriteJSON(w io.Writer) error { return r.write(w, answer.WriteJSON) }

// WriteSVG writes a picture: of every element by name if there are few, and otherwise of the clusters.
func (r Report) WriteSVG(w io.Writer) error { return r.write(w, answer.WriteSVG) }

// WriteHTML writes a page with the headline figures, the pictures, each load and the traffic between clusters.
func (r Report) WriteHTML(w io.Writer) error { return r.write(w, answer.WriteHTML) }

// write renders all of the text before it writes any.
func (r Report) write(w io.Writer, format func(answer, *bufio.Writer) error) error {
	if r.describe == nil {
		return errors.New("the report is empty: make one with report.Clustering or report.Placement")
	}
	described, err := r.describe(r)
	if err != nil {
		return err
	}
	var text bytes.Buffer
	buffer := bufio.NewWriter(&text)
	if err := cmp.Or(format(described, buffer), buffer.Flush()); err != nil {
		return err
	}
	_, err = text.WriteTo(w)
	return err
}

func input(title string, f submodular.Function, weights []float64, name func(int) string) report.Input {
	in := report.Input{Title: title, Len: f.Len(), Name: name, Weights: weights, Edges: capability.Hyperedges(f), Cost: f}
	if name == nil {
		in.Name = strconv.Itoa
	}
	if in.Edges == nil {
		return in
	}
	for pins := range in.Edges {
		if len(pins) > 2 {
			in.Hypergraph = true
			break
		}
	}
	return in
}

// direct gives an answer its arcs, and lists its parts as a pipeline if a limit makes them one.
func (r Report) direct(c *report.Clustering, limits []measure.Limit) error {
	var order []cutfunc.Edge
	for _, limit := range limits {
		if ordered, ok := measure.As[measure.Ordered](limit.Measure); ok && !limit.Floor && !limit.Holds(1) {
			for from, to := range ordered.Arcs() {
				order = append(order, cutfunc.Edge{From: from, To: to})
			}
		}
	}
	direction := func(arcs []cutfunc.Edge) (*report.Direction, error) {
		graph, err := measure.NewDigraph(c.Len, arcs)
		return &report.Direction{Graph: graph, Arcs: arcs, Untimed: r.Arcs == nil}, err
	}
	var err error
	if order != nil {
		if c.Direction, err = direction(order); err != nil {
			return err
		}
		c.ListStages(c.Direction.Order(c.Labels, len(c.Clusters)))
	}
	if r.Arcs != nil {
		c.Direction, err = direction(r.Arcs)
	}
	return err
}

func requireValues(limits []measure.Limit, values []float64) error {
	isEmpty := func(limit measure.Limit) bool { return limit.Measure == nil }
	if len(limits) != len(values) || slices.ContainsFunc(limits, isEmpty) {
		return fmt.Errorf("%w: its %d values are not those of the %d limits", errMismatch, len(values), len(limits))
	}
	return nil
}

var errMismatch = errors.New("the result is not one of this problem")

// requireMatch checks that labels and members are one partition of the function's elements.
func requireMatch(f submodular.Function, weights []float64, labels []int, members [][]int) error {
	switch {
	case capability.IsNil(f):
		return errors.New("the boundary function is nil")
	case len(labels) != f.Len():
		return fmt.Errorf("%w: it has %d labels for %d elements", errMismatch, len(labels), f.Len())
	case weights != nil && len(weights) != f.Len():
		return fmt.Errorf("length mismatch: there are %d weights for %d elements", len(weights), f.Len())
	}
	listed := make([]bool, len(labels))
	for label, elements := range members {
		for _, i := range elements {
			if i < 0 || i >= len(labels) || labels[i] != label {
				return fmt.Errorf("%w: its labels and its members differ on element %d", errMismatch, i)
			}
			listed[i] = true
		}
	}
	if i := slices.Index(listed, false); i >= 0 {
		return fmt.Errorf("%w: element %d is a member of nothing", errMismatch, i)
	}
	return nil
}
