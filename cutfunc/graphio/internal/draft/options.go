package draft

import (
	"errors"
	"io"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// HeaderChoice is what the caller says of a table's header.
type HeaderChoice int

// The choices.
const (
	FindHeader HeaderChoice = iota
	HasHeader
	NoHeader
)

// None stands in place of an attribute, to read none.
const None = "none"

// Options is what the caller chose. The zero value of each leaves the choice to the reader.
type Options struct {
	Encoding, Format         string
	VertexWeight, EdgeWeight string
	Terminal, Together       string
	NodesPath, EdgesPath     string
	ListSeparator            string
	VertexID, VertexName     string
	Source, Target           string
	Delay, Feedback          string
	Nodes                    io.Reader
	NodesFile                string
	Fanout, Abs, Arcs        bool
	Delimiter, Decimal       byte
	Header                   HeaderChoice
	Columns                  []string
	Extras                   []Extra
}

// Extra is an attribute that the caller asked for by name, with its graphio.AttributeKind.
type Extra struct {
	Name string
	Kind int
}

// amountsKind is graphio.Amounts.
const amountsKind = 1

// HasVertexTable reports whether a vertex table goes with the graph.
func (c *Options) HasVertexTable() bool { return c.Nodes != nil || c.NodesFile != "" }

// ReadText is [textio.Read], and names the option that settles a doubt about the encoding.
func (c *Options) ReadText(r io.Reader, n *diag.Notes) (string, error) {
	text, err := textio.Read(r, c.Encoding)
	if errors.Is(err, textio.ErrEncoding) {
		err = diag.Advise(err, "name the encoding with %s", diag.WithEncoding)
	}
	for _, note := range text.Notes {
		n.Addf("%s (%s names another)", note, diag.WithEncoding)
	}
	return text.Content, err
}

// The usual names of an edge's two ends, and the options that choose others.
var (
	EndNames   = [2]string{"source", "target"}
	EndOptions = [2]diag.Setting{diag.WithSource, diag.WithTarget}
)

// ChoosesEnds reports whether the caller named either end of the edges.
func (c *Options) ChoosesEnds() bool { return c.Source != "" || c.Target != "" }

// ChosenEnd returns the caller's name for the source, which is side 0, or for the target.
func (c *Options) ChosenEnd(side int) string { return [2]string{c.Source, c.Target}[side] }

// Prerequisites are the usual names of a column that lists what each row's task comes after.
var Prerequisites = []string{
	"dependson", "dependencies", "dependency", "deps", "predecessors", "prerequisites",
	"needs", "requires",
}

// UsualEnds are the usual names of the two ends of an edge.
var UsualEnds = [][2][]string{
	{
		{
			"source", "src", "from", "sourceid", "srcid", "fromid", "sourcenode", "fromnode", "fromnodeid", "startid",
			"sourcename", "origin", "producer", "upstream", "quelle", "von", "origen",
		},
		{
			"target", "dst", "dest", "tgt", "to", "targetid", "dstid", "toid", "targetnode", "tonode", "tonodeid",
			"endid", "targetname", "destination", "consumer", "downstream", "ziel", "nach", "cible", "destino",
		},
	},
	{{"node1", "vertex1", "id1", "nodea"}, {"node2", "vertex2", "id2", "nodeb"}},
	{{"parent"}, {"child"}},
	{Prerequisites, {"task", "taskid", "job", "step", "package", "module", "service", "name", "id"}},
	{{"caller", "sender"}, {"callee", "receiver", "recipient"}},
}
