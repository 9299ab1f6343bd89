package graphio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symsub/symsub/cutfunc/graphio"
)

func TestGroups(t *testing.T) {
	groups := func(cells ...string) options {
		table := "id\ttogether\n"
		for i, cell := range cells {
			table += fmt.Sprintf("%c\t%s\n", 'a'+i, cell)
		}
		return nodes(table)
	}
	const graph, read = "graph { a; b; c; d }", "a b c d | | "
	checkExamples(t, []example{
		{name: "spaces", text: graph, options: groups("x", "x y", "y", ""), want: read + "a+b b+c", notes: noted("as a list")},
		{name: "only lists", text: graph, options: groups("x;y", "y, z", "z|x", ""), want: read + "a+c a+b b+c", notes: noted("as a list 3 values")},
		{name: "Python's lists", text: graph, options: groups("['x']", "['x', 'y']", "[]", "['y']"), want: read + "a+b b+d", notes: noted("as a list")},
		{name: "JSON's lists", text: `{"nodes": [{"id": "a", "together": [1, 2]}, {"id": "b", "together": 2}], "edges": []}`, want: "a b | | a+b", notes: noted("as a list", `such as "1"`)},
		{name: "names with spaces", text: graph, options: groups("rack 1", "rack 1", "rack 2", "rack 2"), want: read + "a+b c+d"},
		{name: "lone names with spaces", text: graph, options: groups("rack 1", "rack 2", "", ""), want: "a b c d |", notes: noted(`such as "rack 1"`)},
		{name: "shared names with commas", text: graph, options: groups("Ames, IA", "Ames, IA", "Ames, NY", "Ames, NY"), want: read + "a+b c+d", notes: noted("as one name")},
		{name: "a name and a longer one", text: graph, options: groups("db", "db", "db 2", "db 2"), want: read + "a+b c+d", notes: noted(`took "db 2"`)},
		{name: "each other", text: graph, options: groups("b", "a", "", ""), want: read + "a+b", notes: noted("1 pair")},
		{name: "several vertices", text: graph, options: groups("b c", "", "", "c"), want: read + "a+b a+c c+d", notes: noted("as a list", "3 pairs")},
		{name: "a leader", text: graph, options: groups("a", "a", "c", "c"), want: read + "a+b c+d"},
		{name: "a vertex or a group", text: graph, options: groups("d", "d", "", ""), want: read + "a+b", notes: noted("the vertex of that name is not in")},
		{name: "numbers are groups", text: "graph { 1 [together=3]; 2 [together=1]; 3 [together=1] }", want: "1 2 3 | | 2+3", notes: noted(`such as "3"`)},
		{name: "but for each other's", text: "graph { 1 [together=2]; 2 [together=1] }", want: "1 2 | | 1+2", notes: noted("1 pair")},
		{name: "on the edges", text: "from,to,together\na,b,x\n", want: "a b | a-b", notes: noted(`ignored the edges' "together"`)},
	})
}

