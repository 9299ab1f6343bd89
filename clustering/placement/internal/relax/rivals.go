package relax

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// Match gives each of some vertices a host of its own, from its list of choices
// and early in that list where it can. If there is no way, it returns instead some
// of the vertices, by their places, that have too few choices between them.
//
// It augments along alternating paths, in O(vertices × choices) at worst.
func Match(choices [][]int32, k int) (hosts []int32, stuck []int) {
	holder := slices.Repeat([]int{-1}, k)
	hosts = make([]int32, len(choices))
	visited := make([]bool, k)
	var seat func(i int) bool
	seat = func(i int) bool {
		stuck = append(stuck, i)
		at := slices.IndexFunc(choices[i], func(h int32) bool { return holder[h] < 0 })
		if at < 0 {
			at = slices.IndexFunc(choices[i], func(h int32) bool {
				if visited[h] {
					return false
				}
				visited[h] = true
				return seat(holder[h])
			})
		}
		if at >= 0 {
			hosts[i] = choices[i][at]
			holder[hosts[i]] = i
		}
		return at >= 0
	}
	for i := range choices {
		clear(visited)
		stuck = stuck[:0]
		if !seat(i) {
			return nil, stuck
		}
	}
	return hosts, nil
}

// Rivals returns vertices of which no two may share a host, and which fit on fewer
// hosts than their number, if it finds some. It tries the isolated vertices with
// each apart group, and with one other vertex from each crowd.
func (p *Problem) Rivals(crowds []Crowd) (rivals Crowd, found bool) {
	s := p.Hosting
	var isolated []int32
	cliques := make([][]int32, s.Groups)
	for v := range int32(p.Len()) {
		if s.IsIsolated(v) {
			isolated = append(isolated, v)
			continue
		}
		for _, g := range s.GroupsOf(v) {
			cliques[g] = append(cliques[g], v)
		}
	}
	// The smallest conflict is the clearest, so the isolated vertices come in last.
	for _, clique := range append(cliques, isolated) {
		rivals, found = p.tooMany(clique)
		if found {
			return rivals, true
		}
	}
	if len(isolated) == 0 {
		return Crowd{}, false
	}
	for _, crowd := range crowds {
		sharing := slices.DeleteFunc(slices.Clone(crowd.Vertices), s.IsIsolated)
		at := slices.IndexFunc(sharing, func(v int32) bool { return slices.Equal(p.FitOf(v), crowd.Hosts) })
		if at >= 0 {
			cliques = append(cliques, sharing[at:at+1])
		}
	}
	for _, clique := range cliques {
		rivals, found = p.tooMany(slices.Concat(isolated, clique))
		if found {
			return rivals, true
		}
	}
	return Crowd{}, false
}

// tooMany returns the part of a clique that has too few hosts, by Hall's theorem.
func (p *Problem) tooMany(clique []int32) (Crowd, bool) {
	k := p.Hosts()
	if len(clique) > k {
		return Crowd{Vertices: clique}, true
	}
	// A vertex with a host for every member finds one whatever the others take.
	narrow := slices.DeleteFunc(slices.Clone(clique), func(v int32) bool { return p.FitOf(v) == nil })
	if len(narrow) < 2 {
		return Crowd{}, false
	}
	choices := make([][]int32, len(narrow))
	for i, v := range narrow {
		choices[i] = p.FitOf(v).List(k)
	}
	_, stuck := Match(choices, k)
	var crowd Crowd
	for _, i := range stuck {
		crowd.Vertices = append(crowd.Vertices, narrow[i])
	}
	crowd.Hosts = model.HostsWhere(k, func(h int32) bool {
		return slices.ContainsFunc(crowd.Vertices, func(v int32) bool { return p.FitOf(v).Has(h) })
	})
	return crowd, len(stuck) > 0
}
