package law

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// Config says how hard a [Checker] looks.
type Config struct {
	// Tolerance is the rounding forgiven. See [Checker.SlackAt].
	Tolerance float64
	// ToleranceOption is how the user sets it: a format for one number, such as "--tolerance %g".
	ToleranceOption string
	// ExhaustiveLen is the largest ground set on which every case is tried.
	ExhaustiveLen int
	// Samples is the unit of effort on a larger one: each stage of a search makes a
	// multiple of it in calls.
	Samples int
	// MostCalls, unless zero, is what the stages of a search for a pair of sets share instead.
	MostCalls int
	Seed      uint64
	// Input, unless nil, is a fuzzer's. See [Checker.Given].
	Input []byte
	// Name, unless nil, names elements in messages.
	Name func(element int) string
}

// Defaults returns the effort of a thorough check.
func Defaults() Config {
	return Config{Tolerance: DefaultTolerance, ExhaustiveLen: 14, Samples: 1000, Seed: 1}
}

// Checker tests one function. One goroutine uses it at a time.
type Checker struct {
	Config
	rounding
	Rand *rand.Rand

	f     capability.Function
	calls int
	// highest is the set of the largest absolute value seen.
	highest settheory.Set
	// table holds every value of a small function, indexed by bit mask.
	table []float64
	// broken is the first evaluation that failed. Every value after it is NaN,
	// which breaks no law.
	broken error
}

// NewChecker evaluates f on every set if it is small, and on enough to learn its
// rounding otherwise.
func NewChecker(f capability.Function, config Config) *Checker {
	c := &Checker{
		Config:   config,
		rounding: newRounding(config.Tolerance, f.Len()),
		Rand:     rand.New(rand.NewPCG(config.Seed, 0)),
		f:        f,
	}
	if c.n < 0 {
		c.broken = fmt.Errorf("the function has a ground set of %d elements", c.n)
		return c
	}
	c.highest = settheory.NewSet(c.n)
	if c.n <= c.ExhaustiveLen {
		c.table = make([]float64, 1<<c.n)
		for mask := range c.table {
			c.table[mask] = c.Eval(SetOf(c.n, mask))
		}
	} else {
		const calibration = 16
		for k := range calibration + 1 {
			c.Eval(c.setOfSize(k * c.n / calibration))
		}
	}
	c.calibrate(c.effects())
	return c
}

// effects returns f({i}) − f(∅) for some i.
func (c *Checker) effects() []float64 {
	const most = 32
	empty := settheory.NewSet(c.n)
	base, effects := c.Value(empty), make([]float64, min(c.n, most, max(c.Samples, c.ExhaustiveLen)))
	for k := range effects {
		effects[k] = c.Value(with(empty, k*c.n/len(effects))) - base
	}
	return effects
}

// median sorts values, and returns 0 if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

// Err returns the first evaluation that panicked, changed its argument or was
// not finite.
func (c *Checker) Err() error { return c.broken }

// Calls returns the number of calls of Eval so far.
func (c *Checker) Calls() int { return c.calls }

// Exhaustive reports whether every case is tried, so that finding nothing is a proof.
func (c *Checker) Exhaustive() bool { return c.table != nil }

// Highest returns the set of the largest absolute value seen.
func (c *Checker) Highest() settheory.Set { return c.highest.Clone() }

// Given returns the set whose members are the bits of the fuzzer's input. A fuzzer
// that sees which branches a set takes can so steer towards a rare one.
func (c *Checker) Given() settheory.Set {
	s := settheory.NewSet(c.n)
	for i := range min(c.n, 8*len(c.Input)) {
		if c.Input[i/8]>>(i%8)&1 != 0 {
			s.Add(i)
		}
	}
	return s
}

// Eval returns f(s), or NaN if [Checker.Err] has something to say.
func (c *Checker) Eval(s settheory.Set) float64 { return c.evalIn(s.Clone(), s) }

// Value is Eval, without calling a function that has been tabulated.
func (c *Checker) Value(s settheory.Set) float64 {
	if c.table == nil {
		return c.Eval(s)
	}
	mask := 0
	for i := range s.All() {
		mask |= 1 << i
	}
	return c.table[mask]
}

