package tally

import (
	"fmt"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/flat"
)

// ArcsOf returns the arcs, each of weight 1, along which a limit on n elements holds the
// parts to an order. It returns nil for any other limit, and after a failure.
func ArcsOf(limit measure.Limit, n int, guard *Guard) *flat.Digraph {
	defer guard.Catch()
	ordered, ok := measure.As[measure.Ordered](limit.Measure)
	if !ok || limit.Floor || !limit.Holds(0) || limit.Holds(1) {
		return nil
	}
	var arcs []flat.Arc
	for from, to := range ordered.Arcs() {
		if min(from, to) < 0 || max(from, to) >= n {
			guard.Fail(fmt.Errorf("it has an arc from %d to %d, and the problem has %d elements", from, to, n))
			return nil
		}
		if from != to {
			arcs = append(arcs, flat.Arc{From: int32(from), To: int32(to), Weight: 1})
		}
	}
	return flat.NewDigraph(n, arcs)
}

// NewLimited is [New] for the measure of a limit. If that holds the parts to an order, the arcs stand for it.
func NewLimited(limit measure.Limit, n int, guard *Guard) (*Quantity, error) {
	if arcs := ArcsOf(limit, n, guard); arcs != nil {
		return NewOrder(arcs, guard), nil
	}
	return New(limit.Measure, n, guard)
}

// NewOrder returns the quantity that is 0 if the parts have an order along the arcs.
func NewOrder(arcs *flat.Digraph, guard *Guard) *Quantity {
	return &Quantity{Guard: guard, Arcs: arcs, measure: circling{arcs}, elements: arcs.Len()}
}

// ConfirmOrder fails unless the arcs agree with a value of the measure's Eval on whether labels are in order.
func (q *Quantity) ConfirmOrder(labels []int, parts int, value float64) {
	ordered := q.measure.Eval(measure.Partition{Labels: labels, Parts: parts}) == 0
	if ordered && value != 0 {
		q.Fail(fmt.Errorf("its arcs have an order for an answer, and its Eval gives %v", value))
	} else if !ordered && value < 1 {
		q.Fail(fmt.Errorf("its arcs have no order for an answer, and its Eval gives %v", value))
	}
}

// circling is the weight of the arcs between parts that feed each other in a cycle.
type circling struct{ *flat.Digraph }

func (circling) Name() string           { return "arcs on a cycle of parts" }
func (circling) IgnoresNumbering() bool { return true }
func (circling) ConcurrentSafe() bool   { return true }

func (m circling) Eval(p measure.Partition) (weight float64) {
	parts := m.Contract(flat.Convert[int32](p.Labels), p.Parts)
	component, _ := parts.StrongComponents()
	for from, own := range component {
		heads, weights := parts.Out.Arcs(int32(from))
		for i, to := range heads {
			if component[to] == own {
				weight += weights[i]
			}
		}
	}
	return weight
}
