package report

import (
	"bufio"
	"fmt"

	"github.com/symsub/symsub/clustering/measure"
)

// Limit is a limit on a measure, with the value that the measure has in an answer.
type Limit struct {
	Name         string
	Bound, Value float64
	// Floor makes Bound the least value allowed. Otherwise it is the greatest.
	Floor bool
}

// NewLimits pairs a problem's limits with their values in an answer.
func NewLimits(limits []measure.Limit, values []float64) (paired []Limit) {
	for i, limit := range limits {
		paired = append(paired, Limit{limit.Measure.Name(), limit.Bound, values[i], limit.Floor})
	}
	return paired
}

func (l Limit) holds() bool { return measure.Limit{Bound: l.Bound, Floor: l.Floor}.Holds(l.Value) }

func (l Limit) verdict() string {
	if l.holds() {
		return "holds"
	}
	return "is broken"
}

// isRule reports whether the limit only allows no faults, so that its figures say little.
func (l Limit) isRule() bool { return !l.Floor && l.Bound == 0 && l.Value >= 0 }

func (l Limit) demand() string {
	if l.Floor {
		return "at least " + Precise(l.Bound)
	}
	return "at most " + Precise(l.Bound)
}

// figure has enough digits to tell a broken limit from its bound.
func (l Limit) figure() string {
	if Number(l.Value) == Number(l.Bound) {
		return Precise(l.Value)
	}
	return Number(l.Value)
}

func (l Limit) text() string {
	text := printable(l.Name) + " " + l.verdict()
	if l.isRule() {
		return text
	}
	return fmt.Sprintf("%s: %s, and must be %s", text, l.figure(), l.demand())
}

// Goal is the measure that takes the cut's place, with its value in an answer.
type Goal struct {
	Name  string
	Value float64
	// BreaksTies is set if the objective is something else: the load, or the number of hosts.
	BreaksTies bool
}

// NewGoal returns nil if there is no goal.
func NewGoal(goal measure.Measure, value float64) *Goal {
	if goal == nil {
		return nil
	}
	return &Goal{Name: goal.Name(), Value: value}
}

func (g *Goal) isObjective() bool { return g != nil && !g.BreaksTies }

func (g *Goal) text() string {
	text := printable(g.Name) + " " + Number(g.Value)
	if g.BreaksTies {
		return text + ", which breaks ties"
	}
	return text
}

func (g *Goal) tile(detail string) tile {
	return tile{"Goal: " + printable(g.Name), Number(g.Value), detail}
}

// objective returns the name and the value of what a clustering minimises.
func (c Clustering) objective() (name string, value float64) {
	if c.Goal != nil {
		return c.Goal.Name, c.Goal.Value
	}
	return MinimizeCut, c.Cut
}

// writeGoalLine heads the text, as the objective does.
func (c Clustering) writeGoalLine(w *bufio.Writer) {
	if c.Goal != nil {
		fmt.Fprintf(w, "goal    %s\n", c.Goal.text())
	}
}

func (c Clustering) writeLimitLines(w *bufio.Writer) {
	for _, limit := range c.Limits {
		fmt.Fprintf(w, "limit   %s\n", limit.text())
	}
}

// measureNotes states the goal, the limits and the worst path, for a picture.
func (c Clustering) measureNotes() (notes []string) {
	if c.Goal != nil {
		notes = append(notes, "Goal: "+c.Goal.text())
	}
	for _, limit := range c.Limits {
		notes = append(notes, "Limit: "+limit.text())
	}
	if path := c.worstPath(); path.arcs != nil {
		notes = append(notes, "Worst path: "+path.text())
	}
	return notes
}

// limitRow is a row of the page's table of limits.
type limitRow struct {
	Name, Demand, Value, Verdict string
	Broken                       bool
}

func (c Clustering) limitRows() (rows []limitRow) {
	for _, l := range c.Limits {
		row := limitRow{printable(l.Name), l.demand(), l.figure(), l.verdict(), !l.holds()}
		if l.isRule() {
			row.Demand, row.Value = "", ""
		}
		rows = append(rows, row)
	}
	return rows
}

type goalJSON struct {
	Name  string   `json:"name"`
	Value optional `json:"value"`
}

type limitJSON struct {
	Name    string    `json:"name"`
	AtLeast *optional `json:"at_least,omitempty"`
	AtMost  *optional `json:"at_most,omitempty"`
	Value   optional  `json:"value"`
	Holds   bool      `json:"holds"`
}

// measuresJSON has no keys for an answer without limits, goal or direction.
type measuresJSON struct {
	Goal      *goalJSON   `json:"goal,omitempty"`
	Limits    []limitJSON `json:"limits,omitempty"`
	WorstPath *pathJSON   `json:"worst_path,omitempty"`
}

func (c Clustering) measuresJSON() measuresJSON {
	measures := measuresJSON{WorstPath: c.pathJSON()}
	if c.Goal != nil {
		measures.Goal = &goalJSON{c.Goal.Name, optional(c.Goal.Value)}
	}
	for _, limit := range c.Limits {
		entry := limitJSON{Name: limit.Name, Value: optional(limit.Value), Holds: limit.holds()}
		if limit.Floor {
			entry.AtLeast = new(optional(limit.Bound))
		} else {
			entry.AtMost = new(optional(limit.Bound))
		}
		measures.Limits = append(measures.Limits, entry)
	}
	return measures
}
