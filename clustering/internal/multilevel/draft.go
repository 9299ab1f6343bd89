package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// starters returns the measures that build starts of their own.
func starters(in *model.Problem) []*tally.Quantity {
	return slices.DeleteFunc(in.Measures.Quantities(), func(q *tally.Quantity) bool { return !q.Starts() })
}

func hasStarter(in *model.Problem) bool { return len(starters(in)) > 0 }

// startByMeasures takes one batch of the measures' own starts.
func (s *search) startByMeasures() {
	const starts = 2
	measures, best := starters(s.in), s.population[0]
	slice := int64(starterShare * float64(s.allowance) / starts)
	s.breed(starts, max(s.capacity, 1), func(w *worker, i int) solution {
		// Pieces as large as hosts do not always pack.
		grain := 1.0
		if hosted(s.in) && i > 0 {
			grain = w.logBetween(0.1, 0.7)
		}
		found := drafted(w, s.in, measures[w.below(len(measures))], grain, slice, best, !s.cyclesAreDear())
		found.drafted = best.labels == nil || !found.is(best)
		return found
	})
}

// resumeMeasureStarts gives them more work while they hold the lead.
func (s *search) resumeMeasureStarts() {
	for {
		// A limit's starts are wanted only until one keeps it.
		best := s.population[0]
		wanted := best.drafted && s.in.Measures.HasGoal() || best.broken > 0
		if !wanted || s.progress()+starterShare/2 > leadingStarterShare {
			return
		}
		s.startByMeasures()
		// Without a gain they go on only where nothing else could use the work.
		if s.population[0].rank == best.rank && (!best.drafted || !s.cyclesAreDear()) {
			return
		}
	}
}

// cyclesAreDear reports whether the allowance is too small for cycles under a measure that needs starts of its own.
func (s *search) cyclesAreDear() bool {
	return float64(s.allowance) < dearCycleWork*max(edgeCount(s.in.Network), float64(s.in.Len()))
}

// startWithoutMeasures stands in for the quick starts. A low cut often serves a measure well, and is found cheaply.
func (s *search) startWithoutMeasures() {
	best, quick, began := s.population[0], quickStyle(s.in), s.spent
	if !s.solved() && s.options.Effort != work.Fast {
		plain := *s.in
		plain.Measures = nil
		s.breed(1, 1, func(w *worker, _ int) solution {
			found := fresh(w, &plain, quick, best)
			if found.is(best) {
				return best
			}
			found, _ = measure(s.in, found.labels, found.k)
			return found
		})
	}
	if leader := s.population[0]; leader.drafted && !s.in.Measures.HasGoal() && s.options.Effort != work.Fast {
		// A start that keeps a limit has paid no heed to the cut.
		s.breed(1, 1, func(w *worker, _ int) solution { return polished(w, s.in, leader, leader) })
	}
	s.setPace(max(s.spent-began, int64(dearCycleWork/2*edgeCount(s.in.Network)), 1), quick.sweeps)
}

// drafted returns a solution from a measure's own start, which gets about so much work.
// Without polish it is annealed only if it breaks a rule.
func drafted(w *worker, in *model.Problem, q *tally.Quantity, grain float64, slice int64, best solution, polish bool) solution {
	from := best.labels
	if hosted(in) {
		// The rest goes to putting the pieces on hosts.
		slice /= 2
	}
	// A measure gains most from its own last start, and sometimes by beginning again.
	keepChance := 0.3
	if best.drafted {
		keepChance = 0.7
	}
	if !w.chance(keepChance) {
		from = nil
	}
	labels := q.Start(newDraft(w, in, grain, w.work+slice), in.Len(), from, w.random())
	if labels == nil {
		return best
	}
	k := int(slices.Max(labels)) + 1
	if hosted(in) {
		pieces := in.Contract(labels, k)
		pieces.Measures = pieces.Measures.Coarsened()
		placed := fresh(w, pieces, quickStyle(in), solution{})
		if placed.labels == nil {
			return best
		}
		labels, k = flat.Project(labels, placed.labels), placed.k
	}
	start, valid := measure(in, labels, k)
	if valid && start.feasible() && !polish {
		return start
	}
	if !valid {
		start = best
	}
	return polished(w, in, solution{labels: labels, k: k}, start)
}

// polished anneals a start gently, on the finest level alone. It returns the rival if that is better.
func polished(w *worker, in *model.Problem, start, rival solution) solution {
	st := quickStyle(in)
	st.heat, st.grain, st.corridor, st.price = 0.1, 0, 0, 3
	return better(rival, refine(w, in, start, nil, st, rival))
}

// draft is a [tally.Draft]. It lets parts join if they then take at most the share grain
// of a budget, or no more than the largest did.
type draft struct {
	*worker
	in           *model.Problem
	grain, scale float64
	limit        float64
	until        int64
	restarted    bool
	sets         flat.UnionFind
	// parts has the load of each set at its least vertex, and next links the members in a ring.
	parts   []draftPart
	next    []int32
	demands *demands
	// joining marks the parts being joined, and netSeen the nets that have been counted for them.
	joining []bool
	netSeen []int64
	joins   int64
	touched []int32
}

type draftPart struct {
	model.Load
	members int32
}

