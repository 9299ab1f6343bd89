package spread

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

const (
	// idleRounds without progress end the packing.
	idleRounds = 8
	// mostGrowers is how many flows are grown at once, at most.
	mostGrowers = 4
	// A packing that is under fairShare of the cut goes on past its usual work. If it
	// is not on course for even laggingShare, its flows take several roots and its work is brief.
	fairShare, laggingShare = 0.58, 0.15
	// A round grows flows for at least growthPerTerm steps for each term that it
	// must rebalance, and closingPerTerm steps are kept back for the last rebalancing.
	growthPerTerm, closingPerTerm = 150, 7
)

// mostTerms bounds the memory of the flows, to about 200 MB. Tests lower it.
var mostTerms = 1 << 23

// packing gives flows amounts such that no link carries more than its capacity.
// The amounts then add up to a lower bound: they are a solution of the dual of
// the linear program whose rows are the flows.
//
// The amounts come from the exponential method of multipliers, but the bound
// does not depend on its convergence: fit scales them until they fit.
type packing struct {
	*flowGraph
	Options
	meter   *work.Meter
	growers []*grower
	// ownWeight is the graph's weight before the present flows add any boundary to it.
	ownWeight []float64

	// price is each link's length, which rises with its load. It and perCapacity only steer.
	price, perCapacity []float32
	stiffness          float64
	// congestion is each link's load over its capacity, as of the last fit. loads is scratch space for that.
	congestion, loads []float64

	flows []*flow
	terms int
	// frozen is the amount of the flows that are final, and best the best bound so far.
	frozen, best float64
	// turn counts the flows tried, batch is how many are tried at the same prices,
	// and roots is how many roots each may have.
	turn, batch, roots int
}

// pack returns a bound for a graph.
func pack(meter *work.Meter, m *flowGraph, options Options) float64 {
	// A step takes longer once the graph has outgrown the cache, and among hubs.
	slowness := 1 + min(max(float64(len(m.arcs))/4e5-1, 0), 1.5)
	if m.hasHubs() {
		slowness += 0.3
	}
	options = options.times(1 / slowness)
	p := newPacking(work.NewMeter(meter.Context(), int64(float64(meter.Left())/slowness)), m, options)
	p.fill()
	p.polish()
	return p.best
}

func newPacking(meter *work.Meter, m *flowGraph, options Options) *packing {
	p := &packing{
		flowGraph: m, Options: options, meter: meter, ownWeight: slices.Clone(m.weight),
		congestion: make([]float64, len(m.capacity)), loads: make([]float64, len(m.capacity)),
		stiffness: firstStiffness, batch: 2, roots: 1,
	}
	p.setPrices()
	for range min(max(p.Threads, 1), mostGrowers) {
		p.growers = append(p.growers, newGrower(m, p.price))
	}
	// So small a boundary does not repay the reweighing.
	if m.scale*p.Cut < sum(m.weight)/100 {
		m.scale = 0
	}
	return p
}

// fill grows flows and rebalances them, round by round.
func (p *packing) fill() {
	began := p.meter.Left()
	end := max(began-p.Usual, 0)
	least := min(min(p.Usual, p.Brief, began)/4, 2000*int64(len(p.arcs)))
	for idle := 0; idle < idleRounds && !p.Enough(p.best); idle++ {
		settled := p.grow(p.meter.Left()-max(least, growthPerTerm*int64(p.terms)), end)
		p.adjustAll()
		fitted, gained := p.record()
		if gained {
			idle = -1
		}
		p.reprice(1 + settled)

		spent, closing := began-p.meter.Left(), 2*closingPerTerm*int64(p.terms)
		if p.meter.Left() <= end+closing && p.best < fairShare*p.Cut {
			end = max(began-3*spent, 0)
		}
		if p.best*float64(began) < laggingShare*p.Cut*float64(spent) {
			end = max(end, began-p.Brief)
			p.economise()
		}
		if p.meter.Left() <= end+closing {
			p.meter = work.NewMeter(p.meter.Context(), p.meter.Left()-end)
			return
		}
		if p.terms >= mostTerms {
			p.freeze(fitted)
		} else if p.scale > 0 {
			p.reweigh(fitted)
		}
	}
}

