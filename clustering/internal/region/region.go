// Package region grows and shrinks one set of a network's vertices, keeping its
// size and the price of every next step.
package region

import (
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
)

// Region is a set of vertices. Every operation takes time that depends only on
// the part of the network around the set.
type Region struct {
	// Weight and Boundary are running sums, which Recount rids of rounding.
	Weight, Boundary float64
	Terminals        int32
	// LargestNet is the most pins that a net may have to be followed. A larger one
	// is charged to each member that it holds, which overstates the boundary.
	LargestNet int

	in       *model.Problem
	vertices []vertex
	// pins counts the members in each net, by their steps if it is shaped.
	pins    []int32
	touched []int32
	changed []int32
}

type vertex struct {
	degree float64
	// bond is the boundary that the vertex and the other members save by being together.
	bond            float64
	inside, touched bool
}

// New returns an empty region of in.
func New(in *model.Problem) *Region {
	r := &Region{LargestNet: math.MaxInt, in: in, vertices: make([]vertex, in.Len()), pins: make([]int32, in.NumNets())}
	for v := range r.vertices {
		r.vertices[v].degree = in.Degree(int32(v))
	}
	return r
}

// Contains reports whether v is a member.
func (r *Region) Contains(v int32) bool { return r.vertices[v].inside }

// Size returns the weight plus the scaled boundary.
func (r *Region) Size() float64 { return r.Weight + r.in.Scale*r.Boundary }

// Bond returns the boundary that v and the other members save by being together.
func (r *Region) Bond(v int32) float64 { return r.vertices[v].bond }

// Marginal returns what v adds to the size of the other members.
func (r *Region) Marginal(v int32) float64 {
	return r.in.Weight[v] + r.in.Scale*(r.vertices[v].degree-r.vertices[v].bond)
}

// Flip adds v if it is absent and removes it otherwise. It returns the vertices
// whose bonds it changed, perhaps repeated, in a slice that the next call reuses.
func (r *Region) Flip(v int32) []int32 {
	state, step := r.touch(v), int32(1)
	if state.inside {
		step = -1
	}
	sign := float64(step)
	state.inside = !state.inside
	r.Weight += sign * r.in.Weight[v]
	r.Boundary += sign * (state.degree - state.bond)
	r.Terminals += step * r.in.Terminals[v]
	neighbours, weights := r.in.Edges(v)
	r.changed = append(r.changed[:0], neighbours...)
	for i, u := range neighbours {
		r.touch(u).bond += 2 * sign * weights[i]
	}
	for i, e := range r.in.Nets(v) {
		if r.in.Shape(e) != nil {
			r.reshape(e, v, step*r.in.StepsAt(v)[i])
			continue
		}
		withoutV := r.pins[e] + min(step, 0)
		r.pins[e] += step
		r.rebond(e, v, int(withoutV), sign)
	}
	return r.changed
}

// rebond updates the other pins of net e, which has count members beside v.
// A pin's bond holds the net's weight once if another pin is a member, and once
// more if all the others are.
func (r *Region) rebond(e, v int32, count int, sign float64) {
	pins := r.in.Pins(e)
	if count > 1 && count < len(pins)-2 || len(pins) > r.LargestNet {
		return
	}
	for _, u := range pins {
		others := count
		if r.vertices[u].inside {
			others--
		}
		if u != v && (others == 0 || others == len(pins)-2) {
			r.touch(u).bond += sign * r.in.NetWeight[e]
			r.changed = append(r.changed, u)
		}
	}
}

// reshape adds the signed step of v to the shaped net e, and updates its other pins.
func (r *Region) reshape(e, v, step int32) {
	before := r.pins[e]
	r.pins[e] += step
	pins, values := r.in.Pins(e), r.in.Shape(e)
	if len(pins) > r.LargestNet {
		return
	}
	for i, own := range r.in.Steps(e) {
		u, others := pins[i], before
		if u == v {
			continue
		}
		if r.vertices[u].inside {
			others -= own
		}
		if change := values[others+own] - values[others] - values[others+step+own] + values[others+step]; change != 0 {
			r.touch(u).bond += change
			r.changed = append(r.changed, u)
		}
	}
}

func (r *Region) touch(v int32) *vertex {
	state := &r.vertices[v]
	if !state.touched {
		state.touched, r.touched = true, append(r.touched, v)
	}
	return state
}

// Members returns the members in a new slice.
func (r *Region) Members() []int32 {
	var members []int32
	for _, v := range r.touched {
		if r.vertices[v].inside {
			members = append(members, v)
		}
	}
	return members
}

// Recount sums Weight and Boundary from scratch.
func (r *Region) Recount() {
	r.Weight, r.Boundary = 0, 0
	for _, v := range r.Members() {
		r.Weight += r.in.Weight[v]
		neighbours, weights := r.in.Edges(v)
		for i, u := range neighbours {
			if !r.vertices[u].inside {
				r.Boundary += weights[i]
			}
		}
		for i, e := range r.in.Nets(v) {
			count := r.pins[e]
			if values := r.in.Shape(e); values != nil {
				r.Boundary += values[count] * (float64(r.in.StepsAt(v)[i]) / float64(count))
			} else if int(count) < len(r.in.Pins(e)) {
				r.Boundary += r.in.NetWeight[e] / float64(count)
			}
		}
	}
}

// Clear removes every member.
func (r *Region) Clear() {
	for _, v := range r.touched {
		state := &r.vertices[v]
		if state.inside {
			for _, e := range r.in.Nets(v) {
				r.pins[e] = 0
			}
		}
		*state = vertex{degree: state.degree}
	}
	r.Weight, r.Boundary, r.Terminals, r.touched = 0, 0, 0, r.touched[:0]
}

// BoundaryOf returns the boundary of a set from scratch. The region must be empty, and ends so.
func (r *Region) BoundaryOf(set []int32) float64 {
	defer r.Clear()
	for _, v := range set {
		r.touch(v).inside = true
		for i, e := range r.in.Nets(v) {
			if r.in.Shape(e) != nil {
				r.pins[e] += r.in.StepsAt(v)[i]
			} else {
				r.pins[e]++
			}
		}
	}
	r.Recount()
	return r.Boundary
}
