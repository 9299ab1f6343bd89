// Package packing merges clusters wherever the budget and the terminals allow.
//
// Clusters that share boundary go first, since that lowers the cut and may lower
// the size. What is left is bin packing. The two alternate until no two clusters
// fit together. A cluster over the budget joins another only if they then fit.
package packing

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/region"
	"github.com/symsub/symsub/internal/flat"
)

// Network packs the k clusters of labels, which are numbered in order of first
// use, and returns labels numbered likewise. With adjacentOnly it joins only
// clusters that share an edge. Each pass takes near-linear time.
func Network(in *model.Problem, labels []int32, k int, adjacentOnly bool, threads int) ([]int32, int) {
	// group stays nil until something merges.
	var group []int32
	if k < in.Len() {
		in = in.ContractOn(threads, labels, k)
	}
	for {
		merged, count := mergeAdjacent(in)
		if count == k && !adjacentOnly {
			sizes := make([]float64, k)
			for v := range sizes {
				sizes[v] = in.Weight[v] + in.Scale*in.Degree(int32(v))
			}
			merged, count = bins(sizes, in.Terminals, model.Aim(in.Budget))
		}
		if count == k {
			break
		}
		in, k, group = in.Contract(merged, count), count, compose(group, merged)
	}
	if group == nil {
		return labels, k
	}
	return flat.Project(labels, group), k
}

// compose follows group, or the identity if that is nil, by merged.
func compose(group, merged []int32) []int32 {
	if group == nil {
		return merged
	}
	return flat.Project(group, merged)
}

// mergeAdjacent grows a cluster from each vertex not yet taken, by the strongest
// bond that fits. Clusters are numbered in order of first use.
func mergeAdjacent(in *model.Problem) (labels []int32, count int) {
	const free = -1
	labels = slices.Repeat([]int32{free}, in.Len())
	r, limit := region.New(in), model.Aim(in.Budget)
	r.LargestNet = largestAffordableNet(in.Network)
	admits := func(v int32) bool {
		return labels[v] == free && r.Size()+r.Marginal(v) <= limit && r.Terminals+in.Terminals[v] <= 1
	}
	var queue flat.Queue
	// Among equal bonds the earliest goes first, which keeps a cluster round.
	const waning = 1e-12
	pushes := 0.0
	absorb := func(v int32) {
		labels[v] = int32(count)
		for _, u := range r.Flip(v) {
			if admits(u) {
				pushes++
				queue.Push(-r.Bond(u)*(1-waning*pushes), u)
			}
		}
	}
	for seed := range int32(in.Len()) {
		if labels[seed] != free {
			continue
		}
		for absorb(seed); len(queue) > 0; {
			_, v := queue.Pop()
			if admits(v) {
				absorb(v)
			}
		}
		r.Clear()
		pushes = 0
		count++
	}
	return labels, count
}

// largestAffordableNet keeps a pass near-linear, though following a net costs the
// square of its pins. Nets shrink as clusters merge, so later passes follow more.
func largestAffordableNet(g *flat.Network) int {
	sizes := make([]int, g.NumNets())
	for e := range sizes {
		sizes[e] = len(g.Pins(int32(e)))
	}
	slices.Sort(sizes)
	allowance := 1<<24 + 64*int64(len(g.NetPins))
	for _, size := range sizes {
		allowance -= int64(size) * int64(size)
		if allowance < 0 {
			return size - 1
		}
	}
	return math.MaxInt
}
