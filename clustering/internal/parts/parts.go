// Package parts reads what a boundary function tells of its own structure.
//
// A symmetric function is the sum of the symmetric parts of its summands, and none of
// those is negative. So each summand can keep what it has:
//
//	summand                          in a search             in a bound
//	a small term, or one by count    its links (builder.go)  the same
//	a large term (large.go)          a guess at its links    links that are proved below it
//	a rest that offers no terms      links that are learnt   nothing, or what its gains prove
package parts

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/submodular"
)

// Parts are the summands of a symmetric submodular function. Its methods serve one goroutine at a time.
type Parts struct {
	// Known is the network of the terms that are known in full.
	Known *flat.Network
	// Rest says that the terms are only some of the function.
	Rest bool
	// Calls counts those that were made to examine the large terms.
	Calls int

	f     submodular.Function
	large []*largeTerm
	// empty and full sum the terms' values on those sets, and magnitude their sizes.
	empty, full termsum.Accumulator
	magnitude   float64
	// asymmetric says that some known term is more than its symmetric part and a constant.
	asymmetric bool

	guide        *Guide
	floor, links *flat.Network
}

// Read returns the parts of f, or nil if it offers no terms at all.
func Read(ctx context.Context, f submodular.Function) (*Parts, error) {
	p := &Parts{f: f}
	given := terms.Of[submodular.Term](f)
	if given == nil {
		given, p.Rest = termsum.Some[submodular.Term](f), true
	}
	if given == nil {
		return nil, nil //nolint:nilnil // A function need not have any.
	}
	if err := p.read(ctx, given); err != nil {
		return nil, fmt.Errorf("the boundary function's terms: %w", err)
	}
	return p, nil
}

func (p *Parts) read(ctx context.Context, given iter.Seq[submodular.Term]) (err error) {
	var latest submodular.Term
	watched := func(yield func(submodular.Term) bool) {
		for latest = range given {
			if !yield(latest) {
				return
			}
		}
	}
	b := newBuilder()
	for t, err := range terms.Read(p.f.Len(), watched) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if t.Opaque() || !t.Counted && !b.affords(t.Values) {
			err = p.addLarge(b, newLargeTerm(t, latest))
		} else {
			err = p.addKnown(b, t)
		}
		if err != nil {
			return fmt.Errorf("term %d: %w", t.Index, err)
		}
	}
	p.Known, err = b.network(p.f.Len())
	return err
}

func (p *Parts) addKnown(b *builder, t terms.Term) error {
	p.addEnds(t.Values[0], t.Values[len(t.Values)-1])
	symmetric, err := b.addKnown(t)
	p.asymmetric = p.asymmetric || !symmetric
	return err
}

// addLarge keeps a term that is too large to tabulate, unless it proves to be a net.
func (p *Parts) addLarge(b *builder, t *largeTerm) error {
	p.addEnds(t.empty, t.full)
	weight, isNet := t.asNet()
	if isNet {
		b.addPlain(weight, flat.Convert[int32](t.scope)...)
		p.asymmetric = true // Only its symmetric part is proved.
	} else {
		p.large = append(p.large, t)
	}
	p.Calls += t.calls
	return t.err
}

func (p *Parts) addEnds(empty, full float64) {
	p.empty.Add(empty)
	p.full.Add(full)
	p.magnitude += math.Abs(empty) + math.Abs(full)
}

// Exact reports whether the function is the cut of Known.
func (p *Parts) Exact() bool {
	return !p.Rest && len(p.large) == 0 && p.isRounding(p.empty.Value()) && p.isRounding(p.full.Value())
}

func (p *Parts) isRounding(sumOfEnds float64) bool {
	return math.Abs(sumOfEnds) <= rounding*p.magnitude
}

