package report

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/report/saved"
)

// WriteDOT gives the graph for Graphviz, with a subgraph for each cluster.
// A hyperedge becomes a point with an edge to each pin.
func (c Clustering) WriteDOT(w *bufio.Writer) error {
	hues, terminals, ids := c.crossings().hues(len(c.Clusters)), c.terminalSet(), c.dotIDs()
	feeds, kind := c.arrows(nil), "graph"
	if feeds != nil {
		kind = "digraph"
	}
	label := strings.Join(append([]string{c.headline()}, c.measureNotes()...), ". ")
	fmt.Fprintln(w, kind, "clustering {")
	fmt.Fprintf(w, "  graph [label=%s, fontname=Helvetica, rankdir=LR];\n", dotLabel(label))
	fmt.Fprintln(w, `  node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica];`)
	fmt.Fprintf(w, "  edge [color=%q];\n", edgeColour)
	for i, cluster := range c.Clusters {
		if len(cluster.Members) == 0 {
			continue
		}
		title := fmt.Sprintf("%s %s: size %s (%s)", c.noun(), c.shownName(i), Number(cluster.Size), c.describeLoad(i))
		fmt.Fprintf(w, "  subgraph cluster_%d {\n", i)
		fmt.Fprintf(w, "    graph [label=%s, style=\"rounded,filled\", color=%q, fillcolor=%q];\n",
			dotLabel(title), hues[i].Strong, hues[i].Pale)
		for _, v := range cluster.Members {
			c.writeDOTVertex(w, v, ids.of[v], terminals[v])
		}
		fmt.Fprintln(w, "  }")
	}
	if c.Edges != nil {
		weigh := c.dotWeights()
		for pins, weight := range c.Edges {
			c.writeDOTEdge(w, edge{pins, weight}, weigh(weight), ids, feeds)
		}
	}
	fmt.Fprintln(w, "}")
	return nil
}

func (c Clustering) writeDOTVertex(w *bufio.Writer, v int, id string, terminal bool) {
	fmt.Fprintf(w, "    %s [weight=%s", id, dotNumber(c.weight(v)))
	// Graphviz takes an identifier that begins with % for one of its own, and renumbers it.
	if label := dotLabel(printable(c.Name(v))); label != id || strings.HasPrefix(id, `"%`) {
		fmt.Fprintf(w, ", label=%s", label)
	}
	if terminal {
		fmt.Fprint(w, ", terminal=true, peripheries=2")
	}
	fmt.Fprintln(w, "];")
}

// dotWeights returns what writes an edge's weight as attributes. The dot layout truncates weights to integers, and
// overflows on large ones. Where that would happen it gets weights from 1 to 100, beside the exact ones.
func (in Input) dotWeights() func(weight float64) string {
	const maxTotal, steps = 5e7, 100
	var total, heaviest float64
	whole := true
	for pins, weight := range in.Edges {
		total += weight * float64(len(pins)) / 2
		heaviest = max(heaviest, weight)
		whole = whole && weight == math.Trunc(weight)
	}
	if whole && total <= maxTotal {
		return func(weight float64) string { return "weight=" + dotNumber(weight) }
	}
	return func(weight float64) string {
		step := max(1, math.Ceil(steps*(weight/heaviest)))
		return fmt.Sprintf("weight=%s, exact_weight=%s", dotNumber(step), dotNumber(weight))
	}
}

func (c Clustering) writeDOTEdge(w *bufio.Writer, e edge, attributes string, ids *dotNames, feeds arrows) {
	pins := e.pins
	if c.cuts(e) {
		attributes += fmt.Sprintf(", color=%q, penwidth=2", boundaryColour)
	}
	join := func(from, to string, kind arrow, isMutual bool) {
		operator, style := "->", ""
		switch {
		case feeds == nil:
			operator = "--"
		case kind == noArrow:
			style = ", dir=none"
		case kind == feedbackArrow:
			style = ", feedback=true, constraint=false, arrowhead=empty"
		case isMutual:
			style = ", dir=both"
		}
		fmt.Fprintf(w, "  %s %s %s [%s%s];\n", from, operator, to, attributes, style)
	}
	producer := feeds.producer(pins)
	if len(pins) == 2 {
		from, to := pins[0], pins[1]
		if producer == to {
			from, to = to, from
		}
		join(ids.of[from], ids.of[to], feeds.between(from, to), feeds.between(to, from) != noArrow)
		return
	}
	hub := ids.unique("hyperedge")
	fmt.Fprintf(w, "  %s [shape=point, weight=0];\n", hub)
	for _, v := range pins {
		if v == producer {
			join(ids.of[v], hub, forwardArrow, false)
		} else {
			join(hub, ids.of[v], feeds.between(producer, v), false)
		}
	}
}

// dotNames gives out distinct quoted identifiers.
type dotNames struct {
	of   []string
	used map[string]bool
	// serial numbers the identifiers that had to be made up.
	serial int
}

func (c Clustering) dotIDs() *dotNames {
	ids := &dotNames{of: make([]string, c.Len), used: make(map[string]bool, c.Len)}
	for v := range ids.of {
		ids.of[v] = ids.unique(c.Name(v))
	}
	return ids
}

// unspellable finds what a DOT string cannot hold. The only escape is \", and
// \\ is skipped as a pair, so an odd run of backslashes must not end the string
// or come before a quote or a line break.
func unspellable(name string) bool {
	odd := false
	for _, r := range name {
		if odd && (r == '"' || r == '\n') {
			return true
		}
		odd = r == '\\' && !odd
	}
	return odd
}

// unique returns the name itself as an identifier, unless it has control characters, DOT cannot spell it
// or it is taken.
func (ids *dotNames) unique(name string) string {
	name = saved.EscapeControls(name)
	if unspellable(name) {
		name = strings.ReplaceAll(name, `\`, `\\`)
	}
	id := name
	for ids.used[id] {
		ids.serial++
		id = fmt.Sprintf("%s %d", name, ids.serial)
	}
	ids.used[id] = true
	return `"` + strings.ReplaceAll(id, `"`, `\"`) + `"`
}

// dotLabel quotes text so that Graphviz shows it as it is, and not as escapes or entities.
func dotLabel(text string) string {
	text = strings.ReplaceAll(text, `\`, `\\`)
	text = strings.ReplaceAll(text, "&", "&amp;")
	return `"` + strings.ReplaceAll(text, `"`, `\"`) + `"`
}

// dotNumber writes no exponent, which DOT's numerals lack.
func dotNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
