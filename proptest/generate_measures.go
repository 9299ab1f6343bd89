package proptest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// drawCriteria returns up to two limits that an answer keeps, often exactly, and perhaps a goal.
// A limit strays, and is a little beyond the answer, whenever strays says so.
func drawCriteria(t *rapid.T, answer measure.Partition, strays func() bool) (limits []measure.Limit, goal measure.Measure) {
	s := shape{n: len(answer.Labels), scale: 1}
	if s.n == 0 {
		return nil, nil
	}
	for range between(t, 0, 2, "limits") {
		m, slack := s.measure(t), oneOf(t, "slack of the limit", 0, 0, 0.25, 1, 3)
		if strays() {
			slack = -oneOf(t, "shortfall of the limit", 0x1p-10, 1, 3)
		}
		if value := m.Eval(answer); between(t, 0, 2, "floor") == 2 {
			limits = append(limits, measure.AtLeast(m, value-slack))
		} else {
			limits = append(limits, measure.AtMost(m, value+slack))
		}
	}
	if limits == nil || rapid.Bool().Draw(t, "goal") {
		goal = s.measure(t)
	}
	return limits, goal
}

// addCriteria draws limits around a clustering that p allows, if it allows any. Where that
// cannot be found by exhaustive search, the budget is raised to fit a drawn one.
func addCriteria(t *rapid.T, p *clustering.Problem) {
	labels := drawClustering(t, *p)
	if len(labels) > maxClusteringLen {
		p.Budget = max(p.Budget, largestSize(*p, labels))
	} else {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed of a clustering"), 0))
		if found := cheapestClustering(t, *p, func(float64) float64 { return random.NormFloat64() }); found != nil {
			labels = found
		}
	}
	p.Limits, p.Goal = drawCriteria(t, asClustering(labels), func() bool { return false })
}

// measure draws a measure of any kind. Its name is the data that it was made from.
func (s shape) measure(t *rapid.T) measure.Measure {
	name := func(m measure.Measure, data any) measure.Measure {
		return measure.Named(fmt.Sprintf("%s of %+v", m.Name(), data), m)
	}
	switch between(t, 0, 9, "kind of measure") {
	case 0, 1, 2, 3:
		f := s.partFunction(t)
		return name(oneOf(t, "fold", measure.Total(f), measure.Largest(f), measure.Smallest(f)), fmt.Sprintf("%#v", f))
	case 4, 5:
		return s.labelClosure(t)
	case 6:
		h := s.hypergraph(t)
		return name(oneOf(t, "net measure", must(measure.Connectivity(h.Cut())), must(measure.CutNets(h.Cut()))), h)
	case 7:
		g := s.graph(t)
		return name(must(measure.Connected(g.Cut())).Measure, g)
	}
	order := rapid.Permutation(elements(s.n)).Draw(t, "order of the arcs")
	arcs := several(t, 2*s.n, "arcs", func(t *rapid.T) cutfunc.Edge {
		ends := s.pair(t)
		return cutfunc.Edge{From: order[slices.Min(ends[:])], To: order[slices.Max(ends[:])], Weight: s.weight(t)}
	})
	arcs = slices.DeleteFunc(arcs, func(arc cutfunc.Edge) bool { return arc.From == arc.To })
	digraph := must(measure.NewDigraph(s.n, arcs))
	return name(oneOf(t, "measure of direction", digraph.Acyclic().Measure, must(digraph.Latency())), arcs)
}

// partFunction draws a set function that need obey no law.
func (s shape) partFunction(t *rapid.T) submodular.Function {
	switch between(t, 0, 5, "kind of function") {
	case 0:
		return describe(submodular.Modular(slices.Repeat([]float64{1}, s.n)), "the count")
	case 1:
		weights := s.signedWeights(t)
		return describe(submodular.Modular(weights), "modular%v", weights)
	case 2:
		h := s.hypergraph(t)
		return describe(must(cutfunc.NewCoverage(s.n, h.Hyperedges)), "%s%+v", Coverage, h)
	case 3:
		return oneOf(t, "family", GraphCut, Terms, Closure).draw(t, s)
	case 4:
		g := s.graph(t)
		cut := g.Cut()
		return closure{s.n, fmt.Sprintf("(1 + the cut of %+v) / (1 + the count)", g), func(set settheory.Set) float64 {
			return (1 + cut.Eval(set)) / float64(1+set.Len())
		}}
	}
	weights := s.weights(t)
	return closure{s.n, fmt.Sprintf("(modular%v − 3)²", weights), func(set settheory.Set) float64 {
		excess := total(weights, set) - 3
		return excess * excess
	}}
}

// labelClosure draws a measure of the whole answer that offers nothing but its value. Some mind the numbering of parts.
func (s shape) labelClosure(t *rapid.T) measure.Measure {
	pair, weights, salt := s.pair(t), s.signedWeights(t), uint64(between(t, 0, 255, "salt"))
	return oneOf(t, "closure",
		measure.Func("the parts in use", func(labels []int) float64 { return float64(settheory.Partition(labels).NumBlocks()) }),
		measure.Func(fmt.Sprintf("the distance between the labels of %v", pair), func(labels []int) float64 {
			return float64(max(labels[pair[0]]-labels[pair[1]], labels[pair[1]]-labels[pair[0]]))
		}),
		measure.Func(fmt.Sprintf("the labels times %v", weights), func(labels []int) (sum float64) {
			for i, label := range labels {
				sum += weights[i] * float64(label)
			}
			return sum
		}),
		measure.Func(fmt.Sprintf("a hash of the labels with salt %d", salt), func(labels []int) float64 {
			const multiplier, keptBits = 0x9e3779b97f4a7c15, 5
			hash := salt
			for _, label := range labels {
				hash = (hash>>32 ^ hash + uint64(label) + 1) * multiplier
			}
			return float64(hash >> (64 - keptBits))
		}),
	)
}
