package relax

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Crowd is a set of hosts, with all the vertices that fit on no other.
type Crowd struct {
	// Hosts is nil for all of them.
	Hosts    model.HostSet
	Vertices []int32
}

// Crowds returns the crowd of all hosts, then that of each vertex's own hosts, and
// then those of their unions, for as long as the work stays near linear.
func (p *Problem) Crowds() []Crowd {
	const mostSets, mostListedPerVertex = 512, 8
	sets, place := model.DistinctSets(p.Fit)
	own := make([][]int32, len(sets))
	for v, at := range place {
		own[at] = append(own[at], int32(v))
	}
	crowds, listed := []Crowd{{Vertices: flat.Identity(p.Len())}}, 0
	for _, hosts := range withUnions(sets[1:min(len(sets), mostSets)], p.Hosts(), mostSets) {
		crowd := Crowd{Hosts: hosts}
		for at, set := range sets {
			if set.Within(hosts) {
				crowd.Vertices = append(crowd.Vertices, own[at]...)
			}
		}
		slices.Sort(crowd.Vertices)
		crowds = append(crowds, crowd)
		listed += len(crowd.Vertices)
		if listed > mostListedPerVertex*len(place)+1<<14 {
			break
		}
	}
	return crowds
}

// withUnions adds unions of sets that overlap. Two crowds with no host in common
// prove nothing together that neither proves alone.
func withUnions(sets []model.HostSet, k, most int) []model.HostSet {
	all := slices.Clone(sets)
	for i := 0; i < len(all); i++ {
		for _, set := range sets {
			if len(all) >= most {
				return all
			}
			if !set.Meets(all[i]) || set.Within(all[i]) || all[i].Within(set) {
				continue
			}
			union := model.HostsWhere(k, func(h int32) bool { return set.Has(h) || all[i].Has(h) })
			if !slices.ContainsFunc(all, func(known model.HostSet) bool { return slices.Equal(known, union) }) {
				all = append(all, union)
			}
		}
	}
	return all
}

// Shortage is a crowd whose hosts cannot hold its vertices, by one measure.
type Shortage struct {
	Crowd
	Measure int
	// Places is how many of the vertices the hosts can hold at most, or -1 if it
	// is their sum that is too large.
	Places int
}

// Shortage returns a proof that there is no placement, if it finds one.
func (p *Problem) Shortage(crowds []Crowd) (Shortage, bool) {
	for _, crowd := range crowds {
		for _, measure := range p.Measures() {
			items, rooms := newItems(p.Amounts(measure), crowd.Vertices), descending(p.rooms(measure, crowd.Hosts))
			if items.hostsByVolume(rooms) > len(rooms) {
				return Shortage{crowd, measure, -1}, true
			}
			if needed, count, places := items.hostsByCount(rooms); needed > len(rooms) {
				amounts := p.Amounts(measure)
				largest := slices.SortedStableFunc(slices.Values(crowd.Vertices), func(u, v int32) int {
					return cmp.Compare(amounts[v], amounts[u])
				})
				return Shortage{Crowd{crowd.Hosts, largest[:count]}, measure, places}, true
			}
		}
	}
	return Shortage{}, false
}

// LeastHosts bounds the hosts in use. Crowds with no host in common each need their own.
func (p *Problem) LeastHosts(crowds []Crowd) int {
	least, separate := 0, 0
	var counted []model.HostSet
	for _, crowd := range slices.SortedStableFunc(slices.Values(crowds), func(a, b Crowd) int {
		return len(a.Hosts.List(p.Hosts())) - len(b.Hosts.List(p.Hosts()))
	}) {
		needed := p.hostsFor(crowd)
		least = max(least, needed)
		if !slices.ContainsFunc(counted, crowd.Hosts.Meets) {
			counted = append(counted, crowd.Hosts)
			separate += needed
		}
	}
	return max(least, separate)
}

// hostsFor counts a host for each isolated vertex, and the largest hosts for the rest.
func (p *Problem) hostsFor(crowd Crowd) int {
	sharing := slices.DeleteFunc(slices.Clone(crowd.Vertices), p.Hosting.IsIsolated)
	needed := min(len(sharing), 1)
	members := map[int32]int{}
	for _, v := range sharing {
		for _, g := range p.Hosting.GroupsOf(v) {
			members[g]++
			needed = max(needed, members[g])
		}
	}
	for _, measure := range p.Measures() {
		needed = max(needed, newItems(p.Amounts(measure), sharing).hosts(descending(p.rooms(measure, crowd.Hosts))))
	}
	return needed + len(crowd.Vertices) - len(sharing)
}

// LeastLoad bounds the largest load by the weights alone.
func (p *Problem) LeastLoad(crowds []Crowd) (least float64) {
	for _, crowd := range crowds {
		var budgets []float64
		for _, h := range crowd.Hosts.List(p.Hosts()) {
			budgets = append(budgets, p.Limit(Weight, h))
		}
		budgets = descending(budgets)
		least = newItems(p.Weight, crowd.Vertices).leastLoad(budgets, least)

		// The isolated vertices take hosts from the rest: at best, the smallest.
		sharing := slices.DeleteFunc(slices.Clone(crowd.Vertices), p.Hosting.IsIsolated)
		if taken := len(crowd.Vertices) - len(sharing); taken > 0 && taken < len(budgets) {
			least = newItems(p.Weight, sharing).leastLoad(budgets[:len(budgets)-taken], least)
		}
	}
	return least
}
