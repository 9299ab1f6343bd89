package submodular

import (
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
)

// A rewrite turns a term of an operand into one of the combinator, or drops it.
// It may reuse the slice of the scope that it returns.
type rewrite func(term Term) (rewritten Term, keep bool)

// A termSource lists the terms of a function, or returns nil. It is allTerms or someTerms.
type termSource func(f capability.Function) iter.Seq[Term]

var allTerms, someTerms termSource = termsum.Offered[Term], termsum.Some[Term]

// rewriteTerms returns the terms of f after a rewrite, of which each pass gets a
// new one, or nil if the source has none. A malformed term is passed on as it is,
// for the algorithm that reads it to report.
func rewriteTerms(f Function, source termSource, newRewrite func() rewrite) iter.Seq[Term] {
	offered := source(f)
	if offered == nil {
		return nil
	}
	return func(yield func(Term) bool) {
		n, rewrite := f.Len(), newRewrite()
		for term := range offered {
			keep := true
			if term.wellFormed(n) {
				term, keep = rewrite(term)
			}
			if keep && !yield(term) {
				return
			}
		}
	}
}

func (t Term) wellFormed(n int) bool {
	if slices.ContainsFunc(t.Scope, func(v int) bool { return v < 0 || v >= n }) {
		return false
	}
	if t.Cost != nil {
		return t.ByCount == nil
	}
	return len(t.ByCount) == len(t.Scope)+1
}

func (s *sum) Terms() iter.Seq[Term] {
	parts := s.termsOfOperands(allTerms)
	if len(parts) < len(s.operands) {
		return nil
	}
	return s.withWeights(parts)
}

func (s *sum) SomeTerms() iter.Seq[Term] {
	parts := s.termsOfOperands(someTerms)
	if len(parts) == 0 {
		return nil
	}
	return s.withWeights(parts)
}

// termsOfOperands returns the scaled terms of each operand that has any.
func (s *sum) termsOfOperands(source termSource) (parts []iter.Seq[Term]) {
	for k, f := range s.operands {
		if part := rewriteTerms(f, source, func() rewrite { return scaleTerm(s.factors[k]) }); part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

// withWeights returns the terms of the parts, and then one for each weight.
func (s *sum) withWeights(parts []iter.Seq[Term]) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for _, part := range parts {
			for term := range part {
				if !yield(term) {
					return
				}
			}
		}
		var slab termsum.Slab
		scope := make([]int, 1)
		for i, weight := range s.weights {
			if weight == 0 {
				continue
			}
			byCount := slab.Take(2)
			scope[0], byCount[1] = i, weight
			if !yield(Term{Scope: scope, ByCount: byCount}) {
				return
			}
		}
	}
}

func scaleTerm(factor float64) rewrite {
	var slab termsum.Slab
	return func(term Term) (Term, bool) {
		scaled := term
		switch {
		case factor == 1:
		case term.Cost != nil:
			cost := term.Cost
			scaled.Cost = func(inside settheory.Set) float64 { return factor * cost(inside) }
		default:
			scaled.ByCount = slab.Take(len(term.ByCount))
			for k, value := range term.ByCount {
				scaled.ByCount[k] = factor * value
			}
		}
		return scaled, true
	}
}

func (m *merged) Terms() iter.Seq[Term]     { return m.terms(allTerms) }
func (m *merged) SomeTerms() iter.Seq[Term] { return m.terms(someTerms) }

func (m *merged) terms(source termSource) iter.Seq[Term] {
	return rewriteTerms(m.f, source, func() rewrite {
		var scope []int
		return func(term Term) (Term, bool) {
			scope = scope[:0]
			for _, i := range term.Scope {
				scope = append(scope, m.labels[i])
			}
			term.Scope = scope
			return term, true
		}
	})
}

func (m *minor) Terms() iter.Seq[Term]     { return m.terms(allTerms) }
func (m *minor) SomeTerms() iter.Seq[Term] { return m.terms(someTerms) }

