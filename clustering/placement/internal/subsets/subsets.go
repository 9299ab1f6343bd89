// Package subsets places a few vertices exactly, by dynamic programming over
// their subsets. It needs only the boundary's values, and assumes nothing of them.
package subsets

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// Problem is a placement problem whose sets are bit masks.
type Problem struct {
	*model.Hosting
	Weight []float64
	// Boundary holds the value of every set.
	Boundary []float64
}

// Price is what a host pays for its set. Prices compare by First and then by Second.
type Price struct{ First, Second float64 }

// Goal says which placement is best: that of the least total price.
type Goal struct {
	// MostLoad is the largest load allowed, with no tolerance beyond it.
	MostLoad float64
	// Price is that of a set that is not empty. An empty host pays nothing.
	Price func(load, boundary, moving float64) Price
	// Bottleneck takes the largest Second over the hosts in place of their sum.
	Bottleneck bool
}

// Steps returns about how many steps [Problem.Best] takes at worst.
func Steps(vertices, hosts int) float64 {
	n := float64(vertices)
	return float64(max(hosts-2, 0))*math.Pow(3, n) + 16*float64(hosts)*math.Pow(2, n)
}

// Best returns the best placement and its price, or nil labels if there is none.
// The only error is the context's.
//
// After each host, best[U] is the least price of putting exactly U on the hosts
// so far. A host extends it by each set that it can hold: O(3ⁿ) steps, but O(2ⁿ)
// for the first and the last.
func (p Problem) Best(ctx context.Context, goal Goal) (labels []int32, price Price, err error) {
	sums := p.sums()
	full := len(p.Boundary) - 1
	best := slices.Repeat([]Price{never}, full+1)
	best[0] = Price{}
	// taken[h][U] is what host h holds in the best placement of U on the hosts up to h.
	taken := make([][]uint32, len(p.Hosts))
	for h := range p.Hosts {
		step := extension{goal: goal, before: best, after: slices.Clone(best), taken: make([]uint32, full+1)}
		for set, own := range p.offers(int32(h), sums, goal) {
			if set&0xff == 0 && ctx.Err() != nil {
				return nil, never, ctx.Err()
			}
			switch {
			case own == never:
			case h == 0:
				step.try(0, set, own)
			case h == len(p.Hosts)-1:
				step.try(full^set, set, own)
			default:
				step.tryAll(full^set, set, own)
			}
		}
		best, taken[h] = step.after, step.taken
	}
	if best[full] == never {
		return nil, never, nil
	}
	return trace(taken, len(p.Weight)), best[full], nil
}

// never is the price of what cannot be.
var never = Price{First: math.Inf(1)}

// extension adds one host to the table.
type extension struct {
	goal          Goal
	before, after []Price
	taken         []uint32
}

// tryAll puts set on the host, and each subset of free on the earlier hosts.
func (e *extension) tryAll(free, set int, own Price) {
	for rest := free; ; rest = (rest - 1) & free {
		if e.before[rest].First+own.First <= e.after[rest|set].First {
			e.try(rest, set, own)
		}
		if rest == 0 {
			return
		}
	}
}

func (e *extension) try(rest, set int, own Price) {
	before, after := e.before[rest], &e.after[rest|set]
	if before.First == never.First {
		return
	}
	joint := Price{before.First + own.First, before.Second + own.Second}
	if e.goal.Bottleneck {
		joint.Second = max(before.Second, own.Second)
	}
	if joint.First < after.First || joint.First == after.First && joint.Second < after.Second {
		*after = joint
		e.taken[rest|set] = uint32(set)
	}
}

func trace(taken [][]uint32, n int) []int32 {
	labels := make([]int32, n)
	left := uint32(1)<<n - 1
	for h, sets := range slices.Backward(taken) {
		set := sets[left]
		for left ^= set; set != 0; set &= set - 1 {
			labels[bits.TrailingZeros32(set)] = int32(h)
		}
	}
	return labels
}

// sums holds what is true of each set on any host.
type sums struct {
	weight []float64
	demand [][]float64
	// clashing sets break an apart group or an isolation.
	clashing []bool
}

func (p Problem) sums() sums {
	s := sums{weight: sumsOf(p.Weight), clashing: make([]bool, len(p.Boundary))}
	for _, demand := range p.Demand {
		s.demand = append(s.demand, sumsOf(demand))
	}
	for v := range int32(len(p.Weight)) {
		rivals := 0
		for u := range v {
			if !p.Joinable(u, v) {
				rivals |= 1 << u
			}
		}
		groups := p.GroupsOf(v)
		torn := len(slices.Compact(slices.Clone(groups))) < len(groups)
		for rest := range 1 << v {
			s.clashing[1<<v|rest] = torn || s.clashing[rest] || rest&rivals != 0
		}
	}
	return s
}

// sumsOf returns the sum of the amounts over every set.
func sumsOf(amounts []float64) []float64 {
	sums := make([]float64, 1<<len(amounts))
	for v, amount := range amounts {
		for rest := range 1 << v {
			sums[1<<v|rest] = sums[rest] + amount
		}
	}
	return sums
}

// offers returns the price of each set on host h: never if it does not fit, or is empty.
func (p Problem) offers(h int32, s sums, goal Goal) []Price {
	barred, moveCosts := 0, make([]float64, len(p.Weight))
	for v := range int32(len(p.Weight)) {
		moveCosts[v] = p.MoveCost(v, h)
		if !p.Allows(v, h) {
			barred |= 1 << v
		}
	}
	host, moving := &p.Hosts[h], sumsOf(moveCosts)
	prices := slices.Repeat([]Price{never}, len(p.Boundary))
	for set := 1; set < len(prices); set++ {
		load := host.Load(s.weight[set], p.Boundary[set])
		fits := set&barred == 0 && !s.clashing[set] && load <= goal.MostLoad
		for r, demand := range s.demand {
			fits = fits && model.Fits(demand[set], host.Capacity[r])
		}
		if fits {
			prices[set] = goal.Price(load, p.Boundary[set], moving[set])
		}
	}
	return prices
}
