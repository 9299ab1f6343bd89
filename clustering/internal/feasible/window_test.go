package feasible_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/feasible"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/oracle"
	"github.com/symsub/symsub/settheory"
)

// Maximum flows on the hypergraph are the reference for the windows, which see only its values.
func TestWindowsProveTheLeastSizeThatFlowsFind(t *testing.T) {
	const n = 300
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 3))
		links := make([]cutfunc.Hyperedge, 3*n/2)
		for e := range links {
			first := random.IntN(n)
			for _, offset := range random.Perm(7)[:2+random.IntN(2)] {
				links[e].Pins = append(links[e].Pins, (first+offset)%n)
			}
			links[e].Weight = 0.2 + 2*random.Float64()
			if seed%2 == 1 && e%20 == 0 {
				links[e].Weight *= 1e12
			}
		}
		f, err := cutfunc.NewHypergraph(n, links)
		if err != nil {
			t.Fatal(err)
		}
		p := model.Problem{Boundary: f, Weight: make([]float64, n), Terminals: make([]int32, n), Scale: 0.7}
		for v := range p.Weight {
			p.Weight[v], p.Terminals[v] = 0.2+random.Float64(), int32(v%40/39*int(seed/4))
		}
		hidden, offset := p, float64(seed%3)
		hidden.Boundary = oracle.Func(n, func(s settheory.Set) float64 { return f.Eval(s) + offset })
		p.Network, err = flat.Build(n, f.Hyperedges())
		if err != nil {
			t.Fatal(err)
		}
		byFlows, err := feasible.ForNetwork(&p, nil).Cover(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		in, err := blackbox.New(t.Context(), &hidden, nil, 1)
		if err != nil {
			t.Fatal(err)
		}
		got, err := feasible.ForOracle(in, nil).Cover(t.Context(), 0)
		want := byFlows.Enough + p.Scale*offset
		if err != nil || got.Least.Bound > want*(1+1e-13) || got.Least.Bound < want*(1-1e-9) || math.Abs(got.Enough-want) > 1e-9*want {
			t.Errorf("seed %d: proved %v and found %v (%v), want %v", seed, got.Least.Bound, got.Enough, err, want)
		}
	}
}
