package blackbox

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Floor returns a network whose cut is nowhere above the function less f(∅), or nil if it
// knows none. It holds what the terms prove, and what gains prove of the ties that a search
// has learnt. It makes up to termCalls calls for the one, and does about effort calls' work for the other.
func (in *Instance) Floor(ctx context.Context, termCalls, effort int) (floor *flat.Network, err error) {
	var known submodular.Incremental
	if in.Parts != nil {
		floor, err = in.Parts.Floor(ctx, termCalls)
	}
	if err != nil || in.Ties == nil || len(in.Ties.Adj) == 0 || effort <= 0 {
		return floor, err
	}
	if in.Parts != nil {
		known, err = parts.Cut(in.Parts.Known)
	}
	if err != nil {
		return nil, err
	}
	proved, err := in.floorByGains(ctx, known, effort)
	if err != nil || in.Parts == nil {
		return proved, err
	}
	// The gains have the large terms in them, so only one of the two may count.
	proved, err = in.Parts.Known.Plus(proved)
	if err != nil || sumOfDegrees(proved) > sumOfDegrees(floor) {
		return proved, err
	}
	return floor, nil
}

func sumOfDegrees(g *flat.Network) (sum float64) {
	for v := range int32(g.Len()) {
		sum += g.Degree(v)
	}
	return sum
}

// floorByGains returns a network below the function less its known part, which may be nil.
//
// Add the elements in any order, and let δ(u, v) be the fall in what an earlier u adds to the
// other elements before v, once v is there too. Each side of a split has a value that is the sum
// of its members' gains on the earlier members. By submodularity, v gains at least δ(u, v) more
// there than on all earlier elements, for any u on the other side. Gains on all earlier
// elements add up to 0. So the split costs at least half the sum, over v, of the greatest such δ.
// That is the cut of nested nets around each v, and so is the mean over several orders.
func (in *Instance) floorByGains(ctx context.Context, known submodular.Incremental, effort int) (*flat.Network, error) {
	const mostOrders = 4
	w := floorWalk{in: in, left: float64(effort), noise: in.gainNoise()}
	random, orders := rand.New(rand.NewPCG(5, 6)), 0
	for cost := 0.0; orders < mostOrders && w.left > cost; orders++ {
		before, probe := w.left, in.NewProbe(known)
		err := w.walk(ctx, probe, breadthFirst(in.Ties, random))
		in.Count(probe.Gains)
		if err != nil {
			return nil, err
		}
		cost = before - w.left
	}
	return flat.Build(in.Len(), func(yield func([]int, float64) bool) {
		for _, net := range w.nets {
			if !yield(net.pins, net.weight/float64(orders)) {
				return
			}
		}
	})
}

// Attachments returns an order of the elements in which most are tied to earlier ones, and for each
// a value no greater than half of what it saves by joining them. It takes one gain for each, and
// returns nothing without a cursor and learnt ties.
func (in *Instance) Attachments(ctx context.Context) (order []int32, attachments []float64, err error) {
	if !in.HasCursor || in.Ties == nil || len(in.Ties.Adj) == 0 {
		return nil, nil, nil
	}
	order, probe, noise := breadthFirst(in.Ties, rand.New(rand.NewPCG(7, 8))), in.NewProbe(nil), in.gainNoise()
	defer func() { in.Count(probe.Gains) }()
	for _, v := range order {
		gain, err := probe.Marginal(ctx, v)
		if err != nil {
			return nil, nil, err
		}
		probe.Flip(v)
		attachments = append(attachments, max(in.Single[v]*(1-drift)-in.Empty-gain-noise, 0)/2)
	}
	return order, attachments, nil
}

// A gain may be off by this share of its element's boundary, and by gainNoise.
const drift = 1e-9

// gainNoise is the rounding of a difference between the values of two large sets.
func (in *Instance) gainNoise() float64 { return 0x1p-46 * floats.Sum(in.Single) }

// floorWalk collects the nets of [Instance.floorByGains].
type floorWalk struct {
	in *Instance
	// left is the effort that remains, and noise what rounding may add to any fall.
	left, noise float64
	nets        []weightedNet
}

type weightedNet struct {
	pins   []int
	weight float64
}

// walk adds the nets of one order, as far as the effort goes.
func (w *floorWalk) walk(ctx context.Context, probe *Probe, order []int32) (err error) {
	const mostTried = 8
	// A call takes about twice as long at a set of this size as at a small one.
	doubling := 100.0
	if w.in.HasCursor {
		doubling = 1000
	}
	position := flat.Invert(order)
	var without, with []float64
	for at, v := range order {
		earlier := strongestEarlier(w.in.Ties, v, position, mostTried)
		w.left -= 2 * float64(len(earlier)+1) * (1 + float64(min(at, len(order)-at))/doubling)
		if w.left < 0 {
			return nil
		}
		without, err = probe.Marginals(ctx, earlier, without)
		if err != nil {
			return err
		}
		probe.Flip(v)
		with, err = probe.Marginals(ctx, earlier, with)
		if err != nil {
			return err
		}
		floats.Sub(without, with)
		w.addNets(v, earlier, without)
	}
	return nil
}

// addNets adds the nets around v, given the falls of its earlier neighbours.
func (w *floorWalk) addNets(v int32, earlier []int32, falls []float64) {
	halves := make([]flat.Queued, len(earlier))
	for i, u := range earlier {
		halves[i] = flat.Queued{Key: (falls[i] - w.noise - drift*w.in.Single[u]) / 2, Vertex: u}
	}
	slices.SortStableFunc(halves, byFallingKey)
	pins, proved := []int32{v}, make([]float64, len(halves))
	for i, half := range halves {
		pins, proved[i] = append(pins, half.Vertex), half.Key
	}
	parts.NestedNets(pins, proved, func(weight float64, pins []int32) {
		w.nets = append(w.nets, weightedNet{flat.Convert[int](pins), weight})
	})
}

func byFallingKey(a, b flat.Queued) int { return cmp.Compare(b.Key, a.Key) }

// strongestEarlier returns the neighbours that come before v, up to the most strongly tied few.
func strongestEarlier(g *flat.Network, v int32, position []int32, most int) (earlier []int32) {
	var ties []flat.Queued
	neighbours, weights := g.Edges(v)
	for i, u := range neighbours {
		if position[u] < position[v] {
			ties = append(ties, flat.Queued{Key: weights[i], Vertex: u})
		}
	}
	slices.SortStableFunc(ties, byFallingKey)
	for _, tie := range ties[:min(len(ties), most)] {
		earlier = append(earlier, tie.Vertex)
	}
	return earlier
}

// breadthFirst returns the vertices of a graph as searches from random roots meet them.
func breadthFirst(g *flat.Network, random *rand.Rand) (order []int32) {
	seen := make([]bool, g.Len())
	meet := func(v int32) {
		if !seen[v] {
			seen[v], order = true, append(order, v)
		}
	}
	for _, root := range random.Perm(g.Len()) {
		next := len(order)
		for meet(int32(root)); next < len(order); next++ {
			neighbours, _ := g.Edges(order[next])
			for _, u := range neighbours {
				meet(u)
			}
		}
	}
	return order
}
