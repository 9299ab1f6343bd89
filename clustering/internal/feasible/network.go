package feasible

import (
	"context"
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/region"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/submodular"
)

// ForNetwork returns the solver for a problem with a Boundary and its Network. It
// minimises locally, unless it is given a minimizer.
func ForNetwork(in *model.Problem, minimizer submodular.Minimizer) *Solver {
	g := &network{in: in}
	switch {
	case minimizer != nil:
		return newSolver(in, in.Boundary, withoutGrowth{g}, overAll{in, g, minimizer}.separate)
	case in.Shaped():
		return newSolver(in, in.Boundary, g, g.separateNearby)
	}
	return newSolver(in, in.Boundary, g, g.separate)
}

// network makes its working memory on first need: most instances need none.
type network struct {
	in     *model.Problem
	flows  *flow.Solver
	region *region.Region
	queue  flat.Queue
}

func (g *network) alone(v int32) float64 { return g.in.Size(g.in.Weight[v], g.in.Degree(v)) }

func (g *network) size(_ context.Context, members []int32) (float64, error) {
	return g.regionOf(members).Size(), nil
}

func (g *network) separate(ctx context.Context, v int32, out func(int32) bool, _ float64) (Set, error) {
	if g.flows == nil {
		g.flows = flow.NewSolver(g.in.Network, g.in.Weight, g.in.Scale)
	}
	cut, err := g.flows.Least(ctx, []int32{v}, out, math.Inf(1))
	return Set{cut.Members, cut.Size, cut.Size}, err
}

// regionOf also empties the queue.
func (g *network) regionOf(members []int32) *region.Region {
	if g.region == nil {
		g.region = region.New(g.in)
	}
	g.region.Clear()
	g.queue = g.queue[:0]
	for _, v := range members {
		g.region.Flip(v)
	}
	g.region.Recount()
	return g.region
}

// grow follows the strongest bonds for a few steps. A flow, by contrast, spreads
// over as many vertices as it takes for their weights to add up to the size.
func (g *network) grow(ctx context.Context, v int32, target float64) (Set, error) {
	const steps, widestFrontier = 32, 4096
	r := g.regionOf(nil)
	g.queue.Push(0, v)
	for taken := 0; taken < steps && 0 < len(g.queue) && len(g.queue) < widestFrontier && r.Weight <= target; {
		_, next := g.queue.Pop()
		if r.Contains(next) || r.Terminals+g.in.Terminals[next] > 1 {
			continue
		}
		taken++
		for _, u := range r.Flip(next) {
			g.queue.Push(-r.Bond(u), u)
		}
		if r.Size() <= target {
			r.Recount()
			if r.Size() <= target {
				return Set{Members: r.Members(), Size: r.Size()}, ctx.Err()
			}
		}
	}
	return Set{}, ctx.Err()
}

// trim sheds the spare terminals, and then whichever member adds most to the size.
func (g *network) trim(ctx context.Context, members []int32) ([]int32, error) {
	r := g.regionOf(members)
	for _, v := range spareTerminals(members, g.in.Terminals, r.Marginal) {
		r.Flip(v)
	}
	for _, v := range members {
		g.queue.Push(-r.Marginal(v), v)
	}
	for r.Recount(); !g.in.Fits(r.Weight, r.Boundary); r.Recount() {
		for !g.in.Fits(r.Weight, r.Boundary) && len(g.queue) > 0 {
			_, v := g.queue.Pop()
			if r.Contains(v) {
				g.shed(v)
			}
		}
	}
	return r.Members(), ctx.Err()
}

// shed removes v. That only raises the others' marginals, so their newest entries come out first.
func (g *network) shed(v int32) {
	for _, u := range g.region.Flip(v) {
		if g.region.Contains(u) {
			g.queue.Push(-g.region.Marginal(u), u)
		}
	}
}

// spareTerminals returns the terminals among members, except the one that adds least to the size.
func spareTerminals(members, terminals []int32, marginal func(int32) float64) []int32 {
	var spare []int32
	kept := int32(-1)
	for _, v := range members {
		switch {
		case terminals[v] == 0:
		case kept < 0:
			kept = v
		case marginal(v) < marginal(kept):
			spare, kept = append(spare, kept), v
		default:
			spare = append(spare, v)
		}
	}
	return spare
}
