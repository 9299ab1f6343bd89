package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// recombine returns a solution that is no worse than either parent. It searches
// a hierarchy in which the cuts of both survive on every level.
func recombine(w *worker, in *model.Problem, a, b solution, st style) solution {
	if w.abandoned() {
		return a
	}
	from := better(a, b)
	return better(recycle(w, in, from, overlay(a, b), st), from)
}

// overlay labels the intersections of the clusters of a and b.
func overlay(a, b solution) []int32 {
	start, members := flat.Group(a.labels, a.k)
	labels, latest, count := make([]int32, len(members)), slices.Repeat([]int32{-1}, b.k), int32(0)
	for c := range a.k {
		first := count
		for _, v := range members[start[c]:start[c+1]] {
			if latest[b.labels[v]] < first {
				latest[b.labels[v]] = count
				count++
			}
			labels[v] = latest[b.labels[v]]
		}
	}
	return labels
}

// distance counts the edges and nets that one solution cuts and the other does not.
func distance(in *model.Problem, a, b solution) (differ int) {
	for v := range int32(in.Len()) {
		for _, u := range in.Adj[in.Start[v]:in.Start[v+1]] {
			if (a.labels[u] == a.labels[v]) != (b.labels[u] == b.labels[v]) {
				differ++
			}
		}
	}
	for e := range int32(in.NumNets()) {
		if splits(a.labels, in.Pins(e)) != splits(b.labels, in.Pins(e)) {
			differ += 2
		}
	}
	return differ / 2
}

func splits(labels, pins []int32) bool {
	return slices.ContainsFunc(pins[1:], func(v int32) bool { return labels[v] != labels[pins[0]] })
}
