package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report"
)

var sweepWriters = writers[report.Sweep]{
	"text": report.Sweep.WriteText, "json": report.Sweep.WriteJSON, "csv": report.Sweep.WriteCSV,
	"html": report.Sweep.WriteHTML, "svg": report.Sweep.WriteSVG,
}

type sweepJob struct {
	job
	search   search
	from, to measured
	steps    count
	budgets  amounts
}

func (r *run) sweepCommand() *cobra.Command {
	j := &sweepJob{job: job{run: r}, steps: count{value: 12, least: 2, most: 1000}}
	command := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Compare cut and cluster count over a range of budgets",
		Long: `Cluster at each of a range of budgets, to choose a host size. The budgets grow by
equal ratios, from the least feasible one to the total weight unless flags say
otherwise. If the total weight is no larger than the first, they end at twice
that. Each run starts from the answer before it, so the cut never rises.

The time limit is shared among the budgets. Ctrl-C gives those done so far.`,
		Example: `  symsub sweep examples/stream.json
  symsub sweep examples/stream.json --from 80 --to 200 --steps 7 -o sweep.html
  symsub sweep mesh.graph --budgets 1000,2000,4000 --effort fast --format csv`,
		RunE: j.execute,
	}
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.Var(&j.from, "from", "the first budget `B` (default: the least feasible)")
		flags.Var(&j.to, "to", "the last budget `B` (default: the total weight; if that is no "+
			"more than the first or the least feasible budget, twice the larger of those)")
		flags.Var(&j.steps, "steps", "try `N` budgets")
		flags.Var(&j.budgets, "budgets", "try exactly the budgets `A,B,C` instead")
	})
	j.constraints.register(command)
	j.measures.registerForClusters(command)
	_ = command.Flags().MarkHidden("minimize") // it is there only to be refused with a reason
	j.search.register(command)
	j.limits.register(command)
	j.output.register(command, sweepWriters.names())
	j.input.register(command)
	j.input.registerArcs(command)
	return command
}

func (j *sweepJob) execute(command *cobra.Command, args []string) error {
	options, err := j.search.options(command, j.limits)
	if err != nil {
		return err
	}
	if goal := j.measures.minimize.value; goal != report.MinimizeCut {
		return fmt.Errorf("sweep compares cuts, and so cannot --minimize %s: run 'symsub cluster' at each budget", goal)
	}
	if err := j.checkRange(command.Flags()); err != nil {
		return err
	}
	ctx, in, err := j.begin(command, args)
	if err != nil {
		return err
	}
	if err := cmp.Or(j.convertBudgets(in.weightUnit), j.checkRange(command.Flags())); err != nil {
		return err
	}
	witness, err := j.leastBudget(ctx, in)
	if err != nil {
		return err
	}
	budgets := j.chooseBudgets(command.Flags(), witness.LeastBudget, in.totalWeight())
	sweep, err := step(ctx, j.run, "sweeping", func(progress *progressLine) (report.Sweep, error) {
		return j.sweep(ctx, j.problem(in), witness, budgets, append(options, j.criteria.options()...), progress)
	})
	if err != nil {
		return j.search.advise(j.criteria.restate(err), in)
	}
	if err := sweepWriters.write(&j.output, sweep); err != nil {
		return err
	}
	if last := slices.Max(budgets); !(clustering.Problem{Budget: last}).Fits(witness.LeastBudget) {
		j.say("infeasible: " + report.Infeasible{Witness: witness, Budget: last}.Reason())
		return errAnsweredNo
	}
	if err := j.requireAnswer(sweep.Points); err != nil {
		return err
	}
	if witness.Units != nil && !j.output.showsStatus() {
		j.say(witness.Units.Advice())
	}
	if len(sweep.Points) < len(budgets) {
		j.say(fmt.Sprintf("%v after %d of %d budgets", context.Cause(ctx), len(sweep.Points), len(budgets)))
	}
	return nil
}

// requireAnswer ends a sweep in which the limits left no budget with a clustering.
func (j *sweepJob) requireAnswer(points []report.SweepPoint) error {
	switch {
	case slices.ContainsFunc(points, func(p report.SweepPoint) bool { return p.Status != "" }):
		return nil
	case slices.ContainsFunc(points, func(p report.SweepPoint) bool { return p.Undecided }):
		return undecidedError("found no clustering within the limits at any budget: 'symsub cluster' shows the nearest")
	}
	j.say("infeasible: the limits hold at none of the budgets: 'symsub cluster' says why")
	return errAnsweredNo
}

func (j *sweepJob) checkRange(flags *pflag.FlagSet) error {
	if len(j.budgets) > 0 && slices.ContainsFunc([]string{"from", "to", "steps"}, flags.Changed) {
		return errors.New("--budgets lists the budgets, so --from, --to and --steps do not apply")
	}
	if flags.Changed("to") && j.from.unit == j.to.unit && j.from.number > j.to.number {
		return fmt.Errorf("--from %s is above --to %s", &j.from, &j.to)
	}
	return nil
}

