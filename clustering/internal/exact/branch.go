package exact

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/exact/pricing"
	"github.com/symsub/symsub/clustering/internal/lp"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// maxOpenPrizes bounds the memory of the open nodes. Past it the search goes depth first.
const maxOpenPrizes = 1 << 24

// leastCut is the cut below which a part is scaled up again, since the tolerances are absolute.
const leastCut = 0.5

// A rule puts two vertices in the same cluster or in different ones.
type rule struct {
	pair     [2]int32
	together bool
}

// A node stands for the clusterings that obey its rules.
type node struct {
	rules []rule
	// prize gives no cluster that obeys the rules a negative reduced cost.
	prize []float64
	bound float64
}

func (n *node) allows(column *lp.Column) bool {
	for _, r := range n.rules {
		first, second := column.Contains(r.pair[0]), column.Contains(r.pair[1])
		if r.together && first != second || !r.together && first && second {
			return false
		}
	}
	return true
}

// network returns the pricing network under the node's rules. A pair that stays
// together gets an edge that costs more to cut than all prizes add up to.
func (n *node) network(in *model.Problem) *pricing.Network {
	const uncuttable = 5
	var apart, together [][2]int32
	for _, r := range n.rules {
		if r.together {
			together = append(together, r.pair)
		} else {
			apart = append(apart, r.pair)
		}
	}
	if len(together) == 0 {
		return pricing.NewNetwork(in, apart)
	}
	return pricing.NewNetwork(relinked(in, together, uncuttable), apart)
}

// branchAndPrice improves the part's labels and bound until they meet or the
// meter runs out. It calls changed when either does.
func branchAndPrice(meter *work.Meter, p *part, threads int, changed func()) {
	if meter.Left() < int64(1000*size(p.Problem)) {
		return
	}
	explore(meter, p, threads, changed)
	if p.cut >= leastCut || p.proved() {
		return
	}
	finer := newPart(p.Problem, p.labels)
	branchAndPrice(meter, finer, threads, func() {
		p.labels, p.cut = finer.labels, finer.cut*finer.cutScale
		p.raise(finer.bound * finer.cutScale)
		changed()
	})
}

// explore searches the tree of nodes, least bound first, while the cut is at least leastCut.
func explore(meter *work.Meter, p *part, threads int, changed func()) {
	m := newMaster(meter, p, threads)
	open := []*node{{prize: make([]float64, p.Len()), bound: p.bound}}
	// stuck is the least bound of a node that could be neither pruned nor split.
	stuck := math.Inf(1)
	update := func() {
		least := min(stuck, p.cut)
		for _, n := range open {
			least = min(least, n.bound)
		}
		meter.Spend(2 * len(open))
		p.raise(least)
		changed()
	}
	for len(open) > 0 && !meter.Spent() && p.cut >= leastCut {
		at := nextNode(open, len(open)*p.Len() > maxOpenPrizes)
		n := open[at]
		if !m.enter(n) {
			return
		}
		m.relax(update)
		if meter.Spent() && !p.beaten(n.bound) {
			break
		}
		open = slices.Delete(open, at, at+1)
		if pair, found := m.branchingPair(); found {
			for _, together := range []bool{false, true} {
				open = append(open, &node{append(slices.Clip(n.rules), rule{pair, together}), n.prize, n.bound})
			}
		} else if !p.beaten(n.bound) {
			stuck = min(stuck, n.bound)
		}
		open = slices.DeleteFunc(open, func(n *node) bool { return p.beaten(n.bound) })
		update()
	}
}

// nextNode returns the place of the newest node of least bound, or simply the newest.
func nextNode(open []*node, depthFirst bool) int {
	best := len(open) - 1
	for i := best - 1; i >= 0 && !depthFirst; i-- {
		if open[i].bound < open[best].bound {
			best = i
		}
	}
	return best
}

// fractional reports whether the solution can be branched on.
func (m *master) fractional() bool {
	_, found := m.branchingPair()
	return found
}

// branchingPair returns two vertices that some cluster in use holds together and
// another parts, so that either rule bans a cluster in use (Ryan and Foster).
// It prefers the ends of a heavy link that is about half cut.
func (m *master) branchingPair() (best [2]int32, found bool) {
	var values []float64
	holders := make([][]int32, m.Len())
	for column, value := range m.program.Support {
		for _, v := range column.Members {
			holders[v] = append(holders[v], int32(len(values)))
		}
		values = append(values, value)
		m.meter.Spend(40 * len(column.Members))
	}
	bestScore := 0.0
	consider := func(u, v int32, weight float64) {
		var both, one float64
		for _, c := range holders[u] {
			if _, shared := slices.BinarySearch(holders[v], c); shared {
				both += values[c]
			}
			one += values[c]
		}
		for _, c := range holders[v] {
			one += values[c]
		}
		one -= 2 * both
		if one < 1e-6 {
			return
		}
		if score := min(both, one/2) * weight; score > bestScore {
			best, bestScore = [2]int32{u, v}, score
		}
	}
	for pins, w := range m.Hyperedges() {
		for i, v := range pins[1:] {
			consider(int32(pins[i]), int32(v), w)
		}
	}
	if bestScore > 0 {
		return best, true
	}
	// Clusters that are not connected may overlap with no link to show it.
	for column := range m.program.Support {
		if i := slices.IndexFunc(column.Members, func(v int32) bool { return len(holders[v]) > 1 }); i >= 0 {
			for _, v := range column.Members {
				consider(column.Members[i], v, 1)
			}
		}
	}
	return best, bestScore > 0
}
