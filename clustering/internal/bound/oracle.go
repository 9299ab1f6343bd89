package bound

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/queyranne"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// oracle is a problem on any symmetric submodular function.
type oracle struct {
	*model.Problem
	// Single, if not nil, holds the boundary of each element alone.
	Single    []float64
	terminals []int
}

// Probe bounds the cut with about the given number of evaluations. It takes
// more only while the bound is 0, and then O(log n) for each element at most.
// The error is that of a failed evaluation: the end of ctx only weakens the bound.
func Probe(ctx context.Context, problem *model.Problem, single []float64, calls int) (float64, error) {
	p := oracle{problem, single, problem.TerminalList()}
	f := &countedFunction{Function: p.Boundary, ctx: ctx, left: calls}
	bound := p.byOrdering(f)
	limited, stop := context.WithCancel(ctx)
	defer stop()
	f.exhausted = stop
	if f.left > 0 && f.err == nil {
		bound = max(bound, p.isolate(limited, f))
	}
	if n := len(p.Weight); f.left > n*n/2 && f.err == nil {
		bound = max(bound, p.leastBoundaries(limited, f))
	}
	// Whole values add up without rounding, so the margins that were given up for it come back.
	if nearest := math.Round(4*bound) / 4; !f.fractional && nearest > bound && model.Meets(bound, nearest) {
		bound = nearest
	}
	return bound, f.err
}

// ByCursor is the ordering bound over all the elements, from one gain for each. It is 0 unless
// the function has a cursor, a search has learnt which elements interact, and the plan can spare the gains.
func ByCursor(ctx context.Context, problem *model.Problem, values *blackbox.Instance, plan work.Plan) (float64, error) {
	if plan.Effort == work.Fast || plan.Calls > 0 && int(plan.Calls)-values.Asked() < 4*problem.Len() {
		return 0, nil
	}
	order, attachments, err := values.Attachments(ctx)
	if order == nil || err != nil {
		return 0, work.UnlessStopped(ctx, err)
	}
	c := newOrdering(problem.Budget)
	for at, v := range order {
		c.extend(attachments[at], problem.Weight[v], problem.Terminals[v] > 0)
	}
	return c.finish(true, problem.Scale), nil
}

// Unrefuted returns a bound that was summed from many gains, or 0 if it is above a feasible cut.
// That shows a function which is submodular only roughly, as one in single precision is.
func Unrefuted(bound, feasibleCut float64) float64 {
	if model.Meets(feasibleCut, bound) {
		return bound
	}
	return 0
}

// countedFunction counts evaluations, and keeps the first failure.
type countedFunction struct {
	submodular.Function
	ctx  context.Context
	left int
	// exhausted, if set, is called when no evaluations are left.
	exhausted func()
	largest   float64
	// fractional says that some value was not a whole number.
	fractional bool
	err        error
}

func (f *countedFunction) Eval(s settheory.Set) float64 {
	f.left--
	if f.left <= 0 && f.exhausted != nil {
		f.exhausted()
	}
	value, err := capability.Eval(f.Function, s)
	if err != nil {
		f.fail(err)
		return math.NaN()
	}
	f.largest = max(f.largest, value)
	f.fractional = f.fractional || value != math.Trunc(value)
	return value
}

func (f *countedFunction) fail(err error) {
	if f.err == nil && f.ctx.Err() == nil {
		f.err = err
	}
}

func (f *countedFunction) stopped() bool { return f.err != nil || f.ctx.Err() != nil }

// noise is what rounding may have added to a difference of values.
func (f *countedFunction) noise() float64 { return 1e-13 * f.largest }

// byOrdering orders the elements by greatest attachment while calls are plenty, since
// the first attachments are the weakest, and then by any attachment at all.
func (p oracle) byOrdering(f *countedFunction) float64 {
	n, reserve := len(p.Weight), max(f.left/2, 6*len(p.Weight))
	rest, terminals := settheory.FullSet(n).Members(), settheory.NewSet(n, p.terminals...)
	start := prefix{
		f: f, set: settheory.NewSet(n), single: slices.Repeat([]float64{math.NaN()}, n), joined: map[int]float64{},
	}
	copy(start.single, p.Single)
	start.value = f.Eval(start.set)
	start.empty = start.value
	if incremental, ok := p.Boundary.(submodular.Incremental); ok && p.Single != nil {
		start.cursor = incremental.NewCursor(settheory.NewSet(n))
	}
	offset, c := start.value/2, newOrdering(p.Budget)
	if f.stopped() {
		return 0
	}
	mustCut := p.leastClusters(0) > 1
	// On a connected graph the bound leaves 0 within one budget's weight. Where it does not,
	// long prefixes are dear to evaluate and would prove next to nothing.
	const shortPrefix = 512
	weight := 0.0
	overtime := func() bool {
		return c.bound == 0 && (n-len(rest) < shortPrefix || weight <= model.Ceiling(p.Budget)*(1+margin))
	}
	for i := 0; mustCut && len(rest) > 0 && (f.left > 0 || overtime()); {
		if len(rest) < n && f.left-len(rest) > reserve {
			i = start.strongest(rest)
		} else if len(rest) < n {
			i = start.attached(rest, i)
		}
		v := rest[i]
		attachment, joined := start.attachment(v)
		if f.stopped() {
			break
		}
		c.extend(max(attachment, 0), p.Weight[v], terminals.Contains(v))
		weight += p.Weight[v]
		start.set.Add(v)
		if start.cursor != nil {
			start.cursor.Flip(v)
		}
		clear(start.joined)
		start.value, rest = joined, slices.Delete(rest, i, i+1)
	}
	return offset + c.finish(len(rest) == 0, p.Scale)
}

// isolate is [Isolate] by general minimisation.
func (p oracle) isolate(ctx context.Context, f *countedFunction) float64 {
	var cuts isolatingCuts
	for i, t := range p.terminals {
		// With two terminals, the second cut is the first again.
		if len(p.terminals) == i+1 && i < 2 {
			break
		}
		others := slices.Delete(slices.Clone(p.terminals), i, i+1)
		least, err := submodular.Minimize(ctx, f, submodular.WithForcedIn(t), submodular.WithForcedOut(others...))
		if err != nil {
			break
		}
		cuts.add(max(0, least.LowerBound-f.noise()))
	}
	return cuts.value()
}

// leastBoundaries bounds the cut by the least number of clusters times the least boundary.
func (p oracle) leastBoundaries(ctx context.Context, f *countedFunction) float64 {
	if p.leastClusters(0) < 2 {
		return 0
	}
	least, err := queyranne.Minimize(ctx, f)
	if err != nil {
		return 0
	}
	boundary := max(0, least.Value-float64(len(p.Weight))*f.noise())
	return p.leastClusters(boundary) * boundary / 2 * (1 - margin)
}

// leastClusters returns how many clusters are needed if each has the given boundary or more.
func (p oracle) leastClusters(boundary float64) float64 {
	weight := 0.0
	for _, w := range p.Weight {
		weight += w
	}
	count := float64(len(p.terminals))
	if room := model.Ceiling(p.Budget)*(1+margin) - p.Scale*boundary; room > 0 {
		count = max(count, math.Ceil(weight/room))
	}
	return min(count, float64(len(p.Weight)))
}
