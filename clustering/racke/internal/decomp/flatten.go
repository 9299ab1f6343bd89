package decomp

import "slices"

// looseRatio is the least by which a node must lighten the edges below it to stay.
const looseRatio = 1.5

// flatten returns the parents of the weighed tree without the inner nodes that
// hold together few edges. Such a node saves the cuts little, yet sends all
// of its children's load along one path. Without it each child has its own, and
// their weights add up to under looseRatio times the node's, so the stretch keeps its order.
func flatten(t *Tree) []int {
	// below is the weight of the edges that would hang from each node.
	below, loose := make([]float64, len(t.Parent)), make([]bool, len(t.Parent))
	for _, node := range t.Order[:len(t.Order)-1] {
		loose[node] = node >= t.Leaves && below[node] < looseRatio*t.Weight[node]
		if loose[node] {
			below[t.Parent[node]] += below[node]
		} else {
			below[t.Parent[node]] += t.Weight[node]
		}
	}
	parent, number := make([]int, t.Leaves, len(t.Parent)), make([]int, len(t.Parent))
	for _, node := range slices.Backward(t.Order) {
		above := NoParent
		if t.Parent[node] != NoParent {
			above = number[t.Parent[node]]
		}
		switch {
		case node < t.Leaves:
			parent[node] = above
		case loose[node]:
			number[node] = above
		default:
			number[node], parent = len(parent), append(parent, above)
		}
	}
	return parent
}
