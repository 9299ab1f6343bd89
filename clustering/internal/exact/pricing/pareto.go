package pricing

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/clustering/internal/work"
)

// maxLabels bounds the memory of one run, to about 100 MB.
const maxLabels = 1 << 22

// A label is part of a set, with what it adds to the size and the reduced cost.
type label struct {
	size, cost float64
	// left and right are the labels that it joins, where 0 is the empty one.
	// A negative right is the complement of a single node.
	left, right int32
}

func (l label) precedes(other label) bool {
	return l.size < other.size || l.size == other.size && l.cost <= other.cost
}

// span is a list of labels by rising size and falling cost. Each state has two:
// for parts without a terminal, and with one.
type span struct{ from, to int32 }

// Price returns up to most sets of negative reduced cost, the best first, and
// reports whether the search was complete: if so, no sets means that none exists.
// It tries thinned lists first, which is faster and usually finds some.
func (p *Plan) Price(meter *work.Meter, prize []float64, most int) (sets [][]int32, complete bool) {
	r := run{Plan: p, blends: newBlends(p.Network, prize), prize: prize, work: 80 * p.states}
	p.relax(&r.blends, prize)
	for _, r.width = range []int{32, 256, maxLabels} {
		finished := r.fillTables(meter)
		complete = finished && !r.thinned
		if complete || !finished || len(r.ends) > 0 {
			break
		}
	}
	return r.best(most), complete
}

// fillTables reports false if the meter or the memory runs out.
func (r *run) fillTables(meter *work.Meter) bool {
	clear(r.lists)
	r.labels, r.thinned, r.meter = append(r.labels[:0], label{}), false, meter
	for i := range r.steps {
		s := &r.steps[i]
		for state := range 1 << len(s.scope) {
			r.fill(s, state)
			if !r.charge() || len(r.labels) > maxLabels {
				return false
			}
		}
	}
	return true
}

func (r *run) charge() bool {
	work := r.work + 4
	r.work = 0
	return r.meter.Spend(work)
}

// run is the state of one call of Price.
type run struct {
	*Plan
	blends
	prize   []float64
	width   int
	thinned bool
	// room is what a label may take in each lane and still lead to a negative set.
	room lanes
	// ends holds the best set that ends at each node.
	ends  []label
	meter *work.Meter
	// work is what the meter has not yet been told of.
	work int
}

// fill computes the lists of one state of a step's table.
func (r *run) fill(s *step, state int) {
	place := s.first + state
	for k := range r.room {
		// The slack keeps the rounding of the lanes from dropping a label.
		r.room[k] = r.size[k]*r.limit*(1+1e-12) - r.outside[place][k]
	}
	if state == 0 {
		r.lists[2*place] = span{0, 1}
		if s.node >= 0 {
			r.end(s)
		}
		return
	}
	for k, least := range r.inside[place] {
		if !(least <= r.room[k]) {
			return
		}
	}
	for terminals := range int32(2) {
		r.merged = r.merged[:0]
		if s.node >= 0 {
			r.extend(s, 2*state, terminals)
			r.extend(s, 2*state+1, terminals)
		} else {
			for share := range terminals + 1 {
				r.join(r.lists[2*s.left[state]+share], r.lists[2*s.right[state]+terminals-share])
			}
		}
		r.lists[2*place+int(terminals)] = r.keep()
	}
}

// end records the best set whose last node is the one that s eliminates.
func (r *run) end(s *step) {
	r.merged = r.merged[:0]
	r.extend(s, 1, 0)
	r.extend(s, 1, 1)
	for _, l := range slices.Backward(r.merged) {
		if l.size <= r.limit && l.cost < -Tolerance {
			r.ends = append(r.ends, l)
			return
		}
	}
}

// extend merges in the labels that an elimination makes in state i of its bag.
func (r *run) extend(s *step, i int, terminals int32) {
	node := int32(0)
	if i&1 == 1 {
		node = ^s.node
		if r.isTerminal(s.node) {
			terminals--
		}
	}
	if cost, size, ok := r.own(s, i, r.prize); ok && terminals >= 0 {
		r.merge(r.lists[2*s.left[i]+terminals], size, cost, node)
	}
}

// join merges in every sum of a label of a and one of b.
func (r *run) join(a, b span) {
	if a.to-a.from < b.to-b.from {
		a, b = b, a
	}
	for i := b.from; i < b.to && r.charge(); i++ {
		r.merge(a, r.labels[i].size, r.labels[i].cost, i)
	}
}

// merge adds a size and a cost to each label of a list, and merges those that
// fit into merged, dropping any label that another dominates.
func (r *run) merge(list span, size, cost float64, right int32) {
	if list.from == list.to {
		return
	}
	old, out := r.merged, r.spare[:0]
	r.work += 10 + 3*(len(old)+int(list.to-list.from))
	least, largest, dearest := unreachable[0], r.room[len(r.room)-1], r.room[0]
	for i := list.from; i < list.to; i++ {
		next := label{r.labels[i].size + size, r.labels[i].cost + cost, i, right}
		if next.size > largest {
			break
		}
		for ; len(old) > 0 && old[0].precedes(next); old = old[1:] {
			if old[0].cost < least {
				out, least = append(out, old[0]), old[0].cost
			}
		}
		if next.cost < least && next.cost <= dearest && r.promising(next) {
			out, least = append(out, next), next.cost
		}
	}
	for _, l := range old {
		if l.cost < least {
			out = append(out, l)
		}
	}
	r.merged, r.spare = out, r.merged
}

func (r *run) promising(l label) bool {
	return l.cost+r.size[1]*l.size <= r.room[1] && l.cost+r.size[2]*l.size <= r.room[2] &&
		l.cost+r.size[3]*l.size <= r.room[3] && l.cost+r.size[4]*l.size <= r.room[4]
}

// keep stores merged as a list. If it is too long, the sizes are divided into
// equal ranges, and the smallest label and the cheapest of each range stay.
func (r *run) keep() span {
	from, list := int32(len(r.labels)), r.merged
	r.work += 15 + 3*len(list)
	if len(list) <= r.width {
		r.labels = append(r.labels, list...)
		return span{from, int32(len(r.labels))}
	}
	r.thinned = true
	smallest := list[0].size
	ranges := float64(r.width-1) / (list[len(list)-1].size - smallest)
	for i, l := range list {
		if i == 0 || i == len(list)-1 || int((l.size-smallest)*ranges) != int((list[i+1].size-smallest)*ranges) {
			r.labels = append(r.labels, l)
		}
	}
	return span{from, int32(len(r.labels))}
}

// best returns up to most of the sets found, by rising reduced cost.
func (r *run) best(most int) (sets [][]int32) {
	slices.SortStableFunc(r.ends, func(a, b label) int { return cmp.Compare(a.cost, b.cost) })
	var nodes []int32
	var collect func(l label)
	collect = func(l label) {
		for ; l.left != 0 || l.right != 0; l = r.labels[l.left] {
			if l.right < 0 {
				nodes = append(nodes, ^l.right)
			} else {
				collect(r.labels[l.right])
			}
		}
	}
	// Neighbouring ends give much the same set, so a set whose last node lies in
	// several better ones is passed over.
	const overlap = 4
	covered := make([]int, r.nodes())
	for _, end := range r.ends {
		if covered[^end.right] >= overlap {
			continue
		}
		nodes = nodes[:0]
		collect(end)
		for _, v := range nodes {
			covered[v]++
		}
		sets = append(sets, r.vertices(nodes))
		if len(sets) == most {
			break
		}
	}
	return sets
}
