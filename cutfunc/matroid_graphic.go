package cutfunc

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// GraphicMatroid is the connectivity function of a graph's cycle matroid. Its
// elements are the graph's edges, and
//
//	f(S) = r(S) + r(V∖S) − r(V),
//
// where r(S) counts the edges of a spanning forest of S. At a small side, cycles and
// cuts are recognised by random fingerprints, so a value is off with a probability
// of about 2⁻⁶⁰. It never changes once built.
type GraphicMatroid struct {
	// ends holds the two vertices of edge e at 2e and 2e+1. Isolated vertices have no number.
	ends []int32
	// The positions in ends that hold vertex v are incident[start[v]:start[v+1]].
	start, incident []int32
	rank            int
	sketches        *sketches
}

// NewGraphicMatroid returns the connectivity function whose element i is
// edges[i], in a graph on 0..vertices-1. Loops and parallel edges are elements
// like any other.
func NewGraphicMatroid(vertices int, edges [][2]int) (*GraphicMatroid, error) {
	if err := checkPairs(vertices, edges); err != nil {
		return nil, fmt.Errorf("graphic matroid: %w", err)
	}
	f, number := &GraphicMatroid{}, map[int]int32{}
	for _, edge := range edges {
		for _, v := range edge {
			if _, known := number[v]; !known {
				number[v] = int32(len(number))
			}
			f.ends = append(f.ends, number[v])
		}
	}
	f.start, f.incident = flat.Group(f.ends, len(number))
	f.rank = f.rankOf(settheory.FullSet(len(edges)))
	f.sketches = newSketches(f.Len(), 8*int(math.Sqrt(float64(f.Len()))), f.wholeCursor, f.sketch)
	return f, nil
}

// Len returns the number of edges.
func (f *GraphicMatroid) Len() int { return len(f.ends) / 2 }

// Eval returns the connectivity of s, in O(k³/64) for a smaller side of k, or in
// time nearly linear in the graph if that is less.
func (f *GraphicMatroid) Eval(s settheory.Set) float64 {
	const leastWorthwhile = 1000
	if k := min(s.Len(), f.Len()-s.Len()); 2*k*k+leastWorthwhile <= f.Len() {
		return f.NewCursor(s).Value()
	}
	return float64(f.rankOf(s) + f.rankOf(s.Complement()) - f.rank)
}

func (f *GraphicMatroid) rankOf(s settheory.Set) int {
	grow, rank := f.newForest(), 0
	for e := range s.All() {
		rank = grow(e)
	}
	return rank
}

// newForest returns a function that adds an edge to a set, empty at first, and returns its rank.
func (f *GraphicMatroid) newForest() func(e int) int {
	trees, rank := flat.NewUnionFind(len(f.start)-1), 0
	return func(e int) int {
		if trees.Union(f.ends[2*e], f.ends[2*e+1]) {
			rank++
		}
		return rank
	}
}

// Prefixes implements [submodular.Prefixer], in the time of one Eval.
func (f *GraphicMatroid) Prefixes(order []int, values []float64) {
	connectivityPrefixes(f.Len(), f.newForest, order, values)
}

// connectivityPrefixes sets the prefix values of a matroid's connectivity
// function, by growing one set forward and its complement backward.
func connectivityPrefixes(n int, newSet func() (grow func(int) int), order []int, values []float64) {
	grow, rank := newSet(), 0
	for i := range settheory.NewSet(n, order...).Complement().All() {
		rank = grow(i)
	}
	values[len(order)] = float64(rank)
	for k := len(order) - 1; k >= 0; k-- {
		values[k] = float64(grow(order[k]))
	}
	whole := values[0]
	grow, values[0] = newSet(), 0
	for k, i := range order {
		values[k+1] += float64(grow(i)) - whole
	}
}

// NewCursor implements [submodular.Incremental]. At a set of k edges, a gain takes
// O(k) and a flip O(k²/64), whatever the graph. Past 1,024 or 8√n edges, the first
// value or gain after any number of flips takes linear time, and later ones O(1).
func (f *GraphicMatroid) NewCursor(start settheory.Set) submodular.Cursor {
	return f.sketches.newCursor(start)
}

