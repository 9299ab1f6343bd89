package feasible

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// grow looks among the neighbours that the function names, and then among all that interact.
func (o *oracle) grow(ctx context.Context, v int32, target float64) (Set, error) {
	if err := o.prepare(ctx); err != nil {
		return Set{}, err
	}
	if !o.near.Empty() {
		set, err := o.growBy(ctx, v, target, false)
		if err != nil || set.Members != nil || o.near.Complete {
			return set, err
		}
	}
	return o.growBy(ctx, v, target, true)
}

// growBy adds the elements that are most tied to the set, until it fits or its weight alone
// does not. Its size may rise on the way, as that of a part of a tight group does. With scan,
// it looks for such elements among all, at the start and whenever it has come far from its last look.
func (o *oracle) growBy(ctx context.Context, v int32, target float64, scan bool) (Set, error) {
	const mostMembers, widestFrontier, far = 2048, 256, 4
	members, load, size := []int32{v}, o.LoadOf([]int32{v}, 0), o.alone(v)
	var frontier []int32
	admits := func(u int32) bool {
		return load.Terminals+o.Terminals[u] <= 1 && load.Weight+o.Weight[u] <= target && !o.useless(u)
	}
	for followed, scanned, scannedSize := 0, 0, 0.0; len(members) < mostMembers && load.Weight <= target; {
		frontier = o.withNeighbours(frontier, members[followed:])
		followed = len(members)
		if scan && (len(members) >= far*scanned || size > far*scannedSize || len(frontier) == 0) {
			found, err := o.interacting(ctx, members, admits)
			if err != nil {
				return Set{}, err
			}
			frontier, scanned, scannedSize = append(frontier, found...), len(members), size
		}
		tied, err := o.ranked(ctx, members, o.outside(frontier, members, admits))
		if err != nil || len(tied) == 0 && (!scan || scanned == len(members)) {
			return Set{}, err
		}
		frontier = frontier[:0]
		// Steps in proportion to the set keep the rounds few. What lowers the size now always will.
		for most, i := 1+len(members)/16, 0; i < len(tied); i++ {
			u := tied[i].Vertex
			if (i < most || tied[i].Key > 1) && admits(u) {
				members = append(members, u)
				load.Weight, load.Terminals = load.Weight+o.Weight[u], load.Terminals+o.Terminals[u]
			} else if len(frontier) < widestFrontier+len(members) {
				frontier = append(frontier, u)
			}
		}
		size, err = o.sizeIfWithin(ctx, members, target)
		if err != nil || size <= target {
			return Set{Members: members, Size: size}, err
		}
	}
	return Set{}, nil
}

// sizeIfWithin returns the size of members: by a cursor, if that shows it to be over the
// target, as an Eval may read the whole function.
func (o *oracle) sizeIfWithin(ctx context.Context, members []int32, target float64) (float64, error) {
	if !o.HasCursor {
		return o.size(ctx, members)
	}
	boundary, drift, err := o.ValueByCursor(members)
	size := o.Size(o.LoadOf(members, 0).Weight, boundary)
	if err != nil || !model.Fits(size-o.Scale*drift, target) {
		return size, err
	}
	return o.size(ctx, members)
}

// withNeighbours appends the named neighbours of some elements to a list.
func (o *oracle) withNeighbours(list, elements []int32) []int32 {
	for _, v := range elements {
		o.near.Visit(v, func(u int32) { list = append(list, u) })
	}
	return list
}

// outside returns the admitted candidates that are not members, each once. It reuses their slice.
func (o *oracle) outside(candidates, members []int32, admits func(int32) bool) []int32 {
	for _, v := range members {
		o.marked[v] = true
	}
	kept := candidates[:0]
	for _, u := range candidates {
		if !o.marked[u] && admits(u) {
			o.marked[u], kept = true, append(kept, u)
		}
	}
	for _, v := range slices.Concat(members, kept) {
		o.marked[v] = false
	}
	return kept
}

// ranked returns the candidates that save any size by joining the members, each with the
// share of its own size that it saves, the greatest first. Above 1, it makes the set smaller.
func (o *oracle) ranked(ctx context.Context, members, candidates []int32) ([]flat.Queued, error) {
	gains, err := o.Marginals(ctx, members, candidates)
	if err != nil {
		return nil, err
	}
	var tied []flat.Queued
	for i, u := range candidates {
		const rounding = 0x1p-44
		alone := o.Single[u] - o.Empty
		if saved := alone - gains[i]; saved > rounding*alone {
			tied = append(tied, flat.Queued{Key: saved / (o.Weight[u]/o.Scale + alone), Vertex: u})
		}
	}
	slices.SortStableFunc(tied, func(a, b flat.Queued) int { return cmp.Compare(b.Key, a.Key) })
	return tied, nil
}

// interacting returns admitted elements, among them all that save boundary by joining the members.
// Without a cursor it tests runs of elements whole: by submodularity, a run that saves nothing
// holds no element that does.
func (o *oracle) interacting(ctx context.Context, members []int32, admits func(int32) bool) ([]int32, error) {
	const usualNeighbours, shortestRun = 32, 4
	all, length := flat.Identity(o.Len()), int(math.Sqrt(float64(o.Len())/usualNeighbours))
	if o.HasCursor || length < shortestRun {
		return o.outside(all, members, admits), nil
	}
	// The runs are the same from one call to the next, so most of their values are remembered.
	sets := [][]int32{members}
	var pairs [][2]int
	for run := range slices.Chunk(all, length) {
		pairs, sets = append(pairs, [2]int{0, len(sets)}), append(sets, run)
	}
	for _, v := range members {
		at := 1 + int(v)/length
		sets[at] = slices.DeleteFunc(slices.Clone(sets[at]), func(u int32) bool { return u == v })
	}
	apart, err := o.Values(ctx, sets...)
	if err != nil {
		return nil, err
	}
	joined, err := o.Unions(ctx, nil, sets, pairs)
	if err != nil {
		return nil, err
	}
	var found []int32
	for i, run := range sets[1:] {
		const rounding = 0x1p-46
		if joined[i]+o.Empty < (apart[0]+apart[i+1])*(1-rounding) {
			found = append(found, run...)
		}
	}
	return o.outside(found, members, admits), nil
}
