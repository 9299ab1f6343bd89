package queyranne

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/queyranne/internal/mincut"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Parts is a partition with its cost.
type Parts struct {
	// Labels numbers the parts from 0 in the order of their first elements.
	Labels settheory.Partition
	// Value is half the sum of f over the parts: on a graph, the weight between them.
	Value float64
}

// Split returns a partition into k non-empty parts. It starts with one part, and
// each time makes the split of one part in two that adds least to the cost.
//
// If f is not negative, the cost is at most 2 − 2/k times the least possible
// (Zhao, Nagamochi and Ibaraki), so for k = 2 it is the least. The parts need not be
// balanced. It takes at most 2k − 3 runs of [Minimize]. For k above n the error is [ErrTooSmall].
func Split(ctx context.Context, f submodular.Function, k int, options ...Option) (Parts, error) {
	if k < 1 {
		return Parts{}, fmt.Errorf("the number of parts is %d: it must be at least 1", k)
	}
	config, err := configure(ctx, f, k, options)
	if err != nil {
		return Parts{}, err
	}
	network, source, err := termsum.Network[submodular.Term](f)
	if err != nil {
		return Parts{}, err
	}
	var s splitter = oracleSplitter{f, config}
	if network != nil {
		s = networkSplitter{f, source, network, slices.Repeat([]int{outsidePart}, f.Len())}
	}
	parts, err := splitGreedily(ctx, s, f.Len(), k)
	if err != nil {
		return Parts{}, err
	}
	labels := make(settheory.Partition, f.Len())
	for label, p := range parts {
		for _, i := range p.members {
			labels[i] = label
		}
	}
	value, err := s.cost(labels)
	if err != nil {
		return Parts{}, err
	}
	return Parts{labels, value}, nil
}

type splitter interface {
	// bisect returns the cheapest split of a part of two members or more, as a set
	// of places in members. Values differ from twice the added cost by one constant.
	bisect(ctx context.Context, members []int) (Cut, error)
	cost(labels settheory.Partition) (float64, error)
}

type part struct {
	members []int
	// split is the part's cheapest. A single member has none, and an infinite value.
	split Cut
}

// splitGreedily returns the parts in the order of their first elements.
func splitGreedily(ctx context.Context, s splitter, n, k int) ([]part, error) {
	parts := []part{{members: settheory.FullSet(n).Members()}}
	for fresh := []int{0}; len(parts) < k; {
		for _, at := range fresh {
			if err := parts[at].findSplit(ctx, s); err != nil {
				return nil, err
			}
		}
		chosen := 0
		for at, p := range parts {
			if p.split.Value < parts[chosen].split.Value {
				chosen = at
			}
		}
		p := parts[chosen]
		parts[chosen] = p.subset(p.split.Set)
		parts = append(parts, p.subset(p.split.Set.Complement()))
		fresh = []int{chosen, len(parts) - 1}
	}
	slices.SortFunc(parts, func(a, b part) int { return cmp.Compare(a.members[0], b.members[0]) })
	return parts, nil
}

func (p *part) findSplit(ctx context.Context, s splitter) (err error) {
	p.split = Cut{Value: math.Inf(1)}
	if len(p.members) > 1 {
		p.split, err = s.bisect(ctx, p.members)
	}
	return err
}

func (p *part) subset(places settheory.Set) part {
	members := places.Members()
	for k, place := range members {
		members[k] = p.members[place]
	}
	return part{members: members}
}

type oracleSplitter struct {
	f      submodular.Function
	config settings
}

// bisect minimises f(X) + f(W∖X) − f(W) over the subsets X of the part W.
func (s oracleSplitter) bisect(ctx context.Context, members []int) (Cut, error) {
	if len(members) == s.f.Len() {
		// No other part competes, so the value does not matter.
		return minimize(ctx, s.f, s.config)
	}
	within, _, err := submodular.Minor(s.f, nil, settheory.NewSet(s.f.Len(), members...).Complement().Members())
	if err == nil {
		within, err = submodular.Symmetrize(within)
	}
	if err != nil {
		return Cut{}, err
	}
	return minimize(ctx, within, s.config)
}

func (s oracleSplitter) cost(labels settheory.Partition) (float64, error) {
	sum := 0.0
	for _, members := range labels.Blocks() {
		value, err := capability.Eval(s.f, settheory.NewSet(s.f.Len(), members...))
		if err != nil {
			return 0, err
		}
		sum += value / 2
	}
	return sum, nil
}

const outsidePart = -1

type networkSplitter struct {
	f submodular.Function
	// source names the capability that gave the network.
	source  string
	network *flat.Network
	// place is each vertex's number in the part being split, and otherwise outsidePart.
	place []int
}

func (s networkSplitter) bisect(ctx context.Context, members []int) (Cut, error) {
	within, err := s.restrict(members)
	if err != nil {
		return Cut{}, err
	}
	side, value, err := mincut.Minimum(ctx, within)
	if err != nil {
		return Cut{}, err
	}
	return Cut{settheory.NewSet(len(members), flat.Convert[int](side)...), 2 * value}, nil
}

// restrict returns the network whose cuts are what splitting a part adds to the
// cost. A net that already leaves the part adds only half its weight.
func (s networkSplitter) restrict(members []int) (*flat.Network, error) {
	if len(members) == s.network.Len() {
		return s.network, nil
	}
	var nets []int32
	for place, v := range members {
		s.place[v], nets = place, append(nets, s.network.Nets(int32(v))...)
	}
	defer func() {
		for _, v := range members {
			s.place[v] = outsidePart
		}
	}()
	slices.Sort(nets)
	nets = slices.Compact(nets)
	return flat.Build(len(members), func(yield func([]int, float64) bool) {
		_ = s.yieldEdges(members, yield) && s.yieldNets(nets, yield)
	})
}

func (s networkSplitter) yieldEdges(members []int, yield func([]int, float64) bool) bool {
	pins := make([]int, 2)
	for place, v := range members {
		neighbours, weights := s.network.Edges(int32(v))
		for i, u := range neighbours {
			pins[0], pins[1] = place, s.place[u]
			if pins[1] > place && !yield(pins, weights[i]) {
				return false
			}
		}
	}
	return true
}

func (s networkSplitter) yieldNets(nets []int32, yield func([]int, float64) bool) bool {
	var pins []int
	for _, e := range nets {
		pins = pins[:0]
		weight := s.network.NetWeight[e]
		for _, v := range s.network.Pins(e) {
			if s.place[v] == outsidePart {
				weight = s.network.NetWeight[e] / 2
			} else {
				pins = append(pins, s.place[v])
			}
		}
		if !yield(pins, weight) {
			return false
		}
	}
	return true
}

func (s networkSplitter) cost(labels settheory.Partition) (float64, error) {
	blocks := labels.Blocks()
	boundaries := s.network.Boundaries(flat.Convert[int32](labels), len(blocks))
	for _, k := range []int{floats.MinIdx(boundaries), floats.MaxIdx(boundaries)} {
		part := settheory.NewSet(len(labels), blocks[k]...)
		if _, err := capability.Confirm(s.f, s.source, part, boundaries[k], 0); err != nil {
			return 0, err
		}
	}
	return floats.Sum(boundaries) / 2, nil
}
