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

// Place is [multilevel.Place] for a function with no network. When ctx ends, or the
// calls run out, it returns the best that it has. The error is for an evaluation that failed.
func (p *Placer) Place(ctx context.Context, in *blackbox.Instance, rules *model.Hosting, start []int32, share float64, plan work.Plan) ([]int32, error) {
	plan.OnProgress = nil
	s := newSearch(ctx, in, plan)
	defer s.fail(nil)
	labels, err := p.place(s, rules, start, share)
	return labels, work.UnlessStopped(ctx, s.failure(err))
}

func (p *Placer) place(s *search, rules *model.Hosting, start []int32, share float64) ([]int32, error) {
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
	// A host's budget pays for the boundary's offset before anything else.
	in := &model.Problem{Network: p.guide, Weight: s.in.Weight, Terminals: s.in.Terminals, Hosting: rules.Stretch(1)}
	for h := range in.Hosting.Hosts {
		host := &in.Hosting.Hosts[h]
		host.Budget = max(host.Budget-host.Scale*s.in.Empty, host.Budget*model.Tolerance)
	}
	if err != nil || p.learner.faithful {
		return multilevel.Place(s.ctx, in, start, share, s.plan), err
	}
	brief := s.plan
	if brief.Effort == work.Best && s.doubt() > slightDoubt {
		// A long search is better spent on true gains.
		brief.Effort = work.Default
	}
	truth, k := s.lanes[0].enter(flat.Identity(s.in.Len())), len(rules.Hosts)
	if first && s.doubt() > slightDoubt {
		quick := s.plan
		quick.Effort = work.Fast
		labels := multilevel.Place(s.ctx, in, start, share, quick)
		if stretch := floats.Sum(truth.Load(labels, k)) / floats.Sum(in.Boundaries(labels, k)); stretch > 0 && flat.IsAmount(stretch) {
			p.guide = p.guide.Scaled(stretch)
			in.Network = p.guide
		}
	}
	// The polish needs a part of the effort in proportion to the doubt.
	labels := multilevel.Place(s.ctx, in, start, share*(1-2*s.doubt()/3), brief)

	in.Truth = truth
	score := func(labels []int32) model.Score { return in.Hosting.Score(in.Weight, labels, truth.Load(labels, k)) }
	if start != nil && !slices.Contains(start, model.Nowhere) && score(start).Compare(score(labels)) <= 0 && keepsPins(rules, start) {
		labels = slices.Clone(start)
	}
	s.collect()
	s.allowance = float64(s.in.Asked()-s.earlier) + s.overhead + share*p.allowance
	s.repeat(share, func(how multilevel.Polishing) bool {
		how.Seed = s.random.Uint64()
		if polished, _ := multilevel.Polish(s.ctx, in, labels, how); !s.broken.Load() {
			labels = polished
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
