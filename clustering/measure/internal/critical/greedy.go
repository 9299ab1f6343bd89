package critical

import (
	"math"
	"math/rand/v2"

	"github.com/symsub/symsub/internal/flat"
)

// Draft is a measure.Draft.
type Draft interface {
	Restart() bool
	Part(i int) int
	Join(elements []int) bool
}

// Greedy returns the best labels of as many passes as the draft allows. from may be nil.
//
// A pass takes the vertices in a topological order, and joins each to the predecessors that
// would delay it, if they fit. Passes run forward and backward in turn. Each begins with the
// vertices that had the longest way to go in the last, so that they get the room first.
// With equal delays and a cap on weight, no pass is then worse than the last.
func (g Graph) Greedy(draft Draft, from []int, seed uint64) (best []int) {
	n, random := g.Len(), rand.New(rand.NewPCG(seed, 0))
	p := pass{Graph: g, draft: draft, arrival: make([]float64, n)}
	if random.IntN(2) == 0 {
		p.Graph = g.reversed()
	}
	labels, ahead := make([]int, n), make([]float64, n)
	longest, least := 0.0, math.Inf(1)
	if from != nil {
		longest = p.reversed().Longest(from, ahead)
	}
	for draft.Restart() {
		p.Order = p.byUrgency(ahead, longest, random.Uint64())
		for _, v := range p.Order {
			p.place(v)
		}
		for v := range labels {
			labels[v] = draft.Part(v)
		}
		longest = p.Longest(labels, ahead)
		if longest <= least {
			best, least = append(best[:0], labels...), longest
		}
		p.Graph = p.reversed()
	}
	return best
}

// byUrgency returns a topological order in which ahead falls. Equals come depth
// first, which completes one part before it begins the next.
func (g Graph) byUrgency(ahead []float64, longest float64, seed uint64) []int32 {
	order := g.In.Postorder(g.reversed().Order, seed)
	if longest == 0 {
		return order
	}
	rank := make([]int32, len(order))
	for at, v := range order {
		rank[at] = int32((1 - ahead[v]/longest) * float64(len(order)-1))
	}
	_, sorted := flat.Group(rank, len(order))
	return flat.Project(sorted, order)
}

type pass struct {
	Graph
	draft   Draft
	arrival []float64
	joining []int
}

// place joins v to as many of its latest predecessors as fit. Joining any but the latest gains nothing.
func (p *pass) place(v int32) {
	tails, delays := p.In.Arcs(v)
	goal, late := 0.0, 0.0
	for i, u := range tails {
		goal, late = max(goal, p.arrival[u]), max(late, p.arrival[u]+delays[i])
	}
	// The arcs of a hub are not tried one by one.
	const mostTries = 3
	for try := 0; goal < late && try < mostTries; try++ {
		p.joining = append(p.joining[:0], int(v))
		next := late
		for i, u := range tails {
			if at := p.arrival[u] + delays[i]; at > goal {
				p.joining, next = append(p.joining, int(u)), min(next, at)
			}
		}
		if p.draft.Join(p.joining) {
			p.arrival[v] = goal
			return
		}
		goal = next
	}
	p.arrival[v] = late
}
