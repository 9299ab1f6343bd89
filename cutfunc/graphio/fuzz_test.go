package graphio_test

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/symsub/symsub/cutfunc/graphio"
)

// fuzzedOptions turns each bit of choices into an option.
func fuzzedOptions(choices uint16) (chosen options) {
	for bit, option := range (options{
		graphio.WithFanout(), graphio.WithAbs(), graphio.WithEdgeWeight("none"), graphio.WithVertexWeight("2"),
		graphio.WithVertexName("label"), graphio.WithHeader(true), graphio.WithSource("3"), graphio.WithDelimiter("space"),
		graphio.WithArcs(), graphio.WithDelay("weight"), graphio.WithListSeparator(",;"), graphio.WithVertexID("name"),
		graphio.WithEdgesPath("graphs.0.edges"), graphio.WithSource("deps"), graphio.WithAttribute("memory", graphio.Amounts),
	}) {
		if choices>>bit&1 == 1 {
			chosen = append(chosen, option)
		}
	}
	return chosen
}

// checkFault checks that an error has the promised type and a line of the text.
func checkFault(t *testing.T, err error, text []byte) {
	t.Helper()
	fault, ok := errors.AsType[*graphio.Error](err)
	isPlain := !bytes.HasPrefix(text, []byte("\x1f\x8b"))
	if !ok || fault.Line < 0 || isPlain && fault.Line > 1+bytes.Count(text, []byte("\n"))+bytes.Count(text, []byte("\r")) || strings.Contains(err.Error(), "%!") && !bytes.Contains(text, []byte("%")) {
		t.Fatalf("bad error %#v: %v", fault, err)
	}
	checkPrintable(t, err.Error())
}

// checkPrintable checks that no text of a file can reach a terminal as a control character.
func checkPrintable(t *testing.T, messages ...string) {
	t.Helper()
	for _, message := range messages {
		if strings.ContainsFunc(message, unicode.IsControl) {
			t.Fatalf("a control character in %q", message)
		}
	}
}

// checkGraph checks what a Graph promises, whatever the text.
func checkGraph(t *testing.T, g graphio.Graph) {
	t.Helper()
	checkPrintable(t, g.Notes...)
	n := g.Cut.Len()
	if g.Names.Len() != n || len(g.Weights) != n {
		t.Fatalf("%d vertices, %d names, %d weights", n, g.Names.Len(), len(g.Weights))
	}
	for v, w := range g.Weights[:min(n, 1000)] {
		if found, ok := g.Names.Index(g.Names.At(v)); !ok || found != v || !utf8.ValidString(g.Names.At(v)) || !(w >= 0 && w <= math.MaxFloat64) {
			t.Fatalf("vertex %d has name %q and weight %v", v, g.Names.At(v), w)
		}
	}
	for _, arc := range slices.Concat(g.Arcs, g.Feedback) {
		if arc.From == arc.To || min(arc.From, arc.To) < 0 || max(arc.From, arc.To) >= n || !(arc.Weight >= 0) {
			t.Fatalf("bad arc %v", arc)
		}
	}
	for _, list := range append(g.Together, g.Terminals) {
		if len(list) > 0 && (!slices.IsSorted(list) || list[0] < 0 || list[len(list)-1] >= n) {
			t.Fatalf("bad vertices %v", list)
		}
	}
}

// fuzzGraph also checks that a text reads the same with a byte-order mark and CRLF.
func fuzzGraph(f *testing.F, format graphio.Format, seeds ...[]example) {
	for i, e := range slices.Concat(seeds...) {
		f.Add([]byte(e.text), uint16(i%4/3<<(i%15)))
	}
	f.Fuzz(func(t *testing.T, text []byte, choices uint16) {
		options := append(fuzzedOptions(choices), graphio.WithFormat(format))
		g, err := graphio.Read(bytes.NewReader(text), options...)
		if err != nil {
			checkFault(t, err, text)
			return
		}
		checkGraph(t, g)
		if g.Cut.Len() > 1000 || !utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00") || bytes.Contains(text, []byte("encoding")) {
			return
		}
		windows, err := graphio.Read(strings.NewReader("\ufeff"+strings.ReplaceAll(string(text), "\n", "\r\n")), options...)
		if err != nil || describe(windows) != describe(g) {
			t.Fatalf("as Windows saves it, the text gives another graph, or the error %v", err)
		}
	})
}

