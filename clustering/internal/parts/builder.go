package parts

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
)

// rounding is the share of some values that a few operations on them may lose.
const rounding = 0x1p-50

// builder collects the links of a network. Each term becomes edges, a net or a shaped net.
type builder struct {
	// The pins of plain link e are linkStart[e] to linkStart[e+1] in linkPins.
	linkStart, linkPins []int32
	linkWeight          []float64

	shaped []flat.ShapedNet
	values []float64
	// shapeOf finds values that are there already, by their bytes.
	shapeOf map[string]int32
	key     []byte

	symmetric []float64
}

func newBuilder() *builder {
	return &builder{linkStart: []int32{0}, values: []float64{0}, shapeOf: map[string]int32{}}
}

func (b *builder) network(n int) (*flat.Network, error) {
	g, err := flat.Build(n, b.links)
	if err == nil && len(b.shaped) > 0 {
		g.AddShapedNets(b.values, slices.Values(b.shaped))
	}
	return g, err
}

func (b *builder) links(yield func([]int, float64) bool) {
	var pins []int
	for e, weight := range b.linkWeight {
		pins = pins[:0]
		for _, v := range b.linkPins[b.linkStart[e]:b.linkStart[e+1]] {
			pins = append(pins, int(v))
		}
		if !yield(pins, weight) {
			return
		}
	}
}

func (b *builder) addPlain(weight float64, pins ...int32) {
	if weight > 0 {
		b.linkPins = append(b.linkPins, pins...)
		b.linkStart = append(b.linkStart, int32(len(b.linkPins)))
		b.linkWeight = append(b.linkWeight, weight)
	}
}

// addKnown adds the symmetric part of a table or of a function of a count. It reports
// whether that is all of the term, but for a constant.
func (b *builder) addKnown(t terms.Term) (symmetric bool, err error) {
	// A term's own arithmetic may have lost this share of its largest value.
	const forgiven = 1e-10
	last := len(t.Values) - 1
	empty, full := t.Values[0], t.Values[last]
	largest := max(slices.Max(t.Values), -slices.Min(t.Values))
	b.symmetric, symmetric = b.symmetric[:0], true
	for at, value := range t.Values {
		rest := t.Values[last-at]
		part := symmetricPart(value, rest, empty, full)
		if part < -forgiven*largest {
			return false, fmt.Errorf("it is not submodular: the two sides of a split cost %v and %v, "+
				"less in all than none and all do, %v and %v", value, rest, empty, full)
		}
		b.symmetric = append(b.symmetric, max(part, 0))
		symmetric = symmetric && value == rest
	}
	b.addSymmetric(t.Pins, t.Steps, b.symmetric, t.Counted)
	return symmetric, nil
}

// symmetricPart returns (t(S) + t(scope∖S) − t(∅) − t(scope)) / 2. Only the rounding of
// those four values is taken for 0, so a large value elsewhere in the term erases nothing.
func symmetricPart(value, rest, empty, full float64) float64 {
	part := (value + rest - (empty + full)) / 2
	if math.Abs(part) <= rounding*max(math.Abs(value), math.Abs(rest), math.Abs(empty), math.Abs(full)) {
		return 0
	}
	return part
}

// addSymmetric adds a term whose values are symmetric, not negative, and 0 at both ends.
func (b *builder) addSymmetric(pins, steps []int32, values []float64, counted bool) {
	if len(pins) < 2 {
		return
	}
	const alike = 1e-13
	splits := values[1 : len(values)-1]
	least, most := slices.Min(splits), slices.Max(splits)
	switch {
	case most-least <= alike*most:
		b.addPlain(least, pins...)
	case len(pins) <= 3:
		flat.AsEdges(pins, func(i int) float64 { return values[steps[i]] }, func(u, v int32, weight float64) { b.addPlain(weight, u, v) })
	case least == 0 && !counted:
		// A free split means that the term is the sum of its two sides.
		side := int32(1 + slices.Index(splits, 0))
		b.addSide(pins, values, side)
		b.addSide(pins, values, int32(len(values)-1)-side)
	default:
		b.shaped = append(b.shaped, flat.ShapedNet{Pins: slices.Clone(pins), Steps: slices.Clone(steps), Shape: b.shape(values), Least: least})
	}
}

// addSide adds the part of a table that lies on the pins in a mask.
func (b *builder) addSide(pins []int32, table []float64, mask int32) {
	var kept, steps []int32
	for i, v := range pins {
		if mask>>i&1 != 0 {
			kept, steps = append(kept, v), append(steps, 1<<len(steps))
		}
	}
	// This visits the subsets of mask in increasing order.
	values := make([]float64, 1<<len(kept))
	for at, subset := 0, int32(0); at < len(values); at, subset = at+1, (subset-mask)&mask {
		values[at] = table[subset]
	}
	b.addSymmetric(kept, steps, values, false)
}

// affords keeps the tables within 256 MB, and a little for each net.
func (b *builder) affords(values []float64) bool {
	return len(b.values)+len(values) <= min(1<<25+256*len(b.shaped), math.MaxInt32)
}

// shape returns where the values stand. Terms that share them share the cache too.
func (b *builder) shape(values []float64) int32 {
	const longestShared = 1 << 10
	at := int32(len(b.values))
	if len(values) <= longestShared {
		b.key = b.key[:0]
		for _, value := range values {
			b.key = binary.LittleEndian.AppendUint64(b.key, math.Float64bits(value))
		}
		if known, ok := b.shapeOf[string(b.key)]; ok {
			return known
		}
		b.shapeOf[string(b.key)] = at
	}
	b.values = append(b.values, values...)
	return at
}
