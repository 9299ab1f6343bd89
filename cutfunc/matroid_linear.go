package cutfunc

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// LinearMatroid is the connectivity function of the columns of a real matrix:
//
//	f(S) = r(S) + r(V∖S) − r(V),
//
// where r is the rank. It is the dimension that the spans of the two sides share.
//
// Ranks are numerical: what is left of a column after elimination counts as zero
// below about 1e-9 of its size. Columns may have any scales, but rows should have
// similar ones, and columns that are nearly that close to dependent make no exact
// matroid. It never changes once built.
type LinearMatroid struct {
	// columns holds n columns of rank entries: the matrix in a basis of its own columns.
	columns []float64
	n, rank int
	// basis holds the column that is the unit vector of each row.
	basis      []int
	directions directions
	sketches   *sketches
}

const rankTolerance = 1e-9

// NewLinearMatroid returns the connectivity function whose element j is column j
// of an m×n matrix of finite entries, in O(mn·min(m, n)).
func NewLinearMatroid(matrix mat.Matrix) (*LinearMatroid, error) {
	if capability.IsNil(matrix) {
		return nil, errors.New("linear matroid: the matrix is nil")
	}
	if err := checkFinite(matrix, &settings{}); err != nil {
		return nil, fmt.Errorf("linear matroid: %w", err)
	}
	m, n := matrix.Dims()
	given := LinearMatroid{columns: make([]float64, m*n), n: n, rank: m}
	f := &LinearMatroid{n: n, directions: directions{rows: make([][]rowEntry, m)}}
	for j := range n {
		column := mat.Col(given.columns[j*m:][:m], j, matrix)
		rescale(column)
		f.directions.addColumn(column)
	}
	t := given.newTableau()
	// Complete pivoting keeps the entries of the reduced matrix small.
	for {
		best, largest := -1, rankTolerance
		for j := range n {
			if _, size := t.freePivot(j); size > largest {
				best, largest = j, size
			}
		}
		if best < 0 {
			break
		}
		t.add(best)
	}
	f.rank = t.rank
	f.basis = slices.DeleteFunc(slices.Clone(t.owner), func(j int) bool { return j == noOwner })
	for j := range n {
		for row, x := range t.column(j) {
			if t.owner[row] != noOwner {
				f.columns = append(f.columns, x)
			}
		}
	}
	limit := int(math.Sqrt(float64(n*f.rank))) / 4
	if limit < leastRoom/2 {
		limit = 0
	}
	f.sketches = newSketches(n, limit, f.wholeCursor, f.sketch)
	return f, nil
}

// Len returns the number of columns.
func (f *LinearMatroid) Len() int { return f.n }

// Eval returns the connectivity of s, in O(nr²) for a matrix of rank r, or in
// O(k³) for a smaller side of k at which a cursor is quick.
func (f *LinearMatroid) Eval(s settheory.Set) float64 {
	if min(s.Len(), f.n-s.Len()) < f.sketches.limit {
		return f.NewCursor(s).Value()
	}
	return float64(f.rankOf(s) + f.rankOf(s.Complement()) - f.rank)
}

func (f *LinearMatroid) rankOf(s settheory.Set) int {
	part := LinearMatroid{columns: make([]float64, 0, s.Len()*f.rank), n: s.Len(), rank: f.rank}
	for j := range s.All() {
		part.columns = append(part.columns, f.columns[j*f.rank:][:f.rank]...)
	}
	return part.tableauOf(settheory.FullSet(part.n)).rank
}

// Prefixes implements [submodular.Prefixer], in the time of about two Evals.
func (f *LinearMatroid) Prefixes(order []int, values []float64) {
	connectivityPrefixes(f.n, func() func(int) int { return f.newTableau().add }, order, values)
}

// NewCursor implements [submodular.Incremental]. At a set of k columns, a gain takes
// O(k) and a flip O(k²) on average. Past 1,024 or √(nr)/4 columns, they take O(n) and O(nr).
func (f *LinearMatroid) NewCursor(start settheory.Set) submodular.Cursor {
	return f.sketches.newCursor(start)
}

