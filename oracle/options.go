package oracle

import (
	"io"
	"time"
)

// Option adjusts [Start] or [Guard]. Each ignores the other's options.
type Option func(*config)

type config struct {
	timeout time.Duration
	stderr  io.Writer

	laws      []Law
	tolerance float64
	name      func(element int) string
}

func newConfig(options []Option) config {
	c := config{
		timeout:   30 * time.Second,
		laws:      []Law{Determinism, NonNegativity, Symmetry, Submodularity},
		tolerance: 1e-9,
	}
	for _, option := range options {
		if option != nil {
			option(&c)
		}
	}
	return c
}

// WithTimeout sets how long a [Process] may take to greet, or to answer one
// request, before it counts as hung. Batches are sized to take a tenth of it at
// the program's pace so far. The default is 30 seconds, and 0 means no limit.
// Time for which this process is suspended does not count.
func WithTimeout(limit time.Duration) Option { return func(c *config) { c.timeout = limit } }

// WithStderr copies a [Process]'s standard error to w as it comes. Errors quote
// its last lines either way.
func WithStderr(w io.Writer) Option { return func(c *config) { c.stderr = w } }

// WithLaws sets the laws that a [Guard] tests. The default is all four, as a
// clustering's boundary needs. With none it makes no calls of its own.
func WithLaws(laws ...Law) Option { return func(c *config) { c.laws = laws } }

// WithTolerance sets the rounding that a [Guard] forgives, as a share of the
// largest value that it has tested. The default is 1e-9. The default alone goes by the
// values compared as well, as the checks of package proptest do.
//
// With a wider tolerance, the guard also removes the rounding that an algorithm would refuse. Within
// the tolerance, a value becomes that of the function's terms if it has any and a cursor, and
// becomes zero if it is negative or is that of the empty or the full set.
func WithTolerance(relative float64) Option { return func(c *config) { c.tolerance = relative } }

// WithName makes a [Guard]'s errors show elements by name.
func WithName(name func(element int) string) Option { return func(c *config) { c.name = name } }
