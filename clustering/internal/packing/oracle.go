package packing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
)

// Oracle is [Network] for a function known by its values. A pass evaluates the
// union of each growing cluster with each other that could fit. With an error it
// also returns the merges made until then.
func Oracle(ctx context.Context, in *blackbox.Instance, labels []int32, k int, adjacentOnly bool) ([]int32, int, error) {
	for {
		items, err := newItems(ctx, in, labels, k)
		if err != nil {
			return labels, k, err
		}
		merged, count, err := items.mergeRelated(ctx)
		if count == k && err == nil && !adjacentOnly {
			merged, count = items.bins()
		}
		if count == k {
			return labels, k, err
		}
		labels, k = flat.Project(labels, merged), count
		if err != nil {
			return labels, k, err
		}
	}
}

// item is a cluster.
type item struct {
	members          []int32
	key              blackbox.Key
	weight, boundary float64
	terminals        int32
}

type items struct {
	in   *blackbox.Instance
	list []item
	// into is the item that each has joined, or itself.
	into []int32
	// links, unless nil, joins the only items that are tried together.
	links *flat.Network
}

func newItems(ctx context.Context, in *blackbox.Instance, labels []int32, k int) (items, error) {
	clusters := blackbox.Clusters(labels, k)
	boundaries, err := in.Values(ctx, clusters...)
	if err != nil {
		return items{}, err
	}
	list := make([]item, k)
	for c, members := range clusters {
		load := in.LoadOf(members, boundaries[c])
		list[c] = item{members, in.KeyOf(members), load.Weight, load.Boundary, load.Terminals}
	}
	s := items{in: in, list: list, into: flat.Identity(k)}
	// Trying every pair takes quadratic time.
	const mostForAllPairs = 100
	if in.Guide != nil && k > mostForAllPairs {
		s.links = in.Guide.Contract(labels, k)
	}
	return s, nil
}

func (s items) bins() (labels []int32, count int) {
	sizes, terminals := make([]float64, len(s.list)), make([]int32, len(s.list))
	for c, it := range s.list {
		sizes[c], terminals[c] = s.in.Size(it.weight, it.boundary), it.terminals
	}
	return bins(sizes, terminals, model.Aim(s.in.Budget))
}

// mergeRelated lets each item in turn absorb later ones that save boundary.
func (s items) mergeRelated(ctx context.Context) (labels []int32, count int, err error) {
	for seed := range int32(len(s.list)) {
		for grew := s.into[seed] == seed; grew && err == nil; {
			grew, err = s.grow(ctx, seed)
		}
	}
	return s.into, flat.Compact(s.into), err
}

// grow prices the seed's union with each free item, and absorbs those that save
// boundary, the greatest saving first, while they fit.
func (s items) grow(ctx context.Context, seed int32) (grew bool, err error) {
	candidates, err := s.candidates(ctx, seed)
	if err != nil {
		return false, err
	}
	unions, err := s.unions(ctx, seed, candidates...)
	if err != nil {
		return false, err
	}
	savings := map[int32]float64{}
	for i, c := range candidates {
		if s.fits(seed, c, unions[i]) {
			savings[c] = saving(s.list[seed].boundary, s.list[c].boundary, unions[i])
		}
	}
	candidates = slices.DeleteFunc(candidates, func(c int32) bool { return savings[c] == 0 })
	slices.SortStableFunc(candidates, func(a, b int32) int { return cmp.Compare(savings[b], savings[a]) })
	for _, c := range candidates {
		if !s.couldFit(seed, c) {
			continue
		}
		union, err := s.unions(ctx, seed, c)
		if err != nil {
			return grew, err
		}
		if a, b := &s.list[seed], s.list[c]; s.fits(seed, c, union[0]) {
			*a = item{append(a.members, b.members...), a.key.Flip(b.key), a.weight + b.weight, union[0], a.terminals + b.terminals}
			s.into[c], grew = seed, true
		}
	}
	return grew, nil
}

// saving returns the boundary that a union saves, or 0 if that may be rounding.
func saving(a, b, union float64) float64 {
	if saved := a + b - union; saved > 1e-13*(a+b) {
		return saved
	}
	return 0
}

// candidates returns the free items after the seed that could fit with it and save
// boundary. It tests long runs of them whole: by submodularity, a run that saves
// nothing holds no item that does.
func (s items) candidates(ctx context.Context, seed int32) ([]int32, error) {
	const runLength, worthTesting = 32, 8
	if s.links != nil {
		return s.linked(seed), nil
	}
	var candidates []int32
	var runs [][]int32
	var pairs [][2]int
	sets := [][]int32{s.list[seed].members}
	// Runs are aligned, so that most are the same from one seed to the next.
	for from := seed + 1; int(from) < len(s.list); from += runLength - from%runLength {
		var run, members []int32
		for c := from; c/runLength == from/runLength && int(c) < len(s.list); c++ {
			if s.into[c] == c && s.couldFit(seed, c) {
				run, members = append(run, c), append(members, s.list[c].members...)
			}
		}
		if len(run) < worthTesting || s.in.Empty > 0 {
			candidates = append(candidates, run...)
			continue
		}
		runs, pairs, sets = append(runs, run), append(pairs, [2]int{0, len(sets)}), append(sets, members)
	}
	alone, err := s.in.Values(ctx, sets...)
	if err != nil {
		return nil, err
	}
	together, err := s.in.Unions(ctx, nil, sets, pairs)
	if err != nil {
		return nil, err
	}
	for i, run := range runs {
		if saving(alone[0], alone[i+1], together[i]) > 0 {
			candidates = append(candidates, run...)
		}
	}
	return candidates, nil
}

// linked returns the free items after the seed that have a link to it and could fit with it.
func (s items) linked(seed int32) []int32 {
	neighbours, _ := s.links.Edges(seed)
	found := slices.Clone(neighbours)
	for _, e := range s.links.Nets(seed) {
		found = append(found, s.links.Pins(e)...)
	}
	slices.Sort(found)
	return slices.DeleteFunc(slices.Compact(found), func(c int32) bool { return c <= seed || s.into[c] != c || !s.couldFit(seed, c) })
}

// couldFit needs no call: a union's boundary is at least the difference of the two.
func (s items) couldFit(a, b int32) bool {
	return s.fits(a, b, math.Abs(s.list[a].boundary-s.list[b].boundary))
}

func (s items) fits(a, b int32, boundary float64) bool {
	x, y := &s.list[a], &s.list[b]
	return x.terminals+y.terminals <= 1 && s.in.Size(x.weight+y.weight, boundary) <= model.Aim(s.in.Budget)
}

func (s items) unions(ctx context.Context, seed int32, others ...int32) ([]float64, error) {
	keys := make([]blackbox.Key, len(others))
	for i, c := range others {
		keys[i] = s.list[seed].key.Flip(s.list[c].key)
	}
	return s.in.Evaluate(ctx, keys, func(i int, set settheory.Set) {
		blackbox.Fill(set, s.list[seed].members)
		blackbox.Fill(set, s.list[others[i]].members)
	})
}
