package placement

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/symsub/symsub/clustering/internal/criteria"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// Check measures any placement of p, given as an index in p.Hosts for each element,
// and lists the rules that it breaks.
//
// The error is for a malformed problem or a failed evaluation, not for an
// infeasible placement.
func Check(ctx context.Context, p Problem, labels []int) (Verdict, error) {
	checked, err := validate(p)
	if err != nil {
		return Verdict{}, err
	}
	if err := checked.validateLabels(labels); err != nil {
		return Verdict{}, err
	}
	e, err := newEngine(ctx, checked.Boundary, checked.Weights, nil, 1)
	if err != nil {
		return Verdict{}, err
	}
	hosts := flat.Convert[int32](labels)
	boundaries, err := hostBoundaries(ctx, e, hosts, len(p.Hosts))
	if err != nil {
		return Verdict{}, err
	}
	const confirming = 5 * time.Second
	if err := e.Confirm(ctx, hosts, boundaries, confirming); err != nil {
		return Verdict{}, err
	}
	measures, err := criteria.New(checked.given(), nil, 0, nil)
	if err != nil {
		return Verdict{}, err
	}
	return checked.judge(slices.Clone(labels), boundaries, measures)
}

func (p *valid) validateLabels(labels []int) error {
	if n := len(p.Weights); len(labels) != n {
		return fmt.Errorf("length mismatch: the placement has %d labels for %d elements", len(labels), n)
	}
	for i, h := range labels {
		if h < 0 || h >= len(p.Hosts) {
			return fmt.Errorf("%s is on the unknown host %d: there are %d hosts, numbered from 0", p.element(i), h, len(p.Hosts))
		}
	}
	return nil
}

// judge reads the rules as the user gave them, and not in the form that the search uses.
func (p *valid) judge(labels []int, boundaries []float64, measures *criteria.Set) (Verdict, error) {
	v := Verdict{Layout: p.layout(labels, boundaries)}
	p.checkAmounts(&v)
	p.checkTogether(&v)
	p.checkApart(&v)
	p.checkIsolated(&v)
	p.checkWishes(&v)
	if err := p.checkMeasures(&v, measures); err != nil {
		return Verdict{}, err
	}
	v.Value = p.value(v.MaxLoad, p.cost(v.Cut, v.GoalValue), v.HostsUsed, p.MoveCost*p.chargedMoves(v.Moves))
	return v, nil
}

func (p *valid) layout(labels []int, boundaries []float64) Layout {
	l := Layout{Labels: labels, Hosts: make([]Usage, len(p.Hosts))}
	sizes := make([]int, len(p.Hosts))
	for _, h := range labels {
		sizes[h]++
	}
	for h, size := range sizes {
		l.Hosts[h].Members = make([]int, 0, size)
	}
	for i, h := range labels {
		l.Hosts[h].Members = append(l.Hosts[h].Members, i)
	}
	for h, host := range p.Hosts {
		u := &l.Hosts[h]
		u.Name = host.Name
		u.Weight = total(p.Weights, u.Members)
		u.Boundary = boundaries[h]
		limits := model.Host{Budget: host.Budget, Scale: host.BoundaryScale}
		u.Size, u.Load = limits.Size(u.Weight, u.Boundary), limits.Load(u.Weight, u.Boundary)
		u.Resources = make(map[string]float64, len(p.resources))
		for resource, demand := range p.Resources {
			u.Resources[resource] = total(demand, u.Members)
		}
		l.MaxLoad = max(l.MaxLoad, u.Load)
		l.Cut += u.Boundary / 2
		l.HostsUsed += min(len(u.Members), 1)
	}
	for i, from := range p.Start {
		if to := p.Hosts[labels[i]].Name; from != "" && from != to {
			l.Moves = append(l.Moves, Move{i, from, to})
		}
	}
	return l
}

// chargedMoves counts the moves from hosts that are still there.
func (p *valid) chargedMoves(moves []Move) (charged float64) {
	for _, move := range moves {
		if _, remains := p.hostIndex[move.From]; remains {
			charged++
		}
	}
	return charged
}

