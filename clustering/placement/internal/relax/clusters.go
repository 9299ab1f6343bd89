package relax

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flow"
)

// Clustering returns a clustering problem that every placement within the load
// solves: its one budget and scale are as generous as any host's. Its terminals
// are the larger of an apart group with the isolated vertices, and a pinned vertex from each host.
func (p *Problem) Clustering(load float64) *model.Problem {
	budget, scale := 0.0, math.Inf(1)
	for _, host := range p.Hosting.Hosts {
		budget = max(budget, host.Budget)
	}
	for _, host := range p.Hosting.Hosts {
		scale = min(scale, host.Scale*(budget/host.Budget))
	}
	relaxed := *p.Problem
	relaxed.Hosting = nil
	relaxed.Budget, relaxed.Scale = load*budget, scale
	relaxed.Terminals = make([]int32, p.Len())
	for _, v := range p.terminals() {
		relaxed.Terminals[v] = 1
	}
	return &relaxed
}

func (p *Problem) terminals() []int32 {
	var isolated, most []int32
	for _, pinned := range p.pinned() {
		if at := slices.IndexFunc(pinned, func(v int32) bool { return !p.Hosting.IsIsolated(v) }); at >= 0 {
			most = append(most, pinned[at])
		}
	}
	groups := make([][]int32, p.Hosting.Groups)
	for v := range int32(p.Len()) {
		if p.Hosting.IsIsolated(v) {
			isolated = append(isolated, v)
			continue
		}
		for _, g := range p.Hosting.GroupsOf(v) {
			groups[g] = append(groups[g], v)
			if len(groups[g]) > len(most) {
				most = groups[g]
			}
		}
	}
	return append(isolated, most...)
}

// pinned lists for each host the vertices that fit on no other.
func (p *Problem) pinned() [][]int32 {
	pinned := make([][]int32, p.Hosts())
	sets, place := model.DistinctSets(p.Fit)
	choices := make([][]int32, len(sets))
	for at, set := range sets {
		choices[at] = set.List(p.Hosts())
	}
	for v, at := range place {
		if hosts := choices[at]; len(hosts) == 1 {
			pinned[hosts[0]] = append(pinned[hosts[0]], int32(v))
		}
	}
	return pinned
}

// Anchor is a host with vertices that fit on no other, and the least that any set with them takes there.
type Anchor struct {
	Host   int32
	Pinned []int32
	// Set has the least size, which is Size.
	Set  []int32
	Size float64
}

// Anchors finds the least set of as many hosts as the meter allows, each by a
// maximum flow on a plain network. With boundaryOnly, a set's size is its boundary.
func (p *Problem) Anchors(meter *work.Meter, boundaryOnly bool) (anchors []Anchor) {
	const stepsPerArc, stepsPerLayout = 4, 12
	var solver *flow.Solver
	solverScale := math.NaN()
	for i, pinned := range p.pinned() {
		h := int32(i)
		weight, scale := p.Weight, p.Hosting.Hosts[h].Scale
		if boundaryOnly {
			weight, scale = nil, 1
		}
		if len(pinned) == 0 || scale == 0 {
			continue
		}
		if scale != solverScale {
			if !meter.Spend(stepsPerLayout * (p.Len() + len(p.Adj) + len(p.NetPins))) {
				break
			}
			solver, solverScale = flow.NewSolver(p.Network, weight, scale), scale
		}
		before := solver.Work()
		cut, err := solver.Least(meter.Context(), pinned, p.barredBeside(pinned, h), math.Inf(1))
		if err != nil {
			break
		}
		anchors = append(anchors, Anchor{h, pinned, slices.Clone(cut.Members), cut.Size * (1 - margin)})
		if !meter.Spend(stepsPerArc * int(solver.Work()-before)) {
			break
		}
	}
	return anchors
}

// barredBeside tests for the vertices that cannot join the pinned ones on host h.
func (p *Problem) barredBeside(pinned []int32, h int32) func(v int32) bool {
	s := p.Hosting
	taken := map[int32]bool{}
	for _, v := range pinned {
		for _, g := range s.GroupsOf(v) {
			taken[g] = true
		}
	}
	sealed := slices.ContainsFunc(pinned, s.IsIsolated)
	return func(v int32) bool {
		return sealed || s.IsIsolated(v) || !p.FitOf(v).Has(h) ||
			slices.ContainsFunc(s.GroupsOf(v), func(g int32) bool { return taken[g] })
	}
}
