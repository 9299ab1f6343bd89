package criteria

import (
	"math"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/clustering/measure"
)

// MostListed is the most vertices whose answers are ever listed.
const MostListed = 13

// Totals is what an answer, or its first parts, add up to. Moving counts the moves.
type Totals struct {
	Load, Cut, Moving, Goal float64
	Parts                   int
}

// Key ranks an answer: the first entry that differs decides.
type Key [4]float64

// Worst is the key that every answer beats.
var Worst = Key{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}

// Beats reports whether k is the better. Entries that differ by rounding alone are equal.
func (k Key) Beats(other Key) bool {
	const rounding = 1e-12
	for i, ours := range k {
		theirs := other[i]
		if ours != theirs && (math.IsInf(theirs, 0) || math.Abs(ours-theirs) > rounding*math.Abs(theirs)) {
			return ours < theirs
		}
	}
	return false
}

// Listing is a small problem, for [Set.List].
type Listing struct {
	*model.Problem
	// Table holds the boundary of every set, indexed by its bits.
	Table []float64
	// MostLoad is the largest load that a host may have.
	MostLoad float64
	// Rank never improves when one of the totals grows.
	Rank func(Totals) Key
}

// ListingSteps returns the work to allow [Set.List] on so many vertices and hosts, or 0 for
// none. sure says that it is worth doing first, as it will end.
func (s *Set) ListingSteps(vertices int, effort work.Effort) (steps int64, sure bool) {
	// Nine vertices have 387 million placements on nine hosts that cannot be exchanged.
	const fewVertices, mostPlacements, trial = 9, 4e8, 3e7
	// So few take less time than any search.
	const tinyVertices, tinyPlacements = 7, 2e4
	placements := math.Pow(float64(s.Hosts), float64(vertices))
	switch {
	case vertices > MostListed:
		return 0, false
	case effort == work.Fast:
		return trial / 20, vertices <= tinyVertices && placements <= tinyPlacements
	case vertices <= fewVertices && (placements <= mostPlacements || s.vertices.IgnoreNumbering()):
		return work.Unlimited, true
	case effort == work.Best:
		return 30 * trial, false
	case vertices <= fewVertices:
		return 10 * trial, false
	}
	return trial, false
}

// List returns the best answer that beats a key, or nil, and reports whether it has
// seen them all. It takes the part of the lowest vertex that is left, and then the rest.
func (s *Set) List(meter *work.Meter, problem Listing, toBeat Key) (labels []int32, complete bool) {
	n := problem.Len()
	l := &lister{Listing: problem, measures: s.vertices, meter: meter, key: toBeat, labels: make([]int32, n)}
	l.frame = l.measures.Frame(problem.Hosting, n)
	for _, limit := range l.measures.Limits {
		l.limits = append(l.limits, l.prepare(limit))
	}
	if s.HasGoal() {
		goal := l.prepare(model.Limit{Quantity: l.measures.Goal})
		l.goal = &goal
	}
	l.classify()
	l.extend(1<<n-1, Totals{Goal: math.Inf(-1)})
	return l.best, !meter.Spent()
}

type lister struct {
	Listing
	measures *model.Measures
	frame    tally.Frame
	meter    *work.Meter
	limits   []listed
	goal     *listed
	classes  []class
	// sets are the parts so far, and labels has their vertices' labels.
	sets   []uint
	labels []int32
	best   []int32
	key    Key
}

// listed is a measure with its function's value on every set, or else its evaluator.
type listed struct {
	model.Limit
	values    []float64
	evaluator *tally.Evaluator
}

// class is some labels that may be exchanged, of which the first ones are in use.
type class struct {
	labels []int32
	used   int
	// cargoes is filled in on need, for each set.
	cargoes []cargo
}

type cargo struct {
	known, fits  bool
	load, moving float64
}

func (l *lister) prepare(limit model.Limit) listed {
	if limit.Function == nil {
		return listed{Limit: limit, evaluator: limit.Evaluator(l.frame)}
	}
	values, sides := make([]float64, len(l.Table)), make([]int32, l.Len())
	for set := 0; set < len(values)/2 && l.meter.Spend(100); set++ {
		l.meter.Poll()
		for v := range sides {
			sides[v] = int32(set >> v & 1)
		}
		both := limit.Function.Follow(sides, tally.Frame{Parts: 2}, new(int64)).Values
		values[set], values[len(values)-1-set] = both[1], both[0]
	}
	return listed{Limit: limit, values: values}
}

