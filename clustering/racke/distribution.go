package racke

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/symsub/symsub/clustering/racke/internal/decomp"
	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// Distribution approximates every cut of a graph f by trees. For every set S,
//
//	f(S) ≤ tree.Eval(S) for each tree, and
//	Σ tree.Probability()·tree.Eval(S) ≤ Alpha·f(S).
type Distribution struct {
	Trees []Tree
	// Alpha is measured: with each tree edge routed along a path of the graph, it is
	// the largest expected load on an edge divided by its weight, and at least 1.
	Alpha float64
}

// Decompose returns a distribution of trees for the graph whose cut f is. The graph
// may be disconnected, and may have edges of weight zero. With the default source
// there are O(log n) trees, each drawn in O(m log² n) expected time and routed by
// one truncated shortest-path search from each inner node.
func Decompose(ctx context.Context, f submodular.Function, options ...Option) (Distribution, error) {
	c := newConfig(options)
	network, err := c.admit(f)
	if err != nil {
		return Distribution{}, err
	}
	return c.decompose(ctx, network, Request{})
}

// admit returns the graph of f, if both it and the options are acceptable.
func (c config) admit(f submodular.Function) (*flat.Network, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	return networkOf(f)
}

func (c config) decompose(ctx context.Context, network *flat.Network, request Request) (Distribution, error) {
	g := decomp.NewGraph(network)
	edges := make([]cutfunc.Edge, len(g.Edges))
	for i, e := range g.Edges {
		edges[i] = cutfunc.Edge{From: int(e.U), To: int(e.V), Weight: e.Weight}
	}
	var err error
	if request.Graph, err = cutfunc.NewGraph(g.Len(), edges); err != nil {
		return Distribution{}, err
	}
	if c.seed != nil {
		request.Seed = *c.seed
	}
	shapes, err := c.source.Shapes(ctx, request)
	if err != nil {
		return Distribution{}, err
	}
	return measure(ctx, g, shapes)
}

// measure turns shapes into trees and finds their congestion, from scratch.
func measure(ctx context.Context, g *decomp.Graph, shapes []Shape) (Distribution, error) {
	total, err := totalShare(shapes)
	if err != nil {
		return Distribution{}, err
	}
	d, expected := Distribution{Alpha: 1}, make([]float64, len(g.Edges))
	for i, shape := range shapes {
		tree, congestion, err := embed(ctx, g, shape)
		if ctx.Err() != nil {
			return Distribution{}, ctx.Err()
		}
		if err != nil {
			return Distribution{}, fmt.Errorf("racke: tree %d of the source: %w", i, err)
		}
		probability := cmp.Or(shape.Share, 1) / total
		for e, c := range congestion {
			expected[e] += probability * c
			d.Alpha = max(d.Alpha, expected[e])
		}
		d.Trees = append(d.Trees, Tree{tree, probability})
	}
	return d, nil
}

func totalShare(shapes []Shape) (total float64, err error) {
	if len(shapes) == 0 {
		return 0, errors.New("racke: the source returned no tree")
	}
	for i, shape := range shapes {
		total += cmp.Or(shape.Share, 1)
		if shape.Share < 0 || !capability.Finite(total) {
			return 0, fmt.Errorf("racke: tree %d of the source has share %v: shares must not be negative, and their sum must be finite", i, shape.Share)
		}
	}
	return total, nil
}

func embed(ctx context.Context, g *decomp.Graph, shape Shape) (tree *decomp.Tree, congestion []float64, err error) {
	if tree, err = decomp.NewTree(g.Len(), shape.Parent); err != nil {
		return nil, nil, err
	}
	tree.Weigh(g)
	paths := shape.Paths
	if paths == nil {
		if paths, err = decomp.Route(ctx, g, tree, decomp.InverseWeights(g)); err != nil {
			return nil, nil, err
		}
	}
	congestion, err = decomp.Congestion(g, tree, paths)
	return tree, congestion, err
}
