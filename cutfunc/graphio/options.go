package graphio

import (
	"io"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// Option changes how a file is read. An empty string leaves a choice to the
// reader. A bad value is reported by the call that gets the option.
type Option func(*config)

// None stands in place of an attribute, to read none: every weight is then 1,
// no vertex is a terminal, or there are no groups.
const None = "none"

type config struct {
	// opts is not embedded, which would put its fields in reach of an Option written elsewhere.
	opts     draft.Options
	fileName string
	spell    func(Setting) string
	err      error
}

func configure(list []Option) *config {
	c := &config{}
	for _, option := range list {
		if option != nil {
			option(c)
		}
	}
	return c
}

// reject keeps the first fault of an option's value, which may be nil.
func (c *config) reject(option diag.Setting, err error) {
	if c.err == nil && err != nil {
		c.err = diag.Newf("%s %w", option, err)
	}
}

// WithFileName names a reader in errors. Its extension helps to detect the format.
func WithFileName(name string) Option { return func(c *config) { c.fileName = name } }

// WithFormat sets the format instead of detecting it.
func WithFormat(format Format) Option { return func(c *config) { c.opts.Format = string(format) } }

// WithEncoding names the encoding, such as "windows-1250", of a file that has
// no byte-order mark.
func WithEncoding(name string) Option { return func(c *config) { c.opts.Encoding = name } }

// WithVertexWeight chooses the attribute or column that holds vertex weights.
// Here and in the other options, a column may also be given by its number
// from 1, and so may one of a METIS file's several weights.
func WithVertexWeight(attribute string) Option {
	return func(c *config) { c.opts.VertexWeight = attribute }
}

// WithEdgeWeight chooses the attribute or column that holds edge weights.
func WithEdgeWeight(attribute string) Option {
	return func(c *config) { c.opts.EdgeWeight = attribute }
}

// WithTerminalAttr chooses the attribute or column that is true for terminals.
func WithTerminalAttr(attribute string) Option {
	return func(c *config) { c.opts.Terminal = attribute }
}

// WithTogetherAttr chooses the attribute or column whose equal values mark
// vertices that must stay together.
func WithTogetherAttr(attribute string) Option {
	return func(c *config) { c.opts.Together = attribute }
}

// WithVertexName names vertices by an attribute or column, such as "label",
// instead of their ids. The names must be distinct.
func WithVertexName(attribute string) Option {
	return func(c *config) { c.opts.VertexName = attribute }
}

// WithVertexID chooses the key of the nodes in JSON, or the column of a vertex table, that edges refer to.
// For [ReadRecords] it chooses the column of names.
func WithVertexID(attribute string) Option { return func(c *config) { c.opts.VertexID = attribute } }

// WithNodesPath says where JSON has its nodes, with dots between keys and positions from 0, as in "graphs.0.tasks".
func WithNodesPath(path string) Option { return func(c *config) { c.opts.NodesPath = path } }

// WithEdgesPath is [WithNodesPath] for the edges.
func WithEdgesPath(path string) Option { return func(c *config) { c.opts.EdgesPath = path } }

// WithListSeparator reads each end of an edge, in a table or in JSON, as a list of vertices with one of these
// characters, or "space", between them. There is an edge for each source and target. An empty list gives none.
func WithListSeparator(characters string) Option {
	return func(c *config) { c.opts.ListSeparator = strings.ReplaceAll(characters, "space", " ") }
}

// WithSource chooses the column of an edge table, or the dotted key in JSON, that holds each edge's first vertex.
func WithSource(column string) Option { return func(c *config) { c.opts.Source = column } }

// WithTarget chooses the column of an edge table, or the dotted key in JSON, that holds each edge's second vertex.
func WithTarget(column string) Option { return func(c *config) { c.opts.Target = column } }

// WithNodes adds a vertex table: CSV or TSV with a row for each vertex. With an
// edge table or edge list it sets the order of the vertices and may add isolated
// ones. With any other format, its columns replace the graph's own attributes.
func WithNodes(table io.Reader) Option {
	return func(c *config) { c.opts.Nodes, c.opts.NodesFile = table, "" }
}

// WithNodesFile is [WithNodes] for a file.
func WithNodesFile(path string) Option {
	return func(c *config) { c.opts.Nodes, c.opts.NodesFile = nil, path }
}

// WithFanout turns the edges out of each vertex into one hyperedge over it and
// its consumers, with the largest weight that any one consumer gets.
func WithFanout() Option { return func(c *config) { c.opts.Fanout = true } }

// WithArcs keeps the edges' directions, in [Graph.Arcs] and [Graph.Feedback]. [WithFanout] leaves them as they are.
func WithArcs() Option { return func(c *config) { c.opts.Arcs = true } }

// WithDelay chooses the attribute or column that holds each arc's delay, which is otherwise
// its weight. With [None], every delay is 1. Any choice implies [WithArcs].
func WithDelay(attribute string) Option {
	return func(c *config) { c.opts.Delay, c.opts.Arcs = attribute, c.opts.Arcs || attribute != "" }
}

// WithFeedbackAttr chooses the attribute or column that is true for feedback arcs, which count in
// the cut and not in the order. It is otherwise "feedback". Any choice implies [WithArcs].
func WithFeedbackAttr(attribute string) Option {
	return func(c *config) { c.opts.Feedback, c.opts.Arcs = attribute, c.opts.Arcs || attribute != "" }
}

// WithAbs reads negative and complex edge weights as their magnitudes, where
// they would be errors.
func WithAbs() Option { return func(c *config) { c.opts.Abs = true } }

// WithDelimiter sets what separates the columns of a table: one ASCII
// character, "tab", or "space" for any run of spaces and tabs.
func WithDelimiter(delimiter string) Option {
	return func(c *config) {
		parsed, err := textio.ParseDelimiter(delimiter)
		c.opts.Delimiter = parsed
		c.reject(diag.WithDelimiter, err)
	}
}

// WithDecimal sets the decimal mark of a table: "point" or "comma".
func WithDecimal(mark string) Option {
	return func(c *config) {
		parsed, err := textio.ParseDecimal(mark)
		c.opts.Decimal = parsed
		c.reject(diag.WithDecimal, err)
	}
}

// WithHeader says whether a table has a row that names its columns.
// It does not apply to the vertex table.
func WithHeader(present bool) Option {
	return func(c *config) {
		c.opts.Header = draft.NoHeader
		if present {
			c.opts.Header = draft.HasHeader
		}
	}
}

// WithColumns makes [ReadTable] read only these columns, in this order.
func WithColumns(columns ...string) Option { return func(c *config) { c.opts.Columns = columns } }

// Setting is an option as an error or a note names it.
type Setting struct {
	// Option is the name of its function, such as "WithEdgeWeight".
	Option string
	// Argument, if there is one, is spelled as in Go: "none", "true" or "EdgeList".
	Argument string
}

// WithSettingNames has errors and notes spell each option as spell does, for a program whose users
// set them through flags or a form. Without it, a [Setting] reads as WithEdgeWeight(none).
func WithSettingNames(spell func(Setting) string) Option { return func(c *config) { c.spell = spell } }
