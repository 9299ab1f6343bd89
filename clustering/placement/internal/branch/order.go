package branch

import (
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Focus says which vertices a tree places first.
type Focus int

// The foci.
const (
	// Sizes starts from heavy vertices and strong links.
	Sizes Focus = iota
	// Rules starts from the vertices that have rivals, or few hosts.
	Rules
)

// hardness says how early a vertex should be placed. Its unit is the work of one host.
type hardness struct {
	// own is a vertex's own part, and perLink what each unit of its links to placed vertices adds.
	own     []float64
	perLink float64
	// perRival is what each placed member of one of its apart groups adds.
	perRival float64
}

func newHardness(in *model.Problem, focus Focus) hardness {
	const forced, ruled = 1e6, 4
	s, k := in.Hosting, float64(len(in.Hosting.Hosts))
	h := hardness{own: make([]float64, in.Len())}
	weight, degree, scale := 0.0, 0.0, 0.0
	for v, w := range in.Weight {
		h.own[v] = in.Degree(int32(v))
		weight += w
		degree += h.own[v]
	}
	for _, host := range s.Hosts {
		scale = max(scale, host.Scale)
	}
	perWeight := k / max(weight, scale*degree/100, 1e-300)
	// Links that take no budget still decide the cut.
	h.perLink = scale * perWeight
	if scale == 0 {
		h.perLink = k / max(degree, 1e-300)
	}
	if focus == Rules {
		h.perRival = ruled
	}
	for i, w := range in.Weight {
		v := int32(i)
		h.own[v] = w*perWeight + h.own[v]*h.perLink/4 + h.perRival*float64(len(s.GroupsOf(v)))
		if s.Allowed != nil && s.Allowed[v] != nil {
			h.own[v] += h.perRival
			if len(s.Allowed[v].List(len(s.Hosts))) == 1 {
				h.own[v] += forced
			}
		}
		if s.IsIsolated(v) {
			h.own[v] += forced / 2
		}
	}
	for r, demand := range s.Demand {
		largest := 0.0
		for _, host := range s.Hosts {
			largest = max(largest, host.Capacity[r])
		}
		for v := range demand {
			if largest > 0 && !math.IsInf(largest, 1) {
				h.own[v] += demand[v] / largest
			}
		}
	}
	return h
}

// order returns the m hardest vertices, each the hardest given those before it.
func (h hardness) order(in *model.Problem, m int) (order []int32) {
	key := make([]float64, in.Len())
	taken := make([]bool, in.Len())
	var queue flat.Queue
	raise := func(v int32, by float64) {
		if !taken[v] {
			key[v] += by
			queue.Push(-key[v], v)
		}
	}
	groups := make([][]int32, in.Hosting.Groups)
	for v := int32(in.Len()) - 1; v >= 0; v-- {
		raise(v, h.own[v])
		for _, g := range in.Hosting.GroupsOf(v) {
			groups[g] = append(groups[g], v)
		}
	}
	reached := make([]bool, in.NumNets())
	for len(order) < m {
		_, v := queue.Pop()
		if taken[v] {
			continue
		}
		taken[v] = true
		order = append(order, v)
		neighbours, weights := in.Edges(v)
		for i, u := range neighbours {
			raise(u, h.perLink*weights[i])
		}
		for _, e := range in.Nets(v) {
			if !reached[e] {
				reached[e] = true
				for _, u := range in.Pins(e) {
					raise(u, h.perLink*in.NetWeight[e])
				}
			}
		}
		for _, g := range in.Hosting.GroupsOf(v) {
			for _, u := range groups[g] {
				raise(u, h.perRival)
			}
		}
	}
	return order
}
