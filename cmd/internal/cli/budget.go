package cli

import (
	"github.com/spf13/cobra"

	"github.com/symsub/symsub/internal/report"
)

var budgetWriters = writers[report.Witness]{"text": report.Witness.WriteText, "json": report.Witness.WriteJSON}

type budgetJob struct{ job }

func (r *run) budgetCommand() *cobra.Command {
	j := &budgetJob{job{run: r}}
	command := &cobra.Command{
		Use:   "budget FILE",
		Short: "Find the least feasible budget, and the vertex that forces it",
		Long: `Find the least budget at which a clustering exists, and the vertex that forces it.
The figure is exact, and works as printed with 'symsub cluster --budget'.`,
		Example: `  symsub budget examples/stream.json
  symsub budget graph.dot --edge-scale 0.01 --terminals source,sink --format json`,
		RunE: j.execute,
	}
	j.constraints.register(command)
	j.limits.register(command)
	j.output.register(command, budgetWriters.names())
	j.input.register(command)
	return command
}

func (j *budgetJob) execute(command *cobra.Command, args []string) error {
	ctx, in, err := j.begin(command, args)
	if err != nil {
		return err
	}
	witness, err := j.leastBudget(ctx, in)
	if err != nil {
		return err
	}
	return budgetWriters.write(&j.output, witness)
}
