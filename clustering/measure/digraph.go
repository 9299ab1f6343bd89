package measure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
)

// Digraph holds the arcs between a problem's elements. It gives the measures that
// depend on direction, and explains an answer by them. The arcs need have nothing to
// do with the boundary. It never changes, and is safe for concurrent use.
type Digraph struct {
	arcs *flat.Digraph
	// sorted is a topological order, or nil if there is a cycle.
	sorted []int32
}

// NewDigraph returns the graph of arcs between the elements 0..n-1. The weight of an
// arc is its delay, which only [Digraph.Latency] reads. Self loops are never cut, and are dropped.
func NewDigraph(n int, arcs []cutfunc.Edge) (*Digraph, error) {
	if n < 0 || n > math.MaxInt32 || len(arcs) > math.MaxInt32 {
		return nil, fmt.Errorf("a directed graph cannot have %d elements and %d arcs", n, len(arcs))
	}
	kept, total := make([]flat.Arc, 0, len(arcs)), 0.0
	for i, arc := range arcs {
		switch {
		case min(arc.From, arc.To) < 0 || max(arc.From, arc.To) >= n:
			return nil, fmt.Errorf("arc %d runs from %d to %d, but there are %d elements", i, arc.From, arc.To, n)
		case !flat.IsAmount(arc.Weight):
			return nil, fmt.Errorf("arc %d has the delay %v: it must be finite and not negative", i, arc.Weight)
		case arc.From != arc.To:
			kept = append(kept, flat.Arc{From: int32(arc.From), To: int32(arc.To), Weight: arc.Weight})
			total += arc.Weight
		}
	}
	if !flat.IsAmount(total) {
		return nil, fmt.Errorf("the delays add up to %v", total)
	}
	d := &Digraph{arcs: flat.NewDigraph(n, kept)}
	if sorted := d.arcs.Sorted(); len(sorted) == n {
		d.sorted = sorted
	}
	return d, nil
}

// Cycles returns the groups of elements that all reach each other, and so share a part
// under [Digraph.Acyclic]. Each is in increasing order. An acyclic graph has none.
func (d *Digraph) Cycles() (groups [][]int) {
	labels, count := d.arcs.StrongComponents()
	start, members := flat.Group(labels, count)
	for c := range count {
		if group := members[start[c]:start[c+1]]; len(group) > 1 {
			groups = append(groups, flat.Convert[int](group))
		}
	}
	return groups
}

// Order lists the labels 0..p.Parts−1 so that every arc runs forward or stays inside one
// part, with the unused ones last. If there is no such order, cycle has some parts that each
// feed the next, and the last the first. Only arcs between parts on a cycle then run backward.
func (d *Digraph) Order(p Partition) (order, cycle []int) {
	parts := d.quotient(p)
	component, _ := parts.StrongComponents()
	key := flat.Convert[int](component)
	used := make([]bool, p.Parts)
	for _, part := range p.Labels {
		used[part] = true
	}
	for part := range p.Parts {
		order = append(order, part)
		if !used[part] {
			key[part] = p.Parts
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return key[a] - key[b] })
	if found := parts.Cycle(); found != nil {
		cycle = flat.Convert[int](found)
	}
	return order, cycle
}

// quotient returns the graph of the parts.
func (d *Digraph) quotient(p Partition) *flat.Digraph {
	d.checkLen(p.Labels)
	return d.arcs.Contract(flat.Convert[int32](p.Labels), p.Parts)
}

// checkLen panics on labels of another graph. A solver reports that as an error that names the measure.
func (d *Digraph) checkLen(labels []int) {
	if len(labels) != d.arcs.Len() {
		panic(fmt.Sprintf("the directed graph has %d elements, and the partition has %d", d.arcs.Len(), len(labels)))
	}
}

// CycleError says that a graph has no latency, because its arcs run in a circle.
type CycleError struct {
	// Cycle has an arc from each element to the next, and from the last to the first.
	Cycle []int
}

func (e *CycleError) Error() string {
	const mostShown = 12
	var steps []string
	for _, i := range e.Cycle[:min(len(e.Cycle), mostShown)] {
		steps = append(steps, strconv.Itoa(i))
	}
	if len(e.Cycle) > mostShown {
		steps = append(steps, fmt.Sprintf("(%d more)", len(e.Cycle)-mostShown))
	}
	steps = append(steps, steps[:min(len(steps), 1)]...)
	return "latency needs arcs without a cycle, and these elements form one: " + strings.Join(steps, " → ")
}
