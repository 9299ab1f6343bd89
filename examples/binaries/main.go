// Command binaries splits Go packages into the fewest binaries under a cap on what each one links.
//
//	go run ./examples/binaries -cap 6500 archive/... compress/... encoding/... image/... text/...
//
// A binary links each package that any of its own packages needs, and links it once. So its
// size is a coverage cost, and no sum of weights. A package's size is that of its Go source.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/settheory"
)

func main() {
	log.SetFlags(0)
	most := flag.Float64("cap", 6500, "the most that a binary may link, in kB of source")
	flag.Parse()
	packages, err := list(context.Background(), flag.Args())
	if err == nil {
		err = split(context.Background(), os.Stdout, packages, *most)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// goPackage is what go list says of a package, and its size.
type goPackage struct {
	ImportPath, Dir string
	GoFiles, Deps   []string
	// DepOnly says that it was not asked for, and is only needed by one that was.
	DepOnly bool

	kB float64
}

// list returns the packages that match the patterns, and all that they need.
func list(ctx context.Context, patterns []string) (packages []goPackage, err error) {
	arguments := append([]string{"list", "-deps", "-json=ImportPath,Dir,GoFiles,Deps,DepOnly"}, patterns...)
	command := exec.CommandContext(ctx, "go", arguments...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		for _, name := range p.GoFiles {
			file, err := os.Stat(filepath.Join(p.Dir, name))
			if err != nil {
				return nil, err
			}
			p.kB += float64(file.Size()) / 1000
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// split prints the fewest binaries that it finds. Of those it takes the ones that link the least in all.
func split(ctx context.Context, w io.Writer, packages []goPackage, most float64) error {
	var wanted []string
	neededBy := map[string][]int{}
	for _, p := range packages {
		if !p.DepOnly {
			for _, path := range append(slices.Clip(p.Deps), p.ImportPath) {
				neededBy[path] = append(neededBy[path], len(wanted))
			}
			wanted = append(wanted, p.ImportPath)
		}
	}
	var libraries []cutfunc.Hyperedge
	for _, p := range packages {
		libraries = append(libraries, cutfunc.Hyperedge{Pins: neededBy[p.ImportPath], Weight: p.kB})
	}
	n := len(wanted)
	linked, err := cutfunc.NewCoverage(n, libraries)
	if err != nil {
		return err
	}

	result, err := placement.Solve(ctx, placement.Problem{
		Boundary: linked.Shared(), // Packages that need the same things belong together.
		Hosts:    slices.Repeat([]placement.Host{{Budget: float64(n), WeightOnly: true}}, n),
		Minimize: placement.HostsUsed,
		Limits:   []measure.Limit{measure.AtMost(measure.Named("linked kB", measure.Largest(linked)), most)},
		Goal:     measure.Named("kB in all", measure.Total(linked)),
		Name:     func(i int) string { return wanted[i] },
	})
	if err != nil {
		return err
	}

	fmt.Fprintf(w, "%d packages in %d binaries (at least %.0f), which link %.0f kB in all\n", n, result.HostsUsed, result.LowerBound, result.GoalValue)
	for _, host := range result.Hosts {
		var names []string
		for _, i := range host.Members {
			names = append(names, wanted[i])
		}
		if names != nil {
			fmt.Fprintf(w, "%6.0f kB  %s\n", linked.Eval(settheory.NewSet(n, host.Members...)), strings.Join(names, " "))
		}
	}
	return nil
}
