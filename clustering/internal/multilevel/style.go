package multilevel

import "github.com/symsub/symsub/clustering/internal/model"

// style is the parameters of one multilevel cycle. The good values differ
// between meshes, networks and circuits, so a search tries many.
type style struct {
	texture
	// grain is the largest size of a coarse vertex, as a share of the budget.
	grain float64
	// sweeps is the length of each level's annealing, and heat and coarseHeat
	// its first temperature on the finest and the coarsest level.
	sweeps           int
	heat, coarseHeat float64
	// optimism is the share of a coarse boundary that refinement is expected to remove.
	optimism float64
	// price is the first price of excess, in units of the cut per unit of size.
	price float64
	// fewest is the number of vertices at which coarsening ends, and tries how
	// many starts compete there.
	fewest, tries int
	// shallow says that coarsening ends early, and that the starts must have a good shape by themselves.
	shallow bool
	// halves says that the start is made by recursive bisection.
	halves bool
	// orders is how many topological orders compete to be the start, if any.
	orders int
	// unordered adds those that come of a solution without the limit.
	unordered bool
	// corridor is the share of two clusters in which a flow redraws their border, or 0 for no flows.
	corridor float64
}

// span is a range of values. One above 0 is drawn on a logarithmic scale. From
// any other, a value below 0 counts as 0.
type span struct{ low, high float64 }

func (s span) draw(w *worker) float64 {
	if s.low > 0 {
		return w.logBetween(s.low, s.high)
	}
	return max(0, w.between(s.low, s.high))
}

// recipe has a range for some of the fields of a style.
type recipe struct{ growth, loyalty, grain, heat, coarseHeat, optimism, price, corridor span }

// follow draws the fields that r has a range for.
func (st *style) follow(w *worker, r recipe) {
	set := func(field *float64, s span) {
		if s != (span{}) {
			*field = s.draw(w)
		}
	}
	set(&st.growth, r.growth)
	set(&st.loyalty, r.loyalty)
	set(&st.grain, r.grain)
	set(&st.heat, r.heat)
	set(&st.coarseHeat, r.coarseHeat)
	set(&st.optimism, r.optimism)
	set(&st.price, r.price)
	set(&st.corridor, r.corridor)
}

func quickStyle(in *model.Problem) style {
	if hasNets(in) {
		return quickNetStyle
	}
	return quickGraphStyle
}

// drawFreshStyle draws a style for a cycle that starts from nothing.
func drawFreshStyle(w *worker, in *model.Problem, sweeps int) style {
	st := style{sweeps: sweeps, tries: seedTries}
	st.byShare = w.chance(0.5)
	st.loneTerminals = w.chance(loneChance) && loneTerminals.runsOn(in)
	st.fewest = int(w.logBetween(60, max(60, float64(in.Len())/40)))
	st.follow(w, freshRecipe)
	if hasNets(in) && exact(in) {
		st.byShare = true
		st.fewest = quickNetStyle.fewest
		st.follow(w, netRecipe)
	} else if exact(in) {
		st.follow(w, graphRecipe)
	}
	if ordered(in) {
		st.follow(w, orderRecipe)
		st.lateness = w.uniform()
	}
	if packingCycles.runsOn(in) {
		st.follow(w, packingRecipe)
	}
	switch {
	case ordered(in) && w.chance(intervalsChance) && orderedStarts.runsOn(in):
		st.orders, st.unordered = 1+w.below(mostOrders), w.chance(0.5)
	case w.chance(halvesChance) && recursiveBisection.runsOn(in) && affordableTries(w, in) > 0:
		st.halves = true
		st.follow(w, halvesRecipe)
	case w.chance(0.5) && shallowCycles.runsOn(in):
		// A flat cut through a dense mesh can be so rough on coarse levels that no cycle finds it.
		st.shallow = true
		st.fewest = 2 * in.Len() / 5
		st.loyalty = 0.9
		st.byShare = false
		st.sweeps = min(sweeps, fewestSweeps)
	case w.chance(hubChance) && hubGroups.runsOn(in):
		st.byShare = true
		st.hubs = w.chance(0.5)
		st.follow(w, hubRecipe)
	}
	return st
}

// drawRecycleStyle draws a style for a cycle that should keep most of a solution.
func drawRecycleStyle(w *worker, in *model.Problem, sweeps int) style {
	st := drawFreshStyle(w, in, int(float64(sweeps)*keepSweeps.draw(w)))
	st.follow(w, keepRecipe)
	// Flows find little on a border that they have drawn themselves.
	if w.chance(0.5) {
		st.corridor = 0
	}
	if w.chance(flatChance) && flatCycles.runsOn(in) {
		st.grain = 0
	}
	return st
}
