package cli

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering"
)

// constraints is the flags that make a problem of an input. A command registers those that it uses.
type constraints struct {
	budgetFlag measured
	// budget is budgetFlag in the unit of the vertex weights, once those are read.
	budget, edgeScale   amount
	terminals, together []string
}

func (c *constraints) registerBudget(command *cobra.Command, usage string) {
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.Var(&c.budgetFlag, "budget", usage)
	})
}

func (c *constraints) register(command *cobra.Command) {
	c.edgeScale = 1
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.Var(&c.edgeScale, "edge-scale",
			"convert edge units to vertex units: size = weight + `X`·boundary; 0 caps weight alone")
	})
	c.registerTerminals(command)
	c.registerTogether(command)
}

func (c *constraints) registerTerminals(command *cobra.Command) {
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&c.terminals, "terminals", nil,
			"add the terminals `a,b`: no cluster may hold two terminals")
	})
}

func (c *constraints) registerTogether(command *cobra.Command) {
	addFlags(command, problemFlags, func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&c.together, "together", nil, "keep `a,b` in one cluster; repeat it for more groups")
	})
}

func requireBudget(command *cobra.Command) error {
	if command.Flags().Changed("budget") {
		return nil
	}
	return usageError(command, errors.New("--budget is required: 'symsub budget' gives the least that works, "+
		"and 'symsub sweep' compares several"))
}

// apply converts the budget, and adds the named terminals and groups to those of the input.
func (c *constraints) apply(in instance) (_ instance, err error) {
	budget, err := c.budgetFlag.in(in.weightUnit, "the vertex weights", "--budget")
	if err != nil {
		return in, err
	}
	c.budget = amount(budget)
	if in.terminals, err = addVertices(in.terminals, "--terminals", c.terminals, in.names); err != nil {
		return in, err
	}
	groups, err := findGroups("--together", c.together, in.names)
	in.together = append(in.together, groups...)
	return in, err
}

func (c *constraints) problem(in instance) clustering.Problem {
	return clustering.Problem{
		Boundary: in.cost, Weights: in.weights, Terminals: in.terminals, Together: in.together,
		Budget: float64(c.budget), BoundaryScale: float64(c.edgeScale), WeightOnly: c.edgeScale == 0,
		Name: in.names.At,
	}
}
