package placement

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/engine"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/placement/internal/relax"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/submodular"
)

// run is one call of [Solve]. It works on vertices: a Together group is one, and so is any other element.
type run struct {
	*valid
	settings
	*work.Run
	account  *work.Account
	vertexOf []int32
	// engine holds the problem over the vertices, in which a move costs 1.
	engine *engine.Engine
	// floor is that problem on a plain network that is nowhere above the boundary.
	floor  *relax.Problem
	crowds []relax.Crowd
	// wholeSizes reports whether every size is a whole number.
	wholeSizes func() bool
	// kinds tells like hosts, as [model.Hosting.Kinds] does.
	kinds func() []int32
	// criteria is nil unless the problem has limits or a goal. userBoundary is what their bounds are shown.
	criteria     *criteria.Set
	userBoundary submodular.Function
	// table holds the boundary of every set, if the problem is small enough.
	table []float64

	// perMove is the charge by which placements are compared: MoveCost, but see [searcher.restrain].
	perMove float64
	// best is the best placement so far, or the nearest to one. bound is proved.
	best  candidate
	bound float64
	// leastLoad is proved of the largest load, whatever the objective.
	leastLoad float64
	// exhausted says that every placement has been ruled out, or found no better than best.
	exhausted bool
	// searchSpared is the share of a search's work that an exact method has had instead.
	searchSpared float64
	// failure is the first evaluation that failed, other than by the run being stopped.
	failure error
	// outOfCalls says that the function takes no more.
	outOfCalls bool
}

func newRun(ctx context.Context, p *valid, s settings, working *work.Run) (r *run, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r = &run{valid: p, settings: s, Run: working, perMove: p.MoveCost}
	if r.stats {
		r.account, p.Boundary = work.NewAccount(working, p.Boundary)
	}
	if r.Calls > 0 {
		p.Boundary = oracle.Limit(p.Boundary, r.Calls)
	}
	var vertices int
	r.vertexOf, vertices = flat.JoinGroups(len(p.Weights), p.Together)
	f, weights := p.Boundary, p.Weights
	if vertices < len(weights) {
		if f, err = submodular.Merge(f, flat.Convert[int](r.vertexOf)); err != nil {
			return nil, err
		}
		weights = make([]float64, vertices)
		for i, v := range r.vertexOf {
			weights[v] += p.Weights[i]
		}
	}
	if r.engine, err = newEngine(ctx, f, weights, r.merged(p, vertices), r.Threads); err != nil {
		return nil, err
	}
	floor := model.Problem{Weight: weights, Terminals: r.engine.Terminals, Hosting: r.engine.Hosting}
	below, err := r.engine.Below(ctx, r.Plan)
	if err != nil {
		return nil, err
	}
	if below == nil {
		below = &flat.Network{Start: make([]int32, vertices+1), NetStart: []int32{0}}
	}
	floor.Network = below.Floor()
	r.floor = relax.New(&floor, p.mostLoad())
	r.kinds = sync.OnceValue(r.engine.Hosting.Kinds)
	r.crowds = r.floor.Crowds()
	r.wholeSizes = sync.OnceValue(func() bool {
		return r.engine.Network != nil && !r.engine.Shaped() && relax.Whole(&floor)
	})
	return r, nil
}

// merged returns the rules of p over the run's vertices.
func (r *run) merged(p *valid, vertices int) *model.Hosting {
	if vertices == len(r.vertexOf) {
		return p.hosting()
	}
	return p.hosting().Contract(r.vertexOf, vertices)
}

func newEngine(
	ctx context.Context, f submodular.Function, weights []float64, rules *model.Hosting, threads int,
) (*engine.Engine, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	in := &model.Problem{Boundary: f, Weight: weights, Terminals: make([]int32, len(weights)), Hosting: rules}
	return engine.New(ctx, in, threads)
}

// hostBoundaries returns the boundary around each of k hosts. An empty one has
// none, whatever the function gives the empty set.
func hostBoundaries(ctx context.Context, e *engine.Engine, labels []int32, k int) ([]float64, error) {
	boundaries, err := e.Boundaries(ctx, labels, k)
	if err != nil {
		return nil, err
	}
	for h, used := range inUse(labels, k) {
		if !used {
			boundaries[h] = 0
		}
	}
	return boundaries, nil
}

