package multilevel

import (
	"cmp"
	"math"
	"slices"
)

// Most moves that an annealing considers are refused, and a true gain is dear. So a move
// is first judged by the guide, corrected by what its vertex's last true gains showed.
// It is priced truly only if it would be made, were the guide to err as it often does.

// screen holds what a partition has learnt of its guide's errors.
type screen struct {
	corrections []correction
	// The guide errs less about what has been priced before.
	firstLeave, laterLeave, firstJoin, laterJoin errorRecord
}

// correction is what a vertex remembers of its true gains.
type correction struct {
	// The guide understated the vertex's tie to cluster by bias. cluster is -1 before any was priced.
	bias    float64
	cluster int32
	// priced says that the vertex's leave has been true once.
	priced bool
}

func newScreen(n int) *screen {
	return &screen{corrections: slices.Repeat([]correction{{cluster: -1}}, n)}
}

// errorRecord sums by how much estimates of one kind were too high, as shares of a vertex's degree.
type errorRecord struct {
	count, sum, squares float64
	// likely is their mean plus one standard deviation.
	likely float64
}

func (r *errorRecord) add(excess, degree float64) {
	if degree == 0 {
		return
	}
	share := excess / degree
	r.count++
	r.sum += share
	r.squares += share * share
	mean := r.sum / r.count
	r.likely = mean + math.Sqrt(max(r.squares/r.count-mean*mean, 0))
}

// doubt returns how much to take off an estimate. It is wide until there are errors to go by.
func (r *errorRecord) doubt(degree float64) float64 {
	return (max(r.likely, 0) + 1/(1+r.count)) * degree
}

func (s *screen) leaves(v int32) *errorRecord {
	if s.corrections[v].priced {
		return &s.laterLeave
	}
	return &s.firstLeave
}

// joins also returns the correction of v's tie to the cluster.
func (s *screen) joins(v, cluster int32) (*errorRecord, float64) {
	if h := s.corrections[v]; h.cluster == cluster {
		return &s.laterJoin, h.bias
	}
	return &s.firstJoin, 0
}

// offerTruly is offer in a problem with a Truth.
func (p *partition) offerTruly(v int32, allowed float64) {
	x := &p.vertices[v]
	own := &p.clusters[x.label]
	// allowedAt is what the move may cost if the leave of v turns out otherwise.
	held := own.penalty(own.size + own.scale*x.leave - x.weight)
	allowedAt := func(leave float64) float64 { return allowed + held - own.penalty(own.size+own.scale*leave-x.weight) }

	leave := x.leave
	if x.stale {
		leave -= p.screen.leaves(v).doubt(x.degree)
	}
	limit := allowedAt(leave)
	half := p.cutWeight / 2
	if 2*half*leave > limit {
		return
	}
	tied := p.findTies(v, limit)
	alone := p.hosts == nil && own.members > 1 && half*(x.degree+leave) <= limit
	if !alone && !slices.ContainsFunc(tied, func(label int32) bool { return p.promising(v, label, limit-half*leave) }) {
		for _, label := range tied {
			p.clusters[label].tie = 0
		}
		return
	}
	if x.stale {
		estimate := x.leave
		p.refresh(v)
		p.screen.leaves(v).add(estimate-x.leave, x.degree)
		p.screen.corrections[v].priced = true
		limit = allowedAt(x.leave)
	}
	p.tieTruly(v, tied, limit)
	target, change := p.choose(v, tied, limit)
	if target >= 0 && change <= limit {
		p.move(v, target)
		p.noteIfBest()
	}
}

// promising reports whether joining a cluster, whose tie is the guide's, may well cost v no more than limit.
func (p *partition) promising(v, label int32, limit float64) bool {
	x, c := &p.vertices[v], &p.clusters[label]
	if c.terminals+p.in.Terminals[v] > 1 || p.rules != nil && !p.rules.Allows(v, label) {
		return false
	}
	record, bias := p.screen.joins(v, label)
	join := x.degree - c.tie - bias - record.doubt(x.degree)
	cost := p.cutWeight*join/2 + c.charge(x.weight+c.scale*join)
	if p.rules != nil {
		cost += p.rules.surplus(v, x.label, label, limit-cost)
	}
	return cost <= limit
}

// tieTruly replaces the ties of v to the given clusters by true ones. It asks only about
// the promising ones that the guide ties most, and leaves the others with none.
func (p *partition) tieTruly(v int32, tied []int32, allowed float64) {
	const mostPriced = 2
	x, priced := &p.vertices[v], 0
	slices.SortStableFunc(tied, func(a, b int32) int { return cmp.Compare(p.clusters[b].tie, p.clusters[a].tie) })
	for _, label := range tied {
		c := &p.clusters[label]
		if priced == mostPriced || p.cutWeight*x.leave > allowed || !p.promising(v, label, allowed-p.cutWeight*x.leave/2) {
			c.tie = 0
			continue
		}
		p.follow()
		guessed := c.tie
		c.tie = x.degree - p.in.Truth.Gain(v, label)
		record, bias := p.screen.joins(v, label)
		record.add(c.tie-guessed-bias, x.degree)
		if h := &p.screen.corrections[v]; priced == 0 {
			h.cluster, h.bias = label, c.tie-guessed
		}
		priced++
		p.work += gainWork
	}
}
