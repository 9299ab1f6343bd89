package model

import (
	"cmp"
	"slices"
)

// Nowhere is the host of a vertex that has none yet.
const Nowhere = -1

// Host is a given machine. Its load is its Size over its Budget.
type Host struct {
	// Budget is positive. Scale converts boundary into weight here, and may be 0.
	Budget, Scale float64
	// Capacity has a limit for each resource: +Inf where there is none.
	Capacity []float64
	// Index is its place among the user's hosts, which is the label that a measure sees.
	Index int32
}

// Size returns what a weight and a boundary take of the host's budget.
func (h *Host) Size(weight, boundary float64) float64 { return weight + h.Scale*boundary }

// Load returns the share of the budget that a weight and a boundary take.
func (h *Host) Load(weight, boundary float64) float64 { return h.Size(weight, boundary) / h.Budget }

// Home is a host on which some of a vertex stood before, and what it costs to be elsewhere.
type Home struct {
	Host int32
	// Cost is in the units of the cut.
	Cost float64
}

// Hosting is what a placement adds to a [Problem]: the hosts, which the labels
// index, and what each vertex asks of its host. The problem's own Scale and Budget
// are then 0, and it has no terminals: they are one more apart group.
//
// Every slice over the vertices is nil if no vertex has that rule. The inner
// slices are shared between problems, and never changed.
type Hosting struct {
	Hosts []Host
	// Demand[r][v] is what v takes of resource r.
	Demand [][]float64
	// Apart[v] lists v's groups, in increasing order, out of 0..Groups-1. A host
	// holds at most one member of each. A group that is listed twice fits nowhere.
	Apart  [][]int32
	Groups int
	// Isolated vertices have a host to themselves.
	Isolated []bool
	// Allowed[v] holds the hosts that v's pins and tags leave it, or is nil for all.
	Allowed []HostSet
	// Homes[v] is in increasing order of host.
	Homes [][]Home
	// Outer[v] is boundary that v brings to any host: its links out of an induced problem.
	Outer []float64
	// Elastic makes the budgets a measure of speed alone: a search lowers the largest
	// load as far as 1, and a load above that breaks no rule.
	Elastic bool
}

// Allows reports whether v may stand on host h.
func (s *Hosting) Allows(v, h int32) bool { return s.Allowed == nil || s.Allowed[v].Has(h) }

// GroupsOf returns the apart groups of v.
func (s *Hosting) GroupsOf(v int32) []int32 {
	if s.Apart == nil {
		return nil
	}
	return s.Apart[v]
}

// IsIsolated reports whether v needs a host to itself.
func (s *Hosting) IsIsolated(v int32) bool { return s.Isolated != nil && s.Isolated[v] }

// MoveCost returns the charge for v standing on host h.
func (s *Hosting) MoveCost(v, h int32) (cost float64) {
	if s.Homes == nil {
		return 0
	}
	for _, home := range s.Homes[v] {
		if home.Host != h {
			cost += home.Cost
		}
	}
	return cost
}

// Joinable reports whether the rules, amounts aside, let u and v share some host.
func (s *Hosting) Joinable(u, v int32) bool {
	if s.IsIsolated(u) || s.IsIsolated(v) || s.Allowed != nil && !s.Allowed[u].Meets(s.Allowed[v]) {
		return false
	}
	return !slices.ContainsFunc(s.GroupsOf(u), func(g int32) bool { return slices.Contains(s.Apart[v], g) })
}

// Score ranks placements, whether or not they keep the rules.
type Score struct {
	// Broken is 0 if every rule but the budgets holds. Each vertex too many or out
	// of place adds 1, and each resource over its limit the share that does not fit.
	Broken float64
	// Load is the largest load.
	Load float64
	// Cut is half the sum of the boundaries, without Outer. Moving sums the move costs.
	Cut, Moving float64
}

// Feasible reports whether every rule holds, the budgets included.
func (s Score) Feasible() bool { return s.Broken == 0 && Fits(s.Load, 1) }

// Cost is what a search lowers once the placement is feasible.
func (s Score) Cost() float64 { return s.Cut + s.Moving }

// Compare puts the better placement first: by the rules, then by the load as far
// as it is over 1, and then by cost. So under budgets that nothing meets, the best
// placement is that of the least load.
func (s Score) Compare(t Score) int {
	if s.Broken != t.Broken {
		return cmp.Compare(s.Broken, t.Broken)
	}
	if a, b := max(s.Load, 1), max(t.Load, 1); !Fits(a, b) || !Fits(b, a) || Fits(a, 1) != Fits(b, 1) {
		return cmp.Compare(a, b)
	}
	return cmp.Compare(s.Cost(), t.Cost())
}

// Score measures a placement from scratch, given the boundary around each host.
// A label past the hosts is that of a [Sealed] vertex: it counts for the cut alone.
func (s *Hosting) Score(weights []float64, labels []int32, boundaries []float64) (score Score) {
	for _, boundary := range boundaries {
		score.Cut += boundary / 2
	}
	for h, cargo := range s.Cargoes(weights, labels) {
		host := &s.Hosts[h]
		score.Load = max(score.Load, host.Load(cargo.Weight, boundaries[h]+cargo.Outer))
		score.Moving += cargo.Moving
		score.Broken += float64(cargo.Misplaced)
		for r, used := range cargo.Used {
			if !Fits(used, host.Capacity[r]) {
				score.Broken += Breach(used, host.Capacity[r])
			}
		}
	}
	return score
}

// Cargo is what the vertices on one host add up to.
type Cargo struct {
	Weight, Outer, Moving float64
	// Used is the sum of each resource.
	Used     []float64
	Vertices int
	// Misplaced counts the vertices that are not allowed here, the second and later
	// members of each apart group, and the isolated vertices that have company.
	Misplaced int
}

// Cargoes returns the cargo of each host, leaving out vertices that are on none.
func (s *Hosting) Cargoes(weights []float64, labels []int32) []Cargo {
	cargoes := make([]Cargo, len(s.Hosts))
	isolated := make([]int, len(s.Hosts))
	for h := range cargoes {
		cargoes[h].Used = make([]float64, len(s.Demand))
	}
	taken := map[[2]int32]bool{}
	for i, h := range labels {
		if h < 0 || int(h) >= len(cargoes) {
			continue
		}
		v, cargo := int32(i), &cargoes[h]
		cargo.Vertices++
		cargo.Weight += weights[v]
		cargo.Moving += s.MoveCost(v, h)
		if s.Outer != nil {
			cargo.Outer += s.Outer[v]
		}
		for r, demand := range s.Demand {
			cargo.Used[r] += demand[v]
		}
		if !s.Allows(v, h) {
			cargo.Misplaced++
		}
		if s.IsIsolated(v) {
			isolated[h]++
		}
		for _, g := range s.GroupsOf(v) {
			if taken[[2]int32{g, h}] {
				cargo.Misplaced++
			}
			taken[[2]int32{g, h}] = true
		}
	}
	for h := range cargoes {
		if cargoes[h].Vertices > 1 {
			cargoes[h].Misplaced += isolated[h]
		}
	}
	return cargoes
}
