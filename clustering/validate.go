package clustering

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// normalized returns p with its defaults filled in, or the first thing wrong with it.
func (p Problem) normalized() (Problem, error) {
	if capability.IsNil(p.Boundary) {
		return p, errors.New("the boundary function is nil")
	}
	n := p.Boundary.Len()
	switch {
	case n < 0 || n > math.MaxInt32-2:
		return p, fmt.Errorf("the boundary function has %d elements, outside 0 to %d", n, math.MaxInt32-2)
	case !flat.IsAmount(p.Budget):
		return p, fmt.Errorf("the budget is %v: it must be finite and not negative", p.Budget)
	case !flat.IsAmount(p.BoundaryScale):
		return p, fmt.Errorf("the boundary scale is %v: it must be finite and not negative", p.BoundaryScale)
	}
	if p.WeightOnly {
		p.BoundaryScale = 0
	} else if p.BoundaryScale == 0 {
		p.BoundaryScale = 1
	}
	if p.Weights == nil {
		p.Weights = slices.Repeat([]float64{1}, n)
	}
	if err := p.validateWeights(n); err != nil {
		return p, err
	}
	return p, cmp.Or(p.validateElements(n), p.given().Validate())
}

func (p Problem) validateWeights(n int) error {
	if len(p.Weights) != n {
		return fmt.Errorf("length mismatch: there are %d weights for %d elements", len(p.Weights), n)
	}
	total := 0.0
	for i, w := range p.Weights {
		if !flat.IsAmount(w) {
			return fmt.Errorf("%s has weight %v: weights must be finite and not negative", p.namer().Element(i), w)
		}
		total += w
	}
	if !flat.IsAmount(total) {
		return errors.New("the weights add up to more than a float64 holds")
	}
	return nil
}

func (p Problem) validateElements(n int) error {
	listed := make(map[int]bool, len(p.Terminals))
	for _, t := range p.Terminals {
		if t < 0 || t >= n {
			return fmt.Errorf("unknown terminal %d: there are %d elements, numbered from 0", t, n)
		}
		if listed[t] {
			return fmt.Errorf("terminal %s is listed twice", p.namer().Name(t))
		}
		listed[t] = true
	}
	for g, group := range p.Together {
		for _, i := range group {
			if i < 0 || i >= n {
				return fmt.Errorf("unknown element %d in Together group %d: there are %d elements, numbered from 0", i, g, n)
			}
		}
	}
	return nil
}

func validateLabels(what string, labels []int, n int) error {
	if len(labels) != n {
		return fmt.Errorf("length mismatch: %s has %d labels for %d elements", what, len(labels), n)
	}
	return nil
}

func (p Problem) namer() model.Namer { return p.Name }
