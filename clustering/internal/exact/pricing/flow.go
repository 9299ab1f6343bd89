package pricing

// side says whether a node is decided.
type side int8

const (
	free side = iota
	inside
	outside
)

// negligible is the least amount of flow worth moving.
const negligible = 1e-15

// relaxation minimises boundary(S) + Σ nodeCost[v] over the sets that respect the
// sides. The boundary of any set is at least the flow that leaves it, so every
// flow within the capacities gives a bound, and the flow of one query is a warm
// start for any other.
type relaxation struct {
	*Network
	side     []side
	nodeCost []float64

	residual []float64
	// outflow is what leaves each node, less what enters.
	outflow []float64

	// reached lists the nodes of the last search, each after the one it came from.
	reached []int32
	seen    []bool
	via     []int32
	want    []float64
	steps   int
}

func newRelaxation(g *Network) *relaxation {
	n := g.nodes()
	return &relaxation{
		Network: g, side: make([]side, n), nodeCost: make([]float64, n), residual: make([]float64, len(g.capacity)),
		outflow: make([]float64, n), seen: make([]bool, n), via: make([]int32, n), want: make([]float64, n),
	}
}

// reset removes the flow, and with it the rounding that it has gathered.
func (r *relaxation) reset() {
	copy(r.residual, r.capacity)
	clear(r.outflow)
}

// value returns the bound that the flow gives.
func (r *relaxation) value() float64 {
	total := 0.0
	for v, s := range r.side {
		if amount := r.outflow[v] + r.nodeCost[v]; s == inside || s == free && amount < 0 {
			total += amount
		}
	}
	r.steps += 2 * len(r.side)
	return total
}

// improve sends more flow, and reports false if there is none to send. Then
// reached is the smallest minimiser, and seen marks it.
//
// It grows a breadth-first forest from the nodes that gain by sending, and
// saturates it in two passes.
func (r *relaxation) improve() bool {
	r.reached = r.reached[:0]
	for v, s := range r.side {
		r.seen[v] = s == inside || s == free && r.outflow[v]+r.nodeCost[v] < -negligible
		if r.seen[v] {
			r.reached, r.via[v] = append(r.reached, int32(v)), -1
		}
	}
	r.steps += 3 * len(r.side)
	if !r.search() {
		return false
	}
	for i := len(r.reached) - 1; i >= 0; i-- {
		v := r.reached[i]
		if arc := r.via[v]; arc >= 0 && r.want[v] > 0 {
			r.want[v] = min(r.want[v], r.residual[arc])
			r.want[r.head[r.mate[arc]]] += r.want[v]
		}
	}
	for _, v := range r.reached {
		if r.want[v] > 0 {
			r.serve(v)
		}
	}
	r.steps += 12 * len(r.reached)
	return true
}

// search extends reached along arcs with room, sets want to what each node can
// absorb or pass to a node outside, and reports whether any can.
func (r *relaxation) search() (found bool) {
	for i := 0; i < len(r.reached); i++ {
		v := r.reached[i]
		want := 0.0
		if amount := r.outflow[v] + r.nodeCost[v]; r.via[v] >= 0 && amount > negligible {
			want = amount
		}
		from, to := r.start[v], r.start[v+1]
		for j, u := range r.head[from:to] {
			if r.seen[u] {
				continue
			}
			arc := from + int32(j)
			switch room := r.residual[arc]; {
			case room <= negligible:
			case r.side[u] == outside:
				want += room
			default:
				r.reached, r.seen[u], r.via[u] = append(r.reached, u), true, arc
			}
		}
		r.want[v], found = want, found || want > 0
		r.steps += 6 + 2*int(to-from)
	}
	return found
}

// serve gives v what it wants, as far as its parent can spare it, and passes
// the spare on to nodes outside.
func (r *relaxation) serve(v int32) {
	if arc := r.via[v]; arc >= 0 {
		r.send(arc, min(r.want[v], r.spare(r.head[r.mate[arc]])))
	}
	for arc := r.start[v]; arc < r.start[v+1] && r.spare(v) > 0; arc++ {
		if r.side[r.head[arc]] == outside {
			r.send(arc, min(r.residual[arc], r.spare(v)))
		}
	}
}

// spare returns how much v can send at no loss to the bound.
func (r *relaxation) spare(v int32) float64 {
	if r.side[v] == inside {
		return unreachable[0]
	}
	return -r.outflow[v] - r.nodeCost[v]
}

func (r *relaxation) send(arc int32, amount float64) {
	if amount > 0 {
		mate := r.mate[arc]
		r.residual[arc] -= amount
		r.residual[mate] += amount
		r.outflow[r.head[mate]] += amount
		r.outflow[r.head[arc]] -= amount
	}
}
