package critical

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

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
//
// With unequal delays the cheap arcs would use up the room, and leave dear ones cut. So a pass
// first joins the arcs down to some delay, which it draws. The next builds on it only if it is no worse.
func (g Graph) Greedy(draft Draft, from []int, seed uint64) (best []int) {
	n, random := g.Len(), rand.New(rand.NewPCG(seed, 0))
	p := pass{Graph: g, draft: draft, arrival: make([]float64, n)}
	if random.IntN(2) == 0 {
		p.Graph = g.reversed()
	}
	labels, ahead, dear := make([]int, n), make([]float64, n), g.dearArcs()
	p.prejoined = dear != nil
	longest, least := 0.0, math.Inf(1)
	if from != nil {
		longest = p.reversed().Longest(from, ahead)
	}
	for share := random.Float64(); draft.Restart(); p.Graph = p.reversed() {
		tried := math.Abs(share + random.NormFloat64()*math.Pow(0.02, random.Float64()))
		for _, arc := range dear[:int(min(tried, 1)*float64(len(dear)))] {
			p.joining = append(p.joining[:0], int(arc.From), int(arc.To))
			draft.Join(p.joining)
		}
		p.Order = p.byUrgency(ahead, longest, random.Uint64())
		for _, v := range p.Order {
			p.place(v)
		}
		for v := range labels {
			labels[v] = draft.Part(v)
		}
		longest = p.Longest(labels, ahead)
		if longest <= least {
			best, least, share = append(best[:0], labels...), longest, min(tried, 1)
		} else if dear != nil {
			longest = p.Longest(best, ahead)
		}
	}
	return best
}

// dearArcs returns the arcs whose delay is above the least, the dearest first.
func (g Graph) dearArcs() (arcs []flat.Arc) {
	if g.NumArcs() == 0 {
		return nil
	}
	least := slices.Min(g.In.Weight)
	for _, v := range g.Order {
		tails, delays := g.In.Arcs(v)
		for i, u := range tails {
			if delays[i] > least {
				arcs = append(arcs, flat.Arc{From: u, To: v, Weight: delays[i]})
			}
		}
	}
	slices.SortStableFunc(arcs, func(a, b flat.Arc) int { return cmp.Compare(b.Weight, a.Weight) })
	return arcs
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
	// prejoined says that a vertex may share a part with its predecessors before its turn.
	prejoined bool
	// offers has the time at which each arc of a vertex would arrive.
	offers  []float64
	joining []int
}

// place joins v to as many of its latest predecessors as fit. Joining any but the latest gains nothing.
func (p *pass) place(v int32) {
	tails, delays := p.In.Arcs(v)
	goal, late, own := 0.0, 0.0, p.draft.Part(int(v))
	p.offers = p.offers[:0]
	for i, u := range tails {
		at := p.arrival[u]
		if !p.prejoined || p.draft.Part(int(u)) != own {
			at += delays[i]
		}
		goal, late, p.offers = max(goal, p.arrival[u]), max(late, at), append(p.offers, at)
	}
	// The arcs of a hub are not tried one by one.
	const mostTries = 3
	for try := 0; goal < late && try < mostTries; try++ {
		p.joining = append(p.joining[:0], int(v))
		next := late
		for i, u := range tails {
			if at := p.offers[i]; at > goal {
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
