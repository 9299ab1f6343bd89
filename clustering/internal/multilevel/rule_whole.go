package multilevel

import (
	"cmp"
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/internal/flat"
)

// addMeasures adds the rules of a user's limits and goal, the cheap ones first.
func (r *rules) addMeasures(p *partition) {
	m := p.in.Measures
	frame := m.Frame(p.in.Hosting, len(p.clusters))
	if m.Ask() {
		r.asking = p.worker
	}
	var dear []rule
	for _, limit := range m.Limits {
		switch {
		case limit.EachPart():
			r.add(newLimitRule(p, limit, frame))
		case limit.Arcs != nil:
			order := newOrderRule(p, limit)
			r.order = cmp.Or(r.order, order)
			r.add(order)
		default:
			whole := newWholeRule(p, limit, frame)
			whole.breaches = make([]breach, len(p.labels))
			dear = append(dear, whole)
		}
	}
	switch {
	case m.Goal == nil:
	case m.Goal.IsLargest():
		r.goal = newLevelRule(p, m.Goal, frame)
	default:
		goal := newWholeRule(p, model.Limit{Quantity: m.Goal}, frame)
		goal.gauges, goal.over = nil, 0
		goal.settle()
		r.goal = goal
	}
	if r.goal != nil {
		r.add(r.goal)
	}
	r.add(dear...)
}

// goalRule is the rule of a user's goal.
type goalRule interface {
	rule
	// exchangeRate returns about what a unit of cut is worth in the goal's units.
	exchangeRate(p *partition) float64
}

// wholeRule follows a measure of the whole answer. A limit has one gauge. The goal has none, and is charged as it is.
type wholeRule struct {
	meter
	cursor tally.Cursor
	sign   float64
	// steepest is the largest gain seen. It stands in for a bound where the measure gives none.
	steepest float64
	// leaves is set if the goal gains no less than the boundary does, whose leaves are at hand.
	leaves []vertex
	// breaches remembers each vertex's last move that went against a limit, and sweeps counts the sweeps.
	breaches []breach
	sweeps   int32
}

// breach is a gain that stands for the true one, until a given sweep.
type breach struct {
	to, until int32
	gain      float64
}

func newWholeRule(p *partition, limit model.Limit, frame tally.Frame) *wholeRule {
	links := func(v int32) int { return int(p.in.Start[v+1]-p.in.Start[v]) + 3*len(p.in.Nets(v)) }
	r := &wholeRule{cursor: limit.Follow(p.labels, frame, links, &p.work), sign: limit.Sign()}
	r.gauges = []gauge{{size: -infinity}}
	r.gauges[0].setLimit(r.sign*limit.Bound, math.Inf(1))
	r.settle()
	return r
}

func (r *wholeRule) isGoal() bool { return r.gauges == nil }

func (r *wholeRule) gain(v, to int32) float64 {
	gain := r.sign * r.cursor.Gain(v, to)
	if size := math.Abs(gain); size > r.steepest && size < tally.Huge/2 {
		r.steepest = size
	}
	return gain
}

func (r *wholeRule) least(v, _ int32) float64 {
	if !r.isGoal() && r.over == 0 {
		return 0
	}
	if r.leaves != nil {
		return r.leaves[v].leave
	}
	least, known := r.cursor.LeastGain(v)
	if !known || r.sign < 0 {
		least = -r.steepest
	}
	return r.charge(least)
}

// price does not soon ask again about a move that would break a limit, as it most likely still would.
func (r *wholeRule) price(v, _, to int32) float64 {
	if r.isGoal() {
		return r.gain(v, to)
	}
	last := &r.breaches[v]
	if last.to == to && last.until > r.sweeps {
		return r.charge(last.gain)
	}
	gain := r.gain(v, to)
	if gain > 0 {
		*last = breach{to, r.sweeps + breachMemory, gain}
	}
	return r.charge(gain)
}

func (r *wholeRule) charge(gain float64) float64 {
	if r.isGoal() {
		return gain
	}
	return r.gauges[0].charge(gain)
}

func (r *wholeRule) move(v, _, to int32) { r.cursor.Move(v, to) }

func (r *wholeRule) charges(_, _ int32) float64 {
	if r.isGoal() {
		return r.cost
	}
	return r.gauges[0].penalty(r.gauges[0].size)
}

func (*wholeRule) bulk(int32) float64 { return math.Inf(1) }

