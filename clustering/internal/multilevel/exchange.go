package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// In a dense graph every vertex is tied to every cluster, so coarsening finds nothing and the gain
// of a move is tiny beside a vertex's share of the cut. This file anneals the finest level alone, at
// a temperature set by the gains. It tries exchanges of two vertices too, which keep full clusters full.

// exchanger is a partition that prices any move or exchange in constant time.
type exchanger struct {
	*partition
	n, k int
	// ties[c*n+v] is twice the weight of v's edges to cluster c, and links[v*n+u] that of the edge between two vertices.
	ties, links []float64
	// content says that nothing is charged but the cut, so that no move can gain elsewhere.
	content bool
}

// dense reports whether a graph has edges between a good share of its pairs.
func dense(in *model.Problem) bool {
	return !hasNets(in) && float64(len(in.Adj)) >= denseShare*float64(in.Len())*float64(in.Len()) && in.Len() >= fewestDense
}

// annealPairs runs two exchangers. Their work is in addition to the allowance, or a share of the time.
func (s *search) annealPairs() {
	work, spent, from := exchangeWork*s.allowance, s.spent, s.population[0]
	if !s.deadline.IsZero() {
		work = s.allowance / 4
	}
	s.breed(len(exchangePrices), s.capacity, func(w *worker, i int) solution { return exchange(w, s.in, from, exchangePrices[i], work/2) })
	if s.deadline.IsZero() {
		s.spent = spent
	}
}

// exchange anneals a solution for about the given work.
func exchange(w *worker, in *model.Problem, from solution, price float64, allowance int64) solution {
	x := newExchanger(newPartition(w, in, slices.Clone(from.labels), from.k))
	x.resetPrices(1)
	x.noteIfBest()
	const triesPerRound = 10
	gain := x.usualGain()
	x.basePrice = price * gain * float64(x.n) / x.sizeScale()
	x.setPrices(x.basePrice)
	began := w.work
	for progress := 0.0; progress < 1 && !w.stopped(); progress = float64(w.work-began) / float64(allowance) {
		temperature := gain * exchangeHeat.low * math.Pow(exchangeHeat.high/exchangeHeat.low, 1-progress)
		for range triesPerRound * x.n {
			x.try(temperature)
		}
		x.work += int64(14 * triesPerRound * x.n)
		d := drift{1 + exchangeStep, math.Pow(1+exchangeStep, -min(1, 10*(1-progress)))}
		x.followPrices(d, d)
		x.refreshEstimates()
	}
	x.squeeze(0)
	return finish(x.partition, style{sweeps: fewestSweeps}, from)
}

func newExchanger(p *partition) *exchanger {
	n, k := len(p.labels), len(p.clusters)
	x := &exchanger{partition: p, n: n, k: k, ties: make([]float64, n*k), links: make([]float64, n*n)}
	for v := range n {
		neighbours, weights := p.in.Edges(int32(v))
		for i, u := range neighbours {
			x.links[v*n+int(u)] = 2 * weights[i]
			x.ties[int(p.labels[u])*n+v] += 2 * weights[i]
		}
	}
	p.work += int64(n*(n+k) + 3*len(p.in.Adj))
	return x
}

// join is the change in the boundary of another cluster if v joined it.
func (x *exchanger) join(v, cluster int32) float64 {
	return x.vertices[v].degree - x.ties[int(cluster)*x.n+int(v)]
}

// usualGain returns the mean change in the cut by an exchange, which has no drift as a move has.
func (x *exchanger) usualGain() (gain float64) {
	count := 0.0
	for range 4 * x.n {
		v, u := int32(x.below(x.n)), int32(x.below(x.n))
		if a, b := x.labels[v], x.labels[u]; a != b {
			gain += math.Abs(x.join(v, b)+x.vertices[u].leave+x.join(u, a)+x.vertices[v].leave+2*x.links[int(v)*x.n+int(u)]) / 2
			count++
		}
	}
	return gain / max(count, 1)
}

// try draws a move or an exchange, and makes it under the Metropolis rule.
func (x *exchanger) try(temperature float64) {
	// One number makes all the choices, as most tries end within a few steps.
	const share = 1<<20 - 1
	random := x.random()
	v, u := int32(random&share*uint64(x.n)>>20), int32(random>>20&share*uint64(x.n)>>20)
	allowed := temperature * float64(exponentialQuantiles[random>>54])
	first, second := &x.vertices[v], &x.vertices[u]
	from, to := first.label, second.label
	if random>>40&3 == 0 {
		u = -1
		if x.hosts != nil {
			to = int32(x.below(x.k))
		}
	}
	if from == to {
		return
	}
	a, b := &x.clusters[from], &x.clusters[to]
	shrink, grow, weight, terminals := first.leave, x.join(v, to), first.weight, x.in.Terminals[v]
	if u >= 0 {
		between := x.links[int(v)*x.n+int(u)]
		shrink += x.join(u, from) + between
		grow += second.leave + between
		weight -= second.weight
		terminals -= x.in.Terminals[u]
	}
	allowed -= (shrink + grow) / 2
	if allowed < 0 && x.content {
		return
	}
	allowed -= a.charge(a.scale*shrink-weight) + b.charge(b.scale*grow+weight)
	if x.rules == nil && allowed < 0 || a.terminals-terminals > 1 || b.terminals+terminals > 1 {
		return
	}
	if x.rules != nil && !x.rulesAllow(v, u, from, to, allowed) {
		return
	}
	// A cluster that an exchange empties for a moment must not vanish.
	if u >= 0 && a.members == 1 {
		v, u, from, to = u, v, to, from
	}
	if u >= 0 && x.clusters[from].members == 1 && x.hosts == nil {
		return
	}
	x.shift(v, to)
	if u >= 0 {
		x.shift(u, from)
	}
	x.noteIfBest()
	x.content = x.fits() && x.cost() == x.cut
}

// rulesAllow reports whether the rules charge no more than allowed for moving v, and u unless it is -1.
func (x *exchanger) rulesAllow(v, u, from, to int32, allowed float64) bool {
	r := x.rules
	if !r.Allows(v, to) || u >= 0 && !r.Allows(u, from) {
		return false
	}
	allowed += r.charges(from, to)
	if allowed < 0 {
		return false
	}
	x.work += 60
	r.move(v, from, to)
	if u >= 0 {
		r.move(u, to, from)
	}
	allowed -= r.charges(from, to)
	if u >= 0 {
		r.move(u, from, to)
	}
	r.move(v, to, from)
	return allowed >= 0
}

func (x *exchanger) shift(v, to int32) {
	n, from := x.n, int(x.labels[v])
	left, joined := x.ties[from*n:][:n], x.ties[int(to)*n:][:n]
	for u, link := range x.links[int(v)*n:][:n] {
		left[u] -= link
		joined[u] += link
	}
	x.move(v, to)
	x.work -= int64(2 * n)
}
