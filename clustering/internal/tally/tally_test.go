package tally

import (
	"iter"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// lawless is a sum of terms that obey no law.
type lawless struct {
	n      int
	terms  []submodular.Term
	hidden bool
}

func (f lawless) Len() int { return f.n }

func (f lawless) Eval(s settheory.Set) (value float64) {
	for _, term := range f.terms {
		inside := settheory.NewSet(len(term.Scope))
		for position, i := range term.Scope {
			if s.Contains(i) {
				inside.Add(position)
			}
		}
		if term.ByCount != nil {
			value += term.ByCount[inside.Len()]
		} else {
			value += term.Cost(inside)
		}
	}
	return value
}

func (f lawless) Terms() iter.Seq[submodular.Term] {
	if f.hidden {
		return nil
	}
	return slices.Values(f.terms)
}

// drawFunction draws whole values, so that every sum is exact.
func drawFunction(t *rapid.T, n, widest int) lawless {
	f := lawless{n: n, hidden: rapid.IntRange(0, 9).Draw(t, "hidden") == 9}
	amount := rapid.Map(rapid.IntRange(rapid.SampledFrom([]int{0, -5}).Draw(t, "least"), 9), func(x int) float64 { return float64(x) })
	for range rapid.IntRange(0, 6).Draw(t, "terms") {
		term := submodular.Term{Scope: rapid.SliceOfN(rapid.IntRange(0, n-1), 0, widest).Draw(t, "scope")}
		size := len(term.Scope)
		values := rapid.SliceOfN(amount, size+3, size+3).Draw(t, "values")
		switch rapid.IntRange(0, 3).Draw(t, "kind") {
		case 0:
			term.ByCount = values[:size+1]
		case 1:
			term.ByCount = slices.Sorted(slices.Values(values[:size+1]))
		case 2:
			term.ByCount = slices.Repeat(values[1:2], size+1)
			term.ByCount[0], term.ByCount[size] = values[0], values[2]
		default:
			term.Cost = func(inside settheory.Set) (value float64) {
				for position := range inside.All() {
					value += values[position]
				}
				return value*value + values[size]
			}
		}
		f.terms = append(f.terms, term)
	}
	return f
}

func drawLabels(t *rapid.T, n, k int) []int32 {
	return rapid.SliceOfN(rapid.Int32Range(0, int32(k-1)), n, n).Draw(t, "labels")
}

func foldOf(f submodular.Function, fold measure.Fold) measure.Measure {
	return []func(submodular.Function) measure.Measure{measure.Total, measure.Largest, measure.Smallest}[fold](f)
}

// byDefinition folds f over the parts, by its Eval alone.
func byDefinition(f submodular.Function, fold measure.Fold, labels []int32, frame Frame) float64 {
	var values []float64
	for part := range int32(frame.Parts) {
		set := settheory.NewSet(f.Len())
		for i, label := range labels {
			if label == part {
				set.Add(i)
			}
		}
		if !set.IsEmpty() || !frame.UsedOnly {
			values = append(values, f.Eval(set))
		}
	}
	total := 0.0
	for _, value := range values {
		total += value
	}
	return []float64{total, slices.Max(values), slices.Min(values)}[fold]
}

func mustRead(t *rapid.T, m measure.Measure, n int) *Quantity {
	q, err := New(m, n, &Guard{})
	if err != nil {
		t.Fatal(err)
	}
	return q
}

func TestEveryMoveOnEveryLevelAgreesWithEval(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int{3, 8, 14, 90}).Draw(t, "n")
		f, fold := drawFunction(t, n, n), measure.Fold(rapid.IntRange(0, 2).Draw(t, "fold"))
		q, vertexOf, vertices := mustRead(t, foldOf(f, fold), n), flat.Identity(n), n
		for range rapid.IntRange(0, 2).Draw(t, "levels") {
			groups := drawLabels(t, vertices, vertices)
			vertices = flat.Compact(groups)
			q, vertexOf = q.Contract(groups, vertices), flat.Project(vertexOf, groups)
		}
		frame := Frame{Parts: rapid.SampledFrom([]int{2, 4, 40}).Draw(t, "parts"), UsedOnly: rapid.Bool().Draw(t, "used only")}
		labels := drawLabels(t, vertices, frame.Parts)
		truth := func() float64 { return byDefinition(f, fold, flat.Project(vertexOf, labels), frame) }
		if got := foldOf(f, fold).Eval(measure.Partition{
			Labels: flat.Convert[int](flat.Project(vertexOf, labels)), Parts: frame.Parts, UsedOnly: frame.UsedOnly,
		}); got != truth() {
			t.Fatalf("Eval gives %v, want %v", got, truth())
		}
		cursor := q.Follow(labels, frame, nil, new(int64))
		for _, v := range drawLabels(t, 12, vertices) {
			to := (labels[v] + rapid.Int32Range(1, int32(frame.Parts-1)).Draw(t, "step")) % int32(frame.Parts)
			before, gain := truth(), cursor.Gain(v, to)
			cursor.Move(v, to)
			labels[v] = to
			if after := truth(); cursor.Value() != after || gain != after-before {
				t.Fatalf("a move went from %v to %v, but was priced at %v and ended at %v", before, after, gain, cursor.Value())
			}
		}
	})
}

