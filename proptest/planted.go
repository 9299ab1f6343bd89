package proptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// layout is what keeps the planted clusters apart.
type layout uint64

const (
	// byTerminals gives each a terminal, and a budget that holds them all.
	byTerminals layout = iota
	// byAHair has a budget just below the weight of two.
	byAHair
	// exactly has a budget that the largest just fits.
	exactly
	// byBoundary is exactly, with a boundary so dear that few single elements fit.
	byBoundary
	layouts
)

func (r recipe) layout() layout { return layout((r.number + 3) % uint64(layouts)) }

func (r recipe) effort() clustering.Effort {
	const mostAtDefault = 130
	if r.n > mostAtDefault || r.number%3 == 0 {
		return clustering.EffortFast
	}
	return clustering.EffortDefault
}

// plant builds a problem whose optimum is known, from one of [instances.Bonded]. It varies the
// family, the scale, and what keeps the planted clusters apart.
func (c config) plant(r recipe) instance {
	random := rand.New(rand.NewPCG(r.number, uint64(r.n)))
	family, plantable := c.plantedFamily(r)
	if !plantable {
		return c.plantAnyhow(r)
	}
	scale := c.scales[random.IntN(len(c.scales))]
	bonded := must(instances.Bonded.New(r.n, r.number))
	labels := settheory.Partition(bonded.Planted)
	clusters := labels.Blocks()
	p := clustering.Problem{
		Boundary: plantedBoundary(random, family, bonded, scale), Weights: bonded.Problem.Weights,
		WeightOnly: c.weightOnly || r.number%5 == 0,
	}
	for i := range p.Weights {
		p.Weights[i] *= scale
	}
	clusterWeight := total(p.Weights, settheory.NewSet(r.n, clusters[0]...))

	layout, terminals := r.layout(), len(clusters)
	if layout == byTerminals && terminals > c.maxTerminals {
		layout = byAHair
	}
	if layout != byTerminals {
		terminals = random.IntN(min(len(clusters)/2, max(c.maxTerminals, 0)) + 1)
	}
	for _, members := range clusters[:terminals] {
		p.Terminals = append(p.Terminals, members[random.IntN(len(members))])
	}

	// The boundary adds at most a quarter of a cluster's weight to a set of the start.
	start := settheory.Partition(elements(r.n))
	if layout == byBoundary {
		start = labels
	}
	dearest := scale
	for _, block := range slices.Concat(start.Blocks(), clusters) {
		dearest = max(dearest, p.Boundary.Eval(settheory.NewSet(r.n, block...)))
	}
	p.BoundaryScale = math.Exp2(math.Floor(math.Log2(clusterWeight / (4 * dearest))))

	switch layout {
	case byTerminals:
		p.Budget = 2 * total(p.Weights, settheory.FullSet(r.n))
	case byAHair:
		p.Budget = 2 * clusterWeight * (1 - hair)
	case exactly, byBoundary:
		p.Budget = largestSize(p, labels)
	}
	return newInstance(p, start, labels)
}

// plantedFamily reports false if none that is allowed can have an optimum planted in it.
func (c config) plantedFamily(r recipe) (_ Family, plantable bool) {
	const mostInAClosure = 70
	families := []Family{GraphCut, HypergraphCut, Closure}
	if len(c.families) > 0 {
		families = slices.DeleteFunc(families, func(f Family) bool { return !slices.Contains(c.families, f) })
	}
	if len(families) > 1 && r.n > mostInAClosure {
		families = slices.DeleteFunc(families, func(f Family) bool { return f == Closure })
	}
	if len(families) == 0 {
		return "", false
	}
	return families[(r.number+2)%uint64(len(families))], true
}

// plantedBoundary scales the bonded graph. A hypergraph has a third pin on each edge between
// clusters, which leaves the planted cut lighter than any edge inside one.
func plantedBoundary(random *rand.Rand, family Family, bonded instances.Instance, scale float64) submodular.Function {
	n := len(bonded.Planted)
	h := Hypergraph{Vertices: n}
	for pins, weight := range capability.Hyperedges(bonded.Problem.Boundary) {
		pins = slices.Clone(pins)
		if family == HypergraphCut && bonded.Planted[pins[0]] != bonded.Planted[pins[1]] {
			pins = append(pins, random.IntN(n))
		}
		h.Hyperedges = append(h.Hyperedges, cutfunc.Hyperedge{Pins: pins, Weight: scale * weight})
	}
	if family == HypergraphCut {
		return describe(h.Cut(), "%s%+v", family, h)
	}
	g := Graph{Vertices: n}
	for _, e := range h.Hyperedges {
		g.Edges = append(g.Edges, cutfunc.Edge{From: e.Pins[0], To: e.Pins[1], Weight: e.Weight})
	}
	if family == Closure {
		return closure{n, fmt.Sprintf("only the Eval of %s%+v", GraphCut, g), g.Cut().Eval}
	}
	return describe(g.Cut(), "%s%+v", family, g)
}

// plantAnyhow draws a problem of any family around a clustering that is merely feasible.
// Such functions are slow to draw and to evaluate, so by default they stay small.
func (c config) plantAnyhow(r recipe) instance {
	const mostByDefault, mostTerminals = 40, 6
	if !c.lenGiven {
		r.n = min(r.n, mostByDefault)
	}
	c.minLen, c.maxLen = r.n, r.n
	c.maxTerminals = min(c.maxTerminals, mostTerminals)
	return rapid.Custom(func(t *rapid.T) instance {
		p := c.drawProblem(t)
		labels := drawClustering(t, p)
		p.Budget = largestSize(p, labels)
		return newInstance(p, labels, labels)
	}).Example(int(r.number % math.MaxInt32))
}

// newInstance takes two feasible clusterings of p.
func newInstance(p clustering.Problem, start, best settheory.Partition) instance {
	cut, _ := measureClustering(p, best, nil)
	// Values that are computed by cancellation round as the largest do.
	scale := cut
	for i := range start {
		scale = max(scale, p.Boundary.Eval(settheory.NewSet(len(start), i)))
	}
	return instance{p, start, Optimum{Feasible: true, Labels: best, Cut: cut, Value: cut}, defaultTolerance * scale}
}

// withBudget returns the instance with another budget, if its start still fits.
func (in instance) withBudget(budget float64) (_ instance, feasible bool) {
	p, best := in.problem, in.best.Labels
	p.Budget = budget
	if largestSize(p, best) > budget {
		best = in.start
	}
	return newInstance(p, in.start, best), largestSize(p, in.start) <= budget
}
