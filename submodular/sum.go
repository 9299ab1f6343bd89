package submodular

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
)

// Modular returns the function that adds up the weights of a set's members.
// They may have any sign. One that is not finite is reported, by its element,
// by the algorithm that meets it.
func Modular(weights []float64) Function {
	return &sum{n: len(weights), weights: append(flat.Large[float64](len(weights))[:0], weights...)}
}

// Sum returns the sum of one or more functions over the same ground set.
//
// It is a [Separator] if its terms, other than [Modular] ones, are one Separator
// or all [Structured] or [Decomposable]. It has any other capability that all its terms have, where
// Modular and Structured ones count as Decomposable. It is [Local] if one term
// is, and the others are Local or Decomposable. Clustering and placement use the
// structure of each term that has any, even if another has none.
func Sum(terms ...Function) (Function, error) {
	if len(terms) == 0 {
		return nil, errors.New("a sum needs at least one term")
	}
	total := &sum{}
	for k, f := range terms {
		if err := checkFunction(f); err != nil {
			return nil, fmt.Errorf("term %d: %w", k, err)
		}
		total.n = terms[0].Len()
		if f.Len() != total.n {
			return nil, fmt.Errorf("term %d has %d elements, but term 0 has %d", k, f.Len(), total.n)
		}
		total.add(f, 1)
	}
	return total.checked()
}

// Scale returns factor·f, with all of f's capabilities. The factor must be
// finite and not negative.
func Scale(f Function, factor float64) (Function, error) {
	if err := checkFunction(f); err != nil {
		return nil, err
	}
	if factor < 0 || !capability.Finite(factor) {
		return nil, fmt.Errorf("the factor is %v: it must be finite and not negative", factor)
	}
	scaled := &sum{n: f.Len()}
	scaled.add(f, factor)
	return scaled.checked()
}

// sum is Σ factors[k]·operands[k] plus a modular part. No operand is itself a
// sum, so the modular part is known however the sum was nested.
type sum struct {
	operands
	n       int
	factors []float64
	// weights is nil if there is no modular part.
	weights []float64
}

// sumOf returns f as a weighted sum, or nil if it is not one.
func sumOf(f Function) *sum {
	if c, ok := f.(combinator); ok {
		return c.asSum()
	}
	return nil
}

func (s *sum) asSum() *sum { return s }

func (s *sum) add(f Function, factor float64) {
	if factor == 0 {
		return
	}
	inner := sumOf(f)
	if inner == nil {
		s.operands, s.factors = append(s.operands, f), append(s.factors, factor)
		return
	}
	for k, term := range inner.operands {
		s.add(term, factor*inner.factors[k])
	}
	if inner.weights != nil && s.weights == nil {
		s.weights = flat.Large[float64](s.n)
	}
	for i, w := range inner.weights {
		s.weights[i] += factor * w
	}
}

func (s *sum) checked() (Function, error) {
	if err := s.weightError(); err != nil {
		return nil, err
	}
	return finish(s), nil
}

func (s *sum) weightError() error { return capability.CheckWeights(len(s.weights), s.weights) }

func (s *sum) Err() error {
	if err := s.weightError(); err != nil {
		return err
	}
	return s.operands.Err()
}

func (s *sum) Len() int { return s.n }

func (s *sum) weightOf(set settheory.Set) (total float64) {
	if s.weights != nil {
		for i := range set.All() {
			total += s.weights[i]
		}
	}
	return total
}

func (s *sum) Eval(set settheory.Set) float64 {
	total := s.weightOf(set)
	for k, f := range s.operands {
		total += s.factors[k] * f.Eval(set)
	}
	return total
}

func (s *sum) evalBatch(sets []settheory.Set, values []float64) {
	for j, set := range sets {
		values[j] = s.weightOf(set)
	}
	for k, f := range s.operands {
		for j, value := range evalAll(f, sets) {
			values[j] += s.factors[k] * value
		}
	}
}

func (s *sum) prefixes(order []int, values []float64) {
	clear(values[:len(order)+1])
	if s.weights != nil {
		for j, i := range order {
			values[j+1] = values[j] + s.weights[i]
		}
	}
	term := make([]float64, len(order)+1)
	for k, f := range s.operands {
		Prefixes(f, order, term)
		for j, value := range term {
			values[j] += s.factors[k] * value
		}
	}
}

func (s *sum) Hyperedges() iter.Seq2[[]int, float64] {
	if slices.ContainsFunc(s.weights, func(w float64) bool { return w != 0 }) {
		return nil
	}
	terms := mapped(s.operands, func(f Function) iter.Seq2[[]int, float64] { return capability.Hyperedges(f) })
	if slices.ContainsFunc(terms, func(term iter.Seq2[[]int, float64]) bool { return term == nil }) {
		return nil
	}
	return func(yield func([]int, float64) bool) {
		for k, term := range terms {
			for pins, weight := range term {
				if !yield(pins, s.factors[k]*weight) {
					return
				}
			}
		}
	}
}

func (s *sum) Separate(ctx context.Context, in, out settheory.Set, modular []float64) (minimal, maximal settheory.Set, err error) {
	if err := capability.CheckSeparation(s.n, in, out, modular); err != nil {
		return minimal, maximal, err
	}
	weights := make([]float64, s.n)
	copy(weights, s.weights)
	for i, w := range modular {
		weights[i] += w
	}
	if len(s.operands) != 1 {
		return separateByFlow(ctx, &sum{operands: s.operands, n: s.n, factors: s.factors}, in, out, weights)
	}
	for i := range weights {
		weights[i] /= s.factors[0]
	}
	return separate(ctx, s.operands[0], in, out, weights)
}

func (s *sum) NewCursor(start settheory.Set) Cursor {
	c := &sumCursor{sum: s, set: start.Clone(), weight: s.weightOf(start)}
	for _, f := range s.operands {
		term := ownCursor(f, start)
		if term == nil {
			return nil
		}
		c.terms = append(c.terms, term)
	}
	return c
}

type sumCursor struct {
	sum   *sum
	terms []GroupCursor
	set   settheory.Set
	// weight is the value of the modular part.
	weight float64
}

func (c *sumCursor) weightGain(i int) float64 {
	switch {
	case c.sum.weights == nil:
		return 0
	case c.set.Contains(i):
		return -c.sum.weights[i]
	}
	return c.sum.weights[i]
}

func (c *sumCursor) Value() float64 {
	total := c.weight
	for k, term := range c.terms {
		total += c.sum.factors[k] * term.Value()
	}
	return total
}

func (c *sumCursor) Gain(i int) float64 {
	total := c.weightGain(i)
	for k, term := range c.terms {
		total += c.sum.factors[k] * term.Gain(i)
	}
	return total
}

func (c *sumCursor) GroupGain(group []int) (total float64) {
	for _, i := range group {
		total += c.weightGain(i)
	}
	for k, term := range c.terms {
		total += c.sum.factors[k] * term.GroupGain(group)
	}
	return total
}

func (c *sumCursor) Flip(i int) {
	c.weight += c.weightGain(i)
	c.set.Flip(i)
	for _, term := range c.terms {
		term.Flip(i)
	}
}
