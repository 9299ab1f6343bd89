package clustering

import (
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/submodular"
)

// Problem asks for a partition of the elements into clusters with the least
// cut, ½ Σ Boundary(S), such that each cluster S holds at most one terminal and
//
//	size(S) = Σ Weights[i] + BoundaryScale·Boundary(S) ≤ Budget.
//
// A size within 1e-9 × Budget of the budget fits.
type Problem struct {
	// Boundary is symmetric, submodular and not negative.
	Boundary submodular.Function
	// Weights holds each element's own weight. Nil means 1 each.
	Weights []float64
	// Terminals are elements that must be in different clusters.
	Terminals []int
	// Budget is the largest size that a cluster may have.
	Budget float64
	// BoundaryScale converts the boundary's units into the weights'. Zero means 1.
	// Cuts and bounds are reported in the boundary's own units.
	BoundaryScale float64
	// WeightOnly makes the budget a cap on weight alone, as a BoundaryScale of
	// exactly zero would. BoundaryScale is then ignored.
	WeightOnly bool
	// Together lists groups of elements that must share a cluster. They may overlap.
	Together [][]int
	// Limits are further rules of your own. With them a problem may be undecided: see [Solve].
	Limits []measure.Limit
	// Goal, if not nil, is minimised in place of the cut. Boundary still counts against
	// the budget, and still says which elements belong near each other.
	Goal measure.Measure
	// Name, if set, names elements in error messages in place of their numbers.
	Name func(element int) string
}

// Fits reports whether a cluster of the given size is within the budget.
func (p Problem) Fits(size float64) bool { return model.Fits(size, p.Budget) }
