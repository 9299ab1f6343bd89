package cutfunc

import (
	"iter"
	"math"
	"math/bits"
)

// A sketch of a variable looks at this many samples at most, and sorts its categories into this many bins.
const mostSamples, mostBins = 512, 8

// sketch has a bit for each sample in each of a variable's bins.
type sketch struct {
	bins [][]uint64
	// own is the sum of c·log c over the counts of the bins.
	own float64
}

// Neighbors implements [submodular.Local], in O(n²). Each variable names the eight that
// it shares most information with, as a few hundred samples estimate that. It declines
// if that would take more than some seconds, as it does for 30,000 variables of two categories.
func (f *DiscreteMI) Neighbors() iter.Seq2[int, []int] {
	const mostSteps = 1 << 34
	samples, bins := min(int(f.samples), mostSamples), 0
	for _, column := range f.columns {
		bins += min(len(column.marks), mostBins)
	}
	if float64(bins)*float64(bins)*float64(1+samples/64) > mostSteps {
		return nil
	}
	return func(yield func(int, []int) bool) {
		rows, sketches := f.evenRows(samples), make([]sketch, f.Len())
		for j, column := range f.columns {
			sketches[j] = f.sketch(column, rows)
		}
		all := float64(samples) * math.Log(float64(samples))
		strongestNeighbors(f.Len(), func(i int, best *strongest) {
			for j, other := range sketches {
				if j != i {
					best.offer(j, all+f.shared(sketches[i], other))
				}
			}
		})(yield)
	}
}

// evenRows returns some of the distinct rows, each about as often as its frequency calls for.
func (f *DiscreteMI) evenRows(count int) (rows []int) {
	passed := 0
	for row, frequency := range f.counts {
		passed += int(frequency)
		for float64(len(rows))*f.samples < float64(passed)*float64(count) {
			rows = append(rows, row)
		}
	}
	return rows
}

func (f *DiscreteMI) sketch(column categories, rows []int) sketch {
	s := sketch{bins: make([][]uint64, min(len(column.marks), mostBins))}
	for bin := range s.bins {
		s.bins[bin] = make([]uint64, (len(rows)+63)/64)
	}
	for i, row := range rows {
		s.bins[column.codes[row]%mostBins][i/64] |= 1 << (i % 64)
	}
	for _, bin := range s.bins {
		s.own += f.xLogX[common(bin, bin)]
	}
	return s
}

// shared returns m times the information between two sketches of m samples, less m·log m.
// It takes off what chance alone gives, which would favour variables with many categories.
func (f *DiscreteMI) shared(a, b sketch) float64 {
	sum := -a.own - b.own - float64((len(a.bins)-1)*(len(b.bins)-1))/2
	for _, first := range a.bins {
		for _, second := range b.bins {
			sum += f.xLogX[common(first, second)]
		}
	}
	return sum
}

// common counts the bits that two lists of one length share.
func common(a, b []uint64) (count int) {
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return count
}
