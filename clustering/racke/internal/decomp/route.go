package decomp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// When two paths would each put heavyLoad times an edge's weight on it, the second
// is searched again with the edge twice as long. Otherwise many hubs would all take
// the one shortest way to their parent. Each such detour costs a search, so a tree
// has at most maxDetours.
const (
	heavyLoad  = 64
	maxDetours = 48
)

// Route embeds the weighed tree in g. It puts each inner node where its child
// of heaviest edge is, and returns for each node whose edge has weight a path
// from its place to its parent's, at most twice as long as the shortest.
func Route(ctx context.Context, g *Graph, t *Tree, length []float64) ([][]int, error) {
	paths, place := make([][]int, len(t.Parent)), make([]int32, len(t.Parent))
	r := router{pathSearch: newPathSearch(g, slices.Clone(length)), load: make([]float64, len(length)), doubled: make([]bool, len(length))}
	for _, node := range t.Order {
		if len(t.Children[node]) == 0 {
			place[node] = int32(node)
			continue
		}
		children := slices.Clone(t.Children[node])
		slices.SortStableFunc(children, func(a, b int) int { return cmp.Compare(t.Weight[b], t.Weight[a]) })
		place[node] = place[children[0]]
		r.restart(place[node])
		for _, child := range children {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if t.Weight[child] == 0 {
				break
			}
			paths[child] = r.route(place[child], t.Weight[child])
			if paths[child] == nil {
				return nil, fmt.Errorf("node %d joins parts of different components of the graph, at vertices %d and %d, so no alpha bounds its cuts",
					node, place[node], place[child])
			}
		}
	}
	return paths, nil
}

// router keeps the load that one tree's paths have put on each edge.
type router struct {
	*pathSearch
	load    []float64
	doubled []bool
	detours int
}

// route sends weight from v to the source and returns the path, or nil if there is none.
func (r *router) route(v int32, weight float64) []int {
	if !r.reaches(v) {
		return nil
	}
	if r.detours < maxDetours && r.lengthenCrowded(v, weight) {
		r.detours++
		r.restart(r.source)
		r.reaches(v)
	}
	path := []int{int(v)}
	for ; v != r.source; v = r.back[v].to {
		r.load[r.back[v].edge] += weight
		path = append(path, int(r.back[v].to))
	}
	return path
}

func (r *router) lengthenCrowded(v int32, weight float64) (changed bool) {
	for ; v != r.source; v = r.back[v].to {
		if e := r.back[v].edge; !r.doubled[e] && min(r.load[e], weight) > heavyLoad*r.g.Edges[e].Weight {
			r.length[e] *= 2
			r.doubled[e], changed = true, true
		}
	}
	return changed
}

// pathSearch is Dijkstra's algorithm, run only as far as the paths asked of it.
type pathSearch struct {
	g        *Graph
	length   []float64
	source   int32
	distance []float64
	// back leads from each vertex towards the source.
	back     []arc
	touched  []int32
	frontier flat.Queue
}

func newPathSearch(g *Graph, length []float64) *pathSearch {
	return &pathSearch{g: g, length: length, distance: slices.Repeat([]float64{math.Inf(1)}, g.Len()), back: make([]arc, g.Len())}
}

func (s *pathSearch) restart(source int32) {
	for _, v := range s.touched {
		s.distance[v] = math.Inf(1)
	}
	s.source, s.distance[source] = source, 0
	s.touched, s.frontier = append(s.touched[:0], source), append(s.frontier[:0], flat.Queued{Vertex: source})
}

// reaches searches on until s.back leads from v along a shortest path, if it has one.
func (s *pathSearch) reaches(v int32) bool {
	for len(s.frontier) > 0 && s.frontier[0].Key < s.distance[v] {
		distance, nearest := s.frontier.Pop()
		if distance > s.distance[nearest] {
			continue
		}
		for _, a := range s.g.arcs[nearest] {
			if d := distance + s.length[a.edge]; d < s.distance[a.to] {
				s.distance[a.to], s.back[a.to] = d, arc{nearest, a.edge}
				s.touched = append(s.touched, a.to)
				s.frontier.Push(d, a.to)
			}
		}
	}
	return !math.IsInf(s.distance[v], 1)
}
