package clustering_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/queyranne"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

var awkwardLimit = flag.Duration("awkward-limit", 2*time.Second, "time limit for each call of BenchmarkAwkward")

// awkwardShapes have a vertex, a link or a term that touches a large share of n elements.
var awkwardShapes = []struct {
	name  string
	build func(n int) (submodular.Function, error)
}{
	{"star", func(n int) (submodular.Function, error) { return hubs(n, 1) }},
	{"hubs", func(n int) (submodular.Function, error) { return hubs(n, 3) }},
	{"wheel", func(n int) (submodular.Function, error) {
		var edges []cutfunc.Edge
		for v := 1; v < n; v++ {
			edges = append(edges, link(0, v, 1), link(v, 1+v%(n-1), 1))
		}
		return cutfunc.NewGraph(n, edges)
	}},
	{"clique", func(n int) (submodular.Function, error) { return hubs(int(math.Sqrt(float64(4*n))), n) }},
	{"dust", func(n int) (submodular.Function, error) { return cutfunc.NewGraph(n, nil) }},
	{"net", func(n int) (submodular.Function, error) {
		return cutfunc.NewHypergraph(n, []cutfunc.Hyperedge{{Pins: settheory.FullSet(n).Members(), Weight: 1}})
	}},
	{"netOnPath", func(n int) (submodular.Function, error) {
		nets := []cutfunc.Hyperedge{{Pins: settheory.FullSet(n).Members(), Weight: 1}}
		for v := 1; v < n; v++ {
			nets = append(nets, cutfunc.Hyperedge{Pins: []int{v - 1, v}, Weight: 1})
		}
		return cutfunc.NewHypergraph(n, nets)
	}},
	{"sunflower", func(n int) (submodular.Function, error) {
		var nets []cutfunc.Hyperedge
		for v := 3; v < n; v += 3 {
			nets = append(nets, cutfunc.Hyperedge{Pins: []int{0, v - 2, v - 1, v}, Weight: 1})
		}
		return cutfunc.NewHypergraph(n, nets)
	}},
	{"count", func(n int) (submodular.Function, error) {
		byCount := make([]float64, n+1)
		for k := range byCount {
			byCount[k] = math.Sqrt(float64(k) * float64(n-k) / float64(n))
		}
		return oracle.Terms(n, []oracle.Term{{Scope: settheory.FullSet(n).Members(), ByCount: byCount}})
	}},
}

// hubs joins each of the first vertices to all the others.
func hubs(n, count int) (submodular.Function, error) {
	var edges []cutfunc.Edge
	for hub := range min(count, n) {
		for v := hub + 1; v < n; v++ {
			edges = append(edges, link(hub, v, 1))
		}
	}
	return cutfunc.NewGraph(n, edges)
}

var awkwardCalls = []struct {
	name string
	call func(ctx context.Context, f submodular.Function) error
}{
	{"cluster", func(ctx context.Context, f submodular.Function) error {
		return failureOf(clustering.Solve(ctx, clustering.Problem{Boundary: f, Budget: 100}))
	}},
	{"clusterByWeight", func(ctx context.Context, f submodular.Function) error {
		return failureOf(clustering.Solve(ctx, clustering.Problem{Boundary: f, Budget: 100, WeightOnly: true}))
	}},
	{"clusterInFour", func(ctx context.Context, f submodular.Function) error {
		p := clustering.Problem{Boundary: f, Budget: 0.3 * float64(f.Len()), BoundaryScale: 1e-3, Terminals: []int{1, 2, 3}}
		return failureOf(clustering.Solve(ctx, p))
	}},
	{"clusterExactly", func(ctx context.Context, f submodular.Function) error {
		p := clustering.Problem{Boundary: f, Budget: 100, WeightOnly: true}
		return failureOf(clustering.Solve(ctx, p, clustering.WithMethod(clustering.Exact())))
	}},
	{"leastBudget", func(ctx context.Context, f submodular.Function) error {
		return failureOf(clustering.LeastBudget(ctx, clustering.Problem{Boundary: f}))
	}},
	{"place", func(ctx context.Context, f submodular.Function) error {
		hosts := slices.Repeat([]placement.Host{{Budget: 1}}, 8)
		for h := range hosts {
			hosts[h].Name = fmt.Sprint(h)
		}
		return failureOf(placement.Solve(ctx, placement.Problem{Boundary: f, Hosts: hosts, Minimize: placement.MaxLoad}))
	}},
	{"minimize", minimizeWithWeights()},
	{"certify", minimizeWithWeights(submodular.WithCertificate())},
	{"chain", func(ctx context.Context, f submodular.Function) error {
		return failureOf(submodular.MinimizerChain(ctx, withWeights(f)))
	}},
	{"cutTree", func(ctx context.Context, f submodular.Function) error { return failureOf(submodular.GomoryHu(ctx, f)) }},
	{"split", func(ctx context.Context, f submodular.Function) error { return failureOf(queyranne.Split(ctx, f, 3)) }},
	{"extremeSets", func(ctx context.Context, f submodular.Function) error {
		return failureOf(queyranne.ExtremeSets(ctx, f))
	}},
}

func failureOf[T any](_ T, err error) error { return err }

// withWeights adds weights of either sign, on the scale of the elements' own values.
func withWeights(f submodular.Function) submodular.Function {
	random, weights := rand.New(rand.NewPCG(1, 1)), make([]float64, f.Len())
	for v := range weights {
		weights[v] = random.NormFloat64() / 16
	}
	sum, _ := submodular.Sum(f, submodular.Modular(weights))
	return sum
}

func minimizeWithWeights(options ...submodular.Option) func(context.Context, submodular.Function) error {
	return func(ctx context.Context, f submodular.Function) error {
		return failureOf(submodular.Minimize(ctx, withWeights(f), options...))
	}
}

// BenchmarkAwkward makes every long call on every awkward shape, at two sizes. It reports how
// long a call went on after its deadline, or after being cancelled as Ctrl-C does.
func BenchmarkAwkward(b *testing.B) {
	endings := map[string]func(context.Context) (context.Context, func()){
		"deadline": func(ctx context.Context) (context.Context, func()) { return context.WithTimeout(ctx, *awkwardLimit) },
		"cancel": func(ctx context.Context) (context.Context, func()) {
			ctx, cancel := context.WithCancel(ctx)
			timer := time.AfterFunc(*awkwardLimit, cancel)
			return ctx, func() { timer.Stop(); cancel() }
		},
	}
	for _, shape := range awkwardShapes {
		for _, c := range awkwardCalls {
			for _, n := range []int{20_000, 200_000} {
				for _, ending := range []string{"deadline", "cancel"} {
					b.Run(fmt.Sprintf("%s/%s/%d/%s", shape.name, c.name, n, ending), func(b *testing.B) {
						f, err := shape.build(n)
						if err != nil {
							b.Fatal(err)
						}
						for b.Loop() {
							ctx, release := endings[ending](b.Context())
							err := c.call(ctx, f)
							if err != nil && ctx.Err() == nil && !errors.Is(err, clustering.ErrInfeasible) {
								b.Error(err)
							}
							release()
						}
						b.ReportMetric(max(0, b.Elapsed().Seconds()/float64(b.N)-awkwardLimit.Seconds()), "s-late")
					})
				}
			}
		}
	}
}
