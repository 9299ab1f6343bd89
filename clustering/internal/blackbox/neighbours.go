package blackbox

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// MostNeighbours bounds an element's list of neighbours, and so the work of weighing it.
const MostNeighbours = 32

// Hint returns each element's neighbours as the function names them, or nil if it names
// none. What is no element is passed over: the hint may be wrong.
func (in *Instance) Hint(ctx context.Context) ([][]int32, error) {
	if in.hint != nil {
		return in.hint, nil
	}
	hint := capability.Neighbors(in.Problem.Boundary)
	if hint == nil {
		return nil, nil
	}
	n, random := in.Len(), rand.New(rand.NewPCG(3, 4))
	lists, offered := make([][]int32, n), make([]int, n)
	// A long list is sampled evenly.
	add := func(v, u int) {
		if slices.Contains(lists[v], int32(u)) {
			return
		}
		offered[v]++
		if len(lists[v]) < MostNeighbours {
			lists[v] = append(lists[v], int32(u))
		} else if at := random.IntN(offered[v]); at < MostNeighbours {
			lists[v][at] = int32(u)
		}
	}
	for v, neighbours := range hint {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, u := range neighbours {
			if uint(v) < uint(n) && uint(u) < uint(n) && u != v {
				add(v, u)
				add(u, v)
			}
		}
	}
	in.hint = lists
	return lists, nil
}

// Neighbourhood says which elements may interact, from the function's terms and its hint.
type Neighbourhood struct {
	// Complete says that elements which it does not link never interact.
	Complete bool

	hint [][]int32
	// links joins the elements of each term.
	links *flat.Network
}

// Neighbourhood takes no calls. It is empty if the function has neither terms nor a hint.
func (in *Instance) Neighbourhood(ctx context.Context) (h Neighbourhood, err error) {
	if in.Parts != nil && in.Parts.Links() != nil {
		h.links, h.Complete = in.Parts.Links(), !in.Parts.Rest
		for e := range int32(h.links.NumNets()) {
			h.Complete = h.Complete && len(h.links.Pins(e)) <= mostFollowed
		}
	}
	if !h.Complete {
		h.hint, err = in.Hint(ctx)
	}
	return h, err
}

// mostFollowed is the most elements that a term may have to make neighbours of them.
const mostFollowed = 512

// Empty reports whether it links no elements, for want of terms or a hint.
func (h Neighbourhood) Empty() bool { return h.hint == nil && h.links == nil }

// Visit calls visit for each neighbour of v, perhaps more than once, and perhaps for v.
func (h Neighbourhood) Visit(v int32, visit func(u int32)) {
	visitAll := func(elements []int32) {
		for _, u := range elements {
			visit(u)
		}
	}
	if h.hint != nil {
		visitAll(h.hint[v])
	}
	if h.links == nil {
		return
	}
	neighbours, _ := h.links.Edges(v)
	visitAll(neighbours)
	for _, e := range h.links.Nets(v) {
		if pins := h.links.Pins(e); len(pins) <= mostFollowed {
			visitAll(pins)
		}
	}
}
