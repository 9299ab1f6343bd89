package numeric

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
)

// takeEdges checks the rows against each other and the header. Rows with
// nothing to merge or drop already are a network, and become the draft's as they are.
func (p *metisParser) takeEdges() error {
	g := &p.listed
	if g.AdjWeight == nil {
		g.AdjWeight = draft.Ones(len(g.Adj))
	}
	if !p.isSymmetric() {
		return p.findAsymmetry()
	}
	loops, isPlain := p.survey()
	if err := p.checkEdgeCount(loops); err != nil {
		return err
	}
	if isPlain {
		p.Network = g
		return nil
	}
	for u := range int32(p.Numbered) {
		neighbours, weights := g.Edges(u)
		for i, v := range neighbours {
			if u <= v {
				p.AddEdge(u, v)
				p.EdgeWeights = append(p.EdgeWeights, weights[i])
			}
		}
	}
	return nil
}

// isSymmetric sums a hash of each listing, with the sign of its direction, which
// spares a search of the other end's row. The sum is zero if every edge is listed
// from both ends. The hash is random, so that no file gives zero otherwise but by rare luck.
func (p *metisParser) isSymmetric() bool {
	salt, sum := rand.Uint64(), uint64(0)
	for u := range int32(p.Numbered) {
		neighbours, weights := p.listed.Edges(u)
		for i, v := range neighbours {
			h := (salt ^ uint64(min(u, v))<<32 ^ uint64(max(u, v))) * 0x9e3779b97f4a7c15
			h = (h ^ h>>32) * 0xbf58476d1ce4e5b9
			h = (h ^ h>>32 ^ math.Float64bits(weights[i])) * 0x94d049bb133111eb
			h = (h ^ h>>32) * 0xbf58476d1ce4e5b9
			sign := (v-u)>>31 - (u-v)>>31 // a branch here could not be predicted
			sum += (h ^ h>>29) * uint64(sign)
		}
	}
	return sum == 0
}

// survey counts the self loops, and reports whether there is no loop, no
// parallel edge and no risk that the weights overflow.
func (p *metisParser) survey() (loops int, isPlain bool) {
	listedBy := make([]int32, p.Numbered)
	parallel, total := false, 0.0
	for u := range int32(p.Numbered) {
		neighbours, weights := p.listed.Edges(u)
		for i, v := range neighbours {
			if v == u {
				loops++
			}
			if listedBy[v] == u+1 {
				parallel = true
			}
			listedBy[v] = u + 1
			total += weights[i]
		}
	}
	return loops, loops == 0 && !parallel && total < math.MaxFloat64/2
}

// checkEdgeCount lets a self loop count as anything from none to one edge, as writers differ.
func (p *metisParser) checkEdgeCount(loops int) error {
	listings := len(p.listed.Adj)
	least := (listings - loops) / 2
	most := least + loops
	if p.isMultigraph {
		least, most = listings, listings
	}
	if least <= p.claimedEdges && p.claimedEdges <= most {
		return nil
	}
	return diag.Errorf(p.headerLine, "the header gives %s, but the rows hold %d "+
		"(an edge is listed from both ends and counts once)",
		diag.Counted(p.claimedEdges, "edge"), least)
}

// listing is one end's mention of an edge.
type listing struct {
	from, to int32
	weight   float64
}

func compareListings(a, b listing) int {
	return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.weight, b.weight))
}

// numberOf returns the number by which the file knows a vertex.
func (p *metisParser) numberOf(v int32) string {
	if p.IDs != nil {
		return p.IDs[v]
	}
	return strconv.Itoa(int(v) + 1)
}

// findAsymmetry names the first edge that its ends disagree on.
func (p *metisParser) findAsymmetry() error {
	listings := make([]listing, 0, len(p.listed.Adj))
	for u := range int32(p.Numbered) {
		neighbours, weights := p.listed.Edges(u)
		for i, v := range neighbours {
			listings = append(listings, listing{u, v, weights[i]})
		}
		slices.SortFunc(listings[p.listed.Start[u]:], compareListings)
	}
	// matched[i] counts the listings equal to listings[i] that have found their reverse.
	matched := make([]int32, len(listings))
	for _, l := range listings {
		reverse, start := listing{l.to, l.from, l.weight}, int(p.listed.Start[l.to])
		row := listings[start:p.listed.Start[l.to+1]]
		first, found := slices.BinarySearchFunc(row, reverse, compareListings)
		if found {
			if next := first + int(matched[start+first]); next < len(row) && row[next] == reverse {
				matched[start+first]++
				continue
			}
		} else if i := slices.IndexFunc(row, func(other listing) bool { return other.to == l.from }); i >= 0 {
			return diag.Errorf(int(p.lines[l.from]), "the edge between vertices %s and %s has weight %v here, "+
				"but %v on line %d",
				p.numberOf(l.from), p.numberOf(l.to), l.weight, row[i].weight, p.lines[l.to])
		}
		return diag.Errorf(int(p.lines[l.from]), "vertex %s lists vertex %s, which does not list it in turn: "+
			"the format lists each edge from both ends",
			p.numberOf(l.from), p.numberOf(l.to))
	}
	return errors.New("an edge is not listed from both ends")
}
