package cutfunc

import (
	"math/bits"

	"github.com/symsub/symsub/internal/paged"
	"github.com/symsub/symsub/settheory"
)

// cutRankCursor keeps the matrix M between one side and the rest after pivoting on
// a largest regular submatrix. The rows and columns of that submatrix are the
// pivoted vertices, and their number is twice the cut-rank.
//
// The pivoted matrix is stored as a bipartite graph, the links, so that rows and
// columns are treated alike. Its invariant is that no two unpivoted vertices are
// linked: M has no rank left outside the submatrix. Only the vertices of the side
// and those next to it need a slot, which is a coordinate of the bit vectors.
type cutRankCursor struct {
	f    *CutRank
	rank int
	// slotOf holds each vertex's slot plus one, and vertexAt is its inverse.
	slotOf   paged.Array[int32]
	vertexAt []int32
	free     []int32

	links           bitVectors
	inside, pivoted bitVector
	scratch         []uint64
}

func newCutRankCursor(f *CutRank, side settheory.Set) *cutRankCursor {
	c := &cutRankCursor{f: f, slotOf: paged.New[int32](f.Len())}
	for v := range side.All() {
		c.Flip(v)
	}
	return c
}

func (c *cutRankCursor) Value() float64 { return float64(c.rank) }

// slot returns the slot of v, or -1.
func (c *cutRankCursor) slot(v int32) int { return int(c.slotOf.Get(v)) - 1 }

// sideMask returns the word to xor with inside for the slots on the same side as s.
func (c *cutRankCursor) sideMask(s int) uint64 {
	if s >= 0 && c.inside.has(s) {
		return 0
	}
	return ^uint64(0)
}

// addImage adds to sum the unit vector of a slot, modulo the span of M's vectors
// on that side. Only the coordinates of the side mean anything.
func (c *cutRankCursor) addImage(sum bitVector, s int) {
	if c.pivoted.has(s) {
		sum.xor(c.links.at(s))
	} else {
		sum.flip(s)
	}
}

// images adds the images of v and of its neighbours on its own side. It reports
// whether one of those has no slot, and so is independent of everything.
func (c *cutRankCursor) images(v int, own, around bitVector) (fresh bool) {
	s := c.slot(int32(v))
	side := c.sideMask(s)
	if s >= 0 {
		c.addImage(own, s)
	}
	for _, u := range c.f.neighbors(v) {
		switch t := c.slot(u); {
		case c.sideMask(t) != side:
		case t < 0:
			fresh = true
		default:
			c.addImage(around, t)
		}
	}
	for w, word := range c.inside {
		own[w] &= word ^ side
		around[w] &= word ^ side
	}
	return fresh
}

// vectors returns count zero vectors, valid until the next call.
func (c *cutRankCursor) vectors(count int) bitVectors {
	c.scratch = resize(c.scratch, count*c.links.stride)
	clear(c.scratch)
	return bitVectors{c.scratch, c.links.stride}
}

// Gain is the rank of the two images of v, less one.
func (c *cutRankCursor) Gain(v int) float64 {
	pair := c.vectors(2)
	own, around := pair.at(0), pair.at(1)
	fresh := c.images(v, own, around)
	var inOwn, inAround, inSum uint64
	for w, word := range own {
		inOwn |= word
		inAround |= around[w]
		inSum |= word ^ around[w]
	}
	gain, freshOwn := -1.0, c.slot(int32(v)) < 0
	if freshOwn || inOwn != 0 {
		gain++
	}
	if fresh || inAround != 0 && inSum != 0 {
		gain++
	}
	return gain
}

func (c *cutRankCursor) GroupGain(group []int) float64 {
	if len(group) == 1 {
		return c.Gain(group[0])
	}
	c.giveSlots(group...)
	images := c.vectors(2 * len(group))
	for k, v := range group {
		c.images(v, images.at(2*k), images.at(2*k+1))
	}
	return float64(images.eliminate(2*len(group)) - len(group))
}

