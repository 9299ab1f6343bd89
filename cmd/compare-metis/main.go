// Compare-metis runs symsub and gpmetis on one graph and budget, and prints the
// cut and the time of each.
//
//	go run ./cmd/compare-metis FILE --budget B [--edge-scale X] [-- flags for symsub cluster]
//
// Gpmetis takes a number of parts, not a budget, and cannot see a part's
// boundary. So it is run many times, over numbers of parts, imbalances, seeds and
// ways of folding degree into vertex weight, and its best answer within the
// budget counts. Both programs are timed as whole processes, and both answers
// are measured here from scratch.
//
//	go run ./cmd/compare-metis --suite [--group G] [-- flags for symsub cluster]
//
// With --suite it runs symsub on the problems of docs/benchmarks.md, whose files are
// under $SYMSUB_DATA, and compares the cuts with recorded ones. That needs no gpmetis.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/cmd/internal/cli"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/report/saved"
)

// asSymsub, when set in the environment, makes this program the symsub command,
// so that the comparison needs nothing installed but gpmetis.
const asSymsub = "COMPARE_METIS_AS_SYMSUB"

func main() {
	if os.Getenv(asSymsub) != "" {
		os.Exit(cli.Main())
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := compare(ctx, os.Args[1:])
	stop()
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "compare-metis:", err)
		os.Exit(2)
	}
}

type settings struct {
	path, gpmetis     string
	budget, edgeScale float64
	seeds             int
	symsubFlags       []string

	suite    bool
	groups   []string
	problems string
}

func parseSettings(args []string) (s settings, err error) {
	const usage = "usage: compare-metis FILE --budget B [flags] [-- flags for symsub cluster]\n" +
		"       compare-metis --suite [--group G] [--problems FILE] [-- flags for symsub cluster]"
	flags := pflag.NewFlagSet("compare-metis", pflag.ContinueOnError)
	flags.Float64Var(&s.budget, "budget", 0, "the largest size `B` that a cluster may have")
	flags.Float64Var(&s.edgeScale, "edge-scale", 1, "size = weight + `X`·boundary")
	flags.IntVar(&s.seeds, "seeds", 3, "try `N` seeds for each promising setting of gpmetis")
	flags.StringVar(&s.gpmetis, "gpmetis", "gpmetis", "the `PROGRAM` to compare with")
	flags.BoolVar(&s.suite, "suite", false, "run the problems under $SYMSUB_DATA against their recorded cuts")
	flags.StringArrayVar(&s.groups, "group", nil, "with --suite, run only the group `G`; may be repeated")
	flags.StringVar(&s.problems, "problems", "", "with --suite, take the problems from `FILE`, laid out like problems.csv")
	flags.Usage = func() { fmt.Printf("%s\n\n%s", usage, flags.FlagUsages()) }
	if err := flags.Parse(args); err != nil {
		return s, err
	}
	files := flags.Args()
	if dash := flags.ArgsLenAtDash(); dash >= 0 {
		files, s.symsubFlags = files[:dash], files[dash:]
	}
	forOneFile := slices.ContainsFunc([]string{"budget", "edge-scale", "seeds", "gpmetis"}, flags.Changed)
	if s.suite && len(files) == 0 && !forOneFile {
		return s, nil
	}
	forSuite := s.suite || s.groups != nil || s.problems != ""
	if forSuite || len(files) != 1 || !flags.Changed("budget") || s.seeds < 1 {
		return s, errors.New(usage)
	}
	s.path = files[0]
	if s.gpmetis, err = exec.LookPath(s.gpmetis); err != nil {
		return s, fmt.Errorf("%w (on Debian, install the package metis)", err)
	}
	return s, nil
}

// judge measures clusterings of one instance.
type judge struct {
	*flat.Network
	clustering.Problem
	names graphio.Names
}

func newJudge(s settings) (*judge, error) {
	graph, err := graphio.ReadFile(s.path)
	if err != nil {
		return nil, err
	}
	network, err := flat.Build(graph.Cut.Len(), graph.Cut.Hyperedges())
	if err != nil {
		return nil, err
	}
	problem := clustering.Problem{
		Weights: graph.Weights, Terminals: graph.Terminals, Together: graph.Together,
		BoundaryScale: s.edgeScale, Budget: s.budget,
	}
	return &judge{network, problem, graph.Names}, nil
}

