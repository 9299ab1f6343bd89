package graphio

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// parseLGL reads the format of Large Graph Layout, which igraph writes: a row
// "# name" for a vertex, and then a row with each neighbour and perhaps a weight.
func parseLGL(text string, d *draft) error {
	d.direction = undirected
	from := int32(-1)
	for number, line := range filledLines(text) {
		rest, isHub := strings.CutPrefix(line, "#")
		name, weight := cutWord(textio.Trim(rest))
		switch {
		case isHub && (name == "" || weight != ""):
			return textio.Errorf(number, `in LGL, "#" stands before the name of one vertex, and not before %s`,
				textio.Quote(rest))
		case isHub:
			from = d.vertex(name)
		case from < 0:
			return textio.Errorf(number, `LGL begins with "#" and the name of a vertex`)
		default:
			d.edgeAttrs.named("weight").set(d.addEdge(from, d.vertex(name)), weight, number)
		}
	}
	return nil
}

// judgeLGL tells LGL from an edge list with comments of one word: in LGL, those words come again as
// neighbours, and some rows have no second field, or only numbers there after names that are words.
func judgeLGL(text string) verdict {
	if strings.Count(text, "#") < 2 {
		return isNot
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
			return isNot
		}
		neighbours = append(neighbours, name)
		hasBareRow = hasBareRow || weight == ""
		hasWord = hasWord || !isDigits(name)
		hasFraction = hasFraction || isFraction(weight)
	}
	recurs := slices.ContainsFunc(neighbours, func(name string) bool { return hubs[name] })
	switch {
	case recurs && (hasBareRow || hasWord || hasFraction):
		return surelyIs
	case recurs || hasFraction && len(hubs) > 1 || hasBareRow && len(hubs) > 1 || hasWord && len(hubs) > 2:
		return mayBe
	}
	return isNot
}
