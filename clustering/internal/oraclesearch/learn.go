package oraclesearch

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/parts"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// learner builds the guide, a network whose cut resembles the function. It takes what the
// function's terms give, and learns the remainder. Each pass estimates all the edges
// of that, and the guide holds their mean.
type learner struct {
	in      *blackbox.Instance
	random  *rand.Rand
	threads int
	// given is the network of the terms, and known its cut. Both are nil without terms.
	given *flat.Network
	known submodular.Incremental
	// sparse, unless nil, stands in for given where a search on that would be slow.
	sparse *flat.Network
	// unsure lists the elements whose gains the guide may get wrong, and open those that the remainder depends on.
	unsure, open []int32
	// alone is each element's boundary in the remainder, less that of the empty set.
	alone []float64
	// lists, unless nil, holds neighbours that account for most of what there is to learn.
	lists [][]int32
	// sum adds up the passes, each counted by its share of total.
	sum   *flat.Network
	total float64
	// faithful says that the guide agreed with the function wherever they were compared.
	faithful bool
}

// newLearner takes what the terms give, in about the given number of calls or fewer.
func newLearner(ctx context.Context, in *blackbox.Instance, random *rand.Rand, threads, calls int) (*learner, error) {
	l := &learner{in: in, random: random, threads: threads, sum: networkOf(in.Len(), nil, nil, 1)}
	if in.Parts == nil {
		l.unsure, l.open, l.alone = flat.Identity(in.Len()), flat.Identity(in.Len()), slices.Clone(in.Single)
		floats.AddConst(-in.Empty, l.alone)
		return l, nil
	}
	guide, err := in.Parts.Guide(ctx, calls)
	if err != nil {
		return nil, err
	}
	l.given, l.sparse, l.unsure, l.alone = guide.Network, guide.Sparse, guide.Unsure, make([]float64, in.Len())
	for _, v := range guide.Unlearnt {
		const rounding = 0x1p-44
		if rest := in.Single[v] - in.Empty - l.given.Degree(v); rest > rounding*in.Single[v] {
			l.alone[v], l.open = rest, append(l.open, v)
		}
	}
	if l.sparse == nil {
		l.faithful, err = l.agrees(ctx, l.given)
	}
	if l.faithful {
		l.open = nil
	}
	if err == nil && len(l.open) > 0 {
		l.known, err = parts.Cut(l.given)
	}
	return l, err
}

// guide returns what is known so far, in the form that is quick to search, and tells the instance of it.
func (l *learner) guide() *flat.Network {
	l.in.Ties = l.sum.Scaled(1 / max(l.total, 1))
	l.in.Guide = l.withTies(cmp.Or(l.sparse, l.given))
	return l.in.Guide
}

// withTies returns a network, which may be nil, with the ties of the last guide.
func (l *learner) withTies(g *flat.Network) *flat.Network {
	if g == nil || len(l.in.Ties.Adj) == 0 {
		return cmp.Or(g, l.in.Ties)
	}
	// Only weights that overflow fail here, and the search then does without the ties.
	both, _ := g.Plus(l.in.Ties)
	return cmp.Or(both, g)
}

// values returns the remainder's boundary of each list of distinct elements.
func (l *learner) values(ctx context.Context, sets ...[]int32) ([]float64, error) {
	values, err := l.in.Values(ctx, sets...)
	if err != nil || l.known == nil {
		return values, err
	}
	set := settheory.NewSet(l.in.Len())
	for i, members := range sets {
		set.Clear()
		blackbox.Fill(set, members)
		values[i] -= l.known.Eval(set)
	}
	return values, nil
}

