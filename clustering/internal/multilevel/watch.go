package multilevel

import (
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// A user's measures may call for far smaller clusters than the budget does, and
// say so only by their values. This file lets coarsening and starts find that size.

// sizeWatch ends a coarsening when its groups, taken as clusters, begin to do worse.
type sizeWatch struct {
	on   bool
	last rank
}

func newSizeWatch(w *worker, in *model.Problem, wanted bool) *sizeWatch {
	watch := &sizeWatch{on: wanted && clustered(in) && watched(in) != nil, last: rank{broken: infinity}}
	watch.outgrown(w, in)
	return watch
}

// watched returns the measures whose values on a coarse level are true ones.
func watched(in *model.Problem) *model.Measures {
	if m := in.Measures; m.HasGoal() && (m.Goal.Function != nil || m.Goal.Asks()) {
		return m
	}
	return in.Measures.WithoutGoal()
}

// outgrown reports whether a level's vertices are worse clusters than the last level's.
func (s *sizeWatch) outgrown(w *worker, in *model.Problem) bool {
	if !s.on {
		return false
	}
	before := s.last
	s.last.broken, s.last.cut = watched(in).Score(flat.Identity(in.Len()), nil, in.Len())
	w.work += int64(20*in.Len() + 1000)
	return s.last.compare(before) > 0
}

// drawClusterGrain returns the share of the budget that a start's clusters may take. Beside a
// goal it is often less than all, as annealing seldom finds a whole new cluster.
func drawClusterGrain(w *worker, in *model.Problem) float64 {
	grain := 1 + 0.25*w.exponential()
	if !hasGoal(in) || watched(in) != in.Measures || w.chance(0.5) {
		return grain
	}
	return min(grain, sum(in.Weight)/in.Budget) * math.Pow(float64(in.Len()), -w.uniform()/2)
}
