package termflow

import (
	"cmp"
	"context"
	"iter"
	"slices"
)

// weightedOrder is an order of a term's pins, and its share in a mean of greedy vertices.
type weightedOrder struct {
	order  []int
	weight float64
	// Only order[from:to] differs from the order before.
	from, to int
}

// decomposer holds the memory that one term after another reuses.
type decomposer struct {
	sorted, order []int
	// slack[k] is what the orders to come must leave between the value of k pins
	// and their entries at the first k of sorted. gap[k] is what the current order leaves.
	slack, gap []float64
	// ends marks the prefixes at which blocks end.
	ends []bool
}

// of yields at most len(point) orders whose greedy vertices, for the concave function
// of a count with the given values, average to point. It takes O(k) for each,
// and stops short when ctx ends.
//
// With the pins sorted by falling entry, the prefixes that have no slack cut them
// into blocks. The order that reverses each block leaves the most slack inside it, and
// is given weight until some prefix has none left. That splits its block.
func (c *decomposer) of(ctx context.Context, values, point []float64) iter.Seq[weightedOrder] {
	return func(yield func(weightedOrder) bool) {
		size := len(point)
		c.sort(values, point)
		c.reverse(values, 0, size)
		current := weightedOrder{order: c.order, to: size}
		for mass := 1.0; ctx.Err() == nil; {
			split := 0
			current.weight = mass
			for k := 1; k < size; k++ {
				if c.slack[k] < current.weight*c.gap[k] && c.gap[k] > 0 {
					current.weight, split = max(0, c.slack[k]/c.gap[k]), k
				}
			}
			if current.weight > 0 {
				if !yield(current) || split == 0 {
					return
				}
				current.from, current.to = size, 0
			} else if split == 0 {
				return
			}
			mass -= current.weight
			for k := range c.slack {
				c.slack[k] -= current.weight * c.gap[k]
			}
			from, to := c.blockAround(split)
			c.reverse(values, from, split)
			c.reverse(values, split, to)
			current.from, current.to = min(current.from, from), max(current.to, to)
		}
	}
}

func (c *decomposer) sort(values, point []float64) {
	c.sorted = c.sorted[:0]
	for place := range point {
		c.sorted = append(c.sorted, place)
	}
	slices.SortFunc(c.sorted, func(i, j int) int { return cmp.Compare(point[j], point[i]) })
	c.order = append(c.order[:0], c.sorted...)
	c.slack, c.gap = append(c.slack[:0], values...), append(c.gap[:0], values...)
	c.ends = append(c.ends[:0], make([]bool, len(values))...)
	sum := values[0]
	for k, place := range c.sorted {
		sum += point[place]
		c.slack[k+1] -= sum
	}
}

// reverse makes the places from to to of sorted a block.
func (c *decomposer) reverse(values []float64, from, to int) {
	for k := from; k < to; k++ {
		mirror := to - (k - from)
		c.order[k] = c.sorted[mirror-1]
		c.gap[k] = values[k] - values[from] - (values[to] - values[mirror])
	}
	c.ends[from], c.ends[to] = true, true
}

func (c *decomposer) blockAround(k int) (from, to int) {
	from, to = k, k
	for !c.ends[from] {
		from--
	}
	for !c.ends[to] {
		to++
	}
	return from, to
}
