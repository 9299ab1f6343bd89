package multilevel

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// nearPins returns the pins of net e that v looks at in coarsening and growth,
// and how hard each pulls. Of a large net these are a few around v, as all would
// cost its size squared and say little of who belongs together.
func nearPins(g *flat.Network, e, v int32) (pins []int32, pull float64) {
	const largest, reach = 12, 3
	pins = g.Pins(e)
	pull = g.NetWeight[e] / float64(len(pins)-1)
	if len(pins) > largest {
		at, _ := slices.BinarySearch(pins, v)
		pins = pins[max(0, at-reach):min(len(pins), at+reach+1)]
	}
	return pins, pull
}

// share is the part of a net that lies in one cluster.
type share struct {
	label, pins int32
	// xor of those pins: the pin itself when it is alone.
	xor int32
}

// netCounts says which clusters each net touches. A net's shares stand where
// its pins do in the network, so the memory does not grow with the clusters.
type netCounts struct {
	shares []share
	spans  []netSpan
}

type netSpan struct {
	// The net's shares are start to end, and it has size pins.
	start, end, size int32
	// shape is where its values begin, or 0 if it is plain.
	shape  int32
	weight float64
}

func (n *netCounts) count(g *flat.Network, labels []int32) {
	n.shares, n.spans = make([]share, len(g.NetPins)), make([]netSpan, g.NumNets())
	for e := range n.spans {
		start := g.NetStart[e]
		net := &n.spans[e]
		*net = netSpan{start, start, g.NetStart[e+1] - start, 0, g.NetWeight[e]}
		if g.Shaped() {
			net.shape = g.NetShape[e]
		}
		for _, v := range g.Pins(int32(e)) {
			s := n.shareOf(net, labels[v])
			s.pins++
			s.xor ^= v
		}
	}
}

// shareOf returns the net's share in a cluster, adding an empty one if need be.
func (n *netCounts) shareOf(net *netSpan, label int32) *share {
	for i := net.start; i < net.end; i++ {
		if n.shares[i].label == label {
			return &n.shares[i]
		}
	}
	n.shares[net.end] = share{label: label}
	net.end++
	return &n.shares[net.end-1]
}

// chargeNets adds the nets to a new partition's sums.
func (p *partition) chargeNets() {
	for e, net := range p.nets.spans {
		if net.shape != 0 {
			p.chargeShaped(int32(e))
			continue
		}
		whole := net.end-net.start == 1
		for _, v := range p.in.Pins(int32(e)) {
			p.vertices[v].degree += net.weight
			if whole {
				p.vertices[v].leave += net.weight
			}
		}
		if whole {
			continue
		}
		for _, s := range p.nets.shares[net.start:net.end] {
			p.charge(s.label, net.weight)
			if s.pins == 1 {
				p.vertices[s.xor].leave -= net.weight
			}
		}
	}
}

// tieByNets adds to each cluster's tie what v's nets contribute: once for
// touching the cluster, and once more if v is the only pin outside it.
func (p *partition) tieByNets(v int32, tied []int32) []int32 {
	own, seen := p.labels[v], 0
	for i, e := range p.in.Nets(v) {
		net := &p.nets.spans[e]
		seen += int(net.end - net.start)
		if net.shape != 0 {
			tied = p.tieByShaped(net, own, p.in.StepsAt(v)[i], tied)
			continue
		}
		shares, count := p.nets.shares[net.start:net.end], len(tied)
		tied = slices.Grow(tied, len(shares))[:count+len(shares)]
		for _, s := range shares {
			c := &p.clusters[s.label]
			tied[count] = s.label
			count += flat.Bit(c.tie == 0)
			c.tie += net.weight * float64(1+flat.Bit(s.pins == net.size-1))
		}
		tied = tied[:count]
	}
	p.work += int64(4 * seen)
	return tied
}

// moveInNets updates v's nets and their other pins, and returns v's tie to its new cluster.
func (p *partition) moveInNets(v, from, to int32) (tie float64) {
	for i, e := range p.in.Nets(v) {
		net := &p.nets.spans[e]
		p.work += int64(14 + 2*(net.end-net.start))
		if net.shape != 0 {
			tie += p.moveInShaped(e, v, p.in.StepsAt(v)[i], from, to)
			continue
		}
		source := p.nets.shareOf(net, from)
		source.pins--
		source.xor ^= v
		switch source.pins {
		case 0:
			net.end--
			*source = p.nets.shares[net.end]
		case 1:
			p.vertices[source.xor].leave -= net.weight
		case net.size - 1:
			p.shiftPins(e, -net.weight, v)
		}
		target := p.nets.shareOf(net, to)
		switch target.pins {
		case 1:
			p.vertices[target.xor].leave += net.weight
		case net.size - 1:
			p.shiftPins(e, net.weight, v)
			tie += net.weight
		}
		if target.pins > 0 {
			tie += net.weight
		}
		target.pins++
		target.xor ^= v
	}
	return tie
}

// shiftPins adds to the leave of every pin of net e but one.
func (p *partition) shiftPins(e int32, by float64, except int32) {
	pins := p.in.Pins(e)
	p.work += int64(3 * len(pins))
	for _, u := range pins {
		if u != except {
			p.vertices[u].leave += by
			p.list(u)
		}
	}
}
