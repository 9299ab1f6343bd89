package exact

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/bound"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/reduce"
	"github.com/symsub/symsub/internal/flat"
)

// A part is a connected piece of an instance, which is solved on its own. It is
// scaled by powers of two so that its budget and first cut lie between 1 and 2.
type part struct {
	*model.Problem
	// cutScale turns the part's cuts into the whole instance's.
	cutScale float64
	unit     bound.Unit
	// labels is the best clustering known, and cut its cut.
	labels []int32
	cut    float64
	bound  float64
	// suitsDiagram says that a diagram has proved something of the part.
	suitsDiagram bool
}

// split returns a part for each connected piece of a kernel. The pieces are
// independent, because splitting a cluster between them raises no size and no cut.
func split(k reduce.Kernel) (parts []*part) {
	vertices := flat.Identity(k.Problem.Len())
	labels, _ := k.Problem.Components(k.Start)
	for c, to := range k.Pieces[1:] {
		from, piece := k.Pieces[c], k.Problem
		if len(k.Pieces) > 2 {
			piece = piece.Induce(vertices[from:to], vertices, from)
		}
		own := make([]int32, to-from)
		for i := range own {
			own[i] = labels[int(from)+i] - labels[from]
		}
		parts = append(parts, newPart(piece, own))
	}
	return parts
}

// join returns the clustering of the original vertices that the labels of a kernel's parts make.
func join(k reduce.Kernel, parts []*part) []int32 {
	labels := make([]int32, 0, k.Problem.Len())
	for c, p := range parts {
		for _, label := range p.labels {
			labels = append(labels, k.Pieces[c]+label)
		}
	}
	return k.Expand(labels)
}

func measure(in *model.Problem, labels []int32) (cut float64, feasible bool) {
	return in.Measure(labels, int(slices.Max(labels))+1)
}

func size(in *model.Problem) int { return in.Len() + len(in.Adj) + len(in.NetPins) }

// withoutFreeLinks drops the edges and nets of weight zero, which change no cut.
func withoutFreeLinks(in *model.Problem) *model.Problem {
	if !slices.Contains(in.AdjWeight, 0) && !slices.Contains(in.NetWeight, 0) {
		return in
	}
	return relinked(in, nil, 0)
}

// relinked returns the problem without its links that cost nothing, and with an
// edge of the given weight between each pair.
func relinked(in *model.Problem, pairs [][2]int32, weight float64) *model.Problem {
	network, err := flat.Build(in.Len(), func(yield func([]int, float64) bool) {
		for _, pair := range pairs {
			if !yield([]int{int(pair[0]), int(pair[1])}, weight) {
				return
			}
		}
		e := int32(-in.NumEdges())
		for pins, w := range in.Hyperedges() {
			if w > 0 && (e < 0 || in.Shape(e) == nil) && !yield(pins, w) {
				return
			}
			e++
		}
	})
	if err != nil {
		panic("exact: the links of a valid network were refused: " + err.Error())
	}
	if in.Shaped() {
		network.AddShapedNets(in.Values, func(yield func(flat.ShapedNet) bool) {
			for e, shape := range in.NetShape {
				net := flat.ShapedNet{
					Pins: in.Pins(int32(e)), Steps: in.Steps(int32(e)), Shape: shape, Least: in.NetWeight[e],
				}
				if shape != 0 && !yield(net) {
					return
				}
			}
		})
	}
	changed := *in
	changed.Network = network
	return &changed
}

func newPart(in *model.Problem, labels []int32) *part {
	cut, _ := measure(in, labels)
	if cut == 0 {
		return &part{Problem: in, labels: labels}
	}
	cutExponent, sizeExponent := math.Ilogb(cut), 0
	if in.Budget > 0 {
		sizeExponent = math.Ilogb(in.Budget)
	}
	network := *in.Network
	network.AdjWeight, network.NetWeight = shifted(in.AdjWeight, -cutExponent), shifted(in.NetWeight, -cutExponent)
	network.Values = shifted(in.Values, -cutExponent)
	scaled := &model.Problem{
		Network: &network, Weight: shifted(in.Weight, -sizeExponent), Terminals: in.Terminals,
		Scale: math.Ldexp(in.Scale, cutExponent-sizeExponent), Budget: math.Ldexp(in.Budget, -sizeExponent),
	}
	return &part{
		Problem: scaled, cutScale: math.Ldexp(1, cutExponent), unit: bound.UnitOf(&network),
		labels: labels, cut: math.Ldexp(cut, -cutExponent),
	}
}

func shifted(values []float64, exponent int) []float64 {
	result := make([]float64, len(values))
	for i, value := range values {
		result[i] = math.Ldexp(value, exponent)
	}
	return result
}

// beaten reports whether a bound leaves no room for a better clustering.
func (p *part) beaten(bound float64) bool { return p.unit.RoundUp(bound) >= p.cut*(1-gapTolerance) }

func (p *part) proved() bool { return p.beaten(p.bound) }

func (p *part) raise(bound float64) {
	bound = p.unit.RoundUp(bound)
	if bound > p.bound {
		p.bound = bound
	}
	p.bound = min(p.bound, p.cut)
}

// adopt takes labels if they are feasible and cut less.
func (p *part) adopt(labels []int32) {
	if cut, feasible := p.Measure(labels, flat.Compact(labels)); feasible && cut < p.cut {
		p.labels, p.cut = labels, cut
	}
}
