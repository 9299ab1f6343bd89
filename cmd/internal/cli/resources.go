package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// resource is one --resource.
type resource struct {
	name string
	// given, if there is one, is the limit of each host without its own, and limit the same in the vertices' unit.
	given    measured
	limit    float64
	hasLimit bool
}

// resources is a flag that takes NAME or NAME=LIMIT, with commas between them, and may be repeated.
type resources []resource

func (r *resources) String() string { return "" }
func (r *resources) Type() string   { return "names" }

func (r *resources) Set(text string) error {
	for field := range strings.SplitSeq(text, ",") {
		name, limitText, hasLimit := strings.Cut(field, "=")
		name = strings.TrimSpace(name)
		isSame := func(other string) bool { return textio.Key(other) == textio.Key(name) }
		switch {
		case textio.Key(name) == "":
			return errors.New("use the name of a vertex attribute, such as memory")
		case slices.ContainsFunc(slices.Concat(hostColumns, ruleAttributes), isSame):
			return fmt.Errorf("%s has a meaning of its own, so a resource needs another name", name)
		case slices.ContainsFunc(*r, func(other resource) bool { return isSame(other.name) }):
			return fmt.Errorf("%s is given twice", name)
		}
		var limit measured
		if hasLimit {
			if err := limit.Set(limitText); err != nil {
				return fmt.Errorf("for the limit, %w", err)
			}
		}
		*r = append(*r, resource{name: name, given: limit, hasLimit: hasLimit})
	}
	return nil
}

// demands returns what each vertex takes of each resource, and converts the limits.
func (r *resources) demands(run *run, in instance) (map[string][]float64, error) {
	demands := map[string][]float64{}
	for i, resource := range *r {
		values, ok := in.attributes[resource.name]
		if !ok {
			return nil, fmt.Errorf("--resource %s: the vertices have no such attribute, in the input or in --nodes%s",
				resource.name, offerAttributes(resource.name, in.unread))
		}
		demands[resource.name] = values.Amounts
		limit, err := resource.limitIn(run, amountsOf("the vertices' "+resource.name, values))
		if err != nil {
			return nil, err
		}
		(*r)[i].limit = limit
	}
	return demands, nil
}

// limitIn returns the flag's limit in the unit of the demands. A plain number is in the unit of their header.
func (r resource) limitIn(run *run, demands amountsIn) (float64, error) {
	limit := amountsIn{title: "--resource " + r.name, unit: r.given.unit.Name}
	limit.values = []float64{float64(r.given.number)}
	if limit.unit != "" {
		limit.cellUnits = map[string]bool{limit.unit: true}
	} else if !r.hasLimit || len(demands.cellUnits) == 0 {
		return limit.values[0], nil
	}
	converted, err := run.reconcile(demands, limit)
	if err != nil {
		return 0, err
	}
	return converted[0], nil
}