// value returns the objective, given the charge for all moves.
func (p *valid) value(maxLoad, cut float64, hostsUsed int, charge float64) float64 {
	switch p.Minimize {
	case MaxLoad:
		return maxLoad + charge
	case Cut:
		return cut + charge
	default:
		return float64(hostsUsed)
	}
}

func total[Index int | int32](amounts []float64, members []Index) (sum float64) {
	for _, i := range members {
		sum += amounts[i]
	}
	return sum
}

func (v *Verdict) add(rule Rule, host int, elements []int, message string) {
	v.Violations = append(v.Violations, Violation{Rule: rule, Host: host, Elements: slices.Clone(elements), Message: message})
}

func (p *valid) checkAmounts(v *Verdict) {
	for h, u := range v.Hosts {
		host := p.Hosts[h]
		if p.Minimize != MaxLoad && !model.Fits(u.Load, 1) {
			v.add(RuleBudget, h, u.Members,
				fmt.Sprintf("%s has size %s, over its budget of %s", p.host(h), amount(u.Size), amount(host.Budget)))
		}
		for _, resource := range p.resources {
			if limit, limited := host.Capacity[resource]; limited && !model.Fits(u.Resources[resource], limit) {
				v.add(RuleResource, h, u.Members, fmt.Sprintf("%s holds %s of %s, over its capacity of %s",
					p.host(h), amount(u.Resources[resource]), resource, amount(limit)))
			}
		}
	}
}

func (p *valid) checkTogether(v *Verdict) {
	for _, group := range p.Together {
		at := slices.IndexFunc(group, func(i int) bool { return v.Labels[i] != v.Labels[group[0]] })
		if at < 0 {
			continue
		}
		i, j := group[0], group[at]
		v.add(RuleTogether, v.Labels[i], group, fmt.Sprintf("%s and %s must stay together, but are on %s and %s",
			p.element(i), p.element(j), p.host(v.Labels[i]), p.host(v.Labels[j])))
	}
}

func (p *valid) checkApart(v *Verdict) {
	for _, group := range p.Apart {
		sharing := map[int][]int{}
		for _, i := range group {
			sharing[v.Labels[i]] = append(sharing[v.Labels[i]], i)
		}
		for _, h := range slices.Sorted(maps.Keys(sharing)) {
			if members := sharing[h]; len(members) > 1 {
				v.add(RuleApart, h, members,
					fmt.Sprintf("%s must be apart, but share %s", p.elements(members), p.host(h)))
			}
		}
	}
}

func (p *valid) checkIsolated(v *Verdict) {
	if len(p.Isolated) == 0 {
		return
	}
	group, _ := flat.JoinGroups(len(v.Labels), p.Together)
	for _, i := range slices.Compact(slices.Sorted(slices.Values(p.Isolated))) {
		h := v.Labels[i]
		company := slices.DeleteFunc(slices.Clone(v.Hosts[h].Members), func(j int) bool { return group[j] == group[i] })
		if len(company) > 0 {
			v.add(RuleIsolate, h, append([]int{i}, company...),
				fmt.Sprintf("%s must be isolated, but shares %s with %s", p.element(i), p.host(h), p.elements(company)))
		}
	}
}

func (p *valid) checkWishes(v *Verdict) {
	for _, i := range slices.Sorted(maps.Keys(p.Pins)) {
		if h, pin := v.Labels[i], p.hostIndex[p.Pins[i]]; h != pin {
			v.add(RulePin, h, []int{i},
				fmt.Sprintf("%s is pinned to %s, but is on %s", p.element(i), p.host(pin), p.host(h)))
		}
	}
	for _, i := range slices.Sorted(maps.Keys(p.Needs)) {
		for _, tag := range p.Needs[i] {
			if h := v.Labels[i]; !slices.Contains(p.Hosts[h].Tags, tag) {
				v.add(RuleNeeds, h, []int{i},
					fmt.Sprintf("%s needs the tag %q, which %s lacks", p.element(i), tag, p.host(h)))
			}
		}
	}
}
