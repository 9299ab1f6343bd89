package tally

import (
	"fmt"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/flat"
)

// Draft is a [measure.Draft] over vertices.
type Draft interface {
	Restart() bool
	// Part returns a vertex of v's part.
	Part(v int32) int32
	// Join may change the list.
	Join(vertices []int32) bool
}

// Starts reports whether the measure builds starts of its own.
func (q *Quantity) Starts() bool {
	_, ok := measure.As[measure.Starter](q.measure)
	return ok && !q.induced
}

// Start returns the labels of so many vertices, from 0 without gaps, in the measure's own
// start. It returns nil if the measure declines. from may be nil.
func (q *Quantity) Start(draft Draft, vertices int, from []int32, seed uint64) []int32 {
	starter, _ := measure.As[measure.Starter](q.measure)
	if q.Failed() {
		return nil
	}
	defer q.Catch()
	var shown []int
	if from != nil {
		shown = make([]int, q.elements)
		q.show(from, Frame{}, shown)
	}
	own := &elementDraft{Draft: draft, vertexOf: q.vertexOf}
	if own.vertexOf == nil {
		own.vertexOf = flat.Identity(q.elements)
	}
	built := starter.Start(own, shown, seed)
	if built == nil {
		return nil
	}
	if len(built) != q.elements {
		q.Fail(fmt.Errorf("its start has %d labels for %d elements", len(built), q.elements))
		return nil
	}
	labels := make([]int32, vertices)
	for i, label := range built {
		if label < 0 || label >= q.elements {
			q.Fail(fmt.Errorf("its start has the label %d, which is no part of a draft of %d elements", label, q.elements))
			return nil
		}
		labels[own.vertexOf[i]] = int32(label)
	}
	flat.Compact(labels)
	return labels
}

// elementDraft shows a draft over the user's elements.
type elementDraft struct {
	Draft
	vertexOf, joining []int32
}

func (d *elementDraft) Part(i int) int { return int(d.Draft.Part(d.vertexOf[i])) }

func (d *elementDraft) Join(elements []int) bool {
	d.joining = d.joining[:0]
	for _, i := range elements {
		d.joining = append(d.joining, d.vertexOf[i])
	}
	return d.Draft.Join(d.joining)
}
