package graphio

import (
	"fmt"
	"io"

	"github.com/symsub/symsub/internal/textio"
)

// Option changes how a file is read. An empty string leaves a choice to the
// reader. A bad value is reported by the call that gets the option.
type Option func(*config)

// None stands in place of an attribute, to read none: every weight is then 1,
// no vertex is a terminal, or there are no groups.
const None = "none"

type headerChoice int

const (
	findHeader headerChoice = iota
	hasHeader
	noHeader
)

type config struct {
	fileName, encoding       string
	format                   Format
	vertexWeight, edgeWeight string
	terminal, together       string
	vertexName               string
	source, target           string
	nodes                    io.Reader
	nodesFile                string
	delay, feedback          string
	fanout, abs, arcs        bool
	delimiter, decimal       byte
	header                   headerChoice
	columns                  []string
	extras                   []extra
	err                      error
}

func configure(options []Option) *config {
	c := &config{}
	for _, option := range options {
		if option != nil {
			option(c)
		}
	}
	return c
}

// reject keeps the first fault of an option's value, which may be nil.
func (c *config) reject(option string, err error) {
	if c.err == nil && err != nil {
		c.err = fmt.Errorf("%s %w", option, err)
	}
}

// WithFileName names a reader in errors. Its extension helps to detect the format.
func WithFileName(name string) Option { return func(c *config) { c.fileName = name } }

// WithFormat sets the format instead of detecting it.
func WithFormat(format Format) Option { return func(c *config) { c.format = format } }

// WithEncoding names the encoding, such as "windows-1250", of a file that has
// no byte-order mark.
func WithEncoding(name string) Option { return func(c *config) { c.encoding = name } }

// WithVertexWeight chooses the attribute or column that holds vertex weights.
// Here and in the other options, a column may also be given by its number
// from 1, and so may one of a METIS file's several weights.
func WithVertexWeight(attribute string) Option { return func(c *config) { c.vertexWeight = attribute } }

// WithEdgeWeight chooses the attribute or column that holds edge weights.
func WithEdgeWeight(attribute string) Option { return func(c *config) { c.edgeWeight = attribute } }

// WithTerminalAttr chooses the attribute or column that is true for terminals.
func WithTerminalAttr(attribute string) Option { return func(c *config) { c.terminal = attribute } }

// WithTogetherAttr chooses the attribute or column whose equal values mark
// vertices that must stay together.
func WithTogetherAttr(attribute string) Option { return func(c *config) { c.together = attribute } }

// WithVertexName names vertices by an attribute or column, such as "label",
// instead of their ids. The names must be distinct.
func WithVertexName(attribute string) Option { return func(c *config) { c.vertexName = attribute } }

// WithSource chooses the column of an edge table that holds each edge's first vertex.
func WithSource(column string) Option { return func(c *config) { c.source = column } }

// WithTarget chooses the column of an edge table that holds each edge's second vertex.
func WithTarget(column string) Option { return func(c *config) { c.target = column } }

// WithNodes adds a vertex table: CSV or TSV with a row for each vertex. With an
// edge table or edge list it sets the order of the vertices and may add isolated
// ones. With any other format, its columns replace the graph's own attributes.
func WithNodes(table io.Reader) Option { return func(c *config) { c.nodes, c.nodesFile = table, "" } }

// WithNodesFile is [WithNodes] for a file.
func WithNodesFile(path string) Option { return func(c *config) { c.nodes, c.nodesFile = nil, path } }

// WithFanout turns the edges out of each vertex into one hyperedge over it and
// its consumers, with the largest weight that any one consumer gets.
func WithFanout() Option { return func(c *config) { c.fanout = true } }

// WithArcs keeps the edges' directions, in [Graph.Arcs] and [Graph.Feedback]. [WithFanout] leaves them as they are.
func WithArcs() Option { return func(c *config) { c.arcs = true } }

// WithDelay chooses the attribute or column that holds each arc's delay, which is otherwise
// its weight. With [None], every delay is 1. Any choice implies [WithArcs].
func WithDelay(attribute string) Option {
	return func(c *config) { c.delay, c.arcs = attribute, c.arcs || attribute != "" }
}

// WithFeedbackAttr chooses the attribute or column that is true for feedback arcs, which count in
// the cut and not in the order. It is otherwise "feedback". Any choice implies [WithArcs].
func WithFeedbackAttr(attribute string) Option {
	return func(c *config) { c.feedback, c.arcs = attribute, c.arcs || attribute != "" }
}

// WithAbs reads negative and complex edge weights as their magnitudes, where
// they would be errors.
func WithAbs() Option { return func(c *config) { c.abs = true } }

// WithDelimiter sets what separates the columns of a table: one ASCII
// character, "tab", or "space" for any run of spaces and tabs.
func WithDelimiter(delimiter string) Option {
	return func(c *config) {
		parsed, err := textio.ParseDelimiter(delimiter)
		c.delimiter = parsed
		c.reject("WithDelimiter", err)
	}
}

// WithDecimal sets the decimal mark of a table: "point" or "comma".
func WithDecimal(mark string) Option {
	return func(c *config) {
		parsed, err := textio.ParseDecimal(mark)
		c.decimal = parsed
		c.reject("WithDecimal", err)
	}
}

// WithHeader says whether a table has a row that names its columns.
// It does not apply to the vertex table.
func WithHeader(present bool) Option {
	return func(c *config) {
		if c.header = noHeader; present {
			c.header = hasHeader
		}
	}
}

// WithColumns makes [ReadTable] read only these columns, in this order.
func WithColumns(columns ...string) Option { return func(c *config) { c.columns = columns } }

type givenOption struct {
	name  string
	given bool
}

func refuseOptions(input string, options []givenOption) error {
	for _, option := range options {
		if option.given {
			return fmt.Errorf("%s does not apply to %s", option.name, input)
		}
	}
	return nil
}
