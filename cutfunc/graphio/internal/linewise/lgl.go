package linewise

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// ParseLGL reads the format of Large Graph Layout, which igraph writes: a row
// "# name" for a vertex, and then a row with each neighbour and perhaps a weight.
func ParseLGL(text string, d *draft.Draft) error {
	d.Direction = draft.Undirected
	from := int32(-1)
	for number, line := range filledLines(text) {
		rest, isHub := strings.CutPrefix(line, "#")
		name, weight := cutWord(textio.Trim(rest))
		switch {
		case isHub && (name == "" || weight != ""):
			return diag.Errorf(number, `in LGL, "#" stands before the name of one vertex, and not before %s`,
				textio.Quote(rest))
		case isHub:
			from = d.Vertex(name)
		case from < 0:
			return diag.Errorf(number, `LGL begins with "#" and the name of a vertex`)
		default:
			d.EdgeAttrs.Named("weight").Set(d.AddEdge(from, d.Vertex(name)), weight, number)
		}
	}
	return nil
}

// JudgeLGL tells LGL from an edge list with comments of one word: in LGL, those words come again as
// neighbours, and some rows have no second field, or only numbers there after names that are words.
func JudgeLGL(text string) Verdict {
	if strings.Count(text, "#") < 2 {
		return IsNot
	}
	hubs, neighbours := map[string]bool{}, []string(nil)
	hasBareRow, hasWord, hasFraction := false, false, false
	for _, line := range filledLines(text) {
		rest, isHub := strings.CutPrefix(line, "#")
		name, weight := cutWord(textio.Trim(rest))
		if isHub && name != "" && weight == "" {
			hubs[name] = true
			continue
		}
		_, isNumber := textio.ParseFloat(weight)
		if isHub || len(hubs) == 0 || weight != "" && !isNumber || strings.ContainsAny(name, ",;|") {
			return IsNot
		}
		neighbours = append(neighbours, name)
		hasBareRow = hasBareRow || weight == ""
		hasWord = hasWord || !textio.IsDigits(name)
		hasFraction = hasFraction || textio.IsFraction(weight)
	}
	recurs := slices.ContainsFunc(neighbours, func(name string) bool { return hubs[name] })
	switch {
	case recurs && (hasBareRow || hasWord || hasFraction):
		return SurelyIs
	case recurs || hasFraction && len(hubs) > 1 || hasBareRow && len(hubs) > 1 || hasWord && len(hubs) > 2:
		return MayBe
	}
	return IsNot
}
