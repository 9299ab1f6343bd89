package feasible

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

func (o *oracle) grow(ctx context.Context, v int32, target float64) (Set, error) {
	set, err := o.grown(ctx, v, growth{out: o.useless, target: target, mostWeight: target})
	if err != nil || set.Size > target {
		return Set{}, err
	}
	return set, nil
}

// growth says how far a set may grow.
type growth struct {
	out func(int32) bool
	// It ends at a size of target or less, or when the weight alone passes mostWeight or the least size so far.
	target, mostWeight float64
	// scan looks for tied elements among all, at the start and whenever the set has come far from its last look.
	scan bool
}

// grown returns the least set that it meets as it grows one from v: among the neighbours
// that the function names, and then among all elements.
func (o *oracle) grown(ctx context.Context, v int32, g growth) (best Set, err error) {
	best = Set{Members: []int32{v}, Size: o.alone(v)}
	if err := o.prepare(ctx); err != nil {
		return best, err
	}
	if !o.near.Empty() {
		best, err = o.growBy(ctx, best, g)
		if err != nil || best.Size <= g.target || o.near.Complete {
			return best, err
		}
	}
	g.scan = true
	return o.growBy(ctx, best, g)
}

// growBy starts from the first member of best, and adds the elements that are most tied to the
// set. Its size may rise on the way, as that of a part of a tight group does.
func (o *oracle) growBy(ctx context.Context, best Set, g growth) (Set, error) {
	const mostMembers, widestFrontier, far = 2048, 256, 4
	members := slices.Clone(best.Members[:1])
	load, size := o.LoadOf(members, 0), o.alone(members[0])
	admits := func(u int32) bool {
		return load.Terminals+o.Terminals[u] <= 1 && load.Weight+o.Weight[u] <= min(g.mostWeight, best.Size) && !g.out(u)
	}
	var frontier []int32
	followed, scanned, scannedSize := 0, 0, 0.0
	for len(members) < mostMembers && load.Weight <= g.mostWeight && best.Size > g.target {
		frontier, followed = o.withNeighbours(frontier, members[followed:]), len(members)
		if g.scan && (len(members) >= far*scanned || size > far*scannedSize || len(frontier) == 0) {
			found, err := o.interacting(ctx, members, admits)
			if err != nil {
				return best, err
			}
			frontier, scanned, scannedSize = append(frontier, found...), len(members), size
		}
		tied, err := o.ranked(ctx, members, o.outside(frontier, members, admits))
		if err != nil || len(tied) == 0 && (!g.scan || scanned == len(members)) {
			return best, err
		}
		frontier = frontier[:0]
		step := stepOf(tied, len(members))
		for i, next := range tied {
			u := next.Vertex
			if i < step && admits(u) {
				members = append(members, u)
				load.Weight, load.Terminals = load.Weight+o.Weight[u], load.Terminals+o.Terminals[u]
			} else if len(frontier) < widestFrontier+len(members) {
				frontier = append(frontier, u)
			}
		}
		size, err = o.sizeIfWithin(ctx, members, best.Size)
		if err != nil {
			return best, err
		}
		if size < best.Size {
			best = Set{Members: slices.Clone(members), Size: size}
		}
	}
	return best, nil
}

// stepOf returns how many of the ranked elements a set should take at once: all that make it
// smaller, as they always will. If none does, a number in proportion to the set keeps the rounds few.
func stepOf(tied []flat.Queued, members int) int {
	shrinking := 0
	for shrinking < len(tied) && tied[shrinking].Key > 1 {
		shrinking++
	}
	return cmp.Or(shrinking, 1+members/16)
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
