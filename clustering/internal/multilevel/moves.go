package multilevel

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// leaving is the change in the charges of v's cluster if v left it, and a bound on that of the rules.
func (p *partition) leaving(v int32) float64 {
	x := &p.vertices[v]
	c := &p.clusters[x.label]
	change := c.charge(c.scale*x.leave - x.weight)
	if p.rules != nil {
		change += p.rules.least(v, x.label)
		p.work += 4
	}
	return change
}

// bestMove returns the best other cluster for v, perhaps one that it has no tie
// to, and the change in all charges but those of [partition.leaving]. It is -1 if v has
// nowhere to go. Moves that would cost more than allowed may be overlooked.
func (p *partition) bestMove(v int32, allowed float64) (target int32, change float64) {
	return p.choose(v, p.findTies(v, allowed), allowed)
}

// findTies lists the other clusters that v might join, and sets their ties to it.
func (p *partition) findTies(v int32, allowed float64) []int32 {
	x, clusters := &p.vertices[v], p.clusters
	neighbours, weights := p.in.Edges(v)
	tied, count := slices.Grow(p.tied[:0], len(neighbours))[:len(neighbours)], 0
	// A cluster is listed when its tie is still 0, so v's own never is.
	clusters[x.label].tie = 1
	for i, u := range neighbours {
		label := p.labels[u]
		c := &clusters[label]
		tied[count] = label
		count += flat.Bit(c.tie == 0)
		c.tie += 2 * weights[i]
	}
	tied = tied[:count]
	if p.in.IncStart != nil {
		tied = p.tieByNets(v, tied)
	}
	p.tied = tied
	if (p.hosts != nil || p.rules != nil) && p.cutWeight*(x.degree+x.leave)+p.farWeight*(x.degree-x.leave) <= 2*allowed {
		p.addFarClusters(v)
		tied = p.tied
	}
	clusters[x.label].tie = 0
	p.work += int64(20 + 2*len(neighbours) + 6*len(tied))
	return tied
}

// addFarClusters adds those worth a try without a tie: the roomiest host, one at random, and what the rules suggest.
func (p *partition) addFarClusters(v int32) {
	if p.hosts != nil {
		p.addUntied(p.hosts.roomiest)
		p.addUntied(int32(p.below(len(p.hosts.Hosts))))
	} else {
		p.addUntied(p.labels[p.below(len(p.labels))])
	}
	if p.rules != nil {
		for _, rule := range p.rules.list {
			for _, cluster := range rule.suggest(v) {
				p.addUntied(cluster)
			}
		}
	}
}

func (p *partition) addUntied(cluster int32) {
	// The least of ties marks the cluster as listed.
	const listed = 1e-300
	if cluster >= 0 && p.clusters[cluster].tie == 0 && (p.hosts != nil || p.clusters[cluster].members > 0) {
		p.clusters[cluster].tie = listed
		p.tied = append(p.tied, cluster)
	}
}

// choose is bestMove among the tied clusters and an empty one. It clears the ties.
func (p *partition) choose(v int32, tied []int32, allowed float64) (target int32, change float64) {
	x, clusters := &p.vertices[v], p.clusters
	terminals, half := p.in.Terminals[v], p.cutWeight/2
	room := allowed - half*x.leave
	target, change = -1, infinity
	if own := &clusters[x.label]; p.hosts == nil && own.members > 1 {
		target = p.emptyCluster()
		change = half*x.degree + own.penalty(x.weight+own.scale*x.degree)
		if p.rules != nil {
			change += p.rules.surplus(v, x.label, target, room-change)
		}
	}
	for _, label := range tied {
		c := &clusters[label]
		join := x.degree - c.tie
		c.tie = 0
		if c.terminals+terminals > 1 {
			continue
		}
		cost := half*join + c.charge(x.weight+c.scale*join)
		if p.rules != nil {
			if !p.rules.Allows(v, label) {
				continue
			}
			cost += p.rules.surplus(v, x.label, label, min(room, change)-cost)
			p.work += 6
		}
		if cost < change || cost == change && p.random()&1 == 0 {
			target, change = label, cost
		}
	}
	return target, change + half*x.leave
}

// move puts v in another cluster.
func (p *partition) move(v, to int32) {
	x := &p.vertices[v]
	if p.untracked {
		p.refresh(v)
	}
	from, tie := x.label, 0.0
	neighbours, weights := p.in.Edges(v)
	for i, u := range neighbours {
		y := &p.vertices[u]
		left, joined := flat.Bit(y.label == from), flat.Bit(y.label == to)
		y.leave += weights[i] * float64(2*(joined-left))
		tie += weights[i] * float64(2*joined)
		if !y.listed && y.label == from {
			p.list(u)
		}
	}
	if p.in.IncStart != nil {
		tie += p.moveInNets(v, from, to)
	}
	if p.in.Truth != nil {
		tie = p.moveTruly(v, to)
	}
	p.work += int64(30 + 5*len(neighbours))
	join := x.degree - tie
	p.cut += (x.leave + join) / 2
	if p.rules != nil {
		p.rules.move(v, from, to)
		p.work += 15
	}
	if p.clusters[to].members == 0 && p.hosts == nil {
		p.claim(to, p.clusters[from].price)
	}
	p.resize(to, p.clusters[to].scale*join+x.weight, 1, p.in.Terminals[v])
	p.resize(from, p.clusters[from].scale*x.leave-x.weight, -1, -p.in.Terminals[v])
	x.label, x.leave, p.labels[v] = to, -join, to
	p.list(v)
	if !x.logged {
		x.logged = true
		p.best.moved = append(p.best.moved, v)
	}
}

// claim takes an empty cluster into use.
func (p *partition) claim(c int32, price float64) {
	last, slot := p.emptyCluster(), p.clusters[c].slot
	p.unused[slot], p.clusters[last].slot = last, slot
	p.unused = p.unused[:len(p.unused)-1]
	p.clusters[c].price = price
	p.keepOneUnused()
}

func (p *partition) resize(label int32, growth float64, members, terminals int32) {
	c := &p.clusters[label]
	c.terminals += terminals
	if c.members += members; c.members > 0 {
		p.overfull += c.grow(growth)
		return
	}
	p.overfull += c.grow(-c.size)
	p.release(label)
}
