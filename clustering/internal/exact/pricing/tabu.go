package pricing

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering/internal/work"
)

// walker is a set that changes one vertex at a time.
type walker struct {
	*Network
	prize []float64
	holds []bool
	// gain is the change in the boundary from flipping each vertex.
	gain []float64
	// pinsHeld sums the steps of each net's pins in the set, and clashes each vertex's held rivals.
	pinsHeld, clashes []int32

	boundary, weight, prizes float64
	terminals, members       int32
	steps                    int
}

// TabuSearch returns sets of negative reduced cost that a tabu search finds from each of the starts.
// A start may be over the budget, but holds no two vertices that must be apart.
func TabuSearch(meter *work.Meter, g *Network, prize []float64, starts [][]int32, random *rand.Rand) (sets [][]int32) {
	n := g.in.Len()
	w := &walker{
		Network: g, prize: prize, holds: make([]bool, n), gain: slices.Clone(g.degree),
		pinsHeld: make([]int32, g.in.NumNets()), clashes: make([]int32, n),
	}
	rate := newBlends(g, prize).size[3]
	for _, start := range starts {
		for _, v := range start {
			w.flip(v)
		}
		if set := w.walk(meter, rate*math.Exp(2*random.Float64()-1), random); set != nil {
			sets = append(sets, set)
		}
		for _, v := range w.set() {
			w.flip(v)
		}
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
	frozenUntil := make([]int, len(w.holds))
	bestCost, record := -1e-10, math.Inf(1)
	for move, last := 1, patience; move <= last; move++ {
		v := w.bestMove(penalty, frozenUntil, move)
		if !meter.Spend(w.steps) || v < 0 {
			break
		}
		w.steps = 0
		w.flip(v)
		frozenUntil[v] = move + 3 + random.IntN(5)
		if w.weight+w.in.Scale*w.boundary > w.limit {
			penalty *= 1.2
			continue
		}
		penalty /= 1.1
		cost := w.boundary/2 - w.prizes
		if cost < record-1e-10 {
			record, last = cost, move+patience
		}
		if cost < bestCost {
			best, bestCost = w.set(), cost
		}
	}
	return best
}

func (w *walker) bestMove(penalty float64, frozenUntil []int, move int) int32 {
	best, least := int32(-1), math.Inf(1)
	excess := w.weight + w.in.Scale*w.boundary - w.limit
	for v, gain := range w.gain {
		cost, over := gain/2-w.prize[v], excess+w.in.Scale*gain+w.in.Weight[v]
		if w.holds[v] {
			cost, over = gain/2+w.prize[v], excess+w.in.Scale*gain-w.in.Weight[v]
		}
		if over > 0 {
			cost += penalty * over
		}
		if cost < least && frozenUntil[v] < move && w.mayFlip(v) {
			best, least = int32(v), cost
		}
	}
	w.steps += 3 * len(w.gain)
	return best
}

func (w *walker) mayFlip(v int) bool {
	if w.holds[v] {
		return w.members > 1
	}
	return w.clashes[v] == 0 && w.terminals+w.in.Terminals[v] <= 1
}

func (w *walker) flip(v int32) {
	sign := int32(1)
	if w.holds[v] {
		sign = -1
	}
	w.boundary += w.gain[v]
	w.weight += float64(sign) * w.in.Weight[v]
	w.prizes += float64(sign) * w.prize[v]
	w.terminals, w.members = w.terminals+sign*w.in.Terminals[v], w.members+sign
	for _, u := range w.apart[v] {
		w.clashes[u] += sign
	}
	gain := w.gain[v]
	for i, e := range w.in.Nets(v) {
		w.chargeNet(e, -1)
		if w.in.Shaped() {
			w.pinsHeld[e] += sign * w.in.StepsAt(v)[i]
		} else {
			w.pinsHeld[e] += sign
		}
	}
	w.holds[v] = !w.holds[v]
	for _, e := range w.in.Nets(v) {
		w.chargeNet(e, 1)
	}
	w.gain[v] = -gain
	neighbours, weights := w.in.Edges(v)
	for i, u := range neighbours {
		if w.holds[u] == w.holds[v] {
			w.gain[u] += 2 * weights[i]
		} else {
			w.gain[u] -= 2 * weights[i]
		}
	}
	w.steps += 20 + 3*len(neighbours)
}

// chargeNet adds a multiple of a net's part in the gains of its pins.
func (w *walker) chargeNet(e int32, factor float64) {
	pins, held := w.in.Pins(e), int(w.pinsHeld[e])
	if values := w.in.Shape(e); values != nil {
		for i, step := range w.in.Steps(e) {
			if w.holds[pins[i]] {
				step = -step
			}
			w.gain[pins[i]] += factor * (values[held+int(step)] - values[held])
		}
		w.steps += 3 * len(pins)
		return
	}
	if held > 1 && held < len(pins)-1 {
		return
	}
	for _, u := range pins {
		alike := len(pins) - held
		if w.holds[u] {
			alike = held
		}
		switch alike {
		case len(pins):
			w.gain[u] += factor * w.in.NetWeight[e]
		case 1:
			w.gain[u] -= factor * w.in.NetWeight[e]
		}
	}
	w.steps += 3 * len(pins)
}

func (w *walker) set() (members []int32) {
	for v, held := range w.holds {
		if held {
			members = append(members, int32(v))
		}
	}
	w.steps += len(w.holds)
	return members
}
