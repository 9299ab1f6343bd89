package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/racke"
)

// tuning is the flags that every search takes.
type tuning struct {
	effort choice
	seed   count
}

func (t *tuning) register(command *cobra.Command) {
	t.effort = choice{value: "default", options: []string{"fast", "default", "best"}}
	t.seed.most = math.MaxUint64
	addFlags(command, searchFlags, func(flags *pflag.FlagSet) {
		flags.Var(&t.effort, "effort", "trade time for a better answer: `LEVEL` is fast, default or best")
		flags.Var(&t.seed, "seed", "seed the random choices with `N`")
	})
}

func (t *tuning) level() clustering.Effort {
	return map[string]clustering.Effort{
		"fast": clustering.EffortFast, "default": clustering.EffortDefault, "best": clustering.EffortBest,
	}[t.effort.value]
}

// search is the flags that choose and tune the clustering method.
type search struct {
	tuning
	method  choice
	epsilon amount
	strict  bool
}

func (s *search) register(command *cobra.Command) {
	s.method = choice{value: "auto", options: []string{"auto", "feasible", "gomory-hu", "racke", "exact"}}
	s.epsilon = 0.1
	addFlags(command, searchFlags, func(flags *pflag.FlagSet) {
		flags.Var(&s.method, "method",
			"cluster by `METHOD`: auto searches for a low cut; feasible and gomory-hu only meet the budget; "+
				"racke approximates, and may exceed it; exact proves the optimum")
		flags.BoolVar(&s.strict, "strict", false, "never exceed the budget: repair and refine the answer of racke")
		flags.Var(&s.epsilon, "epsilon", "let racke round sizes by the share `X` of the budget")
	})
	s.tuning.register(command)
}

func (s *search) options(command *cobra.Command, l limits) ([]clustering.Option, error) {
	if command.Flags().Changed("epsilon") && s.method.value != "racke" {
		return nil, errors.New("--epsilon applies only with --method racke")
	}
	methods := map[string]clustering.Method{
		"auto": clustering.Auto(), "feasible": clustering.Feasible(), "gomory-hu": clustering.GomoryHu(),
		"racke": racke.Method(racke.WithEpsilon(float64(s.epsilon))), "exact": clustering.Exact(),
	}
	options := []clustering.Option{
		clustering.WithMethod(methods[s.method.value]), clustering.WithEffort(s.level()),
		clustering.WithSeed(s.seed.value), clustering.WithThreads(int(l.threads.value)),
	}
	if s.strict {
		options = append(options, clustering.WithStrict())
	}
	return options, nil
}

// advise adds to a method's refusal the flags that would help, which the library knows nothing of.
func (s *search) advise(err error, in instance) error {
	switch _, stopped := errors.AsType[stoppedError](err); {
	case stopped:
		return err
	case s.method.value == "gomory-hu" && len(in.terminals) > 1:
		return fmt.Errorf("%w (use --method auto or feasible)", err)
	case s.method.value != "auto" && errors.Is(err, errors.ErrUnsupported):
		return fmt.Errorf("%w (--method auto takes any input)", err)
	}
	return err
}
