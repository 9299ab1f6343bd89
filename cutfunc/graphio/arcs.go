package graphio

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/textio"
)

// direction says which arcs an edge gives.
type direction uint8

const (
	forward direction = iota
	undirected
	mutual
)

// directionNamed reads the words of Gephi and GraphML, and returns the fallback for any other.
func directionNamed(word string, fallback direction) direction {
	switch {
	case strings.EqualFold(word, "directed"):
		return forward
	case strings.EqualFold(word, "undirected"):
		return undirected
	case strings.EqualFold(word, "mutual"):
		return mutual
	}
	return fallback
}

// direct gives one edge a direction of its own.
func (d *draft) direct(e int32, way direction) {
	if way == d.direction {
		return
	}
	if d.exceptions == nil {
		d.exceptions = map[int32]direction{}
	}
	d.exceptions[e] = way
}

func (d *draft) directionOf(e int32) direction {
	if way, ok := d.exceptions[e]; ok {
		return way
	}
	return d.direction
}

// isDirected reports whether any edge has a direction. With no edges, it goes by what the file declares.
func (d *draft) isDirected() bool {
	for _, way := range d.exceptions {
		if way != undirected {
			return true
		}
	}
	return d.direction != undirected && len(d.exceptions) < max(d.numEdges(), 1)
}

// describeArcs fills in the arcs. It runs before the edges are merged.
func (d *draft) describeArcs(g *Graph) error {
	g.Directed = d.isDirected()
	if !d.arcs || !g.Directed {
		return nil
	}
	delayOf, err := d.delays()
	if err != nil {
		return err
	}
	feedback, err := d.feedbackEdges()
	if err != nil {
		return err
	}
	g.Arcs = make([]cutfunc.Edge, 0, d.numEdges()-len(feedback))
	unordered := 0
	for e := range d.numEdges() {
		ends, way := d.endsOf(e), d.directionOf(int32(e))
		if way == undirected {
			unordered++
			continue
		}
		if ends[0] == ends[1] {
			continue
		}
		list := &g.Arcs
		if _, isFeedback := slices.BinarySearch(feedback, e); isFeedback {
			list = &g.Feedback
		}
		*list = append(*list, cutfunc.Edge{From: int(ends[0]), To: int(ends[1]), Weight: delayOf(e)})
		if way == mutual {
			*list = append(*list, cutfunc.Edge{From: int(ends[1]), To: int(ends[0]), Weight: delayOf(e)})
		}
	}
	d.notes.count(unordered, "edge", "counted %s with no direction in the cut, and not in the order")
	d.notes.count(len(g.Feedback), "feedback arc", "counted %s in the cut, and not in the order")
	return nil
}

// delays returns the delay of each edge.
func (d *draft) delays() (func(e int) float64, error) {
	switch d.delay {
	case None:
		return func(int) float64 { return 1 }, nil
	case "":
		for _, a := range d.edgeAttrs.all {
			if (a.key == "delay" || a.key == "latency") && !a.chosen && textio.IsNumber(a.first) {
				d.notes.addf("an arc's delay is its weight, and not its %s (WithDelay chooses that)", textio.Quote(a.name))
			}
		}
		return d.weightOf, nil
	}
	if !d.edgeAttrs.hasValuesFor(d.delayRole()) && textio.Key(d.delay) == "weight" && d.edgeWeights != nil {
		return d.weightOf, nil // the numbers of a matrix have no name
	}
	a, err := d.edgeAttrs.choose(d.delayRole(), d.numEdges(), &d.notes)
	if err != nil {
		return nil, err
	}
	delays, err := d.amountsOf(d.edgeAttrs, a, d.numEdges(), d.describeEdge)
	d.notes.count(d.numEdges()-len(a.cells), "edge", "gave delay 0 to %s with no %s", textio.Quote(a.name))
	return func(e int) float64 { return delays[e] }, err
}

// feedbackEdges lists the edges that are marked as feedback, in increasing order.
func (d *draft) feedbackEdges() ([]int, error) {
	a, err := d.edgeAttrs.choose(d.feedbackRole(), d.numEdges(), &d.notes)
	if a == nil {
		return nil, err
	}
	return markedBy(a, d.describeEdge, " (WithFeedbackAttr chooses another attribute, or none)")
}
