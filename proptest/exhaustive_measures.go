package proptest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
)

// criteria are the limits and the goal of a problem of either kind.
type criteria struct {
	limits []measure.Limit
	goal   measure.Measure
}

func (c criteria) none() bool { return len(c.limits) == 0 && c.goal == nil }

func (c criteria) requireWellFormed(t TB) {
	t.Helper()
	if k := slices.IndexFunc(c.limits, func(l measure.Limit) bool { return capability.IsNil(l.Measure) || math.IsNaN(l.Bound) }); k >= 0 {
		t.Fatalf("proptest: limit %d has no measure, or a bound of NaN", k)
	}
}

var errNaN = errors.New("a measure must not be NaN")

// read returns the goal of an answer, or its cut if there is none, and the first limit that it breaks.
func (c criteria) read(answer measure.Partition, cut float64) (value float64, broken error) {
	if value = cut; c.goal != nil {
		value = c.goal.Eval(answer)
		if math.IsNaN(value) {
			return value, fmt.Errorf("%w, as %q is for %s", errNaN, c.goal.Name(), showPartition(answer))
		}
	}
	for _, limit := range c.limits {
		got := limit.Measure.Eval(answer)
		over, margin := got-limit.Bound, defaultTolerance*math.Abs(limit.Bound)
		if limit.Floor {
			over = -over
		}
		switch {
		case math.IsNaN(got):
			return value, fmt.Errorf("%w, as %q is for %s", errNaN, limit.Measure.Name(), showPartition(answer))
		case over > margin || math.IsInf(over, 1):
			return value, &brokenLimit{limit, got}
		}
	}
	return value, nil
}

// brokenLimit is put in words only when asked, since a search meets a great many.
type brokenLimit struct {
	limit measure.Limit
	value float64
}

func (b *brokenLimit) Error() string {
	return fmt.Sprintf("the limit %v is broken by a value of %v", b.limit, b.value)
}
