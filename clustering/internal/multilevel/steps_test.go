package multilevel

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/testenv"
)

// trials lists problems, and the steps that are measured on each.
var trials = []struct {
	name  string
	build func(b *testing.B) *model.Problem
	steps []step
}{
	{"mesh", inClusters("graphs/3elt.graph", 120), []step{freshStarts, roughBoundaries}},
	{"fewClusters", inClusters("graphs/data.graph", 950), []step{recombination}},
	{"network", inClusters("graphs/PGPgiantcompo.graph", 1000), []step{regionSearch, hubGroups, freshMates, flatCycles}},
	{"hubs", inClusters("graphs/as-22july06.graph", 8000), []step{hubGroups}},
	{"operators", inClusters("dataflow/bert12-terminals.json", 135), []step{loneTerminals}},
	{"small", inClusters("graphs/football.graph", 50), []step{earlyEnd}},
	{"grid", func(*testing.B) *model.Problem { return grid(100, 140) }, []step{peelingStart}},
	{"path", func(*testing.B) *model.Problem { return weightedPath(20_000, 200) }, []step{pathStart}},
	{"circuit", onHosts("hyper/ibm01.hgr", 64, 206), []step{recursiveBisection}},
	{"meshBisection", onHosts("graphs/cs4.graph", 2, 11812), []step{pairFlows}},
	{"denseBisection", onHosts("graphs/vibrobox.graph", 2, 6472), []step{shallowCycles}},
	{"networkBisection", onHosts("graphs/memplus.graph", 2, 9322), []step{hubSeeds}},
	{"rules", underRules("graphs/uk.graph", 150), []step{spareResources, packingCycles, rootedSeeds}},
}

// BenchmarkSteps reports the cut and the work of the default search without one step,
// over those with all of them. Neither depends on the machine's load, so -benchtime 1x is enough.
func BenchmarkSteps(b *testing.B) {
	for _, trial := range trials {
		b.Run(trial.name, func(b *testing.B) {
			in := trial.build(b)
			wholeCut, wholeWork := overSeeds(in)
			for _, s := range trial.steps {
				b.Run(steps[s].name, func(b *testing.B) {
					if !s.runsOn(in) {
						b.Fatal("the step does not run here")
					}
					steps[s].off = true
					defer func() { steps[s].off = false }()
					for b.Loop() {
						cut, spent := overSeeds(in)
						b.ReportMetric(cut/wholeCut, "cut/whole")
						b.ReportMetric(spent/wholeWork, "work/whole")
					}
				})
			}
		})
	}
}

// overSeeds returns the geometric mean of the cut and the sum of the work, over five
// seeds. A placement that breaks a limit counts as twice its cut.
func overSeeds(in *model.Problem) (cut, spent float64) {
	const seeds = 5
	cut = 1
	for seed := range uint64(seeds) {
		best, used := searchOnce(in, seed)
		if !best.feasible() {
			best.cut *= 2
		}
		cut *= math.Pow(best.cut, 1.0/seeds)
		spent += float64(used)
	}
	return cut, spent
}

func searchOnce(in *model.Problem, seed uint64) (best solution, spent int64) {
	s := newSearch(context.Background(), in, work.Plan{Seed: seed, Threads: 1}, 1)
	if hosted(in) {
		best = s.firstPlacement(nil)
	} else {
		best, _ = measure(in, flat.Identity(in.Len()), in.Len())
	}
	s.population = []solution{best}
	s.run()
	return s.population[0], s.spent
}

func inClusters(file string, budget float64) func(*testing.B) *model.Problem {
	return func(b *testing.B) *model.Problem {
		g, err := graphio.ReadFile(testenv.Data(b, file))
		if err != nil {
			b.Fatal(err)
		}
		network, err := flat.Share(g.Cut, capability.Hyperedges(g.Cut))
		if err != nil {
			b.Fatal(err)
		}
		in := &model.Problem{Network: network, Weight: g.Weights, Terminals: make([]int32, network.Len()), Scale: 1, Budget: budget}
		for _, v := range g.Terminals {
			in.Terminals[v] = 1
		}
		return in
	}
}

func onHosts(file string, k int, budget float64) func(*testing.B) *model.Problem {
	return func(b *testing.B) *model.Problem {
		return onEqualHosts(inClusters(file, 0)(b), k, model.Host{Budget: budget})
	}
}

// underRules makes a host of each cluster of a clustering, with 3% to spare of its
// budget and of a random resource. One vertex in two hundred is pinned to its host.
func underRules(file string, budget float64) func(*testing.B) *model.Problem {
	return func(b *testing.B) *model.Problem {
		in, w := inClusters(file, budget)(b), newWorker(b.Context(), 1)
		planted := Optimize(b.Context(), in, flat.Identity(in.Len()), work.Plan{Effort: work.Fast, Threads: 1})
		k := int(slices.Max(planted)) + 1
		demand, used := make([]float64, in.Len()), make([]float64, k)
		in.Hosting = &model.Hosting{Demand: [][]float64{demand}, Allowed: make([]model.HostSet, in.Len())}
		for v, own := range planted {
			demand[v] = math.Floor(w.logBetween(1, 64))
			used[own] += demand[v]
			if w.below(200) == 0 {
				in.Hosting.Allowed[v] = model.HostsWhere(k, func(h int32) bool { return h == own })
			}
		}
		weights, _ := in.Totals(planted, k)
		for h, boundary := range in.Boundaries(planted, k) {
			host := model.Host{Budget: 1.03 * (weights[h] + boundary), Scale: 1, Capacity: []float64{1.03 * used[h]}}
			in.Hosting.Hosts = append(in.Hosting.Hosts, host)
		}
		in.Scale, in.Budget = 0, 0
		return in
	}
}

// weightedPath has edges that weigh from 1 to 20.
func weightedPath(n int, budget float64) *model.Problem {
	w := newWorker(context.Background(), 1)
	edges := make([]hyperedge, n-1)
	for v := range edges {
		edges[v] = hyperedge{[]int{v, v + 1}, float64(1 + w.below(20))}
	}
	return instance(slices.Repeat([]float64{1}, n), edges, budget)
}
