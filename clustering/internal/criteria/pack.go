package criteria

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/internal/flat"
)

// Pack merges the clusters of an answer that keeps the limits, given each one's load. It takes
// the largest first, each to the first cluster with which it fits, breaks no limit and does not
// raise the goal. It returns a label for each cluster. Its work is bounded, so it may leave some that fit.
func (s *Set) Pack(ctx context.Context, in *model.Problem, labels []int32, loads []model.Load) []int32 {
	const mostWork = 5e7
	k := len(loads)
	m, merged := s.vertices.Contract(labels, k).Coarsened(), flat.Identity(k)
	var spent int64
	var allows []func(c, to int32) bool
	var moves []func(c, to int32)
	follow := func(limit model.Limit, holds func(before, after float64) bool) {
		if limit.EachPart() {
			parts := limit.Function.Follow(merged, m.Frame(nil, k), &spent)
			allows = append(allows, func(c, to int32) bool { return holds(0, parts.Values[to]+parts.Join(c, to)) })
			moves = append(moves, func(c, to int32) { parts.Move(c, to) })
			return
		}
		cursor := limit.Follow(merged, m.Frame(nil, k), func(int32) int { return 0 }, &spent)
		allows = append(allows, func(c, to int32) bool { return holds(cursor.Value(), cursor.Value()+cursor.Gain(c, to)) })
		moves = append(moves, func(c, to int32) { cursor.Move(c, to); cursor.Refresh() })
	}
	for _, limit := range m.Limits {
		follow(limit, func(_, after float64) bool { return limit.Holds(after) })
	}
	if m.Goal != nil {
		// As a floor, the goal is followed whole, whatever its fold.
		follow(model.Limit{Quantity: m.Goal, Floor: m.Goal.IsLargest()}, func(before, after float64) bool {
			return after <= before && after < tally.Huge/2
		})
	}
	order := flat.Identity(k)
	size := func(c int32) float64 { return in.Size(loads[c].Weight, loads[c].Boundary) }
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(size(b), size(a)) })
	var open []int32
	for _, c := range order {
		if spent > mostWork || ctx.Err() != nil {
			break
		}
		joined := func(to int32) model.Load {
			a, b := loads[c], loads[to]
			return model.Load{Weight: a.Weight + b.Weight, Boundary: a.Boundary + b.Boundary, Terminals: a.Terminals + b.Terminals}
		}
		at := slices.IndexFunc(open, func(to int32) bool {
			spent += 2
			return in.Holds(joined(to)) && !slices.ContainsFunc(allows, func(allow func(c, to int32) bool) bool { return !allow(c, to) })
		})
		if at < 0 {
			open = append(open, c)
			continue
		}
		for _, move := range moves {
			move(c, open[at])
		}
		merged[c], loads[open[at]] = open[at], joined(open[at])
	}
	return merged
}
