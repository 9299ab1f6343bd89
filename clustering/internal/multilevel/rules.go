package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// rule is something beyond the cut and the budgets that a move is charged for: a limit
// that is priced while it is passed, or a share of the objective. A new kind of
// limit is a new rule, made in [newRules].
type rule interface {
	// least returns a bound on the change in the rule's charges, wherever v goes.
	// It is asked of every boundary vertex, and so should be cheap.
	least(v, from int32) float64
	// price returns the change in the charges if v moved.
	price(v, from, to int32) float64
	move(v, from, to int32)
	// charges returns the present charges, less any that no move between g and h can change.
	charges(g, h int32) float64
	// bulk is the size that v is priced like. It is infinite if v might gain by a move at any price.
	bulk(v int32) float64

	// The rest have defaults in [meter].

	state() *meter
	// calibrate sets the meter's worth, given the usual price of a unit of size.
	calibrate(p *partition, usual float64)
	// suggest names clusters that v has no link to, and might gain by joining.
	suggest(v int32) []int32
	// settle brings the meter up to date after moves, and reports whether it is exact.
	settle() bool
	// review follows each sweep.
	review()
	// confirm holds the rule's running sums to a user's Eval.
	confirm()
}

// meter is the state that all rules have in common.
type meter struct {
	gauges []gauge
	// worth is the size that a unit of excess is priced like.
	worth float64
	// over counts the gauges that are over their limits, and breach sums how far.
	over   int
	breach float64
	// cost is the rule's share of the objective. aim says that its gauges only steer that.
	cost float64
	aim  bool
}

func (m *meter) state() *meter               { return m }
func (*meter) calibrate(*partition, float64) {}
func (*meter) suggest(int32) []int32         { return nil }
func (*meter) settle() bool                  { return true }
func (*meter) confirm()                      {}
func (*meter) review()                       {}

// set gives a gauge a new size.
func (m *meter) set(i int32, size float64) {
	g := &m.gauges[i]
	if g.over() {
		m.over--
		m.breach -= model.Breach(g.size, g.bound)
	}
	g.size = size
	if m.over == 0 {
		m.breach = 0
	}
	if g.over() {
		m.over++
		m.breach += model.Breach(g.size, g.bound)
	}
}

// rules is all the rules of a partition. Pins and tags have no price, as no move ever breaks them.
type rules struct {
	// Hosting is empty in a clustering.
	*model.Hosting
	list   []rule
	meters []*meter
	// goal is the rule of the user's goal, or nil.
	goal goalRule
	// order is the rule of the first limit that keeps the clusters in order, or nil.
	order *orderRule
	// asking is set if a measure is known only by its calls. One sweep of those may outlast a time limit.
	asking *worker
	// mindHosts says that like hosts differ under some rule.
	mindHosts bool
	// leasts holds each rule's least for the vertex bounded, unless that is -1.
	leasts  []float64
	bounded int32
	// moved says that the rules must settle, and rough that some then gave an estimate.
	moved, rough bool
}

// newRules returns nil if the partition has nothing to keep but its budgets.
func newRules(p *partition) *rules {
	r := &rules{Hosting: p.in.Hosting, bounded: -1}
	if r.Hosting == nil {
		r.Hosting = &model.Hosting{}
	}
	for resource := range r.Demand {
		r.add(newResourceRule(p, resource))
	}
	if r.Apart != nil {
		r.add(newApartRule(p))
	}
	if r.Homes != nil {
		r.add(newHomeRule(p))
	}
	r.mindHosts = r.list != nil || r.Allowed != nil || !p.in.Measures.IgnoreNumbering()
	if p.in.Measures != nil {
		r.addMeasures(p)
	}
	if r.list == nil && r.Allowed == nil {
		return nil
	}
	r.leasts = make([]float64, len(r.list))
	return r
}

func (r *rules) add(more ...rule) {
	for _, rule := range more {
		if rule != nil {
			r.list, r.meters = append(r.list, rule), append(r.meters, rule.state())
		}
	}
}

func (r *rules) settle() {
	if !r.moved {
		return
	}
	r.moved, r.rough = false, false
	for _, rule := range r.list {
		if !rule.settle() {
			r.rough = true
		}
	}
}

// least returns a bound on the change in the charges, wherever v goes.
func (r *rules) least(v, from int32) (least float64) {
	r.settle()
	for i, rule := range r.list {
		r.leasts[i] = rule.least(v, from)
		least += r.leasts[i]
	}
	r.bounded = v
	return least
}

// surplus returns by how much a move's charges pass their bound. It stops asking
// once that is over room, so a dear rule is asked only about moves that the others allow.
func (r *rules) surplus(v, from, to int32, room float64) (surplus float64) {
	if room < 0 {
		return 0
	}
	if r.asking != nil && r.asking.stopped() {
		return infinity
	}
	if r.bounded != v {
		r.least(v, from)
	}
	for i := 0; i < len(r.list) && surplus <= room; i++ {
		surplus += r.list[i].price(v, from, to) - r.leasts[i]
	}
	return surplus
}

func (r *rules) move(v, from, to int32) {
	for _, rule := range r.list {
		rule.move(v, from, to)
	}
	r.moved, r.bounded = true, -1
}

func (r *rules) charges(g, h int32) (charges float64) {
	r.settle()
	for _, rule := range r.list {
		charges += rule.charges(g, h)
	}
	return charges
}

func (r *rules) bulk(v int32) (bulk float64) {
	for _, rule := range r.list {
		bulk += rule.bulk(v)
	}
	return bulk
}

// hold reports whether every limit does.
func (r *rules) hold() bool {
	r.settle()
	return !slices.ContainsFunc(r.meters, func(m *meter) bool { return m.over > 0 && !m.aim })
}

// breach is the Broken of a [model.Score], but for how much a clash counts. Each
// rule's is divided among its gauges, or among so many if that is fewer.
func (r *rules) breach(among int) (breach float64) {
	r.settle()
	for _, m := range r.meters {
		if m.over > 0 && !m.aim {
			breach += max(m.breach, model.Tolerance) / float64(min(len(m.gauges), among))
		}
	}
	return breach
}

// cost is the rules' share of the objective.
func (r *rules) cost() (cost float64) {
	r.settle()
	for _, m := range r.meters {
		cost += m.cost
	}
	return cost
}

// setPrices sets every price to that of a unit of size.
func (r *rules) setPrices(size float64) {
	for _, m := range r.meters {
		for i := range m.gauges {
			m.gauges[i].price = size * m.worth
		}
	}
	r.review()
}

// inherit takes over the prices of a coarser level.
func (r *rules) inherit(coarse *rules) {
	if r.order != nil {
		r.order.inherit(coarse.order)
	}
	for at, m := range r.meters[:min(len(r.meters), len(coarse.meters))] {
		for i := range min(len(m.gauges), len(coarse.meters[at].gauges)) {
			m.gauges[i].price = coarse.meters[at].gauges[i].price
		}
	}
	r.review()
}

// reprice returns the highest price of an excess, per unit of size, and counts the gauges.
func (r *rules) reprice(d drift, base float64) (dearest float64, gauges int) {
	r.review()
	for _, m := range r.meters {
		for i := range m.gauges {
			dearest = max(dearest, m.gauges[i].reprice(d, base*m.worth)/m.worth)
		}
		gauges += len(m.gauges)
	}
	return dearest, gauges
}

func (r *rules) review() {
	for _, rule := range r.list {
		rule.review()
	}
	r.moved, r.bounded = true, -1
	r.settle()
}

func sum(amounts []float64) (total float64) {
	for _, amount := range amounts {
		total += amount
	}
	return total
}
