package termflow

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/settheory"
)

// Options adjust [Sum.Minimize]. The zero value asks for the minimum over all sets.
type Options struct {
	// In and Out are disjoint sets of forced elements.
	In, Out settheory.Set
	// Shift is added to each element's weight.
	Shift float64
	// Certify asks for Parts, of a sum that was read for that.
	Certify bool
	// Watch now and then sees two sets to try and a bound, and returns true to stop.
	Watch func(smaller, larger settheory.Set, bound float64) bool
}

// Result is the outcome of [Sum.Minimize].
type Result struct {
	// Minimal and Maximal are the extreme minimisers if Finished is set, and otherwise
	// two sets to try. They are unset if the flow never began.
	Minimal, Maximal settheory.Set
	Finished         bool
	// Bound is a value that no set goes below, up to a rounding that is relative to Magnitude.
	Bound, Magnitude float64
	// Doubt is how far below Bound the rounding of large values may hide a set. It is 0
	// if that is nothing beside the values that decide the answer.
	Doubt float64
	// Parts proves Bound less Shortfall, with an entry for each term that was read. It
	// falls short only where the full proof for a wide term would not fit in memory.
	Parts     []Part
	Shortfall float64
}

var errOverflow = errors.New("the function's values are too large to add up in a float64")

// Minimize returns the minimum of s. With the context's error it also returns what
// it has. The error is [errors.ErrUnsupported] if a term of more than 64 elements
// is no function of their count.
func (s *Sum) Minimize(ctx context.Context, options Options) (Result, error) {
	result, err := s.solve(ctx, options)
	for err == nil && result.Finished && result.Doubt > 0 {
		s = s.capped(s.slack(result.Minimal, options), options.Certify)
		if s == nil {
			break
		}
		// The watcher has heard the answer, but for rounding.
		options.Watch = nil
		again, failure := s.solve(ctx, options)
		if failure != nil {
			result.Finished = false
			return result, failure
		}
		result = again
	}
	return result, err
}

// solve runs flows until one holds for the terms as they are.
func (s *Sum) solve(ctx context.Context, options Options) (Result, error) {
	result := Result{Bound: math.Inf(-1)}
	for {
		if slices.ContainsFunc(s.terms, (*term).tooLarge) {
			return result, errors.ErrUnsupported
		}
		a := s.newAttempt(ctx, options)
		if err := a.network.Start(); err != nil {
			return result, err
		}
		finished := a.run(ctx, &result)
		if err := cmp.Or(s.calls.failure, a.overflow()); err != nil {
			return Result{Bound: math.Inf(-1)}, err
		}
		if ctx.Err() != nil {
			// A bound is worth a moment more.
			const grace = 100 * time.Millisecond
			late, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
			defer cancel()
			a.report(late, &result)
			return result, ctx.Err()
		}
		if finished && a.refine() || !a.report(ctx, &result) {
			continue
		}
		result.Finished = finished
		var err error
		if options.Certify && (result.Doubt == 0 || !finished || s.capped(s.slack(result.Minimal, options), true) == nil) {
			result.Parts, err = a.parts(ctx)
			result.Shortfall = a.shortfall
		}
		return result, cmp.Or(s.calls.failure, err)
	}
}

// attempt is one flow, for the guesses and knots that the terms have at the time.
type attempt struct {
	*Sum
	options Options
	network *flow.Network
	// offset is the value that the network leaves out, and blur the magnitude that went into it.
	offset, blur float64
	// points holds that of each term that offers capacities.
	points [][]float64
	// helperLinks holds the links of the other terms, from firstLink on.
	helperLinks []flow.Link
	firstLink   []int
	// refuted says that a guess has failed, so that the flow proves nothing.
	refuted bool
	// shortfall is what the certificate has given up of the bound.
	shortfall float64
}

func (s *Sum) newAttempt(ctx context.Context, options Options) *attempt {
	a := &attempt{
		Sum: s, options: options, offset: s.constant, blur: s.magnitude,
		points: make([][]float64, len(s.terms)), firstLink: make([]int, len(s.terms)),
	}
	nodes, links := s.n, 0
	for _, t := range s.terms {
		if t.knots != nil {
			nodes += max(2, len(t.knots)-2)
			links += max(2, len(t.knots)-2)*len(t.pins) + 1
		}
	}
	a.network, a.helperLinks = flow.NewNetwork(nodes), make([]flow.Link, 0, links)
	a.addSmallTerms()
	helper := int32(s.n)
	for i, t := range s.terms {
		a.offset += t.empty()
		a.blur += math.Abs(t.empty())
		a.firstLink[i] = len(a.helperLinks)
		if t.knots != nil {
			a.addHelpers(t, helper)
			helper += int32(max(2, len(t.knots)-2))
			continue
		}
		base, point := newBase(ctx, t)
		for place, v := range t.pins {
			a.network.AddWeight(v, point[place])
		}
		a.network.AddTerm(t.pins, base)
		a.points[i] = point
	}
	a.network.AddLinks(a.helperLinks)
	a.network.Force(options.In, options.Out)
	return a
}

