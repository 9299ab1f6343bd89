package measure_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/cutfunc"
)

// drawArcs draws a graph of up to 7 elements. An acyclic one has a shuffled numbering.
func drawArcs(t *rapid.T, acyclic bool) (n int, arcs []cutfunc.Edge, d *measure.Digraph) {
	n = rapid.IntRange(1, 7).Draw(t, "n")
	name := rapid.Permutation([]int{0, 1, 2, 3, 4, 5, 6}[:n]).Draw(t, "names")
	for range rapid.IntRange(0, 12).Draw(t, "arcs") {
		from, to := rapid.IntRange(0, n-1).Draw(t, "from"), rapid.IntRange(0, n-1).Draw(t, "to")
		if acyclic {
			from, to = min(from, to), max(from, to)
		}
		arcs = append(arcs, cutfunc.Edge{From: name[from], To: name[to], Weight: float64(rapid.IntRange(0, 5).Draw(t, "delay"))})
	}
	d, err := measure.NewDigraph(n, arcs)
	if err != nil {
		t.Fatal(err)
	}
	return n, arcs, d
}

// reaches is the transitive closure of the arcs between labels.
func reaches(arcs []cutfunc.Edge, labels []int) (reach [8][8]bool) {
	for _, arc := range arcs {
		reach[labels[arc.From]][labels[arc.To]] = true
	}
	for via := range reach {
		for a := range reach {
			for b := range reach {
				reach[a][b] = reach[a][b] || reach[a][via] && reach[via][b]
			}
		}
	}
	return reach
}

// longestFrom tries every path.
func longestFrom(v int, arcs []cutfunc.Edge, labels []int) (longest float64) {
	for _, arc := range arcs {
		if arc.From == v && arc.To != v {
			length := longestFrom(arc.To, arcs, labels)
			if labels[v] != labels[arc.To] {
				length += arc.Weight
			}
			longest = max(longest, length)
		}
	}
	return longest
}

func isCycle(cycle []int, arcs []cutfunc.Edge, labels []int) bool {
	for i, from := range cycle {
		to := cycle[(i+1)%len(cycle)]
		if !slices.ContainsFunc(arcs, func(a cutfunc.Edge) bool { return labels[a.From] == from && labels[a.To] == to }) {
			return false
		}
	}
	return len(cycle) > 1
}

func TestAcyclicAndOrderAgreeWithReachability(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, arcs, d := drawArcs(t, rapid.Bool().Draw(t, "acyclic"))
		p := measure.Partition{Labels: rapid.SliceOfN(rapid.IntRange(0, 4), n, n).Draw(t, "labels"), Parts: 5}
		order, cycle := d.Order(p)
		reach, circling := reaches(arcs, p.Labels), 0.0
		for _, arc := range arcs {
			from, to := p.Labels[arc.From], p.Labels[arc.To]
			if from != to && reach[to][from] {
				circling++
			} else if slices.Index(order, from) > slices.Index(order, to) {
				t.Fatalf("%v runs backward in %v", arc, order)
			}
		}
		if got := d.Acyclic().Measure.Eval(p); got != circling {
			t.Fatalf("the measure is %v, want %v", got, circling)
		}
		if (cycle != nil) != (circling > 0) || cycle != nil && !isCycle(cycle, arcs, p.Labels) {
			t.Fatalf("the cycle is %v, with %v arcs on cycles", cycle, circling)
		}
		used := len(slices.Compact(slices.Sorted(slices.Values(p.Labels))))
		if len(order) != p.Parts || slices.ContainsFunc(order[used:], func(part int) bool { return slices.Contains(p.Labels, part) }) {
			t.Fatalf("the order %v does not end with the unused parts", order)
		}
	})
}

func TestCyclesAreTheElementsThatReachEachOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, arcs, d := drawArcs(t, false)
		alone := []int{0, 1, 2, 3, 4, 5, 6}
		reach, groups := reaches(arcs, alone), d.Cycles()
		for a := range n {
			for b := range a {
				joined := slices.ContainsFunc(groups, func(g []int) bool { return slices.Contains(g, a) && slices.Contains(g, b) })
				if joined != (reach[a][b] && reach[b][a]) {
					t.Fatalf("the cycles %v are wrong about %d and %d", groups, a, b)
				}
			}
		}
		_, err := d.Latency()
		var circle *measure.CycleError
		if errors.As(err, &circle) != (groups != nil) || circle != nil && !isCycle(circle.Cycle, arcs, alone) {
			t.Fatalf("the error is %v, with the cycles %v", err, groups)
		}
	})
}

func TestLatencyIsTheLongestOfAllPaths(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, arcs, d := drawArcs(t, true)
		labels, want := rapid.SliceOfN(rapid.IntRange(0, 2), n, n).Draw(t, "labels"), 0.0
		for v := range n {
			want = max(want, longestFrom(v, arcs, labels))
		}
		latency, err := d.Latency()
		if err != nil {
			t.Fatal(err)
		}
		path, along := d.WorstPath(labels), 0.0
		for i, arc := range path {
			if !slices.Contains(arcs, arc) || i > 0 && path[i-1].To != arc.From {
				t.Fatalf("%v is no path", path)
			}
			if labels[arc.From] != labels[arc.To] {
				along += arc.Weight
			}
		}
		if got := latency.Eval(measure.Partition{Labels: labels, Parts: 3}); got != want || along != want {
			t.Fatalf("the latency is %v and the worst path has %v, want %v", got, along, want)
		}
	})
}

func TestNewDigraphNamesABadArc(t *testing.T) {
	for want, arcs := range map[string][]cutfunc.Edge{
		"arc 1 runs from 0 to 3":  {{From: 0, To: 1}, {From: 0, To: 3}},
		"arc 0 runs from -1":      {{From: -1, To: 1}},
		"arc 0 has the delay -2":  {{From: 0, To: 1, Weight: -2}},
		"arc 0 has the delay NaN": {{From: 0, To: 1, Weight: math.NaN()}},
		"the delays add up":       {{From: 0, To: 1, Weight: math.MaxFloat64}, {From: 1, To: 2, Weight: math.MaxFloat64}},
	} {
		if _, err := measure.NewDigraph(3, arcs); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
