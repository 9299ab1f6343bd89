package clustering

import (
	"context"
	"fmt"

	"github.com/symsub/symsub/cutfunc"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/submodular"
)

// GomoryHu returns the paper's method for problems without terminals. It turns
// the weights into edges to an extra element, builds a cut tree, and takes as
// clusters the subtrees that hang from that element.
//
// Like [Feasible] it does not seek a low cut. It takes n minimisations.
func GomoryHu() Method { return cutTreeMethod{clusterByCutTree} }

type cutTreeMethod struct{ MethodFunc }

func (cutTreeMethod) Admit(p Problem) error { return p.refuseLimits("the cut-tree method") }

func clusterByCutTree(ctx context.Context, task Task) (Answer, error) {
	p := task.Problem
	if len(p.Terminals) > 1 {
		return Answer{}, fmt.Errorf("the Gomory–Hu method cannot keep terminals apart, and there are %d", len(p.Terminals))
	}
	scaled, err := submodular.Scale(p.Boundary, p.BoundaryScale)
	if err != nil {
		return Answer{}, err
	}
	size, err := cutfunc.Augment(scaled, p.Weights)
	if err != nil {
		return Answer{}, err
	}
	tree, err := submodular.GomoryHu(ctx, size, submodular.WithMinimizer(task.Minimizer))
	if err != nil {
		return Answer{}, err
	}
	extra := len(p.Weights)
	subtrees := flat.NewUnionFind(extra)
	for i, parent := range tree.Parent[:extra] {
		if parent >= 0 && parent != extra {
			subtrees.Union(int32(i), int32(parent))
		}
	}
	labels, _ := subtrees.Labels()
	answer := Answer{Labels: flat.Convert[int](labels)}
	if !tree.Proved {
		err = requireFit(ctx, p, answer.Labels)
	}
	return answer, err
}

// requireFit checks the clusters from a tree that may not be a true cut tree.
// Most often the minimiser found every cut, and rounding kept it from the proof.
func requireFit(ctx context.Context, p Problem, labels []int) error {
	verdict, err := Check(ctx, p, labels)
	if err == nil && !verdict.Feasible() {
		return fmt.Errorf("%w: the minimiser stopped short of a true cut tree", ErrUndecided)
	}
	return err
}
