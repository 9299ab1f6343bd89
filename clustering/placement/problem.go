package placement

import (
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/submodular"
)

// Problem asks for a host for each element. A host h that holds the set S has
//
//	load = (Σ Weights[i] + h.BoundaryScale·Boundary(S)) / h.Budget,
//
// and one that stays empty has none. An amount within 1e-9 of its limit, as a
// share of that limit, fits.
type Problem struct {
	// Boundary is symmetric, submodular and not negative.
	Boundary submodular.Function
	// Weights holds each element's own weight. Nil means 1 each.
	Weights []float64
	Hosts   []Host
	// Minimize is the objective. The zero value is [MaxLoad].
	Minimize Objective

	// Resources holds, under each resource's name, what every element takes of it.
	// The sum on a host must be within that host's Capacity.
	Resources map[string][]float64
	// Together lists groups of elements that must share a host. They may overlap.
	Together [][]int
	// Apart lists groups whose elements must all be on different hosts. They may overlap.
	Apart [][]int
	// Isolated elements share a host only with those that Together joins them to.
	Isolated []int
	// Pins gives elements the name of the host that they must be on.
	Pins map[int]string
	// Needs gives elements the tags that their host must have.
	Needs map[int][]string

	// Limits are further rules of your own. A label that a measure sees is an index in Hosts.
	Limits []measure.Limit
	// Goal, if not nil, takes the place of the cut: as the objective under [Cut], and
	// otherwise as what breaks ties. Boundary still counts in the loads, and still says
	// which elements belong near each other.
	Goal measure.Measure

	// Start, if not nil, names the host of each element in an earlier placement,
	// which may break any rule. A new element has "", and a name that no host has
	// is that of a host that has gone.
	Start []string
	// MoveCost is charged for each element that leaves a host that is still there.
	// It is added to the largest load under [MaxLoad], and otherwise to the cut or the Goal.
	MoveCost float64

	// Name, if set, names elements in messages in place of their numbers.
	Name func(element int) string
}

// Host is a machine that elements can be placed on.
type Host struct {
	// Name is unique. If it is empty, the host's index serves: "0", "1" and so on.
	Name string
	// Budget is the size at which the host's load is 1. It is positive.
	Budget float64
	// BoundaryScale converts the boundary's units into the weights'. Zero means 1.
	BoundaryScale float64
	// WeightOnly makes the boundary free on this host. BoundaryScale is then ignored.
	WeightOnly bool
	// Capacity limits resources by name. One that is not listed is unlimited.
	Capacity map[string]float64
	Tags     []string
}

// Objective says what makes one placement better than another.
type Objective int

// The objectives.
const (
	// MaxLoad minimises the largest load, and then the cut. Budgets only measure
	// speed, so a load may exceed 1.
	MaxLoad Objective = iota
	// Cut minimises ½ Σ Boundary(S) over the hosts in use, with no load above 1.
	Cut
	// HostsUsed minimises the hosts in use, and then the cut, with no load above 1.
	HostsUsed
)
