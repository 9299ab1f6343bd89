// Package numeric reads the formats of bare numbers: METIS, hMETIS, Scotch and Matrix Market.
package numeric

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// metisParser reads a METIS graph: a header, and then a row for each vertex.
type metisParser struct {
	*draft.Draft
	rows scan.Numbers

	headerLine, claimedEdges int
	hasSizes, hasEdgeWeights bool
	// isMultigraph is set if there are no sizes after all, and the header counts every listing.
	isMultigraph bool
	// Each vertex has weightsPerVertex weights, of which weightIndex is used, or none if that is -1.
	weightsPerVertex, weightIndex int

	// listed holds the rows as they stand, with nil weights for all ones.
	listed flat.Network
	// lines holds the line of each row.
	lines []int32
}

// ParseMETIS reads a graph of METIS.
func ParseMETIS(text string, d *draft.Draft) error {
	if d.Fanout {
		return diag.Newf("%s needs to know each edge's producer, and a METIS file has no directions", diag.WithFanout)
	}
	p := metisParser{Draft: d, rows: scan.Numbers{Text: text}}
	err := p.parse()
	if err != nil && p.hasSizes && !p.hasEdgeWeights && p.weightsPerVertex == 0 {
		// The 10th DIMACS Challenge gave format code 100 another meaning.
		other := metisParser{Draft: draft.New(d.Options, d.Format), rows: scan.Numbers{Text: text}, isMultigraph: true}
		if other.parse() == nil {
			*d = *other.Draft
			d.Notes.Addf("read format code 100 as the DIMACS Challenge's mark of a multigraph")
			return nil
		}
	}
	return err
}

func (p *metisParser) parse() error {
	if err := p.header(); err != nil {
		return err
	}
	p.allocate()
	found := 0
	for ; found < p.Numbered && p.rows.NextRow(); found++ {
		if err := p.row(int32(found)); err != nil {
			return err
		}
	}
	if p.rows.NextFilledRow() {
		return diag.Errorf(p.rows.Line, "there are more rows than the header's %s "+
			"(an empty row is an isolated vertex)", diag.Counted(found, "vertex"))
	}
	for v := found; v < p.Numbered; v++ {
		p.listed.Start[v+1] = p.listed.Start[v]
	}
	p.Negated /= 2
	err := p.takeEdges()
	if found == p.Numbered {
		return err
	}
	// A file may end early only where the rows left would be empty, as editors strip those.
	if err != nil || p.weightsPerVertex > 0 || p.hasSizes || found == 0 && p.Numbered > 1 {
		return diag.Errorf(p.rows.Line, "the file ends after %s, but the header gives %s",
			diag.Counted(found, "row"), diag.Counted(p.Numbered, "vertex"))
	}
	p.Notes.Count(p.Numbered-found, "vertex", "took as isolated %s with no row at the end of the file")
	return nil
}

// allocate trusts the header's number of edges only as far as the text could hold them.
func (p *metisParser) allocate() {
	n, room := p.Numbered, 2*min(p.claimedEdges, len(p.rows.Text)/4)
	p.listed = flat.Network{Start: make([]int32, n+1), Adj: flat.Large[int32](room)[:0], NetStart: []int32{0}}
	p.lines, p.Direction = make([]int32, n), draft.Undirected
	if p.hasEdgeWeights && p.EdgeWeight != draft.None {
		p.listed.AdjWeight = make([]float64, 0, room)
	}
	if p.weightIndex >= 0 {
		p.VertexWeights = make([]float64, n)
	}
}

