package graphio

import (
	"cmp"
	"errors"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// hmetisParser reads an hMETIS hypergraph: a header, a row for each hyperedge,
// and perhaps a row for each vertex weight.
type hmetisParser struct {
	*draft
	rows                            numberRows
	nets                            int
	hasNetWeights, hasVertexWeights bool
}

func parseHMETIS(text string, d *draft) error {
	p := hmetisParser{draft: d, rows: numberRows{text: text}}
	if err := p.header(); err != nil {
		return err
	}
	p.netStart, p.direction = []int32{0}, undirected
	for e := range p.nets {
		if !p.rows.nextFilledRow() {
			return textio.Errorf(p.rows.line, "the file ends after %s, but the header gives %d",
				counted(e, "hyperedge"), p.nets)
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
	if p.rows.nextFilledRow() {
		return textio.Errorf(p.rows.line, "there are more rows than the header's %s and its format code account for",
			counted(p.nets, "hyperedge"))
	}
	return nil
}

func (p *hmetisParser) header() (err error) {
	if !p.rows.nextFilledRow() {
		return errors.New("there is no hMETIS header, which gives the numbers of hyperedges and vertices")
	}
	if p.nets, err = p.rows.whole("the hMETIS header's number of hyperedges"); err != nil {
		return err
	}
	if p.numbered, err = p.rows.whole("the hMETIS header's number of vertices"); err != nil {
		return err
	}
	flags, err := p.rows.formatCode(2)
	p.hasNetWeights, p.hasVertexWeights = flags[0], flags[1]
	return cmp.Or(checkVertexClaim(p.rows.line, p.numbered, len(p.rows.text)), err, p.rows.endRow("the hMETIS header"),
		p.refuseEdgeAttribute())
}

func (p *hmetisParser) net(e int32) (err error) {
	w := 1.0
	if p.hasNetWeights {
		if w, err = p.rows.real("the hyperedge weight"); err != nil {
			return err
		}
	}
	for p.rows.more() {
		v, err := p.rows.vertex(p.numbered)
		if err != nil {
			return err
		}
		p.ends = append(p.ends, v)
	}
	p.netStart = append(p.netStart, int32(len(p.ends)))
	if !p.hasNetWeights || p.edgeWeight == None {
		return nil
	}
	if !flat.IsAmount(w) {
		w, err = p.repairWeight(w, true, p.rows.line, func() string { return p.describeEdge(e) })
	}
	p.edgeWeights = append(p.edgeWeights, w)
	return err
}

func (p *hmetisParser) weightRows() error {
	wanted := p.vertexWeight == "" || p.vertexWeight == "1" || textio.Key(p.vertexWeight) == "weight"
	for v := range int32(p.numbered) {
		if !p.rows.nextFilledRow() {
			return textio.Errorf(p.rows.line, "the file ends after %s, but the header gives %s",
				counted(int(v), "vertex weight"), counted(p.numbered, "vertex"))
		}
		w, err := p.rows.real("the vertex weight")
		if err == nil && wanted && !flat.IsAmount(w) {
			_, err = p.repairWeight(w, false, p.rows.line, func() string { return p.describeVertex(v) })
		}
		if err := cmp.Or(err, p.rows.endRow("the vertex weight")); err != nil {
			return err
		}
		if wanted {
			p.vertexWeights = append(p.vertexWeights, w)
		}
	}
	return nil
}
