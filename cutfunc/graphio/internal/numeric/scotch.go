package numeric

import (
	"cmp"
	"math"
	"regexp"
	"strconv"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/flat"
)

// ScotchVersion is the first row.
var ScotchVersion = regexp.MustCompile(`^\s*[012][ \t]*\n`)

// ScotchHeader is the version, the counts of vertices and arcs, and the base with the flags.
var ScotchHeader = regexp.MustCompile(`^\s*0[ \t]*\n\s*\d+[ \t]+\d+[ \t]*\n\s*[01][ \t]+[01]{1,3}\s`)

// scotchParser reads a source graph of Scotch. Like METIS, that lists each edge
// from both ends, but each vertex gives its degree, and line ends mean nothing.
type scotchParser struct {
	metisParser
	base                        int
	hasLabels, hasVertexWeights bool
}

// ParseScotch reads a source graph of Scotch.
func ParseScotch(text string, d *draft.Draft) error {
	if d.Fanout {
		return diag.Newf("%s needs to know each edge's producer, and a Scotch file has no directions", diag.WithFanout)
	}
	p := scotchParser{metisParser: metisParser{Draft: d, rows: scan.Numbers{Text: text}}}
	p.rows.NextFilledRow()
	if err := p.header(); err != nil {
		return err
	}
	p.allocate()
	for u := range int32(p.Numbered) {
		if err := p.vertexRow(u); err != nil {
			return err
		}
	}
	if p.next().More() {
		return diag.Errorf(p.rows.Line, "there is more than the header's %s", diag.Counted(p.Numbered, "vertex"))
	}
	p.Negated /= 2
	if err := p.resolveNeighbours(); err != nil {
		return err
	}
	err := p.takeEdges()
	p.Numbered = 0 // the vertices go by their ids
	return err
}

// next moves to the next field, on whatever line.
func (p *scotchParser) next() *scan.Numbers {
	if !p.rows.More() {
		p.rows.NextFilledRow()
	}
	return &p.rows
}

func (p *scotchParser) header() (err error) {
	var version, arcs int
	for _, field := range []struct {
		what  string
		value *int
	}{
		{"Scotch's version", &version},
		{"the number of vertices", &p.Numbered},
		{"the number of arcs", &arcs},
		{"the base", &p.base},
	} {
		if *field.value, err = p.next().Whole(field.what); err != nil {
			return err
		}
		if version != 0 {
			return diag.Errorf(p.rows.Line, "a Scotch graph begins with 0, "+
				"and %d marks a mesh or a distributed graph: convert it", version)
		}
	}
	p.headerLine, p.claimedEdges = p.rows.Line, arcs/2
	flags, err := p.next().FormatCode(3)
	p.hasVertexWeights, p.hasEdgeWeights, p.hasLabels = flags[0], flags[1], flags[2]
	if p.hasVertexWeights {
		p.weightsPerVertex = 1
	}
	// Each vertex takes at least its degree and a space.
	if p.Numbered > len(p.rows.Text)/2 {
		return diag.Errorf(p.headerLine, "the header claims %d vertices in a file of %d bytes",
			p.Numbered, len(p.rows.Text))
	}
	return cmp.Or(err, p.RefuseEdgeAttribute(), p.chooseWeight())
}

// vertexRow reads a vertex: its label, its weight, its degree, and each edge's weight and other end.
func (p *scotchParser) vertexRow(u int32) (err error) {
	p.lines[u] = int32(p.next().Line)
	label := p.base + int(u)
	if p.hasLabels {
		if label, err = p.rows.Whole("the vertex label"); err != nil {
			return err
		}
	}
	if _, err := p.Declare(strconv.Itoa(label), p.rows.Line); err != nil {
		return err
	}
	if p.hasVertexWeights {
		p.next()
		if err := p.vertexValues(u); err != nil {
			return err
		}
	}
	degree, err := p.next().Whole("the vertex degree")
	for ; degree > 0 && err == nil; degree-- {
		err = p.arc(u)
	}
	p.listed.Start[u+1] = int32(len(p.listed.Adj))
	return err
}

func (p *scotchParser) arc(u int32) (err error) {
	w := 1.0
	if p.hasEdgeWeights {
		if w, err = p.next().Real("the edge weight"); err != nil {
			return err
		}
	}
	label, err := p.next().Whole("a neighbour")
	p.listed.Adj = append(p.listed.Adj, int32(label))
	if err != nil || p.listed.AdjWeight == nil {
		return err
	}
	if !flat.IsAmount(w) {
		w, err = p.RepairWeight(w, true, p.rows.Line, func() string { return "an edge of " + p.DescribeVertex(u) })
	}
	p.listed.AdjWeight = append(p.listed.AdjWeight, math.Abs(w))
	return err
}

// resolveNeighbours turns each neighbour's label, or number from the base, into its vertex.
func (p *scotchParser) resolveNeighbours() error {
	for u := range p.Numbered {
		for i := p.listed.Start[u]; i < p.listed.Start[u+1]; i++ {
			label := int(p.listed.Adj[i])
			v := int32(label - p.base)
			ok := label >= p.base && int(v) < p.Numbered
			if p.hasLabels {
				v, ok = p.IndexOf[strconv.Itoa(label)]
			}
			if !ok {
				return draft.ErrUndeclared(draft.Reference{ID: strconv.Itoa(label), Line: int(p.lines[u])})
			}
			p.listed.Adj[i] = v
		}
	}
	return nil
}
