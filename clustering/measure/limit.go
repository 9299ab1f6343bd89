package measure

import (
	"fmt"
	"math"
)

// Limit holds a measure on one side of a bound. A value that passes the bound by
// no more than 1e-9 of the bound is still within it.
type Limit struct {
	Measure Measure
	Bound   float64
	// Floor makes Bound the least value allowed. Otherwise it is the greatest.
	Floor bool
}

// AtMost returns the limit that m is no greater than bound.
func AtMost(m Measure, bound float64) Limit { return Limit{Measure: m, Bound: bound} }

// AtLeast returns the limit that m is no less than bound.
func AtLeast(m Measure, bound float64) Limit { return Limit{Measure: m, Bound: bound, Floor: true} }

// Holds reports whether a value of the measure is within the limit.
func (l Limit) Holds(value float64) bool {
	const tolerance = 1e-9
	if l.Floor {
		return value >= l.Bound || value >= l.Bound-tolerance*math.Abs(l.Bound)
	}
	return value <= l.Bound || value <= l.Bound+tolerance*math.Abs(l.Bound)
}

// String states the limit, as in `"memory" at most 13000`.
func (l Limit) String() string {
	side, name := "most", ""
	if l.Floor {
		side = "least"
	}
	if l.Measure != nil {
		name = l.Measure.Name()
	}
	return fmt.Sprintf("%q at %s %.10g", name, side, l.Bound)
}
