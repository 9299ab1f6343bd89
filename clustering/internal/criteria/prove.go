package criteria

import (
	"context"
	"fmt"
	"math"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/measure"
)

// Facts is what the rest of a problem says of every answer.
type Facts struct {
	measure.Setting
	// FewestParts is a proved number of parts that are not empty.
	FewestParts int
	// Name names an element that a vertex stands for.
	Name func(vertex int32) string
}

// Conflict proves that no answer keeps some limits.
type Conflict struct {
	Limits []int
	// Cause states the conflict, and Remedy what would mend it.
	Cause, Remedy string
}

// FewestParts returns a proved number of parts that are not empty, and the limit that forces so many, or -1.
func (s *Set) FewestParts(facts Facts) (fewest, forcedBy int) {
	fewest, forcedBy = max(facts.FewestParts, 1), -1
	for i, limit := range s.vertices.Limits {
		if !limit.EachPart() || limit.Floor {
			continue
		}
		f := limit.Function
		least, _ := f.Spread(facts.MostParts)
		room := limit.Bound + model.Tolerance*math.Abs(limit.Bound) - f.Empty
		if needed := math.Ceil(least / room); room > 0 && needed > float64(fewest) {
			fewest, forcedBy = int(min(needed, float64(facts.MostParts))), i
		}
	}
	return fewest, forcedBy
}

// span returns proved bounds on a measure, given that so many parts are not empty.
func (s *Set) span(ctx context.Context, limit model.Limit, m measure.Measure, facts Facts) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if f := limit.Function; f != nil && s.UsedOnly {
		low, high = f.Range(limit.Fold, facts.FewestParts, facts.MostParts, false)
	} else if f != nil {
		low, high = f.Range(limit.Fold, s.Hosts, s.Hosts, true)
	}
	if bounded, ok := measure.As[measure.Bounded](m); ok && !limit.Floor && !limit.Failed() {
		defer limit.Catch()
		low = max(low, limit.Number(bounded.LowerBound(ctx, facts.Setting)))
	}
	return low, high
}

// Refute returns a conflict if one is easily proved, and otherwise nil.
func (s *Set) Refute(ctx context.Context, facts Facts) *Conflict {
	if s == nil {
		return nil
	}
	fewest, forcedBy := s.FewestParts(facts)
	facts.FewestParts = fewest
	for i, own := range s.Limits {
		limit := s.vertices.Limits[i]
		low, high := s.span(ctx, limit, own.Measure, facts)
		reach, side, change := low, "at least", "raise"
		if limit.Floor {
			reach, side, change = high, "at most", "lower"
		}
		if limit.Holds(reach) {
			continue
		}
		c := &Conflict{Limits: []int{i}, Remedy: change + " the limit"}
		c.Cause = fmt.Sprintf("%s is %.10g, but every answer has %s %.10g", limit.Title, limit.Bound, side, reach)
		switch {
		case !limit.EachPart():
		case !limit.Floor:
			c.Cause += " in " + facts.dearestPart(limit)
		case !s.UsedOnly:
			c.Cause += fmt.Sprintf(" on one of the %d hosts", s.Hosts)
			c.Remedy += ", or take fewer hosts"
		case forcedBy >= 0 && forcedBy < len(s.Limits):
			c.Limits = []int{min(i, forcedBy), max(i, forcedBy)}
			c.Cause += fmt.Sprintf(" in one of the %d or more parts that %s calls for", fewest, s.title(forcedBy))
		default:
			c.Cause += fmt.Sprintf(" in one of its %d or more parts", fewest)
		}
		return c
	}
	return nil
}

// dearestPart names the part that breaks a cap, if one vertex makes it do so.
func (f Facts) dearestPart(limit model.Limit) string {
	if v, value := limit.Function.Dearest(); v >= 0 && f.Name != nil && !limit.Holds(limit.Function.Empty+value) {
		return "some part, as " + f.Name(v) + " is over the limit by itself"
	}
	return "some part"
}

// Unmet is the conflict of a problem whose every answer has been tried.
func (s *Set) Unmet() *Conflict {
	c := &Conflict{Cause: "every answer that keeps the other rules breaks ", Remedy: "loosen a limit"}
	for i, limit := range s.Limits {
		if i > 0 {
			c.Cause += " or "
		}
		c.Limits, c.Cause = append(c.Limits, i), c.Cause+"the limit "+limit.String()
	}
	return c
}

// BoundGoal returns a proved bound on the goal, or −Inf. The search stops when it gets there.
func (s *Set) BoundGoal(ctx context.Context, facts Facts) float64 {
	facts.FewestParts, _ = s.FewestParts(facts)
	low, _ := s.span(ctx, model.Limit{Quantity: s.vertices.Goal}, s.Goal, facts)
	s.vertices.LeastGoal = max(s.vertices.LeastGoal, low)
	return s.vertices.LeastGoal
}

// Contradicts reports whether a bound on the goal is above one of its values, by more than rounding.
func (s *Set) Contradicts(bound, value float64) bool {
	const leeway = 1e-6
	scale := math.Abs(value)
	if f := s.elements.Goal.Function; f != nil {
		scale = max(scale, f.Magnitude())
	}
	return bound > value && (math.IsInf(value, 0) || bound-value > leeway*scale)
}
