package oraclesearch

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/packing"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// laneCount is how many regions can be polished at once. It is fixed, and regions are
// dealt to lanes in turn, because a cursor's rounding depends on where it has been.
const laneCount = 8

// These bound the clusters in a region.
const smallestRegion, largestRegion = 4, 16

// polishBriefly makes a decent clustering of c for a small share of the allowance.
func (s *search) polishBriefly(c clustering) clustering {
	const mostPasses, share = 20, 0.06
	until := (1 - share) * s.left()
	for pass := 0; pass < mostPasses && s.ctx.Err() == nil && (pass == 0 || s.left() > until); pass++ {
		c = s.merged(s.polish(c, largestRegion, multilevel.Polishing{Sweeps: 4, Heat: 0.5, Afresh: 0.3}))
	}
	return s.madeFeasible(c)
}

// merged joins clusters that save boundary together, which a sparse guide may not know.
// That takes some evaluations for each cluster, so it is done only where they count for little.
func (s *search) merged(c clustering) clustering {
	const share = 0.1
	k := len(c.boundaries)
	if cost := float64(k * (16 + k/16)); cost > share*s.left() || s.in.HasCursor && k*s.in.Len() > 1<<18 || s.ctx.Err() != nil {
		return c
	}
	labels := slices.Clone(c.labels)
	labels, fewer, err := packing.Oracle(s.ctx, s.in, labels, flat.Compact(labels), true)
	joined := c
	if err == nil && fewer < k {
		joined, err = s.measure(s.ctx, labels)
	}
	if err != nil {
		s.fail(err)
		return c
	}
	s.offer(joined)
	return joined
}

// madeFeasible returns c, repaired by force if it is not feasible.
func (s *search) madeFeasible(c clustering) clustering {
	if c.feasible() || s.ctx.Err() != nil {
		return c
	}
	c, err := s.repair(s.ctx, c)
	if err != nil {
		s.fail(err)
	}
	s.offer(c)
	return c
}

// improve makes passes over c until they stall, or the allowance is spent.
func (s *search) improve(c clustering) {
	passes, stalled := 0, newStall(len(c.boundaries))
	s.repeat(1, func(how multilevel.Polishing) bool {
		c = s.polish(c, smallestRegion+s.random.IntN(largestRegion-smallestRegion), how)
		c = s.merged(c)
		passes++
		if passes > 1 {
			// The answer from the rough guide may still be the better one.
			c = s.madeFeasible(c)
			if s.best.cut < c.cut {
				c = s.best
			}
		}
		return s.best.cut > 0 && (s.plan.Effort == work.Best || !stalled.after(s.best.cut))
	})
}

// stall tells when passes have stopped paying.
type stall struct {
	// patience is how many passes in a row may gain nothing, and idle how many have.
	patience, idle int
	// marks are the values at the last gain.
	marks []float64
}

// newStall is patient for a number of clusters polished. With few clusters, gains are rare and large.
func newStall(clusters int) *stall {
	const fewestPasses, clustersPolished = 8, 4000
	return &stall{patience: max(fewestPasses, clustersPolished/clusters)}
}

// after takes the values to be lowered, as a pass left them, and reports whether the passes have stalled.
func (s *stall) after(values ...float64) bool {
	const gain = 1e-4
	s.idle++
	for i, value := range values {
		if s.marks == nil || value < s.marks[i]*(1-gain) {
			s.marks, s.idle = values, 0
			break
		}
	}
	return s.idle >= s.patience
}

// repeat makes passes until one returns false or the allowance is spent. At the best
// effort it goes on instead for a share of the time that is left, if that is limited.
func (s *search) repeat(timeShare float64, pass func(multilevel.Polishing) bool) {
	ctx, cancel := s.ctx, context.CancelFunc(func() {})
	_, endless := ctx.Deadline()
	endless = endless && s.plan.Effort == work.Best && s.plan.Calls == 0
	if endless {
		ctx, cancel = work.Share(ctx, timeShare)
	}
	defer cancel()
	// perSweep is the cost of a pass for each of its sweeps, as the last passes found it.
	perSweep, whole := 4*float64(len(s.learner.unsure)+1), s.left()
	// Passes that ask for nothing new have nothing left to find.
	const mostIdle = 50
	for first, idle := true, 0; ctx.Err() == nil && idle < mostIdle; first = false {
		if endless {
			s.allowance += max(whole-s.left(), 0)
		}
		before, calls := s.left(), s.in.Asked()
		if before < 3*perSweep && !first && !endless {
			return
		}
		// Many short cycles gain more than a few long ones.
		const fewestPasses, mostSweeps = 8, 12
		sweeps := min(max(min(before/2, whole/fewestPasses)/perSweep, 2), mostSweeps)
		how := multilevel.Polishing{Sweeps: int(sweeps), Afresh: 0.6, Flat: 0.05, Heat: 0.5 + float64(idle)/8}
		if !pass(how) {
			return
		}
		idle++
		if s.in.Asked() > calls {
			idle = 0
		}
		s.overhead += bookkeepingCost / 4 * float64((how.Sweeps+10)*(s.in.Len()+50))
		perSweep = (perSweep + (before-s.left())/float64(how.Sweeps+1)) / 2
	}
}

