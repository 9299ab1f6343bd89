// Package ideals finds the best parts that have an order in which every arc runs forward.
//
// An ideal is a set that holds all predecessors of its members. The first j parts of such an
// answer are one, so an answer is a chain of ideals and each part the difference of two. Dynamic
// programming over them is exact. It is fast on thin graphs, which have few, and a single
// topological order is the thinnest of all.
package ideals

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Objective says what to minimise.
type Objective int

// The objectives. A clustering has only the first.
const (
	// LeastCost is the cut and the move costs.
	LeastCost Objective = iota
	LeastLoad
	// FewestHosts breaks ties by the cost.
	FewestHosts
)

// Question asks for the best ordered parts of a problem with a network. It keeps every
// rule of the hosts, and none of the user's measures.
type Question struct {
	*model.Problem
	// Arcs has no cycle. It leaves out a [model.Sealed] vertex.
	Arcs *flat.Digraph
	Objective
	// No answer may have more than Load or Cost, but for the tolerance. The lower they are, the less work it takes.
	Load, Cost float64
	// Work is the most to spend, in the units of the search.
	Work int64
}

// Answer is the outcome of a [Question].
type Answer struct {
	// Labels is nil if none was found. They are hosts, or else clusters in their order.
	Labels []int32
	// Value is the objective, and +Inf without labels.
	Value float64
	// Complete says that no answer has less.
	Complete bool
	Work     int64
}

// ideal is one that some parts make up.
type ideal struct {
	// members has a bit for each vertex.
	members string
	weight  float64
	// ways are those that no other beats in both value and hosts used.
	ways []*way
}

// way is a chain of ideals, known by its last link.
type way struct {
	before *way
	end    *ideal
	// kind is that of the last part's host.
	kind int
	used usage
	// spent is the sum of the budgets of the hosts used.
	value, spent float64
}

type solver struct {
	Question
	*walker
	hosts *kinds
	// reached finds an ideal by its members, and bySize lists those with each number of members.
	reached map[string]*ideal
	bySize  [][]*ideal
	// total is the weight of all vertices, and slack the rounding that sums of it may have.
	total, slack float64
	// from is the ideal being extended. No part that follows it on a kind of host weighs less than needed.
	from   *ideal
	size   int
	needed []float64
}

// Solve extends each ideal that it reaches, from the smallest on, by every part that fits.
func (q Question) Solve(ctx context.Context) Answer {
	n := q.Arcs.Len()
	hosts := newKinds(q.Problem, q.Load)
	if hosts == nil {
		return Answer{Value: math.Inf(1)}
	}
	s := solver{
		Question: q, walker: newWalker(ctx, q, hosts), hosts: hosts,
		reached: map[string]*ideal{}, bySize: make([][]*ideal, n+1), needed: make([]float64, len(hosts.list)),
	}
	for _, weight := range q.Weight[:n] {
		s.total += weight
	}
	s.slack = model.Tolerance * (s.total + hosts.budget*q.Load)
	empty := &ideal{members: string(s.members)}
	empty.ways = []*way{{end: empty}}
	s.bySize[0] = []*ideal{empty}
	for size, ideals := range s.bySize[:n] {
		for _, from := range ideals {
			s.from, s.size = from, size
			if s.prepare() && !s.walk(s.offer) {
				return Answer{Value: math.Inf(1), Work: s.work}
			}
		}
	}
	return s.answer()
}

// prepare goes to the ideal to extend, and reports whether any way to it may lead to an answer.
func (s *solver) prepare() bool {
	boundary := s.standAt(s.from.members)
	if s.Objective != LeastLoad {
		// By subadditivity, the parts to come have at least the boundary of their union.
		s.from.ways = slices.DeleteFunc(s.from.ways, func(w *way) bool { return !model.Fits(w.value+boundary/2, s.Cost) })
	}
	for k := range s.needed {
		s.needed[k] = math.Inf(1)
		for _, w := range s.from.ways {
			if s.hosts.spare(w.used, k) {
				s.needed[k] = min(s.needed[k], s.lack(w, k))
			}
		}
	}
	s.work += int64(3 * len(s.needed) * len(s.from.ways))
	return slices.Min(s.needed) < math.Inf(1)
}

