package pricing

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering/internal/region"
	"github.com/symsub/symsub/clustering/internal/work"
)

// walker is a set that changes one vertex at a time.
type walker struct {
	*Network
	set   *region.Region
	prize []float64
	// clashes counts each vertex's rivals in the set.
	clashes []int32
	prizes  float64
	members int32
	steps   int
}

// TabuSearch returns sets of negative reduced cost that a tabu search finds from each of the starts.
// A start may be over the budget, but holds no two vertices that must be apart.
func TabuSearch(meter *work.Meter, g *Network, prize []float64, starts [][]int32, random *rand.Rand) (sets [][]int32) {
	w := &walker{Network: g, set: region.New(g.in), prize: prize, clashes: make([]int32, g.in.Len())}
	rate := newBlends(g, prize).size[3]
	for _, start := range starts {
		for _, v := range start {
			w.flip(v)
		}
		if set := w.walk(meter, rate*math.Exp(2*random.Float64()-1), random); set != nil {
			sets = append(sets, set)
		}
		w.set.Clear()
		clear(w.clashes)
		w.prizes, w.members = 0, 0
		if meter.Spent() {
			break
		}
	}
	return sets
}

// patience is how many moves a walk goes on without progress.
const patience = 30

// walk returns the best negative set on its way, or nil. Size over the budget
// costs a penalty, which rises while the set is over and falls while it is not.
func (w *walker) walk(meter *work.Meter, penalty float64, random *rand.Rand) (best []int32) {
	frozenUntil := make([]int, len(w.prize))
	bestCost, record := -1e-10, math.Inf(1)
	for move, last := 1, patience; move <= last; move++ {
		v := w.bestMove(penalty, frozenUntil, move)
		if !meter.Spend(w.steps) || v < 0 {
			break
		}
		w.steps = 0
		w.flip(v)
		frozenUntil[v] = move + 3 + random.IntN(5)
		if w.set.Size() > w.limit {
			penalty *= 1.2
			continue
		}
		penalty /= 1.1
		cost := w.set.Boundary/2 - w.prizes
		if cost < record-1e-10 {
			record, last = cost, move+patience
		}
		if cost < bestCost {
			best, bestCost = slices.Sorted(slices.Values(w.set.Members())), cost
			w.steps += len(w.prize)
		}
	}
	return best
}

func (w *walker) bestMove(penalty float64, frozenUntil []int, move int) int32 {
	best, least := int32(-1), math.Inf(1)
	excess, scale := w.set.Size()-w.limit, w.in.Scale
	for v := range int32(len(w.prize)) {
		gain := w.degree[v] - w.set.Bond(v)
		cost, growth := gain/2-w.prize[v], scale*gain+w.in.Weight[v]
		if w.set.Contains(v) {
			cost, growth = -cost, -growth
		}
		if over := excess + growth; over > 0 {
			cost += penalty * over
		}
		if cost < least && frozenUntil[v] < move && w.mayFlip(v) {
			best, least = v, cost
		}
	}
	w.steps += 3 * len(w.prize)
	return best
}

func (w *walker) mayFlip(v int32) bool {
	if w.set.Contains(v) {
		return w.members > 1
	}
	return w.clashes[v] == 0 && w.set.Terminals+w.in.Terminals[v] <= 1
}

func (w *walker) flip(v int32) {
	sign := int32(1)
	if w.set.Contains(v) {
		sign = -1
	}
	w.prizes += float64(sign) * w.prize[v]
	w.members += sign
	for _, u := range w.apart[v] {
		w.clashes[u] += sign
	}
	w.steps += 20 + 3*len(w.set.Flip(v)) + 6*len(w.in.Nets(v))
}