func (p *metisParser) header() (err error) {
	if !p.rows.NextFilledRow() {
		return errors.New("there is no METIS header, which gives the numbers of vertices and edges")
	}
	p.headerLine = p.rows.Line
	if p.Numbered, err = p.rows.Whole("the METIS header's number of vertices"); err != nil {
		return err
	}
	if err := draft.CheckVertexClaim(p.headerLine, p.Numbered, len(p.rows.Text)); err != nil {
		return err
	}
	if p.claimedEdges, err = p.rows.Whole("the METIS header's number of edges"); err != nil {
		return err
	}
	flags, err := p.rows.FormatCode(3)
	if err != nil {
		return err
	}
	p.hasEdgeWeights, p.hasSizes = flags[0], flags[2] && !p.isMultigraph
	if p.rows.More() {
		if p.weightsPerVertex, err = p.rows.Whole("the number of weights per vertex"); err != nil {
			return err
		}
	}
	if flags[1] {
		p.weightsPerVertex = max(p.weightsPerVertex, 1)
	} else if p.weightsPerVertex > 0 {
		return diag.Errorf(p.headerLine, "the header gives %s per vertex, "+
			"but its format code says that there are none", diag.Counted(p.weightsPerVertex, "weight"))
	}
	if p.hasSizes {
		p.Notes.Addf("ignored the vertex sizes, which METIS uses only for communication volume")
	}
	return cmp.Or(p.rows.EndRow("the METIS header"), p.RefuseEdgeAttribute(), p.chooseWeight())
}

func (p *metisParser) chooseWeight() error {
	p.weightIndex = min(p.weightsPerVertex, 1) - 1
	number, err := strconv.Atoi(p.VertexWeight)
	switch {
	case p.VertexWeight == draft.None || p.VertexWeight != "" && p.HasVertexTable():
		p.weightIndex = -1
	case err == nil && 1 <= number && number <= p.weightsPerVertex:
		p.weightIndex = number - 1
	case p.VertexWeight != "" && (p.weightsPerVertex != 1 || textio.Key(p.VertexWeight) != "weight"):
		return diag.Errorf(p.headerLine, "%s is %s, but takes a weight's number here, and each vertex has %s",
			diag.WithVertexWeight, textio.Quote(p.VertexWeight), diag.Counted(p.weightsPerVertex, "weight"))
	case p.weightsPerVertex > 1:
		p.Notes.Addf("used the first of each vertex's %d weights (%s takes the number of another)",
			p.weightsPerVertex, diag.WithVertexWeight)
	}
	return nil
}

func (p *metisParser) row(u int32) error {
	p.lines[u] = int32(p.rows.Line)
	if p.hasSizes || p.weightsPerVertex > 0 {
		if err := p.vertexValues(u); err != nil {
			return err
		}
	}
	for p.rows.More() {
		v, err := p.rows.Vertex(p.Numbered)
		if err != nil {
			return err
		}
		p.listed.Adj = append(p.listed.Adj, v)
		if p.hasEdgeWeights {
			if err := p.listedWeight(u, v); err != nil {
				return err
			}
		}
	}
	p.listed.Start[u+1] = int32(len(p.listed.Adj))
	return nil
}

func (p *metisParser) vertexValues(u int32) error {
	if p.hasSizes {
		if _, err := p.rows.Real("the vertex size"); err != nil {
			return err
		}
	}
	for i := range p.weightsPerVertex {
		w, err := p.rows.Real("the vertex weight")
		if err != nil {
			return err
		}
		if i != p.weightIndex {
			continue
		}
		p.VertexWeights[u] = w
		if !flat.IsAmount(w) {
			_, err := p.RepairWeight(w, false, p.rows.Line, func() string { return p.DescribeVertex(u) })
			return err
		}
	}
	return nil
}

func (p *metisParser) listedWeight(u, v int32) error {
	w, err := p.rows.Real("the edge weight")
	if err != nil || p.listed.AdjWeight == nil {
		return err
	}
	if !flat.IsAmount(w) {
		w, err = p.RepairWeight(w, true, p.rows.Line, func() string {
			return fmt.Sprintf("the edge from vertex %d "+
				"to vertex %d", u+1, v+1)
		})
	}
	p.listed.AdjWeight = append(p.listed.AdjWeight, math.Abs(w)) // -0 must hash as 0 does
	return err
}
