package report

import (
	"math"

	"github.com/symsub/symsub/clustering"
)

// gap returns the largest fraction of the value that a better clustering could save.
// It is NaN for an answer that breaks the budget, of which the bound says nothing.
func gap(value, lowerBound float64, status clustering.Status) float64 {
	if status == clustering.StatusRelaxed {
		return math.NaN()
	}
	if value <= lowerBound || status == clustering.StatusOptimal {
		return 0
	}
	// A goal may be negative or infinite, and its bound −∞.
	if math.IsInf(value, 0) {
		return math.Inf(1)
	}
	return (value - lowerBound) / math.Abs(value)
}

func (c Clustering) gap() float64 {
	_, value := c.objective()
	return gap(value, c.LowerBound, c.Status)
}

// boundClause says what is proved of the objective.
func (c Clustering) boundClause() string {
	if c.Goal == nil {
		return "lower bound " + Number(c.LowerBound)
	}
	return boundOn("goal", c.LowerBound)
}

func boundOn(objective string, lowerBound float64) string {
	if math.IsInf(lowerBound, -1) {
		return "nothing is proved of the " + objective
	}
	return "lower bound " + Number(lowerBound) + " on the " + objective
}

// widestUsefulGap is that of a bound of a tenth of the answer. A wider one measures how little
// was proved rather than the answer, and as a headline it would make a good answer look bad.
const widestUsefulGap = 0.9

const noUsefulBound = "no useful bound is known"

// gapCell gives a gap in a word.
func gapCell(gap float64) string {
	if gap > widestUsefulGap {
		return "unknown"
	}
	return percent(gap)
}

// gapLine gives a gap, with what is proved.
func gapLine(gap float64, proved string) string {
	if gap > widestUsefulGap {
		return gapCell(gap) + ": " + noUsefulBound + " (" + proved + ")"
	}
	return gapCell(gap) + " (" + proved + ")"
}

func gapTile(gap float64, proved string) tile {
	if gap > widestUsefulGap {
		return tile{"Gap", gapCell(gap), noUsefulBound + " (" + proved + ")"}
	}
	return tile{"Gap", percent(gap), proved}
}
