package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// smallCase is a run on a small graph whose vertices are named by their numbers, with a reference that shares no code with it.
type smallCase struct {
	weights               []int
	arcs                  [][3]int // source, target, weight
	hosts, budget         int      // no hosts means cluster
	minimize              string
	minWeight, maxLatency int // negative if not given
	acyclic, connected    bool
	pinned                bool // vertex 0 is on the last host
}

func randomCase(random *rand.Rand) smallCase {
	const n = 6
	c := smallCase{
		hosts: 3 * random.IntN(2), budget: 5 + random.IntN(4), minWeight: random.IntN(7) - 3, maxLatency: random.IntN(24) - 12,
		minimize: []string{"cut", "latency", "connectivity", "cut-nets"}[random.IntN(4)],
		acyclic:  random.IntN(3) > 0, connected: random.IntN(3) == 0,
	}
	c.pinned = c.hosts > 0 && random.IntN(3) == 0
	order := random.Perm(n)
	for i, u := range order {
		c.weights = append(c.weights, 1+random.IntN(3))
		for _, v := range order[i+1:] {
			if random.IntN(5) < 2 {
				c.arcs = append(c.arcs, [3]int{u, v, 1 + random.IntN(5)})
			}
		}
	}
	return c
}

func (c smallCase) run() (status int, stdout, stderr string) {
	graph := "digraph {\n"
	for v, weight := range c.weights {
		graph += fmt.Sprintf("%d [weight=%d]\n", v, weight)
	}
	for _, arc := range c.arcs {
		graph += fmt.Sprintf("%d -> %d [weight=%d]\n", arc[0], arc[1], arc[2])
	}
	args := "cluster"
	if c.hosts > 0 {
		args = fmt.Sprint("place --hosts ", c.hosts)
	}
	args += fmt.Sprintf(" - --format json --edge-scale 0 --budget %d --minimize %s --acyclic=%t --connected=%t",
		c.budget, c.minimize, c.acyclic, c.connected)
	if c.minWeight >= 0 {
		args += fmt.Sprint(" --min-weight ", c.minWeight)
	}
	if c.maxLatency >= 0 {
		args += fmt.Sprint(" --max-latency ", c.maxLatency)
	}
	if c.pinned {
		args += fmt.Sprint(" --pin 0=", c.hosts-1)
	}
	return runWithSignal(strings.NewReader(graph+"}"), 0, args)
}

// measure takes the parts to be numbered in the order of the pipeline. The arcs are in topological order.
func (c smallCase) measure(labels []int) (value, latency int, feasible bool) {
	arrival, piece := make([]int, len(labels)), make([]int, len(labels))
	for v := range piece {
		piece[v] = v
	}
	feasible = true
	for _, arc := range c.arcs {
		u, v, delay := arc[0], arc[1], arc[2]
		if labels[u] == labels[v] {
			delay = 0
			from, to := piece[u], piece[v]
			for w := range piece {
				if piece[w] == from {
					piece[w] = to
				}
			}
		}
		arrival[v], value = max(arrival[v], arrival[u]+delay), value+delay
		feasible = feasible && (!c.acyclic || labels[u] <= labels[v])
	}
	weights := make([]int, max(c.hosts, slices.Max(labels)+1))
	for v, part := range labels {
		weights[part] += c.weights[v]
		feasible = feasible && (!c.connected || piece[v] == piece[slices.Index(labels, part)])
	}
	for _, weight := range weights {
		feasible = feasible && weight <= c.budget && (weight >= c.minWeight || weight == 0 && c.hosts == 0)
	}
	latency = slices.Max(arrival)
	if c.minimize == "latency" {
		value = latency
	}
	return value, latency, feasible && (c.maxLatency < 0 || latency <= c.maxLatency)
}

// optimum returns math.MaxInt if there is no answer. A pin among equal hosts rules nothing out.
func (c smallCase) optimum(labels []int) int {
	if len(labels) == len(c.weights) {
		if value, _, feasible := c.measure(labels); feasible {
			return value
		}
		return math.MaxInt
	}
	parts, least := c.hosts, math.MaxInt
	if parts == 0 {
		parts = len(c.weights)
	}
	for part := range parts {
		least = min(least, c.optimum(append(labels, part)))
	}
	return least
}

type smallAnswer struct {
	Value           int
	LowerBound      float64 `json:"lower_bound"`
	Clusters, Hosts []struct {
		Name    string
		Members []string
	}
	WorstPath *struct {
		Latency   int
		Crossings []struct{ Delay int }
	} `json:"worst_path"`
}

func (a smallAnswer) labels(n int) []int {
	labels := make([]int, n)
	for place, part := range slices.Concat(a.Clusters, a.Hosts) {
		for _, name := range part.Members {
			v, _ := strconv.Atoi(name)
			labels[v] = place
		}
	}
	return labels
}

func TestEveryMixOfLimitsAndGoalsGetsTheOptimumInPipelineOrder(t *testing.T) {
	random, outcomes := rand.New(rand.NewPCG(1, 2)), map[int]int{}
	for range 80 {
		c := randomCase(random)
		status, stdout, stderr := c.run()
		best := c.optimum(make([]int, 0, len(c.weights)))
		outcomes[status]++
		if best == math.MaxInt && status == exitInfeasible {
			continue
		}
		var answer smallAnswer
		if err := json.Unmarshal([]byte(stdout), &answer); err != nil || status != exitDone {
			t.Fatalf("%+v has the optimum %d, but got status %d: %v %s", c, best, status, err, stderr)
		}
		labels := answer.labels(len(c.weights))
		value, latency, feasible := c.measure(labels)
		if !feasible || value != best || answer.Value != best || answer.LowerBound != float64(best) {
			t.Fatalf("%+v has the optimum %d, but got %d (feasible %t):\n%s", c, best, value, feasible, stdout)
		}
		for place, host := range answer.Hosts {
			if !c.pinned && host.Name != strconv.Itoa(place) || c.pinned && place == labels[0] && host.Name != "2" {
				t.Fatalf("%+v has host %s in place %d:\n%s", c, host.Name, place, stdout)
			}
		}
		if path := answer.WorstPath; path != nil {
			total := 0
			for _, crossing := range path.Crossings {
				total += crossing.Delay
			}
			if path.Latency != latency || total != latency {
				t.Fatalf("%+v has the latency %d:\n%s", c, latency, stdout)
			}
		}
	}
	if outcomes[exitDone] < 30 || outcomes[exitInfeasible] < 5 {
		t.Errorf("too few cases have each outcome: %v", outcomes)
	}
}