// Links returns a network that joins the elements of each term. Its weights mean nothing.
func (p *Parts) Links() *flat.Network {
	if p.links == nil {
		b := newBuilder()
		for _, t := range p.large {
			b.addPlain(1, flat.Convert[int32](t.scope)...)
		}
		// This fails only beyond two billion pins, and then the terms give no links.
		p.links, _ = p.knownWith(b)
	}
	return p.links
}

// Guide is what a search can take from the terms.
type Guide struct {
	// Network is Known, with a guess at each large term that allows one.
	*flat.Network
	// Sparse is nil unless a search on Network would be slow. It has a few edges for each element in place of the guesses.
	Sparse *flat.Network
	// Unsure lists the elements whose gains the network may get wrong. Unlearnt are those
	// of them that are in a summand which it leaves out.
	Unsure, Unlearnt []int32
}

// Guide returns the guide. The first call makes it, in about the given number of calls or fewer.
func (p *Parts) Guide(ctx context.Context, calls int) (*Guide, error) {
	if p.guide != nil {
		return p.guide, nil
	}
	const mostChains = 3
	unsure, unlearnt := make([]bool, p.f.Len()), make([]bool, p.f.Len())
	// The singletons cost as much as one chain.
	chains := min(calls/p.chainCost()-1, mostChains)
	nets := newBuilder()
	var cliques []clique
	err := p.eachLarge(ctx, func(t *largeTerm) {
		byCount := t.guess(chains)
		for _, v := range t.scope {
			unsure[v], unlearnt[v] = true, unlearnt[v] || byCount == nil
		}
		if byCount != nil {
			pins := flat.Convert[int32](slices.Sorted(slices.Values(t.scope)))
			nets.addSymmetric(pins, slices.Repeat([]int32{1}, len(pins)), byCount, true)
			cliques = append(cliques, cliqueOf(t.scope, byCount))
		}
	})
	if err != nil {
		return nil, err
	}
	guide := &Guide{}
	guide.Network, err = p.knownWith(nets)
	if err == nil && !p.affordsNets(cliques) {
		guide.Sparse, err = p.knownWithHeaviestPairs(ctx, cliques)
	}
	if err != nil {
		return nil, err
	}
	p.guide = guide
	for v := range int32(p.f.Len()) {
		if p.Rest || unsure[v] {
			p.guide.Unsure = append(p.guide.Unsure, v)
		}
		if p.Rest || unlearnt[v] {
			p.guide.Unlearnt = append(p.guide.Unlearnt, v)
		}
	}
	return p.guide, nil
}

// Floor returns a network whose cut is nowhere above the function, less its value on the
// empty set. It leaves out the large terms if they would take more than the given number of calls.
func (p *Parts) Floor(ctx context.Context, calls int) (_ *flat.Network, err error) {
	if p.floor != nil {
		return p.floor, nil
	}
	if calls < 2*p.chainCost() {
		return p.Known, nil
	}
	b := newBuilder()
	if err := p.eachLarge(ctx, func(t *largeTerm) { t.addFloor(b) }); err != nil {
		return nil, err
	}
	p.floor, err = p.knownWith(b)
	return p.floor, err
}

// chainCost is about how many calls it takes to add the pins of every large term one by one.
func (p *Parts) chainCost() int {
	calls := 1
	for _, t := range p.large {
		calls += 2 * len(t.scope)
	}
	return calls
}

// eachLarge visits the large terms until a call of one fails.
func (p *Parts) eachLarge(ctx context.Context, visit func(*largeTerm)) error {
	for _, t := range p.large {
		if err := ctx.Err(); err != nil {
			return err
		}
		before := t.calls
		visit(t)
		p.Calls += t.calls - before
		if t.err != nil {
			return p.failure(t)
		}
	}
	return nil
}

// knownWith returns Known with the builder's links for the large terms.
func (p *Parts) knownWith(b *builder) (*flat.Network, error) {
	if len(p.large) == 0 {
		return p.Known, nil
	}
	links, err := b.network(p.f.Len())
	if err != nil {
		return nil, err
	}
	return p.Known.Plus(links)
}
