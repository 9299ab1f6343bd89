package proptest

import (
	"time"

	"github.com/symsub/symsub/internal/law"
)

// TB is the part of [testing.TB] that checks and reference solvers use.
// *testing.T, *testing.B and *rapid.T all have it.
type TB interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Option adjusts a generator, a check or a conformance suite. Each ignores the
// options that do not concern it.
type Option func(*config)

type config struct {
	minLen, maxLen int
	families       []Family
	scales         []float64
	realWeights    bool
	mixed          bool
	maxTerminals   int
	together       bool
	weightOnly     bool
	measures       bool
	hosts          int
	// A suite for solvers has defaults of its own for what was not given.
	lenGiven, terminalsGiven bool

	checking law.Config
	proof    bool
	strict   bool
	optimum  bool
	timeout  time.Duration
}

// defaultTolerance is the library's own: the share of a value that rounding may take.
const defaultTolerance = law.DefaultTolerance

func newConfig(options []Option) config {
	c := config{
		minLen: 2, maxLen: 8,
		scales:       []float64{1, 0x1p-30, 0x1p30},
		maxTerminals: 3,
		timeout:      30 * time.Second,
		checking:     law.Defaults(),
	}
	c.checking.ToleranceOption = "proptest.WithTolerance(%g)"
	for _, option := range options {
		if option != nil {
			option(&c)
		}
	}
	return c
}

// WithLen makes generators draw ground sets of least to most elements. The
// default is 2 to 8. Only [FeasibleProblems] draws problems of more than 16.
// It also bounds the instances of a check of a solver, which otherwise go past 1,000.
func WithLen(least, most int) Option {
	return func(c *config) {
		c.minLen, c.maxLen = least, most
		c.lenGiven = true
	}
}

// WithFamilies limits the functions drawn to these families. The default is all of them.
func WithFamilies(families ...Family) Option {
	return func(c *config) { c.families = families }
}

// WithScales gives the factors of which one multiplies all the values in a
// drawn instance. The default is 1, 2⁻³⁰ and 2³⁰, which exposes absolute tolerances.
func WithScales(scales ...float64) Option {
	return func(c *config) { c.scales = scales }
}

// WithRealWeights draws weights that span ten orders of magnitude and whose sums
// round. By default they are quarters from 0 to 8, so ties are common and exact.
func WithRealWeights() Option { return func(c *config) { c.realWeights = true } }

// WithMixedMagnitudes makes about a quarter of the links in a drawn function 2³⁰ to 2⁴⁰
// times heavier than the rest, as people write "never cut this". Sums stay exact unless
// [WithRealWeights] is given too. That exposes a tolerance that is taken from the largest
// value, and a check of a solver then forgives only 1e-9 of the optimum itself. It has no
// effect on the families without weights, such as matroids and mutual information.
func WithMixedMagnitudes() Option { return func(c *config) { c.mixed = true } }

// WithTerminals gives drawn problems up to most terminals. The default is 3, and
// in [CheckMethod] one for every cluster.
func WithTerminals(most int) Option {
	return func(c *config) {
		c.maxTerminals = most
		c.terminalsGiven = true
	}
}

// WithTogether gives drawn problems groups that must share a cluster. The groups
// may overlap, but never join two terminals.
func WithTogether() Option { return func(c *config) { c.together = true } }

// WithWeightOnly makes the budget of every drawn problem a cap on weight alone.
// Its BoundaryScale is still filled in, which exposes code that fails to ignore it.
func WithWeightOnly() Option { return func(c *config) { c.weightOnly = true } }

// WithMeasures gives drawn problems up to two limits, or a goal, or both: folds of set
// functions that obey no law, closures over the labels, and the ready-made measures. A
// generator of feasible problems draws the limits around an answer that keeps them.
// [CheckMethod] and [CheckPlacementMethod] then demand that a method keeps them too, or
// says that it cannot, with errors.ErrUnsupported or its package's ErrUndecided.
func WithMeasures() Option { return func(c *config) { c.measures = true } }

// WithHosts makes [CheckMeasure] give a measure placements on so many hosts, in place of clusterings.
func WithHosts(count int) Option { return func(c *config) { c.hosts = count } }

// WithTolerance sets the rounding that a check forgives, as a share of the
// function's largest value. The default is 1e-9, and alone goes by the values
// compared as well: it forgives less of values far below the largest, and more of
// the difference of two logarithms.
func WithTolerance(relative float64) Option {
	return func(c *config) { c.checking.Tolerance = relative }
}

// WithSamples sets how hard a check searches when the ground set is too large to
// try every case. Its calls grow in proportion. The default is 1,000.
func WithSamples(count int) Option { return func(c *config) { c.checking.Samples = count } }

// WithSeed chooses the cases that a check samples, and the planted problems of
// [CheckMethod]. The default is 1.
func WithSeed(seed uint64) Option { return func(c *config) { c.checking.Seed = seed } }

// WithExhaustiveLen sets the largest ground set on which a check tries every
// case, at 2ⁿ evaluations. The default is 14, and the most is 22.
func WithExhaustiveLen(n int) Option { return func(c *config) { c.checking.ExhaustiveLen = n } }

// WithProof makes the check of a law fail unless it proves the law: by trying every
// case, or every case of each term. Determinism has no proof, and is exempt.
func WithProof() Option { return func(c *config) { c.proof = true } }

// WithStrict makes a check of a function fail where it would only log a warning, as
// it does of named neighbours that hardly interact.
func WithStrict() Option { return func(c *config) { c.strict = true } }

// WithName makes a check's counterexample show elements by name.
func WithName(name func(element int) string) Option {
	return func(c *config) { c.checking.Name = name }
}

// WithOptimum makes [CheckMethod] and [CheckPlacementMethod] demand the optimum, and
// [CheckRatioOracle] a ratio within its Alpha of the least. By default any answer that keeps the
// contract passes.
func WithOptimum() Option { return func(c *config) { c.optimum = true } }

// WithTimeout sets how long a conformance suite lets a solver work on one
// instance before it ends the context and fails. The default is 30 seconds.
func WithTimeout(limit time.Duration) Option { return func(c *config) { c.timeout = limit } }
