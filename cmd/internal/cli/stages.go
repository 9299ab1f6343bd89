package cli

import (
	"fmt"
	"slices"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report"
)

// list puts the parts of a pipeline in order, and returns what gives a part's new place.
func (c criteria) list(answer *report.Clustering) func(part int) int {
	if !c.acyclic {
		return func(part int) int { return part }
	}
	place := answer.ListStages()
	return func(part int) int { return place[part] }
}

// nameStages exchanges what alike hosts hold, so that a pipeline passes through them in the order of
// their table. A host stays as it is if a pin or the start names it. No limit or goal of a flag minds.
func (c criteria) nameStages(p placement.Problem, layout placement.Layout) placement.Layout {
	if !c.acyclic {
		return layout
	}
	kinds := hostKinds(p)
	free := map[string][]int{}
	for h, kind := range kinds {
		free[kind] = append(free[kind], h)
	}
	order, _ := c.direction.Graph.Order(measure.Partition{Labels: layout.Labels, Parts: len(p.Hosts)})
	named := layout
	named.Labels, named.Hosts = slices.Clone(layout.Labels), slices.Clone(layout.Hosts)
	for _, from := range order {
		to := free[kinds[from]][0]
		free[kinds[from]] = free[kinds[from]][1:]
		named.Hosts[to] = layout.Hosts[from]
		named.Hosts[to].Name = layout.Hosts[to].Name
		for _, v := range layout.Hosts[from].Members {
			named.Labels[v] = to
		}
	}
	return named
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
