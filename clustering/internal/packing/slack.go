package packing

import (
	"slices"
	"sort"
)

// leastSlack fills one bin at a time: the first free item of order, which has
// terminals first and then falling sizes, and the others that leave least room.
// It finds exact fits that first-fit misses, such as 3+2+2 twice in bins of 7.
func leastSlack(order []int32, sizes []float64, terminals []int32, capacity float64) (labels []int32, count int) {
	f := filler{snug: capacity * 1e-6, sizes: make([]float64, len(order)), skip: make([]int, len(order)+1)}
	plain := 0
	for at, item := range order {
		f.sizes[at], f.skip[at+1] = sizes[item], at+1
		plain += int(terminals[item])
	}
	// Few items can afford a long search for each bin.
	steps := min(max(1<<21/len(order), 16), 4096)
	labels = make([]int32, len(order))
	for first := 0; first < len(order); first = f.free(first) {
		f.best, f.leastRoom, f.steps = f.best[:0], capacity-f.sizes[first], steps
		f.fill(max(first+1, plain), f.leastRoom)
		for _, at := range append(f.best, first) {
			labels[order[at]], f.skip[at] = int32(count), at+1
		}
		count++
	}
	return labels, count
}

// filler searches the subsets of the free items, by their places in the order.
type filler struct {
	sizes []float64
	// skip leads from a place to the first free one at or after it.
	skip         []int
	chosen, best []int
	leastRoom    float64
	// snug is room so small that no better filling is sought.
	snug float64
	// steps is how many more complete fillings may be tried.
	steps int
}

func (f *filler) free(at int) int {
	for f.skip[at] != at {
		f.skip[at] = f.skip[f.skip[at]]
		at = f.skip[at]
	}
	return at
}

// next returns the first free place, from the given one on, whose size is small enough.
func (f *filler) next(from int, small func(size float64) bool) int {
	return f.free(from + sort.Search(len(f.sizes)-from, func(i int) bool { return small(f.sizes[from+i]) }))
}

func (f *filler) fill(from int, room float64) {
	at := f.next(from, func(size float64) bool { return size <= room })
	if at == len(f.sizes) {
		f.steps--
		if room < f.leastRoom || len(f.best) == 0 {
			f.best, f.leastRoom = slices.Clone(f.chosen), room
		}
		if room <= f.snug {
			f.steps = 0
		}
		return
	}
	for ; at < len(f.sizes) && f.steps > 0; at = f.next(at, func(size float64) bool { return size < f.sizes[at] }) {
		f.chosen = append(f.chosen, at)
		f.fill(at+1, room-f.sizes[at])
		f.chosen = f.chosen[:len(f.chosen)-1]
	}
}
