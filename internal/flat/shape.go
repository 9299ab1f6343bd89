package flat

import (
	"iter"
	"slices"
)

// Shapes lets a net cost more for some splits than for others, so that a network
// can hold any sum of small symmetric submodular terms. With the pins inside a
// set, a shaped net costs
//
//	Values[Σ the steps of those pins],
//
// which is 0 for none and for all. Its NetWeight is at most any other of its
// costs. A network without shaped nets has the zero Shapes.
type Shapes struct {
	// NetShape is where each net's values begin in Values, or 0 for a plain net.
	NetShape []int32
	// PinStep stands beside NetPins, and IncStep beside Inc. A plain net's steps are 1.
	PinStep, IncStep []int32
	// Values is shared between nets, and with the networks derived from this one.
	Values []float64
}

// ShapedNet is a net of at least three increasing pins, as [Shapes] describes it.
type ShapedNet struct {
	Pins, Steps []int32
	// Shape is where its values begin, which is not 0.
	Shape int32
	// Least is the cost of its cheapest split.
	Least float64
}

// AddShapedNets adds nets to a network that has no shaped ones and is not yet in use.
func (g *Network) AddShapedNets(values []float64, nets iter.Seq[ShapedNet]) {
	g.Values = values
	for net := range nets {
		g.padShapes()
		g.NetPins = append(g.NetPins, net.Pins...)
		g.PinStep = append(g.PinStep, net.Steps...)
		g.closeShapedNet(net.Least, net.Shape)
	}
	g.indexNets()
}

// Shaped reports whether any net is shaped.
func (g *Network) Shaped() bool { return g.NetShape != nil }

// Shape returns the values of net e from its first on, or nil if it is plain.
func (g *Network) Shape(e int32) []float64 {
	if g.NetShape == nil || g.NetShape[e] == 0 {
		return nil
	}
	return g.Values[g.NetShape[e]:]
}

// Steps returns the steps of net e's pins, in a network with shaped nets.
func (g *Network) Steps(e int32) []int32 { return g.PinStep[g.NetStart[e]:g.NetStart[e+1]] }

// StepsAt returns the step of v in each of its nets, in a network with shaped nets.
func (g *Network) StepsAt(v int32) []int32 { return g.IncStep[g.IncStart[v]:g.IncStart[v+1]] }

// Floor returns g with every net plain. Its cut is nowhere above that of g.
func (g *Network) Floor() *Network {
	plain := *g
	plain.Shapes = Shapes{}
	return &plain
}

// padShapes records as plain the nets that were closed since the last shaped one.
func (g *Network) padShapes() {
	for len(g.NetShape) < g.NumNets() {
		g.NetShape = append(g.NetShape, 0)
	}
	for len(g.PinStep) < int(g.NetStart[g.NumNets()]) {
		g.PinStep = append(g.PinStep, 1)
	}
}

// closeShapedNet ends the net whose pins and steps were appended after padShapes.
func (g *Network) closeShapedNet(least float64, shape int32) {
	g.closeNet(least)
	g.NetShape = append(g.NetShape, shape)
}

// chargeShaped adds the cost of the shaped net e to each cluster's boundary.
// inside is scratch with an entry for each cluster, and is left all zeros.
func (g *Network) chargeShaped(e int32, labels, inside []int32, boundary []float64) {
	pins, values := g.Pins(e), g.Shape(e)
	for i, step := range g.Steps(e) {
		inside[labels[pins[i]]] += step
	}
	for _, v := range pins {
		c := labels[v]
		boundary[c] += values[inside[c]]
		inside[c] = 0
	}
}

// regrouping gathers the pins of one shaped net after another under new names.
type regrouping struct {
	// stepOf is the sum of steps under each name, and names lists those in use.
	stepOf, names []int32
}

func (r *regrouping) add(name, step int32) {
	if r.stepOf[name] == 0 {
		r.names = append(r.names, name)
	}
	r.stepOf[name] += step
}

func (r *regrouping) clear() {
	for _, name := range r.names {
		r.stepOf[name] = 0
	}
	r.names = r.names[:0]
}

// addTo gives g the net e of from, with the gathered pins.
func (r *regrouping) addTo(g, from *Network, e int32) {
	g.padShapes()
	slices.Sort(r.names)
	for _, name := range r.names {
		g.NetPins = append(g.NetPins, name)
		g.PinStep = append(g.PinStep, r.stepOf[name])
	}
	g.Values = from.Values
	g.closeShapedNet(from.NetWeight[e], from.NetShape[e])
}

// AsEdges calls link for the edges whose cut is a symmetric submodular function of
// at most three pins, given the value of each pin alone. There always are such edges.
func AsEdges(pins []int32, alone func(i int) float64, link func(u, v int32, weight float64)) {
	switch len(pins) {
	case 2:
		link(pins[0], pins[1], alone(0))
	case 3:
		// Working up from the least value keeps each to its own precision, however large the others.
		least, middle, most := Queued{alone(0), pins[0]}, Queued{alone(1), pins[1]}, Queued{alone(2), pins[2]}
		least, middle = inOrder(least, middle)
		middle, most = inOrder(middle, most)
		least, middle = inOrder(least, middle)
		shared := max((least.Key-(most.Key-middle.Key))/2, 0)
		if shared > 0 {
			link(least.Vertex, middle.Vertex, shared)
		}
		if middle.Key > shared {
			link(middle.Vertex, most.Vertex, middle.Key-shared)
		}
		if least.Key > shared {
			link(least.Vertex, most.Vertex, least.Key-shared)
		}
	}
}

func inOrder(a, b Queued) (lower, higher Queued) {
	if b.Key < a.Key {
		return b, a
	}
	return a, b
}

// Plus returns a network whose cut is the sum of those of g and h, which have the same vertices.
func (g *Network) Plus(h *Network) (*Network, error) {
	sum, err := Build(g.Len(), func(yield func([]int, float64) bool) {
		if g.plainLinks(yield) {
			h.plainLinks(yield)
		}
	})
	if err != nil || !g.Shaped() && !h.Shaped() {
		return sum, err
	}
	values := g.Values
	if h.Shaped() {
		values = slices.Concat(g.Values, h.Values)
	}
	sum.AddShapedNets(values, func(yield func(ShapedNet) bool) {
		if g.shapedNets(0, yield) {
			h.shapedNets(int32(len(g.Values)), yield)
		}
	})
	return sum, nil
}

// plainLinks yields the edges and the plain nets, and reports whether it got to the end.
func (g *Network) plainLinks(yield func([]int, float64) bool) bool {
	net := -g.NumEdges()
	for pins, weight := range g.Hyperedges() {
		shaped := net >= 0 && g.Shape(int32(net)) != nil
		if !shaped && !yield(pins, weight) {
			return false
		}
		net++
	}
	return true
}

// shapedNets yields the shaped nets, for values that stand later by offset, and reports whether it got to the end.
func (g *Network) shapedNets(offset int32, yield func(ShapedNet) bool) bool {
	for e, shape := range g.NetShape {
		net := ShapedNet{Pins: g.Pins(int32(e)), Steps: g.Steps(int32(e)), Shape: shape + offset, Least: g.NetWeight[e]}
		if shape != 0 && !yield(net) {
			return false
		}
	}
	return true
}
