package clustering

import (
	"errors"
	"fmt"

	"github.com/symsub/symsub/clustering/internal/model"
)

// ErrInfeasible means that no clustering meets the constraints, which is proved.
// The error that wraps it is an [*InfeasibleError].
var ErrInfeasible = errors.New("no feasible clustering")

// ErrUndecided means that a run found neither an answer nor a proof that there is
// none. The problem may or may not be feasible. Placement's undecided errors match it too.
var ErrUndecided = errors.New("feasibility is undecided")

var errNoStructure = errors.New("connected clusters need a boundary function with structure, such as a graph, a hypergraph or a sum of terms")

// Witness shows what forces the least feasible budget.
type Witness struct {
	// Element is in no set of a size below LeastBudget that holds at most one
	// terminal and splits no Together group. It is -1 in an empty problem.
	Element int
	// Set is the least such set around Element, in increasing order.
	Set []int
	// LeastBudget is the size of Set. The problem is feasible with this budget,
	// and with no lower one.
	LeastBudget float64
}

// InfeasibleError proves a problem infeasible. It matches [ErrInfeasible].
type InfeasibleError struct {
	Witness
	// Budget is the problem's.
	Budget float64
	// Conflict is nil unless Together groups join two terminals, which it then
	// holds. Set is the joined group, and LeastBudget is +Inf: no budget works.
	Conflict []int
	// Partial says that the least feasible budget was not found, as when the run was
	// stopped. No budget below LeastBudget works, but that one may not either, and Set
	// is only the least that was found.
	Partial bool
	// Limits is nil unless some of the problem's Limits cannot hold, whose indices
	// it then has. The Witness is then empty, with Element -1.
	Limits []int

	name model.Namer
	// cause states why the limits cannot hold.
	cause string
	// joined ends the message where a limit keeps the witness's elements together.
	joined string
}

// Error says which element forces what budget, which terminals conflict, or which limit cannot hold.
func (e *InfeasibleError) Error() string { return e.reason() + e.joined }

func (e *InfeasibleError) reason() string {
	if e.cause != "" {
		return fmt.Sprintf("%v: %s", ErrInfeasible, e.cause)
	}
	if len(e.Conflict) == 2 {
		return fmt.Sprintf("%v: terminals %s and %s must be apart, but the group %s must stay together",
			ErrInfeasible, e.name.Name(e.Conflict[0]), e.name.Name(e.Conflict[1]), e.name.List(e.Set))
	}
	if e.Partial {
		return fmt.Sprintf("%v within the budget %v: every cluster that can hold %s has a size of at least %v",
			ErrInfeasible, e.Budget, e.name.Element(e.Element), e.LeastBudget)
	}
	return fmt.Sprintf("%v within the budget %v: the least cluster that can hold %s is %s, so the budget must be at least %v",
		ErrInfeasible, e.Budget, e.name.Element(e.Element), e.name.List(e.Set), e.LeastBudget)
}

// Unwrap returns [ErrInfeasible].
func (e *InfeasibleError) Unwrap() error { return ErrInfeasible }

// UndecidedError holds the clustering that came nearest to keeping a problem's
// Limits. It matches [ErrUndecided].
type UndecidedError struct {
	// Nearest has at least one violation.
	Nearest Verdict
	// Stopped reports that the time limit or the context ended the run.
	Stopped bool
}

// Error gives the violations of the nearest clustering.
func (e *UndecidedError) Error() string {
	const mostListed = 3
	text := ErrUndecided.Error() + ": found no clustering within the limits, and no proof that there is none"
	for i, violation := range e.Nearest.Violations {
		switch i {
		case 0:
			text += "; in the nearest, " + violation.Message
		case mostListed:
			return text + fmt.Sprintf(" (and %d more)", len(e.Nearest.Violations)-i)
		default:
			text += "; " + violation.Message
		}
	}
	return text
}

// Unwrap returns [ErrUndecided].
func (e *UndecidedError) Unwrap() error { return ErrUndecided }
