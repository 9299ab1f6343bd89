package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/report/saved"
)

var clusteringWriters = writers[report.Clustering]{
	"text": report.Clustering.WriteText, "json": report.Clustering.WriteJSON, "csv": report.Clustering.WriteCSV,
	"part": report.Clustering.WritePart, "dot": report.Clustering.WriteDOT, "html": report.Clustering.WriteHTML,
	"svg": report.Clustering.WriteSVG,
}

type clusterJob struct {
	job
	search search
	start  start
}

func (r *run) clusterCommand() *cobra.Command {
	j := &clusterJob{job: job{run: r}}
	command := &cobra.Command{
		Use:   "cluster FILE --budget B",
		Short: "Find a clustering with a low cut, within a budget",
		Long: `Find a clustering with a low cut, in which every cluster's size is within the
budget and no cluster holds two terminals. If there is none, say which vertex
forces what budget. FILE may be - for standard input.

Under a limit such as --min-weight, the exit status is 3 if neither a clustering
nor a proof that there is none was found.

At the time limit, or on Ctrl-C, the answer is the best found so far.`,
		Example: `  symsub cluster examples/stream.json --budget 100
  symsub cluster examples/stream.json --budget 100 --together decide,audit-log -o report.html
  symsub cluster mesh.graph --budget 5000 --effort best --time-limit 10s --format part
  symsub cluster edges.csv --nodes nodes.csv --budget 80 --edge-scale 1e-6 --start old.json
  symsub cluster examples/stream.json --budget 100 --acyclic --minimize latency
  symsub cluster samples.csv --cost gaussian-mi --budget 12
  symsub cluster --cost program --budget 16 -- python3 examples/shared_tables.py`,
		RunE: j.execute,
	}
	j.constraints.registerBudget(command, "the largest size `B` that a cluster may have (required)")
	j.constraints.register(command)
	j.measures.registerForClusters(command)
	j.search.register(command)
	j.limits.register(command)
	j.input.calls.register(command)
	j.start.register(command, "clustering")
	j.output.register(command, clusteringWriters.names())
	j.input.register(command)
	j.input.registerArcs(command)
	return command
}

func (j *clusterJob) execute(command *cobra.Command, args []string) error {
	options, err := j.search.options(command, j.limits)
	if err != nil {
		return err
	}
	if _, err := j.prepare(command, args); err != nil {
		return err
	}
	if err := requireBudget(command); err != nil {
		return err
	}
	if err := j.start.check(&j.job); err != nil {
		return err
	}
	ctx, in, err := j.load(command.Context())
	if err != nil {
		return err
	}
	if j.start.isGiven() {
		if err := j.start.read(ctx, j.run, saved.Reader{Vertices: in.names}); err != nil {
			return err
		}
		options = append(options, clustering.WithStart(j.start.completed(in.together)))
	}
	options = append(options, clustering.WithCallBudget(j.input.calls.left()))
	options = append(options, j.criteria.options()...)
	j.sayNotes()
	paceCollector()

	ctx, cancel := j.limits.context(ctx, j.run, j.writingTime(in))
	defer cancel()
	result, err := step(ctx, j.run, "checking feasibility", func(progress *progressLine) (clustering.Result, error) {
		return clustering.Solve(ctx, j.problem(in), append(options, progress.follow("", j.measures.minimize.value)...)...)
	})
	if err != nil {
		return j.explain(ctx, in, err)
	}
	answer := j.criteria.describe(j.describe(in, result))
	if j.start.isGiven() {
		continues := report.Continuations(j.start.Labels, result.Labels, len(result.Clusters))
		answer.Change = report.NewChange(j.start.Clustering, result.Labels, continues)
	}
	j.criteria.list(&answer)
	return j.answer(answer, context.Cause(ctx))
}

// explain says what is known when there is no clustering: a proof that none exists, or the nearest miss.
func (j *clusterJob) explain(ctx context.Context, in instance, err error) error {
	if proof, ok := errors.AsType[*clustering.InfeasibleError](err); ok {
		return j.answerInfeasible(ctx, in, proof, j.start.isReplaced(&j.job))
	}
	undecided, ok := errors.AsType[*clustering.UndecidedError](err)
	if !ok {
		return j.search.advise(j.criteria.restate(err), in)
	}
	nearest := j.judge(in, undecided.Nearest, nil)
	return nearestMiss("clustering", nearest.WriteBroken, undecidedAdvice(ctx, undecided.Stopped))
}

// answer also says on standard error what a format without a status would hide.
func (j *clusterJob) answer(c report.Clustering, cause error) error {
	if err := clusteringWriters.write(&j.output, c); err != nil {
		return err
	}
	if j.output.showsStatus() {
		return nil
	}
	if c.Status == clustering.StatusRelaxed {
		j.say(fmt.Sprintf("relaxed: the largest cluster has size %s, over the budget of %s (--strict keeps within it)",
			report.Number(c.MaxSize), report.Precise(c.Budget)))
	}
	if c.Stopped && errors.Is(cause, errInterrupted) {
		j.say("interrupted: this is the best clustering found until then, with " + j.measures.minimize.value + " " + report.Number(c.Value))
	}
	return nil
}