// convertBudgets makes plain numbers of the flags, in the unit of the vertex weights.
func (j *sweepJob) convertBudgets(unit string) error {
	var errs []error
	convert := func(m *measured, flag string) {
		value, err := m.in(unit, "the vertex weights", flag)
		*m, errs = measured{number: amount(value)}, append(errs, err)
	}
	convert(&j.from, "--from")
	convert(&j.to, "--to")
	for i := range j.budgets {
		convert(&j.budgets[i], "--budgets")
	}
	return cmp.Or(errs...)
}

// chooseBudgets returns distinct budgets in increasing order. Those that we choose are short numbers.
func (j *sweepJob) chooseBudgets(flags *pflag.FlagSet, least, totalWeight float64) []float64 {
	var budgets []float64
	for _, budget := range j.budgets {
		budgets = append(budgets, float64(budget.number))
	}
	if len(budgets) == 0 {
		from, to := float64(j.from.number), float64(j.to.number)
		if !flags.Changed("from") {
			from = roundUp(least, 3)
		}
		switch whole := roundUp(totalWeight, 3); {
		case flags.Changed("to"):
			from = min(from, to)
		case whole > max(from, least):
			to = whole
		default:
			to = roundUp(2*max(from, least), 3)
		}
		budgets = spaced(from, to, int(j.steps.value))
	}
	slices.Sort(budgets)
	return slices.Compact(budgets)
}

// spaced steps by equal ratios, or by equal amounts from 0, with as few digits as keep the steps apart.
func spaced(from, to float64, steps int) []float64 {
	for digits := 3; ; digits++ {
		budgets := []float64{from}
		for i := 1; i < steps-1; i++ {
			along := float64(i) / float64(steps-1)
			budget := along * to
			if from > 0 {
				budget = math.Pow(from, 1-along) * math.Pow(to, along)
			}
			budgets = append(budgets, min(to, roundUp(budget, digits)))
		}
		budgets = slices.Compact(append(budgets, to))
		if len(budgets) == steps || digits == 10 {
			return budgets
		}
	}
}

// roundUp returns the least number of so many significant digits that x fits in.
func roundUp(x float64, digits int) float64 {
	round := func(x float64) float64 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		return min(rounded, math.MaxFloat64)
	}
	rounded := round(x)
	if rounded < x*(1-1e-12) {
		return round(rounded + math.Pow(10, math.Floor(math.Log10(x))-float64(digits-1)))
	}
	return rounded
}

// sweep returns the points that were done when ctx ended, if any has a clustering.
func (j *sweepJob) sweep(ctx context.Context, p clustering.Problem, witness report.Witness, budgets []float64,
	options []clustering.Option, progress *progressLine,
) (report.Sweep, error) {
	sweep := report.Sweep{Witness: witness, Limits: j.criteria.flags()}
	var start []clustering.Option
	for i, budget := range budgets {
		if !(clustering.Problem{Budget: budget}).Fits(witness.LeastBudget) {
			sweep.Points = append(sweep.Points, report.SweepPoint{Budget: budget})
			continue
		}
		p.Budget = budget
		prefix := fmt.Sprintf("budget %s (%d of %d), ", report.Number(budget), i+1, len(budgets))
		progress.show(prefix + "checking feasibility")
		result, err := solveInShare(ctx, p, len(budgets)-i, slices.Concat(options, start, progress.follow(prefix, report.MinimizeCut)))
		_, undecided := errors.AsType[*clustering.UndecidedError](err)
		if undecided || errors.Is(err, clustering.ErrInfeasible) {
			sweep.Points = append(sweep.Points, report.SweepPoint{Budget: budget, Undecided: undecided})
			continue
		}
		if err != nil {
			sweep.Stopped = ctx.Err() != nil && start != nil
			if sweep.Stopped {
				return sweep, nil
			}
			return sweep, err
		}
		start, sweep.Stopped = []clustering.Option{clustering.WithStart(result.Labels)}, sweep.Stopped || result.Stopped
		sweep.Points = append(sweep.Points, report.SweepPoint{
			Budget: budget, Status: result.Status, Cut: result.Cut, LowerBound: result.LowerBound,
			MaxSize: result.MaxSize, Clusters: len(result.Clusters),
		})
	}
	return sweep, nil
}

// solveInShare solves in one of so many equal shares of the time left. If that
// is too short to find any clustering, it takes twice as long, and so on.
func solveInShare(
	ctx context.Context, p clustering.Problem, shares int, options []clustering.Option,
) (clustering.Result, error) {
	deadline, limited := ctx.Deadline()
	for ; limited && shares > 1; shares /= 2 {
		share, cancel := context.WithTimeout(ctx, time.Until(deadline)/time.Duration(shares))
		result, err := clustering.Solve(share, p, options...)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			return result, err
		}
	}
	return clustering.Solve(ctx, p, options...)
}
