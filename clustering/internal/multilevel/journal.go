package multilevel

import (
	"math"
	"slices"
)

const infinity = math.MaxFloat64

// journal keeps the best state that a partition has passed through, at a constant
// cost per move. For a clustering only states within the budget count.
type journal struct {
	// labels is nil until a state is recorded.
	labels []int32
	rank
	// moved lists the vertices whose labels may have changed since.
	moved []int32
}

// holdsFeasible reports whether a state within every limit has been recorded.
func (j *journal) holdsFeasible() bool { return j.labels != nil && j.feasible() }

// noteIfBest records the current state if it is the best yet.
func (p *partition) noteIfBest() {
	switch {
	case p.hosts != nil:
		p.noteIfNearest()
	case p.overfull > 0:
	case p.rules != nil:
		p.noteIfBetter()
	case p.cut < p.best.cut || p.best.labels == nil:
		p.note(rank{cut: p.cut})
	}
}

// standing ranks the current state from the running sums.
func (p *partition) standing() rank {
	now := rank{cut: p.cost()}
	if p.hosts != nil && (p.overfull > 0 || p.hosts.level > 1) {
		now.load = p.largestLoad()
	}
	if p.rules != nil {
		now.broken = p.rules.breach(1)
		if p.rules.goal != nil {
			now.tieBreak = p.cut
		}
	}
	return now
}

// noteIfBetter records the current state if it ranks before the best, and no sum is an estimate.
func (p *partition) noteIfBetter() {
	now := p.standing()
	if p.rules != nil && p.rules.rough {
		return
	}
	if p.best.labels == nil || now.compare(p.best.rank) < 0 {
		p.note(now)
	}
}

// refreshEstimates makes the rules exact after moves, and then notes the state if it is the best.
func (p *partition) refreshEstimates() {
	if p.rules == nil {
		return
	}
	p.rules.settle()
	if p.rules.rough {
		p.rules.review()
		p.noteIfBest()
	}
}

func (p *partition) note(now rank) {
	if p.best.labels == nil {
		p.best.labels = slices.Clone(p.labels)
	}
	for _, v := range p.best.moved {
		p.best.labels[v], p.vertices[v].logged = p.labels[v], false
	}
	p.best.rank, p.best.moved = now, p.best.moved[:0]
}

// restoreBest goes back to the recorded state, if there is one.
func (p *partition) restoreBest() {
	if p.best.labels == nil {
		return
	}
	for _, v := range p.best.moved {
		if to := p.best.labels[v]; to != p.labels[v] {
			p.move(v, to)
		}
	}
	p.refreshEstimates()
}
