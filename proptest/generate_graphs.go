package proptest

import (
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/cutfunc"
)

// Graph is a drawn graph as a user might give it, with self loops, parallel
// edges and zero weights.
type Graph struct {
	Vertices int
	Edges    []cutfunc.Edge
}

// Cut returns the graph's cut function. It panics on edges that
// [cutfunc.NewGraph] refuses, which a drawn graph never has.
func (g Graph) Cut() *cutfunc.Graph { return must(cutfunc.NewGraph(g.Vertices, g.Edges)) }

// Hypergraph is a drawn hypergraph as a user might give it, with repeated pins,
// hyperedges of one pin and zero weights.
type Hypergraph struct {
	Vertices   int
	Hyperedges []cutfunc.Hyperedge
}

// Cut returns the hypergraph's cut function. It panics on hyperedges that
// [cutfunc.NewHypergraph] refuses, which a drawn hypergraph never has.
func (h Hypergraph) Cut() *cutfunc.Hypergraph {
	return must(cutfunc.NewHypergraph(h.Vertices, h.Hyperedges))
}

// Graphs generates graphs from empty to dense, of which about half are connected.
// It heeds [WithLen], [WithScales], [WithRealWeights] and [WithMixedMagnitudes].
func Graphs(options ...Option) *rapid.Generator[Graph] {
	c := newConfig(options)
	return rapid.Custom(func(t *rapid.T) Graph { return c.drawShape(t).graph(t) })
}

// Hypergraphs generates hypergraphs with up to five pins to a hyperedge.
// It heeds the same options as [Graphs].
func Hypergraphs(options ...Option) *rapid.Generator[Hypergraph] {
	c := newConfig(options)
	return rapid.Custom(func(t *rapid.T) Hypergraph { return c.drawShape(t).hypergraph(t) })
}

// shape is what all the parts of one drawn instance share.
type shape struct {
	n           int
	scale       float64
	realWeights bool
	// heavy, unless it is 0, multiplies some of the weights.
	heavy float64
}

func (c config) requireShapes(t TB) {
	t.Helper()
	if c.minLen < 0 || c.minLen > c.maxLen {
		t.Fatalf("proptest: WithLen(%d, %d) is not a range of sizes", c.minLen, c.maxLen)
	}
	if len(c.scales) == 0 || !(slices.Min(c.scales) > 0) {
		t.Fatalf("proptest: WithScales(%v) needs one or more positive factors", c.scales)
	}
}

func (c config) drawShape(t *rapid.T) shape {
	c.requireShapes(t)
	s := shape{
		n:           between(t, c.minLen, c.maxLen, "ground set size"),
		scale:       oneOf(t, "scale", c.scales...),
		realWeights: c.realWeights,
	}
	if c.mixed {
		s.heavy = oneOf(t, "heavy factor", 0x1p30, 0x1p35, 0x1p40)
	}
	return s
}

// even returns the shape without its heavy weights, for what is no link.
func (s shape) even() shape {
	s.heavy = 0
	return s
}

func (s shape) weight(t *rapid.T) float64 {
	if s.heavy > 0 && between(t, 0, 3, "heavy") == 3 {
		return s.heavy * s.plainWeight(t)
	}
	return s.plainWeight(t)
}

// plainWeight shrinks to 1, the weight that is easiest to read.
func (s shape) plainWeight(t *rapid.T) float64 {
	switch kind := between(t, 0, 7, "kind of weight"); {
	case kind == 7:
		return 0
	case kind == 0:
		return s.scale
	case s.realWeights:
		digits := 1 + float64(between(t, 0, 899, "digits"))/100
		return s.scale * digits * math.Pow10(between(t, -5, 4, "exponent"))
	case kind < 5:
		return s.scale * float64(between(t, 1, 4, "weight"))
	default:
		return s.scale * float64(between(t, 1, 32, "quarters")) / 4
	}
}

func (s shape) weights(t *rapid.T) []float64 {
	weights := make([]float64, s.n)
	for i := range weights {
		weights[i] = s.weight(t)
	}
	return weights
}

func (s shape) element(t *rapid.T) int { return between(t, 0, s.n-1, "element") }

// several draws up to most items so that shrinking can drop any one of them.
func several[T any](t *rapid.T, most int, label string, draw func(*rapid.T) T) []T {
	if most == 0 {
		return nil
	}
	least := between(t, 0, most, "number of "+label) / 2
	return rapid.SliceOfN(rapid.Custom(draw), least, most).Draw(t, label)
}

func (s shape) graph(t *rapid.T) Graph {
	g := Graph{Vertices: s.n}
	if rapid.Bool().Draw(t, "spanning tree") {
		order := rapid.Permutation(elements(s.n)).Draw(t, "order")
		for k := 1; k < s.n; k++ {
			parent := order[k-between(t, 1, k, "parent")]
			g.Edges = append(g.Edges, cutfunc.Edge{From: parent, To: order[k], Weight: s.weight(t)})
		}
	}
	g.Edges = append(g.Edges, several(t, 4*s.n, "edges", func(t *rapid.T) cutfunc.Edge {
		return cutfunc.Edge{From: s.element(t), To: s.element(t), Weight: s.weight(t)}
	})...)
	return g
}

func (s shape) hypergraph(t *rapid.T) Hypergraph {
	return Hypergraph{Vertices: s.n, Hyperedges: several(t, 2*s.n, "hyperedges", func(t *rapid.T) cutfunc.Hyperedge {
		pins := make([]int, oneOf(t, "pins", 2, 3, 3, 4, 3, 4, 5, 1))
		for k := range pins {
			pins[k] = s.element(t)
		}
		return cutfunc.Hyperedge{Pins: pins, Weight: s.weight(t)}
	})}
}

// must is for constructors given input that was drawn to be valid.
func must[T any](value T, err error) T {
	if err != nil {
		panic("proptest: " + err.Error())
	}
	return value
}
