package tabular

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// twoModes names the vertices of a graph with two sides, such as users and
// films, where the same name on both sides means two vertices.
type twoModes struct{ indexOf [2]map[string]int32 }

// vertex returns the vertex of one side with a name, which it adds if it is new.
func (m *twoModes) vertex(d *draft.Draft, side int, name string) int32 {
	v, ok := m.indexOf[side][name]
	if !ok {
		if m.indexOf[side] == nil {
			m.indexOf[side] = map[string]int32{}
		}
		v = int32(len(d.IDs))
		d.IDs, m.indexOf[side][name] = append(d.IDs, name), v
	}
	return v
}

// settle indexes the draft's ids. If the sides share a name, it first puts the name of its side before every id.
func (m *twoModes) settle(d *draft.Draft, sides [2]string) {
	shared := slices.IndexFunc(d.IDs, func(id string) bool {
		_, onLeft := m.indexOf[0][id]
		_, onRight := m.indexOf[1][id]
		return onLeft && onRight
	})
	if shared >= 0 {
		d.Notes.Addf("the graph is bipartite and its two sides share names, so told them apart as in %s and %s",
			textio.Quote(sides[0]+":"+d.IDs[shared]), textio.Quote(sides[1]+":"+d.IDs[shared]))
	}
	for side, vertices := range m.indexOf {
		for name, v := range vertices {
			if shared >= 0 {
				d.IDs[v] = sides[side] + ":" + name
			}
			d.IndexOf[d.IDs[v]] = v
		}
	}
}

// The usual names of two columns that number different things, each from its own beginning.
var (
	usualActors = []string{
		"user", "customer", "author", "actor", "person", "student", "reader", "listener", "order", "basket",
	}
	usualObjects = []string{
		"item", "movie", "film", "product", "book", "paper", "article", "event",
		"course", "tag", "artist", "song", "track",
	}
)

// sides returns the names of the two sides, if the file says or its header shows that it has two.
func (p *edgeTableParser) sides() (names [2]string, found bool) {
	if konectKind(p.sheet.Text) == "bip" {
		return [2]string{"left", "right"}, true
	}
	for side, column := range p.endColumns {
		if !sheet.IsNumeric(p.sheet.Head, column) {
			return names, false
		}
		names[side] = strings.TrimSuffix(textio.Key(textio.FieldAt(p.sheet.Header, column)), "id")
	}
	isPair := func(actor, object string) bool {
		return slices.Contains(usualActors, actor) && slices.Contains(usualObjects, object)
	}
	return names, isPair(names[0], names[1]) || isPair(names[1], names[0])
}

// isTwoModeMatrix reports whether the rows look like cells under things of
// another kind, such as people by events, and not like an edge each.
func (p *edgeTableParser) isTwoModeMatrix() bool {
	header, rows := p.sheet.Header, p.sheet.Head
	if header == nil && len(rows) > 0 && rows[0].At(0) == "" {
		header, rows = rows[0].Fields, rows[1:]
	}
	if len(rows) < 2 {
		return false
	}
	width := max(len(header), p.sheet.Width())
	hasCorner := header != nil && sheet.IsIndexName(header[0])
	hasWords := slices.ContainsFunc(rows, func(r sheet.Row) bool { return textio.IsWord(r.At(0)) })
	namesWeight := sheet.ColumnWith(header, draft.UsualEdgeWeights...) >= 0
	if !hasCorner && !hasWords && !namesWeight {
		c := takeCellCensus(rows, 0, width)
		if c.areNumbers && width > 2 && len(rows) > 2 && (c.areBinary || c.isSparse && c.zeroPairs > 1) {
			return true
		}
	}
	c := takeCellCensus(rows, 1, width)
	switch {
	case !c.areNumbers || width < 3 || !areDistinct(rows, 0):
		return false
	case c.areBinary && (width > 3 || hasCorner):
		return true
	case c.areBinary && (hasWords || sheet.ColumnWith(header, "id") == 0):
		return c.lastHasZero || header != nil && !namesWeight
	case hasCorner:
		return !namesWeight && (hasWords || c.firstHasFraction && width > 3) || c.isSparse && c.zeroPairs > 1
	}
	holdsAmounts := width > 3 && (c.isSparse || c.firstHasFraction)
	return hasWords && header != nil && (holdsAmounts || areNumberedAlike(header[1:]))
}

// cellCensus describes some columns of the first rows.
type cellCensus struct {
	// areBinary is set if they hold only 0, 1 and gaps, and isSparse if a third are zeros or gaps.
	areNumbers, areBinary, isSparse bool
	firstHasFraction, lastHasZero   bool
	// zeroPairs counts the rows that would be a loop at vertex 0.
	zeroPairs int
}

func takeCellCensus(rows []sheet.Row, from, width int) cellCensus {
	c, zeros := cellCensus{areNumbers: true, areBinary: true}, 0
	for _, r := range rows {
		zeros += max(0, width-max(from, len(r.Fields)))
		for _, text := range r.Fields[min(from, len(r.Fields)):] {
			switch {
			case isNoEdge(text):
				zeros++
			case !textio.IsNumber(text):
				return cellCensus{}
			default:
				c.areBinary = c.areBinary && textio.SameNumber(text, "1")
			}
		}
		if isNoEdge(r.At(from)) && isNoEdge(r.At(from+1)) {
			c.zeroPairs++
		}
		c.firstHasFraction = c.firstHasFraction || textio.IsFraction(r.At(from))
		c.lastHasZero = c.lastHasZero || isNoEdge(r.At(width-1))
	}
	c.isSparse = 3*zeros >= len(rows)*(width-from)
	return c
}

func areDistinct(rows []sheet.Row, column int) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		if seen[r.At(column)] {
			return false
		}
		seen[r.At(column)] = true
	}
	return true
}

// stemOf returns a name without the digits at its end, and whether it had both parts.
func stemOf(name string) (stem string, isNumbered bool) {
	stem = strings.TrimRight(name, "0123456789")
	return stem, stem != "" && stem != name
}

// areNumberedAlike reports whether names are such as e1, e2 and e3.
func areNumberedAlike(names []string) bool {
	first, _ := stemOf(textio.FieldAt(names, 0))
	return len(names) > 1 && !slices.ContainsFunc(names, func(name string) bool {
		stem, isNumbered := stemOf(name)
		return !isNumbered || stem != first
	})
}
