package critical

import (
	"cmp"
	"math"
	"slices"
)

// Cursor is a measure.RoughCursor and a measure.ScreeningCursor.
//
// Most moves leave a longest path as it is. So the gains are those of a soft maximum over all
// paths, τ·log Σ exp(length/τ), which sees each path by how near it is to the longest. They
// are exact after a refresh. A move then updates only its own vertex.
type Cursor struct {
	Graph
	labels []int
	value  float64
	// softness is τ, the unit of the soft lengths.
	softness float64
	// head and tail are the soft lengths of the paths into and out of each vertex, and all that of all paths.
	head, tail []float64
	all        float64
	// before is what [Cursor.through] gives the vertex priced where it is, unless that is -1.
	priced int32
	before float64
}

// relativeSoftness is τ, as a share of the mean crossing of the longest path.
const relativeSoftness = 0.15

// NewCursor returns a cursor at labels, which it keeps and changes.
func (g Graph) NewCursor(labels []int) *Cursor {
	c := &Cursor{Graph: g, labels: labels, head: make([]float64, len(labels)), tail: make([]float64, len(labels))}
	c.Refresh()
	return c
}

// Value returns the length of the longest path at the last refresh.
func (c *Cursor) Value() float64 { return c.value }

// Refresh measures all paths again.
func (c *Cursor) Refresh() {
	c.value = c.Longest(c.labels, c.head)
	c.softness = max(relativeSoftness*c.meanCrossing(c.head), 0x1p-1000)
	c.all, c.priced = math.Inf(-1), -1
	for _, v := range c.Order {
		c.head[v], _ = c.into(v, c.labels[v])
		if len(c.Out.Of(v)) == 0 {
			c.all = softMax(c.all, c.head[v])
		}
	}
	for _, v := range slices.Backward(c.Order) {
		c.tail[v], _ = c.outOf(v, c.labels[v])
	}
}

// meanCrossing returns the mean delay of the cut arcs on a longest path, or the greatest of any arc if there are none.
func (c *Cursor) meanCrossing(arrival []float64) float64 {
	if c.value == 0 {
		greatest := 0.0
		for _, delay := range c.In.Weight {
			greatest = max(greatest, delay)
		}
		return cmp.Or(greatest, 1)
	}
	crossings := 0.0
	for v := int32(slices.Index(arrival, c.value)); arrival[v] > 0; {
		tails, delays := c.In.Arcs(v)
		for i, u := range tails {
			cut := c.labels[u] != c.labels[v]
			if cut && arrival[u]+delays[i] == arrival[v] || !cut && arrival[u] == arrival[v] {
				// A crossing that adds next to nothing would only make the rest too sharp.
				crossings += min(1, 100*(arrival[v]-arrival[u])/c.value)
				v = u
				break
			}
		}
	}
	return c.value / crossings
}

func (c *Cursor) into(v int32, part int) (length, crossing float64) {
	tails, delays := c.In.Arcs(v)
	return c.extend(tails, delays, c.head, part)
}

func (c *Cursor) outOf(v int32, part int) (length, crossing float64) {
	heads, delays := c.Out.Arcs(v)
	return c.extend(heads, delays, c.tail, part)
}

// extend returns the soft length of the paths over some arcs of a vertex in the given part, and the dearest of them that is cut.
func (c *Cursor) extend(others []int32, delays, lengths []float64, part int) (length, crossing float64) {
	for i, u := range others {
		via := lengths[u]
		if c.labels[u] != part {
			delay := min(delays[i]/c.softness, tooLong)
			via, crossing = via+delay, max(crossing, delay)
		}
		if i > 0 {
			via = softMax(length, via)
		}
		length = via
	}
	return length, crossing
}

// tooLong keeps soft lengths finite, whatever the range of the delays.
const tooLong = 1e100

// through returns the soft length of the paths through v in a part, less that of all, and the most that a move takes off it.
func (c *Cursor) through(v int32, part int) (length, saving float64) {
	head, in := c.into(v, part)
	tail, out := c.outOf(v, part)
	return head + tail - c.all, in + out
}

// LeastGain returns the gain if no arc of vertex i were cut.
func (c *Cursor) LeastGain(i int) float64 {
	length, saving := c.through(int32(i), c.labels[i])
	c.priced, c.before = int32(i), length
	return c.change(length, length-saving)
}

// Gain returns the change in the soft maximum if vertex i moved.
func (c *Cursor) Gain(i, to int) float64 {
	if c.priced != int32(i) {
		c.LeastGain(i)
	}
	after, _ := c.through(int32(i), to)
	return c.change(c.before, after)
}

// change returns the gain when the paths through one vertex go from one soft length to another.
func (c *Cursor) change(before, after float64) float64 {
	if max(before, after) < -softReach {
		return 0
	}
	// Where nearly all paths pass the vertex, the others are lost in rounding.
	const leastRest = 1e-6
	rest := math.Log(max(1-math.Exp(before), leastRest))
	return c.softness * (softMax(rest, after) - softMax(rest, before))
}

// Move puts vertex i in another part.
func (c *Cursor) Move(i, to int) {
	c.labels[i], c.priced = to, -1
	c.head[i], _ = c.into(int32(i), to)
	c.tail[i], _ = c.outOf(int32(i), to)
}

// A length softReach below another adds nothing to it.
const softReach, softSteps = 16, 64

// softExcess holds log(1 + exp(−x)), at softSteps values of x to a unit.
var softExcess = func() (table [softReach*softSteps + 2]float64) {
	for i := range softReach * softSteps {
		table[i] = math.Log1p(math.Exp(-float64(i) / softSteps))
	}
	return table
}()

// softMax returns log(exp a + exp b), to five places.
func softMax(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	x := (a - b) * softSteps
	if x >= softReach*softSteps {
		return a
	}
	i := int(x)
	return a + softExcess[i] + (softExcess[i+1]-softExcess[i])*(x-float64(i))
}
