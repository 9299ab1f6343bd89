package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// MaxSubsetElements is the largest ground set that [Subsets] takes.
const MaxSubsetElements = 22

// tieTolerance is the share of a sum by which another must be lower to count as better.
const tieTolerance = 1e-13

// Subsets solves a problem of 1 to [MaxSubsetElements] elements by dynamic
// programming over subsets, with 2ⁿ⁻¹ evaluations and O(3ⁿ) steps at worst.
// start is a feasible clustering. If ctx ends, the result is start and the
// bound so far. The error is that of a failed evaluation.
func Subsets(ctx context.Context, p *model.Problem, start []int32) (Result, error) {
	result := Result{Labels: start}
	value, err := p.Table(ctx)
	if ended(ctx) {
		return result, nil
	}
	if err != nil {
		return result, err
	}
	s := newSubsetSearch(ctx, p, value)
	clusters := make([]uint32, len(start))
	for v, c := range start {
		clusters[c] |= 1 << v
	}
	known := 0.0
	for _, cluster := range clusters {
		if cluster != 0 {
			known += value[cluster]
		}
	}
	all := uint32(len(value) - 1)
	result.Bound = min(s.least[all], known) / 2 * (1 - tieTolerance)
	// Without the tolerance, rounding would have every tie explored.
	limit := known * (1 - tieTolerance)
	least := s.solve(all, limit)
	if s.stopped {
		return result, nil
	}
	if least < limit {
		result.Labels, known = s.labels(all), least
	}
	result.Bound, result.Proved = known/2, true
	return result, nil
}

func ended(ctx context.Context) bool { return ctx.Err() != nil }

// subsetSearch partitions sets, written as bit masks, into valid clusters.
type subsetSearch struct {
	ctx context.Context
	// cost is a valid cluster's boundary, and +Inf for any other set.
	cost []float64
	// valid has a bit for each valid cluster, and unlike cost it stays in the cache.
	valid []uint64
	// least bounds the summed boundaries of a set's partitions from below.
	// Where first is set, it is their minimum and first is a cluster of that partition.
	least   []float64
	first   []uint32
	steps   int
	stopped bool
}

func newSubsetSearch(ctx context.Context, p *model.Problem, value []float64) *subsetSearch {
	s := &subsetSearch{ctx: ctx, cost: make([]float64, len(value)), least: make([]float64, len(value)),
		first: make([]uint32, len(value))}
	s.valid = make([]uint64, len(value)/64+1)
	terminals := uint32(0)
	for _, t := range p.TerminalList() {
		terminals |= 1 << t
	}
	// Each element owes the least boundary per member of any valid set that holds it.
	share := slices.Repeat([]float64{math.Inf(1)}, len(p.Weight))
	// byCount[k] bounds the cost of k elements, whichever they are.
	byCount := slices.Repeat([]float64{math.Inf(1)}, len(p.Weight)+1)
	sumOverMembers(s.cost, p.Weight)
	for set := uint32(1); int(set) < len(value); set++ {
		if bits.OnesCount32(set&terminals) > 1 || !p.Fits(s.cost[set], value[set]) {
			s.cost[set] = math.Inf(1)
			continue
		}
		s.cost[set] = value[set]
		s.valid[set/64] |= 1 << (set % 64)
		count := bits.OnesCount32(set)
		byCount[count] = min(byCount[count], value[set])
		each := value[set] / float64(count)
		for rest := set; rest != 0; rest &= rest - 1 {
			if v := bits.TrailingZeros32(rest); each < share[v] {
				share[v] = each
			}
		}
	}
	for count := range byCount {
		for part := 1; part < count; part++ {
			byCount[count] = min(byCount[count], byCount[part]+byCount[count-part])
		}
	}
	sumOverMembers(s.least, share)
	for set := uint32(1); int(set) < len(value); set++ {
		// Splitting never lowers the summed boundaries, so a valid set stays whole.
		s.least[set] = max(s.least[set], byCount[bits.OnesCount32(set)], value[set])
		if s.cost[set] == value[set] {
			s.least[set], s.first[set] = value[set], set
		}
	}
	return s
}

func sumOverMembers(sums, terms []float64) {
	for set := 1; set < len(sums); set++ {
		sums[set] = sums[set&(set-1)] + terms[bits.TrailingZeros(uint(set))]
	}
}

// solve returns the least summed boundaries of a partition of set if that is
// below limit, and otherwise a lower bound of at least limit.
func (s *subsetSearch) solve(set uint32, limit float64) float64 {
	if s.first[set] != 0 || s.least[set] >= limit {
		return s.least[set]
	}
	s.steps += 1 << bits.OnesCount32(set)
	if s.steps > 1<<20 {
		s.steps, s.stopped = 0, ended(s.ctx)
	}
	others := set & (set - 1)
	best, first := math.Inf(1), uint32(0)
	for rest := others; rest != 0 && !s.stopped; rest = (rest - 1) & others {
		cluster := set ^ rest
		if s.valid[cluster/64]>>(cluster%64)&1 == 0 {
			continue
		}
		cost := s.cost[cluster]
		if cost+s.least[rest] < limit {
			s.solve(rest, limit-cost)
		}
		total := cost + s.least[rest]
		if total < limit && s.first[rest] != 0 {
			limit, first = total*(1-tieTolerance), cluster
		}
		if total < best {
			best = total
		}
	}
	s.first[set] = first
	if first != 0 {
		s.least[set] = s.cost[first] + s.least[set^first]
	} else {
		s.least[set] = max(best, limit)
	}
	return s.least[set]
}

func (s *subsetSearch) labels(all uint32) []int32 {
	labels := make([]int32, bits.Len32(all))
	for c := int32(0); all != 0; c++ {
		for rest := s.first[all]; rest != 0; rest &= rest - 1 {
			labels[bits.TrailingZeros32(rest)] = c
		}
		all ^= s.first[all]
	}
	return labels
}