// Flip takes the row or column of v out of M, and puts it in on the other side.
func (c *cutRankCursor) Flip(v int) {
	c.giveSlots(v)
	s := c.slot(int32(v))
	oldSide := c.sideMask(s)
	if c.pivoted.has(s) {
		heir := c.unpivotedLink(s, oldSide)
		if heir < 0 {
			heir = c.pivotedLink(s)
			c.rank--
		}
		c.pivot(s, heir)
	}
	links := c.links.at(s)
	c.mirror(s)
	clear(links)

	c.inside.flip(s)
	for _, u := range c.f.neighbors(v) {
		if t := c.slot(u); c.sideMask(t) == oldSide {
			c.addImage(links, t)
		}
	}
	c.mirror(s)
	if partner := c.unpivotedLink(s, oldSide); partner >= 0 {
		c.pivot(s, partner)
		c.rank++
	}
}

// mirror flips s in the links of each slot that s links to.
func (c *cutRankCursor) mirror(s int) {
	for t := range c.links.at(s).all() {
		c.links.at(t).flip(s)
	}
}

// unpivotedLink returns an unpivoted slot on the given side that s links to, or -1.
func (c *cutRankCursor) unpivotedLink(s int, side uint64) int {
	for w, word := range c.links.at(s) {
		word &= (c.inside[w] ^ side) &^ c.pivoted[w]
		if word != 0 {
			return w*64 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// pivotedLink returns a pivoted slot that s links to. A pivoted s has one, as the submatrix is regular.
func (c *cutRankCursor) pivotedLink(s int) int {
	for t := range c.links.at(s).all() {
		if c.pivoted.has(t) {
			return t
		}
	}
	return -1
}

// pivot exchanges two linked slots.
func (c *cutRankCursor) pivot(s, t int) {
	ofS, ofT := c.links.at(s), c.links.at(t)
	ofS.flip(s)
	ofT.flip(t)
	for _, pair := range [2][2]bitVector{{ofS, ofT}, {ofT, ofS}} {
		for other := range pair[0].all() {
			if other != s && other != t {
				c.links.at(other).xor(pair[1])
			}
		}
	}
	for w := range ofS {
		ofS[w], ofT[w] = ofT[w], ofS[w]
	}
	ofS.flip(s)
	ofT.flip(t)
	c.pivoted.flip(s)
	c.pivoted.flip(t)
}

// giveSlots makes sure that the vertices and their neighbours have slots.
func (c *cutRankCursor) giveSlots(vertices ...int) {
	if len(c.vertexAt)-len(c.free) == c.f.Len() {
		return
	}
	most := 0
	for _, v := range vertices {
		most += 1 + len(c.f.neighbors(v))
	}
	if len(c.free) < most && len(c.vertexAt) < c.f.Len() {
		c.makeRoom(most)
	}
	for _, v := range vertices {
		c.giveSlot(int32(v))
		for _, u := range c.f.neighbors(v) {
			c.giveSlot(u)
		}
	}
}

func (c *cutRankCursor) giveSlot(v int32) {
	if c.slot(v) < 0 {
		s := c.free[len(c.free)-1]
		c.free = c.free[:len(c.free)-1]
		c.vertexAt[s] = v
		*c.slotOf.At(v) = s + 1
	}
}

// makeRoom frees the slots of the vertices that are outside and have no links. If that
// leaves few, it adds more, so that its linear time is spread over many flips.
func (c *cutRankCursor) makeRoom(wanted int) {
	const vacant = -1
	for s, v := range c.vertexAt {
		if v != vacant && !c.inside.has(s) && c.links.at(s).first() < 0 {
			*c.slotOf.At(v) = 0
			c.vertexAt[s] = vacant
			c.free = append(c.free, int32(s))
		}
	}
	slots := len(c.vertexAt)
	if len(c.free) >= wanted+slots/8 {
		return
	}
	stride := (min(c.f.Len(), slots+max(wanted, slots/2)) + 63) / 64
	links := newBitVectors(64*stride, 64*stride)
	for s := range slots {
		copy(links.at(s), c.links.at(s))
	}
	more := make(bitVector, stride-c.links.stride)
	c.links = links
	c.inside = append(c.inside, more...)
	c.pivoted = append(c.pivoted, more...)
	for s := slots; s < 64*stride; s++ {
		c.vertexAt = append(c.vertexAt, vacant)
		c.free = append(c.free, int32(s))
	}
}
