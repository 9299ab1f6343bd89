package model

import (
	"cmp"
	"context"
	"math/bits"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Table returns the boundary of every set, indexed by its bits. It asks for half of them.
func (p *Problem) Table(ctx context.Context) ([]float64, error) {
	table := make([]float64, 1<<p.Len())
	fill := p.tabulateFunction
	if p.Network != nil {
		fill = p.tabulateNetwork
	}
	half := table[:len(table)/2]
	if err := fill(ctx, half); err != nil {
		return nil, err
	}
	for set, value := range half {
		table[len(table)-1-set] = value
	}
	return table, nil
}

func (p *Problem) tabulateNetwork(ctx context.Context, values []float64) error {
	side := make([]int32, p.Len())
	for set := range values {
		if set%1024 == 1023 && ctx.Err() != nil {
			return ctx.Err()
		}
		for v := range side {
			side[v] = int32(set >> v & 1)
		}
		values[set] = p.Boundaries(side, 2)[1]
	}
	return nil
}

func (p *Problem) tabulateFunction(ctx context.Context, values []float64) error {
	// The context is seen only between batches, so they are long only where that pays.
	batch := 1
	if _, ok := p.Boundary.(submodular.Batcher); ok {
		batch = min(len(values), 64)
	}
	sets := make([]settheory.Set, batch)
	for k := range sets {
		sets[k] = settheory.NewSet(p.Len())
	}
	for first := 0; first < len(values) && ctx.Err() == nil; first += batch {
		for k, s := range sets {
			s.Clear()
			for rest := uint(first + k); rest != 0; rest &= rest - 1 {
				s.Add(bits.TrailingZeros(rest))
			}
		}
		capability.EvalBatch(p.Boundary, sets, values[first:first+batch])
		for k, s := range sets {
			if value := values[first+k]; !capability.Finite(value) {
				return cmp.Or(ctx.Err(), capability.ValueError(p.Boundary, s, value))
			}
		}
	}
	return ctx.Err()
}
