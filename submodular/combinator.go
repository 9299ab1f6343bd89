package submodular

import (
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
)

// combinator is a function built from others. It has the method of every
// capability that can decline.
type combinator interface {
	Incremental
	Separator
	Structured
	Decomposable
	Local
	Concurrent
	Fallible
	termsum.Partial[Term]
	// prefixes and evalBatch are the methods that cannot decline. See finish.
	prefixes(order []int, values []float64)
	evalBatch(sets []settheory.Set, values []float64)
	parts() operands
	// asSum returns the function as a weighted sum, or nil if it is not one.
	asSum() *sum
}

// finish makes c a Prefixer or a Batcher only if one of its operands is. To offer
// either falsely would keep algorithms from skipping values that they don't need.
func finish(c combinator) Function {
	switch prefixes, batches := anyIs[Prefixer](c.parts()), anyIs[Batcher](c.parts()); {
	case prefixes && batches:
		return prefixingBatching{prefixing{c}}
	case prefixes:
		return prefixing{c}
	case batches:
		return batching{c}
	}
	return c
}

type (
	prefixing         struct{ combinator }
	batching          struct{ combinator }
	prefixingBatching struct{ prefixing }
)

func (c prefixing) Prefixes(order []int, values []float64)          { c.prefixes(order, values) }
func (c batching) EvalBatch(sets []settheory.Set, values []float64) { c.evalBatch(sets, values) }
func (c prefixingBatching) EvalBatch(sets []settheory.Set, values []float64) {
	c.evalBatch(sets, values)
}

func anyIs[Capability Function](functions []Function) bool {
	return slices.ContainsFunc(functions, func(f Function) bool {
		_, ok := f.(Capability)
		return ok
	})
}

// operands holds the functions that a combinator is built from, and the methods
// that depend on nothing else.
type operands []Function

func (o operands) ConcurrentSafe() bool {
	return !slices.ContainsFunc(o, func(f Function) bool { return !capability.ConcurrentSafe(f) })
}

func (o operands) Err() error {
	for _, f := range o {
		if err := capability.Err(f); err != nil {
			return err
		}
	}
	return nil
}

func (o operands) parts() operands { return o }
func (operands) asSum() *sum       { return nil }

// mapped returns convert of each item.
func mapped[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for k, item := range items {
		converted[k] = convert(item)
	}
	return converted
}
