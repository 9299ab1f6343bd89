package submodular

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// Merge returns the function whose element c stands for all the elements i of f
// with labels[i] = c. The labels run from 0 without gaps.
//
// It has all of f's capabilities, except that it is a [Separator] only if f is
// [Structured] or [Decomposable], or a [Sum] of such functions.
func Merge(f Function, labels []int) (Function, error) {
	if err := checkFunction(f); err != nil {
		return nil, err
	}
	blocks, err := blocksOf(f.Len(), labels)
	if err != nil {
		return nil, err
	}
	labels = slices.Clone(labels)
	merge := func(f Function) Function { return finish(&merged{operands{f}, f, labels, blocks}) }
	parts := sumOf(f)
	if parts == nil {
		return merge(f), nil
	}
	if err := parts.weightError(); err != nil {
		return nil, err
	}
	total := &sum{operands: mapped(parts.operands, merge), n: len(blocks), factors: parts.factors}
	if parts.weights != nil {
		total.weights = make([]float64, len(blocks))
	}
	for i, w := range parts.weights {
		total.weights[labels[i]] += w
	}
	return total.checked()
}

// blocksOf returns the elements with each label.
func blocksOf(n int, labels []int) ([][]int, error) {
	if len(labels) != n {
		return nil, fmt.Errorf("there are %d labels for %d elements", len(labels), n)
	}
	found := settheory.Partition(labels).Blocks()
	blocks := make([][]int, len(found))
	for _, block := range found {
		label := labels[block[0]]
		if label < 0 || label >= len(blocks) {
			return nil, fmt.Errorf("element %d has label %d: the %d labels must run from 0 without gaps", block[0], label, len(blocks))
		}
		blocks[label] = block
	}
	return blocks, nil
}

type merged struct {
	operands
	f      Function
	labels []int
	blocks [][]int
}

// lift returns the set of f's elements that s stands for.
func (m *merged) lift(s settheory.Set) settheory.Set {
	lifted := settheory.NewSet(len(m.labels))
	for c := range s.All() {
		flipAll(lifted, m.blocks[c])
	}
	return lifted
}

// expand appends the elements of the given blocks to buffer.
func (m *merged) expand(buffer, blocks []int) []int {
	for _, c := range blocks {
		buffer = append(buffer, m.blocks[c]...)
	}
	return buffer
}

func (m *merged) Len() int                     { return len(m.blocks) }
func (m *merged) Eval(s settheory.Set) float64 { return m.f.Eval(m.lift(s)) }

func (m *merged) evalBatch(sets []settheory.Set, values []float64) {
	capability.EvalBatch(m.f, mapped(sets, m.lift), values)
}

func (m *merged) prefixes(order []int, values []float64) {
	expanded := m.expand(nil, order)
	all, end := make([]float64, len(expanded)+1), 0
	Prefixes(m.f, expanded, all)
	values[0] = all[0]
	for k, c := range order {
		end += len(m.blocks[c])
		values[k+1] = all[end]
	}
}

func (m *merged) Hyperedges() iter.Seq2[[]int, float64] {
	hyperedges := capability.Hyperedges(m.f)
	if hyperedges == nil {
		return nil
	}
	return func(yield func([]int, float64) bool) {
		var blocks []int
		for pins, weight := range hyperedges {
			blocks = blocks[:0]
			for _, i := range pins {
				blocks = append(blocks, m.labels[i])
			}
			slices.Sort(blocks)
			blocks = slices.Compact(blocks)
			if len(blocks) > 1 && !yield(blocks, weight) {
				return
			}
		}
	}
}

func (m *merged) Separate(ctx context.Context, in, out settheory.Set, modular []float64) (minimal, maximal settheory.Set, err error) {
	return separateByFlow(ctx, m, in, out, modular)
}

func (m *merged) NewCursor(start settheory.Set) Cursor {
	inner := ownCursor(m.f, m.lift(start))
	if inner == nil {
		return nil
	}
	return &mergedCursor{inner: inner, merged: m}
}

type mergedCursor struct {
	inner  GroupCursor
	merged *merged
	buffer []int
}

func (c *mergedCursor) Value() float64 { return c.inner.Value() }
func (c *mergedCursor) Flip(i int)     { flipAll(c.inner, c.merged.blocks[i]) }

func (c *mergedCursor) Gain(i int) float64 {
	block := c.merged.blocks[i]
	if len(block) == 1 {
		return c.inner.Gain(block[0])
	}
	return c.inner.GroupGain(block)
}

func (c *mergedCursor) GroupGain(group []int) float64 {
	c.buffer = c.merged.expand(c.buffer[:0], group)
	return c.inner.GroupGain(c.buffer)
}
