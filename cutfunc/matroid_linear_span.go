package cutfunc

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A real sketch has spare coordinates, which keep the projection well conditioned.
// The last few are never pivots: what is left in them decides whether a vector is independent.
const (
	spareCoordinates = 24
	checkCoordinates = 8
)

// sketch projects the columns of the matrix [I B], and those of its dual [−Bᵀ I], by
// giving each column of I a Gaussian vector. It takes O(room) for each entry of B that is not zero.
func (f *LinearMatroid) sketch(room int) spanMaker {
	length := room + spareCoordinates
	random := rand.New(rand.NewPCG(1, uint64(room)))
	primal, dual := make([]float64, f.n*length), make([]float64, f.n*length)
	of := func(sketches []float64, j int) []float64 { return sketches[j*length:][:length] }
	inBasis := make([]bool, f.n)
	for _, j := range f.basis {
		inBasis[j] = true
	}
	for j := range f.n {
		unit := of(dual, j)
		if inBasis[j] {
			unit = of(primal, j)
		}
		for k := range unit {
			unit[k] = random.NormFloat64()
		}
	}
	for j := range f.n {
		for row, x := range f.columns[j*f.rank:][:f.rank] {
			if !inBasis[j] && x != 0 {
				floats.AddScaled(of(primal, j), x, of(primal, f.basis[row]))
				floats.AddScaled(of(dual, f.basis[row]), -x, of(dual, j))
			}
		}
	}
	return func() [2]span { return [2]span{newRealSpan(primal, room), newRealSpan(dual, room)} }
}

// realSpan is [binarySpan] over the reals. With k members a change takes O(k²) and a question O(k).
type realSpan struct {
	sketches []float64
	length   int
	// members holds the element in each slot, or -1.
	members []int
	// regular and null hold the rows, each a sum of sketches and then a tag. Regular
	// row r is 1 at pivots[r], where the others are 0.
	regular, null, spare [][]float64
	pivots               []int
	removals             int
}

func newRealSpan(sketches []float64, room int) *realSpan {
	return &realSpan{sketches: sketches, length: room + spareCoordinates, members: slices.Repeat([]int{-1}, room)}
}

func (s *realSpan) rank() int { return len(s.regular) }

func (s *realSpan) raises(element int) bool {
	sketch := s.sketches[element*s.length:][:s.length]
	first := s.length - checkCoordinates
	left := [checkCoordinates]float64(sketch[first:])
	for r, row := range s.regular {
		factor := sketch[s.pivots[r]]
		for k, x := range (*[checkCoordinates]float64)(row[first:]) {
			left[k] -= factor * x
		}
	}
	return slices.ContainsFunc(left[:], func(x float64) bool { return math.Abs(x) > rankTolerance })
}

func (s *realSpan) lowers(slot int) bool {
	_, size := largestAt(s.null, s.length+slot)
	return size <= rankTolerance
}

// largestAt returns the row with the largest entry at a coordinate, and its size.
func largestAt(rows [][]float64, at int) (best int, size float64) {
	for r, row := range rows {
		if x := math.Abs(row[at]); x > size {
			best, size = r, x
		}
	}
	return best, size
}

func (s *realSpan) add(slot, element int) {
	independent, row := s.raises(element), s.newRow()
	s.members[slot] = element
	copy(row, s.sketches[element*s.length:][:s.length])
	row[s.length+slot] = 1
	for r, other := range s.regular {
		floats.AddScaled(row, -row[s.pivots[r]], other)
	}
	if !independent {
		clear(row[:s.length])
		s.null = append(s.null, row)
		return
	}
	at := 0
	for k, x := range row[:s.length-checkCoordinates] {
		if math.Abs(x) > math.Abs(row[at]) {
			at = k
		}
	}
	floats.Scale(1/row[at], row)
	row[at] = 1
	clearCoordinate(s.regular, at, row)
	s.regular = append(s.regular, row)
	s.pivots = append(s.pivots, at)
}

func (s *realSpan) newRow() []float64 {
	if len(s.spare) == 0 {
		return make([]float64, s.length+len(s.members))
	}
	row := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	clear(row)
	return row
}

func clearCoordinate(rows [][]float64, at int, lead []float64) {
	for _, row := range rows {
		if row[at] != 0 {
			floats.AddScaled(row, -row[at]/lead[at], lead)
			row[at] = 0
		}
	}
}

func (s *realSpan) remove(slot int) {
	s.members[slot] = -1
	// Rounding grows with each change. Starting afresh this often costs less than the changes did.
	s.removals++
	if s.removals > len(s.regular)+len(s.null) {
		s.restart()
		return
	}
	at := s.length + slot
	var spent []float64
	if r, size := largestAt(s.null, at); size > rankTolerance {
		spent = s.null[r]
		s.null = slices.Delete(s.null, r, r+1)
		clearCoordinate(s.null, at, spent)
	} else {
		r, _ = largestAt(s.regular, at)
		spent = s.regular[r]
		s.regular = slices.Delete(s.regular, r, r+1)
		s.pivots = slices.Delete(s.pivots, r, r+1)
		for _, row := range s.null {
			row[at] = 0
		}
	}
	clearCoordinate(s.regular, at, spent)
	s.spare = append(s.spare, spent)
}

func (s *realSpan) restart() {
	s.spare = slices.Concat(s.spare, s.regular, s.null)
	s.regular, s.null, s.pivots = s.regular[:0], s.null[:0], s.pivots[:0]
	s.removals = 0
	for slot, element := range s.members {
		if element >= 0 {
			s.add(slot, element)
		}
	}
}
