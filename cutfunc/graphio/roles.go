package graphio

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// role is a use for an attribute, such as the edge weight.
type role struct {
	meaning, option string
	// chosen is the user's choice of attribute. Without one, the first of usual
	// is taken, or else the only other one that the file has.
	chosen  string
	usual   []string
	numeric bool
	// outranking, if set, is taken before any usual name.
	outranking string
	// isExtra is set for the role of [WithAttribute], which goes by name alone.
	isExtra bool
}

var (
	usualVertexWeights = []string{
		"weight", "weights", "nodeweight", "vertexweight", "cost", "load", "cpu", "gewicht", "poids", "peso",
	}
	usualEdgeWeights = []string{
		"weight",
		"weights",
		"edgeweight", "w", "value", "cost", "capacity", "rate", "traffic", "bandwidth", "bytes", "volume", "count",
		"gewicht", "poids", "peso",
	}
	usualTerminals = []string{"terminal", "isterminal", "terminals"}
)

func (d *draft) edgeWeightRole() role {
	r := role{
		meaning: "edge weight", option: "WithEdgeWeight",
		chosen: d.edgeWeight, usual: usualEdgeWeights, numeric: true,
	}
	if d.format == DOT {
		// Graphviz lays out by whole weights only, so the true one may stand beside it.
		r.outranking = "exactweight"
	}
	return r
}

func (c *config) delayRole() role {
	return role{meaning: "delay", option: "WithDelay", chosen: c.delay}
}

func (c *config) feedbackRole() role {
	return role{
		meaning: "mark of feedback", option: "WithFeedbackAttr",
		chosen: c.feedback, usual: []string{"feedback", "isfeedback"},
	}
}

func (d *draft) edgeRoles() []role {
	if !d.arcs {
		return []role{d.edgeWeightRole()}
	}
	return []role{d.edgeWeightRole(), d.delayRole(), d.feedbackRole()}
}

func (c *config) vertexWeightRole() role {
	return role{
		meaning: "vertex weight", option: "WithVertexWeight",
		chosen: c.vertexWeight, usual: usualVertexWeights, numeric: true,
	}
}

func (c *config) terminalRole() role {
	return role{meaning: "terminal", option: "WithTerminalAttr", chosen: c.terminal, usual: usualTerminals}
}

func (c *config) togetherRole() role {
	return role{meaning: "group", option: "WithTogetherAttr", chosen: c.together, usual: []string{"together"}}
}

func (c *config) nameRole() role {
	return role{meaning: "name", option: "WithVertexName", chosen: c.vertexName}
}

func (c *config) vertexRoles() []role {
	return append(c.extraRoles(), c.vertexWeightRole(), c.terminalRole(), c.togetherRole(), c.nameRole())
}

func (c *config) extraRoles() (roles []role) {
	for _, e := range c.extras {
		roles = append(roles, e.role())
	}
	return roles
}

// isChosen reports whether the user named an attribute.
func (r role) isChosen() bool { return r.chosen != "" && r.chosen != None }

func (r role) mayTake(a *attribute) bool {
	if r.isExtra {
		return a.key == attributeKey(r.chosen)
	}
	if r.chosen == "" {
		return slices.Contains(r.usual, a.key) || r.outranking != "" && a.key == r.outranking
	}
	return r.isChosen() && (a.position == r.chosen || a.key == attributeKey(r.chosen))
}

// attributeKey is [textio.Key] without a unit, as in "Weight (MB/s)".
func attributeKey(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return textio.Key(name)
}