func (a *attempt) addSmallTerms() {
	for v, peak := range a.peaks {
		a.network.Blur(int32(v), peak)
		a.network.AddWeight(int32(v), a.weights[v])
	}
	for v, weight := range a.modular {
		a.network.AddWeight(int32(v), weight)
	}
	for v := 0; v < a.n && a.options.Shift != 0; v++ {
		a.network.AddWeight(int32(v), a.options.Shift)
	}
	for _, g := range a.graphs {
		a.network.AddGraph(g.Network, g.factor)
	}
	for _, batch := range a.links {
		a.network.AddLinks(batch)
	}
}

func (a *attempt) addHelpers(t *term, helper int32) {
	if t.isNet() && !a.options.Certify {
		a.helperLinks = flow.AppendNet(a.helperLinks, helper, t.pins, t.byCount[1])
		return
	}
	perPin, kinks := t.kinks()
	for _, v := range t.pins {
		a.network.AddWeight(v, perPin)
	}
	for _, k := range kinks {
		a.network.AddWeight(helper, k.weight)
		a.network.Blur(helper, k.forward*k.at+k.backward*(float64(len(t.pins))-k.at))
		for _, v := range t.pins {
			link := flow.Link{From: v, To: helper, Forward: k.forward, Backward: k.backward}
			a.helperLinks = append(a.helperLinks, link)
		}
		helper++
	}
}

// run reports whether the flow became maximal before ctx or the watcher ended it.
func (a *attempt) run(ctx context.Context, result *Result) bool {
	// A look costs a few passes over the network, so looks are spaced by a growing share of the work.
	var nextLook int64
	for ctx.Err() == nil && a.calls.failure == nil {
		// Larger terms bring fractions even to a function of whole numbers.
		if a.network.Advance() && (len(a.terms) == 0 || !a.network.ClearDust()) {
			return true
		}
		if work := a.network.Work(); a.options.Watch != nil && work >= nextLook {
			nextLook = work + work/2
			if !a.report(ctx, result) || a.options.Watch(result.Minimal, result.Maximal, result.Bound) {
				break
			}
		}
	}
	return false
}

func (a *attempt) overflow() error {
	if bound, _ := a.network.Bound(); !capability.Finite(bound + a.offset) {
		return errOverflow
	}
	return nil
}

// report brings result up to date, and reports whether the guesses bear out the bound.
func (a *attempt) report(ctx context.Context, result *Result) bool {
	result.Minimal, result.Maximal = a.network.Minimizers(a.n)
	if !a.confirmGuesses(ctx, result.Minimal, result.Maximal) {
		return false
	}
	bound, magnitude := a.network.Bound()
	result.Bound, result.Magnitude = max(result.Bound, a.offset+bound), a.blur+magnitude
	result.Doubt = a.doubt(a.offset + bound)
	return true
}

// refine adds the knots at which the helpers undercut their terms on the minimisers,
// and reports whether there were any. If not, those sets minimise the true sum too.
func (a *attempt) refine() (refined bool) {
	for _, t := range a.terms {
		if t.knots == nil {
			continue
		}
		smallest, largest := 0, 0
		for _, v := range t.pins {
			if side := a.network.Side(v); side != flow.Out {
				largest++
				smallest += int(side)
			}
		}
		for _, count := range []int{smallest, largest} {
			refined = t.refine(count) || refined
		}
	}
	return refined
}

// pointReader returns a function that gives the point of each term.
func (a *attempt) pointReader() func(i int) []float64 {
	var residuals []flow.Link
	return func(i int) []float64 {
		if a.points[i] != nil {
			return a.points[i]
		}
		if residuals == nil {
			residuals = a.network.Residuals()
			residuals = residuals[len(residuals)-len(a.helperLinks):]
		}
		return a.terms[i].pointOfKinks(residuals[a.firstLink[i]:])
	}
}

// confirmGuesses calls each closure that was taken for a count, on the given sets and
// on chains whose vertices average to its point. If all agree, that point is in the
// closure's own base polytope. A guess that fails is dropped.
func (a *attempt) confirmGuesses(ctx context.Context, sets ...settheory.Set) bool {
	pointOf := a.pointReader()
	var orders decomposer
	for i, t := range a.terms {
		if !t.guessed() {
			continue
		}
		slack, agrees := rounding*largest(t.byCount), true
		check := func(inside settheory.Set, count int) {
			agrees = agrees && math.Abs(t.cost(inside)-t.byCount[count]) <= slack
		}
		for _, set := range sets {
			inside := t.pinsIn(set)
			check(inside, inside.Len())
		}
		inside := settheory.NewSet(len(t.pins))
		for next := range orders.of(ctx, t.byCount, pointOf(i)) {
			inside.Clear()
			for k, place := range next.order[:next.to] {
				inside.Add(place)
				if k >= next.from {
					check(inside, k+1)
				}
			}
		}
		if ctx.Err() != nil {
			return false
		}
		if !agrees {
			t.byCount, t.knots = nil, nil
			a.refuted = true
		}
	}
	return !a.refuted
}
