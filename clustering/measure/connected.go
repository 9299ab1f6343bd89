package measure

import (
	"context"
	"fmt"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Connected returns the limit that each part is in one piece, in the graph or hypergraph
// of a [submodular.Structured] function. The members of each further group count as
// joined too, which suits a problem's Together. An empty host is connected.
//
// Its measure is the number of elements outside the largest piece of their part.
func Connected(graph submodular.Function, joined ...[]int) (Limit, error) {
	network, err := networkOf(graph)
	if err == nil && len(joined) > 0 {
		network, err = withGroups(network, joined)
	}
	if err != nil {
		return Limit{}, err
	}
	return AtMost(&strays{network, slices.Repeat([]int32{1}, network.Len())}, 0), nil
}

func withGroups(g *flat.Network, groups [][]int) (*flat.Network, error) {
	joined, err := flat.Build(g.Len(), func(yield func([]int, float64) bool) {
		for pins, weight := range g.Hyperedges() {
			if !yield(pins, weight) {
				return
			}
		}
		for _, group := range groups {
			if !yield(group, 0) {
				return
			}
		}
	})
	if err != nil {
		return nil, fmt.Errorf("the joined groups: %w", err)
	}
	return joined, nil
}

// strays counts elements rather than pieces, so that a search sees a stray piece shrink.
type strays struct {
	network *flat.Network
	// count is the number of elements that each vertex stands for.
	count []int32
}

func (*strays) Name() string           { return "elements cut off from their part" }
func (*strays) IgnoresNumbering() bool { return true }
func (*strays) ConcurrentSafe() bool   { return true }

func (m *strays) Eval(p Partition) float64 { return m.NewCursor(p).Value() }

func (m *strays) Coarsen(groups []int, count int) Measure {
	coarse := &strays{m.network.Contract(flat.Convert[int32](groups), count), make([]int32, count)}
	for v, c := range groups {
		coarse.count[c] += m.count[v]
	}
	return coarse
}

// LowerBound is 1 if the graph's components need more parts than there are.
func (m *strays) LowerBound(_ context.Context, s Setting) float64 {
	componentOf, count := m.network.Components(nil)
	weights := make([]float64, count)
	for v, c := range componentOf {
		weights[c] += s.Weights[v]
	}
	needed := 0
	for _, weight := range weights {
		for needed++; weight > s.MostWeight && needed <= s.MostParts; needed++ {
			weight -= s.MostWeight
		}
	}
	if needed > s.MostParts {
		return 1
	}
	return 0
}
