package oraclesearch

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	guide   *flat.Network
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
		*p = Placer{s.learner, s.learner.guide(), s.left()}
	}
	s.learner = p.learner
	// A budget pays for the boundary's offset before anything else.
	in := &model.Problem{Network: p.guide, Weight: s.in.Weight, Terminals: s.in.Terminals, Measures: measures}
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
	if first && s.doubt() > slightDoubt {
		quick := s.plan
		quick.Effort = work.Fast
		labels := multilevel.Search(s.ctx, in, start, share, quick)
		if stretch := floats.Sum(truth.Load(labels, k)) / floats.Sum(in.Boundaries(labels, k)); stretch > 0 && flat.IsAmount(stretch) {
			p.guide = p.guide.Scaled(stretch)
			in.Network = p.guide
		}
	}
	// The polish needs a part of the effort in proportion to the doubt.
	labels := multilevel.Search(s.ctx, in, start, share*(1-2*s.doubt()/3), brief)

	in.Truth = truth
	if start != nil && !slices.Contains(start, model.Nowhere) && (rules == nil || keepsPins(rules, start)) {
		labels = slices.Clone(multilevel.Better(in, start, labels))
	}
	s.collect()
	s.allowance = float64(s.in.Asked()-s.earlier) + s.overhead + share*p.allowance
	s.repeat(share, func(how multilevel.Polishing) bool {
		how.Seed = s.random.Uint64()
		before := labels
		if polished, _ := multilevel.Polish(s.ctx, in, labels, how); !s.broken.Load() {
			labels = polished
			if rules == nil {
				labels = multilevel.Better(in, before, polished)
			}
		}
		s.collect()
		return true
	})
	return labels, nil
}

func keepsPins(rules *model.Hosting, labels []int32) bool {
	for v, h := range labels {
		if !rules.Allows(int32(v), h) {
			return false
		}
	}
	return true
}
