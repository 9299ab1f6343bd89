package feasible

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/submodular"
)

// ForOracle returns the solver for a function known by its values. A nil
// minimizer is the default of [submodular.Minimize].
func ForOracle(in *blackbox.Instance, minimizer submodular.Minimizer) *Solver {
	o := &oracle{Instance: in}
	if minimizer != nil {
		return newSolver(in.Problem, in.Boundary, withoutGrowth{o}, overAll{in.Problem, o, minimizer}.separate)
	}
	return newSolver(in.Problem, in.Boundary, o, o.separate)
}

// oracle looks near an element first: for a set that fits (growth.go), which is its own
// proof, and then for the least one (window.go).
type oracle struct {
	*blackbox.Instance
	near blackbox.Neighbourhood
	// marked is scratch for each element, and nil until it is prepared.
	marked []bool
}

// prepare reads the neighbourhood on first need: most instances need none.
func (o *oracle) prepare(ctx context.Context) (err error) {
	if o.marked != nil {
		return ctx.Err()
	}
	o.near, err = o.Neighbourhood(ctx)
	if err == nil {
		o.marked = make([]bool, o.Len())
	}
	return err
}

func (o *oracle) alone(v int32) float64 { return o.Weight[v] + o.Scale*o.Single[v] }

// useless reports that v shrinks no set: it saves at most its own boundary, which
// does not pay for its weight.
func (o *oracle) useless(v int32) bool { return o.Weight[v] >= o.Scale*(o.Single[v]-o.Empty) }

func (o *oracle) size(ctx context.Context, members []int32) (float64, error) {
	boundary, err := o.Values(ctx, members)
	if err != nil {
		return 0, err
	}
	return o.Size(o.LoadOf(members, 0).Weight, boundary[0]), nil
}

// trim sheds the spare terminals, and then the members that add most to the size.
// A round prices every member, so it may shed a share of them.
func (o *oracle) trim(ctx context.Context, members []int32) ([]int32, error) {
	const share = 48
	members = slices.Clone(members)
	for len(members) > 0 {
		boundary, err := o.Values(ctx, members)
		if err != nil || o.Valid(members, boundary[0]) {
			return members, err
		}
		gains, err := o.Marginals(ctx, members, members)
		if err != nil {
			return nil, err
		}
		marginal := make(map[int32]float64, len(members))
		for i, v := range members {
			marginal[v] = o.Weight[v] + o.Scale*gains[i]
		}
		if spare := spareTerminals(members, o.Terminals, func(v int32) float64 { return marginal[v] }); len(spare) > 0 {
			members = slices.DeleteFunc(members, func(v int32) bool { return slices.Contains(spare, v) })
			continue
		}
		slices.SortStableFunc(members, func(a, b int32) int { return cmp.Compare(marginal[b], marginal[a]) })
		weight := o.LoadOf(members, 0).Weight
		excess, shed := weight+o.Scale*boundary[0]-o.Budget-marginal[members[0]], 1
		for ; shed <= len(members)/share && excess > 0; shed++ {
			excess -= marginal[members[shed]]
		}
		members = members[shed:]
	}
	return nil, nil
}
