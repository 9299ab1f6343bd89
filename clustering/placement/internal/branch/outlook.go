package branch

import (
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
)

const (
	// window is how many of the vertices to come each node looks at.
	window = 16
	// rounding is the share of a total that a running sum may be off by.
	rounding = 1e-11
)

// choice is a host that a vertex may take. The lowest rank is tried first.
type choice struct {
	host int32
	rank float64
}

// outlook is the working memory for looking ahead from a node.
type outlook struct {
	// room is what each host has left of each measure, indexed as level.used is.
	room []float64
	// reach is how much of that the vertices in the window could take, and inWindow their sum.
	reach, inWindow []float64
	// joined[h] weighs the links of one vertex that have reached host h, and lone[h]
	// those that have reached no other, which h pays for if the vertex goes elsewhere.
	joined, lone []float64
	barred       []bool
	candidates   []choice
	// claimed marks with the number of the node the nets that a vertex has counted.
	claimed []int
	node    int
}

func newOutlook(k, measures, nets int) outlook {
	return outlook{
		room: make([]float64, k*measures), reach: make([]float64, k*measures), inWindow: make([]float64, measures),
		joined: make([]float64, k), lone: make([]float64, k), barred: make([]bool, k), claimed: make([]int, nets),
	}
}

// withinLimits also sets room.
func (t *Tree) withinLimits(at *level) bool {
	k := len(t.Hosts)
	load := t.limits.Load - t.limits.LoadPerMove*at.moves
	for h := range t.Hosts {
		most := load * t.Hosts[h].Budget
		if t.whole {
			most = math.Floor(most)
		}
		t.room[h] = most - at.used[h]
		if t.room[h] < 0 {
			return false
		}
		for r, capacity := range t.Hosts[h].Capacity {
			t.room[(r+1)*k+h] = model.Ceiling(capacity) - at.used[(r+1)*k+h]
		}
	}
	return at.hostsUsed <= t.limits.Hosts && at.cut+t.limits.CutPerMove*at.moves <= t.limits.Cut
}

// look returns the vertex to place next, with its hosts in at.choices, or leaves
// those empty if the node is dead. It is dead if a vertex has no host, or if the
// least that each vertex must add is more than the hosts or the limits have left.
func (t *Tree) look(at *level, coming []int32) (next int32, steps int) {
	clear(t.reach)
	clear(t.inWindow)
	t.node++
	seen, urgency := 0, -1.0
	addedSize, addedCut := 0.0, 0.0
	for _, v := range coming {
		if t.labels[v] != model.Nowhere {
			continue
		}
		links := t.gather(v)
		size, cut := t.listHosts(at, v, links)
		steps += 30 + 8*len(t.room) + 2*int(t.in.Start[v+1]-t.in.Start[v]) + 4*len(t.in.Nets(v))
		if len(t.candidates) == 0 {
			at.choices = at.choices[:0]
			return v, steps
		}
		addedSize += size
		addedCut += cut
		own := (t.own[v] + t.perLink*links) / float64(len(t.candidates))
		if len(t.candidates) == 1 {
			own = math.Inf(1)
		}
		if own > urgency {
			next, urgency = v, own
			at.choices = append(at.choices[:0], t.candidates...)
		}
		seen++
		if seen == window {
			break
		}
	}
	cut := at.cut + t.limits.CutPerMove*at.moves + addedCut
	if cut*(1-rounding) > t.limits.Cut || !t.hasVolume(at, addedSize) {
		at.choices = at.choices[:0]
	}
	return next, steps
}

