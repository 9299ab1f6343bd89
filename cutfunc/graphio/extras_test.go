package graphio_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symsub/symsub/cutfunc/graphio"
)

var placementRules = with(
	graphio.WithAttribute("memory", graphio.Amounts), graphio.WithAttribute("pin", graphio.Labels),
	graphio.WithAttribute("isolate", graphio.Marks), graphio.WithAttribute("apart", graphio.Groups),
	graphio.WithAttribute("needs", graphio.Labels),
)

func TestAttributesComeFromEveryFormat(t *testing.T) {
	want := map[string]graphio.Attribute{
		"memory":  {Text: []string{"2.5", "", "4"}, Amounts: []float64{2.5, 0, 4}},
		"pin":     {Text: []string{"", "h1", ""}},
		"isolate": {Text: []string{"", "", "true"}, Marked: []int{2}},
		"apart":   {Text: []string{"r", "r", ""}, Groups: [][]int{{0, 1}}},
	}
	for _, e := range []example{
		{name: "JSON", text: `{"nodes": [{"id": "a", "memory": 2.5, "apart": "r", "neds": "gpu"},
			{"id": "b", "Pin": "h1", "apart": "r"}, {"id": "c", "memory": 4, "isolate": true}], "edges": []}`},
		{name: "DOT", text: `graph { a [memory=2.5 apart=r neds=gpu]; b [pin=h1 apart=r]; c [memory=4 isolate=true] }`},
		{name: "GML", text: `graph [ node [ id "a" memory 2.5 apart "r" neds "gpu" ] node [ id "b" pin "h1" apart "r" ]
			node [ id "c" memory 4 isolate "true" ] ]`},
		{name: "GraphML", text: `<graphml><key id="m" for="node" attr.name="memory"/><graph>
			<node id="a"><data key="m">2.5</data><data key="apart">r</data><data key="neds">gpu</data></node>
			<node id="b"><data key="pin">h1</data><data key="apart">r</data></node>
			<node id="c"><data key="m">4</data><data key="isolate">true</data></node></graph></graphml>`},
		{name: "vertex table", text: "c b\nb a\n", options: with(graphio.WithNodes(strings.NewReader(
			"id,Memory,pin,isolate,apart,neds\na,2.5,,,r,gpu\nb,,h1,,r,\nc,4,,true,,\n")))},
	} {
		t.Run(e.name, func(t *testing.T) {
			g, err := graphio.Read(strings.NewReader(e.text), append(e.options, placementRules...)...)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(want, g.Attributes); diff != "" {
				t.Error(diff)
			}
			if diff := cmp.Diff([]string{"neds"}, g.Unread); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestAttributesLeaveWeightsAlone(t *testing.T) {
	table := func(text string) options {
		return with(graphio.WithNodes(strings.NewReader(text)), graphio.WithAttribute("cpu", graphio.Amounts))
	}
	const graph = "graph { a [weight=3]; b [weight=5]; a -- b }"
	checkExamples(t, []example{
		{name: "no weight column", text: graph, options: table("id,memory\na,1\nb,2\n"), want: "a:3 b:5 | a-b"},
		{name: "a resource with a weight's name", text: graph, options: table("id,cpu\na,1\nb,2\n"), want: "a:3 b:5 | a-b"},
		{name: "METIS", text: "2 1 10\n3 2\n5 1\n", options: append(table("id,cpu\n1,1\n2,2\n"), graphio.WithFormat(graphio.METIS)), want: "1:3 2:5 | 1-2"},
		{name: "bad amount", text: graph, options: table("id,memory\na,1\nb,-2\n"), err: `vertex table:3: vertex "b" has "-2" for "memory"`},
		{name: "bad mark", text: "graph { a [isolate=maybe] }", err: "neither true nor false"},
		{name: "list", text: `{"nodes": [{"id": 1, "pin": ["a"]}]}`, err: "must be one name"},
	}, placementRules...)
}

func TestReadRecords(t *testing.T) {
	read := func(text string) (graphio.Records, error) {
		return graphio.ReadRecords(strings.NewReader(text), "host",
			graphio.WithAttribute("budget", graphio.Amounts), graphio.WithAttribute("tags", graphio.Labels))
	}
	got, err := read("\ufeffOur hosts;;;\r\n\r\nName;Budget;Tags;Memroy\r\nbig;2,5;gpu ssd;8\r\nsmall;;;\r\n")
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]graphio.Attribute{
		"budget": {Text: []string{"2,5", ""}, Amounts: []float64{2.5, 0}},
		"tags":   {Text: []string{"gpu ssd", ""}},
	}
	diff := cmp.Diff(want, got.Attributes) + cmp.Diff([]int{4, 5}, got.Lines) + cmp.Diff([]string{"Memroy"}, got.Unread)
	if diff != "" || got.Names.At(1) != "small" {
		t.Error(diff, got.Names.At(1))
	}
	for text, fault := range map[string]string{
		"name,budget\na,1\na,2\n": `line 3: host "a" is declared twice`,
		"name,budget\na,lots\n":   `line 2: host "a" has "lots" for "budget"`,
		"name,budget\n":           "no row for any host",
		"a,1\nb,2\n":              `needs a header with a column "name"`,
	} {
		_, err := read(text)
		example{err: fault}.checkError(t, err)
	}
}