// evalIn evaluates s through argument, which has the same members.
func (c *Checker) evalIn(argument, s settheory.Set) float64 {
	c.calls++
	if c.broken != nil {
		return math.NaN()
	}
	value, err := c.try(argument, s)
	if err != nil {
		c.broken = err
		// A function that has recorded a failure fails on every set from then on.
		if capability.Err(c.f) == nil {
			Shrink([]settheory.Set{s}, func(smaller []settheory.Set) bool {
				_, err := c.try(smaller[0].Clone(), smaller[0])
				if err != nil {
					c.broken = err
				}
				return err != nil
			})
		}
		return math.NaN()
	}
	if math.Abs(value) > c.scale {
		c.highest.CopyFrom(s)
	}
	c.observe(value)
	return value
}

func (c *Checker) try(argument, s settheory.Set) (value float64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = PanicError("the set "+Format(s, c.Name), cause)
		}
	}()
	switch value = c.f.Eval(argument); {
	case !argument.Equal(s):
		err = fmt.Errorf("the function changed its argument from %s to %s", Format(s, c.Name), Format(argument, c.Name))
	case !capability.Finite(value):
		if err = capability.Err(c.f); err == nil {
			err = fmt.Errorf("the function returned %v for the set %s", value, Format(s, c.Name))
		}
	}
	return value, err
}

// Check returns a shrunk [*Violation] of the law, the error of an evaluation, or nil.
func (c *Checker) Check(law Law) error {
	if c.broken != nil {
		return c.broken
	}
	if law == Determinism {
		return c.verdict(c.checkDeterminism())
	}
	if c.table == nil {
		return c.verdict(c.search(law))
	}
	if a, b, found := c.tabulatedSuspect(law); found {
		return c.CheckCase(law, a, b)
	}
	return nil
}

// CheckCase is Check for one case. A law of one set ignores b.
func (c *Checker) CheckCase(law Law, a, b settheory.Set) error { return c.verdict(c.test(law, a, b)) }

// CheckNear is Check for one random case that involves s, whose value was seen.
func (c *Checker) CheckNear(law Law, s settheory.Set, seen float64) error {
	if law == Determinism {
		return c.verdict(c.judge(law, s, s, []float64{seen}, []float64{c.Eval(s)}))
	}
	a, b := c.caseNear(law, s)
	return c.CheckCase(law, a, b)
}

// verdict shrinks v, which may be nil.
func (c *Checker) verdict(v *Violation) error {
	if c.broken != nil || v == nil {
		return c.broken
	}
	// A value that depends on earlier calls cannot be shrunk by making more of them.
	if v.Law == Determinism {
		return v
	}
	stillFails := func(smaller []settheory.Set) bool {
		found := c.test(v.Law, smaller[0], smaller[len(smaller)-1])
		if found != nil {
			v = found
		}
		return found != nil
	}
	if a := v.Sets[0]; v.Law == Symmetry && 2*a.Len() > c.n {
		stillFails([]settheory.Set{a.Complement()})
	}
	renumber(Shrink(v.Sets, stillFails), stillFails)
	// Each law of two sets treats them alike, so the lower one may come first.
	if sets := v.Sets; len(sets) == 2 && slices.Compare(sets[0].Members(), sets[1].Members()) > 0 {
		stillFails([]settheory.Set{sets[1], sets[0]})
	}
	return v
}

// test evaluates both sides of the law, and returns nil if it holds.
func (c *Checker) test(law Law, a, b settheory.Set) *Violation {
	values := func(terms []settheory.Set) []float64 {
		result := make([]float64, len(terms))
		for k, term := range terms {
			result[k] = c.Eval(term)
		}
		return result
	}
	left, right := statements[law].terms(a, b)
	return c.judge(law, a, b, values(left), values(right))
}

func (c *Checker) judge(law Law, a, b settheory.Set, left, right []float64) *Violation {
	gap, compared := law.excess(left, right), max(Magnitude(left...), Magnitude(right...))
	if !c.exceeds(gap, compared) {
		return nil
	}
	sets := []settheory.Set{a.Clone(), b.Clone()}[:statements[law].arity]
	return &Violation{Law: law, Sets: sets, Left: left, Right: right, name: c.Name, doubt: c.Doubt(gap, compared)}
}
