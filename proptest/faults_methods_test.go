package proptest_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// nextFit is a sound method: each block of the start joins one of the last few clusters, if it fits.
func nextFit(k task) answer {
	const lookBack = 4
	p, labels := k.Problem, make([]int, len(k.Start))
	terminals := settheory.NewSet(len(labels), p.Terminals...)
	fits := func(s set) bool {
		size := p.BoundaryScale * p.Boundary.Eval(s)
		for i := range s.All() {
			size += p.Weights[i]
		}
		return size <= p.Budget && s.Intersection(terminals).Len() <= 1
	}
	var clusters []set
	for _, members := range settheory.Partition(k.Start).Blocks() {
		block, label := settheory.NewSet(len(labels), members...), max(0, len(clusters)-lookBack)
		for label < len(clusters) && !fits(clusters[label].Union(block)) {
			label++
		}
		if label == len(clusters) {
			clusters = append(clusters, block)
		}
		clusters[label] = clusters[label].Union(block)
		for _, i := range members {
			labels[i] = label
		}
	}
	return answer{Labels: labels}
}

func methodOf(cluster func(task) answer) clustering.Method {
	return clustering.MethodFunc(func(_ context.Context, k task) (answer, error) { return cluster(k), nil })
}

// pathTask is a task on a path of light edges, whose elements weigh 1 and start alone.
func pathTask(n int, budget float64, terminals []int) task {
	g := proptest.Graph{Vertices: n}
	for i := 1; i < n; i++ {
		g.Edges = append(g.Edges, cutfunc.Edge{From: i - 1, To: i, Weight: 0x1p-10})
	}
	return task{Start: settheory.FullSet(n).Members(), Threads: 1, Problem: clustering.Problem{
		Boundary: g.Cut(), BoundaryScale: 1, Weights: slices.Repeat([]float64{1}, n), Budget: budget, Terminals: terminals,
	}}
}

// methodFault makes a method that is sound on fewer than n elements. Its witness is
// a task on which its answer is infeasible, or bounds the cut by more than it has.
func methodFault(name string, build func(d draw) (faulty func(task) answer, witness task)) faultKind {
	return faultKind{"method: " + name, func(d draw) func(testing.TB) {
		faulty, witness := build(d)
		a := faulty(witness)
		verdict := must(clustering.Check(context.Background(), witness.Problem, a.Labels))
		if verdict.Feasible() && a.LowerBound <= verdict.Cut {
			return nil
		}
		return func(t testing.TB) {
			proptest.CheckMethod(t, methodOf(func(k task) answer {
				if len(k.Start) < d.n {
					return nextFit(k)
				}
				return faulty(k)
			}))
		}
	}}
}

var methodFaults = []faultKind{
	methodFault("goes 1e-7 to 1e-2 over the budget", func(d draw) (func(task) answer, task) {
		slop := pick(d, 1e-2, 1e-3, 1e-5, 1e-7)
		return func(k task) answer {
			k.Problem.Budget *= 1 + slop
			return nextFit(k)
		}, pathTask(d.n, (3+0x1p-10)*(1-slop/2), nil)
	}),
	methodFault("ignores the terminals past some number", func(d draw) (func(task) answer, task) {
		most := pick(d, 3, 4, max(3, min(d.n/12, 64)))
		return func(k task) answer {
			k.Problem.Terminals = k.Problem.Terminals[:min(len(k.Problem.Terminals), most)]
			return nextFit(k)
		}, pathTask(d.n, float64(d.n), settheory.FullSet(d.n).Members()[:most+1])
	}),
	methodFault("ignores the fourth terminal", func(d draw) (func(task) answer, task) {
		return func(k task) answer {
			if len(k.Problem.Terminals) > 3 {
				k.Problem.Terminals = slices.Delete(slices.Clone(k.Problem.Terminals), 3, 4)
			}
			return nextFit(k)
		}, pathTask(d.n, float64(d.n), []int{0, 1, 2, 3})
	}),
	methodFault("leaves the boundary out of a size", func(d draw) (func(task) answer, task) {
		return func(k task) answer {
			k.Problem.BoundaryScale = 0
			return nextFit(k)
		}, pathTask(d.n, 3, nil)
	}),
	methodFault("has labels that wrap around", func(d draw) (func(task) answer, task) {
		most := 2 + d.n/32
		return func(k task) answer {
			a := nextFit(k)
			for i := range a.Labels {
				a.Labels[i] %= most
			}
			return a
		}, pathTask(d.n, 2.5, nil)
	}),
	{"method: looks at its context only on entry", func(d draw) func(testing.TB) {
		deaf := clustering.MethodFunc(func(ctx context.Context, k task) (answer, error) {
			if err := ctx.Err(); err != nil {
				return answer{}, err
			}
			// It prices every element against every cluster, once or several times over.
			n := len(k.Start)
			for _, members := range slices.Repeat(settheory.Partition(k.Start).Blocks(), 1+int(math.Log10(float64(d.n)))%3) {
				cursor := submodular.NewCursor(k.Problem.Boundary, settheory.NewSet(n, members...))
				for i := range min(n, 100) {
					cursor.Gain(i)
				}
			}
			return nextFit(k), nil
		})
		return func(t testing.TB) { proptest.CheckMethod(t, deaf) }
	}},
	methodFault("gives its own cut, and 1% more, as a bound", func(d draw) (func(task) answer, task) {
		return func(k task) answer {
			a := nextFit(k)
			a.LowerBound = 1.01 * must(clustering.Check(context.Background(), k.Problem, a.Labels)).Cut
			return a
		}, pathTask(d.n, 2.5, nil)
	}),
}
