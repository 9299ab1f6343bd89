package graphio_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symsub/symsub/cutfunc/graphio"
)

func nodes(table string) options { return with(graphio.WithNodes(strings.NewReader(table))) }

func TestQuantities(t *testing.T) {
	edges := func(header string, cells ...string) string {
		text := "from;to;" + header + "\n"
		for i, cell := range cells {
			text += fmt.Sprintf("a;%c;%s\n", 'b'+i, cell)
		}
		return text
	}
	checkExamples(t, []example{
		{name: "one unit", text: edges("weight", "12 MB/s", "3MB/s"), want: "a b c | a-b:12 a-c:3", notes: noted("in MB/s")},
		{name: "the commonest unit", text: edges("weight", "1 GB/s", "5 MB/s", "80 Mbps", "2 MB/s"), want: "a b c d e | a-b:1000 a-c:5 a-d:10 a-e:2", notes: noted("in MB/s")},
		{name: "the header's unit", text: edges("weight [ms]", "2", "1,5 s"), want: "a b c | a-b:2 a-c:1500", notes: noted("in ms")},
		{name: "thousandths", text: edges("weight", "9m", "2"), want: "a b c | a-b:0.009 a-c:2"},
		{name: "multiples first", text: edges("calls", "1,5k", "20"), options: with(graphio.WithEdgeWeight("calls")), want: "a b c | a-b:1500 a-c:20"},
		{name: "Kubernetes", text: edges("weight", "1048576", "512Ki", "1024k"), want: "a b c d | a-b:1024 a-c:512 a-d:1000", notes: noted("in Ki")},
		{name: "own unit", text: edges("rate", "4 msgs/s", "60 msg/min", "2 msgs/s", "0"), want: "a b c d e | a-b:4 a-c a-d:2 a-e:0", notes: noted(`took "rate"`, "in msgs/s")},
		{name: "unit after the name", text: edges("traffic_kb", "2", "1 MB"), options: with(graphio.WithEdgeWeight("traffic")), want: "a b c | a-b:2 a-c:1000", notes: noted("in kb")},
		{name: "no header", text: "a b 2Gi\nb c 1Gi\n", want: "a b c | a-b:2 b-c", notes: noted("in Gi")},
		{name: "JSON", text: `{"nodes": [{"id": "a", "cpu": "250m"}, {"id": "b", "cpu": 2}], "edges": []}`, want: "a:0.25 b:2 |", notes: noted(`took "cpu"`)},
		{name: "aligned columns", text: "src  dst  weight\na    b    2 GB\nb    c    500 MB\n", want: "a b c | a-b:2000 b-c:500", notes: noted("in MB")},
		{name: "unused prices", text: edges("price", "n/a", "$5"), want: "a b c | a-b a-c", notes: noted(`numbers in "price" were not used`)},
		{name: "units apart", text: "from,to,weight,unit\na,b,2,GB\n", want: "a b | a-b:2", notes: noted(`did not apply the units in "unit"`)},
		{name: "words", text: edges("traffic", "high", "low"), want: "a b c | a-b a-c", notes: noted(`did not take "traffic"`)},
		{name: "a rival", text: "from,to,bytes,rate\na,b,2,3 MB/s\n", want: "a b | a-b:2", notes: noted(`"rate" could be`, `took "bytes"`)},
		{name: "unused amounts", text: edges("rtt", "3 ms"), want: "a b | a-b", notes: noted(`numbers in "rtt" were not used`)},

		{name: "a gap first", text: edges("traffic", "NA", "2", "3"), err: `line 2: the edge from vertex "a" to vertex "b" has traffic "NA"`},
		{name: "two kinds", text: edges("weight", "2 GB", "3 s"), err: `cannot be compared with that of "2 GB" on line 2`},
		{name: "against the header", text: edges("weight (GB)", "3 s"), err: "cannot be compared with GB"},
		{name: "megabytes of the JVM", text: edges("weight", "512m", "2G"), err: "cannot be compared"},
		{name: "billions", text: edges("weight", "300M", "2B"), err: "cannot be compared"},
		{name: "minutes", text: edges("weight", "5m", "30s"), err: "cannot be compared"},
		{name: "one without", text: edges("weight", "2 GB", "3"), err: "line 3: " + `the edge from vertex "a" to vertex "c" has "3" for "weight", which has no unit`},
		{name: "too large", text: edges("weight (B)", "1e300 EB"), err: "must be finite"},
	})
}

func TestUnitsAreReported(t *testing.T) {
	g, err := graphio.Read(strings.NewReader("from,to,weight (MB/s),lag\na,b,1,2 ms\n"), graphio.WithDelay("lag"),
		graphio.WithAttribute("memory", graphio.Amounts), nodes("id,weight,MemoryMiB\na,2 cores,\nb,500m,3\n")[0])
	got := []string{g.EdgeUnit, g.DelayUnit, g.WeightUnit, g.Attributes["memory"].Unit}
	if want := []string{"MB/s", "ms", "cores", "MiB"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
	example{notes: noted(`gave 0 to 1 vertex with no "memory", such as vertex "a"`, "in ms")}.checkResult(t, "", g.Notes)
}
