package spread

import (
	"testing"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// Cramp makes small problems take the ways of large ones, for the rest of a test.
func Cramp(t *testing.T) {
	size, loss, terms := regionSize, mostLoss, mostTerms
	regionSize, mostLoss, mostTerms = 25, 1, 60
	t.Cleanup(func() { regionSize, mostLoss, mostTerms = size, loss, terms })
}

// Rounds packs flows with the given number of roots, and calls seen with the bound and the weights of each round.
func Rounds(meter *work.Meter, in *model.Problem, cut float64, roots int, seen func(bound float64, weight []float64)) {
	all := flat.Identity(in.Len())
	p := newPacking(meter, newFlowGraph(in, all, make([]int32, in.Len()), all), Options{Cut: cut, Usual: meter.Left(), Brief: meter.Left()})
	p.roots, p.scale = roots, in.Scale
	p.Enough = func(bound float64) bool {
		seen(bound, p.weight[:in.Len()])
		return false
	}
	p.fill()
	p.polish()
	p.Enough(p.best)
}