func (j *judge) suitsMetis() error {
	switch {
	case j.NumNets() > 0:
		return errors.New("gpmetis cannot read a hypergraph")
	case j.NumEdges() == 0:
		return errors.New("gpmetis cannot read a graph without edges")
	case len(j.Terminals) > 1 || len(j.Together) > 0:
		return errors.New("gpmetis cannot keep terminals apart or groups together")
	}
	return nil
}

// outcome is one run of either program.
type outcome struct {
	cut      float64
	clusters int
	fits     bool
	took     time.Duration
	setting  string
}

// measure reads a part file. With split, each connected piece of a part counts
// as a cluster, which can only help it fit and changes no cut.
func (j *judge) measure(part io.Reader, split bool) (outcome, error) {
	read, err := saved.Read(part, j.names)
	if err != nil {
		return outcome{}, err
	}
	var o outcome
	labels := flat.Convert[int32](read)
	o.clusters = flat.Compact(labels)
	if o.cut, o.fits = j.cutOf(labels, o.clusters); !o.fits && split {
		labels, o.clusters = j.Components(labels)
		o.cut, o.fits = j.cutOf(labels, o.clusters)
	}
	return o, nil
}

// cutOf returns the cut of k clusters, and whether they all fit and keep the terminals apart.
func (j *judge) cutOf(labels []int32, k int) (cut float64, fits bool) {
	sizes := make([]float64, k)
	for v, c := range labels {
		sizes[c] += j.Weights[v]
	}
	for c, boundary := range j.Boundaries(labels, k) {
		cut += boundary / 2
		sizes[c] += j.BoundaryScale * boundary
	}
	terminalIn := map[int32]int{}
	for _, v := range j.Terminals {
		if other, taken := terminalIn[labels[v]]; taken && other != v {
			return cut, false
		}
		terminalIn[labels[v]] = v
	}
	return cut, j.Fits(slices.Max(sizes))
}

func runSymsub(ctx context.Context, s settings, j *judge) (outcome, error) {
	self, err := os.Executable()
	if err != nil {
		return outcome{}, err
	}
	args := []string{"cluster", s.path, "--budget", fmt.Sprint(s.budget), "--edge-scale", fmt.Sprint(s.edgeScale), "--format", "part"}
	command := exec.CommandContext(ctx, self, append(args, s.symsubFlags...)...)
	command.Env = append(os.Environ(), asSymsub+"=1")
	command.Stderr = os.Stderr
	began := time.Now()
	part, err := command.Output()
	took := time.Since(began)
	if err != nil {
		return outcome{}, fmt.Errorf("symsub: %w", err)
	}
	o, err := j.measure(bytes.NewReader(part), false)
	o.took = took
	return o, err
}

func compare(ctx context.Context, args []string) error {
	s, err := parseSettings(args)
	if err != nil {
		return err
	}
	if s.suite {
		return runSuite(ctx, s)
	}
	j, err := newJudge(s)
	if err != nil {
		return err
	}
	if err := j.suitsMetis(); err != nil {
		return err
	}
	ours, err := runSymsub(ctx, s, j)
	if err != nil {
		return err
	}
	search := metisSearch{judge: j, program: s.gpmetis, seeds: s.seeds}
	if err := search.run(ctx); err != nil {
		return err
	}
	return printTable(ours, &search)
}

func printTable(ours outcome, search *metisSearch) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	row := func(name string, o outcome) {
		fmt.Fprintf(table, "%s\t%s\t%d\t%.3f\t%s\n", name, report.Number(o.cut), o.clusters, o.took.Seconds(), o.setting)
	}
	ours.setting = "within the budget"
	if !ours.fits {
		ours.setting = "OVER THE BUDGET"
	}
	fmt.Fprintln(table, "program\tcut\tclusters\tseconds\tremark")
	row("symsub", ours)
	if search.best.fits {
		row("gpmetis, best run", search.best)
	} else {
		fmt.Fprintln(table, "gpmetis, best run\t-\t-\t-\tnone was within the budget")
	}
	fmt.Fprintf(table, "gpmetis, all runs\t\t\t%.3f\t%s\n", search.took.Seconds(), report.Count(search.runs, "run", "runs"))
	if search.best.fits && search.best.cut > 0 {
		fmt.Fprintf(table, "\nsymsub's cut is %.3f times gpmetis's.\n", ours.cut/search.best.cut)
	}
	return table.Flush()
}
