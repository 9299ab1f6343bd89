package draft

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// Direction says which arcs an edge gives.
type Direction uint8

// An edge gives one arc, none, or one each way.
const (
	Forward Direction = iota
	Undirected
	mutual
)

// DirectionNamed reads the words of Gephi and GraphML, and returns the fallback for any other.
func DirectionNamed(word string, fallback Direction) Direction {
	switch {
	case strings.EqualFold(word, "directed"):
		return Forward
	case strings.EqualFold(word, "undirected"):
		return Undirected
	case strings.EqualFold(word, "mutual"):
		return mutual
	}
	return fallback
}

// Direct gives one edge a direction of its own.
func (d *Draft) Direct(e int32, way Direction) {
	if way == d.Direction {
		return
	}
	if d.exceptions == nil {
		d.exceptions = map[int32]Direction{}
	}
	d.exceptions[e] = way
}

func (d *Draft) directionOf(e int32) Direction {
	if way, ok := d.exceptions[e]; ok {
		return way
	}
	return d.Direction
}

// IsDirected reports whether any edge has a direction. With no edges, it goes by what the file declares.
func (d *Draft) IsDirected() bool {
	for _, way := range d.exceptions {
		if way != Undirected {
			return true
		}
	}
	return d.Direction != Undirected && len(d.exceptions) < max(d.NumEdges(), 1)
}

// ListArcs returns the arcs, if they were asked for. It must run before the edges are merged.
func (d *Draft) ListArcs() (arcs, feedback []cutfunc.Edge, err error) {
	if !d.Arcs || !d.IsDirected() {
		return nil, nil, nil
	}
	delayOf, err := d.delays()
	if err != nil {
		return nil, nil, err
	}
	marked, err := d.feedbackEdges()
	if err != nil {
		return nil, nil, err
	}
	arcs = make([]cutfunc.Edge, 0, d.NumEdges()-len(marked))
	unordered := 0
	for e := range d.NumEdges() {
		ends, way := d.endsOf(e), d.directionOf(int32(e))
		if way == Undirected {
			unordered++
			continue
		}
		if ends[0] == ends[1] {
			continue
		}
		list := &arcs
		if _, isFeedback := slices.BinarySearch(marked, e); isFeedback {
			list = &feedback
		}
		*list = append(*list, cutfunc.Edge{From: int(ends[0]), To: int(ends[1]), Weight: delayOf(e)})
		if way == mutual {
			*list = append(*list, cutfunc.Edge{From: int(ends[1]), To: int(ends[0]), Weight: delayOf(e)})
		}
	}
	d.Notes.Count(unordered, "edge", "counted %s with no direction in the cut, and not in the order")
	d.Notes.Count(len(feedback), "feedback arc", "counted %s in the cut, and not in the order")
	return arcs, feedback, nil
}

// delays returns the delay of each edge.
func (d *Draft) delays() (func(e int) float64, error) {
	switch d.Delay {
	case None:
		return func(int) float64 { return 1 }, nil
	case "":
		d.DelayUnit = d.EdgeUnit
		for _, a := range d.EdgeAttrs.all {
			if (a.Key == "delay" || a.Key == "latency") && !a.chosen && quantity.Is(a.First) {
				d.Notes.Addf("an arc's delay is its weight, and not its %s (%s chooses that)",
					textio.Quote(a.name), diag.WithDelay)
			}
		}
		return d.weightOf, nil
	}
	if !d.EdgeAttrs.HasValuesFor(d.delayRole()) && textio.Key(d.Delay) == "weight" && d.EdgeWeights != nil {
		return d.weightOf, nil // the numbers of a matrix have no name
	}
	a, err := d.EdgeAttrs.Choose(d.delayRole(), d.NumEdges(), &d.Notes)
	if err != nil {
		return nil, err
	}
	delays, unit, err := d.AmountsOf(d.EdgeAttrs, a, d.NumEdges(), d.DescribeEdge)
	d.DelayUnit = unit
	d.Notes.Count(d.NumEdges()-len(a.Cells), "edge", "gave delay 0 to %s with no %s", textio.Quote(a.name))
	return func(e int) float64 { return delays[e] }, err
}

// feedbackEdges lists the edges that are marked as feedback, in increasing order.
func (d *Draft) feedbackEdges() ([]int, error) {
	a, err := d.EdgeAttrs.Choose(d.feedbackRole(), d.NumEdges(), &d.Notes)
	if a == nil {
		return nil, err
	}
	marked, err := MarkedBy(a, d.DescribeEdge, d.feedbackRole())
	if err != nil && d.Feedback == "" { // the word has other meanings
		d.Notes.Addf("did not take %s as the mark of feedback arcs, since it is not true or false throughout",
			textio.Quote(a.name))
		return nil, nil
	}
	return marked, err
}
