package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/internal/textio"
)

var placementWriters = writers[report.Placement]{
	"text": report.Placement.WriteText, "json": report.Placement.WriteJSON, "csv": report.Placement.WriteCSV,
	"part": report.Placement.WritePart, "dot": report.Placement.WriteDOT, "html": report.Placement.WriteHTML,
	"svg": report.Placement.WriteSVG,
}

var conflictWriters = writers[report.Conflict]{"text": report.Conflict.WriteText, "json": report.Conflict.WriteJSON}

type placeJob struct {
	job
	hosting  hosting
	tuning   tuning
	start    start
	moveCost amount
}

func (r *run) placeCommand() *cobra.Command {
	j := &placeJob{job: job{run: r}}
	command := &cobra.Command{
		Use:   "place FILE --hosts N|HOSTS.csv",
		Short: "Place the vertices on given hosts, under their limits and rules",
		Long: `Put each vertex on one of the given hosts, for the least load, cut or number of
hosts. A host's load is (weight + edge scale × boundary) / budget.

HOSTS.csv has the columns name and budget, and may have edge_scale, tags, count
and one for each --resource. The vertex attributes together, apart, terminal,
isolate, pin and needs are rules, from FILE or from --nodes.

The exit status is 1 if the rules are proved to conflict, and 3 if neither a
placement nor such a proof was found. At the time limit, or on Ctrl-C, the
answer is the best found so far.`,
		Example: `  symsub place examples/stream.json --hosts 4
  symsub place examples/stream.json --hosts examples/hosts.csv -o report.html
  symsub place examples/stream.json --hosts examples/hosts.csv --nodes examples/rules.csv \
      --resource memory --minimize cut
  symsub place examples/stream.json --hosts 4 --acyclic --max-latency 40
  symsub place mesh.graph --hosts 8 --budget 5000 --edge-scale 0 --minimize cut --format part
  symsub place app.json --hosts hosts.csv --start old.json --move-cost 0.01 -o new.json
  symsub place --cost program --hosts 3 -- python3 examples/shared_tables.py`,
		RunE: j.execute,
	}
	j.constraints.registerBudget(command,
		"the budget `B` of each of N equal hosts (default 1), or of a host without one")
	j.constraints.register(command)
	j.measures.registerForHosts(command)
	j.hosting.register(command)
	j.tuning.register(command)
	j.limits.register(command)
	j.input.calls.register(command)
	j.start.register(command, "placement")
	addFlags(command, searchFlags, func(flags *pflag.FlagSet) {
		flags.Var(&j.moveCost, "move-cost", "charge `X` for each vertex that leaves its host in --start: "+
			"in units of load under --minimize load, and otherwise of cut")
	})
	j.output.register(command, placementWriters.names())
	j.input.register(command)
	j.input.registerArcs(command)
	return command
}

func (j *placeJob) execute(command *cobra.Command, args []string) error {
	if _, err := j.hosting.prepare(&j.job, command, args); err != nil {
		return err
	}
	if command.Flags().Changed("move-cost") && !j.start.isGiven() {
		return errors.New("--move-cost applies only with --start")
	}
	if err := j.start.check(&j.job); err != nil {
		return err
	}
	ctx, in, problem, err := j.hosting.load(&j.job, command)
	if err != nil {
		return err
	}
	if j.start.isGiven() {
		if err := j.addStart(ctx, &problem, in); err != nil {
			return err
		}
	}
	j.sayNotes()
	paceCollector()

	ctx, cancel := j.limits.context(ctx, j.run, j.writingTime(in))
	defer cancel()
	result, err := step(ctx, j.run, "placing", func(progress *progressLine) (placement.Result, error) {
		return placement.Solve(ctx, problem,
			append(j.options(), progress.followPlacement(j.measures.minimize.value)...)...)
	})
	if err != nil {
		return j.explain(ctx, in, problem, err)
	}
	return j.answer(ctx, in, problem, result)
}

func (j *placeJob) options() []placement.Option {
	return []placement.Option{
		placement.WithEffort(j.tuning.level()), placement.WithSeed(j.tuning.seed.value),
		placement.WithThreads(int(j.limits.threads.value)), placement.WithCallBudget(j.input.calls.left()),
	}
}

