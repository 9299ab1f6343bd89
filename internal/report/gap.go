package report

import (
	"math"

	"github.com/symsub/symsub/clustering"
)

// gap returns the largest fraction of the cut that a better clustering could save.
// It is NaN for a cut that breaks the budget, of which the bound says nothing.
func gap(cut, lowerBound float64, status clustering.Status) float64 {
	if status == clustering.StatusRelaxed {
		return math.NaN()
	}
	if cut <= 0 || status == clustering.StatusOptimal {
		return 0
	}
	return math.Max(0, (cut-lowerBound)/cut)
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
