package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The headings of a command's flags.
const (
	problemFlags = "Problem"
	measureFlags = "Goal and limits"
	hostFlags    = "Hosts and rules"
	searchFlags  = "Search"
	outputFlags  = "Output"
	inputFlags   = "Reading FILE"
	costFlags    = "Costs other than a cut"
	otherFlags   = "Other"
)

// headings is the order of the help.
var headings = []string{problemFlags, measureFlags, hostFlags, searchFlags, outputFlags, inputFlags, costFlags, otherFlags}

const headingKey = "heading"

// addFlags puts the flags that define adds under a heading. Only those that take a file complete to one.
func addFlags(command *cobra.Command, heading string, define func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	flags.SortFlags, command.Flags().SortFlags = false, false
	define(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{headingKey: {heading}}
		command.Flags().AddFlag(flag)
		var suggestions []string
		if value, ok := flag.Value.(*choice); ok {
			suggestions = value.options
		}
		if placeholder, _ := pflag.UnquoteUsage(flag); placeholder != "FILE" {
			// This fails only for a flag that is missing or already registered.
			_ = command.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(suggestions, cobra.ShellCompDirectiveNoFileComp))
		}
	})
}

func writeUsage(command *cobra.Command) error {
	const width = 100
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
	for _, heading := range headings {
		group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
		group.SortFlags = false
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if own := flag.Annotations[headingKey]; slices.Contains(own, heading) || own == nil && heading == otherFlags {
				group.AddFlag(flag)
			}
		})
		if group.HasFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", heading, group.FlagUsagesWrapped(width))
		}
	}
	_, err := fmt.Fprint(command.OutOrStderr(), text.String())
	return err
}
