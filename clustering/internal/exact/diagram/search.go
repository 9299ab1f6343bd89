package diagram

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// searcher looks for a clustering within a given cut, one vertex after another,
// depth first. Each open cluster is a cursor in the diagram, which knows the
// least that finishing it can cost.
type searcher struct {
	*solver
	// closing takes back a cluster's bonus, and owed[i] is the prizes from step i on.
	closing []int32
	owed    []int64
	// earned is the least bonus of the clusters to come, given the size of the closed ones.
	earned []int64
	// open and skipped are scratch for each depth.
	open    [][]cluster
	skipped [][]skipped
	labels  []int32
	failed  memo
	scratch []int32
	visits  int
}

type cluster struct {
	cursor
	label int32
}

// skipped is what becomes of an open cluster that does not take the vertex.
type skipped struct {
	cursor
	boundary, rest int32
}

// search returns a clustering with at most the given cut, or nil, and reports whether it looked everywhere.
func (s *solver) search(cut int32) (labels []int32, complete bool) {
	n := len(s.layers)
	copy(s.prize, s.best.prize)
	// The bonus must not be above any cluster's reduced cost, or new clusters could lower the bound.
	profile := s.forward()
	bonus, _ := s.fit(profile)
	table := s.table(bonus, s.capacity)
	for size, least := range profile {
		table[size] = min(table[size], least)
	}
	t := searcher{solver: s, closing: negated(table), owed: make([]int64, n+1), labels: make([]int32, n)}
	for size, least := range profile {
		if least >= remote {
			table[size], t.closing[size] = unreachable, unreachable
		}
	}
	t.earned = s.completions(table)
	for i := n - 1; i >= 0; i-- {
		t.owed[i] = t.owed[i+1] + int64(s.prize[i])
	}
	t.open, t.skipped = make([][]cluster, n+1), make([][]skipped, n)
	s.backward(t.closing)
	if s.meter.Spend(2*s.steps()) && t.extend(0, 2*cut, 0) {
		flat.Compact(t.labels)
		return t.labels, true
	}
	return nil, !s.meter.Spent()
}

// extend reports whether the vertices from a step on can be placed with at most
// the given boundary in all, when the closed clusters have taken the given size.
func (t *searcher) extend(step int, allowed, taken int32) bool {
	if step == len(t.layers) {
		return true
	}
	open := t.open[step]
	t.visits++
	if !t.meter.Spend(60 + 40*len(open)) {
		return false
	}
	// A cluster that cannot skip the vertex must take it, and two cannot.
	skips, blocked := t.skipped[step][:0], -1
	var boundary, closedSize int32
	var rest int64
	for c := range open {
		var s skipped
		s.cursor, s.boundary, s.rest = t.follow(step, open[c].cursor, skip, t.closing)
		if s.rest >= remote {
			if blocked >= 0 {
				return false
			}
			s, blocked = skipped{}, c
		}
		skips = append(skips, s)
		boundary, rest, closedSize = boundary+s.boundary, rest+int64(s.rest), closedSize+s.closedSize()
	}
	t.skipped[step] = skips

	began, looked := t.visits, false
	for c := range len(open) + 1 {
		if blocked >= 0 && c != blocked {
			continue
		}
		joined, passed := cluster{label: int32(step)}, skipped{}
		if c < len(open) {
			joined, passed = open[c], skips[c]
		}
		next, added, onward := t.follow(step, joined.cursor, take, t.closing)
		left, size := allowed-(boundary-passed.boundary+added), taken+closedSize-passed.closedSize()
		// The ways on have had the prizes and the bonuses taken off, and here those come back.
		least := rest - int64(passed.rest) + int64(onward) + t.owed[step+1] + t.earned[taken]
		size += next.closedSize()
		if onward >= remote || left < 0 || least > int64(left)*int64(t.perUnit) || int(size) > t.most {
			continue
		}
		if !looked {
			looked = true
			if t.meter.Spend(80) && t.failed.has(t.key(step), allowed) {
				return false
			}
		}
		after := t.open[step+1][:0]
		for other, s := range skips {
			if other != c && s.node != closed {
				after = append(after, cluster{s.cursor, open[other].label})
			}
		}
		if next.node != closed {
			after = append(after, cluster{next, joined.label})
		}
		t.open[step+1], t.labels[t.route.Steps[step].Vertex] = after, joined.label
		if t.extend(step+1, left, size) {
			return true
		}
	}
	// A short failure is quicker to repeat than to remember.
	const worthRemembering = 8
	if t.visits-began >= worthRemembering && t.meter.Spend(100) {
		t.failed.add(t.key(step), allowed)
	}
	return false
}

func (c cursor) closedSize() int32 {
	if c.node == closed {
		return c.size
	}
	return 0
}

// key returns all that the future of a search depends on: the entries of the open clusters.
func (t *searcher) key(step int) []int32 {
	t.scratch = append(t.scratch[:0], t.layers[step][0].base)
	for _, c := range t.open[step] {
		t.scratch = append(t.scratch, t.layers[step][c.node].base+c.size)
	}
	slices.Sort(t.scratch)
	return t.scratch
}
