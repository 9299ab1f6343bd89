package cli

import (
	"github.com/spf13/cobra"

	"github.com/symsub/symsub/internal/report"
)

var infoWriters = writers[report.Info]{"text": report.Info.WriteText, "json": report.Info.WriteJSON}

type infoJob struct{ job }

func (r *run) infoCommand() *cobra.Command {
	j := &infoJob{job{run: r}}
	command := &cobra.Command{
		Use:   "info FILE",
		Short: "Show what was read",
		Long: "Show what was read: the format, the counts and total weights, the terminals and the groups,\n" +
			"and whether the graph is directed and acyclic.",
		Example: `  symsub info examples/stream.json
  symsub info edges.csv --nodes nodes.csv --edge-weight bytes --format json`,
		RunE: j.execute,
	}
	j.constraints.registerTerminals(command)
	j.constraints.registerTogether(command)
	j.output.register(command, infoWriters.names())
	j.input.register(command)
	j.input.registerArcs(command)
	return command
}

func (j *infoJob) execute(command *cobra.Command, args []string) error {
	j.input.arcs = true
	_, in, err := j.begin(command, args)
	if err != nil {
		return err
	}
	info := report.Info{Input: in.report(), Format: in.format, Together: in.together, Notes: in.notes}
	if in.directed {
		if info.Direction, err = in.direction(); err != nil {
			return err
		}
	}
	return infoWriters.write(&j.output, info)
}
