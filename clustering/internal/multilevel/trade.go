package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// mayTrade reports whether it matters which host holds what, and moves are cheap enough to try it.
func (p *partition) mayTrade() bool {
	if p.hosts == nil || p.in.Truth != nil {
		return false
	}
	first := &p.hosts.Hosts[0]
	return p.rules != nil && p.rules.mindHosts || slices.ContainsFunc(p.hosts.Hosts, func(host model.Host) bool {
		return host.Budget != first.Budget || host.Scale != first.Scale
	})
}

// tradeHosts offers some pairs of hosts to exchange all that they may, under the
// Metropolis rule. Single moves could do that only over a barrier as high as the cut.
func (p *partition) tradeHosts(temperature float64) {
	k := len(p.hosts.Hosts)
	start, members := flat.Group(p.labels, len(p.clusters))
	order := flat.Identity(k)
	p.shuffle(order)
	p.work += int64(3*len(members) + 10*k + 100)
	var moved []int32
	for i := 1; i < k; i += 2 {
		g, h := order[i-1], order[i]
		a, b := &p.clusters[g], &p.clusters[h]
		allowed := temperature * p.exponential()
		// The rules can hardly gain more than both hosts' share of the cut.
		if a.charge(b.size-a.size)+b.charge(a.size-b.size) > allowed+max(p.cost(), p.cutWorth*p.cut)/float64(k) {
			continue
		}
		moved = moved[:0]
		before := p.energy(g, h)
		for _, pair := range [][2]int32{{g, h}, {h, g}} {
			for _, v := range members[start[pair[0]]:start[pair[0]+1]] {
				if p.hosts.Allows(v, pair[1]) {
					p.move(v, pair[1])
					moved = append(moved, v)
				}
			}
		}
		if p.energy(g, h)-before <= allowed {
			p.noteIfBest()
			continue
		}
		for _, v := range moved {
			p.move(v, g+h-p.labels[v])
		}
	}
}

// energy returns the cut and the charges, less any that no move between g and h can change.
func (p *partition) energy(g, h int32) float64 {
	a, b := &p.clusters[g], &p.clusters[h]
	energy := p.cutWeight*p.cut + a.penalty(a.size) + b.penalty(b.size)
	if p.rules != nil {
		energy += p.rules.charges(g, h)
	}
	return energy
}
