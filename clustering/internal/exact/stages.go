package exact

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/bound/frontier"
	"github.com/symsub/symsub/clustering/internal/bound/spread"
	"github.com/symsub/symsub/clustering/internal/exact/diagram"
	"github.com/symsub/symsub/clustering/internal/work"
)

// solvePart works on one part: by a diagram if one suits it, and then in two lanes,
// of which one packs flows and the other branches and prices.
func (s *solver) solvePart(p *part, steps Allowance) {
	if ended(s.ctx) {
		return
	}
	report := s.reporter(p)
	spent := s.tryDiagram(p, steps.Diagram, report)
	switch {
	case p.proved():
		return
	case steps.Persist && !p.suitsDiagram:
		steps.Proof = work.Unlimited
	case steps.Diagram <= steps.Proof:
		steps.Proof -= spent
	}
	// Branching can be far slower than listing subsets, on a clique for one.
	if listing := subsetSteps(p); listing <= steps.Proof {
		steps.Flows, steps.Proof = min(steps.Flows, listing/4), listing/4
		defer func() {
			s.listSubsets(p)
			report()
		}()
	}

	// A proof in one lane makes the other's result irrelevant, so it may stop it.
	ctx, stop := context.WithCancel(s.ctx)
	defer stop()
	packed, first := 0.0, *p
	pack := func() {
		packed = first.pack(work.NewMeter(ctx, steps.Flows), steps, s.Threads)
		if first.beaten(packed) {
			stop()
		}
	}
	var packing sync.WaitGroup
	if s.Threads > 1 && steps.Flows > 1<<18 {
		packing.Go(pack)
	} else {
		pack()
	}
	branchAndPrice(work.NewMeter(ctx, steps.Proof), p, s.Threads, report)
	if p.proved() {
		stop()
	}
	packing.Wait()
	if first.beaten(packed) {
		p.labels, p.cut = first.labels, first.cut
	}
	p.raise(packed)
	report()
}

// tryDiagram returns the steps that it took.
func (s *solver) tryDiagram(p *part, steps int64, report func()) (spent int64) {
	meter := work.NewMeter(s.ctx, steps)
	labels := diagram.Solve(meter, p.Problem, p.cut, func(bound float64) {
		p.suitsDiagram = true
		p.raise(bound)
		report()
	})
	if labels != nil {
		p.adopt(labels)
		report()
	}
	return steps - meter.Left()
}

// pack returns the best of the bounds that need no search.
func (p *part) pack(meter *work.Meter, steps Allowance, threads int) (best float64) {
	meter.Lend(0.3, func(lent *work.Meter) { best = bound.Isolate(lent, p.Problem) })
	meter.Lend(0.7, func(lent *work.Meter) {
		best = max(best, frontier.Bound(lent, p.Problem, p.cut/float64(slices.Max(p.labels)+1), threads))
	})
	// Flows seldom come nearer than this.
	const nearEnough = 0.85
	if p.beaten(best) || best >= nearEnough*p.cut {
		return best
	}
	options := spread.Options{
		Labels: p.labels, Cut: p.cut, Usual: steps.Usual, Brief: steps.Brief, Threads: threads, Enough: p.beaten,
	}
	return max(best, spread.Bound(meter, p.Problem, options))
}

// subsetSteps returns the most work that listing the subsets of a part takes.
func subsetSteps(p *part) int64 {
	if p.Len() > MaxSubsetElements {
		return math.MaxInt64
	}
	return int64(math.Pow(3, float64(p.Len()))/6) + int64(size(p.Problem)+40)<<p.Len()
}

func (s *solver) listSubsets(p *part) {
	if p.proved() {
		return
	}
	if result, err := Subsets(s.ctx, p.Problem, p.labels); err == nil {
		p.adopt(slices.Clone(result.Labels))
		p.raise(result.Bound)
	}
}
