package exact

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/symsub/symsub/clustering/internal/exact/pricing"
	"github.com/symsub/symsub/clustering/internal/lp"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// newPlan is a variable so that tests can force the other kind of pricing.
var newPlan = pricing.NewPlan

// maxRows bounds the dense inverse of the basis, to 32 MB.
const maxRows = 2000

// master solves the set-covering relaxation of a part by column generation.
//
// Any prizes under which no valid set has a negative reduced cost prove that
// their sum bounds the cut. The master keeps such prizes, and moves them toward
// the program's duals whenever pricing finds no set in the way. Vertices get a
// row only when the solution leaves them uncovered, which keeps the program small.
type master struct {
	*part
	meter   *work.Meter
	program *lp.Cover
	pool    *pool
	random  *rand.Rand
	degree  []float64
	threads int

	// The rest belongs to the current node.
	node    *node
	network *pricing.Network
	plan    *pricing.Plan
	// step is the share of the way to the duals at which to price next.
	step float64
}

func newMaster(meter *work.Meter, p *part, threads int) *master {
	// Leaving a vertex uncovered must cost more than the known cut, which is below 2.
	const penalty = 2
	m := &master{part: p, meter: meter, threads: threads, program: lp.NewCover(p.Len(), penalty),
		pool: newPool(p.Problem), random: rand.New(rand.NewPCG(1, 2))}
	for v := range int32(p.Len()) {
		m.degree = append(m.degree, p.Degree(v))
	}
	return m
}

// enter makes n the current node, and reports whether the meter has enough left to price it.
func (m *master) enter(n *node) bool {
	m.node = n
	m.program.Restrict(n.allows)
	m.program.DropSlackRows()
	m.network = n.network(m.Problem)
	m.meter.Spend(100 * size(m.Problem))
	m.plan = newPlan(m.meter, m.network)
	if m.plan == nil && m.meter.Left() < 20*int64(m.Len())*int64(size(m.Problem)) {
		return false
	}
	start, members := flat.Group(m.labels, int(slices.Max(m.labels))+1)
	for c := range len(start) - 1 {
		if column := m.pool.column(members[start[c]:start[c+1]]); column != nil && !column.Holds() && n.allows(column) {
			m.program.AddColumn(column)
		}
	}
	return true
}

// relax raises the bound of the current node until the node is pruned, the
// meter runs out, or only branching would help. It calls raised with each rise.
func (m *master) relax(raised func()) {
	n := m.node
	for m.step = 0.5; !m.beaten(n.bound) && m.program.Solve(m.meter); {
		duals, value := m.duals()
		if m.program.Columns() > 100+4*m.program.Rows() {
			m.program.Trim(50 + 2*m.program.Rows())
		}
		if m.recall(duals) {
			continue
		}
		// The program's value caps what the present rows can prove.
		gain, lack := value-total(n.prize), m.needed()-value
		settled := gain <= lack/10 || gain <= gapTolerance/8
		if (settled || gain < lack || lack > 0 && m.plan == nil) && m.addRows() {
			continue
		}
		m.round()
		if m.beaten(n.bound) || settled && m.fractional() {
			return
		}
		if !m.advance(duals, value, raised) && !m.addRows() {
			return
		}
	}
}

// advance prices at a point between the node's prizes and the duals. It either
// adds columns or moves the prizes there, and reports false if it did neither.
func (m *master) advance(duals []float64, value float64, raised func()) bool {
	if m.plan == nil {
		if m.priceByTabu(duals) {
			return true
		}
		// A complete search is dear, and no cheaper for a short step.
		m.step = 1
	}
	n, step := m.node, m.step
	proved := total(n.prize)
	if needed := m.needed(); value > needed && needed > proved {
		step = min(step, (needed-proved)/(value-proved))
	}
	prize := blend(n.prize, duals, step)
	sets, complete := m.price(prize)
	if m.offer(sets, duals) {
		m.step = max(0.25, 0.9*m.step)
		return true
	}
	if len(sets) > 0 || !complete || total(prize) <= proved {
		return false
	}
	n.prize, n.bound, m.step = prize, max(n.bound, m.boundFrom(prize)), min(1, 2*m.step)
	raised()
	return true
}

// duals returns the program's duals, which rounding may have left just below zero, and their sum.
func (m *master) duals() (duals []float64, value float64) {
	duals = slices.Clone(m.program.Duals())
	for v, dual := range duals {
		if dual < 1e-15 {
			duals[v] = 0
		}
	}
	m.meter.Spend(10 * len(duals))
	return duals, total(duals)
}

