package termsum

import (
	"iter"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/terms"
)

// Offered returns the terms of f, or else its hyperedges as terms, or nil if it
// offers neither. T is submodular.Term.
func Offered[T ~Given](f capability.Function) iter.Seq[T] {
	if own := terms.Of[T](f); own != nil {
		return own
	}
	hyperedges := capability.Hyperedges(f)
	if hyperedges == nil {
		return nil
	}
	return func(yield func(T) bool) {
		var slab Slab
		for pins, weight := range hyperedges {
			if len(pins) < 2 {
				continue
			}
			byCount := slab.Take(len(pins) + 1)
			for k := 1; k < len(pins); k++ {
				byCount[k] = weight
			}
			if !yield(T(Given{Scope: pins, ByCount: byCount})) {
				return
			}
		}
	}
}

// Partial is a function that is a sum of terms and of a submodular rest, which is
// known only by the values of the whole. T is submodular.Term.
type Partial[T ~Given] interface {
	// SomeTerms returns the terms, as submodular.Decomposable does, or nil to decline.
	SomeTerms() iter.Seq[T]
}

// Some is [Offered], or else the terms of a [Partial] function.
func Some[T ~Given](f capability.Function) iter.Seq[T] {
	if all := Offered[T](f); all != nil {
		return all
	}
	if partial, ok := f.(Partial[T]); ok {
		return partial.SomeTerms()
	}
	return nil
}

// Slab cuts short slices from a few allocations, for the ByCount of many terms.
type Slab struct{ rest []float64 }

// Take returns n zeros that stay valid.
func (s *Slab) Take(n int) []float64 {
	const size = 512
	if len(s.rest) < n {
		s.rest = make([]float64, max(n, size))
	}
	taken := s.rest[:n:n]
	s.rest = s.rest[n:]
	return taken
}
