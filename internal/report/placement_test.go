package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/report/saved"
)

// placed spreads a path of n vertices over every other host, of which each has an awkward name and its own limits.
func placed(t *testing.T, n int) Placement {
	t.Helper()
	cut, err := cutfunc.NewHypergraph(n, path(n))
	if err != nil {
		t.Fatal(err)
	}
	problem := placement.Problem{
		Boundary: cut, Resources: map[string][]float64{"<ram>": slices.Repeat([]float64{2}, n)},
	}
	for h, name := range awkwardNames {
		host := placement.Host{Name: fmt.Sprint(name, h), Budget: float64(1 + h), BoundaryScale: 0.5}
		if h%3 > 0 {
			host.Capacity = map[string]float64{"<ram>": float64(h - 2 + h%2)}
		}
		problem.Hosts = append(problem.Hosts, host)
	}
	labels := make([]int, n)
	for v := range labels {
		labels[v] = v * len(problem.Hosts) / n / 2 * 2
	}
	verdict, err := placement.Check(t.Context(), problem, labels)
	if err != nil {
		t.Fatal(err)
	}
	p := Placement{Objective: MinimizeCut, Resources: []string{"<ram>"}, MaxLoad: verdict.MaxLoad, Value: verdict.Cut}
	p.Input = Input{Title: "path", Len: n, Name: graphio.NumberedNames(n).At, Edges: cut.Hyperedges()}
	p.Labels, p.Cut = labels, verdict.Cut
	for h, usage := range verdict.Hosts {
		p.add(problem.Hosts[h], usage)
	}
	return p
}

func TestPlacementsReadBackWithTheirHostsNames(t *testing.T) {
	p := placed(t, 30)
	for _, write := range []func(*bufio.Writer) error{p.WriteJSON, p.WriteCSV} {
		got, err := saved.Reader{
			Vertices: graphio.NumberedNames(p.Len), Hosts: true,
		}.Read(strings.NewReader(render(t, write)))
		if err != nil {
			t.Fatal(err)
		}
		for v, h := range p.Labels {
			if name := got.Name(got.Labels[v]); name != p.Names[h] {
				t.Errorf("host %q came back as %q", p.Names[h], name)
			}
		}
	}
}

// Some hosts are empty, some have no limit on the resource, and one has a limit of 0.
func TestPlacementReportsHaveNoBadNumbersOrRawNames(t *testing.T) {
	for _, n := range []int{30, 200} {
		p := placed(t, n)
		for _, write := range []func(*bufio.Writer) error{p.WriteHTML, p.WriteSVG} {
			text := render(t, write)
			for _, bad := range []string{"NaN", "Inf", "%!", "Zgotmpl", "<script", "<img", "<ram>", "\x1b"} {
				if strings.Contains(text, bad) {
					t.Errorf("%d vertices: has %q", n, bad)
				}
			}
		}
	}
}
