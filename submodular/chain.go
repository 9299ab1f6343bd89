package submodular

import (
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/termflow"
)

// Chain holds the minimisers of f(S) − λ|S| for every λ. They grow with λ, and
// each has the least value of all the sets of its size.
type Chain struct {
	// Base is the point of least norm in the base polytope of f − f(∅). At λ the smallest
	// minimiser holds the elements whose entry is below λ, and the largest also those at λ.
	Base []float64
	// Order lists the elements by rising entry.
	Order []int
	// Steps has one for each distinct entry, in rising order.
	Steps []ChainStep
	// Proved reports that every minimisation behind the chain was proved.
	Proved bool
}

// ChainStep is a λ at which the minimiser grows.
type ChainStep struct {
	Lambda float64
	// The largest minimiser at Lambda is Order[:Size], and Value is f of it.
	Size  int
	Value float64
}

// At returns the smallest and the largest minimiser of f(S) − lambda·|S|.
// They differ only where lambda is that of a step.
func (c Chain) At(lambda float64) (minimal, maximal settheory.Set) {
	n := len(c.Order)
	below := sort.Search(n, func(k int) bool { return c.Base[c.Order[k]] >= lambda })
	upTo := sort.Search(n, func(k int) bool { return c.Base[c.Order[k]] > lambda })
	return settheory.NewSet(n, c.Order[:below]...), settheory.NewSet(n, c.Order[:upTo]...)
}

// MinimizerChain returns the minimisers of f(S) − λ|S| for every λ, and with them the
// base of least norm, for a submodular f. Of the options only [WithMinimizer] applies.
//
// It is Fujishige's decomposition: one minimisation, at the λ where no elements and all
// of them tie, splits the elements into two smaller problems. There are fewer than 2n
// of those, and in practice they add up to some tens of runs of [Minimize].
func MinimizerChain(ctx context.Context, f Function, options ...Option) (Chain, error) {
	s := newSettings(options)
	if err := errors.Join(checkFunction(f), s.checkOnlyMinimizer("a chain of minimisers")); err != nil {
		return Chain{}, err
	}
	empty, err := capability.Eval(f, settheory.NewSet(f.Len()))
	if err != nil {
		return Chain{}, err
	}
	if s.minimizer == nil {
		if chain, err := chainOfStructure(ctx, f, empty); !errors.Is(err, errors.ErrUnsupported) {
			return chain, err
		}
	}
	all := settheory.FullSet(f.Len())
	return decompose(ctx, &oracleInterval{&s, f, all.Complement(), all}, f.Len(), empty)
}

func chainOfStructure(ctx context.Context, f Function, empty float64) (Chain, error) {
	s, err := readStructure(ctx, f, false)
	if err != nil {
		return Chain{}, err
	}
	chain, err := decompose(ctx, flowInterval{s.Sum}, f.Len(), empty)
	if err != nil || f.Len() == 0 {
		return chain, s.explain(err)
	}
	if !chain.Proved && f.Len() <= mostSharpened {
		return Chain{}, errors.ErrUnsupported
	}
	magnitude := math.Abs(empty) + floats.Norm(chain.Base, 1) + s.Scale()
	for _, step := range []ChainStep{chain.Steps[0], chain.Steps[len(chain.Steps)/2], chain.Steps[len(chain.Steps)-1]} {
		set := settheory.NewSet(f.Len(), chain.Order[:step.Size]...)
		if _, err := capability.Confirm(f, s.name(), set, step.Value, magnitude); err != nil {
			return Chain{}, err
		}
	}
	if len(chain.Steps) == 1 {
		err = s.probe(magnitude)
	}
	return chain, err
}

// interval is a function between two sets of the chain, with the elements between numbered from 0.
type interval interface {
	// split returns the λ at which none of its elements and all of them tie, and the
	// minimum there. magnitude is what the rounding of that λ is relative to.
	split(ctx context.Context) (lambda, magnitude float64, low Minimum, err error)
	// within returns the interval of the members of kept, above those of in.
	within(in, kept settheory.Set) interval
}

