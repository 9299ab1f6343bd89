package exact

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/clustering/internal/lp"
)

// round turns the solution into a clustering, and keeps it if it is the best so
// far. It covers the vertices greedily with the clusters in use, and uncrosses them.
func (m *master) round() {
	type used struct {
		*lp.Column
		value float64
	}
	var support []used
	for column, value := range m.program.Support {
		support = append(support, used{column, value})
	}
	slices.SortStableFunc(support, func(a, b used) int { return cmp.Compare(b.value, a.value) })
	var cover [][]int32
	covered, missing, cost := make([]bool, m.Len()), m.Len(), 0.0
	for _, column := range support {
		before := missing
		for _, v := range column.Members {
			if !covered[v] {
				covered[v] = true
				missing--
			}
		}
		if missing < before {
			cover, cost = append(cover, column.Members), cost+column.Cost
		}
	}
	if missing == 0 && cost < 2*m.cut {
		m.meter.Spend(10 * size(m.Problem))
		m.adopt(m.pool.uncross(cover))
	}
}

// uncross returns the labels of a partition made from a cover, in which no set
// has gained boundary. Of two sets that overlap, posimodularity lets at least
// one give up the overlap at no cost.
func (p *pool) uncross(cover [][]int32) []int32 {
	labels := slices.Repeat([]int32{-1}, p.in.Len())
	for c, set := range cover {
		for {
			i := slices.IndexFunc(set, func(v int32) bool { return labels[v] >= 0 })
			if i < 0 {
				break
			}
			rival := labels[set[i]]
			rest := slices.DeleteFunc(slices.Clone(set), func(v int32) bool { return labels[v] == rival })
			if p.scratch.BoundaryOf(rest) <= p.scratch.BoundaryOf(set) {
				set = rest
				continue
			}
			for _, v := range set {
				if labels[v] == rival {
					labels[v] = -1
				}
			}
		}
		for _, v := range set {
			labels[v] = int32(c)
		}
	}
	return labels
}
