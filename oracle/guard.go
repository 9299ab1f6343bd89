package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/wrap"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Law is a property that a [Guard] tests.
type Law string

// The laws.
const (
	// Determinism is that a set has the same value each time.
	Determinism Law = "deterministic"
	// NonNegativity is f(A) ≥ 0.
	NonNegativity Law = "non-negative"
	// Symmetry is f(A) = f(V∖A).
	Symmetry Law = "symmetric"
	// Submodularity is f(A) + f(B) ≥ f(A∪B) + f(A∩B).
	Submodularity Law = "submodular"
)

// LawError is a counterexample to a law. Its message gives both sides.
type LawError struct {
	Law Law
	// Sets holds A, and B for Submodularity.
	Sets      []settheory.Set
	violation *law.Violation
}

// Error names the law, the sets and their values.
func (e *LawError) Error() string {
	if e.violation == nil {
		return ""
	}
	return e.violation.Error()
}

// Unwrap returns the details behind the message.
func (e *LawError) Unwrap() error {
	if e.violation == nil {
		return nil
	}
	return e.violation
}

// auditPeriod is the number of values between spot checks. A check of all the
// laws takes eight calls.
const auditPeriod = 100

// Guard returns f with the same capabilities, but a panic, a value that is not
// finite or a broken law becomes an error. Every value from then on is NaN, so
// the algorithm that called f stops and returns the error. Err returns it too,
// and a broken law is a [*LawError].
//
// Guard tests the laws before it returns, with fewer than 1,000 calls: on all
// sets of up to 8 elements, and by a short search beyond. Then it tests them at every
// hundredth set evaluated, which adds 8% to the calls. So it can miss a rare
// fault; package proptest looks harder. A term's Cost is guarded against panics and
// values that are not finite. Hyperedges and neighbours are passed on unchecked.
func Guard(f submodular.Function, options ...Option) submodular.Fallible {
	g := &guard{Forward: wrap.Forward{Function: f}, config: newConfig(options)}
	if unknown := slices.IndexFunc(g.laws, func(l Law) bool { return !law.Law(l).Known() }); unknown >= 0 {
		g.failure.record(fmt.Errorf("oracle: unknown law %q", g.laws[unknown]))
	} else if !(g.tolerance >= 0 && g.tolerance < 1) {
		g.failure.record(fmt.Errorf("oracle: the tolerance %v must be at least 0 and below 1", g.tolerance))
	} else if !capability.IsNil(f) && len(g.laws) > 0 {
		g.checker = law.NewChecker(f, law.Config{
			Tolerance: g.tolerance, ToleranceOption: "oracle.WithTolerance(%g)",
			ExhaustiveLen: 8, Samples: 16, MostCalls: 720, Name: g.name,
		})
		g.audit(g.checker.Check)
		if g.tolerance > law.DefaultTolerance {
			g.slack, g.hasTerms = g.checker.Slack(), g.Forward.Terms() != nil
		}
	}
	return wrap.Like(f, g)
}

type guard struct {
	wrap.Forward
	config
	failure failure
	seen    atomic.Int64

	// slack is the rounding that the user allows beyond what the algorithms do, or 0.
	slack    float64
	hasTerms bool

	auditing sync.Mutex
	checker  *law.Checker
}

func (g *guard) Err() error { return cmp.Or(g.failure.err(), g.Forward.Err()) }

func (g *guard) audit(check func(law.Law) error) {
	g.auditing.Lock()
	defer g.auditing.Unlock()
	for _, l := range g.laws {
		err := check(law.Law(l))
		if violation, ok := errors.AsType[*law.Violation](err); ok {
			err = &LawError{Law: l, Sets: violation.Sets, violation: violation}
		}
		if err != nil {
			g.failure.record(err)
			return
		}
	}
}

// attempt runs call unless the function has failed, and records a panic in it.
func (g *guard) attempt(where func() string, call func()) {
	defer func() {
		if cause := recover(); cause != nil {
			g.failure.record(law.PanicError(where(), cause))
		}
	}()
	if g.failure.err() == nil {
		call()
	}
}

// vet checks values, of which values[k] belongs to setAt(k), and spoils them all
// if the function has failed.
func (g *guard) vet(values []float64, setAt func(k int) settheory.Set) {
	for k := 0; k < len(values) && g.failure.err() == nil; k++ {
		switch value := values[k]; {
		case !capability.Finite(value):
			g.refuse(value, g.where(setAt(k)))
		case g.checker == nil:
		case g.seen.Add(1)%auditPeriod == 0:
			s := setAt(k)
			g.audit(func(l law.Law) error { return g.checker.CheckNear(l, s, value) })
		case value < 0 && slices.Contains(g.laws, NonNegativity):
			g.audit(func(l law.Law) error {
				if l != law.NonNegativity || value >= -g.checker.SlackAt(-value) {
					return nil
				}
				return g.checker.CheckNear(l, setAt(k), value)
			})
		}
	}
	if g.failure.err() != nil {
		spoil(values)
		return
	}
	for k := 0; k < len(values) && g.slack > 0; k++ {
		values[k] = g.mended(values[k], setAt, k)
	}
}