// addStart reads the start, and leaves it labelled by the problem's hosts.
func (j *placeJob) addStart(ctx context.Context, problem *placement.Problem, in instance) error {
	if err := j.start.read(ctx, j.run, saved.Reader{Vertices: in.names, Hosts: true}); err != nil {
		return err
	}
	hosts := hostNames(problem.Hosts)
	relabelled, gone := onHosts(j.start.Clustering, hosts)
	_, equal := j.hosting.count()
	remains := slices.ContainsFunc(relabelled.Labels,
		func(h int) bool { return h != saved.Unlisted && h < hosts.Len() })
	switch {
	case len(gone) == 0:
	case j.start.Names == nil && !equal:
		return fmt.Errorf("%s: it numbers more hosts than the table has, and cannot say which have gone: "+
			"save a start as json or csv from 'symsub place'", j.start.path)
	case !remains:
		return fmt.Errorf("%s: none of its hosts is among those of --hosts: its first is %s, and theirs is %s",
			j.start.path, textio.Quote(gone[0]), textio.Quote(hosts.At(0)))
	default:
		j.note("--hosts no longer has the start's " + sample(gone, "host", "hosts"))
	}
	j.start.Clustering = relabelled
	problem.MoveCost = float64(j.moveCost)
	problem.Start = make([]string, len(relabelled.Labels))
	for v, h := range relabelled.Labels {
		if h != saved.Unlisted {
			problem.Start[v] = relabelled.Names[h]
		}
	}
	return nil
}

func (j *placeJob) answer(ctx context.Context, in instance, problem placement.Problem, result placement.Result) error {
	var stages []int
	if j.criteria.acyclic {
		result.Layout, stages = nameStages(problem, result.Layout, j.criteria.direction)
	}
	answer := j.hosting.describe(&j.job, in, problem, result)
	if j.start.isGiven() {
		eachItself := flat.Convert[int](flat.Identity(len(problem.Hosts)))
		answer.Change = report.NewChange(j.start.Clustering, result.Labels, eachItself)
	}
	if stages != nil {
		answer.ListStages(stages)
	}
	if err := placementWriters.write(&j.output, answer); err != nil {
		return err
	}
	if problem.Minimize == placement.MaxLoad && result.HostsUsed == 1 && len(problem.Hosts) > 1 {
		if advice := unitsAdvice(in, problem.Hosts); advice != "" {
			j.say("all is on one host: " + advice)
		}
	}
	if result.Stopped && errors.Is(context.Cause(ctx), errInterrupted) && !j.output.showsStatus() {
		j.say(fmt.Sprintf("interrupted: this is the best placement found until then, with largest load %s and cut %s",
			report.Number(result.MaxLoad), report.Number(result.Cut)))
	}
	return nil
}

// explain says what is known when there is no placement: a proof that none exists, or the nearest miss.
func (j *placeJob) explain(ctx context.Context, in instance, problem placement.Problem, err error) error {
	if proof, ok := errors.AsType[*placement.InfeasibleError](err); ok {
		conflict := report.Conflict{Input: in.report(), Proof: proof, HostName: hostNames(problem.Hosts).At}
		refuted := j.criteria.refutation(proof.Limits, proof.Cause, proof.Remedy)
		conflict.Limits, proof.Cause, proof.Remedy = refuted.Limits, refuted.Cause, refuted.Remedy
		if slices.Contains(proof.Rules, placement.RuleBudget) {
			conflict.Advice = j.budgetAdvice(in, problem)
		}
		return answerNo(&j.job, conflictWriters, conflict, j.start.isReplaced(&j.job))
	}
	undecided, ok := errors.AsType[*placement.UndecidedError](err)
	if !ok {
		return err
	}
	advice := undecidedAdvice(ctx, undecided.Stopped)
	measured := j.hosting.describe(&j.job, in, problem, placement.Result{Layout: undecided.Nearest.Layout})
	nearest := j.criteria.judgePlacement(in, measured, undecided.Nearest.Violations)
	isOverBudget := func(v placement.Violation) bool { return v.Rule == placement.RuleBudget }
	if units := j.budgetAdvice(in, problem); units != "" && slices.ContainsFunc(nearest.Violations, isOverBudget) {
		advice += "\nremedy  " + units
	}
	return nearestMiss("placement", nearest.WriteBroken, advice)
}

// budgetAdvice names a flag that the user may have overlooked, when the budgets cannot be met.
func (j *placeJob) budgetAdvice(in instance, problem placement.Problem) string {
	if _, equal := j.hosting.count(); equal && j.constraints.budget == 0 {
		return "each host's budget is 1 unless --budget gives another"
	}
	return unitsAdvice(in, problem.Hosts)
}
