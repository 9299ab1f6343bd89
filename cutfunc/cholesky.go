package cutfunc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/internal/paged"
)

// partialCholesky is the Cholesky factor L of a matrix's block on some of its
// elements, the pivots. With k of them a change takes O(k²), whatever the size of
// the matrix. Elements leave by Givens rotations, which keep L accurate over any
// number of changes.
//
// Gains come from probes. The probe of element i solves L·x = b, where b is i's
// column of the matrix, or its unit vector if i is a pivot. A probe takes O(k²) to
// solve, but follows a change of L in O(k), so the latest changes are kept and a
// probe catches up with them when it is next used.
type partialCholesky struct {
	// matrix has both triangles filled.
	matrix *mat.SymDense
	pivots []int
	// rows[r] has r+1 entries. Past its length it keeps rows to reuse.
	rows [][]float64

	// clock counts the changes. Change number t is at t mod len(changes).
	clock   int
	changes [32]change

	probes []*probe
	// probeOf holds each element's place in probes, plus one.
	probeOf paged.Array[int32]
	// hand is the next probe to consider for reuse.
	hand  int
	block []float64
}

// change is the arrival of a pivot with its row of L, or the departure of the
// pivot at a position with the cosine and sine of each rotation.
type change struct {
	element int
	// from is the position of a pivot that left, or -1 for an arrival.
	from    int
	numbers []float64
}

type probe struct {
	element, clock int
	isPivot        bool
	x              []float64
	// ratio is the factor by which flipping the element multiplies the determinant.
	ratio float64
}

func newPartialCholesky(matrix *mat.SymDense) *partialCholesky {
	return &partialCholesky{matrix: matrix, probeOf: paged.New[int32](matrix.SymmetricDim())}
}

// fillLowerTriangle makes each row of a readable in one piece.
func fillLowerTriangle(a *mat.SymDense) {
	raw := a.RawSymmetric()
	for i := range raw.N {
		for j := range i {
			raw.Data[i*raw.Stride+j] = raw.Data[j*raw.Stride+i]
		}
	}
}

// rowOf returns row i of a matrix that has both triangles filled.
func rowOf(a *mat.SymDense, i int) []float64 {
	raw := a.RawSymmetric()
	return raw.Data[i*raw.Stride:][:raw.N]
}

// halfLogDet returns ½ log det of the pivots' block, with a logarithm only when the product needs one.
func (p *partialCholesky) halfLogDet() float64 {
	sum, product := 0.0, 1.0
	for r, row := range p.rows {
		product *= row[r]
		if product < 1e-100 || product > 1e100 {
			sum += math.Log(product)
			product = 1
		}
	}
	return sum + math.Log(product)
}

// probe returns the probe of i, up to date.
func (p *partialCholesky) probe(i int, isPivot bool) *probe {
	var q *probe
	if place := p.probeOf.Get(int32(i)); place > 0 {
		q = p.probes[place-1]
	} else {
		q = p.newProbe(i)
	}
	if q.clock == p.clock {
		return q
	}
	if p.isStale(q) {
		p.solve(q, isPivot)
	}
	for ; q.clock < p.clock; q.clock++ {
		p.follow(q, &p.changes[q.clock%len(p.changes)])
	}
	q.ratio = floats.Dot(q.x, q.x)
	if !isPivot {
		q.ratio = rowOf(p.matrix, i)[i] - q.ratio
	}
	return q
}

const unsolved = -1

// isStale reports whether q cannot catch up, or would be quicker to solve afresh.
func (p *partialCholesky) isStale(q *probe) bool {
	return q.clock == unsolved || p.clock-q.clock > min(len(p.changes), 2+len(p.pivots)/2)
}

// newProbe reuses a stale probe if one is at hand, so that memory follows the probes in use.
func (p *partialCholesky) newProbe(i int) *probe {
	place := len(p.probes)
	for range min(4, len(p.probes)) {
		p.hand = (p.hand + 1) % len(p.probes)
		if p.isStale(p.probes[p.hand]) {
			place = p.hand
			*p.probeOf.At(int32(p.probes[place].element)) = 0
			break
		}
	}
	if place == len(p.probes) {
		p.probes = append(p.probes, &probe{})
	}
	*p.probeOf.At(int32(i)) = int32(place + 1)
	q := p.probes[place]
	q.element, q.clock = i, unsolved
	return q
}

