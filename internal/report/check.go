package report

import (
	"bufio"
	"fmt"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report/saved"
)

// Verdict is the judgement of a clustering that was read from a file.
type Verdict struct {
	Clustering
	// Violations is empty when the clustering is feasible.
	Violations []clustering.Violation
}

// describe words a violation by the cluster's name, which the table also shows.
func (v Verdict) describe(violation clustering.Violation) string {
	const maxListed = 8
	if violation.Cluster < 0 {
		return violation.Message
	}
	switch name := v.shownName(violation.Cluster); violation.Constraint {
	case clustering.ConstraintBudget:
		size := v.Clusters[violation.Cluster].Size
		return fmt.Sprintf("cluster %s has size %s, over the budget of %s", name, Precise(size), Precise(v.Budget))
	case clustering.ConstraintTerminals:
		return fmt.Sprintf("cluster %s holds the terminals %s", name, v.List(violation.Elements, maxListed))
	case clustering.ConstraintConnected:
		pieces := v.List(violation.Elements, maxListed)
		return fmt.Sprintf("cluster %s is not connected: %s are in different pieces", name, pieces)
	}
	return violation.Message
}

func (v Verdict) broken() broken {
	messages := make(broken, len(v.Violations))
	for i, violation := range v.Violations {
		messages[i] = v.describe(violation)
	}
	return messages
}

// Reason gives the first violation, and counts the rest.
func (v Verdict) Reason() string { return v.broken().reason() }

// WriteBroken gives a line for each of the first violations, and then a row per cluster.
func (v Verdict) WriteBroken(w *bufio.Writer) {
	fmt.Fprint(w, v.broken().lines())
	v.writeClusterTable(w)
}

// WriteText gives the verdict, its causes and a row per cluster.
func (v Verdict) WriteText(w *bufio.Writer) error {
	broken, path := v.broken(), v.worstPath()
	v.writeGoalLine(w)
	fmt.Fprintf(w, "cut     %s in %s%s\n", Number(v.Cut), v.count(), v.connectivityClause())
	fmt.Fprintf(w, "status  %s\n", broken.status())
	fmt.Fprintf(w, "budget  %s\n", v.budgetLine())
	v.writeLimitLines(w)
	v.writePathLine(w, path)
	v.WriteBroken(w)
	v.writeCrossings(w, path)
	return nil
}

// WriteJSON gives the verdict and the measured clusters.
func (v Verdict) WriteJSON(w *bufio.Writer) error {
	type violationJSON struct {
		Constraint clustering.Constraint `json:"constraint"`
		Cluster    *int                  `json:"cluster"`
		Message    string                `json:"message"`
	}
	broken := v.broken()
	violations := make([]violationJSON, len(v.Violations))
	for i, violation := range v.Violations {
		violations[i] = violationJSON{Constraint: violation.Constraint, Message: broken[i]}
		if violation.Cluster >= 0 {
			violations[i].Cluster = &violation.Cluster
		}
	}
	objective, value := v.objective()
	return writeJSON(w, struct {
		Version      int      `json:"version"`
		Status       string   `json:"status"`
		Minimize     string   `json:"minimize"`
		Cut          float64  `json:"cut"`
		Connectivity *float64 `json:"connectivity,omitempty"`
		Value        optional `json:"value"`
		MaxSize      float64  `json:"max_size"`
		Budget       float64  `json:"budget"`
		EdgeScale    float64  `json:"edge_scale"`
		measuresJSON
		Violations []violationJSON `json:"violations"`
		Clusters   []clusterJSON   `json:"clusters"`
	}{
		saved.Version, broken.status(), objective, v.Cut, v.connectivity(), optional(value),
		v.MaxSize, v.Budget, v.EdgeScale, v.measuresJSON(), violations, v.clustersJSON(),
	})
}

// WriteHTML gives the report of a clustering, with the verdict in place of the gap.
func (v Verdict) WriteHTML(w *bufio.Writer) error { return v.broken().writeHTML(w, v.page(v.tiles())) }

// broken has a message for each constraint that a clustering or a placement breaks.
type broken []string

func (b broken) status() string {
	if len(b) > 0 {
		return "infeasible"
	}
	return "feasible"
}

func (b broken) reason() string {
	switch len(b) {
	case 0:
		return "every constraint holds"
	case 1:
		return b[0]
	}
	return fmt.Sprintf("%s (and %d more)", b[0], len(b)-1)
}

// first returns so many messages, and one that counts the rest.
func (b broken) first(limit int) (messages []string) {
	for _, message := range b[:min(len(b), limit)] {
		messages = append(messages, saved.EscapeControls(message))
	}
	if rest := len(b) - limit; rest > 0 {
		messages = append(messages, fmt.Sprintf("and %d more", rest))
	}
	return messages
}

func (b broken) lines() (text string) {
	const maxListed = 10
	for _, message := range b.first(maxListed) {
		text += "broken  " + message + "\n"
	}
	return text
}

// writeHTML turns the page of an answer, whose second tile is the gap, into that of a verdict.
func (b broken) writeHTML(w *bufio.Writer, content clusteringPage) error {
	const maxListed = 50
	content.Tiles[0].Detail = "measured from scratch"
	content.Tiles[1] = tile{"Verdict", b.status(), b.reason()}
	if len(b) > 0 {
		content.Tiles[1].Detail = Count(len(b), "constraint is broken", "constraints are broken")
	}
	content.Broken = b.first(maxListed)
	return writePage(w, "clustering.html", content)
}