// lack returns the weight that the next part must take, on a kind of host, for the other hosts to hold the rest.
func (s *solver) lack(w *way, k int) float64 {
	if s.Hosting == nil || s.Load > math.MaxFloat64 {
		return 0
	}
	room := (s.hosts.budget - w.spent - s.hosts.list[k].Budget) * s.Load
	return s.total - s.from.weight - room - 2*s.slack
}

// offer tries a part after each way, on each kind of host.
func (s *solver) offer(p *part) {
	var end *ideal
	for k := range s.hosts.list {
		if p.weight < s.needed[k] || p.kinds>>k&1 == 0 {
			continue
		}
		host, boundary := &s.hosts.list[k], p.boundary.value()
		load := host.Load(p.weight, boundary+p.outer)
		if !model.Fits(load, s.Load) {
			continue
		}
		cost := boundary/2 + s.moving(host)
		s.work += int64(4 * len(s.from.ways))
		for _, w := range s.from.ways {
			next := way{before: w, kind: k, used: w.used + host.one, value: w.value + cost, spent: w.spent + host.Budget}
			if s.Objective == LeastLoad {
				next.value = max(w.value, load)
			}
			if !s.hosts.spare(w.used, k) || p.weight < s.lack(w, k) || s.Objective != LeastLoad && !model.Fits(next.value, s.Cost) {
				continue
			}
			if end == nil {
				end = s.reach(p)
			}
			s.keep(end, &next)
		}
	}
}

// reach returns the ideal that a part completes.
func (s *solver) reach(p *part) *ideal {
	s.work += int64(25 + len(s.members)/8)
	end := s.reached[string(s.members)]
	if end == nil {
		end = &ideal{members: string(s.members), weight: s.from.weight + p.weight}
		s.reached[end.members] = end
		s.bySize[s.size+p.count] = append(s.bySize[s.size+p.count], end)
		s.work += int64(200 + len(s.members))
	}
	return end
}

// keep adds a way unless another is as good, and drops those that it beats.
func (s *solver) keep(end *ideal, next *way) {
	covers := func(a, b *way) bool { return a.value <= b.value && s.hosts.within(a.used, b.used) }
	s.work += int64(3 * len(end.ways))
	for _, w := range end.ways {
		if covers(w, next) {
			return
		}
	}
	kept := *next
	kept.end = end
	end.ways = append(slices.DeleteFunc(end.ways, func(w *way) bool { return covers(next, w) }), &kept)
	s.work += 60
}

// answer follows the best way to all the vertices back.
func (s *solver) answer() Answer {
	n := s.Arcs.Len()
	answer := Answer{Value: math.Inf(1), Complete: true, Work: s.work}
	var best []*way
	for _, all := range s.bySize[n] {
		for _, last := range all.ways {
			var chain []*way
			for w := last; w.before != nil; w = w.before {
				chain = append(chain, w)
			}
			value := last.value
			if s.Objective == FewestHosts {
				value = float64(len(chain))
			}
			if value < answer.Value || value == answer.Value && last.value < best[0].value {
				best, answer.Value = chain, value
			}
		}
	}
	if best != nil {
		answer.Labels = s.labels(best)
	}
	return answer
}

// labels gives the parts of a chain, which runs from the last to the first, the hosts of their kinds in order.
func (s *solver) labels(chain []*way) []int32 {
	labels, taken := make([]int32, s.Len()), make([]int, len(s.hosts.list))
	labels[len(labels)-1] = int32(len(chain))
	if s.Hosting != nil {
		labels[len(labels)-1] = int32(len(s.Hosting.Hosts))
	}
	for _, w := range slices.Backward(chain) {
		label := int32(taken[w.kind])
		if s.Hosting != nil {
			label = s.hosts.list[w.kind].hosts[label]
		}
		taken[w.kind]++
		for v := range differences(w.before.end.members, w.end.members) {
			labels[v] = label
		}
	}
	return labels
}
