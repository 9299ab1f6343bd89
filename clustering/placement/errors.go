package placement

import (
	"errors"
	"fmt"

	"github.com/symsub/symsub/clustering"
)

// ErrInfeasible means that no placement keeps the rules, which is proved.
// The error that wraps it is an [*InfeasibleError].
var ErrInfeasible = errors.New("no feasible placement")

// ErrUndecided means that neither a placement nor a proof that there is none was
// found. The error that wraps it is an [*UndecidedError]. It matches [clustering.ErrUndecided].
var ErrUndecided error = noPlacementFound{}

type noPlacementFound struct{}

func (noPlacementFound) Error() string {
	return "found no feasible placement, and no proof that there is none"
}

func (noPlacementFound) Unwrap() error { return clustering.ErrUndecided }

// InfeasibleError proves a problem infeasible. It matches [ErrInfeasible].
type InfeasibleError struct {
	// Rules are the kinds of rule that cannot all hold.
	Rules []Rule
	// Elements and Hosts are those in the conflict, in increasing order.
	Elements, Hosts []int
	// Limits indexes those of the problem's Limits that are in it.
	Limits []int
	// Cause states the conflict, and Remedy what would mend it. A problem may have
	// other conflicts too.
	Cause, Remedy string
}

// Error gives the cause and the remedy.
func (e *InfeasibleError) Error() string {
	return fmt.Sprintf("%v: %s; %s", ErrInfeasible, e.Cause, e.Remedy)
}

// Unwrap returns [ErrInfeasible].
func (e *InfeasibleError) Unwrap() error { return ErrInfeasible }

// UndecidedError holds the placement that came nearest to keeping the rules.
// It matches [ErrUndecided] and [clustering.ErrUndecided].
type UndecidedError struct {
	// Nearest has at least one violation.
	Nearest Verdict
	// Stopped reports that the time limit or the context ended the run.
	Stopped bool
}

// Error gives the first of the nearest placement's violations, and counts the rest.
func (e *UndecidedError) Error() string {
	violations := e.Nearest.Violations
	if len(violations) == 0 {
		return ErrUndecided.Error()
	}
	text := fmt.Sprintf("%v: in the nearest placement, %s", ErrUndecided, violations[0].Message)
	if rest := len(violations) - 1; rest > 0 {
		text += fmt.Sprintf(" (and %s)", count(rest, "more violation"))
	}
	return text
}

// Unwrap returns [ErrUndecided].
func (e *UndecidedError) Unwrap() error { return ErrUndecided }
