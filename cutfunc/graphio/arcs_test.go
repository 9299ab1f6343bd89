package graphio_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio"
)

// describeArcs writes "a>b:2 b>c | c>a", with the feedback after the bar, or "undirected".
func describeArcs(g graphio.Graph) string {
	if !g.Directed {
		return "undirected" + strings.Repeat(" with an arc", len(g.Arcs)+len(g.Feedback))
	}
	list := func(arcs []cutfunc.Edge) string {
		var words []string
		for _, arc := range arcs {
			word := fmt.Sprintf("%s>%s:%v", g.Names.At(arc.From), g.Names.At(arc.To), arc.Weight)
			words = append(words, strings.TrimSuffix(word, ":1"))
		}
		return strings.Join(words, " ")
	}
	return strings.TrimSuffix(list(g.Arcs)+" | "+list(g.Feedback), " | ")
}

func TestArcs(t *testing.T) {
	const timed = "from,to,bytes,ms,back\na,b,10,2,\nb,c,20,,no\nc,a,30,4,yes\n"
	format := func(f graphio.Format) options { return with(graphio.WithFormat(f)) }
	for _, e := range []example{
		{name: "edge list", text: "b a 2\na c 3\nc c 1\nb a 5\n", want: "b>a:2 a>c:3 b>a:5", notes: noted("self loop", "parallel")},
		{name: "table with the target first", text: "target,source\na,b\nc,a\n", want: "b>a a>c", notes: noted("as the header")},
		{name: "reordered by a vertex table", text: "a b\nb c\n", options: with(graphio.WithNodes(strings.NewReader("id\nc\nb\na\n"))), want: "a>b b>c"},
		{name: "fan-out", text: "a b 2\na c 2\n", options: with(graphio.WithFanout()), want: "a>b:2 a>c:2", notes: noted("joined 2 edges")},
		{name: "Gephi's table", text: "Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", want: "undirected"},
		{name: "mixed table", text: "Source,Target,Type\na,b,Undirected\nc,b,Directed\n", want: "c>b", notes: noted("1 edge with no direction")},
		{name: "SNAP", text: "# Undirected graph: x.txt\n# Nodes: 3\n1\t2\n2\t3\n", want: "undirected"},
		{name: "KONECT", text: "% sym unweighted\n1 2\n2 3\n", want: "undirected"},
		{name: "KONECT with arcs", text: "% asym unweighted\n2 1\n2 3\n", want: "2>1 2>3"},
		{name: "adjacency list", text: "b a c\nc a\n", options: format(graphio.AdjacencyList), want: "b>a b>c c>a"},
		{name: "matrix", text: ",a,b\na,0,0\nb,3,0\n", want: "b>a:3", notes: noted("row to column")},
		{name: "symmetric matrix", text: ",a,b\na,0,3\nb,3,0\n", want: "undirected", notes: noted("symmetric")},
		{name: "biadjacency", text: ",x,y\na,1,0\nb,1,1\n", options: format(graphio.Biadjacency), want: "undirected"},
		{name: "Matrix Market", text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 4\n", want: "2>1:4"},
		{name: "symmetric Matrix Market", text: "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 4\n", want: "undirected"},
		{name: "METIS", text: "2 1\n2\n1\n", want: "undirected"},
		{name: "hMETIS", text: "1 2\n2 1\n", options: format(graphio.HMETIS), want: "undirected"},
		{name: "Scotch", text: "0\n2 2\n0 000\n1 1\n1 0\n", want: "undirected"},
		{name: "LGL", text: "# a\nb\n", options: format(graphio.LGL), want: "undirected"},
		{name: "SIF", text: "b pd a c\n", options: format(graphio.SIF), want: "b>a b>c"},
		{name: "TGF", text: "1 a\n2 b\n#\n2 1\n", want: "b>a"},
		{name: "digraph", text: "digraph { a; b -> {a c} [weight=2]; c -> b [weight=1 feedback=true] }", want: "b>a:2 b>c:2 | c>b", notes: noted("1 feedback arc", "both directions")},
		{name: "graph", text: "graph { a -- b }", want: "undirected"},
		{name: "JSON", text: `{"nodes": ["a", "b"], "links": [{"source": "b", "target": "a"}]}`, want: "b>a"},
		{name: "undirected JSON", text: `{"directed": false, "nodes": ["a", "b"], "links": [{"source": "b", "target": "a"}]}`, want: "undirected"},
		{name: "links in nodes", text: `{"nodes": [{"id": "a", "inputs": ["b"]}, {"id": "b"}]}`, options: with(graphio.WithSource("inputs")), want: "b>a"},
		{name: "GML", text: "graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] ]", want: "undirected"},
		{name: "directed GML", text: "graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] directed 1 ]", want: "2>1"},
		{
			name: "mixed GraphML", text: `<graphml><graph edgedefault="undirected"><node id="a"/><node id="b">
			<graph edgedefault="directed"><node id="c"/><edge source="c" target="b"/></graph></node>
			<edge source="a" target="b"/><edge source="c" target="a" directed="true"/></graph></graphml>`,
			want: "c>b c>a", notes: noted("flattened", "1 edge with no direction"),
		},
		{
			name: "GraphML with only hyperedges", text: `<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/>
			<hyperedge><endpoint node="a"/><endpoint node="b"/></hyperedge></graph></graphml>`, want: "undirected",
		},
		{
			name: "GEXF", text: `<gexf><graph defaultedgetype="directed"><nodes><node id="a"/><node id="b"/><node id="c"/></nodes>
			<edges><edge source="b" target="a"/><edge source="b" target="c" type="mutual"/></edges></graph></gexf>`, want: "b>a b>c c>b",
		},
		{
			name: "Flink", text: `{"nodes": [{"id": 1, "type": "Sink", "pact": "Data Sink", "parallelism": 1, "predecessors": [{"id": 2}]},
			{"id": 2, "type": "Source", "pact": "Data Source", "parallelism": 1}]}`, want: "Source>Sink", notes: noted("operator", "stream"),
		},
		{
			name: "chosen delay and feedback", text: timed, options: with(graphio.WithDelay("ms"), graphio.WithFeedbackAttr("back")),
			want: "a>b:2 b>c:0 | c>a:4", notes: noted(`took "bytes"`, "delay 0 to 1 edge", "1 feedback arc"),
		},
		{name: "hops", text: timed, options: with(graphio.WithDelay(graphio.None)), want: "a>b b>c c>a", notes: noted("bytes")},
		{name: "delay by number", text: "a b 2 7\nb c 3 8\n", options: with(graphio.WithEdgeWeight("3"), graphio.WithDelay("4")), want: "a>b:7 b>c:8"},
		{name: "a delay that was not chosen", text: "from,to,weight,latency\na,b,2,7\n", want: "a>b:2", notes: noted(`not its "latency"`)},
		{name: "no such delay", text: timed, options: with(graphio.WithDelay("lag")), err: `WithDelay is "lag", but the file has only`},
		{name: "negative delay", text: "from,to,ms\na,b,-1\n", options: with(graphio.WithDelay("ms")), err: `line 2: the edge from vertex "a" to vertex "b" has "-1" for "ms"`},
		{name: "another kind of feedback", text: "from,to,feedback\na,b,good\n", want: "a>b", notes: noted(`did not take "feedback"`)},
		{name: "bad mark", text: "from,to,feedback\na,b,often\n", options: with(graphio.WithFeedbackAttr("feedback")), err: "neither true nor false; WithFeedbackAttr"},
	} {
		t.Run(e.name, func(t *testing.T) {
			g, err := graphio.Read(strings.NewReader(e.text), slices.Concat(e.options, with(graphio.WithArcs()))...)
			if e.checkError(t, err) {
				e.checkResult(t, describeArcs(g), g.Notes)
			}
		})
	}
}

func TestArcsAreKeptOnlyOnRequest(t *testing.T) {
	g, err := graphio.Read(strings.NewReader("from,to,feedback\na,b,often\n"))
	if err != nil || !g.Directed || g.Arcs != nil {
		t.Errorf("got directed %v, arcs %v and error %v", g.Directed, g.Arcs, err)
	}
}