// boundFrom returns what prizes prove when pricing finds no set. Each cluster
// with a prize may still fall short of its prizes by the tolerance.
func (m *master) boundFrom(prize []float64) float64 {
	sum := 0.0
	for _, amount := range prize {
		sum += max(0, amount-pricing.Tolerance*1.1)
	}
	return m.unit.RoundUp(sum * (1 - 1e-12))
}

// needed returns a sum of prizes that is just enough to prune a node.
func (m *master) needed() float64 {
	return min(m.cut*(1-gapTolerance/8), m.cut-float64(m.unit)*(1-1e-3)+gapTolerance)
}

// price searches for sets of negative reduced cost, as [pricing.Branch] does.
func (m *master) price(prize []float64) (sets [][]int32, complete bool) {
	if m.plan != nil {
		sets, complete = m.plan.Price(m.meter, prize, 20+m.program.Rows()/2)
		if complete || len(sets) > 0 || m.meter.Spent() {
			return sets, complete
		}
		m.plan = nil
	}
	return pricing.Branch(m.meter, m.network, prize, m.threads)
}

// priceByTabu prices by local search, from the clusters in use and then from single
// vertices, and reports whether it added a column.
func (m *master) priceByTabu(duals []float64) bool {
	var used, single [][]int32
	for column := range m.program.Support {
		used = append(used, column.Members)
	}
	for v, dual := range duals {
		if dual > 0 {
			single = append(single, []int32{int32(v)})
		}
	}
	for _, starts := range [][][]int32{used, single, used, used} {
		if m.offer(pricing.TabuSearch(m.meter, m.network, duals, starts, m.random), duals) {
			return true
		}
	}
	return false
}

// offer adds the sets that improve the program, and reports whether any did.
func (m *master) offer(sets [][]int32, duals []float64) (added bool) {
	for _, set := range sets {
		m.meter.Spend(500 + 60*len(set))
		if column := m.pool.column(set); column != nil && m.improves(column, duals) {
			m.program.AddColumn(column)
			added = true
		}
	}
	return added
}

func (m *master) improves(column *lp.Column, duals []float64) bool {
	return !column.Holds() && reducedCost(column, duals) < -2*lp.Tolerance && m.node.allows(column)
}

// recall brings back the pool's best columns, and reports whether there were any.
func (m *master) recall(duals []float64) bool {
	type candidate struct {
		column *lp.Column
		cost   float64
	}
	var candidates []candidate
	for _, column := range m.pool.columns {
		if m.improves(column, duals) {
			candidates = append(candidates, candidate{column, reducedCost(column, duals)})
		}
	}
	m.meter.Spend(m.pool.members / 2)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
	for _, c := range candidates[:min(len(candidates), 20+m.program.Rows())] {
		m.program.AddColumn(c.column)
	}
	return len(candidates) > 0
}

// addRows gives rows to some of the least covered vertices, and reports whether
// there were any. Of vertices that the same clusters cover, it takes the one of
// highest degree, which tends to be the dearest to cover.
func (m *master) addRows() bool {
	coverage, pattern := make([]float64, m.Len()), make([]uint64, m.Len())
	for column, value := range m.program.Support {
		tag := m.random.Uint64()
		for _, v := range column.Members {
			coverage[v], pattern[v] = coverage[v]+value, pattern[v]^tag
		}
	}
	var uncovered []int32
	for v := range int32(m.Len()) {
		if coverage[v] < 1-1e-4 && !m.program.HasRow(v) {
			uncovered = append(uncovered, v)
		}
	}
	m.meter.Spend(20*m.Len() + 100*len(uncovered))
	m.random.Shuffle(len(uncovered), func(i, j int) { uncovered[i], uncovered[j] = uncovered[j], uncovered[i] })
	slices.SortStableFunc(uncovered, func(a, b int32) int {
		return cmp.Or(cmp.Compare(coverage[a], coverage[b]), cmp.Compare(m.degree[b], m.degree[a]))
	})
	taken, most := map[uint64]bool{}, min(5+m.program.Rows()/4, maxRows-m.program.Rows())
	added := 0
	for _, v := range uncovered {
		if added < most && (!taken[pattern[v]] || coverage[v] == 0) {
			taken[pattern[v]] = true
			added++
			m.program.AddRow(v)
			m.meter.Spend(30*m.program.Columns() + 20*m.program.Rows())
		}
	}
	return added > 0
}

func total(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

// blend returns the point that lies the given share of the way from a to b.
func blend(a, b []float64, share float64) []float64 {
	point := make([]float64, len(a))
	for v := range point {
		point[v] = (1-share)*a[v] + share*b[v]
	}
	return point
}