func (l *lister) classify() {
	if l.Hosting == nil {
		l.classes = []class{{}}
		for c := range int32(l.Len()) {
			l.classes[0].labels = append(l.classes[0].labels, c)
		}
		return
	}
	kinds, isHome, alike := l.Hosting.Kinds(), l.Hosting.HomeHosts(), l.measures.IgnoreNumbering()
	classOf := map[int32]int{}
	for h, kind := range kinds {
		if isHome[h] || !alike {
			kind = int32(len(kinds) + h)
		}
		if _, seen := classOf[kind]; !seen {
			classOf[kind] = len(l.classes)
			l.classes = append(l.classes, class{})
		}
		own := &l.classes[classOf[kind]]
		own.labels = append(own.labels, int32(h))
	}
}

// cargoOf returns what a set is like as a part of a class.
func (l *lister) cargoOf(c *class, set uint) *cargo {
	if c.cargoes == nil {
		c.cargoes = make([]cargo, len(l.Table))
	}
	own := &c.cargoes[set]
	if own.known {
		return own
	}
	l.meter.Spend(200)
	members, sides := []int32{}, slices.Repeat([]int32{model.Nowhere}, l.Len())
	for rest := set; rest != 0; rest &= rest - 1 {
		v := int32(bits.TrailingZeros(rest))
		members, sides[v] = append(members, v), 0
	}
	if l.Hosting == nil {
		*own = cargo{fits: l.Holds(l.LoadOf(members, l.Table[set]))}
	} else {
		score := l.Hosting.Select(c.labels[:1]).Score(l.Weight, sides, l.Table[set:set+1])
		*own = cargo{fits: score.Broken == 0 && score.Load <= l.MostLoad, load: score.Load, moving: score.Moving}
	}
	own.known = true
	for _, limit := range l.limits {
		own.fits = own.fits && (!limit.EachPart() || limit.Holds(limit.values[set]))
	}
	return own
}

// extend tries every way to place the vertices that are left.
func (l *lister) extend(left uint, so Totals) {
	if left == 0 {
		l.complete(so)
		return
	}
	lowest := left & -left
	for others := left ^ lowest; l.meter.Spend(5 * len(l.classes)); others = (others - 1) & (left ^ lowest) {
		for c := range l.classes {
			if own := &l.classes[c]; own.used < len(own.labels) {
				l.take(own, lowest|others, left, so)
			}
		}
		if others == 0 {
			return
		}
	}
}

func (l *lister) take(c *class, set, left uint, so Totals) {
	cargo := l.cargoOf(c, set)
	if !cargo.fits {
		return
	}
	left ^= set
	so.Load, so.Cut, so.Moving, so.Parts = max(so.Load, cargo.load), so.Cut+l.Table[set]/2, so.Moving+cargo.moving, so.Parts+1
	if l.goal != nil && l.goal.IsLargest() {
		so.Goal = max(so.Goal, l.goal.values[set])
	}
	// By submodularity the parts still to come have at least the boundary of their union.
	least := so
	if left != 0 {
		least.Cut, least.Parts = so.Cut+l.Table[left]/2, so.Parts+1
	}
	if !l.Rank(least).Beats(l.key) || l.Hosting != nil && least.Parts > len(l.Hosting.Hosts) {
		return
	}
	for rest := set; rest != 0; rest &= rest - 1 {
		l.labels[bits.TrailingZeros(rest)] = c.labels[c.used]
	}
	c.used++
	l.sets = append(l.sets, set)
	l.extend(left, so)
	l.sets = l.sets[:len(l.sets)-1]
	c.used--
}

// complete keeps a whole answer if it is within the limits, and the best yet.
func (l *lister) complete(totals Totals) {
	for i := range l.limits {
		if limit := &l.limits[i]; !limit.Holds(l.value(limit)) {
			return
		}
	}
	if l.goal != nil {
		totals.Goal = l.value(l.goal)
	}
	if key := l.Rank(totals); key.Beats(l.key) {
		l.key, l.best = key, slices.Clone(l.labels)
	}
}

func (l *lister) value(m *listed) float64 {
	if m.values == nil {
		l.meter.Spend(50)
		l.meter.Poll()
		return m.evaluator.Eval(l.labels)
	}
	value := m.values[l.sets[0]]
	fold := func(part, times float64) {
		switch m.Fold {
		case measure.Sum:
			value += times * part
		case measure.Max:
			value = max(value, part)
		case measure.Min:
			value = min(value, part)
		}
	}
	for _, set := range l.sets[1:] {
		fold(m.values[set], 1)
	}
	if empty := l.frame.Parts - len(l.sets); empty > 0 && !l.frame.UsedOnly {
		fold(m.values[0], float64(empty))
	}
	return value
}
