package graphio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symsub/symsub/cutfunc/graphio"
)

const executionPlan = `{"nodes": [
 {"id": 3, "type": "Sink", "pact": "Data Sink", "parallelism": -1, "predecessors": [{"id": 2, "ship_strategy": "HASH"}]},
 {"id": 1, "type": "Source", "pact": "Data Source", "parallelism": 2},
 {"id": 2, "type": "Map", "pact": "Operator", "parallelism": 4, "predecessors": [{"id": 1, "ship_strategy": "FORWARD"}]}]}`

// jobPlan has two sources and a join. The first source feeds a sink too.
const jobPlan = `"plan": {"jid": "f0", "nodes": [
 {"id": "j", "parallelism": 9, "description": "[3]:Join(where=[a &lt; b])<br/>+- Sink: A &amp; B<br/>",
  "inputs": [{"num": 0, "id": "a", "ship_strategy": "HASH"}, {"num": 1, "id": "b", "ship_strategy": "HASH"}]},
 {"id": "s", "parallelism": 1, "description": "Log<br/>", "inputs": [{"num": 0, "id": "a", "ship_strategy": "FORWARD"}]},
 {"id": "a", "parallelism": 2, "description": "Read<br/>"},
 {"id": "b", "parallelism": 3, "description": "Read<br/>", "optimizer_properties": {}}]}`

// jobDetails ran for ten seconds, and has the busy times of a, b, j and s.
func jobDetails(busy ...string) string {
	var vertices []string
	for i, v := range []struct {
		id                         string
		parallelism, read, written int
	}{{"a", 2, 0, 60e6}, {"b", 3, 0, 10e6}, {"j", 4, 80e6, 0}, {"s", 1, 25e6, 0}} {
		vertices = append(vertices, fmt.Sprintf(`{"id": %q, "name": %q, "parallelism": %d, "duration": %d, "tasks": {"RUNNING": 1},
			"metrics": {"read-bytes": %d, "read-bytes-complete": true, "write-bytes": %d, "read-records": 8, "accumulated-busy-time": %s}}`,
			v.id, strings.ToUpper(v.id), v.parallelism, 10000-i, v.read, v.written, busy[i]))
	}
	return `{"jid": "f0", "vertices": [` + strings.Join(vertices, ",") + `], ` + jobPlan + `}`
}

var byPlan = noted("operator by its parallelism", "stream by 1")

var flinkExamples = []example{
	{name: "execution plan", text: executionPlan, want: "Sink Source:2 Map:4 | Sink-Map Source-Map", notes: byPlan},
	{name: "ids", text: executionPlan, options: with(graphio.WithVertexName("id")), want: "3 1:2 2:4 | 3-2 1-2", notes: byPlan},
	{
		name: "flink info", text: "------ Execution Plan ------\n" + executionPlan + "\n------\nNo description provided.\n",
		want: "Sink Source:2 Map:4 | Sink-Map Source-Map", notes: byPlan,
	},
	{
		name: "job plan", text: "{" + jobPlan + "}", notes: byPlan,
		want: "Join[3] -> Sink: A & B:9 Log Read #a:2 Read #b:3 | Join[3] -> Sink: A & B-Read #a Join[3] -> Sink: A & B-Read #b Log-Read #a",
	},
	{
		// J read 80 MB, of which A offered 60/2 and B 10, so A sent 60 MB and B 20 MB.
		name: "metrics", text: jobDetails("5000", `"NaN"`, "25000.0", "0"), want: "A:0.5 B:3 J:2.5 S:0 | A-J:6 A-S:2.5 B-J:2",
		notes: noted("busy, and 1 operator with no busy time by parallelism", "MB/s"),
	},
	{name: "never busy", text: jobDetails("0", "0", "0", "0"), want: "A:2 B:3 J:4 S | A-J:6 A-S:2.5 B-J:2", notes: noted("its parallelism", "MB/s")},
	{
		name: "incomplete", text: strings.ReplaceAll(jobDetails("0", "0", "0", "0"), "true", "false"),
		want: "A:2 B:3 J:4 S | A-J A-S B-J", notes: noted("its parallelism", "incomplete"),
	},
	{
		name: "chosen weights", text: jobDetails("1", "1", "1", "1"), want: "A:2 B:3 J:4 S | A-J:4 A-S:8 B-J:4",
		options: with(graphio.WithVertexWeight("parallelism"), graphio.WithEdgeWeight("records")),
	},
	{
		name: "iteration", want: "In Loop First Last | In-Loop Loop-First Loop-Last First-Last",
		text: `{"nodes": [{"id": 1, "type": "source", "contents": "In", "pact": "Data Source", "parallelism": "1"},
			{"step_function": [{"id": 3, "contents": "First"}, {"id": 4, "contents": "Last", "predecessors": [{"id": 3}]}],
			 "id": 2, "contents": "Loop", "predecessors": [{"id": 1}]}]}`,
		notes: append(noted("flattened 2 steps"), byPlan...),
	},
	{
		name: "node-link with Flink's words", want: "a b | a-b", notes: noted(`"parallelism" were not used`),
		text: `{"nodes": [{"id": "a", "pact": "x", "parallelism": 2}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}`,
	},
	{
		name: "unset parallelism", text: strings.Replace(executionPlan, ": 4", ": null", 1), want: "Sink Source:2 Map | Sink-Map Source-Map",
		notes: noted("2 operators with no parallelism by 1", "stream by 1"),
	},
	{name: "parallelism in words", text: strings.Replace(executionPlan, ": 4", `: "n/a"`, 1), err: `line 4: operator "2" has the parallelism "n/a"`},
	{name: "negative parallelism", text: strings.Replace(executionPlan, ": 4", ": -4", 1), err: `parallelism "-4"`},
	{name: "unknown input", text: strings.Replace(executionPlan, `[{"id": 2`, `[{"id": 7`, 1), err: `line 2: an edge names vertex "7"`},
	{name: "no plan", text: `{"jid": "f0", "vertices": [{"id": "a", "parallelism": 1}]}`, err: "no plan"},
	{name: "another job's plan", text: `{"vertices": [{"id": "z"}], ` + jobPlan + "}", err: `"z" is listed twice, or is not in the plan`},
}

