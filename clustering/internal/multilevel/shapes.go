package multilevel

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// A shaped net's share in a cluster counts its pins' steps, and its size is the
// sum of them all. This file is to such nets what nets.go is to plain ones.

// largestTracked is the most pins that a shaped net may have for every move to
// update them all. The pins of a larger one are priced afresh when they are offered a move.
const largestTracked = 64

// countShaped turns the pin counts of the shaped net e into sums of steps.
func (p *partition) countShaped(e int32) {
	net, pins := &p.nets.spans[e], p.in.Pins(e)
	for i, step := range p.in.Steps(e) {
		p.nets.shareOf(net, p.labels[pins[i]]).pins += step - 1
		net.size += step - 1
	}
	p.untracked = p.untracked || len(pins) > largestTracked
}

// chargeShaped adds the shaped net e to a new partition's sums.
func (p *partition) chargeShaped(e int32) {
	p.countShaped(e)
	net, pins, values := &p.nets.spans[e], p.in.Pins(e), p.in.Shape(e)
	for i, step := range p.in.Steps(e) {
		x := &p.vertices[pins[i]]
		inside := p.nets.shareOf(net, x.label).pins
		x.degree += values[step]
		x.leave += values[inside-step] - values[inside]
	}
	for _, s := range p.nets.shares[net.start:net.end] {
		p.charge(s.label, values[s.pins])
	}
}

// tieByShaped adds to each other cluster's tie what a pin with the given step saves by joining it.
func (p *partition) tieByShaped(net *netSpan, shares []share, own, step int32, tied []int32) []int32 {
	values := p.in.Values[net.shape:]
	alone := values[step]
	for _, s := range shares {
		if s.label == own {
			continue
		}
		if saved := alone + values[s.pins] - values[s.pins+step]; saved > 0 {
			c := &p.clusters[s.label]
			if c.tie == 0 {
				tied = append(tied, s.label)
			}
			c.tie += saved
		}
	}
	return tied
}

// moveInShaped updates the shaped net e and its other pins, and returns v's tie to its new cluster.
func (p *partition) moveInShaped(e, v, step, from, to int32) (tie float64) {
	net := &p.nets.spans[e]
	values := p.in.Values[net.shape:]
	source := p.nets.shareOf(net, from)
	left := source.pins - step
	source.pins = left
	if left == 0 {
		p.nets.drop(net, source)
	}
	target := p.nets.shareOf(net, to)
	met := target.pins
	target.pins += step

	leave := values[left] - values[left+step]
	join := values[met+step] - values[met]
	pins := p.in.Pins(e)
	if len(pins) > largestTracked && left+step < net.size {
		return values[step] - join
	}
	p.work += int64(3 * len(pins))
	for i, own := range p.in.Steps(e) {
		switch u := pins[i]; {
		case p.labels[u] == to:
			p.vertices[u].leave += values[met+step-own] - values[met-own] - join
		case p.labels[u] == from && u != v:
			p.vertices[u].leave += values[left-own] - values[left+step-own] - leave
			p.list(u)
		}
	}
	return values[step] - join
}

// leaveFromScratch returns the change in the boundary of v's cluster if v left it.
func (p *partition) leaveFromScratch(v int32) (leave float64) {
	own := p.labels[v]
	neighbours, weights := p.in.Edges(v)
	for i, u := range neighbours {
		if p.labels[u] == own {
			leave += weights[i]
		} else {
			leave -= weights[i]
		}
	}
	steps := p.in.StepsAt(v)
	for i, e := range p.in.Nets(v) {
		net := &p.nets.spans[e]
		switch inside := p.nets.shareOf(net, own).pins; {
		case net.shape != 0:
			values := p.in.Values[net.shape:]
			leave += values[inside-steps[i]] - values[inside]
		case inside == net.size:
			leave += net.weight
		case inside == 1:
			leave -= net.weight
		}
		p.work += int64(4 + net.scanned())
	}
	p.work += int64(2 * len(neighbours))
	return leave
}

// joinShaped is joinNet for the shaped net e: each earlier pin now joins an
// interval that holds the pin at end too.
func joinShaped(w *worker, in *model.Problem, e int32, position []int32, end int32, join []float64) {
	type arrival struct{ at, step int32 }
	var arrived []arrival
	pins, values := in.Pins(e), in.Shape(e)
	for i, step := range in.Steps(e) {
		if at := position[pins[i]]; at <= end {
			arrived = append(arrived, arrival{at, step})
		}
	}
	slices.SortFunc(arrived, func(a, b arrival) int { return cmp.Compare(b.at, a.at) })
	newest, between := arrived[0].step, int32(0)
	for _, a := range arrived[1:] {
		before := values[between+a.step] - values[between]
		join[a.at] += values[newest+between+a.step] - values[newest+between] - before
		between += a.step
	}
	w.work += int64(10 * len(pins))
}