// decompose returns the chain of whole, which has n elements and starts at the value empty.
func decompose(ctx context.Context, whole interval, n int, empty float64) (Chain, error) {
	// A task without an interval is a level whose turn in the order has come.
	type task struct {
		interval          interval
		elements          []int
		lambda, magnitude float64
	}
	chain := Chain{Base: make([]float64, n), Proved: true}
	for tasks := []task{{interval: whole, elements: settheory.FullSet(n).Members()}}; len(tasks) > 0; {
		t := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		if len(t.elements) == 0 {
			continue
		}
		if t.interval == nil {
			chain.extend(t.elements, t.lambda, t.magnitude, empty)
			continue
		}
		lambda, magnitude, low, err := t.interval.split(ctx)
		if err != nil {
			return Chain{}, err
		}
		chain.Proved = chain.Proved && low.Proved
		none, above := settheory.NewSet(len(t.elements)), low.Maximal.Complement()
		if low.Set.IsEmpty() || above.IsEmpty() {
			chain.extend(t.elements, lambda, magnitude, empty)
			continue
		}
		pick := func(s settheory.Set) []int { return mapped(s.Members(), func(k int) int { return t.elements[k] }) }
		tasks = append(tasks,
			task{interval: t.interval.within(low.Maximal, above), elements: pick(above)},
			task{elements: pick(low.Maximal.Difference(low.Set)), lambda: lambda, magnitude: magnitude},
			task{interval: t.interval.within(none, low.Set), elements: pick(low.Set)})
	}
	first := 0
	for _, step := range chain.Steps {
		slices.Sort(chain.Order[first:step.Size])
		for _, i := range chain.Order[first:step.Size] {
			chain.Base[i] = step.Lambda
		}
		first = step.Size
	}
	return chain, nil
}

// extend adds the next level. One that only rounding parts from the last joins that.
func (c *Chain) extend(elements []int, lambda, magnitude, empty float64) {
	const rounding = 0x1p-46
	c.Order = append(c.Order, elements...)
	step := ChainStep{Lambda: lambda, Size: len(c.Order), Value: empty}
	if last := len(c.Steps) - 1; last >= 0 {
		step.Value = c.Steps[last].Value
		if lambda-c.Steps[last].Lambda <= rounding*magnitude {
			step.Lambda, c.Steps = c.Steps[last].Lambda, c.Steps[:last]
		}
	}
	step.Value += lambda * float64(len(elements))
	c.Steps = append(c.Steps, step)
}

// flowInterval holds only the terms at its own elements, so its flow costs no more than they do.
type flowInterval struct{ *termflow.Sum }

func (v flowInterval) split(ctx context.Context) (lambda, magnitude float64, low Minimum, err error) {
	all := settheory.FullSet(v.Len())
	lambda = (v.Value(all) - v.Value(all.Complement())) / float64(v.Len())
	found, err := v.Minimize(ctx, termflow.Options{Shift: -lambda})
	low = Minimum{Set: found.Minimal, Maximal: found.Maximal, Proved: found.Doubt == 0}
	return lambda, max(math.Abs(lambda), v.Scale()), low, err
}

func (v flowInterval) within(in, kept settheory.Set) interval { return flowInterval{v.Minor(in, kept)} }

// oracleInterval is the minor of f on the members of free, above those of in.
type oracleInterval struct {
	*settings
	f        Function
	in, free settheory.Set
}

func (v *oracleInterval) minor() *minor { return newMinor(v.f, v.in, v.in.Union(v.free).Complement()) }

func (v *oracleInterval) split(ctx context.Context) (lambda, magnitude float64, low Minimum, err error) {
	var ends [2]float64
	for k, set := range []settheory.Set{v.in, v.in.Union(v.free)} {
		if ends[k], err = capability.Eval(v.f, set); err != nil {
			return 0, 0, low, err
		}
	}
	n := v.free.Len()
	lambda, magnitude = (ends[1]-ends[0])/float64(n), max(math.Abs(ends[0]), math.Abs(ends[1]))
	if n == 1 {
		low = Minimum{Set: settheory.NewSet(1), Maximal: settheory.FullSet(1), Proved: true}
		return lambda, magnitude, low, ctx.Err()
	}
	shifted, err := Sum(finish(v.minor()), Modular(slices.Repeat([]float64{-lambda}, n)))
	if err != nil {
		return 0, 0, low, err
	}
	low, err = minimizeWith(ctx, shifted, settings{minimizer: v.minimizer, magnitude: magnitude})
	return lambda, magnitude / float64(n), low, err
}

func (v *oracleInterval) within(in, kept settheory.Set) interval {
	m := v.minor()
	return &oracleInterval{v.settings, v.f, m.lift(in), m.lift(kept).Difference(v.in)}
}
