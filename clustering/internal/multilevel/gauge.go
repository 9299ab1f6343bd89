package multilevel

import "github.com/symsub/symsub/clustering/internal/model"

// gauge is an amount that may pass its limit at a price: the size of a cluster,
// or what a [rule] limits.
type gauge struct {
	// limit is bound, as the user gave it, with most of the tolerance.
	size, limit, bound float64
	// price is what the first unit over the limit costs, in units of cut, and
	// stiffness how fast that rises with the excess.
	price, stiffness float64
}

// setLimit makes the price double when the limit is passed by a tenth of span.
func (g *gauge) setLimit(limit, span float64) {
	g.bound, g.limit = limit, model.Aim(limit)
	g.stiffness = 10 / span
}

func (g *gauge) over() bool { return g.size > g.limit }

// leastFactor keeps a penalty positive where the stiffness is not.
const leastFactor = 0.1

// penalty is the cost of the given size.
func (g *gauge) penalty(size float64) float64 {
	excess := max(size-g.limit, 0)
	factor := 1 + g.stiffness*excess
	if factor < leastFactor {
		factor = leastFactor
	}
	return g.price * excess * factor
}

// charge is the change in the penalty if the size grew by the given amount. It has no
// branch, since whether a cluster is over its limit is as good as random.
func (g *gauge) charge(growth float64) float64 {
	before, after := max(g.size-g.limit, 0), max(g.size+growth-g.limit, 0)
	return g.price * (after - before) * (1 + g.stiffness*(after+before))
}

// grow adds to the size, and returns the change in the number of gauges that are over.
func (g *gauge) grow(growth float64) (change int) {
	if g.over() {
		change--
	}
	if g.size += growth; g.over() {
		change++
	}
	return change
}

// prohibitive is the multiple of the base price at which a limit is in effect a hard one.
const prohibitive = 1e15

// drift is how prices change after a sweep: by the factor up where a limit is
// passed, and by down where it is not. A price so tracks its Lagrange multiplier.
type drift struct{ up, down float64 }

// next returns the price that follows the given one. It is never below base.
func (d drift) next(price, base float64, over bool) float64 {
	if over {
		return min(max(price*d.up, base), base*prohibitive)
	}
	return max(price*d.down, base)
}

// reprice returns what a unit of the excess now costs on average, or 0 if there is none.
func (g *gauge) reprice(d drift, base float64) float64 {
	if g.price = d.next(g.price, base, g.over()); !g.over() {
		return 0
	}
	return g.penalty(g.size) / (g.size - g.limit)
}
