package proptest

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/settheory"
)

// FeasibleProblems generates clustering problems whose budget runs from the
// least feasible one up to one that holds every element in one cluster. Beyond 12
// elements it runs from the least that fits one clustering drawn at random.
//
// In all drawn problems Weights and BoundaryScale are filled in. Weights may be
// zero, and BoundaryScale is not always 1. The problem generators heed
// [WithTerminals], [WithTogether], [WithWeightOnly], [WithMeasures] and the options of
// [SymmetricFunctions].
func FeasibleProblems(options ...Option) *rapid.Generator[clustering.Problem] {
	const maxSolvedLen = 12
	return problems(options, func(t *rapid.T, p clustering.Problem) float64 {
		n, enough := len(p.Weights), plantedBudget
		if n <= maxSolvedLen {
			enough = leastBudget
		}
		least, whole := enough(t, p), total(p.Weights, settheory.FullSet(n))
		slack := oneOf(t, "slack", 0, 0.0625, 0.125, 0.25, 0.375, 0.5, 0.75, 1)
		if whole <= least {
			return least * (1 + slack)
		}
		return least + slack*(whole-least)
	})
}

// TightProblems generates problems whose budget is exactly the least feasible one.
func TightProblems(options ...Option) *rapid.Generator[clustering.Problem] {
	return problems(options, leastBudget)
}

// InfeasibleProblems generates problems whose budget is too small, in half of
// them by only a millionth. They have at least one element.
func InfeasibleProblems(options ...Option) *rapid.Generator[clustering.Problem] {
	return problems(options, func(t *rapid.T, p clustering.Problem) float64 {
		least := leastBudget(t, p)
		if least == 0 {
			t.Skip("every budget is feasible")
		}
		return least * oneOf(t, "share of the least budget", 1-0x1p-20, 1-0x1p-20, 0.875, 0.5)
	})
}

func leastBudget(t *rapid.T, p clustering.Problem) float64 { return ExhaustiveLeastBudget(t, p) }

// plantedBudget returns the largest size in a drawn clustering.
func plantedBudget(t *rapid.T, p clustering.Problem) float64 {
	return largestSize(p, drawClustering(t, p))
}

// drawClustering returns labels that keep p's groups together and its terminals apart.
func drawClustering(t *rapid.T, p clustering.Problem) settheory.Partition {
	n := len(p.Weights)
	labels := drawPartition(t, n)
	for _, group := range p.Together {
		for _, i := range joinedTo(group[0], p.Together) {
			labels[i] = labels[group[0]]
		}
	}
	for k, terminal := range p.Terminals {
		if slices.ContainsFunc(p.Terminals[:k], func(other int) bool { return labels[other] == labels[terminal] }) {
			for _, i := range joinedTo(terminal, p.Together) {
				labels[i] = n + k
			}
		}
	}
	return labels.Canonical()
}

// largestSize and sizeOf take a problem whose Weights are filled in.
func largestSize(p clustering.Problem, labels settheory.Partition) (largest float64) {
	for _, block := range labels.Blocks() {
		largest = max(largest, sizeOf(p, settheory.NewSet(len(labels), block...)))
	}
	return largest
}

func sizeOf(p clustering.Problem, s settheory.Set) float64 {
	return total(p.Weights, s) + boundaryScale(p)*p.Boundary.Eval(s)
}

func problems(options []Option, budget func(*rapid.T, clustering.Problem) float64) *rapid.Generator[clustering.Problem] {
	c := newConfig(options)
	return rapid.Custom(func(t *rapid.T) clustering.Problem {
		p := c.drawProblem(t)
		p.Budget = budget(t, p)
		if c.measures {
			addCriteria(t, &p)
		}
		return p
	})
}

// drawProblem draws all but the budget.
func (c config) drawProblem(t *rapid.T) clustering.Problem {
	family, s := c.drawFamily(t), c.drawShape(t)
	p := clustering.Problem{
		Boundary:      family.draw(t, s),
		Weights:       s.even().weights(t),
		BoundaryScale: oneOf(t, "boundary scale", 1, 1, 1, 0.5, 0.25, 0.25, 0x1p-4, 0x1p-12),
		WeightOnly:    c.weightOnly,
	}
	// With no weight to speak of, rounding alone would decide what fits.
	if family.isRounded() && s.n > 0 && slices.Max(p.Weights) < s.scale/4 {
		p.Weights[0] = s.scale
	}
	if count := min(between(t, -1, max(c.maxTerminals, 0), "terminals"), s.n); count > 0 {
		p.Terminals = rapid.Permutation(elements(s.n)).Draw(t, "terminals")[:count]
	}
	if c.together {
		p.Together = s.groups(t, p.Terminals)
	}
	return p
}

// groups draws groups that join no two terminals, even through one another.
func (s shape) groups(t *rapid.T, terminals []int) [][]int {
	var groups [][]int
	for _, group := range several(t, min(s.n, 3), "groups", func(t *rapid.T) []int {
		return rapid.SliceOfN(rapid.Custom(s.element), 2, 3).Draw(t, "group")
	}) {
		if trial := append(slices.Clip(groups), group); !joinsTerminals(trial, terminals) {
			groups = trial
		}
	}
	return groups
}

func joinsTerminals(groups [][]int, terminals []int) bool {
	return slices.ContainsFunc(terminals, func(terminal int) bool {
		return slices.ContainsFunc(joinedTo(terminal, groups), func(i int) bool {
			return i != terminal && slices.Contains(terminals, i)
		})
	})
}

// joinedTo returns the element and all that the groups join to it, with repeats.
func joinedTo(element int, groups [][]int) []int {
	joined := []int{element}
	for range groups {
		for _, group := range groups {
			if slices.ContainsFunc(group, func(i int) bool { return slices.Contains(joined, i) }) {
				joined = append(joined, group...)
			}
		}
	}
	return joined
}
