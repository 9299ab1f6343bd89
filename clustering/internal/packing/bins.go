package packing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// bins packs items, whose sizes add up, with at most one terminal to a bin, by
// the better of two heuristics. No two of its bins fit together. They are numbered
// in order of first use.
func bins(sizes []float64, terminals []int32, capacity float64) (labels []int32, count int) {
	order := flat.Identity(len(sizes))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(terminals[b], terminals[a]), cmp.Compare(sizes[b], sizes[a]), cmp.Compare(a, b))
	})
	labels, count = firstFit(order, sizes, terminals, capacity)
	if count > fewestBins(sizes, terminals, capacity) {
		if tighter, fewer := leastSlack(order, sizes, terminals, capacity); fewer < count {
			labels, count = tighter, fewer
		}
	}
	flat.Compact(labels)
	return labels, count
}

// fewestBins is a lower bound on the number of bins.
func fewestBins(sizes []float64, terminals []int32, capacity float64) int {
	total, large, apart := 0.0, 0, 0
	for item, size := range sizes {
		total += min(size, capacity)
		apart += int(terminals[item])
		if size > capacity/2 {
			large++
		}
	}
	if total == 0 {
		return max(large, apart, 1)
	}
	return max(large, apart, int(math.Ceil(total/capacity)))
}

// firstFit puts each item, in an order with terminals first, in the first bin with room.
func firstFit(order []int32, sizes []float64, terminals []int32, capacity float64) (labels []int32, count int) {
	// room is a tournament tree: leaf b is the room in bin b, and a node the most below it.
	leaves := 1 << bits.Len(uint(len(order)))
	room := slices.Repeat([]float64{math.Inf(-1)}, 2*leaves)
	labels = make([]int32, len(order))
	for _, item := range order {
		node := 1
		if terminals[item] > 0 || room[node] < sizes[item] {
			node = leaves + count
			room[node] = capacity
			count++
		}
		for node < leaves {
			node *= 2
			if room[node] < sizes[item] {
				node++
			}
		}
		labels[item] = int32(node - leaves)
		for room[node] -= sizes[item]; node > 1; node /= 2 {
			room[node/2] = max(room[node], room[node^1])
		}
	}
	return labels, count
}
