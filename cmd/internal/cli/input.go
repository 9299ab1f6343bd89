package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/law"
)

// The values of --cost.
const (
	costCut      = "cut"
	costGaussian = "gaussian-mi"
	costDiscrete = "discrete-mi"
	costProgram  = "program"
)

// costsOfFlag lists the flags that only some costs can use.
var costsOfFlag = map[string][]string{
	"input-format": {costCut}, "edge-weight": {costCut},
	"vertex-name": {costCut}, "source": {costCut}, "target": {costCut},
	"json-nodes": {costCut}, "json-edges": {costCut}, "list-separator": {costCut},
	"delay": {costCut}, "feedback-attr": {costCut},
	"fanout": {costCut}, "abs": {costCut}, "penalty": {costCut},
	"delimiter": {costCut, costGaussian, costDiscrete}, "header": {costCut, costGaussian, costDiscrete},
	"encoding": {costCut, costGaussian, costDiscrete}, "decimal": {costCut, costGaussian, costDiscrete},
	"columns": {costGaussian, costDiscrete}, "covariance": {costGaussian}, "shrinkage": {costGaussian},
	"call-budget":   {costGaussian, costDiscrete, costProgram},
	"reply-timeout": {costProgram}, "unchecked": {costProgram}, "tolerance": {costProgram},
}

// vertexFlags read what a table or a program has only through --nodes.
var vertexFlags = []string{"vertex-id", "vertex-weight", "terminal-attr", "together-attr"}

// input is the arguments and flags that say what to read.
type input struct {
	// path is FILE, and program what replaces it with --cost program.
	path    string
	program []string

	cost, format, delimiter, decimal, header, encoding, shrinkage choice
	penalty                                                       choice
	nodes, vertexName, vertexWeight, terminalAttr, togetherAttr   string
	source, target, edgeWeight                                    string
	vertexID, nodesPath, edgesPath, listSeparator                 string
	delay, feedbackAttr                                           string
	fanout, abs, covariance, unchecked                            bool
	columns                                                       []string
	replyTimeout                                                  span

	tolerance amount

	calls callBudget
	// arcs is set by a command that needs the directions of the edges.
	arcs bool
	// raw hands over a program as it is, with no cache and no guard.
	raw bool
	// attributes holds a [graphio.WithAttribute] for each further attribute that the command needs.
	attributes []graphio.Option
}

func (i *input) register(command *cobra.Command) {
	for _, format := range graphio.Formats() {
		i.format.options = append(i.format.options, string(format))
	}
	i.format.open = true
	i.cost = choice{value: costCut, options: []string{costCut, costGaussian, costDiscrete, costProgram}}
	i.delimiter = choice{options: []string{"tab", "space"}, open: true}
	i.decimal.options, i.header.options = []string{"point", "comma"}, []string{"yes", "no"}
	i.encoding = choice{options: []string{"utf-8", "utf-16le", "utf-16be", "windows-1252"}, open: true}
	i.shrinkage = choice{options: []string{"auto"}, open: true}
	i.penalty = choice{value: allOrNothing, options: []string{allOrNothing, "linear", "sqrt", "clique"}}
	i.replyTimeout, i.tolerance = span(30*time.Second), law.DefaultTolerance
	addFlags(command, inputFlags, func(flags *pflag.FlagSet) {
		flags.Var(&i.format, "input-format", "read `FORMAT` instead of detecting it: "+alternatives(i.format.options))
		flags.StringVar(&i.nodes, "nodes", "", "take weights, terminals and groups from the vertex table in `FILE`")
		flags.StringVar(&i.vertexWeight, "vertex-weight", "",
			"take vertex weights from the attribute or column `NAME`, or none")
		flags.StringVar(&i.edgeWeight, "edge-weight", "", "take edge weights from `NAME`, or none")
		flags.StringVar(&i.terminalAttr, "terminal-attr", "", "take terminals from `NAME`, or none")
		flags.StringVar(&i.togetherAttr, "together-attr", "",
			"keep together the vertices with equal values of `NAME`, or none")
		flags.StringVar(&i.vertexName, "vertex-name", "",
			"name vertices by `NAME`, such as label, instead of their ids")
		flags.StringVar(&i.vertexID, "vertex-id", "",
			"find the ids that edges refer to under the JSON key, or in the column of --nodes, `NAME`")
		flags.StringVar(&i.source, "source", "", "take each edge's first vertex from the column or JSON key `NAME`")
		flags.StringVar(&i.target, "target", "", "take each edge's second vertex from the column or JSON key `NAME`")
		flags.StringVar(&i.listSeparator, "list-separator", "",
			"read each source and target as a list of vertices, split at any of `CHARS`, or space")
		flags.StringVar(&i.nodesPath, "json-nodes", "", "find the nodes of JSON at `PATH`, such as data.tasks")
		flags.StringVar(&i.edgesPath, "json-edges", "", "find the edges of JSON at `PATH`, such as graphs.0.wires")
		flags.BoolVar(&i.fanout, "fanout", false,
			"make each producer's edges one hyperedge, which if cut costs each cluster "+
				"that it touches its weight once, the producer's too")
		flags.BoolVar(&i.abs, "abs", false, "read negative edge weights as their magnitudes")
		flags.Var(&i.delimiter, "delimiter", "split a table's columns at `CHAR`, tab or space")
		flags.Var(&i.decimal, "decimal", "read numbers with the decimal `MARK` point or comma")
		flags.Var(&i.header, "header", "say whether a table has a header row: `yes|no`")
		flags.Var(&i.encoding, "encoding", "read text in the encoding `NAME`, such as windows-1250")
	})
	addFlags(command, costFlags, func(flags *pflag.FlagSet) {
		flags.Var(&i.cost, "cost",
			"measure boundaries by `COST`: cut; gaussian-mi or discrete-mi, where FILE is a table "+
				"with a column per element; or program, where a command after -- replaces FILE")
		flags.Var(&i.penalty, "penalty",
			"charge a cluster that parts k of a hyperedge's p pins from the rest (k ≤ p/2) by `RULE`: "+
				"all-or-nothing is 1, linear k, sqrt √k, and clique k·(p−k)")
		flags.StringSliceVar(&i.columns, "columns", nil, "read only the columns `a,b` of the table")
		flags.BoolVar(&i.covariance, "covariance", false, "read the table as a covariance matrix")
		flags.Var(&i.shrinkage, "shrinkage", "shrink correlations by `X` from 0 to 1, or auto")
		flags.Var(&i.replyTimeout, "reply-timeout", "give the program `TIME` for each reply, or 0 for no limit")
		flags.Var(&i.tolerance, "tolerance", "in testing the cost, forgive rounding of the share `X` of its largest value")
		flags.BoolVar(&i.unchecked, "unchecked", false,
			"skip the several hundred calls that test the program for symmetry and submodularity")
	})
}

