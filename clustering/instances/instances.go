// Package instances makes clustering problems of any size from a seed, each with a
// planted answer to compare with. It links no test library.
//
//	in, err := instances.Stream.New(10_000, 1)
//	result, err := clustering.Solve(ctx, in.Problem)
//	fmt.Println(result.Cut / in.PlantedCut)
//
// A family, a size and a seed give the same instance every time. Making one takes time
// and memory in proportion to its size.
package instances

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
)

// Family is a kind of instance. The planted clusters have about 2√n of the n elements
// each, unless a family says otherwise. The budget is the size of the largest, or 3% more
// where it says that there is slack.
type Family string

// The families.
const (
	// Grid is a square grid of unit edges, with square tiles planted.
	Grid Family = "grid"
	// Mesh is the dual graph of a cube of tetrahedra, as in a finite-volume code, with cubes planted.
	Mesh Family = "mesh"
	// Communities is a planted partition: a random graph in which four of five edges
	// lie inside a cluster. It has slack.
	Communities Family = "communities"
	// Stream is a graph of operators of unequal weight, with Arcs that form no cycle, and
	// a terminal at either end. Its planted clusters can be put in an order in which every
	// arc between them runs forward. It has slack.
	Stream Family = "stream"
	// Terms is a sum of terms on 3 to 6 elements that is no hypergraph's cut. It has slack.
	Terms Family = "terms"
	// Tight is Communities with no slack, and with each element tied so heavily to another
	// that none fits the budget alone.
	Tight Family = "tight"
	// Bonded is a graph whose planted answer is the optimum. Its clusters have 2 to 8 elements,
	// weigh the same, and are held together by edges that each weigh over twice the planted cut.
	Bonded Family = "bonded"
)

// Families returns every family.
func Families() []Family { return []Family{Grid, Mesh, Communities, Stream, Terms, Tight, Bonded} }

var builders = map[Family]func(*builder){
	Grid: (*builder).grid, Mesh: (*builder).mesh, Communities: (*builder).communities, Stream: (*builder).stream,
	Terms: (*builder).terms, Tight: (*builder).tight, Bonded: (*builder).bonded,
}

// Instance is a problem, with an answer that is known to be feasible.
type Instance struct {
	// Problem has its Weights and BoundaryScale filled in. All weights are whole numbers.
	Problem clustering.Problem
	// Planted labels a feasible clustering, in order of first use, and PlantedCut is its cut.
	Planted    []int
	PlantedCut float64
	// Optimal says that no clustering cuts less. Otherwise a good search may.
	Optimal bool
	// Arcs has the edges of a [Stream], each from its producer to its consumer.
	Arcs []cutfunc.Edge
}

// New returns the family's instance of n elements. They are numbered at random, so that
// their order gives nothing away. Only seed 0 leaves them in the order of their making,
// in which neighbours lie close together.
func (f Family) New(n int, seed uint64) (Instance, error) {
	const mostElements = 100_000_000
	build, known := builders[f]
	if !known {
		return Instance{}, fmt.Errorf("unknown family %q: the families are %v", f, Families())
	}
	if n < 1 || n > mostElements {
		return Instance{}, fmt.Errorf("an instance has 1 to %d elements, not %d", mostElements, n)
	}
	b := &builder{
		random: rand.New(rand.NewPCG(seed, uint64(n))), n: n,
		labels: make([]int, n), weights: slices.Repeat([]float64{1}, n), scale: 1,
	}
	build(b)
	if seed != 0 {
		b.renumber(b.random.Perm(n))
	}
	return b.instance()
}

// OnHosts returns the instance as a placement of least cut, with a host for each planted
// cluster. Planted gives a feasible placement, and the terminals must be apart.
func (in Instance) OnHosts() placement.Problem {
	p := in.Problem
	placed := placement.Problem{Boundary: p.Boundary, Weights: p.Weights, Together: p.Together, Minimize: placement.Cut, Name: p.Name}
	if len(in.Planted) > 0 {
		host := placement.Host{Budget: p.Budget, BoundaryScale: p.BoundaryScale, WeightOnly: p.WeightOnly}
		placed.Hosts = slices.Repeat([]placement.Host{host}, slices.Max(in.Planted)+1)
	}
	if len(p.Terminals) > 1 {
		placed.Apart = [][]int{p.Terminals}
	}
	return placed
}

// clusterLen returns about how many of n elements a planted cluster has.
func clusterLen(n int) float64 { return 2 * math.Sqrt(float64(n)) }