// Neighbors implements [submodular.Local]. Each edge names up to eight others at each of its ends.
func (f *GraphicMatroid) Neighbors() iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		var list []int
		for e := range f.Len() {
			list = list[:0]
			for end := 2 * e; end <= 2*e+1; end++ {
				around := f.incident[f.start[f.ends[end]]:f.start[f.ends[end]+1]]
				at, _ := slices.BinarySearch(around, int32(end))
				for k := 1; k < min(len(around), mostNeighbors+1); k++ {
					if other := int(around[(at+k)%len(around)] / 2); other != e && !slices.Contains(list, other) {
						list = append(list, other)
					}
				}
			}
			if !yield(e, list) {
				return
			}
		}
	}
}

func (f *GraphicMatroid) wholeCursor(start settheory.Set) submodular.Cursor {
	return &graphicCursor{f: f, set: start.Clone(), bridges: settheory.NewSet(f.Len()), stale: true}
}

// ConcurrentSafe implements [submodular.Concurrent]. It is true.
func (*GraphicMatroid) ConcurrentSafe() bool { return true }

// graphicCursor knows the components and the bridges of both sides. An edge that
// changes sides lowers one rank if it was a bridge, and raises the other if it
// joins two components.
type graphicCursor struct {
	f     *GraphicMatroid
	set   settheory.Set
	stale bool

	value           int
	inside, outside []int32 // each vertex's component, named by its root plus one
	bridges         settheory.Set

	visited, low []int32
	path         []searchStep
}

// searchStep is a vertex on the depth-first path, with the edge that led to it
// and the position of the next edge to try.
type searchStep struct{ vertex, via, next int32 }

func (c *graphicCursor) Value() float64 {
	c.refresh()
	return float64(c.value)
}

func (c *graphicCursor) Gain(e int) float64 {
	c.refresh()
	gain, target := 0.0, c.inside
	if c.set.Contains(e) {
		target = c.outside
	}
	if target[c.f.ends[2*e]] != target[c.f.ends[2*e+1]] {
		gain++
	}
	if c.bridges.Contains(e) {
		gain--
	}
	return gain
}

func (c *graphicCursor) Flip(e int) {
	c.set.Flip(e)
	c.stale = true
}

func (c *graphicCursor) refresh() {
	if !c.stale {
		return
	}
	n := len(c.f.start) - 1
	c.inside, c.outside = resize(c.inside, n), resize(c.outside, n)
	c.visited, c.low = resize(c.visited, n), resize(c.low, n)
	c.bridges.Clear()
	c.value, c.stale = c.survey(true, c.inside)+c.survey(false, c.outside)-c.f.rank, false
}

// survey finds the components and bridges of one side, and returns its rank.
func (c *graphicCursor) survey(side bool, component []int32) (rank int) {
	clear(component)
	for root := range component {
		if component[root] == 0 {
			rank += c.explore(side, int32(root), component)
		}
	}
	return rank
}

// explore runs Tarjan's bridge search on the component of root, and returns its rank.
func (c *graphicCursor) explore(side bool, root int32, component []int32) int {
	f, clock := c.f, int32(0)
	enter := func(v, via int32) {
		component[v], c.visited[v], c.low[v] = root+1, clock, clock
		c.path = append(c.path, searchStep{v, via, f.start[v]})
		clock++
	}
	for enter(root, -1); len(c.path) > 0; {
		top := &c.path[len(c.path)-1]
		v := top.vertex
		if top.next == f.start[v+1] {
			c.path = c.path[:len(c.path)-1]
			if len(c.path) > 0 {
				parent := c.path[len(c.path)-1].vertex
				c.low[parent] = min(c.low[parent], c.low[v])
				if c.low[v] == c.visited[v] {
					c.bridges.Add(int(top.via))
				}
			}
			continue
		}
		end := f.incident[top.next]
		top.next++
		switch e, u := end/2, f.ends[end^1]; {
		case e == top.via || c.set.Contains(int(e)) != side:
		case component[u] == 0:
			enter(u, e)
		default:
			c.low[v] = min(c.low[v], c.visited[u])
		}
	}
	return int(clock) - 1
}
