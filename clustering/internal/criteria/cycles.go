package criteria

import (
	"fmt"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/internal/flat"
)

// Cycle is elements that must share a part, since the arcs of a limit lead from each to all others.
type Cycle struct {
	// Elements is in increasing order, and Limit is the limit's index.
	Elements []int
	Limit    int
	title    string
}

// Cycles is all those of a problem.
type Cycles []Cycle

// Cycles returns those of the ordered limits, where each of the valid groups counts as
// one element. It ignores a measure that fails, which [New] then reports.
func (g Given) Cycles(together [][]int) (cycles Cycles) {
	graphs := make([]*flat.Digraph, len(g.Limits))
	for i, limit := range g.Limits {
		graphs[i] = tally.ArcsOf(limit, g.Elements, &tally.Guard{})
	}
	// What one limit joins may close a cycle of another's.
	for i, quiet := 0, 0; quiet < len(graphs); i = (i + 1) % len(graphs) {
		quiet++
		if graphs[i] == nil {
			continue
		}
		groupOf, groups := flat.JoinGroups(g.Elements, cycles.With(together))
		component, count := graphs[i].Contract(groupOf, groups).StrongComponents()
		start, members := flat.Group(flat.Project(groupOf, component), count)
		for c := range count {
			elements := members[start[c]:start[c+1]]
			if slices.ContainsFunc(elements, func(v int32) bool { return groupOf[v] != groupOf[elements[0]] }) {
				cycles, quiet = append(cycles, Cycle{flat.Convert[int](elements), i, g.title(i)}), 1
			}
		}
	}
	return cycles
}

// With returns some groups, and one more for each cycle.
func (cs Cycles) With(groups [][]int) [][]int {
	groups = slices.Clip(groups)
	for _, cycle := range cs {
		groups = append(groups, cycle.Elements)
	}
	return groups
}

// Among returns the largest cycle that has one of the elements, or nil.
func (cs Cycles) Among(elements []int) (largest *Cycle) {
	given := map[int]bool{}
	for _, i := range elements {
		given[i] = true
	}
	for i, cycle := range cs {
		met := slices.ContainsFunc(cycle.Elements, func(i int) bool { return given[i] })
		if met && (largest == nil || len(cycle.Elements) > len(largest.Elements)) {
			largest = &cs[i]
		}
	}
	return largest
}

// Explain says why the elements share a part.
func (c *Cycle) Explain(name model.Namer) string {
	return fmt.Sprintf("%s are on a cycle of arcs, so %s keeps them together", name.List(c.Elements), c.title)
}
