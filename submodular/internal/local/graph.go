package local

import (
	"math"
	"math/bits"

	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/termflow"
	"github.com/symsub/symsub/submodular/internal/wolfe"
)

// minimizeAsGraph proves that each element's gain, on any set of earlier ones, is its
// gain alone less the drops of its partners there. The function is then a cut plus
// weights. If it is not, the result is nil and the cursor is where it was.
//
// Each set of partners is tried twice: with no other earlier element, and with all.
// By submodularity the gain with only some of them lies between the two.
func (p *problem) minimizeAsGraph() *wolfe.Rescued {
	const mostTrials, mostPartners = 1 << 10, 24
	trials := 0
	for _, partners := range p.earlier {
		trials += 1 << min(len(partners), mostPartners)
		if len(partners) > mostPartners || trials > mostTrials*len(p.free) {
			return nil
		}
	}
	errs := make([]float64, len(p.free))
	for i := range p.free {
		errs[i] = p.deviation(i, false)
		if errs[i] > p.tolerance(i) {
			return nil
		}
	}
	total := 0.0
	for i := range p.free {
		deviation := p.deviation(i, true)
		if deviation > p.tolerance(i) {
			p.flipRange(0, i)
			return nil
		}
		total += max(deviation, errs[i])
		p.flip(i)
	}
	// Weights that were measured with rounding break ties, and a nudge each way restores them.
	smallest, largest := p.cut(p.noise/4), p.cut(-p.noise/4)
	if p.err != nil {
		return nil
	}
	return &wolfe.Rescued{Minimal: smallest, Maximal: largest.Union(smallest), Gap: 2 * total}
}

func (p *problem) tolerance(i int) float64 { return p.noise * float64(2+len(p.earlier[i])) }

// deviation returns the most by which a gain of i differs from the graph's, over
// the sets of its partners. They start all inside or all outside, and end so.
func (p *problem) deviation(i int, inside bool) (worst float64) {
	partners, start := p.earlier[i], uint(0)
	if inside {
		start = 1<<len(partners) - 1
	}
	for step := uint(0); step < 1<<len(partners) && p.err == nil; step++ {
		expected := p.alone[i]
		for rest := start ^ step ^ step>>1; rest != 0; rest &= rest - 1 {
			expected -= partners[bits.TrailingZeros(rest)].drop
		}
		worst = max(worst, math.Abs(p.gain(i)-expected))
		// This is the Gray code, and its last flip closes the cycle.
		if len(partners) > 0 {
			p.flip(partners[min(bits.TrailingZeros(step+1), len(partners)-1)].other)
		}
	}
	return worst
}

// cut returns the smallest minimiser of the graph with shift added to each weight,
// or the largest if shift is negative.
func (p *problem) cut(shift float64) settheory.Set {
	sum := termflow.New(len(p.free), p.alone)
	for i, partners := range p.earlier {
		for _, partner := range partners {
			half := partner.drop / 2
			sum.AddLink(flow.Link{From: int32(i), To: int32(partner.other), Forward: half, Backward: half})
			sum.AddWeight(int32(i), -half)
			sum.AddWeight(int32(partner.other), -half)
		}
	}
	least, err := sum.Minimize(p.ctx, termflow.Options{Shift: shift})
	if p.err == nil {
		p.err = err
	}
	if shift < 0 {
		return least.Maximal
	}
	return least.Minimal
}
