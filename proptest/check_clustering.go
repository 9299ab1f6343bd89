package proptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// CheckClustering fails t unless labels, one for each element, is a feasible
// clustering of p, within its Limits too, and returns its cut. It shares no code with package clustering,
// and takes a problem of any size.
func CheckClustering(t TB, p clustering.Problem, labels []int) (cut float64) {
	t.Helper()
	requireWellFormed(t, p)
	cut, err := measureClustering(p, labels, nil)
	if err != nil {
		t.Errorf("%v", err)
	}
	return cut
}

func measureClustering(p clustering.Problem, labels []int, g *clustering.Guarantee) (cut float64, err error) {
	n := p.Boundary.Len()
	if len(labels) != n {
		return math.NaN(), fmt.Errorf("there are %d labels for %d elements", len(labels), n)
	}
	for _, block := range settheory.Partition(labels).Blocks() {
		boundary, fault := measureCluster(p, settheory.NewSet(n, block...), g)
		cut, err = cut+boundary/2, cmp.Or(err, fault)
	}
	for _, group := range p.Together {
		if slices.ContainsFunc(group, func(i int) bool { return labels[i] != labels[group[0]] }) {
			err = cmp.Or(err, fmt.Errorf("the group %v is split", group))
		}
	}
	if len(p.Limits) > 0 {
		_, broken := criteria{limits: p.Limits}.read(asClustering(labels), cut)
		err = cmp.Or(err, broken)
	}
	return cut, err
}

// measureCluster holds s to the terminals, and to the budget as g relaxes it.
func measureCluster(p clustering.Problem, s settheory.Set, g *clustering.Guarantee) (boundary float64, err error) {
	if boundary, err = capability.Eval(p.Boundary, s); err != nil {
		return math.NaN(), err
	}
	slack := *cmp.Or(g, &clustering.Guarantee{Alpha: 1})
	if !(slack.Alpha >= 1 && slack.Epsilon >= 0 && capability.Finite(slack.Alpha+slack.Epsilon)) {
		return boundary, fmt.Errorf("the guarantee %+v needs a finite Alpha of at least 1 and Epsilon of at least 0",
			slack)
	}
	if held := s.Intersection(settheory.NewSet(s.GroundSize(), p.Terminals...)); held.Len() > 1 {
		return boundary, fmt.Errorf("the terminals %s share the cluster %s",
			law.Format(held, p.Name), law.Format(s, p.Name))
	}
	weight := 0.0
	for i := range s.All() {
		weight += weightOf(p, i)
	}
	scale, limit := boundaryScale(p)/slack.Alpha, (1+slack.Epsilon)*p.Budget
	if size := weight + scale*boundary; !fits(size, limit) {
		return boundary, fmt.Errorf("the cluster %s has size %v + %v × %v = %v, over the limit of %v",
			law.Format(s, p.Name), weight, scale, boundary, size, limit)
	}
	return boundary, nil
}
