package pricing

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/symsub/symsub/clustering/internal/region"
	"github.com/symsub/symsub/clustering/internal/work"
)

// tree is a branch and bound over the connected sets that hold one vertex, the
// anchor. A set grows by taking or refusing one neighbour at a time. The bound
// moves the budget into the objective with a multiplier, which leaves a minimum cut.
type tree struct {
	*relaxation
	// trail lists the decided vertices in order.
	trail   []int32
	pull    []float64
	scratch *region.Region

	meter *work.Meter
	prize []float64
	sets  [][]int32
	// floor is the reduced cost that a set must beat to be of interest.
	floor float64
}

// Branch returns a few sets of negative reduced cost, and reports whether the
// search was complete: if so, no sets means that none exists. It uses more than
// one thread only on an unlimited meter, and finds the same sets with any number.
func Branch(meter *work.Meter, g *Network, prize []float64, threads int) (sets [][]int32, complete bool) {
	const enough = 5
	anchors := g.anchors(prize)
	found := make([][][]int32, len(anchors))
	var claimed, count atomic.Int64
	solve := func(meter *work.Meter) {
		t := &tree{relaxation: newRelaxation(g), pull: make([]float64, g.in.Len()), scratch: region.New(g.in)}
		t.meter, t.prize = meter, prize
		for count.Load() < enough && meter.Spend(len(g.capacity)) {
			i := int(claimed.Add(1)) - 1
			if i >= len(anchors) {
				return
			}
			found[i] = t.grow(anchors[i], anchors[:i])
			count.Add(int64(len(found[i])))
		}
	}
	var helpers sync.WaitGroup
	for i := 1; i < min(threads, len(anchors)) && meter.Left() > work.Unlimited/2; i++ {
		own := work.NewMeter(meter.Context(), work.Unlimited)
		helpers.Go(func() { solve(own) })
	}
	solve(meter)
	helpers.Wait()
	for _, some := range found {
		sets = append(sets, some...)
		if len(sets) >= enough {
			return sets, false
		}
	}
	return sets, !meter.Spent() && meter.Context().Err() == nil
}

// grow returns negative sets that hold the anchor and none of the earlier anchors, if there are any.
func (t *tree) grow(anchor int32, earlier []int32) [][]int32 {
	t.undo(0)
	t.reset()
	t.sets, t.floor = nil, -Tolerance
	for _, v := range earlier {
		t.decide(v, outside)
	}
	t.take(anchor)
	t.explore(0, nil, nil)
	return t.sets
}

// anchors returns vertices of which every negative set holds one. Terminals come
// first, so that no later set can hold one. Then come the vertices of highest
// degree, since refusing those does most for later bounds.
func (g *Network) anchors(prize []float64) []int32 {
	var anchors []int32
	for v, amount := range prize {
		if amount > 0 || g.in.Terminals[v] > 0 {
			anchors = append(anchors, int32(v))
		}
	}
	slices.SortStableFunc(anchors, func(a, b int32) int {
		return cmp.Or(int(g.in.Terminals[b]-g.in.Terminals[a]), cmp.Compare(g.degree[b], g.degree[a]))
	})
	return anchors
}

func (t *tree) decide(v int32, s side) {
	if t.side[v] == free {
		t.side[v], t.trail = s, append(t.trail, v)
	}
}

// take puts v in the set, and what may not join it outside.
func (t *tree) take(v int32) {
	t.decide(v, inside)
	for _, u := range t.apart[v] {
		t.decide(u, outside)
	}
	if t.isTerminal(v) {
		for u, count := range t.in.Terminals {
			if count > 0 {
				t.decide(int32(u), outside)
			}
		}
	}
}

func (t *tree) undo(mark int) {
	for _, v := range t.trail[mark:] {
		t.side[v] = free
	}
	t.trail = t.trail[:mark]
}

// A witness is a set that respects the sides. At each multiplier its value caps the bound.
type witness struct {
	cost float64
	// excess is the size less the limit.
	excess float64
	holds  []bool
}

// explore searches the sets that respect the sides, given the parent's
// multiplier and any of its witnesses within and over the budget.
func (t *tree) explore(multiplier float64, within, over *witness) {
	for {
		within, over = t.surviving(within), t.surviving(over)
		pruned := false
		multiplier, within, over, pruned = t.bound(multiplier, within, over)
		if pruned {
			return
		}
		v := t.branchVertex(within, over)
		if v < 0 {
			t.considerTaken()
			return
		}
		mark := len(t.trail)
		t.take(v)
		t.explore(multiplier, within, over)
		t.undo(mark)
		t.decide(v, outside)
	}
}

func (t *tree) surviving(w *witness) *witness {
	if w == nil || slices.ContainsFunc(t.trail, func(v int32) bool { return w.holds[v] != (t.side[v] == inside) }) {
		return nil
	}
	return w
}

