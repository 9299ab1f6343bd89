package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
)

// Confirm holds the boundaries of an answer's clusters to Eval, if a capability
// gave them. It takes the fullest clusters first: as many as a million steps pay for
// if each Eval reads the whole function, and more until the allowed time is over.
// So the clock decides only how much of a wrong capability is looked at.
func (e *Engine) Confirm(ctx context.Context, labels []int32, boundaries []float64, allowed time.Duration) error {
	// The boundary of a lone element is rounding, with nothing to measure it by.
	if e.source == "" || e.Network == nil && e.Len() == 1 {
		return nil
	}
	began := time.Now()
	clusters := blackbox.Clusters(labels, len(boundaries))
	certain := 1 + 1<<20/(e.Len()+e.LinkEnds()+1)
	order, sizes := make([]int, 0, len(clusters)), make([]float64, len(clusters))
	for c, members := range clusters {
		if !e.trusted(members) {
			continue
		}
		order = append(order, c)
		sizes[c] = e.Size(e.LoadOf(members, 0).Weight, boundaries[c])
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), a-b) })
	set := settheory.NewSet(e.Len())
	for done, c := range order {
		if done >= certain && time.Since(began) > allowed {
			break
		}
		set.Clear()
		blackbox.Fill(set, clusters[c])
		if err := e.confirmSet(set, boundaries[c]); err != nil {
			return e.excuse(ctx, err)
		}
	}
	return nil
}

// ConfirmSize holds to Eval the size of a set that proves a budget necessary.
func (e *Engine) ConfirmSize(ctx context.Context, members []int32) error {
	if e.source == "" || e.Scale == 0 || !e.trusted(members) || e.Network == nil && e.Len() == 1 {
		return nil
	}
	labels, set := make([]int32, e.Len()), settheory.NewSet(e.Len())
	for _, v := range members {
		labels[v] = 1
	}
	blackbox.Fill(set, members)
	if e.Network == nil {
		claimed, err := e.values.Values(context.WithoutCancel(ctx), members)
		if err == nil {
			err = e.confirmSet(set, claimed[0])
		}
		return e.excuse(ctx, err)
	}
	return e.excuse(ctx, e.confirmSet(set, e.Network.Boundaries(labels, 2)[1]))
}

// trusted reports whether a capability gives the boundary of a set. A cursor gives only those of single elements.
func (e *Engine) trusted(members []int32) bool {
	return e.Network != nil || e.values.Assembled || len(members) == 1
}

func (e *Engine) confirmSet(set settheory.Set, claimed float64) error {
	value, err := capability.Eval(e.Boundary, set)
	if err != nil {
		return fmt.Errorf("evaluating the boundary: %w", err)
	}
	err = capability.Compare(e.source, set.Len(), claimed, value, 0)
	if err == nil || math.Abs(claimed-value) <= e.cancellation() {
		return nil
	}
	if other := e.Boundary.Eval(set.Complement()); capability.Compare("", 0, claimed, (value+other)/2, 0) == nil {
		return fmt.Errorf("the boundary function is not symmetric: it is %v for a set of %d elements and %v for the rest",
			value, set.Len(), other)
	}
	return err
}

func (e *Engine) singletons() []float64 {
	if e.Network == nil {
		return e.values.Single
	}
	alone := make([]float64, e.Len())
	for v := range alone {
		alone[v] = e.Degree(int32(v))
	}
	return alone
}

// excuse forgives a function that can no longer be called because the run was stopped.
func (e *Engine) excuse(ctx context.Context, err error) error {
	if capability.Err(e.Boundary) != nil {
		return work.UnlessStopped(ctx, err)
	}
	return err
}
