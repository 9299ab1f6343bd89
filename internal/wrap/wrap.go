// Package wrap helps to put a layer around a function without changing its
// capabilities.
package wrap

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Layer has the method of every capability. Embed [Forward] to make one.
type Layer interface {
	declinable
	prefixer
	batcher
}

// declinable holds the capabilities whose methods can say that they are absent.
type declinable interface {
	submodular.Incremental
	submodular.Separator
	submodular.Structured
	submodular.Decomposable
	submodular.Local
	submodular.Concurrent
	submodular.Fallible
	termsum.Partial[submodular.Term]
	fmt.GoStringer
}

type prefixer interface {
	Prefixes(order []int, values []float64)
}

type batcher interface {
	EvalBatch(sets []settheory.Set, values []float64)
}

// Like returns layer with just the capabilities of f. Prefixes and EvalBatch
// cannot decline, and to offer them falsely would change the calls that an
// algorithm makes, so they are hidden where f lacks them.
func Like(f submodular.Function, layer Layer) submodular.Fallible {
	_, prefixes := f.(prefixer)
	_, batches := f.(batcher)
	switch {
	case capability.IsNil(f):
		return nil // The algorithm that is given it says so.
	case prefixes && batches:
		return layer
	case prefixes:
		return struct {
			declinable
			prefixer
		}{layer, layer}
	case batches:
		return struct {
			declinable
			batcher
		}{layer, layer}
	}
	return struct{ declinable }{layer}
}

// Forward is the Layer that passes every call on to its Function.
type Forward struct{ submodular.Function }

// GoString describes the function inside.
func (w Forward) GoString() string { return fmt.Sprintf("%#v", w.Function) }

// ConcurrentSafe implements [submodular.Concurrent].
func (w Forward) ConcurrentSafe() bool { return capability.ConcurrentSafe(w.Function) }

// Err implements [submodular.Fallible].
func (w Forward) Err() error { return capability.Err(w.Function) }

// Hyperedges implements [submodular.Structured].
func (w Forward) Hyperedges() iter.Seq2[[]int, float64] { return capability.Hyperedges(w.Function) }

// Terms implements [submodular.Decomposable].
func (w Forward) Terms() iter.Seq[submodular.Term] { return terms.Of[submodular.Term](w.Function) }

// SomeTerms implements [termsum.Partial].
func (w Forward) SomeTerms() iter.Seq[submodular.Term] {
	return termsum.Some[submodular.Term](w.Function)
}

// Neighbors implements [submodular.Local].
func (w Forward) Neighbors() iter.Seq2[int, []int] { return capability.Neighbors(w.Function) }

// EvalBatch implements [submodular.Batcher].
func (w Forward) EvalBatch(sets []settheory.Set, values []float64) {
	capability.EvalBatch(w.Function, sets, values)
}

// Prefixes implements [submodular.Prefixer].
func (w Forward) Prefixes(order []int, values []float64) {
	submodular.Prefixes(w.Function, order, values)
}

// NewCursor implements [submodular.Incremental].
func (w Forward) NewCursor(start settheory.Set) submodular.Cursor {
	if incremental, ok := w.Function.(submodular.Incremental); ok {
		return incremental.NewCursor(start)
	}
	return nil
}

// Separate implements [submodular.Separator].
func (w Forward) Separate(ctx context.Context, in, out settheory.Set, modular []float64) (minimal, maximal settheory.Set, err error) {
	if separator, ok := w.Function.(submodular.Separator); ok {
		return separator.Separate(ctx, in, out, modular)
	}
	return minimal, maximal, errors.ErrUnsupported
}
