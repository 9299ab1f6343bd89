package lp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/work"
)

const (
	// smallestPivot is the least entry that may be pivoted on.
	smallestPivot = 1e-7
	// valueSlack is how far below zero Harris's ratio test lets a value go.
	valueSlack = 1e-11
	// pivotsPerRefresh is how often the solution is corrected for rounding.
	pivotsPerRefresh = 100
)

// Solve pivots to an optimum, and reports false if the meter ran out first.
// If rounding keeps it from settling, it stops at a feasible basis.
func (c *Cover) Solve(meter *work.Meter) bool {
	for _, column := range c.columns {
		column.norm = float64(1 + len(column.rows))
	}
	c.refresh(meter)
	for range 1000 + 50*len(c.rows) {
		entering := c.entering()
		if entering == nil && c.sinceRefresh == 0 {
			break
		}
		if entering != nil {
			meter.Spend(c.enter(entering))
		}
		if entering == nil || c.sinceRefresh >= pivotsPerRefresh {
			c.refresh(meter)
		}
		if meter.Spent() {
			return false
		}
	}
	c.remove(func(column *Column) bool { return column.banned })
	return !meter.Spent()
}

// entering returns the column of steepest descent, or nil at an optimum.
func (c *Cover) entering() *Column {
	var best *Column
	steepest := 0.0
	for _, column := range c.columns {
		if d := column.reduced; d < -Tolerance && column.position < 0 && d*d > steepest*column.norm {
			best, steepest = column, d*d/column.norm
		}
	}
	return best
}

// enter brings a column into the basis and returns the steps that took.
func (c *Cover) enter(entering *Column) (steps int) {
	c.sinceRefresh++
	steps = c.express(entering)
	p := c.leaving()
	if p < 0 {
		// No cost is negative, so only rounding makes a ray look profitable.
		entering.reduced = 0
		return steps
	}
	norm := 1.0
	for _, d := range c.direction {
		norm += d * d
	}
	left, pivot := c.basis[p], c.direction[p]
	amount := max(c.value[p], 0) / pivot
	floats.AddScaled(c.value, -amount, c.direction)
	c.value[p] = amount
	steps += c.exchange(entering, p)

	gain := entering.reduced
	for _, column := range c.columns {
		if column.position >= 0 {
			continue
		}
		entry := c.dot(column, c.pivotRow)
		column.reduced -= gain * entry
		if estimate := entry * entry * norm; estimate > column.norm {
			column.norm = estimate
		}
		steps += 4 + len(column.rows)/2
	}
	left.reduced, left.norm, entering.reduced = -gain/pivot, max(norm/(pivot*pivot), 1), 0
	return steps
}

// express sets direction to the column in terms of the basis.
func (c *Cover) express(column *Column) (steps int) {
	c.direction = append(c.direction[:0], make([]float64, len(c.basis))...)
	for _, r := range column.rows {
		floats.AddScaled(c.direction, column.sign, c.inverse[r])
	}
	if column.Tally != 0 {
		floats.AddScaled(c.direction, column.Tally, c.inverse[c.tallyRow])
	}
	return (4 + len(column.rows)/2) * len(c.basis)
}

// leaving is Harris's ratio test: of the positions that nearly block first, it
// returns the one with the largest pivot, or -1 if none blocks.
func (c *Cover) leaving() int {
	limit := math.Inf(1)
	for p, d := range c.direction {
		if d > smallestPivot {
			limit = min(limit, (max(c.value[p], 0)+valueSlack)/d)
		}
	}
	best, largest := -1, smallestPivot
	for p, d := range c.direction {
		if d > largest && c.value[p] <= limit*d {
			best, largest = p, d
		}
	}
	return best
}

// exchange puts the column that direction expresses at position p, and leaves
// row p of the new inverse in pivotRow.
func (c *Cover) exchange(entering *Column, p int) (steps int) {
	for _, r := range c.rows {
		entry := c.inverse[r][p] / c.direction[p]
		if math.Abs(entry) < 1e-13 {
			entry = 0
		} else {
			floats.AddScaled(c.inverse[r], -entry, c.direction)
			steps += len(c.basis) / 2
		}
		c.inverse[r][p], c.pivotRow[r] = entry, entry
	}
	c.basis[p].position, entering.position, c.basis[p] = -1, p, entering
	return steps + 2*len(c.rows)
}

// refresh corrects the solution by iterative refinement, with a new inverse if
// the old one has drifted, and computes the reduced costs from scratch.
func (c *Cover) refresh(meter *work.Meter) {
	c.sinceRefresh = 0
	c.refineDuals()
	if !(c.refineValues() < 1e-8 && c.refineDuals() < 1e-8) {
		c.invert(meter)
		c.refineDuals()
		c.refineDuals()
	}
	for _, column := range c.columns {
		column.reduced = column.charge - c.dot(column, c.dual)
		meter.Spend(4 + len(column.rows))
	}
	meter.Spend(2 * len(c.rows) * len(c.rows))
}

// refineDuals moves the duals toward those that price the basis at zero, and returns the error before.
func (c *Cover) refineDuals() (worst float64) {
	c.direction = c.direction[:0]
	for _, column := range c.basis {
		residual := column.charge - c.dot(column, c.dual)
		c.direction, worst = append(c.direction, residual), max(worst, math.Abs(residual))
	}
	for _, r := range c.rows {
		correction := 0.0
		for p, entry := range c.inverse[r] {
			correction += entry * c.direction[p]
		}
		c.dual[r] += correction
	}
	return worst
}

// refineValues moves the values toward those that meet the demands, and returns the error before.
func (c *Cover) refineValues() (worst float64) {
	residual := c.pivotRow
	for _, r := range c.rows {
		residual[r] = c.demand(r)
	}
	for p, column := range c.basis {
		for _, r := range column.rows {
			residual[r] -= column.sign * c.value[p]
		}
		residual[c.tallyRow] -= column.Tally * c.value[p]
	}
	for _, r := range c.rows {
		floats.AddScaled(c.value, residual[r], c.inverse[r])
		worst = max(worst, math.Abs(residual[r]))
	}
	return worst
}

// invert builds the inverse afresh, by exchanging the basic columns into the
// artificial basis. If they prove singular or infeasible, that basis stays.
func (c *Cover) invert(meter *work.Meter) {
	wanted := map[*Column]bool{}
	old := append([]*Column(nil), c.basis...)
	for _, column := range old {
		wanted[column] = true
	}
	c.reset()
	for _, column := range old {
		if column.position >= 0 || meter.Spent() {
			continue
		}
		meter.Spend(c.express(column))
		best, largest := -1, smallestPivot
		for p, d := range c.direction {
			if math.Abs(d) > largest && !wanted[c.basis[p]] {
				best, largest = p, math.Abs(d)
			}
		}
		if best >= 0 {
			meter.Spend(c.exchange(column, best))
		}
	}
	c.refineValues()
	c.refineValues()
	for _, value := range c.value {
		if !(value > -1e-6) {
			c.reset()
			break
		}
	}
}

// reset makes the artificial variables the basis.
func (c *Cover) reset() {
	p := 0
	for _, column := range c.columns {
		column.position = -1
		if column.filler && column.sign > 0 {
			r := column.rows[0]
			clear(c.inverse[r])
			c.inverse[r][p], c.dual[r], c.value[p] = 1, c.penalty, c.demand(r)
			c.basis[p], column.position = column, p
			p++
		}
	}
}

func sum(values []float64, at []int32) float64 {
	total := 0.0
	for _, i := range at {
		total += values[i]
	}
	return total
}
