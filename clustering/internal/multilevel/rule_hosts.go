package multilevel

import (
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
)

// apartRule prices the pairs of an apart group that share a host, with a gauge for each group.
type apartRule struct {
	meter
	*model.Hosting
	// crowd counts the members of each group on each host.
	crowd map[seat]int32
}

type seat struct{ group, host int32 }

func newApartRule(p *partition) rule {
	r := &apartRule{Hosting: p.in.Hosting, crowd: map[seat]int32{}}
	r.gauges = make([]gauge, r.Groups)
	for v, h := range p.labels {
		r.seat(int32(v), h)
	}
	return r
}

// calibrate prices a clash like cutting off a vertex.
func (r *apartRule) calibrate(p *partition, usual float64) {
	r.worth = p.cutWorth * p.meanDegree() / usual
}

func (r *apartRule) seat(v, h int32) {
	for _, g := range r.GroupsOf(v) {
		others := r.crowd[seat{g, h}]
		r.crowd[seat{g, h}] = others + 1
		r.set(g, r.gauges[g].size+float64(others))
	}
}

func (r *apartRule) move(v, from, to int32) {
	for _, g := range r.GroupsOf(v) {
		others := r.crowd[seat{g, from}] - 1
		r.crowd[seat{g, from}] = others
		r.set(g, r.gauges[g].size-float64(others))
	}
	r.seat(v, to)
}

func (r *apartRule) least(v, from int32) (least float64) {
	for _, g := range r.GroupsOf(v) {
		if r.gauges[g].over() {
			least -= r.gauges[g].price * float64(r.crowd[seat{g, from}]-1)
		}
	}
	return least
}

func (r *apartRule) price(v, from, to int32) float64 {
	price := r.least(v, from)
	for _, g := range r.GroupsOf(v) {
		price += r.gauges[g].price * float64(r.crowd[seat{g, to}])
	}
	return price
}

func (r *apartRule) charges(_, _ int32) (charges float64) {
	for g := 0; r.over > 0 && g < len(r.gauges); g++ {
		charges += r.gauges[g].price * r.gauges[g].size
	}
	return charges
}

func (r *apartRule) bulk(v int32) float64 {
	if len(r.GroupsOf(v)) > 0 {
		return math.Inf(1)
	}
	return 0
}

// homeRule charges for the vertices that are not where they stood before.
type homeRule struct {
	meter
	*model.Hosting
	p     *partition
	homes []int32
}

func newHomeRule(p *partition) rule {
	r := &homeRule{Hosting: p.in.Hosting, p: p}
	for v, h := range p.labels {
		r.cost += r.MoveCost(int32(v), h)
	}
	return r
}

func (r *homeRule) least(v, from int32) float64     { return -r.MoveCost(v, from) }
func (r *homeRule) price(v, from, to int32) float64 { return r.MoveCost(v, to) - r.MoveCost(v, from) }
func (r *homeRule) move(v, from, to int32)          { r.cost += r.price(v, from, to) }
func (r *homeRule) charges(_, _ int32) float64      { return r.cost }

func (r *homeRule) bulk(v int32) float64 {
	if r.MoveCost(v, int32(len(r.Hosts))) > r.p.cutWeight*r.p.vertices[v].degree {
		return math.Inf(1)
	}
	return 0
}

func (r *homeRule) suggest(v int32) []int32 {
	r.homes = r.homes[:0]
	for _, home := range r.Homes[v] {
		r.homes = append(r.homes, home.Host)
	}
	return r.homes
}
