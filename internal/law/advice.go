package law

import (
	"fmt"
	"math"
)

// Doubt is a gap between two values that is as small as rounding could make it. The zero Doubt is none.
type Doubt struct {
	// share is the gap over the function's largest value.
	share float64
	// option is that of [Config.ToleranceOption].
	option string
}

// Doubt judges a gap among values of up to the given magnitude.
func (c *Checker) Doubt(gap, magnitude float64) Doubt {
	// A gap that is small only beside a heavy value elsewhere is unlikely to be rounding.
	if math.Abs(gap) < 100*coarsestRounding*max(magnitude, c.typical) {
		return c.DoubtAt(gap, c.scale)
	}
	return Doubt{}
}

// DoubtAt judges a gap by the largest value alone.
func (c Config) DoubtAt(gap, largest float64) Doubt {
	if gap = math.Abs(gap); gap < coarsestRounding*largest {
		return Doubt{gap / largest, c.ToleranceOption}
	}
	return Doubt{}
}

// String returns advice on a line of its own, to follow a message, or nothing.
func (d Doubt) String() string {
	if d.share == 0 {
		return ""
	}
	// The first gap that is found is seldom the widest.
	const headroom = 30
	enough := math.Pow10(int(math.Ceil(math.Log10(headroom * d.share))))
	return fmt.Sprintf("\n    The gap is only %.0e of the largest value, so it may be rounding. "+
		"If so, compute with more digits, or forgive it with %s.", d.share, fmt.Sprintf(d.option, enough))
}