func TestARegionKeepsTheValuesOfItsParts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 14
		f := drawFunction(t, n, n)
		region := rapid.SliceOfNDistinct(rapid.Int32Range(0, n-1), 1, n, rapid.ID).Draw(t, "region")
		labels := drawLabels(t, len(region), 3)
		parts := mustRead(t, measure.Total(f), n).Induce(region).Function.Follow(labels, Frame{Parts: 3}, new(int64))
		for part, got := range parts.Values {
			set := settheory.NewSet(n)
			for i, v := range region {
				if int(labels[i]) == part {
					set.Add(int(v))
				}
			}
			if want := f.Eval(set); got != want {
				t.Fatalf("the part %v has %v, want %v", set, got, want)
			}
		}
	})
}

// eachLabelling visits every way to give n elements labels below k.
func eachLabelling(n, k int, visit func(labels []int32)) {
	labels := make([]int32, n)
	for code := range int(math.Pow(float64(k), float64(n))) {
		for i := range labels {
			labels[i], code = int32(code%k), code/k
		}
		visit(labels)
	}
}

func TestRangesHoldEveryPartition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, fold := rapid.IntRange(1, 4).Draw(t, "n"), measure.Fold(rapid.IntRange(0, 2).Draw(t, "fold"))
		f := drawFunction(t, n, 4)
		frame := Frame{Parts: rapid.IntRange(1, 4).Draw(t, "parts"), UsedOnly: rapid.Bool().Draw(t, "used only")}
		fewest := frame.Parts
		if frame.UsedOnly {
			fewest = rapid.IntRange(1, frame.Parts).Draw(t, "fewest")
		}
		low, high := mustRead(t, foldOf(f, fold), n).Function.Range(fold, fewest, frame.Parts, !frame.UsedOnly)
		eachLabelling(n, frame.Parts, func(labels []int32) {
			if frame.UsedOnly && flat.Compact(slices.Clone(labels)) < fewest {
				return
			}
			if value := byDefinition(f, fold, labels, frame); value < low || value > high {
				t.Fatalf("the labels %v have %v, outside %v to %v", labels, value, low, high)
			}
		})
	})
}

func TestRangesOfEqualWeightsAreTight(t *testing.T) {
	f := Modular([]float64{2, 2, 2, 2, 2, 2})
	least, _ := f.Range(measure.Max, 3, 3, true)
	_, most := f.Range(measure.Min, 3, 6, false)
	_, hollow := f.Range(measure.Min, 7, 7, true)
	if math.Abs(least-4) > 1e-9 || math.Abs(most-4) > 1e-9 || hollow != 0 {
		t.Errorf("the largest of three parts is at least %v and the smallest at most %v, or %v of seven: want 4, 4 and 0", least, most, hollow)
	}
}

func TestABisectionNetworkCutsWhatTheTotalGains(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 6
		f := drawFunction(t, n, n)
		g := mustRead(t, measure.Total(f), n).Function.Bisection(n)
		if g == nil {
			return
		}
		whole := byDefinition(f, measure.Sum, make([]int32, n), Frame{Parts: 2})
		eachLabelling(n, 2, func(sides []int32) {
			if got, want := g.Boundaries(sides, 2)[0], byDefinition(f, measure.Sum, sides, Frame{Parts: 2})-whole; got != want {
				t.Fatalf("the sides %v cut %v, want %v", sides, got, want)
			}
		})
	})
}
