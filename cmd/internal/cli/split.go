package cli

import (
	"context"
	"fmt"
	"math"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/queyranne"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

var splitWriters = writers[report.Split]{
	"text": report.Split.WriteText, "json": report.Split.WriteJSON,
	"csv": report.Split.WriteCSV, "part": report.Split.WritePart,
}

type splitJob struct {
	job
	parts count
}

func (r *run) splitCommand() *cobra.Command {
	j := &splitJob{job: job{run: r}, parts: count{value: 2, least: 1, most: math.MaxInt32}}
	command := &cobra.Command{
		Use:   "split FILE",
		Short: "Find the cheapest split, by Queyranne's algorithm",
		Long: `Find the cheapest split in two, with no budget and no regard for balance or
terminals. For K parts, split greedily: the value is then at most 2 - 2/K times
the least possible.`,
		Example: `  symsub split examples/stream.json --parts 3
  symsub split samples.csv --cost gaussian-mi --shrinkage auto
  symsub split --cost program -- python3 examples/shared_tables.py`,
		RunE: j.execute,
	}
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.Var(&j.parts, "parts", "split into `K` parts")
	})
	j.constraints.registerTogether(command)
	j.limits.register(command)
	j.output.register(command, splitWriters.names())
	j.input.register(command)
	return command
}

func (j *splitJob) execute(command *cobra.Command, args []string) error {
	if _, err := j.prepare(command, args); err != nil {
		return err
	}
	ctx, in, err := j.load(command.Context())
	if err != nil {
		return err
	}
	if len(in.terminals) > 1 {
		j.note("split does not keep terminals apart")
	}
	j.sayNotes()
	parts, err := step(ctx, j.run, "splitting",
		func(*progressLine) (queyranne.Parts, error) { return j.split(ctx, in) })
	if err != nil {
		return err
	}
	return splitWriters.write(&j.output, report.Split{Input: in.report(), Labels: parts.Labels, Value: parts.Value})
}

// split treats each group that must stay together as one element.
func (j *splitJob) split(ctx context.Context, in instance) (parts queyranne.Parts, err error) {
	k, cost, have := int(j.parts.value), in.cost, report.Count(in.cost.Len(), "vertex", "vertices")
	var elementOf []int
	if len(in.together) > 0 {
		joined, _ := flat.JoinGroups(cost.Len(), in.together)
		elementOf = flat.Convert[int](joined)
		if cost, err = submodular.Merge(cost, elementOf); err != nil {
			return parts, err
		}
		have = fmt.Sprintf("%d once its groups are joined", cost.Len())
	}
	if k > cost.Len() {
		return parts, fmt.Errorf("cannot split into %s: that needs as many vertices, and %s has %s",
			report.Count(k, "part", "parts"), in.title, have)
	}
	parts, err = queyranne.Split(ctx, cost, k, queyranne.WithThreads(int(j.limits.threads.value)))
	if err != nil || elementOf == nil {
		return parts, err
	}
	for v, element := range elementOf {
		elementOf[v] = parts.Labels[element]
	}
	parts.Labels = settheory.Partition(elementOf).Canonical()
	return parts, nil
}
