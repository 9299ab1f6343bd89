package graphio

import (
	"regexp"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
)

// foreignFormats would be misread as edge lists.
var foreignFormats = []struct{ name, signature, remedy string }{
	{"Pajek", `(?i)^\s*(%.*\n\s*)*\*(vertices|network)\s`, byNetworkX},
	{"DIMACS", `^\s*(c( .*)?\n\s*)*p +[a-z]+ +\d+ +\d+`, `keep only the rows of edges, without their first letter`},
	{"GDF", `(?i)^\s*nodedef>`, byGephi},
	{"UCINET DL", `(?i)^\s*dl[\s,]+(n|nr|nm|nc)\s*=`, byGephi},
	{"Netdraw's VNA", `(?i)^\s*\*(node|tie) (data|properties)\s`, byGephi},
	{"Tulip", `^\s*\(tlp\s`, byGephi},
	{"LEDA", `^\s*(#.*\n\s*)*LEDA\.GRAPH\s`, byNetworkX},
	{"graph6 or sparse6", `^>>(graph6|sparse6|digraph6)<<`, byNetworkX},
	{"LEMON's LGF", `^\s*(#.*\n\s*)*@nodes\s`, "save its @arcs as a table with the columns source and target"},
	{"Mermaid", `^\s*(graph|flowchart) (TD|TB|BT|LR|RL);?\n`, "write it as DOT"},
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

// refuseForeign names a format that has a signature and no reader.
func refuseForeign(head string) error {
	if s := (scan.Scanner{Text: head}); s.SkipSpace()-'0' <= 9 {
		return nil
	}
	for _, f := range foreignFormats {
		if regexp.MustCompile(f.signature).MatchString(head) {
			return diag.Newf("this looks like %s, which is not read: %s, or name its true format with %s",
				f.name, f.remedy, diag.WithFormat)
		}
	}
	return nil
}
