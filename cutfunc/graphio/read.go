package graphio

import (
	"io"
	"os"
	"slices"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/records"
	"github.com/symsub/symsub/submodular"
)

// Graph is what a file holds. Vertices are numbered from 0 in the file's order.
type Graph struct {
	// Cut is a [*cutfunc.Graph], or a [*cutfunc.Hypergraph] for hyperedges and fan-out.
	Cut   submodular.Structured
	Names Names
	// Weights has the weight of each vertex, 1 where the file gives none.
	Weights []float64
	// WeightUnit, EdgeUnit and DelayUnit are the units of Weights, Cut and Arcs, as [Attribute.Unit] is of amounts.
	WeightUnit, EdgeUnit, DelayUnit string
	// Terminals lists the vertices marked as terminals, in increasing order.
	Terminals []int
	// Together lists the groups of two or more vertices that must share a cluster. They may overlap.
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
	return readWith(options, func(c *config) (Graph, error) { return c.readGraph(r) })
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string, options ...Option) (Graph, error) {
	return readFileWith(path, options, (*config).readGraph)
}

func (c *config) readGraph(r io.Reader) (Graph, error) {
	var ofText diag.Notes
	text, err := c.opts.ReadText(r, &ofText)
	if err != nil {
		return Graph{}, err
	}
	d, err := c.parse(text)
	if err != nil {
		return Graph{}, err
	}
	table, err := records.ReadVertices(d)
	if err != nil {
		return Graph{}, err
	}
	g, err := finish(d, table)
	g.Notes = c.clauses(append(ofText, d.Notes...))
	return g, err
}

// readWith runs one of the readers, and gives its error the package's type.
func readWith[R any](list []Option, read func(*config) (R, error)) (result R, err error) {
	c := configure(list)
	if c.err != nil {
		return result, c.fault(c.err)
	}
	whole, err := read(c)
	if err != nil {
		return result, c.fault(err)
	}
	return whole, nil
}

// readFileWith is readWith for the file at path.
func readFileWith[R any](path string, list []Option, read func(*config, io.Reader) (R, error)) (R, error) {
	return readWith(slices.Concat([]Option{WithFileName(path)}, list), func(c *config) (result R, err error) {
		file, err := os.Open(path)
		if err != nil {
			return result, err
		}
		defer file.Close()
		return read(c, file)
	})
}
