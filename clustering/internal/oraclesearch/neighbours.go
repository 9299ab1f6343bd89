package oraclesearch

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
)

// pairedNeighbours lists for each element those that save most boundary with it
// alone. It takes n²/2 gains, but against single elements, where they cost least.
func pairedNeighbours(ctx context.Context, p *blackbox.Probe, elements []int32, alone []float64) (lists [][]int32, err error) {
	const rounding = 1e-10
	n := len(alone)
	pairs := make([][]tie, n)
	var gains []float64
	for at, v := range elements {
		p.Flip(v)
		gains, err = p.Marginals(ctx, elements[:at], gains)
		if err != nil {
			return nil, err
		}
		p.Flip(v)
		for i, gain := range gains {
			u := elements[i]
			if saved := alone[u] - gain; saved > rounding*alone[u] {
				pairs[u] = append(pairs[u], tie{v: v, weight: saved})
				pairs[v] = append(pairs[v], tie{v: u, weight: saved})
			}
		}
	}
	lists = make([][]int32, n)
	for v, ties := range pairs {
		slices.SortStableFunc(ties, func(a, b tie) int { return cmp.Compare(b.weight, a.weight) })
		for _, t := range ties[:min(len(ties), blackbox.MostNeighbours)] {
			lists[v] = append(lists[v], t.v)
		}
	}
	return lists, nil
}

// weighNeighbours is [learner.bisect] for known neighbours: it adds each element's
// list to the empty set in a random order, and ties the element to those at which
// its gain falls. Neighbours that show nothing keep a faint tie, as they may
// interact in other company.
func weighNeighbours(ctx context.Context, p *blackbox.Probe, alone []float64, lists [][]int32, random *rand.Rand) (ties []tie, err error) {
	const faint = 0.05
	var order []int32
	var gains []float64
	for v, list := range lists {
		if alone[v] == 0 {
			continue
		}
		order = append(order[:0], list...)
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		own, gain := []int32{int32(v)}, alone[v]
		for place, u := range order {
			p.Flip(u)
			gains, err = p.Marginals(ctx, own, gains)
			if err != nil {
				return ties, err
			}
			fall := max(gain-gains[0], faint*alone[v]/float64(len(order)))
			ties, gain = append(ties, tie{own[0], u, fall / 4 * placeWeight(place, len(order))}), gains[0]
		}
		for _, u := range slices.Backward(order) {
			p.Flip(u)
		}
	}
	return ties, nil
}

// evenTies divides each element's boundary evenly among its neighbours, which takes no call.
func evenTies(alone []float64, lists [][]int32) (ties []tie) {
	for v, list := range lists {
		for _, u := range list {
			ties = append(ties, tie{int32(v), u, alone[v] / float64(2*len(list))})
		}
	}
	return ties
}

// explained returns the share of the elements' interactions that is with their listed
// neighbours. It samples fewer elements when the calls are few.
func (l *learner) explained(ctx context.Context, p *blackbox.Probe, calls int) (share float64, err error) {
	samples := min(max(calls/8, 10), 200)
	found, total := 0.0, 0.0
	for at := 0; at < len(l.open); at += 1 + len(l.open)/samples {
		v := l.open[at]
		for _, u := range l.lists[v] {
			p.Flip(u)
		}
		gain, err := p.Marginal(ctx, v)
		if err != nil {
			return 0, err
		}
		for _, u := range l.lists[v] {
			p.Flip(u)
		}
		found += l.alone[v] - gain
		total += 2 * l.alone[v]
	}
	return found / total, nil
}

// favoursLists reports whether some elements save far more with a listed neighbour than with any other element.
// If not, as under a cost by count, the lists would only add noise to a guide.
func (l *learner) favoursLists(ctx context.Context, p *blackbox.Probe, random *rand.Rand) (bool, error) {
	const samples, far = 64, 2
	// saved sums what is saved with neighbours, and with others.
	var saved [2]float64
	for range samples {
		v, other := l.open[random.IntN(len(l.open))], l.open[random.IntN(len(l.open))]
		if len(l.lists[v]) == 0 || other == v {
			continue
		}
		for i, u := range []int32{l.lists[v][random.IntN(len(l.lists[v]))], other} {
			p.Flip(u)
			gain, err := p.Marginal(ctx, v)
			if err != nil {
				return false, err
			}
			p.Flip(u)
			saved[i] += l.alone[v] - gain
		}
	}
	return saved[0] >= far*saved[1], nil
}
