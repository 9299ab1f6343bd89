package measure

import (
	"cmp"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// Total returns the sum of f over the parts. f need not be submodular or symmetric.
func Total(f submodular.Function) Measure { return folded{f, Sum} }

// Largest returns the greatest value that f gives a part. [AtMost] makes it a cap on every part.
func Largest(f submodular.Function) Measure { return folded{f, Max} }

// Smallest returns the least value that f gives a part. [AtLeast] makes it a floor for every part.
func Smallest(f submodular.Function) Measure { return folded{f, Min} }

type folded struct {
	f    submodular.Function
	fold Fold
}

func (m folded) Name() string {
	return [...]string{Sum: "total over the parts", Max: "largest part", Min: "smallest part"}[m.fold]
}

func (m folded) ByPart() (submodular.Function, Fold) { return m.f, m.fold }

// Eval asks f's own Eval for every part, unless there are many and f has terms. It then
// asks for the parts that matter most, since each call may read the whole function.
func (m folded) Eval(p Partition) float64 {
	const mostAsked = 32
	members := make([][]int, p.Parts)
	for i, part := range p.Labels {
		members[part] = append(members[part], i)
	}
	var parts []int
	for part, own := range members {
		if len(own) > 0 || !p.UsedOnly {
			parts = append(parts, part)
		}
	}
	values, asked := make([]float64, p.Parts), parts
	if len(parts) > mostAsked && addTerms(m.f, p.Labels, values) {
		asked = slices.SortedFunc(slices.Values(parts), func(a, b int) int {
			if m.fold == Min {
				return cmp.Compare(values[a], values[b])
			}
			return cmp.Compare(values[b], values[a])
		})[:mostAsked]
	}
	set := settheory.NewSet(len(p.Labels))
	for _, part := range asked {
		set.Clear()
		for _, i := range members[part] {
			set.Add(i)
		}
		values[part] = m.f.Eval(set)
	}
	value := [...]float64{Sum: 0, Max: math.Inf(-1), Min: math.Inf(1)}[m.fold]
	for _, part := range parts {
		switch m.fold {
		case Sum:
			value += values[part]
		case Max:
			value = max(value, values[part])
		case Min:
			value = min(value, values[part])
		}
	}
	return value
}

// addTerms adds to each part's value that of f, in one pass, and reports whether f has terms.
func addTerms(f submodular.Function, labels []int, values []float64) bool {
	terms := termsum.Offered[submodular.Term](f)
	if terms == nil {
		return false
	}
	empty, positions := 0.0, make([][]int, len(values))
	for term := range terms {
		cost := func(inside []int) float64 {
			if term.ByCount != nil {
				return term.ByCount[len(inside)]
			}
			return term.Cost(settheory.NewSet(len(term.Scope), inside...))
		}
		none := cost(nil)
		empty += none
		for position, i := range term.Scope {
			positions[labels[i]] = append(positions[labels[i]], position)
		}
		for _, i := range term.Scope {
			if inside := positions[labels[i]]; len(inside) > 0 {
				values[labels[i]] += cost(inside) - none
				positions[labels[i]] = inside[:0]
			}
		}
	}
	for part := range values {
		values[part] += empty
	}
	return true
}
