package flat

import (
	"sync"
	"sync/atomic"
)

// ForEach calls task for each index below count, on at most the given number of threads.
func ForEach(threads, count int, task func(index int)) {
	var next atomic.Int64
	drain := func() {
		for index := next.Add(1) - 1; index < int64(count); index = next.Add(1) - 1 {
			task(int(index))
		}
	}
	var running sync.WaitGroup
	for range min(threads, count) - 1 {
		running.Go(drain)
	}
	drain()
	running.Wait()
}

// fillEdges writes the edge lists of all vertices, a range of them on each thread.
// room bounds how many entries a range needs. fill writes a range's entries from
// at on, sets Start[v+1] for each of its vertices, and returns where it ended.
// If g has weights already they are all alike, and nothing writes them.
func (g *Network) fillEdges(threads int, room func(from, to int32) int, fill func(from, to, at int32) int32) {
	const leastRange = 4096
	n := g.Len()
	ranges := max(1, min(threads, n/leastRange))
	first := func(r int) int32 { return int32(int64(n) * int64(r) / int64(ranges)) }
	begin, end := make([]int32, ranges+1), make([]int32, ranges)
	ForEach(threads, ranges, func(r int) { begin[r+1] = int32(room(first(r), first(r+1))) })
	accumulate(begin)
	g.Adj = Large[int32](int(begin[ranges]))
	ownWeights := g.AdjWeight == nil
	if ownWeights {
		g.AdjWeight = Large[float64](len(g.Adj))
	}
	ForEach(threads, ranges, func(r int) { end[r] = fill(first(r), first(r+1), begin[r]) })

	kept := end[0]
	for r := 1; r < ranges; r++ {
		if gap := begin[r] - kept; gap > 0 {
			copy(g.Adj[kept:], g.Adj[begin[r]:end[r]])
			if ownWeights {
				copy(g.AdjWeight[kept:], g.AdjWeight[begin[r]:end[r]])
			}
			for v := first(r); v < first(r+1); v++ {
				g.Start[v+1] -= gap
			}
		}
		kept += end[r] - begin[r]
	}
	g.Adj, g.AdjWeight = g.Adj[:kept], g.AdjWeight[:kept]
}
