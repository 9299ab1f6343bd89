package instances

import (
	"math"
	"math/rand/v2"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
)

// builder is an instance in the making. Its boundary is either edges or terms.
type builder struct {
	random    *rand.Rand
	n         int
	labels    []int
	weights   []float64
	terminals []int
	edges     []cutfunc.Edge
	parts     []oracle.Term
	scale     float64
	// slack is the share by which the budget exceeds the largest planted size.
	slack             float64
	directed, optimal bool
}

const usualSlack = 0.03

// span is the elements from first up to end.
type span struct{ first, end int }

func (s span) len() int { return s.end - s.first }

func (b *builder) between(least, most int) int { return least + b.random.IntN(most-least+1) }

func (b *builder) within(s span) int { return s.first + b.random.IntN(s.len()) }

// join adds an edge, unless it is a loop.
func (b *builder) join(from, to, weight int) {
	if from != to {
		b.edges = append(b.edges, cutfunc.Edge{From: from, To: to, Weight: float64(weight)})
	}
}

// evenClusters plants runs of elements, whose lengths differ by one at most.
func (b *builder) evenClusters() []span {
	clusters := make([]span, max(1, int(math.Round(float64(b.n)/clusterLen(b.n)))))
	for label := range clusters {
		clusters[label] = span{label * b.n / len(clusters), (label + 1) * b.n / len(clusters)}
		b.plant(clusters[label], label)
	}
	return clusters
}

func (b *builder) plant(s span, label int) {
	for i := s.first; i < s.end; i++ {
		b.labels[i] = label
	}
}

// renumber gives element i the number numbers[i].
func (b *builder) renumber(numbers []int) {
	b.labels, b.weights = permuted(b.labels, numbers), permuted(b.weights, numbers)
	for k, t := range b.terminals {
		b.terminals[k] = numbers[t]
	}
	for k, e := range b.edges {
		b.edges[k].From, b.edges[k].To = numbers[e.From], numbers[e.To]
	}
	for _, part := range b.parts {
		for k, i := range part.Scope {
			part.Scope[k] = numbers[i]
		}
	}
}

func permuted[T any](values []T, numbers []int) []T {
	moved := make([]T, len(values))
	for i, value := range values {
		moved[numbers[i]] = value
	}
	return moved
}

// instance measures the planted clusters, and sets the budget by them.
func (b *builder) instance() (in Instance, err error) {
	b.labels = settheory.Partition(b.labels).Canonical()
	in.Planted, in.Optimal = b.labels, b.optimal
	in.Problem.Weights, in.Problem.Terminals, in.Problem.BoundaryScale = b.weights, b.terminals, b.scale
	if b.directed {
		in.Arcs = b.edges
	}
	if b.parts != nil {
		in.Problem.Boundary, err = oracle.Terms(b.n, b.parts)
	} else {
		in.Problem.Boundary, err = cutfunc.NewGraph(b.n, b.edges)
	}
	if err != nil {
		return Instance{}, err
	}
	sizes := b.boundaries()
	for label, boundary := range sizes {
		in.PlantedCut += boundary / 2
		sizes[label] *= b.scale
	}
	for i, label := range b.labels {
		sizes[label] += b.weights[i]
	}
	for _, size := range sizes {
		in.Problem.Budget = max(in.Problem.Budget, size, math.Floor(size*(1+b.slack)))
	}
	return in, nil
}

// boundaries returns the boundary of each planted cluster.
func (b *builder) boundaries() []float64 {
	boundaries := make([]float64, settheory.Partition(b.labels).NumBlocks())
	for _, e := range b.edges {
		if from, to := b.labels[e.From], b.labels[e.To]; from != to {
			boundaries[from] += e.Weight
			boundaries[to] += e.Weight
		}
	}
	for _, part := range b.parts {
		seen := settheory.NewSet(len(part.Scope))
		for first, i := range part.Scope {
			if seen.Contains(first) {
				continue
			}
			inside := settheory.NewSet(len(part.Scope))
			for k, j := range part.Scope {
				if b.labels[j] == b.labels[i] {
					inside.Add(k)
					seen.Add(k)
				}
			}
			boundaries[b.labels[i]] += part.Cost(inside)
		}
	}
	return boundaries
}
