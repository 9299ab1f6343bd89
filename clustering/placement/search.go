package placement

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// attempt is one call of the engine, which knows two goals: the least cut within
// the budgets, and the least load.
type attempt struct {
	// rules have no isolated vertices, and charge for moves in the units of the cut.
	rules *model.Hosting
	// hosts, if not nil, are the only ones to use.
	hosts []int32
	start []int32
	// share is the part of the effort's work to spend.
	share float64
	// unit, if not 0, turns the engine's progress into values of the objective.
	unit float64
}

// searcher spends one effort's work on the objective.
type searcher struct {
	*run
	plan work.Plan
	// left is the share of the work that remains.
	left float64
}

// search offers what the engine finds. Each try takes another way from the start,
// but the best effort's long search goes on from the best placement so far.
func (r *run) search(ctx context.Context, plan work.Plan, try int) {
	r.Report(work.Progress{Stage: "search"})
	// Each call of the engine takes the next seed.
	plan.Seed += uint64(try) << 32
	s := searcher{run: r, plan: plan, left: 1}
	if r.mending() {
		defer s.restrain(ctx)()
	}
	start := r.startHosts()
	if r.best.feasible && plan.Effort == work.Best {
		start = r.best.labels
	}
	switch r.Minimize {
	case MaxLoad:
		s.lowerLoad(ctx, start, try)
	case Cut:
		rules := r.seatIsolated(r.engine.Hosting, 1, try).Charge(r.perMove)
		s.place(ctx, attempt{rules: rules, start: start, share: s.left, unit: 1})
	case HostsUsed:
		s.lowerHosts(ctx, start, try)
	}
}

// sketch offers a placement that was made without the boundary. It takes one call for
// each host, and leaves something to show if the function's calls or its process end early.
func (r *run) sketch(ctx context.Context) {
	in := *r.floor.Problem
	in.Hosting = r.seatIsolated(in.Hosting, 1, 0)
	if r.Minimize == MaxLoad {
		in.Hosting = in.Hosting.Stretch(cmp.Or(r.leastLoad, 1))
	}
	r.offer(ctx, multilevel.Place(ctx, &in, r.startHosts(), 1, work.Plan{Effort: work.Fast, Seed: r.Seed, Threads: 1}))
}

// place runs the engine, and offers its answer. Once the run has halted, it does so
// only if there is nothing yet to show.
func (s *searcher) place(ctx context.Context, a attempt) candidate {
	if s.halted(ctx) && (s.best.labels != nil || s.failure != nil) {
		return candidate{}
	}
	plan := s.plan
	s.plan.Seed++
	if plan.OnProgress = nil; a.unit > 0 {
		plan.OnProgress = func(news work.Progress) { s.Report(work.Progress{Cut: news.Cut * a.unit}) }
	}
	if n := s.engine.Len(); a.hosts == nil && len(s.Hosts) > n && s.criteria.Measures().IgnoreNumbering() {
		a.hosts = hostsWorthTrying(a.rules, n)
	}
	if a.hosts != nil {
		a.rules, a.start = a.rules.Select(a.hosts), renumbered(a.start, a.hosts, len(s.Hosts))
	}
	share := a.share
	if _, limited := ctx.Deadline(); limited && plan.Effort == work.Best {
		// The engine takes its share of the time that is left, and not of the whole.
		share = min(1, a.share/max(s.left, a.share))
	}
	s.left -= a.share
	share *= 1 - s.searchSpared
	labels, err := s.engine.Search(ctx, a.rules, s.criteria.Measures(), a.start, share, plan)
	if s.failed(ctx, err); labels == nil {
		return candidate{}
	}
	if a.hosts != nil {
		labels = flat.Project(labels, a.hosts)
	}
	return s.offer(ctx, labels)
}

// renumbered gives each label its place among some of k hosts, or none.
func renumbered(labels, hosts []int32, k int) []int32 {
	if labels == nil {
		return nil
	}
	place := slices.Repeat([]int32{model.Nowhere}, k)
	for i, h := range hosts {
		place[h] = int32(i)
	}
	labels = slices.Clone(labels)
	for v, h := range labels {
		if h != model.Nowhere {
			labels[v] = place[h]
		}
	}
	return labels
}
