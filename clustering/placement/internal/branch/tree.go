// Package branch searches all placements of a plain network, depth first.
//
// A partial placement counts only the links between the vertices that it has
// placed. That is no more than any completion pays, although a set's size can fall
// as it grows. So a branch that breaks a limit is dead, and a tree that dies on a
// few hard vertices proves as much about a problem of any size.
package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// Limits say which placements are of interest, beyond keeping the rules. They have no tolerance.
type Limits struct {
	// Load limits the largest load plus LoadPerMove for each move.
	Load, LoadPerMove float64
	// Cut limits the cut plus CutPerMove for each move.
	Cut, CutPerMove float64
	// Hosts limits the hosts in use.
	Hosts int
}

// Open returns limits that every placement is within.
func Open() Limits { return Limits{Load: math.Inf(1), Cut: math.Inf(1), Hosts: math.MaxInt} }

// Tree holds the state of a search. One goroutine uses it at a time.
type Tree struct {
	in *model.Problem
	*model.Hosting
	hardness
	whole bool
	// core is the vertices to place, hardest first. The rest count by their amounts alone.
	core []int32
	// twin[h] is the last host before h that is like it in every way, or -1.
	twin []int32

	labels []int32
	// netHosts and groupHosts list the hosts that each net and apart group has reached.
	netHosts, groupHosts [][]int32
	// trail lists the nets in the order in which they reached another host.
	trail []int32
	// total is the sum of each measure over all vertices.
	total []float64
	// levels[d] is the state with d vertices placed.
	levels []level
	outlook

	meter  *work.Meter
	limits Limits
	found  func(labels []int32, limits *Limits) bool
}

// level is a partial placement. Each has sums of its own, so that rounding does not build up.
type level struct {
	// used[m·k+h] is what host h holds of measure m: the size, and then each resource.
	used []float64
	// left is what the vertices that are not placed take of each measure.
	left       []float64
	hosts      []occupancy
	hostsUsed  int
	cut, moves float64
	choices    []choice
}

type occupancy uint8

const (
	empty occupancy = iota
	shared
	sealed
)

// New returns the tree of a problem with hosts, in which a move costs 1. whole
// says that every size is a whole number.
func New(in *model.Problem, focus Focus, whole bool) *Tree {
	const deepest, mostCells = 2048, 1 << 20
	s, k := in.Hosting, len(in.Hosting.Hosts)
	t := &Tree{
		in: in, Hosting: s, hardness: newHardness(in, focus), whole: whole, twin: twins(s),
		netHosts: make([][]int32, in.NumNets()), groupHosts: make([][]int32, s.Groups),
		labels: slices.Repeat([]int32{model.Nowhere}, in.Len()),
	}
	t.core = t.order(in, min(in.Len(), deepest, max(mostCells/k, 1)))
	measures := 1 + len(s.Demand)
	t.outlook = newOutlook(k, measures, in.NumNets())
	root := level{used: make([]float64, k*measures), left: make([]float64, measures), hosts: make([]occupancy, k)}
	for m := range root.left {
		for _, amount := range t.amounts(m) {
			root.left[m] += amount
		}
	}
	t.total = slices.Clone(root.left)
	t.levels = make([]level, len(t.core)+1)
	t.levels[0] = root
	return t
}

func twins(s *model.Hosting) []int32 {
	kinds, isHome := s.Kinds(), s.HomeHosts()
	twin := slices.Repeat([]int32{-1}, len(kinds))
	last := slices.Clone(twin)
	for h, kind := range kinds {
		if !isHome[h] {
			twin[h], last[kind] = last[kind], int32(h)
		}
	}
	return twin
}

func (t *Tree) amounts(measure int) []float64 {
	if measure == 0 {
		return t.in.Weight
	}
	return t.Demand[measure-1]
}

// Search calls found with each placement within the limits, but for trades of like
// hosts. found may tighten the limits, must not keep the labels, and returns whether to go on.
//
// It reports whether the search was complete. It is not if the meter runs out, if
// found stops it, or if the core has a placement and is not the whole problem.
func (t *Tree) Search(meter *work.Meter, limits Limits, found func(labels []int32, limits *Limits) bool) bool {
	t.meter, t.limits, t.found = meter, limits, found
	return t.descend(0, 0)
}

// descend takes the place in the core before which every vertex is placed.
func (t *Tree) descend(depth, first int) (complete bool) {
	at := &t.levels[depth]
	if !t.withinLimits(at) {
		return true
	}
	if depth == len(t.core) {
		return depth == t.in.Len() && t.found(t.labels, &t.limits) && !t.meter.Spent()
	}
	for t.labels[t.core[first]] != model.Nowhere {
		first++
	}
	v, steps := t.look(at, t.core[first:])
	if !t.meter.Spend(steps) {
		return false
	}
	slices.SortStableFunc(at.choices, func(a, b choice) int { return cmp.Compare(a.rank, b.rank) })
	for _, c := range at.choices {
		if at.hosts[c.host] == empty && t.twin[c.host] >= 0 && at.hosts[t.twin[c.host]] == empty {
			continue
		}
		mark := t.place(v, c.host, at, &t.levels[depth+1])
		complete = t.descend(depth+1, first)
		t.lift(v, mark)
		if !complete {
			return false
		}
	}
	return true
}

// place puts v on host h, and returns the length that trail had before.
func (t *Tree) place(v, h int32, from, to *level) (mark int) {
	*to = level{
		used: append(to.used[:0], from.used...), left: append(to.left[:0], from.left...),
		hosts: append(to.hosts[:0], from.hosts...), choices: to.choices,
		hostsUsed: from.hostsUsed, cut: from.cut, moves: from.moves + t.MoveCost(v, h),
	}
	if to.hosts[h] == empty {
		to.hostsUsed++
	}
	to.hosts[h] = shared
	if t.IsIsolated(v) {
		to.hosts[h] = sealed
	}
	for m := range to.left {
		to.used[m*len(t.Hosts)+int(h)] += t.amounts(m)[v]
		to.left[m] -= t.amounts(m)[v]
	}
	charge := func(host int32, weight float64) {
		to.used[host] += t.Hosts[host].Scale * weight
		to.cut += weight / 2
	}
	neighbours, weights := t.in.Edges(v)
	for i, u := range neighbours {
		if other := t.labels[u]; other != model.Nowhere && other != h {
			charge(h, weights[i])
			charge(other, weights[i])
		}
	}
	mark = len(t.trail)
	for _, e := range t.in.Nets(v) {
		hosts := t.netHosts[e]
		if slices.Contains(hosts, h) {
			continue
		}
		if len(hosts) == 1 {
			charge(hosts[0], t.in.NetWeight[e])
		}
		if len(hosts) > 0 {
			charge(h, t.in.NetWeight[e])
		}
		t.netHosts[e] = append(hosts, h)
		t.trail = append(t.trail, e)
	}
	for _, g := range t.GroupsOf(v) {
		t.groupHosts[g] = append(t.groupHosts[g], h)
	}
	t.labels[v] = h
	return mark
}

// lift undoes the last place.
func (t *Tree) lift(v int32, mark int) {
	for _, e := range t.trail[mark:] {
		t.netHosts[e] = t.netHosts[e][:len(t.netHosts[e])-1]
	}
	t.trail = t.trail[:mark]
	for _, g := range t.GroupsOf(v) {
		t.groupHosts[g] = t.groupHosts[g][:len(t.groupHosts[g])-1]
	}
	t.labels[v] = model.Nowhere
}
