package prices

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/work"
)

// lanes is the number of Lagrange multipliers of the size at which completions are bounded.
const lanes = 4

// label is a partial set, and its place in the tree of those kept.
type label struct {
	size, profit float64
	// last is the entry in the trail of the last vertex taken, or -1.
	last int32
}

// trailEntry is an entry of the trail: a vertex, and the entry of the one taken before it.
type trailEntry struct{ vertex, before int32 }

// pricer looks for sets of a diagram that fit a host and have a high profit.
type pricer struct {
	*diagram
	weight []float64
	// ahead[node][j] is the most that profit − multiplier[j]·size can still gain, and
	// leaving[node] the boundary that is still to pay if no more is taken.
	ahead   [][lanes]float64
	leaving []float64
	trail   []trailEntry
	lists   [2][][]label
	spare   []label
}

func newPricer(d *diagram, weight []float64) *pricer {
	nodes := len(d.arcs) + 1
	f := &pricer{diagram: d, weight: weight, ahead: make([][lanes]float64, nodes), leaving: make([]float64, nodes)}
	for node, arcs := range slices.Backward(d.arcs) {
		f.leaving[node] = arcs[0].boundary + f.leaving[arcs[0].to]
	}
	return f
}

// query asks for the sets within a room whose prices add up to more than a floor.
type query struct {
	prices             []float64
	scale, room, floor float64
	multipliers        [lanes]float64
}

// mostProfitable returns, for some vertices, the most profitable set above the floor that ends
// with that vertex. If it returns none and is complete, there is no such set.
//
// It keeps at each node the labels that no other beats in both size and profit, and
// that can still pass the floor at every multiplier. A list that grows too long is
// rounded in the set's favour, so a set that is returned may be a little too large.
func (f *pricer) mostProfitable(meter *work.Meter, q query) (sets [][]int32, complete bool) {
	f.lookAhead(&q)
	f.trail = f.trail[:0]
	now, next := f.lists[0], f.lists[1]
	defer func() { f.lists = [2][][]label{now, next} }()
	now = emptied(now, 1)
	now[0] = append(now[0], label{last: -1})
	steps := 3 * lanes * len(f.arcs)
	for i, v := range f.order {
		from, to := f.first[i], f.first[i+1]
		width := int32(1)
		if i+2 < len(f.first) {
			width = f.first[i+2] - to
		}
		next = emptied(next, int(width))
		best, fresh := label{profit: q.floor, last: -1}, int32(len(f.trail))
		for node, list := range now {
			if len(list) == 0 {
				continue
			}
			for side, a := range f.arcs[from+int32(node)] {
				steps += 10 + 5*len(list) + 2*len(next[a.to-to])
				next[a.to-to] = f.extend(next[a.to-to], list, &q, a, v, side == 1)
			}
		}
		for node, list := range next {
			closing := q.scale * f.leaving[to+int32(node)]
			for _, l := range slices.Backward(list) {
				if l.profit <= best.profit {
					break
				}
				if l.size+closing <= q.room && l.last >= fresh {
					best = l
				}
			}
			next[node] = thinned(list, q.room)
		}
		if best.last >= 0 {
			sets = append(sets, f.members(best))
		}
		now, next = next, now
		if !meter.Spend(steps) {
			return sets, false
		}
		steps = 0
	}
	// Rounding a list may have made a set that no vertex reported.
	if last := now[0]; len(sets) == 0 && len(last) > 0 && last[len(last)-1].profit > q.floor {
		sets = append(sets, f.members(last[len(last)-1]))
	}
	return sets, true
}

func emptied(lists [][]label, width int) [][]label {
	lists = slices.Grow(lists[:0], width)[:width]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (f *pricer) lookAhead(q *query) {
	for i, v := range slices.Backward(f.order) {
		for node := f.first[i]; node < f.first[i+1]; node++ {
			out, in := f.arcs[node][0], f.arcs[node][1]
			without, with := q.scale*out.boundary, f.weight[v]+q.scale*in.boundary
			for j, multiplier := range q.multipliers {
				gain := f.ahead[out.to][j] - multiplier*without
				if taken := f.ahead[in.to][j] + q.prices[v] - multiplier*with; taken > gain && f.weight[v] <= q.room {
					gain = taken
				}
				f.ahead[node][j] = gain
			}
		}
	}
}

// extend merges the labels of list, carried along an arc, into those that its end
// already has. Both are by rising size and profit, and so is the result.
func (f *pricer) extend(have, list []label, q *query, a arc, v int32, take bool) []label {
	size, profit := q.scale*a.boundary, 0.0
	if take {
		size, profit = size+f.weight[v], q.prices[v]
	}
	var needed [lanes]float64
	for j, multiplier := range q.multipliers {
		needed[j] = q.floor*(1-margin) - f.ahead[a.to][j] - multiplier*q.room
	}
	merged, old, highest := f.spare[:0], have, math.Inf(-1)
	keep := func(l label) {
		if l.profit > highest {
			merged, highest = append(merged, l), l.profit
		}
	}
labels:
	for _, l := range list {
		l.size += size
		l.profit += profit
		if l.size > q.room {
			break
		}
		for j, multiplier := range q.multipliers {
			if l.profit-multiplier*l.size < needed[j] {
				continue labels
			}
		}
		for ; len(old) > 0 && old[0].size <= l.size; old = old[1:] {
			keep(old[0])
		}
		if take && l.profit > highest {
			f.trail = append(f.trail, trailEntry{v, l.last})
			l.last = int32(len(f.trail) - 1)
		}
		keep(l)
	}
	for _, l := range old {
		keep(l)
	}
	f.spare = have
	return merged
}

// thinned shortens a long list: labels of nearly one size become one, with the least size and the most profit.
func thinned(list []label, room float64) []label {
	const longest = 512
	if len(list) <= longest {
		return list
	}
	kept := list[:1]
	for _, l := range list[1:] {
		if last := &kept[len(kept)-1]; l.size-last.size < room/longest {
			last.profit, last.last = l.profit, l.last
		} else {
			kept = append(kept, l)
		}
	}
	return kept
}

func (f *pricer) members(l label) (set []int32) {
	for at := l.last; at >= 0; at = f.trail[at].before {
		set = append(set, f.trail[at].vertex)
	}
	return set
}
