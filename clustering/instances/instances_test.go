package instances_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func Example() {
	in, err := instances.Bonded.New(1000, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := clustering.Solve(context.Background(), in.Problem, clustering.WithEffort(clustering.EffortFast))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Cut/in.PlantedCut, in.Optimal)
	// Output: 1 true
}

func instance(tb testing.TB, family instances.Family, n int, seed uint64) instances.Instance {
	tb.Helper()
	in, err := family.New(n, seed)
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

func TestThePlantedAnswerIsFeasibleAtAnySize(t *testing.T) {
	for _, family := range instances.Families() {
		for _, n := range []int{1, 2, 3, 4, 5, 7, 9, 10, 17, 50, 97, 385, 2000} {
			for seed := range uint64(3) {
				in := instance(t, family, n, seed)
				cut, placed := proptest.CheckClustering(t, in.Problem, in.Planted), proptest.CheckPlacement(t, in.OnHosts(), in.Planted)
				if in.Problem.Boundary.Len() != n || cut != in.PlantedCut || placed != cut || n >= 50 && cut == 0 {
					t.Errorf("%s of %d, seed %d: the cut is %v, on hosts %v, and is said to be %v", family, n, seed, cut, placed, in.PlantedCut)
				}
			}
		}
	}
}

func TestTheSeedFixesTheInstance(t *testing.T) {
	for _, family := range instances.Families() {
		figures := func(seed uint64) (values []float64) {
			in := instance(t, family, 60, seed)
			for _, block := range settheory.Partition(in.Planted).Blocks() {
				values = append(values, float64(block[0]), in.Problem.Boundary.Eval(settheory.NewSet(60, block[1:]...)))
			}
			return append(values, in.Problem.Weights...)
		}
		if first := figures(1); !slices.Equal(first, figures(1)) || slices.Equal(first, figures(2)) {
			t.Errorf("%s does not follow its seed", family)
		}
	}
}

func TestBondedPlantsTheOptimum(t *testing.T) {
	for seed := range uint64(40) {
		in := instance(t, instances.Bonded, 2+int(seed%10), seed)
		if best := proptest.ExhaustiveClustering(t, in.Problem); !in.Optimal || best.Cut != in.PlantedCut {
			t.Errorf("seed %d plants a cut of %v, but the least is %v", seed, in.PlantedCut, best.Cut)
		}
	}
}

func TestNoElementOfTightFitsAlone(t *testing.T) {
	for _, n := range []int{2, 3, 11, 101} {
		p := instance(t, instances.Tight, n, 1).Problem
		for i := range n {
			if p.Fits(p.Weights[i] + p.BoundaryScale*p.Boundary.Eval(settheory.NewSet(n, i))) {
				t.Errorf("element %d of %d fits alone", i, n)
			}
		}
	}
}

func TestTermsAreLawfulAndNoHypergraph(t *testing.T) {
	f := instance(t, instances.Terms, 40, 1).Problem.Boundary
	proptest.CheckSymmetricSubmodular(t, f, proptest.WithProof(), proptest.WithSamples(50))
	if capability.Hyperedges(f) != nil {
		t.Error("the terms are a hypergraph")
	}
}

func TestAStreamAndItsPlantedClustersHaveNoCycle(t *testing.T) {
	in := instance(t, instances.Stream, 500, 1)
	operators, clusters, cut := simple.NewDirectedGraph(), simple.NewDirectedGraph(), 0.0
	for _, arc := range in.Arcs {
		operators.SetEdge(simple.Edge{F: simple.Node(arc.From), T: simple.Node(arc.To)})
		if from, to := in.Planted[arc.From], in.Planted[arc.To]; from != to {
			clusters.SetEdge(simple.Edge{F: simple.Node(from), T: simple.Node(to)})
			cut += arc.Weight
		}
	}
	for _, g := range []*simple.DirectedGraph{operators, clusters} {
		if _, err := topo.Sort(g); err != nil || cut != in.PlantedCut {
			t.Errorf("the arcs cut %v of %v: %v", cut, in.PlantedCut, err)
		}
	}
}

// The corners are found by walking, which the generator does not do.
func TestAMeshJoinsTheTetrahedraThatShareAFace(t *testing.T) {
	const side, n = 3, 6 * 27
	walks := [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}
	corners := make([]settheory.Set, n)
	for v := range corners {
		at := v/6%side + v/6/side%side*4 + v/6/side/side*16
		corners[v] = settheory.NewSet(64, at)
		for _, axis := range walks[v%6] {
			at += 1 << (2 * axis)
			corners[v].Add(at)
		}
	}
	got, want := map[[2]int]float64{}, map[[2]int]float64{}
	for pins, weight := range capability.Hyperedges(instance(t, instances.Mesh, n, 0).Problem.Boundary) {
		got[[2]int{slices.Min(pins), slices.Max(pins)}] = weight
	}
	for v := range n {
		for u := range v {
			if corners[u].Intersection(corners[v]).Len() == 3 {
				want[[2]int{u, v}] = 1
			}
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("there are %d edges, for %d shared faces", len(got), len(want))
	}
}

func TestAMETISFileReadsBack(t *testing.T) {
	for _, family := range instances.Families() {
		in := instance(t, family, 90, 1)
		var file bytes.Buffer
		if err := in.WriteMETIS(&file); (err != nil) != (family == instances.Terms) {
			t.Fatalf("%s: %v", family, err)
		} else if err != nil {
			continue
		}
		graph, err := graphio.Read(&file, graphio.WithFormat(graphio.METIS))
		if err != nil {
			t.Fatalf("%s: %v", family, err)
		}
		p := in.Problem
		p.Boundary, p.Weights = graph.Cut, graph.Weights
		sameWeights := slices.Equal(p.Weights, in.Problem.Weights) || p.Weights == nil && slices.Max(in.Problem.Weights) == 1
		if cut := proptest.CheckClustering(t, p, in.Planted); cut != in.PlantedCut || !sameWeights {
			t.Errorf("%s came back with cut %v for %v, and the weights %v", family, cut, in.PlantedCut, p.Weights)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	for family, n := range map[instances.Family]int{"torus": 10, instances.Grid: 0, instances.Mesh: math.MaxInt} {
		if _, err := family.New(n, 1); err == nil {
			t.Errorf("%s of %d elements was made", family, n)
		}
	}
	if err := (instances.Instance{}).WriteMETIS(&bytes.Buffer{}); err == nil {
		t.Error("an empty instance was written")
	}
}

// BenchmarkSolve gives the default method's cut over the planted one, and its bound over its cut.
func BenchmarkSolve(b *testing.B) {
	for _, family := range instances.Families() {
		for _, n := range []int{1000, 10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", family, n), func(b *testing.B) {
				in := instance(b, family, n, 1)
				for b.Loop() {
					result, err := clustering.Solve(b.Context(), in.Problem)
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(result.Cut/in.PlantedCut, "cut/planted")
					b.ReportMetric(result.LowerBound/result.Cut, "bound/cut")
				}
			})
		}
	}
}
