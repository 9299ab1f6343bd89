package submodular_test

import (
	"context"
	"math"
	"testing"

	"github.com/symsub/symsub/queyranne"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// poisoned has a cursor that gives a bad number once, in place of the one at which left runs out.
type poisoned struct {
	submodular.Function
	bad  float64
	left *int
}

func (f poisoned) NewCursor(start settheory.Set) submodular.Cursor {
	return poisonedCursor{submodular.NewCursor(f.Function, start), f}
}

type poisonedCursor struct {
	submodular.Cursor
	f poisoned
}

func (c poisonedCursor) spoil(value float64) float64 {
	*c.f.left--
	if *c.f.left == 0 {
		return c.f.bad
	}
	return value
}

func (c poisonedCursor) Value() float64     { return c.spoil(c.Cursor.Value()) }
func (c poisonedCursor) Gain(i int) float64 { return c.spoil(c.Cursor.Gain(i)) }

func TestACursorThatIsNotFiniteOnceIsAnError(t *testing.T) {
	type function = submodular.Function
	grid := gridInput(t, 4, 1)
	symmetric, order := must(submodular.Symmetrize(grid))(t), settheory.FullSet(grid.Len()).Members()
	calls := map[string]struct {
		f    function
		call func(context.Context, function) error
	}{
		"Minimize": {grid, func(ctx context.Context, f function) error {
			return errorOf(submodular.Minimize(ctx, f, submodular.WithForcedIn(1)))
		}},
		"a rescued Minimize": {weakGrid(t, 32, 4), func(ctx context.Context, f function) error {
			return errorOf(submodular.Minimize(ctx, f))
		}},
		"MinimizerChain": {grid, func(ctx context.Context, f function) error { return errorOf(submodular.MinimizerChain(ctx, f)) }},
		"GreedyVertex":   {grid, func(_ context.Context, f function) error { return errorOf(submodular.GreedyVertex(f, order)) }},
		"GomoryHu":       {symmetric, func(ctx context.Context, f function) error { return errorOf(submodular.GomoryHu(ctx, f)) }},
		"Uncross": {symmetric, func(ctx context.Context, f function) error {
			return errorOf(submodular.Uncross(ctx, f, [][]int{order[:9], order[4:12], order[2:]}))
		}},
		"Split":       {symmetric, func(ctx context.Context, f function) error { return errorOf(queyranne.Split(ctx, f, 3)) }},
		"ExtremeSets": {symmetric, func(ctx context.Context, f function) error { return errorOf(queyranne.ExtremeSets(ctx, f)) }},
		"MinimalMinimizers": {symmetric, func(ctx context.Context, f function) error {
			return errorOf(queyranne.MinimalMinimizers(ctx, f))
		}},
	}
	for name, c := range calls {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			for at := 1; ; at += 1 + at/2 {
				left := at
				err := c.call(t.Context(), poisoned{c.f, bad, &left})
				if left > 0 {
					break
				}
				if err == nil {
					t.Errorf("%s passed over %v as the cursor's number %d", name, bad, at)
					break
				}
			}
		}
	}
}
