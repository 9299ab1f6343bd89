package flow

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
)

// Network minimises a sum of node weights, cuts and terms over the sets of its nodes.
// It is built by the Add methods and Force, in any order, and then solved once, by
// Minimize or by Start and Advance. One goroutine uses it at a time.
//
// A flow turns the weights into a vector x that is nowhere above the function,
// so the negative entries of x add up to a lower bound. A node's excess is −x.
// The flow is maximal when no excess can reach a deficit, and the bound is then met.
//
// A greedy pass first cancels most of the excess. An [eagerSearch] moves the rest. It is
// the fastest where many short paths do, as on images, but has no bound on its time.
// When it struggles a [pushSearch] takes over. Neither can cross terms, so a
// [levelSearch] finishes a network that has any.
type Network struct {
	graphs []scaledGraph
	links  [][]Link

	start    []int
	arcs     []Arc
	balances []balance
	nodes    []node
	termArcs

	search search
	// orphans holds the nodes that have lost their parents, for each forest.
	orphans [2][]int32

	// work counts all steps, and pathSteps those along augmenting paths.
	work, pathSteps int64
	// sent adds up the flow of all augmenting paths.
	sent float64
}

// search is one way to move flow.
type search interface {
	// advance works until the network's work reaches until. It returns the search
	// that goes on from there, which may be itself, or nil once the flow is maximal.
	advance(until int64) search
}

// balance is a node's excess, or its deficit if that is negative.
type balance struct {
	excess float64
	// peak is the largest magnitude that has gone into excess, whose rounding it carries.
	peak float64
}

// add changes the excess, and clears it if only rounding is left.
func (b *balance) add(amount float64) {
	if size := math.Abs(amount); size > b.peak {
		b.peak = size
	}
	b.excess += amount
	if math.Abs(b.excess) <= dust*b.peak {
		b.excess = 0
	}
}

// inherit takes over the rounding of another balance, if that has just sent it all that it had left.
func (b *balance) inherit(from *balance) {
	if from.excess == 0 && from.peak > b.peak {
		b.peak = from.peak
	}
}

// Side says where a node stands among the minimisers.
type Side int8

// Every minimiser holds the nodes that are In and none that are Out. The smallest
// holds no node that is Either, and the largest holds them all.
const (
	Out Side = iota - 1
	Either
	In
)

// NewNetwork returns a network of the given number of nodes, which weigh nothing.
func NewNetwork(nodes int) *Network {
	return &Network{balances: flat.Large[balance](nodes), nodes: flat.Large[node](nodes)}
}

// AddWeight charges weight, which is finite, to the sets that hold v.
func (n *Network) AddWeight(v int32, weight float64) { n.balances[v].add(-weight) }

// Blur says that the weight of v is what is left of terms as large as magnitude,
// so that it counts as zero if it is within their rounding.
func (n *Network) Blur(v int32, magnitude float64) {
	n.balances[v].peak = max(n.balances[v].peak, magnitude)
}

// AddGraph adds scale times the cut of g, whose vertices are the first nodes. It keeps g.
func (n *Network) AddGraph(g *flat.Network, scale float64) {
	n.graphs = append(n.graphs, scaledGraph{g, scale})
}

// AddLinks adds links between distinct nodes, of finite capacities. It keeps the slice.
func (n *Network) AddLinks(links []Link) { n.links = append(n.links, links) }

// Force considers only the sets that hold all of in and none of out, which are
// disjoint sets of the first nodes.
func (n *Network) Force(in, out settheory.Set) {
	for v := range in.All() {
		n.nodes[v] = node{label: 1, parent: forced}
	}
	for v := range out.All() {
		n.nodes[v] = node{label: -1, parent: forced}
	}
}

// Minimize finds the minimisers. It fails if ctx ends or the network is too large.
func (n *Network) Minimize(ctx context.Context) error {
	if err := n.Start(); err != nil {
		return err
	}
	for ctx.Err() == nil {
		if n.Advance() {
			return nil
		}
	}
	return ctx.Err()
}

