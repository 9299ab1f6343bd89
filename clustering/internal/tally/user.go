package tally

import (
	"fmt"
	"math"

	"github.com/symsub/symsub/clustering/measure"
)

// userCursor follows a measure by its own cursor, one element of a vertex at a time.
type userCursor struct {
	evalCursor
	cursor measure.Cursor
	// screening and rough are the cursor again, if it has those methods.
	screening measure.ScreeningCursor
	rough     measure.RoughCursor
	links     func(v int32) int
	// parts is what the cursor was told, and size the work of one pass over its elements.
	parts int
	size  int64
	// scale is the largest magnitude that has gone into the cursor's sums.
	scale float64
	alone [1]int32
}

// restart makes a new cursor, with room for at least so many labels. It leaves none if the measure has none.
func (c *userCursor) restart(labels int) {
	incremental, ok := measure.As[measure.Incremental](c.measure)
	if !ok || c.Failed() {
		return
	}
	defer c.Catch()
	c.parts = c.frame.Hosts
	if c.parts == 0 {
		c.parts = labels + labels/2 + 4
	}
	start := make([]int, c.elements)
	c.show(c.labels, c.frame, start)
	cursor := incremental.NewCursor(measure.Partition{Labels: start, Parts: c.parts, UsedOnly: c.frame.UsedOnly})
	if cursor == nil {
		return
	}
	c.cursor, c.size = cursor, int64(4*c.elements)
	c.screening, _ = cursor.(measure.ScreeningCursor)
	c.rough, _ = cursor.(measure.RoughCursor)
	for v := range int32(len(c.labels)) {
		c.size += int64(3 * c.links(v))
	}
	*c.work += 2 * c.size
	c.read()
}

func (c *userCursor) read() {
	c.value, c.stale = c.finite(c.cursor.Value()), false
	c.scale = max(c.scale, math.Abs(c.value))
}

// elementsOf returns the elements of v, makes room for a label, and counts the work of so many passes over them.
func (c *userCursor) elementsOf(v, label int32, passes int) []int32 {
	if c.frame.part(label) >= c.parts {
		c.restart(int(label) + 1)
	}
	c.alone[0] = v
	elements := c.alone[:]
	if c.vertexOf != nil {
		elements = c.members[c.start[v]:c.start[v+1]]
	}
	*c.work += int64(passes * (gainWork*len(elements) + 16*c.links(v)))
	return elements
}

func (c *userCursor) Value() float64 { return c.value }

func (c *userCursor) Gain(v, to int32) (gain float64) {
	elements := c.elementsOf(v, to, 1)
	if c.Failed() {
		return 0
	}
	defer c.Catch()
	from, target, last := c.frame.part(c.labels[v]), c.frame.part(to), len(elements)-1
	for at, i := range elements {
		gain += c.finite(c.cursor.Gain(int(i), target))
		if at < last {
			c.cursor.Move(int(i), target)
		}
	}
	for _, i := range elements[:last] {
		c.cursor.Move(int(i), from)
	}
	*c.work += int64(2 * gainWork * last)
	c.remember(v, to, c.value+gain)
	return gain
}

func (c *userCursor) Move(v, to int32) {
	elements := c.elementsOf(v, to, 1)
	c.labels[v] = to
	if c.Failed() {
		return
	}
	defer c.Catch()
	for _, i := range elements {
		c.cursor.Move(int(i), c.frame.part(to))
	}
	before := c.value
	promised, priced := c.recall(v, to)
	c.read()
	c.stale = c.rough != nil
	const rounding = 1e-7
	if priced && !c.stale && !c.coarsened && math.Abs(promised-c.value) > rounding*c.scale+1e-300 && c.scale < Huge {
		c.Fail(fmt.Errorf("its cursor priced a move of element %d at %v, but its value then changed by %v",
			elements[0], promised-before, c.value-before))
	}
}

func (c *userCursor) LeastGain(v int32) (least float64, known bool) {
	if c.screening == nil || c.Failed() || c.vertexOf != nil && c.start[v+1]-c.start[v] > 1 {
		return 0, false
	}
	defer c.Catch()
	i := c.elementsOf(v, 0, 0)[0]
	*c.work += int64(8 + 2*c.links(v))
	return c.finite(c.screening.LeastGain(int(i))), true
}

func (c *userCursor) Exact() bool { return !c.stale }

func (c *userCursor) Refresh() {
	if !c.stale || c.Failed() {
		return
	}
	defer c.Catch()
	c.rough.Refresh()
	c.read()
	// One pass finds the value, and more revise the gains.
	*c.work += 3 * c.size
}

func (c *userCursor) Confirm() {
	c.Refresh()
	if !c.coarsened {
		*c.work += c.size
		c.Guard.Confirm("cursor", c.value, c.Eval(c.labels), c.scale)
	}
}
