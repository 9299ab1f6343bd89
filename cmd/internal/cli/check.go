package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/internal/textio"
)

var verdictWriters = writers[report.Verdict]{
	"text": report.Verdict.WriteText, "json": report.Verdict.WriteJSON, "csv": report.Verdict.WriteCSV,
	"part": report.Verdict.WritePart, "dot": report.Verdict.WriteDOT,
	"html": report.Verdict.WriteHTML, "svg": report.Verdict.WriteSVG,
}

type checkJob struct {
	job
	connected bool
	hosting   hosting
}

func (r *run) checkCommand() *cobra.Command {
	j := &checkJob{job: job{run: r}}
	command := &cobra.Command{
		Use:   "check FILE CLUSTERING --budget B | --hosts N|HOSTS.csv",
		Short: "Judge a clustering or a placement, ours or gpmetis's",
		Long: `Measure a clustering from scratch and list each constraint that it breaks.
CLUSTERING is json, csv or part, as symsub or gpmetis wrote it. Either file may
be - for standard input. The exit status is 1 if a constraint is broken.

With --hosts, judge a placement instead: give the flags that 'symsub place' had.`,
		Example: `  symsub check examples/stream.json clusters.json --budget 100
  gpmetis mesh.graph 64 && symsub check mesh.graph mesh.graph.part.64 --budget 5000
  symsub check examples/stream.json clusters.csv --budget 100 -o report.html
  symsub check examples/stream.json placed.json --hosts examples/hosts.csv --minimize cut`,
		RunE: j.execute,
	}
	j.constraints.registerBudget(command, "the largest size `B` that a cluster may have (required without --hosts)")
	j.constraints.register(command)
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.BoolVar(&j.connected, "connected", false, "require every cluster to be connected")
	})
	j.hosting.register(command)
	j.output.register(command, verdictWriters.names())
	j.input.register(command)
	return command
}

func (j *checkJob) execute(command *cobra.Command, args []string) error {
	if command.Flags().Changed("hosts") {
		return j.checkPlacement(command, args)
	}
	rest, err := j.prepare(command, args, "CLUSTERING")
	if err != nil {
		return err
	}
	err = cmp.Or(refuseHostFlags(command), requireBudget(command), j.shareStandardInput("CLUSTERING", rest[0]))
	if err != nil {
		return err
	}
	ctx, in, err := j.load(command.Context())
	if err != nil {
		return err
	}
	file, err := j.readSaved(ctx, rest[0], saved.Reader{Vertices: in.names})
	if err != nil {
		return err
	}
	var options []clustering.Option
	if j.connected {
		options = append(options, clustering.WithConnected())
	}
	verdict, err := step(ctx, j.run, "checking", func(*progressLine) (clustering.Verdict, error) {
		return clustering.Check(ctx, j.constraints.problem(in), file.Labels, options...)
	})
	if err != nil {
		return err
	}
	names := followFile(&verdict, file)
	if names != nil && j.output.format.value == "part" {
		j.note("the clusters are renumbered from 0 without gaps, in the file's order")
	}
	j.sayNotes()
	measured := clustering.Result{
		Labels: verdict.Labels, Clusters: verdict.Clusters, Cut: verdict.Cut, MaxSize: verdict.MaxSize,
	}
	answer := report.Verdict{Clustering: j.describe(in, measured), Violations: verdict.Violations}
	answer.Names = names
	return answerCheck(&j.job, verdictWriters, answer, verdict.Feasible())
}

// followFile orders the clusters as the file does, and returns the file's names
// for them. Those are nil if they are the numbers from 0 without gaps.
func followFile(verdict *clustering.Verdict, file saved.Clustering) (names []string) {
	inFile := func(c clustering.Cluster) int { return file.Labels[c.Members[0]] }
	plain := true
	before := slices.Clone(verdict.Clusters)
	slices.SortFunc(verdict.Clusters, func(a, b clustering.Cluster) int { return inFile(a) - inFile(b) })
	for i, cluster := range verdict.Clusters {
		names = append(names, file.Name(inFile(cluster)))
		plain = plain && names[i] == strconv.Itoa(i)
		for _, v := range cluster.Members {
			verdict.Labels[v] = i
		}
	}
	for i, violation := range verdict.Violations {
		verdict.Violations[i].Cluster = verdict.Labels[before[violation.Cluster].Members[0]]
	}
	slices.SortStableFunc(verdict.Violations, func(a, b clustering.Violation) int { return a.Cluster - b.Cluster })
	if plain {
		return nil
	}
	return names
}

var placementVerdictWriters = writers[report.PlacementVerdict]{
	"text": report.PlacementVerdict.WriteText, "json": report.PlacementVerdict.WriteJSON,
	"csv": report.PlacementVerdict.WriteCSV, "part": report.PlacementVerdict.WritePart,
	"dot": report.PlacementVerdict.WriteDOT, "html": report.PlacementVerdict.WriteHTML,
	"svg": report.PlacementVerdict.WriteSVG,
}

func (j *checkJob) checkPlacement(command *cobra.Command, args []string) error {
	if j.connected {
		return errors.New("--connected does not apply with --hosts")
	}
	rest, err := j.hosting.prepare(&j.job, command, args, "PLACEMENT")
	if err != nil {
		return err
	}
	if err := j.shareStandardInput("PLACEMENT", rest[0]); err != nil {
		return err
	}
	ctx, in, problem, err := j.hosting.load(&j.job, command)
	if err != nil {
		return err
	}
	file, err := j.readSaved(ctx, rest[0], saved.Reader{Vertices: in.names, Hosts: true})
	if err != nil {
		return err
	}
	hosts := hostNames(problem.Hosts)
	file, gone := onHosts(file, hosts)
	if len(gone) > 0 {
		return fmt.Errorf("%s: there is no host named %s%s", rest[0], textio.Quote(gone[0]), suggest(gone[0], hosts))
	}
	verdict, err := step(ctx, j.run, "checking", func(*progressLine) (placement.Verdict, error) {
		return placement.Check(ctx, problem, file.Labels)
	})
	if err != nil {
		return err
	}
	if !command.Flags().Changed("minimize") && !(clustering.Problem{Budget: 1}).Fits(verdict.MaxLoad) {
		j.note("a load above 1 breaks no rule, unless --minimize is cut or hosts")
	}
	j.sayNotes()
	measured := j.hosting.describe(&j.job, in, problem, placement.Result{Layout: verdict.Layout})
	answer := report.PlacementVerdict{Placement: measured, Violations: verdict.Violations}
	return answerCheck(&j.job, placementVerdictWriters, answer, verdict.Feasible())
}

// answerCheck writes a verdict. A person who would not see that it failed is told on standard error.
func answerCheck[Verdict refusal](j *job, formats writers[Verdict], verdict Verdict, feasible bool) error {
	if err := formats.write(&j.output, verdict); err != nil || feasible {
		return err
	}
	if j.output.format.value != "text" || j.output.destination.stream == nil {
		j.say("the check failed: " + verdict.Reason())
	}
	return errAnsweredNo
}
