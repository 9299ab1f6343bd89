package feasible

import (
	"context"
	"iter"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// separateNearby is the separator of a network with shaped nets. It minimises over
// the links of a few vertices around v, its core. Leaving out the other links can
// only lower a size, so a minimiser within the core is one of the whole. Any other
// joins the core, and the work depends only on the part of the network that is met.
func (g *network) separateNearby(ctx context.Context, v int32, out func(int32) bool, target float64) (Set, error) {
	near := &nearby{in: g.in, local: map[int32]int{}, core: map[int32]bool{}, nets: map[int32]bool{}}
	best := Set{Members: []int32{v}, Size: g.alone(v)}
	for pending := []int32{v}; ; {
		for _, u := range pending {
			near.include(u)
		}
		m := minimization{size: near, byTables: true}
		for i, u := range near.vertices {
			m.weights, m.alone = append(m.weights, g.in.Weight[u]), append(m.alone, g.alone(u))
			// A vertex that saves less than it weighs is in no least set.
			if u != v && (out(u) || g.in.Weight[u] >= g.in.Scale*g.in.Degree(u)) {
				m.out = append(m.out, i)
			}
		}
		found, err := m.least(ctx, best.Size)
		if err != nil {
			return best, err
		}
		found.Members = flat.Project(found.Members, near.vertices)
		best = best.with(remeasured(ctx, g, found))
		pending = slices.DeleteFunc(slices.Clone(found.Members), func(u int32) bool { return near.core[u] })
		if len(pending) == 0 || best.Size <= target {
			return best, nil
		}
		// Doubling the core keeps the rounds few.
		for _, u := range near.vertices[:min(len(near.vertices), 2*len(near.core))] {
			if !out(u) {
				pending = append(pending, u)
			}
		}
	}
}

// nearby is the size of a set by the weights of its vertices and the links of the
// core. Its elements are those vertices that the links reach, in order of arrival.
type nearby struct {
	in         *model.Problem
	vertices   []int32
	local      map[int32]int
	core, nets map[int32]bool
	terms      []submodular.Term
}

// include adds v and its links to the core.
func (n *nearby) include(v int32) {
	if n.core[v] {
		return
	}
	n.core[v] = true
	own := n.element(v)
	neighbours, weights := n.in.Edges(v)
	for i, u := range neighbours {
		if !n.core[u] {
			n.add([]int{own, n.element(u)}, []float64{0, n.in.Scale * weights[i], 0})
		}
	}
	for _, e := range n.in.Nets(v) {
		if !n.nets[e] {
			n.nets[e] = true
			n.addNet(e)
		}
	}
}

func (n *nearby) element(v int32) int {
	i, known := n.local[v]
	if !known {
		i = len(n.vertices)
		n.local[v], n.vertices = i, append(n.vertices, v)
		n.add([]int{i}, []float64{0, n.in.Weight[v]})
	}
	return i
}

func (n *nearby) add(scope []int, byCount []float64) {
	n.terms = append(n.terms, submodular.Term{Scope: scope, ByCount: byCount})
}

func (n *nearby) addNet(e int32) {
	var scope, counted []int
	steps := n.in.Steps(e)
	for i, v := range n.in.Pins(e) {
		scope = append(scope, n.element(v))
		counted = append(counted, slices.Repeat(scope[i:], int(steps[i]))...)
	}
	shape, values := n.in.Shape(e), make([]float64, len(counted)+1)
	for at := 1; at < len(counted); at++ {
		values[at] = n.in.Scale * n.in.NetWeight[e]
		if shape != nil {
			values[at] = n.in.Scale * shape[at]
		}
	}
	// A table may pass for concave within the rounding of its heavy entries.
	if (shape == nil || !isTable(steps)) && terms.CheckByCount(values, len(counted)) == nil {
		n.add(counted, values)
		return
	}
	table := terms.Term{Steps: steps, Values: values}
	n.terms = append(n.terms, submodular.Term{Scope: scope, Cost: table.Evaluator()})
}

// isTable reports whether the steps have no bit in common, so that their sum tells which pins are inside.
func isTable(steps []int32) bool {
	seen := int32(0)
	for _, step := range steps {
		if seen&step != 0 {
			return false
		}
		seen |= step
	}
	return len(steps) <= terms.MostTabulated
}

func (n *nearby) Len() int                         { return len(n.vertices) }
func (n *nearby) Terms() iter.Seq[submodular.Term] { return slices.Values(n.terms) }

func (n *nearby) Eval(s settheory.Set) (size float64) {
	for _, t := range n.terms {
		inside := settheory.NewSet(len(t.Scope))
		for position, i := range t.Scope {
			if s.Contains(i) {
				inside.Add(position)
			}
		}
		if t.Cost != nil {
			size += t.Cost(inside)
		} else {
			size += t.ByCount[inside.Len()]
		}
	}
	return size
}
