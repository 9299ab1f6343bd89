package graphio_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/testenv"
)

func drawModel(t *rapid.T) model {
	name := rapid.StringMatching(`[a1é]([a1é ,;|"<&#{.\n\t]{0,4}[a1é"])?`)
	weight := rapid.SampledFrom([]float64{0, 1, 2, 0.25, 1.125, 1500, 1 << 40})
	m := model{names: rapid.SliceOfNDistinct(name, 1, 6, rapid.ID).Draw(t, "names")}
	m.weights = rapid.SliceOfN(weight, len(m.names), len(m.names)).Draw(t, "weights")
	vertex := rapid.IntRange(0, len(m.names)-1)
	for range rapid.IntRange(0, 10).Draw(t, "edges") {
		m.edges = append(m.edges, cutfunc.Edge{From: vertex.Draw(t, "from"), To: vertex.Draw(t, "to"), Weight: weight.Draw(t, "weight")})
	}
	return m
}

// drawSaved returns text in some encoding, and perhaps gzipped.
func drawSaved(t *rapid.T, text string) *bytes.Buffer {
	text = strings.ReplaceAll(text, "\n", rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line ending"))
	encodings := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1252}
	raw, err := rapid.SampledFrom(encodings).Draw(t, "encoding").NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	if rapid.IntRange(0, 9).Draw(t, "gzip") != 7 {
		return bytes.NewBufferString(raw)
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(raw)); err != nil || w.Close() != nil {
		t.Fatal("gzip failed")
	}
	return &packed
}

