package report

import (
	"math"
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

const unmatched = -1

// offer is what a row gains by being matched with a column. The worth is a whole number, so sums are exact.
type offer struct {
	column int
	worth  float64
}

// heaviestMatching gives each row one of the columns that it has an offer for, or unmatched, and each column to
// one row at most, for the greatest total worth.
//
// It is the Hungarian method on a sparse graph: rows enter one at a time, each by a shortest augmenting path.
// Every row has a spare column of no worth that stands for being unmatched, which also keeps each search near
// its row. The worst case is one Dijkstra search of all the offers for each row.
func heaviestMatching(offers [][]offer, columns int) []int {
	all := columns + len(offers)
	m := matcher{
		offers: offers, spares: columns, held: make([]offer, len(offers)), holder: slices.Repeat([]int{unmatched}, all),
		price: make([]float64, all), loss: slices.Repeat([]float64{math.Inf(1)}, all), via: make([]bid, all),
	}
	for row := range offers {
		m.enter(row)
	}
	matched := make([]int, len(offers))
	for row, held := range m.held {
		matched[row] = held.column
		if held.column >= columns {
			matched[row] = unmatched
		}
	}
	return matched
}

// matcher keeps this invariant: each row that has entered holds the offer whose worth most exceeds its
// column's price, and a free column has no price.
type matcher struct {
	offers [][]offer
	// Row r's spare column is spares + r.
	spares int
	held   []offer
	holder []int
	price  []float64

	// During a search, loss is the least that is given up to take a column, and via the last step there.
	loss    []float64
	via     []bid
	reached []int
	queue   flat.Queue
}

// bid is a row's claim to a column, and the worth of that offer.
type bid struct {
	row   int
	worth float64
}

func (m *matcher) enter(row int) {
	free := m.search(row)
	total := m.loss[free]
	for _, column := range m.reached {
		m.price[column] += max(0, total-m.loss[column])
		m.loss[column] = math.Inf(1)
	}
	for column := free; ; {
		taker := m.via[column]
		given := m.held[taker.row].column
		m.held[taker.row] = offer{column, taker.worth}
		m.holder[column] = taker.row
		if taker.row == row {
			return
		}
		column = given
	}
}

// search returns the free column that a new row can reach at the least loss.
func (m *matcher) search(row int) int {
	m.reached = m.reached[:0]
	m.queue = m.queue[:0]
	m.relax(row, 0)
	for {
		_, next := m.queue.Pop()
		column := int(next)
		holder := m.holder[column]
		if holder == unmatched {
			return column
		}
		m.relax(holder, m.loss[column]+m.held[holder].worth-m.price[column])
	}
}

// relax lets a row bid for its columns, when it has lost so much by giving up the one that it held.
func (m *matcher) relax(row int, lost float64) {
	try := func(o offer) {
		loss := lost - o.worth + m.price[o.column]
		if loss >= m.loss[o.column] {
			return
		}
		if math.IsInf(m.loss[o.column], 1) {
			m.reached = append(m.reached, o.column)
		}
		m.loss[o.column] = loss
		m.via[o.column] = bid{row, o.worth}
		if m.holder[o.column] == unmatched {
			loss -= 0.5 // among equals a free column comes first, and ends the search
		}
		m.queue.Push(loss, int32(o.column))
	}
	try(offer{column: m.spares + row})
	for _, o := range m.offers[row] {
		try(o)
	}
}