// begin makes a first, rough guide, in about the given number of calls or fewer.
func (l *learner) begin(ctx context.Context, calls int) (err error) {
	l.lists, err = l.in.Hint(ctx)
	if err == nil && l.lists == nil {
		err = l.tryAsGraph(ctx, 4*calls)
	}
	if err != nil || l.faithful {
		return err
	}
	if err := l.chooseLists(ctx, calls); err != nil {
		return err
	}
	if l.lists != nil {
		return l.beginWithLists(ctx, calls)
	}
	if err := l.leaveDiffuse(ctx, calls); err != nil || l.settled() {
		return err
	}
	if calls < l.passCost(3) && !l.in.HasCursor {
		if err := l.tieConsecutive(ctx); err != nil {
			return err
		}
	}
	if l.in.HasCursor {
		return l.spend(ctx, calls, 2)
	}
	return l.spend(ctx, max(calls, l.passCost(1)), mostPasses)
}

// leaveDiffuse ends the learning if the terms give a guide, and the remainder favours no elements over others.
func (l *learner) leaveDiffuse(ctx context.Context, calls int) error {
	const diffuse = 0.25
	if !l.guidedByTerms() {
		return nil
	}
	return l.probing(1, func(p *blackbox.Probe, _ int, random *rand.Rand) error {
		share, err := l.unlisted(ctx, p, calls, random)
		if err == nil && share < diffuse {
			l.open = nil
		}
		return err
	})
}

// guidedByTerms reports whether the terms alone give a usable guide to the open elements.
func (l *learner) guidedByTerms() bool {
	const leastShare = 0.1
	if l.given == nil {
		return false
	}
	given := 0.0
	for _, v := range l.open {
		given += l.given.Degree(v)
	}
	return given > leastShare*floats.Sum(l.alone)
}

// chooseLists keeps the hinted lists of neighbours, or finds some where that is cheap.
// It drops them unless they hold most of the interaction that could be learnt.
func (l *learner) chooseLists(ctx context.Context, calls int) error {
	const mostPaired, enough = 2048, 0.6
	n := len(l.open)
	pairable := l.in.HasCursor && n <= mostPaired && n*n/2 <= 4*calls
	if l.lists == nil && !pairable {
		return nil
	}
	err := l.probing(1, func(p *blackbox.Probe, _ int, random *rand.Rand) (err error) {
		if l.lists == nil {
			l.lists, err = pairedNeighbours(ctx, p, l.open, l.alone)
		}
		if err != nil {
			return err
		}
		listed, err := l.explained(ctx, p, calls)
		if err != nil || listed >= enough {
			return err
		}
		unlisted, err := l.unlisted(ctx, p, calls, random)
		keep := err == nil && listed > enough*(listed+unlisted)
		if keep && l.guidedByTerms() {
			keep, err = l.favoursLists(ctx, p, random)
		}
		if !keep {
			l.lists = nil
		}
		return err
	})
	if err != nil {
		l.lists = nil
	}
	return err
}

// beginWithLists weighs the lists of neighbours. If the calls do not allow that, the lists alone are the guide.
func (l *learner) beginWithLists(ctx context.Context, calls int) error {
	if l.passCost(0) <= 4*calls {
		return l.passes(ctx, 1, 0)
	}
	l.sum, l.total = networkOf(l.in.Len(), nil, [][]tie{evenTies(l.alone, l.lists)}, 1), 1
	return nil
}

// tieConsecutive tries each element with the next. Elements are often numbered so that
// those interact, and when calls are scarce a tie then costs one, not a whole halving.
func (l *learner) tieConsecutive(ctx context.Context) error {
	pairs := make([][]int32, len(l.open)-1)
	for i := range pairs {
		pairs[i] = l.open[i : i+2]
	}
	values, err := l.values(ctx, pairs...)
	var ties []tie
	for i, value := range values {
		u, v := pairs[i][0], pairs[i][1]
		if saved := l.alone[u] + l.alone[v] + l.in.Empty - value; saved > 1e-10*value {
			ties = append(ties, tie{u, v, saved / 2})
		}
	}
	l.sum = networkOf(l.in.Len(), l.sum, [][]tie{ties}, 1)
	return err
}

// refine adds passes of about the given number of calls in all.
func (l *learner) refine(ctx context.Context, calls int) error {
	return l.spend(ctx, calls, mostPasses)
}

// settled reports whether there is nothing more to learn.
func (l *learner) settled() bool { return l.faithful || len(l.open) == 0 }

