package oraclesearch

import (
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Placer places one function's elements on hosts, as often as it is asked, with a
// guide that it learns the first time.
type Placer struct {
	learner *learner
	// guide and weight are calibrated once.
	guide  *flat.Network
	weight []float64
	// allowance is what a whole share of the effort buys, once the guide is learnt.
	allowance float64
}

// Place is [multilevel.Search] for a function with no network. When ctx ends, or the
// calls run out, it returns the best that it has. The error is for an evaluation that failed.
func (p *Placer) Place(
	ctx context.Context, in *blackbox.Instance, rules *model.Hosting, measures *model.Measures, start []int32, share float64, plan work.Plan,
) ([]int32, error) {
	plan.OnProgress = nil
	s := newSearch(ctx, in, plan)
	defer s.fail(nil)
	labels, err := p.place(s, rules, measures, start, share)
	return labels, work.UnlessStopped(ctx, s.failure(err))
}

func (p *Placer) place(s *search, rules *model.Hosting, measures *model.Measures, start []int32, share float64) ([]int32, error) {
	first := p.learner == nil
	var err error
	if first {
		if err := s.startLearning(); err != nil {
			return nil, err
		}
		err = s.learn(0.2, roughShare, s.learner.begin)
		if err == nil {
			err = s.learn(0.3, fineShare, s.learner.refine)
		}
		*p = Placer{s.learner, s.learner.guide(), s.in.Weight, s.left()}
	}
	s.learner = p.learner
	// A budget pays for the boundary's offset before anything else.
	in := &model.Problem{Network: p.guide, Weight: p.weight, Terminals: s.in.Terminals, Measures: measures}
	less := func(budget, scale float64) float64 { return max(budget-scale*s.in.Empty, budget*model.Tolerance) }
	k := s.in.Len()
	if rules == nil {
		in.Scale, in.Budget = s.in.Scale, less(s.in.Budget, s.in.Scale)
	} else {
		in.Hosting, k = rules.Stretch(1), len(rules.Hosts)
		for h, host := range rules.Hosts {
			in.Hosting.Hosts[h].Budget = less(host.Budget, host.Scale)
		}
	}
	if err != nil || p.learner.faithful {
		return multilevel.Search(s.ctx, in, start, share, s.plan), err
	}
	brief := s.plan
	if brief.Effort == work.Best && s.doubt() > slightDoubt {
		// A long search is better spent on true gains.
		brief.Effort = work.Default
	}
	truth := s.lanes[0].enter(flat.Identity(s.in.Len()))
	if first && s.needsCalibration() {
		quick := s.plan
		quick.Effort = work.Fast
		labels := multilevel.Search(s.ctx, in, start, share, quick)
		s.calibrate(in, labels, truth.Load(labels, k))
		p.guide, p.weight = in.Network, in.Weight
	}
	// The polish needs a part of the effort in proportion to the doubt.
	labels := multilevel.Search(s.ctx, in, start, share*(1-2*s.doubt()/3), brief)

	in.Truth, in.Weight = truth, s.in.Weight
	if s.learner.sparse != nil {
		in.Network = s.learner.withTies(s.learner.given)
	}
	if start != nil && !slices.Contains(start, model.Nowhere) && (rules == nil || keepsPins(rules, start)) {
		labels = slices.Clone(multilevel.Better(in, start, labels))
	}
	s.collect()
	s.allowance = float64(s.in.Asked()-s.earlier) + s.overhead + share*p.allowance
	return s.polishWhole(in, labels, share), nil
}

// polishWhole makes passes over all of a problem that has a Truth.
func (s *search) polishWhole(in *model.Problem, labels []int32, share float64) []int32 {
	stalled := newStall(int(slices.Max(labels)) + 1)
	s.repeat(share, func(how multilevel.Polishing) bool {
		defer s.collect()
		how.Seed = s.random.Uint64()
		if s.learner.sparse != nil {
			how = s.singleMoves()
		}
		polished, _ := multilevel.Polish(s.ctx, in, labels, how)
		if s.broken.Load() {
			return false
		}
		if in.Hosting == nil {
			polished = multilevel.Better(in, labels, polished)
		}
		labels = polished
		// Only a placement's own score is at hand to tell a stall by.
		if in.Hosting == nil || in.Measures != nil || s.plan.Effort == work.Best {
			return true
		}
		score := in.Hosting.Score(in.Weight, labels, in.Boundaries(labels, len(in.Hosting.Hosts)))
		return score.Broken > 0 || !stalled.after(score.Cut, score.Load)
	})
	return labels
}

func keepsPins(rules *model.Hosting, labels []int32) bool {
	for v, h := range labels {
		if !rules.Allows(int32(v), h) {
			return false
		}
	}
	return true
}
