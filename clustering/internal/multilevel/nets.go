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
	// places finds a share of a wide net, by the net's start and the cluster.
	places map[[2]int32]int32
	// few is the buffer of sharesToTry.
	few []share
}

// A net with more than widePins pins may touch too many clusters to scan them for each
// pin. If it touches more than mostTried, a move tries only some.
const widePins, mostTried = 1024, 16

type netSpan struct {
	// The net's shares are start to end, and it has size pins.
	start, end, size int32
	// shape is where its values begin, or 0 if it is plain.
	shape  int32
	weight float64
	wide   bool
}

func (n *netCounts) count(g *flat.Network, labels []int32) {
	n.shares, n.spans = make([]share, len(g.NetPins)), make([]netSpan, g.NumNets())
	n.places = map[[2]int32]int32{}
	for e := range n.spans {
		start := g.NetStart[e]
		net := &n.spans[e]
		*net = netSpan{start, start, g.NetStart[e+1] - start, 0, g.NetWeight[e], false}
		net.wide = net.size > widePins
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
	if net.wide {
		if i, found := n.places[[2]int32{net.start, label}]; found {
			return &n.shares[i]
		}
		n.places[[2]int32{net.start, label}] = net.end
	} else {
		for i := net.start; i < net.end; i++ {
			if n.shares[i].label == label {
				return &n.shares[i]
			}
		}
	}
	n.shares[net.end] = share{label: label}
	net.end++
	return &n.shares[net.end-1]
}

// drop removes a share that has no pins left.
func (n *netCounts) drop(net *netSpan, empty *share) {
	net.end--
	if net.wide {
		key := [2]int32{net.start, empty.label}
		n.places[[2]int32{net.start, n.shares[net.end].label}] = n.places[key]
		delete(n.places, key)
	}
	*empty = n.shares[net.end]
}

// scanned returns the work of finding one of the net's shares.
func (net *netSpan) scanned() int32 {
	if net.wide {
		return mostTried
	}
	return net.end - net.start
}

// sharesToTry returns the net's shares or, if it has very many, those in the tied
// clusters and a few at random. A tie that is left out only makes a move look dearer.
func (p *partition) sharesToTry(net *netSpan, tied []int32) []share {
	n := &p.nets
	shares := n.shares[net.start:net.end]
	if !net.wide || len(shares) <= mostTried {
		return shares
	}
	n.few = n.few[:0]
	for _, label := range tied {
		if i, found := n.places[[2]int32{net.start, label}]; found {
			n.few = append(n.few, n.shares[i])
		}
	}
	for _, s := range shares[p.below(len(shares)-mostTried+1):][:mostTried] {
		if p.clusters[s.label].tie == 0 {
			n.few = append(n.few, s)
		}
	}
	return n.few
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
		shares, count := p.sharesToTry(net, tied), len(tied)
		seen += len(shares)
		if net.shape != 0 {
			tied = p.tieByShaped(net, shares, own, p.in.StepsAt(v)[i], tied)
			continue
		}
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
		p.work += int64(14 + 2*net.scanned())
		if net.shape != 0 {
			tie += p.moveInShaped(e, v, p.in.StepsAt(v)[i], from, to)
			continue
		}
		source := p.nets.shareOf(net, from)
		source.pins--
		source.xor ^= v
		switch source.pins {
		case 0:
			p.nets.drop(net, source)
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
