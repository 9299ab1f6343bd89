package graphio

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/textio"
	"github.com/symsub/symsub/submodular"
)

// Graph is what a file holds. Vertices are numbered from 0 in the file's order.
type Graph struct {
	// Cut is a [*cutfunc.Graph], or a [*cutfunc.Hypergraph] for hyperedges and fan-out.
	Cut   submodular.Structured
	Names Names
	// Weights has the weight of each vertex, 1 where the file gives none.
	Weights []float64
	// Terminals lists the vertices marked as terminals, in increasing order.
	Terminals []int
	// Together lists the groups of two or more vertices that must share a cluster.
	Together [][]int
	// Directed reports whether the file gives any edge a direction. An edge list
	// or table runs from source to target, unless it calls itself undirected.
	Directed bool
	// Arcs is set by [WithArcs], and has an arc for each directed edge, in the file's
	// order, with its delay as Weight. Parallel arcs stay apart, and self loops are dropped.
	Arcs []cutfunc.Edge
	// Feedback has the arcs that are marked as such. They are in Cut, and not in Arcs.
	Feedback []cutfunc.Edge
	// Attributes holds, under the names given to [WithAttribute], those that the file or the vertex table has.
	Attributes map[string]Attribute
	// Unread names the other attributes of the vertices that hold values. A mistyped one is among them.
	Unread []string
	// Format is the format that was read.
	Format Format
	// Notes has a clause for each thing that was merged, dropped or assumed.
	Notes []string
}

// Read reads a graph in any [Format], gzipped or not, in linear time and memory.
// Parallel and opposite edges add up, and self loops are dropped.
func Read(r io.Reader, options ...Option) (Graph, error) {
	c := configure(options)
	g, err := c.readGraph(r)
	if err != nil {
		return Graph{}, inFile(c.fileName, err)
	}
	return g, nil
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string, options ...Option) (Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return Graph{}, inFile(path, err)
	}
	defer file.Close()
	return Read(file, slices.Concat([]Option{WithFileName(path)}, options)...)
}

func (c *config) readGraph(r io.Reader) (Graph, error) {
	if c.err != nil {
		return Graph{}, c.err
	}
	text, err := c.readText(r)
	if err != nil {
		return Graph{}, err
	}
	d, err := c.parse(text.Content)
	if err != nil {
		return Graph{}, err
	}
	d.notes = append(text.Notes, d.notes...)
	table, err := d.readVertexTable()
	if err != nil {
		return Graph{}, err
	}
	return d.finish(table)
}

func (c *config) hasVertexTable() bool { return c.nodes != nil || c.nodesFile != "" }

// readText is [textio.Read], and names the option that settles a doubt about the encoding.
func (c *config) readText(r io.Reader) (textio.Text, error) {
	text, err := textio.Read(r, c.encoding)
	if errors.Is(err, textio.ErrEncoding) {
		err = withAdvice(err, "name the encoding with WithEncoding")
	}
	for i := range text.Notes {
		text.Notes[i] += " (WithEncoding names another)"
	}
	return text, err
}
