package submodular

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// Uncross makes overlapping sets disjoint without raising the value of any.
// Part k is a subset of sets[k], possibly empty, in increasing order, with
// f(part k) ≤ f(sets[k]). The parts cover what the sets cover. Where either of
// two sets could keep their overlap, the earlier one does.
//
// f must be posimodular: f(A) + f(B) ≥ f(A∖B) + f(B∖A). Every symmetric
// submodular function is, and stays so with non-negative weights added. To keep
// both a boundary and a weighted size from rising, pass the boundary.
//
// It takes one gain for each set that a set overlaps, and for a set that overlaps
// any, two flips per member. On a sparse graph that is near-linear in the input.
// Eval confirms a few of the gains.
func Uncross(ctx context.Context, f Function, sets [][]int) ([][]int, error) {
	if err := checkFunction(f); err != nil {
		return nil, err
	}
	u := uncrosser{f: f, owner: slices.Repeat([]int{unowned}, f.Len())}
	for k, set := range sets {
		if err := checkElements(f.Len(), set); err != nil {
			return nil, fmt.Errorf("set %d: %w", k, err)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := u.add(ctx, k, set); err != nil {
			return nil, err
		}
	}
	if err := u.confirm(); err != nil {
		return nil, err
	}
	parts := make([][]int, len(sets))
	for i, k := range u.owner {
		if k != unowned {
			parts[k] = append(parts[k], i)
		}
	}
	return parts, nil
}

const unowned = -1

// uncrosser keeps the sets added so far disjoint.
type uncrosser struct {
	f     Function
	owner []int
	// cursor is at the empty set between calls of add. It is made on first need.
	cursor GroupCursor
	buffer []int
	// gains counts those that were priced, and samples holds some for Eval to confirm.
	gains   int
	samples []gainSample
	// scale is the largest value or gain that the cursor has had.
	scale float64
}

// gainSample is the cursor's price for taking group from members.
type gainSample struct {
	members, group []int
	gain           float64
}

// sample keeps the first two gains and the 16th, 256th and so on, if f has a cursor of its own.
func (u *uncrosser) sample(kept, rest, group []int, gain float64) {
	if _, byEval := u.cursor.(*evalCursor); byEval {
		return
	}
	u.scale = max(u.scale, math.Abs(gain))
	if gain == 0 && u.gains > 0 {
		return
	}
	u.gains++
	if u.gains <= 2 || u.gains&(u.gains-1) == 0 && bits.TrailingZeros(uint(u.gains))%4 == 0 {
		u.samples = append(u.samples, gainSample{slices.Concat(kept, rest), slices.Clone(group), gain})
	}
}

// confirm holds the samples to Eval.
func (u *uncrosser) confirm() error {
	for _, sample := range u.samples {
		set := settheory.NewSet(u.f.Len(), sample.members...)
		before, err := capability.Eval(u.f, set)
		if err != nil {
			return err
		}
		flipAll(set, sample.group)
		scale := driftAllowance * max(u.scale, math.Abs(before))
		if _, err := capability.Confirm(u.f, cursorCapability, set, before+sample.gain, scale); err != nil {
			return err
		}
	}
	return nil
}

// add settles the overlap of set k with each earlier set. The newcomer gives it
// up if that costs nothing. If not, posimodularity says that the other set can,
// so that one is never evaluated.
func (u *uncrosser) add(ctx context.Context, k int, set []int) error {
	u.buffer = append(u.buffer[:0], set...)
	slices.SortFunc(u.buffer, func(i, j int) int { return cmp.Or(cmp.Compare(u.owner[i], u.owner[j]), cmp.Compare(i, j)) })
	members := slices.Compact(u.buffer)
	overlaps := len(members) > 0 && u.owner[members[len(members)-1]] != unowned
	if overlaps {
		var err error
		if members, err = u.shed(ctx, members); err != nil {
			return err
		}
	}
	for _, i := range members {
		u.owner[i] = k
	}
	return nil
}

// shed returns members, which are sorted by owner, without the overlaps that they
// can give up. It reuses their storage.
func (u *uncrosser) shed(ctx context.Context, members []int) ([]int, error) {
	if u.cursor == nil {
		u.cursor = NewCursor(u.f, settheory.NewSet(u.f.Len()))
	}
	flipAll(u.cursor, members)
	kept := members[:0]
	for rest := members; len(rest) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		owner, end := u.owner[rest[0]], 1
		for end < len(rest) && u.owner[rest[end]] == owner {
			end++
		}
		group, keep := rest[:end], true
		if owner != unowned {
			gain := u.cursor.GroupGain(group)
			if !capability.Finite(gain) {
				return nil, u.explain(slices.Concat(kept, rest), group, gain)
			}
			u.sample(kept, rest, group, gain)
			keep = gain > 0
		}
		if keep {
			kept = append(kept, group...)
		} else {
			flipAll(u.cursor, group)
		}
		rest = rest[end:]
	}
	flipAll(u.cursor, kept)
	return kept, nil
}

// explain names the set to blame when taking group from members has no finite gain.
func (u *uncrosser) explain(members, group []int, gain float64) error {
	set := settheory.NewSet(u.f.Len(), members...)
	if _, err := capability.Eval(u.f, set); err != nil {
		return err
	}
	flipAll(set, group)
	return capability.ValueError(u.f, set, gain)
}
