package termflow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/submodular/internal/wolfe"
)

// The flow's own point of a count of k pins may take k orders of k entries each. Any
// other point will do that proves the same bound, and a few dozen orders often reach one.

const (
	// A term of more than widePins pins seeks such a point.
	widePins = 1 << 11
	// The search holds at most mostSought entries of orders, and a part at most mostEntries.
	mostSought, mostEntries = 1 << 24, 1 << 27
	mostSteps               = 256
)

func (t *term) isWide() bool { return t.byCount != nil && len(t.pins) > widePins }

// credits returns the vector whose negative entries add up to the flow's bound.
func (a *attempt) credits(links, residuals []flow.Link, pointOf func(i int) []float64) []float64 {
	credits := make([]float64, a.n)
	copy(credits, a.weights)
	for i, l := range links {
		credits[l.From] += l.Forward - residuals[i].Forward
		credits[l.To] -= l.Forward - residuals[i].Forward
	}
	for i, t := range a.terms {
		for place, y := range pointOf(i) {
			credits[t.pins[place]] += y
		}
	}
	return credits
}

// fewOrders returns orders for a wide term whose point is y. If it takes another
// point, which may prove less, it brings the credits up to date.
func (a *attempt) fewOrders(ctx context.Context, t *term, y, credits []float64) ([][]int, []float64, error) {
	for t.uncapped != nil {
		t = t.uncapped
	}
	values, others := t.byCount, a.creditsBeside(t, y, credits)
	oracle := func(_ context.Context, _, order []int, chain []float64) error {
		sum := 0.0
		chain[0] = values[0]
		for k, place := range order {
			sum += others[place]
			chain[k+1] = values[k+1] + sum
		}
		return nil
	}
	// With one term, the minimiser is a prefix of this order.
	first := make([]int, len(y))
	for place := range first {
		first[place] = place
	}
	slices.SortStableFunc(first, func(i, j int) int { return cmp.Compare(others[i], others[j]) })
	steps := min(mostSteps, mostSought/len(y))
	found, err := wolfe.Minimize(ctx, len(y), oracle, wolfe.Options{
		Orders: [][]int{first}, Certify: true, BoundOnly: true,
		Watch: func(_, _ float64) bool {
			steps--
			return steps < 0
		},
	})
	switch {
	case err != nil:
		return nil, nil, err
	case !found.Proved && len(y)*len(y) <= mostEntries:
		return t.ordersTo(ctx, y)
	}
	before := a.boundOf(credits)
	for place, v := range t.pins {
		credits[v] -= y[place]
	}
	for i, order := range found.Orders {
		for k, place := range order {
			credits[t.pins[place]] += found.Weights[i] * (values[k+1] - values[k])
		}
	}
	if !found.Proved {
		a.shortfall += max(0, before-a.boundOf(credits))
	}
	return found.Orders, found.Weights, nil
}

func (a *attempt) boundOf(credits []float64) (bound float64) {
	for v, credit := range credits {
		if holds(a.options.In, v) || credit < 0 && !holds(a.options.Out, v) {
			bound += credit
		}
	}
	return bound
}

// creditsBeside returns each pin's share of what the other terms credit its element with. For
// a forced element, whose credit counts whatever its sign or not at all, it is more than any gain.
func (a *attempt) creditsBeside(t *term, y, credits []float64) []float64 {
	repeats := make([]float64, a.n)
	for _, v := range t.pins {
		repeats[v]++
	}
	last := len(t.pins)
	beyond := 2*max(math.Abs(t.slope(0, 1)), math.Abs(t.slope(last-1, last))) + largest(y)
	others := make([]float64, len(y))
	for place, v := range t.pins {
		switch {
		case holds(a.options.In, int(v)):
			others[place] = -beyond
		case holds(a.options.Out, int(v)):
			others[place] = beyond
		default:
			others[place] = credits[v]/repeats[v] - y[place]
		}
	}
	return others
}
