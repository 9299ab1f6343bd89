package multilevel

import (
	"math"
	"time"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// stages are the parts of a search, in their order. Each goes on until its share of the allowance is spent.
var stages = [...]struct {
	step
	run func(*search)
}{
	{measureStarts, (*search).startByMeasures},
	{quickStarts, (*search).startQuickly},
	{measureStarts, (*search).resumeMeasureStarts},
	{pathStart, (*search).startAlongPath},
	{peelingStart, (*search).startByPeeling},
	{pairExchanges, (*search).annealPairs},
	{freshStarts, (*search).startAfresh},
	{recombination, (*search).recombineMembers},
	{regionSearch, (*search).searchRegions},
}

func (s *search) run() {
	if s.solved() {
		return
	}
	s.began = time.Now()
	for _, stage := range stages {
		if stage.runsOn(s.in) {
			s.gainedAt = s.spent
			stage.run(s)
		}
	}
	if !s.deadline.IsZero() {
		// The clock, and not the size of a batch, ends this search.
		for s.progress() < 1 {
			s.breed(s.batch, s.capacity, s.offspring)
		}
	}
	s.breedUntil(1, s.offspring)
}

// startQuickly runs the first cycles, which end even if time is up. Their cost sets the pace of the later stages.
func (s *search) startQuickly() {
	starts, quick, began := 2, quickStyle(s.in), s.spent
	if s.population[0].drafted && s.population[0].feasible() && (s.solved() || s.cyclesAreDear()) {
		s.startWithoutMeasures()
		return
	}
	if s.options.Effort == work.Fast {
		if s.allowance < int64(100*(len(s.in.Adj)+len(s.in.NetPins))) {
			// One brief start is all that Fast affords on a large input.
			starts = 1
			quick.sweeps = 6
			quick.corridor = 0
			// Hosts start evenly filled, so less has to move.
			if hosted(s.in) {
				quick.sweeps = 4
			}
		} else if hasNets(s.in) {
			// The cycles on a hypergraph vary widely.
			starts = 4
		}
	}
	given := s.population[0]
	s.breed(starts, 1, func(w *worker, i int) solution {
		w.essential = true
		// A given placement may be nearly right, and its hosts' names matter.
		if i == 0 && hosted(s.in) && given.labels != nil {
			return recycle(w, s.in, given, given.labels, quick)
		}
		if ordered(s.in) {
			return quickInOrder(w, s.in, quick, i, given)
		}
		return fresh(w, s.in, quick, given)
	})
	best := s.population[0]
	if best.broken > 0 || !best.feasible() && !elastic(s.in) {
		if measured(s.in) && !ordered(s.in) {
			// A first cycle often misses a user's limit by a little, and the next one keeps it.
			s.onceFeasible = s.allowance
		}
		if packingCycles.runsOn(s.in) {
			s.allowance *= tightPackingWork
		} else {
			s.allowance *= tightWork
		}
	}
	s.setPace((s.spent-began)/int64(starts), quick.sweeps)
}

// pace is the size of a search's cycles and batches.
type pace struct {
	// cycleWork is what a quick cycle took.
	cycleWork int64
	// sweeps is the usual length of an annealing, and regionSweeps that in a region.
	sweeps, regionSweeps int
	// capacity is the size of the population, and batch the number of cycles that run side by side.
	capacity, batch int
	// batchShare is the progress that the next batch is expected to make.
	batchShare float64
}

// setPace sets the pace by the work of a cycle with the given number of sweeps.
func (s *search) setPace(cycleWork int64, sweeps int) {
	cycles := float64(max(s.allowance, 1)) / float64(cycleWork)
	breadth := math.Sqrt(cycles)
	// allSweeps is the length of one cycle that would take the whole allowance.
	allSweeps := cycles * float64(cycleOverhead+sweeps)
	// Luck evens out over many clusters, and a few long cycles then beat the best of many.
	wanted := sweepsPerBreadth * breadth * math.Pow(float64(s.population[0].k), sweepsGrowth)
	s.cycleWork = cycleWork
	s.sweeps = max(fewestSweeps, int(min(wanted, longestCycle*allSweeps-cycleOverhead)))
	s.regionSweeps = max(fewestSweeps, int(regionSweepsPerBreadth*breadth))
	s.capacity = min(max(2, int(membersPerBreadth*breadth)), mostMembers)
	cycleShare := float64(cycleOverhead+s.sweeps) / allSweeps
	s.batch = 2 * max(1, min(s.capacity/3, int(largestBatch/2/cycleShare)))
	if !s.deadline.IsZero() {
		s.batch = max(s.batch, s.options.Threads)
	}
	s.batchShare = float64(s.batch) * cycleShare
}

// startAlongPath cuts the network into intervals, which is optimal on a path.
func (s *search) startAlongPath() {
	s.breed(1, 1, func(w *worker, _ int) solution {
		labels, _ := cutIntoIntervals(w, s.in, growthOrder(w, s.in, endsFirst(s.in)[0]))
		return refineGently(w, s.in, labels, s.population[0])
	})
}

func (s *search) startByPeeling() {
	if s.options.Effort == work.Fast {
		return
	}
	s.breed(1, 1, func(w *worker, _ int) solution {
		rival := s.population[0]
		labels := peel(w, s.in, rival.cut)
		if labels == nil {
			return rival
		}
		return refineGently(w, s.in, labels, rival)
	})
}

func (s *search) startAfresh() {
	until := freshShare * s.wholeShare()
	// Regions only mend a solution, so one batch is worth it whenever it fits.
	if s.progress()+s.batchShare < 1 && s.options.Effort != work.Fast {
		until = max(until, s.progress()+s.batchShare)
	}
	s.breedUntil(until, func(w *worker, _ int) solution {
		return fresh(w, s.in, drawFreshStyle(w, s.in, s.sweeps), s.population[0])
	})
}

func (s *search) recombineMembers() {
	if len(s.population) > 1 {
		s.breedUntil(s.wholeShare(), s.offspring)
	}
}

// searchRegions spends what is left on the best solution, for as long as that has clusters for two regions.
func (s *search) searchRegions() {
	for s.progress() < 1 && s.population[0].k >= 4 && !s.stalled() {
		size := int(s.random.logBetween(smallestRegion, largestRegion))
		s.improveRegions(min(size, (s.population[0].k+1)/2))
	}
}

// breedUntil runs batches of a task for as long as that brings the search nearer to the given progress.
func (s *search) breedUntil(progress float64, task func(w *worker, index int) solution) {
	for before := s.progress(); before+s.batchShare/2 < progress && !s.stalled(); before = s.progress() {
		s.breed(s.batch, s.capacity, task)
		s.batchShare = max(0, s.progress()-before)
	}
}

// wholeShare is the share of the search that whole solutions get. The more
// clusters there are, the less likely a start is to be good everywhere at once.
func (s *search) wholeShare() float64 {
	share := wholeShare
	if packingCycles.runsOn(s.in) {
		share = packingWholeShare
	}
	return min(1, max(leastWholeShare, share/math.Sqrt(float64(s.population[0].k))))
}

// offspring recombines two members, or improves one.
func (s *search) offspring(w *worker, _ int) solution {
	a, b := s.pick(w), w.below(len(s.population))
	if a == b || w.chance(oneParentChance) || !recombination.runsOn(s.in) {
		return improve(w, s.in, s.population[a], s.sweeps)
	}
	return recombine(w, s.in, s.population[a], s.population[b], drawRecycleStyle(w, s.in, s.sweeps))
}

// improve recycles a solution, or recombines it with a fresh one.
func improve(w *worker, in *model.Problem, from solution, sweeps int) solution {
	if recutting.runsOn(in) && in.Len() <= mostCutFreely && w.chance(recutChance) {
		return recut(w, in, from, drawRecycleStyle(w, in, sweeps))
	}
	if w.chance(freshMateChance) && freshMates.runsOn(in) {
		other := fresh(w, in, drawFreshStyle(w, in, sweeps), from)
		return recombine(w, in, from, other, drawRecycleStyle(w, in, sweeps))
	}
	return recycle(w, in, from, from.labels, drawRecycleStyle(w, in, sweeps))
}
