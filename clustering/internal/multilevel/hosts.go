package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// On given hosts a partition's clusters are the hosts. None appears or vanishes,
// and each has its own limit and scale. This file has what differs for them.

// hosts is the state of a partition that only a placement has.
type hosts struct {
	*model.Hosting
	// level is the load at which the limits stand. It is at least 1.
	level float64
	// roomiest is the host that had the most room after the last sweep, and
	// fullest the one with the largest load when that was last sought.
	roomiest, fullest int32
}

// typical returns the budget and the scale of an average cluster.
func typical(in *model.Problem) (budget, scale float64) {
	if in.Hosting == nil {
		return in.Budget, in.Scale
	}
	for _, host := range in.Hosting.Hosts {
		budget += host.Budget
		scale += host.Budget * host.Scale
	}
	return budget / float64(len(in.Hosting.Hosts)), scale / budget
}

// elastic reports whether the aim is the least load.
func (p *partition) elastic() bool { return p.hosts != nil && p.hosts.Elastic }

// openHosts gives the clusters of a new partition the hosts' limits and scales.
func (p *partition) openHosts() {
	p.hosts = &hosts{Hosting: p.in.Hosting, level: 1}
	for h, host := range p.hosts.Hosts {
		p.clusters[h].scale = host.Scale
		p.clusters[h].setLimit(host.Budget, host.Budget)
	}
}

// chargeHosts completes a new partition's sums. Links out of an induced problem
// count as edges that are always cut, which any move takes along.
func (p *partition) chargeHosts() {
	if slices.ContainsFunc(p.hosts.Hosts, func(host model.Host) bool { return host.Scale > 0 }) {
		for v, outer := range p.hosts.Outer {
			x := &p.vertices[v]
			x.degree += outer
			x.leave -= outer
			p.clusters[x.label].size += p.clusters[x.label].scale * outer
		}
		p.outer = p.hosts.Outer
	}
}

func (p *partition) load(h int32) float64 { return p.clusters[h].size / p.hosts.Hosts[h].Budget }

// largestLoad finds the fullest host, and returns its load.
func (p *partition) largestLoad() (largest float64) {
	for h := range int32(len(p.hosts.Hosts)) {
		if load := p.load(h); load > largest {
			p.hosts.fullest, largest = h, load
		}
	}
	p.work += int64(2 * len(p.hosts.Hosts))
	return largest
}

// meanLoad is the load that every host would have, if size could flow freely.
func (p *partition) meanLoad() float64 {
	budget, _ := typical(p.in)
	return p.totalSize() / (budget * float64(len(p.hosts.Hosts)))
}

// setLevel moves every host's limit to the given load.
func (p *partition) setLevel(level float64) {
	p.hosts.level = level
	p.overfull = 0
	for h, host := range p.hosts.Hosts {
		c := &p.clusters[h]
		if c.setLimit(level*host.Budget, level*host.Budget); c.over() {
			p.overfull++
		}
	}
}

// followLoads sets the level between the mean load and the largest, but not
// below 1. The prices of the hosts above it then rise until the loads are even.
func (p *partition) followLoads() {
	mean, largest := p.meanLoad(), p.largestLoad()
	if p.best.labels != nil && p.best.broken == 0 {
		largest = min(largest, p.best.load)
	}
	p.setLevel(max(1, levelBelow(mean, largest, largest)))
}

// findRoomiest finds the host that has the most room under its limit.
func (p *partition) findRoomiest() {
	most := -infinity
	for h := range p.hosts.Hosts {
		if room := p.clusters[h].limit - p.clusters[h].size; room > most {
			p.hosts.roomiest, most = int32(h), room
		}
	}
}

// noteIfNearest records a placement that is the best yet, feasible or not.
// Most states are dismissed in constant time, by the host that was last the fullest.
func (p *partition) noteIfNearest() {
	best := &p.best
	if best.labels != nil && best.broken == 0 {
		if p.rules != nil && !p.rules.hold() || !model.Fits(p.load(p.hosts.fullest), max(best.load, 1)) {
			return
		}
		if best.load <= 1 && p.cost() > best.cut {
			return
		}
	}
	p.noteIfBetter()
}