// mended takes out of a value the rounding that an algorithm would refuse: a difference from the
// function's own terms, a value below zero, or one beside zero for the empty or the full set.
func (g *guard) mended(value float64, setAt func(k int) settheory.Set, k int) float64 {
	if g.hasTerms {
		if cursor := g.NewCursor(setAt(k)); cursor != nil && math.Abs(cursor.Value()-value) <= g.slack {
			return cursor.Value()
		}
	}
	if math.Abs(value) > g.slack || !slices.Contains(g.laws, NonNegativity) {
		return value
	}
	if size := setAt(k).Len(); value < 0 || size == 0 || size == g.Len() {
		return 0
	}
	return value
}

func (g *guard) refuse(value float64, where string) {
	g.failure.record(cmp.Or(g.Forward.Err(), fmt.Errorf("the function returned %v for %s", value, where)))
}

func (g *guard) where(s settheory.Set) string { return "the set " + law.Format(s, g.name) }

func (g *guard) Eval(s settheory.Set) float64 {
	var value [1]float64
	g.attempt(func() string { return g.where(s) }, func() { value[0] = g.Forward.Eval(s) })
	g.vet(value[:], func(int) settheory.Set { return s })
	return value[0]
}

func (g *guard) EvalBatch(sets []settheory.Set, values []float64) {
	where := func() string { return fmt.Sprintf("a batch of %d sets", len(sets)) }
	g.attempt(where, func() { g.Forward.EvalBatch(sets, values) })
	g.vet(values[:len(sets)], func(k int) settheory.Set { return sets[k] })
}

func (g *guard) Prefixes(order []int, values []float64) {
	where := func() string { return fmt.Sprintf("an order of %d elements", len(order)) }
	g.attempt(where, func() { g.Forward.Prefixes(order, values) })
	g.vet(values[:len(order)+1], func(k int) settheory.Set { return settheory.NewSet(g.Len(), order[:k]...) })
}

func (g *guard) Separate(
	ctx context.Context, in, out settheory.Set, modular []float64,
) (minimal, maximal settheory.Set, err error) {
	where := func() string { return "a separation" }
	g.attempt(where, func() { minimal, maximal, err = g.Forward.Separate(ctx, in, out, modular) })
	return minimal, maximal, cmp.Or(g.failure.err(), err)
}

func (g *guard) Terms() iter.Seq[Term]     { return g.guardedTerms(g.Forward.Terms()) }
func (g *guard) SomeTerms() iter.Seq[Term] { return g.guardedTerms(g.Forward.SomeTerms()) }

// guardedTerms guards each term's Cost. The reader of terms validates the rest.
func (g *guard) guardedTerms(terms iter.Seq[Term]) iter.Seq[Term] {
	if terms == nil {
		return nil
	}
	return func(yield func(submodular.Term) bool) {
		index := 0
		for term := range terms {
			if cost := term.Cost; cost != nil {
				where := "term " + strconv.Itoa(index)
				term.Cost = func(inside settheory.Set) float64 {
					return g.ask(where, func() float64 { return cost(inside) })
				}
			}
			if index++; !yield(term) {
				return
			}
		}
	}
}

// NewCursor declines after a failure, which sends the caller to Eval.
func (g *guard) NewCursor(start settheory.Set) submodular.Cursor {
	var cursor submodular.Cursor
	g.attempt(func() string { return "a cursor at " + g.where(start) }, func() { cursor = g.Forward.NewCursor(start) })
	if cursor == nil {
		return nil
	}
	return cursorLike(cursor, guardedCursor{cursor, g})
}

type guardedCursor struct {
	inner submodular.Cursor
	guard *guard
}

func (c guardedCursor) Value() float64 { return c.guard.ask("a cursor's Value", c.inner.Value) }

func (c guardedCursor) Gain(i int) float64 {
	return c.guard.ask("a cursor's Gain", func() float64 { return c.inner.Gain(i) })
}

func (c guardedCursor) GroupGain(group []int) float64 {
	gain := func() float64 { return c.inner.(submodular.GroupCursor).GroupGain(group) }
	return c.guard.ask("a cursor's GroupGain", gain)
}

func (c guardedCursor) Flip(i int) {
	c.guard.attempt(func() string { return "a cursor's Flip" }, func() { c.inner.Flip(i) })
}

// ask returns what call does, or NaN if the function has failed by then.
func (g *guard) ask(where string, call func() float64) (value float64) {
	g.attempt(func() string { return where }, func() { value = call() })
	if !capability.Finite(value) {
		g.refuse(value, where)
	}
	if g.failure.err() != nil {
		return math.NaN()
	}
	return value
}