// gather sets joined, lone and barred for v, and returns the weight of its links to
// placed vertices. A net counts for one vertex only, so that the additions add up.
func (t *Tree) gather(v int32) (links float64) {
	clear(t.joined)
	clear(t.lone)
	clear(t.barred)
	neighbours, weights := t.in.Edges(v)
	for i, u := range neighbours {
		if h := t.labels[u]; h != model.Nowhere {
			t.joined[h] += weights[i]
			t.lone[h] += weights[i]
			links += weights[i]
		}
	}
	for _, e := range t.in.Nets(v) {
		hosts, weight := t.netHosts[e], t.in.NetWeight[e]
		if len(hosts) == 0 || t.claimed[e] == t.node {
			continue
		}
		t.claimed[e] = t.node
		links += weight
		for _, h := range hosts {
			t.joined[h] += weight
		}
		if len(hosts) == 1 {
			t.lone[hosts[0]] += weight
		}
	}
	for _, g := range t.GroupsOf(v) {
		for _, h := range t.groupHosts[g] {
			t.barred[h] = true
		}
	}
	return links
}

// listHosts sets candidates to the hosts that v can take. It returns the least that
// v adds to all sizes beyond its weight, and the least that it adds to the charged cut.
func (t *Tree) listHosts(at *level, v int32, links float64) (leastSize, leastCut float64) {
	k := len(t.Hosts)
	t.candidates = t.candidates[:0]
	othersSize, othersCut := 0.0, 0.0
	// A host that cannot pay for losing v must have it.
	from, to := 0, k
	for h, lone := range t.lone {
		size := t.Hosts[h].Scale * lone
		othersSize += size
		othersCut += lone
		if size*(1-rounding) > t.room[h] {
			from, to = max(from, h), min(to, h+1)
		}
	}
	leastSize, leastCut = math.Inf(1), math.Inf(1)
	for h := from; h < to; h++ {
		host := &t.Hosts[h]
		crossing := max(links*(1-rounding)-t.joined[h], 0)
		own := host.Size(t.in.Weight[v], crossing)
		if own*(1-rounding) > t.room[h] || !t.admits(at, v, int32(h)) {
			continue
		}
		moves := t.MoveCost(v, int32(h))
		size := host.Scale*crossing + max(othersSize*(1-rounding)-host.Scale*t.lone[h], 0)
		cut := (crossing+max(othersCut*(1-rounding)-t.lone[h], 0))/2 + t.limits.CutPerMove*moves
		leastSize, leastCut = min(leastSize, size), min(leastCut, cut)
		t.candidates = append(t.candidates, choice{int32(h), cut + rounding*(moves+(at.used[h]+own)/host.Budget)})
		for m := range t.inWindow {
			t.reach[m*k+h] += t.amounts(m)[v]
		}
	}
	for m := range t.inWindow {
		t.inWindow[m] += t.amounts(m)[v]
	}
	return leastSize, leastCut
}

// admits applies every rule but the budget.
func (t *Tree) admits(at *level, v, h int32) bool {
	switch {
	case t.barred[h], at.hosts[h] == sealed, !t.Allows(v, h):
		return false
	case at.hosts[h] == shared && t.IsIsolated(v), at.hosts[h] == empty && at.hostsUsed == t.limits.Hosts:
		return false
	}
	for r, demand := range t.Demand {
		if demand[v] > t.room[(r+1)*len(t.Hosts)+int(h)] {
			return false
		}
	}
	return true
}

// hasVolume reports whether the hosts that are open to them can hold the vertices
// that are left: by each measure, in the room that those can reach, and by size,
// with the boundary that they must add.
func (t *Tree) hasVolume(at *level, addedSize float64) bool {
	k := len(t.Hosts)
	for m, left := range at.left {
		slack := rounding * t.total[m]
		beyond := max(left-t.inWindow[m], 0) + slack
		used, unused, largest, all := 0.0, 0.0, 0.0, 0.0
		for h, state := range at.hosts {
			room := t.room[m*k+h]
			all += room
			room = min(room, t.reach[m*k+h]+beyond)
			switch state {
			case shared:
				used += room
			case empty:
				unused += room
				largest = max(largest, room)
			case sealed:
			}
		}
		unused = min(unused, largest*float64(t.limits.Hosts-at.hostsUsed))
		if left-slack > used+unused || m == 0 && (left-slack+addedSize)*(1-rounding) > all {
			return false
		}
	}
	return true
}
