package report_test

import (
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/clustering/report"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/submodular"
)

func requireAll(t *testing.T, write func(io.Writer) error, wanted ...string) {
	t.Helper()
	text := written(t, write)
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func TestAGoalWithoutABoundAndALimitAreInEveryFormat(t *testing.T) {
	goal := measure.Func("<luck>", func([]int) float64 { return -2 })
	members := measure.Named("members", measure.Smallest(submodular.Modular([]float64{1, 1, 1, 1})))
	limits := []measure.Limit{measure.AtLeast(members, 2)}
	p := clustering.Problem{Boundary: tables, Budget: 3, Limits: limits, Goal: goal}
	clustered, err := clustering.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	q := placement.Problem{
		Boundary: tables, Hosts: []placement.Host{{Budget: 3}, {Budget: 3}}, Minimize: placement.Cut, Limits: limits, Goal: goal,
	}
	placed, err := placement.Solve(t.Context(), q)
	if err != nil {
		t.Fatal(err)
	}
	// A larger problem would have no bound.
	clustered.LowerBound, clustered.Status = math.Inf(-1), clustering.StatusFeasible
	placed.LowerBound, placed.Status = math.Inf(-1), clustering.StatusFeasible
	for _, r := range []report.Report{report.Clustering(p, clustered), report.Placement(q, placed)} {
		requireAll(t, r.WriteJSON, `"minimize": "<luck>"`, `"value": -2`, `"lower_bound": null`, `"gap": null`, `"at_least": 2`)
		requireAll(t, r.WriteSVG, "Goal: &lt;luck&gt; -2", "members holds: 2, and must be at least 2")
		requireAll(t, r.WriteHTML, "<dt>Goal: &lt;luck&gt;</dt>", "nothing is proved of the goal", "<td>at least 2</td>")
	}
	clustered.LimitValues = nil
	if err := report.Clustering(p, clustered).WriteJSON(io.Discard); err == nil {
		t.Error("a result without the limits' values was written")
	}
}

func TestAPipelineIsListedInOrder(t *testing.T) {
	arcs := []cutfunc.Edge{{From: 3, To: 2, Weight: 1}, {From: 2, To: 1, Weight: 7}, {From: 1, To: 0, Weight: 1}}
	graph, err := measure.NewDigraph(4, arcs)
	if err != nil {
		t.Fatal(err)
	}
	p := clustering.Problem{Boundary: tables, Budget: 3, Name: serviceName, Limits: []measure.Limit{graph.Acyclic()}}
	result, err := clustering.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	r := report.Clustering(p, result)
	var got struct{ Clusters []struct{ Members []string } }
	text := written(t, r.WriteJSON)
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"search", "ranking"}, got.Clusters[0].Members); diff != "" || strings.Contains(text, "worst_path") {
		t.Errorf("%s\n%s", diff, text)
	}
	if result.Labels[0] != 0 {
		t.Errorf("the report changed the result's labels to %v", result.Labels)
	}
	r.Arcs = arcs
	requireAll(t, r.WriteSVG, "Worst path: latency 7 in 1 crossing", `class="arrow"`)
	r.Arcs = []cutfunc.Edge{{From: 0, To: 4}}
	if err := r.WriteSVG(io.Discard); err == nil {
		t.Error("an arc to no element was drawn")
	}
}
