package tally

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/submodular"
)

// Huge stands for an infinite value during a search, so that differences and penalties stay finite.
const Huge = 1e100

// Guard keeps the first failure of one measure. From then on the measure's values
// are finite but meaningless.
type Guard struct {
	// Title names the measure and its role, as in `the goal "latency"`.
	Title string
	// Halt, if not nil, ends the run.
	Halt func()

	// cause is the measure's function, which may know the reason for a NaN.
	cause   submodular.Function
	failure atomic.Pointer[error]
}

// Err returns the failure, or nil.
func (g *Guard) Err() error {
	if failure := g.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// Fail records a failure, unless there has been one.
func (g *Guard) Fail(err error) {
	err = fmt.Errorf("%s: %w", g.Title, err)
	if g.failure.CompareAndSwap(nil, &err) && g.Halt != nil {
		g.Halt()
	}
}

// Failed reports whether the measure must not be called again.
func (g *Guard) Failed() bool { return g.failure.Load() != nil }

// Catch turns a panic into a failure. It must be deferred.
func (g *Guard) Catch() {
	switch thrown := recover().(type) {
	case nil:
	case error:
		g.Fail(fmt.Errorf("it panicked: %w", thrown))
	default:
		g.Fail(fmt.Errorf("it panicked: %v", thrown))
	}
}

// Eval returns the value of m, which is not NaN.
func (g *Guard) Eval(m measure.Measure, p measure.Partition) float64 {
	if g.Failed() {
		return 0
	}
	defer g.Catch()
	return g.Number(m.Eval(p))
}

// Number returns a value unless it is NaN, which is a failure.
func (g *Guard) Number(value float64) float64 {
	if !math.IsNaN(value) {
		return value
	}
	if err := capability.Err(g.cause); err != nil {
		g.Fail(err)
	} else {
		g.Fail(errors.New("it gave NaN"))
	}
	return 0
}

// finite is Number with an infinity held to Huge.
func (g *Guard) finite(value float64) float64 { return min(max(g.Number(value), -Huge), Huge) }

// Confirm fails if a capability's value is not Eval's, but for the rounding of sums up to scale.
func (g *Guard) Confirm(capability string, claimed, value, scale float64) {
	const rounding = 1e-7
	claimed, value = g.finite(claimed), g.finite(value)
	if math.Abs(claimed-value) > rounding*max(math.Abs(claimed), math.Abs(value), scale) {
		g.Fail(fmt.Errorf("its %s gives %v for an answer, and its Eval gives %v", capability, claimed, value))
	}
}
