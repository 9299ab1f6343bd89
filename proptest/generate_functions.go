package proptest

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// SymmetricFunctions generates symmetric submodular functions that are zero on
// the empty set, and so never negative. Each has the capabilities of its
// [Family], and prints under %#v as the data that it was made from.
// It heeds [WithFamilies], [WithLen], [WithScales], [WithRealWeights] and [WithMixedMagnitudes].
func SymmetricFunctions(options ...Option) *rapid.Generator[submodular.Function] {
	c := newConfig(options)
	return rapid.Custom(func(t *rapid.T) submodular.Function { return c.drawFamily(t).draw(t, c.drawShape(t)) })
}

// SubmodularFunctions generates submodular functions of any sign that offer only
// Eval: a symmetric function, plus a modular one, plus a constant. Their
// minimisers are seldom trivial. It heeds the same options as [SymmetricFunctions].
func SubmodularFunctions(options ...Option) *rapid.Generator[submodular.Function] {
	c := newConfig(options)
	return rapid.Custom(func(t *rapid.T) submodular.Function {
		s := c.drawShape(t)
		f, modular := c.drawFamily(t).draw(t, s), s.even().signedWeights(t)
		constant := s.scale * oneOf(t, "constant", 0.0, 0, 5, -3)
		return closure{s.n, fmt.Sprintf("%#v + modular%v + %v", f, modular, constant), func(set settheory.Set) float64 {
			return f.Eval(set) + total(modular, set) + constant
		}}
	})
}

func (s shape) signedWeights(t *rapid.T) []float64 {
	weights := s.weights(t)
	for i, weight := range weights {
		if rapid.Bool().Draw(t, "negative") {
			weights[i] = 0 - weight
		}
	}
	return weights
}

func total(weights []float64, s settheory.Set) float64 {
	sum := 0.0
	for i := range s.All() {
		sum += weights[i]
	}
	return sum
}
