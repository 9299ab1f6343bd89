package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// konectBanner is the first line of a file of the KONECT collection: its kind of graph, and of weights.
var konectBanner = regexp.MustCompile(`^\s*%+[ \t]*(sym|asym|bip)(?:[ \t]+(\w+))?[ \t]*\n`)

func konectWord(text string, i int) string {
	return textio.FieldAt(konectBanner.FindStringSubmatch(text[:min(len(text), 200)]), i)
}

// konectKind returns "sym", "asym" or "bip", or "" for another file.
func konectKind(text string) string { return konectWord(text, 1) }

// konectWeights returns what the third column holds, such as "dynamic".
func konectWeights(text string) string { return konectWord(text, 2) }

// history holds the last event of each pair in a dynamic file, whose rows add an edge with +1 and remove it with -1.
type history struct {
	events []event
	// last holds the place of each pair in events.
	last map[[2]int32]int
}

type event struct {
	ends  [2]int32
	time  float64
	isAdd bool
}

// add goes by the time in the fourth column, as the rows need not be in its order.
func (h *history) add(d *draft.Draft, ends [2]int32, fields []string, line int) error {
	sign, _ := textio.ParseFloat(cmp.Or(textio.FieldAt(fields, 2), "1"))
	time, isTime := textio.ParseFloat(cmp.Or(textio.FieldAt(fields, 3), "0"))
	if math.Abs(sign) != 1 || !isTime {
		return diag.Errorf(line, "a row of a dynamic KONECT file has two vertices, +1 or -1, and a time")
	}
	pair, latest := ends, event{ends, time, sign > 0}
	if d.Direction == draft.Undirected {
		slices.Sort(pair[:])
	}
	if at, ok := h.last[pair]; !ok {
		h.last[pair], h.events = len(h.events), append(h.events, latest)
	} else if time >= h.events[at].time {
		h.events[at] = latest
	}
	return nil
}

func (h *history) settle(d *draft.Draft) {
	for _, e := range h.events {
		if e.isAdd {
			d.AddEdge(e.ends[0], e.ends[1])
		}
	}
	d.Notes.Addf("took the dynamic graph as it ends, without the %s that it removes for good (%s counts every row)",
		diag.Counted(len(h.events)-d.NumEdges(), "edge"), diag.WithEdgeWeight.Of("none"))
}