func newDraft(w *worker, in *model.Problem, grain float64, until int64) *draft {
	budget, scale := typical(in)
	if hosted(in) {
		budget = max(budget, sum(in.Weight)/float64(len(in.Hosting.Hosts)))
	}
	n := in.Len()
	return &draft{
		worker: w, in: in, grain: grain, scale: scale, limit: model.Aim(grain * budget), until: until,
		parts: make([]draftPart, n), joining: make([]bool, n), netSeen: make([]int64, in.NumNets()),
	}
}

func (d *draft) Restart() bool {
	if d.restarted && (d.work >= d.until || d.stopped()) {
		return false
	}
	in := d.in
	d.restarted, d.sets, d.next = true, flat.NewUnionFind(in.Len()), flat.Identity(in.Len())
	d.demands = newDemands(in, d.grain)
	for v := range int32(in.Len()) {
		d.parts[v] = draftPart{model.Load{Weight: in.Weight[v], Terminals: in.Terminals[v]}, 1}
		if d.scale > 0 {
			d.parts[v].Boundary = in.Degree(v)
		}
	}
	// This stands for the measure's own pass too.
	d.work += int64(55*in.Len() + 10*len(in.Adj) + 10*len(in.NetPins) + 200)
	return true
}

func (d *draft) Part(v int32) int32 { return d.sets.Find(v) }

func (d *draft) Join(vertices []int32) bool {
	parts := vertices[:0]
	for _, v := range vertices {
		if part := d.sets.Find(v); !d.joining[part] {
			d.joining[part], parts = true, append(parts, part)
		}
	}
	d.work += int64(5 * len(vertices))
	whole, fits := d.joined(parts)
	for _, part := range parts {
		d.joining[part] = false
	}
	if !fits || len(parts) < 2 {
		return fits
	}
	first := slices.Min(parts)
	for _, part := range parts {
		if d.sets.Union(first, part) {
			d.next[first], d.next[part] = d.next[part], d.next[first]
			if d.demands != nil {
				d.demands.join(part, first)
			}
		}
	}
	d.parts[first] = whole
	return true
}

// joined returns what the marked parts would be as one, and whether that fits.
func (d *draft) joined(parts []int32) (whole draftPart, fits bool) {
	limit := d.limit
	for _, part := range parts {
		own := &d.parts[part]
		whole.Weight += own.Weight
		whole.Boundary += own.Boundary
		whole.Terminals += own.Terminals
		whole.members += own.members
		limit = max(limit, own.Weight+d.scale*own.Boundary)
	}
	if len(parts) < 2 {
		return whole, true
	}
	if whole.Weight > limit || whole.Terminals > 1 || d.demands != nil && !d.demands.allJoinable(parts) {
		return whole, false
	}
	if d.scale > 0 {
		whole.Boundary = max(whole.Boundary-d.saving(parts), 0)
	}
	return whole, whole.Weight+d.scale*whole.Boundary <= limit
}

// saving returns boundary that the marked parts would lose as one. It looks only at
// the links of the small ones, and so misses those between two that are large.
func (d *draft) saving(parts []int32) (saving float64) {
	const mostMembers = 16
	largest := slices.MaxFunc(parts, func(a, b int32) int { return int(d.parts[a].members - d.parts[b].members) })
	small := func(part int32) bool { return part != largest && d.parts[part].members <= mostMembers }
	d.joins++
	for _, part := range parts {
		for v, left := part, d.parts[part].members; left > 0 && small(part); v, left = d.next[v], left-1 {
			neighbours, weights := d.in.Edges(v)
			for i, u := range neighbours {
				if other := d.sets.Find(u); other != part && d.joining[other] {
					saving += weights[i] * float64(2-flat.Bit(small(other)))
				}
			}
			d.work += int64(5 + 4*len(neighbours))
			for _, e := range d.in.Nets(v) {
				saving += d.netSaving(e)
			}
		}
	}
	return saving
}

// netSaving returns what the marked parts would save on a net, the first time that it is asked.
func (d *draft) netSaving(e int32) float64 {
	const mostPins = 64
	pins := d.in.Pins(e)
	if d.netSeen[e] == d.joins || len(pins) > mostPins {
		return 0
	}
	d.netSeen[e], d.touched = d.joins, d.touched[:0]
	d.work += int64(5 * len(pins))
	outside := false
	for _, u := range pins {
		if part := d.sets.Find(u); !d.joining[part] {
			outside = true
		} else if !slices.Contains(d.touched, part) {
			d.touched = append(d.touched, part)
		}
	}
	if len(d.touched) < 2 {
		return 0
	}
	return d.in.NetWeight[e] * float64(len(d.touched)-flat.Bit(outside))
}

// allJoinable reports whether the resources let the groups become one, and the rules each pair of the first few.
func (d *demands) allJoinable(groups []int32) bool {
	for r, demand := range d.Demand {
		total, most := 0.0, d.most[r]
		for _, g := range groups {
			total, most = total+demand[g], max(most, demand[g])
		}
		if total > most {
			return false
		}
	}
	const mostCompared = 8
	for i, g := range groups {
		if slices.ContainsFunc(groups[:min(i, mostCompared)], func(h int32) bool { return !d.Joinable(g, h) }) {
			return false
		}
	}
	return true
}
