package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/verify"
	"github.com/symsub/symsub/internal/wrap"
	"github.com/symsub/symsub/settheory"
)

var verificationWriters = writers[report.Verification]{
	"text": report.Verification.WriteText, "json": report.Verification.WriteJSON,
}

type verifyJob struct {
	job
	samples, seed count
}

func (r *run) verifyCommand() *cobra.Command {
	const mostSamples = 10_000_000
	defaults := law.Defaults()
	j := &verifyJob{
		job:     job{run: r},
		samples: count{value: uint64(defaults.Samples), least: 1, most: mostSamples},
		seed:    count{value: defaults.Seed, most: math.MaxUint64},
	}
	command := &cobra.Command{
		Use:   "verify {FILE | -- PROGRAM}",
		Short: "Test that a cost is symmetric and submodular",
		Long: `Test that a cost is deterministic, non-negative, symmetric and submodular, as
clustering needs. On up to 14 elements every case is tried, which is a proof. On
more it searches for a counterexample, with 20 to 100 calls for each sample.
The exit status is 1 if it finds one, which it shrinks and shows by name.`,
		Example: `  symsub verify -- python3 examples/shared_tables.py
  symsub verify --samples 100 --tolerance 1e-5 --format json -- ./cost
  symsub verify samples.csv --cost gaussian-mi`,
		RunE: j.execute,
	}
	addFlags(command, searchFlags, func(flags *pflag.FlagSet) {
		flags.Var(&j.samples, "samples", "search in proportion to `N`")
		flags.Var(&j.seed, "seed", "seed the search with `N`")
		flags.Var(&j.limits.time, "time-limit", "stop after `TIME`, such as 10s")
	})
	j.output.register(command, verificationWriters.names())
	j.input.register(command)
	command.Flags().Lookup("unchecked").Hidden = true
	return command
}

func (j *verifyJob) execute(command *cobra.Command, args []string) error {
	if err := j.input.checkTolerance(); err != nil {
		return err
	}
	switch {
	case j.input.unchecked:
		return errors.New("--unchecked would leave verify nothing to do")
	case command.ArgsLenAtDash() == 0 && !command.Flags().Changed("cost"):
		j.input.cost.value = costProgram
	}
	j.input.raw = true
	ctx, in, err := j.begin(command, args)
	if err != nil {
		return err
	}
	findings, err := step(ctx, j.run, "verifying", func(progress *progressLine) ([]verify.Finding, error) {
		return j.verify(ctx, in, progress)
	})
	answer := report.Verification{Input: in.report(), Findings: findings}
	// A counterexample stands, whatever became of the later checks.
	if err != nil && answer.Passed() {
		return err
	} else if err != nil {
		j.say("the checks ended early: " + err.Error())
	}
	if err := verificationWriters.write(&j.output, answer); err != nil || answer.Passed() {
		return err
	}
	if j.output.format.value != "text" || j.output.destination.stream == nil {
		j.say(answer.Reason())
	}
	return errAnsweredNo
}

// verifiesWith reports whether a flag steers the checks of verify, which tests any cost and not only a program.
func (i *input) verifiesWith(flag string) bool { return i.raw && flag == "tolerance" }

// verify returns the findings up to any failure of the cost itself.
func (j *verifyJob) verify(ctx context.Context, in instance, progress *progressLine) ([]verify.Finding, error) {
	config := law.Defaults()
	config.Samples = int(j.samples.value)
	config.Seed = j.seed.value
	config.Tolerance, config.ToleranceOption = float64(j.input.tolerance), toleranceFlag
	config.Name = in.names.At
	cost := &watchedCost{Forward: wrap.Forward{Function: in.cost}, ctx: ctx}
	subject := verify.New(wrap.Like(in.cost, cost), config)

	var findings []verify.Finding
	keep := func(finding verify.Finding) bool {
		if cost.Err() != nil {
			return false
		}
		findings = append(findings, finding)
		progress.show(fmt.Sprintf("verifying: %d checks done", len(findings)))
		return true
	}
	subject.Laws(law.Determinism, law.NonNegativity, law.Symmetry, law.Submodularity)(keep)
	if !slices.ContainsFunc(findings, verify.Finding.Failed) {
		subject.Capabilities()(keep)
	}
	if err := cost.Err(); err != nil && ctx.Err() == nil && cost.fatal != nil {
		set, err := j.shrinkFatal(ctx, cost, err)
		return findings, fmt.Errorf("on the set %s: %w", law.Format(set, in.names.At), err)
	}
	return findings, cost.Err()
}

// watchedCost fails once the run is stopped, and remembers where the cost itself failed.
type watchedCost struct {
	wrap.Forward
	ctx context.Context
	// fatal is the set on which the cost failed, after so long.
	fatal *settheory.Set
	took  time.Duration
}

func (c *watchedCost) Eval(s settheory.Set) float64 {
	if c.Err() != nil {
		return math.NaN()
	}
	began := time.Now()
	value := c.Forward.Eval(s)
	if c.Forward.Err() != nil {
		c.fatal, c.took = new(s.Clone()), time.Since(began)
	}
	return value
}

func (c *watchedCost) Err() error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	return c.Forward.Err()
}

// shrinkFatal returns a smaller set on which a program fails, and how. A failure ends
// the program, so each takes a new start, and one that was a hang is left as it is.
func (j *verifyJob) shrinkFatal(ctx context.Context, cost *watchedCost, failure error) (settheory.Set, error) {
	const mostStarts, longestFailure = 30, time.Second
	n, starts := cost.Len(), 0
	program := cost.Function
	members := law.Sublist(cost.fatal.Members(), func(fewer []int) bool {
		if capability.Err(program) != nil {
			if starts++; starts > mostStarts || cost.took > longestFailure || ctx.Err() != nil {
				return false
			}
			in, err := j.input.startProgram(ctx, j.run, j.limits.grace())
			if err != nil || in.cost.Len() != n {
				return false
			}
			program = in.cost
		}
		program.Eval(settheory.NewSet(n, fewer...))
		if err := capability.Err(program); err != nil && ctx.Err() == nil {
			failure = err
			return true
		}
		return false
	})
	return settheory.NewSet(n, members...), failure
}
