package multilevel

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// rank says how good a solution is. That of a clustering has no load.
type rank struct {
	// broken and load are those of a [model.Score].
	broken, load float64
	// cut is the objective: the cut or the goal, with the move costs. Beside a goal, the cut is the tieBreak.
	cut, tieBreak float64
}

func (r rank) score() model.Score { return model.Score{Broken: r.broken, Load: r.load, Cut: r.cut} }

// compare puts the better rank first.
func (r rank) compare(other rank) int {
	return cmp.Or(r.score().Compare(other.score()), cmp.Compare(r.tieBreak, other.tieBreak))
}

func (r rank) feasible() bool { return r.score().Feasible() }

// solution has labels 0..k-1, and is measured from scratch. It is a clustering
// within the budget, or any placement that keeps the pins and tags.
type solution struct {
	labels []int32
	k      int
	rank
	// drafted says that it is a measure's own start.
	drafted bool
}

// better returns a, unless b ranks before it.
func better(a, b solution) solution {
	if b.compare(a.rank) < 0 {
		return b
	}
	return a
}

// measure ranks labels as they are, and reports whether they are a solution.
func measure(in *model.Problem, labels []int32, k int) (s solution, valid bool) {
	var score model.Score
	if in.Hosting == nil {
		score.Cut, valid = in.Measure(labels, k)
	} else {
		score, valid = in.Hosting.Score(in.Weight, labels, in.Boundaries(labels, k)), true
	}
	broken, goal := in.Measures.Score(labels, in.Hosting, k)
	s = solution{labels: labels, k: k, rank: rank{broken: score.Broken + broken, load: score.Load, cut: score.Cost()}}
	if in.Measures.HasGoal() {
		s.cut, s.tieBreak = goal+score.Moving, score.Cut
	}
	return s, valid
}

// solution measures the current state. It splits clusters into their connected pieces,
// which frees budget at no cost. Hosts stay whole. So do clusters under a user's measure,
// and under a Truth: pieces that its guide does not join may still share true boundary.
func (p *partition) solution() (s solution, valid bool) {
	in, labels, k := p.in, p.labels, len(p.clusters)
	switch {
	case in.Measures != nil:
		for _, rule := range p.rules.list {
			rule.confirm()
		}
		if p.hosts == nil {
			labels = slices.Clone(labels)
			k = flat.Compact(labels)
		}
	case p.hosts == nil && in.Truth == nil:
		labels, k = in.Components(labels)
		p.work += int64(10*in.Len() + 3*len(in.Adj) + 6*len(in.NetPins))
	}
	p.work += int64(5*in.Len() + 2*len(in.Adj) + 4*len(in.NetPins))
	return measure(in, labels, k)
}
