package proptest_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/proptest"
)

// faultKind makes faulty things of one kind. It returns the default check of one, or
// nil unless a witness of its own, which the check never sees, confirms the fault.
type faultKind struct {
	name string
	make func(d draw) func(testing.TB)
}

// draw is the size and the random choices of one generated case.
type draw struct {
	*rand.Rand
	n int
}

func newDraw(n, seed int) draw { return draw{rand.New(rand.NewPCG(uint64(seed), uint64(n))), n} }

func pick[T any](d draw, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d draw) distinct(count int) []int { return d.Perm(d.n)[:count] }

func (d draw) scale() float64 { return pick(d, 1, 1, 1e-3, 0x1p-30, 1e-12, 1e9) }

// graph draws a ring, a grid or a random graph, with unit, whole or real weights.
func (d draw) graph() proptest.Graph {
	g := proptest.Graph{Vertices: d.n}
	weight := pick(d,
		func() float64 { return 1 }, func() float64 { return float64(1 + d.IntN(9)) }, func() float64 { return 0.1 + d.Float64() })
	join := func(i, j int) {
		if i != j && j < d.n {
			g.Edges = append(g.Edges, cutfunc.Edge{From: i, To: j, Weight: weight()})
		}
	}
	shape, width := d.IntN(5), 3+d.n/32
	for i := range d.n {
		switch shape {
		case 0:
			join(i, (i+1)%d.n)
		case 1:
			if join(i, i+width); (i+1)%width != 0 {
				join(i, i+1)
			}
		default:
			for range min(2*shape-2, d.n/5+1) {
				join(i, d.IntN(d.n))
			}
		}
	}
	return g
}

var faultKinds = slices.Concat(functionFaults, termFaults, capabilityFaults, methodFaults, minimizerFaults, placementFaults)

// confirmed draws until a witness confirms the fault.
func (k faultKind) confirmed(tb testing.TB, n, seed int) func(testing.TB) {
	tb.Helper()
	d := newDraw(n, seed)
	for range 500 {
		if check := k.make(d); check != nil {
			return check
		}
	}
	tb.Fatalf("no witness for %s at %d elements", k.name, n)
	return nil
}

// failures runs a check, and returns what it complained of.
func failures(tb testing.TB, check func(testing.TB)) []string {
	r := &recorder{TB: tb}
	var running sync.WaitGroup
	running.Go(func() { check(r) })
	running.Wait()
	return r.failures
}

// overAScreen reports whether a message takes more than 40 lines of 100 letters.
func overAScreen(message string) bool {
	lines := 0
	for line := range strings.Lines(message) {
		lines += 1 + len([]rune(line))/100
	}
	return lines > 40
}

func TestEveryKindOfFaultIsCaught(t *testing.T) {
	skipShrinking(t)
	for _, kind := range faultKinds {
		for _, n := range []int{10, 100} {
			found := failures(t, kind.confirmed(t, n, 0))
			if found == nil {
				t.Errorf("%s was missed at %d elements", kind.name, n)
			}
			if i := slices.IndexFunc(found, overAScreen); i >= 0 {
				t.Errorf("%s at %d elements has a long message:\n%s", kind.name, n, found[i])
			}
		}
	}
}

// BenchmarkFaults prints how many faults of each kind the default checks catch. Give
// it -benchtime Nx, for N of each kind and size.
func BenchmarkFaults(b *testing.B) {
	skipShrinking(b)
	sizes, rounds := []int{10, 100, 1000}, 0
	caught := make([][3]int, len(faultKinds))
	for ; b.Loop(); rounds++ {
		for k, kind := range faultKinds {
			for at, n := range sizes {
				found := failures(b, kind.confirmed(b, n, 1000*(rounds+100)+k))
				if found != nil {
					caught[k][at]++
				}
				if slices.ContainsFunc(found, overAScreen) {
					b.Errorf("%s at %d elements has a long message", kind.name, n)
				}
			}
		}
	}
	var table strings.Builder
	total := 0
	for k, counts := range caught {
		fmt.Fprintf(&table, "| %s | %d | %d | %d |\n", faultKinds[k].name, counts[0], counts[1], counts[2])
		total += counts[0] + counts[1] + counts[2]
	}
	all := rounds * len(sizes) * len(faultKinds)
	fmt.Printf("Caught of %d, at %v elements:\n%s%d of %d faults of %d kinds\n",
		rounds, sizes, &table, total, all, len(faultKinds))
	b.ReportMetric(100*float64(total)/float64(all), "%caught")
}
