package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// halved solves the instance by recursive bisection, and anneals the result on every level.
// Each bisection coarsens afresh, and knows which nets are cut already. On circuits
// that finds cuts that a cycle for all clusters at once does not.
func halved(w *worker, in *model.Problem, st style, fallback solution) solution {
	rooms, n := roomsForWeight(w, in, fallback), in.Len()
	h := halving{worker: w, in: in, order: flat.Identity(n), position: flat.Identity(n), labels: make([]int32, n)}
	h.tries = max(affordableTries(w, in), 1)
	start := solution{labels: h.labels, k: len(rooms)}
	if in.Terminals[n-1] == model.Sealed {
		n--
		start.labels[n] = int32(start.k)
		start.k++
	}
	h.split(0, int32(n), rooms, 0)
	return refine(w, in, start, start.labels, st, fallback)
}

// roomsForWeight returns the weight that each host can take beside its boundary, in a solution
// like the given one. A clustering gets about as many clusters as that one has to have.
func roomsForWeight(w *worker, in *model.Problem, like solution) []float64 {
	budget, scale := typical(in)
	weight, cut := sum(in.Weight), like.cut
	if in.Measures.HasGoal() {
		cut = like.tieBreak
	}
	size := weight + 2*scale*cut
	if clustered(in) {
		clusters := min(math.Ceil(size/budget+spareClusters.draw(w)), float64(in.Len()))
		return slices.Repeat([]float64{budget * weight / size}, max(1, int(clusters)))
	}
	rooms := make([]float64, len(in.Hosting.Hosts))
	for h, host := range in.Hosting.Hosts {
		rooms[h] = min(host.Budget, size) * weight / size
	}
	return rooms
}

// halving keeps the vertices in an order in which every part is a range.
type halving struct {
	*worker
	in                      *model.Problem
	order, position, labels []int32
	tries                   int
}

// split labels a range of the order from first on, with one label for each room.
func (h *halving) split(from, to int32, rooms []float64, first int32) {
	vertices, half := h.order[from:to], len(rooms)/2
	weights := make([]float64, len(vertices))
	for i, v := range vertices {
		h.labels[v], weights[i] = first, h.in.Weight[v]
	}
	if half == 0 || len(vertices) < 2 || !(sum(weights) > 0) || h.stopped() {
		return
	}
	// What the rooms have to spare is shared between the bisections to come.
	spare := math.Pow(sum(rooms)/sum(weights), 1/math.Ceil(math.Log2(float64(len(rooms)))))
	imbalance := leastImbalance
	if ordered(h.in) {
		imbalance = orderedImbalance
	}
	stretch := max(spare, 1+imbalance) * sum(weights) / sum(rooms)
	pair := &model.Problem{
		Network: h.linksAmong(vertices, from),
		Weight:  weights, Terminals: make([]int32, len(vertices)),
		Hosting: &model.Hosting{Hosts: []model.Host{{Budget: stretch * sum(rooms[:half])}, {Budget: stretch * sum(rooms[half:])}}},
	}
	if ordered(h.in) {
		pair.Measures = h.in.Measures.OrderAlone().Induce(vertices)
	}
	h.work += int64(30*len(vertices) + 10*len(pair.Adj) + 25*len(pair.NetPins))
	best := solution{labels: make([]int32, len(vertices)), k: 2, rank: rank{broken: math.Inf(1)}}
	for try := range h.tries {
		st := bisectionStyle
		if ordered(pair) {
			st = orderedBisectionStyle(h.worker, try)
		}
		best = better(best, fresh(h.worker, pair, st, best))
	}
	start, members := flat.Group(best.labels, 2)
	copy(vertices, flat.Project(members, vertices))
	for i, v := range vertices {
		h.position[v] = from + int32(i)
	}
	h.split(from, from+start[1], rooms[:half], first)
	h.split(from+start[1], to, rooms[half:], first+int32(half))
}

// linksAmong returns the network whose cut is what a bisection of the vertices adds to the objective.
func (h *halving) linksAmong(vertices []int32, from int32) *flat.Network {
	if m := h.in.Measures; m.HasGoal() && m.Goal.IsTotal() {
		if g := m.Goal.Induce(vertices).Function.Bisection(len(vertices)); g != nil {
			h.work += int64(20 * (len(g.Adj) + len(g.NetPins)))
			return g
		}
	}
	return h.in.Inside(vertices, h.position, from, recutShare)
}
