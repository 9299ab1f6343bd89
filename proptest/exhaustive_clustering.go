package proptest

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// maxClusteringLen is the largest ground set whose partitions are searched, and maxListedLen
// the largest whose partitions are listed one by one, as limits and goals need.
const maxClusteringLen, maxListedLen = 16, 12

// Optimum is the answer to a clustering problem.
type Optimum struct {
	// Feasible reports whether any clustering meets the constraints.
	Feasible bool
	// Labels is a feasible clustering of least Value in canonical form, or nil.
	Labels settheory.Partition
	// Cut is its cut, or +Inf.
	Cut float64
	// Value is its Goal, between equal values of which the cut decides. Without one it is Cut.
	Value float64
}

// ExhaustiveClustering solves p by a search of all partitions: in O(3ⁿ), or one by one if
// p has Limits or a Goal. It assumes nothing of the boundary function, and asks a measure
// only for its Eval. It stops the test if p is malformed or n is over 16, or over 12 with measures.
func ExhaustiveClustering(t TB, p clustering.Problem) Optimum {
	t.Helper()
	if c := (criteria{p.Limits, p.Goal}); !c.none() {
		return listClusterings(t, p, c)
	}
	labels := cheapestClustering(t, p, func(boundary float64) float64 { return boundary })
	if labels == nil {
		return Optimum{Cut: math.Inf(1), Value: math.Inf(1)}
	}
	cut, _ := measureClustering(p, labels, nil)
	return Optimum{Feasible: true, Labels: labels, Cut: cut, Value: cut}
}

// cheapestClustering returns the clustering whose clusters' prices add up to the least, or
// nil if there is none. It leaves p's limits out of account.
func cheapestClustering(t TB, p clustering.Problem, price func(boundary float64) float64) settheory.Partition {
	t.Helper()
	costs, sizes := tabulateClusters(t, p)
	for mask, size := range sizes {
		costs[mask] = price(costs[mask])
		if !allowed(p, size) {
			costs[mask] = math.Inf(1)
		}
	}
	sum, blocks := bestPartition(costs, func(a, b float64) float64 { return a + b })
	if math.IsInf(sum, 1) {
		return nil
	}
	labels := make(settheory.Partition, p.Boundary.Len())
	for label, block := range blocks {
		for i := range law.SetOf(len(labels), block).All() {
			labels[i] = label
		}
	}
	return labels
}

func allowed(p clustering.Problem, size float64) bool {
	return !math.IsInf(size, 1) && fits(size, p.Budget)
}

func listClusterings(t TB, p clustering.Problem, c criteria) Optimum {
	t.Helper()
	requireWellFormed(t, p)
	n := p.Boundary.Len()
	if n > maxListedLen {
		t.Fatalf("proptest: with limits or a goal, exhaustive search takes 0 to %d elements, not %d", maxListedLen, n)
	}
	boundaries, sizes := tabulateClusters(t, p)
	best, blocks := Optimum{Cut: math.Inf(1), Value: math.Inf(1)}, make([]int, n)
	for labels := range settheory.Partitions(n) {
		clear(blocks)
		parts, cut := 0, 0.0
		for i, label := range labels {
			blocks[label] |= 1 << i
			parts = max(parts, label+1)
		}
		if slices.ContainsFunc(blocks[:parts], func(block int) bool { return !allowed(p, sizes[block]) }) {
			continue
		}
		for _, block := range blocks[:parts] {
			cut += boundaries[block] / 2
		}
		value, broken := c.read(measure.Partition{Labels: labels, Parts: parts, UsedOnly: true}, cut)
		if errors.Is(broken, errNaN) {
			t.Fatalf("proptest: %v", broken)
		}
		if broken == nil && (!best.Feasible || value < best.Value || value == best.Value && cut < best.Cut) {
			best = Optimum{Feasible: true, Labels: slices.Clone(labels), Cut: cut, Value: value}
		}
	}
	return best
}

// ExhaustiveLeastBudget returns the least size of the largest cluster over all
// partitions, or +Inf if p.Together joins two terminals. It ignores p's Budget, Limits
// and Goal, and takes up to 16 elements, in O(3ⁿ).
func ExhaustiveLeastBudget(t TB, p clustering.Problem) float64 {
	t.Helper()
	_, sizes := tabulateClusters(t, p)
	least, _ := bestPartition(sizes, func(a, b float64) float64 { return max(a, b) })
	return least
}

func fits(size, budget float64) bool { return size <= budget*(1+defaultTolerance) }

// tabulateClusters returns each set's boundary and size, indexed by its bit mask.
// The size is +Inf where terminals or groups forbid the set.
func tabulateClusters(t TB, p clustering.Problem) (boundaries, sizes []float64) {
	t.Helper()
	requireWellFormed(t, p)
	boundaries = tabulate(t, p.Boundary, maxClusteringLen)
	sizes = make([]float64, len(boundaries))
	for mask := 1; mask < len(sizes); mask++ {
		sizes[mask] = sizes[mask&(mask-1)] + weightOf(p, bits.TrailingZeros(uint(mask)))
	}
	terminals := maskOf(p.Terminals)
	for mask := range sizes {
		sizes[mask] += boundaryScale(p) * boundaries[mask]
		splits := func(group []int) bool { return mask&maskOf(group) != 0 && maskOf(group)&^mask != 0 }
		if bits.OnesCount(uint(mask&terminals)) > 1 || slices.ContainsFunc(p.Together, splits) {
			sizes[mask] = math.Inf(1)
		}
	}
	return boundaries, sizes
}

// boundaryScale returns what a unit of boundary adds to a cluster's size.
func boundaryScale(p clustering.Problem) float64 {
	if p.WeightOnly {
		return 0
	}
	return cmp.Or(p.BoundaryScale, 1)
}

func weightOf(p clustering.Problem, element int) float64 {
	if p.Weights == nil {
		return 1
	}
	return p.Weights[element]
}

func requireWellFormed(t TB, p clustering.Problem) {
	t.Helper()
	if capability.IsNil(p.Boundary) {
		t.Fatalf("proptest: the problem has no Boundary")
	}
	n := p.Boundary.Len()
	criteria{p.Limits, p.Goal}.requireWellFormed(t)
	if p.Weights != nil && len(p.Weights) != n {
		t.Fatalf("proptest: the problem has %d weights for %d elements", len(p.Weights), n)
	}
	for _, i := range append(slices.Concat(p.Together...), p.Terminals...) {
		if i < 0 || i >= n {
			t.Fatalf("proptest: the problem names element %d, outside its ground set of %d", i, n)
		}
	}
}

// bestPartition returns the partition of the whole ground set whose blocks' costs
// combine to the least, as masks in the order of their first elements.
func bestPartition(costs []float64, combine func(a, b float64) float64) (float64, []int) {
	best, first := make([]float64, len(costs)), make([]int, len(costs))
	for mask := 1; mask < len(costs); mask++ {
		lowest := mask & -mask
		others := mask ^ lowest
		best[mask], first[mask] = math.Inf(1), mask
		for companions := others; ; companions = (companions - 1) & others {
			block := lowest | companions
			if value := combine(costs[block], best[mask^block]); value < best[mask] {
				best[mask], first[mask] = value, block
			}
			if companions == 0 {
				break
			}
		}
	}
	var blocks []int
	for rest := len(costs) - 1; rest != 0; rest ^= first[rest] {
		blocks = append(blocks, first[rest])
	}
	return best[len(costs)-1], blocks
}
