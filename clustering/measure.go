package clustering

import (
	"context"
	"fmt"
	"time"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// partition labels the elements from 0 to k-1, in order of first use.
type partition struct {
	labels []int32
	k      int
}

// partitionOf takes any integer labels.
func partitionOf(labels []int) partition {
	compact := make([]int32, len(labels))
	// Labels outside 0..n-1, which are rare, are numbered from n.
	far := map[int]int32{}
	for i, label := range labels {
		if uint(label) < uint(len(labels)) {
			compact[i] = int32(label)
			continue
		}
		if _, seen := far[label]; !seen {
			far[label] = int32(len(labels) + len(far))
		}
		compact[i] = far[label]
	}
	return partition{compact, flat.Compact(compact)}
}

// measured is a clustering with its loads, summed from scratch.
type measured struct {
	partition
	weights, boundaries []float64
	terminals           []int32
	cut                 float64
	// value is the objective, and broken says how far the problem's limits are.
	value, broken float64
	// oversize is a cluster over the budget, and crowded one with two terminals, or -1.
	oversize, crowded int
}

func (m measured) feasible() bool { return m.oversize < 0 && m.crowded < 0 }

// beats reports whether m is nearer to the limits than other, or as near and of a lower value.
func (m measured) beats(other measured) bool {
	return m.broken < other.broken || m.broken == other.broken && m.value < other.value
}

func (r *run) measure(ctx context.Context, c partition) (measured, error) {
	boundaries, err := r.engine.Boundaries(ctx, c.labels, c.k)
	if err != nil {
		return measured{}, err
	}
	m := measured{partition: c, boundaries: boundaries, oversize: -1, crowded: -1}
	m.weights, m.terminals = r.engine.Totals(c.labels, c.k)
	for label, boundary := range boundaries {
		m.cut += boundary / 2
		if !r.engine.Fits(m.weights[label], boundary) {
			m.oversize = label
		}
		if m.terminals[label] > 1 {
			m.crowded = label
		}
	}
	m.broken, m.value = r.criteria.Measures().Score(c.labels, nil, c.k)
	if !r.criteria.HasGoal() {
		m.value = m.cut
	}
	return m, nil
}

// fault returns the way in which m breaks the constraints, as g relaxes them if it is not nil.
func (r *run) fault(m measured, g *Guarantee) error {
	p := r.engine
	switch {
	case m.crowded >= 0:
		return fmt.Errorf("the cluster %s holds more than one terminal", r.describe(m, m.crowded))
	case m.oversize < 0:
		return nil
	case g == nil:
		return fmt.Errorf("the cluster %s has size %v, over the budget %v",
			r.describe(m, m.oversize), p.Size(m.weights[m.oversize], m.boundaries[m.oversize]), p.Budget)
	}
	for label, weight := range m.weights {
		if !model.Fits(g.relax(r.problem, weight, m.boundaries[label])) {
			return fmt.Errorf("the cluster %s has size %v, over the budget %v by more than alpha %v and epsilon %v allow",
				r.describe(m, label), p.Size(weight, m.boundaries[label]), p.Budget, g.Alpha, g.Epsilon)
		}
	}
	return nil
}

func (r *run) describe(m measured, label int) string {
	return r.original.namer().List(r.clusters(m)[label].Members)
}

// clusters lists m's clusters over the user's elements, with all the members in one array.
func (r *run) clusters(m measured) []Cluster {
	c := r.groups.lift(m.partition)
	counts := make([]int32, c.k)
	for _, label := range c.labels {
		counts[label]++
	}
	clusters, storage := make([]Cluster, c.k), make([]int, len(c.labels))
	for label, count := range counts {
		weight, boundary := m.weights[label], m.boundaries[label]
		clusters[label] = Cluster{storage[:0:count], weight, boundary, r.engine.Size(weight, boundary)}
		storage = storage[count:]
	}
	for i, label := range c.labels {
		clusters[label].Members = append(clusters[label].Members, i)
	}
	return clusters
}

func maxSize(clusters []Cluster) (largest float64) {
	for _, c := range clusters {
		largest = max(largest, c.Size)
	}
	return largest
}

// confirm holds the clusters of m to Eval, for about the allowed time.
func (r *run) confirm(ctx context.Context, m measured, allowed time.Duration) error {
	return r.engine.Confirm(ctx, m.labels, m.boundaries, allowed)
}
