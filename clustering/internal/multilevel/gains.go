package multilevel

// In a problem with a Truth, the network only says which vertices and clusters
// are near each other. Every price that decides a move, and so every running sum,
// is a true gain. This file is where a partition asks for them, and screen.go
// decides which moves are worth asking about.

// gainWork is the work that a true gain is counted as.
const gainWork = 50

// chargeTruth gives a new partition its true sums. Its leaves are found on need.
func (p *partition) chargeTruth() {
	guessed := p.in.Network.Boundaries(p.labels, len(p.clusters))
	for c, boundary := range p.in.Truth.Load(p.labels, len(p.clusters)) {
		p.charge(int32(c), boundary-guessed[c])
	}
	p.screen = newScreen(len(p.vertices))
	for v := range p.vertices {
		x := &p.vertices[v]
		alone := p.in.Truth.Alone(int32(v))
		if x.interior() {
			x.leave = alone
		} else {
			x.leave, x.stale = min(x.leave, alone/2), true
		}
		x.degree = alone
	}
	p.work += int64(2 * gainWork * len(p.labels))
}

// follow brings the truth to this partition's clustering, if another has used it since.
func (p *partition) follow() {
	if !p.in.Truth.Loaded(p.labels) {
		p.in.Truth.Load(p.labels, len(p.clusters))
	}
}

// refresh makes the leave of v exact.
func (p *partition) refresh(v int32) {
	x := &p.vertices[v]
	x.stale = false
	if p.in.Truth == nil {
		x.leave = p.leaveFromScratch(v)
	} else {
		p.follow()
		x.leave = p.in.Truth.Gain(v, x.label)
		p.work += gainWork
	}
	if p.outer != nil {
		x.leave -= p.outer[v]
	}
}

// moveTruly moves v in the truth, sets its leave, and returns its tie to its new cluster.
func (p *partition) moveTruly(v, to int32) (tie float64) {
	p.follow()
	x := &p.vertices[v]
	leave, join := p.in.Truth.Move(v, to)
	p.eachNeighbour(v, func(u int32) {
		if y := &p.vertices[u]; y.label == x.label || y.label == to {
			y.stale = true
			p.list(u)
		}
	})
	x.leave, x.stale = leave, false
	p.screen.corrections[v] = correction{cluster: -1, priced: true}
	p.work += 3 * gainWork
	return x.degree - join
}
