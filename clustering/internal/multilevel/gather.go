package multilevel

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// group is a set of vertices that will become one.
type group struct {
	weight, boundary float64
	// pull is scratch: how strongly the group holds the vertex being placed.
	pull               float64
	members, terminals int32
}

// texture is how a hierarchy is built. No one choice suits every network.
type texture struct {
	// growth bounds a group's weight, in mean weights of the level.
	growth float64
	// loyalty is the least pull that a vertex follows, as a share of its strongest.
	loyalty float64
	// lateness moves the times of a [timeline] from the earliest, at 0, to the latest, at 1.
	lateness float64
	// byShare rates a group by the share of its boundary that the vertex holds, not by its size.
	byShare bool
	// stars lets a vertex that founds a group bring all its strong neighbours, which saves levels.
	stars bool
	// hubs lifts the bound on growth for a group that holds half of a vertex's links.
	hubs bool
	// loneTerminals keeps terminals out of groups. Cutting one off then stays a single move.
	loneTerminals bool
}

// grouping gathers vertices into groups, each named by one member.
type grouping struct {
	*worker
	in *model.Problem
	// guide, if set, keeps vertices with different labels apart.
	guide  []int32
	labels []int32
	groups []group
	near   []int32
	// sizeCap bounds a group's size, unless joining makes it no larger.
	sizeCap, weightCap float64
	// lightest is added to weights in ratings, so that weightless vertices do not rule them.
	lightest float64
	scale    float64
	// demands is nil unless some vertices ask more of their hosts than budget.
	demands *demands
	// timeline is nil unless the groups must close no cycle.
	timeline *timeline
	texture
}

// gather labels groups of vertices that are tied closely and together no larger
// than the share grain of a budget. Each vertex that is still alone joins its best
// neighbouring group.
func gather(w *worker, in *model.Problem, guide []int32, grain float64, tx texture) (labels []int32, count int) {
	n, total := in.Len(), sum(in.Weight)
	budget, scale := typical(in)
	if hosted(in) {
		budget = max(budget, total/float64(len(in.Hosting.Hosts)))
	}
	g := grouping{
		worker: w, in: in, guide: guide, labels: flat.Identity(n), groups: make([]group, n),
		sizeCap:   grain * budget,
		weightCap: tx.growth * total / float64(n),
		lightest:  max(0.1*total/float64(n), budget*1e-12),
		scale:     scale,
		demands:   newDemands(in, grain),
		texture:   tx,
	}

	// Blocks of vertices go in parallel. Those that reach outside their block wait for the end.
	blockSize := 1 << 16
	if acyclicGroups.runsOn(in) {
		g.timeline, blockSize = newTimeline(w, in.Measures.Arcs(), guide, g.labels, tx.lateness), n
	}
	blocks, seed := (n+blockSize-1)/blockSize, w.random()
	waiting, work := make([][]int32, blocks), make([]int64, blocks)
	flat.ForEach(w.threads, blocks, func(b int) {
		block := g
		block.worker = newWorker(w.ctx, seed+uint64(b))
		waiting[b] = block.placeBlock(int32(b*blockSize), int32(min(n, (b+1)*blockSize)))
		work[b] = block.work
	})
	for b := range blocks {
		w.work += work[b]
		for _, v := range waiting[b] {
			if g.groups[v].members == 1 {
				g.place(v)
			}
		}
	}
	w.work += int64(40*n + 5*len(in.Adj))
	return g.labels, flat.Compact(g.labels)
}

