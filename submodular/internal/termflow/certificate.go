package termflow

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/wolfe"
)

// Part is a term as it was given, with orders of the positions of its scope. The mean
// of their greedy vertices, by Weights, is the term's share of the bound.
type Part struct {
	Scope   []int
	Cost    func(inside settheory.Set) float64
	Orders  [][]int
	Weights []float64
}

// source is a term as it was given, and the pins that it became.
type source struct {
	termsum.Given
	pins []int32
	// large says that it is the next of the sum's terms. Otherwise two pins make it the next link.
	large bool
}

func newSource(given termsum.Given, pins []int32, added *term) source {
	given.Scope = slices.Clone(given.Scope)
	if added != nil {
		return source{given, added.pins, true}
	}
	return source{given, slices.Clone(pins), false}
}

func (a *attempt) parts(ctx context.Context) ([]Part, error) {
	links, residuals := slices.Concat(a.links...), a.network.Residuals()
	parts, pointOf := make([]Part, len(a.sources)), a.pointReader()
	nextTerm, nextLink := 0, 0
	// credits is made when a wide term first needs it.
	var credits []float64
	for i, from := range a.sources {
		part := &parts[i]
		var err error
		switch {
		case from.large && a.terms[nextTerm].isWide():
			if credits == nil {
				credits = a.credits(links, residuals, pointOf)
			}
			part.Orders, part.Weights, err = a.fewOrders(ctx, a.terms[nextTerm], pointOf(nextTerm), credits)
			nextTerm++
		case from.large:
			part.Orders, part.Weights, err = a.terms[nextTerm].ordersTo(ctx, pointOf(nextTerm))
			nextTerm++
		case len(from.pins) == 2:
			part.Orders, part.Weights = ordersOfLink(links[nextLink], residuals[nextLink])
			nextLink++
		default:
			part.Orders, part.Weights = [][]int{make([]int, len(from.pins))}, []float64{1}
		}
		if i%1024 == 0 {
			err = cmp.Or(err, ctx.Err())
		}
		if err != nil {
			return nil, err
		}
		part.Scope, part.Cost = from.Scope, from.Cost
		if byCount := from.ByCount; byCount != nil {
			part.Cost = func(inside settheory.Set) float64 { return byCount[inside.Len()] }
		}
		from.toPositions(part.Orders)
	}
	return parts, nil
}

// ordersOfLink mixes the two orders of a pair. From comes first in the one that fills the link forward.
func ordersOfLink(link, residual flow.Link) (orders [][]int, weights []float64) {
	total := link.Forward + link.Backward
	switch {
	case residual.Forward == 0:
		return [][]int{{0, 1}}, []float64{1}
	case residual.Backward == 0:
		return [][]int{{1, 0}}, []float64{1}
	}
	return [][]int{{0, 1}, {1, 0}}, []float64{residual.Backward / total, residual.Forward / total}
}

// ordersTo returns orders of the pins whose greedy vertices average to y.
func (t *term) ordersTo(ctx context.Context, y []float64) (orders [][]int, weights []float64, err error) {
	if t.uncapped != nil {
		return t.uncapped.ordersTo(ctx, y)
	}
	if t.byCount != nil {
		for next := range new(decomposer).of(ctx, t.byCount, y) {
			orders, weights = append(orders, slices.Clone(next.order)), append(weights, next.weight)
		}
		return orders, weights, ctx.Err()
	}
	// The slack is a submodular function whose base of least norm is 0.
	p, all := newPoint(y, t.empty()), settheory.FullSet(len(y)).Members()
	zero, err := wolfe.Minimize(ctx, len(y), slackOracle(t.value, &p, nil, all),
		wolfe.Options{Magnitude: p.magnitude(), Certify: true, BoundOnly: true})
	return zero.Orders, zero.Weights, err
}

// toPositions turns orders of the pins into orders of the scope's positions.
func (s source) toPositions(orders [][]int) {
	// Pins are in the order of the scope, or else sorted, and then may stand for several positions.
	if slices.EqualFunc(s.pins, s.Scope, func(pin int32, v int) bool { return int(pin) == v }) {
		return
	}
	sorted := settheory.FullSet(len(s.Scope)).Members()
	slices.SortStableFunc(sorted, func(i, j int) int { return cmp.Compare(s.Scope[i], s.Scope[j]) })
	positions := make([][]int, len(s.pins))
	for place, pin := range s.pins {
		end := 1
		for len(s.pins) < len(s.Scope) && end < len(sorted) && s.Scope[sorted[end]] == int(pin) {
			end++
		}
		positions[place], sorted = sorted[:end], sorted[end:]
	}
	for k, order := range orders {
		orders[k] = make([]int, 0, len(s.Scope))
		for _, place := range order {
			orders[k] = append(orders[k], positions[place]...)
		}
	}
}
