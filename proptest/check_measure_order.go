package proptest

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// checkOrder holds Eval to the arcs. Random parts nearly always form a cycle, so it also tries
// one element apart from all the rest.
func (c *measureCheck) checkOrder() error {
	ordered, ok := measure.As[measure.Ordered](c.m)
	if !ok {
		return nil
	}
	var arcs [][2]int
	for from, to := range ordered.Arcs() {
		if min(from, to) < 0 || max(from, to) >= c.n {
			return fmt.Errorf("it has an arc from %d to %d, but there are %d elements", from, to, c.n)
		}
		arcs = append(arcs, [2]int{from, to})
	}
	for drawn := range c.partitions(16) {
		lone := drawn
		lone.Labels = slices.Repeat(drawn.Labels[:1], c.n)
		lone.Labels[c.random.IntN(c.n)] = drawn.Labels[c.random.IntN(c.n)]
		for _, p := range []measure.Partition{drawn, lone} {
			if value, inOrder := c.value(p), hasOrder(p.Labels, arcs); inOrder && value != 0 {
				return fmt.Errorf("its arcs put the parts of %s in an order, but Eval gives %v and not 0", showPartition(p), value)
			} else if !inOrder && value < 1 {
				return fmt.Errorf("its arcs make a cycle of the parts of %s, but Eval gives %v and not 1 or more", showPartition(p), value)
			}
		}
	}
	return nil
}

func hasOrder(labels []int, arcs [][2]int) bool {
	parts := simple.NewDirectedGraph()
	for _, arc := range arcs {
		if from, to := labels[arc[0]], labels[arc[1]]; from != to {
			parts.SetEdge(simple.Edge{F: simple.Node(from), T: simple.Node(to)})
		}
	}
	_, err := topo.Sort(parts)
	return err == nil
}

// checkStarts gives a starter drafts whose parts may have only so many elements.
func (c *measureCheck) checkStarts() error {
	starter, ok := measure.As[measure.Starter](c.m)
	if !ok {
		return nil
	}
	for k, most := range []int{1, 2, c.n/4 + 1, c.n/2 + 1, c.n} {
		var from []int
		if k%2 == 1 {
			from = c.forEval(c.partition()).Labels
		}
		seed := c.random.Uint64()
		start := func() settheory.Partition {
			return slices.Clone(starter.Start(&draft{parts: elements(c.n), most: most}, slices.Clone(from), seed))
		}
		first, again := start(), start()
		switch {
		case !slices.Equal(first, again):
			return fmt.Errorf("one seed gave the start %s, and then %s", law.Brief(first), law.Brief(again))
		case first == nil:
		case len(first) != c.n || slices.Min(first) < 0 || slices.Max(first) >= c.n:
			return fmt.Errorf("the start %s does not give each of %d elements a part of the draft", law.Brief(first), c.n)
		case slices.ContainsFunc(first.Blocks(), func(block []int) bool { return len(block) > most }):
			return fmt.Errorf("the start %s has a part that the draft refused, of more than %d elements", law.Brief(first), most)
		}
	}
	return nil
}

// draft is a [measure.Draft] in which each part is numbered by one of its elements.
type draft struct {
	parts          []int
	most, restarts int
}

func (d *draft) Restart() bool {
	const mostRestarts = 3
	if d.restarts == mostRestarts {
		return false
	}
	d.restarts++
	d.parts = elements(len(d.parts))
	return true
}

func (d *draft) Part(i int) int { return d.parts[i] }

func (d *draft) Join(joining []int) bool {
	parts := settheory.NewSet(len(d.parts))
	for _, i := range joining {
		parts.Add(d.parts[i])
	}
	members := slices.DeleteFunc(elements(len(d.parts)), func(i int) bool { return !parts.Contains(d.parts[i]) })
	if len(members) > d.most {
		return false
	}
	for _, i := range members {
		d.parts[i] = members[0]
	}
	return true
}
