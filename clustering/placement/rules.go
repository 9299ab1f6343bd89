package placement

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
)

// hosting states the rules for each element, but for Together. A move costs 1.
func (p *valid) hosting() *model.Hosting {
	n := len(p.Weights)
	s := &model.Hosting{Hosts: make([]model.Host, len(p.Hosts)), Allowed: p.allowed(), Homes: p.homes()}
	for h, host := range p.Hosts {
		s.Hosts[h] = model.Host{Budget: host.Budget, Scale: host.BoundaryScale, Index: int32(h)}
		for _, resource := range p.resources {
			limit, limited := host.Capacity[resource]
			if !limited {
				limit = math.Inf(1)
			}
			s.Hosts[h].Capacity = append(s.Hosts[h].Capacity, limit)
		}
	}
	for _, resource := range p.resources {
		s.Demand = append(s.Demand, p.Resources[resource])
	}
	if s.Groups = len(p.Apart); s.Groups > 0 {
		s.Apart = make([][]int32, n)
	}
	for g, group := range p.Apart {
		for _, i := range group {
			s.Apart[i] = append(s.Apart[i], int32(g))
		}
	}
	if len(p.Isolated) > 0 {
		s.Isolated = make([]bool, n)
	}
	for _, i := range p.Isolated {
		s.Isolated[i] = true
	}
	return s
}

func (p *valid) allowed() []model.HostSet {
	if len(p.Pins)+len(p.Needs) == 0 {
		return nil
	}
	allowed := make([]model.HostSet, len(p.Weights))
	named, tagged := map[string]model.HostSet{}, map[string]model.HostSet{}
	for i, name := range p.Pins {
		if named[name] == nil {
			named[name] = model.HostsWhere(len(p.Hosts), func(h int32) bool { return p.Hosts[h].Name == name })
		}
		allowed[i] = named[name]
	}
	for i, tags := range p.Needs {
		for _, tag := range tags {
			if tagged[tag] == nil {
				tagged[tag] = model.HostsWhere(len(p.Hosts), func(h int32) bool {
					return slices.Contains(p.Hosts[h].Tags, tag)
				})
			}
			allowed[i] = allowed[i].And(tagged[tag])
		}
	}
	return allowed
}

func (p *valid) homes() [][]model.Home {
	if p.Start == nil {
		return nil
	}
	each := make([]model.Home, len(p.Hosts))
	for h := range each {
		each[h] = model.Home{Host: int32(h), Cost: 1}
	}
	homes := make([][]model.Home, len(p.Start))
	for i, name := range p.Start {
		if h, remains := p.hostIndex[name]; remains {
			homes[i] = each[h : h+1 : h+1]
		}
	}
	return homes
}