func (f *LinearMatroid) wholeCursor(start settheory.Set) submodular.Cursor {
	return &linearCursor{f: f, inside: f.tableauOf(start), outside: f.tableauOf(start.Complement())}
}

// ConcurrentSafe implements [submodular.Concurrent]. It is true.
func (*LinearMatroid) ConcurrentSafe() bool { return true }

type linearCursor struct {
	f               *LinearMatroid
	inside, outside *tableau
	flips           int
}

func (c *linearCursor) Value() float64 { return float64(c.inside.rank + c.outside.rank - c.f.rank) }

// sides returns the side that holds j, and then the other.
func (c *linearCursor) sides(j int) (from, to *tableau) {
	if c.inside.members.Contains(j) {
		return c.inside, c.outside
	}
	return c.outside, c.inside
}

func (c *linearCursor) Gain(j int) float64 {
	from, to := c.sides(j)
	gain := 0.0
	if _, size := to.freePivot(j); size > rankTolerance {
		gain++
	}
	if row, heir := from.heir(j); row >= 0 && heir == noOwner {
		gain--
	}
	return gain
}

func (c *linearCursor) Flip(j int) {
	from, to := c.sides(j)
	from.remove(j)
	to.add(j)
	// Rounding grows with each pivot. Starting afresh this often costs as much as the flips did.
	c.flips++
	if c.flips > c.f.rank {
		c.inside, c.outside, c.flips = c.f.tableauOf(c.inside.members), c.f.tableauOf(c.outside.members), 0
	}
}

const noOwner = -1

// tableau is a matrix after Gauss–Jordan elimination on a basis of some of its
// columns, the members. Each column of the basis owns the row of its pivot, and
// every member is zero in the rows that have no owner.
type tableau struct {
	columns []float64
	owner   []int
	members settheory.Set
	rank    int
}

func (f *LinearMatroid) newTableau() *tableau {
	return &tableau{columns: slices.Clone(f.columns), owner: slices.Repeat([]int{noOwner}, f.rank), members: settheory.NewSet(f.n)}
}

func (f *LinearMatroid) tableauOf(s settheory.Set) *tableau {
	t := f.newTableau()
	for j := range s.All() {
		t.add(j)
	}
	return t
}

func (t *tableau) column(j int) []float64 { return t.columns[j*len(t.owner):][:len(t.owner)] }

// freePivot returns the place and the size of column j's largest entry in a row without an owner.
func (t *tableau) freePivot(j int) (row int, size float64) {
	for i, x := range t.column(j) {
		if t.owner[i] == noOwner && math.Abs(x) > size {
			row, size = i, math.Abs(x)
		}
	}
	return row, size
}

// heir returns the row that member j owns, or -1, and the other member best able to take it over.
func (t *tableau) heir(j int) (row, heir int) {
	row, heir = slices.Index(t.owner, j), noOwner
	if row < 0 {
		return row, heir
	}
	largest := rankTolerance
	for other := range t.members.All() {
		if size := math.Abs(t.column(other)[row]); other != j && size > largest {
			heir, largest = other, size
		}
	}
	return row, heir
}

// add makes j a member, and returns the rank.
func (t *tableau) add(j int) int {
	t.members.Add(j)
	if row, size := t.freePivot(j); size > rankTolerance {
		t.pivot(row, j)
		t.rank++
	}
	return t.rank
}

func (t *tableau) remove(j int) {
	switch row, heir := t.heir(j); {
	case heir != noOwner:
		t.pivot(row, heir)
	case row >= 0:
		t.owner[row] = noOwner
		t.rank--
	}
	t.members.Remove(j)
}

func (t *tableau) pivot(row, j int) {
	lead := t.column(j)
	for other := range t.members.GroundSize() {
		if column := t.column(other); other != j && column[row] != 0 {
			factor := column[row] / lead[row]
			floats.AddScaled(column, -factor, lead)
			column[row] = factor
		}
	}
	clear(lead)
	lead[row], t.owner[row] = 1, j
}
