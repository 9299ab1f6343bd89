package tally

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/measure"
)

// Cursor follows a whole [Quantity] from move to move. Its numbers are finite.
type Cursor interface {
	// Value is dear only after a move whose gain was not asked.
	Value() float64
	Gain(v, to int32) float64
	Move(v, to int32)
	// LeastGain returns a number that no gain of v is likely to be below, if it knows one.
	LeastGain(v int32) (least float64, known bool)
	// Near returns other parts that v may gain by joining.
	Near(v int32) []int32
	// Exact reports whether Value is, which it always is after Refresh.
	Exact() bool
	Refresh()
	// Confirm holds Value to the measure's Eval.
	Confirm()
}

// Follow returns a cursor at a copy of labels, which adds its work to a count.
// links gives the number of a vertex's links, by which a user's cursor is charged.
func (q *Quantity) Follow(labels []int32, frame Frame, links func(v int32) int, work *int64) Cursor {
	if q.Function != nil {
		c := &foldCursor{Parts: q.Function.Follow(labels, frame, work), fold: q.Fold}
		c.Refresh()
		return c
	}
	base := evalCursor{Evaluator: q.Evaluator(frame), labels: slices.Clone(labels), work: work, stale: true, priced: -1}
	c := &userCursor{evalCursor: base, links: links}
	c.restart(frame.Parts)
	if c.cursor == nil {
		return &base
	}
	return c
}

// foldCursor follows a fold of a Function.
type foldCursor struct {
	*Parts
	fold  measure.Fold
	value float64
}

func (c *foldCursor) Value() float64 { return c.value }
func (c *foldCursor) Exact() bool    { return true }
func (c *foldCursor) Refresh()       { c.value = c.Fold(c.fold) }
func (c *foldCursor) Confirm()       {}

// counted is what a part adds to a total.
func (c *foldCursor) counted(part int32) float64 {
	if c.Counts(c.Members[part]) {
		return c.Values[part]
	}
	return 0
}

func (c *foldCursor) Gain(v, to int32) float64 {
	c.Reach(to)
	if c.fold != measure.Sum {
		return c.foldWith(c.fold, v, to) - c.value
	}
	gain := c.Leave(v) + c.Join(v, to)
	if !c.Counts(c.Members[to]) {
		gain += c.Empty
	}
	if !c.Counts(c.Members[c.labels[v]] - 1) {
		gain -= c.Empty
	}
	return gain
}

func (c *foldCursor) LeastGain(v int32) (float64, bool) {
	if c.fold == measure.Sum && c.hints != nil && len(c.hinted(v)) == 0 {
		return 0, true
	}
	if c.fold != measure.Sum || c.Asks() {
		return 0, false
	}
	c.Leave(v)
	if !c.frame.UsedOnly {
		return c.least, true
	}
	least := c.least + min(c.Empty, 0)
	if c.Members[c.labels[v]] == 1 {
		least -= max(c.Empty, 0)
	}
	return least, true
}

func (c *foldCursor) Move(v, to int32) {
	c.Reach(to)
	from := c.labels[v]
	before := c.counted(from) + c.counted(to)
	c.Parts.Move(v, to)
	c.value += c.counted(from) + c.counted(to) - before
	if c.fold != measure.Sum || math.Abs(before) > Huge/2 {
		c.Refresh()
	}
}

// evalCursor prices each move by a call of Eval.
type evalCursor struct {
	*Evaluator
	labels []int32
	work   *int64
	value  float64
	stale  bool
	// after holds the values after the moves of the vertex priced, unless that is -1.
	priced int32
	after  []pricedMove
}

type pricedMove struct {
	to    int32
	value float64
}

func (c *evalCursor) call() float64 {
	*c.work += callWork(c.elements)
	if c.Arcs != nil {
		*c.work += int64(40 * (c.elements + c.Arcs.NumArcs()))
	}
	return c.finite(c.Eval(c.labels))
}

func (c *evalCursor) Value() float64 {
	if c.stale {
		c.value, c.stale = c.call(), false
	}
	return c.value
}

func (c *evalCursor) Gain(v, to int32) float64 {
	before, from := c.Value(), c.labels[v]
	c.labels[v] = to
	after := c.call()
	c.labels[v] = from
	c.remember(v, to, after)
	return after - before
}

func (c *evalCursor) remember(v, to int32, value float64) {
	if c.priced != v {
		c.priced, c.after = v, c.after[:0]
	}
	c.after = append(c.after, pricedMove{to, value})
}

// recall returns the value after a move, if that was just priced. It forgets all moves.
func (c *evalCursor) recall(v, to int32) (value float64, known bool) {
	at := slices.IndexFunc(c.after, func(m pricedMove) bool { return m.to == to })
	known, c.priced = c.priced == v && at >= 0, -1
	if known {
		value = c.after[at].value
	}
	return value, known
}

func (c *evalCursor) Move(v, to int32) {
	value, known := c.recall(v, to)
	c.labels[v], c.value, c.stale = to, value, !known
}

func (*evalCursor) LeastGain(int32) (float64, bool) { return 0, false }
func (*evalCursor) Near(int32) []int32              { return nil }
func (*evalCursor) Exact() bool                     { return true }
func (*evalCursor) Refresh()                        {}
func (*evalCursor) Confirm()                        {}
