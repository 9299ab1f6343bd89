package proptest

import (
	"cmp"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/settheory"
)

// FeasiblePlacementProblems generates placement problems of any size, under every
// objective, whose limits and rules were drawn around a placement that keeps them.
// Limits are often exactly tight. Some problems have a start, with or without a move cost.
//
// There are one to four hosts, and one more for every ten elements. In half of the
// problems they are alike. The generator heeds [WithMeasures] and the options of [SymmetricFunctions].
func FeasiblePlacementProblems(options ...Option) *rapid.Generator[placement.Problem] {
	return placementProblems(options, true)
}

// PlacementProblems is [FeasiblePlacementProblems] with some limits lowered and some
// rules drawn at random, so that a good part of the problems have no placement.
func PlacementProblems(options ...Option) *rapid.Generator[placement.Problem] {
	return placementProblems(options, false)
}

// planting draws a problem around a placement.
type planting struct {
	placement.Problem
	shape
	t *rapid.T
	// held lists the elements of each host in that placement.
	held     [][]int
	faithful bool
}

func placementProblems(options []Option, faithful bool) *rapid.Generator[placement.Problem] {
	c := newConfig(options)
	return rapid.Custom(func(t *rapid.T) placement.Problem {
		family, s := c.drawFamily(t), c.drawShape(t)
		p := planting{shape: s.even(), t: t, faithful: faithful}
		p.Boundary, p.Weights = family.draw(t, s), p.weights(t)
		p.Minimize = oneOf(t, "objective", placement.MaxLoad, placement.Cut, placement.HostsUsed)
		// With no weight to speak of, rounding alone would decide the loads.
		for i, w := range p.Weights {
			if family.isRounded() {
				p.Weights[i] = max(w, s.scale/4)
			}
		}
		p.held = make([][]int, between(t, 1, 4, "hosts")+s.n/10)
		labels := make([]int, s.n)
		for i := range labels {
			labels[i] = between(t, 0, len(p.held)-1, "planted host")
			p.held[labels[i]] = append(p.held[labels[i]], i)
		}
		p.drawHosts()
		if s.n > 0 {
			p.drawGroups()
			p.drawWishes()
		}
		p.drawStart()
		if c.measures {
			p.Limits, p.Goal = drawCriteria(t, asPlacement(p.Problem, labels), p.strays)
		}
		return p.Problem
	})
}

// strays reports whether the next rule or limit pays no heed to the planted placement.
func (p *planting) strays() bool { return !p.faithful && between(p.t, 0, 3, "strays") == 3 }

func (p *planting) drawHosts() {
	t := p.t
	p.Resources = map[string][]float64{}
	resources := []string{"memory", "disk"}[:between(t, 0, 2, "resources")]
	for _, name := range resources {
		p.Resources[name] = p.weights(t)
	}
	alike := rapid.Bool().Draw(t, "alike")
	scale := 0.0
	for h, members := range p.held {
		if h == 0 || !alike {
			scale = oneOf(t, "boundary scale", 1, 1, 0, 0.5, 0.25, 0x1p-4)
		}
		set := settheory.NewSet(p.n, members...)
		host := placement.Host{Name: "h" + strconv.Itoa(h), BoundaryScale: scale, WeightOnly: scale == 0}
		host.Capacity = map[string]float64{}
		host.Budget = cmp.Or(p.limit(total(p.Weights, set)+scale*max(p.Boundary.Eval(set), 0)), p.scale)
		for _, name := range resources {
			if alike || between(t, 0, 3, "unlimited") < 3 {
				host.Capacity[name] = p.limit(total(p.Resources[name], set))
			}
		}
		p.Hosts = append(p.Hosts, host)
	}
	if !alike {
		return
	}
	// The first pass gathers the largest limits, and the second hands them round.
	for h := 1; h < 2*len(p.Hosts); h++ {
		host, before := &p.Hosts[h%len(p.Hosts)], p.Hosts[(h-1)%len(p.Hosts)]
		host.Budget = max(host.Budget, before.Budget)
		for _, name := range resources {
			host.Capacity[name] = max(host.Capacity[name], before.Capacity[name])
		}
	}
}

func (p *planting) limit(used float64) float64 {
	if p.strays() {
		return used * oneOf(p.t, "shortfall", 1-0x1p-20, 0.875, 0.5)
	}
	return used * oneOf(p.t, "slack", 1, 1, 1.125, 1.5, 3)
}

// planted draws an element, and returns it with its host or, if the rule strays, with any.
func (p *planting) planted() (element, host int) {
	if element = p.element(p.t); p.strays() {
		return element, between(p.t, 0, len(p.held)-1, "host")
	}
	return element, slices.IndexFunc(p.held, func(members []int) bool { return slices.Contains(members, element) })
}

// rules calls draw a few times, and more often in a larger problem.
func (p *planting) rules(label string, draw func()) {
	for range max(between(p.t, -2, 2+p.n/10, label), 0) {
		draw()
	}
}

func (p *planting) drawGroups() {
	p.rules("together groups", func() {
		if i, h := p.planted(); len(p.held[h]) > 0 {
			p.Together = append(p.Together, []int{i, oneOf(p.t, "partner", p.held[h]...)})
		}
	})
	p.rules("apart groups", func() {
		var group, taken []int
		for range between(p.t, 2, 5, "rivals") {
			if i, h := p.planted(); !slices.Contains(group, i) && (!slices.Contains(taken, h) || p.strays()) {
				group, taken = append(group, i), append(taken, h)
			}
		}
		p.Apart = append(p.Apart, group)
	})
	p.rules("isolated elements", func() {
		i, h := p.planted()
		// A small host's elements become one group, so that one of them may be isolated.
		if small := len(p.held[h]) <= 2; small || p.strays() {
			if p.Isolated = append(p.Isolated, i); small && slices.Contains(p.held[h], i) {
				p.Together = append(p.Together, p.held[h])
			}
		}
	})
}

func (p *planting) drawWishes() {
	p.Pins, p.Needs = map[int]string{}, map[int][]string{}
	p.rules("pins", func() {
		i, h := p.planted()
		p.Pins[i] = p.Hosts[h].Name
	})
	p.rules("needs", func() {
		i, h := p.planted()
		tag := oneOf(p.t, "tag", "gpu", "ssd")
		p.Needs[i] = append(p.Needs[i], tag)
		for _, tagged := range []int{h, between(p.t, 0, len(p.held)-1, "another tagged host")} {
			if !slices.Contains(p.Hosts[tagged].Tags, tag) {
				p.Hosts[tagged].Tags = append(p.Hosts[tagged].Tags, tag)
			}
		}
	})
}

func (p *planting) drawStart() {
	if between(p.t, 0, 2, "start") < 2 {
		return
	}
	names := []string{"", "gone"}
	for _, host := range p.Hosts {
		names = append(names, host.Name, host.Name)
	}
	p.Start = make([]string, p.n)
	for i := range p.Start {
		p.Start[i] = oneOf(p.t, "earlier host", names...)
	}
	if p.MoveCost = oneOf(p.t, "move cost", 0, 0x1p-6, 0.25, 2); p.Minimize != placement.MaxLoad {
		p.MoveCost *= p.scale
	}
}
