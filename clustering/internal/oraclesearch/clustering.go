package oraclesearch

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// clustering has labels from 0 without gaps, and true boundaries, less f(∅).
type clustering struct {
	labels     []int32
	boundaries []float64
	cut        float64
	// invalid lists the clusters that break a limit.
	invalid []int32
}

func (c clustering) feasible() bool { return c.labels != nil && len(c.invalid) == 0 }

// judge completes a clustering from its labels and boundaries.
func (s *search) judge(labels []int32, boundaries []float64) clustering {
	c := clustering{labels: labels, boundaries: boundaries}
	weights, terminals := s.in.Totals(labels, len(boundaries))
	for label, boundary := range boundaries {
		boundary += s.in.Empty
		c.cut += boundary / 2
		if !s.in.Holds(model.Load{Weight: weights[label], Boundary: boundary, Terminals: terminals[label]}) {
			c.invalid = append(c.invalid, int32(label))
		}
	}
	return c
}

// measure takes over labels. It prefers a cursor, as an Eval may read the whole function.
func (s *search) measure(ctx context.Context, labels []int32) (clustering, error) {
	k := flat.Compact(labels)
	if !s.in.HasCursor || k == 1 || s.best.labels == nil {
		boundaries, err := s.in.Boundaries(ctx, labels, k)
		if err != nil {
			return clustering{}, err
		}
		floats.AddConst(-s.in.Empty, boundaries)
		return s.judge(labels, boundaries), nil
	}
	l, boundaries := &s.lanes[0], make([]float64, k)
	for c, members := range blackbox.Clusters(labels, k) {
		boundaries[c] = l.enter(members).Load(make([]int32, len(members)), 1)[0]
	}
	s.collect()
	if s.broken.Load() {
		return clustering{}, context.Cause(s.ctx)
	}
	return s.judge(labels, boundaries), nil
}

// offer keeps c if it is the best feasible clustering so far. If c is not feasible, it
// tries its valid clusters with the other elements alone, which takes no call.
func (s *search) offer(c clustering) {
	if c.labels == nil {
		return
	}
	if !c.feasible() {
		c = s.shatter(c)
	}
	if c.feasible() && c.cut < s.best.cut {
		s.best = c
		s.plan.Report(work.Progress{Cut: c.cut})
	}
}

// shatter breaks the invalid clusters of c into single elements.
func (s *search) shatter(c clustering) clustering {
	labels, boundaries := slices.Clone(c.labels), slices.Clone(c.boundaries)
	clusters := blackbox.Clusters(labels, len(boundaries))
	for _, label := range c.invalid {
		for i, v := range clusters[label] {
			if i > 0 {
				labels[v], boundaries = int32(len(boundaries)), append(boundaries, 0)
			}
			boundaries[labels[v]] = s.in.Single[v] - s.in.Empty
		}
	}
	return s.judge(labels, boundaries)
}

// repair makes c feasible by force.
func (s *search) repair(ctx context.Context, c clustering) (clustering, error) {
	labels, _, err := feasible.ForOracle(s.in, nil).Repair(ctx, c.labels, len(c.boundaries), s.base.labels, len(s.base.boundaries))
	if err != nil {
		return s.base, work.UnlessStopped(ctx, err)
	}
	repaired, err := s.measure(ctx, labels)
	if err != nil || !repaired.feasible() {
		return s.base, work.UnlessStopped(ctx, err)
	}
	return repaired, nil
}