// registerArcs adds the flags that describe arcs, for a command that can use directions.
func (i *input) registerArcs(command *cobra.Command) {
	addFlags(command, inputFlags, func(flags *pflag.FlagSet) {
		flags.StringVar(&i.delay, "delay", "",
			"take each arc's delay from `NAME` instead of its weight; with none, every delay is 1")
		flags.StringVar(&i.feedbackAttr, "feedback-attr", "",
			"count in the cut, and not in the order, the arcs that are true for `NAME`, or none")
	})
}

// accept takes FILE or the program from the arguments, and returns the others, which must be those named.
func (i *input) accept(command *cobra.Command, args []string, others ...string) ([]string, error) {
	wanted := append([]string{"FILE"}, others...)
	if i.cost.value == costProgram {
		dash := command.ArgsLenAtDash()
		if dash < 0 || dash == len(args) {
			return nil, usageError(command,
				errors.New("--cost program needs a command after --, as in: --cost program -- python3 cost.py"))
		}
		wanted, args, i.program = others, args[:dash], args[dash:]
	}
	if len(args) < len(wanted) {
		return nil, usageError(command, fmt.Errorf("%s is missing", wanted[len(args)]))
	}
	if len(args) > len(wanted) && i.program == nil && command.ArgsLenAtDash() >= 0 {
		return nil, usageError(command,
			fmt.Errorf("unexpected argument %q: a command after -- needs --cost program", args[len(wanted)]))
	}
	if len(args) > len(wanted) {
		return nil, usageError(command, fmt.Errorf("unexpected argument %q", args[len(wanted)]))
	}
	if empty := slices.Index(args, ""); empty >= 0 {
		return nil, usageError(command, fmt.Errorf("%s is an empty string", wanted[empty]))
	}
	if i.program == nil {
		i.path, args = args[0], args[1:]
	}
	return args, i.refuseUnused(command.Flags())
}

func (i *input) refuseUnused(flags *pflag.FlagSet) (err error) {
	flags.Visit(func(flag *pflag.Flag) {
		if costs, limited := costsOfFlag[flag.Name]; limited && !slices.Contains(costs, i.cost.value) && !i.verifiesWith(flag.Name) {
			err = fmt.Errorf("--%s applies only with --cost %s", flag.Name, alternatives(costs))
		}
		if slices.Contains(vertexFlags, flag.Name) && i.cost.value != costCut && i.nodes == "" {
			err = fmt.Errorf("--%s needs --nodes with --cost %s", flag.Name, i.cost.value)
		}
	})
	return err
}

// files lists what an answer must not overwrite.
func (i *input) files() []string { return append([]string{i.path, i.nodes}, i.program...) }