func inUse(labels []int32, k int) []bool {
	used := make([]bool, k)
	for _, h := range labels {
		used[h] = true
	}
	return used
}

// failed reports whether a step returned an error, and keeps it unless the run was only stopped.
func (r *run) failed(ctx context.Context, err error) bool {
	r.outOfCalls = r.outOfCalls || errors.Is(err, oracle.ErrCallLimit)
	r.failure = cmp.Or(r.failure, work.UnlessStopped(ctx, err))
	return err != nil
}

// halted reports whether to start no more work.
func (r *run) halted(ctx context.Context) bool {
	return ctx.Err() != nil || r.failure != nil || r.outOfCalls
}

// candidate is a measured placement of the vertices. Its Moving counts the moves.
type candidate struct {
	model.Score
	labels     []int32
	boundaries []float64
	hostsUsed  int
	feasible   bool
	goal       float64
	// value is the objective, and key ranks feasible placements by that and what breaks its ties.
	value float64
	key   criteria.Key
}

// beats reports whether c is the better. Values that differ by rounding alone are equal.
func (c candidate) beats(other candidate) bool {
	switch {
	case c.labels == nil || other.labels == nil:
		return c.labels != nil
	case c.feasible != other.feasible:
		return c.feasible
	case !c.feasible:
		return c.Compare(other.Score) < 0
	}
	return c.key.Beats(other.key)
}

// offer measures labels, and keeps them if they are the best so far. It returns
// them as a candidate, which has no labels if they could not be measured.
func (r *run) offer(ctx context.Context, labels []int32) candidate {
	boundaries, err := hostBoundaries(context.WithoutCancel(ctx), r.engine, labels, len(r.Hosts))
	if r.failed(ctx, err) {
		return candidate{}
	}
	return r.consider(slices.Clone(labels), boundaries)
}

// consider is offer for labels whose boundaries are known. It takes both over.
func (r *run) consider(labels []int32, boundaries []float64) candidate {
	r.keepHomes(labels, boundaries)
	c := r.measured(labels, boundaries)
	r.keepIfBest(c)
	return c
}

func (r *run) measured(labels []int32, boundaries []float64) candidate {
	c := candidate{labels: labels, boundaries: boundaries}
	c.Score = r.engine.Hosting.Score(r.engine.Weight, labels, boundaries)
	for _, used := range inUse(labels, len(r.Hosts)) {
		if used {
			c.hostsUsed++
		}
	}
	broken, goal := r.criteria.Measures().Score(labels, r.engine.Hosting, len(r.Hosts))
	c.Broken += broken
	c.feasible = c.Broken == 0 && c.Load <= r.mostLoad()
	c.goal = goal
	c.key = r.rank(criteria.Totals{Load: c.Load, Cut: c.Cut, Moving: c.Moving, Goal: goal, Parts: c.hostsUsed})
	c.value = c.key[0]
	return c
}

// rank returns the objective, and then what decides between equal values.
func (r *run) rank(t criteria.Totals) criteria.Key {
	cost, charge := r.cost(t.Cut, t.Goal), r.perMove*t.Moving
	key := criteria.Key{r.value(t.Load, cost, t.Parts, charge), cost, t.Moving, t.Cut}
	if r.Minimize != MaxLoad {
		key[1] += charge
	}
	return key
}

func (r *run) keepIfBest(c candidate) {
	if !c.beats(r.best) {
		return
	}
	r.best = c
	if c.feasible {
		r.Announce(work.Progress{Cut: c.value})
	}
}

// raise takes a proved lower bound on the objective.
func (r *run) raise(bound float64) {
	if bound > r.bound {
		r.bound = bound
		r.Report(work.Progress{LowerBound: bound})
	}
}

func (r *run) optimal() bool { return r.best.feasible && model.Meets(r.bound, r.best.value) }

// members returns the elements of the vertices, in increasing order.
func (r *run) members(vertices ...int32) (elements []int) {
	chosen := make([]bool, r.engine.Len())
	for _, v := range vertices {
		chosen[v] = true
	}
	for i, v := range r.vertexOf {
		if chosen[v] {
			elements = append(elements, i)
		}
	}
	return elements
}