func TestEveryFormatGivesTheGraphThatWasWritten(t *testing.T) {
	for _, w := range writers {
		t.Run(string(w.format), rapid.MakeCheck(func(t *rapid.T) {
			m := drawModel(t)
			want := graphio.Graph{Names: graphio.NewNames(m.names), Weights: m.weights}
			want.Cut, _ = cutfunc.NewGraph(len(m.names), m.edges)
			var chosen options
			if !w.hasNames {
				want.Names, chosen = graphio.NumberedNames(len(m.names)), named("graph."+string(w.format))
			}
			if !w.hasWeights {
				want.Weights = slices.Repeat([]float64{1}, len(m.names))
			}
			text, vertexTable := w.write(m)
			if vertexTable != "" {
				chosen = append(chosen, graphio.WithNodes(drawSaved(t, vertexTable)))
			}
			got, err := graphio.Read(drawSaved(t, text), chosen...)
			if err != nil {
				t.Fatalf("%s\n%s\n%v", text, vertexTable, err)
			}
			if describe(got) != describe(want) || got.Format != w.format && len(m.edges) > 0 {
				t.Fatalf("%s\n%s\ngot  %s %q\nwant %s %q", text, vertexTable, got.Format, describe(got), w.format, describe(want))
			}
		}))
	}
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestLimitsRefuseAtOnce(t *testing.T) {
	var many strings.Builder
	for v := range 3000 {
		fmt.Fprintf(&many, "%d ", v)
	}
	for _, test := range []struct{ file, text, want string }{
		{"g.graph", "2000000000 1\n", "claims 2000000000 vertices"},
		{"g.graph", "50000000 1 10\n", "in a file of 14 bytes"},
		{"g.graph", "99999999999999999999 1\n", "beyond the limit"},
		{"g.graph", "2 2000000000 1\n2 1\n1 1\n", "the rows hold 1"},
		{"g.graph", "1 0 10 2000000000\n1\n", "weight is missing"},
		{"g.hgr", "1 2000000000\n1 2\n", "claims 2000000000 vertices"},
		{"g.hgr", "2000000000 2\n1 2\n", "ends after 1 hyperedge"},
		{"g.mtx", coordinate + "pattern general\n2000000000 2000000000 0\n", "claims 2000000000 vertices"},
		{"g.mtx", coordinate + "pattern general\n2 2 2000000000\n", "ends after 0 entries"},
		{"g.mtx", array + "real general\n1000000 1000000\n1\n", "ends before the entry"},
		{"g.grf", "0\n50000000 2\n0 000\n", "claims 50000000 vertices"},
		{"g.gexf", "<gexf><graph>" + strings.Repeat("<nodes>", 1e4), "limit of 200 levels"},
		{"g.flink", `{"nodes":[` + strings.Repeat(`{"step_function":[`, 1e4), "limit of 200 levels"},
		{"g.json", `{"x":` + strings.Repeat("[", 1e5), "limit of 200 levels"},
		{"g.json", `{"nodes":[` + strings.Repeat(`{"id":`, 1e4), "limit of 200 levels"},
		{"g.dot", "graph " + strings.Repeat("{", 1e5), "limit of 200 levels"},
		{"g.dot", fmt.Sprintf("graph { {%s} -- {%[1]s} }", many.String()), "imply too many edges"},
		{"g.gml", "graph [" + strings.Repeat(" a [", 1e4), "limit of 200 levels"},
		{"g.graphml", "<graphml>" + strings.Repeat("<a>", 1e4), "limit of 200 levels"},
	} {
		var err error
		allocated := allocatedBy(func() { _, err = graphio.Read(strings.NewReader(test.text), graphio.WithFileName(test.file)) })
		if err == nil || !strings.Contains(err.Error(), test.want) || allocated > 2<<20 {
			t.Errorf("%.40q: got %v after allocating %d bytes, want %q", test.text, err, allocated, test.want)
		}
	}
}

func TestMatrixTakesMemoryForItsEdges(t *testing.T) {
	const n = 300
	var text strings.Builder
	for v := range n {
		fmt.Fprint(&text, ",v", v)
	}
	for v := range n {
		fmt.Fprint(&text, "\nv", v, strings.Repeat(",1", n))
	}
	var g graphio.Graph
	var err error
	allocated := allocatedBy(func() { g, err = graphio.Read(strings.NewReader(text.String())) })
	if err != nil || g.Cut.Len() != n || allocated > 64*n*n {
		t.Errorf("got error %v after allocating %d bytes for each cell", err, allocated/(n*n))
	}
}

func TestFilesAreNamedInErrors(t *testing.T) {
	folder := t.TempDir()
	graph, missing := filepath.Join(folder, "g.txt"), filepath.Join(folder, "missing.csv")
	if err := os.WriteFile(graph, []byte("a b\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, graphErr := graphio.ReadFile(missing)
	_, nodesErr := graphio.ReadFile(graph, graphio.WithNodesFile(missing))
	_, tableErr := graphio.ReadTableFile(missing, graphio.Samples)
	for _, err := range []error{graphErr, nodesErr, tableErr} {
		if fault, ok := errors.AsType[*graphio.Error](err); !ok || fault.File != missing || !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), missing) != 1 {
			t.Errorf("got %v", err)
		}
	}
}

func TestNumberedNamesMatchExactly(t *testing.T) {
	names := graphio.NumberedNames(10)
	for name, want := range map[string]bool{"1": true, "10": true, "0": false, "11": false, "01": false, "+1": false, "": false} {
		if v, ok := names.Index(name); ok != want || ok && names.At(v) != name {
			t.Errorf("%q: got %d, %v", name, v, ok)
		}
	}
}

// The figures were counted by Graphviz, igraph, SciPy and Python's own parsers.
func TestPublicSamples(t *testing.T) {
	for file, want := range map[string][3]float64{
		"Petersen.gv": {10, 15, 35}, "clust4.gv": {10, 13, 13}, "unix.gv": {41, 49, 49},
		"got-edges.csv": {107, 352, 4324}, "got-network.graphml": {107, 352, 4324},
		"karate.gml": {34, 78, 78}, "philo.json": {21, 27, 27}, "ca-GrQc.txt": {2009, 3225, 4995},
		"chesapeake.mtx": {39, 170, 170}, "GD01_b.mtx": {18, 26, 35}, "LFAT5.mtx": {14, 16, math.NaN()},
	} {
		g, err := graphio.ReadFile(testenv.Data(t, "formats/"+file), graphio.WithAbs())
		if err != nil {
			t.Fatal(err)
		}
		got := [3]float64{float64(g.Cut.Len())}
		for _, w := range g.Cut.Hyperedges() {
			got[1]++
			got[2] += w
		}
		if got[0] != want[0] || got[1] != want[1] || got[2] != want[2] && !math.IsNaN(want[2]) {
			t.Errorf("%s: got %v vertices, pairs and weight, want %v", file, got, want)
		}
	}
}

func TestSettingsAreValues(t *testing.T) {
	flags := graphio.WithSettingNames(func(s graphio.Setting) string { return "<" + s.Option + "|" + s.Argument + ">" })
	// The vertex is named like an option, and must stay so.
	_, err := graphio.Read(strings.NewReader("WithAbs b -1\n"), flags)
	example{err: `"WithAbs" to vertex "b" has the negative weight -1: <WithAbs|> uses magnitudes, and <WithEdgeWeight|none>`}.checkError(t, err)
	fault, _ := errors.AsType[*graphio.Error](err)
	want := []graphio.Setting{{Option: "WithAbs"}, {Option: "WithEdgeWeight", Argument: "none"}}
	if !slices.Equal(fault.Settings(), want) {
		t.Errorf("got the settings %v, want %v", fault.Settings(), want)
	}
	checkExamples(t, []example{
		{name: "note", text: "from,to,bytes\na,b,2\n", want: "a b | a-b:2", notes: noted("(<WithEdgeWeight|> chooses")},
		{name: "advice", text: "a: b\nc: d\n", err: "<WithFormat|AdjacencyList> reads a vertex, a colon and its neighbours; if it is an edge list after all, give <WithFormat|EdgeList>"},
		{name: "vertex table", text: "a b\n", options: with(graphio.WithNodes(strings.NewReader("id,terminal\na,?\n"))), err: "<WithTerminalAttr|> chooses"},
	}, flags)
}
