package measure

import "iter"

// Acyclic returns the limit that the parts have an order in which every arc runs forward
// or stays inside one, as the stages of a pipeline do. [Digraph.Order] finds that order.
// It does not mind how the parts are numbered, so unequal hosts may come in any order.
//
// Its measure is the number of arcs between parts that feed each other in a cycle.
func (d *Digraph) Acyclic() Limit { return AtMost(circling{d}, 0) }

type circling struct{ *Digraph }

func (circling) Name() string           { return "arcs on a cycle of parts" }
func (circling) IgnoresNumbering() bool { return true }
func (circling) ConcurrentSafe() bool   { return true }

func (m circling) Eval(p Partition) (count float64) {
	component, components := m.quotient(p).StrongComponents()
	if components == p.Parts {
		return 0
	}
	for tail, from := range p.Labels {
		for _, head := range m.arcs.Out.Of(int32(tail)) {
			if to := p.Labels[head]; to != from && component[to] == component[from] {
				count++
			}
		}
	}
	return count
}

func (m circling) Arcs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for tail := range m.arcs.Len() {
			for _, head := range m.arcs.Out.Of(int32(tail)) {
				if !yield(tail, int(head)) {
					return
				}
			}
		}
	}
}
