// Package engine finds out what a boundary function offers, and runs each stage
// of a solver in the way that suits it.
package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/multilevel"
	"github.com/symsub/symsub/clustering/internal/oraclesearch"
	"github.com/symsub/symsub/clustering/internal/packing"
	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/submodular"
)

// Engine is a problem, with its Network filled in if the boundary has one.
// Its methods may be called from several goroutines.
type Engine struct {
	*model.Problem
	// source names the capability that Boundaries trusts, or is empty if it trusts none.
	source  string
	threads int
	// cancellation is how far Eval may be from that capability, by rounding.
	cancellation func() float64
	// values is nil if there is a network. busy guards it and placer.
	values *blackbox.Instance
	placer oraclesearch.Placer
	busy   sync.Mutex
}

// New takes over a problem that has a Boundary and no Network yet.
func New(ctx context.Context, p *model.Problem, threads int) (e *Engine, err error) {
	e = &Engine{Problem: p, threads: threads}
	e.cancellation = sync.OnceValue(func() float64 { return blackbox.Cancellation(e.singletons()) })
	if hyperedges := capability.Hyperedges(p.Boundary); hyperedges != nil {
		e.source = termsum.Structured
		p.Network, err = flat.Share(p.Boundary, hyperedges)
		if err != nil {
			return nil, fmt.Errorf("the boundary function's structure: %w", err)
		}
		return e, nil
	}
	known, err := parts.Read(ctx, p.Boundary)
	if err != nil {
		return nil, err
	}
	if known != nil && known.Exact() {
		e.source, p.Network = termsum.Decomposable, known.Known
		return e, nil
	}
	e.values, err = blackbox.New(ctx, p, known, threads)
	switch {
	case err != nil:
		return nil, err
	case e.values.Assembled:
		e.source = termsum.Decomposable
	case e.values.HasCursor:
		e.source = blackbox.CursorCapability
	}
	return e, nil
}

// Below returns a network whose cut is nowhere above the boundary, or nil if none is known.
// It is the problem's own if there is one. Otherwise it holds what the terms prove, and what
// can be proved of the interactions that a search has learnt, within the plan's calls.
func (e *Engine) Below(ctx context.Context, plan work.Plan) (*flat.Network, error) {
	if e.Network != nil {
		return e.Network, nil
	}
	values, release := e.Values()
	defer release()
	termCalls, effort := math.MaxInt, values.Asked()/4
	if plan.Effort == work.Fast {
		effort = 0
	}
	if plan.Calls > 0 {
		// The rest is for other bounds, packing and the last check.
		termCalls = (int(plan.Calls) - values.Asked()) / 4
		effort = min(effort, termCalls)
	}
	return values.Floor(ctx, termCalls, effort)
}

// Values lends the evaluations of a function that has no network, until release is called.
func (e *Engine) Values() (values *blackbox.Instance, release func()) {
	e.busy.Lock()
	return e.values, e.busy.Unlock
}

// LinkEnds returns the size of the network, or 0 if there is none.
func (e *Engine) LinkEnds() int {
	if e.Network == nil {
		return 0
	}
	return len(e.Adj) + len(e.NetPins)
}

// Feasibility returns the solver that decides whether a clustering exists. minimizer may be nil.
func (e *Engine) Feasibility(minimizer submodular.Minimizer) *feasible.Solver {
	if e.Network != nil {
		return feasible.ForNetwork(e.Problem, minimizer)
	}
	return feasible.ForOracle(e.values, minimizer)
}

// Boundaries measures each cluster from scratch, for labels in 0..k-1.
func (e *Engine) Boundaries(ctx context.Context, labels []int32, k int) ([]float64, error) {
	if e.Network != nil {
		return e.Network.Boundaries(labels, k), nil
	}
	values, release := e.Values()
	defer release()
	return values.Boundaries(ctx, labels, k)
}

// Noise returns how far rounding may take a cut that is truly zero.
func (e *Engine) Noise() float64 {
	if e.Network != nil || e.Len() == 0 {
		return 0
	}
	return 1e-13 * slices.Max(e.values.Single)
}

// Optimize improves feasible labels. The end of ctx is no error.
func (e *Engine) Optimize(ctx context.Context, start []int32, plan work.Plan) ([]int32, error) {
	if e.Network != nil {
		return multilevel.Optimize(ctx, e.Problem, start, plan), nil
	}
	values, release := e.Values()
	defer release()
	return oraclesearch.Optimize(ctx, values, start, plan)
}

// Search is [multilevel.Place] for any function, under the given rules. The end of ctx is no error.
// Without rules it is [multilevel.Optimize]. measures may be nil.
func (e *Engine) Search(
	ctx context.Context, rules *model.Hosting, measures *model.Measures, start []int32, share float64, plan work.Plan,
) ([]int32, error) {
	if e.Network != nil || e.Len() == 0 {
		in := *e.Problem
		in.Hosting, in.Measures = rules, measures
		return multilevel.Search(ctx, &in, start, share, plan), nil
	}
	values, release := e.Values()
	defer release()
	return e.placer.Place(ctx, values, rules, measures, start, share, plan)
}

// Links returns a network that joins the elements of each edge or term, or nil if the boundary is not all of those.
func (e *Engine) Links() *flat.Network {
	if e.Network != nil || e.values.Parts == nil || e.values.Parts.Rest {
		return e.Network
	}
	values, release := e.Values()
	defer release()
	return values.Parts.Links()
}

// Pack merges clusters where they fit, after splitting them into their connected
// pieces if asked, which needs Links. With an error it returns those merged so far.
func (e *Engine) Pack(ctx context.Context, labels []int32, k int, connected bool) ([]int32, int, error) {
	if connected {
		labels, k = e.Links().Components(labels)
	}
	if e.Network == nil {
		values, release := e.Values()
		defer release()
		return packing.Oracle(ctx, values, labels, k, connected)
	}
	labels, k = packing.Network(e.Problem, labels, k, connected, e.threads)
	return labels, k, nil
}
