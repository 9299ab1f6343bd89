package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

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
	hosting hosting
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
	j.measures.registerForHosts(command)
	j.hosting.register(command)
	j.output.register(command, verdictWriters.names())
	j.input.register(command)
	j.input.registerArcs(command)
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
	verdict, err := step(ctx, j.run, "checking", func(*progressLine) (clustering.Verdict, error) {
		return clustering.Check(ctx, j.problem(in), file.Labels, j.criteria.options()...)
	})
	if err != nil {
		return err
	}
	names := followFile(&verdict, file)
	answer := j.judge(in, verdict, names)
	switch isPart := j.output.format.value == "part"; {
	case isNumbering(answer.Names):
		answer.Names = nil
	case isPart && j.criteria.acyclic:
		j.note("the clusters are renumbered from 0 without gaps, in the order of the pipeline")
	case isPart:
		j.note("the clusters are renumbered from 0 without gaps, in the file's order")
	}
	j.sayNotes()
	return answerCheck(&j.job, verdictWriters, answer, verdict.Feasible())
}

// judge describes a verdict on clusters that have the given names, or none.
func (j *job) judge(in instance, verdict clustering.Verdict, names []string) report.Verdict {
	answer := j.criteria.describe(j.describe(in, clustering.Result{
		Labels: verdict.Labels, Clusters: verdict.Clusters, Cut: verdict.Cut, MaxSize: verdict.MaxSize,
		Value: verdict.Value, LimitValues: verdict.LimitValues,
	}))
	answer.Names = names
	return j.criteria.judgeClustering(in, answer, verdict.Violations)
}

// isNumbering reports whether the names are the numbers from 0, in order.
func isNumbering(names []string) bool {
	for i, name := range names {
		if name != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// followFile orders the clusters as the file does, and returns the file's names for them.
func followFile(verdict *clustering.Verdict, file saved.Clustering) (names []string) {
	inFile := func(c clustering.Cluster) int { return file.Labels[c.Members[0]] }
	before := slices.Clone(verdict.Clusters)
	slices.SortFunc(verdict.Clusters, func(a, b clustering.Cluster) int { return inFile(a) - inFile(b) })
	for i, cluster := range verdict.Clusters {
		names = append(names, file.Name(inFile(cluster)))
		for _, v := range cluster.Members {
			verdict.Labels[v] = i
		}
	}
	for i, violation := range verdict.Violations {
		if violation.Cluster >= 0 {
			verdict.Violations[i].Cluster = verdict.Labels[before[violation.Cluster].Members[0]]
		}
	}
	slices.SortStableFunc(verdict.Violations, func(a, b clustering.Violation) int { return a.Cluster - b.Cluster })
	return names
}

var placementVerdictWriters = writers[report.PlacementVerdict]{
	"text": report.PlacementVerdict.WriteText, "json": report.PlacementVerdict.WriteJSON,
	"csv": report.PlacementVerdict.WriteCSV, "part": report.PlacementVerdict.WritePart,
	"dot": report.PlacementVerdict.WriteDOT, "html": report.PlacementVerdict.WriteHTML,
	"svg": report.PlacementVerdict.WriteSVG,
}

func (j *checkJob) checkPlacement(command *cobra.Command, args []string) error {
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
	answer := j.criteria.judgePlacement(in, measured, verdict.Violations)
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