// read reads the input and adds its notes to the run's. A program is given grace to outlive ctx.
func (i *input) read(ctx context.Context, r *run, grace time.Duration) (instance, error) {
	in, err := step(ctx, r, "reading", func(*progressLine) (instance, error) {
		if i.cost.value == costProgram {
			return i.startProgram(ctx, r, grace)
		}
		return abandonable(ctx, func() (instance, error) {
			if i.cost.value == costCut {
				return i.readGraph(r)
			}
			return i.readTable(r)
		})
	})
	r.note(in.notes...)
	return in, err
}

const standardInput = "standard input"

func (i *input) title() string {
	if i.path == "-" {
		return standardInput
	}
	return filepath.Base(i.path)
}

func (i *input) textOptions() []graphio.Option {
	options := []graphio.Option{
		graphio.WithDelimiter(i.delimiter.value), graphio.WithDecimal(i.decimal.value),
		graphio.WithEncoding(i.encoding.value), inFlags,
	}
	if i.header.value != "" {
		options = append(options, graphio.WithHeader(i.header.value == "yes"))
	}
	if i.path == "-" {
		options = append(options, graphio.WithFileName(standardInput))
	}
	return options
}

func (i *input) vertexOptions() []graphio.Option {
	return append([]graphio.Option{
		graphio.WithNodesFile(i.nodes), graphio.WithVertexID(i.vertexID), graphio.WithVertexWeight(i.vertexWeight),
		graphio.WithTerminalAttr(i.terminalAttr), graphio.WithTogetherAttr(i.togetherAttr), inFlags,
	}, i.attributes...)
}

func (i *input) readGraph(r *run) (instance, error) {
	options := slices.Concat(i.textOptions(), i.vertexOptions(), []graphio.Option{
		graphio.WithFormat(graphio.Format(i.format.value)),
		graphio.WithVertexName(i.vertexName), graphio.WithEdgeWeight(i.edgeWeight),
		graphio.WithSource(i.source), graphio.WithTarget(i.target), graphio.WithListSeparator(i.listSeparator),
		graphio.WithNodesPath(i.nodesPath), graphio.WithEdgesPath(i.edgesPath),
		graphio.WithDelay(i.delay), graphio.WithFeedbackAttr(i.feedbackAttr),
	})
	if i.arcs {
		options = append(options, graphio.WithArcs())
	}
	if i.fanout {
		options = append(options, graphio.WithFanout())
	}
	if i.abs {
		options = append(options, graphio.WithAbs())
	}
	var graph graphio.Graph
	var err error
	if i.path == "-" {
		graph, err = graphio.Read(r.in, options...)
	} else {
		graph, err = graphio.ReadFile(i.path, options...)
	}
	if err != nil {
		return instance{}, err
	}
	in := instance{
		title: i.title(), format: string(graph.Format), cost: graph.Cut,
		graph: graph.Cut, names: graph.Names, weights: graph.Weights,
		terminals: graph.Terminals, together: graph.Together, notes: graph.Notes,
		attributes: graph.Attributes, unread: graph.Unread,
		directed: graph.Directed, arcs: graph.Arcs, feedback: graph.Feedback,
		weightUnit: graph.WeightUnit, edgeUnit: graph.EdgeUnit, delayUnit: graph.DelayUnit,
	}
	return in.withPenalty(i.penalty.value)
}

// flagOfOption gives the flag for each option that graphio names in its errors and notes.
var flagOfOption = map[string]string{
	"WithFormat": "--input-format", "WithEncoding": "--encoding", "WithDelimiter": "--delimiter",
	"WithDecimal": "--decimal", "WithHeader": "--header", "WithColumns": "--columns", "WithNodes": "--nodes",
	"WithVertexWeight": "--vertex-weight", "WithEdgeWeight": "--edge-weight", "WithVertexName": "--vertex-name",
	"WithTerminalAttr": "--terminal-attr", "WithTogetherAttr": "--together-attr",
	"WithSource": "--source", "WithTarget": "--target", "WithFanout": "--fanout", "WithAbs": "--abs",
	"WithDelay": "--delay", "WithFeedbackAttr": "--feedback-attr",
	"WithVertexID": "--vertex-id", "WithListSeparator": "--list-separator",
	"WithNodesPath": "--json-nodes", "WithEdgesPath": "--json-edges",
	"ReadTable": "--cost gaussian-mi",
}

// valueOfArgument gives the flag's value for each argument that is spelled otherwise than in lower case.
var valueOfArgument = map[string]string{
	"true": "yes", "false": "no", "AdjacencyList": string(graphio.AdjacencyList), "Covariance": "--covariance",
}

// inFlags has graphio write --edge-weight none for WithEdgeWeight(none).
var inFlags = graphio.WithSettingNames(flagOf)

func flagOf(s graphio.Setting) string {
	value := cmp.Or(valueOfArgument[s.Argument], strings.ToLower(s.Argument))
	return strings.TrimSpace(flagOfOption[s.Option] + " " + value)
}
