package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/internal/report"
)

// This file says in the command's words how a limit is broken, or why it cannot hold.

// breach is one way in which an answer breaks a limit.
type breach struct {
	// part is -1 if no one part is at fault.
	part     int
	vertices []int
	message  string
}

// breaches lists how the answer breaks one of the limits.
func (c criteria) breaches(in instance, answer report.Clustering, index int) (found []breach) {
	limit := answer.Limits[index]
	switch limit.Name {
	case limitMinWeight:
		for i, part := range answer.Clusters {
			if !c.limits[index].Holds(part.Weight) && (len(part.Members) > 0 || c.emptyPartsCount) {
				found = append(found, breach{i, part.Members, fmt.Sprintf("%s has weight %s, under --%s %s",
					answer.Part(i), report.Precise(part.Weight), limit.Name, report.Precise(limit.Bound))})
			}
		}
	case limitConnected:
		found = c.pieces(in, answer)
	case limitAcyclic:
		_, cycle := c.direction.Graph.Order(measure.Partition{Labels: answer.Labels, Parts: len(answer.Clusters)})
		found = append(found, breach{cycle[0], nil, "the parts feed each other in a cycle, which --acyclic forbids: " +
			circle(cycle, answer.Part)})
	case limitMaxLatency:
		found = append(found, breach{-1, nil, fmt.Sprintf("the latency is %s, over --%s %s",
			report.Precise(limit.Value), limit.Name, report.Precise(limit.Bound))})
	}
	return found
}

// pieces finds the parts that are not connected, as a check of a clustering does.
func (c criteria) pieces(in instance, answer report.Clustering) (found []breach) {
	const mostNamed = 8
	// The links and the labels have been through a solver or a check, so that this one cannot fail.
	verdict, _ := clustering.Check(context.Background(),
		clustering.Problem{Boundary: c.links, Together: in.together}, answer.Labels, clustering.WithConnected())
	for _, violation := range verdict.Violations {
		if violation.Constraint == clustering.ConstraintConnected {
			part := answer.Labels[violation.Elements[0]]
			found = append(found, breach{part, violation.Elements, fmt.Sprintf("%s is not connected: %s are in different pieces",
				answer.Part(part), answer.List(violation.Elements, mostNamed))})
		}
	}
	return found
}

// judgeClustering lists a clustering's parts as the flags ask, with its violations.
func (c criteria) judgeClustering(in instance, answer report.Clustering, violations []clustering.Violation) report.Verdict {
	place := c.list(&answer)
	verdict := report.Verdict{Clustering: answer}
	for _, violation := range violations {
		if violation.Constraint == clustering.ConstraintConnected {
			// That limit is an option, and so comes after those of the problem.
			verdict.Limits[len(c.limits)].Value++
		}
		if violation.Constraint != clustering.ConstraintLimit {
			violation.Cluster = place(violation.Cluster)
			verdict.Violations = append(verdict.Violations, violation)
			continue
		}
		name := clustering.Constraint(answer.Limits[violation.Limit].Name)
		for _, b := range c.breaches(in, answer, violation.Limit) {
			verdict.Violations = append(verdict.Violations,
				clustering.Violation{Constraint: name, Cluster: b.part, Elements: b.vertices, Message: b.message})
		}
	}
	return verdict
}

// judgePlacement is judgeClustering for a placement.
func (c criteria) judgePlacement(in instance, answer report.Placement, violations []placement.Violation) report.PlacementVerdict {
	place := c.list(&answer.Clustering)
	verdict := report.PlacementVerdict{Placement: answer}
	for _, violation := range violations {
		if violation.Rule != placement.RuleLimit {
			violation.Host = place(violation.Host)
			verdict.Violations = append(verdict.Violations, violation)
			continue
		}
		limit := &verdict.Limits[violation.Limit]
		found := c.breaches(in, answer.Clustering, violation.Limit)
		if limit.Name == limitConnected {
			limit.Value = float64(len(found))
		}
		for _, b := range found {
			verdict.Violations = append(verdict.Violations,
				placement.Violation{Rule: placement.Rule(limit.Name), Host: b.part, Elements: b.vertices, Message: b.message})
		}
	}
	return verdict
}

// inFlags puts flags in place of the library's names for the limits and the goal.
func (c criteria) inFlags(text string) string {
	var pairs []string
	for _, limit := range c.limits {
		name := limit.Measure.Name()
		pairs = append(pairs, "the limit "+limit.String(), asFlag(limit), "the limit on "+strconv.Quote(name), "--"+name)
	}
	if c.goal != nil {
		pairs = append(pairs, "minimise the goal "+strconv.Quote(c.goal.Name()), "--minimize "+c.goal.Name())
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

func asFlag(limit measure.Limit) string {
	name := limit.Measure.Name()
	if isSwitch(name) {
		return "--" + name
	}
	return "--" + name + " " + report.Precise(limit.Bound)
}

// flags states each limit as the user gave it.
func (c criteria) flags() (flags []string) {
	for _, limit := range c.limits {
		flags = append(flags, asFlag(limit))
	}
	if len(c.options()) > 0 {
		flags = append(flags, "--"+limitConnected)
	}
	return flags
}

// isSwitch reports whether a limit's flag takes no number.
func isSwitch(name string) bool { return name == limitConnected || name == limitAcyclic }

// restate words a method's refusal of a limit or a goal in flags.
func (c criteria) restate(err error) error {
	text := c.inFlags(err.Error())
	if text == err.Error() || !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	text = strings.TrimSuffix(text, "; the default method can")
	return fmt.Errorf("%w%s", errors.ErrUnsupported, strings.TrimPrefix(text, errors.ErrUnsupported.Error()))
}

// refutation restates the library's proof that some limits cannot hold.
func (c criteria) refutation(limits []int, cause, remedy string) report.Refutation {
	proof := report.Refutation{Cause: c.inFlags(cause), Remedy: c.inFlags(remedy)}
	var changes []string
	for _, index := range limits {
		limit := c.limits[index]
		name, change := limit.Measure.Name(), "raise --"
		if isSwitch(name) {
			change = "drop --"
		} else if limit.Floor {
			change = "lower --"
		}
		proof.Limits, changes = append(proof.Limits, name), append(changes, change+name)
	}
	switch {
	case len(limits) == 0:
	case strings.HasPrefix(proof.Cause, "--connected is 0"):
		proof.Cause = "under --connected, the graph's components need more hosts than there are"
		proof.Remedy = "add hosts, join components with --together, or drop --connected"
	default:
		change := alternatives(changes)
		proof.Remedy = strings.NewReplacer(
			"raise the limit", change, "lower the limit", change, "loosen a limit", change).Replace(proof.Remedy)
	}
	return proof
}
