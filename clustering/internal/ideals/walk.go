package ideals

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// part is what the vertices added to an ideal carry.
type part struct {
	weight, outer float64
	boundary      exactSum
	count         int
	terminals     int32
	isolated      bool
	// kinds has a bit for each kind of host whose pins, tags and capacities allow the part.
	kinds uint64
}

// walker stands at an ideal, and visits every part that may follow it.
type walker struct {
	ctx   context.Context
	in    *model.Problem
	arcs  *flat.Digraph
	hosts *kinds
	// members is the ideal together with the part, and standing the ideal alone.
	members  []byte
	standing string
	// waiting counts each vertex's arcs from outside the members.
	waiting []int32
	// free has a bit for each vertex outside the ideal that waits for none.
	free []byte
	// ready is a stack of the vertices that the part may take, and taken one of those that it has.
	ready, taken []int32
	ideal, part  cutTracker
	boundary     exactSum
	// parts has the part at each of its sizes.
	parts []part
	// used has its resources likewise, and held marks its apart groups.
	used []float64
	held []bool

	work, limit, nextLook int64
}

func newWalker(ctx context.Context, q Question, hosts *kinds) *walker {
	n := q.Arcs.Len()
	w := &walker{
		ctx: ctx, in: q.Problem, arcs: q.Arcs, hosts: hosts, limit: q.Work,
		members: make([]byte, (n+7)/8), free: make([]byte, (n+7)/8), waiting: make([]int32, n),
		parts: make([]part, n+1), ideal: newCutTracker(q.Network), part: newCutTracker(q.Network),
	}
	w.standing = string(w.members)
	for v := range int32(n) {
		w.waiting[v] = int32(len(q.Arcs.In.Of(v)))
		w.markIfFree(v)
	}
	if q.Hosting != nil {
		w.used, w.held = make([]float64, (n+1)*len(q.Hosting.Demand)), make([]bool, q.Hosting.Groups)
	}
	w.work = int64(20*n + 10*q.Arcs.NumArcs())
	return w
}

func (w *walker) markIfFree(v int32) {
	w.free[v>>3] &^= 1 << (v & 7)
	if w.waiting[v] == 0 && !w.ideal.inside[v] {
		w.free[v>>3] |= 1 << (v & 7)
	}
}

// differences yields the vertices that are in one set and not the other.
func differences(a, b string) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := range len(a) {
			for rest := a[at] ^ b[at]; rest != 0; rest &= rest - 1 {
				if !yield(int32(8*at + bits.TrailingZeros8(rest))) {
					return
				}
			}
		}
	}
}

// standAt goes to an ideal, and returns its boundary.
func (w *walker) standAt(members string) float64 {
	for v := range differences(w.standing, members) {
		change := int32(1)
		if w.ideal.inside[v] {
			change = -1
		}
		w.work += 10 + w.ideal.flip(v, &w.boundary)
		w.markIfFree(v)
		for _, head := range w.arcs.Out.Of(v) {
			w.waiting[head] -= change
			w.markIfFree(head)
		}
	}
	w.standing = members
	copy(w.members, members)
	w.work += int64(30 + len(members))
	return w.boundary.value()
}

// walk visits each part once. It returns false if the work or the time ran out.
func (w *walker) walk(visit func(*part)) bool {
	w.ready = w.ready[:0]
	for at, rest := range w.free {
		for ; rest != 0; rest &= rest - 1 {
			w.ready = append(w.ready, int32(8*at+bits.TrailingZeros8(rest)))
		}
	}
	return w.extend(0, &part{kinds: 1<<len(w.hosts.list) - 1}, visit)
}

// extend adds to p each of the ready vertices from first on. Those that it
// has passed stay out of all that follows, so that no set comes twice.
func (w *walker) extend(first int, p *part, visit func(*part)) bool {
	for end := len(w.ready); first < end; first++ {
		v, next := w.ready[first], &w.parts[p.count+1]
		*next = *p
		w.work += 8
		if !w.admit(v, next) {
			continue
		}
		w.hold(v, true)
		w.work += w.part.flip(v, &next.boundary)
		heads := w.arcs.Out.Of(v)
		for _, head := range heads {
			w.waiting[head]--
			if w.waiting[head] == 0 {
				w.ready = append(w.ready, head)
			}
		}
		visit(next)
		if w.spent() || !w.extend(first+1, next, visit) {
			return false
		}
		for _, head := range heads {
			w.waiting[head]++
		}
		w.ready = w.ready[:end]
		w.part.drop(v)
		w.hold(v, false)
	}
	return true
}

func (w *walker) spent() bool {
	const lookEvery = 1 << 18
	if w.work < w.nextLook {
		return false
	}
	w.nextLook = min(w.work+lookEvery, w.limit)
	return w.work >= w.limit || w.ctx.Err() != nil
}

// admit adds to p all of v but its boundary. It returns false if no part that holds so much
// fits any host. The boundary cannot say that, since it may fall again.
func (w *walker) admit(v int32, p *part) bool {
	p.count++
	p.weight += w.in.Weight[v]
	p.terminals += w.in.Terminals[v]
	if p.weight > w.hosts.heaviest || p.terminals > 1 {
		return false
	}
	rules := w.in.Hosting
	if rules == nil {
		return true
	}
	groups := rules.GroupsOf(v)
	for i, g := range groups {
		if w.held[g] || i > 0 && groups[i-1] == g {
			return false
		}
	}
	p.isolated = p.isolated || rules.IsIsolated(v)
	if rules.Outer != nil {
		p.outer += rules.Outer[v]
	}
	resources := len(rules.Demand)
	before, used := w.used[(p.count-1)*resources:], w.used[p.count*resources:][:resources]
	for r, demand := range rules.Demand {
		used[r] = before[r] + demand[v]
	}
	if resources > 0 || rules.Allowed != nil {
		w.work += int64(2 * len(w.hosts.list) * (1 + resources))
		for k := range w.hosts.list {
			if host := &w.hosts.list[k]; !rules.Allows(v, host.hosts[0]) || !slices.EqualFunc(used, host.Capacity, model.Fits) {
				p.kinds &^= 1 << k
			}
		}
	}
	return p.kinds != 0 && (!p.isolated || p.count == 1)
}

// hold puts v in the part, or takes it out again.
func (w *walker) hold(v int32, in bool) {
	w.members[v>>3] ^= 1 << (v & 7)
	if in {
		w.taken = append(w.taken, v)
	} else {
		w.taken = w.taken[:len(w.taken)-1]
	}
	if w.in.Hosting != nil {
		for _, g := range w.in.Hosting.GroupsOf(v) {
			w.held[g] = in
		}
	}
}

// moving returns the move costs of the part on a kind of host.
func (w *walker) moving(host *kind) (cost float64) {
	if w.in.Hosting == nil || w.in.Hosting.Homes == nil {
		return 0
	}
	for _, v := range w.taken {
		cost += w.in.Hosting.MoveCost(v, host.hosts[0])
	}
	w.work += int64(3 * len(w.taken))
	return cost
}
