package tally

import (
	"fmt"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// A function without terms may name the elements that interact. Those hints say which parts
// a vertex may gain by joining, and spare the calls for a vertex that has all its neighbours at home.

// readHints returns the graph of f's neighbours, or nil if it names none.
func readHints(f submodular.Function, guard *Guard) *flat.Network {
	neighbours := capability.Neighbors(f)
	if neighbours == nil {
		return nil
	}
	var pairs [][2]int
	for v, others := range neighbours {
		for _, u := range others {
			pairs = append(pairs, [2]int{v, u})
		}
	}
	g, err := graphOf(f.Len(), pairs)
	if err != nil {
		guard.Fail(fmt.Errorf("its function's neighbours: %w", err))
	}
	return g
}

func graphOf(n int, pairs [][2]int) (*flat.Network, error) {
	return flat.Build(n, func(yield func([]int, float64) bool) {
		for i := range pairs {
			if !yield(pairs[i][:], 1) {
				return
			}
		}
	})
}

// hintsAmong returns the hints between the given vertices, in their order.
func (f *Function) hintsAmong(vertices []int32) *flat.Network {
	if f.hints == nil {
		return nil
	}
	place := make(map[int32]int, len(vertices))
	var pairs [][2]int
	for i, v := range vertices {
		neighbours, _ := f.hints.Edges(v)
		for _, u := range neighbours {
			if j, earlier := place[u]; earlier {
				pairs = append(pairs, [2]int{i, j})
			}
		}
		place[v] = i
	}
	g, _ := graphOf(len(vertices), pairs) // Every pair is in range.
	return g
}

// hinted returns the other parts that hold neighbours of v.
func (p *Parts) hinted(v int32) []int32 {
	neighbours, _ := p.hints.Edges(v)
	p.suggested = p.suggested[:0]
	for _, u := range neighbours {
		if p.labels[u] != p.labels[v] {
			p.suggested = append(p.suggested, p.labels[u])
		}
	}
	*p.work += int64(5 + 2*len(neighbours))
	return p.suggested
}