// Start ends the building. It fails if the network is too large.
func (n *Network) Start() error {
	size := len(n.pins) + len(n.nodes)
	for _, g := range n.graphs {
		size += len(g.Adj) + 4*len(g.NetPins) + 2*g.NumNets()
	}
	for _, batch := range n.links {
		size += 2 * len(batch)
	}
	if size > math.MaxInt32 {
		return fmt.Errorf("a network of %d nodes and arcs is too large for a flow", size)
	}
	n.start, n.arcs = layOut(len(n.nodes), n.graphs, n.links)
	helpers := len(n.start) - 1 - len(n.nodes)
	n.balances = append(n.balances, make([]balance, helpers)...)
	n.nodes = append(n.nodes, make([]node, helpers)...)
	n.indexPins(len(n.nodes))
	n.cancelLocally()
	n.search = newEagerSearch(n, cachedNodes)
	return nil
}

// Advance does about a millisecond's work, or more if terms are slow, and reports
// whether the flow is maximal.
func (n *Network) Advance() bool {
	const stride = 1 << 16
	if n.search != nil {
		n.search = n.search.advance(n.work + stride)
	}
	return n.search == nil
}

// isDust reports whether a capacity between two nodes is within the rounding of both their weights.
func (n *Network) isDust(capacity float64, u, v int32) bool {
	// The rounding of a whole region can gather on one arc.
	const gathered = 0x1p8 * dust
	return capacity <= gathered*n.balances[u].peak && capacity <= gathered*n.balances[v].peak
}

// ClearDust removes the capacities and excesses that a maximal flow has left only by
// the rounding of the weights around them. They hide ties. If there were any, it reports
// true and Advance has more to do. Weights that are whole numbers need none of this.
func (n *Network) ClearDust() (found bool) {
	for v := range int32(len(n.nodes)) {
		if b := &n.balances[v]; b.excess != 0 && n.isDust(math.Abs(b.excess), v, v) {
			b.excess, found = 0, true
		}
		for index := n.start[v]; index < n.start[v+1]; index++ {
			if a := &n.arcs[index]; a.Residual > 0 && n.isDust(a.Residual, v, a.Head) {
				a.Residual, found = 0, true
			}
		}
	}
	if found {
		n.checking = false
		n.search = newEagerSearch(n, cachedNodes)
	}
	return found
}

// pass is the work of looking once at every node and arc.
func (n *Network) pass() int64 { return int64(len(n.nodes) + len(n.arcs)) }

// Side returns the side of v. Before the flow is maximal it is a guess.
func (n *Network) Side(v int32) Side { return Side(max(-1, min(1, n.nodes[v].label))) }

// Minimizers returns the smallest and the largest minimiser, as sets of the first
// nodes. Before the flow is maximal they are guesses that respect the forced nodes.
func (n *Network) Minimizers(vertices int) (minimal, maximal settheory.Set) {
	minimal, maximal = settheory.NewSet(vertices), settheory.NewSet(vertices)
	for v, at := range n.nodes[:vertices] {
		if at.label > 0 {
			minimal.Add(v)
		}
		if at.label >= 0 {
			maximal.Add(v)
		}
	}
	return minimal, maximal
}

// Bound returns a value that no set goes below. It is the minimum once the flow is
// maximal. Its rounding is relative to magnitude.
func (n *Network) Bound() (bound, magnitude float64) {
	for v, at := range n.nodes {
		b := n.balances[v]
		if at.parent == forced && at.label > 0 || at.parent != forced && b.excess > 0 {
			bound -= b.excess
			magnitude += b.peak
		}
	}
	return bound, magnitude
}

// Peak returns the largest magnitude that has gone into the weight of a node that is not forced.
func (n *Network) Peak() (peak float64) {
	for v, b := range n.balances {
		if b.peak > peak && n.nodes[v].parent != forced {
			peak = b.peak
		}
	}
	return peak
}

// Residuals returns the links in the order in which they were added, each with
// the capacities that the flow has left it.
func (n *Network) Residuals() []Link {
	links, next := slices.Concat(n.links...), slices.Clone(n.start)
	for i := range links {
		l := &links[i]
		l.Forward, l.Backward = n.arcs[next[l.From]].Residual, n.arcs[next[l.To]].Residual
		next[l.From]++
		next[l.To]++
	}
	return links
}

// Work returns the number of arcs scanned and pushed along so far.
func (n *Network) Work() int64 { return n.work }