func FuzzMETIS(f *testing.F)         { fuzzGraph(f, graphio.METIS, metisExamples) }
func FuzzHMETIS(f *testing.F)        { fuzzGraph(f, graphio.HMETIS, hmetisExamples) }
func FuzzMatrixMarket(f *testing.F)  { fuzzGraph(f, graphio.MatrixMarket, matrixExamples) }
func FuzzNodeLink(f *testing.F)      { fuzzGraph(f, graphio.JSON, nodeLinkExamples) }
func FuzzDOT(f *testing.F)           { fuzzGraph(f, graphio.DOT, dotExamples) }
func FuzzGraphML(f *testing.F)       { fuzzGraph(f, graphio.GraphML, graphMLExamples) }
func FuzzGML(f *testing.F)           { fuzzGraph(f, graphio.GML, gmlExamples) }
func FuzzEdgeTable(f *testing.F)     { fuzzGraph(f, graphio.CSV, edgeTableExamples, headerExamples) }
func FuzzAdjacencyList(f *testing.F) { fuzzGraph(f, graphio.AdjacencyList, adjacencyListExamples) }
func FuzzGEXF(f *testing.F)          { fuzzGraph(f, graphio.GEXF, gexfExamples) }
func FuzzFlink(f *testing.F)         { fuzzGraph(f, graphio.Flink, flinkExamples) }
func FuzzSIF(f *testing.F)           { fuzzGraph(f, graphio.SIF, otherToolExamples) }
func FuzzTGF(f *testing.F)           { fuzzGraph(f, graphio.TGF, otherToolExamples) }
func FuzzLGL(f *testing.F)           { fuzzGraph(f, graphio.LGL, otherToolExamples) }
func FuzzScotch(f *testing.F)        { fuzzGraph(f, graphio.Scotch, otherToolExamples) }
func FuzzBiadjacency(f *testing.F)   { fuzzGraph(f, graphio.Biadjacency, twoModeExamples) }

func FuzzDetection(f *testing.F) {
	fuzzGraph(f, "", detectionExamples, edgeTableExamples, headerExamples, otherToolExamples, twoModeExamples)
}

func FuzzRecords(f *testing.F) {
	f.Add([]byte("Mon Jan 5\nNODELIST memory_gb apart\nc[1-2,04] 512Mi [x,y]\nd 2G c1\n"))
	f.Add([]byte("Hosts\nname;memory;pin;isolate;apart\na;2,5;x;yes;g\n#b;1;;;\nTotal;2,5\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		records, err := graphio.ReadRecords(bytes.NewReader(text), "host", placementRules...)
		if err != nil {
			checkFault(t, err, text)
		}
		for name, values := range records.Attributes {
			if len(values.Text) != records.Names.Len() || len(records.Lines) != records.Names.Len() {
				t.Fatalf("%d values of %s for %d names", len(values.Text), name, records.Names.Len())
			}
		}
	})
}

func FuzzVertexTable(f *testing.F) {
	for _, e := range vertexTableExamples {
		f.Add(e.graph, e.text, uint16(0))
	}
	f.Fuzz(func(t *testing.T, graph, table string, choices uint16) {
		g, err := graphio.Read(strings.NewReader(graph), append(fuzzedOptions(choices), graphio.WithNodes(strings.NewReader(table)))...)
		if err == nil {
			checkGraph(t, g)
		} else if !strings.HasPrefix(table, "\x1f") {
			checkFault(t, err, []byte(graph+table))
		}
	})
}

func FuzzTable(f *testing.F) {
	for kind, examples := range tableExamples {
		for _, e := range examples {
			f.Add([]byte(e.text), uint8(kind))
		}
	}
	f.Fuzz(func(t *testing.T, text []byte, choices uint8) {
		extras := []options{nil, with(graphio.WithHeader(true)), with(graphio.WithHeader(false)), with(graphio.WithColumns("2", "x"))}
		table, err := graphio.ReadTable(bytes.NewReader(text), graphio.TableKind(choices%3), extras[choices/3%4]...)
		if err != nil {
			checkFault(t, err, text)
			return
		}
		if table.Values == nil {
			if len(table.Codes[0]) != table.Names.Len() {
				t.Fatalf("%d columns, %d names", len(table.Codes[0]), table.Names.Len())
			}
			return
		}
		matrix := table.Values.RawMatrix()
		if matrix.Cols != table.Names.Len() || slices.ContainsFunc(matrix.Data, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			t.Fatalf("bad table %s", describeTable(table))
		}
	})
}