// polish anneals the regions of about the given number of clusters once, on true
// gains. A cluster's boundary depends on its own members only, so regions do not interact.
func (s *search) polish(c clustering, size int, how multilevel.Polishing) clustering {
	k, seed := len(c.boundaries), s.random.Uint64()
	regionOf, count := multilevel.Regions(s.guide, c.labels, k, size, seed)
	start, members := flat.Group(flat.Project(c.labels, regionOf), count)
	clusterStart, byRegion := flat.Group(regionOf, count)
	position, clusterPosition := flat.Invert(members), flat.Invert(byRegion)
	parts := make([]region, count)
	for r := range parts {
		parts[r].vertices = members[start[r]:start[r+1]]
		parts[r].labels = flat.Project(flat.Project(parts[r].vertices, c.labels), clusterPosition)
		for i := range parts[r].labels {
			parts[r].labels[i] -= clusterStart[r]
		}
		for _, label := range byRegion[clusterStart[r]:clusterStart[r+1]] {
			parts[r].boundaries = append(parts[r].boundaries, c.boundaries[label])
		}
	}
	for _, label := range c.invalid {
		parts[regionOf[label]].invalid = true
	}
	for _, v := range s.learner.unsure {
		parts[regionOf[c.labels[v]]].unsure = true
	}
	inParallel(s.threads, min(laneCount, count), func(first int) {
		for r := first; r < count && s.ctx.Err() == nil; r += laneCount {
			if !parts[r].unsure && !parts[r].invalid {
				continue
			}
			how := how
			how.Seed = seed + uint64(r)
			s.polishRegion(&s.lanes[first], &parts[r], s.guide.Induce(parts[r].vertices, position, start[r]), how)
		}
	})
	s.collect()

	labels, boundaries := make([]int32, len(members)), make([]float64, 0, k)
	for _, part := range parts {
		for i, v := range part.vertices {
			labels[v] = int32(len(boundaries)) + part.labels[i]
		}
		boundaries = append(boundaries, part.boundaries...)
	}
	c = s.judge(labels, boundaries)
	s.offer(c)
	return c
}

// region is some clusters of a clustering, labelled from 0 without gaps.
type region struct {
	vertices, labels []int32
	boundaries       []float64
	// invalid says that a cluster breaks a limit, and unsure that the guide may be wrong about one.
	invalid, unsure bool
}

// polishRegion replaces the region's clusters by better ones, if it finds any.
func (s *search) polishRegion(l *lane, r *region, guide *model.Problem, how multilevel.Polishing) {
	if len(r.boundaries) == 1 && !r.invalid {
		return
	}
	truth, labels := *guide, slices.Clone(r.labels)
	truth.Truth, truth.Weight = l.enter(r.vertices), make([]float64, guide.Len())
	for i, v := range r.vertices {
		truth.Weight[i] = s.in.Weight[v]
	}
	if guide.Len() > len(labels) {
		labels = append(labels, int32(len(r.boundaries)))
	}
	labels, feasible := multilevel.Polish(s.ctx, &truth, labels, how)
	if !feasible {
		return
	}
	k := int(slices.Max(labels)) + 1
	byOldLabel := truth.Truth.Load(labels, k)
	old := labels[:len(r.vertices)]
	found := region{vertices: r.vertices, labels: slices.Clone(old)}
	found.boundaries = make([]float64, flat.Compact(found.labels))
	for i, label := range found.labels {
		found.boundaries[label] = byOldLabel[old[i]]
	}
	if !s.broken.Load() && (r.invalid || s.cost(found) <= s.cost(*r)) {
		*r = found
	}
}

func (s *search) cost(r region) float64 {
	return floats.Sum(r.boundaries) + s.in.Empty*float64(len(r.boundaries))
}

// collect counts the lanes' work.
func (s *search) collect() {
	for i := range s.lanes {
		l := &s.lanes[i]
		s.in.Count(l.calls)
		s.overhead += l.effort
		l.calls, l.effort = 0, 0
	}
}
