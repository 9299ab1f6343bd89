package measure

import (
	"slices"

	"github.com/symsub/symsub/internal/flat"
)

// pieces is the cursor of [Connected]. It keeps the connected pieces of every part.
type pieces struct {
	*strays
	labels  []int
	pieceOf []int32
	// size counts each piece's elements, and slot is its place in its part's list.
	size, slot []int32
	spare      []int32
	parts      []partPieces
	value      int32
	split      splitSearch
}

type partPieces struct {
	list []int32
	// size counts the part's elements, and main is its largest piece, or -1.
	size, main int32
}

func (m *strays) NewCursor(start Partition) Cursor {
	c := &pieces{strays: m, labels: start.Labels, parts: make([]partPieces, start.Parts)}
	var count int
	if len(start.Labels) > 0 {
		c.pieceOf, count = m.network.Components(flat.Convert[int32](start.Labels))
	}
	c.size, c.slot = make([]int32, count), make([]int32, count)
	for v, piece := range c.pieceOf {
		part := &c.parts[c.labels[v]]
		if c.size[piece] == 0 {
			c.slot[piece] = int32(len(part.list))
			part.list = append(part.list, piece)
		}
		c.size[piece] += m.count[v]
		part.size += m.count[v]
	}
	for part := range c.parts {
		c.parts[part].main = -1
		c.findMain(part)
		c.value += c.straysOf(part)
	}
	c.split.vertex = -1
	return c
}

func (c *pieces) Value() float64 { return float64(c.value) }

func (c *pieces) mainSize(part int) int32 {
	if main := c.parts[part].main; main >= 0 {
		return c.size[main]
	}
	return 0
}

func (c *pieces) straysOf(part int) int32 { return c.parts[part].size - c.mainSize(part) }

// findMain skips its scan when the main piece still holds half of the part.
func (c *pieces) findMain(part int) {
	own := &c.parts[part]
	if 2*c.mainSize(part) >= own.size {
		return
	}
	for _, piece := range own.list {
		if c.size[piece] > c.mainSize(part) {
			own.main = piece
		}
	}
}

// neighbours calls visit for the vertices that share an edge or a net with v, perhaps more than once.
func (c *pieces) neighbours(v int32, visit func(u int32)) {
	for _, u := range c.network.Adj[c.network.Start[v]:c.network.Start[v+1]] {
		visit(u)
	}
	for _, e := range c.network.Nets(v) {
		for _, u := range c.network.Pins(e) {
			if u != v {
				visit(u)
			}
		}
	}
}

// LeastGain allows for the element ceasing to be a stray, and joining up the strays beside it.
func (c *pieces) LeastGain(i int) float64 {
	if c.value == 0 {
		return 0
	}
	own, saved := c.labels[i], int32(0)
	if c.pieceOf[i] != c.parts[own].main || c.mainSize(own)-c.count[i] < c.straysOf(own) {
		saved = c.count[i]
	}
	c.neighbours(int32(i), func(u int32) {
		if part := c.labels[u]; part != own && c.pieceOf[u] != c.parts[part].main {
			saved = min(saved+c.size[c.pieceOf[u]], c.value)
		}
	})
	return float64(-saved)
}

func (c *pieces) Gain(i, to int) float64 {
	v, from := int32(i), c.labels[i]
	left := c.split.largestPiece(c, v)
	if own := &c.parts[from]; c.pieceOf[v] != own.main {
		left = c.mainSize(from)
	} else if left < c.straysOf(from) {
		for _, piece := range own.list {
			if piece != own.main {
				left = max(left, c.size[piece])
			}
		}
	}
	joined := c.count[v]
	var met [8]int32
	for _, u := range c.touched(v, to, met[:0]) {
		joined += c.size[c.pieceOf[u]]
	}
	return float64(c.mainSize(from) - left - max(joined-c.mainSize(to), 0))
}

// touched appends a neighbour of v from each piece of a part that has one.
func (c *pieces) touched(v int32, part int, met []int32) []int32 {
	c.neighbours(v, func(u int32) {
		if c.labels[u] == part && !slices.ContainsFunc(met, func(w int32) bool { return c.pieceOf[w] == c.pieceOf[u] }) {
			met = append(met, u)
		}
	})
	return met
}

func (c *pieces) Move(i, to int) {
	from := c.labels[i]
	c.value -= c.straysOf(from) + c.straysOf(to)
	c.leave(int32(i), from)
	c.join(int32(i), to)
	c.value += c.straysOf(from) + c.straysOf(to)
	c.split.vertex = -1
}

func (c *pieces) leave(v int32, part int) {
	old := c.pieceOf[v]
	for fragment := range c.split.fragments(c, v) {
		piece := c.open(part)
		for _, u := range fragment {
			c.pieceOf[u] = piece
			c.size[piece] += c.count[u]
		}
		c.size[old] -= c.size[piece]
	}
	c.size[old] -= c.count[v]
	c.parts[part].size -= c.count[v]
	if c.size[old] == 0 {
		c.close(old, part)
	}
	c.findMain(part)
}

// join renames all but the largest of the pieces that v connects.
func (c *pieces) join(v int32, part int) {
	var scratch [8]int32
	met := c.touched(v, part, scratch[:0])
	var kept int32
	if len(met) == 0 {
		kept = c.open(part)
	} else {
		kept = c.pieceOf[slices.MaxFunc(met, func(u, w int32) int { return int(c.size[c.pieceOf[u]] - c.size[c.pieceOf[w]]) })]
	}
	c.labels[v], c.pieceOf[v] = part, kept
	for _, u := range met {
		if old := c.pieceOf[u]; old != kept {
			c.rename(u, kept)
			c.size[kept] += c.size[old]
			c.close(old, part)
		}
	}
	c.size[kept] += c.count[v]
	c.parts[part].size += c.count[v]
	if c.size[kept] > c.mainSize(part) {
		c.parts[part].main = kept
	}
}

func (c *pieces) rename(first, to int32) {
	old := c.pieceOf[first]
	c.pieceOf[first] = to
	for stack := []int32{first}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		c.neighbours(v, func(u int32) {
			if c.pieceOf[u] == old {
				c.pieceOf[u] = to
				stack = append(stack, u)
			}
		})
	}
}

// open returns a new, empty piece of a part.
func (c *pieces) open(part int) int32 {
	if len(c.spare) == 0 {
		c.spare = append(c.spare, int32(len(c.size)))
		c.size, c.slot = append(c.size, 0), append(c.slot, 0)
	}
	piece, own := c.spare[len(c.spare)-1], &c.parts[part]
	c.spare = c.spare[:len(c.spare)-1]
	c.size[piece], c.slot[piece] = 0, int32(len(own.list))
	own.list = append(own.list, piece)
	return piece
}

func (c *pieces) close(piece int32, part int) {
	own := &c.parts[part]
	last := own.list[len(own.list)-1]
	own.list[c.slot[piece]], c.slot[last] = last, c.slot[piece]
	own.list = own.list[:len(own.list)-1]
	c.spare = append(c.spare, piece)
	if own.main == piece {
		own.main = -1
	}
}
