package cli

import (
	"context"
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

// refutation restates the library's proof that some limits cannot hold, with flags in place of their names.
func (c criteria) refutation(limits []int, cause, remedy string) report.Refutation {
	proof := report.Refutation{Cause: cause, Remedy: remedy}
	for _, index := range limits {
		limit := c.limits[index]
		name := limit.Measure.Name()
		flag, stated := "--"+name, "--"+name+" "+report.Precise(limit.Bound)
		if name == limitConnected || name == limitAcyclic {
			stated = flag
		}
		proof.Limits = append(proof.Limits, name)
		proof.Cause = strings.NewReplacer(
			"the limit "+limit.String(), stated, "the limit on "+strconv.Quote(name), flag).Replace(proof.Cause)
		proof.Remedy = strings.Replace(proof.Remedy, "the limit", flag, 1)
	}
	return proof
}
