package placement

import "github.com/symsub/symsub/clustering"

// Layout is a placement, measured from scratch.
type Layout struct {
	// Labels gives each element's index in Hosts.
	Labels []int
	// Hosts has an entry for each of the problem's hosts, in their order.
	Hosts   []Usage
	MaxLoad float64
	// Cut is half the sum of the hosts' boundaries.
	Cut float64
	// HostsUsed counts the hosts that are not empty.
	HostsUsed int
	// Moves lists, in order, the elements that Start had on another host, even one that has gone.
	Moves []Move
	// Value is the objective: MaxLoad, or Cut or else the Goal, with the charge for moves, or HostsUsed.
	Value float64
	// GoalValue is that of the problem's Goal, if it has one. LimitValues has the value of each limit's measure.
	GoalValue   float64
	LimitValues []float64
}

// Usage is what one host carries.
type Usage struct {
	Name string
	// Members are in increasing order.
	Members []int
	Weight  float64
	// Boundary is in the boundary function's own units.
	Boundary float64
	// Size is Weight plus the scaled Boundary, and Load is Size over the budget.
	Size, Load float64
	// Resources holds the members' sum of each resource.
	Resources map[string]float64
}

// Move is an element's change of host, by the hosts' names.
type Move struct {
	Element  int
	From, To string
}

// Result is a placement that keeps every rule.
type Result struct {
	Layout
	// LowerBound is proved: no placement that keeps the rules has a lower Value.
	// It is −Inf where nothing is proved of a Goal.
	LowerBound float64
	// Status is [clustering.StatusOptimal] if LowerBound meets Value, and otherwise
	// [clustering.StatusFeasible]. It says nothing of the cut where that only breaks ties.
	Status clustering.Status
	// Stopped reports that the time limit or the context ended the run, and the
	// result is the best found until then.
	Stopped bool
	// Stats gives the time and the calls under [WithStats], and is zero otherwise.
	Stats clustering.Stats
}

// Verdict is what [Check] finds.
type Verdict struct {
	Layout
	// Violations lists every broken rule.
	Violations []Violation
}

// Feasible reports whether there are no violations.
func (v Verdict) Feasible() bool { return len(v.Violations) == 0 }

// Rule names a kind of rule.
type Rule string

// The rules that a placement can break.
const (
	// RuleBudget is broken by a load above 1, unless the objective is [MaxLoad].
	RuleBudget Rule = "budget"
	// RuleResource is broken by a host with more of a resource than its capacity.
	RuleResource Rule = "resource"
	// RuleTogether is broken by a Together group that is split.
	RuleTogether Rule = "together"
	// RuleApart is broken by members of an Apart group that share a host.
	RuleApart Rule = "apart"
	// RuleIsolate is broken by an isolated element that has company.
	RuleIsolate Rule = "isolate"
	// RulePin is broken by an element that is not on the host of its pin.
	RulePin Rule = "pin"
	// RuleNeeds is broken by an element whose host lacks a tag that it needs.
	RuleNeeds Rule = "needs"
	// RuleLimit is broken by a measure beyond one of the problem's Limits.
	RuleLimit Rule = "limit"
)

// Violation is one broken rule.
type Violation struct {
	Rule Rule
	// Host indexes the hosts. For a split group it is the first member's, and for a
	// limit that no one host breaks it is -1.
	Host int
	// Elements are those that break the rule: for a budget or a resource, all on the host.
	Elements []int
	// Limit indexes the problem's Limits, for [RuleLimit].
	Limit int
	// Message says what is wrong, with elements and hosts by name.
	Message string
}