func TestListsAndNumbersAsVertices(t *testing.T) {
	const lists = "from,to,weight\nbuild,test;lint,2\ntest,ship,1\n"
	checkExamples(t, []example{
		{name: "a list", text: lists, want: "build test;lint test ship | build-test;lint:2 test-ship", notes: noted(`took "test;lint" as one name (WithListSeparator`)},
		{name: "a list on request", text: lists, options: with(graphio.WithListSeparator(";")), want: "build test lint ship | build-test:2 build-lint:2 test-ship"},
		{name: "spaces", text: "from,to\na,b c\nb,c\n", want: "a b c b c | a-b c b-c", notes: noted("header", `took "b c"`)},
		{name: "spaces on request", text: "from,to\na,b c\nd,\n", options: with(graphio.WithListSeparator("space")), want: "a b c d | a-b a-c", notes: noted("header")},
		{name: "a range", text: "login c[01-04]\n", want: "login c[01-04] | login-c[01-04]", notes: noted(`"c[01-04]"`)},
		{name: "an id is no end", text: "id,a,b\n1,x,y\n2,y,z\n", want: "x y z | x-y y-z", notes: noted("header", `took "a" and "b"`)},
		{name: "people", text: "from;to;w\nLee, A;Roy, B;1\n", want: "Lee, A Roy, B | Lee, A-Roy, B", notes: noted(`"w"`)},
		{name: "prerequisites", text: "job,depends_on,weight\na,,\nb,a,2\nc,\"a, b\",3\n", want: "a b c | a-b:2 a-c:3 b-c:3", notes: noted(`"depends_on" as a list`)},
		{name: "JSON", text: `[{"source": "a", "target": ["b", "c"]}, {"source": "b", "target": "c"}]`, want: "a (b, c) b c | a-(b, c) b-c", notes: noted(`took "(b, c)"`)},
		{name: "JSON on request", text: `[{"source": "a", "target": ["b", "c"]}, {"source": "b,d", "target": "c"}]`, options: with(graphio.WithListSeparator(",")), want: "a b c d | a-b a-c b-c c-d"},
		{name: "values", text: "read 5\nparse 7\n", want: "read 5 parse 7 | read-5 parse-7", notes: noted(`numbers in column 2, such as "5"`)},
		{name: "weights in SIF", text: "a pp b 0.5\n", options: with(graphio.WithFormat(graphio.SIF)), want: "a b 0.5 | a-b a-0.5", notes: noted("SIF has no weights")},
		{name: "vertices with such names", text: "host memory\ncpu cache\n", want: "host memory cpu cache | host-memory cpu-cache"},

		{name: "arrows", text: "a=>b,5\nb=>c,7\n", err: `in place of each "=>"`},
		{name: "arrows under a header", text: "stream,rate\na->b,5\nb->c,7\n", err: `in place of each "->"`},
		{name: "a vertex table", text: "operator,cpu\nread,500m\nparse,2\n", err: "goes with WithNodes"},
		{name: "a wide vertex table", text: "name,weight,memory_gb\nread,1,2\nparse,2,4\n", err: "goes with WithNodes"},
		{name: "a vertex table with words", text: "name,team,cpu,zone\nread,x,1,eu\nparse,y,2,us\n", err: "has no Source and Target"},
		{name: "a table of quantities", text: "pod,cpu,memory\nweb,500m,1Gi\n", err: "goes with WithNodes"},
		{name: "an arrow between spaces", text: "a -> b 5\nb -> c 7\n", err: "an arrow stands between"},
		{name: "a table of rules", text: "name,together\nread,x\nparse,x\n", err: "goes with WithNodes"},
	})
}

func TestFormatsAsTheirSourcesHaveThem(t *testing.T) {
	const extended = "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tINTERACTION_DATA_SOURCE\tPATHWAY_NAMES\n" +
		"P\tin-complex-with\tQ\tone;two\tSome pathway\nQ\tcontrols-state-change-of\tR\t\t\n\n" +
		"PARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\nP\tProteinReference\tp\nS\tProteinReference\ts\n"
	gexf := func(attribute, edges string) string {
		return `<gexf><graph><attributes class="edge">` + attribute + `</attributes><nodes><node id="a"/><node id="b"/>` +
			`<node id="c"/></nodes><edges>` + edges + `</edges></graph></gexf>`
	}
	twoWeights := gexf(`<attribute id="0" title="Weight"/>`,
		`<edge source="a" target="b" weight="3"><attvalues><attvalue for="0" value="50"/></attvalues></edge>`)
	checkExamples(t, []example{
		{name: "Pathway Commons", text: extended, want: "P Q R S | P-Q Q-R", notes: noted("first three columns")},
		{name: "SIF with a header", text: "source interaction target\na pp b\n", options: with(graphio.WithFormat(graphio.SIF)), want: "a b | a-b", notes: noted("header")},
		{name: "KONECT, out of order", text: "% sym dynamic\n2 1 -1 20\n1 2 1 10\n2 3 1 10\n3 2 -1 20\n2 3 +1 30\n", want: "2 1 3 | 2-3", notes: noted("without the 1 edge")},
		{name: "KONECT with arcs", text: "% asym dynamic\n1 2 1 10\n2 1 1 10\n2 1 -1 20\n", want: "1 2 | 1-2", notes: noted("dynamic")},
		{name: "KONECT with a weight", text: "% sym dynamic\n1 2 3 10\n", err: "line 2: a row of a dynamic"},
		{name: "GEXF's own weight", text: twoWeights, want: "a b c | a-b:3", notes: noted(`not the attribute "Weight"`)},
		{name: "its namesake on request", text: twoWeights, options: with(graphio.WithEdgeWeight("Weight")), want: "a b c | a-b:50"},
		{name: "GEXF 1.0", text: gexf(`<attribute id="0" title="cost" default="4"/>`, `<edge source="a" target="b"/>`), want: "a b c | a-b:4", notes: noted(`"cost"`)},
	})
}

