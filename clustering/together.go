package clustering

import (
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// grouping makes each Together group one element. The zero grouping changes nothing.
type grouping struct {
	// of gives each element's group. Groups are numbered in order of first use.
	of []int32
	// first gives each group's least element.
	first []int
	// The elements of group g are sorted[start[g]:start[g+1]], in increasing order.
	start, sorted []int32
}

// merged returns the normalized problem p over its groups.
func (p Problem) merged() (Problem, grouping, error) {
	g := newGrouping(p)
	merged := p
	if merged.Together = nil; g.of == nil {
		return merged, g, nil
	}
	merged.Terminals = make([]int, len(p.Terminals))
	holder := map[int32]int{}
	for i, t := range p.Terminals {
		if other, held := holder[g.of[t]]; held {
			witness := Witness{Element: other, Set: g.members(g.of[t]), LeastBudget: math.Inf(1)}
			return p, g, &InfeasibleError{Witness: witness, Budget: p.Budget, Conflict: []int{other, t}, name: p.Name}
		}
		holder[g.of[t]], merged.Terminals[i] = t, int(g.of[t])
	}
	merged.Weights = make([]float64, len(g.first))
	for i, w := range p.Weights {
		merged.Weights[g.of[i]] += w
	}
	if p.Name != nil {
		merged.Name = func(group int) string { return p.Name(g.first[group]) }
	}
	merged.Limits, merged.Goal = p.given().Merged(flat.Convert[int](g.of))
	var err error
	merged.Boundary, err = submodular.Merge(p.Boundary, flat.Convert[int](g.of))
	return merged, g, err
}

func newGrouping(p Problem) grouping {
	if len(p.Together) == 0 {
		return grouping{}
	}
	of, count := flat.JoinGroups(len(p.Weights), p.Together)
	if count == len(of) {
		return grouping{}
	}
	first := make([]int, 0, count)
	for i, group := range of {
		if int(group) == len(first) {
			first = append(first, i)
		}
	}
	start, sorted := flat.Group(of, count)
	return grouping{of, first, start, sorted}
}

// element returns the least element of a group.
func (g grouping) element(group int32) int {
	if g.of == nil {
		return int(group)
	}
	return g.first[group]
}

// members returns the elements of the groups, in increasing order.
func (g grouping) members(groups ...int32) []int {
	if g.of == nil {
		return slices.Sorted(slices.Values(flat.Convert[int](groups)))
	}
	var members []int
	for _, group := range groups {
		for _, i := range g.sorted[g.start[group]:g.start[group+1]] {
			members = append(members, int(i))
		}
	}
	slices.Sort(members)
	return members
}

// lower puts each group where most of its elements are, if most agree.
func (g grouping) lower(labels []int) []int {
	if g.of == nil {
		return labels
	}
	leader, lead := make([]int, len(g.first)), make([]int, len(g.first))
	for i, group := range g.of {
		if lead[group] == 0 {
			leader[group] = labels[i]
		}
		if leader[group] == labels[i] {
			lead[group]++
		} else {
			lead[group]--
		}
	}
	return leader
}

// lift gives each element its group's label.
func (g grouping) lift(c partition) partition {
	if g.of != nil {
		c.labels = flat.Project(g.of, c.labels)
	}
	return c
}
