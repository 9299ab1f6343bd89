package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/submodular"
)

// The flags that are limits. Each limit has the name of its flag.
const (
	limitMinWeight  = "min-weight"
	limitConnected  = "connected"
	limitAcyclic    = "acyclic"
	limitMaxLatency = "max-latency"
)

// The values of --minimize that are goals. Each goal has the name of its value.
const (
	goalConnectivity = "connectivity"
	goalCutNets      = "cut-nets"
	goalLatency      = "latency"
)

var goals = []string{goalConnectivity, goalCutNets, goalLatency}

// measures is the flags that give a problem its limits and its goal.
type measures struct {
	minimize              choice
	minWeight, maxLatency measured
	connected, acyclic    bool
	// given reports whether a flag was set. It is nil for a command without these flags.
	given func(name string) bool
}

// register offers --minimize the given objectives, of which the first is the default, and the goals.
func (m *measures) register(command *cobra.Command, usage string, objectives ...string) {
	m.minimize = choice{value: objectives[0], options: slices.Concat(objectives, goals)}
	m.given = command.Flags().Changed
	addFlags(command, measureFlags, func(flags *pflag.FlagSet) {
		flags.Var(&m.minimize, "minimize", "minimize `WHAT`: "+usage+
			"; connectivity, which is Σ w·(λ−1) where a hyperedge touches λ parts; "+
			"cut-nets, the weight of the hyperedges that are split; "+
			"or latency, the longest path where only cut arcs count their delay")
		flags.Var(&m.minWeight, limitMinWeight, "give every part a weight of at least `W`")
		flags.BoolVar(&m.connected, limitConnected, false, "keep every part connected; a --together group counts as joined")
		flags.BoolVar(&m.acyclic, limitAcyclic, false,
			"make the parts the stages of a pipeline, in which no arc runs backward, and list them in that order")
		flags.Var(&m.maxLatency, limitMaxLatency, "keep the latency at or below `X`")
	})
}

// registerForClusters is register for a command without hosts.
func (m *measures) registerForClusters(command *cobra.Command) {
	m.register(command, "cut", report.MinimizeCut)
}

// registerForHosts is register for a command that takes --hosts.
func (m *measures) registerForHosts(command *cobra.Command) {
	m.register(command, "load, the largest size / budget, which may exceed 1. The others keep every host "+
		"within its budget: cut; hosts, the number in use", report.MinimizeLoad, report.MinimizeCut, report.MinimizeHosts)
}

// latencyFlag and directionFlag return a flag in use that needs a latency, or any direction. They may be empty.
func (m *measures) latencyFlag() string {
	switch {
	case m.minimize.value == goalLatency:
		return "--minimize " + goalLatency
	case m.given(limitMaxLatency):
		return "--" + limitMaxLatency
	}
	return ""
}

func (m *measures) directionFlag() string {
	if m.acyclic {
		return "--" + limitAcyclic
	}
	return m.latencyFlag()
}

// prepare has the input keep its arcs if they are needed.
func (m *measures) prepare(i *input) error {
	if m.given == nil {
		return nil
	}
	flag := m.directionFlag()
	switch {
	case flag == "" && (i.delay != "" || i.feedbackAttr != ""):
		return errors.New("--delay and --feedback-attr apply only with --acyclic, --max-latency or --minimize latency")
	case flag != "" && i.cost.value != costCut:
		return fmt.Errorf("%s needs a graph with directions, and --cost %s has none", flag, i.cost.value)
	}
	i.arcs = flag != ""
	return nil
}

// criteria is what the flags make of an input.
type criteria struct {
	limits []measure.Limit
	goal   measure.Measure
	// links is nil unless the parts must be connected in it. A placement has that among its limits.
	// A clustering has it as an option, which every method can keep.
	links submodular.Function
	// direction is nil unless a flag needs it.
	direction *report.Direction
	acyclic   bool
	// emptyPartsCount is set where a host without vertices is held to the limits.
	emptyPartsCount bool
}

func (m *measures) criteria(j *job, in instance) (c criteria, err error) {
	if m.given == nil {
		return c, nil
	}
	c.acyclic, c.emptyPartsCount = m.acyclic, m.minimize.value != report.MinimizeHosts
	if c.direction, err = m.direction(j.run, in); err != nil {
		return c, err
	}
	var latency measure.Measure
	if flag := m.latencyFlag(); flag != "" {
		if latency, err = c.direction.Graph.Latency(); err != nil {
			return c, cycleError(flag, in, err)
		}
	}
	if c.goal, err = m.goal(in, latency); err != nil {
		return c, err
	}
	if m.given(limitMinWeight) {
		least, err := m.minWeight.in(in.weightUnit, "the vertex weights", "--"+limitMinWeight)
		if err != nil {
			return c, err
		}
		c.limits = append(c.limits, named(limitMinWeight, measure.AtLeast(measure.Smallest(submodular.Modular(in.allWeights())), least)))
	}
	if m.acyclic {
		c.limits = append(c.limits, named(limitAcyclic, c.direction.Graph.Acyclic()))
	}
	if m.given(limitMaxLatency) {
		most, err := m.maxLatency.in(in.delayUnit, "the delays", "--"+limitMaxLatency)
		if err != nil {
			return c, err
		}
		c.limits = append(c.limits, named(limitMaxLatency, measure.AtMost(latency, most)))
	}
	if !m.connected {
		return c, nil
	}
	if c.links, err = in.links(); err != nil || !j.hasHosts {
		return c, err
	}
	connected, err := measure.Connected(c.links, in.together...)
	c.limits = append(c.limits, named(limitConnected, connected))
	return c, err
}

// options returns what a clustering needs besides its problem.
func (c criteria) options() []clustering.Option {
	if c.links == nil {
		return nil
	}
	return []clustering.Option{clustering.WithConnected()}
}

// describe adds the limits and the goal to the report of a clustering.
func (c criteria) describe(answer report.Clustering) report.Clustering {
	answer.Limits, answer.Goal = report.NewLimits(c.limits, answer.LimitValues), report.NewGoal(c.goal, answer.Value)
	if c.links != nil {
		answer.Limits = append(answer.Limits, report.Limit{Name: limitConnected})
	}
	return answer
}

func named(name string, limit measure.Limit) measure.Limit {
	limit.Measure = measure.Named(name, limit.Measure)
	return limit
}

func (m *measures) goal(in instance, latency measure.Measure) (goal measure.Measure, err error) {
	switch name := m.minimize.value; {
	case !slices.Contains(goals, name):
	case name == goalLatency:
		goal = latency
	case in.graph == nil:
		err = fmt.Errorf("--minimize %s needs a graph or a hypergraph, and this cost lists no edges", name)
	case name == goalConnectivity:
		goal, err = measure.Connectivity(in.graph)
	default:
		goal, err = measure.CutNets(in.graph)
	}
	return measure.Named(m.minimize.value, goal), err
}

// links returns the graph that says which vertices are joined. For a sum of terms, each term joins its elements.
func (in instance) links() (submodular.Function, error) {
	if in.graph != nil {
		return in.graph, nil
	}
	terms := termsum.Offered[submodular.Term](in.cost)
	if terms == nil {
		return nil, errors.New("--connected needs a graph, or a program that lists its terms")
	}
	return cutfunc.CollectHypergraph(in.cost.Len(), func(yield func([]int, float64) bool) {
		for term := range terms {
			if !yield(term.Scope, 1) {
				return
			}
		}
	})
}
