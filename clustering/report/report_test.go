package report_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/clustering/report"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
)

var services = []string{"cart", "checkout", "search", "ranking"}

// tables costs 1 for each table that is used both inside and outside a set of services.
var tables = oracle.Func(len(services), func(s settheory.Set) (cost float64) {
	for _, users := range [][2]int{{0, 1}, {0, 1}, {1, 2}, {2, 3}, {2, 3}} {
		if s.Contains(users[0]) != s.Contains(users[1]) {
			cost++
		}
	}
	return cost
})

func serviceName(i int) string { return services[i] }

func Example() {
	p := clustering.Problem{Boundary: tables, Budget: 3, Name: serviceName}
	result, err := clustering.Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	var picture strings.Builder
	if err := report.Clustering(p, result).WriteSVG(&picture); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(picture.String(), "Cluster 0 and Cluster 1: cut 1"))
	// Output: true
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAClusteringIsWrittenWithItsDefaults(t *testing.T) {
	p := clustering.Problem{Boundary: tables, Budget: 3}
	result, err := clustering.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	r := report.Clustering(p, result)
	var got struct {
		Version, Cut int
		Scale        float64 `json:"edge_scale"`
		Clusters     []struct{ Members []string }
	}
	if err := json.Unmarshal([]byte(written(t, r.WriteJSON)), &got); err != nil || fmt.Sprint(got) != "{1 1 1 [{[0 1]} {[2 3]}]}" {
		t.Errorf("got %v, %v", got, err)
	}
	r.Title = "Shop <services>"
	if page := written(t, r.WriteHTML); !strings.Contains(page, "<h1>Shop &lt;services&gt;</h1>") || !strings.Contains(page, "Traffic between") {
		t.Error(page)
	}
}

func TestAPlacementIsWrittenWithItsMoves(t *testing.T) {
	p := placement.Problem{
		Boundary: tables, Name: serviceName, Minimize: placement.Cut, MoveCost: 0.1,
		Hosts:     []placement.Host{{Name: "east", Budget: 3}, {Budget: 2, WeightOnly: true}},
		Resources: map[string][]float64{"ram": {1, 1, 2, 2}},
		Start:     []string{"east", "", "gone", "1"},
	}
	result, err := placement.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	r := report.Placement(p, result)
	var got struct {
		Moves []struct{ Vertex, From, To string }
		Added []string
		Hosts []struct {
			Name  string
			Scale float64 `json:"edge_scale"`
		}
	}
	const want = "{[{search gone 1}] [checkout] [{east 1} {1 0}]}"
	if err := json.Unmarshal([]byte(written(t, r.WriteJSON)), &got); err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
	if page := written(t, r.WriteHTML); !strings.Contains(page, "ram") || !strings.Contains(written(t, r.WriteSVG), "east") {
		t.Error(page)
	}
}

func TestAResultOfAnotherProblemIsAnError(t *testing.T) {
	p := clustering.Problem{Boundary: tables, Budget: 3}
	scrambled := clustering.Result{Labels: []int{0, 0, 0, 7}, Clusters: []clustering.Cluster{{Members: []int{0, 1, 2}}}}
	for name, r := range map[string]report.Report{
		"zero report":  {},
		"no function":  report.Clustering(clustering.Problem{}, clustering.Result{}),
		"no result":    report.Clustering(p, clustering.Result{}),
		"scrambled":    report.Clustering(p, scrambled),
		"no placement": report.Placement(placement.Problem{Boundary: tables, Hosts: []placement.Host{{Budget: 9}}}, placement.Result{}),
	} {
		for _, write := range []func(io.Writer) error{r.WriteJSON, r.WriteSVG, r.WriteHTML} {
			var text strings.Builder
			if err := write(&text); err == nil || text.Len() > 0 {
				t.Errorf("%s: wrote %q, with the error %v", name, text.String(), err)
			}
		}
	}
}

func TestAProblemWithNoElementsHasAReport(t *testing.T) {
	p := clustering.Problem{Boundary: oracle.Func(0, func(settheory.Set) float64 { return 0 })}
	result, err := clustering.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	r := report.Clustering(p, result)
	for _, write := range []func(io.Writer) error{r.WriteJSON, r.WriteSVG, r.WriteHTML} {
		if text := written(t, write); text == "" || strings.Contains(text, "NaN") {
			t.Errorf("got %q", text)
		}
	}
}
