package proptest_test

import (
	"context"
	"iter"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/submodular"
)

func TestTheReadyMadeMeasuresAreSound(t *testing.T) {
	for _, n := range []int{1, 7, 60} {
		stream := must(instances.Stream.New(n, 0))
		graph, arcs := stream.Problem.Boundary, must(measure.NewDigraph(n, stream.Arcs))
		nets := proptest.Hypergraphs(proptest.WithLen(n, n)).Example(3).Cut()
		ratio := oracle.Func(n, func(s set) float64 { return graph.Eval(s) / float64(max(s.Len(), 1)) })
		for _, m := range []measure.Measure{
			measure.Total(ratio), measure.Largest(must(instances.Terms.New(n, 1)).Problem.Boundary),
			measure.Named("floor", measure.Smallest(submodular.Modular(stream.Problem.Weights))),
			measure.Func("first", func(labels []int) float64 { return float64(labels[0]) }),
			must(measure.Connectivity(nets)), must(measure.CutNets(nets)), must(measure.Connected(graph)).Measure, must(measure.Connected(nets)).Measure,
			arcs.Acyclic().Measure, must(arcs.Latency()),
		} {
			proptest.CheckMeasure(t, m, n, proptest.WithSamples(260), proptest.WithStrict())
			proptest.CheckMeasure(t, m, n, proptest.WithSamples(100), proptest.WithHosts(3))
		}
	}
}

// breaks counts the neighbours in a row that are in different parts. It has every capability, and a fault in one.
type breaks struct {
	fault string
	kept  *[]int
}

func countBreaks(labels []int) (count float64) {
	for i := 1; i < len(labels); i++ {
		count += indicator(labels[i] != labels[i-1])
	}
	return count
}

func (m breaks) Name() string           { return "breaks" }
func (m breaks) IgnoresNumbering() bool { return true }

func (m breaks) Eval(p measure.Partition) float64 {
	switch m.fault {
	case "sorts its labels":
		slices.Sort(p.Labels)
	case "keeps its labels":
		if len(*m.kept) > 0 && &(*m.kept)[0] == &p.Labels[0] {
			return 0
		}
		*m.kept = p.Labels
	case "divides by zero":
		return countBreaks(p.Labels) * float64(p.Parts-1) / float64(p.Parts-1)
	}
	return countBreaks(p.Labels)
}

func (m breaks) LowerBound(_ context.Context, s measure.Setting) float64 {
	return math.Ceil(float64(len(s.Weights))/s.MostWeight) - indicator(m.fault != "bounds by one too many")
}

func (m breaks) Coarsen([]int, int) measure.Measure {
	if m.fault == "is wrong when coarse" {
		return breaks{fault: "forgets the last"}
	}
	return nil
}

func (m breaks) NewCursor(start measure.Partition) measure.Cursor {
	if m.fault == "shares its labels" {
		*m.kept = append((*m.kept)[:0], start.Labels...)
		start.Labels = *m.kept
	}
	c := &breaksCursor{fault: m.fault, labels: start.Labels, value: countBreaks(start.Labels), last: [2]int{-1}}
	if m.fault == "is rough" || m.fault == "is rough, and never refreshed" {
		return roughBreaks{c}
	}
	return c
}

type breaksCursor struct {
	fault       string
	labels      []int
	value, gain float64
	last        [2]int
	moves       int
}

func (c *breaksCursor) Value() float64 {
	return c.value + indicator(c.fault == "tires" && c.moves >= 100)
}

func (c *breaksCursor) LeastGain(int) float64 { return indicator(c.fault == "screens too much") - 2 }

func (c *breaksCursor) Gain(i, to int) float64 {
	if c.fault == "keeps its last gain" && c.last == [2]int{i, to} {
		return c.gain
	}
	c.last, c.gain = [2]int{i, to}, 0
	for _, j := range []int{i - 1, i + 1} {
		if j >= 0 && j < len(c.labels)-int(indicator(c.fault == "forgets the last")) {
			c.gain += indicator(c.labels[j] != to) - indicator(c.labels[j] != c.labels[i])
		}
	}
	return c.gain * (1 + 1e-7*indicator(c.fault == "rounds"))
}

func (c *breaksCursor) Move(i, to int) {
	c.labels[i] = to
	c.value = countBreaks(c.labels)
	c.moves++
}

type roughBreaks struct{ *breaksCursor }

func (c roughBreaks) Gain(int, int) float64 { return 0 }
func (c roughBreaks) Move(i, to int)        { c.labels[i] = to }

func (c roughBreaks) Refresh() {
	if c.fault == "is rough" {
		c.value = countBreaks(c.labels)
	}
}

// misfolded claims that a measure is the largest of a function's values.
type misfolded struct {
	measure.Measure
	f submodular.Function
}

func (m misfolded) ByPart() (submodular.Function, measure.Fold) { return m.f, measure.Max }

type numbered struct{ measure.Measure }

func (numbered) IgnoresNumbering() bool { return true }

// misordered has one arc, of which its value knows nothing.
type misordered struct{ measure.Measure }

func (misordered) Arcs() iter.Seq2[int, int] { return maps.All(map[int]int{0: 1}) }

// pushy starts with all in one part, whatever the draft says.
type pushy struct {
	measure.Measure
	n int
}

func (m pushy) Start(measure.Draft, []int, uint64) []int { return make([]int, m.n) }

func TestFaultyMeasuresAreCaught(t *testing.T) {
	for _, n := range []int{6, 50} {
		for _, sound := range []string{"", "is rough"} {
			proptest.CheckMeasure(t, breaks{fault: sound}, n)
		}
		cut := newMutant(n, "").Graph
		faulty := map[string]measure.Measure{
			"ByPart: the parts of":           misfolded{measure.Total(cut), cut},
			"ByPart: Incremental":            measure.Total(spoiltCursors(cut, keepsLastGain)),
			"ByPart: Decomposable":           measure.Total(sequenced{Function: cut, terms: slices.Values([]term{{Scope: []int{0}, ByCount: []float64{0, 1}}})}),
			"claims to ignore the numbering": numbered{measure.Func("first", func(labels []int) float64 { return float64(labels[0]) })},
			"Ordered: its arcs put":          misordered{measure.Total(cut)},
			"that the draft refused":         pushy{measure.Total(cut), n},
			"Eval: panic":                    measure.Func("short", func(labels []int) float64 { return []float64{0, 1}[slices.Max(labels)] }),
		}
		for fault, want := range map[string]string{
			"sorts its labels": "changed its labels", "keeps its labels": "may keep its labels", "divides by zero": "gives NaN",
			"bounds by one too many": "Bounded: its bound", "is wrong when coarse": "its coarse form", "forgets the last": "a new cursor at",
			"shares its labels": "another cursor's Move", "tires": "more: Value() is", "screens too much": "below LeastGain",
			"keeps its last gain": "after [Gain(", "rounds": "proptest.WithTolerance(", "is rough, and never refreshed": "after [Move(",
		} {
			faulty[want] = breaks{fault, new([]int)}
		}
		for want, m := range faulty {
			t.Run(want, func(t *testing.T) { mustFail(t, func(t testing.TB) { proptest.CheckMeasure(t, m, n) }, want) })
		}
	}
}
