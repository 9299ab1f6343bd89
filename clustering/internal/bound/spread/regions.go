package spread

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// These are variables so that tests can divide small problems.
var (
	// regionSize is the number of arcs past which a region's flows outgrow the cache.
	regionSize = 300_000
	// mostLoss is the largest share of a region's cut that halving it may leave to neither half.
	mostLoss = 0.04
)

// divide groups the clusters into regions that few links join, and returns each
// vertex's region and the cut of the labels within each region.
func divide(g *flat.Network, labels []int32) (regionOf []int32, cuts []float64) {
	k := int(slices.Max(labels)) + 1
	d := divider{
		Network: g.Contract(labels, k), size: make([]int, k), mark: make([]int32, k), regionOf: make([]int32, k),
	}
	d.netMark = make([]int32, d.NumNets())
	for v, c := range labels {
		d.size[c] += int(g.Start[v+1]-g.Start[v]) + 2*len(g.Nets(int32(v)))
	}
	d.halve(flat.Identity(k), len(g.Adj)+2*len(g.NetPins))
	return flat.Project(labels, d.regionOf), d.cuts
}

// divider halves a network whose vertices are clusters.
type divider struct {
	*flat.Network
	// size counts the arcs of each cluster.
	size []int
	// A cluster or net is marked if its mark is epoch.
	mark, netMark []int32
	epoch         int32

	regionOf []int32
	cuts     []float64
}

// halve makes regions of the clusters, which hold size arcs, in O(m log k) steps.
func (d *divider) halve(clusters []int32, size int) {
	cut := d.cutWithin(clusters)
	if size > regionSize && len(clusters) > 1 {
		// The last cluster of a search lies far out, and a search from there crosses the region.
		clusters = d.breadthFirst(clusters, clusters[0])
		clusters = d.breadthFirst(clusters, clusters[len(clusters)-1])
		count, half := 0, 0
		for ; count < len(clusters)-1 && 2*half < size; count++ {
			half += d.size[clusters[count]]
		}
		if d.cutWithin(clusters[:count])+d.cutWithin(clusters[count:]) >= (1-mostLoss)*cut {
			d.halve(clusters[:count], half)
			d.halve(clusters[count:], size-half)
			return
		}
	}
	for _, c := range clusters {
		d.regionOf[c] = int32(len(d.cuts))
	}
	d.cuts = append(d.cuts, cut)
}

func (d *divider) markAll(clusters []int32) {
	d.epoch++
	for _, c := range clusters {
		d.mark[c] = d.epoch
	}
}

// cutWithin returns the cut between the clusters, with each net shared among its pins.
func (d *divider) cutWithin(clusters []int32) (cut float64) {
	d.markAll(clusters)
	outside := func(c int32) bool { return d.mark[c] != d.epoch }
	for _, c := range clusters {
		neighbours, weights := d.Edges(c)
		for i, other := range neighbours {
			if !outside(other) {
				cut += weights[i] / 2
			}
		}
		for _, e := range d.Nets(c) {
			if d.netMark[e] != d.epoch && !slices.ContainsFunc(d.Pins(e), outside) {
				cut += d.NetWeight[e] * float64(len(d.Pins(e))) / 2
			}
			d.netMark[e] = d.epoch
		}
	}
	return cut
}

// breadthFirst returns the clusters in breadth-first order from root.
func (d *divider) breadthFirst(clusters []int32, root int32) []int32 {
	d.markAll(clusters)
	order := make([]int32, 0, len(clusters))
	reach := func(others ...int32) {
		for _, c := range others {
			if d.mark[c] == d.epoch {
				d.mark[c] = 0
				order = append(order, c)
			}
		}
	}
	reach(root)
	for next, unvisited := 0, clusters; next < len(clusters); next++ {
		for ; next == len(order); unvisited = unvisited[1:] {
			reach(unvisited[0])
		}
		neighbours, _ := d.Edges(order[next])
		reach(neighbours...)
		for _, e := range d.Nets(order[next]) {
			if d.netMark[e] != d.epoch {
				d.netMark[e] = d.epoch
				reach(d.Pins(e)...)
			}
		}
	}
	return order
}
