package submodular

import (
	"context"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/wolfe"
)

const (
	// sharpShare is the share of a value within which a bound meets it.
	sharpShare = 1e-10
	// mostSharpened is the most elements on which a flow that is left in doubt gives way to [FujishigeWolfe].
	mostSharpened = 1000
)

// sharpen settles an answer that the rounding of large values has left in doubt.
//
// That rounding is far too small to hide which elements the large values tie to
// each other. So it learns those ties, and minimises over the sets that keep them.
// Their values are small, and Eval gives them with a rounding that is small too.
func (m fujishigeWolfe) sharpen(ctx context.Context, chains *chainEvaluator, found wolfe.Result, low Minimum) (Minimum, error) {
	low.Proved = false
	// Light sets that are hardly lighter than the last are not worth another try.
	const lighter, passes, leastAsked = 16, 16, 1 << 21
	if m.heaviest > 0 && lighter*found.Magnitude > m.heaviest {
		return low, nil
	}
	light, err := newLattice(ctx, chains.f, found, m.magnitude, max(passes*chains.asked, leastAsked))
	if err != nil {
		return low, err
	}
	again := fujishigeWolfe{settings: &settings{magnitude: m.magnitude}, heaviest: found.Magnitude}
	sharp, err := again.Minimize(ctx, light)
	if err != nil {
		return low, err
	}
	set, maximal := light.lift(sharp.Set), light.lift(sharp.Maximal)
	value, err := capability.Eval(chains.f, set)
	switch {
	case err != nil:
		return low, err
	case sharp.Proved:
		return Minimum{Set: set, Maximal: maximal, Value: value, LowerBound: value, Proved: true}, nil
	case value < low.Value:
		low.Set, low.Maximal, low.Value = set, maximal, value
	}
	low.LowerBound = min(max(low.LowerBound, sharp.LowerBound), low.Value)
	return low, nil
}

// lattice is a function on the sets that keep some implications, which all its minimisers
// keep. Elements that imply each other are one group, and its own elements are the groups.
//
// A set that breaks an implication costs what its closure does, and a fine for each
// group that it lacks. That is submodular again (Schrijver, Combinatorial Optimization, 49.3).
type lattice struct {
	f Function
	// in is in every set, and groups lists the members of each group.
	in     settheory.Set
	groups [][]int
	// implied[g] holds g and the groups that it implies.
	implied []settheory.Set
	fine    []float64
	// failure is the first value of f that was not finite.
	failure error
}

// newLattice minimises f with one open element after another forced in, and then out. What
// such a run decides is implied by that element, or implies it. It stops once it has asked for so many values.
func newLattice(ctx context.Context, f Function, found wolfe.Result, magnitude float64, values int) (*lattice, error) {
	n := f.Len()
	l := &lattice{f: f, in: settheory.NewSet(n, found.In...)}
	open := settheory.NewSet(n, found.Open...)
	out := l.in.Union(open).Complement()
	// decide returns the elements that are in, and those that are out, of every minimiser between in and out.
	decide := func(in, out settheory.Set) (settheory.Set, settheory.Set, error) {
		if values <= 0 {
			return in, out, nil
		}
		free := newMinor(f, in, out)
		chains := &chainEvaluator{f: finish(free)}
		run, err := wolfe.Minimize(ctx, free.Len(), chains.evaluate, wolfe.Options{Magnitude: magnitude})
		values -= chains.asked
		if err != nil {
			return in, out, err
		}
		held := settheory.NewSet(free.Len(), run.In...)
		return free.lift(held), free.lift(held.Union(settheory.NewSet(free.Len(), run.Open...))).Complement(), nil
	}
	var implies []settheory.Set
	for left := open.Clone(); !left.IsEmpty(); {
		one := settheory.NewSet(n, left.Members()[0])
		implied, _, err := decide(l.in.Union(one), out)
		if err != nil {
			return nil, err
		}
		group := one
		if implied.Intersection(left).Len() > 1 {
			_, implying, err := decide(l.in, out.Union(one))
			if err != nil {
				return nil, err
			}
			group = implied.Intersection(implying).Intersection(left)
		}
		l.groups, implies, left = append(l.groups, group.Members()), append(implies, implied), left.Difference(group)
	}
	l.close(implies)
	return l, l.setFines(ctx)
}

// close makes the implications transitive, given the elements that each group implies.
func (l *lattice) close(implies []settheory.Set) {
	for _, elements := range implies {
		implied := settheory.NewSet(len(l.groups))
		for g, members := range l.groups {
			if slices.ContainsFunc(members, elements.Contains) {
				implied.Add(g)
			}
		}
		l.implied = append(l.implied, implied)
	}
	for via := range l.groups {
		for g, implied := range l.implied {
			if implied.Contains(via) {
				l.implied[g] = implied.Union(l.implied[via])
			}
		}
	}
}

// setFines gives each group twice the most that its joining can lower a value. By
// submodularity it lowers most the largest set that it can join.
func (l *lattice) setFines(ctx context.Context) error {
	l.fine = make([]float64, len(l.groups))
	for g := range l.groups {
		others := settheory.NewSet(len(l.groups))
		for h, implied := range l.implied {
			if !implied.Contains(g) {
				others.Add(h)
			}
		}
		before := l.value(others)
		others.Add(g)
		l.fine[g] = 2 * max(0, before-l.value(others))
		if l.failure != nil || ctx.Err() != nil {
			break
		}
	}
	if l.failure != nil {
		return l.failure
	}
	return ctx.Err()
}

func (l *lattice) closure(s settheory.Set) settheory.Set {
	closed := s.Clone()
	for g := range s.All() {
		closed = closed.Union(l.implied[g])
	}
	return closed
}

// lift returns the elements of the closure of some groups.
func (l *lattice) lift(s settheory.Set) settheory.Set {
	lifted := l.in.Clone()
	for g := range l.closure(s).All() {
		flipAll(lifted, l.groups[g])
	}
	return lifted
}

// value returns f of the closure of some groups.
func (l *lattice) value(s settheory.Set) float64 {
	value, err := capability.Eval(l.f, l.lift(s))
	if err != nil {
		l.failure = err
		return math.NaN()
	}
	return value
}

func (l *lattice) Len() int   { return len(l.groups) }
func (l *lattice) Err() error { return l.failure }

func (l *lattice) Eval(s settheory.Set) float64 {
	value := l.value(s)
	for g := range l.closure(s).Difference(s).All() {
		value += l.fine[g]
	}
	return value
}
