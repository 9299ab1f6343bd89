package clustering

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
)

// LeastBudget returns the least budget at which p is feasible, with the element
// that forces it. It ignores p.Budget, and heeds [WithMinimizer], [WithThreads]
// and [WithTimeLimit].
//
// It leaves the problem's Limits and Goal out of account.
//
// It takes at most one minimisation for each element and terminal, and usually a
// few in all. The error matches [ErrInfeasible] if Together joins two terminals,
// and [ErrUndecided] if the minimiser stalls or rounding hides the answer.
func LeastBudget(ctx context.Context, p Problem, options ...Option) (Witness, error) {
	p.Budget, p.Limits, p.Goal = 0, nil, nil
	ctx, r, err := newRun(ctx, p, options)
	if err != nil {
		return Witness{}, err
	}
	defer r.Close()
	if len(r.problem.Weights) == 0 {
		return Witness{Element: -1}, nil
	}
	cover, err := r.feasibility.Cover(ctx, 0)
	switch {
	case err != nil:
		return Witness{}, r.whileCovering(ctx, "finding the least budget", cover, err)
	case !model.Fits(cover.Enough, cover.Least.Bound):
		return Witness{}, undecided(cover)
	case cover.Witness < 0:
		// A budget of zero works, so the sets around the first element have no size.
		cover.Witness, cover.Least.Members = 0, setAround(0, cover.Sets)
	}
	return r.witness(ctx, cover)
}

// setAround returns one of the sets that holds the element, or else the element alone.
func setAround(element int, sets [][]int) []int32 {
	if at := slices.IndexFunc(sets, func(set []int) bool { return slices.Contains(set, element) }); at >= 0 {
		return flat.Convert[int32](sets[at])
	}
	return []int32{int32(element)}
}

func (r *run) witness(ctx context.Context, cover feasible.Cover) (Witness, error) {
	if err := r.engine.ConfirmSize(ctx, cover.Least.Members); err != nil {
		return Witness{}, err
	}
	return Witness{Element: r.groups.element(cover.Witness), Set: r.groups.members(cover.Least.Members...), LeastBudget: cover.Enough}, nil
}

// infeasible returns the proof in a cover that has a witness.
func (r *run) infeasible(ctx context.Context, cover feasible.Cover) error {
	witness, err := r.witness(ctx, cover)
	if err != nil {
		return err
	}
	proof := &InfeasibleError{Witness: witness, Budget: r.problem.Budget, name: r.original.Name}
	if !model.Fits(cover.Enough, cover.Least.Bound) {
		proof.Partial, proof.LeastBudget = true, cover.Least.Bound
	}
	return proof
}

func undecided(cover feasible.Cover) error {
	return fmt.Errorf("%w: a budget of %v works, but the minimiser stopped without proving that no lower one does", ErrUndecided, cover.Enough)
}

// interrupted reports whether err is the end of the time or of the calls, and no fault of the function.
func interrupted(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err()) || errors.Is(err, oracle.ErrCallLimit)
}

// whileDoing says what a run was doing when it was interrupted, and returns any other error as it is.
func whileDoing(ctx context.Context, doing string, err error) error {
	if !interrupted(ctx, err) {
		return err
	}
	return fmt.Errorf("stopped while %s (%w): allow more %s", doing, err, exhaustedBy(err))
}

func exhaustedBy(err error) string {
	if errors.Is(err, oracle.ErrCallLimit) {
		return "calls"
	}
	return "time"
}

// whileCovering is whileDoing for a cover, which can also say how far it got and what would speed it up.
func (r *run) whileCovering(ctx context.Context, doing string, cover feasible.Cover, err error) error {
	if !interrupted(ctx, err) {
		return err
	}
	help := "allow more " + exhaustedBy(err)
	if r.problem.Budget > 0 {
		help += ", raise the budget so that more elements fit alone"
	}
	if r.engine.Network == nil {
		help += ", or give the cost's terms or neighbours, which keep this work near each element"
	}
	return fmt.Errorf("stopped while %s (%w): of %d elements, %d are too large alone and in no cluster that fits yet; %s",
		doing, err, r.engine.Len(), cover.Left, help)
}
