package clustering

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/symsub/symsub/internal/flat"
)

// Verdict is what [Check] finds. Its fields mean what those of a [Result] do.
type Verdict struct {
	Labels      []int
	Clusters    []Cluster
	Cut         float64
	MaxSize     float64
	Value       float64
	LimitValues []float64
	// Violations lists every broken constraint.
	Violations []Violation
}

// Feasible reports whether there are no violations.
func (v Verdict) Feasible() bool { return len(v.Violations) == 0 }

// Constraint names a kind of constraint.
type Constraint string

// The constraints that a clustering can break.
const (
	// ConstraintBudget is broken by a cluster over the budget.
	ConstraintBudget Constraint = "budget"
	// ConstraintTerminals is broken by a cluster with several terminals.
	ConstraintTerminals Constraint = "terminals"
	// ConstraintTogether is broken by a Together group that is split.
	ConstraintTogether Constraint = "together"
	// ConstraintConnected is broken by a cluster in several pieces, under [WithConnected].
	ConstraintConnected Constraint = "connected"
	// ConstraintLimit is broken by a measure beyond one of the problem's Limits.
	ConstraintLimit Constraint = "limit"
)

// Violation is one broken constraint.
type Violation struct {
	Constraint Constraint
	// Cluster indexes the verdict's Clusters. For a split group it is the first member's,
	// and for a limit that no one cluster breaks it is -1.
	Cluster int
	// Elements are the cluster's members, its terminals, the split group, or an
	// element from each piece, in the order of the constraints above.
	Elements []int
	// Limit indexes the problem's Limits, for [ConstraintLimit].
	Limit int
	// Message says what is wrong, with elements by name.
	Message string
}

// Check measures any clustering of p, given as an integer label for each element,
// and lists what it violates. Of the options it heeds [WithConnected].
//
// The error is for a malformed problem or a failed evaluation, not for an
// infeasible clustering. It takes one pass over a function's structure, and holds
// the clusters to Eval: all of them or, if that would take over five seconds, the
// fullest. A function without structure is evaluated on each cluster and element.
func Check(ctx context.Context, p Problem, labels []int, options ...Option) (Verdict, error) {
	const confirming = 5 * time.Second
	p, err := p.normalized()
	if err != nil {
		return Verdict{}, err
	}
	if err := validateLabels("the clustering", labels, len(p.Weights)); err != nil {
		return Verdict{}, err
	}
	// The clustering may split a group, so the groups are not merged.
	ungrouped := p
	ungrouped.Together = nil
	ctx, r, err := newRun(ctx, ungrouped, append(slices.Clip(options), WithThreads(1), WithTimeLimit(0), WithCallBudget(0)))
	if err != nil {
		return Verdict{}, err
	}
	defer r.Close()
	m, err := r.measure(ctx, partitionOf(labels))
	if err == nil {
		err = r.confirm(ctx, m, confirming)
	}
	if err := r.criteria.Blame(err); err != nil {
		return Verdict{}, err
	}
	v, err := r.read(m)
	if err != nil {
		return Verdict{}, err
	}
	v.checkClusters(p)
	v.checkGroups(p)
	if r.connected {
		err = r.checkConnected(&v, p, m)
	}
	return v, err
}

func (v *Verdict) add(constraint Constraint, cluster int, elements []int, message string) {
	v.Violations = append(v.Violations, Violation{Constraint: constraint, Cluster: cluster, Elements: elements, Message: message})
}

func (v *Verdict) checkClusters(p Problem) {
	terminals := map[int][]int{}
	for _, t := range slices.Sorted(slices.Values(p.Terminals)) {
		terminals[v.Labels[t]] = append(terminals[v.Labels[t]], t)
	}
	for label, c := range v.Clusters {
		if !p.Fits(c.Size) {
			v.add(ConstraintBudget, label, c.Members, fmt.Sprintf("the cluster %s has size %v, over the budget %v", p.namer().List(c.Members), c.Size, p.Budget))
		}
		if held := terminals[label]; len(held) > 1 {
			v.add(ConstraintTerminals, label, held, fmt.Sprintf("the terminals %s share a cluster", p.namer().List(held)))
		}
	}
}

func (v *Verdict) checkGroups(p Problem) {
	for _, group := range p.Together {
		if apart := slices.IndexFunc(group, func(i int) bool { return v.Labels[i] != v.Labels[group[0]] }); apart >= 0 {
			v.add(ConstraintTogether, v.Labels[group[0]], slices.Clone(group),
				fmt.Sprintf("%s and %s must stay together, but are in different clusters", p.namer().Element(group[0]), p.namer().Element(group[apart])))
		}
	}
}

func (r *run) checkConnected(v *Verdict, p Problem, m measured) error {
	if r.engine.Links() == nil {
		return errNoStructure
	}
	pieceOf, count := r.engine.Links().Components(m.labels)
	pieceOf, labels := r.groups.lift(partition{labels: pieceOf}).labels, r.groups.lift(m.partition).labels
	pieces := flat.NewUnionFind(count)
	for _, group := range p.Together {
		pieceIn := map[int32]int32{}
		for _, i := range group {
			if other, ok := pieceIn[labels[i]]; ok {
				pieces.Union(other, pieceOf[i])
			}
			pieceIn[labels[i]] = pieceOf[i]
		}
	}
	seen := make([]bool, count)
	for label, c := range v.Clusters {
		var roots []int
		for _, i := range c.Members {
			if piece := pieces.Find(pieceOf[i]); !seen[piece] {
				seen[piece], roots = true, append(roots, i)
			}
		}
		if len(roots) > 1 {
			v.add(ConstraintConnected, label, roots, fmt.Sprintf("the cluster %s is in %d pieces", p.namer().List(c.Members), len(roots)))
		}
	}
	return nil
}
