package spread

import "slices"

// A flow is a set of roots, each of which sends every vertex of the flow its
// weight. If those weights are over the budget by some excess, at least that much
// leaves the root's cluster. A link's share is what it carries over the excess,
// and need not be more than 1. So the shares of the links by which a root's flow
// leaves any valid cluster add up to at least 1.
//
// A root can send no more than its own links carry, and a large cluster has a far
// larger boundary than that. So several roots share the long way: each sends to
// the others along a small tree of its own, and they pass it on along one forest.
type flow struct {
	// far has a tree for each root, and the roots come first. A path between two
	// terminals is a single tree in which every share is 1. Both far and near are
	// nil once the weights are final.
	far  forest
	path bool
	// near has the small tree of each root, if there are several.
	near []forest

	// terms holds each link's share, averaged over the roots.
	terms  []term
	excess float64
	// amount is the flow's multiplier in the packing.
	amount float64
}

// A forest lists nodes, each after its parent.
type forest []hop

// A hop reaches a node by a link from the node at the place parent, which is -1 for a root.
type hop struct{ node, parent, link int32 }

type term struct {
	link  int32
	share float32
}

// newTerm rounds the share up, by enough to cover the rounding of the sums before it.
func newTerm(link int32, share float64) term {
	// A float32 keeps its relative precision only so far down.
	const roundUp, least = 1 + 2e-7, 1e-30
	return term{link, float32(share*roundUp + least)}
}

// tracer finds the shares of flows. One goroutine uses it at a time.
type tracer struct {
	*flowGraph
	carried, shares []float64
	// demand is what each root of the flow passes on. It rests at zero.
	demand []float64
	// nearShare is each link's share in the small trees, and nearLinks lists those links.
	nearShare map[int32]float64
	nearLinks []int32
}

func newTracer(m *flowGraph) tracer {
	return tracer{flowGraph: m, demand: make([]float64, len(m.weight)), nearShare: map[int32]float64{}}
}

// trace returns the excess of a flow under the present weights. If that is above
// zero, it calls visit with each small tree and then the forest, and their hops' shares.
func (t *tracer) trace(f *flow, visit func(hops forest, shares []float64, part float64)) (excess float64) {
	if f.path {
		t.shares = t.shares[:0]
		for range f.far {
			t.shares = append(t.shares, 1)
		}
		visit(f.far, t.shares, 1)
		return 1
	}
	for _, h := range f.far {
		excess += t.weight[h.node]
	}
	excess = excess*(1-margin) - t.limit
	if !(excess > 0) {
		return 0
	}
	t.carry(f.far, t.weight, excess)
	roots := f.far[:len(f.near)]
	for i, h := range roots {
		t.demand[h.node] = t.carried[i]
	}
	visit(f.far, t.shares, 1)
	for _, tree := range f.near {
		t.carry(tree, t.demand, excess)
		visit(tree, t.shares, 1/float64(len(f.near)))
	}
	for _, h := range roots {
		t.demand[h.node] = 0
	}
	return excess
}

// carry sets what each hop carries, and its share, when each node takes its demand.
// The hop into a hub has the sum of the shares that leave it, even past 1, so
// that the flow is one between vertices.
func (t *tracer) carry(hops forest, demand []float64, excess float64) {
	carried, shares := zeros(t.carried, len(hops)), zeros(t.shares, len(hops))
	t.carried, t.shares = carried, shares
	perExcess, vertices := 1/excess, t.vertices
	for i, h := range slices.Backward(hops) {
		own, share := carried[i]+demand[h.node], shares[i]
		carried[i] = own
		if h.parent < 0 {
			continue
		}
		if h.node < vertices {
			share = own * perExcess
			if share > 1 {
				share = 1
			}
			shares[i] = share
		}
		carried[h.parent] += own
		shares[h.parent] += share
	}
}

func zeros(buffer []float64, n int) []float64 { return append(buffer[:0], make([]float64, n)...) }

// measure sets the flow's excess and terms. It has no terms if it is within the budget.
func (t *tracer) measure(f *flow) {
	f.terms = f.terms[:0]
	f.excess = t.trace(f, func(hops forest, shares []float64, part float64) {
		terms := f.terms
		for i, h := range hops {
			switch {
			case h.link == free || shares[i] == 0:
			case part == 1:
				terms = append(terms, newTerm(h.link, shares[i]))
			default:
				if t.nearShare[h.link] == 0 {
					t.nearLinks = append(t.nearLinks, h.link)
				}
				t.nearShare[h.link] += part * shares[i]
			}
		}
		f.terms = terms
	})
	for _, link := range t.nearLinks {
		f.terms = append(f.terms, newTerm(link, t.nearShare[link]))
	}
	clear(t.nearShare)
	t.nearLinks = t.nearLinks[:0]
}

// hops returns the number of hops in all of the flow's trees.
func (f *flow) hops() int {
	count := len(f.far)
	for _, tree := range f.near {
		count += len(tree)
	}
	return count
}

// roots returns the first hops of a flow that has kept its trees.
func (f *flow) roots() forest { return f.far[:max(1, len(f.near))] }
