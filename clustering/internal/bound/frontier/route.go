package frontier

import (
	"github.com/symsub/symsub/internal/flat"
)

// Route is an order of the vertices with a narrow front. The front holds the
// vertices that have been passed and have a link to one that has not. Each has a
// slot for as long as it is there, so a part of the front is a bit mask.
type Route struct {
	Steps []Step
	// Width is the number of slots in use, and Dropped how many vertices lost theirs
	// for lack of room. The links that they still had are left out of the route.
	Width, Dropped int

	g     *flat.Network
	edges []edge
	nets  []net
}

// Step passes a vertex, and completes the links whose last pin it is.
type Step struct {
	Vertex int32
	// Own is the vertex's slot, and Front the slots that are in use afterwards.
	Own, Front uint32
	// The step's links end at these places in the route's edges and nets.
	edgesEnd, netsEnd int32
}

// edge leads back from a step's vertex to a slot.
type edge struct {
	slot   uint32
	weight float64
}

// net has the slot of each pin.
type net struct {
	index int32
	all   uint32
	slots []uint32
}

// Boundary returns what the links that step i completes cost a set, given its
// slots inside and those that are known to be outside. If the two leave slots
// open, it is a lower bound. The step's own slot must be in one of them.
func (r *Route) Boundary(i int, inside, outside uint32) (cost float64) {
	step, before := &r.Steps[i], Step{}
	if i > 0 {
		before = r.Steps[i-1]
	}
	across := inside
	if inside&step.Own != 0 {
		across = outside
	}
	for _, e := range r.edges[before.edgesEnd:step.edgesEnd] {
		if e.slot&across != 0 {
			cost += e.weight
		}
	}
	for _, e := range r.nets[before.netsEnd:step.netsEnd] {
		if e.all&inside != 0 && e.all&outside != 0 {
			cost += r.splitCost(e, inside, outside)
		}
	}
	return cost
}

func (r *Route) splitCost(e net, inside, outside uint32) float64 {
	values := r.g.Shape(e.index)
	if values == nil || e.all&^(inside|outside) != 0 {
		return r.g.NetWeight[e.index]
	}
	sum := int32(0)
	for i, step := range r.g.Steps(e.index) {
		if e.slots[i]&inside != 0 {
			sum += step
		}
	}
	return values[sum]
}
