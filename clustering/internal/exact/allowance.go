package exact

import (
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// Allowance is the work that [Solve] may do, as a [work.Meter] counts it.
type Allowance struct {
	// Flows is for the reductions and the bounds from flows. These stop at Usual if they
	// have proved well over half of the cut by then, and at Brief if they will prove little.
	Flows, Usual, Brief int64
	// Diagram is for a proof by a decision diagram, and Proof for one by branch and
	// price. A Diagram that is no larger than Proof is part of it.
	Diagram, Proof int64
	// Persist makes the search go on past that, until it has a proof or the context ends.
	Persist bool
}

// AllowanceFor returns the work that an effort buys on a problem with a network:
// about a third of what the search for a low cut takes.
func AllowanceFor(in *model.Problem, effort work.Effort) Allowance {
	const level, mostUsual, mostProof = 1.1e8, 2e7, 5e7
	ends, perEnd := float64(size(in)), 900.0
	if in.Shaped() {
		// A term takes the search and the flows alike far longer than an edge.
		perEnd *= 2.5
	}
	// Toys get next to none. The work is level from 1,000 to 30,000 edges, and in the end linear.
	edges := float64(len(in.Adj))/2 + float64(len(in.NetPins))/3
	ramp, plateau := min(edges*edges/1e4, math.Sqrt(edges/100)), level*max(1, math.Sqrt(edges/30_000))
	if in.NumNets() > 0 {
		// The search takes longer on nets, and sooner.
		plateau = 1.9 * level * max(1, math.Sqrt(edges/17_000))
	}
	flows := max(min(7e7*max(0.1, ramp), plateau), perEnd*ends)
	usual, proof := max(min(flows/4, mostUsual), perEnd*ends), min(0.6*flows, mostProof)
	brief := max(0.45*flows, plateau)
	if effort == work.Best {
		// Whoever asks for the best wants the bound to go on improving.
		flows, proof = 10*max(flows, min(2*flows, 2*plateau)), 10*proof
		usual, brief = flows, flows
	}
	return Allowance{
		Flows: int64(flows), Usual: int64(usual), Brief: int64(brief), Diagram: int64(proof), Proof: int64(proof),
	}
}

// Times returns a multiple of the allowance, which does not persist.
func (a Allowance) Times(factor float64) Allowance {
	part := func(steps int64) int64 { return int64(min(factor*float64(steps), work.Unlimited)) }
	return Allowance{
		Flows: part(a.Flows), Usual: part(a.Usual), Brief: part(a.Brief), Diagram: part(a.Diagram), Proof: part(a.Proof),
	}
}
