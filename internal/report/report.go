// Package report writes answers for people and for programs, on behalf of the
// command and of package clustering/report.
//
// Each kind of answer is a struct, such as [Clustering] or [Sweep], with one
// method per output format. The methods write to a [bufio.Writer] and leave
// write errors for its Flush to report. Package layout places the vertices of
// the pictures, and package saved reads clusterings back.
package report

import (
	"fmt"
	"iter"
	"strconv"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/submodular"
)

// Input is what was read: a graph, or the elements of another cost.
type Input struct {
	// Title names the input for people, usually by its file.
	Title string
	Len   int
	Name  func(vertex int) string
	// Weights holds each vertex's weight. Nil means 1 each.
	Weights   []float64
	Terminals []int
	// Edges yields each edge's or hyperedge's pins and weight.
	// It is nil when the cost is not a cut.
	Edges iter.Seq2[[]int, float64]
	// Hypergraph reports that an edge may have more than two pins.
	Hypergraph bool
	// Penalty is the cost of parting the smaller side of a hyperedge from the rest, for each unit of weight.
	// Nil means 1.
	Penalty func(smaller, pins int) float64
	// Cost, if set, is evaluated to find what passes between the clusters of an input without Edges.
	Cost submodular.Function
	// Direction is nil unless the arcs matter.
	Direction *Direction
}

func (in Input) weight(vertex int) float64 {
	if in.Weights == nil {
		return 1
	}
	return in.Weights[vertex]
}

// names is never nil, so that JSON shows an empty list.
func (in Input) names(vertices []int) []string {
	names := make([]string, len(vertices))
	for i, v := range vertices {
		names[i] = in.Name(v)
	}
	return names
}

func (in Input) terminalSet() map[int]bool {
	set := make(map[int]bool, len(in.Terminals))
	for _, v := range in.Terminals {
		set[v] = true
	}
	return set
}

// Clustering is a measured clustering of an input, or the part of a [Placement] that is drawn like one.
type Clustering struct {
	Input
	clustering.Result
	// Budget and EdgeScale hold for every cluster, unless there are Hosts.
	Budget    float64
	EdgeScale float64
	// Names has each cluster's name. Nil means its number.
	Names []string
	// Hosts, if set, has the host of each cluster, which may then be empty.
	Hosts []Host
	// PeakLoad, if above 0, says that budgets are only a measure of speed, and is the load that fills a bar.
	PeakLoad float64
	// Limits and Goal are the problem's. Result's Value and LimitValues are not read.
	Limits []Limit
	Goal   *Goal
	// Change compares the clustering with its start, if it had one.
	Change *Change
	// DrawBy, unless it is the zero time, is when the pictures must be laid out, however roughly.
	DrawBy time.Time
	// staged reports that the clusters are listed so that no arc runs backward.
	staged bool
}

// noun says what a cluster is to the reader.
func (c Clustering) noun() string {
	if c.Hosts != nil {
		return "host"
	}
	return "cluster"
}

func (c Clustering) count() string { return Count(len(c.Clusters), c.noun(), c.noun()+"s") }

func (c Clustering) isEmpty(i int) bool { return len(c.Clusters[i].Members) == 0 }

// occupied lists the clusters that have members, which are the ones that are drawn.
func (c Clustering) occupied() (clusters []int) {
	for i := range c.Clusters {
		if !c.isEmpty(i) {
			clusters = append(clusters, i)
		}
	}
	return clusters
}

// inUse counts the clusters that have members.
func (c Clustering) inUse() string {
	if used := len(c.occupied()); used < len(c.Clusters) {
		return fmt.Sprintf("%d of %s", used, c.count())
	}
	return c.count()
}

func (c Clustering) clusterName(i int) string {
	if c.Names == nil {
		return strconv.Itoa(i)
	}
	return c.Names[i]
}

// shownName is a cluster's name for people.
func (c Clustering) shownName(i int) string { return printable(c.clusterName(i)) }

// Part names a cluster within a sentence.
func (c Clustering) Part(i int) string { return c.noun() + " " + c.shownName(i) }

// heading names a cluster on its own, where a bare number would say too little.
func (c Clustering) heading(i int) string {
	if _, err := strconv.Atoi(c.clusterName(i)); err == nil {
		return capitalized(c.noun()) + " " + c.clusterName(i)
	}
	return c.shownName(i)
}

func (c Clustering) budgetOf(i int) float64 {
	if c.Hosts != nil {
		return c.Hosts[i].Budget
	}
	return c.Budget
}

// load returns a cluster's size as a fraction of its budget.
func (c Clustering) load(i int) float64 { return share(c.Clusters[i].Size, c.budgetOf(i)) }

// loadText gives a load as a share if the budget is a limit, and otherwise as a plain number.
func (c Clustering) loadText(load float64) string {
	if c.PeakLoad > 0 {
		return Number(load)
	}
	return percent(load)
}

// filled returns how much of a full bar a cluster's weight takes, and how much its whole size.
func (c Clustering) filled(i int) (weight, size float64) {
	full := c.budgetOf(i)
	if c.PeakLoad > 0 {
		full *= c.PeakLoad
	}
	return share(c.Clusters[i].Weight, full), share(c.Clusters[i].Size, full)
}

// fullBar says what a full bar stands for.
func (c Clustering) fullBar() string {
	if c.PeakLoad > 0 {
		return "the largest load"
	}
	return "the budget"
}

// share is 0 for nothing, even of a limit of 0.
func share(amount, limit float64) float64 {
	if amount == 0 {
		return 0
	}
	return amount / limit
}

func exceeds(amount, limit float64) bool { return !(clustering.Problem{Budget: limit}).Fits(amount) }

func (c Clustering) isOver(i int) bool {
	return c.PeakLoad == 0 && exceeds(c.Clusters[i].Size, c.budgetOf(i))
}
