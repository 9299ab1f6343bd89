package multilevel

import "cmp"

// resetPrices starts every price at a multiple of the cut per unit of size.
func (p *partition) resetPrices(multiple float64) {
	p.calibrate(p.drawCutShare())
	p.setPrices(multiple * p.basePrice / baseShare)
}

// inheritPrices starts from the prices that a coarser level has found.
func (p *partition) inheritPrices(coarse *partition) {
	p.calibrate(coarse.cutShare)
	p.setPrices(p.basePrice / baseShare)
	for c := range coarse.clusters {
		p.clusters[c].price = coarse.clusters[c].price
	}
	if p.rules != nil && coarse.rules != nil {
		p.rules.inherit(coarse.rules)
	}
}

// drawCutShare returns how much of its worth the cut is charged beside a goal. Most
// goals are flat in places, where the cut shows the way. A total needs that least.
func (p *partition) drawCutShare() float64 {
	switch {
	case !p.in.Measures.HasGoal():
		return 1
	case p.in.Measures.Goal.IsTotal():
		return totalCutShares.draw(p.worker)
	}
	return cutShares.draw(p.worker)
}

// calibrate sets the least prices, and what the cut is charged.
func (p *partition) calibrate(cutShare float64) {
	cost := p.cost()
	if p.rules != nil && p.rules.goal != nil {
		p.cutWorth = p.rules.goal.exchangeRate(p)
		p.cutShare, p.cutWeight = cutShare, cutShare*p.cutWorth
		if p.in.Measures.Goal.IsTotal() && p.farWeight == 0 {
			// This total has its own slope, and the cut may pull another way.
			p.cutWeight = 0
		}
		cost = p.cutWorth * p.cut
	}
	if !(cost > 0) {
		cost = p.cutWorth * p.meanDegree()
	}
	usual := cost / p.sizeScale()
	p.basePrice = baseShare * usual
	if p.rules != nil {
		for _, rule := range p.rules.list {
			rule.calibrate(p, usual)
		}
	}
}

// setPrices sets the price of a unit of size, and those of the rules to match.
func (p *partition) setPrices(size float64) {
	for c := range p.clusters {
		p.clusters[c].price = size
	}
	if p.rules != nil {
		p.rules.setPrices(size)
	}
}

// unit is what temperatures are measured in: a boundary vertex's share of the cut.
func (p *partition) unit() float64 {
	unit := 2 * max(p.cut, 0) / float64(max(len(p.boundary), 1))
	if p.in.Measures != nil {
		unit = cmp.Or(unit, p.meanDegree())
	}
	return p.cutWorth * unit
}

// reprice follows a sweep. The prices of the budgets and of the rules may drift apart.
func (p *partition) reprice(budgets, rules drift) {
	p.shed(p.followPrices(budgets, rules), budgets.down >= 1)
}

// followPrices changes every price, and returns the highest of an excess, per unit of size.
func (p *partition) followPrices(budgets, rules drift) (dearest float64) {
	if p.hosts != nil {
		p.followLoads()
		p.findRoomiest()
	}
	for c := range p.clusters {
		dearest = max(dearest, p.clusters[c].reprice(budgets, p.basePrice))
	}
	p.work += int64(3 * len(p.clusters))
	if p.rules != nil {
		price, gauges := p.rules.reprice(rules, p.basePrice)
		dearest = max(dearest, price)
		p.work += int64(3 * gauges)
	}
	return dearest
}

// shed offers a move to the interior vertices whose charges are more than their
// edges would cost. No sweep of the boundary reaches them. Under a user's measure any
// vertex may be one, so it takes a sample of them unless it must be thorough.
func (p *partition) shed(dearest float64, thorough bool) {
	if dearest > p.looseAt || p.loose == nil && p.rules != nil {
		p.findLoose(3 * dearest)
	}
	if p.overfull == 0 && p.rules == nil {
		return
	}
	count, temperature := len(p.loose), 0.0
	if p.in.Measures != nil {
		temperature = p.temperature
		if !thorough || p.fits() {
			count = min(count, fewestShed+len(p.boundary)/4)
		}
	}
	// A random start spreads the loss when there is more on offer than needed.
	offset := p.below(len(p.loose))
	for i := range count {
		v := p.loose[(i+offset)%len(p.loose)]
		if x := &p.vertices[v]; x.interior() {
			allowed := -p.leaving(v)
			if temperature > 0 {
				allowed += temperature * p.exponential()
			}
			if p.cutWeight*x.leave < allowed {
				p.offer(v, allowed)
			}
		}
	}
	p.work += int64(4 * count)
	p.refreshEstimates()
}

// findLoose lists the vertices that it could pay to cut off whole, at prices up to the given one.
func (p *partition) findLoose(price float64) {
	p.loose = make([]int32, 0, len(p.loose))
	p.looseAt = price
	for v := range int32(len(p.vertices) - p.sealed()) {
		x := &p.vertices[v]
		bulk := x.weight - p.clusters[x.label].scale*x.degree
		if p.rules != nil {
			bulk = max(bulk, 0) + p.rules.bulk(v)
		}
		if bulk > infinity || p.cutWeight*x.degree < price*bulk {
			p.loose = append(p.loose, v)
		}
	}
	p.work += int64(len(p.vertices))
}