func (r *wholeRule) suggest(v int32) []int32 {
	if r.isGoal() && r.leaves == nil || r.over > 0 {
		return r.cursor.Near(v)
	}
	return nil
}

func (r *wholeRule) settle() bool {
	if r.isGoal() {
		r.cost = r.cursor.Value()
	} else {
		r.set(0, r.sign*r.cursor.Value())
	}
	return r.cursor.Exact()
}

func (r *wholeRule) review() {
	r.cursor.Refresh()
	r.sweeps++
}

func (r *wholeRule) confirm() { r.cursor.Confirm() }

// sample prices some moves at random. It returns the mean size of the gains that
// are not 0, and that of the changes in the cut. Either is 0 if there were none.
func (r *wholeRule) sample(p *partition) (gain, cut float64) {
	const mostMoves, enough = 64, 24
	gains, cuts := 0.0, 0.0
	for try := 0; try < mostMoves && gains < enough && !p.stopped(); try++ {
		v, to, change := p.randomMove()
		if to < 0 {
			continue
		}
		if size := math.Abs(r.gain(v, to)); size > 0 && size < tally.Huge/2 {
			gain, gains = gain+size, gains+1
		}
		if change != 0 {
			cut, cuts = cut+math.Abs(change), cuts+1
		}
	}
	return gain / max(gains, 1), cut / max(cuts, 1)
}

// mirrors reports whether the boundary seems to be the goal's symmetric part, as a hypergraph's
// is of its connectivity. A vertex's leave is then the least that it can gain.
func (r *wholeRule) mirrors(p *partition) bool {
	const samples = 40
	equal := 0
	for i := 0; i < samples && len(p.boundary) > 0 && p.in.Truth == nil; i++ {
		v := p.boundary[p.below(len(p.boundary))]
		least, known := r.cursor.LeastGain(v)
		x := &p.vertices[v]
		rounding := model.Tolerance * x.degree
		if !known || least < x.leave-rounding {
			return false
		}
		equal += flat.Bit(least <= x.leave+rounding && x.leave != 0)
	}
	return equal >= samples/8
}

func (r *wholeRule) exchangeRate(p *partition) float64 {
	r.leaves, p.farWeight = nil, 0
	if p.in.Measures.Goal.IsTotal() && r.mirrors(p) {
		r.leaves, p.farWeight = p.vertices, 1
		// The goal's own size sets the temperature, unless it has an offset that takes it far from the cut.
		return min(max(r.cost/cmp.Or(p.cut, 1), mirrorRates.low), mirrorRates.high)
	}
	gain, cut := r.sample(p)
	if gain == 0 {
		return cmp.Or(math.Abs(math.Mod(r.cost, tally.Huge)), 1) / cmp.Or(p.cut, p.meanDegree())
	}
	return gain / cmp.Or(cut, p.meanDegree())
}

// calibrate prices a move's usual breach of a limit like a share of a vertex's cut.
func (r *wholeRule) calibrate(p *partition, usual float64) {
	if r.isGoal() {
		return
	}
	gain, _ := r.sample(p)
	g := &r.gauges[0]
	gain = cmp.Or(gain, math.Abs(g.bound)/10, math.Abs(math.Mod(g.size, tally.Huge)), 1)
	r.worth = breachPrice * cmp.Or(p.unit(), p.cutWorth*p.meanDegree()) / gain / usual
}

// randomMove returns a move, of a boundary vertex to a neighbour's cluster if it
// can, and the change in the cut. The cluster is -1 if it found none.
func (p *partition) randomMove() (v, to int32, change float64) {
	v = int32(p.below(len(p.labels) - p.sealed()))
	if len(p.boundary) > 0 {
		v = p.boundary[p.below(len(p.boundary))]
	}
	tied := p.findTies(v, -infinity)
	switch {
	case len(tied) > 0:
		to = tied[p.below(len(tied))]
	case p.hosts == nil:
		to = p.emptyCluster()
	default:
		to = int32(p.below(len(p.hosts.Hosts)))
	}
	change = (p.vertices[v].leave + p.vertices[v].degree - p.clusters[to].tie) / 2
	for _, label := range tied {
		p.clusters[label].tie = 0
	}
	if to == p.labels[v] || p.clusters[to].terminals >= model.Sealed {
		return v, -1, 0
	}
	return v, to, change
}