// bound looks for a multiplier that prunes the node. The bound is concave in the
// multiplier, and the lines of the two witnesses cross above its peak.
func (t *tree) bound(multiplier float64, within, over *witness) (_ float64, _, _ *witness, pruned bool) {
	const tries = 8
	last := multiplier
	for try := range tries {
		switch {
		case within != nil && within.cost < t.floor:
			return last, within, over, false
		case within != nil && over != nil:
			multiplier = max(0, (within.cost-over.cost)/(over.excess-within.excess))
			if over.cost+multiplier*over.excess < t.floor {
				return multiplier, within, over, false
			}
		case over != nil:
			// No smaller multiplier can prune.
			multiplier = max(multiplier, 1.5*(t.floor-over.cost)/over.excess)
			if try > 1 {
				multiplier *= 8
			}
		case within != nil && try > 0:
			multiplier = 0
		case within != nil && within.excess < 0:
			multiplier = min(multiplier, 0.9*(t.floor-within.cost)/within.excess)
		}
		multiplier = min(multiplier, 1e12)
		found := t.minimise(multiplier)
		last = multiplier
		if found == nil {
			return last, nil, nil, true
		}
		if found.excess > 0 {
			over = found
		} else {
			within = found
		}
	}
	return last, within, over, false
}

// minimise returns the minimiser at a multiplier, or nil if the node is pruned or the meter runs out.
func (t *tree) minimise(multiplier float64) *witness {
	perBoundary := 0.5 + multiplier*t.in.Scale
	for v, amount := range t.prize {
		t.nodeCost[v] = (multiplier*t.in.Weight[v] - amount) / perBoundary
	}
	// The slack covers rounding, which grows with the multiplier.
	needed := (t.floor + multiplier*t.limit*(1+1e-12)) / perBoundary
	// Amounts at the level of rounding can circle for ever, so only so many passes may gain nothing.
	for last, idle := math.Inf(-1), 0; idle < 2*len(t.side); {
		value, steps := t.value(), t.steps
		t.steps = 0
		if !t.meter.Spend(steps) || value >= needed {
			return nil
		}
		if value-last <= 10*negligible*max(1, math.Abs(value)) {
			idle++
		}
		last = value
		if !t.improve() {
			break
		}
	}
	found := t.measure(t.reached, t.seen)
	t.record(t.reached, found)
	found.holds = slices.Clone(t.seen)
	return found
}

// measure returns the witness for a set of nodes, which holds marks.
func (t *tree) measure(nodes []int32, holds []bool) *witness {
	var boundary, weight, prizes float64
	for _, v := range nodes {
		weight, prizes = weight+at(t.in.Weight, v), prizes+at(t.prize, v)
		for arc := t.start[v]; arc < t.start[v+1]; arc++ {
			if !holds[t.head[arc]] {
				boundary += t.capacity[arc]
			}
		}
		t.steps += 2 * int(t.start[v+1]-t.start[v])
	}
	t.steps += 100 + 2*len(holds)
	return &witness{boundary/2 - prizes, weight + t.in.Scale*boundary - t.limit, holds}
}

// record keeps a set if it is valid and beats the floor.
func (t *tree) record(nodes []int32, w *witness) {
	clashes := func(v int32) bool { return slices.ContainsFunc(t.apart[v], func(u int32) bool { return w.holds[u] }) }
	if w.excess > 0 || w.cost >= t.floor || slices.ContainsFunc(nodes, clashes) {
		return
	}
	set, cost := t.vertices(nodes), w.cost
	if t.in.Shaped() {
		boundary := t.scratch.BoundaryOf(set)
		cost = boundary / 2
		for _, v := range set {
			cost -= t.prize[v]
		}
		if cost >= t.floor || !t.in.Holds(t.in.LoadOf(set, boundary)) {
			return
		}
	}
	// One set is enough to go on with, so only a far better one is worth more search.
	t.sets, t.floor = append(t.sets, set), 2*cost
}

// considerTaken weighs the taken vertices alone, once every neighbour is refused.
func (t *tree) considerTaken() {
	mark := len(t.trail)
	for v := range t.prize {
		t.decide(int32(v), outside)
	}
	t.minimise(0)
	t.undo(mark)
}

// branchVertex returns an undecided neighbour of the taken vertices, or -1. It
// prefers one that only the witness over the budget holds, and then one whose
// links are heavy and lead away from the set.
func (t *tree) branchVertex(within, over *witness) int32 {
	clear(t.pull)
	for _, v := range t.trail {
		if t.side[v] != inside {
			continue
		}
		neighbours, weights := t.in.Edges(v)
		for i, u := range neighbours {
			t.pull[u] += weights[i]
		}
		for _, e := range t.in.Nets(v) {
			for _, u := range t.in.Pins(e) {
				// A shaped net joins its pins even if some split of it is free.
				t.pull[u] += max(t.in.NetWeight[e], negligible)
			}
			t.steps += len(t.in.Pins(e))
		}
		t.steps += len(neighbours)
	}
	t.steps += 3*len(t.pull) + 4*len(t.trail)
	best, bestScore := int32(-1), math.Inf(-1)
	for v, pull := range t.pull {
		if pull == 0 || t.side[v] != free {
			continue
		}
		score := t.degree[v] - min(pull, t.degree[v])/2
		if over != nil && !over.holds[v] || over != nil && within != nil && within.holds[v] {
			score /= 4
		}
		if score > bestScore {
			best, bestScore = int32(v), score
		}
	}
	return best
}
