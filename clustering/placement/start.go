package placement

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// startHosts puts each vertex where most of it stood, or nowhere. It is nil without a start.
func (r *run) startHosts() []int32 {
	homes := r.engine.Hosting.Homes
	if homes == nil {
		return nil
	}
	hosts := slices.Repeat([]int32{model.Nowhere}, len(homes))
	for v, own := range homes {
		if len(own) > 0 {
			hosts[v] = slices.MaxFunc(own, func(a, b model.Home) int { return cmp.Compare(a.Cost, b.Cost) }).Host
		}
	}
	return hosts
}

// considerStart makes sure that the answer is no worse than a complete start.
func (r *run) considerStart(ctx context.Context) {
	if start := r.startHosts(); start != nil && !slices.Contains(start, model.Nowhere) {
		r.offer(ctx, start)
	}
}

// mending reports whether the start has gaps to fill, and nobody has priced a move.
func (r *run) mending() bool {
	start := r.startHosts()
	placed := func(h int32) bool { return h != model.Nowhere }
	return r.MoveCost == 0 && slices.Contains(start, model.Nowhere) && slices.ContainsFunc(start, placed)
}

// restrain makes the search charge for moves although the objective does not, until
// release is called. Whoever fills the gaps in a placement does not want the rest
// turned over for a small gain, so a move must earn half an element's share of the
// load or the cut that filling them alone gives.
func (s *searcher) restrain(ctx context.Context) (release func()) {
	const share, perShare = 0.15, 0.5
	start := s.startHosts()
	rules := stayingPut(s.seatIsolated(s.engine.Hosting, max(s.leastLoad, 1), 0), start)
	filled := attempt{rules: rules.Charge(0), start: start, share: share}
	if s.Minimize == MaxLoad {
		filled = s.elastic(rules, start, share)
	}
	found := s.place(ctx, filled)
	worth := math.Abs(s.cost(found.Cut, found.goal))
	if s.Minimize == MaxLoad {
		worth = found.Load
	}
	s.charge(perShare * worth / float64(len(s.Weights)))
	return func() { s.charge(s.MoveCost) }
}

// charge sets what a move costs when placements are compared.
func (r *run) charge(perMove float64) {
	r.perMove = perMove
	if best := r.best; best.labels != nil {
		r.best = candidate{}
		r.consider(best.labels, best.boundaries)
	}
}

// keepHomes lets like hosts trade all that they hold, if that saves moves. It
// pairs each cargo with a host greedily, by how much of it stood there.
func (r *run) keepHomes(labels []int32, boundaries []float64) {
	s := r.engine.Hosting
	if s.Homes == nil || !r.criteria.Measures().IgnoreNumbering() {
		return
	}
	type pair struct{ cargo, host int32 }
	kinds, staying := r.kinds(), map[pair]float64{}
	for v, h := range labels {
		for _, home := range s.Homes[v] {
			if kinds[home.Host] == kinds[h] {
				staying[pair{h, home.Host}] += home.Cost
			}
		}
	}
	target, taken := slices.Repeat([]int32{model.Nowhere}, len(kinds)), make([]bool, len(kinds))
	saved := 0.0
	for _, p := range slices.SortedFunc(maps.Keys(staying), func(a, b pair) int {
		return cmp.Or(cmp.Compare(staying[b], staying[a]), cmp.Compare(a.cargo, b.cargo), cmp.Compare(a.host, b.host))
	}) {
		if p.cargo == p.host {
			saved -= staying[p]
		}
		if target[p.cargo] == model.Nowhere && !taken[p.host] {
			target[p.cargo], taken[p.host] = p.host, true
			saved += staying[p]
		}
	}
	if saved <= 0 {
		return
	}
	free := map[int32][]int32{}
	for h, kind := range kinds {
		if !taken[h] {
			free[kind] = append(free[kind], int32(h))
		}
	}
	before := slices.Clone(boundaries)
	for cargo, kind := range kinds {
		if target[cargo] == model.Nowhere {
			target[cargo], free[kind] = free[kind][0], free[kind][1:]
		}
		boundaries[target[cargo]] = before[cargo]
	}
	for v, h := range labels {
		labels[v] = target[h]
	}
}
