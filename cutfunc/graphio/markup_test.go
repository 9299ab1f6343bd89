package graphio_test

import (
	"testing"

	"github.com/symsub/symsub/cutfunc/graphio"
)

func graphML(keys, body string) string {
	return `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys + `<graph edgedefault="directed">` + body + `</graph></graphml>`
}

const nodesAB = `<node id="a"/><node id="b"/>`

var graphMLExamples = []example{
	{name: "edges first", text: graphML("", `<edge source="b" target="a"/>`+nodesAB), want: "a b | a-b"},
	{
		name: "keys and defaults",
		text: graphML(`<key id="d0" for="node" attr.name="weight"><default>2</default></key><key id="d1" for="edge" attr.name="Weight"/><key id="t" for="node" attr.name="terminal"><default>false</default></key>`,
			`<node id="a"><data key="d0"> 3 </data><data key="t">True</data></node><node id="b"/><edge source="a" target="b"><data key="d1"><![CDATA[4]]></data></edge>`),
		want: "a:3! b:2 | a-b:4",
	},
	{name: "key for all", text: graphML(`<key id="w" attr.name="weight"><default>2</default></key>`, nodesAB+`<edge source="a" target="b"/>`), want: "a:2 b:2 | a-b:2"},
	{
		name: "two keys of one name",
		text: graphML(`<key id="i" for="node" attr.name="weight"/><key id="f" for="node" attr.name="weight"/>`, `<node id="a"><data key="i">2</data></node><node id="b"><data key="f">0.5</data></node>`),
		want: "a:2 b:0.5 |",
	},
	{name: "graph data", text: graphML(`<key id="w" for="graph" attr.name="weight"/>`, `<data key="w">9</data><node id="a&amp;b"/>`), want: "a&b |"},
	{
		name: "nested and ports",
		text: graphML("", `<node id="g"><port name="p"/><graph><node id="g::a"/></graph></node><node id="b"/><edge source="g::a" target="b" sourceport="p"/>`),
		want: "g g::a b | g::a-b", notes: noted("1 nested graph"),
	},
	{
		name: "hyperedges",
		text: graphML(`<key id="w" for="hyperedge" attr.name="weight"/>`,
			nodesAB+`<node id="c"/><edge source="a" target="b"/><hyperedge><data key="w">5</data><endpoint node="a"/><endpoint node="b"/><endpoint node="c"/></hyperedge>`),
		want: "a b c | a-b a-b-c:5", notes: noted("weight 1 to 1 edge"),
	},
	{
		name:    "yEd",
		text:    graphML(`<key id="d" for="node" yfiles.type="nodegraphics"/>`, `<node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>parse<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>`),
		options: with(graphio.WithVertexName("label")), want: "parse |",
	},
	{
		name: "yEd's edge labels and groups",
		text: graphML("", `<node id="n0"><graph><node id="n0::n0"><data key="d"><y:NodeLabel>parse</y:NodeLabel></data></node></graph></node>`+
			`<edge source="n0" target="n0::n0"><data key="e"><y:PolyLineEdge><y:EdgeLabel>12</y:EdgeLabel></y:PolyLineEdge></data></edge>`),
		options: with(graphio.WithEdgeWeight("label")), want: "n0 n0::n0 | n0-n0::n0:12", notes: noted("nested graph", "WithVertexName(label)"),
	},
	{
		name: "keys last", want: "a:2 b:2 | a-b:3",
		text: `<graphml><graph>` + nodesAB + `<edge source="a" target="b"><data key="e">3</data></edge></graph>` +
			`<key id="e" for="edge" attr.name="weight"/><key id="n" for="node" attr.name="weight"><default>2</default></key></graphml>`,
	},
	{
		name: "a default for each kind", want: "a b c | a-b:2 a-b-c:100", notes: nil,
		text: graphML(`<key id="e" for="edge" attr.name="weight"><default>2</default></key>`+
			`<key id="h" for="hyperedge" attr.name="weight"><default>100</default></key><key id="p" for="port" attr.name="weight"><default>7</default></key>`,
			nodesAB+`<node id="c"/><hyperedge><endpoint node="a"/><endpoint node="b"/><endpoint node="c"/></hyperedge><edge source="a" target="b"/>`),
	},
	{
		name: "a default of hyperedges only", want: "a b | a-b",
		text: graphML(`<key id="h" for="hyperedge" attr.name="weight"><default>100</default></key>`, nodesAB+`<edge source="a" target="b"/>`),
	},
	{
		name: "foreign attributes and elements", want: "a b | a-b",
		text: graphML("", `<node xmlns:x="urn:x" x:id="1" xml:id="2" id="a"><x:node/></node><node id="b"/><edge x:source="db" source="a" target="b"/>`),
	},
	{name: "declared code page", text: "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xb3'/></graph></graphml>", want: "ł |"},

	{name: "unknown vertex", text: graphML("", nodesAB+"\n"+`<edge source="a" target="z"/>`), err: `line 3: an edge names vertex "z"`},
	{name: "duplicate", text: graphML("", nodesAB+nodesAB), err: "declared twice"},
	{name: "no id", text: graphML("", "<node/>"), err: `line 2: <node> has no "id"`},
	{name: "bad default", text: graphML(`<key id="weight" for="node"><default>-2</default></key>`, nodesAB), err: `line 2: vertex "a" has the negative weight`},
	{name: "truncated", text: "<graphml>\n<graph><node id='a'>", err: "line 2: bad XML"},
	{name: "entities are not expanded", text: `<!DOCTYPE g [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>`, err: "bad XML"},
	{name: "locator", text: graphML("", `<locator href="other.graphml"/>`), err: "another document"},
	{name: "two graphs", text: graphML("<graph/>", ""), err: "a second graph"},
	{name: "other XML", text: `<?xml version="1.0"?><svg/>`, err: `"svg", which is no graph format`},
	{name: "control character", text: "<graphml>&\u009b;", err: "bad XML"},
}

func TestGraphML(t *testing.T) { checkExamples(t, graphMLExamples) }

func gexf(graph, body string) string {
	return `<?xml version="1.0"?>` + "\n" + `<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz"><meta/><graph ` + graph + `>` + body + `</graph></gexf>`
}

const gexfNodes = `<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>`

var gexfExamples = []example{
	{name: "weights", text: gexf("", gexfNodes+`<edges><edge source="a" target="b" weight="2.5"/><edge source="b" target="c" type="mutual"/></edges>`), want: "a b c | a-b:2.5 b-c"},
	{
		name: "attributes", want: "0:3! 1:2 | 0-1:4", notes: noted("WithVertexName(label)", `"rate" as the edge weight`),
		text: gexf("", `<attributes class="node"><attribute id="0" title="weight"><default>2</default></attribute><attribute id="1" title="terminal"/></attributes>`+
			`<nodes><node id="0" label="a"><attvalues><attvalue for="0" value="3"/><attvalue id="1" value="true"/></attvalues><viz:size value="9"/></node><node id="1"/></nodes>`+
			`<edges><edge source="0" target="1"><attvalues><attvalue for="0" value="4"/></attvalues></edge></edges>`+
			`<attributes class="edge"><attribute id="0" title="rate"/></attributes>`),
	},
	{
		name: "hierarchy", want: "g a b | a-b", notes: noted("flattened 1 nested list"),
		text: gexf("", `<nodes><node id="g"><nodes><node id="a"/><node id="b"><parents><parent for="a"/></parents></node></nodes><edges><edge source="a" target="b"/></edges></node></nodes>`),
	},
	{
		name: "time", want: "a b c | a-b:5", notes: noted("changes with time", "in favour of a later one"),
		text: gexf(`mode="dynamic"`, `<attributes class="edge"><attribute id="weight" title="Weight"/></attributes>`+gexfNodes+
			`<edges><edge source="a" target="b"><attvalues><attvalue for="weight" value="2" end="1"/><attvalue for="weight" value="5" start="1"/></attvalues></edge></edges>`),
	},
	{name: "unknown vertex", text: gexf("", gexfNodes+`<edges><edge source="a" target="z"/></edges>`), err: `line 2: an edge names vertex "z"`},
	{name: "no target", text: gexf("", gexfNodes+`<edges><edge source="a"/></edges>`), err: `<edge> has no "target"`},
	{name: "no graph", text: "<gexf/>", err: "no <graph>"},
}

func TestGEXF(t *testing.T) { checkExamples(t, gexfExamples) }

var gmlExamples = []example{
	{name: "ids", text: "Creator \"x [\"\n# c\ngraph\n[\n edge [ source 2 target 1 ] node [ id 1 ] node [id 2]\n]", want: "1 2 | 1-2"},
	{
		name: "labels",
		text: `graph [ directed 1 node [ id 0 label "caf&#233; &amp; R&D" weight 2.5 terminal 1 graphics [ id 9 weight 9 ] ] node [ id 1 label "b" weight 1 ] edge [ source 0 target 1 weight 1.E+1 ] ]`,
		want: "café & R&D:2.5! b | café & R&D-b:10",
	},
	{name: "spellings", text: `graph [ node [ id 01 ] node [ id +2 ] node [ id 3 ] edge [ source 1 target 2 ] edge [ source +1 target 003 ] ]`, want: "01 +2 3 | 01-+2 01-3"},
	{name: "exact names win", text: `graph [ node [ ID "x" id 0 label "a" Label "z" ] node [ id 1 label "b" ] edge [ Source "db" source 0 target 1 ] ]`, want: "a b | a-b"},
	{name: "ids on request", text: `graph [ node [ id 7 label "a" ] ]`, options: with(graphio.WithVertexName("id")), want: "7 |"},
	{name: "repeated labels", text: `graph [ node [ id 0 label "a" ] node [ id 1 label "a" ] ]`, want: "0 1 |", notes: noted("missing or repeated")},
	{name: "value", text: `graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 value 3 ] ]`, want: "0 1 | 0-1:3", notes: noted(`"value" as the edge weight`)},
	{name: "unknown vertex", text: "graph [ node [ id 0 label \"a\nb\" ]\nedge [ source 0 target 1 ] ]", err: `line 3: an edge names vertex "1"`},
	{name: "no id", text: "graph [\nnode [ ] ]", err: `line 2: a node has no "id"`},
	{name: "two sources", text: "graph [ edge [ source 0 source 1 target 1 ] ]", err: `more than one "source"`},
	{name: "truncated", text: "graph [ node [ id 0 ]", err: `expected a key or "]", but the text ends`},
	{name: "two graphs", text: "graph [ ] graph [ ]", err: "a second graph"},
}

func TestGML(t *testing.T) { checkExamples(t, gmlExamples) }
