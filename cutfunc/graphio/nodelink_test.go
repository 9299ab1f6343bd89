package graphio_test

import (
	"testing"

	"github.com/symsub/symsub/cutfunc/graphio"
)

const threeNodes = `"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}]`

const twoGraphs = `{"graphs":[{"nodes":["a"],"edges":[]},{"nodes":["x","y"],"edges":[["x","y"]]}]}`

const gephiJSON = `{"nodes":[{"key":"a","attributes":{"name":"A","x":1}},{"key":"b"}],"edges":[{"source":"a","target":"b","attributes":{"weight":4}}]}`

var nodeLinkExamples = []example{
	{
		name: "our own",
		text: `{"nodes":[{"id":"a","weight":2,"terminal":true,"together":"g"},{"id":"b","weight":0,"terminal":false,"together":"g"}],"edges":[{"source":"b","target":"a","weight":1.5}]}`,
		want: "a:2! b:0 | a-b:1.5 | a+b",
	},
	{name: "empty", text: `{"nodes":[],"edges":null}`, want: "|"},
	{name: "links first", text: `{"links":[{"target":2,"source":1}],"nodes":[{"id":2},{"id":1.0}]}`, want: "2 1 | 2-1"},
	{name: "tuples", text: `{"nodes":[{"id":[0, 1]},{"id":[0,2]}],"edges":[{"source":[0,1],"target":[ 0, 2 ]}]}`, want: "(0, 1) (0, 2) | (0, 1)-(0, 2)"},
	{name: "escapes", text: `{"nodes":[{"id":"\u00e9\"\ud83d\ude00"}],"edges":[]}`, want: `é"😀 |`},
	{name: "NaN elsewhere", text: `{"graph":{"x":[NaN,-Infinity,{}]},"nodes":[{"id":"a","x":NaN}],"edges":[]}`, want: "a |"},
	{name: "any case", text: `{"Nodes":[{"ID":"a","Weight":"2"},{"Id":"b","weight":3}],"EDGES":[{"Source":"a","TARGET":"b"}]}`, want: "a:2 b:3 | a-b"},
	{name: "D3", text: `{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0,"value":4}]}`, want: "a b | a-b:4", notes: noted("positions", `"value" as the edge weight`)},
	{name: "D3 after a layout", text: `{` + threeNodes + `,"links":[{"source":{"id":"a","x":1},"target":{"id":"c"}}]}`, want: "a b c | a-c"},
	{name: "edges only", text: `{"edges":[{"source":"a","target":"b"}]}`, want: "a b | a-b", notes: noted("lists no nodes")},
	{name: "other keys", text: `{` + threeNodes + `,"edges":[{"from":"a","to":"b"}]}`, options: with(graphio.WithSource("from"), graphio.WithTarget("to")), want: "a b c | a-b"},
	{
		name: "streams add up",
		text: `{` + threeNodes + `,"edges":[{"source":"a","target":"b"},{"source":"a","target":"b"},{"source":"b","target":"a"},{"source":"c","target":"c"}]}`,
		want: "a b c | a-b:3", notes: noted("1 self loop", "1 parallel edge", "1 pair listed in both directions"),
	},
	{name: "some weights", text: `{"nodes":[{"id":"a","weight":2},{"id":"b","weight":null}],"edges":[]}`, want: "a:2 b |", notes: noted(`weight 1 to 1 vertex with no "weight"`)},
	{name: "repeated key", text: `{"nodes":[{"id":"a","weight":2,"weight":3}],"edges":[]}`, want: "a:3 |", notes: noted("dropped 1 value")},
	{name: "unused numbers", text: `{"nodes":[{"id":"a","ms":2}],"edges":[]}`, want: "a |", notes: noted(`"ms" were not used (WithVertexWeight`)},
	{name: "nested attributes", text: gephiJSON, want: "a b | a-b", notes: noted(`numbers in "attributes.weight" were not used (WithEdgeWeight`)},
	{name: "nested attribute chosen", text: gephiJSON, options: with(graphio.WithEdgeWeight("attributes.weight")), want: "a b | a-b:4"},
	{name: "weight outranks", text: `{"nodes":[{"id":"a","cost":2,"weight":3}],"edges":[]}`, want: "a:3 |"},
	{
		name:    "chosen attributes",
		text:    `{"nodes":[{"id":0,"ms":2,"io":"yes","host":7,"label":"a"},{"id":1,"ms":3,"host":7,"label":"b"}],"edges":[{"source":0,"target":1,"MB":5,"weight":9}]}`,
		options: with(graphio.WithVertexWeight("ms"), graphio.WithEdgeWeight("mb"), graphio.WithTerminalAttr("io"), graphio.WithTogetherAttr("host"), graphio.WithVertexName("label")),
		want:    "a:2! b:3 | a-b:5 | a+b",
	},
	{name: "labels offered", text: `{"nodes":[{"id":0,"label":"a"}],"edges":[]}`, want: "0 |", notes: noted("WithVertexName(label)")},
	{
		name: "exact names win", want: "a b | a-b",
		text: `{"nodes":[{"ID":null,"id":"a"},{"id":"b","Id":7.5}],"edges":[{"Source":{},"source":"a","target":"b","TARGET":"x"}]}`,
	},
	{
		name: "adjacency", want: path,
		text: `{"adjacency":[[{"id":"b","weight":2}],[{"id":"a","weight":2},{"weight":1.5,"id":"c"}],[]],` + threeNodes + `}`,
	},
	{
		name: "directed adjacency", want: "a b c | a-b:2", notes: noted("both directions"),
		text: `{` + threeNodes + `,"adjacency":[[{"id":"b"}],[{"id":"a"}],[]],"directed":true}`,
	},
	{
		name: "adjacency of a multigraph", want: "a b c | a-b:5", notes: noted("1 self loop", "1 parallel edge"),
		text: `{"multigraph":true,` + threeNodes + `,"adjacency":[[{"id":"b","key":0,"weight":2},{"id":"b","key":1,"weight":3}],` +
			`[{"id":"a","key":1,"weight":3},{"id":"a","key":0,"weight":2}],[{"id":"c","key":0,"weight":1}]]}`,
	},
	{
		name: "links on request", options: with(graphio.WithSource("deps")), want: path,
		text: `{"nodes":[{"id":"a","deps":[]},{"id":"b","deps":[{"id":"a","weight":2}]},{"id":"c","deps":[{"id":"b","weight":1.5}]}]}`,
	},
	{name: "positions are no links", text: `{"nodes":[{"id":0,"pos":[0,1]},{"id":1,"children":[]}],"edges":[]}`, want: "0 1 |"},
	{name: "lone group", text: `{"nodes":[{"id":"a","together":"g"},{"id":"b"}],"edges":[]}`, want: "a b |", notes: noted("no second vertex shares")},

	{name: "a list of edges", text: `[{"from":"a","to":"b","weight":2},{"to":"c","from":"b","weight":1.5}]`, want: path},
	{name: "a list of pairs", text: `[["a","b",2],["b","c",{"weight":1.5}]]`, want: path},
	{name: "JSON Lines", text: `{"src":"a","dst":"b","weight":2}` + "\n" + `{"src":"b","dst":"c","weight":1.5}`, want: path},
	{name: "a list of nodes", text: `[{"name":"a"},{"name":"b","deps":["a"]}]`, options: with(graphio.WithSource("deps")), want: "a b | a-b"},
	{
		name: "Cytoscape", want: "a:3 b | a-b:2", notes: noted("gave weight 1"),
		text: `{"data":{"name":"g"},"elements":{"nodes":[{"data":{"id":"a","weight":3},"position":{"x":1}},{"data":{"id":"b"}}],` +
			`"edges":[{"data":{"id":"e","source":"a","target":"b","weight":2}}]}}`,
	},
	{
		name: "Cytoscape's one list", want: "b a c | b-a",
		text: `{"elements":[{"data":{"id":"e","source":"a","target":"b"}},{"data":{"id":"b"}},{"data":{"id":"a"}},{"data":{"id":"c"}}]}`,
	},
	{
		name: "JSON Graph Format", want: "a:3 b:4 | a-b:2",
		text: `{"graph":{"nodes":{"a":{"metadata":{"weight":3}},"b":{"metadata":{"weight":4}}},"edges":[{"source":"a","target":"b","metadata":{"weight":2}}]}}`,
	},
	{name: "Cytoscape's elements alone", text: `{"nodes":[{"data":{"id":"a","weight":2}},{"data":{"id":"b","weight":3}}],"edges":[{"data":{"source":"a","target":"b"}}]}`, want: "a:2 b:3 | a-b"},
	{name: "an id deep in a plain file", text: `{"nodes":[{"data":{"id":7}},{}],"links":[{"source":0,"target":1}]}`, want: "0 1 | 0-1"},
	{name: "its list of graphs", text: `{"graphs":[{` + threeNodes + `,"edges":[{"source":"a","target":"b"}]}]}`, want: "a b c | a-b"},
	{name: "one of its graphs", text: twoGraphs, options: with(graphio.WithEdgesPath("graphs.1.edges")), want: "x y | x-y"},
	{
		name: "paths", want: "a:3 b:4 | a-b:2",
		text: `{"job":{"ops":[{"ref":{"uid":"a"},"stats":{"ms":3}},{"ref":{"uid":"b"},"stats":{"ms":4}}]},"wires":[{"out":{"op":"a"},"in":{"op":"b"},"stats":{"mb":2}}]}`,
		options: with(graphio.WithNodesPath("job.ops"), graphio.WithEdgesPath("wires"), graphio.WithVertexID("ref.uid"), graphio.WithSource("out.op"),
			graphio.WithTarget("in.op"), graphio.WithVertexWeight("stats.ms"), graphio.WithEdgeWeight("stats.mb")),
	},
	{name: "edges under another key", text: `{` + threeNodes + `,"flows":[{"from":"a","to":"c"}]}`, want: "a b c | a-c", notes: noted(`took "flows" as the edges`)},
	{name: "nodes under another key", text: `{"tasks":[{"id":"a"},{"id":"b"}],"edges":[["a","b"]]}`, want: "a b | a-b", notes: noted("no nodes", `did not read "tasks"`)},
	{name: "more edges", text: `{` + threeNodes + `,"edges":[["a","b"]],"control":[["b","c"]],"terminals":["a"]}`, want: "a b c | a-b", notes: noted(`"terminals"`, `"control"`)},
	{name: "more edges, by number", text: `{"nodes":[1,2],"edges":[],"pairs":[[1,2]]}`, want: "1 2 |", notes: noted(`did not read "pairs"`)},
	{name: "links beside edges", text: `{"nodes":[{"id":"a"},{"id":"b","after":["a"]}],"edges":[["a","b"]]}`, want: "a b | a-b", notes: noted(`under "after"`)},
	{name: "ids under another key", text: `{"nodes":[{"nid":2,"name":"c"},{"nid":0,"name":"a"},{"nid":1,"name":"b"}],"links":[[0,1]]}`, want: "c a b | a-b", notes: noted(`nodes' "nid"`)},
	{name: "and no names", text: `{"nodes":[{"index":2},{"index":0},{"index":1}],"links":[[0,1]]}`, want: "2 0 1 | 0-1", notes: noted(`nodes' "index"`)},
	{name: "and equal names", text: `{"nodes":[{"uid":"p","name":"map"},{"uid":"q","name":"map"}],"links":[["p","q"]]}`, want: "p q | p-q", notes: noted(`nodes' "uid"`)},
	{name: "a key that might be the id", text: `{"nodes":[{"name":"a","group":1},{"name":"b","group":0}],"links":[[0,1]]}`, want: "a b | a-b", notes: noted(`not as their "group"`, `numbers in "group"`)},
	{name: "ids in the vertex table", text: `{"nodes":["a"],"edges":[]}`, options: append(nodes("name,box,weight\nx,a,2\n"), graphio.WithVertexID("box")), want: "a:2 |"},

	{name: "two graphs", text: twoGraphs, err: `nodes or edges in "graphs.0", "graphs.1": choose with WithNodesPath`},
	{name: "no such path", text: `{"a":{"b":[]}}`, options: with(graphio.WithEdgesPath("a.c")), err: `no such path (it has the lists "a.b")`},
	{name: "no such id", text: `{"nodes":[{"name":"a"}]}`, options: with(graphio.WithVertexID("uid")), err: `a node has only "name"`},
	{name: "a wrapped list", text: `{"nodes":{"items":[]},"edges":[]}`, err: `a path such as "nodes.items"`},
	{name: "empty edges beside others", text: `{` + threeNodes + `,"edges":[],"wires":[{"x":"a","y":"b"}]}`, err: `if "wires" holds the edges`},
	{name: "records of no graph", text: `[{"id":1,"price":2}]`, err: `no record in the list has a "source"`},
	{name: "a small matrix", text: `[[0,1,0],[1,0,1],[0,1,0]]`, err: "adjacency matrix"},
	{name: "a fault in a list", text: "{\"nodes\":[{\"id\":\"a}],\n\"edges\":[]}", err: "line 1: a string is not closed"},
	{name: "two usual names", text: `{"nodes":[{"id":"a","cost":2,"load":3}],"edges":[]}`, err: `could be any of "cost", "load": choose by name or column number with WithVertexWeight`},
	{name: "unknown attribute", text: `{"nodes":[{"id":"a","ms":2}],"edges":[]}`, options: with(graphio.WithVertexWeight("cpu")), err: `WithVertexWeight is "cpu", but the file has only "ms"`},
	{name: "equal names", text: `{"nodes":[{"id":0,"label":"a"},{"id":1,"label":"a"}]}`, options: with(graphio.WithVertexName("label")), err: `both vertex "0" and vertex "1"`},
	{name: "unknown vertex", text: "{" + threeNodes + ",\n\"edges\":[\n{\"source\":\"a\",\"target\":\"z\"}]}", err: `line 3: an edge names vertex "z"`},
	{name: "duplicate", text: "{\"nodes\":[{\"id\":\"a\"},\n{\"id\":\"a\"}]}", err: `line 2: vertex "a" is declared twice`},
	{name: "one without an id", text: `{"nodes":[{"id":"a"},{"weight":2}]}`, err: "others have none"},
	{name: "no target", text: `{"edges":[{"source":"a"}]}`, err: `no "target"`},
	{name: "NaN weight", text: "{\"nodes\":[{\"id\":\"a\",\n\"weight\":NaN}]}", err: `line 2: vertex "a" has weight NaN`},
	{name: "huge weight", text: `{"nodes":[{"id":"a","weight":1e999}]}`, err: "must be finite"},
	{name: "huge total", text: `{"nodes":[{"id":"a","weight":1e308},{"id":"b","weight":1e308}]}`, err: "add up to more"},
	{name: "word for a weight", text: `{"nodes":[{"id":"a","weight":true}]}`, err: `weight "true", which is not a number`},
	{name: "doubtful terminal", text: `{"nodes":[{"id":"a","terminal":"maybe"}]}`, err: "neither true nor false"},
	{name: "object for a group", text: `{"nodes":[{"id":"a","together":{"b":1}}]}`, err: "must be one name"},
	{name: "both lists", text: `{"edges":[],"links":[]}`, err: `both "edges" and "links"`},
	{name: "hyperedges", text: `{"nodes":[],"hyperedges":[{"nodes":[]}]}`, err: "not part of node-link"},
	{name: "too few lists", text: `{` + threeNodes + `,"adjacency":[[]]}`, err: "1 list for 3 nodes"},
	{name: "unknown neighbour", text: `{` + threeNodes + `,"adjacency":[[{"id":"z"}],[],[]]}`, err: `names vertex "z"`},
	{name: "two sources", text: `{"edges":[{"Source":"a","SOURCE":"b","target":"c"}]}`, err: `more than one "source"`},
	{name: "children", text: `{"nodes":[{"id":1,"children":[2]},{"id":2}],"edges":[]}`, err: `vertex "1" has links under "children": WithTarget "children"`},
	{name: "parent", text: `{"nodes":[{"id":1},{"id":2,"parent_id":1}]}`, err: `WithSource "parent_id"`},
	{name: "links of any name", text: `{"nodes":[{"id":"a","data":{"calls":[{"callee":"b"}]}},{"id":"b"}]}`, err: `links under "data.calls"`},
	{name: "edges of any name", text: `{` + threeNodes + `,"streams":[["a","b"]]}`, err: `if "streams" holds the edges`},
	{name: "other JSON", text: `{"a":1}`, err: "not a node-link graph"},
	{name: "array", text: `[{"source":1}]`, err: `no "target", but only "source"`},
	{name: "truncated", text: "{\"nodes\":[\n{\"id\":\"a\"}", err: `line 2: expected "," or "]", but the text ends`},
	{name: "two documents", text: "{\"nodes\":[]}\n{}", err: "line 2: expected nothing after"},
	{name: "Python's repr", text: `{'nodes':[]}`, err: "double quotes"},
}

func TestNodeLink(t *testing.T) { checkExamples(t, nodeLinkExamples) }

func TestFanout(t *testing.T) {
	checkExamples(t, []example{
		{name: "one output", text: "a b 3\na c 3\nb c 2\n", want: "a b c | a-b-c:3 b-c:2", notes: noted("3 edges into 2 hyperedges")},
		{name: "uneven", text: "a b 3\nb c 1\na c 5\n", want: "a b c | a-b-c:5 b-c", notes: noted("2 hyperedges", "largest stream for 1 producer")},
		{name: "parallel first", text: "a b 1\na b 2\na c 3\na a 9\n", want: "a b c | a-b-c:3", notes: noted("self loop", "parallel", "1 hyperedge")},
		{name: "consumers share nothing", text: "b a\nc a\n", want: "b a c | b-a a-c", notes: noted("2 hyperedges")},
		{name: "undirected", text: "graph {a--b a--c}", want: "a b c | a-b-c", notes: noted("undirected", "1 hyperedge")},
	}, graphio.WithFanout())
}
