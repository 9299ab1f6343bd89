package oraclesearch

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// followGuide clusters what has been learnt, and measures the answer, which need
// not be feasible. The guide is first calibrated on a quick clustering.
func (s *search) followGuide(effort work.Effort) (clustering, error) {
	s.guide = &model.Problem{
		Network: s.learner.guide(), Weight: s.in.Weight, Terminals: s.in.Terminals,
		Scale: s.in.Scale, Budget: max(s.in.Budget-s.in.Scale*s.in.Empty, 0),
	}
	if s.needsCalibration() {
		quick, err := s.clusterGuide(work.Fast)
		if err != nil {
			return quick, err
		}
		s.calibrate(s.guide, quick.labels, quick.boundaries)
	}
	found, err := s.clusterGuide(effort)
	if err != nil || s.learner.faithful {
		return found, err
	}
	if s.learner.sparse != nil {
		whole := *s.guide
		whole.Network, whole.Weight = s.learner.withTies(s.learner.given), s.in.Weight
		settled, _ := multilevel.Polish(s.ctx, &whole, slices.Clone(found.labels), s.singleMoves())
		found, err = s.measure(context.WithoutCancel(s.ctx), settled)
		s.offer(found)
	}
	if err != nil {
		return found, err
	}
	return s.merged(found), nil
}

// singleMoves steers a few cool sweeps. They take an element to where the large terms want
// it, which a sparse guide cannot see, and are all that a search can afford on those terms.
func (s *search) singleMoves() multilevel.Polishing {
	return multilevel.Polishing{Seed: s.random.Uint64(), Sweeps: 3, Heat: 0.3, Flat: 1}
}

func (s *search) needsCalibration() bool { return s.doubt() > slightDoubt || s.learner.sparse != nil }

// calibrate makes a guide's sizes match the true ones of some good clusters, by stretching it. But a sparse
// guide has left out the very links that good clusters cut, so those are shared among the elements as weight.
func (s *search) calibrate(guide *model.Problem, labels []int32, boundaries []float64) {
	scale := guide.Scale
	if guide.Hosting != nil {
		scale = slices.MinFunc(guide.Hosting.Hosts, func(a, b model.Host) int { return cmp.Compare(a.Scale, b.Scale) }).Scale
	}
	guessed, actual := floats.Sum(guide.Boundaries(labels, len(boundaries))), floats.Sum(boundaries)
	if s.learner.sparse != nil && actual > guessed {
		share := scale * (actual - guessed) / floats.Sum(s.in.Single)
		guide.Weight = floats.AddScaledTo(make([]float64, guide.Len()), guide.Weight, share, s.in.Single)
	} else if stretch := actual / guessed; stretch > 0 && flat.IsAmount(stretch) {
		guide.Network = guide.Scaled(stretch)
	}
}

func (s *search) clusterGuide(effort work.Effort) (clustering, error) {
	ctx, cancel := s.ctx, context.CancelFunc(func() {})
	if !s.learner.faithful {
		// The polish needs time in proportion to the doubt.
		ctx, cancel = work.Share(ctx, 0.9-0.6*s.doubt())
	}
	if effort == work.Best && s.doubt() > slightDoubt {
		// A long search is better spent on true gains.
		effort = work.Default
	}
	defer cancel()
	guide, start, err := feasibleGuide(s.ctx, s.guide, s.base.labels)
	if err != nil {
		return clustering{}, err
	}
	// A cost that is nearly a network is searched as that network would be. Any other has several guides, each with its own seed.
	seed := s.plan.Seed
	if s.doubt() > slightDoubt {
		seed = s.random.Uint64()
	}
	labels := multilevel.Optimize(ctx, guide, start, work.Plan{Effort: effort, Seed: seed, Threads: s.plan.Threads})
	// The answer is worth a call for each cluster even if time has run out.
	found, err := s.measure(context.WithoutCancel(ctx), labels)
	s.offer(found)
	return found, err
}

// feasibleGuide returns the guide and a feasible start for it: the given one if that
// is. It raises the budget if the guide has no feasible clustering at all.
func feasibleGuide(ctx context.Context, guide *model.Problem, start []int32) (*model.Problem, []int32, error) {
	if _, ok := guide.Measure(start, int(slices.Max(start))+1); ok {
		return guide, start, nil
	}
	cut, err := parts.Cut(guide.Network)
	if err != nil {
		return nil, nil, err
	}
	raised := *guide
	raised.Boundary = cut
	solver := feasible.ForNetwork(&raised, nil)
	cover, err := solver.Cover(ctx, raised.Budget)
	if err != nil {
		return nil, nil, err
	}
	start, _, err = solver.Uncross(ctx, cover.Sets)
	raised.Budget = cover.Enough
	return &raised, start, err
}
