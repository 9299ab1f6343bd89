// Compare runs a method of your own beside the built-in ones, over families, sizes and
// seeds. It prints a table of means, and writes every run to a CSV file.
//
//	go run ./examples/compare runs.csv
package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
)

var methods = []struct {
	name   string
	method clustering.Method
}{
	{"mine", clustering.MethodFunc(heaviestFirst)},
	{"feasible", clustering.Feasible()},
	{"auto", clustering.Auto()},
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: compare FILE.csv")
	}
	file, err := os.Create(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	families := []instances.Family{instances.Grid, instances.Communities, instances.Stream, instances.Tight}
	if err := compare(os.Stdout, file, families, []int{200, 2000}, []uint64{1, 2, 3}); err != nil {
		log.Fatal(err)
	}
	if err := file.Close(); err != nil {
		log.Fatal(err)
	}
}

func compare(out, file io.Writer, families []instances.Family, sizes []int, seeds []uint64) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "family\tn\tmethod\tcut/planted\tseconds\tcalls")
	runs := [][]string{strings.Fields("family n method seed cut planted lower_bound seconds calls")}
	for _, family := range families {
		for _, n := range sizes {
			for _, m := range methods {
				var ratio, seconds, calls float64
				for _, seed := range seeds {
					in, err := family.New(n, seed)
					if err != nil {
						return err
					}
					// Without WithRawAnswer, Solve would merge each method's clusters, and hide how good it is.
					r, err := clustering.Solve(context.Background(), in.Problem, clustering.WithMethod(m.method),
						clustering.WithSeed(seed), clustering.WithRawAnswer(), clustering.WithStats())
					if err != nil {
						return fmt.Errorf("%s on %s of %d, seed %d: %w", m.name, family, n, seed, err)
					}
					took, asked := r.Stats.MethodTime.Seconds(), r.Stats.MethodCalls
					runs = append(runs, cells(family, n, m.name, seed, r.Cut, in.PlantedCut, r.LowerBound, took, asked))
					ratio, seconds, calls = ratio+r.Cut/in.PlantedCut, seconds+took, calls+float64(asked)
				}
				k := float64(len(seeds))
				fmt.Fprintf(table, "%s\t%d\t%s\t%.3f\t%.3f\t%.0f\n", family, n, m.name, ratio/k, seconds/k, calls/k)
			}
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return csv.NewWriter(file).WriteAll(runs)
}

func cells(values ...any) (row []string) {
	for _, value := range values {
		row = append(row, fmt.Sprint(value))
	}
	return row
}