// terms keeps a term whose whole scope is fixed as a constant, unless it is 0.
func (m *minor) terms(source termSource) iter.Seq[Term] {
	return rewriteTerms(m.f, source, func() rewrite {
		var scope []int
		lowered := m.numbering()
		return func(term Term) (Term, bool) {
			scope = scope[:0]
			contracted := 0
			for _, i := range term.Scope {
				if lowered[i] >= 0 {
					scope = append(scope, lowered[i])
				} else if m.in.Contains(i) {
					contracted++
				}
			}
			free := Term{Scope: scope, Cost: term.Cost}
			if term.Cost == nil {
				free.ByCount = term.ByCount[contracted : contracted+len(scope)+1]
				return free, len(scope) > 0 || free.ByCount[0] != 0
			}
			if len(scope) < len(term.Scope) {
				free.Cost = m.costOfFree(term)
			}
			return free, true
		}
	})
}

// numbering returns the minor's number for each element of f, or -1 for a fixed one.
func (m *minor) numbering() []int {
	lowered := slices.Repeat([]int{-1}, m.f.Len())
	for i, original := range m.kept {
		lowered[original] = i
	}
	return lowered
}

// costOfFree returns the term's cost as a function of its positions that are not fixed.
func (m *minor) costOfFree(term Term) func(settheory.Set) float64 {
	var free []int
	contracted := settheory.NewSet(len(term.Scope))
	for position, i := range term.Scope {
		if m.in.Contains(i) {
			contracted.Add(position)
		} else if !m.out.Contains(i) {
			free = append(free, position)
		}
	}
	return func(inside settheory.Set) float64 {
		lifted := contracted.Clone()
		for k := range inside.All() {
			lifted.Add(free[k])
		}
		return term.Cost(lifted)
	}
}

func (g *symmetrized) Terms() iter.Seq[Term]     { return g.terms(allTerms) }
func (g *symmetrized) SomeTerms() iter.Seq[Term] { return g.terms(someTerms) }

// terms symmetrizes each term on its own scope, which adds up to the same.
func (g *symmetrized) terms(source termSource) iter.Seq[Term] {
	return rewriteTerms(g.f, source, func() rewrite {
		var slab termsum.Slab
		return func(term Term) (Term, bool) {
			if term.Cost != nil {
				term.Cost = symmetrizeCost(term.Cost, len(term.Scope))
				return term, true
			}
			term.ByCount = symmetrizeCounts(slab.Take(len(term.ByCount)), term.ByCount)
			return term, true
		}
	})
}

func symmetrizeCost(cost func(settheory.Set) float64, size int) func(settheory.Set) float64 {
	const rounding = 0x1p-50
	whole := cost(settheory.FullSet(size))
	return func(inside settheory.Set) float64 {
		value := cost(inside) + cost(inside.Complement()) - whole
		if math.Abs(value) < rounding*math.Abs(whole) {
			return 0 // A modular term cancels, and what rounding leaves of it is not submodular.
		}
		return value
	}
}

// symmetrizeCounts fills and returns symmetric. Its values are concave and rise to
// the middle, and they are held to that where only rounding says otherwise.
func symmetrizeCounts(symmetric, byCount []float64) []float64 {
	const rounding = 1e-10
	size := len(byCount) - 1
	slack := rounding * max(slices.Max(byCount), -slices.Min(byCount))
	symmetric[0], symmetric[size] = byCount[0], byCount[0]
	rise := math.Inf(1)
	for k := 1; k <= size/2; k++ {
		previous := symmetric[k-1]
		value := byCount[k] + byCount[size-k] - byCount[size]
		if held := min(max(value, previous), previous+rise); math.Abs(held-value) <= slack {
			value = held
		}
		symmetric[k], symmetric[size-k] = value, value
		rise = value - previous
	}
	return symmetric
}