// mostCalls is about how many calls a step of learning can use.
func (l *learner) mostCalls() int {
	if l.settled() {
		return 0
	}
	return mostPasses * l.passCost(mostFalls)
}

// More passes than this add little to a guide, and so do more falls for each element in a pass.
const mostPasses, mostFalls = 8, 8

// spend makes up to most passes, as many as the calls pay for.
func (l *learner) spend(ctx context.Context, calls, most int) error {
	falls := mostFalls
	for falls > 1 && l.passCost(falls) > calls {
		falls--
	}
	end, cost := l.in.Asked()+calls, l.passCost(falls)
	for made := 0; made < most; {
		// A few at a time keep the memory small, and show what a pass really costs.
		const together = 4
		before := l.in.Asked()
		count := min((end-before)/cost, together, most-made)
		if count <= 0 {
			break
		}
		if err := l.passes(ctx, count, falls); err != nil {
			return err
		}
		made += count
		cost = 1 + (l.in.Asked()-before)/count
	}
	return nil
}

// passCost estimates the calls of one pass.
func (l *learner) passCost(falls int) (calls int) {
	n := len(l.open)
	if l.lists == nil {
		return n * (1 + falls*max(bits.Len(uint(n/(2*falls))), 1))
	}
	for _, v := range l.open {
		calls += len(l.lists[v])
	}
	if !l.in.HasCursor {
		calls *= 2
	}
	return max(calls, 1)
}

// passes adds some to the guide. falls is that of [learner.bisect].
func (l *learner) passes(ctx context.Context, count, falls int) error {
	found := make([][]tie, count)
	err := l.probing(len(found), func(p *blackbox.Probe, pass int, random *rand.Rand) (err error) {
		if l.lists != nil {
			found[pass], err = weighNeighbours(ctx, p, l.alone, l.lists, random)
		} else {
			found[pass], err = l.bisect(ctx, p, l.open, falls, random)
		}
		return err
	})
	// Part of a pass would skew a guide, but is better than none.
	if err != nil && l.total > 0 {
		return err
	}
	share := 1.0
	if l.lists == nil {
		share = float64(falls)
	}
	l.sum = networkOf(l.in.Len(), l.sum, found, share)
	l.total += share * float64(len(found))
	return err
}

// probing runs tasks that each have a probe of their own: side by side, if they have cursors.
func (l *learner) probing(count int, task func(p *blackbox.Probe, index int, random *rand.Rand) error) error {
	seed, errs, calls := l.random.Uint64(), make([]error, count), make([]int, count)
	threads := 1
	if l.in.HasCursor {
		threads = l.threads
	}
	inParallel(threads, count, func(i int) {
		p := l.in.NewProbe(l.known)
		errs[i] = task(p, i, rand.New(rand.NewPCG(seed, uint64(i))))
		calls[i] = p.Gains
	})
	for _, made := range calls {
		l.in.Count(made)
	}
	return cmp.Or(errs...)
}

// networkOf returns the graph with the edges of base, which may be nil, and the ties times share.
func networkOf(n int, base *flat.Network, ties [][]tie, share float64) *flat.Network {
	g, err := flat.Build(n, func(yield func([]int, float64) bool) {
		if base != nil {
			for pins, weight := range base.Hyperedges() {
				if !yield(pins, weight) {
					return
				}
			}
		}
		pins := make([]int, 2)
		for _, pass := range ties {
			for _, t := range pass {
				pins[0], pins[1] = int(t.u), int(t.v)
				if t.weight > 0 && !yield(pins, share*t.weight) {
					return
				}
			}
		}
	})
	if err != nil {
		// Only weights that overflow get here, and the search then does without a guide.
		return networkOf(n, nil, nil, 1)
	}
	return g
}

// inParallel is flat.ForEach for tasks that call the user's function, whose panic must reach the caller.
func inParallel(threads, count int, task func(index int)) {
	var next atomic.Int64
	capability.InParallel(min(threads, count), func(int) {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			task(i)
		}
	})
}
