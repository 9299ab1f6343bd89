package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// demands holds what each group of a [grouping] asks of a cluster, so that no group
// forms that no cluster could take.
type demands struct {
	model.Hosting
	// most is how much of each resource a group may take.
	most []float64
}

// newDemands returns nil if any vertices may form a group.
func newDemands(in *model.Problem, grain float64) *demands {
	d := &demands{}
	if hosting := in.Hosting; hosting != nil {
		d.Apart = slices.Clone(hosting.Apart)
		d.Allowed = slices.Clone(hosting.Allowed)
		for r, demand := range hosting.Demand {
			total, capacity := sum(demand), 0.0
			for _, host := range hosting.Hosts {
				capacity += min(host.Capacity[r], total)
			}
			d.add(slices.Clone(demand), grain*capacity/float64(len(hosting.Hosts)))
		}
	}
	if in.Measures != nil {
		d.addLimits(in, grain)
	}
	if d.Demand == nil && d.Apart == nil && d.Allowed == nil {
		return nil
	}
	return d
}

func (d *demands) add(demand []float64, most float64) {
	d.Demand, d.most = append(d.Demand, demand), append(d.most, most)
}

// addLimits takes each cap on a monotone function as a resource. A group needs no more
// than its members do alone, and the next level knows how much less.
func (d *demands) addLimits(in *model.Problem, grain float64) {
	for _, limit := range in.Measures.Limits {
		if f := limit.Function; limit.EachPart() && !limit.Floor && f.Monotone() {
			demand := make([]float64, in.Len())
			for v := range int32(f.Len()) {
				demand[v] = f.Alone(v)
			}
			d.add(demand, grain*(limit.Bound-f.Empty))
		}
	}
	if in.Hosting != nil {
		// The measures may well spread the weight, whatever the budgets allow.
		d.add(slices.Clone(in.Weight), 2*grain*sum(in.Weight)/float64(len(in.Hosting.Hosts)))
	}
}

// joinable reports whether v may join the group named by u.
func (d *demands) joinable(v, u int32) bool {
	for r, demand := range d.Demand {
		if demand[u]+demand[v] > max(d.most[r], demand[u], demand[v]) {
			return false
		}
	}
	return d.Joinable(u, v)
}

// join adds v to the group named by u.
func (d *demands) join(v, u int32) {
	for _, demand := range d.Demand {
		demand[u] += demand[v]
	}
	if len(d.GroupsOf(v)) > 0 {
		d.Apart[u] = slices.Concat(d.Apart[u], d.Apart[v])
	}
	if d.Allowed != nil {
		d.Allowed[u] = d.Allowed[u].And(d.Allowed[v])
	}
}
