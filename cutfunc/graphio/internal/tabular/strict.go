package tabular

import (
	"errors"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// refuseOtherText stops a text that only happens to split into two or three fields. It judges
// all that was read, and only where nothing but the shape said that the rows are edges.
func (p *edgeTableParser) refuseOtherText() error {
	if p.Options.Format != "" || p.sheet.Header != nil || p.ChoosesEnds() || p.NumEdges() == 0 {
		return nil
	}
	for _, judge := range []func() error{p.refuseSyntax, p.refuseValues, p.refuseAdjacency, p.refuseLongTitle} {
		if err := judge(); err != nil {
			return diag.Advise(err, "if it is an edge list after all, give %s", diag.WithFormat.Of("EdgeList"))
		}
	}
	return nil
}

// refuseSyntax stops rows such as "a: b", "(1, 2)" and "x = 3".
func (p *edgeTableParser) refuseSyntax() error {
	isStray, example := make([]bool, len(p.IDs)), ""
	for v, id := range p.IDs {
		isStray[v] = isSyntax(id)
		if isStray[v] && example == "" {
			example = id
		}
	}
	touched := 0
	for e := 0; example != "" && e < p.NumEdges(); e++ {
		if isStray[p.Ends[2*e]] || isStray[p.Ends[2*e+1]] {
			touched++
		}
	}
	if 2*touched <= p.NumEdges() {
		return nil
	}
	advice := errors.New("write a row with two plain names for each edge")
	if strings.HasSuffix(example, ":") {
		advice = diag.Newf("%s reads a vertex, a colon and its neighbours", diag.WithFormat.Of("AdjacencyList"))
	}
	return diag.Newf("this is not an edge list, as most of its names would be such as %s: %s",
		textio.Quote(example), advice)
}

// isSyntax reports whether a name has the punctuation of some other language about it.
func isSyntax(name string) bool {
	const openers, closers, punctuation = "([{<", ")]}>", "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
	first, last := name[0], name[len(name)-1]
	for i := range len(openers) {
		isAtEdge := first == openers[i] || last == closers[i]
		if isAtEdge && strings.Count(name, openers[i:i+1]) != strings.Count(name, closers[i:i+1]) {
			return true
		}
	}
	return last == ';' || last == ',' || last == ':' && !strings.HasSuffix(name, "::") ||
		strings.Trim(name, punctuation) == ""
}

// refuseValues stops a table of a number for each name, or of coordinates.
func (p *edgeTableParser) refuseValues() error {
	isSource := make([]bool, len(p.IDs))
	for e := range p.NumEdges() {
		isSource[p.Ends[2*e]] = true
	}
	fractions, example := 0, ""
	for e := range p.NumEdges() {
		target := p.Ends[2*e+1]
		if isSource[target] || !textio.IsNumber(p.IDs[target]) {
			return nil
		}
		if textio.IsFraction(p.IDs[target]) {
			fractions, example = fractions+1, p.IDs[target]
		}
	}
	// Ids such as 1.2 stand on both sides, as coordinates do, but some come again.
	const fewestPoints = 8
	areIDs := textio.IsFraction(p.IDs[0]) && (len(p.IDs) < 2*p.NumEdges() || p.NumEdges() < fewestPoints)
	if p.NumEdges() < 2 || 2*fractions < p.NumEdges() || areIDs {
		return nil
	}
	return diag.Newf("the second column holds numbers such as %s, and not vertices: "+
		"a table of vertices goes with %s, and the neighbours and weights of LGL with %s",
		textio.Quote(example), diag.WithNodes, diag.WithFormat.Of("LGL"))
}

// refuseAdjacency stops an adjacency list with at most two neighbours in a row. Each vertex begins
// one row, every weight would be a vertex, and rows either differ in length or list each other.
func (p *edgeTableParser) refuseAdjacency() error {
	weights := p.EdgeAttrs.ByName["weight"]
	if p.EdgeWeight != "" || p.hasData || weights == nil || weights.First == "" || p.NumEdges() < 3 ||
		p.NumEdges() > len(p.IDs) {
		return nil
	}
	neighbours := make([][]int32, len(p.IDs))
	for e := range p.NumEdges() {
		if neighbours[p.Ends[2*e]] != nil {
			return nil
		}
		neighbours[p.Ends[2*e]] = []int32{p.Ends[2*e+1]}
	}
	for _, c := range weights.Cells {
		v, ok := p.IndexOf[c.Text]
		from := p.Ends[2*c.Owner]
		if !ok || v == from || v == neighbours[from][0] {
			return nil
		}
		neighbours[from] = append(neighbours[from], v)
	}
	for u := 0; len(weights.Cells) == p.NumEdges() && u < len(neighbours); u++ {
		if slices.ContainsFunc(neighbours[u], func(v int32) bool { return !slices.Contains(neighbours[v], int32(u)) }) {
			return nil
		}
	}
	return diag.Newf("each row looks like a vertex and its neighbours, which %s reads",
		diag.WithFormat.Of("AdjacencyList"))
}

// refuseLongTitle stops a text of which most would be skipped.
func (p *edgeTableParser) refuseLongTitle() error {
	const usualTitleRows = 3
	if skipped := p.sheet.TitleRows; skipped > usualTitleRows && skipped > p.NumEdges() {
		return diag.Errorf(p.sheet.FirstLine, "the %d rows above this one are not edges, "+
			"and only %d from here on could be", skipped, p.NumEdges())
	}
	return nil
}
