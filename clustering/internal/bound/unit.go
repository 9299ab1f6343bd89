package bound

import (
	"math"

	"github.com/symsub/symsub/internal/flat"
)

// Unit is an amount of which every cut is a multiple, or 0 if none is known.
type Unit float64

// finestUnit is the least share of a weight that is tried as a unit. A finer
// one would not be told from rounding.
const finestUnit = 1e-9

// UnitOf returns the unit of the cuts of g. Weights such as 0.1 and 0.3, which
// are multiples of one amount only up to rounding, have one too.
func UnitOf(g *flat.Network) Unit {
	unit := CommonUnit(g.AdjWeight, g.NetWeight, g.Values)
	if g.NumNets() > 0 {
		// A net costs half its weight for each cluster that it touches.
		unit /= 2
	}
	return unit
}

// CommonUnit returns the largest amount of which all the values are multiples, or 0.
func CommonUnit(lists ...[]float64) Unit {
	unit := 0.0
	for _, values := range lists {
		for _, w := range values {
			if w == unit || w == 0 {
				continue
			}
			unit = commonDivisor(unit, w)
			if unit == 0 {
				return 0
			}
		}
	}
	for _, values := range lists {
		for _, w := range values {
			if w != unit && !(math.Abs(w-unit*math.Round(w/unit)) <= 1e-14*w) && w != 0 {
				return 0
			}
		}
	}
	return Unit(unit)
}

// commonDivisor is Euclid's algorithm, with remainders at the level of rounding taken for 0.
func commonDivisor(a, b float64) float64 {
	largest := max(a, b)
	for a > largest*1e-13 {
		a, b = math.Abs(math.Remainder(b, a)), a
	}
	if b < largest*finestUnit {
		return 0
	}
	// Dividing afresh sheds the error that the remainders gathered.
	return largest / math.Round(largest/b)
}

// RoundUp raises a lower bound to the next multiple of the unit.
func (u Unit) RoundUp(bound float64) float64 {
	if u == 0 {
		return bound
	}
	return max(bound, float64(u)*math.Ceil(bound*(1-margin)/float64(u)))
}
