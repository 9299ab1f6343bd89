package report

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/report/saved"
)

var awkwardNames = []string{
	`<script>alert(1)</script>`, `"><img src=x>`, "two\nlines",
	"two\r\nlines", "=1+1", "'=1+1", "a,b", `back\`, `\"`, `\N`,
	"&amp;", "\x1b[31mred", "nul\x00", " padded ", "", "graph", "hyperedge", "%s%d", "{{.}}", "日本語",
	"csi\u009b2J", "del\x7f", "back\rover", "\u202eturned",
}

// measured clusters the vertices in runs of the given length.
func measured(t *testing.T, names []string, edges []cutfunc.Hyperedge, run int, budget float64) Clustering {
	t.Helper()
	cut, err := cutfunc.NewHypergraph(len(names), edges)
	if err != nil {
		t.Fatal(err)
	}
	labels := make([]int, len(names))
	for v := range labels {
		labels[v] = v / run
	}
	v, err := clustering.Check(t.Context(), clustering.Problem{Boundary: cut, Budget: budget}, labels)
	if err != nil {
		t.Fatal(err)
	}
	return Clustering{
		Input:  Input{Title: names[0], Len: len(names), Name: func(v int) string { return names[v] }, Terminals: []int{1}, Edges: cut.Hyperedges()},
		Result: clustering.Result{Labels: v.Labels, Clusters: v.Clusters, Cut: v.Cut, MaxSize: v.MaxSize, LowerBound: v.Cut / 2, Status: clustering.StatusFeasible},
		Budget: budget, EdgeScale: 1,
	}
}

func path(n int) (edges []cutfunc.Hyperedge) {
	for v := 1; v < n; v++ {
		edges = append(edges, cutfunc.Hyperedge{Pins: []int{v - 1, v}, Weight: float64(1 + v%3)})
	}
	return edges
}

func awkward(t *testing.T) Clustering {
	t.Helper()
	return measured(t, awkwardNames,
		append(path(len(awkwardNames)), cutfunc.Hyperedge{Pins: []int{0, 7, 14}, Weight: 1e-7}), 5, 12)
}

func large(t *testing.T, n, run int) Clustering {
	t.Helper()
	names := slices.Clone(awkwardNames)
	for len(names) < n {
		names = append(names, fmt.Sprint("v", len(names)))
	}
	return measured(t, names, path(n), run, float64(run+6))
}

