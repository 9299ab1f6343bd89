package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// metisParser reads a METIS graph: a header, and then a row for each vertex.
type metisParser struct {
	*draft
	rows numberRows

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

func parseMETIS(text string, d *draft) error {
	if d.fanout {
		return errors.New("WithFanout needs to know each edge's producer, and a METIS file has no directions")
	}
	p := metisParser{draft: d, rows: numberRows{text: text}}
	err := p.parse()
	if err != nil && p.hasSizes && !p.hasEdgeWeights && p.weightsPerVertex == 0 {
		// The 10th DIMACS Challenge gave format code 100 another meaning.
		other := metisParser{draft: newDraft(d.config, METIS), rows: numberRows{text: text}, isMultigraph: true}
		if other.parse() == nil {
			*d = *other.draft
			d.notes.addf("read format code 100 as the DIMACS Challenge's mark of a multigraph")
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
	for ; found < p.numbered && p.rows.nextRow(); found++ {
		if err := p.row(int32(found)); err != nil {
			return err
		}
	}
	if p.rows.nextFilledRow() {
		return textio.Errorf(p.rows.line, "there are more rows than the header's %s "+
			"(an empty row is an isolated vertex)", counted(found, "vertex"))
	}
	for v := found; v < p.numbered; v++ {
		p.listed.Start[v+1] = p.listed.Start[v]
	}
	p.negated /= 2
	err := p.takeEdges()
	if found == p.numbered {
		return err
	}
	// A file may end early only where the rows left would be empty, as editors strip those.
	if err != nil || p.weightsPerVertex > 0 || p.hasSizes || found == 0 && p.numbered > 1 {
		return textio.Errorf(p.rows.line, "the file ends after %s, but the header gives %s",
			counted(found, "row"), counted(p.numbered, "vertex"))
	}
	p.notes.count(p.numbered-found, "vertex", "took as isolated %s with no row at the end of the file")
	return nil
}

// allocate trusts the header's number of edges only as far as the text could hold them.
func (p *metisParser) allocate() {
	n, room := p.numbered, 2*min(p.claimedEdges, len(p.rows.text)/4)
	p.listed = flat.Network{Start: make([]int32, n+1), Adj: flat.Large[int32](room)[:0], NetStart: []int32{0}}
	p.lines, p.direction = make([]int32, n), undirected
	if p.hasEdgeWeights && p.edgeWeight != None {
		p.listed.AdjWeight = make([]float64, 0, room)
	}
	if p.weightIndex >= 0 {
		p.vertexWeights = make([]float64, n)
	}
}

func (p *metisParser) header() (err error) {
	if !p.rows.nextFilledRow() {
		return errors.New("there is no METIS header, which gives the numbers of vertices and edges")
	}
	p.headerLine = p.rows.line
	if p.numbered, err = p.rows.whole("the METIS header's number of vertices"); err != nil {
		return err
	}
	if err := checkVertexClaim(p.headerLine, p.numbered, len(p.rows.text)); err != nil {
		return err
	}
	if p.claimedEdges, err = p.rows.whole("the METIS header's number of edges"); err != nil {
		return err
	}
	flags, err := p.rows.formatCode(3)
	if err != nil {
		return err
	}
	p.hasEdgeWeights, p.hasSizes = flags[0], flags[2] && !p.isMultigraph
	if p.rows.more() {
		if p.weightsPerVertex, err = p.rows.whole("the number of weights per vertex"); err != nil {
			return err
		}
	}
	if flags[1] {
		p.weightsPerVertex = max(p.weightsPerVertex, 1)
	} else if p.weightsPerVertex > 0 {
		return textio.Errorf(p.headerLine, "the header gives %s per vertex, "+
			"but its format code says that there are none", counted(p.weightsPerVertex, "weight"))
	}
	if p.hasSizes {
		p.notes.addf("ignored the vertex sizes, which METIS uses only for communication volume")
	}
	return cmp.Or(p.rows.endRow("the METIS header"), p.refuseEdgeAttribute(), p.chooseWeight())
}

func (p *metisParser) chooseWeight() error {
	p.weightIndex = min(p.weightsPerVertex, 1) - 1
	number, err := strconv.Atoi(p.vertexWeight)
	switch {
	case p.vertexWeight == None || p.vertexWeight != "" && p.hasVertexTable():
		p.weightIndex = -1
	case err == nil && 1 <= number && number <= p.weightsPerVertex:
		p.weightIndex = number - 1
	case p.vertexWeight != "" && (p.weightsPerVertex != 1 || textio.Key(p.vertexWeight) != "weight"):
		return textio.Errorf(p.headerLine, "WithVertexWeight is %s, but takes a weight's number here, "+
			"and each vertex has %s",
			textio.Quote(p.vertexWeight), counted(p.weightsPerVertex, "weight"))
	case p.weightsPerVertex > 1:
		p.notes.addf("used the first of each vertex's %d weights (WithVertexWeight takes the number of another)",
			p.weightsPerVertex)
	}
	return nil
}

// refuseEdgeAttribute rejects a choice of edge weight in a format whose weights have no names.
func (d *draft) refuseEdgeAttribute() error {
	if d.edgeWeightRole().isChosen() && textio.Key(d.edgeWeight) != "weight" {
		return fmt.Errorf("WithEdgeWeight is %s, but the %s format has no named attributes",
			textio.Quote(d.edgeWeight), d.format)
	}
	return nil
}

func (p *metisParser) row(u int32) error {
	p.lines[u] = int32(p.rows.line)
	if p.hasSizes || p.weightsPerVertex > 0 {
		if err := p.vertexValues(u); err != nil {
			return err
		}
	}
	for p.rows.more() {
		v, err := p.rows.vertex(p.numbered)
		if err != nil {
			return err
		}
		if p.listed.Adj = append(p.listed.Adj, v); p.hasEdgeWeights {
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
		if _, err := p.rows.real("the vertex size"); err != nil {
			return err
		}
	}
	for i := range p.weightsPerVertex {
		w, err := p.rows.real("the vertex weight")
		if err != nil {
			return err
		}
		if i != p.weightIndex {
			continue
		}
		if p.vertexWeights[u] = w; !flat.IsAmount(w) {
			_, err := p.repairWeight(w, false, p.rows.line, func() string { return p.describeVertex(u) })
			return err
		}
	}
	return nil
}

func (p *metisParser) listedWeight(u, v int32) error {
	w, err := p.rows.real("the edge weight")
	if err != nil || p.listed.AdjWeight == nil {
		return err
	}
	if !flat.IsAmount(w) {
		w, err = p.repairWeight(w, true, p.rows.line, func() string {
			return fmt.Sprintf("the edge from vertex %d "+
				"to vertex %d", u+1, v+1)
		})
	}
	p.listed.AdjWeight = append(p.listed.AdjWeight, math.Abs(w)) // -0 must hash as 0 does
	return err
}
