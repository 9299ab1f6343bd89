package flat

import "slices"

// Arc runs from one vertex to another.
type Arc struct {
	From, To int32
	Weight   float64
}

// Digraph is a directed graph without self loops. It may have parallel arcs.
type Digraph struct {
	// Out lists each arc at its tail, and In at its head.
	Out, In Adjacency
}

// Adjacency lists the arcs of v from Start[v] to Start[v+1].
type Adjacency struct {
	Start, Other []int32
	Weight       []float64
	// Index numbers the arcs alike at both ends.
	Index []int32
}

// Of returns the other ends of the arcs of v.
func (a *Adjacency) Of(v int32) []int32 { return a.Other[a.Start[v]:a.Start[v+1]] }

// Arcs returns the other ends of the arcs of v, and their weights.
func (a *Adjacency) Arcs(v int32) ([]int32, []float64) {
	from, to := a.Start[v], a.Start[v+1]
	return a.Other[from:to], a.Weight[from:to]
}

// NewDigraph returns the graph of arcs between 0..n-1, none of which is a self loop.
func NewDigraph(n int, arcs []Arc) *Digraph {
	tails, heads := make([]int32, len(arcs)), make([]int32, len(arcs))
	for i, arc := range arcs {
		tails[i], heads[i] = arc.From, arc.To
	}
	list := func(own, other []int32) Adjacency {
		start, sorted := Group(own, n)
		weights := make([]float64, len(arcs))
		for at, i := range sorted {
			weights[at] = arcs[i].Weight
		}
		return Adjacency{start, Project(sorted, other), weights, sorted}
	}
	return &Digraph{Out: list(tails, heads), In: list(heads, tails)}
}

// Len returns the number of vertices.
func (g *Digraph) Len() int { return len(g.Out.Start) - 1 }

// NumArcs returns the number of arcs.
func (g *Digraph) NumArcs() int { return len(g.Out.Other) }

// Reversed returns the graph with every arc turned round. It shares the arrays.
func (g *Digraph) Reversed() *Digraph { return &Digraph{Out: g.In, In: g.Out} }

// Contract returns the graph whose vertex c is all vertices with label c, in 0..k-1.
// Parallel arcs become one, of their total weight.
func (g *Digraph) Contract(labels []int32, k int) *Digraph {
	start, members := Group(labels, k)
	var arcs []Arc
	latest := slices.Repeat([]int{-1}, k)
	for c := range int32(k) {
		first := len(arcs)
		for _, v := range members[start[c]:start[c+1]] {
			heads, weights := g.Out.Arcs(v)
			for i, head := range heads {
				switch to := labels[head]; {
				case to == c:
				case latest[to] >= first:
					arcs[latest[to]].Weight += weights[i]
				default:
					latest[to] = len(arcs)
					arcs = append(arcs, Arc{c, to, weights[i]})
				}
			}
		}
	}
	return NewDigraph(k, arcs)
}

// Induce returns the graph on the given vertices, in their order.
func (g *Digraph) Induce(vertices []int32) *Digraph {
	// A list of all places would make the work on many small regions quadratic.
	var find func(v int32) int32
	if 32*len(vertices) >= g.Len() {
		places := make([]int32, g.Len())
		for at, v := range vertices {
			places[v] = int32(at) + 1
		}
		find = func(v int32) int32 { return places[v] - 1 }
	} else {
		places := make(map[int32]int32, len(vertices))
		for at, v := range vertices {
			places[v] = int32(at) + 1
		}
		find = func(v int32) int32 { return places[v] - 1 }
	}
	var arcs []Arc
	for from, v := range vertices {
		heads, weights := g.Out.Arcs(v)
		for i, head := range heads {
			if to := find(head); to >= 0 {
				arcs = append(arcs, Arc{int32(from), to, weights[i]})
			}
		}
	}
	return NewDigraph(len(vertices), arcs)
}

// Sorted returns the vertices in an order in which every arc runs forward. It
// leaves out those that are on a cycle or after one.
func (g *Digraph) Sorted() []int32 {
	order, waiting := make([]int32, 0, g.Len()), make([]int32, g.Len())
	for v := range int32(g.Len()) {
		waiting[v] = int32(len(g.In.Of(v)))
		if waiting[v] == 0 {
			order = append(order, v)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, head := range g.Out.Of(order[next]) {
			waiting[head]--
			if waiting[head] == 0 {
				order = append(order, head)
			}
		}
	}
	return order
}

// Cycle returns the vertices of a cycle in their order, or nil if there is none.
func (g *Digraph) Cycle() []int32 {
	sorted := make([]bool, g.Len())
	for _, v := range g.Sorted() {
		sorted[v] = true
	}
	v := int32(slices.Index(sorted, false))
	if v < 0 {
		return nil
	}
	// Each vertex that is left has a predecessor that is left, so a walk backwards must close.
	var walk []int32
	step := make([]int, g.Len())
	for step[v] == 0 {
		walk = append(walk, v)
		step[v] = len(walk)
		tails := g.In.Of(v)
		v = tails[slices.IndexFunc(tails, func(u int32) bool { return !sorted[u] })]
	}
	cycle := walk[step[v]-1:]
	slices.Reverse(cycle)
	least := slices.Index(cycle, slices.Min(cycle))
	return slices.Concat(cycle[least:], cycle[:least])
}

// StrongComponents labels the sets of vertices that all reach each other, so that
// no arc runs to a lower label, and counts them. It is Kosaraju's algorithm.
func (g *Digraph) StrongComponents() (labels []int32, count int) {
	labels = slices.Repeat([]int32{-1}, g.Len())
	// Roots from the last keep the numbering where the arcs allow.
	roots := Identity(g.Len())
	slices.Reverse(roots)
	var stack []int32
	for _, root := range slices.Backward(g.Out.Postorder(roots, 0)) {
		if labels[root] >= 0 {
			continue
		}
		labels[root] = int32(count)
		for stack = append(stack, root); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, tail := range g.In.Of(v) {
				if labels[tail] < 0 {
					labels[tail] = int32(count)
					stack = append(stack, tail)
				}
			}
		}
		count++
	}
	return labels, count
}

// Postorder lists the vertices as a depth-first search from each root in turn leaves
// them. Along the arcs into vertices that is a topological order, if there is one.
// Each seed but 0 picks at random the arc at which the search begins at a vertex.
func (a *Adjacency) Postorder(roots []int32, seed uint64) []int32 {
	type visit struct{ vertex, next, left int32 }
	n := len(a.Start) - 1
	order, seen := make([]int32, 0, n), make([]bool, n)
	var stack []visit
	enter := func(v int32) {
		degree := a.Start[v+1] - a.Start[v]
		seed *= 0xd1342543de82ef95
		seen[v] = true
		stack = append(stack, visit{v, a.Start[v] + int32(seed>>32*uint64(degree)>>32), degree})
	}
	for _, root := range roots {
		if !seen[root] {
			enter(root)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if top.left == 0 {
				order, stack = append(order, top.vertex), stack[:len(stack)-1]
				continue
			}
			if top.next == a.Start[top.vertex+1] {
				top.next = a.Start[top.vertex]
			}
			other := a.Other[top.next]
			top.next++
			top.left--
			if !seen[other] {
				enter(other)
			}
		}
	}
	return order
}
