package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// improveRegions splits the best solution's clusters into regions of about
// the given number, and solves each region as an instance of its own. Regions
// do not interact, so their gains add up and they run in parallel.
func (s *search) improveRegions(clusters int) {
	best := s.population[0]
	regionOf, count := s.regionsOf(best.labels, best.k, clusters)
	start, members := flat.Group(flat.Project(best.labels, regionOf), count)
	clusterStart, byRegion := flat.Group(regionOf, count)
	position, clusterPosition := flat.Invert(members), flat.Invert(byRegion)
	s.spent += int64(10*len(members) + 3*len(s.in.Adj))
	labels := make([]int32, len(members))
	s.parallel(count, func(w *worker, region int) {
		vertices := members[start[region]:start[region+1]]
		own := byRegion[clusterStart[region]:clusterStart[region+1]]
		part := solution{labels: make([]int32, len(vertices), len(vertices)+1), k: len(own)}
		for i, v := range vertices {
			part.labels[i] = clusterPosition[best.labels[v]] - clusterStart[region]
		}
		if part.k > 1 && len(vertices) > 0 && !w.stopped() {
			in := s.in.Induce(vertices, position, start[region])
			if hosted(in) {
				in.Hosting = in.Hosting.Select(own)
			}
			part = improvePart(w, in, part, s.regionSweeps)
		}
		for i, v := range vertices {
			if hosted(s.in) {
				labels[v] = own[part.labels[i]]
			} else {
				labels[v] = start[region] + int32(region) + part.labels[i]
			}
		}
	})
	k := best.k
	if clustered(s.in) {
		k = flat.Compact(labels)
	}
	if merged, valid := measure(s.in, labels, k); valid && merged.compare(best.rank) <= 0 {
		s.replace(0, merged)
	}
}

// improvePart improves the clusters of an induced problem, whose labels leave out any sealed vertex.
func improvePart(w *worker, in *model.Problem, part solution, sweeps int) solution {
	if in.Len() > len(part.labels) {
		part.labels = append(part.labels, int32(part.k))
		part.k++
	}
	part, _ = measure(in, part.labels, part.k)
	w.work += int64(15*in.Len() + 5*len(in.Adj))
	return better(improve(w, in, part, sweeps), part)
}

// regionsOf groups k clusters into regions of about the given size, at random.
func (s *search) regionsOf(labels []int32, k, size int) (regionOf []int32, count int) {
	if ordered(s.in) {
		return regionsInOrder(s.random, s.in, labels, k, size)
	}
	return s.drawRegions(s.in.Network.Contract(labels, k), size)
}

// drawRegions groups the vertices of the cluster graph into connected regions
// that hold its heavier edges.
func (s *search) drawRegions(clusters *flat.Network, size int) (regionOf []int32, count int) {
	k := clusters.Len()
	regionOf = slices.Repeat([]int32{-1}, k)
	seeds, tie := flat.Identity(k), make([]float64, k)
	s.random.shuffle(seeds)
	var frontier flat.Queue
	attract := func(c int32, pull float64) {
		if regionOf[c] < 0 {
			tie[c] += pull
			frontier.Push(-tie[c]*s.random.exponential(), c)
		}
	}
	for i, seed := range seeds {
		if regionOf[seed] >= 0 {
			continue
		}
		frontier.Push(0, seed)
		for taken := 0; taken < size; {
			// Hosts can share work without an edge between them.
			for ; len(frontier) == 0 && hosted(s.in) && i < k; i++ {
				frontier.Push(0, seeds[i])
			}
			if len(frontier) == 0 {
				break
			}
			_, c := frontier.Pop()
			if regionOf[c] >= 0 {
				continue
			}
			regionOf[c] = int32(count)
			taken++
			neighbours, weights := clusters.Edges(c)
			for i, d := range neighbours {
				attract(d, weights[i])
			}
			// Nets say less than edges, but wide ones may be all that links a cluster.
			if len(neighbours) > 0 {
				continue
			}
			for _, e := range clusters.Nets(c) {
				pins, pull := nearPins(clusters, e, c)
				for _, d := range pins {
					attract(d, pull)
				}
			}
		}
		for _, left := range frontier {
			tie[left.Vertex] = 0
		}
		frontier = frontier[:0]
		count++
	}
	return regionOf, count
}
