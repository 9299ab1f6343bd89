package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/text/unicode/norm"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/internal/textio"
)

var objectives = map[string]placement.Objective{
	report.MinimizeLoad: placement.MaxLoad, report.MinimizeCut: placement.Cut,
	report.MinimizeHosts: placement.HostsUsed,
	goalConnectivity:     placement.Cut, goalCutNets: placement.Cut, goalLatency: placement.Cut,
}

// hosting is the flags that make a placement problem of an input. Both place and check take them.
type hosting struct {
	hosts, hostName string
	resources       resources
	rules           rules
}

func (h *hosting) register(command *cobra.Command) {
	addFlags(command, hostFlags, func(flags *pflag.FlagSet) {
		flags.StringVar(&h.hosts, "hosts", "",
			"use the hosts in the table `FILE`, or so many equal ones if it is a number")
		flags.StringVar(&h.hostName, "host-name", "", "name the hosts by the column `NAME` of their table")
		flags.Var(&h.resources, "resource", "keep the sum of the vertex attribute `NAME` within each host's column "+
			"of that name; NAME=LIMIT, such as memory=16GiB, serves hosts that have none; repeat it for more")
		h.rules.define(flags)
	})
}

// refuseHostFlags is for a check without --hosts.
func refuseHostFlags(command *cobra.Command) (err error) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		if slices.Contains(flag.Annotations[headingKey], hostFlags) {
			err = fmt.Errorf("--%s applies only with --hosts", flag.Name)
		}
		if flag.Name == "minimize" && objectives[flag.Value.String()] != placement.Cut {
			err = fmt.Errorf("--minimize %s applies only with --hosts", flag.Value)
		}
	})
	return err
}

// count returns the number of equal hosts, and false if --hosts names a table.
func (h *hosting) count() (float64, bool) { return textio.ParseFloat(h.hosts) }

// prepare is [job.prepare] for a command with hosts.
func (h *hosting) prepare(j *job, command *cobra.Command, args []string, others ...string) ([]string, error) {
	if _, equal := h.count(); !equal {
		j.otherInputs = append(j.otherInputs, h.hosts)
	}
	rest, err := j.prepare(command, args, others...)
	if err != nil {
		return nil, err
	}
	if err := h.check(j, command); err != nil {
		return nil, err
	}
	j.hasHosts, j.input.attributes = true, h.rules.attributes()
	for _, r := range h.resources {
		j.input.attributes = append(j.input.attributes, graphio.WithAttribute(r.name, graphio.Amounts))
	}
	return rest, j.shareStandardInput("--hosts", h.hosts)
}

func (h *hosting) check(j *job, command *cobra.Command) error {
	count, equal := h.count()
	unlimited := slices.IndexFunc(h.resources, func(r resource) bool { return !r.hasLimit })
	switch {
	case h.hosts == "":
		return usageError(command, errors.New("--hosts is required: give a number of equal hosts, or a table of hosts"))
	case equal && (count < 1 || count > maxHosts || count != math.Trunc(count)):
		return fmt.Errorf("--hosts is %s: use a whole number from 1 to %d, or a table of hosts", h.hosts, maxHosts)
	case equal && h.hostName != "":
		return errors.New("--host-name applies only with a table of hosts")
	case equal && unlimited >= 0:
		return fmt.Errorf("--resource %s has no limit: use --resource %[1]s=LIMIT, or a table of hosts",
			h.resources[unlimited].name)
	case command.Flags().Changed("budget") && j.constraints.budgetFlag.number == 0:
		return errors.New("--budget must be above 0, since a host's load is its size over its budget")
	}
	return nil
}

// load is [job.load] for a command with hosts.
func (h *hosting) load(j *job, command *cobra.Command) (context.Context, instance, placement.Problem, error) {
	ctx, in, err := j.load(command.Context())
	if err != nil {
		return ctx, in, placement.Problem{}, err
	}
	problem := placement.Problem{
		Boundary: in.cost, Weights: in.weights, Together: in.together, Name: in.names.At,
		Minimize: objectives[j.measures.minimize.value], Limits: j.criteria.limits, Goal: j.criteria.goal,
	}
	if problem.Resources, err = h.resources.demands(j.run, in); err != nil {
		return ctx, in, problem, err
	}
	defaults := hostDefaults{budget: 1, edgeScale: float64(j.constraints.edgeScale), resources: h.resources}
	if command.Flags().Changed("budget") {
		defaults.budget, defaults.hasBudget = float64(j.constraints.budget), true
	}
	if count, equal := h.count(); equal {
		problem.Hosts = defaults.equalHosts(int(count))
	} else if problem.Hosts, err = h.readHosts(ctx, j, in, defaults); err != nil {
		return ctx, in, problem, err
	}
	err = h.rules.addTo(&problem, in, j)
	return ctx, in, problem, err
}

func (h *hosting) describe(j *job, in instance, problem placement.Problem, result placement.Result) report.Placement {
	var resources []string
	for _, r := range h.resources {
		resources = append(resources, r.name)
	}
	return report.NewPlacement(j.describe(in, clustering.Result{Stopped: result.Stopped}), problem, result, resources)
}

// onHosts relabels a saved placement by the hosts' order. The hosts that have vertices in it
// and are no longer there come after those, and are returned. A file without names goes by order.
func onHosts(file saved.Clustering, hosts graphio.Names) (relabelled saved.Clustering, gone []string) {
	relabelled = saved.Clustering{Labels: slices.Clone(file.Labels), Removed: file.Removed}
	hostOf := map[int]int{saved.Unlisted: saved.Unlisted}
	for v, label := range file.Labels {
		if _, known := hostOf[label]; !known {
			host, ok := label, label < hosts.Len()
			if file.Names != nil {
				host, ok = findHost(file.Names[label], hosts)
			}
			if !ok {
				host = hosts.Len() + len(gone)
				gone = append(gone, file.Name(label))
			}
			hostOf[label] = host
		}
		relabelled.Labels[v] = hostOf[label]
	}
	for h := range hosts.Len() {
		relabelled.Names = append(relabelled.Names, hosts.At(h))
	}
	relabelled.Names = append(relabelled.Names, gone...)
	return relabelled, gone
}

// findHost allows for what saving a file may change: how accents are composed, and "3.0" for "3".
func findHost(name string, hosts graphio.Names) (int, bool) {
	forms := []string{name, norm.NFC.String(name), norm.NFD.String(name)}
	if whole := strings.TrimSuffix(name, ".0"); strings.Trim(whole, "0123456789") == "" {
		forms = append(forms, whole)
	}
	for _, form := range forms {
		if h, ok := hosts.Index(form); ok {
			return h, true
		}
	}
	return 0, false
}
