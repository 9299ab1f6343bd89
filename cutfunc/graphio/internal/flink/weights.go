package flink

import (
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// amount returns a number of the operator. Flink writes -1 or "NaN" for one that it does not know.
func (n *operator) amount(name string) (value float64, known bool) {
	value, ok := textio.ParseFloat(n.text(name))
	if !ok || !flat.IsAmount(value) || n.text(name+"-complete") == "false" {
		return 0, false
	}
	return value, true
}

// checkParallelism refuses one that is no number. It may be unset, which Flink writes as -1.
func (n *operator) checkParallelism() error {
	text := n.text("parallelism")
	if _, known := n.amount("parallelism"); known || text == "" || text == "-1" {
		return nil
	}
	return diag.Errorf(n.id.Line, "operator %s has the parallelism %s, which is not a number of subtasks",
		textio.Quote(n.id.ID), textio.Quote(text))
}

// weighFlink adds the attribute "weight" to the vertices and edges, unless the file was given one of its own.
func weighFlink(d *draft.Draft, nodes []*operator, hasMetrics bool) {
	// Rates are taken over the longest run, so that an operator that ended early counts for less.
	milliseconds := 0.0
	for _, n := range nodes {
		duration, _ := n.amount("duration")
		milliseconds = max(milliseconds, duration)
	}
	d.VertexAttrs.Overriding = true
	if !d.VertexAttrs.HasValuesFor(draft.Role{Chosen: "weight"}) {
		weights, rule := flinkVertexWeights(nodes, milliseconds)
		d.VertexAttrs.Derive("weight", weights)
		if d.VertexWeight == "" {
			d.Notes.Addf("weighed each operator by %s", rule)
		}
	}
	if d.NumEdges() == 0 || d.EdgeAttrs.HasValuesFor(draft.Role{Chosen: "weight"}) {
		return
	}
	if records := shareAmongInputs(d, nodes, "records"); records != nil {
		d.EdgeAttrs.Derive("records", records)
	}
	rates, rule := draft.Ones(d.NumEdges()), "1, as a plan has no rates"
	if bytes := shareAmongInputs(d, nodes, "bytes"); bytes != nil && milliseconds > 0 {
		d.EdgeAttrs.Derive("bytes", bytes)
		for e := range rates {
			rates[e] = bytes[e] / 1000 / milliseconds
		}
		rule = "its rate in MB/s"
	} else if hasMetrics {
		rule = "1, as the bytes that were read are incomplete or all 0"
	}
	d.EdgeAttrs.Derive("weight", rates)
	if d.EdgeWeight == "" {
		d.Notes.Addf("weighed each stream by %s", rule)
	}
}

// flinkVertexWeights counts subtasks: those that were busy on average where Flink measured that, and otherwise all.
func flinkVertexWeights(nodes []*operator, milliseconds float64) (weights []float64, rule string) {
	const busyTime = "accumulated-busy-time" // milliseconds, summed over the subtasks
	isMeasured := milliseconds > 0 && slices.ContainsFunc(nodes, func(n *operator) bool {
		busy, _ := n.amount(busyTime)
		return busy > 0
	})
	unmeasured, unset := 0, 0
	for _, n := range nodes {
		if busy, known := n.amount(busyTime); known && isMeasured {
			weights = append(weights, busy/milliseconds)
			continue
		}
		parallelism, known := n.amount("parallelism")
		weights = append(weights, max(parallelism, 1))
		unmeasured++
		if !known {
			unset++
		}
	}
	rule = "its parallelism"
	if isMeasured {
		rule = "the mean number of its subtasks that were busy"
	}
	if isMeasured && unmeasured > 0 {
		rule += ", and " + diag.Counted(unmeasured, "operator") + " with no busy time by parallelism"
	}
	if unset > 0 {
		rule += ", and " + diag.Counted(unset, "operator") + " with no parallelism by 1"
	}
	return weights, rule
}

// shareAmongInputs returns the bytes or records of each edge, or nil if they are not known. Flink counts only what
// an operator read and wrote in all. What it read is shared among its inputs as their producers wrote per output.
func shareAmongInputs(d *draft.Draft, nodes []*operator, unit string) []float64 {
	outputs := make([]float64, len(nodes))
	for e := range d.NumEdges() {
		outputs[d.Ends[2*e]]++
	}
	shares, offered := make([]float64, d.NumEdges()), make([]float64, len(nodes))
	for e := range shares {
		from, to := d.Ends[2*e], d.Ends[2*e+1]
		written, _ := nodes[from].amount("write-" + unit)
		shares[e] = written / outputs[from]
		offered[to] += shares[e]
	}
	for e := range shares {
		to := d.Ends[2*e+1]
		read, known := nodes[to].amount("read-" + unit)
		switch {
		case !known:
			return nil
		case offered[to] > 0:
			shares[e] = read * (shares[e] / offered[to])
		default:
			shares[e] = read / float64(len(nodes[to].inputs))
		}
	}
	if slices.Max(shares) == 0 {
		return nil
	}
	return shares
}
