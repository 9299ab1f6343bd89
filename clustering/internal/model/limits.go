package model

import "math"

// Tolerance is the share of a limit by which a load may exceed it, and the share
// of a cut by which a bound may miss it. No other tolerance decides an answer.
const Tolerance = 1e-9

// Fits reports whether an amount is within a limit.
func Fits(amount, limit float64) bool { return amount <= Ceiling(limit) }

// Ceiling returns the largest amount that fits a limit. A proof must allow for it.
func Ceiling(limit float64) float64 { return limit * (1 + Tolerance) }

// Aim returns the largest amount that a search should accept. It keeps a little
// of the tolerance back, as a running sum may differ from one made from scratch.
func Aim(limit float64) float64 { return limit * (1 + math.Copysign(0.98*Tolerance, limit)) }

// Meets reports whether a lower bound proves a cut, or any value, optimal.
func Meets(bound, cut float64) bool { return bound >= cut*(1-math.Copysign(Tolerance, cut)) }

// Load is what a cluster carries.
type Load struct {
	Weight, Boundary float64
	Terminals        int32
}

// LoadOf returns the load of the given members, whose boundary is known.
func (p *Problem) LoadOf(members []int32, boundary float64) Load {
	load := Load{Boundary: boundary}
	for _, v := range members {
		load.Weight += p.Weight[v]
		load.Terminals += p.Terminals[v]
	}
	return load
}

// Size returns what a weight and a boundary take of the budget.
func (p *Problem) Size(weight, boundary float64) float64 { return weight + p.Scale*boundary }

// Fits reports whether a weight and a boundary are within the budget.
func (p *Problem) Fits(weight, boundary float64) bool {
	return Fits(p.Size(weight, boundary), p.Budget)
}

// Holds reports whether a cluster may carry the load.
func (p *Problem) Holds(load Load) bool {
	return load.Terminals <= 1 && p.Fits(load.Weight, load.Boundary)
}
