package exact

import (
	"encoding/binary"
	"slices"

	"github.com/symsub/symsub/clustering/internal/lp"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/region"
)

// maxPoolMembers bounds the memory of the pool.
const maxPoolMembers = 1 << 21

// pool holds the valid clusters found so far, each once.
type pool struct {
	in      *model.Problem
	columns []*lp.Column
	byKey   map[string]*lp.Column
	members int
	scratch *region.Region
}

func newPool(in *model.Problem) *pool {
	return &pool{in: in, byKey: map[string]*lp.Column{}, scratch: region.New(in)}
}

// column returns the column of a sorted set, or nil if the set is not a valid cluster.
func (p *pool) column(set []int32) *lp.Column {
	key := make([]byte, 0, 2*len(set))
	for _, v := range set {
		key = binary.AppendUvarint(key, uint64(v))
	}
	if known := p.byKey[string(key)]; known != nil {
		return known
	}
	boundary := p.scratch.BoundaryOf(set)
	if len(set) == 0 || !p.in.Holds(p.in.LoadOf(set, boundary)) {
		return nil
	}
	if p.members > maxPoolMembers {
		p.forget()
	}
	column := &lp.Column{Members: set, Cost: boundary / 2}
	p.columns, p.byKey[string(key)], p.members = append(p.columns, column), column, p.members+len(set)+32
	return column
}

// forget drops the columns that are not in the program.
func (p *pool) forget() {
	p.columns, p.members = slices.DeleteFunc(p.columns, func(c *lp.Column) bool { return !c.Holds() }), 0
	for key, c := range p.byKey {
		if !c.Holds() {
			delete(p.byKey, key)
		}
	}
}

func reducedCost(c *lp.Column, prize []float64) float64 {
	cost := c.Cost
	for _, v := range c.Members {
		cost -= prize[v]
	}
	return cost
}
