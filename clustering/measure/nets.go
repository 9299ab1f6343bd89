package measure

import (
	"context"
	"errors"
	"iter"
	"reflect"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Connectivity returns Σ w·(λ − 1) over the hyperedges of a [submodular.Structured]
// function, where one of weight w touches λ parts. That is the volume sent when one
// part serves the others.
func Connectivity(hypergraph submodular.Function) (Measure, error) {
	return newNetMeasure(hypergraph, true)
}

// CutNets returns the weight of the hyperedges of a [submodular.Structured] function
// that are split, however many parts each one touches.
func CutNets(hypergraph submodular.Function) (Measure, error) {
	return newNetMeasure(hypergraph, false)
}

func newNetMeasure(f submodular.Function, perPart bool) (Measure, error) {
	network, err := networkOf(f)
	if err != nil {
		return nil, err
	}
	return &netMeasure{f, network, perPart}, nil
}

func networkOf(f submodular.Function) (*flat.Network, error) {
	if capability.IsNil(f) {
		return nil, errors.New("the graph is nil")
	}
	hyperedges := capability.Hyperedges(f)
	if hyperedges == nil {
		return nil, errors.New("the function is no graph or hypergraph: it does not list its hyperedges")
	}
	return flat.Share(f, hyperedges)
}

type netMeasure struct {
	source  submodular.Function
	network *flat.Network
	// perPart charges a hyperedge for each further part, and not only once.
	perPart bool
}

func (m *netMeasure) Name() string {
	if m.perPart {
		return "connectivity"
	}
	return "cut nets"
}

func (m *netMeasure) Eval(p Partition) (value float64) {
	seenBy, net := make([]int, p.Parts), 0
	for pins, weight := range m.network.Hyperedges() {
		net++
		further := -1
		for _, i := range pins {
			if part := p.Labels[i]; seenBy[part] != net {
				seenBy[part] = net
				further++
			}
		}
		if !m.perPart {
			further = min(further, 1)
		}
		value += weight * float64(further)
	}
	return value
}

func (m *netMeasure) ByPart() (submodular.Function, Fold) { return netShare{m}, Sum }

// LowerBound goes by the cut of the same hypergraph, in which a split hyperedge costs w·λ/2.
func (m *netMeasure) LowerBound(_ context.Context, s Setting) float64 {
	if !reflect.ValueOf(m.source).Comparable() || m.source != s.Boundary {
		return 0
	}
	if m.perPart {
		return s.LeastCut()
	}
	widest := 2
	for e := range int32(m.network.NumNets()) {
		widest = max(widest, min(len(m.network.Pins(e)), s.MostParts))
	}
	return 2 * s.LeastCut() / float64(widest)
}

// netShare is a part's share of a net measure. Under connectivity a part pays for each
// hyperedge that it touches, unless it has the first pin. Under cut nets it pays
// for each whose first pin it has, unless it has them all.
type netShare struct{ *netMeasure }

func (f netShare) Len() int { return f.network.Len() }

func (f netShare) Eval(s settheory.Set) (value float64) {
	outside := func(i int) bool { return !s.Contains(i) }
	for pins, weight := range f.network.Hyperedges() {
		split := slices.ContainsFunc(pins, s.Contains) && slices.ContainsFunc(pins, outside)
		if split && s.Contains(pins[0]) != f.perPart {
			value += weight
		}
	}
	return value
}

func (f netShare) Terms() iter.Seq[submodular.Term] {
	return func(yield func(submodular.Term) bool) {
		var slab termsum.Slab
		for pins, weight := range f.network.Hyperedges() {
			all, first := slab.Take(len(pins)+1), slab.Take(2)
			if f.perPart {
				for count := range pins {
					all[count+1] = weight
				}
				first[1] = -weight
			} else {
				all[len(pins)], first[1] = -weight, weight
			}
			if !yield(submodular.Term{Scope: pins, ByCount: all}) || !yield(submodular.Term{Scope: pins[:1], ByCount: first}) {
				return
			}
		}
	}
}
