package numeric

import (
	"cmp"
	"errors"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// hmetisParser reads an hMETIS hypergraph: a header, a row for each hyperedge,
// and perhaps a row for each vertex weight.
type hmetisParser struct {
	*draft.Draft
	rows                            scan.Numbers
	nets                            int
	hasNetWeights, hasVertexWeights bool
}

// ParseHMETIS reads a hypergraph of hMETIS.
func ParseHMETIS(text string, d *draft.Draft) error {
	p := hmetisParser{Draft: d, rows: scan.Numbers{Text: text}}
	if err := p.header(); err != nil {
		return err
	}
	p.NetStart, p.Direction = []int32{0}, draft.Undirected
	for e := range p.nets {
		if !p.rows.NextFilledRow() {
			return diag.Errorf(p.rows.Line, "the file ends after %s, but the header gives %d",
				diag.Counted(e, "hyperedge"), p.nets)
		}
		if err := p.net(int32(e)); err != nil {
			return err
		}
	}
	if p.hasVertexWeights {
		if err := p.weightRows(); err != nil {
			return err
		}
	}
	if p.rows.NextFilledRow() {
		return diag.Errorf(p.rows.Line, "there are more rows than the header's %s and its format code account for",
			diag.Counted(p.nets, "hyperedge"))
	}
	return nil
}

func (p *hmetisParser) header() (err error) {
	if !p.rows.NextFilledRow() {
		return errors.New("there is no hMETIS header, which gives the numbers of hyperedges and vertices")
	}
	if p.nets, err = p.rows.Whole("the hMETIS header's number of hyperedges"); err != nil {
		return err
	}
	if p.Numbered, err = p.rows.Whole("the hMETIS header's number of vertices"); err != nil {
		return err
	}
	flags, err := p.rows.FormatCode(2)
	p.hasNetWeights, p.hasVertexWeights = flags[0], flags[1]
	return cmp.Or(draft.CheckVertexClaim(p.rows.Line, p.Numbered, len(p.rows.Text)), err,
		p.rows.EndRow("the hMETIS header"), p.RefuseEdgeAttribute())
}

func (p *hmetisParser) net(e int32) (err error) {
	w := 1.0
	if p.hasNetWeights {
		if w, err = p.rows.Real("the hyperedge weight"); err != nil {
			return err
		}
	}
	for p.rows.More() {
		v, err := p.rows.Vertex(p.Numbered)
		if err != nil {
			return err
		}
		p.Ends = append(p.Ends, v)
	}
	p.NetStart = append(p.NetStart, int32(len(p.Ends)))
	if !p.hasNetWeights || p.EdgeWeight == draft.None {
		return nil
	}
	if !flat.IsAmount(w) {
		w, err = p.RepairWeight(w, true, p.rows.Line, func() string { return p.DescribeEdge(e) })
	}
	p.EdgeWeights = append(p.EdgeWeights, w)
	return err
}

func (p *hmetisParser) weightRows() error {
	wanted := p.VertexWeight == "" || p.VertexWeight == "1" || textio.Key(p.VertexWeight) == "weight"
	for v := range int32(p.Numbered) {
		if !p.rows.NextFilledRow() {
			return diag.Errorf(p.rows.Line, "the file ends after %s, but the header gives %s",
				diag.Counted(int(v), "vertex weight"), diag.Counted(p.Numbered, "vertex"))
		}
		w, err := p.rows.Real("the vertex weight")
		if err == nil && wanted && !flat.IsAmount(w) {
			_, err = p.RepairWeight(w, false, p.rows.Line, func() string { return p.DescribeVertex(v) })
		}
		if err := cmp.Or(err, p.rows.EndRow("the vertex weight")); err != nil {
			return err
		}
		if wanted {
			p.VertexWeights = append(p.VertexWeights, w)
		}
	}
	return nil
}
