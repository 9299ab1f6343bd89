package multilevel

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// carveOverfull grows a new cluster inside each overfull one until the rest fits.
func (p *partition) carveOverfull() {
	k := len(p.clusters)
	start, members := flat.Group(p.labels, k)
	for c := range int32(k) {
		if p.clusters[c].over() && start[c+1]-start[c] > 1 {
			p.carve(c, members[start[c]:start[c+1]])
		}
	}
	p.work += int64(4 * len(p.labels))
}

func (p *partition) carve(from int32, members []int32) {
	// The loosest member is the cheapest place to begin.
	seed, loosest := members[0], infinity
	for _, v := range members {
		x := &p.vertices[v]
		looseness := x.leave/x.degree + p.uniform()/4
		if looseness < loosest {
			seed, loosest = v, looseness
		}
	}
	var frontier flat.Queue
	frontier.Push(0, seed)
	for to := p.emptyCluster(); len(frontier) > 0 && p.clusters[from].over() && p.clusters[from].members > 1; {
		_, v := frontier.Pop()
		if p.labels[v] != from {
			continue
		}
		p.move(v, to)
		p.eachNeighbour(v, func(u int32) {
			if p.labels[u] == from {
				frontier.Push(p.vertices[u].leave, u)
			}
		})
	}
}

func (p *partition) eachNeighbour(v int32, visit func(u int32)) {
	neighbours, _ := p.in.Edges(v)
	for _, u := range neighbours {
		visit(u)
	}
	p.work += int64(10 * len(neighbours))
	for _, e := range p.in.Nets(v) {
		pins, _ := nearPins(p.in.Network, e, v)
		for _, u := range pins {
			visit(u)
		}
		p.work += int64(5 * len(pins))
	}
}

// uncross makes the partition feasible by laying the clusters of a feasible one
// over its overfull clusters. Where a laid cluster S meets a fitting cluster C,
// posimodularity says that C fits without S, or S without C.
func (p *partition) uncross(feasible solution) {
	start, members := flat.Group(feasible.labels, feasible.k)
	broken := make([]bool, len(p.labels))
	for v, c := range p.labels {
		broken[v] = p.clusters[c].over()
	}
	for s := range feasible.k {
		laid := members[start[s]:start[s+1]]
		if !slices.ContainsFunc(laid, func(v int32) bool { return broken[v] }) {
			continue
		}
		slices.SortFunc(laid, func(u, v int32) int { return int(p.labels[u] - p.labels[v]) })
		to := p.emptyCluster()
		for len(laid) > 0 {
			from, count := p.labels[laid[0]], 0
			for count < len(laid) && p.labels[laid[count]] == from {
				p.move(laid[count], to)
				count++
			}
			giveBack := !broken[laid[0]] && p.clusters[from].over()
			for _, v := range laid[:count] {
				broken[v] = false
				if giveBack {
					p.move(v, from)
				}
			}
			laid = laid[count:]
		}
	}
}
