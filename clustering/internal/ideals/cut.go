package ideals

import "github.com/symsub/symsub/internal/flat"

// exactSum keeps what rounding takes off a sum. A boundary that has passed
// through an edge of 1e12 is then still good for a proof about those near 1.
type exactSum struct{ rounded, lost float64 }

// add is Knuth's two-sum.
func (s *exactSum) add(x float64) {
	sum := s.rounded + x
	part := sum - s.rounded
	s.lost += (s.rounded - (sum - part)) + (x - part)
	s.rounded = sum
}

func (s *exactSum) value() float64 { return max(s.rounded+s.lost, 0) }

// cutTracker follows a set of a network's vertices.
type cutTracker struct {
	*flat.Network
	inside []bool
	// steps is the sum of the steps of each net's pins inside.
	steps []int32
}

func newCutTracker(g *flat.Network) cutTracker {
	return cutTracker{g, make([]bool, g.Len()), make([]int32, g.NumNets())}
}

// flip takes v in or out, adds the change to a boundary, and returns its work.
func (t *cutTracker) flip(v int32, boundary *exactSum) int64 {
	was := t.inside[v]
	t.inside[v] = !was
	neighbours, weights := t.Edges(v)
	for i, u := range neighbours {
		if t.inside[u] == was {
			boundary.add(weights[i])
		} else {
			boundary.add(-weights[i])
		}
	}
	nets := t.Nets(v)
	for i, e := range nets {
		before := t.cost(e)
		if was {
			t.steps[e] -= t.step(v, i)
		} else {
			t.steps[e] += t.step(v, i)
		}
		if after := t.cost(e); after != before {
			boundary.add(-before)
			boundary.add(after)
		}
	}
	return int64(6 + 2*len(neighbours) + 6*len(nets))
}

// drop takes v out, for a caller that knows the boundary.
func (t *cutTracker) drop(v int32) {
	t.inside[v] = false
	for i, e := range t.Nets(v) {
		t.steps[e] -= t.step(v, i)
	}
}

func (t *cutTracker) step(v int32, i int) int32 {
	if t.Shaped() {
		return t.StepsAt(v)[i]
	}
	return 1
}

func (t *cutTracker) cost(e int32) float64 {
	if values := t.Shape(e); values != nil {
		return values[t.steps[e]]
	}
	if inside := t.steps[e]; inside == 0 || inside == t.NetStart[e+1]-t.NetStart[e] {
		return 0
	}
	return t.NetWeight[e]
}