// economise suits a packing that will fill few of its links. Its flows prove too
// little boundary to repay the memory of their trees, and their roots hold them back.
func (p *packing) economise() {
	if p.Brief < p.Usual {
		p.scale = 0
		for _, f := range p.flows {
			f.far, f.near = nil, nil
		}
	}
	// Among hubs, the ways between the roots cost more than they bring.
	if p.roots == 1 && len(p.flows) > 0 && !p.hasHubs() {
		// The small trees take an eighth of a flow's work at degree 4. A root of higher degree needs less help.
		p.roots = 1 + int(math.Sqrt(float64(p.terms/len(p.flows)))/max(p.degreeAtArc(), 4))
	}
}

// polish balances the present flows under ever stiffer prices, while that helps.
func (p *packing) polish() {
	for idle := 0; idle < 3 && !p.Enough(p.best) && p.meter.Left() > closingPerTerm*int64(p.terms); idle++ {
		p.stiffness = min(1.5*p.stiffness, 20*firstStiffness)
		p.adjustAll()
		p.adjustAll()
		if _, gained := p.record(); gained {
			idle = -1
		}
		p.reprice(2)
	}
}

// record fits the amounts and keeps their bound, and reports whether that rose by a share worth having.
func (p *packing) record() (fitted []float64, gained bool) {
	value, fitted := p.fit()
	gained = value > 1.001*p.best
	if value > p.best {
		p.best = value
	}
	return fitted, gained
}

// grow adds flows, at most one for each vertex, until the meter is down to floor
// or has only the closing steps left above end. It returns the share of tries
// that gave none, which grows as the prices settle.
func (p *packing) grow(floor, end int64) (settled float64) {
	tried, failed, pathSteps, spreadSteps := 0, 0, 0, 0
	for tried < int(p.vertices) && p.terms < mostTerms &&
		p.meter.Left() > max(floor, end+closingPerTerm*int64(p.terms)) {
		// Paths between terminals get a third of the work.
		paths := len(p.terminals) > 1 && 2*pathSteps <= spreadSteps
		found, steps := p.growBatch(paths)
		if paths {
			pathSteps += steps
		} else {
			spreadSteps += steps
			tried += len(found)
		}
		for _, f := range found {
			if f != nil {
				steps += 9 * len(f.terms)
				p.adjust(f)
				p.adjust(f)
			}
			if f != nil && f.amount > 0 {
				p.flows = append(p.flows, f)
				p.terms += len(f.terms)
			} else if !paths {
				failed++
			}
		}
		p.meter.Spend(steps)
	}
	return float64(failed+1) / float64(tried+1)
}

// growBatch tries some flows at the same prices, on all threads, and returns them with the steps taken.
func (p *packing) growBatch(paths bool) (found []*flow, steps int) {
	found = make([]*flow, p.batch)
	flat.ForEach(len(p.growers), len(p.growers), func(lane int) {
		g := p.growers[lane]
		for i := lane; i < len(found); i += len(p.growers) {
			if paths {
				found[i] = g.path(p.terminals[scatter(p.turn+i, len(p.terminals))])
			} else {
				found[i] = g.spread(g.seed(p.turn+i), p.roots)
			}
		}
	})
	for _, g := range p.growers {
		steps += g.steps
		g.steps = 0
	}
	p.turn += len(found)
	// A batch is long enough to be worth a thread, and short enough that its flows seldom meet.
	p.batch = 2 * min(max(1, p.batch*min(200_000, 50*len(p.weight))/steps), p.batch)
	return found, steps
}
