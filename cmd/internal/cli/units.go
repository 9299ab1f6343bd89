package cli

import (
	"context"
	"math"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/report"
)

// mismatchedUnits looks for the commonest cause of a useless least budget: edges counted in bytes, say, beside
// vertices counted in seconds. The sign is a cluster that must take in a whole component, or a size near the
// total weight, because of its edges. It returns nil if there is no such sign.
func (j *job) mismatchedUnits(ctx context.Context, in instance, w clustering.Witness) *report.Units {
	const nearlyAll = 0.9
	scale, total := float64(j.constraints.edgeScale), in.totalWeight()
	if scale == 0 || w.Element < 0 || math.IsInf(w.LeastBudget, 1) {
		return nil
	}
	held := 0.0
	for _, v := range w.Set {
		held += in.weight(v)
	}
	isComponent := len(w.Set) > 1 && clustering.Problem{Budget: held}.Fits(w.LeastBudget)
	if !isComponent && w.LeastBudget < nearlyAll*total {
		return nil
	}
	groups, _ := flat.JoinGroups(in.cost.Len(), in.together)
	finest, err := clustering.Check(ctx, j.constraints.problem(in), flat.Convert[int](groups))
	if err != nil || scale*finest.Cut <= total && !isComponent {
		return nil // advice is not worth failing for
	}
	// The finest clustering fits the user's budget at any edge scale up to workable.
	heaviest, workable := 0.0, scale
	for _, cluster := range finest.Clusters {
		heaviest = max(heaviest, cluster.Weight)
		if cluster.Boundary > 0 {
			workable = min(workable, (float64(j.constraints.budget)-cluster.Weight)/cluster.Boundary)
		}
	}
	if (clustering.Problem{Budget: heaviest}).Fits(w.LeastBudget) {
		return nil
	}
	units := &report.Units{Weight: total, Cut: scale * finest.Cut}
	if workable > 0 && heaviest <= float64(j.constraints.budget) {
		unit := math.Pow(10, math.Floor(math.Log10(workable)))
		units.Scale = math.Floor(workable/unit) * unit
	}
	return units
}

// unitsAdvice is for a placement that went badly. It is empty unless the edges far outweigh the vertices on some host.
func unitsAdvice(in instance, hosts []placement.Host) string {
	const far = 10
	if in.graph == nil {
		return ""
	}
	units := report.Units{Weight: in.totalWeight()}
	for pins, weight := range in.graph.Hyperedges() {
		units.Cut += weight * float64(len(pins)) / 2
	}
	scale := 0.0
	for _, host := range hosts {
		scale = max(scale, host.BoundaryScale)
	}
	units.Cut *= scale
	if units.Cut <= far*units.Weight {
		return ""
	}
	return units.Advice()
}
