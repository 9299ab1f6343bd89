package criteria

import (
	"slices"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/submodular"
)

// Merged returns the limits and the goal as measures of groups of elements, for a method that sees only those.
func (g Given) Merged(groupOf []int) ([]measure.Limit, measure.Measure) {
	limits := slices.Clone(g.Limits)
	for i := range limits {
		limits[i].Measure = merge(limits[i].Measure, groupOf)
	}
	if g.Goal == nil {
		return limits, nil
	}
	return limits, merge(g.Goal, groupOf)
}

func merge(m measure.Measure, groupOf []int) measure.Measure {
	whole := merged{m, groupOf}
	byPart, ok := measure.As[measure.ByPart](m)
	if !ok {
		return whole
	}
	f, fold := byPart.ByPart()
	if capability.IsNil(f) {
		return whole
	}
	f, err := submodular.Merge(f, groupOf)
	if err != nil {
		return whole
	}
	return mergedByPart{whole, f, fold}
}

type merged struct {
	elements measure.Measure
	groupOf  []int
}

func (m merged) Name() string { return m.elements.Name() }

func (m merged) Eval(p measure.Partition) float64 {
	labels := make([]int, len(m.groupOf))
	for i, group := range m.groupOf {
		labels[i] = p.Labels[group]
	}
	p.Labels = labels
	return m.elements.Eval(p)
}

type mergedByPart struct {
	merged
	f    submodular.Function
	fold measure.Fold
}

func (m mergedByPart) ByPart() (submodular.Function, measure.Fold) { return m.f, m.fold }
