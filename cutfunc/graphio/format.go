package graphio

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/dot"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/flink"
	"github.com/symsub/symsub/cutfunc/graphio/internal/gml"
	"github.com/symsub/symsub/cutfunc/graphio/internal/linewise"
	"github.com/symsub/symsub/cutfunc/graphio/internal/nodelink"
	"github.com/symsub/symsub/cutfunc/graphio/internal/numeric"
	"github.com/symsub/symsub/cutfunc/graphio/internal/tabular"
	"github.com/symsub/symsub/cutfunc/graphio/internal/xmlgraph"
	"github.com/symsub/symsub/internal/textio"
)

// Format is a file format for graphs.
type Format string

const (
	// METIS has a row of neighbours for each vertex.
	METIS Format = "metis"
	// HMETIS has a row of vertices for each hyperedge.
	HMETIS Format = "hmetis"
	// MatrixMarket is a square matrix whose entries off the diagonal are edges.
	MatrixMarket Format = "mtx"
	// JSON is nodes and edges as NetworkX, D3, Cytoscape and the JSON Graph Format have them, or a list of edges.
	JSON Format = "json"
	// DOT is the language of Graphviz.
	DOT Format = "dot"
	// GraphML is the XML format of that name, with its hyperedges and nested graphs.
	GraphML Format = "graphml"
	// GML is the Graph Modelling Language.
	GML Format = "gml"
	// EdgeList has a row for each edge, as SNAP and NetworkX write it.
	EdgeList Format = "edgelist"
	// CSV is an edge table or a labelled adjacency matrix, with any delimiter.
	CSV Format = "csv"
	// AdjacencyList has rows that name a vertex and then its neighbours.
	AdjacencyList Format = "adjlist"
	// GEXF is the XML format of Gephi.
	GEXF Format = "gexf"
	// Flink is an execution plan, a job plan or the job details of Apache Flink, in JSON.
	Flink Format = "flink"
	// SIF is the Simple Interaction Format of Cytoscape.
	SIF Format = "sif"
	// TGF is the Trivial Graph Format, which yEd writes.
	TGF Format = "tgf"
	// LGL is the format of Large Graph Layout, which igraph writes.
	LGL Format = "lgl"
	// Scotch is a source graph of that partitioner.
	Scotch Format = "scotch"
	// Biadjacency is a matrix of any shape whose rows and columns are the two sides of a graph. It is never detected.
	Biadjacency Format = "biadjacency"
)

// reader is how to read one format.
type reader struct {
	format Format
	// extensions also serve as other names for the format.
	extensions []string
	parse      func(text string, d *draft.Draft) error
}

var readers = []reader{
	{METIS, []string{"graph", "metis", "mgraph", "chaco"}, numeric.ParseMETIS},
	{HMETIS, []string{"hgr", "hmetis"}, numeric.ParseHMETIS},
	{MatrixMarket, []string{"mtx", "mm", "matrixmarket"}, numeric.ParseMatrixMarket},
	{JSON, []string{"json", "nodelink"}, parseJSON},
	{DOT, []string{"dot", "gv"}, dot.Parse},
	{GraphML, []string{"graphml", "graphmlz"}, xmlgraph.ParseGraphML},
	{GML, []string{"gml"}, gml.Parse},
	{EdgeList, []string{"edgelist", "edges", "el", "ncol", "snap"}, tabular.ParseEdgeTable},
	{CSV, []string{"csv", "tsv"}, tabular.ParseEdgeTable},
	{AdjacencyList, []string{"adjlist"}, tabular.ParseAdjacencyList},
	{GEXF, []string{"gexf"}, xmlgraph.ParseGEXF},
	{Flink, []string{"flink"}, flink.Parse},
	{SIF, []string{"sif"}, linewise.ParseSIF},
	{TGF, []string{"tgf"}, linewise.ParseTGF},
	{LGL, []string{"lgl"}, linewise.ParseLGL},
	{Scotch, []string{"scotch", "grf"}, numeric.ParseScotch},
	{Biadjacency, []string{"biadjacency"}, tabular.ParseBiadjacency},
}

// Formats returns every format.
func Formats() []Format {
	formats := make([]Format, len(readers))
	for i, r := range readers {
		formats[i] = r.format
	}
	return formats
}

func readerNamed(name string) (reader, bool) {
	i := slices.IndexFunc(readers, func(r reader) bool { return slices.Contains(r.extensions, textio.Key(name)) })
	return readers[max(i, 0)], i >= 0
}

// formatOfFile returns the format that a file's extension suggests, or "".
func formatOfFile(name string) Format {
	if r, ok := readerNamed(filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))); ok {
		return r.format
	}
	return ""
}

func (c *config) parseAs(format Format, text string) (*draft.Draft, error) {
	r, ok := readerNamed(string(format))
	if !ok {
		return nil, diag.Newf("unknown format %s: %s takes one of %v",
			textio.Quote(string(format)), diag.WithFormat, Formats())
	}
	if err := c.checkOptionsFor(r.format); err != nil {
		return nil, err
	}
	d := draft.New(&c.opts, string(r.format))
	d.IsTabular = r.format.isTabular()
	return d, r.parse(text, d)
}

// isTabular reports whether the format is delimited text, with no list of vertices of its own.
func (f Format) isTabular() bool {
	return f == EdgeList || f == CSV || f == AdjacencyList || f == Biadjacency
}

// checkOptionsFor refuses an option that would have no effect on the format.
func (c *config) checkOptionsFor(format Format) error {
	hasTable := format.isTabular() || c.opts.HasVertexTable()
	choosesEnds := format == EdgeList || format == CSV || format == JSON
	for _, option := range []struct {
		diag.Setting
		isIdle bool
	}{
		{diag.WithDelimiter, c.opts.Delimiter != 0 && !hasTable},
		{diag.WithDecimal, c.opts.Decimal != 0 && !hasTable},
		{diag.WithHeader, c.opts.Header != draft.FindHeader && !format.isTabular()},
		{diag.WithSource, c.opts.Source != "" && !choosesEnds},
		{diag.WithTarget, c.opts.Target != "" && !choosesEnds},
		{diag.WithListSeparator, c.opts.ListSeparator != "" && !choosesEnds},
		{diag.WithVertexID, c.opts.VertexID != "" && format != JSON && !c.opts.HasVertexTable()},
		{diag.WithNodesPath, c.opts.NodesPath != "" && format != JSON},
		{diag.WithEdgesPath, c.opts.EdgesPath != "" && format != JSON},
		{diag.WithColumns, len(c.opts.Columns) > 0},
	} {
		if option.isIdle {
			return diag.Newf("%s does not apply to the %s format", option.Setting, format)
		}
	}
	return nil
}

// parseJSON reads the kind of JSON that the text holds.
func parseJSON(text string, d *draft.Draft) error {
	if !d.ChoosesEnds() && flink.Is(text) {
		d.Format = string(Flink)
		return flink.Parse(text, d)
	}
	return nodelink.Parse(text, d)
}
