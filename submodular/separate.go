package submodular

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flow"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/termflow"
)

// bySeparator lets f minimise itself. If f also shows its structure, the library's own
// Separate methods decline: the same flow is then run where its bound can be watched.
func (r request) bySeparator(ctx context.Context) (Minimum, error) {
	f, weights := r.f, []float64(nil)
	if parts := sumOf(f); parts != nil && len(parts.operands) == 1 && parts.factors[0] == 1 {
		// This spares the sum's copy of its weights.
		f, weights = parts.operands[0], parts.weights
	}
	separator, ok := f.(Separator)
	if !ok || r.certify {
		return Minimum{}, errors.ErrUnsupported
	}
	minimal, maximal, err := separator.Separate(flow.WithDeclining(ctx, showsStructure(f)), r.in, r.out, weights)
	if err != nil {
		return Minimum{}, err
	}
	if err := checkMinimizers(minimal, maximal, r.in, r.out.Complement()); err != nil {
		return Minimum{}, fmt.Errorf("the function's Separate %w", err)
	}
	value, err := r.confirmSeparation(minimal, maximal)
	if err != nil {
		return Minimum{}, err
	}
	return Minimum{Set: minimal, Maximal: maximal, Value: value, LowerBound: value, Proved: true}, nil
}

// confirmSeparation returns the value of minimal. Separate claims no value, so Eval can
// only confirm that its two sets tie, and that a few others do not beat them.
func (r request) confirmSeparation(minimal, maximal settheory.Set) (float64, error) {
	sets := []settheory.Set{minimal, maximal, r.in, r.out.Complement(), r.first()}
	values, scale := make([]float64, len(sets)), r.magnitude
	for k, set := range sets {
		if k > 0 && set.Equal(minimal) {
			values[k] = values[0]
			continue
		}
		if k == len(sets)-1 && set.Equal(r.in) {
			values[k] = values[2]
			continue
		}
		var err error
		if values[k], err = capability.Eval(r.f, set); err != nil {
			return 0, err
		}
		scale = max(scale, math.Abs(values[k]))
	}
	// Terms that cancel leave rounding in all these values, and a set beside the answer shows how large they are.
	disagrees := func() bool {
		const rounding = 1e-9
		return max(values[0], values[1])-min(values[0], values[1], values[2], values[3], values[4]) > rounding*scale
	}
	for i := 0; i < r.f.Len() && disagrees(); i++ {
		beside := minimal.Clone()
		beside.Flip(i)
		scale = max(scale, math.Abs(r.f.Eval(beside)))
	}
	if disagrees() {
		return 0, fmt.Errorf("the function's Separator (Separate) capability disagrees with its Eval: "+
			"Eval gives its minimisers %v and %v, but %v to another set",
			values[0], values[1], min(values[2], values[3], values[4]))
	}
	return values[0], nil
}

// separate is [Separator.Separate] for any f: by its own method, or else by a
// flow on its structure, or else unsupported.
func separate(
	ctx context.Context, f Function, in, out settheory.Set, modular []float64,
) (minimal, maximal settheory.Set, err error) {
	if separator, ok := f.(Separator); ok {
		if minimal, maximal, err = separator.Separate(ctx, in, out, modular); !errors.Is(err, errors.ErrUnsupported) {
			return minimal, maximal, err
		}
	}
	return separateByFlow(ctx, f, in, out, modular)
}

func separateByFlow(
	ctx context.Context, f Function, in, out settheory.Set, modular []float64,
) (minimal, maximal settheory.Set, err error) {
	if flow.Declines(ctx) {
		return minimal, maximal, errors.ErrUnsupported
	}
	parts, err := readStructure(ctx, f, false)
	if err == nil {
		err = capability.CheckSeparation(f.Len(), in, out, modular)
	}
	if err != nil {
		return minimal, maximal, err
	}
	for i, weight := range modular {
		parts.AddWeight(int32(i), weight)
	}
	least, err := parts.Minimize(ctx, termflow.Options{In: in, Out: out})
	if err == nil && least.Doubt > 0 {
		return minimal, maximal, errors.ErrUnsupported
	}
	return least.Minimal, least.Maximal, parts.explain(err)
}