// placeBlock places the vertices from first to end whose neighbours all lie in
// that range, and returns the others.
func (g *grouping) placeBlock(first, end int32) (waiting []int32) {
	in := g.in
	for v := first; v < end; v++ {
		g.groups[v] = group{weight: in.Weight[v], boundary: in.Degree(v), members: 1, terminals: in.Terminals[v]}
	}
	outside := func(u int32) bool { return u < first || u >= end }
	netLeaves := func(e int32) bool { pins := in.Pins(e); return outside(pins[0]) || outside(pins[len(pins)-1]) }
	leaves := func(v int32) bool {
		neighbours, _ := in.Edges(v)
		return slices.ContainsFunc(neighbours, outside) || slices.ContainsFunc(in.Nets(v), netLeaves)
	}
	whole := int(end-first) == in.Len()
	// Shuffling short runs keeps the locality of the numbering.
	const run = 512
	order := make([]int32, 0, min(run, end-first))
	for from := first; from < end; from += run {
		order = order[:0]
		for v := from; v < min(from+run, end); v++ {
			order = append(order, v)
		}
		g.shuffle(order)
		for _, v := range order {
			switch {
			case g.groups[v].members != 1:
			case whole || !leaves(v):
				g.place(v)
			default:
				waiting = append(waiting, v)
			}
		}
	}
	return waiting
}

// place puts v, which is alone, in its best neighbouring group.
func (g *grouping) place(v int32) {
	// A weak edge is a likely cut, even when every strong neighbour is full.
	least := g.loyalty * g.rate(v)
	best, bestRating := int32(-1), 0.0
	for _, label := range g.near {
		other := &g.groups[label]
		if other.pull < least {
			continue
		}
		bulk := other.boundary
		if !g.byShare {
			bulk = math.Sqrt(g.size(other) + g.lightest)
		}
		rating := other.pull / bulk * (1 + 0.2*g.uniform())
		if rating > bestRating && g.joinable(v, label, other.pull) {
			best, bestRating = label, rating
		}
	}
	star := false
	if best >= 0 {
		star = g.stars && g.groups[best].members == 1
		g.join(v, best, g.groups[best].pull)
	}
	for _, label := range g.near {
		other := &g.groups[label]
		if star && other.members == 1 && other.pull >= least && g.joinable(label, best, other.pull) {
			g.join(label, best, other.pull)
		}
		other.pull = 0
	}
}

func (g *grouping) size(of *group) float64 { return of.weight + g.scale*of.boundary }

// joinable reports whether v, which is alone, may join a group that holds it with the given pull.
func (g *grouping) joinable(v, label int32, pull float64) bool {
	own, other := &g.groups[v], &g.groups[label]
	terminals := own.terminals + other.terminals
	if terminals > 1 || terminals > 0 && g.loneTerminals {
		return false
	}
	// For nets the saving is an estimate, which is enough to steer by.
	size := g.size(own) + g.size(other) - g.scale*2*pull
	// A hub may take all its dependants at once, or they would be left behind.
	heavy := own.weight+other.weight > g.weightCap && !(g.hubs && 2*pull >= own.boundary)
	if (size > g.sizeCap || heavy) && size > g.size(own) && size > g.size(other) {
		return false
	}
	return (g.demands == nil || g.demands.joinable(v, label)) && (g.timeline == nil || g.timeline.joinable(v, label))
}

func (g *grouping) join(v, label int32, pull float64) {
	if g.demands != nil {
		g.demands.join(v, label)
	}
	if g.timeline != nil {
		g.timeline.join(v, label)
	}
	own, other := &g.groups[v], &g.groups[label]
	other.weight += own.weight
	other.boundary += own.boundary - 2*pull
	other.terminals += own.terminals
	other.members++
	own.members, g.labels[v] = 0, label
}

// rate fills in the pull of the groups near v, and returns the strongest.
func (g *grouping) rate(v int32) (strongest float64) {
	g.near = g.near[:0]
	neighbours, weights := g.in.Edges(v)
	for i, u := range neighbours {
		if g.guide == nil || g.guide[u] == g.guide[v] {
			strongest = max(strongest, g.attract(u, weights[i]))
		}
	}
	for _, e := range g.in.Nets(v) {
		pins, pull := nearPins(g.in.Network, e, v)
		g.work += int64(5 * len(pins))
		for _, u := range pins {
			if u != v && (g.guide == nil || g.guide[u] == g.guide[v]) {
				strongest = max(strongest, g.attract(u, pull))
			}
		}
	}
	return strongest
}

func (g *grouping) attract(u int32, pull float64) float64 {
	label := g.labels[u]
	other := &g.groups[label]
	if other.pull == 0 {
		g.near = append(g.near, label)
	}
	other.pull += pull
	return other.pull
}