func render(t *testing.T, write func(*bufio.Writer) error) string {
	t.Helper()
	var text strings.Builder
	w := bufio.NewWriter(&text)
	if err := errors.Join(write(w), w.Flush()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestDataFormatsReadBack(t *testing.T) {
	c := awkward(t)
	reader := saved.Reader{Vertices: graphio.NewNames(awkwardNames)}
	for _, write := range []func(*bufio.Writer) error{c.WriteJSON, c.WriteCSV, c.WritePart} {
		text := render(t, write)
		if got, err := reader.Read(strings.NewReader(text)); err != nil || !slices.Equal(got.Labels, c.Labels) {
			t.Errorf("got %v, %v from\n%s", got, err, text)
		}
	}
}

func TestJSONIsLaidOutAsTheStandardLibraryDoesIt(t *testing.T) {
	document := map[string]any{"names": awkwardNames, "[]": []any{[]int{}, struct{}{}, -1.5e-9, nil, `{"a":[1,2]}\\`}}
	compact, err := json.Marshal(document)
	want, indentErr := json.MarshalIndent(document, "", "  ")
	if err := errors.Join(err, indentErr); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(want), indented(string(compact))); diff != "" {
		t.Error(diff)
	}
}

func TestNoFormatHasRawControlCharacters(t *testing.T) {
	c := awkward(t)
	c.Names = awkwardNames[len(awkwardNames)-len(c.Clusters):]
	for format, write := range map[string]func(*bufio.Writer) error{
		"text": c.WriteText, "json": c.WriteJSON, "csv": c.WriteCSV, "dot": c.WriteDOT, "html": c.WriteHTML,
	} {
		if text := render(t, write); strings.ContainsAny(text, "\x00\x1b\x7f\r\u009b\u202e") {
			t.Errorf("%s: %q", format, text)
		}
	}
}

func TestTextHasNoControlCharacters(t *testing.T) {
	text := render(t, awkward(t).WriteText)
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' }) ||
		!strings.Contains(text, `"two\nlines"`) {
		t.Error(text)
	}
}

func TestTextIsShortenedOnLargeInputs(t *testing.T) {
	lines := strings.Split(render(t, large(t, 5000, 50).WriteText), "\n")
	if len(lines) > 45 || slices.ContainsFunc(lines, func(line string) bool { return len([]rune(line)) > pageWidth }) {
		t.Error(strings.Join(lines, "\n"))
	}
	if !slices.Contains(lines, "These are the 30 largest of 100 clusters. --format json lists them all.") {
		t.Error("the text does not say that it is shortened")
	}
}

func TestARelaxedAnswerShowsItsOvershootAndNoGap(t *testing.T) {
	c := awkward(t)
	c.Budget, c.LowerBound, c.Status, c.Guarantee = c.MaxSize/1.25, 2*c.Cut, clustering.StatusRelaxed, &clustering.Guarantee{Alpha: 3, Epsilon: 0.1}
	text := render(t, c.WriteText) + render(t, c.WriteJSON)
	for _, want := range []string{"25.0% over the budget", "alpha 3, epsilon 0.1", "no clustering within the budget", `"gap": null`, `"overshoot": 0.25`} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestPercentClaimsNoMoreThanIsTrue(t *testing.T) {
	for fraction, want := range map[float64]string{0: "0.0%", 1e-6: "<0.1%", 0.5: "50.0%", 0.99999: "99.9%", 1: "100.0%", 1.00001: "100.1%"} {
		if got := percent(fraction); got != want {
			t.Errorf("percent(%v) = %s, want %s", fraction, got, want)
		}
	}
}

func TestCrossingsAddUpToTheCut(t *testing.T) {
	c := measured(t, awkwardNames[:20],
		append(path(20), cutfunc.Hyperedge{Pins: []int{0, 1, 7, 14, 19}, Weight: 8}), 5, 99)
	x, boundaries, listed := c.crossings(), make([]float64, len(c.Clusters)), 0.0
	for pair, weight := range x.between {
		boundaries[pair.From] += weight
		boundaries[pair.To] += weight
	}
	for i, cluster := range c.Clusters {
		if boundaries[i] != cluster.Boundary {
			t.Errorf("cluster %d is drawn with boundary %v, and has %v", i, boundaries[i], cluster.Boundary)
		}
	}
	for _, e := range x.heaviest {
		listed += e.weight
	}
	if listed != c.Cut || x.heaviest[0].weight != 16 {
		t.Errorf("the cut is %v, and its edges are %v", c.Cut, x.heaviest)
	}
}

func TestPicturesAreWellFormed(t *testing.T) {
	weightless := measured(t, []string{"a", "b"}, []cutfunc.Hyperedge{{Pins: []int{0, 1}}}, 1, 0)
	points := []SweepPoint{{Budget: 0}, {Budget: 2, Status: clustering.StatusOptimal, Clusters: 1}}
	for name, write := range map[string]func(*bufio.Writer) error{
		"named": awkward(t).WriteSVG, "no budget": weightless.WriteSVG,
		"one cluster": large(t, 200, 200).WriteSVG, "many clusters": large(t, 700, 2).WriteSVG,
		"sweep": Sweep{Points: points}.WriteSVG, "one point": Sweep{Points: points[1:]}.WriteSVG,
		"no answer": Sweep{Points: points[:1]}.WriteSVG,
	} {
		text := render(t, write)
		for _, bad := range []string{"NaN", "Inf", "%!", "<script", "<img"} {
			if strings.Contains(text, bad) {
				t.Errorf("%s: has %s", name, bad)
			}
		}
		var err error
		for decoder := xml.NewDecoder(strings.NewReader(text)); err == nil; {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestGraphvizShowsEveryNameInItsCluster(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("needs Graphviz")
	}
	c := awkward(t)
	dot := exec.CommandContext(t.Context(), "dot", "-Tjson")
	dot.Stdin = strings.NewReader(render(t, c.WriteDOT))
	printed, err := dot.Output()
	var drawing struct {
		Objects []struct {
			Nodes []int
			Label []struct{ Text string } `json:"_ldraw_"`
		}
	}
	if err := errors.Join(err, json.Unmarshal(printed, &drawing)); err != nil {
		t.Fatal(err)
	}
	for i, cluster := range c.Clusters {
		var want, shown []string
		for _, v := range cluster.Members {
			want = append(want, printable(c.Name(v)))
		}
		for _, node := range drawing.Objects[i].Nodes {
			label := drawing.Objects[node].Label
			shown = append(shown, label[len(label)-1].Text)
		}
		if diff := cmp.Diff(want, shown); diff != "" {
			t.Errorf("cluster %d: %s", i, diff)
		}
	}
}

// Graphviz reads an edge's weight as a C int, and crashes on some that are still within that range.
func TestDOTWeightsAreSmallIntegers(t *testing.T) {
	for weight, want := range map[float64]string{
		2_200_000: "[weight=2200000]", 6e8: "[weight=100, exact_weight=600000000]",
		1e-7: "[weight=1, exact_weight=0.0000001]",
	} {
		edges := []cutfunc.Hyperedge{{Pins: []int{0, 1}, Weight: weight}, {Pins: []int{1, 2}, Weight: 1}}
		if text := render(t, measured(t, []string{"a", "b", "c"}, edges, 2, 9).WriteDOT); !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestDOTReadsBackAsTheSameGraph(t *testing.T) {
	names := []string{"plain", `say "hi"`, "two\nlines", `a\b`, "graph", "<b>"}
	edges := append(path(len(names)), cutfunc.Hyperedge{Pins: []int{0, 5}, Weight: 1e-7})
	c := measured(t, names, edges, 2, 20)
	graph, err := graphio.Read(strings.NewReader(render(t, c.WriteDOT)))
	if err != nil {
		t.Fatal(err)
	}
	for v, name := range names {
		if graph.Names.At(v) != name {
			t.Errorf("%q came back as %q", name, graph.Names.At(v))
		}
	}
	verdict, err := clustering.Check(t.Context(),
		clustering.Problem{Boundary: graph.Cut, Weights: graph.Weights}, c.Labels)
	if err != nil || math.Abs(verdict.Cut-c.Cut) > 1e-12 || !slices.Equal(graph.Terminals, c.Terminals) {
		t.Errorf("cut %v for %v, terminals %v, error %v", verdict.Cut, c.Cut, graph.Terminals, err)
	}
}
