package flink

import (
	"cmp"
	"slices"
	"time"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/quantity"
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

// checkParallelism refuses one that is no number. It may be unset, which Flink writes as -1, or in batch as "default".
func (n *operator) checkParallelism() error {
	text := n.text("parallelism")
	if _, known := n.amount("parallelism"); known || text == "" || text == "-1" || text == "default" {
		return nil
	}
	return diag.Errorf(n.id.Line, "operator %s has the parallelism %s, which is not a number of subtasks",
		textio.Quote(n.id.ID), textio.Quote(text))
}

// busyTime is in milliseconds, summed over the subtasks.
const busyTime = "accumulated-busy-time"

// measuredTime returns the milliseconds that the operator's metrics cover, or 0 if it does not say.
// A subtask is busy, idle or back-pressured throughout, from its last start until Flink last fetched its metrics.
func (n *operator) measuredTime() float64 {
	total := 0.0
	for _, name := range []string{busyTime, "accumulated-idle-time", "accumulated-backpressured-time"} {
		milliseconds, known := n.amount(name)
		if !known {
			return 0
		}
		total += milliseconds
	}
	parallelism, _ := n.amount("parallelism")
	return total / max(parallelism, 1)
}

// clocksOf returns the milliseconds over which each operator's work and bytes are spread. Its duration will not
// do, since that runs to the present, and Flink fetches metrics only when it is asked for them.
func clocksOf(nodes []*operator, notes *diag.Notes) []float64 {
	// lag is how old the metrics are, judged by the operator that has run longest among those that say.
	longest, lag, witness := 0.0, 0.0, 0.0
	for _, n := range nodes {
		duration, _ := n.amount("duration")
		longest = max(longest, duration)
		if measured := n.measuredTime(); measured > 0 && duration > witness && n.text("status") != "FINISHED" {
			lag, witness = max(duration-measured, 0), duration
		}
	}
	if lag > witness/2 {
		round := func(milliseconds float64) time.Duration {
			return time.Duration(milliseconds * float64(time.Millisecond)).Round(time.Second)
		}
		notes.Addf("the metrics cover only %v of a run of %v: Flink refreshes them when asked, so a second request "+
			"may give newer ones", round(witness-lag), round(witness))
	}
	clocks := make([]float64, len(nodes))
	for v, n := range nodes {
		duration, _ := n.amount("duration")
		switch measured := n.measuredTime(); {
		case n.text("status") == "FINISHED":
			clocks[v] = longest // so that an operator that ended early counts for less
		case measured > 0:
			clocks[v] = min(measured, cmp.Or(duration, measured)) // idle time can be counted twice
		case n.text("status") == "RUNNING" && duration > lag:
			clocks[v] = duration - lag
		default:
			clocks[v] = longest - lag
		}
	}
	// Only where no operator has a duration is a clock still unset.
	fallback := slices.Max(clocks)
	for v := range clocks {
		clocks[v] = cmp.Or(clocks[v], fallback)
	}
	return clocks
}

// weigh adds the attribute "weight" to the vertices and edges, unless the file was given one of its own.
func weigh(d *draft.Draft, nodes []*operator, hasMetrics bool) {
	clocks := clocksOf(nodes, &d.Notes)
	d.VertexAttrs.Overriding = true
	if !d.VertexAttrs.HasValuesFor(draft.Role{Chosen: "weight"}) {
		weights, rule := vertexWeights(nodes, clocks)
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
	if bytes := shareAmongInputs(d, nodes, "bytes"); bytes != nil && slices.Min(clocks) > 0 {
		d.EdgeAttrs.Derive("bytes", bytes)
		for e := range rates {
			rates[e] = bytes[e] / 1000 / clocks[d.Ends[2*e+1]]
		}
		rule, d.EdgeAttrs.Named("weight").Unit = "its rate in MB/s", quantity.Named("MB/s")
	} else if hasMetrics {
		rule = "1, as the bytes that were read are incomplete or all 0"
	}
	d.EdgeAttrs.Derive("weight", rates)
	if d.EdgeWeight == "" {
		d.Notes.Addf("weighed each stream by %s", rule)
	}
}

// vertexWeights counts subtasks: those that were busy on average where Flink measured that, and otherwise all.
func vertexWeights(nodes []*operator, clocks []float64) (weights []float64, rule string) {
	isMeasured := slices.Min(clocks) > 0 && slices.ContainsFunc(nodes, func(n *operator) bool {
		busy, _ := n.amount(busyTime)
		return busy > 0
	})
	unmeasured, unset := 0, 0
	for v, n := range nodes {
		if busy, known := n.amount(busyTime); known && isMeasured {
			weights = append(weights, busy/clocks[v])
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
