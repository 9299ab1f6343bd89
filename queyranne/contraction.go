package queyranne

import (
	"context"
	"fmt"
	"math"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// contraction is a function whose elements have been merged into groups.
type contraction struct {
	f         submodular.Function
	evaluator *evaluator
	// network has a vertex for each group. It is nil unless f is a cut.
	network *flat.Network
	// terms is nil unless f is Decomposable and no cut.
	terms *groupTerms
	// source names the capability that gives the groups' values, or is empty if Eval does.
	source string
	// floor is f(∅), the least that a symmetric submodular function can be.
	floor  float64
	groups []group
	// scale is the largest magnitude that f has had on these groups and their unions.
	scale float64
	// firstScale is the scale before any merge.
	firstScale float64
	// lightest is the least height above the floor that is more than rounding.
	lightest float64
}

type group struct {
	members []int
	value   float64
	// fresh is true from the merge that forms the group until someone clears it.
	fresh bool
}

// newContraction checks a call's arguments, and returns f with each element in a group of its own.
func newContraction(ctx context.Context, f submodular.Function, options []Option) (*contraction, error) {
	config, err := configure(ctx, f, 2, options)
	if err != nil {
		return nil, err
	}
	network, source, err := termsum.Network[submodular.Term](f)
	if err != nil {
		return nil, err
	}
	if network == nil {
		return separateElements(ctx, f, config)
	}
	c := &contraction{f: f, network: network, source: source, groups: singletons(f.Len())}
	return c, c.evaluateFresh(ctx)
}

func singletons(n int) []group {
	groups, elements := make([]group, n), settheory.FullSet(n).Members()
	for i := range groups {
		groups[i] = group{members: elements[i : i+1 : i+1], fresh: true}
	}
	return groups
}

// separateElements is newContraction for a function that is no cut.
func separateElements(ctx context.Context, f submodular.Function, config settings) (*contraction, error) {
	c := &contraction{f: f, evaluator: newEvaluator(f, config.threads), groups: singletons(f.Len()), lightest: math.Inf(1)}
	var err error
	if c.floor, err = capability.Eval(f, c.set(nil)); err != nil {
		return nil, err
	}
	if c.terms, err = readTerms(ctx, f); err != nil {
		return nil, err
	}
	if c.terms != nil {
		c.source = termsum.Decomposable
	} else if c.evaluator.batches {
		c.source = "Batcher (EvalBatch)"
	}
	if err := c.evaluateFresh(ctx); err != nil {
		return nil, err
	}
	c.firstScale = c.scale
	for _, g := range c.groups {
		c.noteLight(g.value)
	}
	return c, c.checkSymmetry(Cut{c.set(nil), c.floor})
}

// confirm returns cut with its value from Eval, or an error if a capability gave another.
func (c *contraction) confirm(cut Cut) (Cut, error) {
	if c.source == "" {
		return cut, nil
	}
	value, err := capability.Confirm(c.f, c.source, cut.Set, cut.Value, c.firstScale)
	if err != nil {
		return Cut{}, err
	}
	return Cut{cut.Set, value}, nil
}

// checkSymmetry compares a set's value with its complement's, loosely enough to
// pass a function that computes in single precision, or that is zero but for rounding.
func (c *contraction) checkSymmetry(cut Cut) error {
	const tolerance, rounding = 1e-4, 1e-12
	other, err := capability.Eval(c.f, cut.Set.Complement())
	if err == nil && math.Abs(other-cut.Value) > tolerance*c.firstScale+rounding {
		return fmt.Errorf("the function is not symmetric: it is %v for a set of %d elements and %v for its complement",
			cut.Value, cut.Set.Len(), other)
	}
	return err
}

func (c *contraction) set(members []int) settheory.Set {
	return settheory.NewSet(c.f.Len(), members...)
}

func (c *contraction) cut(g group) Cut { return Cut{c.set(g.members), g.value} }

// merge joins the groups as sets does, and returns the new number of each old group.
func (c *contraction) merge(ctx context.Context, sets flat.UnionFind) ([]int32, error) {
	labels, count := sets.Labels()
	merged := make([]group, count)
	for old, label := range labels {
		if into := &merged[label]; into.members == nil {
			*into = c.groups[old]
		} else {
			into.members, into.fresh = append(into.members, c.groups[old].members...), true
		}
	}
	c.groups = merged
	if c.network != nil {
		c.network = c.network.Contract(labels, count)
	}
	if c.terms != nil {
		c.terms.contract(labels, count)
	}
	return labels, c.evaluateFresh(ctx)
}

// evaluateFresh finds the value of each fresh group.
func (c *contraction) evaluateFresh(ctx context.Context) error {
	if c.network != nil {
		for v := range c.groups {
			c.groups[v].value = c.network.Degree(int32(v))
		}
		return ctx.Err()
	}
	if c.terms != nil {
		return c.evaluateByTerms(ctx)
	}
	var fresh [][]int
	for _, g := range c.groups {
		if g.fresh {
			fresh = append(fresh, g.members)
		}
	}
	values := make([]float64, len(fresh))
	if err := c.evaluator.extensions(ctx, c.set(nil), fresh, values); err != nil {
		return err
	}
	c.scale = math.Abs(c.floor)
	for u := range c.groups {
		if c.groups[u].fresh {
			c.groups[u].value, values = values[0], values[1:]
		}
		c.scale = max(c.scale, math.Abs(c.groups[u].value))
	}
	return nil
}

// takeFresh returns the numbers of the fresh groups, and clears their marks.
func (c *contraction) takeFresh() []int {
	var fresh []int
	for u := range c.groups {
		if c.groups[u].fresh {
			fresh, c.groups[u].fresh = append(fresh, u), false
		}
	}
	return fresh
}

// largest returns the group with the most members. An ordering that starts there never has to price it.
func (c *contraction) largest() int {
	best := 0
	for u, g := range c.groups {
		if len(g.members) > len(c.groups[best].members) {
			best = u
		}
	}
	return best
}

// noise is the rounding to expect in a difference of values. A network has none:
// its values and attachments are sums of positive weights.
func (c *contraction) noise() float64 { return roundingShare * c.scale }

const (
	// roundingShare is the relative error to expect in a value.
	roundingShare = 0x1p-47
	// tieShare is the relative difference within which two values count as equal.
	tieShare = 1e-11
)

// tolerance returns how far from value another one is still a tie. A small value may be
// what is left of large terms, and keeps their rounding however much has merged. But
// one that is far lighter, and yet more than that rounding, is that of light links beside heavy ones.
func (c *contraction) tolerance(value float64) float64 {
	const mostCancelled = 1e5
	c.noteLight(value)
	return tieShare*math.Abs(value-c.floor) + roundingShare*min(max(c.scale, c.firstScale), math.Abs(c.floor)+mostCancelled*c.lightest)
}

// noteLight keeps the least height above the floor that is more than the last places of the largest value.
func (c *contraction) noteLight(value float64) {
	const lastPlaces = 0x1p-50
	if height := value - c.floor; height > lastPlaces*max(c.scale, c.firstScale) {
		c.lightest = min(c.lightest, height)
	}
}