// solve is forward substitution.
func (p *partialCholesky) solve(q *probe, isPivot bool) {
	x := resize(q.x, len(p.pivots))
	first := 0
	if isPivot {
		clear(x)
		first = slices.Index(p.pivots, q.element)
		x[first] = 1
	} else {
		column := rowOf(p.matrix, q.element)
		for r, pivot := range p.pivots {
			x[r] = column[pivot]
		}
	}
	for r := first; r < len(x); r++ {
		row := p.rows[r]
		x[r] = (x[r] - floats.Dot(row[first:r], x[first:r])) / row[r]
	}
	q.x, q.clock, q.isPivot = x, p.clock, isPivot
}

func (p *partialCholesky) follow(q *probe, c *change) {
	x := q.x
	if c.from < 0 {
		entry := 0.0
		if !q.isPivot {
			entry = rowOf(p.matrix, c.element)[q.element]
		}
		q.x = append(q.x, (entry-floats.Dot(c.numbers[:len(x)], x))/c.numbers[len(x)])
		return
	}
	carried := x[c.from]
	for k, next := range x[c.from+1:] {
		cos, sin := c.numbers[2*k], c.numbers[2*k+1]
		x[c.from+k] = cos*carried + sin*next
		carried = cos*next - sin*carried
	}
	q.x = x[:len(x)-1]
}

// record starts the entry of a change. The element's own probe is of the other kind from now on.
func (p *partialCholesky) record(element, from int) *change {
	if place := p.probeOf.Get(int32(element)); place > 0 {
		p.probes[place-1].clock = unsolved
	}
	c := &p.changes[p.clock%len(p.changes)]
	*c = change{element: element, from: from, numbers: c.numbers[:0]}
	p.clock++
	return c
}

// add makes i a pivot.
func (p *partialCholesky) add(i int) {
	q, k := p.probe(i, false), len(p.pivots)
	c := p.record(i, -1)
	c.numbers = append(append(c.numbers, q.x...), math.Sqrt(q.ratio))
	p.rows = resizeKeeping(p.rows, k+1)
	p.rows[k] = append(p.rows[k][:0], c.numbers...)
	p.pivots = append(p.pivots, i)
}

// resizeKeeping returns rows at length n, with whatever lay past its length.
func resizeKeeping(rows [][]float64, n int) [][]float64 { return slices.Grow(rows, n-len(rows))[:n] }

// remove deletes the row of pivot i, and rotates the later rows back into a triangle.
func (p *partialCholesky) remove(i int) {
	at, last := slices.Index(p.pivots, i), len(p.pivots)-1
	c := p.record(i, at)
	p.pivots = slices.Delete(p.pivots, at, at+1)
	spare := p.rows[at]
	copy(p.rows[at:], p.rows[at+1:])
	p.rows[last] = spare
	p.rows = p.rows[:last]
	for r := at; r < last; r++ {
		a, b := p.rows[r][r], p.rows[r][r+1]
		length := math.Sqrt(a*a + b*b)
		cos, sin := a/length, b/length
		c.numbers = append(c.numbers, cos, sin)
		for _, row := range p.rows[r:] {
			row[r], row[r+1] = cos*row[r]+sin*row[r+1], cos*row[r+1]-sin*row[r]
		}
		p.rows[r] = p.rows[r][:r+1]
	}
}

// flip adds i or removes it.
func (p *partialCholesky) flip(i int, isPivot bool) {
	if isPivot {
		p.remove(i)
	} else {
		p.add(i)
	}
}

// groupGain returns the change in halfLogDet from flipping a group. For pivots that
// is ½ log det of their block in the inverse, and for others of their Schur complement.
func (p *partialCholesky) groupGain(group []int, arePivots bool) float64 {
	k := len(group)
	p.block = resize(p.block, k*k)
	for r, i := range group {
		x := p.probe(i, arePivots).x
		for c, j := range group[:r+1] {
			entry := floats.Dot(x, p.probes[p.probeOf.Get(int32(j))-1].x)
			if !arePivots {
				entry = rowOf(p.matrix, i)[j] - entry
			}
			p.block[r*k+c] = entry
		}
	}
	return halfLogDet(p.block, k)
}
