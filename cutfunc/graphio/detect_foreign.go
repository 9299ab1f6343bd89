package graphio

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// foreignFormat has a signature and no reader, and would be misread as an edge list.
type foreignFormat struct{ name, signature, remedy string }

// certainFormats have signatures that no list of edges could have, so no option reads them.
var certainFormats = []foreignFormat{
	{
		"a topology of Kafka Streams", `(?m)^[ \t]*Sub-[tT]opology: \d+.*\n\s*(Source|Processor): `,
		"write a row of a source and a target for each name after an arrow -->, " +
			"and join sub-topologies by their topics",
	},
	{
		"Mermaid", `^\s*(` + "```mermaid" + `\s|(---[ \t]*\n(.*\n)*?---\s+)?(%%.*\n\s*)*` +
			`((graph|flowchart(-elk)?) (TD|TB|BT|LR|RL)[ \t]*[;%\n]|` +
			`(flowchart|graph|stateDiagram(-v2)?|(sequence|class|er)Diagram)[ \t]*\n(.*\n)*?.*(--|->|==)))`,
		"write it as DOT, with -> for each arrow",
	},
	{
		"an ONNX model as text", `^\s*(<\s*)?ir_version: \d|^graph \S+ \(\n\s+%`,
		textio.ConvertONNX,
	},
	{
		"the output of Flink's EXPLAIN with no JSON plan", `(?m)^\W*== (Abstract Syntax Tree|Optimized \w+ Plan) ==`,
		"save that of EXPLAIN JSON_EXECUTION_PLAN",
	},
}

var likelyFormats = []foreignFormat{
	{"Pajek", `(?i)^\s*(%.*\n\s*)*\*(vertices|network)\s`, byNetworkX},
	{"DIMACS", `^\s*(c( .*)?\n\s*)*p +[a-z]+ +\d+ +\d+`, `keep only the rows of edges, without their first letter`},
	{"GDF", `(?i)^\s*nodedef>`, byGephi},
	{"UCINET DL", `(?i)^\s*dl[\s,]+(n|nr|nm|nc)\s*=`, byGephi},
	{"Netdraw's VNA", `(?i)^\s*\*(node|tie) (data|properties)\s`, byGephi},
	{"Tulip", `^\s*\(tlp\s`, byGephi},
	{"LEDA", `^\s*(#.*\n\s*)*LEDA\.GRAPH\s`, byNetworkX},
	{"graph6 or sparse6", `^>>(graph6|sparse6|digraph6)<<`, byNetworkX},
	{"LEMON's LGF", `^\s*(#.*\n\s*)*@nodes\s`, "save its @arcs as a table with the columns source and target"},
	{"PlantUML", `^\s*@startuml\s`, "write it as DOT"},
	{
		"YAML", `^\s*(#.*\n\s*)*(---\s*\n\s*)?(nodes|vertices|edges|links|graph):[ \t]*\n\s*(- |\w+:)`,
		"convert it to node-link JSON",
	},
	{
		"a mesh of Gmsh, Medit, VTK, PLY or OFF",
		`^\s*(\$MeshFormat|MeshVersionFormatted|# vtk DataFile|ply\nformat |OFF\n\d)`,
		"save its nodal or dual graph, as METIS or an edge list",
	},
}

const (
	byGephi    = "open it in Gephi, and export it as GEXF or GraphML"
	byNetworkX = "read it with NetworkX, and write it as GraphML"
)

// refuseForeign names a format that has a signature and no reader. If the text was said to
// be of another, by an option or by its name, only a certain signature counts.
func refuseForeign(head string, isSaidOtherwise bool) error {
	// A signature stands near the top and has a word, which spares a file of numbers the search.
	head = head[:min(len(head), 16<<10)]
	if !strings.ContainsFunc(head, unicode.IsLetter) {
		return nil
	}
	matches := func(f foreignFormat) bool { return regexp.MustCompile(f.signature).MatchString(head) }
	if i := slices.IndexFunc(certainFormats, matches); i >= 0 {
		return diag.Newf("this is %s, which is not read: %s", certainFormats[i].name, certainFormats[i].remedy)
	}
	if i := slices.IndexFunc(likelyFormats, matches); i >= 0 && !isSaidOtherwise {
		return diag.Newf("this looks like %s, which is not read: %s, or name its true format with %s",
			likelyFormats[i].name, likelyFormats[i].remedy, diag.WithFormat)
	}
	return nil
}
