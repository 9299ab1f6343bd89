package report

import (
	"bufio"
	"fmt"
	"math"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report/saved"
)

// PlacementVerdict is the judgement of a placement that was read from a file.
type PlacementVerdict struct {
	Placement
	// Violations is empty when the placement is feasible.
	Violations []placement.Violation
}

func (v PlacementVerdict) broken() broken {
	messages := make(broken, len(v.Violations))
	for i, violation := range v.Violations {
		messages[i] = violation.Message
	}
	return messages
}

// Reason gives the first violation, and counts the rest.
func (v PlacementVerdict) Reason() string { return v.broken().reason() }

// WriteBroken gives a line for each of the first violations, and then a row per host.
func (v PlacementVerdict) WriteBroken(w *bufio.Writer) {
	fmt.Fprint(w, v.broken().lines())
	v.writeHostTable(w)
}

// WriteText gives the verdict, its causes and a row per host.
func (v PlacementVerdict) WriteText(w *bufio.Writer) error {
	path := v.worstPath()
	v.writeSummary(w)
	fmt.Fprintf(w, "status  %s\n", v.broken().status())
	v.writeLimitLines(w)
	v.writePathLine(w, path)
	v.WriteBroken(w)
	v.writeCrossings(w, path)
	return nil
}

// WriteJSON gives the verdict and the measured hosts.
func (v PlacementVerdict) WriteJSON(w *bufio.Writer) error {
	type violationJSON struct {
		Constraint placement.Rule `json:"constraint"`
		Host       *string        `json:"host"`
		Vertices   []string       `json:"vertices"`
		Message    string         `json:"message"`
	}
	violations := make([]violationJSON, len(v.Violations))
	for i, violation := range v.Violations {
		violations[i] = violationJSON{violation.Rule, nil, v.names(violation.Elements), violation.Message}
		if violation.Host >= 0 {
			violations[i].Host = &v.Names[violation.Host]
		}
	}
	return writeJSON(w, struct {
		Version int    `json:"version"`
		Status  string `json:"status"`
		figuresJSON
		measuresJSON
		Violations []violationJSON `json:"violations"`
		layoutJSON
	}{saved.Version, v.broken().status(), v.figuresJSON(), v.measuresJSON(), violations, v.layoutJSON()})
}

// WriteHTML gives the report of a placement, with the verdict in place of the gap.
func (v PlacementVerdict) WriteHTML(w *bufio.Writer) error { return v.broken().writeHTML(w, v.page()) }

// Conflict is the answer when no placement keeps the rules.
type Conflict struct {
	Input
	Proof    *placement.InfeasibleError
	HostName func(host int) string
	// Limits names those of the proof.
	Limits []string
	// Advice, if there is any, names a flag that may be the real remedy.
	Advice string
}

// Reason says in one line what is wrong and what would mend it.
func (c Conflict) Reason() string {
	if c.Advice != "" {
		return c.Proof.Cause + "; " + c.Proof.Remedy + "; " + c.Advice
	}
	return c.Proof.Cause + "; " + c.Proof.Remedy
}

// WriteText says which rules conflict.
func (c Conflict) WriteText(w *bufio.Writer) error {
	fmt.Fprintf(w, "status  infeasible\ncause   %s\nremedy  %s\n",
		saved.EscapeControls(c.Proof.Cause), saved.EscapeControls(c.Proof.Remedy))
	if c.Advice != "" {
		fmt.Fprintf(w, "remedy  %s\n", c.Advice)
	}
	return nil
}

// WriteJSON gives a placement's keys, empty, and the conflict.
func (c Conflict) WriteJSON(w *bufio.Writer) error {
	type conflictJSON struct {
		Rules    []placement.Rule `json:"rules"`
		Vertices []string         `json:"vertices"`
		Hosts    []string         `json:"hosts"`
		Limits   []string         `json:"limits,omitempty"`
	}
	conflict := conflictJSON{
		append([]placement.Rule{}, c.Proof.Rules...),
		c.names(c.Proof.Elements), Input{Name: c.HostName}.names(c.Proof.Hosts), c.Limits,
	}
	none := optional(math.NaN())
	return writeJSON(w, struct {
		Version    int          `json:"version"`
		Status     string       `json:"status"`
		MaxLoad    optional     `json:"max_load"`
		Cut        optional     `json:"cut"`
		LowerBound optional     `json:"lower_bound"`
		Hosts      []hostJSON   `json:"hosts"`
		Conflict   conflictJSON `json:"conflict"`
		Reason     string       `json:"reason"`
	}{saved.Version, "infeasible", none, none, none, []hostJSON{}, conflict, c.Reason()})
}
