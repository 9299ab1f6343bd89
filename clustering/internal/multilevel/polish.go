package multilevel

import (
	"cmp"
	"context"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// Regions groups k clusters into connected regions of about the given size, at random.
func Regions(in *model.Problem, labels []int32, k, size int, seed uint64) (regionOf []int32, count int) {
	s := search{in: in, random: newWorker(context.Background(), seed)}
	return s.regionsOf(labels, k, size)
}

// Polishing steers [Polish].
type Polishing struct {
	Seed uint64
	// Sweeps is the length of each level's annealing, and Heat multiplies the usual temperatures.
	Sweeps int
	Heat   float64
	// Flat is the chance of annealing the finest level alone, and Afresh that of ignoring the given clustering.
	Flat, Afresh float64
}

// Polish runs one cycle on a problem with a Truth. It reports whether it found a
// feasible clustering, whose labels may have gaps: the given ones need not be
// feasible. On hosts it returns the better of the two placements.
func Polish(ctx context.Context, in *model.Problem, labels []int32, how Polishing) ([]int32, bool) {
	w := newWorker(ctx, how.Seed)
	w.essential = true
	from := solution{labels: labels, k: int(slices.Max(labels)) + 1}
	if in.Hosting != nil {
		from, _ = measure(in, labels, len(in.Hosting.Hosts))
	}
	var found solution
	switch luck := w.uniform(); {
	case luck < how.Afresh:
		found = fresh(w, in, how.adjust(drawFreshStyle(w, in, how.Sweeps)), from)
		if in.Hosting == nil && !found.is(from) {
			found = how.cross(w, in, found, from)
		}
	default:
		st := how.adjust(drawRecycleStyle(w, in, how.Sweeps))
		if luck < how.Afresh+how.Flat {
			st.grain = 0
		}
		found = recycle(w, in, from, from.labels, st)
	}
	if in.Hosting != nil {
		return better(found, from).labels, true
	}
	// A cycle that fails returns the solution that it was given.
	return found.labels, !found.is(from)
}

func (how Polishing) adjust(st style) style {
	st.sweeps, st.tries = how.Sweeps, 1
	st.heat *= how.Heat
	st.coarseHeat *= how.Heat
	return st
}

// cross recombines a fresh clustering with the given one, if that is feasible and not far
// better. A fresh one seldom beats one that has been polished, but parts of it may.
func (how Polishing) cross(w *worker, in *model.Problem, found, given solution) solution {
	const farBetter = 1.3
	given, valid := measure(in, given.labels, given.k)
	if !valid || found.cut >= farBetter*given.cut {
		return found
	}
	st := how.adjust(drawRecycleStyle(w, in, how.Sweeps))
	st.grain = cmp.Or(st.grain, 0.2)
	return recombine(w, in, found, given, st)
}

// is reports whether two solutions are the very same, and not merely equal.
func (s solution) is(other solution) bool { return &s.labels[0] == &other.labels[0] }

// Search is [Place] on given hosts, and otherwise [Optimize].
func Search(ctx context.Context, in *model.Problem, start []int32, share float64, plan work.Plan) []int32 {
	if hosted(in) {
		return Place(ctx, in, start, share, plan)
	}
	return Optimize(ctx, in, start, plan)
}

// Better returns a, unless b is a solution that ranks before it.
func Better(in *model.Problem, a, b []int32) []int32 {
	parts := func(labels []int32) int {
		if hosted(in) {
			return len(in.Hosting.Hosts)
		}
		return int(slices.Max(labels)) + 1
	}
	first, firstValid := measure(in, a, parts(a))
	second, secondValid := measure(in, b, parts(b))
	if secondValid && (!firstValid || second.compare(first.rank) < 0) {
		return b
	}
	return a
}
