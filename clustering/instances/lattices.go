package instances

import (
	"math"
	"slices"
)

// blocksAlong returns how many blocks of about the given side fit along a length.
func blocksAlong(length int, side float64) int { return max(1, int(math.Round(float64(length)/side))) }

// grid fills rows, of which the last may be short.
func (b *builder) grid() {
	width := int(math.Ceil(math.Sqrt(float64(b.n))))
	height := (b.n + width - 1) / width
	tiles := blocksAlong(width, math.Sqrt(clusterLen(b.n)))
	for v := range b.n {
		row, column := v/width, v%width
		b.labels[v] = row*tiles/height*tiles + column*tiles/width
		if column > 0 {
			b.join(v-1, v, 1)
		}
		if row > 0 {
			b.join(v-width, v, 1)
		}
	}
}

// walks are the six tetrahedra of a cube, each an order in which to walk the three
// axes from its lowest corner to its highest (Kuhn's triangulation).
var walks = [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}

// mesh takes the first n tetrahedra of the least cube of cubes that has so many, and joins those that share a face.
func (b *builder) mesh() {
	side := 1
	for len(walks)*side*side*side < b.n {
		side++
	}
	blocks := blocksAlong(side, math.Cbrt(clusterLen(b.n)/float64(len(walks))))
	strides := [3]int{1, side, side * side}
	b.edges = slices.Grow(b.edges, 2*b.n)
	for v := range b.n {
		cube, walk := v/len(walks), walks[v%len(walks)]
		for _, stride := range strides {
			b.labels[v] = b.labels[v]*blocks + cube/stride%side*blocks/side
		}
		// Each face is listed by the later of its two tetrahedra.
		face := func(cube int, walk [3]int) {
			if u := cube*len(walks) + slices.Index(walks, walk); u < v {
				b.join(u, v, 1)
			}
		}
		x, y, z := walk[0], walk[1], walk[2]
		face(cube, [3]int{y, x, z})
		face(cube, [3]int{x, z, y})
		if cube/strides[z]%side > 0 {
			face(cube-strides[z], [3]int{z, x, y})
		}
	}
}