func TestForeignFormatsAreNamed(t *testing.T) {
	const kafka = "Topologies:\n   Sub-topology: 0\n    Source: in (topics: [t])\n      --> out\n"
	checkExamples(t, []example{
		{name: "Kafka", text: kafka, err: "Kafka Streams"},
		{name: "Kafka in a log", text: "12:00:01 INFO " + kafka, err: "Kafka Streams"},
		{name: "Kafka said to be a list", text: kafka, options: with(graphio.WithFormat(graphio.AdjacencyList)), err: "Kafka Streams"},
		{name: "Mermaid with front matter", text: "---\nconfig:\n  theme: dark\n---\n%% jobs\ngraph LR\n a --> b\n", err: "Mermaid"},
		{name: "Mermaid on one line", text: "graph TD; a-->b; b-->c\n", err: "Mermaid"},
		{name: "Mermaid in Markdown", text: "```mermaid\nflowchart\n a --> b\n```\n", err: "Mermaid"},
		{name: "ONNX", text: "\x08\x09\x12\x07pytorch\x1a\x032.1:\xff\x01", err: "ONNX"},
		{name: "ONNX as text", text: "ir_version: 8\nproducer_name: \"x\"\ngraph {\n}\n", err: "ONNX"},
		{name: "NumPy", text: "\x93NUMPY\x01\x00v\x00{'descr': '<f8'}", err: ".npy"},
		{name: "NumPy's archive", text: "PK\x03\x04\x14\x00arr_0.npy", err: ".npz"},
		{name: "XML", text: "<gxl><graph id=\"g\"/></gxl>\n", err: `the XML is "gxl", which is no graph format that is read: convert`},
		{name: "a web page", text: "<!DOCTYPE html>\n<html><p>x<br></html>", err: "download the raw file"},
		{name: "EXPLAIN", text: "== Abstract Syntax Tree ==\nLogicalProject(a)\n", err: "JSON_EXECUTION_PLAN"},
		{name: "names in angle brackets", text: "<a> <b>\n<b> <c>\n", want: "<a> <b> <c> | <a>-<b> <b>-<c>"},
	})
}

func TestHostLists(t *testing.T) {
	for text, want := range map[string]string{
		"name\nr[1-2]n[09-10]\ngpu[0]\n":                            "r1n09 r1n10 r2n09 r2n10 gpu[0]",
		"HOSTNAMES CPUS\nn1 4\nn1 4\nn2 8\n":                        "n1 n2",
		"PARTITION NODELIST\nmain* a[1,3],b\nlong a[3-4]\n":         "a1 a3 b a4",
		"Mon Jan  5 10:00:00 2026\nNODELIST,CPUS\nn1,4\n":           "n1",
		"as of 2026-01-05, 10:00\n\nzone;Node Name;cpus\neu;n1;4\n": "n1",
		"NODELIST CPUS\nn1 4\nn1 8\n":                               `line 3: host "n1" is declared twice`,
		"NODES CPUS NODELIST\n2 4+ n[1-2]\n0 0\n":                   "n1 n2",
		"name\nc[4-1]\n":            "runs backwards",
		"name\nc[0-9999][0-9999]\n": "beyond the limit",
	} {
		records, err := graphio.ReadRecords(strings.NewReader(text), "host", graphio.WithAttribute("cpus", graphio.Amounts))
		var names []string
		for v := range records.Names.Len() {
			names = append(names, records.Names.At(v))
		}
		if got := strings.Join(names, " "); got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %q and the error %v, want %q", text, got, err, want)
		}
	}
}
