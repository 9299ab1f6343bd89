package parts

import (
	"cmp"
	"fmt"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Cut returns the cut of g, as a function with a cursor.
func Cut(g *flat.Network) (submodular.Incremental, error) {
	b, err := tablesOf(g)
	if err != nil {
		return nil, err
	}
	sum, err := b.Build()
	return &assembly{Sum: sum, concurrent: true}, err
}

// Assemble returns the function again, with a cursor that reads the known terms from
// their tables and calls only the large ones. It returns nil if the terms are not all of it.
func (p *Parts) Assemble() (submodular.Incremental, error) {
	// If the ends differ, the function is not symmetric, which its own values will show.
	if p.Rest || !p.isRounding(p.empty.Value()-p.full.Value()) {
		return nil, nil //nolint:nilnil // The caller goes on with the function as it is.
	}
	b, err := tablesOf(p.Known)
	if err != nil {
		return nil, err
	}
	f := &assembly{original: p.f, concurrent: capability.ConcurrentSafe(p.f)}
	if offset := p.empty.Value(); !p.isRounding(offset) {
		b.AddTable(terms.Term{Values: []float64{offset}, Counted: true})
	}
	for _, t := range p.large {
		f.concurrent = f.concurrent && !t.shared
		if err := b.AddClosure(t.index, t.scope, t.closure(p.asymmetric)); err != nil {
			return nil, p.failure(t)
		}
	}
	f.Sum, err = b.Build()
	return f, err
}

// closure returns the term less its value on the empty set, or else its symmetric part. Where the
// known terms are symmetric, so is the sum of the large ones, and they need only one call for a value.
func (t *largeTerm) closure(symmetrize bool) func(settheory.Set) float64 {
	if symmetrize {
		return func(s settheory.Set) float64 {
			return symmetricPart(t.cost(s), t.cost(s.Complement()), t.empty, t.full)
		}
	}
	return func(s settheory.Set) float64 { return t.cost(s) - t.empty }
}

// tablesOf returns a builder that holds each link of g as a table.
func tablesOf(g *flat.Network) (*termsum.Builder, error) {
	b, err := termsum.NewBuilder(g.Len())
	if err != nil {
		return nil, fmt.Errorf("the boundary function's structure: %w", err)
	}
	b.Reserve(g.NumEdges()+g.NumNets(), len(g.Adj)+len(g.NetPins))
	var t terms.Term
	net := int32(-g.NumEdges())
	for pins, weight := range g.Hyperedges() {
		t.Pins, t.Steps, t.Values = t.Pins[:0], t.Steps[:0], append(t.Values[:0], 0)
		for _, v := range pins {
			t.Pins, t.Steps, t.Values = append(t.Pins, int32(v)), append(t.Steps, 1), append(t.Values, weight)
		}
		t.Values[len(pins)] = 0
		if net >= 0 && g.Shape(net) != nil {
			b.AddTable(shapedTerm(g, net))
		} else {
			b.AddTable(t)
		}
		net++
	}
	return b, nil
}

func shapedTerm(g *flat.Network, e int32) terms.Term {
	whole := int32(0)
	for _, step := range g.Steps(e) {
		whole += step
	}
	return terms.Term{Pins: g.Pins(e), Steps: g.Steps(e), Values: g.Shape(e)[:whole+1]}
}

// assembly is a sum of tables and calls, as a function.
type assembly struct {
	*termsum.Sum
	// original, unless nil, is the function whose terms are called.
	original   submodular.Function
	concurrent bool
}

func (f *assembly) NewCursor(start settheory.Set) submodular.Cursor { return f.Sum.NewCursor(start) }
func (f *assembly) ConcurrentSafe() bool                            { return f.concurrent }
func (f *assembly) Err() error                                      { return cmp.Or(capability.Err(f.original), f.Sum.Err()) }
