package placement

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// valid is a problem that is well formed, with its defaults filled in.
type valid struct {
	Problem
	// resources names the resources in order.
	resources []string
	hostIndex map[string]int
}

// validate returns the first thing wrong with the problem, if anything is.
func validate(problem Problem) (*valid, error) {
	if capability.IsNil(problem.Boundary) {
		return nil, errors.New("the boundary function is nil")
	}
	p := &valid{Problem: problem, resources: slices.Sorted(maps.Keys(problem.Resources))}
	n := p.Boundary.Len()
	switch {
	case n < 0 || n > math.MaxInt32-2:
		return nil, fmt.Errorf("the boundary function has %d elements, outside 0 to %d", n, math.MaxInt32-2)
	case p.Minimize < MaxLoad || p.Minimize > HostsUsed:
		return nil, fmt.Errorf("objective %d is none of MaxLoad, Cut and HostsUsed", p.Minimize)
	case !flat.IsAmount(p.MoveCost * float64(n+1)):
		return nil, fmt.Errorf("the move cost is %v: it must be finite and not negative", p.MoveCost)
	case p.Start != nil && len(p.Start) != n:
		return nil, fmt.Errorf("length mismatch: the start has %d hosts for %d elements", len(p.Start), n)
	case len(p.Hosts) == 0:
		return nil, errors.New("there are no hosts")
	}
	if p.Weights == nil {
		p.Weights = slices.Repeat([]float64{1}, n)
	}
	for _, step := range []func() error{p.validateAmounts, p.validateHosts, p.validateGroups, p.validateWishes, p.given().Validate} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *valid) validateAmounts() error {
	err := p.validateColumn("weight", p.Weights)
	for _, resource := range p.resources {
		if err == nil {
			err = p.validateColumn(strconv.Quote(resource), p.Resources[resource])
		}
	}
	return err
}

func (p *valid) validateColumn(what string, amounts []float64) error {
	if n := p.Boundary.Len(); len(amounts) != n {
		return fmt.Errorf("length mismatch: there are %d values of %s for %d elements", len(amounts), what, n)
	}
	total := 0.0
	for i, x := range amounts {
		if !flat.IsAmount(x) {
			return fmt.Errorf("%s has %s %v: it must be finite and not negative", p.element(i), what, x)
		}
		total += x
	}
	if !flat.IsAmount(total) {
		return fmt.Errorf("the values of %s add up to more than a float64 holds", what)
	}
	return nil
}

// validateHosts also gives each host its name, and the scale that it really has.
func (p *valid) validateHosts() error {
	p.Hosts = slices.Clone(p.Hosts)
	p.hostIndex = make(map[string]int, len(p.Hosts))
	for h := range p.Hosts {
		host := &p.Hosts[h]
		if host.Name == "" {
			host.Name = strconv.Itoa(h)
		}
		if _, taken := p.hostIndex[host.Name]; taken {
			return fmt.Errorf("two hosts are named %q", host.Name)
		}
		p.hostIndex[host.Name] = h
		if err := p.validateLimits(h); err != nil {
			return err
		}
		if host.WeightOnly {
			host.BoundaryScale = 0
		} else if host.BoundaryScale == 0 {
			host.BoundaryScale = 1
		}
	}
	return nil
}

func (p *valid) validateLimits(h int) error {
	host := p.Hosts[h]
	if !flat.IsAmount(host.Budget) || host.Budget == 0 {
		return fmt.Errorf("%s has budget %v: it must be finite and positive", p.host(h), host.Budget)
	}
	if !flat.IsAmount(host.BoundaryScale) {
		return fmt.Errorf("%s has boundary scale %v: it must be finite and not negative", p.host(h), host.BoundaryScale)
	}
	for _, resource := range slices.Sorted(maps.Keys(host.Capacity)) {
		if _, known := p.Resources[resource]; !known {
			return fmt.Errorf("%s limits the unknown resource %q: the resources are %s",
				p.host(h), resource, list(p.resources, strconv.Quote))
		}
		if limit := host.Capacity[resource]; !(limit >= 0) {
			return fmt.Errorf("%s has a capacity of %v for %q: it must be 0 or more", p.host(h), limit, resource)
		}
	}
	return nil
}

func (p *valid) validateGroups() error {
	for g, group := range p.Together {
		if err := p.validateElements(fmt.Sprintf("Together group %d", g), group); err != nil {
			return err
		}
	}
	lastGroup := map[int]int{}
	for g, group := range p.Apart {
		if err := p.validateElements(fmt.Sprintf("Apart group %d", g), group); err != nil {
			return err
		}
		for _, i := range group {
			if last, seen := lastGroup[i]; seen && last == g {
				return fmt.Errorf("%s is listed twice in one apart group", p.element(i))
			}
			lastGroup[i] = g
		}
	}
	return p.validateElements("Isolated", p.Isolated)
}

func (p *valid) validateElements(where string, elements []int) error {
	for _, i := range elements {
		if n := len(p.Weights); i < 0 || i >= n {
			return fmt.Errorf("unknown element %d in %s: there are %d elements, numbered from 0", i, where, n)
		}
	}
	return nil
}

// validateWishes takes a pin or a tag that no host answers to for a slip of the pen.
func (p *valid) validateWishes() error {
	pinned, needy := slices.Sorted(maps.Keys(p.Pins)), slices.Sorted(maps.Keys(p.Needs))
	if err := errors.Join(p.validateElements("Pins", pinned), p.validateElements("Needs", needy)); err != nil {
		return err
	}
	for _, i := range pinned {
		if _, known := p.hostIndex[p.Pins[i]]; !known {
			return fmt.Errorf("%s is pinned to the unknown host %q: the hosts are %s",
				p.element(i), p.Pins[i], list(p.Hosts, func(host Host) string { return strconv.Quote(host.Name) }))
		}
	}
	tags := map[string]bool{}
	for _, host := range p.Hosts {
		for _, tag := range host.Tags {
			tags[tag] = true
		}
	}
	for _, i := range needy {
		for _, tag := range p.Needs[i] {
			if !tags[tag] {
				return fmt.Errorf("%s needs the tag %q, which no host has: the tags are %s",
					p.element(i), tag, list(slices.Sorted(maps.Keys(tags)), strconv.Quote))
			}
		}
	}
	return nil
}
