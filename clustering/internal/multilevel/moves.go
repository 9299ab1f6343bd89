package multilevel

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// relief is the change in the charges of v's cluster if v left it.
func (p *partition) relief(v int32) float64 {
	x := &p.vertices[v]
	c := &p.clusters[x.label]
	relief := c.charge(c.scale*x.leave - x.weight)
	if p.rules != nil {
		relief += p.rules.relief(v, x.label)
		p.work += 4
	}
	return relief
}

// bestMove returns the best other cluster for v, perhaps one that it has no tie
// to, and the change in cut and in that cluster's charges. It is -1 if v has
// nowhere to go. Moves that would cost more than allowed may be overlooked.
func (p *partition) bestMove(v int32, allowed float64) (target int32, change float64) {
	return p.choose(v, p.findTies(v, allowed))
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
	clusters[x.label].tie = 0
	if p.hosts != nil && x.degree+x.leave <= 2*allowed {
		tied = p.addFarHosts(v, tied)
	}
	p.tied = tied
	p.work += int64(20 + 2*len(neighbours) + 6*len(tied))
	return tied
}

// choose is bestMove among the tied clusters and an empty one. It clears the ties.
func (p *partition) choose(v int32, tied []int32) (target int32, change float64) {
	x, clusters := &p.vertices[v], p.clusters
	terminals := p.in.Terminals[v]
	target, change = -1, infinity
	if own := &clusters[x.label]; p.hosts == nil && own.members > 1 {
		target = p.emptyCluster()
		change = x.degree/2 + own.penalty(x.weight+own.scale*x.degree)
	}
	for _, label := range tied {
		c := &clusters[label]
		join := x.degree - c.tie
		c.tie = 0
		if c.terminals+terminals > 1 {
			continue
		}
		cost := join/2 + c.charge(x.weight+c.scale*join)
		if p.rules != nil && cost <= change {
			if !p.rules.Allows(v, label) {
				continue
			}
			cost += p.rules.toll(v, label)
			p.work += 6
		}
		if cost < change || cost == change && p.random()&1 == 0 {
			target, change = label, cost
		}
	}
	return target, change + x.leave/2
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
		p.rules.remove(v, from, p.clusters[from].members == 1)
		p.rules.add(v, to)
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