func TestFlink(t *testing.T) {
	checkExamples(t, flinkExamples)
	checkExamples(t, []example{{
		name: "vertex table by name or id", text: executionPlan, want: "Sink! Source:2! Map:4 | Sink-Map Source-Map", notes: byPlan,
		options: with(graphio.WithNodes(strings.NewReader("id,terminal\nSink,yes\n1,yes\n2,no\n"))),
	}})
}

func TestTheExamplePlan(t *testing.T) {
	g, err := graphio.ReadFile("../../examples/flink-plan.json")
	if err != nil || g.Format != graphio.Flink {
		t.Fatalf("got format %q and error %v", g.Format, err)
	}
	example{
		want: "Source: orders:2 Source: payments Parse:2 Join:4 Totals:2 Sink: ledger | " +
			"Source: orders-Parse Source: payments-Join Parse-Join Join-Totals Totals-Sink: ledger",
		notes: byPlan,
	}.checkResult(t, describe(g), g.Notes)
}

func TestFlinkGoesByEachOperatorsOwnClock(t *testing.T) {
	// The job has run for 1,000 s, and its metrics are 900 s old. B restarted 50 s before they were taken.
	vertex := func(name, status string, duration int, times string) string {
		return fmt.Sprintf(`{"id": %q, "name": %[1]q, "status": %q, "parallelism": 2, "duration": %d, "metrics": {"read-bytes": 1e8, `+
			`"accumulated-backpressured-time": 10000, %s}}`, name, status, duration, times)
	}
	job := `{"jid": "j", "vertices": [` + strings.Join([]string{
		vertex("A", "RUNNING", 1000e3, `"accumulated-busy-time": 150000, "accumulated-idle-time": 40000`),
		vertex("B", "RUNNING", 950e3, `"accumulated-busy-time": 25000, "accumulated-idle-time": 65000`),
		vertex("C", "RUNNING", 1000e3, `"accumulated-busy-time": "NaN", "accumulated-idle-time": 0`),
		vertex("D", "FINISHED", 60e3, `"accumulated-busy-time": 100000, "accumulated-idle-time": 10000`),
	}, ",") + `], "plan": {"nodes": [{"id": "A"}, {"id": "B", "inputs": [{"id": "A"}]}, {"id": "C", "inputs": [{"id": "B"}]}, {"id": "D"}]}}`
	const batch = `{"nodes": [{"id": 1, "pact": "Data Source", "contents": "in", "parallelism": "default"}]}`
	checkExamples(t, []example{
		{name: "stale", text: job, want: "A:1.5 B:0.5 C:2 D:0.1 | A-B:2 B-C", notes: noted("cover only 1m40s of a run of 16m40s", "busy", "MB/s")},
		{name: "batch", text: batch, want: "in |", notes: noted("1 operator with no parallelism")},
		{
			name: "a long EXPLAIN", want: "in |", notes: noted("parallelism"),
			text: "== Abstract Syntax Tree ==\n" + strings.Repeat("+- LogicalProject(a=[$0])\n", 3000) + "== Physical Execution Plan ==\n" + batch,
		},
	})
}
