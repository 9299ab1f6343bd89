package cli

import (
	"fmt"
	"slices"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report"
)

// list puts the parts of a pipeline in order, and returns what gives a part's new place.
func (c criteria) list(answer *report.Clustering) func(part int) int {
	if !c.acyclic {
		return func(part int) int { return part }
	}
	place := answer.ListStages(c.direction.Order(answer.Labels, len(answer.Clusters)))
	return func(part int) int { return place[part] }
}

// nameStages exchanges what alike hosts hold, so that a pipeline passes through them in the order of
// their table. A host stays as it is if a pin or the start names it. No limit or goal of a flag minds.
// stages lists the hosts in the pipeline's order.
func nameStages(p placement.Problem, layout placement.Layout, direction *report.Direction) (named placement.Layout, stages []int) {
	kinds := hostKinds(p)
	free := map[string][]int{}
	for h, kind := range kinds {
		free[kind] = append(free[kind], h)
	}
	named = layout
	named.Labels, named.Hosts = slices.Clone(layout.Labels), slices.Clone(layout.Hosts)
	for _, from := range direction.Order(layout.Labels, len(p.Hosts)) {
		to := free[kinds[from]][0]
		free[kinds[from]] = free[kinds[from]][1:]
		stages = append(stages, to)
		named.Hosts[to] = layout.Hosts[from]
		named.Hosts[to].Name = layout.Hosts[to].Name
		for _, v := range layout.Hosts[from].Members {
			named.Labels[v] = to
		}
	}
	return named, stages
}

// hostKinds gives the same text to hosts that nothing in the problem tells apart.
func hostKinds(p placement.Problem) []string {
	named := map[string]bool{}
	for _, name := range p.Pins {
		named[name] = true
	}
	for _, name := range p.Start {
		named[name] = true
	}
	kinds := make([]string, len(p.Hosts))
	for h, host := range p.Hosts {
		if !named[host.Name] {
			host.Name = ""
		}
		host.Tags = slices.Compact(slices.Sorted(slices.Values(host.Tags)))
		kinds[h] = fmt.Sprintf("%#v", host)
	}
	return kinds
}
