package clustering

import (
	"time"

	"github.com/symsub/symsub/internal/flat"
)

// Status says what is known of a result.
type Status string

// The statuses of a [Result]. An infeasible problem gives an error, not a result.
const (
	// StatusOptimal means that the clustering is feasible and the lower bound meets its Value.
	StatusOptimal Status = "optimal"
	// StatusFeasible means that every constraint holds, but a lower cut may exist.
	StatusFeasible Status = "feasible"
	// StatusRelaxed means that a cluster is over the budget, within the result's [Guarantee].
	StatusRelaxed Status = "relaxed"
)

// Cluster is one cluster and its load.
type Cluster struct {
	// Members are in increasing order.
	Members []int
	// Weight is the sum of the members' weights.
	Weight float64
	// Boundary is in the boundary function's own units.
	Boundary float64
	// Size is Weight plus the scaled Boundary.
	Size float64
}

// Result is a clustering, measured from scratch.
type Result struct {
	// Labels gives each element's index in Clusters. Clusters are numbered in
	// the order of their first elements.
	Labels   []int
	Clusters []Cluster
	// Cut is half the sum of the clusters' boundaries.
	Cut float64
	// Value is the objective: the problem's Goal, or Cut if it has none.
	Value float64
	// LimitValues has the value of the measure of each of the problem's Limits.
	LimitValues []float64
	// MaxSize is the size of the largest cluster.
	MaxSize float64
	// LowerBound is proved: no feasible clustering has a lower Value. It is −Inf
	// where nothing is proved of a Goal.
	LowerBound float64
	Status     Status
	// Guarantee is what an approximation method proved of this run, or nil.
	Guarantee *Guarantee
	// Stopped reports that the time limit, the context or a limit on calls cut some
	// step short, so that a longer run might give another answer. An optimal result
	// is never Stopped: a longer run could only give another of the same cut.
	Stopped bool
	// MethodCut is the cut of the method's own answer, before Solve merged or repaired
	// its clusters. For a method that was stopped with no answer, it is that of its start.
	MethodCut float64
	// Stats gives the time and the calls under [WithStats], and is zero otherwise.
	Stats Stats
}

// Stats is what a run spent. Calls are the values asked of the boundary function, as
// oracle.Count counts them: work on a function's hyperedges or small terms asks for none.
type Stats struct {
	// Time and Calls are those of the whole run.
	Time  time.Duration
	Calls int64
	// MethodTime and MethodCalls are the part of them that the method spent.
	MethodTime  time.Duration
	MethodCalls int64
}

// Guarantee is a bicriteria bound. For n elements, with Hₙ the harmonic number
// and OPT the least cut of a feasible clustering,
//
//	weight + scaled boundary/Alpha ≤ (1+Epsilon)·Budget for every cluster, and
//	cut ≤ Alpha·Hₙ·OPT.
type Guarantee struct {
	Alpha   float64
	Epsilon float64
}

// valid reports whether g is a bound at all.
func (g Guarantee) valid() bool { return flat.IsAmount(g.Alpha-1) && flat.IsAmount(g.Epsilon) }

// relax returns a cluster's size and its limit, as g relaxes them.
func (g Guarantee) relax(p Problem, weight, boundary float64) (size, limit float64) {
	return weight + p.BoundaryScale*boundary/g.Alpha, (1 + g.Epsilon) * p.Budget
}
