package report

import (
	"bufio"
	"fmt"
	"math"

	"github.com/symsub/symsub/internal/report/saved"
)

// Witness shows why no budget below LeastBudget is feasible.
type Witness struct {
	Input
	// LeastBudget is infinite when the constraints contradict each other.
	LeastBudget float64
	// Vertex forces the budget. It is -1 when the input is empty.
	Vertex int
	// Set is the cluster of least size that can hold Vertex.
	Set []int
	// Units is nil unless the least budget suggests that edges and vertices are in different units.
	Units *Units
}

// Units is the evidence that edges are so heavy beside vertices that the least budget parts nothing.
type Units struct {
	// Weight is that of all vertices, and Cut the scaled cut with every vertex or group on its own.
	Weight, Cut float64
	// Scale, unless it is 0, is an edge scale at which the user's budget works.
	Scale float64
}

// Advice says what to do about it.
func (u Units) Advice() string {
	advice := fmt.Sprintf("the edges (%s in all) are too heavy to cut, beside the vertices (%s): "+
		"if their units differ, convert them with --edge-scale", brief(u.Cut), brief(u.Weight))
	if u.Scale > 0 {
		return advice + fmt.Sprintf(" (this budget works with --edge-scale %s)", Number(u.Scale))
	}
	return advice + " (0 caps weight alone)"
}

func (b Witness) advice() string {
	if b.Units == nil {
		return ""
	}
	return b.Units.Advice()
}

func (b Witness) writeAdvice(w *bufio.Writer, heading string) {
	if b.Units != nil {
		fmt.Fprintf(w, "%s%s\n", heading, b.advice())
	}
}

type witnessJSON struct {
	LeastBudget optional `json:"least_budget"`
	Witness     *string  `json:"witness"`
	WitnessSet  []string `json:"witness_set"`
	Advice      string   `json:"advice,omitempty"`
}

func (b Witness) json() witnessJSON {
	document := witnessJSON{LeastBudget: optional(b.LeastBudget), WitnessSet: b.names(b.Set), Advice: b.advice()}
	if b.Vertex >= 0 {
		document.Witness = new(b.Name(b.Vertex))
	}
	return document
}

func (b Witness) writeSet(w *bufio.Writer, heading string) {
	if len(b.Set) > 1 {
		fmt.Fprintf(w, "%s%s\n", heading, b.List(b.Set, 12))
	}
}

// WriteText gives the least budget and the vertex that forces it.
func (b Witness) WriteText(w *bufio.Writer) error {
	fmt.Fprintf(w, "least budget  %s\n", Precise(b.LeastBudget))
	if b.Vertex >= 0 {
		fmt.Fprintf(w, "forced by     %s: no cluster that holds it has a smaller size\n", listable(b.Name(b.Vertex)))
		b.writeSet(w, "its cluster   ")
		b.writeAdvice(w, "advice        ")
	}
	return nil
}

// WriteJSON gives the least budget in full precision.
func (b Witness) WriteJSON(w *bufio.Writer) error {
	return writeJSON(w, struct {
		Version int `json:"version"`
		witnessJSON
	}{saved.Version, b.json()})
}

// Infeasible is the answer when no clustering meets the constraints.
type Infeasible struct {
	Witness
	// Budget is NaN when none was given.
	Budget float64
	// Conflict holds two terminals that groups join, in Set. No budget works then.
	Conflict []int
	// Partial says that LeastBudget is only a lower bound on the budgets that work.
	Partial bool
	// Refutation, if set, stands in place of the witness.
	Refutation *Refutation
}

// Refutation says why some limits cannot hold.
type Refutation struct {
	Limits        []string
	Cause, Remedy string
}

func (i Infeasible) cause() string {
	if i.Refutation != nil {
		return saved.EscapeControls(i.Refutation.Cause)
	}
	if len(i.Conflict) == 2 {
		return fmt.Sprintf("the terminals %s and %s must be apart, but %s must stay together",
			listable(i.Name(i.Conflict[0])), listable(i.Name(i.Conflict[1])), i.List(i.Set, 12))
	}
	return fmt.Sprintf("every cluster that holds %s has size at least %s, over the budget of %s",
		listable(i.Name(i.Vertex)), Precise(i.LeastBudget), Precise(i.Budget))
}

func (i Infeasible) remedy() string {
	if i.Refutation != nil {
		return saved.EscapeControls(i.Refutation.Remedy)
	}
	if len(i.Conflict) == 2 {
		return "no budget works: drop one of the terminals, or a group"
	}
	if i.Partial {
		return "no budget below " + Precise(i.LeastBudget) + " works: 'symsub budget' finds the least that does"
	}
	return "the least that works is --budget " + Precise(i.LeastBudget)
}

// Reason says in one line what is wrong and what would work.
func (i Infeasible) Reason() string {
	if i.Units != nil {
		return i.cause() + "; " + i.remedy() + "; " + i.advice()
	}
	return i.cause() + "; " + i.remedy()
}

// WriteText says which vertex forces what budget.
func (i Infeasible) WriteText(w *bufio.Writer) error {
	fmt.Fprintf(w, "status  infeasible\ncause   %s\n", i.cause())
	if i.Conflict == nil && !i.Partial {
		i.writeSet(w, "        the smallest is ")
	}
	fmt.Fprintf(w, "remedy  %s\n", i.remedy())
	i.writeAdvice(w, "remedy  ")
	return nil
}

// WriteJSON gives a clustering's keys, empty, and the witness.
func (i Infeasible) WriteJSON(w *bufio.Writer) error {
	none := optional(math.NaN())
	var limits []string
	if i.Refutation != nil {
		limits, i.LeastBudget = i.Refutation.Limits, math.NaN()
	}
	return writeJSON(w, struct {
		Version    int           `json:"version"`
		Status     string        `json:"status"`
		Cut        optional      `json:"cut"`
		LowerBound optional      `json:"lower_bound"`
		MaxSize    optional      `json:"max_size"`
		Budget     optional      `json:"budget"`
		Clusters   []clusterJSON `json:"clusters"`
		witnessJSON
		Limits  []string `json:"conflicting_limits,omitempty"`
		Partial bool     `json:"partial,omitempty"`
		Reason  string   `json:"reason"`
	}{saved.Version, "infeasible", none, none, none, optional(i.Budget), []clusterJSON{}, i.json(), limits, i.Partial, i.Reason()})
}
