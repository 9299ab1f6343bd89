package clustering

import (
	"context"

	"github.com/symsub/symsub/settheory"
)

// RatioOracle supplies [Cover] with sets that cover many new elements for little
// boundary. A set's ratio is Boundary(S) / |S ∩ uncovered|. A set is valid if it
// fits the budget and holds at most one terminal.
//
// An oracle that keeps no state and proves nothing is a [RatioOracleFunc].
// Like a [Method], an oracle may be an [Admitter].
type RatioOracle interface {
	// Prepare does the work that all queries on the task share.
	Prepare(ctx context.Context, task Task) (RatioSearch, error)
}

// RatioSearch is a [RatioOracle] at work on one task.
type RatioSearch struct {
	// Next returns a set with at least one uncovered element and at most one
	// terminal. It may hold covered elements too. Calls come one at a time, and
	// uncovered is never empty and never gains an element from one to the next.
	// Next must not change or keep uncovered.
	Next func(ctx context.Context, uncovered settheory.Set) (settheory.Set, error)
	// Guarantee, if nil, means that every set is valid. Otherwise it promises,
	// with OPT the least cut of a feasible clustering, that every set has
	//
	//	weight + scaled boundary/Alpha ≤ (1+Epsilon)·Budget, and
	//	ratio ≤ Alpha·2·OPT/|uncovered|.
	//
	// A set within Alpha of the least ratio of any valid set meets the second.
	Guarantee *Guarantee
}

// RatioOracleFunc lets a function serve as a [RatioOracle] with no guarantee.
// It returns a valid set with at least one uncovered element.
type RatioOracleFunc func(ctx context.Context, task Task, uncovered settheory.Set) (settheory.Set, error)

// Prepare returns the search that calls f with the task.
func (f RatioOracleFunc) Prepare(_ context.Context, task Task) (RatioSearch, error) {
	return RatioSearch{Next: func(ctx context.Context, uncovered settheory.Set) (settheory.Set, error) {
		return f(ctx, task, uncovered)
	}}, nil
}
