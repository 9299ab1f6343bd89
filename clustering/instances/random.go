package instances

import (
	"math"
	"slices"

	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
)

// communities gives each element four edges within its cluster, and one to anywhere.
func (b *builder) communities() {
	const inside = 4
	b.scale, b.slack = 0.25, usualSlack
	for _, cluster := range b.evenClusters() {
		for i := cluster.first; i < cluster.end; i++ {
			for range inside {
				b.join(i, b.within(cluster), 1)
			}
			b.join(i, b.random.IntN(b.n), 1)
		}
	}
}

// tight ties the members of each community in pairs, and the odd one out to the last pair.
func (b *builder) tight() {
	b.communities()
	b.slack = 0
	clusters := b.evenClusters()
	// No cluster has more members than the last, so the tie alone is over the budget.
	tie := int(float64(clusters[len(clusters)-1].len())/b.scale+slices.Max(b.boundaries())) + 1
	for _, cluster := range clusters {
		for i := cluster.first + 1; i < cluster.end; i++ {
			if (i-cluster.first)%2 == 1 || i == cluster.end-1 {
				b.join(i-1, i, tie)
			}
		}
	}
}

// stream makes pipelines that branch and merge. Each is fed by thin streams from the few before it.
func (b *builder) stream() {
	const reach, feedingClusters = 6, 3
	b.scale, b.slack, b.directed = 0.5, usualSlack, true
	clusters := b.evenClusters()
	for label, cluster := range clusters {
		upstream := span{clusters[max(0, label-feedingClusters)].first, cluster.first}
		for i := cluster.first; i < cluster.end; i++ {
			b.weights[i] = float64(b.between(1, 9))
			recent := span{max(cluster.first, i-reach), i}
			for inputs := b.between(1, 2); inputs > 0 && recent.len() > 0; inputs-- {
				b.join(b.within(recent), i, b.between(3, 12))
			}
			if upstream.len() > 0 && (recent.len() == 0 || b.random.IntN(8) == 0) {
				b.join(b.within(upstream), i, b.between(1, 3))
			}
		}
	}
	if len(clusters) > 1 {
		b.terminals = []int{0, b.n - 1}
	}
}

// terms gives each element a term among its cluster. One in six has a member from anywhere.
func (b *builder) terms() {
	b.scale, b.slack = 0.25, usualSlack
	for _, cluster := range b.evenClusters() {
		for i := cluster.first; i < cluster.end; i++ {
			scope := []int{i}
			if stranger := b.random.IntN(b.n); stranger != i && b.random.IntN(6) == 0 {
				scope = append(scope, stranger)
			}
			for size := min(b.between(3, 6), cluster.len()); len(scope) < size; {
				if j := b.within(cluster); !slices.Contains(scope, j) {
					scope = append(scope, j)
				}
			}
			b.parts = append(b.parts, b.lighterSide(scope))
		}
	}
}

// lighterSide charges for moving the lighter side of a split scope, up to a cap. In
// half of the terms the members weigh the same.
func (b *builder) lighterSide(scope []int) oracle.Term {
	weights, total := slices.Repeat([]int{b.between(1, 3)}, len(scope)), 0
	uneven, most := b.random.IntN(2) == 0, b.between(3, 8)
	for k := range weights {
		if uneven {
			weights[k] = b.between(1, 3)
		}
		total += weights[k]
	}
	return oracle.Term{Scope: scope, Cost: func(inside settheory.Set) float64 {
		side := 0
		for k := range inside.All() {
			side += weights[k]
		}
		return float64(min(side, total-side, most))
	}}
}

// bonded plants an optimum. No two clusters fit the budget together, so any other feasible
// clustering splits one, and cuts an edge that outweighs the whole planted cut.
func (b *builder) bonded() {
	const clusterWeight = 1024
	b.optimal = true
	var clusters []span
	for first := 0; first < b.n; first = clusters[len(clusters)-1].end {
		cluster := span{first, min(first+b.between(2, 8), b.n)}
		b.plant(cluster, len(clusters))
		b.share(cluster, clusterWeight)
		clusters = append(clusters, cluster)
	}
	light := 0
	for range 2 * len(clusters) {
		from, to, weight := b.random.IntN(b.n), b.random.IntN(b.n), b.between(1, 4)
		if b.labels[from] != b.labels[to] {
			b.join(from, to, weight)
			light += weight
		}
	}
	// The boundary adds at most a quarter to a cluster's weight.
	b.scale = math.Exp2(math.Floor(math.Log2(clusterWeight / (4 * max(1, slices.Max(b.boundaries()))))))
	for _, cluster := range clusters {
		for i := cluster.first + 1; i < cluster.end; i++ {
			b.join(b.within(span{cluster.first, i}), i, 2*light+b.between(1, 8))
		}
	}
}

// share deals a weight unevenly. No member of two or more has over ¾ of it.
func (b *builder) share(s span, weight int) {
	for i := s.first; i < s.end-1; i++ {
		even := weight / (s.end - i)
		own := b.between(even-even/2, even+even/2)
		b.weights[i] = float64(own)
		weight -= own
	}
	b.weights[s.end-1] = float64(weight)
}
