package multilevel

import (
	"cmp"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// vertex holds what a sweep reads of every boundary vertex, side by side.
type vertex struct {
	// leave is the change in its cluster's boundary if the vertex left. By
	// submodularity no move of the vertex changes the cut by less.
	leave  float64
	degree float64
	weight float64
	label  int32
	// listed says that the vertex is in the boundary list, and logged that it is in the journal.
	listed, logged bool
	// stale says that leave is an estimate, in a problem with a Truth.
	stale bool
}

// interior allows for rounding in leave, which is a running sum.
func (x *vertex) interior() bool { return x.leave >= x.degree*(1-1e-10) }

type cluster struct {
	gauge
	// scale is the size of a unit of boundary.
	scale float64
	// tie is scratch: by how much this cluster holds the vertex being priced.
	tie       float64
	members   int32
	terminals int32
	// slot is an empty cluster's index in unused.
	slot int32
}

// partition is a clustering under local search. Clusters may be over the budget,
// at a price, but never hold two terminals. In a placement they are the hosts.
type partition struct {
	*worker
	in       *model.Problem
	vertices []vertex
	// labels repeats each vertex's label compactly, for scans of neighbours.
	labels   []int32
	clusters []cluster
	// unused lists the empty clusters. There is always one, except among hosts.
	unused []int32
	nets   netCounts
	// untracked says that some shaped net is too large for its pins' leaves to be kept exact.
	untracked bool
	// boundary holds every vertex with a cut edge, and some that no longer have one.
	boundary []int32
	tied     []int32
	// loose holds the vertices that it pays to cut off whole at a price of looseAt.
	loose   []int32
	looseAt float64

	// hosts is nil in a clustering, and rules where there are only budgets to keep.
	hosts *hosts
	rules *rules
	// outer is the weight of each vertex's links out of the problem, if the sums hold it.
	outer []float64
	// screen is nil unless the problem has a Truth.
	screen *screen

	cut float64
	// Moves are priced in the units of the objective. cutWorth is about what a unit of cut is
	// worth in those, and cutWeight what it is charged. Both are 1 unless there is a goal.
	cutWorth, cutWeight float64
	// cutShare is the share of its worth that this cycle charges for the cut, beside a goal.
	cutShare float64
	// farWeight is the least that the goal charges for a unit of cut, where that is known.
	farWeight float64
	// degree is the mean degree, or 0 until that is needed.
	degree float64
	// temperature is that of the last sweep.
	temperature float64
	// overfull counts the clusters that are over their limits.
	overfull int
	// basePrice is the least price of any cluster.
	basePrice float64
	best      journal
}

// newPartition takes over labels, which are in 0..k-1.
func newPartition(w *worker, in *model.Problem, labels []int32, k int) *partition {
	p := &partition{
		worker: w, in: in, labels: labels, cutWorth: 1, cutWeight: 1,
		vertices: make([]vertex, len(labels)),
		clusters: make([]cluster, k, k+8),
	}
	if in.Hosting != nil {
		p.openHosts()
	} else {
		for c := range p.clusters {
			p.clusters[c] = p.newCluster()
		}
	}
	p.nets.count(in.Network, labels)
	for v, own := range labels {
		degree, outer := 0.0, 0.0
		neighbours, weights := in.Edges(int32(v))
		for i, u := range neighbours {
			degree += weights[i]
			outer += weights[i] * float64(flat.Bit(labels[u] != own))
		}
		p.vertices[v] = vertex{leave: degree - 2*outer, degree: degree, weight: in.Weight[v], label: own}
		c := &p.clusters[own]
		c.size += in.Weight[v] + c.scale*outer
		c.members++
		c.terminals += in.Terminals[v]
		p.cut += outer / 2
	}
	p.chargeNets()
	if in.Truth != nil {
		p.chargeTruth()
	}
	if p.hosts != nil {
		p.chargeHosts()
	}
	for v := range p.vertices {
		if !p.vertices[v].interior() && in.Terminals[v] != model.Sealed {
			p.list(int32(v))
		}
	}
	for c := range p.clusters {
		switch own := &p.clusters[c]; {
		case own.members == 0:
			p.release(int32(c))
		case own.terminals == model.Sealed:
			own.size = 0
		case own.over():
			p.overfull++
		}
	}
	if p.hosts == nil {
		p.keepOneUnused()
	} else {
		p.findRoomiest()
	}
	p.rules = newRules(p)
	w.work += int64(12*len(labels) + 2*len(in.Adj) + 10*len(in.NetPins) + 500)
	return p
}

// charge adds boundary to a cluster of a new partition.
func (p *partition) charge(label int32, boundary float64) {
	p.clusters[label].size += p.clusters[label].scale * boundary
	p.cut += boundary / 2
}

func (p *partition) newCluster() cluster {
	c := cluster{scale: p.in.Scale}
	c.setLimit(p.in.Budget, p.in.Budget)
	c.price = p.basePrice
	return c
}

func (p *partition) totalSize() (total float64) {
	for c := range p.clusters {
		total += p.clusters[c].size
	}
	return total
}

// sizeScale is the size that all prices are set by. It is positive.
func (p *partition) sizeScale() float64 {
	budget, _ := typical(p.in)
	return max(p.totalSize(), budget)
}

// meanDegree is 1 where there are no links.
func (p *partition) meanDegree() float64 {
	if p.degree == 0 {
		for v := range p.vertices {
			p.degree += p.vertices[v].degree / float64(len(p.vertices))
		}
		p.degree = cmp.Or(p.degree, 1)
	}
	return p.degree
}

// sealed is 1 if the last vertex stands for the outside, and otherwise 0.
func (p *partition) sealed() int { return flat.Bit(p.in.Terminals[len(p.labels)-1] == model.Sealed) }

// cost is the objective: the cut or the goal, and the move costs.
func (p *partition) cost() float64 {
	switch {
	case p.rules == nil:
		return p.cut
	case p.rules.goal == nil:
		return p.cut + p.rules.cost()
	}
	return p.rules.cost()
}

// fits reports whether the current state is within every limit.
func (p *partition) fits() bool { return p.overfull == 0 && (p.rules == nil || p.rules.hold()) }

func (p *partition) keepOneUnused() {
	if len(p.unused) == 0 {
		p.clusters = append(p.clusters, p.newCluster())
		p.release(int32(len(p.clusters) - 1))
	}
}

func (p *partition) release(c int32) {
	p.clusters[c].size = 0
	if p.hosts == nil {
		p.clusters[c].slot = int32(len(p.unused))
		p.unused = append(p.unused, c)
	}
}

// emptyCluster returns the one empty cluster that a vertex may move to.
func (p *partition) emptyCluster() int32 { return p.unused[len(p.unused)-1] }

func (p *partition) list(v int32) {
	if x := &p.vertices[v]; !x.listed {
		x.listed = true
		p.boundary = append(p.boundary, v)
	}
}
